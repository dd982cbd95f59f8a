#include "document/scope/scope_recorder.h"

#include "elab/known/library_name.h"

typedef struct Asked {
  Lookup lookup;
  Entities hints;                               /* The library's, then the answers. */
  QualifiedNames qualified[NAMES_OF_TERMS + 1]; /* Of LOOKUP_NAMESAKES. */
} Asked;

static Entities all_hints(const ScopeRecorder *recorder, const Lookup *lookup) {
  Entities hints = {0};
  if (!recorder->scope.is_library) hints = library_hints(recorder->setting.library, lookup->key);
  for (size_t i = 0; i < lookup->answer_count; i++)
    VECTOR_PUSH(recorder->arena, &hints, lookup->answers[i]->entity);
  hints.capacity = hints.count;
  return hints;
}

static const Asked *ask(ScopeRecorder *recorder, LookupKind kind, const char *key);

static const Binding *binding_named(ScopeRecorder *recorder, LookupKind kind, const char *name) {
  const Lookup *lookup = &ask(recorder, kind, name)->lookup;
  return lookup->answer_count > 0 ? lookup->answers[0] : NULL;
}

/* With the first alias that reaches it, or NULL. */
static const char *name_with_alias(ScopeRecorder *recorder, const Binding *binding) {
  const Lookup *aliases = &ask(recorder, LOOKUP_ALIAS, EVERY_ALIAS)->lookup;
  for (size_t i = 0; i < aliases->answer_count; i++) {
    const char *name = text_format(recorder->arena, "%s.%s", aliases->answers[i]->name, binding->name);
    if (binding_named(recorder, lookup_kind(binding->space, name), name) == binding) return name;
  }
  return NULL;
}

static void name_namesakes(ScopeRecorder *recorder, Asked *asked) {
  size_t unwritable[NAMES_OF_TERMS + 1] = {0};
  for (size_t i = 0; i < asked->lookup.answer_count; i++) {
    const Binding *binding = asked->lookup.answers[i];
    if (!binding->entity) continue;
    const char *text = name_with_alias(recorder, binding);
    QualifiedName name = {binding->entity, text, text != NULL};
    size_t number = text ? 0 : ++unwritable[binding->space];
    if (number == 1) name.text = text_format(recorder->arena, "✝.%s", binding->name);
    if (number > 1) name.text = text_format(recorder->arena, "✝%zu.%s", number, binding->name);
    VECTOR_PUSH(recorder->arena, &asked->qualified[binding->space], name);
  }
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
  if (kind == LOOKUP_NAMESAKES) name_namesakes(recorder, asked);
  text_map_put(recorder->arena, &recorder->asked[kind], asked->lookup.key, asked);
  VECTOR_PUSH(recorder->arena, &recorder->lookups, &asked->lookup);
  return asked;
}

static const Entity *find_in_prelude(Scope *scope, Namespace space, const char *name) {
  const LibraryName *found = library_find(((ScopeRecorder *)scope)->setting.library, space, name);
  return found ? &found->entity : NULL;
}

/* A name whose declaration failed still hides the library's. */
static const Entity *find_as(Scope *scope, LookupKind kind, Namespace space, const char *name) {
  const Binding *binding = binding_named((ScopeRecorder *)scope, kind, name);
  if (binding) return binding->entity;
  return scope->is_library ? NULL : find_in_prelude(scope, space, library_name_stem(name));
}

static const Entity *find(Scope *scope, Namespace space, const char *name) {
  return find_as(scope, lookup_kind(space, name), space, name);
}

/* The names that a definition derives, such as `f.equation`, have a dot and yet no alias. */
static const Entity *find_unqualified(Scope *scope, Namespace space, const char *name) {
  return find_as(scope, (LookupKind)space, space, name);
}

static const Entity *find_beside(Scope *scope, const Constant *constant, const char *name) {
  const Lookup *owners = &ask((ScopeRecorder *)scope, LOOKUP_NAMESAKES, constant->name)->lookup;
  for (size_t i = 0; i < owners->answer_count; i++) {
    if (!owners->answers[i]->entity || owners->answers[i]->entity->constant != constant) continue;
    const Header *header = owners->answers[i]->header;
    for (size_t j = 0; j < header->binding_count; j++)
      if (text_equal(header->bindings[j].name, name)) return header->bindings[j].entity;
    return NULL;
  }
  return find_unqualified(scope, NAMES_OF_TERMS, name);
}

