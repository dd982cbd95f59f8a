/* call.c: a `def` that is fine in general, called where it is not, as in `eps (-128)` with `eps k = 2 ^ k`.
 * Its body is searched at the arguments of the call. */
#include "elab/lint/linter.h"

enum { UNFOLD_LIMIT = 3, CALL_WORK = 30000 };

typedef struct Search {
  Linter *linter;
  const Guard *guards;
  const Term *call;
  Slip slip;
} Search;

static bool has_number_or_list(Linter *linter, const Term *call) {
  for (; call->kind == TERM_APPLY; call = call->function)
    if (type_is_numeric(call->argument->type) ||
        (known_type_is(linter->theory, call->argument->type, KNOWN_TYPE_list) && !call->argument->newest))
      return true;
  return false;
}

/* NULL unless it calls a `def` of the user's that does not recur and has no warning of its own. */
static const Term *body_at_arguments(Linter *linter, const Term *call) {
  Kernel *kernel = linter->kernel;
  const Term *head = term_head(call);
  if (head->kind != TERM_CONSTANT || !head->constant->body || head->constant->is_recursive) return NULL;
  Scope *scope = linter->theory->scope;
  const Entity *library = scope->find_in_library(scope, NAMES_OF_TERMS, head->constant->name);
  if ((library && library->constant == head->constant) || !has_number_or_list(linter, call) ||
      provenance_of(linter, head->constant).warning)
    return NULL;
  Substitution instance = {0};
  if (!type_match(kernel, head->constant->type, head->type, &instance.types)) return NULL;
  Terms arguments = term_arguments(kernel, call);
  return term_apply_all(kernel, term_substitute(kernel, &instance, head->constant->body), arguments.count,
                        arguments.items);
}

static Slip slip_in(Linter *linter, const Guard *guards, const Term *term, int unfoldings);

static Slip slip_in_branch(Linter *linter, const Guard *guards, const Term *condition, bool holds,
                           const Term *branch, int unfoldings) {
  guards = guard_add(linter, guards, condition, holds);
  return guards_fail(linter, guards) ? (Slip){0} : slip_in(linter, guards, branch, unfoldings);
}

/* Which row of a `match` is taken is not known, so none is searched. */
static Slip slip_in_parts(Linter *linter, const Guard *guards, const Term *term, int unfoldings) {
  const Term *parts[3];
  Slip slip = {0};
  if (term_is(term, BUILTIN_IF, parts)) {
    for (size_t i = 1; !slip.code && i <= 2; i++)
      slip = slip_in_branch(linter, guards, parts[0], i == 1, parts[i], unfoldings);
    return slip.code ? slip : slip_in(linter, guards, parts[0], unfoldings);
  }
  if (term_is(term, BUILTIN_IMPLIES, parts) || term_is(term, BUILTIN_AND, parts) ||
      term_is(term, BUILTIN_OR, parts)) {
    slip = slip_in_branch(linter, guards, parts[0], !term_is(term, BUILTIN_OR, NULL), parts[1], unfoldings);
    return slip.code ? slip : slip_in(linter, guards, parts[0], unfoldings);
  }
  if (known_is_call(linter->theory, term, KNOWN_let_in, 2, parts))
    return slip_in(linter, guards, term_apply(linter->kernel, parts[1], parts[0]), unfoldings);
  const Term *head = term_head(term);
  if (head->kind == TERM_CONSTANT && head->constant->kind == CONSTANT_CASES) return slip;
  if (known_is_call(linter->theory, term, KNOWN_recursion, 3, NULL)) return slip;
  for (; !slip.code && term->kind == TERM_APPLY; term = term->function)
    slip = slip_in(linter, guards, term->argument, unfoldings);
  return slip;
}

static Slip slip_in(Linter *linter, const Guard *guards, const Term *term, int unfoldings) {
  Kernel *kernel = linter->kernel;
  budget_spend(linter->arena->budget, 1);
  if (term->kind == TERM_LAMBDA)
    return slip_in(linter, guards, term_apply(kernel, term, term_fresh_argument(kernel, term, "x")),
                   unfoldings);
  if (term->kind != TERM_APPLY) return (Slip){0};
  Slip slip = number_slip(linter, guards, term);
  if (!slip.code) slip = slip_in_parts(linter, guards, term, unfoldings);
  const Term *body = slip.code || unfoldings >= UNFOLD_LIMIT ? NULL : body_at_arguments(linter, term);
  return body ? slip_in(linter, guards, body, unfoldings + 1) : slip;
}

/* A slip in an argument is reported where it is written. */
static void search_body(void *context) {
  Search *search = context;
  const Term *body = body_at_arguments(search->linter, search->call);
  if (!body) return;
  Slip slip = slip_in(search->linter, search->guards, body, 1);
  if (slip.code && !slip_in_parts(search->linter, search->guards, search->call, 0).code) search->slip = slip;
}

void lint_call(Linter *linter, const Guard *guards, const PreTerm *call) {
  Search search = {linter, guards, call->result, {0}};
  if (!has_number_or_list(linter, call->result)) return;
  budget_attempt(linter->arena->budget, CALL_WORK, search_body, &search);
  if (!search.slip.code) return;
  const char *message = text_format(linter->arena, "in the body of `%s`, at these arguments: %s",
                                    preterm_head(call)->name, search.slip.message);
  linter_warn(linter, (Slip){search.slip.code, message, 0, FIX_NONE}, call->span);
}
