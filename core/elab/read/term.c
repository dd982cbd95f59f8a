/* term.c: applications, functions, tuples, lists and random positions. */
#include "elab/read/preterm.h"

Variable *random_position_enter(Inference *inference, Span span) {
  PreType *type = pretype_known(inference, KNOWN_TYPE_outcome, span);
  return inference->outcome = variable_make(inference, "o", type, span);
}

PreTerm *read_coerced(Inference *inference, const Node *node, PreType *type) {
  PreTerm *term = read_term(inference, node, pretype_is_random(inference, type) ? NULL : type);
  return coerce(inference, term, type);
}

PreTerm *read_premise(Inference *inference, const Node *node, PreType *type) {
  inference->premise_depth++;
  PreTerm *term = read_coerced(inference, node, type);
  inference->premise_depth--;
  return term;
}

static size_t count_parameters(PreType *type) {
  size_t count = 0;
  for (; pretype_is_function(type); type = pretype_resolve(type)->arguments[1]) count++;
  return count;
}

static bool binds_name(const Node *binder, const char *name) {
  if (binder->kind == NODE_NAME) return text_equal(binder->text, name);
  for (size_t i = 0; i < (binder->kind == NODE_ASCRIPTION ? 1 : binder->count); i++)
    if (binds_name(binder->children[i], name)) return true;
  return false;
}

/* How many arguments a `fun` is seen to take before its types are known. */
static size_t evident_arity(Inference *inference, const Node *function) {
  const Node *body = function;
  size_t count = 0;
  for (; body->kind == NODE_FUN; body = node_last(body)) count += body->count - 1;
  if (body->kind != NODE_NAME) return count;
  for (; function != body; function = node_last(function))
    for (size_t i = 0; i + 1 < function->count; i++)
      if (binds_name(function->children[i], body->text)) return count;
  PreType *type = type_of_bound_name(inference, body->text);
  return type && !pretype_is_random(inference, type) ? count + count_parameters(type) : count;
}

static bool is_outcome_binder(const Node *binder) {
  const Node *type = binder->kind == NODE_ASCRIPTION ? node_last(binder) : NULL;
  return type && type->kind == NODE_NAME && text_equal(type->text, known_name(KNOWN_TYPE_outcome));
}

/* Whether a `fun` in a random position is the random variable itself, and not its value. */
static bool takes_outcome(Inference *inference, const Node *function, PreType *value) {
  if (!pretype_is_function(value)) return true;
  if (is_outcome_binder(function->children[0])) return !pretype_is_random(inference, value);
  PreType *result = value;
  while (pretype_is_function(result)) result = pretype_resolve(result)->arguments[1];
  return !pretype_is_open(result) && evident_arity(inference, function) > count_parameters(value);
}

static PreTerm *read_random(Inference *inference, const Node *node, PreType *type) {
  PreType *value = pretype_resolve(type)->arguments[1];
  Variable *outer = inference->outcome;
  PreTerm *term = NULL;
  if (node->kind == NODE_HOLE || (node->kind == NODE_FUN && takes_outcome(inference, node, value))) {
    if (node->kind == NODE_HOLE) inference->outcome = NULL;
    term = coerce(inference, read_term(inference, node, type), type);
  } else {
    Variable *outcome = random_position_enter(inference, node->span);
    term = preterm_lambda(inference, outcome, read_coerced(inference, node, value), node->span);
  }
  inference->outcome = outer;
  return term;
}

PreTerm *read_argument(Inference *inference, const Node *node, PreType *type) {
  if (pretype_is_random(inference, type)) return read_random(inference, node, type);
  return read_coerced(inference, node, type);
}

/* ---- Applications ---- */

static bool is_outcome(Inference *inference, const Node *node) {
  PreType *type = node->kind == NODE_NAME ? type_of_bound_name(inference, node->text) : NULL;
  return type && pretype_is(inference, type, KNOWN_TYPE_outcome);
}

/* Whether `F x` means `F o x`. */
static bool is_random_function(Inference *inference, PreType *type, const Node *argument) {
  return inference->outcome && pretype_is_random(inference, type) &&
         pretype_is_function(pretype_resolve(type)->arguments[1]) && !is_outcome(inference, argument);
}

/* Arguments that can tell the most about the others are read first, so that it is known in time which are
 * random positions and what a function's parameters are. */
static int reading_turn(const Node *argument, PreType *parameter) {
  if (argument->kind == NODE_FUN) return 2;
  return pretype_is_open(parameter) ? 1 : 0;
}

