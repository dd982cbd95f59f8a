/* Suggested steps as edits, laid out as the lines around them are. */
#include "document/query/request.h"

#include "syntax/character.h"

/* Where steps go: `lead` and the first replace the span, and `next_line` comes before each of the others. */
typedef struct Slot {
  Span span;
  const char *lead, *next_line;
} Slot;

/* White space as wide as what comes before the offset on its line. */
static const char *indent_up_to(const EditorRequest *request, uint32_t offset) {
  const char *bytes = request->state->source->bytes;
  uint32_t start = offset;
  while (start > 0 && !byte_ends_line(bytes[start - 1])) start--;
  TextBuilder indent = {.arena = request->arena};
  for (uint32_t i = start; i < offset; i++)
    if (((unsigned char)bytes[i] & 0xC0) != 0x80) text_append(&indent, bytes[i] == '\t' ? "\t" : " ");
  return text_copy(request->arena, text_built(&indent));
}

static const char *line_break(const Source *source) {
  const char *carriage_return = memchr(source->bytes, '\r', source->outline.length);
  if (!carriage_return) return "\n";
  return memchr(source->bytes, '\n', source->outline.length) ? "\r\n" : "\r";
}

/* Past a comment that ends the line. */
static uint32_t end_of_remarks(const EditorRequest *request, uint32_t offset) {
  Lexer lexer = lexer_start(source_text(request->state->source), offset);
  Token token = lexer_next(&lexer);
  if (token.kind != TOKEN_COMMENT) return offset;
  const char *between = request_text(request, (Span){offset, token.span.start});
  return strpbrk(between, "\r\n") ? offset : token.span.end;
}

static bool is_blank(const EditorRequest *request, Span line) {
  return strspn(request_text(request, line), " \t") == line.end - line.start;
}

static Slot find_slot(const EditorRequest *request, const Suggestions *found) {
  Span neighbour = found->neighbour;
  const char *indent = indent_up_to(request, neighbour.start);
  bool follows_dash = found->starts_block && neighbour.end == neighbour.start + 1;
  if (found->starts_block)
    indent = follows_dash || neighbour.start == 0 ||
                     byte_ends_line(request->state->source->bytes[neighbour.start - 1])
                 ? text_format(request->arena, "%s  ", indent)
                 : "  ";
  const char *next_line = text_format(request->arena, "%s%s", line_break(request->state->source), indent);
  if (found->replaces) return (Slot){neighbour, "", next_line};
  if (follows_dash) return (Slot){{neighbour.end, neighbour.end}, " ", next_line};
  if (request->line.start > neighbour.end && is_blank(request, request->line))
    return (Slot){request->line, indent, next_line};
  uint32_t end = end_of_remarks(request, neighbour.end);
  return (Slot){{end, end}, next_line, next_line};
}

static void offer_bullets(const EditorRequest *request, Slot slot, size_t count) {
  TextBuilder text = {.arena = request->arena};
  for (size_t i = 0; i < count; i++) text_append_format(&text, "%s- sorry", i ? slot.next_line : slot.lead);
  offer_add(request, text_format(request->arena, "Add a bullet for each of the %zu goals", count));
  offer_edit(request, slot.span, text_built(&text));
}

/* A `sorry` stays for the goals that the step leaves. */
static void offer_step(const EditorRequest *request, Slot slot, Suggestion suggestion) {
  Arena *arena = request->arena;
  size_t left = suggestion.goal_count;
  const char *outcome = left == 0 ? "no goal" : left == 1 ? "1 goal" : text_format(arena, "%zu goals", left);
  bool keeps_sorry = left > 0 && text_equal(request_text(request, slot.span), "sorry");
  offer_add(request, text_format(arena, "Use `%s`, which leaves %s", suggestion.step, outcome));
  offer_edit(request, slot.span,
             text_format(arena, "%s%s%s%s", slot.lead, suggestion.step, keeps_sorry ? slot.next_line : "",
                         keeps_sorry ? "sorry" : ""));
}

void offer_steps(const EditorRequest *request) {
  const DeclarationState *state = request->state;
  if (!state->run || !state->declaration->proof) return;
  const ProofSyntax *proof = state->declaration->proof;
  if (proof->qed_span.end > proof->qed_span.start && request->line.start > proof->qed_span.end) return;
  Suggestions found = proof_suggest(state->run, request->line);
  if (found.count == 0) return;
  Slot slot = find_slot(request, &found);
  for (size_t i = 0; i < found.count; i++) {
    if (found.items[i].step)
      offer_step(request, slot, found.items[i]);
    else
      offer_bullets(request, slot, found.items[i].goal_count);
  }
}
