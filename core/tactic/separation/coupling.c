#include "tactic/separation/coupling.h"

#include "tactic/separation/marks.h"

/* The first hypothesis grows into `something new /\ what it was`, again and again. Each theorem here says
 * that, as it is now, it entails some part. */
typedef struct Coupling {
  Prover *prover;
  Goal *goal;
  Theorems parts, laws;
} Coupling;

/* Moves to a goal whose first hypothesis has grown, and returns the theorem for its new part. */
static const Theorem *grow(Coupling *coupling, Goal *goal) {
  Prover *prover = coupling->prover;
  const Theorem *old = projection(prover, mode_first(goal), 1);
  coupling->goal = goal;
  for (size_t i = 0; i < coupling->parts.count; i++)
    coupling->parts.items[i] = entails_then(prover, old, coupling->parts.items[i]);
  for (size_t i = 0; i < coupling->laws.count; i++)
    coupling->laws.items[i] = entails_then(prover, old, coupling->laws.items[i]);
  return projection(prover, mode_first(goal), 0);
}

/* By a lemma on what `part` gives, which is an `exists` or a pure fact. */
static Goal *use_part(const Coupling *coupling, const Theorem *part) {
  Goal *goal = coupling->goal;
  return goal_because(coupling->prover, goal,
                      structural_inference(coupling->prover, goal, part, goal->claim));
}

static void take_part(Coupling *coupling, const Theorem *part) {
  Prover *prover = coupling->prover;
  const Term *assertion = right_side(part);
  if (is_call(prover, assertion, KNOWN_distributed, NULL)) {
    VECTOR_PUSH(prover->arena, &coupling->laws, part);
  } else if (is_call(prover, assertion, KNOWN_pure, NULL)) {
    coupling->goal = goal_assume(prover, use_part(coupling, part), NULL);
  } else if (is_call(prover, assertion, KNOWN_there_exists, NULL)) {
    const char *name = term_fresh_argument(prover->kernel, assertion->argument, "x")->name;
    const Theorem *body = grow(coupling, goal_fix(prover, use_part(coupling, part), name));
    VECTOR_PUSH(prover->arena, &coupling->parts, body);
  } else if (is_call(prover, assertion, KNOWN_sep, NULL) || is_call(prover, assertion, KNOWN_conj, NULL)) {
    for (size_t side = 2; side-- > 0;)
      VECTOR_PUSH(prover->arena, &coupling->parts,
                  entails_then(prover, part, projection(prover, assertion, side)));
  }
}

/* By `H0 |- X ~ mu` and `H0 |- Y ~ nu`. */
static Goal *assume_joint_distribution(Prover *prover, Goal *goal, const Theorem *first,
                                       const Theorem *second) {
  MarkQuery query = {"structural", .term = goal->claim, (const Theorem *[]){first, second}, 2};
  goal = goal_because(prover, goal, marked_theorem(prover, query, NULL));
  return goal_assume(prover, goal_assume(prover, goal_fix(prover, goal, "rho"), NULL), NULL);
}

Goal *couple_distributions(Prover *prover, Goal *goal, size_t index) {
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent) ||
      !is_call(prover, sequent.hypotheses.items[index], KNOWN_conj, NULL))
    return NULL;
  Coupling coupling = {.prover = prover, .goal = mode_focus(prover, goal, index)};
  VECTOR_PUSH(prover->arena, &coupling.parts,
              LEMMA_AT(prover, entails_refl, sequent.hypotheses.items[index]));
  while (coupling.goal && coupling.parts.count)
    take_part(&coupling, coupling.parts.items[--coupling.parts.count]);
  if (coupling.laws.count < 2) return NULL;
  const Theorem *joint = coupling.laws.items[0];
  for (size_t i = 1; coupling.goal && i < coupling.laws.count; i++)
    joint = grow(&coupling, assume_joint_distribution(prover, coupling.goal, joint, coupling.laws.items[i]));
  return mode_weaken_first(prover, coupling.goal, joint);
}
