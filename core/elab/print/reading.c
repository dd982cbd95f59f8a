/* reading.c: reads a printed text as the elaborator does, and compares that with the term. Some terms
 * have no text of their own; each is compared as its normal form, a term that computes to the same. */
#include "elab/known/data.h"
#include "elab/known/program_group.h"
#include "elab/print/printer.h"
#include "syntax/parse.h"

typedef struct Normaliser {
  Theory *theory;
  bool is_exact;
  const Constant *member; /* Of a group: a link around this place has bound its name. */
  const struct Normaliser *outer;
} Normaliser;

static const Term *normal_form(const Normaliser *normaliser, const Term *term);

/* ---- Normal forms ---- */

/* The elaborator reads `-1` and `1/2` as numerals. */
static const Term *fold_numeral(Kernel *kernel, const Term *term) {
  const Term *parts[2];
  if (term_is(term, BUILTIN_NEGATE, parts) && parts[0]->kind == TERM_NUMERAL)
    return term_numeral(kernel, number_negate(kernel->arena, parts[0]->number), term->type);
  if (term_is(term, BUILTIN_DIVIDE, parts) && parts[0]->kind == TERM_NUMERAL &&
      parts[1]->kind == TERM_NUMERAL)
    return term_numeral(kernel, number_divide(kernel->arena, parts[0]->number, parts[1]->number), term->type);
  return term;
}

static const Term *fold_whole_value(Theory *theory, const Term *term) {
  const Term *whole = NULL;
  if (!known_is_call(theory, term, KNOWN_VInt, 1, &whole) || whole->kind != TERM_NUMERAL) return term;
  Kernel *kernel = theory->kernel;
  return KNOWN_CALL(theory, KNOWN_VNum, term_numeral(kernel, whole->number, type_basic(kernel, TYPE_REAL)));
}

static const Term *number_in(Theory *theory, const Term *program) {
  const Term *inner = NULL;
  bool is_number = known_is_call(theory, program, KNOWN_EVal, 1, &inner) &&
                   known_is_call(theory, inner, KNOWN_VNum, 1, &inner) && inner->kind == TERM_NUMERAL;
  return is_number ? inner : NULL;
}

/* A program's `(1, 2)` and `1/2`, as the values that they give. */
static const Term *fold_operation(Theory *theory, const Term *term) {
  const Term *parts[3];
  const Term *values[2];
  if (!known_is_call(theory, term, KNOWN_EBinary, 3, parts) ||
      !known_is_call(theory, parts[1], KNOWN_EVal, 1, &values[0]) ||
      !known_is_call(theory, parts[2], KNOWN_EVal, 1, &values[1]))
    return term;
  if (known_is_call(theory, parts[0], KNOWN_OPair, 0, NULL)) {
    bool is_tagged = known_is_call(theory, values[0], KNOWN_VTag, 1, &values[0]);
    return KNOWN_CALL(theory, KNOWN_EVal,
                      known_call(theory, is_tagged ? KNOWN_VData : KNOWN_VPair, 2, values));
  }
  const Term *above = number_in(theory, parts[1]);
  const Term *below = number_in(theory, parts[2]);
  if (!known_is_call(theory, parts[0], KNOWN_ODivide, 0, NULL) || !above || !below ||
      !number_sign(below->number))
    return term;
  const Term *quotient =
      fold_numeral(theory->kernel, term_binary(theory->kernel, BUILTIN_DIVIDE, above, below));
  return KNOWN_CALL(theory, KNOWN_EVal, KNOWN_CALL(theory, KNOWN_VNum, quotient));
}

/* What no text gives: a function as a value, and a `match` on a written pair, which is read as its row. */
static const Term *fold_unwritable(const Normaliser *normaliser, const Term *term) {
  Theory *theory = normaliser->theory;
  const TypeFormer *pair = known_former(theory, KNOWN_TYPE_pair);
  const Term *parts[3];
  const Term *halves[2];
  if (known_is_call(theory, term, KNOWN_ERec, 3, parts))
    return KNOWN_CALL(theory, KNOWN_EVal, known_call(theory, KNOWN_VRec, 3, parts));
  if (pair && term_is_call(term, pair->cases, 2, parts) &&
      known_is_call(theory, parts[0], KNOWN_Pair, 2, halves))
    return normal_form(normaliser, term_apply_all(theory->kernel, parts[1], 2, halves));
  return term;
}

/* Whether a pure fact or an unknown predicate mentions it. Those can tell surely equal variables apart. */
static bool is_inspected(Theory *theory, const Term *variable, const Term *term) {
  if (!term_has_variable(theory->kernel, term, variable)) return false;
  if (term->kind == TERM_LAMBDA) return is_inspected(theory, variable, term->body);
  if (term->kind != TERM_APPLY) return false;
  bool is_unknown_predicate =
      term_head(term)->kind != TERM_CONSTANT && known_type_is(theory, term->type, KNOWN_TYPE_prop);
  return is_unknown_predicate || known_is_call(theory, term, KNOWN_pure, 1, NULL) ||
         is_inspected(theory, variable, term->function) || is_inspected(theory, variable, term->argument);
}

