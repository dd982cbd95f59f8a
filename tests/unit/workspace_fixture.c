#include "tests/unit/workspace_fixture.h"

#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>

enum { OPEN_FOLDER_LIMIT = 8 };

int fixture_set_up(void **state) {
  Fixture *fixture = *state = calloc(1, sizeof(Fixture));
  if (!fixture) return -1;
  const char *parent = getenv("TMPDIR");
  fixture->folder =
      mkdtemp((char *)text_format(&fixture->arena, "%s/amaryllis-XXXXXX", parent ? parent : "/tmp"));
  fixture->workspace = amy_workspace_create(1);
  return fixture->folder ? 0 : -1;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk) {
  (void)status, (void)kind, (void)walk;
  return remove(path);
}

int fixture_tear_down(void **state) {
  Fixture *fixture = *state;
  int status = nftw(fixture->folder, remove_entry, OPEN_FOLDER_LIMIT, FTW_DEPTH | FTW_PHYS);
  amy_workspace_destroy(fixture->workspace);
  arena_release(&fixture->arena);
  free(fixture);
  return status;
}

const char *fixture_path(Fixture *fixture, const char *name) {
  return text_format(&fixture->arena, "%s/%s", fixture->folder, name);
}

void fixture_write(Fixture *fixture, const char *name, const char *text) {
  FILE *file = fopen(fixture_path(fixture, name), "w");
  assert_non_null(file);
  assert_int_not_equal(fputs(text, file), EOF);
  assert_int_equal(fclose(file), 0);
}

AmyDocument *fixture_open(Fixture *fixture, const char *name, const char *text) {
  return amy_document_open(fixture->workspace, name ? fixture_path(fixture, name) : NULL, text, strlen(text),
                           NULL);
}

size_t fixture_find(const AmyDocument *document, const char *text) {
  size_t length = 0;
  const char *whole = amy_document_text(document, &length);
  const char *found = strstr(whole, text);
  assert_non_null(found);
  return (size_t)(found - whole);
}

void fixture_replace(AmyDocument *document, const char *old, const char *replacement) {
  size_t start = fixture_find(document, old);
  amy_document_edit(document, start, start + strlen(old), replacement, strlen(replacement));
}

size_t fixture_random(uint64_t *seed, size_t bound) {
  *seed = *seed * 6364136223846793005U + 1442695040888963407U;
  return (size_t)(*seed >> 33) % bound;
}

const char *fixture_statuses(Fixture *fixture, AmyDocument *document) {
  static const char *const WORDS[] = {"pending", "proved", "admitted", "failed", "refuted"};
  amy_check_all(fixture->workspace);
  TextBuilder text = {.arena = &fixture->arena};
  size_t count = 0;
  const AmyTheorem *theorems = amy_theorems(document, &count);
  for (size_t i = 0; i < count; i++) {
    text_append_format(&text, "%s %s", theorems[i].name, WORDS[theorems[i].status]);
    for (size_t j = 0; j < theorems[i].axiom_count; j++)
      text_append_format(&text, "%c%s", j ? ' ' : '(', theorems[i].axioms[j]);
    text_append(&text, theorems[i].axiom_count ? "); " : "; ");
  }
  return text_built(&text);
}

const char *fixture_diagnostics(Fixture *fixture, AmyDocument *document) {
  static const char *const WORDS[] = {[AMY_ERROR] = "error", "warning", "information"};
  amy_check_all(fixture->workspace);
  assert_true(amy_is_settled(document));
  TextBuilder text = {.arena = &fixture->arena};
  size_t count = 0;
  const AmyDiagnostic *items = amy_diagnostics(document, &count);
  for (size_t i = 0; i < count; i++) {
    AmyPosition start = amy_position_of(document, items[i].range.start, AMY_CODE_POINTS);
    AmyPosition end = amy_position_of(document, items[i].range.end, AMY_CODE_POINTS);
    text_append_format(&text, "%zu:%zu-%zu:%zu %s %s: %s\n", start.line + 1, start.column + 1, end.line + 1,
                       end.column + 1, WORDS[items[i].severity], items[i].code, items[i].message);
  }
  return text_built(&text);
}

const char *fixture_ask(Fixture *fixture, AmyDocument *document, AmyQuestion question, size_t offset) {
  amy_ask(document, question, offset, fixture);
  amy_check_all(fixture->workspace);
  const AmyAnswer *answer = amy_next_answer(fixture->workspace);
  assert_non_null(answer);
  assert_ptr_equal(answer->tag, fixture);
  TextBuilder text = {.arena = &fixture->arena};
  if (!answer->found) text_append(&text, "nothing");
  if (answer->rendered) text_append(&text, answer->rendered);
  for (size_t i = 0; i < answer->piece_count; i++) text_append_format(&text, "%s\n", answer->pieces[i].text);
  assert_null(amy_next_answer(fixture->workspace));
  return text_built(&text);
}

const char *fixture_work(Fixture *fixture) {
  amy_check_all(fixture->workspace);
  AmyCounters before = fixture->counted;
  fixture->counted = amy_workspace_counters(fixture->workspace);
  return text_format(&fixture->arena, "%zu headers, %zu proofs",
                     fixture->counted.headers_elaborated - before.headers_elaborated,
                     fixture->counted.proofs_run - before.proofs_run);
}

void fixture_assert_contains(const char *text, const char *part, const char *file, int line) {
  if (strstr(text, part)) return;
  print_error("expected \"%s\" in:\n%s\n", part, text);
  _fail(file, line);
}
