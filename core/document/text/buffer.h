/* buffer.h: editable text, and its lines and columns. Accepts any bytes: one that belongs to no UTF-8
 * sequence counts as a character. */
#ifndef DOCUMENT_TEXT_BUFFER_H
#define DOCUMENT_TEXT_BUFFER_H

#include "amaryllis.h"
#include "base/arena.h"

/* The bytes from `start` to `old_end` became those from `start` to `new_end`. */
typedef struct Change {
  size_t start, old_end, new_end;
} Change;

typedef struct Buffer {
  VECTOR(char) text; /* A NUL follows it. */
  VECTOR(size_t) line_starts;
  bool hides_mark; /* A byte-order mark takes no column. */

  /* The last place that was converted, so that many places on one long line cost one pass. */
  struct {
    size_t offset, column;
    AmyEncoding encoding;
  } last;
} Buffer;

Buffer *buffer_create(void);
void buffer_destroy(Buffer *buffer);

/* Clamps the range. The change leaves out what the old and the new text have in common at either end. */
Change buffer_replace(Buffer *buffer, size_t start, size_t end, const char *text, size_t length);

size_t buffer_offset(const Buffer *buffer, AmyPosition position, AmyEncoding encoding);
AmyPosition buffer_position(Buffer *buffer, size_t offset, AmyEncoding encoding);

/* Where a place is after a change. One inside the change keeps its distance from the start, if it can. */
size_t change_move(Change change, size_t offset);

#endif
