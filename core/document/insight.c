#include "document/insight.h"

#include "syntax/tree.h"
#include "tactic/explain/explain.h"

static bool add_notes(Reply *reply, Notes notes) {
  for (size_t i = 0; i < notes.count; i++) {
    reply_add_piece(reply, notes.items[i].kind == NOTE_CODE, notes.items[i].text);
    if (notes.items[i].kind == NOTE_TABLE) reply->pieces.items[reply->pieces.count - 1].is_table = true;
  }
  return notes.count > 0;
}

static const Token *token_at(const Study *study, uint32_t offset) {
  for (size_t i = 0; study->declaration && i < study->declaration->tokens.count; i++) {
    const Token *token = &study->declaration->tokens.items[i];
    if (token->span.start <= offset && offset < token->span.end) return token;
  }
  return NULL;
}

bool insight_find_name(Study *study, uint32_t offset, Mention *mention) {
  const Token *token = study->run ? token_at(study, offset) : NULL;
  if (!token || token->kind != TOKEN_NAME || token->starts_line) return false;
  const char *name = text_from_bytes(&study->arena, study->source->bytes + token->span.start,
                                     token->span.end - token->span.start);
  *mention = (Mention){.span = token->span, .term = introduced_variable(study->run, offset, name)};
  return mention->term != NULL;
}

/* The narrowest that holds `token`. A conditioning counts on its first word only. */
static const Phrase *phrase_at(Study *study, Span token) {
  const Phrase *best = NULL;
  for (size_t i = 0; i < study->elaborator.phrases.count; i++) {
    const Phrase *phrase = &study->elaborator.phrases.items[i];
    Span span = phrase->span;
    bool is_assertion = known_type_is(&study->theory, phrase->term->type, KNOWN_TYPE_prop);
    if (span.start > token.start || span.end < token.end || (is_assertion && span.start != token.start))
      continue;
    if (!best || span.end - span.start < best->span.end - best->span.start) best = phrase;
  }
  return best;
}

/* What a name stands for here: a program without parameters, or else the phrase that it starts or runs in. */
static const Term *meaning_of(Study *study, Mention mention) {
  const Constant *constant = mention.entity ? mention.entity->constant : NULL;
  if (mention.hypothesis) return mention.hypothesis;
  if (constant && known_type_is(&study->theory, constant->type, KNOWN_TYPE_expr))
    return term_constant(&study->kernel, constant, constant->type);
  const Phrase *phrase = phrase_at(study, mention.span);
  bool is_program = mention.entity && mention.entity->kind == ENTITY_PROGRAM;
  if (phrase && (is_program || phrase->span.start == mention.span.start)) return phrase->term;
  bool is_distribution = constant && known_type_is(&study->theory, constant->type, KNOWN_TYPE_dist);
  return is_distribution ? term_constant(&study->kernel, constant, constant->type) : NULL;
}

/* A program without parameters is closed, and its body stands for all of it. */
static const Phrase *closed_program_at(Study *study, uint32_t offset) {
  if (study->declared.count == 0 || study->declaration->kind != DECLARATION_PROGRAM) return NULL;
  const Constant *constant = study->declared.items[0].entity->constant;
  Span body = study->declaration->members.items[0].body->span;
  if (!known_type_is(&study->theory, constant->type, KNOWN_TYPE_expr) || offset < body.start ||
      offset >= body.end)
    return NULL;
  Phrase phrase = {body, term_constant(&study->kernel, constant, constant->type)};
  return arena_copy(&study->arena, &phrase, sizeof phrase);
}

void insight_on_name(Reply *reply, Study *study, Mention mention) {
  if (study->run && mention.term &&
      add_notes(reply, explain_variable(study->run, mention.span.start, mention.term)))
    return;
  if (add_notes(reply, explain_term(&study->elaborator, meaning_of(study, mention)))) return;
  const Phrase *program = closed_program_at(study, mention.span.start);
  Notes notes = program ? explain_term(&study->elaborator, program->term) : (Notes){0};
  if (notes.count > 0) reply_add_piece(reply, false, "The whole program:");
  add_notes(reply, notes);
}

Span insight_on_phrase(Reply *reply, Study *study, uint32_t offset) {
  const Token *token = token_at(study, offset);
  const Phrase *phrase = phrase_at(study, token ? token->span : (Span){offset, offset + 1});
  if (!phrase) phrase = closed_program_at(study, offset);
  return phrase && add_notes(reply, explain_term(&study->elaborator, phrase->term)) ? phrase->span
                                                                                    : (Span){0};
}

bool insight_on_step(Reply *reply, ProofRun *run, uint32_t offset) {
  return add_notes(reply, explain_step(run, offset));
}
