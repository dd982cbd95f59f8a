/* program.c: programs, as terms of type `expr`. They are untyped, so only their leaves need inference,
 * and the pre-terms inside a program carry no type. */
#include "elab/read/program.h"

PreTerm *program_atom(Inference *inference, KnownName name, Span span) {
  return preterm_call(inference, preterm_required_constant(inference, name, span), NULL, span, 0, NULL);
}

PreTerm *program_with_name(Inference *inference, KnownName form, const char *name, Span span) {
  return FORM(inference, form, span,
              preterm_of_term(inference, term_name_literal(inference->kernel, name), span));
}

PreTerm *program_unit(Inference *inference, Span span) {
  return FORM(inference, KNOWN_EVal, span, program_atom(inference, KNOWN_VUnit, span));
}

static PreTerm *truth_literal(Inference *inference, bool value, Span span) {
  PreTerm *truth = preterm_of_term(inference, term_bool(inference->kernel, value), span);
  return FORM(inference, KNOWN_EVal, span, FORM(inference, KNOWN_VBool, span, truth));
}

static PreTerm *number_literal(Inference *inference, const Number *number, Span span) {
  bool is_whole = number_is_whole(number);
  PreTerm *numeral = preterm_numeral(inference, number, !is_whole, span);
  return FORM(inference, KNOWN_EVal, span,
              FORM(inference, is_whole ? KNOWN_VInt : KNOWN_VNum, span, numeral));
}

static PreTerm *unary(Inference *inference, KnownName operation, PreTerm *operand, Span span) {
  return FORM(inference, KNOWN_EUnary, span, program_atom(inference, operation, span), operand);
}

PreTerm *program_binary(Inference *inference, KnownName operation, PreTerm *left, PreTerm *right, Span span) {
  return FORM(inference, KNOWN_EBinary, span, program_atom(inference, operation, span), left, right);
}

/* ---- Binders ---- */

typedef struct Projection {
  PreTerm *binder, *value;
} Projection;

/* The `let`s that take a tuple apart, outermost first. */
typedef VECTOR(Projection) Projections;

typedef struct BinderReader {
  Projections projections;
  size_t first; /* Of the variables in scope. */
} BinderReader;

static void project(Inference *inference, BinderReader *reader, const Node *tuple, size_t level);

/* The name of a tuple depends only on how deep it lies, so equal text gives equal programs. */
static const char *tuple_name(Inference *inference, size_t level) {
  return text_format(inference->arena, "%%%zu", level);
}

static PreTerm *binder_term(Inference *inference, BinderReader *reader, const Node *binder, size_t level) {
  if (binder->kind == NODE_TUPLE)
    return program_with_name(inference, KNOWN_Named, tuple_name(inference, level), binder->span);
  if (binder->kind != NODE_NAME) return program_atom(inference, KNOWN_Anonymous, binder->span);
  variable_bind_in_program(inference, binder, reader->first);
  return program_with_name(inference, KNOWN_Named, binder->text, binder->span);
}

static void add_projection(Inference *inference, BinderReader *reader, PreTerm *binder, KnownName side,
                           size_t level) {
  PreTerm *whole = program_with_name(inference, KNOWN_EVar, tuple_name(inference, level), binder->span);
  VECTOR_PUSH(inference->arena, &reader->projections,
              (Projection){binder, unary(inference, side, whole, binder->span)});
}

static void project_component(Inference *inference, BinderReader *reader, const Node *component,
                              KnownName side, size_t level) {
  add_projection(inference, reader, binder_term(inference, reader, component, level + 1), side, level);
  project(inference, reader, component, level + 1);
}

static void project(Inference *inference, BinderReader *reader, const Node *tuple, size_t level) {
  if (tuple->kind != NODE_TUPLE) return;
  for (size_t i = 0; i + 2 < tuple->count; i++, level++) {
    project_component(inference, reader, tuple->children[i], KNOWN_OFst, level);
    add_projection(inference, reader, binder_term(inference, reader, tuple, level + 1), KNOWN_OSnd, level);
  }
  project_component(inference, reader, tuple->children[tuple->count - 2], KNOWN_OFst, level);
  project_component(inference, reader, node_last(tuple), KNOWN_OSnd, level);
}

typedef struct Binding {
  PreTerm *binder, *body;
} Binding;

