/* operator.c: numerals, arithmetic, comparisons, connectives and quantifiers. */
#include "elab/read/preterm.h"

#include "elab/known/data.h"

/* A longer run of `-` and `/` is left as it is written, so that looking for numerals stays linear. */
enum { NUMERAL_DEPTH_LIMIT = 8 };

const Number *read_number(Inference *inference, const Node *node, bool *is_real) {
  if (node->kind == NODE_NUMBER) {
    *is_real |= strchr(node->text, '.') != NULL;
    return number_parse(inference->arena, node->text, strlen(node->text));
  }
  bool is_negation = node->kind == NODE_UNARY && node->symbol == TOKEN_MINUS;
  bool is_quotient = node->kind == NODE_BINARY && node->symbol == TOKEN_SLASH;
  if ((!is_negation && !is_quotient) || node->depth > NUMERAL_DEPTH_LIMIT) return NULL;
  const Number *first = read_number(inference, node->children[0], is_real);
  if (!first) return NULL;
  if (is_negation) return number_negate(inference->arena, first);
  const Number *divisor = read_number(inference, node->children[1], is_real);
  *is_real = true;
  return divisor && number_sign(divisor) != 0 ? number_divide(inference->arena, first, divisor) : NULL;
}

/* ---- Arithmetic ---- */

static PreType *arithmetic_type(Inference *inference, PreType *hint) {
  bool is_given = hint && !pretype_is_open(hint) && pretype_demand(inference, hint, DEMAND_NUMBER);
  return is_given ? hint : pretype_open(inference, DEMAND_NUMBER);
}

static PreTerm *read_operand(Inference *inference, const Node *node, size_t index, PreType *type) {
  PreTerm *operand = read_term(inference, node->children[index], type);
  return coerce_as(inference, operand, type, node->symbol == TOKEN_STAR ? ROLE_FACTOR : ROLE_PLAIN,
                   node->symbol_span);
}

static PreTerm *read_arithmetic(Inference *inference, const Node *node, Builtin builtin, PreType *type) {
  PreTerm *left = read_operand(inference, node, 0, type);
  PreTerm *right =
      read_operand(inference, node, 1, builtin == BUILTIN_POWER ? pretype_basic(inference, TYPE_INT) : type);
  return CALL_BUILTIN(inference, builtin, type, node->span, left, right);
}

/* ---- Comparisons ---- */

static PreType *compared_type(Inference *inference, const Node *link) {
  bool is_order = link->symbol != TOKEN_EQUAL && link->symbol != TOKEN_NOT_EQUAL;
  return pretype_open(inference, is_order ? DEMAND_NUMBER : DEMAND_NONE);
}

static void suspect_random_equation(Inference *inference, const Node *link, PreType *type) {
  if (inference->outcome || link->children[0]->kind == NODE_FUN || link->children[1]->kind == NODE_FUN)
    return;
  VECTOR_PUSH(
      inference->arena, &inference->suspects,
      (Suspect){type, true, link->span,
                "random variables are compared outside `sure(…)`, so this compares them as functions, "
                "at every outcome",
                FIX_SURE});
}

static void note_self_comparison(const PreTerm *left, const PreTerm *right) {
  if (left->kind == PRE_VARIABLE && right->kind == PRE_VARIABLE && left->variable == right->variable)
    left->variable->is_compared_with_itself = true;
}

/* A list, an option or a datatype gives its type to what it is compared with, unless that is a `val`. */
static bool is_data_beside_value(Inference *inference, PreType *left, PreType *right) {
  if (pretype_is_random(inference, right)) right = pretype_resolve(right)->arguments[1];
  return pretype_sort(inference, right) == SORT_VAL &&
         coercion_of(inference->theory, pretype_resolve(left)->former);
}

