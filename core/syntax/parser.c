#include "syntax/parser.h"

#include "base/number.h"
#include "syntax/character.h"
#include "syntax/step.h"

enum { LONGEST_QUOTE = 40 };

static const char *const STOP_WORDS[] = {"as", "at", "by", "giving", "using"};

bool text_is_step_keyword(const char *text) {
  for (size_t i = 0; i < ARRAY_LENGTH(STOP_WORDS); i++)
    if (text_equal(text, STOP_WORDS[i])) return true;
  return text_equal(text, "fixing");
}

/* ---- Tokens ---- */

TokenKind parser_peek_ahead(const Parser *parser, size_t distance) {
  if (parser->failed || distance >= parser->end - parser->next) return TOKEN_EOF;
  return parser->tokens[parser->next + distance].kind;
}

bool parser_at_word(const Parser *parser, const char *word) {
  TokenKind kind = parser_peek(parser);
  if (token_is_reserved_word(kind)) return text_equal(token_spelling(kind), word);
  if (kind != TOKEN_NAME) return false;
  Span span = parser_token(parser)->span;
  size_t length = span.end - span.start;
  return strlen(word) == length && memcmp(parser->text.bytes + span.start, word, length) == 0;
}

bool parser_at_name(const Parser *parser) {
  for (size_t i = 0; parser->has_stop_words && i < ARRAY_LENGTH(STOP_WORDS); i++)
    if (parser_at_word(parser, STOP_WORDS[i])) return false;
  return parser_peek(parser) == TOKEN_NAME;
}

size_t parser_advance(Parser *parser) {
  return parser_peek(parser) == TOKEN_EOF ? parser->next : parser->next++;
}

bool parser_accept(Parser *parser, TokenKind kind) {
  if (parser_peek(parser) != kind) return false;
  parser_advance(parser);
  return true;
}

void parser_expect(Parser *parser, TokenKind kind) {
  if (parser_accept(parser, kind)) return;
  const char *spelling = token_spelling(kind);
  parser_fail_expected(parser, spelling ? text_format(parser->arena, "`%s`", spelling) : "something else");
}

/* ---- Errors ---- */

void parser_fail(Parser *parser, Span span, const char *format, ...) {
  if (parser->failed) return;
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(parser->arena, format, arguments);
  va_end(arguments);
  diagnose(parser->diagnostics, SEVERITY_ERROR, "syntax-error", span, "%s", message);
  parser->failed = true;
}

void parser_fail_limit(Parser *parser, Span span, const char *message) {
  if (!parser->failed) diagnose(parser->diagnostics, SEVERITY_ERROR, "limit", span, "%s", message);
  parser->failed = true;
}

static const char *quote_token(const Parser *parser, const Token *token) {
  if (token->kind == TOKEN_INVALID || token->fault == FAULT_BAD_BYTES) return "text that cannot be read";
  uint32_t end = token->span.start;
  while (end < token->span.end && end - token->span.start < LONGEST_QUOTE)
    end += character_at(parser->text, end).length;
  return text_format(parser->arena, "`%.*s%s`", (int)(end - token->span.start),
                     parser->text.bytes + token->span.start, end < token->span.end ? "…" : "");
}

const char *parser_describe_next(const Parser *parser) {
  const Token *token = parser_token(parser);
  if (parser->next == parser->end) return parser->in_step ? "the end of the step" : "nothing more";
  const char *quoted = quote_token(parser, token);
  return token_is_reserved_word(token->kind) ? text_format(parser->arena, "the reserved word %s", quoted)
                                             : quoted;
}

/* A place that is missing something is marked at the token before it, not at some later line. */
static Span error_span(const Parser *parser) {
  if (parser->next < parser->end || parser->next == 0) return parser_token(parser)->span;
  return parser->tokens[parser->next - 1].span;
}

void parser_fail_expected(Parser *parser, const char *what) {
  if (parser->failed) return;
  /* The lexer's message about an invalid token says enough, but a step must have a failure of its own. */
  if (parser_peek(parser) == TOKEN_INVALID && !parser->in_step) parser->failed = true;
  const char *advice = parser_advice(parser, what);
  parser_fail(parser, error_span(parser), "expected %s, found %s%s%s", what, parser_describe_next(parser),
              advice ? "; " : "", advice ? advice : "");
}

/* ---- Nesting ---- */

const Node *parser_nested(Parser *parser, ParseRule *rule) {
  if (++parser->nesting > SYNTAX_NESTING_LIMIT)
    parser_fail_limit(parser, parser->tokens[parser->next - 1].span,
                      "brackets and binders are nested past the limit of 1,000 levels");
  const Node *node = parser->failed ? parser_missing(parser, "") : rule(parser);
  parser->nesting--;
  return node;
}

const Node *parser_enclosed(Parser *parser, ParseRule *rule) {
  bool had_stop_words = parser->has_stop_words;
  parser->has_stop_words = false;
  const Node *node = parser_nested(parser, rule);
  parser->has_stop_words = had_stop_words;
  return node;
}

void parser_close(Parser *parser, size_t opening, TokenKind closing) {
  const Token *open = &parser->tokens[opening];
  if (parser->next < parser->end || parser->failed)
    parser_expect(parser, closing);
  else
    parser_fail(parser, open->span, "this %s is never closed: expected `%s`", quote_token(parser, open),
                token_spelling(closing));
}

