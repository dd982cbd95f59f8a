#include "tactic/goal/derived.h"

#include "kernel/compute.h"

const Theorem *derive_instance(Kernel *kernel, const Theorem *theorem, const Type *pattern,
                               const Type *type) {
  if (type_equal(pattern, type)) return theorem;
  Substitution instance = {0};
  return type_match(kernel, pattern, type, &instance.types) ? theorem_instantiate(kernel, &instance, theorem)
                                                            : NULL;
}

const Theorem *derive_at(Kernel *kernel, const Theorem *theorem, size_t count, const Term *const *values) {
  for (size_t i = 0; i < count; i++) theorem = theorem_specialise(kernel, theorem, values[i]);
  return theorem;
}

const Theorem *derive_law(Kernel *kernel, Law law, size_t count, const Term *const *values) {
  const Theorem *theorem = theorem_law(kernel, law);
  const Term *predicate = NULL;
  if (count > 0 && values[0] && term_is(theorem_conclusion(theorem), BUILTIN_FORALL, &predicate))
    theorem = derive_instance(kernel, theorem, type_domain(predicate->type), values[0]->type);
  return derive_at(kernel, theorem, count, values);
}

const Theorem *derive_mp(Kernel *kernel, const Theorem *implication, size_t count,
                         const Theorem *const *premises) {
  for (size_t i = 0; i < count; i++) implication = theorem_mp(kernel, implication, premises[i]);
  return implication;
}

const Theorem *derive_undischarge(Kernel *kernel, const Theorem *implication) {
  return theorem_mp(kernel, implication, theorem_assume(kernel, left_side(implication)));
}

const Theorem *derive_assuming(Kernel *kernel, const Theorem *implication, Terms premises) {
  for (size_t i = 0; i < premises.count; i++)
    implication = theorem_mp(kernel, implication, theorem_assume(kernel, premises.items[i]));
  return implication;
}

const Theorem *derive_discharging(Kernel *kernel, Terms premises, const Theorem *theorem) {
  for (size_t i = premises.count; i-- > 0;) theorem = theorem_discharge(kernel, premises.items[i], theorem);
  return theorem;
}

const Theorem *derive_cut(Kernel *kernel, const Theorem *lemma, const Theorem *theorem) {
  return theorem_mp(kernel, theorem_discharge(kernel, theorem_conclusion(lemma), theorem), lemma);
}

const Theorem *derive_and(Kernel *kernel, const Theorem *left, const Theorem *right) {
  const Theorem *law =
      derive_law(kernel, LAW_AND_INTRO, TERMS(theorem_conclusion(left), theorem_conclusion(right)));
  return derive_mp(kernel, law, THEOREMS(left, right));
}

static const Theorem *project(Kernel *kernel, Law law, const Theorem *conjunction) {
  return theorem_mp(kernel, derive_law(kernel, law, TERMS(left_side(conjunction), right_side(conjunction))),
                    conjunction);
}

const Theorem *derive_and_left(Kernel *kernel, const Theorem *conjunction) {
  return project(kernel, LAW_AND_LEFT, conjunction);
}

const Theorem *derive_and_right(Kernel *kernel, const Theorem *conjunction) {
  return project(kernel, LAW_AND_RIGHT, conjunction);
}

void derive_conjuncts(Kernel *kernel, const Theorem *theorem, Theorems *conjuncts) {
  for (; term_is(theorem_conclusion(theorem), BUILTIN_AND, NULL); theorem = derive_and_right(kernel, theorem))
    derive_conjuncts(kernel, derive_and_left(kernel, theorem), conjuncts);
  if (theorem) VECTOR_PUSH(kernel->arena, conjuncts, theorem);
}

const Theorem *derive_absurd(Kernel *kernel, const Theorem *falsehood, const Term *proposition) {
  return theorem_mp(kernel, derive_law(kernel, LAW_ABSURD, TERMS(proposition)), falsehood);
}

