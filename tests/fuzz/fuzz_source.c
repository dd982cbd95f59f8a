/* The input is an `.amy` file. It is checked, asked about, edited and formatted. */
#include "tests/fuzz/harness.h"

#include "amaryllis.h"
#include "base/text.h"

static bool is_inside(AmyRange range, size_t length) {
  return range.start <= range.end && range.end <= length;
}

/* After the name of a theorem that must never be proved. The seeds have many. */
static bool states_false(const char *rest) {
  static const char STATEMENT[] = " : false\nproof\n";
  return strncmp(rest, STATEMENT, strlen(STATEMENT)) == 0;
}

static const char *verdict(Arena *arena, AmyWorkspace *workspace, AmyDocument *document) {
  amy_check_all(workspace);
  FUZZ_REQUIRE(amy_is_settled(document));
  TextBuilder summary = {.arena = arena};
  size_t length = 0, count = 0;
  const char *text = amy_document_text(document, &length);
  const AmyDiagnostic *diagnostics = amy_diagnostics(document, &count);
  for (size_t i = 0; i < count; i++) {
    AmyRange range = diagnostics[i].range;
    FUZZ_REQUIRE(is_inside(range, length) && diagnostics[i].message[0]);
    text_append_format(&summary, "%zu-%zu %s\n", range.start, range.end, diagnostics[i].message);
  }
  const AmyTheorem *theorems = amy_theorems(document, &count);
  for (size_t i = 0; i < count; i++) {
    FUZZ_REQUIRE(is_inside(theorems[i].range, length) && theorems[i].status != AMY_PENDING);
    FUZZ_REQUIRE(theorems[i].status != AMY_PROVED || !states_false(text + theorems[i].range.end));
    text_append_format(&summary, "%s %d\n", theorems[i].name, (int)theorems[i].status);
  }
  return text_built(&summary);
}

static void ask(AmyWorkspace *workspace, AmyDocument *document, AmyQuestion question, size_t offset) {
  amy_ask(document, question, offset, NULL);
  amy_check_all(workspace);
  size_t length = 0;
  amy_document_text(document, &length);
  const AmyAnswer *answer = amy_next_answer(workspace);
  FUZZ_REQUIRE(answer && (!answer->found || is_inside(answer->range, length)));
  FUZZ_REQUIRE(!amy_next_answer(workspace));
}

static void format_twice(const char *text, size_t length) {
  AmyFormatting *once = amy_format(text, length);
  if (!once->problem) {
    AmyFormatting *twice = amy_format(once->text, once->length);
    FUZZ_REQUIRE(!twice->problem && twice->edit_count == 0);
    amy_formatting_free(twice);
  }
  amy_formatting_free(once);
}

/* Cutting a piece out and typing it back must lead to the verdict of a fresh start. */
static void retype(AmyWorkspace *workspace, AmyDocument *document, const char *text, AmyRange piece) {
  Arena arena = {0};
  const char *fresh = verdict(&arena, workspace, document);
  amy_document_edit(document, piece.start, piece.end, "", 0);
  verdict(&arena, workspace, document);
  amy_document_edit(document, piece.start, piece.start, text + piece.start, piece.end - piece.start);
  FUZZ_REQUIRE(text_equal(verdict(&arena, workspace, document), fresh));
  arena_release(&arena);
}

static size_t choose(uint64_t *choices, size_t bound) {
  size_t choice = *choices % bound;
  *choices /= bound;
  return choice;
}

void fuzz_one(const char *bytes, size_t length) {
  enum { LONGEST_PIECE = 12 };
  static AmyWorkspace *workspace; /* Loading the library takes longer than most inputs do. */
  if (!workspace) workspace = amy_workspace_create(FUZZ_BUDGET_FACTOR);
  uint64_t choices = text_hash_bytes(bytes, length);
  AmyDocument *document = amy_document_open(workspace, "/main.amy", bytes, length, NULL);
  size_t start = choose(&choices, length + 1), end = start + choose(&choices, LONGEST_PIECE);
  retype(workspace, document, bytes, (AmyRange){start, end < length ? end : length});
  ask(workspace, document, AMY_ASK_GOALS, choose(&choices, length + 1));
  ask(workspace, document, AMY_ASK_HOVER, choose(&choices, length + 1));
  amy_document_close(document);
  format_twice(bytes, length);
}
