#include "server/cli/report.h"

#include "base/utf8.h"
#include "protocol/lsp_results.h"
#include "server/terminal.h"

/* A long line is cut to EXCERPT_COLUMNS, of which at most LEAD_COLUMNS come before the caret. */
enum { EXCERPT_COLUMNS = 160, LEAD_COLUMNS = 100, TAB_COLUMNS = 4 };

static const char BOLD[] = "1", RED[] = "1;31", GREEN[] = "1;32", YELLOW[] = "1;33", BLUE[] = "1;34";

typedef struct Page {
  Arena arena; /* Emptied after each paragraph. */
  TextBuilder text;
  bool has_colour;
} Page;

static void put(Page *page, const char *text) {
  text_append_visible(&page->text, text, strlen(text));
}

static void put_styled(Page *page, const char *style, const char *text) {
  if (page->has_colour) text_append_format(&page->text, "\033[%sm", style);
  put(page, text);
  if (page->has_colour) text_append(&page->text, "\033[0m");
}

static void end_paragraph(Page *page) {
  terminal_print(text_built(&page->text));
  arena_release(&page->arena);
  page->text = (TextBuilder){.arena = &page->arena};
}

static void put_place(Page *page, const Input *input, AmyPosition place) {
  put_styled(page, BOLD, text_format(&page->arena, "%s:%zu:%zu: ", input->path, place.line, place.column));
}

/* A source line as it is shown, and what goes under it. */
typedef struct Excerpt {
  TextBuilder source, indent, marks;
} Excerpt;

static void add_character(Excerpt *excerpt, const char *text, size_t offset, Utf8Character character,
                          AmyRange marked) {
  bool is_tab = character.code_point == '\t';
  size_t width = is_tab ? TAB_COLUMNS : terminal_width(character.code_point);
  if (is_tab)
    text_append_format(&excerpt->source, "%*s", TAB_COLUMNS, "");
  else
    text_append_visible(&excerpt->source, text + offset, character.length);
  for (size_t i = 0; i < width; i++) {
    if (offset < marked.start)
      text_append(&excerpt->indent, " ");
    else if (offset < marked.end)
      text_append(&excerpt->marks, excerpt->marks.length == 0 ? "^" : "~");
  }
}

static Excerpt make_excerpt(Arena *arena, const AmyDocument *document, AmyRange marked, AmyPosition place) {
  Excerpt excerpt = {.source = {.arena = arena}, .indent = {.arena = arena}, .marks = {.arena = arena}};
  size_t skipped = place.column > LEAD_COLUMNS ? place.column - LEAD_COLUMNS : 0;
  size_t at = amy_offset_of(document, (AmyPosition){place.line - 1, skipped}, AMY_CODE_POINTS);
  size_t length = 0;
  const char *text = amy_document_text(document, &length);
  if (skipped > 0) {
    text_append(&excerpt.source, "...");
    text_append(&excerpt.indent, "   ");
  }
  for (size_t shown = 0; at < length && text[at] != '\n' && text[at] != '\r'; shown++) {
    if (shown == EXCERPT_COLUMNS) {
      text_append(&excerpt.source, "...");
      break;
    }
    Utf8Character character = utf8_decode(text + at, length - at);
    add_character(&excerpt, text, at, character, marked);
    at += character.length;
  }
  if (excerpt.marks.length == 0) text_append(&excerpt.marks, "^");
  return excerpt;
}

static void put_excerpt(Page *page, const Excerpt *excerpt, size_t line, const char *style) {
  const char *gutter = text_format(&page->arena, "%5zu |", line);
  put_styled(page, BLUE, gutter);
  if (excerpt->source.length > 0) put(page, " ");
  put(page, text_built(&excerpt->source));
  put(page, "\n");
  put_styled(page, BLUE, text_format(&page->arena, "%*s ", (int)strlen(gutter), "|"));
  put(page, text_built(&excerpt->indent));
  put_styled(page, style, text_built(&excerpt->marks));
  put(page, "\n");
}

/* Takes lines of a message, from the line feed before the first. */
static void put_lines(Page *page, const char *rest, const char *end) {
  while (rest + 1 < end) {
    size_t length = strcspn(++rest, "\n");
    if (length > 0) put(page, "  ");
    text_append_visible(&page->text, rest, length);
    put(page, "\n");
    rest += length;
  }
}

