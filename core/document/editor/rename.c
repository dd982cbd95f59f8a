/* Whether a name can be changed without changing what anything means. In doubt, it cannot. */
#include "document/editor/resolve.h"

#include "syntax/step.h"

#include <strings.h>

typedef struct Renaming {
  Arena *arena;
  Name old;
  const char *new_name;
  const Header *home;  /* If the old name is bound in a statement, */
  bool is_only_binder; /* and no other there has its text. */
  EditorPlaces places;
} Renaming;

static void object(Renaming *renaming, const char *format, ...) PRINTF_LIKE(2, 3);

static void object(Renaming *renaming, const char *format, ...) {
  if (renaming->places.objection) return;
  va_list arguments;
  va_start(arguments, format);
  renaming->places.objection = text_format_list(renaming->arena, format, arguments);
  va_end(arguments);
}

static const char *where(const Renaming *renaming, const AmyDocument *document, size_t offset) {
  const char *slash = document->file.path ? strrchr(document->file.path, '/') : NULL;
  return text_format(renaming->arena, "line %zu%s%s", amy_position_of(document, offset, AMY_UTF8).line + 1,
                     slash ? " of " : "", slash ? slash + 1 : "");
}

static bool is_settled(const Renaming *renaming) {
  return renaming->places.objection || renaming->places.is_waiting;
}

static bool wait_for(Renaming *renaming, AmyDocument *document, const Unit *unit) {
  renaming->places.is_waiting = !unit_is_ready(document, unit);
  return renaming->places.is_waiting;
}

/* ---- Names that steps make up ---- */

/* Without what steps add to the end of a name or take from it: digits, subscripts, primes and a plural. */
static size_t stem_length(const char *name) {
  static const char SUBSCRIPT_PREFIX[] = "\xE2\x82";
  size_t length = strlen(name);
  for (;;) {
    if (length > 1 && strchr("0123456789'_s", name[length - 1]))
      length--;
    else if (length > 3 && memcmp(name + length - 3, SUBSCRIPT_PREFIX, 2) == 0)
      length -= 3;
    else
      return length;
  }
}

static bool has_same_stem(const char *left, const char *right) {
  return stem_length(left) == stem_length(right) && strncasecmp(left, right, stem_length(left)) == 0;
}

/* As `HB`, `b₁` and `B_def` come from `B`. */
static bool may_come_from(const char *made_up, const char *name) {
  if (has_same_stem(made_up, name)) return true;
  if (text_starts_with(made_up, name) && has_same_stem(made_up + strlen(name), "_def")) return true;
  if (made_up[0] != 'H' && made_up[0] != 'h') return false;
  return has_same_stem(made_up + (made_up[1] == '_' ? 2 : 1), name);
}

static bool is_doubtful_label(const Renaming *renaming, const Name *name) {
  if (!name->is_label || !has_same_stem(name->text, renaming->old.text)) return false;
  if (!renaming->home || name->label_of != renaming->home) return name->is_label_of_hypothesis;
  return !renaming->is_only_binder || !text_equal(name->text, renaming->old.text);
}

static void check_namesakes(Renaming *renaming, const AmyDocument *document, const Unit *unit) {
  const Index *index = unit->body ? unit->body->findings.index : NULL;
  for (size_t i = 0; index && i < index->namesakes.count; i++)
    if (text_equal(index->namesakes.items[i], renaming->old.text))
      object(
          renaming,
          "the proof on %s finds the `%s` of a specification by its name; give it there as `(%s := …)` first",
          where(renaming, document, (size_t)unit->start + unit->source->outline.proof_start),
          renaming->old.text, renaming->old.text);
}

/* What a proof means by a name without a binder of its own to say so. */
static void check_implied_names(Renaming *renaming, const AmyDocument *document, const Unit *unit,
                                NameList names) {
  check_namesakes(renaming, document, unit);
  for (size_t i = 0; i < names.count; i++) {
    const Name *name = &names.items[i];
    if (is_doubtful_label(renaming, name))
      object(renaming, "%s gives `%s` by name, which may or may not be this variable",
             where(renaming, document, name->range.start), name->text);
    if (name->is_made_up && may_come_from(name->text, renaming->old.text))
      object(
          renaming,
          "%s uses `%s`, a name that a step may have made from `%s`; give that one a name of your own first",
          where(renaming, document, name->range.start), name->text, renaming->old.text);
  }
}

static void check_free_in_goals(Renaming *renaming, const AmyDocument *document, const Unit *unit) {
  const Index *index = unit->body ? unit->body->findings.index : NULL;
  for (size_t i = 0; index && i < index->made_up_names.count; i++)
    if (text_equal(index->made_up_names.items[i], renaming->new_name))
      object(renaming, "a step of the proof on %s already names something `%s`",
             where(renaming, document, (size_t)unit->start + unit->source->outline.proof_start),
             renaming->new_name);
}

