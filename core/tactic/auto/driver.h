/* driver.h: the one loop of `auto`. It tries the rules of rules.def on a goal, and does their backtracking.
 * To add a move, write `rule_NAME` and list it there. */
#ifndef TACTIC_AUTO_DRIVER_H
#define TACTIC_AUTO_DRIVER_H

#include "tactic/conditioning/conditioning.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/trace.h"
#include "tactic/wp/wp.h"

/* The kind of goal that a rule is for. */
typedef enum GoalHead {
  HEAD_STEP,              /* The goal of the step `auto` itself. */
  HEAD_CLAIM,             /* Any goal. */
  HEAD_ENTAILMENT,        /* A goal of the proof mode, */
  HEAD_SEQUENT,           /* and one that has been simplified. */
  HEAD_BLOCKED,           /* A `wp` whose program does not run on. */
  HEAD_LATENT,            /* One whose postcondition conditions on what the program does not return. */
  HEAD_CONDITIONING,      /* The conclusion is a `cond`, */
  HEAD_OPEN_CONDITIONING, /* on the distribution that is being inferred. */

  HEAD_PURE,          /* A claim that is not about assertions. */
  HEAD_PURE_BACKWARD, /* The same, for the rules that share the work of `backward`. */
} GoalHead;

typedef enum Phase {
  PHASE_NORMALISE,  /* Puts a simpler goal in `search->goal`, on which the later rules go on. */
  PHASE_SAFE,       /* Loses nothing. So if it applies and fails, the goal has failed. */
  PHASE_SPLIT,      /* A safe rule that only splits a pure goal. The cases are searched next, */
  PHASE_BOLD_SPLIT, /* and one that could split without end, so that a path may hold only a few. */
  PHASE_UNSAFE,     /* May lead nowhere. If it fails, it is rolled back and the next rule is tried. */
  PHASE_COSTLY,     /* An unsafe rule for a pure goal, which gets only a share of the work. */
  PHASE_GUESS,      /* An unsafe rule that could apply without end, so that a path may hold only a few. */
} Phase;

static inline Outcome proved_if(bool is_proved) {
  return is_proved ? OUTCOME_PROVED : OUTCOME_FAILED;
}

static inline Outcome stuck_unless(bool is_proved) {
  return is_proved ? OUTCOME_PROVED : OUTCOME_STUCK;
}

/* For a rule that applies only where it proves the goal. */
static inline Outcome closed_if(bool is_closed) {
  return is_closed ? OUTCOME_PROVED : OUTCOME_INAPPLICABLE;
}

/* The variable stands for a distribution, or for a property of one. A path assumes `found = variable`. */
typedef struct OpenDistribution {
  const Term *variable, *found;
  const Goal *start; /* What is found must make sense here. */
} OpenDistribution;

/* What `infer_distribution` has learnt of a program. */
typedef struct InferenceResult {
  bool has_followed_all_paths; /* Then conditioning on one coin after another has nothing to add. */
  Checkpoint obstacle;         /* Its failure, if it has one, says why a path could not be followed. */
} InferenceResult;

/* A goal under search, and what the path to it has used up. Each subgoal gets a copy. */
typedef struct Search {
  Prover *prover;
  Goal *goal;
  GoalHead head;
  const Lemmas *lemmas;
  struct PureGoal *pure;    /* What the rules for pure claims know of the goal. */
  const Checkpoint *before; /* The goal as the rule under way found it. */

  /* What the head says of the goal. */
  Sequent sequent;
  const Blocker *blocker;
  InferenceResult *inference; /* Of the blocked program. */
  const Branch *wanted;       /* The conditioning in the conclusion. */
  const Term *latent;         /* The `conditioned mu` in the postcondition. */

  /* The path to it. */
  size_t depth, guesses;
  Constants entered;      /* As in Execution. */
  bool has_fallback;      /* If this fails, a search further up tries again with all predicates unfolded. */
  bool keeps_closed;      /* The same, with predicates opened by their `@elim` theorems. */
  OpenDistribution *open; /* NULL unless the goal ends a path whose distribution is being inferred. */

  /* The whole search. */
  bool *is_too_deep; /* Shared by all branches: any other way into an endless loop would go as deep. */
  bool *passed_specification; /* As in Execution. */
  bool is_about_assertions;   /* The first goal is, so a pure goal that it leads to may ask more than it. */
  /* A step leaves to its user what this fails on, and proofs have a bullet for it then. So the search must
   * not grow stronger here: a new move asks this first. */
  bool is_obligation;
} Search;

typedef Outcome RuleFunction(Search *search);

#define RULE(name, phase, head, summary) RuleFunction rule_##name;
#include "tactic/auto/rules.def"
#undef RULE

typedef struct SearchRule {
  const char *name;
  Phase phase;
  GoalHead head;
  const char *summary;
  RuleFunction *run;
} SearchRule;

/* NULL past the end of the table. */
const SearchRule *search_rule_at(size_t index);

/* Tries the rules for `search->head` on `search->goal` in order, until one proves it or a safe one fails.
 * If none applies, the goal stays as the normalising rules have left it. */
Outcome driver_apply(Search *search);

/* The same for a subgoal, which the trace shows as one. */
bool driver_run(Search *search);

/* Runs a rule on at most this much work. If that runs out, it has failed, and must be rolled back. */
Outcome driver_attempt(Search *search, int64_t work, RuleFunction *rule);

#endif
