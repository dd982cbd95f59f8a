/* assertion.c: the notation of the probabilistic logic: `~`, `~>`, `cond`, `wp` and postconditions. */
#include "elab/read/preterm.h"

static PreType *assertion_type(Inference *inference, Span span) {
  return pretype_known(inference, KNOWN_TYPE_prop, span);
}

PreTerm *read_emp(Inference *inference, Span span) {
  PreTerm *truth = preterm_of_term(inference, term_bool(inference->kernel, true), span);
  return CALL_KNOWN(inference, KNOWN_pure, assertion_type(inference, span), span, truth);
}

PreTerm *read_distributed(Inference *inference, const Node *node) {
  const Node *left = node->children[0];
  PreType *type = left->kind == NODE_NAME ? type_of_bound_name(inference, left->text) : NULL;
  if (type && !pretype_is_random(inference, type)) {
    const char *message = text_format(inference->arena,
                                      "`%s` is a fixed value, so its distribution can only be a `Dirac`; a "
                                      "random variable has a type `rv …`",
                                      left->text);
    VECTOR_PUSH(inference->arena, &inference->suspects,
                (Suspect){type, false, left->span, message, FIX_FIXED_VARIABLE});
  }
  PreTerm *function = preterm_known(inference, KNOWN_distributed, node->symbol_span);
  return read_application(inference, function, 2, node->children, NULL, node->span);
}

/* Reads a `dist`, and gives the type of its values. */
static PreTerm *read_distribution(Inference *inference, const Node *node, PreType **value) {
  PreType *type = pretype_known(inference, KNOWN_TYPE_dist, node->span);
  *value = type->former ? type->arguments[0] : type;
  return read_coerced(inference, node, type);
}

/* `term` as a `val`, whatever random position is being read. */
static PreTerm *embedded(Inference *inference, PreTerm *term) {
  Variable *outer = inference->outcome;
  inference->outcome = NULL;
  term = coerce_as(inference, term, pretype_known(inference, KNOWN_TYPE_val, term->span), ROLE_EMBEDDED,
                   term->span);
  inference->outcome = outer;
  return term;
}

static PreTerm *embedding_function(Inference *inference, PreType *type, Span span) {
  Variable *value = variable_make(inference, "v", type, span);
  return preterm_lambda(inference, value, embedded(inference, preterm_variable(inference, value, span)),
                        span);
}

PreTerm *read_points_to_array(Inference *inference, const Node *node) {
  Span span = node->children[1]->span;
  PreType *array_type = pretype_random(inference, pretype_known(inference, KNOWN_TYPE_val, span), span);
  PreTerm *array = read_argument(inference, node->children[0], array_type);
  PreType *list = pretype_known(inference, KNOWN_TYPE_list, span);
  PreTerm *contents = read_argument(inference, node->children[1], pretype_random(inference, list, span));
  PreTerm *embed = embedding_function(inference, list->former ? list->arguments[0] : list, span);
  return CALL_KNOWN(inference, KNOWN_points_to_array, assertion_type(inference, span), node->span, embed,
                    array, contents);
}

PreTerm *read_stores(Inference *inference, const Node *node) {
  Span span = node->children[1]->span;
  PreType *location_type = pretype_random(inference, pretype_known(inference, KNOWN_TYPE_loc, span), span);
  PreTerm *location = read_argument(inference, node->children[0], location_type);
  PreType *type = NULL;
  PreTerm *distribution = read_distribution(inference, node->children[1], &type);
  PreTerm *embed = embedding_function(inference, type, span);
  return CALL_KNOWN(inference, KNOWN_stores, assertion_type(inference, span), node->span, embed, location,
                    distribution);
}

PreTerm *read_cond(Inference *inference, const Node *node) {
  PreType *type = NULL;
  PreTerm *distribution = read_distribution(inference, node->children[1], &type);
  size_t outer = inference->in_scope.count;
  size_t capitalised = inference->capitalised.count;
  Variable *value = variable_read_binder_of(inference, BINDS_CONDITION, node->children[0], type);
  inference->capitalised.count = capitalised; /* What is conditioned on is a value, however it is spelled. */
  PreTerm *body = read_coerced(inference, node->children[2], assertion_type(inference, node->span));
  variables_leave(inference, outer);
  return CALL_KNOWN(inference, KNOWN_conditioned, body->type, node->span, distribution,
                    preterm_lambda(inference, value, body, node->span));
}

/* ---- Postconditions ---- */

typedef struct ResultPattern {
  Variable *outcome;
  size_t first; /* Of the variables in scope. */
  VECTOR(Variable *) names;
} ResultPattern;

static PreTerm *at_outcome(Inference *inference, Variable *random, PreType *value, Variable *outcome) {
  PreTerm *term = preterm_make(inference, PRE_APPLY, random->span, value, 2);
  term->parts[0] = preterm_variable(inference, random, random->span);
  term->parts[1] = preterm_variable(inference, outcome, random->span);
  return term;
}

