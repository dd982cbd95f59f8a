/* parse_term.c: terms and assertions, by precedence climbing. */
#include "syntax/parser.h"
#include "syntax/precedence.h"

static const Node *parse_term_at(Parser *parser, Level level);

const Node *parse_term(Parser *parser) {
  return parse_term_at(parser, LEVEL_ENTAILMENT);
}

/* What a binder reaches over: everything but an entailment. */
static const Node *parse_body(Parser *parser) {
  return parse_term_at(parser, LEVEL_IFF);
}

static const Node *parse_bracketed(Parser *parser, TokenKind open, TokenKind close) {
  size_t opening = parser->next;
  parser_expect(parser, open);
  const Node *term = parser_enclosed(parser, parse_term);
  parser_close(parser, opening, close);
  return term;
}

/* ---- Specifications ---- */

/* A pattern is there exactly when a `.` follows it. */
static bool at_result_pattern(const Parser *parser) {
  if (!parser_at_binder(parser)) return false;
  size_t distance = 0;
  size_t depth = 0;
  do {
    TokenKind kind = parser_peek_ahead(parser, distance++);
    if (kind == TOKEN_EOF || kind == TOKEN_LEFT_BRACE) return false;
    if (kind == TOKEN_LEFT_PAREN) depth++;
    if (kind == TOKEN_RIGHT_PAREN) depth--;
  } while (depth > 0);
  return parser_peek_ahead(parser, distance) == TOKEN_DOT;
}

const Node *parse_postcondition(Parser *parser) {
  size_t opening = parser->next;
  if (!parser_accept(parser, TOKEN_LEFT_BRACE)) return parser_missing(parser, "a postcondition `{ … }`");
  const Node *children[2];
  size_t count = 0;
  if (at_result_pattern(parser)) {
    children[count++] = parse_binder(parser);
    parser_expect(parser, TOKEN_DOT);
  }
  children[count++] = parser_enclosed(parser, parse_term);
  parser_close(parser, opening, TOKEN_RIGHT_BRACE);
  return parser_node(parser, NODE_POSTCONDITION, opening, count, children);
}

static const Node *parse_wp(Parser *parser) {
  size_t first = parser_advance(parser);
  const Node *program = parser_enclosed(parser, parse_program);
  const Node *postcondition = parse_postcondition(parser);
  return PARSER_NODE(parser, NODE_WP, first, program, postcondition);
}

static const Node *parse_triple(Parser *parser) {
  size_t first = parser->next;
  const Node *precondition = parse_bracketed(parser, TOKEN_LEFT_BRACE, TOKEN_RIGHT_BRACE);
  const Node *program = parser_enclosed(parser, parse_program);
  const Node *postcondition = parse_postcondition(parser);
  return PARSER_NODE(parser, NODE_TRIPLE, first, precondition, program, postcondition);
}

static const Node *parse_sure(Parser *parser) {
  size_t first = parser->next;
  const Node *fact = parser_accept(parser, TOKEN_SURE)
                         ? parse_bracketed(parser, TOKEN_LEFT_PAREN, TOKEN_RIGHT_PAREN)
                         : parse_bracketed(parser, TOKEN_LEFT_CEILING, TOKEN_RIGHT_CEILING);
  return PARSER_NODE(parser, NODE_SURE, first, fact);
}

/* ---- Matching ---- */

static const Node *parse_row(Parser *parser, size_t width, ParseRule *rule) {
  size_t first = parser->next;
  Nodes parts = {0};
  parser_separated(parser, parse_pattern, &parts);
  if (parts.count != width && parser_peek(parser) == TOKEN_FAT_ARROW)
    parser_fail(parser, (Span){parser->tokens[first].span.start, parser->tokens[parser->next - 1].span.end},
                "expected %zu pattern%s in this row, one for each matched term, found %zu", width,
                width == 1 ? "" : "s", parts.count);
  parser_expect(parser, TOKEN_FAT_ARROW);
  const Node *body = parser_enclosed(parser, rule);
  VECTOR_PUSH(parser->arena, &parts, body);
  return parser_node(parser, NODE_ROW, first, parts.count, parts.items);
}

const Node *parser_match(Parser *parser, ParseRule *rule) {
  size_t first = parser_advance(parser);
  Nodes matched = {0};
  parser_separated(parser, rule, &matched);
  Nodes rows = {0};
  const Node *row = parser_node(parser, NODE_ROW, first + 1, matched.count, matched.items);
  VECTOR_PUSH(parser->arena, &rows, row);
  parser_expect(parser, TOKEN_WITH);
  parser_accept(parser, TOKEN_BAR);
  do {
    row = parse_row(parser, matched.count, rule);
    VECTOR_PUSH(parser->arena, &rows, row);
  } while (parser_accept(parser, TOKEN_BAR));
  parser_close(parser, first, TOKEN_END);
  return parser_node(parser, NODE_MATCH, first, rows.count, rows.items);
}

