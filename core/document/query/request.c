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

/* The `M.` that ends at the offset, or else an empty span there. */
static Span qualifier_before(const EditorRequest *request) {
  uint32_t offset = request->offset;
  const Source *source = request->state->source;
  Span none = {offset, offset};
  if (offset < strlen("M.") || source->bytes[offset - 1] != '.') return none;
  size_t token = index_token_at(request->tokens, offset - strlen("M."));
  if (request_token_kind(request, token) != TOKEN_NAME) return none;
  uint32_t start = request->tokens.items[token].span.start;
  Aliases *aliases = &request->state->recorder.scope.aliases;
  return start < offset && aliases->has(aliases, (Slice){source->bytes + start, offset - 1 - start})
             ? (Span){start, offset}
             : none;
}

/* In a pattern, only the very start of a constructor's name is a sign that no variable is meant. */
static void complete(const EditorRequest *request, const char *typed) {
  Span span = qualifier_before(request);
  const char *qualifier = request_text(request, span);
  Naming naming = naming_at(request, span.start);
  if (naming == NAMING_NEW) return;
  Candidates candidates = candidates_at(request, span.start);
  for (size_t i = 0; i < candidates.count; i++) {
    Candidate *candidate = &candidates.items[i];
    bool fits = (naming == NAMING_NOTHING || candidate->kind == NAME_CONSTRUCTOR) &&
                text_starts_with(candidate->name, qualifier);
    if (fits) candidate->name += strlen(qualifier);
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
  EditorRequest request = {
      reply,  state, &state->arena,
      offset, line,  index_tokens(&state->arena, state->source, &state->recorder.scope.aliases)};
  if (reply->asked == EDITOR_ASK_COMPLETIONS) complete(&request, reply->argument);
  if (reply->asked == EDITOR_ASK_ACTIONS) act(&request);
  if (reply->asked == EDITOR_ASK_SEARCH) offer_theorems(&request, reply->argument);
  if (reply->asked == EDITOR_ASK_TRACE) offer_trace(&request, reply->argument);
  reply->answer.found = true;
}