/* ---- One declaration ---- */

static bool has_use(const Renaming *renaming, NameList names) {
  for (size_t i = 0; i < names.count; i++)
    if (name_is_same(&names.items[i], &renaming->old) && !name_is_qualified(names.items[i].written))
      return true;
  return false;
}

static void check_guess(Renaming *renaming, const AmyDocument *document, const Name *name) {
  if (name->is_guess && text_equal(name->text, renaming->old.text))
    object(renaming, "an error keeps the `%s` on %s from being checked; mend that first", name->written,
           where(renaming, document, name->range.start));
}

/* A local of the new name does no harm where the old one is not written, unless it becomes a constructor. */
static void check_unit(Renaming *renaming, const AmyDocument *document, const Unit *unit, NameList names) {
  bool is_used = has_use(renaming, names);
  for (size_t i = 0; i < names.count; i++) {
    const Name *name = &names.items[i];
    check_guess(renaming, document, name);
    bool is_harmless = name->kind == NAME_STEP || name->kind == NAME_ALIAS ||
                       (name_kind_is_local(name->kind) && !is_used && renaming->old.kind != NAME_CONSTRUCTOR);
    if (!is_harmless && text_equal(name->written, renaming->new_name))
      object(renaming, "`%s` already means something else on %s", name->text,
             where(renaming, document, name->range.start));
  }
  if (is_used) check_free_in_goals(renaming, document, unit);
}

/* ---- Local names ---- */

static bool asks_for(const Findings *findings, const Header *header) {
  for (size_t i = 0; i < findings->lookup_count; i++) {
    const Lookup *lookup = &findings->lookups[i];
    if (lookup->kind != LOOKUP_HINTS && lookup->answer_count > 0 && lookup->answers[0]->header == header)
      return true;
  }
  return false;
}

/* Steps name what they introduce after the binders of the statements and programs that they open. */
static void check_users(Renaming *renaming, AmyDocument *document, const Header *header) {
  for (size_t i = 0; i < document->units.count && !is_settled(renaming); i++) {
    const Unit *unit = document->units.items[i];
    if (unit->kind != DECLARATION_THEOREM ||
        (unit->place >= document->scope.valid_count && wait_for(renaming, document, unit)))
      continue;
    bool may_use = asks_for(&unit->header->findings, header) || unit_has_text(unit, header->bindings[0].name);
    if (!may_use || wait_for(renaming, document, unit)) continue;
    Arena scratch = {0};
    check_implied_names(renaming, document, unit, resolve_names(&scratch, document, unit));
    arena_release(&scratch);
  }
}

static bool becomes_constructor(const Renaming *renaming, const AmyDocument *document, const Unit *unit) {
  const Binding *binding = binding_seen(document, unit->place, NAMES_OF_TERMS, renaming->new_name);
  const LibraryName *in_library =
      library_find(&document->workspace->library, NAMES_OF_TERMS, renaming->new_name);
  const Entity *entity = binding ? binding->entity : in_library ? &in_library->entity : NULL;
  return entity && name_kind_of(entity) == NAME_CONSTRUCTOR && unit_has_text(unit, "match");
}

static void check_local(Renaming *renaming, AmyDocument *document, const Unit *unit) {
  NameList names = resolve_names(renaming->arena, document, unit);
  size_t header_end = (size_t)unit->start + unit->source->outline.proof_start;
  if (renaming->old.binder.start < header_end) renaming->home = unit->header;
  renaming->is_only_binder = count_binders(names, renaming->old.text, header_end) == 1;
  check_unit(renaming, document, unit, names);
  check_implied_names(renaming, document, unit, names);
  if (becomes_constructor(renaming, document, unit))
    object(renaming, "`%s` is a constructor", renaming->new_name);
  if (!renaming->home || unit->header->binding_count == 0) return;
  const Documents *documents = &document->workspace->documents;
  for (size_t i = 0; i < documents->count; i++) check_users(renaming, documents->items[i], unit->header);
}

/* ---- Declared names ---- */

/* Where the name has only come qualified, nothing can clash with it or hide it. */
static void check_qualified_uses(Renaming *renaming, AmyDocument *document) {
  for (size_t i = 0; i < document->units.count && !is_settled(renaming); i++) {
    const Unit *unit = document->units.items[i];
    if (!unit_has_text(unit, renaming->old.text) || wait_for(renaming, document, unit)) continue;
    Arena scratch = {0};
    NameList names = resolve_names(&scratch, document, unit);
    for (size_t j = 0; j < names.count; j++)
      if (name_is_qualified(names.items[j].written)) check_guess(renaming, document, &names.items[j]);
    arena_release(&scratch);
  }
}

