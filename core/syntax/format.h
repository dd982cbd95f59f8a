/* format.h: the formatter. It changes only white space, and keeps the author's line breaks.
 * It parses, so it needs a large stack. */
#ifndef SYNTAX_FORMAT_H
#define SYNTAX_FORMAT_H

#include "syntax/token.h"

typedef struct FormatEdit {
  Span span;
  const char *text;
} FormatEdit;

typedef VECTOR(FormatEdit) FormatEdits;

typedef struct Formatted {
  const char *problem; /* Why the text must stay as it is, or NULL. */
  uint32_t problem_offset;
  Slice text;        /* This and the edits only if there is no problem. */
  FormatEdits edits; /* In order, and apart. None starts or ends inside a character or a CRLF. */
} Formatted;

/* Formats a whole file. The result lives in `arena`. */
Formatted format_file(Arena *arena, Slice text);

#endif
