/* The formatter, in the types of the public header. */
#include "amaryllis.h"

#include "syntax/format.h"

typedef struct Formatting {
  AmyFormatting shown; /* First, so that the two have one address. */
  Arena arena;
} Formatting;

static AmyFormatting format_within_limit(Arena *arena, Slice text) {
  if (text.length > AMY_SOURCE_LIMIT)
    return (AmyFormatting){.problem = "the file is past the limit of 16 MiB"};
  Formatted formatted = format_file(arena, text);
  if (formatted.problem)
    return (AmyFormatting){.problem = formatted.problem, .problem_offset = formatted.problem_offset};
  if (formatted.text.length > AMY_SOURCE_LIMIT)
    return (AmyFormatting){.problem = "the formatted file would be past the limit of 16 MiB"};
  AmyReplacement *edits = ARENA_ARRAY(arena, AmyReplacement, formatted.edits.count);
  for (size_t i = 0; i < formatted.edits.count; i++) {
    FormatEdit edit = formatted.edits.items[i];
    edits[i] = (AmyReplacement){{edit.span.start, edit.span.end}, edit.text};
  }
  return (AmyFormatting){.text = formatted.text.bytes,
                         .length = formatted.text.length,
                         .edit_count = formatted.edits.count,
                         .edits = edits};
}

AmyFormatting *amy_format(const char *text, size_t length) {
  Arena arena = {0};
  Formatting *formatting = ARENA_NEW(&arena, Formatting);
  formatting->shown = format_within_limit(&arena, (Slice){text, length});
  formatting->arena = arena;
  return &formatting->shown;
}

void amy_formatting_free(AmyFormatting *formatting) {
  if (!formatting) return;
  Arena arena = ((Formatting *)formatting)->arena;
  arena_release(&arena);
}
