#include "elab/known/hint.h"

#include "base/text.h"
#include "elab/known/pure_hints.h"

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

static void collect_subjects(Theory *theory, const Term *assertion, Terms *subjects) {
  const Term *parts[2];
  for (; known_is_call(theory, assertion, KNOWN_sep, 2, parts); assertion = parts[1])
    collect_subjects(theory, parts[0], subjects);
  if (known_is_call(theory, assertion, KNOWN_update, 1, parts)) {
    collect_subjects(theory, parts[0], subjects);
  } else if (known_is_call(theory, assertion, KNOWN_there_exists, 1, parts)) {
    const Term *witness =
        term_unknown(theory->kernel, parts[0]->name ? parts[0]->name : "x", type_domain(parts[0]->type));
    collect_subjects(theory, term_apply(theory->kernel, parts[0], witness), subjects);
  } else if (assertion && !known_is_call(theory, assertion, KNOWN_pure, 1, NULL) &&
             !known_is_call(theory, assertion, KNOWN_surely, 1, NULL)) {
    VECTOR_PUSH(theory->kernel->arena, subjects, assertion);
  }
}

const Term *hint_subject(Theory *theory, const Term *assertion, size_t index) {
  Terms subjects = {0};
  collect_subjects(theory, assertion, &subjects);
  return index < subjects.count ? subjects.items[index] : NULL;
}

/* Of `P |- Q` or `P -||- Q`; NULL for any other statement. */
static const Term *side_of(Theory *theory, const Term *conclusion, size_t side) {
  const Term *sides[2];
  bool has_sides =
      known_is_call(theory, conclusion, KNOWN_entails, 2, sides) ||
      (term_is(conclusion, BUILTIN_EQUAL, sides) && known_type_is(theory, sides[0]->type, KNOWN_TYPE_prop));
  return has_sides ? sides[side] : NULL;
}

static const Constant *predicate_of(Theory *theory, const Term *assertion) {
  const Constant *head = head_of(theory, assertion);
  return head && head->kind != CONSTANT_CASES && head != known_constant(theory, KNOWN_weakest_pre) ? head
                                                                                                   : NULL;
}

static const Constant *taken_predicate(Theory *theory, const Term *conclusion) {
  return predicate_of(theory, hint_subject(theory, side_of(theory, conclusion, 0), 0));
}

static const Constant *given_predicate(Theory *theory, const Term *conclusion) {
  return predicate_of(theory, hint_subject(theory, side_of(theory, conclusion, 1), 0));
}

static const Constant *predicate_given_back(Theory *theory, const Term *conclusion) {
  return term_is(conclusion, BUILTIN_EQUAL, NULL) ? taken_predicate(theory, conclusion) : NULL;
}

static const Constant *closed_predicate(Theory *theory, const Term *conclusion) {
  const Term *side = side_of(theory, conclusion, !term_is(conclusion, BUILTIN_EQUAL, NULL));
  return hint_subject(theory, side, 0) == side ? predicate_of(theory, side) : NULL;
}

bool hint_is_class(Theory *theory, const Constant *constant) {
  static const KnownName CLASSES[] = {KNOWN_is_persistent, KNOWN_is_frameable, KNOWN_convex,
                                      KNOWN_proper,        KNOWN_is_algebra,   KNOWN_is_core,
                                      KNOWN_embeds,        KNOWN_is_pointwise};
  for (size_t i = 0; constant && i < ARRAY_LENGTH(CLASSES); i++)
    if (constant == known_constant(theory, CLASSES[i])) return true;
  return false;
}

static const Constant *class_of(Theory *theory, const Term *conclusion) {
  return hint_is_class(theory, head_of(theory, conclusion)) ? head_of(theory, conclusion) : NULL;
}

/* ---- The library's rules for the proof mode: see tactic/separation/marks.h ---- */

static const Constant *left_head(Theory *theory, const Term *conclusion) {
  return head_of(theory, side_of(theory, conclusion, 0));
}

static const Constant *right_head(Theory *theory, const Term *conclusion) {
  return head_of(theory, side_of(theory, conclusion, 1));
}

static const Constant *conclusion_head(Theory *theory, const Term *conclusion) {
  return (known_is_call(theory, conclusion, KNOWN_entails, 2, NULL) ? right_head : head_of)(theory,
                                                                                            conclusion);
}

static const Constant *first_hypothesis_head(Theory *theory, const Term *conclusion) {
  const Term *parts[2];
  return known_is_call(theory, side_of(theory, conclusion, 0), KNOWN_sep, 2, parts)
             ? head_of(theory, parts[0])
             : NULL;
}

/* Of `is_context (fun o e => C o (constructor … e …))`. */
static const Constant *context_constructor(Theory *theory, const Term *conclusion) {
  const Term *body = conclusion->kind == TERM_APPLY ? conclusion->argument : conclusion;
  while (body->kind == TERM_LAMBDA) body = body->body;
  return body->kind == TERM_APPLY ? head_of(theory, body->argument) : NULL;
}

