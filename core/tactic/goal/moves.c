/* moves.c: case analysis, witnesses and substitution, as moves on goals. */
#include "tactic/goal/goal.h"

#include "kernel/definition.h"
#include "tactic/goal/checkpoint.h"

Goal *goal_cut(Prover *prover, Goal *goal, const Term *proposition) {
  Kernel *kernel = prover->kernel;
  const Term *rest = term_binary(kernel, BUILTIN_IMPLIES, proposition, goal->claim);
  const Theorem *cut = theorem_mp(kernel, theorem_assume(kernel, rest), theorem_assume(kernel, proposition));
  return goal_split(prover, goal,
                    theorem_discharge(kernel, proposition, theorem_discharge(kernel, rest, cut)), 2);
}

bool goal_either(Prover *prover, Goal *goal, const Theorem *disjunction, const char *name, Goal **left,
                 Goal **right) {
  if (!goal) return false;
  const Theorem *law = derive_law(prover->kernel, LAW_OR_ELIM,
                                  TERMS(left_side(disjunction), right_side(disjunction), goal->claim));
  Goal *sides = goal_split(prover, goal, theorem_mp(prover->kernel, law, disjunction), 2);
  if (!sides) return false;
  *left = goal_assume(prover, &sides[0], name);
  *right = goal_assume(prover, &sides[1], name);
  return true;
}

Goal *goal_obtain(Prover *prover, Goal *goal, const Theorem *existence, const char *variable,
                  const char *name) {
  const Term *predicate = NULL;
  if (!goal || !term_is(theorem_conclusion(existence), BUILTIN_EXISTS, &predicate)) return NULL;
  if (!variable) variable = term_fresh_argument(prover->kernel, predicate, "x")->name;
  const Theorem *law = derive_law(prover->kernel, LAW_EXISTS_ELIM, TERMS(predicate, goal->claim));
  goal = goal_because(prover, goal, theorem_mp(prover->kernel, law, existence));
  return goal_assume(prover, goal_fix(prover, goal, variable), name);
}

Goal *goal_define(Prover *prover, Goal *goal, const char *variable, const Term *value, const char *name) {
  Kernel *kernel = prover->kernel;
  if (!value) return NULL;
  const Term *bound = term_variable(kernel, variable, value->type);
  const Term *is_value = term_lambda(kernel, bound, term_binary(kernel, BUILTIN_EQUAL, bound, value));
  const Theorem *law = derive_law(kernel, LAW_EXISTS_INTRO, TERMS(is_value, value));
  return goal_obtain(prover, goal, theorem_mp(kernel, law, theorem_refl(kernel, value)), variable, name);
}

Goal *goal_pointwise(Prover *prover, Goal *goal, const char *name) {
  Kernel *kernel = prover->kernel;
  const Term *sides[2];
  if (!goal || !term_is(goal->claim, BUILTIN_EQUAL, sides) || !type_domain(sides[0]->type)) return NULL;
  const Term *variable = term_fresh_argument(kernel, sides[0], name);
  const Term *everywhere =
      term_forall(kernel, variable,
                  term_binary(kernel, BUILTIN_EQUAL, term_apply(kernel, sides[0], variable),
                              term_apply(kernel, sides[1], variable)));
  const Theorem *equal = theorem_abstract(
      kernel, variable, theorem_specialise(kernel, theorem_assume(kernel, everywhere), variable));
  return goal_because(prover, goal, theorem_discharge(kernel, everywhere, equal));
}

static bool can_eliminate(Prover *prover, const Goal *goal, const Term *variable, const Term *value) {
  return goal_find_variable(goal, variable) && !term_has_variable(prover->kernel, value, variable);
}

static const Conditioned *substitute_in_conditioned(Prover *prover, const Conditioned *conditioned,
                                                    const Substitution *substitution) {
  if (!conditioned) return NULL;
  Conditioned changed = {term_substitute(prover->kernel, substitution, conditioned->variable),
                         term_substitute(prover->kernel, substitution, conditioned->value),
                         term_substitute(prover->kernel, substitution, conditioned->distribution),
                         substitute_in_conditioned(prover, conditioned->outer, substitution),
                         conditioned->entry};
  return arena_copy(prover->arena, &changed, sizeof changed);
}

Goal *goal_substitute(Prover *prover, Goal *goal, const Fact *equation) {
  Kernel *kernel = prover->kernel;
  const Term *sides[2];
  if (!goal || !equation || !equation->theorem || !term_is(equation->term, BUILTIN_EQUAL, sides)) return NULL;
  bool left_goes = can_eliminate(prover, goal, sides[0], sides[1]);
  bool right_goes = can_eliminate(prover, goal, sides[1], sides[0]);
  if (!left_goes && !right_goes) return NULL;
  if (left_goes && right_goes) left_goes = sides[0]->id > sides[1]->id; /* The older name stays. */
  const Theorem *oriented = left_goes ? equation->theorem : theorem_symm(kernel, equation->theorem);
  TermBinding binding = {left_side(oriented), right_side(oriented)};
  Facts facts = goal_hypotheses_on(prover, goal, binding.variable);
  for (size_t i = 0; i < facts.count; i++) {
    const Fact *fact = facts.items[i];
    if (fact == equation) continue;
    goal = goal_replace(
        prover, goal, fact,
        theorem_convert(kernel, derive_substitution(kernel, oriented, fact->term), fact->theorem));
  }
  if (goal && term_has_variable(kernel, goal->claim, binding.variable))
    goal = goal_convert(prover, goal, derive_substitution(kernel, oriented, goal->claim));
  goal = goal_forget(prover, goal, equation);
  goal = goal ? goal_forget(prover, goal, goal_find_variable(goal, binding.variable)) : NULL;
  if (goal)
    goal->conditioned =
        substitute_in_conditioned(prover, goal->conditioned, &(Substitution){.terms = {&binding, 1, 1}});
  return goal;
}

