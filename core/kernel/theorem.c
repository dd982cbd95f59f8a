#include "kernel/internal.h"

const Term *theorem_conclusion(const Theorem *theorem) {
  return theorem ? theorem->conclusion : NULL;
}

size_t theorem_hypothesis_count(const Theorem *theorem) {
  return theorem ? theorem->hypothesis_count : 0;
}

const Term *theorem_hypothesis(const Theorem *theorem, size_t index) {
  return index < theorem_hypothesis_count(theorem) ? theorem->hypotheses[index] : NULL;
}

static bool assumes(Kernel *kernel, const Theorem *theorem, const Term *proposition) {
  budget_spend(kernel->arena->budget, (int64_t)theorem->hypothesis_count / 8);
  for (size_t i = 0; i < theorem->hypothesis_count; i++)
    if (theorem->hypotheses[i]->hash == proposition->hash &&
        term_equal(kernel, theorem->hypotheses[i], proposition))
      return true;
  return false;
}

static void add_hypotheses(Kernel *kernel, Theorem *theorem, const Theorem *source) {
  if (theorem->hypothesis_count == 0) {
    theorem->hypotheses = source->hypotheses;
    theorem->hypothesis_count = source->hypothesis_count;
  }
  if (theorem->hypotheses == source->hypotheses) return;
  Terms all = {(const Term **)theorem->hypotheses, theorem->hypothesis_count, theorem->hypothesis_count};
  for (size_t i = 0; i < source->hypothesis_count; i++) /* `all` is full, so the first push copies it. */
    if (!assumes(kernel, theorem, source->hypotheses[i]))
      VECTOR_PUSH(kernel->arena, &all, source->hypotheses[i]);
  theorem->hypotheses = all.items;
  theorem->hypothesis_count = all.count;
}

static void inherit(Kernel *kernel, Theorem *theorem, const Theorem *premise) {
  if (premise->hypothesis_count) add_hypotheses(kernel, theorem, premise);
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
  for (size_t i = 0; i < theorem->hypothesis_count; i++)
    if (term_has_variable(kernel, theorem->hypotheses[i], variable)) return false;
  return true;
}

const Theorem *theorem_assume(Kernel *kernel, const Term *proposition) {
  Theorem *theorem = theorem_make(kernel, proposition, NULL, NULL);
  if (!theorem) return NULL;
  theorem->hypotheses = &theorem->conclusion;
  theorem->hypothesis_count = 1;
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
  if (!result || !assumes(kernel, theorem, proposition)) return result;
  const Term **kept = ARENA_ARRAY(kernel->arena, const Term *, theorem->hypothesis_count);
  result->hypotheses = kept;
  result->hypothesis_count = 0;
  for (size_t i = 0; i < theorem->hypothesis_count; i++)
    if (!term_equal(kernel, theorem->hypotheses[i], proposition))
      kept[result->hypothesis_count++] = theorem->hypotheses[i];
  return result;
}

const Theorem *theorem_generalise(Kernel *kernel, const Term *variable, const Theorem *theorem) {
  if (!theorem || !can_bind(kernel, variable, theorem)) return NULL;
  return theorem_make(kernel, term_forall(kernel, variable, theorem->conclusion), theorem, NULL);
}

const Theorem *theorem_specialise(Kernel *kernel, const Theorem *theorem, const Term *term) {
  const Term *predicate = NULL;
  if (!concludes(theorem, BUILTIN_FORALL, &predicate)) return NULL;
  return theorem_make(kernel, term_apply(kernel, predicate, term), theorem, NULL);
}

const Theorem *theorem_instantiate(Kernel *kernel, const Substitution *substitution, const Theorem *theorem) {
  if (!theorem) return NULL;
  Theorem *result =
      theorem_make(kernel, term_substitute(kernel, substitution, theorem->conclusion), theorem, NULL);
  if (!result || theorem->hypothesis_count == 0) return result;
  const Term **hypotheses = ARENA_ARRAY(kernel->arena, const Term *, theorem->hypothesis_count);
  for (size_t i = 0; i < theorem->hypothesis_count; i++)
    hypotheses[i] = term_substitute(kernel, substitution, theorem->hypotheses[i]);
  result->hypotheses = hypotheses;
  return result;
}
