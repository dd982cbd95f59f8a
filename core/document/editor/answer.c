/* Completions, actions and searches, as lists of offers. */
#include "document/editor/answer.h"

#include "syntax/parse.h"
#include "tactic/find.h"

enum { OFFER_LIMIT = 100, FIXED_DIAGNOSTIC_LIMIT = 20 };

EditorOffer *offer_add(const Asking *asking, const char *label) {
  Reply *reply = asking->reply;
  VECTOR_PUSH(&reply->arena, &reply->offers, (EditorOffer){.label = text_copy(&reply->arena, label)});
  return &reply->offers.items[reply->offers.count - 1];
}

void offer_edit(const Asking *asking, Span span, const char *text) {
  Reply *reply = asking->reply;
  EditorOffer *offer = &reply->offers.items[reply->offers.count - 1];
  VECTOR_PUSH(&reply->arena, &offer->edits,
              (EditorEdit){{span.start, span.end}, text_copy(&reply->arena, text)});
}

const char *asking_text(const Asking *asking, Span span) {
  return source_part(asking->arena, asking->study->source, span);
}

TokenKind asking_kind(const Asking *asking, size_t token) {
  return token < asking->tokens.count ? asking->tokens.items[token].kind : TOKEN_EOF;
}

static void offer_best(const Asking *asking, Candidates candidates, int distance) {
  candidates_rank(&candidates, distance);
  asking->reply->offers.is_cut_short = candidates.count > OFFER_LIMIT;
  for (size_t i = 0; i < candidates.count && i < OFFER_LIMIT; i++)
    offer_candidate(asking, &candidates.items[i]);
}

static void complete(const Asking *asking, const char *typed) {
  Candidates candidates = candidates_at(asking, asking->offset);
  for (size_t i = 0; i < candidates.count; i++)
    candidates.items[i].distance = editor_match(typed, candidates.items[i].name);
  offer_best(asking, candidates, EDITOR_NO_MATCH - 1);
}

static void fix_line(const Asking *asking, const Diagnostics *diagnostics) {
  for (size_t i = 0, fixed = 0; i < diagnostics->count && fixed < FIXED_DIAGNOSTIC_LIMIT; i++) {
    Span span = diagnostics->items[i].span;
    if (span.start > asking->line.end || span.end < asking->line.start) continue;
    offer_fixes(asking, diagnostics->items[i]);
    fixed++;
  }
}

static void act(const Asking *asking) {
  fix_line(asking, &asking->study->syntax_diagnostics);
  fix_line(asking, &asking->study->diagnostics);
  offer_steps(asking);
}

/* Sets `problem` if the text is no pattern. */
static Entities theorems_by_pattern(const Asking *asking, const char *pattern, const char **problem) {
  Diagnostics diagnostics = {.arena = asking->arena};
  Elaborator elaborator = {.theory = &asking->study->theory, .diagnostics = &diagnostics};
  const char *text = text_format(asking->arena, "#find %s", pattern);
  const Declaration *command = parse_declaration(asking->arena, (Slice){text, strlen(text)}, &diagnostics);
  Entities found = diagnostics.error_count ? (Entities){0} : find_theorems(&elaborator, command->subject);
  for (size_t i = diagnostics.count; i-- > 0;)
    if (diagnostics.items[i].severity == SEVERITY_ERROR) *problem = diagnostics.items[i].message;
  return found;
}

/* A single word also finds the theorems that have it in their name. */
static void search(const Asking *asking, const char *query) {
  const char *problem = NULL;
  Entities found = theorems_by_pattern(asking, query, &problem);
  bool is_word = text_is_name(query);
  if (problem && !is_word) {
    asking->reply->offers.problem = text_copy(&asking->reply->arena, problem);
    return;
  }
  Map ranks = {0};
  for (size_t i = 0; i < found.count; i++) map_put(asking->arena, &ranks, found.items[i], 0, &found.items[i]);
  Candidates candidates = candidates_declared(asking);
  int by_name = (int)found.count;
  for (size_t i = 0; i < candidates.count; i++) {
    Candidate *candidate = &candidates.items[i];
    const Entity *const *entry = candidate->entity ? map_get(&ranks, candidate->entity, 0) : NULL;
    bool is_named = is_word && candidate->kind == NAME_THEOREM && strstr(candidate->name, query);
    candidate->distance = entry ? (int)(entry - found.items) : by_name + !is_named;
  }
  offer_best(asking, candidates, by_name);
}

void editor_answer(Reply *reply, Study *study, uint32_t offset, Span line) {
  Asking asking = {reply, study, &study->arena, offset, line, index_tokens(&study->arena, study->source)};
  if (reply->asked == EDITOR_ASK_COMPLETIONS) complete(&asking, reply->argument);
  if (reply->asked == EDITOR_ASK_ACTIONS) act(&asking);
  if (reply->asked == EDITOR_ASK_SEARCH) search(&asking, reply->argument);
  reply->answer.found = true;
}