/* Reads `body` under the first of `binders`; the others become nested functions. */
static Binding read_binding(Inference *inference, size_t count, const Node *const *binders,
                            const Node *body) {
  budget_descend(inference->arena->budget);
  BinderReader reader = {.first = inference->in_scope.count};
  Binding binding = {.binder = binder_term(inference, &reader, binders[0], 0)};
  project(inference, &reader, binders[0], 0);
  if (count == 1) {
    binding.body = read_expression(inference, body);
  } else {
    Binding inner = read_binding(inference, count - 1, binders + 1, body);
    binding.body = FORM(inference, KNOWN_ERec, body->span,
                        program_atom(inference, KNOWN_Anonymous, body->span), inner.binder, inner.body);
  }
  variables_leave(inference, reader.first);
  for (size_t i = reader.projections.count; i-- > 0;) {
    Projection projection = reader.projections.items[i];
    binding.body = FORM(inference, KNOWN_ELet, body->span, projection.binder, projection.value, binding.body);
  }
  budget_ascend(inference->arena->budget);
  return binding;
}

static PreTerm *read_function(Inference *inference, const Node *node) {
  BinderReader reader = {.first = inference->in_scope.count};
  size_t skipped = node->kind == NODE_REC ? 1 : 0;
  PreTerm *self = skipped ? binder_term(inference, &reader, node->children[0], 0)
                          : program_atom(inference, KNOWN_Anonymous, node->span);
  Binding binding =
      read_binding(inference, node->count - 1 - skipped, node->children + skipped, node_last(node));
  variables_leave(inference, reader.first);
  return FORM(inference, KNOWN_ERec, node->span, self, binding.binder, binding.body);
}

static PreTerm *read_let(Inference *inference, const Node *node) {
  PreTerm *value = read_expression(inference, node->children[1]);
  Binding binding = read_binding(inference, 1, node->children, node->children[2]);
  return FORM(inference, KNOWN_ELet, node->span, binding.binder, value, binding.body);
}

/* ---- Expressions ---- */

static PreTerm *read_leaf(Inference *inference, const Node *node) {
  PreType *value = pretype_known(inference, KNOWN_TYPE_val, node->span);
  PreTerm *leaf = preterm_make(inference, PRE_LEAF, node->span, NULL, 1);
  leaf->parts[0] = coerce_as(inference, read_term(inference, node, NULL), value, ROLE_PROGRAM, node->span);
  return leaf;
}

static PreTerm *read_program_name(Inference *inference, const Node *node) {
  Variable *variable = (Variable *)text_map_get(&inference->program_names, node->text);
  if (!variable) return read_leaf(inference, node);
  variable->is_used = true;
  variable_note_use(inference, variable, node->span);
  return program_with_name(inference, KNOWN_EVar, node->text, node->span);
}

static KnownName operation_of(TokenKind symbol) {
  switch (symbol) {
  case TOKEN_PLUS: return KNOWN_OAdd;
  case TOKEN_MINUS: return KNOWN_OSub;
  case TOKEN_STAR: return KNOWN_OMul;
  case TOKEN_SLASH: return KNOWN_ODivide;
  case TOKEN_DIV: return KNOWN_ODiv;
  case TOKEN_MOD: return KNOWN_OMod;
  case TOKEN_XOR: return KNOWN_OXor;
  case TOKEN_EQUAL: return KNOWN_OEq;
  case TOKEN_NOT_EQUAL: return KNOWN_ONe;
  case TOKEN_LESS: return KNOWN_OLt;
  case TOKEN_AT_MOST: return KNOWN_OLe;
  case TOKEN_GREATER: return KNOWN_OGt;
  case TOKEN_AT_LEAST: return KNOWN_OGe;
  default: return KNOWN_COUNT;
  }
}

/* The library's `function` of the array and the position in `a[i]`. */
static PreTerm *read_access(Inference *inference, KnownName function, const Node *index) {
  Span span = index->span;
  PreTerm *call = FORM(inference, KNOWN_EVal, span, program_atom(inference, function, span));
  for (size_t i = 0; i < 2; i++)
    call = FORM(inference, KNOWN_EApp, span, call, read_expression(inference, index->children[i]));
  return call;
}

