#include "kernel/internal.h"

const Term *theorem_conclusion(const Theorem *theorem) {
  return theorem ? theorem->conclusion : NULL;
}

size_t theorem_hypothesis_count(const Theorem *theorem) {
  return theorem ? hypotheses_count(theorem->hypotheses) : 0;
}

const Term *theorem_hypothesis(const Theorem *theorem, size_t index) {
  return index < theorem_hypothesis_count(theorem) ? hypotheses_at(theorem->hypotheses, index) : NULL;
}

static void inherit(Kernel *kernel, Theorem *theorem, const Theorem *premise) {
  if (premise->hypotheses)
    theorem->hypotheses = hypotheses_union(kernel, theorem->hypotheses, premise->hypotheses);
  if (!premise->uses || premise->uses == theorem->uses) return;
  theorem->uses = theorem->uses
                      ? arena_copy(kernel->arena, &(Uses){NULL, theorem->uses, premise->uses}, sizeof(Uses))
                      : premise->uses;
}

Theorem *theorem_make(Kernel *kernel, const Term *conclusion, const Theorem *first, const Theorem *second) {
  if (!term_is_whole(conclusion) || !type_is(conclusion->type, TYPE_BOOL)) return NULL;
  budget_spend(kernel->arena->budget, 1);
  Theorem *theorem = ARENA_NEW(kernel->arena, Theorem);
  theorem->conclusion = conclusion;
  if (first) inherit(kernel, theorem, first);
  if (second) inherit(kernel, theorem, second);
  return theorem;
}

static bool concludes(const Theorem *theorem, Builtin builtin, const Term **parts) {
  return theorem && term_is(theorem->conclusion, builtin, parts);
}

static const Theorem *equate(Kernel *kernel, const Term *left, const Term *right, const Theorem *first,
                             const Theorem *second) {
  return theorem_make(kernel, term_binary(kernel, BUILTIN_EQUAL, left, right), first, second);
}

static bool can_bind(Kernel *kernel, const Term *variable, const Theorem *theorem) {
  return variable && !hypotheses_mention(kernel, theorem->hypotheses, variable);
}

const Theorem *theorem_assume(Kernel *kernel, const Term *proposition) {
  Theorem *theorem = theorem_make(kernel, proposition, NULL, NULL);
  if (theorem) theorem->hypotheses = hypotheses_with(kernel, NULL, proposition);
  return theorem;
}

const Theorem *theorem_refl(Kernel *kernel, const Term *term) {
  return equate(kernel, term, term, NULL, NULL);
}

const Theorem *theorem_symm(Kernel *kernel, const Theorem *equation) {
  const Term *sides[2];
  if (!concludes(equation, BUILTIN_EQUAL, sides)) return NULL;
  return equate(kernel, sides[1], sides[0], equation, NULL);
}

const Theorem *theorem_trans(Kernel *kernel, const Theorem *first, const Theorem *second) {
  const Term *left[2];
  const Term *right[2];
  if (!concludes(first, BUILTIN_EQUAL, left) || !concludes(second, BUILTIN_EQUAL, right)) return NULL;
  if (!term_equal(kernel, left[1], right[0])) return NULL;
  return theorem_make(kernel, term_apply(kernel, first->conclusion->function, right[1]), first, second);
}

const Theorem *theorem_congruence(Kernel *kernel, const Theorem *functions, const Theorem *arguments) {
  const Term *f[2];
  const Term *x[2];
  if (!concludes(functions, BUILTIN_EQUAL, f) || !concludes(arguments, BUILTIN_EQUAL, x)) return NULL;
  return equate(kernel, term_apply(kernel, f[0], x[0]), term_apply(kernel, f[1], x[1]), functions, arguments);
}

const Theorem *theorem_abstract(Kernel *kernel, const Term *variable, const Theorem *equation) {
  const Term *sides[2];
  if (!concludes(equation, BUILTIN_EQUAL, sides) || !can_bind(kernel, variable, equation)) return NULL;
  return equate(kernel, term_lambda(kernel, variable, sides[0]), term_lambda(kernel, variable, sides[1]),
                equation, NULL);
}

