#include "tactic/goal/prover.h"

#include "elab/known/hint.h"
#include "elab/print/print.h"

/* Of a term within a sentence. */
enum { MENTION_BYTES = 120 };

void prover_forget(Prover *prover) {
  prover->cache = (Map){0};
  prover->failure = prover->guess = prover->topic.failure = NULL;
  prover->failed_goal = NULL;
  prover->left_out = 0;
  prover->last_context = NULL;
  prover->last_hypotheses = (Terms){0};
}

bool prover_fail(Prover *prover, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(prover->arena, format, arguments);
  va_end(arguments);
  /* A term that is quoted on lines of its own needs no space before it or after it. */
  TextBuilder tidied = {.arena = prover->arena};
  for (const char *c = message; *c; c++) {
    bool is_stray = *c == ' ' && (c[1] == '\n' || (c > message && c[-1] == '\n' && c[1] != ' '));
    if (!is_stray) text_append_bytes(&tidied, c, 1);
  }
  FailureTopic topic = prover_topic(prover);
  prover->failure = text_built(&tidied);
  size_t kept = topic.failure ? strlen(topic.failure) : 0;
  if (topic.failure && kept <= tidied.length &&
      text_equal(prover->failure + tidied.length - kept, topic.failure))
    prover->topic.failure = prover->failure;
  return false;
}

FailureTopic prover_topic(const Prover *prover) {
  return prover->failure && prover->topic.failure == prover->failure ? prover->topic : (FailureTopic){0};
}

bool prover_blame(Prover *prover, DiagnosticKind kind, const char *subject) {
  prover->topic = (FailureTopic){prover->failure, kind, subject, prover_topic(prover).limit};
  return false;
}

bool prover_fail_at_limit(Prover *prover, BudgetStop limit, const char *explanation) {
  prover->topic = (FailureTopic){prover->failure = explanation, .limit = limit};
  return false;
}

const char *prover_quote(Prover *prover, const Term *term) {
  const char *text = term ? print_term(prover->theory, term, PRINT_WIDTH - 2) : "?";
  if (!strchr(text, '\n')) return text_format(prover->arena, "`%s`", text);
  TextBuilder block = {.arena = prover->arena};
  for (const char *line = text; *line;) {
    size_t length = strcspn(line, "\n");
    text_append(&block, "\n  ");
    text_append_bytes(&block, line, length);
    line += length + (line[length] == '\n');
  }
  text_append(&block, "\n");
  return text_built(&block);
}

const char *brief_text(Arena *arena, const char *text, size_t limit) {
  TextBuilder line = {.arena = arena};
  for (; text && *text && (line.length < limit || ((unsigned char)*text & 0xC0) == 0x80); text++)
    if (!strchr(" \n", *text) || (line.length && text[1] && !strchr(" \n", text[1])))
      text_append_bytes(&line, *text == '\n' ? " " : text, 1);
  if (text && *text) text_append(&line, "…");
  return text ? text_built(&line) : NULL;
}

const char *prover_mention(Prover *prover, const Term *term) {
  const char *text = term ? print_term(prover->theory, term, SIZE_MAX / 2) : "?";
  return text_format(prover->arena, "`%s`", brief_text(prover->arena, text, MENTION_BYTES));
}

const char *prover_quote_all(Prover *prover, Terms terms, size_t limit) {
  TextBuilder text = {.arena = prover->arena};
  for (size_t i = 0; i < terms.count && i < limit; i++)
    text_append_format(&text, "%s%s",
                       i == 0                 ? ""
                       : i + 1 == terms.count ? " and "
                                              : ", ",
                       prover_mention(prover, terms.items[i]));
  if (terms.count > limit) text_append_format(&text, " and %zu more", terms.count - limit);
  return text_built(&text);
}

bool prover_is_library_constant(Prover *prover, const Constant *constant) {
  if (constant->builtin != BUILTIN_NONE) return true;
  Scope *scope = prover->theory->scope;
  const Entity *entity = scope->find_in_library(scope, NAMES_OF_TERMS, constant->name);
  return entity && entity->constant == constant;
}

Entities prover_hints(Prover *prover, const char *attribute, const Constant *constant) {
  if (!constant) return (Entities){0};
  uintptr_t tag = cache_tag(CACHE_HINTS, (uint32_t)text_hash(attribute));
  const Entities *known = map_get(&prover->cache, constant, tag);
  if (known) return *known;
  Scope *scope = prover->theory->scope;
  Entities hints = scope->hints(scope, prover->arena, hint_key(prover->arena, attribute, constant));
  map_put(prover->arena, &prover->cache, constant, tag, arena_copy(prover->arena, &hints, sizeof hints));
  return hints;
}

static void collect_constants(Arena *arena, const Term *term, Map *seen, Constants *constants) {
  budget_spend(arena->budget, 1);
  if (term->kind == TERM_CONSTANT && map_add(arena, seen, term->constant, 0))
    VECTOR_PUSH(arena, constants, term->constant);
  if (term->size > 32 && !map_add(arena, seen, term, 0)) return;
  if (term->kind == TERM_LAMBDA) collect_constants(arena, term->body, seen, constants);
  if (term->kind != TERM_APPLY) return;
  collect_constants(arena, term->function, seen, constants);
  collect_constants(arena, term->argument, seen, constants);
}

Constants constants_of(Prover *prover, const Term *term) {
  Constants constants = {0};
  Map seen = {0};
  collect_constants(prover->arena, term, &seen, &constants);
  return constants;
}

bool mentions_any_known(Prover *prover, const Term *term, size_t count, const KnownName *names) {
  Constants constants = constants_of(prover, term);
  for (size_t i = 0; i < count; i++)
    if (has_constant(constants, known_constant(prover->theory, names[i]))) return true;
  return false;
}

bool mentions_any_variable(Kernel *kernel, const Term *term, Terms variables) {
  for (size_t i = 0; i < variables.count; i++)
    if (term_has_variable(kernel, term, variables.items[i])) return true;
  return false;
}