/* ---- The table ---- */

static const char NO_HEAD[] = "automation finds a hint by the constant at its head, and this one has none";

static const HintAttribute ATTRIBUTES[] = {
    {"simp", "simp", rewritten_head, .objection = NO_HEAD, .marks_definitions = true,
     .summary = "Simplifying rewrites with this theorem, or unfolds this definition."},
    {"congruence", "congruence", congruence_subject, .reads_premises = true, .joins_any = true,
     .objection =
         "`@congruence` marks a theorem `f x y = f x z` on variables, with one premise "
         "`forall v. guard -> y v = z v` for each argument that changes; a guard may not mention `z`",
     .summary = "Simplifying an argument of this function may assume what this theorem's premise does."},
    {"expectation", "expectation", expectation_subject, .reads_premises = true, .joins_any = true,
     .objection =
         "`@expectation` marks a theorem `expect (D x …) f = …` for any `f`, or `pmf (D x …) v = …`, "
         "with all of its variables on the left; for one particular `f`, use `@simp`",
     .summary = "`auto` works out expectations and masses under this distribution by this theorem."},
    {"ext", "ext", ext_subject, .reads_premises = true, .joins_any = true,
     .objection = "`@ext` marks a theorem `mu = nu` about any two distributions, with one premise, which may "
                  "be a conjunction; for another equation, use `@rule`",
     .summary = "`auto` proves two distributions of this type equal by this theorem's premise."},
    {"ext", "ext functions", function_ext_subject, .reads_premises = true},
    {"rule", "rule", head_of, .objection = NO_HEAD, .marks_definitions = true,
     .summary = "`auto` proves a goal like this theorem's conclusion from its premises. "
                "On a triple: `wp` and `auto` use it at each call of the program."},
    {"rule", "specification", specified_program, .summary = NULL},
    {"fact", "fact", any_statement, .marks_definitions = true,
     .summary = "`auto` adds this theorem to the hypotheses of a goal that mentions what it is about."},
    {"intro", "frame", closed_predicate, .combines = true,
     .objection =
         "`@intro` marks a theorem `… |- P` or `P -||- …`, where P is one predicate with its arguments",
     .summary = "Closes a predicate: where it is wanted, this theorem makes it from its parts."},
    {"elim", "elim", taken_predicate, .combines = true,
     .objection = "`@elim` marks a theorem `P |- …` or `P -||- …`, where P is a predicate with its arguments",
     .summary = "Opens a predicate: where a hypothesis hides what is needed, this theorem takes it apart."},
    {"frame", "frame", given_predicate,
     .objection =
         "`@frame` marks a theorem `… |- P ** …` or `… -||- P ** …`, where P is a predicate or a cell",
     .summary = "Where the first conjunct of its right side is wanted, this theorem makes it from other "
                "hypotheses."},
    {"frame", "frame", predicate_given_back, .summary = NULL},
    {"instance", "rule", class_of,
     .objection =
         "`@instance` marks a theorem that concludes `is_persistent`, `is_frameable`, `convex`, `proper`, "
         "`is_algebra`, `is_core` or `embeds`",
     .summary = "Every step that needs this class proves it by this theorem."},
    /* The library's own. */
    {"left", "left", first_hypothesis_head, .objection = NO_HEAD},
    {"right", "right", conclusion_head, .objection = NO_HEAD},
    {"projection", "projection", left_head, .objection = NO_HEAD},
    {"backward", "backward", right_head, .objection = NO_HEAD},
    {"structural", "structural", head_of, .objection = NO_HEAD},
    {"decomposes", "decomposes", left_head, .objection = NO_HEAD},
    {"rearranges", "rearranges", left_head, .objection = NO_HEAD},
    {"lifts", "lifts", left_head, .objection = NO_HEAD},
    {"leaves", "leaves", left_head, .objection = NO_HEAD},
    {"enters", "enters", head_of, .objection = NO_HEAD},
    {"unfuses", "unfuses", left_head, .objection = NO_HEAD},
    {"reindexes", "reindexes", left_head, .objection = NO_HEAD},
    {"context", "context", context_constructor, .objection = NO_HEAD},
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

bool hint_is_keyed(Theory *theory, const Term *function) {
  return function->kind == TERM_CONSTANT && (function->constant == known_constant(theory, KNOWN_own) ||
                                             function->constant == known_constant(theory, KNOWN_is_algebra));
}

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
    const Term *shown = row->reads_premises ? statement : conclusion;
    const Constant *subject = text_equal(row->name, name) ? row->subject(theory, shown) : NULL;
    if (subject) add_key(entity, hint_key(arena, row->index, subject));
    is_filed |= subject != NULL;
  }
  return is_filed;
}