static const Theorem *detach(Kernel *kernel, Builtin connective, const Theorem *major, const Theorem *minor) {
  const Term *sides[2];
  if (!concludes(major, connective, sides) || !term_equal(kernel, sides[0], theorem_conclusion(minor)))
    return NULL;
  return theorem_make(kernel, sides[1], major, minor);
}

const Theorem *theorem_convert(Kernel *kernel, const Theorem *equation, const Theorem *theorem) {
  return detach(kernel, BUILTIN_EQUAL, equation, theorem);
}

const Theorem *theorem_mp(Kernel *kernel, const Theorem *implication, const Theorem *premise) {
  return detach(kernel, BUILTIN_IMPLIES, implication, premise);
}

const Theorem *theorem_discharge(Kernel *kernel, const Term *proposition, const Theorem *theorem) {
  if (!theorem) return NULL;
  Theorem *result = theorem_make(
      kernel, term_binary(kernel, BUILTIN_IMPLIES, proposition, theorem->conclusion), theorem, NULL);
  if (result) result->hypotheses = hypotheses_without(kernel, theorem->hypotheses, proposition);
  return result;
}

const Theorem *theorem_generalise(Kernel *kernel, const Term *variable, const Theorem *theorem) {
  return theorem_generalise_all(kernel, (Terms){&variable, 1, 1}, theorem);
}

const Theorem *theorem_generalise_all(Kernel *kernel, Terms variables, const Theorem *theorem) {
  if (!theorem) return NULL;
  for (size_t i = 0; i < variables.count; i++)
    if (!can_bind(kernel, variables.items[i], theorem)) return NULL;
  return theorem_make(kernel, term_forall_all(kernel, variables, theorem->conclusion), theorem, NULL);
}

const Theorem *theorem_specialise(Kernel *kernel, const Theorem *theorem, const Term *term) {
  const Term *predicate = NULL;
  if (!concludes(theorem, BUILTIN_FORALL, &predicate)) return NULL;
  return theorem_make(kernel, term_apply(kernel, predicate, term), theorem, NULL);
}

const Theorem *theorem_specialise_all(Kernel *kernel, const Theorem *theorem, Terms terms) {
  const Term *body = theorem_conclusion(theorem);
  const Environment *values = NULL;
  for (size_t i = 0; i < terms.count; i++) {
    const Term *predicate = NULL;
    if (!term_is(body, BUILTIN_FORALL, &predicate) || predicate->kind != TERM_LAMBDA) return NULL;
    if (!term_is_whole(terms.items[i]) || !type_equal(type_domain(predicate->type), terms.items[i]->type))
      return NULL;
    values = arena_copy(kernel->arena, &(Environment){terms.items[i], values}, sizeof(Environment));
    body = predicate->body;
  }
  return body ? theorem_make(kernel, term_close(kernel, body, values), theorem, NULL) : NULL;
}

const Theorem *theorem_instantiate(Kernel *kernel, const Substitution *substitution, const Theorem *theorem) {
  if (!theorem) return NULL;
  Theorem *result =
      theorem_make(kernel, term_substitute(kernel, substitution, theorem->conclusion), theorem, NULL);
  if (!result) return NULL;
  /* All that change leave before any comes back, since one may turn into what another was. */
  const Hypotheses *changed = NULL;
  for (size_t i = 0; i < hypotheses_count(theorem->hypotheses); i++) {
    const Term *hypothesis = hypotheses_at(theorem->hypotheses, i);
    const Term *instance = term_substitute(kernel, substitution, hypothesis);
    if (instance == hypothesis) continue;
    result->hypotheses = hypotheses_without(kernel, result->hypotheses, hypothesis);
    changed = hypotheses_with(kernel, changed, instance);
  }
  result->hypotheses = hypotheses_union(kernel, result->hypotheses, changed);
  return result;
}
