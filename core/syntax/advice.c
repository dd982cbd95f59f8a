/* advice.c: what to write instead, where a syntax error looks like a habit from another language. */
#include "syntax/parser.h"
#include "syntax/qualified.h"

/* Stands for any token in the table. */
#define ANY TOKEN_KIND_COUNT

static const char COMMENTS[] = "comments are `// …` and `/* … */`";
static const char PROOFS[] = "a proof is written `proof … qed`, with one step on each line";

/* The first row that fits counts. */
static const struct {
  const char *expected; /* How the description of what was expected starts. */
  TokenKind previous, found, following;
  const char *advice;
} HABITS[] = {
    {"", TOKEN_EQUAL, TOKEN_EQUAL, ANY, "equality is written with one `=`"},
    {"", TOKEN_LESS, TOKEN_GREATER, ANY, "inequality is written `!=`"},
    {"", ANY, TOKEN_AND_ALSO, ANY, "`&&` and `||` join programs, and `/\\` and `\\/` join terms"},
    {"", ANY, TOKEN_OR_ELSE, ANY, "`&&` and `||` join programs, and `/\\` and `\\/` join terms"},
    {"", TOKEN_LET, TOKEN_REC, ANY, "a local recursive function is `let f = rec f x => …`"},
    {"a declaration", ANY, TOKEN_MINUS, TOKEN_MINUS, COMMENTS},
    {"a declaration", ANY, TOKEN_LEFT_PAREN, TOKEN_STAR, COMMENTS},
    {"a term", TOKEN_LEFT_PAREN, TOKEN_STAR, ANY, COMMENTS},
    {"a program", TOKEN_LEFT_PAREN, TOKEN_STAR, ANY, COMMENTS},
    {"", ANY, TOKEN_APPEND, ANY, "only terms have `++`; a program appends lists by recursion"},
    {"`proof`", ANY, TOKEN_ASSIGN, ANY, PROOFS},
    {"`proof`", TOKEN_NAME, TOKEN_DOT, TOKEN_NAME, "a function goes before its argument, as in `length xs`"},
    {"the end of the step", ANY, TOKEN_SEMICOLON, ANY, "each step has a line of its own"},
    {"the end of the step", ANY, TOKEN_DOT, TOKEN_EOF, "a step ends with its line, and needs no `.`"},
    {"the end of the step", ANY, TOKEN_WITH, ANY,
     "`as` names what a step makes, and each case gets a `-` bullet"},
    {"the end of the step", ANY, TOKEN_ASSIGN, ANY, "write `have h : claim by step`, or `have h := lemma`"},
    {"a name", TOKEN_NAME, TOKEN_LEFT_BRACKET, ANY, "here names stand without square brackets"},
};

static bool fits(TokenKind pattern, TokenKind kind) {
  return pattern == ANY || pattern == kind;
}

/* Aliases have capitals by custom, where `xs.length` is a habit of method calls. */
static const char *advice_on_alias(const Parser *parser) {
  if (parser->next == 0 || parser_peek(parser) != TOKEN_DOT) return NULL;
  const Token *dot = parser_token(parser);
  const char *name = text_from_bytes(parser->arena, parser->text.bytes + dot[-1].span.start,
                                     dot[-1].span.end - dot[-1].span.start);
  if (dot[-1].kind != TOKEN_NAME || *name < 'A' || *name > 'Z') return NULL;
  if (name_is_qualified(name)) return "a name has one qualifier, as aliases are not passed on";
  if (!tokens_look_qualified(dot[-1], dot[0], dot[1])) return NULL;
  return text_format(parser->arena, "no `import … as %s` stands above this", name);
}

const char *parser_advice(const Parser *parser, const char *expected) {
  TokenKind previous = parser->next > 0 ? parser->tokens[parser->next - 1].kind : TOKEN_EOF;
  TokenKind found = parser_peek(parser);
  const char *on_alias = advice_on_alias(parser);
  if (on_alias) return on_alias;
  if (found == TOKEN_PERCENT && !parser->in_step) return "the remainder is written `mod`";
  if (text_starts_with(expected, "a declaration") && parser_at_word(parser, "inductive"))
    return "a datatype is `type t = A | B`, and a predicate is `@inductive def p : T -> bool = | rule : p …`";
  /* In a term, `^` may follow any operand. */
  if (found == TOKEN_CARET &&
      (previous == TOKEN_NUMBER || previous == TOKEN_NAME || previous == TOKEN_RIGHT_PAREN))
    return "only terms have `^`; a program computes a power by recursion";
  for (size_t i = 0; i < ARRAY_LENGTH(HABITS); i++)
    if (text_starts_with(expected, HABITS[i].expected) && fits(HABITS[i].previous, previous) &&
        HABITS[i].found == found && fits(HABITS[i].following, parser_peek_ahead(parser, 1)))
      return HABITS[i].advice;
  return NULL;
}