static QualifiedNames qualified(Scope *scope, Namespace space, const char *name) {
  return ask((ScopeRecorder *)scope, LOOKUP_NAMESAKES, name)->qualified[space];
}

static bool has_alias(Aliases *aliases, Slice name) {
  ScopeRecorder *recorder = (ScopeRecorder *)aliases;
  return binding_named(recorder, LOOKUP_ALIAS, text_from_bytes(recorder->arena, name.bytes, name.length)) !=
         NULL;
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
  PlacedBindings found = table_ask(setting->table, setting->place, lookup_kind(space, name), name);
  const Binding *binding = found.count > 0 ? found.items[0].binding : NULL;
  if (!binding || !binding->entity) return (Provenance){0};
  ask((ScopeRecorder *)scope, lookup_kind(space, name), name);
  return (Provenance){binding->entity, found.items[0].is_imported, first_warning(&binding->header->findings)};
}

ScopeRecorder scope_recorder_make(Arena *arena, Setting setting) {
  Scope scope = {.aliases = {has_alias},
                 .find = find,
                 .find_in_library = setting.is_library_file ? find_unqualified : find_in_prelude,
                 .hints = hints,
                 .provenance = provenance,
                 .qualified = qualified,
                 .find_beside = find_beside,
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
    if (lookup_may_be_patched(lookup.kind)) bloom_add(&findings->filter, bloom_key(lookup.key));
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

/* ---- Names that were not found ---- */

static bool is_broken(const Lookup *lookup) {
  return lookup->kind != LOOKUP_ALIAS && lookup->answer_count > 0 && !lookup->answers[0]->entity;
}

bool scope_recorder_has_broken_name(const ScopeRecorder *recorder) {
  for (size_t i = 0; i < recorder->lookups.count; i++)
    if (is_broken(recorder->lookups.items[i])) return true;
  return false;
}

bool scope_recorder_blames_broken_name(const ScopeRecorder *recorder, const Diagnostic *diagnostic) {
  if (diagnostic->severity != SEVERITY_ERROR || !diagnostic_is_unknown_name(diagnostic->kind)) return false;
  for (Namespace space = NAMES_OF_TYPES; space <= NAMES_OF_TERMS; space++) {
    const Asked *asked =
        text_map_get(&recorder->asked[lookup_kind(space, diagnostic->subject)], diagnostic->subject);
    if (asked && is_broken(&asked->lookup)) return true;
  }
  return false;
}

/* For a bare name that only `import … as` has brought; else NULL. */
static const char *advice_on_bare_name(ScopeRecorder *recorder, Namespace space, const char *name) {
  enum { NAMED_LIMIT = 3 };
  QualifiedNames names = qualified(&recorder->scope, space, name);
  TextBuilder text = {.arena = recorder->arena};
  for (size_t i = 0, named = 0; i < names.count && named < NAMED_LIMIT; i++)
    if (names.items[i].is_writable)
      text_append_format(&text, "%s `%s`", named++ ? " or" : "did you mean", names.items[i].text);
  if (text.length > 0) return text_format(recorder->arena, "%s?", text_built(&text));
  return names.count > 0
             ? "an import has it from an `import … as`, which is not passed on, so import that file here too"
             : NULL;
}

static const char *advice_on_qualified_name(ScopeRecorder *recorder, const char *name) {
  if (find(&recorder->scope, NAMES_OF_TYPES, name) || find(&recorder->scope, NAMES_OF_TERMS, name))
    return NULL;
  const char *member = name_unqualified(name);
  return text_format(recorder->arena, "the import `as %.*s` brings no `%s`", (int)(member - 1 - name), name,
                     member);
}

const char *scope_recorder_explain(ScopeRecorder *recorder, const Diagnostic *diagnostic) {
  DiagnosticKind kind = diagnostic->kind;
  const char *message = diagnostic->message;
  if (!diagnostic_is_unknown_name(kind) || kind == DIAGNOSTIC_UNKNOWN_LOCAL ||
      kind == DIAGNOSTIC_UNKNOWN_STEP)
    return message;
  const char *name = diagnostic->subject;
  const char *advice =
      name_is_qualified(name)
          ? advice_on_qualified_name(recorder, name)
          : advice_on_bare_name(recorder, kind == DIAGNOSTIC_UNKNOWN_TYPE ? NAMES_OF_TYPES : NAMES_OF_TERMS,
                                name);
  int first_line = (int)strcspn(message, "\n");
  return advice
             ? text_format(recorder->arena, "%.*s; %s%s", first_line, message, advice, message + first_line)
             : message;
}
