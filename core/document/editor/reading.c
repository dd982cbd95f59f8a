#include "document/editor/reading.h"

#include "syntax/step.h"
#include "tactic/step.h"

typedef struct Reader {
  Arena *arena;
  const AmyDocument *document;
  const Unit *unit;
  Tokens tokens;
  const Occurrence **occurrences; /* For each token; NULL where there is none. */
  TextMap locals;                 /* To the latest Name with each text. */
} Reader;

const Binding *binding_seen(const AmyDocument *document, size_t place, Namespace space, const char *name) {
  if (!document->table) return NULL;
  PlacedBindings found = table_ask(document->table, place, (QuestionKind)space, name);
  return found.count > 0 ? found.items[0].binding : NULL;
}

bool unit_is_ready(AmyDocument *document, const Unit *unit) {
  if (unit->place < document->surveyed && !unit->needs_body) return true;
  document_set_cursor(document, unit->start);
  return false;
}

bool unit_has_text(const Unit *unit, const char *text) {
  Slice source = source_text(unit->source);
  size_t length = strlen(text);
  for (size_t i = 0; i + length <= source.length; i++)
    if (source.bytes[i] == text[0] && memcmp(source.bytes + i, text, length) == 0) return true;
  return false;
}

bool name_is_same(const Name *left, const Name *right) {
  return left->binding == right->binding && left->in_library == right->in_library &&
         left->binder.end == right->binder.end && text_equal(left->text, right->text) &&
         (left->binding || left->in_library || left->binder.end > 0);
}

static AmyRange token_range(const Reader *reader, size_t token) {
  return unit_range(reader->unit, reader->unit->source, reader->tokens.items[token].span);
}

static void take_index(Reader *reader, const Index *index) {
  for (size_t i = 0; index && i < index->occurrences.count; i++) {
    const Occurrence *occurrence = &index->occurrences.items[i];
    if (occurrence->token < reader->tokens.count && occurrence->binder < reader->tokens.count &&
        !reader->occurrences[occurrence->token])
      reader->occurrences[occurrence->token] = occurrence;
  }
}

/* ---- Declared names ---- */

static bool find_own(const Reader *reader, Name *name, Namespace space) {
  const Header *header = reader->unit->header;
  for (size_t i = 0; header && i < header->binding_count; i++) {
    const Binding *binding = &header->bindings[i];
    if (binding->space != space || !text_equal(binding->name, name->text)) continue;
    name->binding = binding;
    name->is_binder =
        unit_range(reader->unit, header->findings.source, binding->span).start == name->range.start;
    return true;
  }
  return false;
}

static bool find_earlier(const Reader *reader, Name *name, Namespace space) {
  const AmyDocument *document = reader->document;
  name->binding = binding_seen(document, reader->unit->place, space, name->text);
  if (!name->binding && !document->is_library)
    name->in_library = library_find(&document->workspace->library, space, name->text);
  return name->binding || name->in_library;
}

static void guess_declared(const Reader *reader, Name *name) {
  if (!find_own(reader, name, NAMES_OF_TERMS) && !find_own(reader, name, NAMES_OF_TYPES) &&
      !find_earlier(reader, name, NAMES_OF_TERMS) && !find_earlier(reader, name, NAMES_OF_TYPES))
    return;
  const Entity *entity = name->binding ? name->binding->entity : &name->in_library->entity;
  if (entity)
    name->kind = name_kind_of(entity);
  else
    name->kind = name->binding->space == NAMES_OF_TYPES ? NAME_TYPE : NAME_DEFINITION;
}

/* ---- One name ---- */

static void follow(const Reader *reader, Name *name, const Occurrence *occurrence) {
  name->kind = occurrence->kind;
  if (!name_kind_is_local(name->kind)) {
    (occurrence->is_own ? find_own : find_earlier)(reader, name,
                                                   name->kind == NAME_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS);
    return;
  }
  name->binder = token_range(reader, occurrence->binder);
  name->is_binder = occurrence->binder == occurrence->token;
  name->is_random = occurrence->is_random;
  name->is_made_up = occurrence->is_made_up;
  name->type = occurrence->type;
}

static bool is_whole(const Findings *findings) {
  return findings->index && !findings->has_error;
}

/* A sound declaration can have names that nothing read, such as the lemmas of an `auto` with no goal. */
static bool is_sound(const Unit *unit) {
  return unit->header && is_whole(&unit->header->findings) && !unit->needs_body &&
         (!unit->body || is_whole(&unit->body->findings));
}

static void guess(const Reader *reader, Name *name, size_t token) {
  bool is_in_proof = reader->tokens.items[token].span.start > reader->unit->source->outline.proof_start;
  const Name *local = text_map_get(&reader->locals, name->text);
  if (is_in_proof && token_may_start_step(reader->unit->source, reader->tokens, token) &&
      step_entry(name->text)) {
    name->kind = NAME_STEP;
  } else if (is_in_proof && text_is_step_keyword(name->text)) {
    name->kind = NAME_KEYWORD;
  } else if (!text_is_program_keyword(name->text)) {
    name->is_guess = local || !is_sound(reader->unit);
    if (!local) {
      guess_declared(reader, name);
      return;
    }
    name->kind = local->kind;
    name->binder = local->binder;
    name->is_random = local->is_random;
  }
}

NameList reading_of(Arena *arena, const AmyDocument *document, const Unit *unit) {
  Reader reader = {
      .arena = arena, .document = document, .unit = unit, .tokens = index_tokens(arena, unit->source)};
  reader.occurrences = ARENA_ARRAY(arena, const Occurrence *, reader.tokens.count);
  if (unit->header) take_index(&reader, unit->header->findings.index);
  if (unit->body) take_index(&reader, unit->body->findings.index);
  NameList names = {.items = ARENA_ARRAY(arena, Name, reader.tokens.count), .capacity = reader.tokens.count};
  for (size_t i = 0; i < reader.tokens.count; i++) {
    if (reader.tokens.items[i].kind != TOKEN_NAME) continue;
    Name *name = &names.items[names.count++];
    name->text = source_part(arena, unit->source, reader.tokens.items[i].span);
    name->range = token_range(&reader, i);
    if (reader.occurrences[i])
      follow(&reader, name, reader.occurrences[i]);
    else
      guess(&reader, name, i);
    if (name_kind_is_local(name->kind)) text_map_put(arena, &reader.locals, name->text, name);
  }
  return names;
}

Name reading_at(Arena *arena, const AmyDocument *document, size_t offset) {
  const Unit *unit = document_unit_at(document, offset);
  NameList names = unit ? reading_of(arena, document, unit) : (NameList){0};
  for (size_t i = 0; i < names.count; i++)
    if (names.items[i].range.start <= offset && offset <= names.items[i].range.end) return names.items[i];
  return (Name){0};
}
