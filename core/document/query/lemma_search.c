/* The search for lemmas: by a pattern in their statements, and by words in their names. */
#include "document/query/request.h"

#include "syntax/parse.h"
#include "tactic/proof/proof.h"

#include <strings.h>

typedef VECTOR(const char *) Words;

/* How a word occurs in a name, best first. */
typedef enum Fit { FIT_WHOLE_PART, FIT_START_OF_PART, FIT_INSIDE_PART, FIT_NONE } Fit;

/* The lines up to the next declaration belong to this one, but what is written there could cite it. */
static bool is_past_declaration(const EditorRequest *request) {
  if (request->line.start <= request->state->source->outline.code_end) return false;
  return !is_in_proof(request, request->offset) ||
         request_token_kind(request, request->tokens.count - 1) == TOKEN_QED;
}

/* Sets `problem` if the text is no pattern. */
static Entities theorems_by_pattern(const EditorRequest *request, Setting setting, const char *pattern,
                                    const char **problem) {
  ScopeRecorder recorder = scope_recorder_make(request->arena, setting);
  Theory theory = {.kernel = &request->state->kernel, .scope = &recorder.scope};
  Diagnostics diagnostics = {.arena = request->arena};
  Elaborator elaborator = {.theory = &theory, .diagnostics = &diagnostics};
  const char *text = text_format(request->arena, "#find %s", pattern);
  const Declaration *command =
      parse_declaration(request->arena, (Slice){text, strlen(text)}, &recorder.scope.aliases, &diagnostics);
  Entities found = diagnostics.error_count ? (Entities){0} : find_theorems(&elaborator, command->subject);
  for (size_t i = diagnostics.count; i-- > 0;)
    if (diagnostics.items[i].severity == SEVERITY_ERROR) *problem = diagnostics.items[i].message;
  return found;
}

/* None if the query holds anything but names and reserved words. */
static Words words_of(Arena *arena, const char *query) {
  Words words = {0};
  Lexer lexer = lexer_start((Slice){query, strlen(query)}, 0);
  for (Token token = lexer_next_code(&lexer); token.kind != TOKEN_EOF; token = lexer_next_code(&lexer)) {
    if (token.kind != TOKEN_NAME && !token_is_reserved_word(token.kind)) return (Words){0};
    VECTOR_PUSH(arena, &words,
                text_from_bytes(arena, query + token.span.start, token.span.end - token.span.start));
  }
  return words;
}

static Fit fit_of_word(const char *word, const char *name) {
  size_t length = strlen(word);
  Fit best = FIT_NONE;
  for (const char *at = name; *at; at++) {
    if (strncasecmp(at, word, length) != 0) continue;
    Fit fit = at > name && at[-1] != '_'                ? FIT_INSIDE_PART
              : at[length] == '_' || at[length] == '\0' ? FIT_WHOLE_PART
                                                        : FIT_START_OF_PART;
    if (fit < best) best = fit;
  }
  return best;
}

/* That of the word which fits worst. */
static Fit fit_of_words(Words words, const Candidate *candidate) {
  Fit worst = words.count > 0 && candidate->kind == NAME_THEOREM ? FIT_WHOLE_PART : FIT_NONE;
  for (size_t i = 0; i < words.count && worst != FIT_NONE; i++) {
    Fit fit = fit_of_word(words.items[i], candidate->name);
    if (fit > worst) worst = fit;
  }
  return worst;
}

/* Those with both the pattern and the words come first. Then come those with the pattern, as many as leave
 * room for the last group: those with the words. */
static int rank(const EditorRequest *request, Candidates candidates, Words words, Entities found) {
  Map places = {0};
  for (size_t i = 0; i < found.count; i++)
    map_put(request->arena, &places, found.items[i], 0, &found.items[i]);
  int room = OFFER_LIMIT;
  for (size_t i = 0; i < candidates.count; i++) room -= fit_of_words(words, &candidates.items[i]) != FIT_NONE;
  int count = (int)found.count;
  int crowded_out = 2 * count + FIT_NONE;
  for (size_t i = 0; i < candidates.count; i++) {
    Candidate *candidate = &candidates.items[i];
    const Entity *const *entry = candidate->entity ? map_get(&places, candidate->entity, 0) : NULL;
    int place = entry ? (int)(entry - found.items) : count;
    Fit fit = fit_of_words(words, candidate);
    if (fit != FIT_NONE)
      candidate->distance = entry ? place : 2 * count + (int)fit;
    else
      candidate->distance = entry && place < room ? count + place : crowded_out + place;
  }
  return crowded_out + count - 1;
}

void offer_theorems(const EditorRequest *request, const char *query) {
  const char *problem = NULL;
  Setting setting = request->state->recorder.setting;
  setting.place += is_past_declaration(request);
  Entities found = theorems_by_pattern(request, setting, query, &problem);
  Words words = words_of(request->arena, query);
  Candidates candidates = candidates_declared(request, &setting);
  offer_best(request, candidates, rank(request, candidates, words, found));
  Reply *reply = request->reply;
  if (!problem || reply->offers.count > 0 || words.count == 1) return;
  const char *preface =
      words.count ? "no theorem has all these words in its name, and they are no pattern: " : "";
  reply->offers.problem = text_format(&reply->arena, "%s%s", preface, problem);
}
