/* wp.h: running the program of a `wp` symbolically. */
#ifndef TACTIC_WP_WP_H
#define TACTIC_WP_WP_H

#include "tactic/conditioning/conditioning.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/limits.h"
#include "tactic/separation/destruct.h"
#include "tactic/wp/redex.h"

typedef struct Execution {
  Prover *prover;
  const Lemmas *lemmas; /* Its triples are specifications, as are those among the hypotheses. */
  NameSupply names;
  Constants entered;    /* The recursive programs that have been opened. */
  bool opens_one;       /* Only the first of them is opened outright, and any other on trial. */
  bool splits_cases;    /* The caller goes on in each case, so a call stays open at a choice among few. */
  bool leaves_premises; /* What a marked specification needs, and is not proved at once, becomes a goal. */
  size_t step_limit;    /* 0 for none. */
  /* If NULL, a call waits for a listed specification that will fit it after conditioning. Otherwise the call
   * is opened, and this is set. */
  bool *passed_specification;
  Blocker blocker; /* NOT_BLOCKED once the program has returned. */
  /* The call that was opened although a listed specification fitted it, and what that one lacked. */
  Checkpoint bypass;
  Blocker bypassed;

  /* The rest is the run's own. */
  Specifications given;  /* Those that are listed, and the hypotheses. */
  Specifications marked; /* Those for the parts of the program that run next. */
  /* A recursive call that was opened on trial. If its body soon needs a choice, the run ends at the call. */
  Checkpoint trial;
  Blocker trial_blocker;
  size_t step_count, opened_calls;
  const Term *binder; /* What takes the result of the whole program, if that is a statement of another. */
  bool steps_singly;  /* Within a statement of a long sequence, or one that could not be run on its own. */
} Execution;

/* Runs as far as it can without a choice, and returns the one goal that is left: `goal` itself if there was
 * nothing to do. */
Goal *wp_run(Execution *run, Goal *goal);

/* A condition, fixed or random, that a blocker of another kind comes down to; or NULL. */
const Term *choice_behind(Prover *prover, const Goal *goal, const Blocker *blocker);

/* A condition, fixed or random, that chooses among cells in what the hypotheses lack of `wanted`; or NULL. */
const Term *choice_of_cell(Prover *prover, const Goal *goal, const Term *wanted);

/* A sentence on why the program does not run on. */
const char *wp_explain(Prover *prover, const Goal *goal, const Blocker *blocker);

/* Reduces the conclusion to a `wp` of the expression at this level, with the rest as its postcondition. */
Goal *wp_bind_level(Prover *prover, Goal *goal, const Focus *focus, Level level);

/* For the conclusion `forall V. postcondition V -* …`: takes the postcondition apart, and puts for V what it
 * surely equals. */
Goal *receive_result(Prover *prover, Goal *goal, NameSupply *names);

/* Forgets the variables that receive_result kept for results that the program has since ignored. */
Goal *forget_unused_results(Prover *prover, Goal *goal);

/* For the conclusion `exists names. sure(value = pattern) ** Q`: gives the names their values, if they show.
 * Otherwise the goal as it is. */
Goal *bind_pattern(Prover *prover, Goal *goal);

/* As cond_enter, but it follows an `image`, and after a program it takes the result apart. */
bool condition_on(Prover *prover, Goal *goal, Conditioning conditioning, Goal **after);

#endif
