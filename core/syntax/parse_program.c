/* parse_program.c: programs, by precedence climbing. */
#include "syntax/parser.h"
#include "syntax/precedence.h"

/* Words that are reserved in programs only: `fst` and `snd` are functions of the logic too. */
static const struct {
  const char *word;
  NodeKind kind;
} PRIMITIVES[] = {
    {"flip", NODE_FLIP}, {"ref", NODE_REF}, {"fst", NODE_FST}, {"snd", NODE_SND}, {"sample", NODE_SAMPLE},
};

static const Node *parse_program_at(Parser *parser, Level level);

const Node *parse_program(Parser *parser) {
  return parse_program_at(parser, LEVEL_SEQUENCE);
}

static const Node *parse_branch(Parser *parser) {
  return parse_program_at(parser, LEVEL_ASSIGNMENT);
}

bool text_is_program_keyword(const char *text) {
  for (size_t i = 0; i < ARRAY_LENGTH(PRIMITIVES); i++)
    if (text_equal(text, PRIMITIVES[i].word)) return true;
  return false;
}

/* NODE_NAME unless a primitive comes next. */
static NodeKind next_primitive(const Parser *parser) {
  for (size_t i = 0; i < ARRAY_LENGTH(PRIMITIVES); i++)
    if (parser_at_word(parser, PRIMITIVES[i].word)) return PRIMITIVES[i].kind;
  return NODE_NAME;
}

static bool at_primitive_with_operand(const Parser *parser) {
  NodeKind kind = next_primitive(parser);
  return kind != NODE_NAME && kind != NODE_FLIP;
}

static bool starts_atom(TokenKind kind) {
  return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_TRUE || kind == TOKEN_FALSE ||
         kind == TOKEN_LEFT_PAREN || kind == TOKEN_BANG || kind == TOKEN_DOLLAR || kind == TOKEN_UNDERSCORE ||
         kind == TOKEN_LEFT_BRACKET || kind == TOKEN_MATCH;
}

bool token_starts_program(TokenKind kind) {
  return starts_atom(kind) || kind == TOKEN_LET || kind == TOKEN_IF || kind == TOKEN_FUN ||
         kind == TOKEN_REC || kind == TOKEN_NOT;
}

static bool at_atom(const Parser *parser) {
  return starts_atom(parser_peek(parser)) && !at_primitive_with_operand(parser);
}

const Node *parse_program_binder(Parser *parser) {
  if (next_primitive(parser) != NODE_NAME)
    parser_fail(parser, parser_token(parser)->span,
                "expected a name, found %s, which is reserved in programs", parser_describe_next(parser));
  if (parser_peek(parser) == TOKEN_LEFT_PAREN) return parser_parentheses(parser, parse_program_binder, false);
  return parse_binder(parser);
}

/* ---- Atoms and applications ---- */

static const Node *parse_atom(Parser *parser);

static const Node *parse_primitive(Parser *parser, NodeKind kind) {
  size_t first = parser_advance(parser);
  parser_descend(parser);
  const Node *operand = parse_atom(parser);
  parser_ascend(parser);
  return PARSER_NODE(parser, kind, first, operand);
}

static const Node *parse_splice(Parser *parser) {
  size_t first = parser_advance(parser);
  if (parser_peek(parser) != TOKEN_LEFT_PAREN) return parser_missing(parser, "`(` after `$`");
  const Node *term = parse_term_atom(parser);
  return PARSER_NODE(parser, NODE_SPLICE, first, term);
}

static const Node *parse_unindexed(Parser *parser) {
  switch (at_atom(parser) ? parser_peek(parser) : TOKEN_EOF) {
  case TOKEN_NAME: return parser_leaf(parser, next_primitive(parser));
  case TOKEN_NUMBER: return parser_leaf(parser, NODE_NUMBER);
  case TOKEN_TRUE: return parser_leaf(parser, NODE_TRUE);
  case TOKEN_FALSE: return parser_leaf(parser, NODE_FALSE);
  case TOKEN_LEFT_PAREN: return parser_parentheses(parser, parse_program, false);
  case TOKEN_LEFT_BRACKET: return parser_list(parser, parse_program);
  case TOKEN_MATCH: return parser_match(parser, parse_program);
  case TOKEN_BANG: return parse_primitive(parser, NODE_LOAD);
  case TOKEN_DOLLAR: return parse_splice(parser);
  case TOKEN_UNDERSCORE:
    if (parser->in_step) return parser_leaf(parser, NODE_HOLE);
    return parser_missing(parser, "a program");
  default:
    return parser_missing(parser, token_starts_program(parser_peek(parser)) ? "an operand in parentheses"
                                                                            : "a program");
  }
}

/* With a space before it, the bracket would start a list. */
static bool at_index(const Parser *parser) {
  return parser_peek(parser) == TOKEN_LEFT_BRACKET &&
         parser_token(parser)[-1].span.end == parser_token(parser)->span.start;
}

static const Node *parse_index(Parser *parser) {
  size_t opening = parser_advance(parser);
  if (parser->index_brackets) VECTOR_PUSH(parser->arena, parser->index_brackets, opening);
  const Node *position =
      parser_peek(parser) == TOKEN_RIGHT_BRACKET ? NULL : parser_enclosed(parser, parse_program);
  if (!position || parser_peek(parser) == TOKEN_COMMA)
    parser_fail(parser, parser->tokens[opening].span,
                "`a[i]` takes one position; to pass a list, put a space before the `[`");
  parser_close(parser, opening, TOKEN_RIGHT_BRACKET);
  return position ? position : parser_missing(parser, "a position");
}

static const Node *parse_atom(Parser *parser) {
  size_t first = parser->next;
  const Node *atom = parse_unindexed(parser);
  while (at_index(parser)) {
    const Node *position = parse_index(parser);
    atom = PARSER_NODE(parser, NODE_INDEX, first, atom, position);
  }
  return atom;
}

