#include "elab/lint/linter.h"

#include "elab/print/print.h"

/* Lints are advice, so running out of their share is no error. */
enum { LINT_WORK = 2000000, LINE_WIDTH = 100000 };

void linter_warn(Linter *linter, Slip slip, Span span) {
  if (slip.code && map_add(linter->arena, &linter->seen, slip.code, ((uintptr_t)span.start << 16) ^ span.end))
    inference_warn_as(linter->inference, slip.code, slip.fix, span, "%s", slip.message);
}

const char *linter_print(Linter *linter, const Term *term) {
  const char *text = print_term(linter->theory, term, LINE_WIDTH);
  return strlen(text) > PRINT_WIDTH || strchr(text, '\n') ? "…" : text;
}

const PreTerm *preterm_bare(const PreTerm *term) {
  while (term->kind == PRE_COERCION || term->kind == PRE_LEAF) term = term->parts[0];
  return term;
}

const Constant *preterm_head(const PreTerm *term) {
  if (term->kind == PRE_APPLY) term = term->parts[0];
  return term->kind == PRE_CONSTANT || term->kind == PRE_CALL ? term->constant : NULL;
}

/* ---- The walk ---- */

static bool is_known(Linter *linter, const PreTerm *term, KnownName name) {
  const Constant *head = preterm_head(term);
  return head && text_equal(head->name, known_name(name)) && head == known_constant(linter->theory, name);
}

static size_t first_argument(const PreTerm *call) {
  return call->kind == PRE_APPLY ? 1 : 0;
}

static bool is_builtin(const PreTerm *term, Builtin builtin) {
  return term->kind == PRE_CALL && term->constant->builtin == builtin;
}

static bool is_connective(const PreTerm *term, TokenKind symbol) {
  return term->kind == PRE_CONNECTIVE && term->symbol == symbol;
}

/* Whether the second operand matters only where the first holds. */
static bool assumes_first(Linter *linter, const PreTerm *term) {
  return is_connective(term, TOKEN_ARROW) || is_connective(term, TOKEN_WEDGE) ||
         (term->count == first_argument(term) + 2 &&
          (is_known(linter, term, KNOWN_entails) || is_known(linter, term, KNOWN_sep) ||
           is_known(linter, term, KNOWN_wand)));
}

static const Guard *guards_of_part(Linter *linter, const Guard *guards, const PreTerm *term, size_t index) {
  size_t first = first_argument(term);
  if (index <= first) return guards;
  const Term *condition = term->parts[first]->result;
  if (is_builtin(term, BUILTIN_IF)) return guard_add(linter, guards, condition, index == 1);
  if (is_connective(term, TOKEN_VEE)) return guard_add(linter, guards, condition, false);
  if (assumes_first(linter, term)) return guard_add(linter, guards, condition, true);
  if (term->kind != PRE_CALL || !is_known(linter, term, KNOWN_let_in)) return guards;
  const Term *name = term->parts[1]->variable->term;
  return guard_add(linter, guards, term_binary(linter->kernel, BUILTIN_EQUAL, name, condition), true);
}

/* With the premises that follow a quantifier, or the conjuncts of its body. */
static const Guard *guards_within(Linter *linter, const Guard *guards, const PreTerm *body) {
  bool is_witness = body->kind == PRE_LAMBDA && body->variable->binder == BINDS_WITNESS;
  for (body = preterm_bare(body);; body = preterm_bare(body->parts[body->count - 1])) {
    budget_spend(linter->arena->budget, 1);
    if (assumes_first(linter, body))
      guards = guard_add(linter, guards, body->parts[first_argument(body)]->result, true);
    else if (body->kind != PRE_LAMBDA && !is_connective(body, TOKEN_FORALL) &&
             !is_connective(body, TOKEN_EXISTS))
      return is_witness ? guard_add(linter, guards, body->result, true) : guards;
  }
}

static void lint_arguments(Linter *linter, const Guard *guards, const PreTerm *call) {
  Slip slip = number_slip(linter, guards, call->result);
  if (!slip.code && linter->occasion != OCCASION_STEP) slip = program_slip(linter, guards, call->result);
  if (!slip.code && linter->occasion != OCCASION_STEP) slip = ownership_slip(linter, call->result);
  size_t index = first_argument(call) + slip.argument;
  if (slip.code) linter_warn(linter, slip, index < call->count ? call->parts[index]->span : call->span);
}

static void lint_node(Linter *linter, const Guard *guards, const PreTerm *term, bool is_assumed) {
  bool is_call = (term->kind == PRE_APPLY || term->kind == PRE_CALL) && preterm_head(term);
  if (is_call) lint_arguments(linter, guards, term);
  if (linter->occasion <= OCCASION_RUN) return;
  if (term->kind == PRE_CONSTANT) lint_name(linter, term);
  if (term->kind == PRE_CONSTANT || is_call) lint_equality(linter, term, is_assumed);
  if (is_call && term->kind == PRE_APPLY) lint_call(linter, guards, term);
  if (term->kind == PRE_CALL && is_known(linter, term, KNOWN_weakest_pre)) lint_integer_result(linter, term);
  if (is_connective(term, TOKEN_EXISTS)) lint_witness(linter, guards, term->parts[0]);
  if (term->kind == PRE_LAMBDA && variable_is_default_integer(term->variable))
    lint_integer(linter, guards_within(linter, guards, term), term->variable);
}

