/* inductive.h: what steps do with an inductive predicate. */
#ifndef TACTIC_STEPS_INDUCTIVE_H
#define TACTIC_STEPS_INDUCTIVE_H

#include "tactic/steps/step.h"

/* Whether the next token names a pure hypothesis that is a call of an inductive predicate. */
bool step_at_inductive_fact(const Step *step);

/* Reads `fixing x y` if it is next, and adds those variables but for `subject`, which may be NULL. */
bool step_read_fixed(Step *step, const Fact *subject, Terms *fixed);

/* The rest of `induction H` and of `cases H` for such a hypothesis: a goal for each rule that can conclude
 * it. */
bool induct_on_rules(Step *step);
bool cases_on_rules(Step *step);

/* If the next token names an inductive predicate, takes it and adds its rules. */
bool step_accept_rules(Step *step, const Goal *goal, Lemmas *lemmas);

/* Why a step cannot unfold `entity`. */
const char *objection_to_unfolding(Prover *prover, const Entity *entity);

#endif
