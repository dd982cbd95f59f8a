/* parse_binder.c: types, binders and patterns. */
#include "syntax/parser.h"

const Node *parse_name(Parser *parser) {
  return parser_peek(parser) == TOKEN_NAME ? parser_leaf(parser, NODE_NAME)
                                           : parser_missing(parser, "a name");
}

/* `left`, and if `symbol` follows, what `rule` reads after it. */
static const Node *parse_right_operand(Parser *parser, size_t first, const Node *left, TokenKind symbol,
                                       ParseRule *rule) {
  if (parser_peek(parser) != symbol) return left;
  size_t index = parser_advance(parser);
  parser_descend(parser);
  const Node *right = rule(parser);
  parser_ascend(parser);
  return parser_operation(parser, first, index, left, right);
}

/* ---- Types ---- */

bool parser_at_type_atom(const Parser *parser) {
  TokenKind kind = parser_peek(parser);
  return parser_at_name(parser) || kind == TOKEN_TYPE_VARIABLE || kind == TOKEN_UNDERSCORE ||
         kind == TOKEN_LEFT_PAREN;
}

const Node *parse_type_atom(Parser *parser) {
  if (!parser_at_type_atom(parser)) return parser_missing(parser, "a type");
  if (parser_peek(parser) == TOKEN_NAME) return parser_leaf(parser, NODE_NAME);
  if (parser_peek(parser) == TOKEN_TYPE_VARIABLE) return parser_leaf(parser, NODE_TYPE_VARIABLE);
  if (parser_peek(parser) == TOKEN_UNDERSCORE) return parser_leaf(parser, NODE_HOLE);
  const Node *type = parser_parentheses(parser, parse_type, false);
  if (type->kind == NODE_UNIT) parser_fail(parser, type->span, "expected a type; the type of `()` is `unit`");
  if (type->kind == NODE_TUPLE)
    parser_fail(parser, type->span, "expected a type; the type of pairs is `a * b`");
  return type;
}

static const Node *parse_type_application(Parser *parser) {
  return parser_application(parser, parse_type_atom, parser_at_type_atom);
}

const Node *parse_type(Parser *parser) {
  size_t first = parser->next;
  const Node *type = parse_type_application(parser);
  while (parser_peek(parser) == TOKEN_STAR)
    type = parse_right_operand(parser, first, type, TOKEN_STAR, parse_type_application);
  return parse_right_operand(parser, first, type, TOKEN_ARROW, parse_type);
}

const Node *parse_ascribed(Parser *parser, ParseRule *rule) {
  size_t first = parser->next;
  const Node *node = rule(parser);
  if (!parser_accept(parser, TOKEN_COLON)) return node;
  const Node *type = parse_type(parser);
  return PARSER_NODE(parser, NODE_ASCRIPTION, first, node, type);
}

/* ---- Binders ---- */

static bool is_name_or_hole(TokenKind kind) {
  return kind == TOKEN_NAME || kind == TOKEN_UNDERSCORE;
}

bool parser_at_binder(const Parser *parser) {
  return is_name_or_hole(parser_peek(parser)) || parser_peek(parser) == TOKEN_LEFT_PAREN;
}

const Node *parse_binder(Parser *parser) {
  if (parser_peek(parser) == TOKEN_LEFT_PAREN) return parser_parentheses(parser, parse_binder, true);
  return parser_peek(parser) == TOKEN_UNDERSCORE ? parser_leaf(parser, NODE_HOLE) : parse_name(parser);
}

void parser_ascribe_all(Parser *parser, Nodes *binders, size_t first, const Node *type) {
  for (size_t i = first; i < binders->count; i++) {
    const Node *binder = binders->items[i];
    Node *ascription = PARSER_NODE(parser, NODE_ASCRIPTION, parser->next - 1, binder, type);
    ascription->span.start = binder->span.start;
    ascription->symbol_span = binder->symbol_span;
    binders->items[i] = ascription;
  }
}

/* Whether `(x y` or `(x :` comes next, as opposed to a tuple. */
static bool at_binder_group(const Parser *parser) {
  TokenKind second = parser_peek_ahead(parser, 2);
  return parser_peek(parser) == TOKEN_LEFT_PAREN && is_name_or_hole(parser_peek_ahead(parser, 1)) &&
         (is_name_or_hole(second) || second == TOKEN_COLON);
}

static void parse_binder_group(Parser *parser, ParseRule *annotation, Nodes *binders) {
  size_t opening = parser_advance(parser);
  size_t first = binders->count;
  while (is_name_or_hole(parser_peek(parser))) {
    const Node *binder = parse_binder(parser);
    VECTOR_PUSH(parser->arena, binders, binder);
  }
  parser_expect(parser, TOKEN_COLON);
  parser_ascribe_all(parser, binders, first, parser_enclosed(parser, annotation));
  if (parser_peek(parser) == TOKEN_COMMA && binders->count == first + 1 && annotation == parse_type) {
    /* It is a tuple after all: `(x : T, y)`. */
    parser->next = opening;
    binders->items[first] = parse_binder(parser);
    return;
  }
  parser_close(parser, opening, TOKEN_RIGHT_PAREN);
}

void parse_binders(Parser *parser, ParseRule *annotation, Nodes *binders) {
  while (parser_at_binder(parser)) {
    if (at_binder_group(parser)) {
      parse_binder_group(parser, annotation, binders);
    } else {
      const Node *binder = parse_binder(parser);
      VECTOR_PUSH(parser->arena, binders, binder);
    }
  }
}

/* ---- Patterns ---- */

static bool at_pattern_atom(const Parser *parser) {
  TokenKind kind = parser_peek(parser);
  return parser_at_binder(parser) || kind == TOKEN_TRUE || kind == TOKEN_FALSE || kind == TOKEN_NUMBER ||
         kind == TOKEN_LEFT_BRACKET;
}

static const Node *parse_pattern_atom(Parser *parser) {
  switch (parser_peek(parser)) {
  case TOKEN_NAME: return parser_leaf(parser, NODE_NAME);
  case TOKEN_UNDERSCORE: return parser_leaf(parser, NODE_HOLE);
  case TOKEN_TRUE: return parser_leaf(parser, NODE_TRUE);
  case TOKEN_FALSE: return parser_leaf(parser, NODE_FALSE);
  case TOKEN_NUMBER: return parser_leaf(parser, NODE_NUMBER);
  case TOKEN_LEFT_PAREN: return parser_parentheses(parser, parse_pattern, true);
  case TOKEN_LEFT_BRACKET: return parser_list(parser, parse_pattern);
  default: return parser_missing(parser, "a pattern");
  }
}

static const Node *parse_pattern_operand(Parser *parser) {
  if (parser_peek(parser) == TOKEN_NAME)
    return parser_application(parser, parse_pattern_atom, at_pattern_atom);
  if (parser_peek(parser) != TOKEN_MINUS || parser_peek_ahead(parser, 1) != TOKEN_NUMBER)
    return parse_pattern_atom(parser);
  size_t minus = parser_advance(parser);
  return parser_operation(parser, minus, minus, NULL, parser_leaf(parser, NODE_NUMBER));
}

const Node *parse_pattern(Parser *parser) {
  size_t first = parser->next;
  return parse_right_operand(parser, first, parse_pattern_operand(parser), TOKEN_CONS, parse_pattern);
}
