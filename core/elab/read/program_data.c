/* program_data.c: constructors and `match` in programs. library/programs/matching.amy has their meaning. */
#include "elab/read/program.h"

#include "elab/known/data.h"

/* Each name holds the path to it, so the size of a row grows with the square of this. */
enum { PATTERN_DEPTH_LIMIT = 1000 };

/* ---- Constructors ---- */

static const Constant *find_constructor(Inference *inference, const Node *name) {
  Scope *scope = inference->theory->scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, name->text);
  if (!entity || !is_data_constructor(inference->theory, entity->constant)) return NULL;
  mention_entity(inference->elaborator, name->span, entity);
  return entity->constant;
}

static void check_arity(Inference *inference, const Constant *constructor, const Node *name, size_t count,
                        Span span) {
  if (constructor->arity != count)
    inference_fail(inference, "type-error", span, "`%s` takes %u argument%s, found %zu", name->text,
                   constructor->arity, constructor->arity == 1 ? "" : "s", count);
}

static PreTerm *construction(Inference *inference, const Constant *constructor, PreTerm *fields, Span span) {
  if (!constructor || !inference_require(inference, KNOWN_VData, span))
    return preterm_broken(inference, span);
  PreTerm *term = preterm_make(inference, PRE_CONSTRUCTION, span, NULL, 1);
  term->number = constructor_tag(inference->theory, constructor);
  term->parts[0] = fields;
  return term;
}

PreTerm *read_construction(Inference *inference, const Node *node) {
  const Node *name = node->kind == NODE_APPLY || node->kind == NODE_INDEX ? node->children[0] : node;
  if (name->kind != NODE_NAME || text_map_get(&inference->program_names, name->text) ||
      type_of_bound_name(inference, name->text))
    return NULL;
  const Constant *constructor = find_constructor(inference, name);
  if (!constructor) return NULL;
  if (node->kind == NODE_INDEX)
    inference_fail(inference, "type-error", node->span,
                   "`%s` is a constructor and no array; to pass it a list, put a space before the `[`",
                   name->text);
  size_t count = node == name ? 0 : node->count - 1;
  check_arity(inference, constructor, name, count, node->span);
  PreTerm *fields = read_program_tuple(inference, count, count ? node->children + 1 : NULL, node->span);
  return construction(inference, constructor, fields, node->span);
}

PreTerm *read_program_list(Inference *inference, const Node *node) {
  Span span = node->span;
  PreTerm **items = read_expressions(inference, node->count, node->children);
  size_t count = node->count;
  PreTerm *list = node->kind == NODE_LIST
                      ? construction(inference, preterm_required_constant(inference, KNOWN_Nil, span),
                                     program_unit(inference, span), span)
                      : items[--count];
  const Constant *cons = preterm_required_constant(inference, KNOWN_Cons, span);
  while (count-- > 0)
    list =
        construction(inference, cons, program_binary(inference, KNOWN_OPair, items[count], list, span), span);
  return list;
}

/* ---- Patterns, as terms of the library's type `pattern` ---- */

typedef struct PatternName {
  Variable *variable;
  const Term *path;
} PatternName;

typedef struct Row {
  Inference *inference;
  size_t first; /* Of the variables in scope. */
  VECTOR(PatternName) names;
  const Term *pattern;
  PreTerm *body;
  Span span;
} Row;

/* Where a pattern stands in its row. */
typedef struct Path {
  const Term *term; /* A `list bool`, as `part` takes it. */
  size_t depth;
} Path;

static const Term *read_pattern(Row *row, const Node *node, Path path);

static Path path_below(const Row *row, Path path, bool is_first) {
  Theory *theory = row->inference->theory;
  return (Path){KNOWN_CALL(theory, KNOWN_Cons, term_bool(theory->kernel, is_first), path.term),
                path.depth + 1};
}