/* What cannot be an argument cannot follow a program at all. */
static void reject_bare_argument(Parser *parser) {
  if (!token_starts_program(parser_peek(parser))) return;
  Token token = *parser_token(parser);
  if (token.is_aligned) {
    parser_fail(parser, token.span, "a `;` or an `in` is missing at the end of the line before");
    diagnose_fix(parser->diagnostics, token.span, FIX_SEMICOLON);
  }
  parser_fail_expected(parser, "an operator, or an argument in parentheses");
}

static const Node *parse_application(Parser *parser) {
  size_t first = parser->next;
  const Node *head = at_primitive_with_operand(parser) ? parse_primitive(parser, next_primitive(parser))
                                                       : parse_atom(parser);
  Nodes parts = {0};
  bool is_broken = false;
  while (at_atom(parser)) {
    const Token *token = parser_token(parser);
    if (token->is_aligned && !is_broken) {
      diagnose(parser->diagnostics, SEVERITY_WARNING, "slip", token->span,
               "this is read as an argument of the line before; is a `;` missing there? If not, indent it");
      diagnose_fix(parser->diagnostics, token->span, FIX_SEMICOLON);
    }
    is_broken |= token->starts_line;
    if (parts.count == 0) VECTOR_PUSH(parser->arena, &parts, head);
    const Node *argument = parse_atom(parser);
    VECTOR_PUSH(parser->arena, &parts, argument);
  }
  reject_bare_argument(parser);
  return parts.count == 0 ? head : parser_node(parser, NODE_APPLY, first, parts.count, parts.items);
}

/* ---- Forms that reach as far right as they can ---- */

static const Node *parse_let(Parser *parser) {
  size_t first = parser_advance(parser);
  const Node *binder = parse_program_binder(parser);
  if (parser_at_binder(parser))
    parser_fail_expected(parser, "`=` (a local function is `let f = fun x => …`)");
  parser_expect(parser, TOKEN_EQUAL);
  const Node *value = parser_nested(parser, parse_program);
  parser_expect(parser, TOKEN_IN);
  const Node *body = parse_program(parser);
  return PARSER_NODE(parser, NODE_LET, first, binder, value, body);
}

static const Node *parse_function(Parser *parser, NodeKind kind) {
  size_t first = parser_advance(parser);
  if (kind == NODE_REC && parser_peek(parser) == TOKEN_LEFT_PAREN)
    parser_fail_expected(parser, "the function's own name");
  Nodes parts = {0};
  do {
    const Node *binder = parse_program_binder(parser);
    VECTOR_PUSH(parser->arena, &parts, binder);
  } while (parser_at_binder(parser));
  if (kind == NODE_REC && parts.count == 1) parser_fail_expected(parser, "a parameter");
  parser_expect(parser, TOKEN_FAT_ARROW);
  const Node *body = parser_nested(parser, parse_program);
  VECTOR_PUSH(parser->arena, &parts, body);
  return parser_node(parser, kind, first, parts.count, parts.items);
}

static const Node *parse_if(Parser *parser) {
  size_t first = parser_advance(parser);
  const Node *condition = parser_nested(parser, parse_program);
  parser_expect(parser, TOKEN_THEN);
  const Node *yes = parser_nested(parser, parse_branch);
  if (!parser_accept(parser, TOKEN_ELSE)) return PARSER_NODE(parser, NODE_IF, first, condition, yes);
  const Node *no = parse_branch(parser);
  return PARSER_NODE(parser, NODE_IF, first, condition, yes, no);
}

/* ---- Operators ---- */

static const Node *parse_prefix(Parser *parser, Level own, Level context) {
  size_t symbol = parser_advance(parser);
  return parser_operation(parser, symbol, symbol, NULL,
                          parse_program_at(parser, own > context ? own : context));
}

static const Node *parse_operand(Parser *parser, Level level) {
  switch (parser_peek(parser)) {
  case TOKEN_LET: return parse_let(parser);
  case TOKEN_FUN: return parse_function(parser, NODE_FUN);
  case TOKEN_REC: return parse_function(parser, NODE_REC);
  case TOKEN_IF: return parse_if(parser);
  case TOKEN_NOT: return parse_prefix(parser, LEVEL_NOT, level);
  case TOKEN_MINUS: return parse_prefix(parser, LEVEL_NEGATION, level);
  default: return parse_application(parser);
  }
}

static void check_operation(Parser *parser, const Node *operation) {
  const Node *left = operation->children[0];
  if (operation->symbol == TOKEN_SLASH && left->kind == NODE_SAMPLE && !left->parenthesized &&
      !parser->failed) {
    diagnose(parser->diagnostics, SEVERITY_WARNING, "slip", operation->span,
             "this divides the result of `sample`; put the whole bias in parentheses, as in `sample (1/2)`");
    diagnose_fix(parser->diagnostics, operation->span, FIX_SAMPLE_BIAS);
  }
  if (token_is_comparison(operation->symbol) && token_is_comparison(parser_peek(parser)))
    parser_fail(parser, parser_token(parser)->span,
                "comparisons do not chain in a program; join them with `&&`");
}

static const Node *parse_program_at(Parser *parser, Level level) {
  parser_descend(parser);
  size_t first = parser->next;
  const Node *program = parse_operand(parser, level);
  while (program_operator_level(parser_peek(parser)) >= level) {
    Level own = program_operator_level(parser_peek(parser));
    size_t symbol = parser_advance(parser);
    program =
        parser_operation(parser, first, symbol, program, parse_program_at(parser, right_operand_level(own)));
    check_operation(parser, program);
  }
  parser_ascend(parser);
  return program;
}
