#include "syntax/step.h"

#include "syntax/parser.h"

enum { MOST_DIGITS = 9 };

StepReader step_reader(Arena *arena, Diagnostics *diagnostics, const Declaration *declaration,
                       const ProofItem *step) {
  return (StepReader){arena, diagnostics, declaration, step->first_token, step->end_token, false};
}

static Parser parser_for(const StepReader *reader) {
  return (Parser){.arena = reader->arena,
                  .diagnostics = reader->diagnostics,
                  .text = reader->declaration->text,
                  .tokens = reader->declaration->tokens.items,
                  .next = reader->next,
                  .end = reader->end,
                  .failed = reader->failed,
                  .in_step = true,
                  .has_stop_words = true};
}

/* Moves the reader to where the parser is, and says whether all is well. */
static bool catch_up(StepReader *reader, const Parser *parser) {
  reader->next = parser->next;
  reader->failed = parser->failed;
  return !reader->failed;
}

static const Node *read_with(StepReader *reader, ParseRule *rule, size_t end) {
  Parser parser = parser_for(reader);
  if (end < parser.end) parser.end = end < parser.next ? parser.next : end;
  const Node *node = rule(&parser);
  return catch_up(reader, &parser) ? node : NULL;
}

static const Token *token_at(const StepReader *reader, size_t index) {
  return &reader->declaration->tokens.items[index];
}

TokenKind step_peek_ahead(const StepReader *reader, size_t distance) {
  Parser parser = parser_for(reader);
  return parser_peek_ahead(&parser, distance);
}

TokenKind step_peek(const StepReader *reader) {
  return step_peek_ahead(reader, 0);
}

bool step_at_end(const StepReader *reader) {
  return step_peek(reader) == TOKEN_EOF;
}

bool step_at_word(const StepReader *reader, const char *word) {
  Parser parser = parser_for(reader);
  return parser_at_word(&parser, word);
}

bool step_at_argument(const StepReader *reader) {
  Parser parser = parser_for(reader);
  return parser_at_term_atom(&parser);
}

Span step_span(const StepReader *reader) {
  return token_at(reader, reader->next < reader->end ? reader->next : reader->end - 1)->span;
}

static bool at_ascii_left_arrow(const StepReader *reader) {
  return step_peek(reader) == TOKEN_LESS && step_peek_ahead(reader, 1) == TOKEN_MINUS &&
         token_at(reader, reader->next)->span.end == token_at(reader, reader->next + 1)->span.start;
}

bool step_accept(StepReader *reader, TokenKind kind) {
  if (kind == TOKEN_LEFT_ARROW && at_ascii_left_arrow(reader)) {
    reader->next += 2;
    return true;
  }
  Parser parser = parser_for(reader);
  return parser_accept(&parser, kind) && catch_up(reader, &parser);
}

bool step_accept_word(StepReader *reader, const char *word) {
  return step_at_word(reader, word) && step_accept(reader, step_peek(reader));
}

bool step_expect(StepReader *reader, TokenKind kind) {
  if (step_accept(reader, kind)) return true;
  Parser parser = parser_for(reader);
  parser_expect(&parser, kind);
  return catch_up(reader, &parser);
}

bool step_expect_word(StepReader *reader, const char *word) {
  if (!step_accept_word(reader, word)) step_report_expected(reader, text_format(reader->arena, "`%s`", word));
  return !reader->failed;
}

bool step_expect_end(StepReader *reader) {
  if (step_at_end(reader)) return !reader->failed;
  const Token *token = token_at(reader, reader->next);
  Parser parser = parser_for(reader);
  if (token->starts_line)
    parser_fail(&parser, token->span,
                "this line is indented deeper than the step before it%s, so it continues that step, which is "
                "complete",
                token->follows_tab ? " (it has tabs)" : "");
  parser_fail_expected(&parser, "the end of the step");
  return catch_up(reader, &parser);
}

void step_report_expected(StepReader *reader, const char *what) {
  Parser parser = parser_for(reader);
  parser_fail_expected(&parser, what);
  catch_up(reader, &parser);
}

static const Node *parse_word(Parser *parser) {
  return token_is_reserved_word(parser_peek(parser)) ? parser_leaf(parser, NODE_NAME) : parse_name(parser);
}

const Node *step_read_name(StepReader *reader) {
  return read_with(reader, step_peek(reader) == TOKEN_XOR ? parse_word : parse_name, reader->end);
}

const Node *step_read_word(StepReader *reader) {
  return read_with(reader, parse_word, reader->end);
}

bool step_read_number(StepReader *reader, size_t *value) {
  Span span = step_span(reader);
  const char *digits = reader->declaration->text.bytes + span.start;
  size_t length = span.end - span.start;
  if (step_peek(reader) != TOKEN_NUMBER || length > MOST_DIGITS || memchr(digits, '.', length)) {
    step_report_expected(reader, "a small whole number");
    return false;
  }
  *value = 0;
  for (size_t i = 0; i < length; i++) *value = *value * 10 + (size_t)(digits[i] - '0');
  reader->next++;
  return true;
}

const Node *step_read_term(StepReader *reader) {
  return read_with(reader, parse_term, reader->end);
}

const Node *step_read_argument(StepReader *reader) {
  return read_with(reader, parse_term_atom, reader->end);
}

const Node *step_read_type(StepReader *reader) {
  return read_with(reader, parse_type, reader->end);
}

const Node *step_read_postcondition(StepReader *reader) {
  return read_with(reader, parse_postcondition, reader->end);
}

bool step_starts_line(const StepReader *reader, size_t index) {
  return index < reader->end && token_at(reader, index)->starts_line;
}

const Node *step_read_term_before(StepReader *reader, size_t end) {
  return read_with(reader, parse_term, end);
}
