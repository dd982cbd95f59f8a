#include "tactic/simp/simplify.h"

#include "tactic/simp/simplifier.h"

typedef struct Shared {
  Simplifier *simplifier;
  Theorems theorems; /* As they were given. */
  size_t ban_count;  /* At the start. */
} Shared;

static bool has_same_items(const void *left, size_t left_count, const void *right, size_t right_count) {
  return left_count == right_count &&
         (left_count == 0 || memcmp(left, right, left_count * sizeof(void *)) == 0);
}

static bool can_reuse(const Shared *shared, const Lemmas *lemmas) {
  const Simplifier *simplifier = shared->simplifier;
  return simplifier->banned.count == shared->ban_count &&
         arithmetic_atom_count(simplifier->arithmetic) < STALE_ATOM_COUNT &&
         has_same_items(shared->theorems.items, shared->theorems.count, lemmas->theorems.items,
                        lemmas->theorems.count) &&
         has_same_items(simplifier->lemmas.definitions.items, simplifier->lemmas.definitions.count,
                        lemmas->definitions.items, lemmas->definitions.count);
}

Simplifier *simplifier_for(Prover *prover, const Lemmas *given, bool enters_entailments) {
  Lemmas lemmas = given ? *given : (Lemmas){0};
  const void *key = term_bool(prover->kernel, enters_entailments);
  size_t size = lemmas.theorems.count + lemmas.definitions.count;
  uintptr_t tag = cache_tag((CacheTag)CACHE_SIMPLIFIER, (uint32_t)(2 * size + lemmas.keeps_predicates));
  const Shared *shared = map_get(&prover->cache, key, tag);
  if (shared && can_reuse(shared, &lemmas)) {
    shared->simplifier->suspect = NULL;
    return shared->simplifier;
  }
  Shared fresh = {.simplifier = simplifier_create(prover, &lemmas, enters_entailments)};
  fresh.ban_count = fresh.simplifier->banned.count;
  for (size_t i = 0; i < lemmas.theorems.count; i++)
    VECTOR_PUSH(prover->arena, &fresh.theorems, lemmas.theorems.items[i]);
  map_put(prover->arena, &prover->cache, key, tag, arena_copy(prover->arena, &fresh, sizeof fresh));
  return fresh.simplifier;
}

const Theorem *simplify(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *term) {
  if (!term) return NULL;
  Simplifier *simplifier = simplifier_for(prover, lemmas, true);
  return simplify_term(simplifier, assume_hypotheses(simplifier, goal, NULL), term);
}
