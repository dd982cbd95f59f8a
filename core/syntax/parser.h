/* parser.h: what the parts of the parser share. Private to this layer.
 * After its first error a parser sees only TOKEN_EOF and reports nothing more. Every rule still returns a
 * node, so rules need no checks of their own, and the caller drops the tree. */
#ifndef SYNTAX_PARSER_H
#define SYNTAX_PARSER_H

#include "syntax/tree.h"

typedef struct Parser {
  Arena *arena;
  Diagnostics *diagnostics;
  Slice text;
  const Token *tokens;
  size_t next, end; /* There is a token at `end`, if only TOKEN_EOF. */
  uint32_t nesting, depth;
  bool failed;
  bool in_step;
  bool has_stop_words;          /* In a step and outside brackets. */
  TokenIndices *index_brackets; /* Receives the `[` of each `a[i]`, unless it is NULL. */
} Parser;

typedef const Node *ParseRule(Parser *parser);

/* ---- Tokens ---- */

TokenKind parser_peek_ahead(const Parser *parser, size_t distance);

static inline TokenKind parser_peek(const Parser *parser) {
  return parser_peek_ahead(parser, 0);
}

static inline const Token *parser_token(const Parser *parser) {
  return &parser->tokens[parser->next];
}

/* Whether the next token is this name or reserved word. */
bool parser_at_word(const Parser *parser, const char *word);

/* Whether the next token is a name, and not one that ends a term in a step. */
bool parser_at_name(const Parser *parser);

/* Takes the next token, if there is one, and returns its index. */
size_t parser_advance(Parser *parser);
bool parser_accept(Parser *parser, TokenKind kind);
void parser_expect(Parser *parser, TokenKind kind);

/* ---- Errors ---- */

void parser_fail(Parser *parser, Span span, const char *format, ...) PRINTF_LIKE(3, 4);
void parser_fail_expected(Parser *parser, const char *what);

/* What the writer may have meant, where the next token is not what was `expected`; or NULL. */
const char *parser_advice(const Parser *parser, const char *expected);
void parser_fail_limit(Parser *parser, Span span, const char *message);

/* "`x`", or "the end of the step". */
const char *parser_describe_next(const Parser *parser);

/* ---- Nesting ---- */

/* Runs `rule` one bracket or binder deeper. */
const Node *parser_nested(Parser *parser, ParseRule *rule);

/* The same for the inside of brackets, where no word ends a term. */
const Node *parser_enclosed(Parser *parser, ParseRule *rule);

/* Takes the bracket that closes the token with index `opening`. */
void parser_close(Parser *parser, size_t opening, TokenKind closing);

/* Bracket a recursion that is not nesting. */
void parser_descend(Parser *parser);
void parser_ascend(Parser *parser);

/* ---- Nodes. Each spans from the token with index `first` to the last one taken. ---- */

Node *parser_node(Parser *parser, NodeKind kind, size_t first, size_t count, const Node *const *children);

#define PARSER_NODE(parser, kind, first, ...)                                                                \
  parser_node(parser, kind, first, ARRAY_LENGTH(((const Node *[]){__VA_ARGS__})),                            \
              (const Node *[]){__VA_ARGS__})

/* A BINARY for the operator with index `symbol`; a UNARY if there is no `left`. */
const Node *parser_operation(Parser *parser, size_t first, size_t symbol, const Node *left,
                             const Node *right);

/* Takes the next token as a node without children. */
const Node *parser_leaf(Parser *parser, NodeKind kind);

/* Reports what was expected, and returns a node to stand for it. */
const Node *parser_missing(Parser *parser, const char *what);

/* Adds what `rule` reads, and again after each comma. */
void parser_separated(Parser *parser, ParseRule *rule, Nodes *nodes);

/* `()`, `(x)` or `(x, y, …)`; with `allow_type`, each may have a `: T`. */
const Node *parser_parentheses(Parser *parser, ParseRule *rule, bool allow_type);

/* `[x, y, …]` */
const Node *parser_list(Parser *parser, ParseRule *rule);

/* `match x, … with | p, … => y … end`, where `rule` reads each `x` and `y`. */
const Node *parser_match(Parser *parser, ParseRule *rule);

/* What `rule` reads, applied to what it reads next for as long as `at_argument` holds. */
const Node *parser_application(Parser *parser, ParseRule *rule, bool (*at_argument)(const Parser *));

/* ---- Rules ---- */

const Node *parse_name(Parser *parser);
const Node *parse_type(Parser *parser);
const Node *parse_type_atom(Parser *parser);
bool parser_at_type_atom(const Parser *parser);
const Node *parse_binder(Parser *parser);
bool parser_at_binder(const Parser *parser);
const Node *parse_pattern(Parser *parser);

/* `x` or `x : T`, where `rule` reads the `x`. */
const Node *parse_ascribed(Parser *parser, ParseRule *rule);

/* Adds the binders of `x (y z : T) (a, b)`, where `annotation` reads a T. */
void parse_binders(Parser *parser, ParseRule *annotation, Nodes *binders);

/* Ascribes `type` to the binders from index `first` on. */
void parser_ascribe_all(Parser *parser, Nodes *binders, size_t first, const Node *type);

const Node *parse_term(Parser *parser);
const Node *parse_term_atom(Parser *parser);
bool parser_at_term_atom(const Parser *parser);
const Node *parse_postcondition(Parser *parser);
const Node *parse_program(Parser *parser);
const Node *parse_program_binder(Parser *parser);

/* From `proof` to `qed`. Goes on after an error. */
ProofSyntax *parse_proof(Parser *parser);

#endif