/* In `x ^ n = 1` and `x / 0 = 0` the convention is the very subject. */
static bool states_convention(const PreTerm *term) {
  const Term *sides[2];
  const Term *parts[2];
  if (!is_builtin(term, BUILTIN_EQUAL) || !term_is(term->result, BUILTIN_EQUAL, sides)) return false;
  if (term_is(sides[0], BUILTIN_POWER, parts))
    return parts[0]->kind == TERM_VARIABLE && parts[1]->kind == TERM_VARIABLE &&
           sides[1]->kind == TERM_NUMERAL;
  return (term_is(sides[0], BUILTIN_DIVIDE, parts) || term_is(sides[0], BUILTIN_DIV, parts) ||
          term_is(sides[0], BUILTIN_MOD, parts)) &&
         parts[0]->kind == TERM_VARIABLE && parts[1]->kind == TERM_NUMERAL &&
         (sides[1]->kind == TERM_NUMERAL || sides[1]->kind == TERM_VARIABLE);
}

/* `not ({ P } e { emp })` says just that `e` can go wrong. */
static bool states_failure(Linter *linter, const PreTerm *term) {
  const Term *parts[2];
  if (!is_connective(term, TOKEN_NOT) || !term_is(term->result, BUILTIN_NOT, parts) ||
      !known_is_call(linter->theory, parts[0], KNOWN_entails, 2, parts) ||
      !known_is_call(linter->theory, parts[1], KNOWN_weakest_pre, 2, parts) || parts[1]->kind != TERM_LAMBDA)
    return false;
  return known_is_call(linter->theory, parts[1]->body, KNOWN_pure, 1, parts) &&
         term_is(parts[0], BUILTIN_TRUE, NULL);
}

static bool is_part_assumed(Linter *linter, const PreTerm *term, size_t index, bool is_assumed) {
  if (index == first_argument(term) && assumes_first(linter, term)) return true;
  return is_assumed && (term->kind == PRE_COERCION || is_connective(term, TOKEN_WEDGE) ||
                        is_known(linter, term, KNOWN_sep));
}

static void walk(Linter *linter, const Guard *guards, const PreTerm *term, bool is_assumed) {
  if (term->result && (states_convention(term) || states_failure(linter, term))) return;
  budget_descend(linter->arena->budget);
  if (term->result || (term->kind == PRE_LAMBDA && term->variable->term))
    lint_node(linter, guards, term, is_assumed);
  bool names_function = term->kind == PRE_APPLY && term->parts[0]->kind == PRE_CONSTANT;
  if (names_function && linter->occasion > OCCASION_RUN) lint_name(linter, term->parts[0]);
  const ProgramName *outer = linter->names;
  for (size_t i = names_function ? 1 : 0; i < term->count; i++) {
    if (i + 1 == term->count && term->kind == PRE_CALL && term->result)
      enter_program_binders(linter, term->result);
    walk(linter, guards_of_part(linter, guards, term, i), term->parts[i],
         is_part_assumed(linter, term, i, is_assumed));
  }
  linter->names = outer;
  for (size_t i = 0; term->kind == PRE_MATCH && i < term->match->rows.count; i++)
    walk(linter, guards, term->match->rows.items[i].body, false);
  budget_ascend(linter->arena->budget);
}

typedef struct Task {
  Linter linter;
  uint32_t claim_start;
} Task;

/* The binders of a theorem are still in scope, and all of its hypotheses hold throughout. */
static void lint_everything(void *context) {
  Task *task = context;
  Linter *linter = &task->linter;
  Inference *inference = linter->inference;
  size_t count = inference->wholes.count;
  bool is_claim = linter->occasion == OCCASION_CLAIM;
  /* Each hypothesis in turn is left out of one list, in which the latest comes first. */
  Guard *all = ARENA_ARRAY(linter->arena, Guard, count);
  for (size_t j = 0; is_claim && j + 1 < count; j++) all[j].term = inference->wholes.items[j]->result;
  for (size_t i = 0; i < count; i++) {
    const Guard *guards = NULL;
    for (size_t j = 0; j < count; j++) {
      all[j] = (Guard){all[j].term, true, guards};
      if (j != i && all[j].term) guards = &all[j];
    }
    budget_spend(linter->arena->budget, (int64_t)count / 32);
    walk(linter, guards, inference->wholes.items[i], i + 1 < count);
    for (size_t j = 0; is_claim && i + 1 == count && j < inference->in_scope.count; j++)
      if (variable_is_default_integer(inference->in_scope.items[j]))
        lint_integer(linter, guards_within(linter, guards, inference->wholes.items[i]),
                     inference->in_scope.items[j]);
  }
  if (linter->occasion > OCCASION_RUN) lint_binders(linter, task->claim_start);
}

static void run(Inference *inference, Occasion occasion, uint32_t claim_start) {
  if (inference->failed || inference->theory->scope->is_library) return;
  Task task = {{.inference = inference,
                .theory = inference->theory,
                .kernel = inference->kernel,
                .arena = inference->arena,
                .occasion = occasion},
               claim_start};
  Budget *budget = inference->arena->budget;
  int64_t share = budget->work_left / 2;
  budget_attempt(budget, share < LINT_WORK ? share : LINT_WORK, lint_everything, &task);
}

void lint_term(Inference *inference, Occasion occasion) {
  run(inference, occasion, 0);
}

void lint_declaration(Inference *inference, const Declaration *declaration) {
  if (declaration->kind == DECLARATION_THEOREM || declaration->kind == DECLARATION_AXIOM)
    run(inference, OCCASION_CLAIM, declaration->members.items[0].body->span.start);
  else
    run(inference, declaration->kind == DECLARATION_CHECK ? OCCASION_COMMAND : OCCASION_DEFINITION, 0);
}