static Variable *bind_result(Inference *inference, const Node *name, PreType *type, size_t first) {
  if (type_of_bound_name(inference, name->text))
    inference_warn(inference, FIX_SHADOWING, name->span,
                   "`%s` here names the result, and hides the variable `%s`; to say that they are equal, use "
                   "another name and `sure(… = %s)`",
                   name->text, name->text, name->text);
  Variable *variable = variable_bind(inference, name, type, first);
  variable->binder = BINDS_RESULT;
  return variable;
}

/* The pattern as a `val` at the outcome. */
static PreTerm *read_result(Inference *inference, const Node *node, ResultPattern *pattern) {
  Span span = node->span;
  if (node->kind == NODE_UNIT) return preterm_known(inference, KNOWN_VUnit, span);
  if (node->kind == NODE_TUPLE) {
    PreTerm **parts = ARENA_ARRAY(inference->arena, PreTerm *, node->count);
    for (size_t i = 0; i < node->count; i++) parts[i] = read_result(inference, node->children[i], pattern);
    PreTerm *tuple = parts[node->count - 1];
    for (size_t i = node->count - 1; i-- > 0;)
      tuple = CALL_KNOWN(inference, KNOWN_VPair, tuple->type, span, parts[i], tuple);
    return tuple;
  }
  PreType *value = pretype_open(inference, DEMAND_NONE);
  PreType *type = pretype_random(inference, value, span);
  for (; node->kind == NODE_ASCRIPTION; node = node->children[0])
    pretype_expect(inference, type, annotation_read(inference, node->children[1]), node->children[1]->span);
  if (node->kind != NODE_NAME && node->kind != NODE_HOLE)
    inference_fail(inference, "type-error", span,
                   "in a postcondition, only a name takes a type: `(X : rv int)`");
  Variable *variable = node->kind == NODE_NAME ? bind_result(inference, node, type, pattern->first)
                                               : variable_make(inference, "W", type, span);
  VECTOR_PUSH(inference->arena, &pattern->names, variable);
  return embedded(inference, at_outcome(inference, variable, value, pattern->outcome));
}

PreTerm *read_postcondition(Inference *inference, const Node *node) {
  Span span = node->span;
  PreType *assertion = assertion_type(inference, span);
  PreType *value = pretype_known(inference, KNOWN_TYPE_val, span);
  Variable *result = variable_make(inference, "V", pretype_random(inference, value, span), span);
  if (node->count == 1 || node->children[0]->kind == NODE_HOLE)
    return preterm_lambda(inference, result, read_coerced(inference, node_last(node), assertion), span);

  PreType *outcome = pretype_known(inference, KNOWN_TYPE_outcome, span);
  ResultPattern pattern = {.outcome = variable_make(inference, "o", outcome, span),
                           .first = inference->in_scope.count};
  PreTerm *shape = read_result(inference, node->children[0], &pattern);
  PreTerm *equation = CALL_BUILTIN(inference, BUILTIN_EQUAL, pretype_basic(inference, TYPE_BOOL), span,
                                   at_outcome(inference, result, value, pattern.outcome), shape);
  PreTerm *sure = CALL_KNOWN(inference, KNOWN_surely, assertion, span,
                             preterm_lambda(inference, pattern.outcome, equation, span));
  PreTerm *body = CALL_KNOWN(inference, KNOWN_sep, assertion, span, sure,
                             read_coerced(inference, node_last(node), assertion));
  variables_leave(inference, pattern.first);
  for (size_t i = pattern.names.count; i-- > 0;)
    body = CALL_KNOWN(inference, KNOWN_there_exists, assertion, span,
                      preterm_lambda(inference, pattern.names.items[i], body, span));
  return preterm_lambda(inference, result, body, span);
}

PreTerm *read_wp(Inference *inference, const Node *program, const Node *postcondition, Span span) {
  Variable *outer = inference->outcome;
  TextMap outer_names = inference->program_names;
  inference->program_names = (TextMap){0};
  Variable *outcome = random_position_enter(inference, span);
  PreTerm *expression = preterm_lambda(inference, outcome, read_program(inference, program), program->span);
  inference->outcome = outer;
  inference->program_names = outer_names;
  return CALL_KNOWN(inference, KNOWN_weakest_pre, assertion_type(inference, span), span, expression,
                    read_postcondition(inference, postcondition));
}

PreTerm *read_triple(Inference *inference, const Node *node) {
  PreTerm *precondition = read_premise(inference, node->children[0], assertion_type(inference, node->span));
  PreTerm *wp = read_wp(inference, node->children[1], node->children[2], node->span);
  return CALL_KNOWN(inference, KNOWN_entails, pretype_basic(inference, TYPE_BOOL), node->span, precondition,
                    wp);
}
