#include "document/view.h"

#include "elab/known/library_name.h"

typedef struct Asked {
  Question question;
  Entities hints; /* The library's, then the answers. */
} Asked;

static Entities all_hints(const View *view, const Question *question) {
  Entities hints = {0};
  if (!view->scope.is_library) hints = library_hints(view->setting.library, question->key);
  for (size_t i = 0; i < question->answer_count; i++)
    VECTOR_PUSH(view->arena, &hints, question->answers[i]->entity);
  hints.capacity = hints.count;
  return hints;
}

static const Asked *ask(View *view, QuestionKind kind, const char *key) {
  const Asked *before = text_map_get(&view->asked[kind], key);
  if (before) return before;
  PlacedBindings found = table_ask(view->setting.table, view->setting.place, kind, key);
  Asked *asked = ARENA_NEW(view->arena, Asked);
  asked->question = (Question){kind, (uint32_t)found.count, text_copy(view->arena, key),
                               ARENA_ARRAY(view->arena, const Binding *, found.count)};
  for (size_t i = 0; i < found.count; i++) asked->question.answers[i] = found.items[i].binding;
  if (kind == QUESTION_HINTS) asked->hints = all_hints(view, &asked->question);
  text_map_put(view->arena, &view->asked[kind], asked->question.key, asked);
  VECTOR_PUSH(view->arena, &view->questions, &asked->question);
  return asked;
}

static const Entity *find_in_prelude(Scope *scope, Namespace space, const char *name) {
  const LibraryName *found = library_find(((View *)scope)->setting.library, space, name);
  return found ? &found->entity : NULL;
}

/* A name whose declaration failed still hides the library's. */
static const Entity *find(Scope *scope, Namespace space, const char *name) {
  const Question *question = &ask((View *)scope, (QuestionKind)space, name)->question;
  if (question->answer_count > 0) return question->answers[0]->entity;
  return scope->is_library ? NULL : find_in_prelude(scope, space, library_name_stem(name));
}

static Entities hints(Scope *scope, Arena *arena, const char *key) {
  (void)arena;
  return ask((View *)scope, QUESTION_HINTS, key)->hints;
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
  const Setting *setting = &((View *)scope)->setting;
  PlacedBindings found = table_ask(setting->table, setting->place, (QuestionKind)space, name);
  const Binding *binding = found.count > 0 ? found.items[0].binding : NULL;
  if (!binding || !binding->entity) return (Provenance){0};
  ask((View *)scope, (QuestionKind)space, name);
  return (Provenance){binding->entity, found.items[0].is_imported, first_warning(&binding->header->findings)};
}

View view_make(Arena *arena, Setting setting) {
  Scope scope = {.find = find,
                 .find_in_library = setting.is_library_file ? find : find_in_prelude,
                 .hints = hints,
                 .provenance = provenance,
                 .is_library = setting.is_library_file};
  return (View){.scope = scope, .setting = setting, .arena = arena};
}

void view_record(const View *view, Findings *findings) {
  Arena *keep = &findings->arena;
  Question *questions = ARENA_ARRAY(keep, Question, view->questions.count);
  for (size_t i = 0; i < view->questions.count; i++) {
    Question question = *view->questions.items[i];
    question.key = text_copy(keep, question.key);
    question.answers = arena_copy(keep, question.answers, question.answer_count * sizeof(const Binding *));
    for (size_t j = 0; j < question.answer_count; j++) header_hold(question.answers[j]->header);
    questions[i] = question;
    sieve_add(&findings->sieve, sieve_key(question.key));
  }
  findings->questions = questions;
  findings->question_count = view->questions.count;
}

void view_forget_since(View *view, size_t count) {
  while (view->questions.count > count) {
    const Question *question = view->questions.items[--view->questions.count];
    text_map_put(view->arena, &view->asked[question->kind], question->key, NULL);
  }
}

bool view_has_broken_name(const View *view) {
  for (size_t i = 0; i < view->questions.count; i++) {
    const Question *question = view->questions.items[i];
    if (question->answer_count > 0 && !question->answers[0]->entity) return true;
  }
  return false;
}

/* Messages about a name that is not found quote it first. */
const char *view_broken_name_in(const View *view, const char *message) {
  const char *opening = strchr(message, '`');
  const char *closing = opening ? strchr(opening + 1, '`') : NULL;
  if (!closing) return NULL;
  const char *name = text_from_bytes(view->arena, opening + 1, (size_t)(closing - opening - 1));
  for (QuestionKind kind = QUESTION_TYPE; kind <= QUESTION_TERM; kind++) {
    const Asked *asked = text_map_get(&view->asked[kind], name);
    if (asked && asked->question.answer_count > 0 && !asked->question.answers[0]->entity) return name;
  }
  return NULL;
}