/* Applies `function` to as many arguments as its type shows parameters for, and at least one. */
static PreTerm *apply_visible(Inference *inference, PreTerm *function, size_t count,
                              const Node *const *arguments, PreType *hint) {
  PreType **parameters = ARENA_ARRAY(inference->arena, PreType *, count);
  PreType *result = pretype_resolve(function->type);
  size_t taken = 0;
  do {
    parameters[taken++] = result->arguments[0];
    result = pretype_resolve(result->arguments[1]);
  } while (taken < count && pretype_is_function(result) &&
           !is_random_function(inference, result, arguments[taken]));
  if (hint && taken == count && result->former && result->former == pretype_resolve(hint)->former &&
      !pretype_is_function(result))
    pretype_unify(inference, result, hint); /* A failure shows again when the result is coerced. */
  Span span = {function->span.start, arguments[taken - 1]->span.end};
  PreTerm *call = preterm_make(inference, PRE_APPLY, span, result, taken + 1);
  call->parts[0] = function;
  for (int turn = 0; turn <= 2; turn++)
    for (size_t i = 0; i < taken; i++)
      if (!call->parts[i + 1] && reading_turn(arguments[i], parameters[i]) <= turn)
        call->parts[i + 1] = read_argument(inference, arguments[i], parameters[i]);
  return call;
}

static const char *application_remark(const PreTerm *term, const Node *argument) {
  if (argument && argument->kind == NODE_LIST && argument->span.start == term->span.end)
    return ": only a program has `a[i]`; the element of a list is `nth xs i`";
  return term->kind == PRE_APPLY ? ": there are too many arguments" : "";
}

static PreTerm *as_function(Inference *inference, PreTerm *term, const Node *argument) {
  if (is_random_function(inference, term->type, argument))
    return coerce(inference, term, pretype_resolve(term->type)->arguments[1]);
  if (pretype_is_function(term->type)) return term;
  PreType *domain = pretype_open(inference, DEMAND_NONE);
  PreType *type = pretype_function(inference, domain, pretype_open(inference, DEMAND_NONE));
  if (pretype_unify(inference, term->type, type)) return term;
  if (!inference->failed)
    inference_fail(inference, "type-error", term->span, "expected a function, found %s%s",
                   pretype_describe(inference, term->type), application_remark(term, argument));
  return preterm_make(inference, PRE_HOLE, term->span, type, 0);
}

PreTerm *read_application(Inference *inference, PreTerm *function, size_t count, const Node *const *arguments,
                          PreType *hint, Span span) {
  while (count > 0) {
    function =
        apply_visible(inference, as_function(inference, function, arguments[0]), count, arguments, hint);
    arguments += function->count - 1;
    count -= function->count - 1;
  }
  function->span = span;
  return function;
}

static PreTerm *read_apply(Inference *inference, const Node *node, PreType *hint) {
  refuse_scientific_notation(inference, node);
  PreTerm *function = read_term(inference, node->children[0], NULL);
  PreTerm *call =
      read_application(inference, function, node->count - 1, node->children + 1, hint, node->span);
  if (function->kind == PRE_VARIABLE && function->variable->is_being_defined) function->span = node->span;
  return call;
}

/* ---- Binding forms ---- */

static PreTerm *read_function(Inference *inference, const Node *node, size_t index, PreType *hint) {
  bool has_shape = hint && pretype_is_function(hint);
  PreType *domain = has_shape ? pretype_resolve(hint)->arguments[0] : pretype_open(inference, DEMAND_NONE);
  PreType *range = has_shape ? pretype_resolve(hint)->arguments[1] : pretype_open(inference, DEMAND_NONE);
  size_t outer = inference->in_scope.count;
  Variable *variable = variable_read_binder_of(inference, BINDS_PARAMETER, node->children[index], domain);
  budget_descend(inference->arena->budget);
  PreTerm *body = index + 2 < node->count ? read_function(inference, node, index + 1, range)
                                          : read_argument(inference, node_last(node), range);
  budget_ascend(inference->arena->budget);
  variables_leave(inference, outer);
  return preterm_lambda(inference, variable, body, node->span);
}

PreType *branch_type(Inference *inference, PreType *hint) {
  if (!hint || pretype_is_open(hint))
    return pretype_open(inference, hint ? pretype_resolve(hint)->demand : DEMAND_NONE);
  return pretype_sort(inference, hint) == SORT_PROP ? pretype_open(inference, DEMAND_TRUTH) : hint;
}

static PreTerm *read_let(Inference *inference, const Node *node, PreType *hint) {
  const Node *binder = node->children[0];
  const Node *bare = binder;
  while (bare->kind == NODE_ASCRIPTION) bare = bare->children[0];
  if (bare->kind == NODE_TUPLE) return read_destructuring_let(inference, node, hint);
  bool is_ascribed = binder != bare;
  PreType *type =
      is_ascribed ? annotation_read(inference, binder->children[1]) : pretype_open(inference, DEMAND_NONE);
  PreTerm *value = read_argument(inference, node->children[1], type);
  size_t outer = inference->in_scope.count;
  Variable *variable =
      variable_read_binder_of(inference, BINDS_PARAMETER, is_ascribed ? binder->children[0] : binder, type);
  PreTerm *body = read_coerced(inference, node->children[2], branch_type(inference, hint));
  variables_leave(inference, outer);
  return CALL_KNOWN(inference, KNOWN_let_in, body->type, node->span, value,
                    preterm_lambda(inference, variable, body, node->span));
}

static PreTerm *read_if(Inference *inference, const Node *node, PreType *hint) {
  PreTerm *condition = read_coerced(inference, node->children[0], pretype_basic(inference, TYPE_BOOL));
  PreType *type = branch_type(inference, hint);
  PreTerm *yes = read_coerced(inference, node->children[1], type);
  PreTerm *no = read_coerced(inference, node->children[2], type);
  return CALL_BUILTIN(inference, BUILTIN_IF, type, node->span, condition, yes, no);
}

