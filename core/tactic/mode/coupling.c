#include "tactic/mode/coupling.h"

static const Theorem *projection(Prover *prover, const Term *conjunction, size_t side) {
  const Term *parts[2];
  KnownName rule = side ? KNOWN_conj_elim_right : KNOWN_conj_elim_left;
  return is_call(prover, conjunction, KNOWN_conj, parts)
             ? rule_at(prover->kernel, rule_known(prover, rule), 2, parts)
             : NULL;
}

/* From `whole |- part`: the same for each law among the conjuncts of the part. */
static void collect_laws(Prover *prover, const Theorem *entailment, Theorems *laws) {
  const Term *part = right_side(entailment);
  if (is_call(prover, part, KNOWN_distributed, NULL)) VECTOR_PUSH(prover->arena, laws, entailment);
  for (size_t side = 0; side < 2 && is_call(prover, part, KNOWN_conj, NULL); side++)
    collect_laws(prover, entails_then(prover, entailment, projection(prover, part, side)), laws);
}

/* By `H0 |- X ~ mu` and `H0 |- Y ~ nu`. */
static Goal *assume_joint_law(Prover *prover, Goal *goal, const Theorem *first, const Theorem *second) {
  const Term *left[2];
  const Term *right[2];
  if (!is_call(prover, right_side(first), KNOWN_distributed, left) ||
      !is_call(prover, right_side(second), KNOWN_distributed, right))
    return NULL;
  const Theorem *lemma =
      LEMMA_AT(prover, mode_joint_law, left[0], right[0], left[1], right[1], mode_first(goal),
               goal->claim->function->argument->argument, mode_conclusion(goal));
  goal = goal_because(prover, goal, derive_mp(prover->kernel, lemma, THEOREMS(first, second)));
  return goal_assume(prover, goal_assume(prover, goal_fix(prover, goal, "rho"), NULL), NULL);
}

Goal *couple_laws(Prover *prover, Goal *goal, size_t index) {
  Sequent sequent;
  Theorems laws = {0};
  if (!sequent_of(prover, goal, &sequent)) return NULL;
  const Theorem *original = LEMMA_AT(prover, entails_refl, sequent.hypotheses.items[index]);
  collect_laws(prover, original, &laws);
  if (laws.count < 2) return NULL;
  goal = mode_focus(prover, goal, index);
  /* The first hypothesis becomes `joint law /\ what it was`, once for each further variable. */
  const Theorem *joint = laws.items[0];
  for (size_t i = 1; goal && i < laws.count; i++) {
    const Theorem *next = entails_then(prover, original, laws.items[i]);
    goal = assume_joint_law(prover, goal, joint, next);
    joint = projection(prover, mode_first(goal), 0);
    original = entails_then(prover, projection(prover, mode_first(goal), 1), original);
  }
  return mode_weaken_first(prover, goal, joint);
}
