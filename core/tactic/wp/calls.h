/* calls.h: which specification a run uses at a call, and when it opens the call. Private to this folder. */
#ifndef TACTIC_WP_CALLS_H
#define TACTIC_WP_CALLS_H

#include "tactic/wp/wp.h"

typedef VECTOR(const Specification *) Specifications;

typedef struct Run {
  Execution *execution;
  Prover *prover;
  Specifications specifications; /* Those that are listed, and the hypotheses. */
  Specifications marked;         /* Those for the parts of the program that run next. */
  /* A recursive call that was opened on trial. If its body soon needs a choice, the run ends at the call. */
  Checkpoint trial;
  Blocker trial_blocker;
  size_t opened_calls;
  bool steps_singly; /* Within a statement of a long sequence, or one that could not be run on its own. */
} Run;

/* Adds the marked triples for a program, unless the step lists the program, which asks for its body. */
void add_marked(Run *run, const Constant *program);

/* Sets the marked triples to those for the parts of the program that run next. */
void collect_marked(Run *run, const Focus *focus);

/* Opens a hypothesis that is a defined predicate about the same randomness as `wanted`. */
Goal *unfold_for(Prover *prover, Goal *goal, const Term *wanted);

/* A specification counts only if all that it needs can be proved here and now; or, with `leaves_premises`, if
 * none of that is plainly false. */
Goal *use_specification(Run *run, Goal *goal, const Focus *focus, const Specification *specification,
                        bool leaves_premises);

/* By the first that needs nothing unproved; otherwise NULL, with what the last one lacked as the blocker. */
Goal *use_first_of(Run *run, Goal *goal, const Focus *focus, Specifications specifications);

/* unfold_for, on what the blocker says that a specification lacks. */
Goal *unfold_for_specification(Run *run, Goal *goal);

/* What a listed specification or a hypothesis lacks stays the reason for a blocker. */
Goal *use_marked(Run *run, Goal *goal, const Focus *focus);

/* The recursive program that the redex calls, or NULL. */
const Constant *recursive_callee(Prover *prover, const Term *redex);

/* For a random argument; `specification`, which may be NULL, needs a fixed one. */
Blocker blocked_at_argument(const Term *random, const Specification *specification);

/* The blocker for the first specification that would fit the call but for an argument that is random; or
 * NOT_BLOCKED. With a `sequent`, only a requested one counts, and only an argument that has a distribution.
 */
Blocker awaited_argument(const Run *run, const Focus *focus, const Sequent *sequent);

/* Whether the run ends at this call for the sake of a requested specification. If so, the blocker is set. */
bool waits_at_call(Run *run, const Goal *goal, const Focus *focus);

/* The first call of a recursive program is opened. A later one is opened on trial, unless a specification
 * fits it. */
bool may_enter(Run *run, Goal *goal, const Constant *callee);

/* From the step's list and the goal's hypotheses. */
void collect_specifications(Run *run, const Goal *goal);

#endif