const Theorem *derive_contradiction(Kernel *kernel, const Theorem *negation, const Theorem *theorem) {
  return derive_mp(kernel, derive_law(kernel, LAW_NOT_ELIM, TERMS(theorem_conclusion(theorem))),
                   THEOREMS(negation, theorem));
}

const Theorem *derive_not(Kernel *kernel, const Term *proposition, const Theorem *falsehood) {
  return theorem_mp(kernel, derive_law(kernel, LAW_NOT_INTRO, TERMS(proposition)),
                    theorem_discharge(kernel, proposition, falsehood));
}

const Theorem *derive_by_contradiction(Kernel *kernel, const Term *proposition, const Theorem *falsehood) {
  return theorem_mp(kernel, derive_law(kernel, LAW_CONTRADICTION, TERMS(proposition)),
                    theorem_discharge(kernel, term_unary(kernel, BUILTIN_NOT, proposition), falsehood));
}

const Theorem *derive_excluded_middle(Kernel *kernel, const Term *proposition) {
  const Term *negation = term_unary(kernel, BUILTIN_NOT, proposition);
  const Term *either = term_binary(kernel, BUILTIN_OR, proposition, negation);
  const Theorem *neither = theorem_assume(kernel, term_unary(kernel, BUILTIN_NOT, either));
  const Theorem *by_left = theorem_mp(kernel, derive_law(kernel, LAW_OR_LEFT, TERMS(proposition, negation)),
                                      theorem_assume(kernel, proposition));
  const Theorem *fails = derive_not(kernel, proposition, derive_contradiction(kernel, neither, by_left));
  const Theorem *by_right =
      theorem_mp(kernel, derive_law(kernel, LAW_OR_RIGHT, TERMS(negation, proposition)), fails);
  return derive_by_contradiction(kernel, either, derive_contradiction(kernel, neither, by_right));
}

const Theorem *derive_iff(Kernel *kernel, const Theorem *forward, const Theorem *backward) {
  const Theorem *law = derive_law(kernel, LAW_IFF_INTRO, TERMS(left_side(forward), right_side(forward)));
  return derive_mp(kernel, law, THEOREMS(forward, backward));
}

const Theorem *derive_equals_true(Kernel *kernel, const Theorem *theorem) {
  return derive_iff(kernel,
                    theorem_discharge(kernel, theorem_conclusion(theorem), theorem_law(kernel, LAW_TRUTH)),
                    theorem_discharge(kernel, term_bool(kernel, true), theorem));
}

const Theorem *derive_equals_false(Kernel *kernel, const Theorem *negation) {
  const Term *proposition = NULL;
  if (!term_is(theorem_conclusion(negation), BUILTIN_NOT, &proposition)) return NULL;
  return derive_iff(kernel,
                    theorem_mp(kernel, derive_law(kernel, LAW_NOT_ELIM, TERMS(proposition)), negation),
                    derive_law(kernel, LAW_ABSURD, TERMS(proposition)));
}

const Theorem *derive_from_equals_true(Kernel *kernel, const Theorem *equation) {
  return theorem_convert(kernel, theorem_symm(kernel, equation), theorem_law(kernel, LAW_TRUTH));
}

const Theorem *derive_under(Kernel *kernel, const Term *function, const Theorem *equation) {
  return equation ? theorem_congruence(kernel, theorem_refl(kernel, function), equation) : NULL;
}

const Theorem *derive_applied(Kernel *kernel, const Theorem *equation, const Term *argument) {
  return equation ? theorem_congruence(kernel, equation, theorem_refl(kernel, argument)) : NULL;
}

const Theorem *derive_backward(Kernel *kernel, const Theorem *equation) {
  const Term *right = right_side(equation);
  return theorem_discharge(
      kernel, right, theorem_convert(kernel, theorem_symm(kernel, equation), theorem_assume(kernel, right)));
}

