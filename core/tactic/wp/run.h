/* run.h: what the parts of wp_run ask of each other. Private to this folder.
 * A function that steps returns the goal that is left, or NULL with the run's blocker set. */
#ifndef TACTIC_WP_RUN_H
#define TACTIC_WP_RUN_H

#include "tactic/wp/wp.h"

/* ---- wp.c ---- */

/* Steps until the program returns, is blocked or reaches the limit. Never NULL. */
Goal *run_steps(Execution *run, Goal *goal);

/* By `redex = other`, at the focus's outcome. NULL for NULL. */
Goal *convert_redex(Prover *prover, Goal *goal, const Focus *focus, const Theorem *equation);

/* ---- specification.c ---- */

/* Uses a triple at the outermost level of the program that it fits. What its premises and precondition need
 * beyond the hypotheses of the proof mode become other leaves. NULL, with no move made and maybe what it
 * lacks in the blocker, if it does not fit. */
Goal *use_triple(Execution *run, Goal *goal, const Focus *focus, const Specification *specification);

/* ---- calls.c ---- */

/* From the step's list and the goal's hypotheses. */
void collect_given(Execution *run, const Goal *goal);

/* Sets the marked triples to those for these parts of a program. A step that lists one asks for its body. */
void collect_marked(Execution *run, const Level *levels, size_t count);

/* A specification counts only if all that it needs can be proved here and now; or, with `leaves_premises`, if
 * none of that is plainly false. */
Goal *use_specification(Execution *run, Goal *goal, const Focus *focus, const Specification *specification,
                        bool leaves_premises);

/* By the first that needs nothing unproved; otherwise NULL, with what the last one lacked as the blocker. */
Goal *use_first_of(Execution *run, Goal *goal, const Focus *focus, Specifications specifications);

/* These use a specification, or open a hypothesis that may hide what one lacks. */
Goal *use_given(Execution *run, Goal *goal, const Focus *focus);
Goal *use_marked(Execution *run, Goal *goal, const Focus *focus);

/* Opens a hypothesis that is a defined predicate about the same randomness as `wanted`. */
Goal *unfold_for(Prover *prover, Goal *goal, const Term *wanted);

/* The blocker for the first specification that would fit the call but for an argument that is random; or
 * NOT_BLOCKED. With a `goal`, only a requested one counts, and only an argument that has a distribution. */
Blocker awaited_argument(const Execution *run, const Goal *goal, const Focus *focus);

/* Whether the run ends at this call for the sake of a requested specification. */
bool waits_at_call(Execution *run, const Goal *goal, const Focus *focus);

/* Whether the run goes into the body of the function that the redex calls. */
bool opens_call(Execution *run, Goal *goal, const Focus *focus);

/* ---- primitives.c ---- */

/* Makes a primitive call the redex of the focus, with all its operands. */
void focus_primitive(const Execution *run, Focus *focus);

/* Whether the redex touches the heap, samples, or is a primitive call. Then run_primitive takes it. */
bool is_primitive(const Execution *run, const Focus *focus);
Goal *run_primitive(Execution *run, Goal *goal, const Focus *focus);

/* ---- sequence.c ---- */

/* Runs a long sequence up to the first statement that does not run to its end, and leaves the goal as
 * stepping would have. NULL, with no move made and no blocker, for any other program. */
Goal *run_long_sequence(Execution *run, Goal *goal, const Focus *focus);

/* Whether the conclusion is the rest of a sequence. */
bool sequence_has_returned(Prover *prover, const Goal *goal);

/* ---- data.c ---- */

/* |- pure_step redex = Some value, if the redex applies a constructor to its fields; else NULL. */
const Theorem *step_constructor(Prover *prover, const Term *redex);

/* Whether the expression goes on with the test of a row, a name of a pattern or a link to a program. */
bool starts_with_hidden_step(Prover *prover, const Term *expression);

/* Takes such steps for as long as they come. If one fails, the moves are still to be undone. */
Goal *take_hidden_steps(Execution *run, Goal *goal, Focus focus);

#endif
