/* inspect.c: comparing, searching and taking apart terms. */
#include "kernel/internal.h"

#include "base/text.h"

typedef struct Search {
  Kernel *kernel;
  size_t visits;
  Map seen;
} Search;

/* False if the search has been here. Leaving then is right for every search below, because each one ends
 * at its first difference or find. */
static bool first_visit(Search *search, const Term *term, uintptr_t context) {
  budget_spend(search->kernel->arena->budget, node_cost(term));
  if (!worth_remembering(term, ++search->visits)) return true;
  return map_add(search->kernel->arena, &search->seen, term, context);
}

static bool same_leaf(const Term *left, const Term *right) {
  switch (left->kind) {
  case TERM_BOUND: return left->index == right->index;
  case TERM_VARIABLE: return left->id == right->id;
  case TERM_CONSTANT: return left->constant == right->constant;
  case TERM_NUMERAL: return number_equal(left->number, right->number);
  default: return text_equal(left->name, right->name);
  }
}

static bool same(Search *search, const Term *left, const Term *right) {
  if (left == right) return true;
  if (left->hash != right->hash || left->kind != right->kind) return false;
  if (!first_visit(search, left, (uintptr_t)right)) return true;
  if (left->kind == TERM_APPLY)
    return same(search, left->function, right->function) && same(search, left->argument, right->argument);
  if (!type_equal(left->type, right->type)) return false;
  return left->kind == TERM_LAMBDA ? same(search, left->body, right->body) : same_leaf(left, right);
}

bool term_equal(Kernel *kernel, const Term *left, const Term *right) {
  if (!left || !right || left->hash != right->hash) return false;
  return same(&(Search){.kernel = kernel}, left, right);
}

static bool occurs(Search *search, const Term *term, const Term *variable) {
  if (term->newest < variable->id || !first_visit(search, term, 0)) return false;
  if (term->kind == TERM_APPLY)
    return occurs(search, term->function, variable) || occurs(search, term->argument, variable);
  if (term->kind == TERM_LAMBDA) return occurs(search, term->body, variable);
  return term_equal(search->kernel, term, variable);
}

bool term_has_variable(Kernel *kernel, const Term *term, const Term *variable) {
  if (!term || !variable || variable->kind != TERM_VARIABLE) return false;
  return occurs(&(Search){.kernel = kernel}, term, variable);
}

static bool mentions(Search *search, const Term *term, uint32_t index) {
  if (term->loose <= index + 1) return term->loose == index + 1;
  if (term->kind == TERM_BOUND || !first_visit(search, term, index)) return false;
  if (term->kind == TERM_LAMBDA) return mentions(search, term->body, index + 1);
  return mentions(search, term->argument, index) || mentions(search, term->function, index);
}

bool term_has_parameter(Kernel *kernel, const Term *term) {
  return mentions(&(Search){.kernel = kernel}, term, 0);
}

static void collect_variables(Search *search, const Term *term, Terms *variables) {
  if (term->newest == 0 || !first_visit(search, term, 0)) return;
  if (term->kind == TERM_APPLY) {
    collect_variables(search, term->function, variables);
    collect_variables(search, term->argument, variables);
  } else if (term->kind == TERM_LAMBDA) {
    collect_variables(search, term->body, variables);
  } else {
    budget_spend(search->kernel->arena->budget, (int64_t)variables->count / 8);
    for (size_t i = 0; i < variables->count; i++)
      if (term_equal(search->kernel, variables->items[i], term)) return;
    VECTOR_PUSH(search->kernel->arena, variables, term);
  }
}

void term_collect_variables(Kernel *kernel, const Term *term, Terms *variables) {
  if (term) collect_variables(&(Search){.kernel = kernel}, term, variables);
}

static void collect_types(Search *search, const Term *term, Types *variables) {
  if (!term->has_type_variable || !first_visit(search, term, 0)) return;
  if (term->kind == TERM_APPLY) {
    collect_types(search, term->function, variables);
    collect_types(search, term->argument, variables);
    return;
  }
  type_collect_variables(search->kernel, term->type, variables);
  if (term->kind == TERM_LAMBDA) collect_types(search, term->body, variables);
}

void term_collect_type_variables(Kernel *kernel, const Term *term, Types *variables) {
  if (term) collect_types(&(Search){.kernel = kernel}, term, variables);
}

const Term *term_head(const Term *term) {
  while (term && term->kind == TERM_APPLY) term = term->function;
  return term;
}

size_t term_argument_count(const Term *term) {
  size_t count = 0;
  for (; term && term->kind == TERM_APPLY; term = term->function) count++;
  return count;
}

static void fill_arguments(const Term *term, size_t count, const Term **arguments) {
  for (; count > 0; term = term->function) arguments[--count] = term->argument;
}

Terms term_arguments(Kernel *kernel, const Term *term) {
  size_t count = term_argument_count(term);
  Terms arguments = {ARENA_ARRAY(kernel->arena, const Term *, count), count, count};
  fill_arguments(term, count, arguments.items);
  return arguments;
}

bool term_is_call(const Term *term, const Constant *constant, size_t count, const Term **arguments) {
  const Term *head = term_head(term);
  if (!head || head->kind != TERM_CONSTANT || head->constant != constant) return false;
  if (term_argument_count(term) != count) return false;
  if (arguments) fill_arguments(term, count, arguments);
  return true;
}

bool term_is(const Term *term, Builtin builtin, const Term **arguments) {
  const Term *head = term_head(term);
  if (!head || head->kind != TERM_CONSTANT || head->constant->builtin != builtin) return false;
  return builtin != BUILTIN_NONE && term_is_call(term, head->constant, head->constant->arity, arguments);
}