static void fail_too_deep(Parser *parser) {
  parser_fail_limit(parser, error_span(parser),
                    "this run of operators or bindings is past the limit of 50,000");
}

void parser_descend(Parser *parser) {
  if (++parser->depth > SYNTAX_DEPTH_LIMIT) fail_too_deep(parser);
}

void parser_ascend(Parser *parser) {
  parser->depth--;
}

/* ---- Nodes ---- */

Node *parser_node(Parser *parser, NodeKind kind, size_t first, size_t count, const Node *const *children) {
  if (parser->arena->budget && parser->arena->budget->escape) budget_spend(parser->arena->budget, 1);
  Span opening = parser->tokens[first].span;
  Node *node = ARENA_NEW(parser->arena, Node);
  *node = (Node){.kind = kind, .span = opening, .symbol_span = opening, .depth = 1, .count = count};
  if (parser->next > first) node->span.end = parser->tokens[parser->next - 1].span.end;
  if (count > 0) node->children = arena_copy(parser->arena, children, count * sizeof(const Node *));
  for (size_t i = 0; i < count; i++)
    if (children[i]->depth >= node->depth) node->depth = children[i]->depth + 1;
  if (node->depth > SYNTAX_DEPTH_LIMIT) fail_too_deep(parser);
  return node;
}

const Node *parser_operation(Parser *parser, size_t first, size_t symbol, const Node *left,
                             const Node *right) {
  Node *node = left ? PARSER_NODE(parser, NODE_BINARY, first, left, right)
                    : PARSER_NODE(parser, NODE_UNARY, first, right);
  node->symbol = parser->tokens[symbol].kind;
  node->symbol_span = parser->tokens[symbol].span;
  return node;
}

static const char *token_content(const Parser *parser, const Token *token) {
  if (token_spelling(token->kind)) return token_spelling(token->kind);
  Span span = token->span;
  if (token->kind == TOKEN_STRING || token->kind == TOKEN_ATTRIBUTE) span.start++;
  if (token->kind == TOKEN_STRING) span.end--;
  return text_from_bytes(parser->arena, parser->text.bytes + span.start, span.end - span.start);
}

const Node *parser_leaf(Parser *parser, NodeKind kind) {
  size_t index = parser_advance(parser);
  Node *node = parser_node(parser, kind, index, 0, NULL);
  node->text = token_content(parser, &parser->tokens[index]);
  if (kind == NODE_NUMBER && strlen(node->text) - (strchr(node->text, '.') != NULL) > NUMBER_DIGIT_LIMIT)
    parser_fail_limit(parser, node->span, budget_explain(BUDGET_NUMBER_TOO_LARGE));
  return node;
}

const Node *parser_missing(Parser *parser, const char *what) {
  parser_fail_expected(parser, what);
  return parser_node(parser, NODE_HOLE, parser->next, 0, NULL);
}

void parser_separated(Parser *parser, ParseRule *rule, Nodes *nodes) {
  do {
    const Node *node = parser_enclosed(parser, rule);
    VECTOR_PUSH(parser->arena, nodes, node);
  } while (parser_accept(parser, TOKEN_COMMA));
}

const Node *parser_parentheses(Parser *parser, ParseRule *rule, bool allow_type) {
  size_t opening = parser_advance(parser);
  if (parser_accept(parser, TOKEN_RIGHT_PAREN)) return parser_node(parser, NODE_UNIT, opening, 0, NULL);
  Nodes items = {0};
  do {
    size_t first = parser->next;
    const Node *item = parser_enclosed(parser, rule);
    if (allow_type && parser_accept(parser, TOKEN_COLON)) {
      const Node *type = parser_enclosed(parser, parse_type);
      item = PARSER_NODE(parser, NODE_ASCRIPTION, first, item, type);
    }
    VECTOR_PUSH(parser->arena, &items, item);
  } while (parser_accept(parser, TOKEN_COMMA));
  parser_close(parser, opening, TOKEN_RIGHT_PAREN);
  if (items.count > 1) return parser_node(parser, NODE_TUPLE, opening, items.count, items.items);
  Node *inner = arena_copy(parser->arena, items.items[0], sizeof(Node));
  inner->parenthesized = true;
  return inner;
}

const Node *parser_list(Parser *parser, ParseRule *rule) {
  size_t opening = parser_advance(parser);
  Nodes items = {0};
  if (parser_peek(parser) != TOKEN_RIGHT_BRACKET) parser_separated(parser, rule, &items);
  parser_close(parser, opening, TOKEN_RIGHT_BRACKET);
  return parser_node(parser, NODE_LIST, opening, items.count, items.items);
}

const Node *parser_application(Parser *parser, ParseRule *rule, bool (*at_argument)(const Parser *)) {
  size_t first = parser->next;
  const Node *head = rule(parser);
  if (!at_argument(parser)) return head;
  Nodes parts = {0};
  VECTOR_PUSH(parser->arena, &parts, head);
  while (at_argument(parser)) {
    const Node *argument = rule(parser);
    VECTOR_PUSH(parser->arena, &parts, argument);
  }
  return parser_node(parser, NODE_APPLY, first, parts.count, parts.items);
}