/* The induction principle for `predicate` on its datatype, and `true` on the rest of that type's group. */
static const Theorem *induction_principle(Prover *prover, const Term *predicate) {
  Kernel *kernel = prover->kernel;
  const Type *type = type_domain(predicate->type);
  if (!type->former) return NULL;
  const Theorem *principle =
      derive_instance(kernel, theorem_induction(kernel, type->former), type->former->generic, type);
  for (const Term *binder = NULL; term_is(theorem_conclusion(principle), BUILTIN_FORALL, &binder);) {
    const Type *wanted = type_domain(binder->type);
    const Term *trivial =
        term_lambda(kernel, term_variable(kernel, "x", type_domain(wanted)), term_bool(kernel, true));
    principle =
        theorem_specialise(kernel, principle, type_equal(wanted, predicate->type) ? predicate : trivial);
  }
  return principle;
}

/* Closes a premise about another type of the group: it ends in `true`. */
static bool close_if_trivial(Prover *prover, Goal *goal) {
  Checkpoint before = checkpoint_take(prover, goal);
  return goal_close(prover, goal_introduce(prover, goal), theorem_law(prover->kernel, LAW_TRUTH)) ||
         checkpoint_rollback(&before);
}

Goals goal_by_constructors(Prover *prover, Goal *goal) {
  Goals cases = {0};
  const Term *predicate = NULL;
  if (!goal || !term_is(goal->claim, BUILTIN_FORALL, &predicate)) return cases;
  const Theorem *principle = induction_principle(prover, predicate);
  size_t count = 0;
  const Term *parts[2];
  for (const Term *rest = theorem_conclusion(principle); term_is(rest, BUILTIN_IMPLIES, parts);
       rest = parts[1])
    count++;
  Goal *premises = goal_split(prover, goal, principle, count);
  bool is_group = premises && count > type_domain(predicate->type)->former->constructor_count;
  for (size_t i = 0; premises && i < count; i++)
    if (!is_group || !close_if_trivial(prover, &premises[i]))
      VECTOR_PUSH(prover->arena, &cases, &premises[i]);
  return cases;
}

const char *field_name(Prover *prover, const Term *subject, const Type *type) {
  const char *whole = subject->kind == TERM_VARIABLE ? subject->name : "xs";
  size_t length = strlen(whole);
  if (type_equal(type, subject->type)) return subject->kind == TERM_VARIABLE ? whole : "rest";
  if (length > 1 && whole[length - 1] == 's') return text_from_bytes(prover->arena, whole, length - 1);
  return known_type_is(prover->theory, type_domain(type), KNOWN_TYPE_outcome) ? "X" : "x";
}

/* The subject's own name is kept for the field that is to get it. */
static const char *spare_field_name(Prover *prover, const Term *subject, const Type *type,
                                    const char *const *names, size_t name_count) {
  const char *name = field_name(prover, subject, type);
  for (size_t i = 0; subject->kind == TERM_VARIABLE && text_equal(name, subject->name) && i < name_count; i++)
    if (names[i] && text_equal(names[i], name)) return text_format(prover->arena, "%s1", name);
  return name;
}

Goals goal_cases(Prover *prover, Goal *goal, const Term *subject, const char *const *names,
                 size_t name_count) {
  Kernel *kernel = prover->kernel;
  const TypeFormer *datatype = goal && subject ? subject->type->former : NULL;
  if (!datatype || !datatype->constructor_count) return (Goals){0};
  const Term *value = term_variable(kernel, "value", subject->type);
  const Term *is_value = term_binary(kernel, BUILTIN_EQUAL, subject, value);
  const Term *general =
      term_forall(kernel, value, term_binary(kernel, BUILTIN_IMPLIES, is_value, goal->claim));
  const Theorem *special =
      theorem_mp(kernel, theorem_specialise(kernel, theorem_assume(kernel, general), subject),
                 theorem_refl(kernel, subject));
  Goals cases =
      goal_by_constructors(prover, goal_because(prover, goal, theorem_discharge(kernel, general, special)));
  for (size_t i = 0, named = 0; i < cases.count; i++) {
    Goal *branch = cases.items[i];
    for (const Term *binder = NULL; term_is(branch->claim, BUILTIN_FORALL, &binder); named++) {
      const char *name = named < name_count ? names[named] : NULL;
      branch = goal_fix(
          prover, branch,
          name ? name : spare_field_name(prover, subject, type_domain(binder->type), names, name_count));
    }
    /* The induction hypotheses, which are of no use here, come before the equation. */
    for (branch = goal_assume(prover, branch, NULL);
         !term_is(goal_newest(branch)->term, BUILTIN_EQUAL, NULL);)
      branch = goal_assume(prover, goal_forget(prover, branch, goal_newest(branch)), NULL);
    cases.items[i] =
        goal_find_variable(branch, subject) ? goal_substitute(prover, branch, goal_newest(branch)) : branch;
  }
  return cases;
}
