#include "elab/known/hint.h"

#include "base/text.h"

/* ---- What a statement is about ---- */

static const Constant *head_of(Theory *theory, const Term *term) {
  (void)theory;
  const Term *head = term_head(term);
  return head && head->kind == TERM_CONSTANT ? head->constant : NULL;
}

static const Constant *rewritten_head(Theory *theory, const Term *conclusion) {
  const Term *parts[2];
  bool has_side = term_is(conclusion, BUILTIN_NOT, parts) || term_is(conclusion, BUILTIN_EQUAL, parts);
  return head_of(theory, has_side ? parts[0] : conclusion);
}

/* For hints that are found by all that they mention, and so share one key. */
static const Constant *any_statement(Theory *theory, const Term *conclusion) {
  (void)conclusion;
  return builtin_constant(theory->kernel, BUILTIN_TRUE);
}

const Constant *hint_program_head(Theory *theory, const Term *expression) {
  const Term *callee = expression;
  const Term *parts[2];
  while (known_is_call(theory, callee, KNOWN_EApp, 2, parts)) callee = parts[0];
  bool is_named = callee != expression && known_is_call(theory, callee, KNOWN_EVal, 1, parts);
  const Constant *program = is_named ? head_of(theory, parts[0]) : NULL;
  return program ? program : head_of(theory, expression);
}

static const Constant *specified_program(Theory *theory, const Term *conclusion) {
  const Term *sides[2];
  const Term *parts[2];
  if (!known_is_call(theory, conclusion, KNOWN_entails, 2, sides) ||
      !known_is_call(theory, sides[1], KNOWN_weakest_pre, 2, parts))
    return NULL;
  const Term *outcome = term_fresh_argument(theory->kernel, parts[0], "o");
  return hint_program_head(theory, term_apply(theory->kernel, parts[0], outcome));
}

/* ---- The table ---- */

static const char NO_HEAD[] = "automation finds a hint by the constant at its head, and this one has none";

static const HintAttribute ATTRIBUTES[] = {
    {"simp", "simp", rewritten_head, .objection = NO_HEAD, .marks_definitions = true,
     .summary = "Simplifying rewrites with this theorem, or unfolds this definition."},
    {"rule", "rule", head_of, .objection = NO_HEAD, .marks_definitions = true,
     .summary = "`auto` proves a goal like this theorem's conclusion from its premises. "
                "On a triple: `wp` and `auto` use it at each call of the program."},
    {"rule", "specification", specified_program, .summary = NULL},
    {"fact", "fact", any_statement, .marks_definitions = true,
     .summary = "`auto` adds this theorem to the hypotheses of a goal that mentions what it is about."},
    {"step", "step", rewritten_head, .objection = NO_HEAD, .marks_definitions = true},
};

const HintAttribute *hint_attribute_at(size_t index) {
  return index < ARRAY_LENGTH(ATTRIBUTES) ? &ATTRIBUTES[index] : NULL;
}

const HintAttribute *hint_attribute(const char *name) {
  for (size_t i = 0; i < ARRAY_LENGTH(ATTRIBUTES); i++)
    if (text_equal(ATTRIBUTES[i].name, name)) return &ATTRIBUTES[i];
  return NULL;
}

const char *hint_attribute_names(Arena *arena) {
  TextBuilder names = {.arena = arena};
  for (size_t i = 0; i < ARRAY_LENGTH(ATTRIBUTES); i++)
    if (ATTRIBUTES[i].summary) text_append_format(&names, "%s`@%s`", i ? ", " : "", ATTRIBUTES[i].name);
  return text_built(&names);
}

/* ---- Keys ---- */

const char *hint_key(Arena *arena, const char *index, const Constant *constant) {
  return text_format(arena, "%s %s", index, constant->name);
}

static const Term *final_conclusion(Kernel *kernel, const Term *statement) {
  const Term *parts[2];
  for (;;) {
    if (term_is(statement, BUILTIN_FORALL, parts))
      statement = term_apply(kernel, parts[0], term_fresh_argument(kernel, parts[0], "x"));
    else if (term_is(statement, BUILTIN_IMPLIES, parts))
      statement = parts[1];
    else
      return statement;
  }
}

static void add_key(Entity *entity, const char *key) {
  size_t place = 0;
  while (place < HINT_KEY_LIMIT && entity->hint_keys[place] && !text_equal(entity->hint_keys[place], key))
    place++;
  if (place < HINT_KEY_LIMIT) entity->hint_keys[place] = key;
}

bool hint_file_theorem(Theory *theory, Arena *arena, const char *name, const Term *statement,
                       Entity *entity) {
  const Term *conclusion = final_conclusion(theory->kernel, statement);
  bool is_filed = false;
  for (size_t i = 0; i < ARRAY_LENGTH(ATTRIBUTES); i++) {
    const HintAttribute *row = &ATTRIBUTES[i];
    const Constant *subject = text_equal(row->name, name) ? row->subject(theory, conclusion) : NULL;
    if (subject) add_key(entity, hint_key(arena, row->index, subject));
    is_filed |= subject != NULL;
  }
  return is_filed;
}