static PreTerm *read_infix(Inference *inference, const Node *node) {
  Span span = node->span;
  const Node *target = node->children[0];
  if (node->symbol == TOKEN_CONS) return read_program_list(inference, node);
  if (node->symbol == TOKEN_ASSIGN && target->kind == NODE_INDEX && !target->parenthesized) {
    PreTerm *access = read_access(inference, KNOWN_array_set, target);
    return FORM(inference, KNOWN_EApp, span, access, read_expression(inference, node->children[1]));
  }
  PreTerm *left = read_expression(inference, node->children[0]);
  PreTerm *right = read_expression(inference, node->children[1]);
  switch (node->symbol) {
  case TOKEN_SEMICOLON:
    return FORM(inference, KNOWN_ELet, span, program_atom(inference, KNOWN_Anonymous, span), left, right);
  case TOKEN_ASSIGN: return FORM(inference, KNOWN_EStore, span, left, right);
  case TOKEN_OR_ELSE:
    return FORM(inference, KNOWN_EIf, span, left, truth_literal(inference, true, span), right);
  case TOKEN_AND_ALSO:
    return FORM(inference, KNOWN_EIf, span, left, right, truth_literal(inference, false, span));
  default: break;
  }
  KnownName operation = operation_of(node->symbol);
  if (operation != KNOWN_COUNT) return program_binary(inference, operation, left, right, span);
  inference_fail(inference, "type-error", node->symbol_span, "`%s` is not an operator of programs",
                 token_spelling(node->symbol));
  return left;
}

PreTerm **read_expressions(Inference *inference, size_t count, const Node *const *nodes) {
  PreTerm **parts = ARENA_ARRAY(inference->arena, PreTerm *, count);
  for (size_t i = 0; i < count; i++) parts[i] = read_expression(inference, nodes[i]);
  return parts;
}

PreTerm *read_program_tuple(Inference *inference, size_t count, const Node *const *items, Span span) {
  if (count == 0) return program_unit(inference, span);
  PreTerm **parts = read_expressions(inference, count, items);
  PreTerm *tuple = parts[count - 1];
  for (size_t i = count - 1; i-- > 0;) tuple = program_binary(inference, KNOWN_OPair, parts[i], tuple, span);
  return tuple;
}

static PreTerm *read_call(Inference *inference, const Node *node) {
  refuse_scientific_notation(inference, node);
  PreTerm **parts = read_expressions(inference, node->count, node->children);
  PreTerm *call = parts[0];
  for (size_t i = 1; i < node->count; i++) call = FORM(inference, KNOWN_EApp, node->span, call, parts[i]);
  return call;
}

static PreTerm *read_if(Inference *inference, const Node *node) {
  PreTerm **parts = read_expressions(inference, node->count, node->children);
  return FORM(inference, KNOWN_EIf, node->span, parts[0], parts[1],
              node->count > 2 ? parts[2] : program_unit(inference, node->span));
}

static PreTerm *read_flip(Inference *inference, Span span) {
  PreTerm *one = number_literal(inference, number_from_long(inference->arena, 1), span);
  PreTerm *two = number_literal(inference, number_from_long(inference->arena, 2), span);
  return FORM(inference, KNOWN_ESample, span, program_binary(inference, KNOWN_ODivide, one, two, span));
}

/* Whether it is a sum or product of whole numerals and one name, which goes to `*name`. */
static bool is_polynomial(const Node *node, const char **name) {
  if (node->kind == NODE_NUMBER) return !strchr(node->text, '.');
  if (node->kind == NODE_NAME) return text_equal(*name ? *name : (*name = node->text), node->text);
  return node->kind == NODE_BINARY &&
         (node->symbol == TOKEN_PLUS || node->symbol == TOKEN_MINUS || node->symbol == TOKEN_STAR) &&
         is_polynomial(node->children[0], name) && is_polynomial(node->children[1], name);
}

/* In `sample (1 - p)` an integer `p` would leave no chance, as it would not in `sample (1 / n)`. */
static PreTerm *read_sample(Inference *inference, const Node *node) {
  const char *name = NULL;
  inference->reads_bias = is_polynomial(node->children[0], &name);
  PreTerm *bias = read_expression(inference, node->children[0]);
  inference->reads_bias = false;
  return FORM(inference, KNOWN_ESample, node->span, bias);
}