static void check_document(Renaming *renaming, AmyDocument *document) {
  const Binding *binding = renaming->old.binding;
  renaming->places.is_waiting = !document->scope.is_complete;
  if (!document->scope.is_complete) return;
  if (document->scope.table->has_qualified) check_qualified_uses(renaming, document);
  if (binding_seen(document, SIZE_MAX, binding->space, binding->name) != binding) return;
  for (size_t i = 0; i < document->units.count && !is_settled(renaming); i++) {
    const Unit *unit = document->units.items[i];
    if (binding_seen(document, i + 1, binding->space, renaming->new_name))
      object(renaming, "`%s` is already %s on %s", renaming->new_name,
             unit->kind == DECLARATION_IMPORT ? "imported" : "declared",
             where(renaming, document, (size_t)unit->start + unit->source->outline.keyword_span.start));
    if (binding_seen(document, i + 1, binding->space, binding->name) != binding) continue;
    if (!unit_has_text(unit, binding->name) && !unit_has_text(unit, renaming->new_name)) continue;
    if (wait_for(renaming, document, unit)) return;
    Arena scratch = {0};
    check_unit(renaming, document, unit, resolve_names(&scratch, document, unit));
    arena_release(&scratch);
  }
}

/* ---- Aliases ---- */

/* As an alias, the new name would swallow the dot of `{ N.P }`. */
static void check_dots(Renaming *renaming, const AmyDocument *document, const Unit *unit) {
  Arena scratch = {0};
  Tokens tokens = index_tokens(&scratch, unit->source, NULL);
  for (const Token *token = tokens.items; token && token + 2 < tokens.items + tokens.count; token++)
    if (tokens_look_qualified(token[0], token[1], token[2]) &&
        text_equal(source_part(&scratch, unit->source, token->span), renaming->new_name))
      object(renaming, "`%s` already stands before a dot on %s", renaming->new_name,
             where(renaming, document, (size_t)unit->start + token->span.start));
  arena_release(&scratch);
}

static void check_alias(Renaming *renaming, AmyDocument *document) {
  renaming->places.is_waiting = !document->scope.is_complete;
  if (binding_seen(document, SIZE_MAX, NAMES_OF_ALIASES, renaming->new_name))
    object(renaming, "`%s` is already the alias of an import", renaming->new_name);
  for (size_t i = 0; i < document->units.count && !is_settled(renaming); i++)
    if (unit_has_text(document->units.items[i], renaming->new_name))
      check_dots(renaming, document, document->units.items[i]);
}

/* ---- Any name ---- */

static void check_old_name(Renaming *renaming) {
  const Name *old = &renaming->old;
  if (old->is_label) {
    object(renaming, "rename `%s` where it is bound", old->text);
  } else if (!old->text || !name_is_same(old, old)) {
    object(renaming, "expected a name that one of your files declares or binds");
  } else if (old->in_library) {
    object(renaming, "`%s` belongs to the library", old->text);
  } else if (old->is_made_up) {
    object(renaming, "a step made up the name `%s`; give it one of your own there, with `as` or a pattern",
           old->text);
  } else if (old->binding) {
    const Header *header = old->binding->header;
    for (size_t i = 0; i < header->binding_count; i++)
      if (&header->bindings[i] != old->binding &&
          header->bindings[i].span.start == old->binding->span.start &&
          text_is_name(header->bindings[i].name))
        object(renaming, "`%s` and `%s` are named after one another", old->text, header->bindings[i].name);
  }
}

static void check_new_name(Renaming *renaming) {
  const char *name = renaming->new_name;
  if (!text_is_name(name))
    object(renaming, "expected a name that is no reserved word, found `%s`", name);
  else if (text_is_program_keyword(name) || text_is_step_keyword(name))
    object(renaming, "`%s` has a meaning of its own in programs or in steps", name);
}

EditorPlaces editor_rename(Arena *arena, AmyDocument *document, size_t offset, const char *new_name) {
  if (!editor_is_ready(document, (AmyRange){offset, offset})) return (EditorPlaces){.is_waiting = true};
  Renaming renaming = {.arena = arena, .old = resolve_name_at(arena, document, offset), .new_name = new_name};
  check_old_name(&renaming);
  if (!new_name || is_settled(&renaming) || text_equal(new_name, renaming.old.text)) return renaming.places;
  check_new_name(&renaming);
  if (!renaming.old.binding && !is_settled(&renaming))
    check_local(&renaming, document, document_unit_at(document, offset));
  bool is_alias = renaming.old.kind == NAME_ALIAS;
  if (is_alias) check_alias(&renaming, document);
  const Documents *documents = &document->workspace->documents;
  for (size_t i = 0; renaming.old.binding && !is_alias && i < documents->count && !is_settled(&renaming); i++)
    check_document(&renaming, documents->items[i]);
  if (renaming.places.objection) renaming.places.is_waiting = false;
  return is_settled(&renaming) ? renaming.places : editor_references(arena, document, offset, true);
}
