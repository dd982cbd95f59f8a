/* normalise.h: the moves on a pure goal that lose nothing and never branch. */
#ifndef TACTIC_SIMP_NORMALISE_H
#define TACTIC_SIMP_NORMALISE_H

#include "tactic/simp/simplifier.h"

/* An open goal, with what the simplifier made of its hypotheses. */
typedef struct Normal {
  Simplifier *simplifier;
  Goal *goal;               /* NULL once it is proved. */
  const Assumptions *known; /* NULL if the hypotheses have changed since. */
  /* A step leaves this goal to its user if the search fails, and proofs have a bullet for it then. So the
   * search must not grow stronger here: a new move asks this first. */
  bool is_obligation;
} Normal;

/* Introduces; takes hypotheses apart, substitutes their equations and simplifies them by each other; and
 * simplifies the claim. */
Normal normalise(Normal start);

/* ---- facts.c ---- */

/* The `@fact` theorems, which `auto` uses forwards. One is relevant to a goal that mentions every defined
 * function of its cue: its premises, and its conclusion without the right side of an equation. */
Entities relevant_facts(Prover *prover, const Goal *goal);

/* The goal with what relevant facts conclude from `hypothesis` alone. */
Goal *note_consequences(Prover *prover, Goal *goal, const Theorem *hypothesis);

#endif