static const Term *wildcard(const Row *row) {
  return known_call(row->inference->theory, KNOWN_PAny, 0, NULL);
}

static const Term *tag_of(const Row *row, const Constant *constructor) {
  Theory *theory = row->inference->theory;
  return term_numeral(theory->kernel, constructor_tag(theory, constructor),
                      type_basic(theory->kernel, TYPE_INT));
}

static bool is_too_deep(const Row *row, Path path) {
  if (path.depth > PATTERN_DEPTH_LIMIT)
    inference_fail(
        row->inference, "limit", row->span,
        "this pattern is nested past the limit of 1,000 levels, of which a list takes two for each element");
  return path.depth > PATTERN_DEPTH_LIMIT;
}

static const Term *read_tuple_pattern(Row *row, size_t count, const Node *const *items, Path path) {
  if (is_too_deep(row, path)) return wildcard(row);
  if (count == 1) return read_pattern(row, items[0], path);
  const Term *first = read_pattern(row, items[0], path_below(row, path, true));
  const Term *rest = read_tuple_pattern(row, count - 1, items + 1, path_below(row, path, false));
  return KNOWN_CALL(row->inference->theory, KNOWN_PPair, first, rest);
}

static const Term *read_fields(Row *row, const Constant *constructor, size_t count, const Node *const *fields,
                               Path path) {
  Theory *theory = row->inference->theory;
  const Term *tag = tag_of(row, constructor);
  if (count > 0)
    return KNOWN_CALL(theory, KNOWN_PData, tag,
                      read_tuple_pattern(row, count, fields, path_below(row, path, false)));
  return KNOWN_CALL(theory, KNOWN_PLiteral,
                    KNOWN_CALL(theory, KNOWN_VData, tag, known_call(theory, KNOWN_VUnit, 0, NULL)));
}

static const Term *read_list_pattern(Row *row, size_t count, const Node *const *items, Path path) {
  Theory *theory = row->inference->theory;
  if (is_too_deep(row, path)) return wildcard(row);
  if (count == 0) return read_fields(row, known_constant(theory, KNOWN_Nil), 0, NULL, path);
  path = path_below(row, path, false);
  const Term *head = read_pattern(row, items[0], path_below(row, path, true));
  const Term *tail = read_list_pattern(row, count - 1, items + 1, path_below(row, path, false));
  return KNOWN_CALL(theory, KNOWN_PData, tag_of(row, known_constant(theory, KNOWN_Cons)),
                    KNOWN_CALL(theory, KNOWN_PPair, head, tail));
}

static const Term *bind_name(Row *row, const Node *name, Path path) {
  Inference *inference = row->inference;
  if (text_is_program_keyword(name->text))
    inference_fail(inference, "syntax-error", name->span,
                   "expected a name, found `%s`, which is reserved in programs", name->text);
  Variable *variable = variable_bind_in_program(inference, name, row->first);
  VECTOR_PUSH(inference->arena, &row->names, (PatternName){variable, path.term});
  return known_call(inference->theory, KNOWN_PName, 0, NULL);
}

static const Term *read_named_pattern(Row *row, const Node *node, Path path) {
  const Node *name = node->kind == NODE_APPLY ? node->children[0] : node;
  size_t count = node == name ? 0 : node->count - 1;
  const Node *const *fields = count ? node->children + 1 : NULL;
  const Constant *constructor = find_constructor(row->inference, name);
  if (constructor) {
    check_arity(row->inference, constructor, name, count, node->span);
    return read_fields(row, constructor, count, fields, path);
  }
  if (count == 0 && text_is_name(name->text)) return bind_name(row, name, path);
  inference_fail_unknown(row->inference, DIAGNOSTIC_UNKNOWN_CONSTRUCTOR, name,
                         text_format(row->inference->arena, "unknown constructor `%s`", name->text));
  return count ? read_tuple_pattern(row, count, fields, path) : wildcard(row);
}

