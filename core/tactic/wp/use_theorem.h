/* use_theorem.h: using a theorem on a goal, backwards or forwards, pure or in the proof mode. */
#ifndef TACTIC_WP_USE_THEOREM_H
#define TACTIC_WP_USE_THEOREM_H

#include "tactic/separation/destruct.h"

/* Decides unknowns that only the premises have, by matching those against the hypotheses. */
void match_premises(Prover *prover, const Goal *goal, const Rule *rule, Match *match);

/* By a hypothesis or by shape (see mode/class.h); with `searches`, by quick automation too. Or NULL. */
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

/* Reduces the claim itself to the premises of the theorem. */
bool apply_directly(Prover *prover, Goal *goal, const Theorem *theorem, const char *name);

/* Reduces the conclusion of the proof mode, by an entailment or a triple. */
bool apply_in_mode(Prover *prover, Goal *goal, const Citation *citation);

/* The steps `apply` and `destruct`. `offered` is as in FrameOptions. */
bool apply_citation(Prover *prover, Goal *goal, const Citation *citation);
bool use_citation(Prover *prover, Goal *goal, const Citation *citation, const Side *offered,
                  const Pattern *pattern);

/* Reads one or more hypotheses of the proof mode, and sets the side of each that is not shared to SIDE_LEFT.
 */
bool step_read_selection(Step *step, const Goal *goal, Side *sides);

#endif