/* ---- Atoms ---- */

bool parser_at_term_atom(const Parser *parser) {
  switch (parser_peek(parser)) {
  case TOKEN_NUMBER:
  case TOKEN_TRUE:
  case TOKEN_FALSE:
  case TOKEN_EMP:
  case TOKEN_LEFT_BRACKET:
  case TOKEN_SURE:
  case TOKEN_LEFT_CEILING:
  case TOKEN_WP:
  case TOKEN_MATCH: return true;
  default: return parser_at_type_atom(parser);
  }
}

const Node *parse_term_atom(Parser *parser) {
  switch (parser_at_term_atom(parser) ? parser_peek(parser) : TOKEN_EOF) {
  case TOKEN_NAME: return parser_leaf(parser, NODE_NAME);
  case TOKEN_TYPE_VARIABLE: return parser_leaf(parser, NODE_TYPE_VARIABLE);
  case TOKEN_UNDERSCORE: return parser_leaf(parser, NODE_HOLE);
  case TOKEN_NUMBER: return parser_leaf(parser, NODE_NUMBER);
  case TOKEN_TRUE: return parser_leaf(parser, NODE_TRUE);
  case TOKEN_FALSE: return parser_leaf(parser, NODE_FALSE);
  case TOKEN_EMP: return parser_leaf(parser, NODE_EMP);
  case TOKEN_LEFT_PAREN: return parser_parentheses(parser, parse_term, true);
  case TOKEN_LEFT_BRACKET: return parser_list(parser, parse_term);
  case TOKEN_SURE:
  case TOKEN_LEFT_CEILING: return parse_sure(parser);
  case TOKEN_WP: return parse_wp(parser);
  case TOKEN_MATCH: return parser_match(parser, parse_term);
  default: return parser_missing(parser, "a term");
  }
}

static bool reaches_right(TokenKind kind) {
  return kind == TOKEN_FORALL || kind == TOKEN_EXISTS || kind == TOKEN_FUN || kind == TOKEN_COND ||
         kind == TOKEN_LET || kind == TOKEN_IF || kind == TOKEN_NOT || kind == TOKEN_BOX ||
         kind == TOKEN_UPDATE;
}

static const Node *parse_application(Parser *parser) {
  const Node *term = parser_application(parser, parse_term_atom, parser_at_term_atom);
  if (reaches_right(parser_peek(parser)) && !parser->in_step)
    parser_fail_expected(parser, "an operator, or an argument in parentheses");
  return term;
}

/* ---- Forms that reach as far right as they can ---- */

static const Node *parse_abstraction(Parser *parser, NodeKind kind, TokenKind separator) {
  size_t first = parser_advance(parser);
  Nodes parts = {0};
  if (!parser_at_binder(parser)) parser_fail_expected(parser, "a name");
  parse_binders(parser, parse_type, &parts);
  if (parser_accept(parser, TOKEN_COLON)) parser_ascribe_all(parser, &parts, 0, parse_type(parser));
  parser_expect(parser, separator);
  const Node *body = parser_nested(parser, parse_body);
  VECTOR_PUSH(parser->arena, &parts, body);
  return parser_node(parser, kind, first, parts.count, parts.items);
}

static const Node *parse_cond(Parser *parser) {
  size_t first = parser_advance(parser);
  const Node *binder = parse_ascribed(parser, parse_binder);
  parser_expect(parser, TOKEN_TILDE);
  const Node *distribution = parser_nested(parser, parse_body);
  parser_expect(parser, TOKEN_DOT);
  const Node *body = parser_nested(parser, parse_body);
  return PARSER_NODE(parser, NODE_COND, first, binder, distribution, body);
}

static const Node *parse_let(Parser *parser) {
  size_t first = parser_advance(parser);
  const Node *binder = parse_ascribed(parser, parse_binder);
  parser_expect(parser, TOKEN_EQUAL);
  const Node *value = parser_nested(parser, parse_term);
  parser_expect(parser, TOKEN_IN);
  const Node *body = parse_body(parser);
  return PARSER_NODE(parser, NODE_LET, first, binder, value, body);
}

static const Node *parse_if(Parser *parser) {
  size_t first = parser_advance(parser);
  const Node *condition = parser_nested(parser, parse_term);
  parser_expect(parser, TOKEN_THEN);
  const Node *yes = parser_nested(parser, parse_term);
  parser_expect(parser, TOKEN_ELSE);
  const Node *no = parse_body(parser);
  return PARSER_NODE(parser, NODE_IF, first, condition, yes, no);
}

/* ---- Operators ---- */