static PreTerm *read_prefix(Inference *inference, const Node *node) {
  Span span = node->span;
  const Node *inner = node->children[0];
  if (node->kind == NODE_UNARY && node->symbol == TOKEN_MINUS && inner->kind == NODE_NUMBER &&
      !inner->parenthesized) {
    const Number *size = number_parse(inference->arena, inner->text, strlen(inner->text));
    return number_literal(inference, number_negate(inference->arena, size), span);
  }
  PreTerm *operand = read_expression(inference, inner);
  switch (node->kind) {
  case NODE_REF: return FORM(inference, KNOWN_ERef, span, operand);
  case NODE_LOAD: return FORM(inference, KNOWN_ELoad, span, operand);
  case NODE_FST: return unary(inference, KNOWN_OFst, operand, span);
  case NODE_SND: return unary(inference, KNOWN_OSnd, operand, span);
  default: return unary(inference, node->symbol == TOKEN_NOT ? KNOWN_ONot : KNOWN_ONeg, operand, span);
  }
}

PreTerm *read_expression(Inference *inference, const Node *node) {
  Span span = node->span;
  PreTerm *construction = read_construction(inference, node);
  if (construction) return construction;
  switch (node->kind) {
  case NODE_NAME: return read_program_name(inference, node);
  case NODE_SPLICE: return read_leaf(inference, node->children[0]);
  case NODE_HOLE: return read_leaf(inference, node);
  case NODE_NUMBER:
    return number_literal(inference, number_parse(inference->arena, node->text, strlen(node->text)), span);
  case NODE_UNIT: return program_unit(inference, span);
  case NODE_TRUE:
  case NODE_FALSE: return truth_literal(inference, node->kind == NODE_TRUE, span);
  case NODE_FLIP: return read_flip(inference, span);
  case NODE_SAMPLE: return read_sample(inference, node);
  case NODE_TUPLE: return read_program_tuple(inference, node->count, node->children, span);
  case NODE_LIST: return read_program_list(inference, node);
  case NODE_MATCH: return read_program_match(inference, node);
  case NODE_INDEX: return read_access(inference, KNOWN_array_get, node);
  case NODE_APPLY: return read_call(inference, node);
  case NODE_BINARY: return read_infix(inference, node);
  case NODE_IF: return read_if(inference, node);
  case NODE_LET: return read_let(inference, node);
  case NODE_FUN:
  case NODE_REC: return read_function(inference, node);
  case NODE_UNARY:
  case NODE_REF:
  case NODE_LOAD:
  case NODE_FST:
  case NODE_SND: return read_prefix(inference, node);
  default: break;
  }
  inference_fail(inference, "type-error", span, "expected a program; `$(…)` embeds a term");
  return preterm_broken(inference, span);
}

PreTerm *read_program(Inference *inference, const Node *node) {
  PreTerm *program = read_expression(inference, node);
  program->type = pretype_known(inference, KNOWN_TYPE_expr, node->span);
  return program;
}

static Variable *enter_own_name(Inference *inference, const Node *name) {
  PreType *type = pretype_known(inference, KNOWN_TYPE_val, name->span);
  Variable *self = variable_make(inference, name->text, type, name->span);
  self->in_program = true;
  variable_enter(inference, self);
  return self;
}

PreTerm *read_program_function(Inference *inference, const Member *member, Variable **self) {
  Span span = member->name->span;
  size_t outer = inference->in_scope.count;
  *self = enter_own_name(inference, member->name);
  Binding binding = read_binding(inference, member->parameters.count, member->parameters.items, member->body);
  variables_leave(inference, outer);
  PreTerm *name = (*self)->is_used ? program_with_name(inference, KNOWN_Named, (*self)->name, span)
                                   : program_atom(inference, KNOWN_Anonymous, span);
  return CALL_KNOWN(inference, KNOWN_VRec, (*self)->type, span, name, binding.binder, binding.body);
}

GroupMember *read_program_group(Inference *inference, size_t count, const Member *members) {
  size_t outer = inference->in_scope.count;
  GroupMember *group = ARENA_ARRAY(inference->arena, GroupMember, count);
  for (size_t i = 0; i < count; i++) group[i].self = enter_own_name(inference, members[i].name);
  for (size_t i = 0; i < count; i++) {
    Nodes parameters = members[i].parameters;
    Binding binding = read_binding(inference, parameters.count, parameters.items, members[i].body);
    group[i].binder = binding.binder;
    group[i].body = binding.body;
    group[i].calls = ARENA_ARRAY(inference->arena, bool, count);
    budget_spend(inference->arena->budget, (int64_t)count);
    for (size_t j = 0; j < count; j++) {
      group[i].calls[j] = group[j].self->is_used;
      group[j].self->is_used = false;
    }
  }
  variables_leave(inference, outer);
  return group;
}