/* `*shared` is the left operand if a chain has read it already, and receives the right one. */
static PreTerm *read_comparison(Inference *inference, const Node *link, PreTerm **shared) {
  PreType *type = compared_type(inference, link);
  PreType *truth = pretype_basic(inference, TYPE_BOOL);
  PreTerm *first = *shared ? *shared : read_term(inference, link->children[0], NULL);
  PreTerm *left = coerce_as(inference, first, type, ROLE_COMPARED, link->symbol_span);
  /* Only a type without coercions guides the right side: both sides of `v = if b then 1 else 2` stay whole.
   */
  bool guides = pretype_sort(inference, type) == SORT_OTHER && !pretype_is_random(inference, type);
  *shared = read_term(inference, link->children[1], guides ? type : NULL);
  if (guides && is_data_beside_value(inference, type, (*shared)->type)) {
    type = pretype_known(inference, KNOWN_TYPE_val, link->span);
    left = coerce_as(inference, first, type, ROLE_COMPARED, link->symbol_span);
  }
  PreTerm *right = coerce_as(inference, *shared, type, ROLE_COMPARED, link->symbol_span);
  note_self_comparison(first, *shared);
  Span span = link->span;
  switch (link->symbol) {
  case TOKEN_LESS: return CALL_BUILTIN(inference, BUILTIN_LESS, truth, span, left, right);
  case TOKEN_AT_MOST: return CALL_BUILTIN(inference, BUILTIN_AT_MOST, truth, span, left, right);
  case TOKEN_GREATER: return CALL_BUILTIN(inference, BUILTIN_LESS, truth, span, right, left);
  case TOKEN_AT_LEAST: return CALL_BUILTIN(inference, BUILTIN_AT_MOST, truth, span, right, left);
  default: break;
  }
  suspect_random_equation(inference, link, type);
  PreTerm *equation = CALL_BUILTIN(inference, BUILTIN_EQUAL, truth, span, left, right);
  return link->symbol == TOKEN_EQUAL ? equation : CALL_BUILTIN(inference, BUILTIN_NOT, truth, span, equation);
}

PreTerm *read_chain(Inference *inference, const Node *node) {
  PreTerm **links = ARENA_ARRAY(inference->arena, PreTerm *, node->count);
  PreTerm *shared = NULL;
  for (size_t i = 0; i < node->count; i++) links[i] = read_comparison(inference, node->children[i], &shared);
  PreTerm *chain = links[node->count - 1];
  for (size_t i = node->count - 1; i-- > 0;)
    chain = CALL_BUILTIN(inference, BUILTIN_AND, chain->type, node->span, links[i], chain);
  return chain;
}

/* ---- Logic ---- */

/* `bool` unless an operand is an assertion, so that only the largest `bool` subterm is coerced. */
static PreType *truth_type(Inference *inference, PreType *hint) {
  return hint && pretype_sort(inference, hint) == SORT_BOOL ? hint : pretype_open(inference, DEMAND_TRUTH);
}

static PreTerm *read_connective(Inference *inference, const Node *node, PreType *hint) {
  PreType *type = truth_type(inference, hint);
  PreTerm *term = preterm_make(inference, PRE_CONNECTIVE, node->span, type, node->count);
  term->symbol = node->symbol;
  for (size_t i = 0; i < node->count; i++)
    term->parts[i] = (i == 0 && node->symbol == TOKEN_ARROW ? read_premise : read_coerced)(
        inference, node->children[i], type);
  return term;
}

PreTerm *read_quantifier(Inference *inference, const Node *node, PreType *hint) {
  size_t outer = inference->in_scope.count;
  size_t count = node->count - 1;
  Variable **variables = ARENA_ARRAY(inference->arena, Variable *, count);
  Binds binder = node->kind == NODE_FORALL ? BINDS_ANY : BINDS_WITNESS;
  for (size_t i = 0; i < count; i++)
    variables[i] =
        variable_read_binder_of(inference, binder, node->children[i], pretype_open(inference, DEMAND_NONE));
  PreType *type = truth_type(inference, hint);
  PreTerm *body = read_coerced(inference, node_last(node), type);
  variables_leave(inference, outer);
  for (size_t i = count; i-- > 0;) {
    PreTerm *quantified = preterm_make(inference, PRE_CONNECTIVE, node->span, type, 1);
    quantified->symbol = node->kind == NODE_FORALL ? TOKEN_FORALL : TOKEN_EXISTS;
    quantified->parts[0] = preterm_lambda(inference, variables[i], body, node->span);
    body = quantified;
  }
  return body;
}

static PreTerm *read_equivalence(Inference *inference, const Node *node) {
  PreType *assertion = pretype_known(inference, KNOWN_TYPE_prop, node->symbol_span);
  PreTerm *left = read_coerced(inference, node->children[0], assertion);
  PreTerm *right = read_coerced(inference, node->children[1], assertion);
  return CALL_BUILTIN(inference, BUILTIN_EQUAL, pretype_basic(inference, TYPE_BOOL), node->span, left, right);
}

static PreTerm *read_validity(Inference *inference, const Node *node) {
  PreTerm *emp = read_emp(inference, node->symbol_span);
  PreTerm *assertion = read_coerced(inference, node->children[0], emp->type);
  return CALL_KNOWN(inference, KNOWN_entails, pretype_basic(inference, TYPE_BOOL), node->span, emp,
                    assertion);
}

