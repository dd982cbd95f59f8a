/* format.c: formats a file one declaration at a time, and reads each result back before it is used. */
#include "syntax/format.h"

#include "base/map.h"
#include "syntax/character.h"
#include "syntax/format_sheet.h"
#include "syntax/outline.h"
#include "syntax/parse.h"

typedef struct Formatter {
  Aliases aliases; /* First, so that it leads back here. */
  TextMap alias_names;
  Arena *arena;
  Slice file;
  const char *line_end; /* For the breaks that are added. */
  TextBuilder text;
  Formatted result;

  Arena scratch; /* Lasts for one declaration, */
  Span current;  /* which is this one. */
} Formatter;

/* The new text of one declaration. */
typedef struct Draft {
  TextBuilder text;
  FormatEdits edits;
} Draft;

static bool has_alias(Aliases *aliases, Slice name) {
  Formatter *formatter = (Formatter *)aliases;
  return text_map_get(&formatter->alias_names,
                      text_from_bytes(&formatter->scratch, name.bytes, name.length)) != NULL;
}

static void refuse(Formatter *formatter, uint32_t offset, const char *problem) {
  formatter->result = (Formatted){text_copy(formatter->arena, problem), formatter->current.start + offset,
                                  .text = formatter->file};
}

/* ---- Writing ---- */

static const char *first_line_end(Slice text, const char *otherwise) {
  for (size_t at = 0; at < text.length; at++) {
    if (text.bytes[at] == '\n') return "\n";
    if (text.bytes[at] == '\r') return at + 1 < text.length && text.bytes[at + 1] == '\n' ? "\r\n" : "\r";
  }
  return otherwise;
}

static bool is_inside_crlf(Slice text, size_t at) {
  return at > 0 && at < text.length && text.bytes[at - 1] == '\r' && text.bytes[at] == '\n';
}

/* Leaves out what the two have in common at either end. `fresh` is ASCII, so no character is split. */
static void add_edit(Draft *draft, uint32_t start, Slice old, Slice fresh) {
  size_t shorter = old.length < fresh.length ? old.length : fresh.length;
  size_t head = 0;
  size_t tail = 0;
  while (head < shorter && old.bytes[head] == fresh.bytes[head]) head++;
  if (head == old.length && head == fresh.length) return;
  if (is_inside_crlf(old, head)) head--;
  while (head + tail < shorter && old.bytes[old.length - 1 - tail] == fresh.bytes[fresh.length - 1 - tail])
    tail++;
  if (tail > 0 && is_inside_crlf(old, old.length - tail)) tail--;
  Span span = {start + (uint32_t)head, start + (uint32_t)(old.length - tail)};
  const char *text = text_from_bytes(draft->text.arena, fresh.bytes + head, fresh.length - head - tail);
  VECTOR_PUSH(draft->text.arena, &draft->edits, (FormatEdit){span, text});
}

static void write_gap(const Formatter *formatter, Draft *draft, uint32_t start, const Piece *piece) {
  start += formatter->current.start;
  Slice old = {formatter->file.bytes + start, formatter->current.start + piece->token.span.start - start};
  bool ends_file = piece->token.kind == TOKEN_EOF && formatter->current.end == formatter->file.length;
  size_t before = draft->text.length;
  for (uint32_t i = 0; i < piece->breaks && !(ends_file && i > 0); i++)
    text_append(&draft->text, first_line_end(old, formatter->line_end));
  for (uint32_t i = 0; i < piece->spaces; i++) text_append(&draft->text, " ");
  add_edit(draft, start, old, (Slice){text_built(&draft->text) + before, draft->text.length - before});
}

static Draft write_sheet(const Formatter *formatter, const Sheet *sheet) {
  Draft draft = {.text = {.arena = sheet->arena}};
  Slice text = sheet->declaration->text;
  uint32_t written = lexer_start(text, 0).offset; /* After a byte-order mark. */
  text_append_bytes(&draft.text, text.bytes, written);
  for (size_t i = 0; i < sheet->pieces.count; i++) {
    Span span = sheet->pieces.items[i].token.span;
    budget_spend(sheet->arena->budget, 1);
    write_gap(formatter, &draft, written, &sheet->pieces.items[i]);
    text_append_bytes(&draft.text, text.bytes + span.start, span.end - span.start);
    written = span.end;
  }
  return draft;
}

static void accept_draft(Formatter *formatter, const Draft *draft) {
  text_append_bytes(&formatter->text, text_built(&draft->text), draft->text.length);
  for (size_t i = 0; i < draft->edits.count; i++) {
    FormatEdit edit = draft->edits.items[i];
    VECTOR_PUSH(formatter->arena, &formatter->result.edits,
                (FormatEdit){edit.span, text_copy(formatter->arena, edit.text)});
  }
}

/* ---- Checking ---- */