/* `{ K. P }` is read as `fun V => exists K. sure(V = K) ** P`, and a step may leave the bare `fun K => P`. */
static const Term *fold_result_name(Theory *theory, const Term *term) {
  Kernel *kernel = theory->kernel;
  const Term *wp[2];
  const Term *parts[2];
  if (!known_is_call(theory, term, KNOWN_weakest_pre, 2, wp)) return term;
  const Term *result = term_fresh_argument(kernel, wp[1], "V");
  if (!known_is_call(theory, term_apply(kernel, wp[1], result), KNOWN_there_exists, 1, parts)) return term;
  const Term *name = term_fresh_argument(kernel, parts[0], "K");
  if (!known_is_call(theory, term_apply(kernel, parts[0], name), KNOWN_sep, 2, parts)) return term;
  const Term *outcome = term_fresh_argument(kernel, result, "o");
  const Term *equation = term_binary(kernel, BUILTIN_EQUAL, term_apply(kernel, result, outcome),
                                     term_apply(kernel, name, outcome));
  const Term *naming = KNOWN_CALL(theory, KNOWN_surely, term_lambda(kernel, outcome, equation));
  if (!naming || !term_equal(kernel, parts[0], naming) || term_has_variable(kernel, parts[1], result) ||
      is_inspected(theory, name, parts[1]))
    return term;
  return KNOWN_CALL(theory, KNOWN_weakest_pre, wp[0], term_lambda(kernel, name, parts[1]));
}

/* The text has no links, and its names mean the members themselves. NULL if the term is neither. */
static const Term *fold_link(const Normaliser *normaliser, const Term *term) {
  Theory *theory = normaliser->theory;
  const Term *parts[3];
  const Constant *member =
      known_is_call(theory, term, KNOWN_ELet, 3, parts) ? linked_member(theory, parts[1]) : NULL;
  if (member) return normal_form(&(Normaliser){theory, normaliser->is_exact, member, normaliser}, parts[2]);
  if (!known_is_call(theory, term, KNOWN_EVar, 1, parts) || parts[0]->kind != TERM_NAME) return NULL;
  while (normaliser->member && !text_equal(normaliser->member->name, parts[0]->name))
    normaliser = normaliser->outer;
  member = normaliser->member;
  return member ? KNOWN_CALL(theory, KNOWN_EVal, term_constant(theory->kernel, member, member->type)) : NULL;
}

static const Term *normal_form(const Normaliser *normaliser, const Term *term) {
  Theory *theory = normaliser->theory;
  Kernel *kernel = theory->kernel;
  budget_spend(kernel->arena->budget, 1);
  /* A program's tuple is named for its depth, which a step changes. */
  if (term->kind == TERM_NAME && term->name[0] == '%') return term_name_literal(kernel, "%");
  if (term->kind == TERM_LAMBDA) {
    const Term *variable = term_fresh_argument(kernel, term, "x");
    return term_lambda(kernel, variable, normal_form(normaliser, term_apply(kernel, term, variable)));
  }
  if (term->kind != TERM_APPLY) return term;
  const Term *linked = fold_link(normaliser, term);
  if (linked) return linked;
  const Theorem *opened = normaliser->is_exact ? NULL : open_coerced(theory, term);
  if (opened) term = theorem_conclusion(opened)->argument;
  term = term_apply(kernel, normal_form(normaliser, term->function), normal_form(normaliser, term->argument));
  term = fold_unwritable(normaliser, term);
  if (normaliser->is_exact) return term;
  return fold_result_name(theory,
                          fold_operation(theory, fold_whole_value(theory, fold_numeral(kernel, term))));
}

/* ---- Reading ---- */

static const Term *read_text(Theory *theory, const char *text, const Local *locals, const Type *type) {
  Arena *arena = theory->kernel->arena;
  Diagnostics diagnostics = {.arena = arena};
  const Node *node =
      parse_term_text(arena, (Slice){text, strlen(text)}, &theory->scope->aliases, &diagnostics);
  Elaborator elaborator = {.theory = theory, .diagnostics = &diagnostics};
  return node ? elab_term(&elaborator, locals, node, type, false) : NULL;
}

/* As an `rv expr`. Only under a `wp` can a program mention random variables. */
static const Term *read_program_text(Theory *theory, const char *text, const Local *locals) {
  const Term *parts[2];
  const Term *wp = read_text(theory, text_format(theory->kernel->arena, "wp %s { emp }", text), locals, NULL);
  return wp && known_is_call(theory, wp, KNOWN_weakest_pre, 2, parts) ? parts[0] : NULL;
}

/* A `val` or an `expr`, at the type `rv expr`. */
static const Term *as_random_program(Theory *theory, const Term *term, const Type *type) {
  if (type_domain(term->type)) return term;
  if (known_type_is(theory, term->type, KNOWN_TYPE_val)) term = KNOWN_CALL(theory, KNOWN_EVal, term);
  return term_lambda(theory->kernel, term_variable(theory->kernel, "o", type_domain(type)), term);
}

bool reads_back(Theory *theory, const Request *request, Details details) {
  Printer printer = printer_run(theory, request, details, true);
  const char *text = layout_render(&printer.layout, SIZE_MAX / 2);
  const Term *term = request->term;
  const Term *read = request->is_program ? read_program_text(theory, text, printer.locals)
                                         : read_text(theory, text, printer.locals, term->type);
  if (!read) return false;
  if (request->is_program) term = as_random_program(theory, term, read->type);
  if (term_equal(theory->kernel, term, read)) return true;
  Normaliser normaliser = {.theory = theory, .is_exact = request->is_exact};
  return term_equal(theory->kernel, normal_form(&normaliser, term), normal_form(&normaliser, read));
}