/* An operator that is only notation for a library function. */
static PreTerm *read_notation(Inference *inference, const Node *node, KnownName name, PreType *hint) {
  PreTerm *function = preterm_known(inference, name, node->symbol_span);
  return read_application(inference, function, node->count, node->children, hint, node->span);
}

/* `P |- Q` or `P -* Q`. */
static PreTerm *read_consequence(Inference *inference, const Node *node, KnownName name) {
  PreType *assertion = pretype_known(inference, KNOWN_TYPE_prop, node->symbol_span);
  const Constant *constant = preterm_required_constant(inference, name, node->symbol_span);
  PreTerm *premise = read_premise(inference, node->children[0], assertion);
  PreTerm *conclusion = read_coerced(inference, node->children[1], assertion);
  PreType *type = name == KNOWN_entails ? pretype_basic(inference, TYPE_BOOL) : assertion;
  return preterm_call(inference, constant, type, node->span, PRETERM_PARTS(premise, conclusion));
}

PreTerm *read_unary(Inference *inference, const Node *node, PreType *hint) {
  switch (node->symbol) {
  case TOKEN_NOT: return read_connective(inference, node, hint);
  case TOKEN_BOX: return read_notation(inference, node, KNOWN_persistently, hint);
  case TOKEN_UPDATE: return read_notation(inference, node, KNOWN_update, hint);
  case TOKEN_ENTAILS: return read_validity(inference, node);
  default: break;
  }
  PreType *type = arithmetic_type(inference, hint);
  return CALL_BUILTIN(inference, BUILTIN_NEGATE, type, node->span, read_operand(inference, node, 0, type));
}

PreTerm *read_binary(Inference *inference, const Node *node, PreType *hint) {
  PreTerm *shared = NULL;
  switch (node->symbol) {
  case TOKEN_PLUS: return read_arithmetic(inference, node, BUILTIN_ADD, arithmetic_type(inference, hint));
  case TOKEN_MINUS:
    return read_arithmetic(inference, node, BUILTIN_SUBTRACT, arithmetic_type(inference, hint));
  case TOKEN_STAR:
    return read_arithmetic(inference, node, BUILTIN_MULTIPLY, arithmetic_type(inference, hint));
  case TOKEN_CARET: return read_arithmetic(inference, node, BUILTIN_POWER, arithmetic_type(inference, hint));
  case TOKEN_SLASH:
    return read_arithmetic(inference, node, BUILTIN_DIVIDE, pretype_basic(inference, TYPE_REAL));
  case TOKEN_DIV: return read_arithmetic(inference, node, BUILTIN_DIV, pretype_basic(inference, TYPE_INT));
  case TOKEN_MOD: return read_arithmetic(inference, node, BUILTIN_MOD, pretype_basic(inference, TYPE_INT));
  case TOKEN_EQUAL:
  case TOKEN_NOT_EQUAL:
  case TOKEN_LESS:
  case TOKEN_AT_MOST:
  case TOKEN_GREATER:
  case TOKEN_AT_LEAST: return read_comparison(inference, node, &shared);
  case TOKEN_IFF:
  case TOKEN_ARROW:
  case TOKEN_VEE:
  case TOKEN_WEDGE: return read_connective(inference, node, hint);
  case TOKEN_EQUIVALENT: return read_equivalence(inference, node);
  case TOKEN_ENTAILS: return read_consequence(inference, node, KNOWN_entails);
  case TOKEN_SEP: return read_notation(inference, node, KNOWN_sep, hint);
  case TOKEN_WAND: return read_consequence(inference, node, KNOWN_wand);
  case TOKEN_POINTS_TO: return read_notation(inference, node, KNOWN_points_to, hint);
  case TOKEN_CONS: return read_notation(inference, node, KNOWN_Cons, hint);
  case TOKEN_APPEND: return read_notation(inference, node, KNOWN_append, hint);
  case TOKEN_XOR: return read_notation(inference, node, KNOWN_xor, hint);
  case TOKEN_TILDE: return read_distributed(inference, node);
  case TOKEN_POINTS_TO_ARRAY: return read_points_to_array(inference, node);
  case TOKEN_STORES: return read_stores(inference, node);
  default: break;
  }
  inference_fail(inference, "type-error", node->symbol_span,
                 "`%s` is an operator of programs, and not of terms", token_spelling(node->symbol));
  return preterm_broken(inference, node->span);
}
