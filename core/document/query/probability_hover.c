#include "document/query/probability_hover.h"

#include "syntax/tree.h"
#include "tactic/explain/explain.h"

static bool add_notes(Reply *reply, Notes notes) {
  for (size_t i = 0; i < notes.count; i++) {
    reply_add_piece(reply, notes.items[i].kind == NOTE_CODE, notes.items[i].text);
    if (notes.items[i].kind == NOTE_TABLE) reply->pieces.items[reply->pieces.count - 1].is_table = true;
  }
  return notes.count > 0;
}

static const Token *token_at(const DeclarationState *state, uint32_t offset) {
  for (size_t i = 0; state->declaration && i < state->declaration->tokens.count; i++) {
    const Token *token = &state->declaration->tokens.items[i];
    if (token->span.start <= offset && offset < token->span.end) return token;
  }
  return NULL;
}

bool hover_find_introduced_name(DeclarationState *state, uint32_t offset, Mention *mention) {
  const Token *token = state->run ? token_at(state, offset) : NULL;
  if (!token || token->kind != TOKEN_NAME || token->starts_line) return false;
  const char *name = text_from_bytes(&state->arena, state->source->bytes + token->span.start,
                                     token->span.end - token->span.start);
  *mention = (Mention){.span = token->span, .term = introduced_variable(state->run, offset, name)};
  return mention->term != NULL;
}

/* The narrowest that holds `token`. A conditioning counts on its first word only. */
static const Phrase *phrase_at(DeclarationState *state, Span token) {
  const Phrase *best = NULL;
  for (size_t i = 0; i < state->elaborator.phrases.count; i++) {
    const Phrase *phrase = &state->elaborator.phrases.items[i];
    Span span = phrase->span;
    bool is_assertion = known_type_is(&state->theory, phrase->term->type, KNOWN_TYPE_prop);
    if (span.start > token.start || span.end < token.end || (is_assertion && span.start != token.start))
      continue;
    if (!best || span.end - span.start < best->span.end - best->span.start) best = phrase;
  }
  return best;
}

/* What a name stands for here: a program without parameters, or else the phrase that it starts or runs in. */
static const Term *meaning_of(DeclarationState *state, Mention mention) {
  const Constant *constant = mention.entity ? mention.entity->constant : NULL;
  if (mention.hypothesis) return mention.hypothesis;
  if (constant && known_type_is(&state->theory, constant->type, KNOWN_TYPE_expr))
    return term_constant(&state->kernel, constant, constant->type);
  const Phrase *phrase = phrase_at(state, mention.span);
  bool is_program = mention.entity && mention.entity->kind == ENTITY_PROGRAM;
  if (phrase && (is_program || phrase->span.start == mention.span.start)) return phrase->term;
  bool is_distribution = constant && known_type_is(&state->theory, constant->type, KNOWN_TYPE_dist);
  return is_distribution ? term_constant(&state->kernel, constant, constant->type) : NULL;
}

/* A program without parameters is closed, and its body stands for all of it. */
static const Phrase *closed_program_at(DeclarationState *state, uint32_t offset) {
  if (state->declared.count == 0 || state->declaration->kind != DECLARATION_PROGRAM) return NULL;
  const Constant *constant = state->declared.items[0].entity->constant;
  Span body = state->declaration->members.items[0].body->span;
  if (!known_type_is(&state->theory, constant->type, KNOWN_TYPE_expr) || offset < body.start ||
      offset >= body.end)
    return NULL;
  Phrase phrase = {body, term_constant(&state->kernel, constant, constant->type)};
  return arena_copy(&state->arena, &phrase, sizeof phrase);
}

void hover_explain_name(Reply *reply, DeclarationState *state, Mention mention) {
  if (state->run && mention.term &&
      add_notes(reply, explain_variable(state->run, mention.span.start, mention.term)))
    return;
  if (add_notes(reply, explain_term(&state->elaborator, meaning_of(state, mention)))) return;
  const Phrase *program = closed_program_at(state, mention.span.start);
  Notes notes = program ? explain_term(&state->elaborator, program->term) : (Notes){0};
  if (notes.count > 0) reply_add_piece(reply, false, "The whole program:");
  add_notes(reply, notes);
}

Span hover_explain_phrase(Reply *reply, DeclarationState *state, uint32_t offset) {
  const Token *token = token_at(state, offset);
  const Phrase *phrase = phrase_at(state, token ? token->span : (Span){offset, offset + 1});
  if (!phrase) phrase = closed_program_at(state, offset);
  return phrase && add_notes(reply, explain_term(&state->elaborator, phrase->term)) ? phrase->span
                                                                                    : (Span){0};
}

bool hover_explain_step(Reply *reply, ProofRun *run, uint32_t offset) {
  return add_notes(reply, explain_step(run, offset));
}
