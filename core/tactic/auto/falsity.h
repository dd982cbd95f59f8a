/* falsity.h: testing a goal on which a step has failed, so that its message says only what is so. */
#ifndef TACTIC_AUTO_FALSITY_H
#define TACTIC_AUTO_FALSITY_H

#include "tactic/goal/goal.h"

/* Whether a hypothesis concludes only triples, under any `forall`s and premises. */
bool is_specification(Prover *prover, const Term *hypothesis);

/* The goal as a closed statement for the evaluator, or NULL. With `left_out`, the hypotheses that are triples
 * go there instead. */
const Term *tested_statement(Prover *prover, const Goal *goal, Facts *left_out);

/* From a search that is short enough for every keystroke. NULL for NULL. */
const char *quick_counterexample(Prover *prover, const Term *statement);

/* A sentence about values that break a pure goal, from a quick search; or NULL. It calls the goal false only
 * if they satisfy every hypothesis. */
const char *breaking_values(Prover *prover, const Goal *goal);

/* `message`; but if that is the prover's failure, without its advice to raise the budget if one of the goals,
 * or the theorem's `statement`, has a counterexample. Refills the budget, and stops it only if it is
 * cancelled. */
const char *without_vain_advice(Prover *prover, const char *message, Goals goals, const Term *statement);

#endif
