/* simplify.c: setting a simplifier up for its lemmas, and sharing it. */
#include "tactic/simp/simplify.h"

#include "tactic/simp/simplifier.h"

/* A citation leaves unknowns where it has `_`. */
static const Theorem *generalised(Kernel *kernel, const Theorem *theorem) {
  for (const Term *unknown = NULL; (unknown = first_unknown(kernel, theorem_conclusion(theorem)));)
    theorem = theorem_generalise(kernel, unknown, theorem);
  return theorem;
}

/* A hypothesis that is listed the other way round must not undo that. */
static void ban_if_turned(Simplifier *simplifier, const Theorem *lemma) {
  const Term *hypothesis = theorem_hypothesis_count(lemma) == 1 ? theorem_hypothesis(lemma, 0) : NULL;
  const Term *statement = theorem_conclusion(lemma);
  if (hypothesis && hypothesis->size == statement->size && hypothesis->hash != statement->hash)
    ban_rule(simplifier, &(Source){.origin = ORIGIN_HYPOTHESIS, .statement = hypothesis});
}

/* A lemma serves as it is written, and also in the form that simplified terms have. */
static const Rewrite *add_lemma(Simplifier *simplifier, const Theorem *lemma, const char *name,
                                const Rewrite *rules) {
  Kernel *kernel = simplifier->kernel;
  const Term *statement = theorem_conclusion(lemma);
  Source source = {.origin = ORIGIN_LIST, .name = name, .statement = statement};
  ban_if_turned(simplifier, lemma);
  bool is_atomic = statement->has_unknown || concludes_entailment(simplifier->prover, statement);
  const Theorem *equation = is_atomic ? NULL : simplify_hypothesis(simplifier, simplifier->listed, statement);
  if (equation && is_constructed(right_side(equation))) equation = NULL;
  const Theorem *simple = derive_converted(kernel, equation, lemma);
  if (equation)
    rules = rewrites_of(kernel, simple, (Source){ORIGIN_HYPOTHESIS, name, right_side(equation), 0}, rules);
  VECTOR_PUSH(kernel->arena, &simplifier->lemmas.theorems, simple);
  VECTOR_PUSH(kernel->arena, &simplifier->lemmas.names, name);
  return rewrites_of(kernel, lemma, source, rules);
}

Simplifier *simplifier_create(Prover *prover, const Lemmas *lemmas, bool enters_entailments) {
  Simplifier *simplifier = ARENA_MAKE(prover->arena, Simplifier, .prover = prover, .kernel = prover->kernel);
  simplifier->opaque = enters_entailments ? NULL : known_constant(prover->theory, KNOWN_entails);
  simplifier->listed = ARENA_NEW(prover->arena, Assumptions);
  simplifier->arithmetic = arithmetic_create(prover, NULL);
  Entities congruences = prover_hints(prover, "congruence", builtin_constant(prover->kernel, BUILTIN_TRUE));
  for (size_t i = 0; i < congruences.count; i++) {
    const Term *call = left_operand(conclusion_shape(entity_statement(congruences.items[i])));
    VECTOR_PUSH(prover->arena, &simplifier->congruences,
                (CongruenceHint){congruences.items[i], call, head_constant(call)});
  }
  if (lemmas)
    simplifier->lemmas =
        (Lemmas){.definitions = lemmas->definitions, .keeps_predicates = lemmas->keeps_predicates};
  if (!lemmas || lemmas->theorems.count == 0) return simplifier;
  Assumptions *listed = ARENA_NEW(prover->arena, Assumptions);
  for (size_t i = lemmas->theorems.count; i-- > 0;) {
    const Theorem *lemma = generalised(prover->kernel, lemmas->theorems.items[i]);
    const char *name = i < lemmas->names.count ? lemmas->names.items[i] : NULL;
    if (lemma) listed->rules = add_lemma(simplifier, lemma, name, listed->rules);
  }
  simplifier->listed = listed;
  for (size_t i = 0; i < simplifier->lemmas.theorems.count; i++) {
    const Theorem *lemma = simplifier->lemmas.theorems.items[i];
    if (arithmetic_understands(theorem_conclusion(lemma)) &&
        builtin_of(theorem_conclusion(lemma)) != BUILTIN_EQUAL)
      simplifier->listed = assume_theorem(simplifier, simplifier->listed, lemma);
  }
  simplifier->arithmetic = arithmetic_create(prover, listed->rules);
  VECTOR_APPEND(prover->arena, &simplifier->given, lemmas->theorems);
  simplifier->first_ban_count = simplifier->banned.count;
  return simplifier;
}

static bool has_same_items(const void *left, size_t left_count, const void *right, size_t right_count) {
  return left_count == right_count &&
         (left_count == 0 || memcmp(left, right, left_count * sizeof(void *)) == 0);
}

static bool can_reuse(const Simplifier *simplifier, const Lemmas *lemmas) {
  const Constants *definitions = &simplifier->lemmas.definitions;
  return simplifier->banned.count == simplifier->first_ban_count &&
         arithmetic_atom_count(simplifier->arithmetic) < STALE_ATOM_COUNT &&
         has_same_items(simplifier->given.items, simplifier->given.count, lemmas->theorems.items,
                        lemmas->theorems.count) &&
         has_same_items(definitions->items, definitions->count, lemmas->definitions.items,
                        lemmas->definitions.count);
}

Simplifier *simplifier_for(Prover *prover, const Lemmas *given, bool enters_entailments) {
  Lemmas lemmas = given ? *given : (Lemmas){0};
  const void *key = term_bool(prover->kernel, enters_entailments);
  size_t size = lemmas.theorems.count + lemmas.definitions.count;
  uintptr_t tag = cache_tag((CacheTag)CACHE_SIMPLIFIER, (uint32_t)(2 * size + lemmas.keeps_predicates));
  Simplifier *simplifier = (Simplifier *)map_get(&prover->cache, key, tag);
  if (!simplifier || !can_reuse(simplifier, &lemmas))
    simplifier = simplifier_create(prover, &lemmas, enters_entailments);
  else
    simplifier->suspect = NULL;
  map_put(prover->arena, &prover->cache, key, tag, simplifier);
  return simplifier;
}

const Theorem *simplify(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *term) {
  if (!term) return NULL;
  Simplifier *simplifier = simplifier_for(prover, lemmas, true);
  return simplify_term(simplifier, assume_hypotheses(simplifier, goal, NULL), term);
}
