/* match.c: `match` and its patterns. */
#include "elab/read/preterm.h"

static const Pattern *read_pattern(Inference *inference, const Node *node, PreType *type, size_t first);

static Pattern *make_pattern(Inference *inference, PatternKind kind) {
  Pattern *pattern = ARENA_NEW(inference->arena, Pattern);
  pattern->kind = kind;
  return pattern;
}

const Constant *constructor_named(const TypeFormer *former, const char *name) {
  for (uint32_t i = 0; former && i < former->constructor_count; i++)
    if (text_equal(former->constructors[i]->name, name)) return former->constructors[i];
  return NULL;
}

/* The matched type's constructor of this name. While that type is open, the scope's: if the type turns out to
 * be another, that is an error and never a different reading. */
static const Constant *find_constructor(Inference *inference, const Node *name, PreType *type,
                                        bool has_fields) {
  const Constant *own = constructor_named(pretype_resolve(type)->former, name->text);
  if (!own && !has_fields && !pretype_is_open(type) && !name_is_qualified(name->text)) return NULL;
  Scope *scope = inference->theory->scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, name->text);
  if (!entity || !entity->constant || entity->constant->kind != CONSTANT_CONSTRUCTOR) return own;
  if (own && own != entity->constant) return own;
  mention_entity(inference->elaborator, name->span, entity);
  return entity->constant;
}

/* A pattern whose fields are still to be read, at the types that go to `field_types`. */
static Pattern *start_constructor(Inference *inference, const Constant *constructor, PreType *type,
                                  PreType **field_types, Span span) {
  Pattern *pattern = make_pattern(inference, PATTERN_CONSTRUCTOR);
  pattern->constructor = constructor;
  pattern->fields = ARENA_ARRAY(inference->arena, const Pattern *, constructor->arity);
  PreType *result = pretype_instantiate(inference, constructor->type);
  for (uint32_t i = 0; i < constructor->arity; i++) {
    field_types[i] = result->arguments[0];
    result = result->arguments[1];
  }
  pretype_expect(inference, type, result, span);
  return pattern;
}

static const Pattern *read_constructor(Inference *inference, const Constant *constructor, size_t count,
                                       const Node *const *fields, PreType *type, size_t first, Span span) {
  if (constructor && constructor->arity != count)
    inference_fail(inference, "type-error", span, "`%s` takes %u argument%s, found %zu",
                   scope_name_of_constant(inference->theory->scope, constructor), constructor->arity,
                   constructor->arity == 1 ? "" : "s", count);
  if (!constructor || constructor->arity != count) {
    for (size_t i = 0; i < count; i++)
      read_pattern(inference, fields[i], pretype_open(inference, DEMAND_NONE), first);
    return make_pattern(inference, PATTERN_ANY);
  }
  PreType **field_types = ARENA_ARRAY(inference->arena, PreType *, count);
  Pattern *pattern = start_constructor(inference, constructor, type, field_types, span);
  for (size_t i = 0; i < count; i++)
    pattern->fields[i] = read_pattern(inference, fields[i], field_types[i], first);
  return pattern;
}

static const Pattern *read_known(Inference *inference, KnownName name, size_t count, const Node *node,
                                 PreType *type, size_t first) {
  const Constant *constructor = preterm_required_constant(inference, name, node->span);
  return read_constructor(inference, constructor, count, node->children, type, first, node->span);
}

/* A tuple or a list: a run of `link`, a constructor with two fields, down the second of them. */
static const Pattern *read_run(Inference *inference, const Node *node, PreType *type, size_t first) {
  bool is_list = node->kind == NODE_LIST;
  const Constant *link = preterm_required_constant(inference, is_list ? KNOWN_Cons : KNOWN_Pair, node->span);
  if (!link || link->arity != 2) return make_pattern(inference, PATTERN_ANY);
  const Pattern *whole = NULL;
  const Pattern **rest = &whole;
  for (size_t i = 0; i < node->count - (is_list ? 0 : 1); i++) {
    PreType *field_types[2];
    Pattern *pattern = start_constructor(inference, link, type, field_types, node->span);
    pattern->fields[0] = read_pattern(inference, node->children[i], field_types[0], first);
    *rest = pattern;
    rest = &pattern->fields[1];
    type = field_types[1];
  }
  *rest = is_list ? read_known(inference, KNOWN_Nil, 0, node, type, first)
                  : read_pattern(inference, node_last(node), type, first);
  return whole;
}

static bool lacks_qualifier(Scope *scope, const Node *name, const Constant *constructor) {
  return !name_is_qualified(name->text) && scope_qualified_constant(scope, constructor).is_writable &&
         name_is_qualified(scope_name_of_constant(scope, constructor));
}