/* Tactics parse their own steps, but none takes a bracket without its partner. */
static void check_brackets(const Declaration *declaration, ProofBlock block, Diagnostics *diagnostics) {
  for (const ProofItem *item = block.items; item && item < block.items + block.count; item++) {
    check_brackets(declaration, item->block, diagnostics);
    ptrdiff_t depth = 0;
    for (size_t i = item->first_token; !item->is_bullet && i < item->end_token && depth >= 0; i++) {
      TokenKind kind = declaration->tokens.items[i].kind;
      depth += token_opens_bracket(kind) - token_closes_bracket(kind);
    }
    if (depth != 0)
      diagnose(diagnostics, SEVERITY_ERROR, "syntax-error", item->span, "this step has a bracket that %s",
               depth > 0 ? "is never closed" : "was never opened");
  }
}

static const Diagnostic *first_error(const Diagnostics *diagnostics) {
  for (size_t i = 0; i < diagnostics->count; i++)
    if (diagnostics->items[i].severity == SEVERITY_ERROR) return &diagnostics->items[i];
  return NULL;
}

static bool same_messages(const Diagnostics *left, const Diagnostics *right) {
  for (size_t i = 0; i < left->count && i < right->count; i++)
    if (!text_equal(left->items[i].message, right->items[i].message)) return false;
  return left->count == right->count;
}

static bool reads_the_same(Formatter *formatter, const Sheet *sheet, const Diagnostics *warnings,
                           const Draft *draft) {
  Diagnostics diagnostics = {.arena = sheet->arena};
  Slice text = {text_built(&draft->text), draft->text.length};
  const Declaration *declaration = parse_declaration(sheet->arena, text, &formatter->aliases, &diagnostics);
  if (!same_messages(warnings, &diagnostics)) return false;
  Sheet fresh = sheet_read(sheet->arena, declaration, 0);
  return sheet_same(sheet, &fresh);
}

/* ---- Declarations ---- */

static uint32_t margin_at(Slice file, uint32_t offset) {
  uint32_t start = offset;
  while (start > 0 && (file.bytes[start - 1] == ' ' || file.bytes[start - 1] == '\t')) start--;
  if (start > 0 && !byte_ends_line(file.bytes[start - 1])) return 0;
  uint32_t column = 0;
  while (start < offset) column = column_after(column, file.bytes[start++], TAB_WIDTH);
  return column;
}

/* Indentation can cause or hide the warning about a missing `;`. A header where it would keeps its own. The
 * try in between starts from what a second run would find, so that such a run changes nothing. */
static bool indent_and_accept(Formatter *formatter, Sheet *sheet, const Diagnostics *warnings) {
  enum { FROM_THE_TEXT, FROM_THE_RESULT, KEEPING_THE_HEADER };
  for (int attempt = FROM_THE_TEXT; attempt <= KEEPING_THE_HEADER; attempt++) {
    if (attempt == FROM_THE_RESULT) {
      sheet_indent(sheet, true);
      sheet_adopt_columns(sheet);
    }
    sheet_indent(sheet, attempt == KEEPING_THE_HEADER);
    Draft draft = write_sheet(formatter, sheet);
    if (!reads_the_same(formatter, sheet, warnings, &draft)) continue;
    accept_draft(formatter, &draft);
    return true;
  }
  return false;
}

static void format_declaration(void *context) {
  Formatter *formatter = context;
  Span span = formatter->current;
  Diagnostics diagnostics = {.arena = &formatter->scratch};
  Slice text = {formatter->file.bytes + span.start, span.end - span.start};
  const Declaration *declaration =
      parse_declaration(&formatter->scratch, text, &formatter->aliases, &diagnostics);
  if (declaration->proof) check_brackets(declaration, declaration->proof->block, &diagnostics);
  const Diagnostic *error = first_error(&diagnostics);
  if (error) {
    refuse(formatter, error->span.start, error->message);
    return;
  }
  if (declaration->alias) {
    const char *alias = text_copy(formatter->arena, declaration->alias->text);
    text_map_put(formatter->arena, &formatter->alias_names, alias, alias);
  }
  Sheet sheet = sheet_read(&formatter->scratch, declaration, margin_at(formatter->file, span.start));
  sheet_space(&sheet);
  if (indent_and_accept(formatter, &sheet, &diagnostics)) return;
  refuse(formatter, declaration->keyword_span.start, "formatting would change how this declaration is read");
}

Formatted format_file(Arena *arena, Slice text) {
  Formatter formatter = {.aliases = {has_alias},
                         .arena = arena,
                         .file = text,
                         .line_end = first_line_end(text, "\n"),
                         .text = {.arena = arena}};
  for (uint32_t start = 0; start < text.length; start = formatter.current.end) {
    Budget budget = budget_make(1, NULL);
    formatter.scratch.budget = &budget;
    formatter.current = (Span){start, start + outline_declaration(text, start).length};
    if (budget_run(&budget, format_declaration, &formatter) != BUDGET_FINISHED)
      refuse(&formatter, 0, "this declaration is too large to format within the limit of 1 GiB of memory");
    arena_release(&formatter.scratch);
    if (formatter.result.problem) return formatter.result;
  }
  formatter.result.text = (Slice){text_built(&formatter.text), formatter.text.length};
  return formatter.result;
}
