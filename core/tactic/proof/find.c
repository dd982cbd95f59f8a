/* find.c: searching the theorems in scope by the shape of their statements. */
#include "tactic/proof/proof.h"

#include "elab/known/hint.h"
#include "elab/print/print.h"
#include "syntax/tree.h"
#include "tactic/goal/match.h"

#include <stdlib.h>

enum { SHOWN_THEOREM_LIMIT = 30 };

static bool occurs_in(Kernel *kernel, const Term *pattern, const Term *term) {
  budget_spend(kernel->arena->budget, 1);
  const Constant *head = head_constant(pattern);
  if ((!head || head == head_constant(term)) && match_term(&(Match){.kernel = kernel}, pattern, term))
    return true;
  if (term->kind == TERM_LAMBDA) return occurs_in(kernel, pattern, term_open(kernel, term, NULL));
  return term->kind == TERM_APPLY &&
         (occurs_in(kernel, pattern, term->argument) || occurs_in(kernel, pattern, term->function));
}

/* A short statement is likely to be about the pattern, and a long one only to use it. */
static int compare_theorems(const void *left_entry, const void *right_entry) {
  const Entity *left = *(const Entity *const *)left_entry;
  const Entity *right = *(const Entity *const *)right_entry;
  uint32_t left_size = entity_statement(left)->size;
  uint32_t right_size = entity_statement(right)->size;
  if (left_size != right_size) return left_size < right_size ? -1 : 1;
  return strcmp(left->name, right->name);
}

Entities find_theorems(Elaborator *elaborator, const Node *pattern) {
  const Term *term = elab_term(elaborator, NULL, pattern, NULL, true);
  if (!term) return (Entities){0};
  Theory *theory = elaborator->theory;
  Scope *scope = theory->scope;
  Arena *arena = theory->kernel->arena;
  Entities all = scope->hints(scope, arena, EVERY_THEOREM_KEY);
  Entities found = {0};
  for (size_t i = 0; i < all.count; i++) {
    const Entity *theorem = all.items[i];
    if (occurs_in(theory->kernel, term, entity_statement(theorem)) &&
        scope->find(scope, NAMES_OF_TERMS, scope_name_of(scope, theorem)) == theorem)
      VECTOR_PUSH(arena, &found, theorem);
  }
  if (found.count > 1) qsort(found.items, found.count, sizeof(const Entity *), compare_theorems);
  return found;
}

void find_run(Elaborator *elaborator, const Node *pattern) {
  Theory *theory = elaborator->theory;
  Entities found = find_theorems(elaborator, pattern);
  if (elaborator->diagnostics->error_count > 0) return;
  TextBuilder text = {.arena = theory->kernel->arena};
  if (found.count == 0)
    text_append(&text, "no theorem has this pattern");
  else
    text_append_format(&text, "%zu %s this pattern", found.count,
                       found.count == 1 ? "theorem has" : "theorems have");
  if (found.count > SHOWN_THEOREM_LIMIT)
    text_append_format(&text, "; these are the shortest %d", SHOWN_THEOREM_LIMIT);
  for (size_t i = 0; i < found.count && i < SHOWN_THEOREM_LIMIT; i++)
    text_append_format(&text, "\n%s", print_entity(theory, found.items[i], PRINT_WIDTH));
  diagnose(elaborator->diagnostics, SEVERITY_INFORMATION, "find", pattern->span, "%s", text_built(&text));
}