static const Term *read_literal(Inference *inference, const Node *node) {
  Theory *theory = inference->theory;
  Kernel *kernel = inference->kernel;
  if (node->kind == NODE_UNIT) return known_call(theory, KNOWN_VUnit, 0, NULL);
  if (node->kind == NODE_TRUE || node->kind == NODE_FALSE)
    return KNOWN_CALL(theory, KNOWN_VBool, term_bool(kernel, node->kind == NODE_TRUE));
  bool is_real = false;
  const Number *number = read_number(inference, node, &is_real);
  is_real = !number_is_whole(number);
  return KNOWN_CALL(theory, is_real ? KNOWN_VNum : KNOWN_VInt,
                    term_numeral(kernel, number, type_basic(kernel, is_real ? TYPE_REAL : TYPE_INT)));
}

static const Term *read_pattern(Row *row, const Node *node, Path path) {
  Theory *theory = row->inference->theory;
  budget_spend(row->inference->arena->budget, 1);
  switch (node->kind) {
  case NODE_HOLE: return wildcard(row);
  case NODE_ASCRIPTION:
    inference_fail(row->inference, "type-error", node->span,
                   "programs are untyped, so a pattern in one takes no type");
    return read_pattern(row, node->children[0], path);
  case NODE_NAME:
  case NODE_APPLY: return read_named_pattern(row, node, path);
  case NODE_TUPLE: return read_tuple_pattern(row, node->count, node->children, path);
  case NODE_LIST: return read_list_pattern(row, node->count, node->children, path);
  case NODE_BINARY: return read_fields(row, known_constant(theory, KNOWN_Cons), 2, node->children, path);
  default: return KNOWN_CALL(theory, KNOWN_PLiteral, read_literal(row->inference, node));
  }
}

/* ---- Rows that cannot be taken ---- */

typedef enum Overlap {
  OVERLAP_SOME,  /* A value that fits the later pattern may get past the earlier one. */
  OVERLAP_ALL,   /* Each fits the earlier one. */
  OVERLAP_STUCK, /* Each gets stuck there. */
} Overlap;

/* Values are untyped, so no set of patterns is complete, and it is enough to compare them in pairs. */
static Overlap overlap(Theory *theory, const Term *earlier, const Term *later) {
  const Term *one[2];
  const Term *other[2];
  if (earlier->kind == TERM_CONSTANT) return OVERLAP_ALL;
  if (known_is_call(theory, earlier, KNOWN_PLiteral, 1, NULL))
    return term_equal(theory->kernel, earlier, later) ? OVERLAP_ALL : OVERLAP_SOME;
  if (known_is_call(theory, later, KNOWN_PLiteral, 1, other))
    return known_is_call(theory, other[0], KNOWN_VData, 2, NULL) ? OVERLAP_SOME : OVERLAP_STUCK;
  if (known_is_call(theory, earlier, KNOWN_PData, 2, one))
    return known_is_call(theory, later, KNOWN_PData, 2, other) && term_equal(theory->kernel, one[0], other[0])
               ? overlap(theory, one[1], other[1])
               : OVERLAP_SOME;
  if (!known_is_call(theory, earlier, KNOWN_PPair, 2, one) ||
      !known_is_call(theory, later, KNOWN_PPair, 2, other))
    return OVERLAP_SOME;
  budget_spend(theory->kernel->arena->budget, 1);
  Overlap first = overlap(theory, one[0], other[0]);
  return first == OVERLAP_ALL ? overlap(theory, one[1], other[1]) : first;
}

static void warn_if_unreachable(Inference *inference, const Row *rows, size_t index) {
  Overlap found = OVERLAP_SOME;
  budget_spend(inference->arena->budget, (int64_t)index / 8);
  for (size_t i = 0; found == OVERLAP_SOME && i < index; i++)
    found = overlap(inference->theory, rows[i].pattern, rows[index].pattern);
  if (found != OVERLAP_SOME)
    inference_warn_as(
        inference, "unreachable-row", FIX_NONE, rows[index].span, "this row is never reached: %s",
        found == OVERLAP_ALL
            ? "a row above it takes every value that it fits"
            : "a row above it takes the value apart, and is stuck on a literal; put this one first");
}

