/* fixer.h: what the quick fixes share. Those for text that may not parse go by tokens, and the others by the
 * syntax tree. */
#ifndef DOCUMENT_QUERY_FIXER_H
#define DOCUMENT_QUERY_FIXER_H

#include "document/query/request.h"
#include "syntax/precedence.h"

typedef struct Fixer {
  const EditorRequest *request;
  Diagnostic diagnostic;
  size_t first, last; /* The tokens of its span. */
  size_t offered;
} Fixer;

/* ---- fixer.c ---- */

Span fixer_span(const Fixer *fixer, size_t first, size_t last);
const char *fixer_text(const Fixer *fixer, size_t first, size_t last);

/* An edit belongs to the newest offer, and comes after that offer's other edits in the text. */
void fixer_offer(Fixer *fixer, const char *format, ...) PRINTF_LIKE(2, 3);
void fixer_insert(const Fixer *fixer, uint32_t offset, const char *text);
void fixer_offer_replacement(Fixer *fixer, Span span, const char *text);

/* A node of the declaration, and the way to it. */
typedef struct Path {
  const Node *node;
  const struct Path *outer; /* NULL at a parameter or a body. */
} Path;

/* To the innermost node that holds the span. NULL in a proof, which has no tree. */
const Path *fixer_path(const Fixer *fixer, Span span);

/* With its parentheses, if it has any. */
Span fixer_outer_span(const Fixer *fixer, const Node *node);

/* How tightly a term binds as it is written, its parentheses apart. */
Level node_level(const Node *node);

/* The text of a term, for a place that takes nothing looser than `level`. */
const char *fixer_operand(const Fixer *fixer, const Node *node, Level level);

static inline bool node_is_operation(const Node *node, TokenKind symbol) {
  return node->kind == NODE_BINARY && node->symbol == symbol;
}

/* ---- fix_binder.c ---- */

void fix_fixed_variable(Fixer *fixer);
void fix_integer_variable(Fixer *fixer);
void fix_hiding(Fixer *fixer);
void fix_condition(Fixer *fixer);
void fix_constructor(Fixer *fixer);

/* ---- fix_operation.c ---- */

void fix_probability(Fixer *fixer);
void fix_division_comment(Fixer *fixer);
void fix_exponent(Fixer *fixer);
void fix_operator(Fixer *fixer, TokenKind written, TokenKind meant);
void fix_values(Fixer *fixer);
void fix_coin(Fixer *fixer);
void fix_draw(Fixer *fixer);
void fix_coin_operand(Fixer *fixer);
void fix_location_operand(Fixer *fixer);

/* ---- fix_premise.c ---- */

void fix_assumed_assertion(Fixer *fixer);
void fix_impossible_premise(Fixer *fixer);
void fix_witness_premise(Fixer *fixer);

#endif
