/* step.h: a cursor over the tokens of one proof step, from which a tactic reads its own arguments.
 * `accept` functions take something if it is next, and report nothing. `read` and `expect` functions report
 * an error if it is not, and return NULL or false. Only a reader's first error is reported.
 * A reader may be copied, to come back to a place. */
#ifndef SYNTAX_STEP_H
#define SYNTAX_STEP_H

#include "syntax/tree.h"

typedef struct StepReader {
  Arena *arena;
  Diagnostics *diagnostics;
  const Declaration *declaration;
  size_t next, end; /* Indices of the declaration's tokens. */
  bool failed;
} StepReader;

StepReader step_reader(Arena *arena, Diagnostics *diagnostics, const Declaration *declaration,
                       const ProofItem *step);

/* TOKEN_EOF past the end of the step. */
TokenKind step_peek(const StepReader *reader);
TokenKind step_peek_ahead(const StepReader *reader, size_t distance);
bool step_at_end(const StepReader *reader);

/* A word is a name or a reserved word, in its ASCII spelling. */
bool step_at_word(const StepReader *reader, const char *word);

/* Whether step_read_argument has something to read: not at `as`, `at`, `by`, `giving` or `using`. */
bool step_at_argument(const StepReader *reader);

/* Whether it is one of the words that join the parts of a step, such as `as`. */
bool text_is_step_keyword(const char *text);

/* Of the next token; at the end, of the last one. */
Span step_span(const StepReader *reader);

/* TOKEN_LEFT_ARROW also takes `<-`. */
bool step_accept(StepReader *reader, TokenKind kind);
bool step_accept_word(StepReader *reader, const char *word);
bool step_expect(StepReader *reader, TokenKind kind);
bool step_expect_word(StepReader *reader, const char *word);
bool step_expect_end(StepReader *reader);

/* Reports "expected `what`, found …" at the next token; `what` is a phrase such as "a hypothesis". */
void step_report_expected(StepReader *reader, const char *what);

/* A NODE_NAME. step_read_word also takes a reserved word, such as the tactic `exists`. */
const Node *step_read_name(StepReader *reader);
const Node *step_read_word(StepReader *reader);

/* A whole number below 10^9. */
bool step_read_number(StepReader *reader, size_t *value);

/* Outside brackets, the words `as`, `at`, `by`, `giving` and `using` end a term. `_` is a NODE_HOLE. */
const Node *step_read_term(StepReader *reader);

/* A term as it can stand in an application: a name, a literal, or something in brackets. */
const Node *step_read_argument(StepReader *reader);

const Node *step_read_type(StepReader *reader);

/* `{ pattern. Q }` */
const Node *step_read_postcondition(StepReader *reader);

/* For steps whose lines matter, such as `calc`. */
bool step_starts_line(const StepReader *reader, size_t index);

/* A term that ends before the token with index `end`, if not sooner. */
const Node *step_read_term_before(StepReader *reader, size_t end);

#endif