/* A misspelt constructor without fields is a variable. */
static void warn_of_idle_names(const Row *row) {
  for (size_t i = 0; i < row->names.count; i++) {
    const Variable *variable = row->names.items[i].variable;
    if (variable->is_used || !variable_is_capitalised(variable)) continue;
    inference_warn_as(row->inference, "pattern-variable", FIX_WILDCARD, variable->span,
                      "`%s` is no constructor, so it is a variable and matches everything; write a "
                      "constructor, or `_`",
                      variable->name);
    diagnose_subject(row->inference->elaborator->diagnostics, variable->span, DIAGNOSTIC_UNKNOWN_CONSTRUCTOR,
                     variable->name);
  }
}

/* ---- `match` ---- */

static Row read_row(Inference *inference, const Node *node, const Term *root) {
  size_t width = node->count - 1;
  Row row = {inference, inference->in_scope.count,
             .span = {node->children[0]->span.start, node->children[width - 1]->span.end}};
  row.pattern = read_tuple_pattern(&row, width, node->children, (Path){root, 0});
  row.body = read_expression(inference, node_last(node));
  variables_leave(inference, row.first);
  warn_of_idle_names(&row);
  return row;
}

static PreTerm *call_on_subject(Inference *inference, const Term *function, Span span) {
  return FORM(inference, KNOWN_EApp, span,
              FORM(inference, KNOWN_EVal, span, preterm_of_term(inference, function, span)),
              program_with_name(inference, KNOWN_EVar, MATCHED_NAME, span));
}

static PreTerm *row_before(const Row *row, PreTerm *rest) {
  Inference *inference = row->inference;
  Theory *theory = inference->theory;
  PreTerm *body = row->body;
  for (size_t i = row->names.count; i-- > 0;) {
    PatternName name = row->names.items[i];
    Span span = name.variable->span;
    body = FORM(inference, KNOWN_ELet, span,
                program_with_name(inference, KNOWN_Named, name.variable->name, span),
                call_on_subject(inference, KNOWN_CALL(theory, KNOWN_part, name.path), span), body);
  }
  PreTerm *test = call_on_subject(inference, KNOWN_CALL(theory, KNOWN_fits, row->pattern), row->span);
  return FORM(inference, KNOWN_EIf, row->span, test, body, rest);
}

PreTerm *read_program_match(Inference *inference, const Node *node) {
  Theory *theory = inference->theory;
  Span span = node->span;
  if (!inference_require(inference, KNOWN_no_row, span)) return preterm_broken(inference, span);
  const Node *subjects = node->children[0];
  PreTerm *subject = read_program_tuple(inference, subjects->count, subjects->children, subjects->span);
  const Type *paths = known_type(theory, KNOWN_TYPE_list, type_basic(inference->kernel, TYPE_BOOL), NULL);
  const Term *root = term_constant(inference->kernel, known_constant(theory, KNOWN_Nil), paths);
  size_t count = node->count - 1;
  Row *rows = ARENA_ARRAY(inference->arena, Row, count);
  for (size_t i = 0; i < count; i++) {
    rows[i] = read_row(inference, node->children[i + 1], root);
    if (!inference->failed) warn_if_unreachable(inference, rows, i);
  }
  PreTerm *chain = call_on_subject(inference, known_call(theory, KNOWN_no_row, 0, NULL), span);
  while (count-- > 0) chain = row_before(&rows[count], chain);
  return FORM(inference, KNOWN_ELet, span, program_with_name(inference, KNOWN_Named, MATCHED_NAME, span),
              subject, chain);
}
