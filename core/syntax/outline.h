/* outline.h: cutting a file into declarations, and comparing them, without parsing. Nothing here allocates
 * (but for outline_doc_comment) or recurses, so it can run on any thread. */
#ifndef SYNTAX_OUTLINE_H
#define SYNTAX_OUTLINE_H

#include "syntax/tree.h"

/* Declarations tile the file: each runs up to the doc comment, attribute or keyword that starts the next.
 * Only the first can be a DECLARATION_NONE of comments or stray text, and only the last one of attributes.
 * Offsets count from the start of the declaration. */
typedef struct Outline {
  DeclarationKind kind;
  bool has_obligation;  /* It is a theorem, or a `def` with `decreasing`. */
  uint32_t length;      /* Not 0, except at the end of the text. */
  uint32_t proof_start; /* Of the word `proof`; `length` if there is none. */
  Span keyword_span;
  Span name_span;    /* The name or the string after the keyword; empty if there is none. */
  uint32_t code_end; /* The end of the last token that is not a comment. */

  /* At least `length`. An edit that starts beyond this cannot change the outline. It is usually just past the
   * next declaration's keyword, but an unclosed comment makes it the end of the text. */
  uint32_t reach;
} Outline;

/* The declaration that starts at `start`: 0, or the end of another. Takes time in proportion to `reach`. */
Outline outline_declaration(Slice text, uint32_t start);

/* The doc comment at the start of a declaration, without its slashes; NULL if there is none. */
const char *outline_doc_comment(Arena *arena, Slice declaration);

/* Whether two headers, the texts before `proof`, parse alike: the same tokens, whatever the comments and
 * the spacing, bar the few line breaks that the parser warns about and the spaces around a dot that may
 * qualify a name. */
bool outline_same_header(Slice left, Slice right);

/* The same for two texts from `proof` on, in which lines and their indentation count. */
bool outline_same_proof(Slice left, Slice right);

/* The span of `to` that covers the same tokens as `span` does in `from`. The texts must have the same tokens
 * as far as the span reaches. Takes time in proportion to the span's end. */
Span outline_carry_span(Slice from, Slice to, Span span);

#endif
