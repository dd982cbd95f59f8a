#include "tactic/separation/ghost.h"

#include "tactic/goal/opaque.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/marks.h"

bool open_algebra_claim(Prover *prover, Goal *goal) {
  if (is_call(prover, goal->claim, KNOWN_is_core, NULL))
    return goal_convert(prover, goal, convert_unfold(prover, goal->claim)) != NULL;
  return is_call(prover, goal->claim, KNOWN_is_algebra, NULL) && introduce_conclusion(prover, goal);
}

static const Constant *constructor_of_resource(Prover *prover, const Term *resource) {
  const Term *outcome = term_fresh_argument(prover->kernel, resource, "o");
  const Constant *head = head_constant(term_apply(prover->kernel, resource, outcome));
  return head && head->kind == CONSTANT_CONSTRUCTOR ? head : NULL;
}

bool are_other_resources(Prover *prover, const Term *wanted, const Term *held) {
  if (!is_call(prover, wanted, KNOWN_own, NULL) || !is_call(prover, held, KNOWN_own, NULL)) return false;
  if (!match_type(&(Match){.kernel = prover->kernel}, wanted->argument->type, held->argument->type))
    return true;
  const Constant *first = constructor_of_resource(prover, wanted->argument);
  const Constant *second = constructor_of_resource(prover, held->argument);
  return first && second && first != second;
}

/* ---- Looking through definitions ---- */

static bool mentions(Prover *prover, const Term *term, PartTest *test, Map *seen) {
  budget_spend(prover->arena->budget, 1);
  if (!term || !map_add(prover->arena, seen, term, 0)) return false;
  if (test(prover, term)) return true;
  if (term->kind == TERM_APPLY)
    return mentions(prover, term->function, test, seen) || mentions(prover, term->argument, test, seen);
  if (term->kind == TERM_LAMBDA) return mentions(prover, term->body, test, seen);
  if (term->kind != TERM_CONSTANT) return false;
  const Constant *constant = term->constant;
  bool is_program = known_type_is(prover->theory, constant->type, KNOWN_TYPE_val) ||
                    known_type_is(prover->theory, constant->type, KNOWN_TYPE_expr);
  const Constant *definition = visible_definition(prover, constant);
  if (!definition || is_program || prover_is_library_constant(prover, constant)) return false;
  budget_descend(prover->arena->budget);
  bool found = mentions(prover, definition->body, test, seen);
  budget_ascend(prover->arena->budget);
  return found;
}

bool mentions_unfolded(Prover *prover, const Term *term, PartTest *test) {
  return mentions(prover, term, test, &(Map){0});
}

static bool is_own(Prover *prover, const Term *term) {
  if (term->kind != TERM_CONSTANT) return false;
  const Constant *constant = term->constant;
  return constant == known_constant(prover->theory, KNOWN_own) ||
         (constant->definition && hints_update(prover, constant));
}

bool mentions_ghost_state(Prover *prover, const Term *term) {
  return mentions_unfolded(prover, term, is_own);
}
