#include "document/scope/scope_recorder.h"

#include "elab/known/library_name.h"

typedef struct Asked {
  Lookup lookup;
  Entities hints; /* The library's, then the answers. */
} Asked;

static Entities all_hints(const ScopeRecorder *recorder, const Lookup *lookup) {
  Entities hints = {0};
  if (!recorder->scope.is_library) hints = library_hints(recorder->setting.library, lookup->key);
  for (size_t i = 0; i < lookup->answer_count; i++)
    VECTOR_PUSH(recorder->arena, &hints, lookup->answers[i]->entity);
  hints.capacity = hints.count;
  return hints;
}

static const Asked *ask(ScopeRecorder *recorder, LookupKind kind, const char *key) {
  const Asked *before = text_map_get(&recorder->asked[kind], key);
  if (before) return before;
  PlacedBindings found = table_ask(recorder->setting.table, recorder->setting.place, kind, key);
  Asked *asked = ARENA_NEW(recorder->arena, Asked);
  asked->lookup = (Lookup){kind, (uint32_t)found.count, text_copy(recorder->arena, key),
                           ARENA_ARRAY(recorder->arena, const Binding *, found.count)};
  for (size_t i = 0; i < found.count; i++) asked->lookup.answers[i] = found.items[i].binding;
  if (kind == LOOKUP_HINTS) asked->hints = all_hints(recorder, &asked->lookup);
  text_map_put(recorder->arena, &recorder->asked[kind], asked->lookup.key, asked);
  VECTOR_PUSH(recorder->arena, &recorder->lookups, &asked->lookup);
  return asked;
}

static const Entity *find_in_prelude(Scope *scope, Namespace space, const char *name) {
  const LibraryName *found = library_find(((ScopeRecorder *)scope)->setting.library, space, name);
  return found ? &found->entity : NULL;
}

/* A name whose declaration failed still hides the library's. */
static const Entity *find(Scope *scope, Namespace space, const char *name) {
  const Lookup *lookup = &ask((ScopeRecorder *)scope, (LookupKind)space, name)->lookup;
  if (lookup->answer_count > 0) return lookup->answers[0]->entity;
  return scope->is_library ? NULL : find_in_prelude(scope, space, library_name_stem(name));
}

static Entities hints(Scope *scope, Arena *arena, const char *key) {
  (void)arena;
  return ask((ScopeRecorder *)scope, LOOKUP_HINTS, key)->hints;
}

/* One about an attribute or a needless proof says nothing of what is defined. */
static const Diagnostic *first_warning(const Findings *findings) {
  for (size_t i = 0; i < findings->diagnostic_count; i++) {
    const Diagnostic *diagnostic = &findings->diagnostics[i];
    if (diagnostic->severity == SEVERITY_WARNING &&
        diagnostic->span.start >= findings->source->outline.keyword_span.start &&
        !text_equal(diagnostic->code, "unused-proof"))
      return diagnostic;
  }
  return NULL;
}

/* Both facts follow from the binding, which is recorded as an answer. */
static Provenance provenance(Scope *scope, Namespace space, const char *name) {
  const Setting *setting = &((ScopeRecorder *)scope)->setting;
  PlacedBindings found = table_ask(setting->table, setting->place, (LookupKind)space, name);
  const Binding *binding = found.count > 0 ? found.items[0].binding : NULL;
  if (!binding || !binding->entity) return (Provenance){0};
  ask((ScopeRecorder *)scope, (LookupKind)space, name);
  return (Provenance){binding->entity, found.items[0].is_imported, first_warning(&binding->header->findings)};
}

ScopeRecorder scope_recorder_make(Arena *arena, Setting setting) {
  Scope scope = {.find = find,
                 .find_in_library = setting.is_library_file ? find : find_in_prelude,
                 .hints = hints,
                 .provenance = provenance,
                 .is_library = setting.is_library_file};
  return (ScopeRecorder){.scope = scope, .setting = setting, .arena = arena};
}

void scope_recorder_save(const ScopeRecorder *recorder, Findings *findings) {
  Arena *keep = &findings->arena;
  Lookup *lookups = ARENA_ARRAY(keep, Lookup, recorder->lookups.count);
  for (size_t i = 0; i < recorder->lookups.count; i++) {
    Lookup lookup = *recorder->lookups.items[i];
    lookup.key = text_copy(keep, lookup.key);
    lookup.answers = arena_copy(keep, lookup.answers, lookup.answer_count * sizeof(const Binding *));
    for (size_t j = 0; j < lookup.answer_count; j++) header_hold(lookup.answers[j]->header);
    lookups[i] = lookup;
    bloom_add(&findings->filter, bloom_key(lookup.key));
  }
  findings->lookups = lookups;
  findings->lookup_count = recorder->lookups.count;
}

void scope_recorder_forget_since(ScopeRecorder *recorder, size_t count) {
  while (recorder->lookups.count > count) {
    const Lookup *lookup = recorder->lookups.items[--recorder->lookups.count];
    text_map_put(recorder->arena, &recorder->asked[lookup->kind], lookup->key, NULL);
  }
}

bool scope_recorder_has_broken_name(const ScopeRecorder *recorder) {
  for (size_t i = 0; i < recorder->lookups.count; i++) {
    const Lookup *lookup = recorder->lookups.items[i];
    if (lookup->answer_count > 0 && !lookup->answers[0]->entity) return true;
  }
  return false;
}

bool scope_recorder_blames_broken_name(const ScopeRecorder *recorder, const Diagnostic *diagnostic) {
  if (!diagnostic_is_unknown_name(diagnostic->kind)) return false;
  for (LookupKind kind = LOOKUP_TYPE; kind <= LOOKUP_TERM; kind++) {
    const Asked *asked = text_map_get(&recorder->asked[kind], diagnostic->subject);
    if (asked && asked->lookup.answer_count > 0 && !asked->lookup.answers[0]->entity) return true;
  }
  return false;
}
