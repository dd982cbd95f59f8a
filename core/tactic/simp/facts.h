/* facts.h: the `@fact` theorems, which `auto` uses forwards. One is relevant to a goal that mentions every
 * defined function of its cue: its premises, and its conclusion without the right side of an equation. */
#ifndef TACTIC_SIMP_FACTS_H
#define TACTIC_SIMP_FACTS_H

#include "tactic/goal/goal.h"
#include "tactic/goal/rewrite.h"

Entities relevant_facts(Prover *prover, const Goal *goal);

/* The goal with what relevant facts conclude from `hypothesis` alone. */
Goal *note_consequences(Prover *prover, Goal *goal, const Theorem *hypothesis);

#endif
