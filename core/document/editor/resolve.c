#include "document/editor/resolve.h"

#include "syntax/step.h"
#include "tactic/steps/step.h"

typedef struct Resolver {
  Arena *arena;
  const AmyDocument *document;
  const Unit *unit;
  Tokens tokens;
  const Occurrence **occurrences; /* For each token; NULL where there is none. */
  const Name **names;             /* The same. */
  TextMap binders;                /* To the first Name with each text that is one, */
  TextMap doubles;                /* and to the second. */
  TextMap locals;                 /* To the latest Name with each text. */
} Resolver;

const Binding *binding_seen(const AmyDocument *document, size_t place, Namespace space, const char *name) {
  return document->scope.table ? table_find(document->scope.table, place, space, name) : NULL;
}

bool unit_is_ready(AmyDocument *document, const Unit *unit) {
  if (unit->place < document->scope.valid_count && !unit->needs_body) return true;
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

static AmyRange token_range(const Resolver *resolver, size_t token) {
  return unit_range(resolver->unit, resolver->unit->source, resolver->tokens.items[token].span);
}

static void take_index(Resolver *resolver, const Index *index) {
  for (size_t i = 0; index && i < index->occurrences.count; i++) {
    const Occurrence *occurrence = &index->occurrences.items[i];
    if (occurrence->token < resolver->tokens.count && occurrence->binder < resolver->tokens.count &&
        !resolver->occurrences[occurrence->token])
      resolver->occurrences[occurrence->token] = occurrence;
  }
}

/* ---- Declared names ---- */

static bool find_own(const Resolver *resolver, Name *name, Namespace space) {
  const Header *header = resolver->unit->header;
  for (size_t i = 0; header && i < header->binding_count; i++) {
    const Binding *binding = &header->bindings[i];
    if (binding->space != space || !text_equal(binding->name, name->written)) continue;
    name->binding = binding;
    name->is_binder =
        unit_range(resolver->unit, header->findings.source, binding->span).start == name->range.start;
    return true;
  }
  return false;
}

static bool find_earlier(const Resolver *resolver, Name *name, Namespace space) {
  const AmyDocument *document = resolver->document;
  name->binding = binding_seen(document, resolver->unit->place, space, name->written);
  if (!name->binding && !document->scope.is_library)
    name->in_library = library_find(&document->workspace->library, space, name->written);
  return name->binding || name->in_library;
}

static void guess_declared(const Resolver *resolver, Name *name) {
  if (!find_own(resolver, name, NAMES_OF_TERMS) && !find_own(resolver, name, NAMES_OF_TYPES) &&
      !find_earlier(resolver, name, NAMES_OF_TERMS) && !find_earlier(resolver, name, NAMES_OF_TYPES))
    return;
  if (!name->binding)
    name->kind = name_kind_of(&name->in_library->entity);
  else if (name->binding->entity)
    name->kind = name_kind_of(name->binding->entity);
  else
    name->kind = name->binding->space == NAMES_OF_TYPES ? NAME_TYPE : NAME_DEFINITION;
}

/* ---- One name ---- */

static void follow(const Resolver *resolver, Name *name, const Occurrence *occurrence) {
  name->kind = occurrence->kind;
  if (!name_kind_is_local(name->kind)) {
    (occurrence->is_own ? find_own : find_earlier)(resolver, name,
                                                   name->kind == NAME_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS);
    return;
  }
  name->binder = token_range(resolver, occurrence->binder);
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

static void guess(const Resolver *resolver, Name *name, size_t token) {
  bool is_in_proof = resolver->tokens.items[token].span.start > resolver->unit->source->outline.proof_start;
  const Name *local = text_map_get(&resolver->locals, name->text);
  if (is_in_proof && token_may_start_step(resolver->unit->source, resolver->tokens, token) &&
      step_entry(name->text)) {
    name->kind = NAME_STEP;
  } else if (is_in_proof && text_is_step_keyword(name->text)) {
    name->kind = NAME_KEYWORD;
  } else if (!text_is_program_keyword(name->text)) {
    name->is_guess = local || !is_sound(resolver->unit);
    if (!local) {
      guess_declared(resolver, name);
      return;
    }
    name->kind = local->kind;
    name->binder = local->binder;
    name->is_random = local->is_random;
  }
}

/* ---- Arguments that are given by name ---- */

/* The theorem or the hypothesis that starts the citation with this label; NULL if it is no label. */
static const Name *cited_with(const Resolver *resolver, size_t label) {
  enum { LONGEST_CITATION = 1000 };
  const Token *tokens = resolver->tokens.items;
  if (tokens[label].span.start <= resolver->unit->source->outline.proof_start ||
      label + 1 == resolver->tokens.count || tokens[label - 1].kind != TOKEN_LEFT_PAREN ||
      tokens[label + 1].kind != TOKEN_ASSIGN)
    return NULL;
  const Name *cited = NULL;
  int depth = 0;
  for (size_t i = label - 1; i-- > 0 && label - i < LONGEST_CITATION;) {
    int turn = bracket_direction(tokens[i].kind);
    depth -= turn;
    if (depth < 0) break;
    if (depth > 0 || turn != 0 || tokens[i].kind == TOKEN_NUMBER || tokens[i].kind == TOKEN_UNDERSCORE ||
        tokens[i].kind == TOKEN_TRUE || tokens[i].kind == TOKEN_FALSE)
      continue;
    const Name *name = resolver->names[i];
    if (!name || name->kind == NAME_STEP || name->kind == NAME_KEYWORD) break;
    if (name->kind == NAME_THEOREM || name->kind == NAME_HYPOTHESIS) cited = name;
  }
  return cited;
}

/* The variables of a hypothesis such as `IH` are named after binders of this very declaration. */
static void read_label(const Resolver *resolver, Name *name, const Name *cited) {
  const Name *binder = text_map_get(&resolver->binders, name->text);
  name->kind = NAME_VARIABLE;
  if (cited->kind == NAME_HYPOTHESIS && binder && !text_map_get(&resolver->doubles, name->text)) {
    name->binder = binder->binder;
    name->is_random = binder->is_random;
    return;
  }
  name->is_label = true;
  name->is_label_of_hypothesis = cited->kind == NAME_HYPOTHESIS;
  name->label_of = cited->binding ? cited->binding->header : NULL;
}

/* ---- All names ---- */

/* The `as` of an import, or its alias. */
static void read_in_import(const Resolver *resolver, Name *name) {
  bool is_alias = find_own(resolver, name, NAMES_OF_ALIASES) && name->is_binder;
  if (!is_alias) name->binding = NULL;
  name->kind = is_alias ? NAME_ALIAS : text_equal(name->text, "as") ? NAME_KEYWORD : NAME_UNKNOWN;
}

/* Leaves `name` as the `x` of `M.x`, and returns the `M`. */
static Name split_off_alias(const Resolver *resolver, Name *name) {
  name->text = name_unqualified(name->written);
  size_t length = (size_t)(name->text - 1 - name->written);
  Name alias = {.text = text_from_bytes(resolver->arena, name->written, length),
                .range = {name->range.start, name->range.start + length},
                .kind = NAME_ALIAS};
  alias.written = alias.text;
  alias.binding = binding_seen(resolver->document, resolver->unit->place, NAMES_OF_ALIASES, alias.text);
  name->range.start += length + 1;
  return alias;
}

static void read_name(Arena *arena, Resolver *resolver, Name *name, size_t token) {
  name->text = name->written = source_part(arena, resolver->unit->source, resolver->tokens.items[token].span);
  name->range = token_range(resolver, token);
  const Name *cited = resolver->occurrences[token] ? NULL : cited_with(resolver, token);
  if (resolver->unit->kind == DECLARATION_IMPORT)
    read_in_import(resolver, name);
  else if (resolver->occurrences[token])
    follow(resolver, name, resolver->occurrences[token]);
  else if (cited)
    read_label(resolver, name, cited);
  else
    guess(resolver, name, token);
  resolver->names[token] = name;
  if (!name_kind_is_local(name->kind) || name->is_label) return;
  text_map_put(arena, &resolver->locals, name->text, name);
  if (name->is_binder)
    text_map_put(arena,
                 text_map_get(&resolver->binders, name->text) ? &resolver->doubles : &resolver->binders,
                 name->text, name);
}

size_t count_binders(NameList names, const char *text, size_t end) {
  size_t count = 0;
  for (size_t i = 0; i < names.count && names.items[i].range.start < end; i++)
    count += names.items[i].is_binder && name_kind_is_local(names.items[i].kind) &&
             text_equal(names.items[i].text, text);
  return count;
}

NameList resolve_names(Arena *arena, const AmyDocument *document, const Unit *unit) {
  ScopeRecorder recorder = scope_recorder_make(arena, document_setting(document, unit->place));
  Aliases *aliases = document->scope.table ? &recorder.scope.aliases : NULL;
  Resolver resolver = {.arena = arena,
                       .document = document,
                       .unit = unit,
                       .tokens = index_tokens(arena, unit->source, aliases)};
  resolver.occurrences = ARENA_ARRAY(arena, const Occurrence *, resolver.tokens.count);
  if (unit->header) take_index(&resolver, unit->header->findings.index);
  if (unit->body) take_index(&resolver, unit->body->findings.index);
  NameList names = {0};
  Name *read = ARENA_ARRAY(arena, Name, resolver.tokens.count);
  resolver.names = ARENA_ARRAY(arena, const Name *, resolver.tokens.count);
  for (size_t i = 0; i < resolver.tokens.count; i++) {
    if (resolver.tokens.items[i].kind != TOKEN_NAME) continue;
    read_name(arena, &resolver, &read[i], i);
    if (name_is_qualified(read[i].written)) {
      Name alias = split_off_alias(&resolver, &read[i]);
      VECTOR_PUSH(arena, &names, alias);
    }
    VECTOR_PUSH(arena, &names, read[i]);
  }
  return names;
}

Name resolve_name_at(Arena *arena, const AmyDocument *document, size_t offset) {
  const Unit *unit = document_unit_at(document, offset);
  NameList names = unit ? resolve_names(arena, document, unit) : (NameList){0};
  for (size_t i = 0; i < names.count; i++)
    if (names.items[i].range.start <= offset && offset <= names.items[i].range.end) return names.items[i];
  return (Name){0};
}
