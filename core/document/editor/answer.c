/* Completions, actions and searches, as lists of offers. */
#include "document/editor/answer.h"

#include "tactic/vacuity/vacuity.h"

enum { FIXED_DIAGNOSTIC_LIMIT = 20 };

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

/* In a pattern, only the very start of a constructor's name is a sign that no variable is meant. */
static void complete(const Asking *asking, const char *typed) {
  Naming naming = naming_at(asking, asking->offset);
  if (naming == NAMING_NEW) return;
  Candidates candidates = candidates_at(asking, asking->offset);
  for (size_t i = 0; i < candidates.count; i++) {
    Candidate *candidate = &candidates.items[i];
    bool fits = naming == NAMING_NOTHING || candidate->kind == NAME_CONSTRUCTOR;
    candidate->distance = fits ? editor_match(typed, candidate->name) : EDITOR_NO_MATCH;
  }
  offer_best(asking, candidates, naming == NAMING_PATTERN ? 0 : EDITOR_NO_MATCH - 1);
  asking->reply->offers.is_cut_short |= naming == NAMING_PATTERN; /* Or the editor would match loosely. */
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
  Study *study = asking->study;
  if (study->may_be_vacuous)
    vacuity_warn(&study->elaborator, study->declared.items[0].entity, study->declaration);
  fix_line(asking, &asking->study->syntax_diagnostics);
  fix_line(asking, &asking->study->diagnostics);
  offer_steps(asking);
}

void editor_answer(Reply *reply, Study *study, uint32_t offset, Span line) {
  Asking asking = {reply, study, &study->arena, offset, line, index_tokens(&study->arena, study->source)};
  if (reply->asked == EDITOR_ASK_COMPLETIONS) complete(&asking, reply->argument);
  if (reply->asked == EDITOR_ASK_ACTIONS) act(&asking);
  if (reply->asked == EDITOR_ASK_SEARCH) offer_theorems(&asking, reply->argument);
  reply->answer.found = true;
}
