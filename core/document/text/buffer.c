#include "document/text/buffer.h"

#include "base/text.h"
#include "base/utf8.h"
#include "document/text/heap.h"
#include "syntax/character.h"

#include <string.h>

static const char BYTE_ORDER_MARK[] = "\xEF\xBB\xBF";

static size_t smaller(size_t left, size_t right) {
  return left < right ? left : right;
}

Buffer *buffer_create(void) {
  Buffer *buffer = HEAP_NEW(Buffer);
  HEAP_RESERVE(&buffer->text, 1);
  buffer->text.items[0] = '\0';
  HEAP_PUSH(&buffer->line_starts, 0);
  return buffer;
}

void buffer_destroy(Buffer *buffer) {
  free(buffer->text.items);
  free(buffer->line_starts.items);
  free(buffer);
}

/* ---- Editing ---- */

static size_t lines_starting_before(const Buffer *buffer, size_t offset) {
  size_t low = 0;
  size_t high = buffer->line_starts.count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (buffer->line_starts.items[middle] < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

static bool starts_line(const char *text, size_t offset) {
  return offset == 0 || text[offset - 1] == '\n' || (text[offset - 1] == '\r' && text[offset] != '\n');
}

/* Both ends of the change are looked at again, since it may split or complete a CRLF there. */
static void update_lines(Buffer *buffer, Change change) {
  size_t first = lines_starting_before(buffer, change.start);
  size_t old_after = lines_starting_before(buffer, change.old_end + 1);
  size_t later = buffer->line_starts.count - old_after;
  size_t after = first;
  for (size_t i = change.start; i <= change.new_end; i++) after += starts_line(buffer->text.items, i);

  size_t *starts = HEAP_RESERVE(&buffer->line_starts, after + later);
  memmove(starts + after, starts + old_after, later * sizeof *starts);
  buffer->line_starts.count = after + later;
  for (size_t i = after; i < after + later; i++) starts[i] += change.new_end - change.old_end;
  for (size_t i = change.start; i <= change.new_end; i++)
    if (starts_line(buffer->text.items, i)) starts[first++] = i;
}

Change buffer_replace(Buffer *buffer, size_t start, size_t end, const char *text, size_t length) {
  end = smaller(end, buffer->text.count);
  start = smaller(start, end);
  const char *old = buffer->text.items;
  for (; start < end && length > 0 && old[start] == *text; length--, text++) start++;
  for (; start < end && length > 0 && old[end - 1] == text[length - 1]; length--) end--;

  Change change = {start, end, start + length};
  size_t later = buffer->text.count - end;
  char *bytes = HEAP_RESERVE(&buffer->text, change.new_end + later + 1);
  memmove(bytes + change.new_end, bytes + end, later + 1);
  if (length) memcpy(bytes + start, text, length);
  buffer->text.count = change.new_end + later;
  buffer->last.offset = 0;
  update_lines(buffer, change);
  return change;
}

size_t change_move(Change change, size_t offset) {
  if (offset <= change.start) return offset;
  return offset >= change.old_end ? offset - change.old_end + change.new_end
                                  : smaller(offset, change.new_end);
}

/* ---- Positions ---- */

static size_t character_size(const Buffer *buffer, size_t offset) {
  return utf8_decode(buffer->text.items + offset, buffer->text.count - offset).length;
}

static size_t character_columns(size_t size, AmyEncoding encoding) {
  if (encoding == AMY_UTF8) return size;
  return encoding == AMY_UTF16 && size == 4 ? 2 : 1;
}

/* Without its line break. */
static AmyRange line_range(const Buffer *buffer, size_t line) {
  const char *text = buffer->text.items;
  AmyRange range = {buffer->line_starts.items[line], buffer->text.count};
  if (line + 1 < buffer->line_starts.count) range.end = buffer->line_starts.items[line + 1];
  while (range.end > range.start && byte_ends_line(text[range.end - 1])) range.end--;
  if (line == 0 && buffer->hides_mark && text_starts_with(text, BYTE_ORDER_MARK))
    range.start = strlen(BYTE_ORDER_MARK);
  return range;
}

size_t buffer_offset(const Buffer *buffer, AmyPosition position, AmyEncoding encoding) {
  if (position.line >= buffer->line_starts.count) return buffer->text.count;
  AmyRange line = line_range(buffer, position.line);
  size_t offset = line.start;
  for (size_t column = 0; offset < line.end;) {
    size_t size = character_size(buffer, offset);
    column += character_columns(size, encoding);
    if (column > position.column) break;
    offset += size;
  }
  return offset;
}

/* Moves `place`, the start of a character, to the start of the one that holds `offset`. */
static size_t columns_up_to(const Buffer *buffer, size_t *place, size_t offset, AmyEncoding encoding) {
  size_t columns = 0;
  while (*place < offset) {
    size_t size = character_size(buffer, *place);
    if (*place + size > offset) break;
    *place += size;
    columns += character_columns(size, encoding);
  }
  return columns;
}

/* Brings the last place to the start of a character on `line` that is not past `offset`. */
static void come_near(Buffer *buffer, AmyRange line, size_t offset, AmyEncoding encoding) {
  size_t last = buffer->last.offset;
  bool is_on_line = buffer->last.encoding == encoding && line.start < last && last <= line.end;
  if (is_on_line && last <= offset) return;
  size_t start = is_on_line && last - offset < offset - line.start ? offset : line.start;
  while (start > line.start && ((unsigned char)buffer->text.items[start] & 0xC0) == 0x80) start--;
  buffer->last.offset = start;
  buffer->last.encoding = encoding;
  buffer->last.column =
      start == line.start ? 0 : buffer->last.column - columns_up_to(buffer, &start, last, encoding);
}

AmyPosition buffer_position(Buffer *buffer, size_t offset, AmyEncoding encoding) {
  size_t index = lines_starting_before(buffer, smaller(offset, buffer->text.count) + 1) - 1;
  AmyRange line = line_range(buffer, index);
  offset = offset < line.start ? line.start : smaller(offset, line.end);
  come_near(buffer, line, offset, encoding);
  buffer->last.column += columns_up_to(buffer, &buffer->last.offset, offset, encoding);
  return (AmyPosition){index, buffer->last.column};
}