static const Pattern *read_named(Inference *inference, const Node *node, PreType *type, size_t first) {
  const Node *name = node->kind == NODE_APPLY ? node->children[0] : node;
  size_t count = node->kind == NODE_APPLY ? node->count - 1 : 0;
  const Constant *constructor = find_constructor(inference, name, type, count > 0);
  if (!constructor && count == 0 && !name_is_qualified(name->text)) {
    Pattern *pattern = make_pattern(inference, PATTERN_ANY);
    pattern->variable = variable_bind(inference, node, type, first);
    pattern->variable->binder = BINDS_PATTERN;
    VECTOR_PUSH(inference->arena, &inference->pattern_variables, pattern->variable);
    return pattern;
  }
  if (!constructor || lacks_qualifier(inference->theory->scope, name, constructor))
    inference_fail_unknown(inference, DIAGNOSTIC_UNKNOWN_CONSTRUCTOR, name,
                           text_format(inference->arena, "unknown constructor `%s`", name->text));
  return read_constructor(inference, constructor, count, count ? node->children + 1 : NULL, type, first,
                          node->span);
}

static const Pattern *read_number_pattern(Inference *inference, const Node *node, PreType *type) {
  bool is_real = false;
  Pattern *pattern = make_pattern(inference, PATTERN_NUMBER);
  pattern->number = read_number(inference, node, &is_real);
  if (!pattern->number) inference_fail(inference, "type-error", node->span, "expected a pattern");
  pretype_expect(inference, type,
                 is_real ? pretype_basic(inference, TYPE_REAL) : pretype_open(inference, DEMAND_NUMBER),
                 node->span);
  return pattern;
}

static const Pattern *read_pattern(Inference *inference, const Node *node, PreType *type, size_t first) {
  budget_spend(inference->arena->budget, 1);
  switch (node->kind) {
  case NODE_HOLE: return make_pattern(inference, PATTERN_ANY);
  case NODE_NAME: return read_named(inference, node, type, first);
  case NODE_UNIT: return read_known(inference, KNOWN_Unit, 0, node, type, first);
  case NODE_TUPLE:
  case NODE_LIST: return read_run(inference, node, type, first);
  case NODE_TRUE:
  case NODE_FALSE:
    return read_constructor(inference, term_bool(inference->kernel, node->kind == NODE_TRUE)->constant, 0,
                            NULL, type, first, node->span);
  case NODE_ASCRIPTION:
    pretype_expect(inference, type, annotation_read(inference, node->children[1]), node->children[1]->span);
    return read_pattern(inference, node->children[0], type, first);
  default: break;
  }
  if (node->kind == NODE_APPLY && node->children[0]->kind == NODE_NAME)
    return read_named(inference, node, type, first);
  if (node->kind == NODE_BINARY && node->symbol == TOKEN_CONS)
    return read_known(inference, KNOWN_Cons, 2, node, type, first);
  return read_number_pattern(inference, node, type);
}

/* Patterns need the type at once, and none matches a function: so in a random position an `rv` is applied. */
static PreTerm *read_subject(Inference *inference, const Node *node) {
  PreTerm *term = read_term(inference, node, NULL);
  PreType *type = pretype_open(inference, DEMAND_NONE);
  if (term->kind == PRE_VARIABLE) term->variable->is_matched = true;
  if (inference->outcome && pretype_is_random(inference, term->type))
    type = pretype_resolve(term->type)->arguments[1];
  else if (!inference->outcome || !pretype_is_open(term->type))
    pretype_unify(inference, type, term->type);
  return coerce(inference, term, type);
}

static PreTerm *start_match(Inference *inference, size_t count, const Node *const *subjects, PreType *hint,
                            Span span) {
  PreTerm *term = preterm_make(inference, PRE_MATCH, span, branch_type(inference, hint), count);
  for (size_t i = 0; i < count; i++) term->parts[i] = read_subject(inference, subjects[i]);
  term->match = ARENA_NEW(inference->arena, Match);
  return term;
}

static void read_row(Inference *inference, PreTerm *term, const Node *const *patterns, const Node *body) {
  size_t first = inference->in_scope.count;
  MatchRow row = {.patterns = ARENA_ARRAY(inference->arena, const Pattern *, term->count),
                  .span = {patterns[0]->span.start, patterns[term->count - 1]->span.end}};
  for (size_t i = 0; i < term->count; i++) {
    row.patterns[i] = read_pattern(inference, patterns[i], term->parts[i]->type, first);
    if (row.patterns[i]->variable) row.patterns[i]->variable->is_whole_pattern = true;
  }
  row.body = read_coerced(inference, body, term->type);
  variables_leave(inference, first);
  VECTOR_PUSH(inference->arena, &term->match->rows, row);
}

PreTerm *read_match(Inference *inference, const Node *node, PreType *hint) {
  const Node *subjects = node->children[0];
  PreTerm *term = start_match(inference, subjects->count, subjects->children, hint, node->span);
  term->match->keyword_span = node->symbol_span;
  for (size_t i = 1; i < node->count; i++)
    read_row(inference, term, node->children[i]->children, node_last(node->children[i]));
  return term;
}

PreTerm *read_destructuring_let(Inference *inference, const Node *node, PreType *hint) {
  PreTerm *term = start_match(inference, 1, node->children + 1, hint, node->span);
  term->match->keyword_span = node->children[0]->span;
  read_row(inference, term, node->children, node->children[2]);
  return term;
}
