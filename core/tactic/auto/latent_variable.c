#include "tactic/auto/latent_variable.h"

#include "tactic/auto/conditioning_rules.h"
#include "tactic/auto/infer_distribution.h"
#include "tactic/conditioning/conditioning.h"
#include "tactic/separation/sure.h"

/* The `conditioned mu` of the first conditioning whose distribution no binder bears on, or NULL. */
static const Term *first_conditioning(Prover *prover, const Term *assertion) {
  while (assertion->kind == TERM_LAMBDA) assertion = assertion->body;
  if (is_call(prover, assertion, KNOWN_conditioned, NULL))
    return assertion->function->loose ? NULL : assertion->function;
  if (is_call(prover, assertion, KNOWN_there_exists, NULL))
    return first_conditioning(prover, assertion->argument);
  if (!is_call(prover, assertion, KNOWN_sep, NULL)) return NULL;
  const Term *found = first_conditioning(prover, assertion->function->argument);
  return found ? found : first_conditioning(prover, assertion->argument);
}

static bool by_variable(Search search, Goal *goal, const Sequent *sequent, const Term *law) {
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *hypothesis = sequent->hypotheses.items[i];
    if (!is_call(search.prover, hypothesis, KNOWN_distributed, NULL) ||
        !term_equal(search.prover->kernel, hypothesis->argument, law))
      continue;
    if (try_conditioning(search, goal, i, hypothesis, "v")) return true;
    goal_reopen(goal);
  }
  return false;
}

/* Puts on the left the laws of the variables in the part at this level. False if anything else mentions
 * those. */
static bool claim_laws(Prover *prover, const Sequent *sequent, const Focus *focus, Level level, Side *sides) {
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

/* `fun law V => exists Z. sure(V = Z) ** Z ~ law`, for values of this type; NULL unless that is `int` or
 * `bool`. */
static const Term *result_with_law(Prover *prover, const Term *law) {
  const Type *type = law->type->arguments[0];
  if (!type_is(type, TYPE_INT) && !type_is(type, TYPE_BOOL)) return NULL;
  KnownName name = type_is(type, TYPE_INT) ? KNOWN_returns_int : KNOWN_returns_bool;
  const Constant *shape = known_constant(prover->theory, name);
  return shape ? shape->body : NULL;
}

/* Replaces the part at this level by a variable with its law, which is written as `law` if it is that. */
static Goal *summarise(Search search, Goal *goal, const Focus *focus, Level level, const Side *sides,
                       const Term *law) {
  Prover *prover = search.prover;
  Kernel *kernel = prover->kernel;
  const Term *shape = result_with_law(prover, law);
  goal = shape ? wp_bind_level(prover, goal, focus, level) : NULL;
  const Term *program[2];
  if (!goal || !is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, program)) return NULL;
  Goal *trial = goal_aside(prover, goal, goal->claim);
  Goal *halves = mode_split(
      prover, mode_strengthen(prover, trial, LEMMA_AT(prover, wp_wand, program[0], program[1], program[1])),
      sides);
  const Term *found = NULL;
  const Theorem *triple = halves ? infer_open_law(search, &halves[0], shape, &found) : NULL;
  if (!triple) return NULL;
  Goal *same = goal_aside(prover, goal, term_binary(kernel, BUILTIN_EQUAL, found, law));
  if (search_obligation(prover, same, search.lemmas)) {
    const Theorem *posts = derive_under(kernel, shape, goal_theorem(prover, same));
    const Term *claim = theorem_conclusion(triple);
    triple = theorem_convert(
        kernel, derive_under(kernel, claim->function, derive_under(kernel, claim->argument->function, posts)),
        triple);
  }
  const Theorem *lemma =
      triple ? LEMMA_AT(prover, wp_wand, program[0], right_side(triple)->argument, program[1]) : NULL;
  halves = mode_split(prover, mode_strengthen(prover, goal, lemma), sides);
  return halves && goal_close(prover, &halves[0], triple) ? receive_result(prover, &halves[1], NULL) : NULL;
}

static bool by_part(Search search, Goal *goal, const Sequent *sequent, const Term *law) {
  Prover *prover = search.prover;
  Focus focus;
  if (!focus_program(prover, goal, &focus)) return false;
  for (size_t i = 1; i < focus.levels.count; i++) {
    Side *sides = mode_sides(prover, goal);
    if (!claim_laws(prover, sequent, &focus, focus.levels.items[i], sides)) continue;
    Goal *next = summarise(search, goal, &focus, focus.levels.items[i], sides, law);
    if (next && search_from(search, next)) return true;
    goal_reopen(goal);
    if (next) return false;
  }
  return false;
}

/* The distribution is left open, and each path says which branch it ends in. */
static bool by_paths(Search search, Goal *goal, const Term *conditioning) {
  Kernel *kernel = search.prover->kernel;
  const Term *open = term_variable(kernel, "mu", conditioning->argument->type);
  const Term *shape = term_replace(kernel, mode_conclusion(goal)->argument, conditioning,
                                   term_apply(kernel, conditioning->function, open));
  const Term *found = NULL;
  const Theorem *triple = infer_open_law(search, goal, term_lambda(kernel, open, shape), &found);
  return search_from(search, weaken_postcondition(search.prover, goal, triple));
}

bool solve_hidden_conditioning(Search search, Goal *goal) {
  Prover *prover = search.prover;
  Sequent sequent;
  Goal before = *goal;
  const char *failure = prover->failure;
  const Goal *failed_goal = prover->failed_goal;
  goal_reopen(goal);
  Goal *plain = mode_convert_conclusion(
      prover, goal,
      convert_unfold_all(prover, known_constant(prover->theory, KNOWN_mix), mode_conclusion(goal)));
  const Term *conditioning =
      sequent_of(prover, plain, &sequent) ? first_conditioning(prover, sequent.conclusion->argument) : NULL;
  if (conditioning &&
      (by_variable(search, plain, &sequent, conditioning->argument) ||
       by_part(search, plain, &sequent, conditioning->argument) || by_paths(search, plain, conditioning)))
    return true;
  *goal = before;
  prover->failure = failure;
  prover->failed_goal = failed_goal;
  return false;
}
