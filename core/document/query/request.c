#include "document/query/request.h"

#include "tactic/vacuity/vacuity.h"

#include <ctype.h>
#include <strings.h>

enum { FIXED_DIAGNOSTIC_LIMIT = 20 };

EditorOffer *offer_add(const EditorRequest *request, const char *label) {
  Reply *reply = request->reply;
  VECTOR_PUSH(&reply->arena, &reply->offers, (EditorOffer){.label = text_copy(&reply->arena, label)});
  return &reply->offers.items[reply->offers.count - 1];
}

void offer_edit(const EditorRequest *request, Span span, const char *text) {
  Reply *reply = request->reply;
  EditorOffer *offer = &reply->offers.items[reply->offers.count - 1];
  VECTOR_PUSH(&reply->arena, &offer->edits,
              (EditorEdit){{span.start, span.end}, text_copy(&reply->arena, text)});
}

const char *request_text(const EditorRequest *request, Span span) {
  return source_part(request->arena, request->state->source, span);
}

TokenKind request_token_kind(const EditorRequest *request, size_t token) {
  return token < request->tokens.count ? request->tokens.items[token].kind : TOKEN_EOF;
}

int editor_match(const char *typed, const char *name) {
  size_t length = strlen(typed);
  if (strncmp(name, typed, length) == 0) return 0;
  if (strncasecmp(name, typed, length) == 0) return 1;
  if (strstr(name, typed)) return 2;
  for (; *name && *typed; name++) typed += tolower((unsigned char)*name) == tolower((unsigned char)*typed);
  return *typed ? EDITOR_NO_MATCH : 3;
}

/* In a pattern, only the very start of a constructor's name is a sign that no variable is meant. */
static void complete(const EditorRequest *request, const char *typed) {
  Naming naming = naming_at(request, request->offset);
  if (naming == NAMING_NEW) return;
  Candidates candidates = candidates_at(request, request->offset);
  for (size_t i = 0; i < candidates.count; i++) {
    Candidate *candidate = &candidates.items[i];
    bool fits = naming == NAMING_NOTHING || candidate->kind == NAME_CONSTRUCTOR;
    candidate->distance = fits ? editor_match(typed, candidate->name) : EDITOR_NO_MATCH;
  }
  offer_best(request, candidates, naming == NAMING_PATTERN ? 0 : EDITOR_NO_MATCH - 1);
  request->reply->offers.is_cut_short |= naming == NAMING_PATTERN; /* Or the editor would match loosely. */
}

static void fix_line(const EditorRequest *request, const Diagnostics *diagnostics) {
  for (size_t i = 0, fixed = 0; i < diagnostics->count && fixed < FIXED_DIAGNOSTIC_LIMIT; i++) {
    Span span = diagnostics->items[i].span;
    if (span.start > request->line.end || span.end < request->line.start) continue;
    offer_fixes(request, diagnostics->items[i]);
    fixed++;
  }
}

static void act(const EditorRequest *request) {
  DeclarationState *state = request->state;
  if (state->may_be_vacuous)
    vacuity_warn(&state->elaborator, state->declared.items[0].entity, state->declaration);
  fix_line(request, &request->state->syntax_diagnostics);
  fix_line(request, &request->state->diagnostics);
  offer_steps(request);
}

void editor_answer(Reply *reply, DeclarationState *state, uint32_t offset, Span line) {
  EditorRequest request = {reply,  state, &state->arena,
                           offset, line,  index_tokens(&state->arena, state->source)};
  if (reply->asked == EDITOR_ASK_COMPLETIONS) complete(&request, reply->argument);
  if (reply->asked == EDITOR_ASK_ACTIONS) act(&request);
  if (reply->asked == EDITOR_ASK_SEARCH) offer_theorems(&request, reply->argument);
  reply->answer.found = true;
}
