#include "kernel/relocate.h"

#include "base/text.h"
#include "kernel/internal.h"

/* Indexing the model pays only once this much has been copied, and only for parts of some size. */
enum { COPIES_WITHOUT_MODEL = 128, SMALLEST_PART = 3 };

/* Gives `*address` its place in `keep`. Returns the copy if it is new, as its parts must be moved too. */
static void *move(Relocation *relocation, const void **address, size_t size) {
  Arena *arena = relocation->kernel->arena;
  if (!arena_owns(arena, *address)) return NULL;
  const void *earlier = map_get(&relocation->copies, *address, 0);
  void *copy = earlier ? NULL : arena_copy(relocation->keep, *address, size);
  if (copy) map_put(arena, &relocation->copies, *address, 0, copy);
  budget_spend(arena->budget, 1);
  *address = copy ? copy : earlier;
  return copy;
}

const char *relocate_text(Relocation *relocation, const char *text) {
  const void *place = text;
  if (text) move(relocation, &place, strlen(text) + 1);
  return place;
}

static const Type *relocate_type(Relocation *relocation, const Type *type) {
  const void *place = type;
  uint32_t arity = type->former ? type->former->arity : 0;
  Type *copy = move(relocation, &place, sizeof(Type) + arity * sizeof(const Type *));
  if (!copy) return place;
  copy->name = relocate_text(relocation, type->name);
  for (uint32_t i = 0; i < arity; i++) copy->arguments[i] = relocate_type(relocation, type->arguments[i]);
  return copy;
}

static void index_parts(Relocation *relocation, const Term *term) {
  Arena *arena = relocation->kernel->arena;
  if (term->size < SMALLEST_PART || map_get(&relocation->parts, arena, term->hash)) return;
  map_put(arena, &relocation->parts, arena, term->hash, term);
  index_parts(relocation, term->kind == TERM_APPLY ? term->argument : term->body);
  if (term->kind == TERM_APPLY) index_parts(relocation, term->function);
}

/* Whether two equal terms print alike too. A pair that was seen is remembered: as `other` if so. */
static bool same_names(Relocation *relocation, const Term *term, const Term *other) {
  if (term == other) return true;
  if (!text_equal(term->name ? term->name : "", other->name ? other->name : "")) return false;
  if (term->kind == TERM_LAMBDA) return same_names(relocation, term->body, other->body);
  if (term->kind != TERM_APPLY) return true;
  const Term *verdict = map_get(&relocation->copies, term, (uintptr_t)other);
  if (verdict) return verdict == other;
  budget_spend(relocation->kernel->arena->budget, 1);
  bool is_same = same_names(relocation, term->function, other->function) &&
                 same_names(relocation, term->argument, other->argument);
  if (worth_remembering(term, SIZE_MAX))
    map_put(relocation->kernel->arena, &relocation->copies, term, (uintptr_t)other, is_same ? other : term);
  return is_same;
}

/* Opening a binder and closing it again makes a new term that is, in most parts, the old one. */
static const Term *twin_in_model(Relocation *relocation, const Term *term) {
  Arena *arena = relocation->kernel->arena;
  if (!relocation->model || relocation->copies.count < COPIES_WITHOUT_MODEL || !arena_owns(arena, term))
    return NULL;
  index_parts(relocation, relocation->model);
  const Term *part = map_get(&relocation->parts, arena, term->hash);
  if (map_get(&relocation->copies, term, (uintptr_t)part) == term) return NULL;
  return term_equal(relocation->kernel, term, part) && same_names(relocation, term, part) ? part : NULL;
}

const Term *relocate_term(Relocation *relocation, const Term *term) {
  const Term *twin = twin_in_model(relocation, term);
  if (twin) return twin;
  const void *place = term;
  Term *copy = move(relocation, &place, sizeof(Term));
  if (!copy) return place;
  copy->name = relocate_text(relocation, term->name);
  copy->type = relocate_type(relocation, term->type);
  if (term->kind == TERM_APPLY) {
    copy->function = relocate_term(relocation, term->function);
    copy->argument = relocate_term(relocation, term->argument);
  } else if (term->kind == TERM_LAMBDA) {
    copy->body = relocate_term(relocation, term->body);
  } else if (term->kind == TERM_NUMERAL) {
    place = term->number;
    move(relocation, &place, number_bytes(term->number));
    copy->number = place;
  }
  return copy;
}

static const Hypotheses *relocate_hypotheses(Relocation *relocation, const Hypotheses *set) {
  const void *place = set;
  Hypotheses *copy = move(relocation, &place, sizeof(Hypotheses));
  if (!copy) return place;
  copy->term = relocate_term(relocation, set->term);
  for (size_t i = 0; i < 2; i++) copy->branches[i] = relocate_hypotheses(relocation, set->branches[i]);
  return copy;
}

const Theorem *relocate_theorem(Relocation *relocation, const Theorem *theorem) {
  const void *place = theorem;
  Theorem *copy = move(relocation, &place, sizeof(Theorem));
  if (!copy) return place;
  copy->conclusion = relocate_term(relocation, theorem->conclusion);
  copy->hypotheses = relocate_hypotheses(relocation, theorem->hypotheses);
  copy->uses = uses_copy(relocation->kernel, relocation->keep, theorem);
  return copy;
}
