/* latent_variable.c: proving a `wp` whose postcondition conditions on something that the program does not
 * return. */
#include "tactic/auto/infer_distribution.h"
#include "tactic/auto/views.h"
#include "tactic/separation/sure.h"

/* The `conditioned mu` of the first conditioning whose distribution no binder bears on, or NULL. */
static const Term *first_conditioning(Prover *prover, const Term *assertion) {
  while (assertion->kind == TERM_LAMBDA) assertion = assertion->body;
  if (is_call(prover, assertion, KNOWN_conditioned, NULL))
    return assertion->function->loose ? NULL : assertion->function;
  if (is_call(prover, assertion, KNOWN_there_exists, NULL))
    return first_conditioning(prover, assertion->argument);
  const Term *sides[2];
  if (!is_call(prover, assertion, KNOWN_sep, sides)) return NULL;
  const Term *found = first_conditioning(prover, sides[0]);
  return found ? found : first_conditioning(prover, sides[1]);
}

Outcome rule_latent_variable(Search *search) {
  Prover *prover = search->prover;
  if (!may_infer(search)) return OUTCOME_INAPPLICABLE;
  Goal *plain = mode_convert_conclusion(
      prover, search->goal,
      convert_unfold_all(prover, known_constant(prover->theory, KNOWN_mix), search->sequent.conclusion));
  Search latent = search_at(search, plain, HEAD_LATENT);
  latent.latent = plain ? first_conditioning(prover, wp_postcondition(latent.sequent.conclusion)) : NULL;
  return latent.latent ? driver_apply(&latent) : OUTCOME_INAPPLICABLE;
}

Outcome rule_latent_hypothesis(Search *search) {
  for (size_t i = 0; i < search->sequent.hypotheses.count; i++) {
    const Term *held[2];
    if (!is_call(search->prover, search->sequent.hypotheses.items[i], KNOWN_distributed, held) ||
        !term_equal(search->prover->kernel, held[1], search->latent->argument))
      continue;
    if (search_branches(search, search->goal, i, "v")) return OUTCOME_PROVED;
    checkpoint_rollback(search->before);
  }
  return OUTCOME_INAPPLICABLE;
}

/* Puts on the left the distributions of the variables in the part at this level. False if anything else
 * mentions those. */
static bool claim_distributions(Prover *prover, const Sequent *sequent, const Focus *focus, Level level,
                                Side *sides) {
  const Term *around = theorem_conclusion(level.context)->argument;
  const Term *part = term_lambda(prover->kernel, focus->outcome, level.expression);
  if (share_randomness(prover, part, around) || share_randomness(prover, part, focus->postcondition))
    return false;
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *hypothesis = sequent->hypotheses.items[i];
    if (!share_randomness(prover, part, hypothesis)) continue;
    if (!is_call(prover, hypothesis, KNOWN_distributed, NULL)) return false;
    sides[i] = SIDE_LEFT;
  }
  return true;
}

/* `fun mu V => exists Z. sure(V = Z) ** Z ~ mu`, for `mu` of this type; NULL unless it is on truth
 * values or numbers. */
static const Term *drawn_result(Prover *prover, const Type *type) {
  static const KnownName EMBEDDINGS[] = {KNOWN_VInt, KNOWN_VBool, KNOWN_VNum};
  const Term *drawn = term_variable(prover->kernel, "z", type->arguments[0]);
  const Term *value = NULL;
  for (size_t i = 0; !value && i < ARRAY_LENGTH(EMBEDDINGS); i++)
    value = KNOWN_CALL(prover->theory, EMBEDDINGS[i], drawn);
  const Term *call =
      KNOWN_CALL(prover->theory, KNOWN_returns_drawn, term_lambda(prover->kernel, drawn, value));
  return call ? right_side(convert_unfold(prover, call)) : NULL;
}

/* Replaces the part at this level by a variable with its distribution, which is written as `distribution` if
 * it is that. */
static Goal *summarise(const Search *search, Goal *goal, const Focus *focus, Level level, const Side *sides,
                       const Term *distribution) {
  Prover *prover = search->prover;
  Kernel *kernel = prover->kernel;
  const Term *shape = drawn_result(prover, distribution->type);
  goal = shape ? wp_bind_level(prover, goal, focus, level) : NULL;
  const Term *program[2];
  if (!goal || !is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, program)) return NULL;
  Goal *trial = goal_aside(prover, goal, goal->claim);
  Goal *halves = mode_split(
      prover, mode_strengthen(prover, trial, LEMMA_AT(prover, wp_wand, program[0], program[1], program[1])),
      sides);
  const Term *found = NULL;
  const Theorem *triple = halves ? infer_open_distribution(search, &halves[0], shape, &found) : NULL;
  if (!triple) return NULL;
  Goal *same = goal_aside(prover, goal, term_binary(kernel, BUILTIN_EQUAL, found, distribution));
  if (search_obligation(prover, same, search->lemmas))
    triple = convert_postcondition(prover, triple, derive_under(kernel, shape, goal_theorem(prover, same)));
  const Theorem *lemma =
      triple ? LEMMA_AT(prover, wp_wand, program[0], right_side(triple)->argument, program[1]) : NULL;
  halves = mode_split(prover, mode_strengthen(prover, goal, lemma), sides);
  return halves && goal_close(prover, &halves[0], triple) ? receive_result(prover, &halves[1], NULL) : NULL;
}

Outcome rule_latent_result(Search *search) {
  Prover *prover = search->prover;
  Focus focus;
  if (!focus_program(prover, search->goal, &focus)) return OUTCOME_INAPPLICABLE;
  for (size_t i = 1; i < focus.levels.count; i++) {
    Side *sides = mode_sides(prover, search->goal);
    if (!claim_distributions(prover, &search->sequent, &focus, focus.levels.items[i], sides)) continue;
    Goal *next =
        summarise(search, search->goal, &focus, focus.levels.items[i], sides, search->latent->argument);
    if (next) return proved_if(search_from(search, next));
    checkpoint_rollback(search->before);
  }
  return OUTCOME_INAPPLICABLE;
}

/* The distribution is left open, and each path says which branch it ends in. */
Outcome rule_latent_paths(Search *search) {
  Kernel *kernel = search->prover->kernel;
  const Term *open = term_variable(kernel, "mu", search->latent->argument->type);
  const Term *shape = term_replace(kernel, wp_postcondition(search->sequent.conclusion), search->latent,
                                   term_apply(kernel, search->latent->function, open));
  const Term *found = NULL;
  const Theorem *triple =
      infer_open_distribution(search, search->goal, term_lambda(kernel, open, shape), &found);
  return search_leaves(search, weaken_postcondition(search->prover, search->goal, triple));
}