/* As the operand of a tighter operator, a prefix one reaches no further than that operand may. */
static const Node *parse_prefix(Parser *parser, Level own, Level context) {
  size_t symbol = parser_advance(parser);
  return parser_operation(parser, symbol, symbol, NULL, parse_term_at(parser, own > context ? own : context));
}

static const Node *parse_operand(Parser *parser, Level level) {
  switch (parser_peek(parser)) {
  case TOKEN_FORALL: return parse_abstraction(parser, NODE_FORALL, TOKEN_DOT);
  case TOKEN_EXISTS: return parse_abstraction(parser, NODE_EXISTS, TOKEN_DOT);
  case TOKEN_FUN: return parse_abstraction(parser, NODE_FUN, TOKEN_FAT_ARROW);
  case TOKEN_COND: return parse_cond(parser);
  case TOKEN_LET: return parse_let(parser);
  case TOKEN_IF: return parse_if(parser);
  case TOKEN_LEFT_BRACE: return parse_triple(parser);
  case TOKEN_ENTAILS: return parse_prefix(parser, LEVEL_IFF, LEVEL_IFF);
  case TOKEN_NOT:
  case TOKEN_BOX:
  case TOKEN_UPDATE: return parse_prefix(parser, LEVEL_NOT, level);
  case TOKEN_MINUS: return parse_prefix(parser, LEVEL_NEGATION, level);
  default: return parse_application(parser);
  }
}

static void check_left_of_entailment(Parser *parser, const Node *left) {
  const char *symbol = token_spelling(parser_peek(parser));
  if (left->parenthesized) return;
  if (left->kind == NODE_FORALL)
    parser_fail(parser, left->symbol_span,
                "a `forall` left of `%s` reads two ways: write `forall x. (P %s Q)` or `(forall x. P) %s Q`",
                symbol, symbol, symbol);
  if (left->kind == NODE_BINARY && left->symbol == TOKEN_ARROW)
    parser_fail(parser, left->symbol_span,
                "a `->` left of `%s` reads two ways: write `h -> (P %s Q)` or `(h -> P) %s Q`", symbol,
                symbol, symbol);
}

/* The links of `a < b <= c`, from the first operator on. */
static const Node *parse_comparisons(Parser *parser, size_t first, const Node *left) {
  Nodes links = {0};
  size_t link_start = first;
  do {
    size_t symbol = parser_advance(parser);
    const Node *right = parse_term_at(parser, right_operand_level(LEVEL_COMPARISON));
    const Node *link = parser_operation(parser, link_start, symbol, left, right);
    VECTOR_PUSH(parser->arena, &links, link);
    left = right;
    link_start = symbol + 1;
  } while (token_is_comparison(parser_peek(parser)));
  return links.count == 1 ? links.items[0] : parser_node(parser, NODE_CHAIN, first, links.count, links.items);
}

static const Node *parse_infix(Parser *parser, size_t first, const Node *left) {
  Level level = term_operator_level(parser_peek(parser));
  if (token_is_comparison(parser_peek(parser))) return parse_comparisons(parser, first, left);
  if (level == LEVEL_ENTAILMENT) check_left_of_entailment(parser, left);
  size_t symbol = parser_advance(parser);
  return parser_operation(parser, first, symbol, left, parse_term_at(parser, right_operand_level(level)));
}

static bool relates_to_random(TokenKind kind) {
  return kind == TOKEN_TILDE || kind == TOKEN_POINTS_TO || kind == TOKEN_POINTS_TO_ARRAY ||
         kind == TOKEN_STORES;
}

/* In `X ~ mu * Y ~ nu` the fault is the last `*`, and not the second `~`. */
static void reject_chain(Parser *parser, const Node *left) {
  const Node *star = NULL;
  for (const Node *part = left; part->kind == NODE_BINARY && !part->parenthesized; part = node_last(part))
    if (part->symbol == TOKEN_STAR) star = part;
  if (star && (relates_to_random(left->symbol) || relates_to_random(parser_peek(parser)))) {
    parser_fail(parser, star->symbol_span, "`*` multiplies numbers; the separating conjunction is `**`");
    diagnose_fix(parser->diagnostics, star->symbol_span, FIX_SEPARATION);
  } else {
    parser_fail(parser, parser_token(parser)->span,
                "%s does not chain with the operator before it; add parentheses",
                parser_describe_next(parser));
  }
}

static const Node *parse_term_at(Parser *parser, Level level) {
  parser_descend(parser);
  size_t first = parser->next;
  const Node *term = parse_operand(parser, level);
  while (term_operator_level(parser_peek(parser)) >= level) {
    Level own = term_operator_level(parser_peek(parser));
    term = parse_infix(parser, first, term);
    if (term_operator_level(parser_peek(parser)) == own && left_operand_level(own) != own)
      reject_chain(parser, term);
  }
  parser_ascend(parser);
  return term;
}
