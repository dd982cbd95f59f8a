/* forward.h: the premises of a theorem that is used, and its use on a claim or on hypotheses. */
#ifndef TACTIC_SEPARATION_FORWARD_H
#define TACTIC_SEPARATION_FORWARD_H

#include "tactic/separation/frame.h"

/* Decides unknowns that only the premises have, by matching those against the hypotheses. */
void match_premises(Prover *prover, const Goal *goal, const Rule *rule, Match *match);

/* By a hypothesis or by shape (see instances.h); with `searches`, by quick automation too. Or NULL. */
const Theorem *prove_side_condition(Prover *prover, const Goal *goal, bool searches);

/* The conclusion of a rule, with the match filled in. Premises that no hypothesis gives become goals, after
 * the one that `*goal` is set to. NULL, after prover_fail, if an unknown is left. */
const Theorem *rule_conclude(Prover *prover, Goal **goal, const Rule *rule, const Match *match,
                             const char *name);

/* Makes goals of `conditions`, after the main one, which is returned; its theorems may assume them. */
Goal *with_conditions(Prover *prover, Goal *goal, Terms conditions, bool searches);

/* What a theorem also says: an equation turned round, either way of an equivalence, each conjunct. The
 * theorem itself comes first. */
Theorems readings_of(Prover *prover, const Theorem *theorem);

/* Reduce the claim itself to the premises of the rule, or of a reading of the theorem. */
bool apply_rule(Prover *prover, Goal *goal, const Rule *rule, const char *name);
bool apply_directly(Prover *prover, Goal *goal, const Theorem *theorem, const char *name);

/* For a plan of the left side of the rule's entailment: takes that from the hypotheses, and returns the goal
 * whose first hypothesis is the right side. NULL as for rule_conclude. */
Goal *use_forward(Goal *goal, const FramePlan *plan, const Rule *rule, const char *name);

#endif