/* ---- Data ---- */

static PreTerm *read_tuple(Inference *inference, const Node *node, size_t index, PreType *hint) {
  bool has_shape = hint && pretype_is(inference, hint, KNOWN_TYPE_pair);
  PreType *type = has_shape ? pretype_resolve(hint) : pretype_known(inference, KNOWN_TYPE_pair, node->span);
  if (!type->former) return preterm_broken(inference, node->span);
  Span span = {index == 0 ? node->span.start : node->children[index]->span.start, node->span.end};
  PreTerm *first = read_argument(inference, node->children[index], type->arguments[0]);
  PreTerm *second = NULL;
  budget_descend(inference->arena->budget);
  if (index + 2 == node->count) {
    second = read_argument(inference, node_last(node), type->arguments[1]);
  } else {
    second = read_tuple(inference, node, index + 1, has_shape ? type->arguments[1] : NULL);
    if (has_shape)
      second = coerce(inference, second, type->arguments[1]);
    else
      type->arguments[1] = second->type;
  }
  budget_ascend(inference->arena->budget);
  return CALL_KNOWN(inference, KNOWN_Pair, type, span, first, second);
}

static PreTerm *read_list(Inference *inference, const Node *node, PreType *hint) {
  PreTerm *list = preterm_known(inference, KNOWN_Nil, node->span);
  PreType *type = list->type;
  if (!type->former) return list;
  if (hint && pretype_is(inference, hint, KNOWN_TYPE_list)) pretype_unify(inference, type, hint);
  PreType *element = type->arguments[0];
  bool is_random = pretype_is_random(inference, element);
  PreTerm **items = ARENA_ARRAY(inference->arena, PreTerm *, node->count);
  for (size_t i = 0; i < node->count; i++)
    items[i] = (is_random ? read_random : read_coerced)(inference, node->children[i], element);
  for (size_t i = node->count; i-- > 0;)
    list = CALL_KNOWN(inference, KNOWN_Cons, type, node->span, items[i], list);
  return list;
}

static PreTerm *read_hole(Inference *inference, const Node *node) {
  if (inference->leftover != LEFTOVER_UNKNOWN)
    inference_fail(inference, "type-error", node->span,
                   "expected a term, found `_`, which nothing here can fill");
  PreTerm *hole = preterm_broken(inference, node->span);
  hole->variable = inference->outcome;
  return hole;
}

static PreTerm *read_ascription(Inference *inference, const Node *node) {
  PreType *type = annotation_read(inference, node->children[1]);
  PreTerm *term = read_argument(inference, node->children[0], type);
  /* The wrapper keeps a conversion to `real` outside: `(n + 1 : int)` is added as an `int`. */
  PreTerm *wrapper = preterm_make(inference, PRE_APPLY, node->span, type, 1);
  wrapper->parts[0] = term;
  return wrapper;
}

PreTerm *read_term(Inference *inference, const Node *node, PreType *hint) {
  bool is_real = false;
  const Number *number = read_number(inference, node, &is_real);
  if (number) return preterm_numeral(inference, number, is_real, node->span);
  Span span = node->span;
  switch (node->kind) {
  case NODE_NAME: return read_name(inference, node);
  case NODE_HOLE: return read_hole(inference, node);
  case NODE_UNIT: return preterm_known(inference, KNOWN_Unit, span);
  case NODE_TRUE:
  case NODE_FALSE:
    return preterm_of_term(inference, term_bool(inference->kernel, node->kind == NODE_TRUE), span);
  case NODE_TUPLE: return read_tuple(inference, node, 0, hint);
  case NODE_LIST: return read_list(inference, node, hint);
  case NODE_APPLY: return read_apply(inference, node, hint);
  case NODE_UNARY: return read_unary(inference, node, hint);
  case NODE_BINARY: return read_binary(inference, node, hint);
  case NODE_CHAIN: return read_chain(inference, node);
  case NODE_IF: return read_if(inference, node, hint);
  case NODE_LET: return read_let(inference, node, hint);
  case NODE_FUN: return read_function(inference, node, 0, hint);
  case NODE_ASCRIPTION: return read_ascription(inference, node);
  case NODE_FORALL:
  case NODE_EXISTS: return read_quantifier(inference, node, hint);
  case NODE_COND: return read_cond(inference, node);
  case NODE_MATCH: return read_match(inference, node, hint);
  case NODE_EMP: return read_emp(inference, span);
  case NODE_SURE:
    return read_application(inference, preterm_known(inference, KNOWN_surely, span), 1, node->children, NULL,
                            span);
  case NODE_WP: return read_wp(inference, node->children[0], node->children[1], span);
  case NODE_TRIPLE: return read_triple(inference, node);
  default: break;
  }
  inference_fail(inference, "type-error", span, "expected a term%s",
                 node->kind == NODE_TYPE_VARIABLE ? ", found a type variable" : "");
  return preterm_broken(inference, span);
}