static void put_diagnostic(Page *page, const Input *input, const AmyDiagnostic *diagnostic) {
  const char *style = diagnostic->severity == AMY_ERROR     ? RED
                      : diagnostic->severity == AMY_WARNING ? YELLOW
                                                            : BLUE;
  AmyPosition place = verdict_place(input->document, diagnostic->range.start);
  const char *message = diagnostic->message;
  const char *end = message + strlen(message);
  const char *second_line = message + strcspn(message, "\n");
  /* A complaint runs on where it quotes a long term, and is said whole before the source interrupts it. */
  bool runs_on = diagnostic->severity != AMY_INFORMATION && second_line[0] && second_line[1] == ' ';
  const char *detail = runs_on ? strstr(message, "\n\n") : second_line;
  if (!detail) detail = end;
  put_place(page, input, place);
  put_styled(page, style, text_format(&page->arena, "%s: ", verdict_severity_name(diagnostic->severity)));
  put_styled(page, BOLD, text_from_bytes(&page->arena, message, (size_t)(second_line - message)));
  put(page, text_format(&page->arena, " [%s]\n", diagnostic->code));
  put_lines(page, second_line, detail);
  Excerpt excerpt = make_excerpt(&page->arena, input->document, diagnostic->range, place);
  put_excerpt(page, &excerpt, place.line, style);
  put_lines(page, detail, end);
  put(page, "\n");
  end_paragraph(page);
}

static const char *status_style(AmyStatus status) {
  return status == AMY_PROVED ? GREEN : status == AMY_ADMITTED ? YELLOW : RED;
}

static void put_unproved(Page *page, const Input *input, const AmyTheorem *theorem) {
  put_place(page, input, verdict_place(input->document, theorem->range.start));
  put_styled(page, status_style(theorem->status), lsp_status_name(theorem->status));
  put(page, text_format(&page->arena, ": %s", theorem->name));
  for (size_t i = 0; i < theorem->axiom_count; i++)
    put(page, text_format(&page->arena, "%s%s", i == 0 ? ", which rests on " : ", ", theorem->axioms[i]));
  put(page, "\n");
  end_paragraph(page);
}

static void put_count(Page *page, const char *before, size_t count, const char *noun) {
  put(page, text_format(&page->arena, "%s%zu %s%s", before, count, noun, count == 1 ? "" : "s"));
}

static void put_totals(Page *page, const Tally *tally) {
  put_count(page, "", tally->theorems, "theorem");
  put_count(page, " in ", tally->files, "file");
  const char *separator = ": ";
  for (AmyStatus status = AMY_PENDING; status <= AMY_REFUTED; status++) {
    if (tally->by_status[status] == 0) continue;
    put(page, separator);
    put_styled(page, status_style(status),
               text_format(&page->arena, "%zu %s", tally->by_status[status], lsp_status_name(status)));
    separator = ", ";
  }
  if (tally->errors > 0) put_count(page, "; ", tally->errors, "error");
  if (tally->warnings > 0) put_count(page, "; ", tally->warnings, "warning");
  if (tally->unreadable > 0) put_count(page, "; ", tally->unreadable, "unreadable path");
  put(page, "\n");
  end_paragraph(page);
}

void report_text(const Inputs *inputs, const Tally *tally) {
  Page page = {.text = {.arena = &page.arena}, .has_colour = terminal_wants_colour(stdout)};
  const Input *end = inputs->items + inputs->count;
  for (const Input *input = inputs->items; input < end; input++) {
    size_t count = 0;
    const AmyDiagnostic *diagnostics = input->document ? amy_diagnostics(input->document, &count) : NULL;
    for (size_t i = 0; i < count; i++) put_diagnostic(&page, input, &diagnostics[i]);
  }
  for (const Input *input = inputs->items; input < end; input++) {
    size_t count = 0;
    const AmyTheorem *theorems = input->document ? amy_theorems(input->document, &count) : NULL;
    for (size_t i = 0; i < count; i++)
      if (theorems[i].status != AMY_PROVED) put_unproved(&page, input, &theorems[i]);
  }
  if (tally->files > 0) put_totals(&page, tally);
}
