/* Suggested steps as edits, laid out as the lines around them are. */
#include "document/editor/answer.h"

#include "syntax/character.h"

/* Where steps go: `lead` and the first replace the span, and `next_line` comes before each of the others. */
typedef struct Slot {
  Span span;
  const char *lead, *next_line;
} Slot;

/* White space as wide as what comes before the offset on its line. */
static const char *indent_up_to(const Asking *asking, uint32_t offset) {
  const char *bytes = asking->study->source->bytes;
  uint32_t start = offset;
  while (start > 0 && !byte_ends_line(bytes[start - 1])) start--;
  TextBuilder indent = {.arena = asking->arena};
  for (uint32_t i = start; i < offset; i++)
    if (((unsigned char)bytes[i] & 0xC0) != 0x80) text_append(&indent, bytes[i] == '\t' ? "\t" : " ");
  return text_copy(asking->arena, text_built(&indent));
}

static const char *line_break(const Source *source) {
  const char *carriage_return = memchr(source->bytes, '\r', source->outline.length);
  if (!carriage_return) return "\n";
  return memchr(source->bytes, '\n', source->outline.length) ? "\r\n" : "\r";
}

/* Past a comment that ends the line. */
static uint32_t end_of_remarks(const Asking *asking, uint32_t offset) {
  Lexer lexer = lexer_start(source_text(asking->study->source), offset);
  Token token = lexer_next(&lexer);
  if (token.kind != TOKEN_COMMENT) return offset;
  const char *between = asking_text(asking, (Span){offset, token.span.start});
  return strpbrk(between, "\r\n") ? offset : token.span.end;
}

static bool is_blank(const Asking *asking, Span line) {
  return strspn(asking_text(asking, line), " \t") == line.end - line.start;
}

static Slot find_slot(const Asking *asking, const Suggestions *found) {
  Span neighbour = found->neighbour;
  const char *indent = indent_up_to(asking, neighbour.start);
  bool follows_dash = found->starts_block && neighbour.end == neighbour.start + 1;
  if (found->starts_block)
    indent = follows_dash || neighbour.start == 0 ||
                     byte_ends_line(asking->study->source->bytes[neighbour.start - 1])
                 ? text_format(asking->arena, "%s  ", indent)
                 : "  ";
  const char *next_line = text_format(asking->arena, "%s%s", line_break(asking->study->source), indent);
  if (found->replaces) return (Slot){neighbour, "", next_line};
  if (follows_dash) return (Slot){{neighbour.end, neighbour.end}, " ", next_line};
  if (asking->line.start > neighbour.end && is_blank(asking, asking->line))
    return (Slot){asking->line, indent, next_line};
  uint32_t end = end_of_remarks(asking, neighbour.end);
  return (Slot){{end, end}, next_line, next_line};
}

static void offer_bullets(const Asking *asking, Slot slot, size_t count) {
  TextBuilder text = {.arena = asking->arena};
  for (size_t i = 0; i < count; i++) text_append_format(&text, "%s- sorry", i ? slot.next_line : slot.lead);
  offer_add(asking, text_format(asking->arena, "Add a bullet for each of the %zu goals", count));
  offer_edit(asking, slot.span, text_built(&text));
}

/* A `sorry` stays for the goals that the step leaves. */
static void offer_step(const Asking *asking, Slot slot, Suggestion suggestion) {
  Arena *arena = asking->arena;
  size_t left = suggestion.goal_count;
  const char *outcome = left == 0 ? "no goal" : left == 1 ? "1 goal" : text_format(arena, "%zu goals", left);
  bool keeps_sorry = left > 0 && text_equal(asking_text(asking, slot.span), "sorry");
  offer_add(asking, text_format(arena, "Use `%s`, which leaves %s", suggestion.step, outcome));
  offer_edit(asking, slot.span,
             text_format(arena, "%s%s%s%s", slot.lead, suggestion.step, keeps_sorry ? slot.next_line : "",
                         keeps_sorry ? "sorry" : ""));
}

void offer_steps(const Asking *asking) {
  const Study *study = asking->study;
  if (!study->run || !study->declaration->proof) return;
  const ProofSyntax *proof = study->declaration->proof;
  if (proof->qed_span.end > proof->qed_span.start && asking->line.start > proof->qed_span.end) return;
  Suggestions found = proof_suggest(study->run, asking->line);
  if (found.count == 0) return;
  Slot slot = find_slot(asking, &found);
  for (size_t i = 0; i < found.count; i++) {
    if (found.items[i].step)
      offer_step(asking, slot, found.items[i]);
    else
      offer_bullets(asking, slot, found.items[i].goal_count);
  }
}