const Theorem *derive_substitution(Kernel *kernel, const Theorem *equation, const Term *term) {
  return derive_under(kernel, term_lambda(kernel, left_side(equation), term), equation);
}

const Theorem *convert_then(Kernel *kernel, const Theorem *first, const Theorem *second) {
  if (!first || !second) return first ? first : second;
  return theorem_trans(kernel, first, second);
}

const Theorem *convert_application(Kernel *kernel, const Term *term, const Theorem *function,
                                   const Theorem *argument) {
  if (!function) return derive_under(kernel, term->function, argument);
  return argument ? theorem_congruence(kernel, function, argument)
                  : derive_applied(kernel, function, term->argument);
}

typedef struct Sweep {
  Kernel *kernel;
  Conversion *conversion;
  void *context;
  Terms *bound;
  Map unchanged;
} Sweep;

static const Theorem *sweep(Sweep *state, const Term *term, bool is_function_part);

static const Theorem *sweep_under_binder(Sweep *state, const Term *function) {
  Kernel *kernel = state->kernel;
  const Term *variable = term_fresh_argument(kernel, function, "x");
  if (state->bound) VECTOR_PUSH(kernel->arena, state->bound, variable);
  const Theorem *inside = sweep(state, term_apply(kernel, function, variable), false);
  if (state->bound) state->bound->count--;
  return theorem_abstract(kernel, variable, inside);
}

/* A function that is not applied is expanded, so that `forall n. 0 < n` shows its `0 < n`. */
static const Theorem *sweep_parts(Sweep *state, const Term *term, bool is_function_part) {
  Kernel *kernel = state->kernel;
  if (!is_function_part && type_domain(term->type) && term->kind != TERM_VARIABLE)
    return sweep_under_binder(state, term);
  if (term->kind != TERM_APPLY) return NULL;
  const Theorem *function = sweep(state, term->function, true);
  return convert_application(kernel, term, function, sweep(state, term->argument, false));
}

static const Theorem *sweep(Sweep *state, const Term *term, bool is_function_part) {
  bool is_large = term->size > 32;
  if (is_large && map_get(&state->unchanged, term, 0)) return NULL;
  budget_descend(state->kernel->arena->budget);
  const Theorem *result = state->conversion(state->context, term);
  if (!result) result = sweep_parts(state, term, is_function_part);
  budget_ascend(state->kernel->arena->budget);
  if (is_large && !result) map_add(state->kernel->arena, &state->unchanged, term, 0);
  return result;
}

const Theorem *convert_outermost(Kernel *kernel, const Term *term, Conversion *conversion, void *context,
                                 Terms *bound) {
  return term ? sweep(&(Sweep){kernel, conversion, context, bound, {0}}, term, false) : NULL;
}

typedef struct Target {
  Kernel *kernel;
  const Theorem *equation;
} Target;

static const Theorem *if_left_side(void *context, const Term *term) {
  const Target *target = context;
  return term_equal(target->kernel, left_side(target->equation), term) ? target->equation : NULL;
}

const Theorem *convert_occurrences(Kernel *kernel, const Theorem *equation, const Term *term) {
  return convert_outermost(kernel, term, if_left_side, &(Target){kernel, equation}, NULL);
}

const Term *term_replace(Kernel *kernel, const Term *term, const Term *part, const Term *other) {
  const Theorem *supposed = theorem_assume(kernel, term_binary(kernel, BUILTIN_EQUAL, part, other));
  const Theorem *replaced = supposed ? convert_occurrences(kernel, supposed, term) : NULL;
  return replaced ? right_side(replaced) : term;
}

static bool unfolds_nothing(void *context, const Constant *constant) {
  (void)context;
  (void)constant;
  return false;
}

const Theorem *convert_reduce(Kernel *kernel, const Term *term) {
  const Theorem *equation = theorem_compute(kernel, term, unfolds_nothing, NULL);
  return term_equal(kernel, term, right_side(equation)) ? NULL : equation;
}
