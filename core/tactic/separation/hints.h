/* hints.h: using the theorems that are marked `@intro`, `@frame` and `@elim`. Each is used forwards, and only
 * if all that it needs can be proved: it takes some hypotheses, and puts others in their place. */
#ifndef TACTIC_SEPARATION_HINTS_H
#define TACTIC_SEPARATION_HINTS_H

#include "tactic/separation/frame.h"

/* Makes hypotheses of what the plan lacks, as far as hints can. NULL, with no move made, if they give
 * nothing. */
Goal *hints_supply(Goal *goal, const FramePlan *plan);

/* Opens the hypotheses that are about the variables of `subject`, and those that this uncovers; with NULL,
 * each hypothesis once. NULL, with no move made, if there is none. */
Goal *hints_open(Prover *prover, Goal *goal, const Lemmas *lemmas, const Term *subject);

/* Whether a hypothesis has an `@elim` theorem. */
bool hints_may_open(Prover *prover, const Goal *goal);

/* An argument of such a hypothesis, whose constructor those theorems need to know; or NULL. */
const Term *hints_awaited_shape(Prover *prover, const Goal *goal, const Term *subject);

/* Whether the term, unfolded, has `own` in it, or an opaque predicate that a hint gives under an update. */
bool mentions_ghost_state(Prover *prover, const Term *term);

/* A clause, which starts with "; ", on why hints do not give the assertion `wanted`, or do not open what is
 * about any other term; or "". */
const char *hints_remark(Prover *prover, const Goal *goal, const Term *wanted);

/* Such a clause that names the hints which a search kept using. */
const char *hints_loop_remark(Prover *prover, Entities used);

#endif
