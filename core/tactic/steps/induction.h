/* induction.h: what the kinds of induction and case analysis share. Each moves the part of the goal that is
 * to vary into the claim, applies a principle, and brings that part back in every case. */
#ifndef TACTIC_STEPS_INDUCTION_H
#define TACTIC_STEPS_INDUCTION_H

#include "tactic/steps/pattern.h"

typedef struct Generalisation {
  Prover *prover;
  Terms fixed;    /* The variables that do not vary. */
  Facts reverted; /* In the order in which they are introduced again. */
  NameSupply names;
} Generalisation;

/* The claim becomes `forall variables. hypotheses -> claim`, for all that vary. The `subjects` stay free. */
Goal *generalise(Generalisation *general, Goal *goal, Terms subjects);

/* `stem`, changed if need be to differ from the names in the goal and from those of `others`. */
const char *name_apart(Prover *prover, const Goal *goal, Facts others, const char *stem);

/* Reads `fixing x y` if it is next, and adds those variables but for `subject`, which may be NULL. */
bool step_read_fixed(Step *step, const Fact *subject, Terms *fixed);

/* Whether the next token names a pure hypothesis that is a call of an inductive predicate. */
bool step_at_inductive_fact(const Step *step);

/* The rest of `induction H` or `cases H` for such a one: a goal for each rule that can conclude it. */
bool split_on_rules(Step *step, bool is_induction);

#endif
