/* citation.c: reading a name with its arguments as a theorem. */
#include "tactic/steps/step.h"

#include "elab/known/inductive.h"
#include "tactic/goal/opaque.h"
#include "tactic/wp/use_theorem.h"

/* The theorem so far. Premises that `_` skipped are assumed, to be put back in front at the end. */
typedef struct Reading {
  Step *step;
  const Goal *goal;
  const char *name;
  const Theorem *theorem;
  Terms skipped;
  Terms open; /* The unknowns that a named argument may still give a value. */
} Reading;

static void fill(Reading *reading, const Match *match) {
  reading->theorem = match_fill_theorem(match, reading->theorem);
  for (size_t i = 0; i < reading->skipped.count; i++)
    reading->skipped.items[i] = match_fill(match, reading->skipped.items[i]);
  size_t kept = 0;
  for (size_t i = 0; i < reading->open.count; i++)
    if (!match_value(match, reading->open.items[i]))
      reading->open.items[kept++] = match_fill(match, reading->open.items[i]);
  reading->open.count = kept;
}

/* The hypothesis or the theorem that the next argument starts with, unless a term has that name; or NULL. */
static const char *proof_ahead(const Reading *reading) {
  Prover *prover = reading->step->prover;
  StepReader ahead = reading->step->reader;
  step_accept(&ahead, TOKEN_LEFT_PAREN);
  const char *name = name_ahead(ahead);
  if (!name) return NULL;
  Scope *scope = prover->theory->scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, name);
  if (entity && !entity_theorem(prover->kernel, entity)) return NULL;
  bool is_theorem = entity && !goal_find(reading->goal, name);
  return is_theorem || place_term(prover, reading->goal, (Place){name}) ? name : NULL;
}

static bool has_premise(const Term *statement) {
  while (term_is(statement, BUILTIN_FORALL, NULL) && statement->argument->kind == TERM_LAMBDA)
    statement = statement->argument->body;
  return term_is(statement, BUILTIN_IMPLIES, NULL) || term_is(statement, BUILTIN_NOT, NULL);
}

/* Leaves the outer variables of the theorem open. */
static void skip_variables(Reading *reading) {
  Kernel *kernel = reading->step->prover->kernel;
  for (const Term *binder = NULL; term_is(theorem_conclusion(reading->theorem), BUILTIN_FORALL, &binder);) {
    const Term *variable = term_fresh_argument(kernel, binder, "x");
    const Term *unknown = term_unknown(kernel, variable->name, variable->type);
    VECTOR_PUSH(kernel->arena, &reading->open, unknown);
    reading->theorem = theorem_specialise(kernel, reading->theorem, unknown);
  }
}

static const Theorem *skip_premise(Reading *reading, const Theorem *implication) {
  Kernel *kernel = reading->step->prover->kernel;
  if (implication) VECTOR_PUSH(kernel->arena, &reading->skipped, left_side(implication));
  return derive_undischarge(kernel, implication);
}

static const Term *read_value(Reading *reading, const Term *binder) {
  Step *step = reading->step;
  Prover *prover = step->prover;
  const Term *variable = term_fresh_argument(prover->kernel, binder, "x");
  if (step_accept(&step->reader, TOKEN_UNDERSCORE))
    return term_unknown(prover->kernel, variable->name, variable->type);
  const char *proof = proof_ahead(reading);
  if (proof)
    return PROVER_REFUSE(prover,
                         "`%s` needs a term for `%s` here, but `%s` is a proof, and no premise follows",
                         reading->name, variable->name, proof);
  const Term *value =
      step_elaborate(step, reading->goal, step_read_argument(&step->reader), variable->type, true);
  Match match = {.kernel = prover->kernel};
  if (value && !match_type(&match, variable->type, value->type))
    return PROVER_REFUSE(prover, "%s has the wrong type for `%s`", prover_quote(prover, value),
                         reading->name);
  fill(reading, &match);
  return value;
}

static bool read_name(Step *step, const Goal *goal, Citation *citation);

/* A premise of a nested citation is proved at once, or else left open as one of the outer citation. */
static const Theorem *without_premise(Reading *reading, const Theorem *implication) {
  Prover *prover = reading->step->prover;
  const Term *premise = left_side(implication);
  Goal *goal = premise && !premise->has_unknown ? goal_aside(prover, reading->goal, premise) : NULL;
  const Theorem *proof = goal ? prove_side_condition(prover, goal, true) : NULL;
  return proof ? theorem_mp(prover->kernel, implication, proof) : skip_premise(reading, implication);
}

static const Theorem *by_unifying(Reading *reading, const Term *premise, const Theorem *theorem,
                                  const Term *conclusion) {
  Unifier unifier = {0};
  if (!unify(reading->step->prover->kernel, premise, conclusion, &unifier)) return NULL;
  for (size_t i = 0; i < unifier.count; i++) {
    fill(reading, &unifier.items[i]);
    theorem = match_fill_theorem(&unifier.items[i], theorem);
  }
  return theorem;
}

/* A proof of `premise` by `given`, with as few of its own premises taken off as will do; or NULL. */
static const Theorem *supply_premise(Reading *reading, const Term *premise, const Theorem *given) {
  Kernel *kernel = reading->step->prover->kernel;
  const Theorem *proof = by_unifying(reading, premise, given, theorem_conclusion(given));
  for (size_t count = 0; !proof; count++) {
    const Rule *rule = rule_open_some(kernel, given, count);
    if (rule->premises.count < count) break;
    proof = by_unifying(reading, premise, rule->theorem, rule->conclusion);
    for (size_t i = 0; proof && i < count; i++) proof = without_premise(reading, proof);
  }
  return proof;
}

static bool read_premise(Reading *reading, const Term *premise) {
  Step *step = reading->step;
  Prover *prover = step->prover;
  Citation given = {0};
  if (step_accept(&step->reader, TOKEN_UNDERSCORE)) {
    reading->theorem = skip_premise(reading, reading->theorem);
    return true;
  }
  bool is_read = step_peek(&step->reader) == TOKEN_LEFT_PAREN ? step_read_theorem(step, reading->goal, &given)
                                                              : read_name(step, reading->goal, &given);
  if (!is_read) return false;
  if (!given.theorem) return prover_fail(prover, "`%s` is not a theorem or a hypothesis", given.name);
  Theorems readings = readings_of(prover, given.theorem);
  const Theorem *proof = NULL;
  for (size_t i = 0; !proof && i < readings.count; i++)
    proof = supply_premise(reading, premise, readings.items[i]);
  if (!proof)
    return prover_fail(prover, "`%s` needs %s here, but `%s` says %s", reading->name,
                       prover_quote(prover, premise), given.name,
                       prover_quote(prover, theorem_conclusion(given.theorem)));
  reading->theorem = theorem_mp(prover->kernel, reading->theorem, proof);
  return true;
}

/* Leaves all further variables and premises open, as `_` would. */
static void skip_arguments(Reading *reading) {
  for (skip_variables(reading); term_is(theorem_conclusion(reading->theorem), BUILTIN_IMPLIES, NULL);
       skip_variables(reading))
    reading->theorem = skip_premise(reading, reading->theorem);
}

/* A goal shows a bound `xs` as `xs1` where another `xs` is in the way, so that spelling is taken too. */
static const Term *find_open(const Reading *reading, const char *name) {
  const Term *renamed = NULL;
  for (size_t i = 0; i < reading->open.count; i++) {
    const Term *unknown = reading->open.items[i];
    size_t length = strlen(unknown->name);
    if (text_equal(unknown->name, name)) return unknown;
    if (strncmp(unknown->name, name, length) == 0 && !name[length + strspn(name + length, "0123456789")])
      renamed = unknown;
  }
  return renamed;
}

/* `(x := t)` */
static bool read_named_argument(Reading *reading) {
  Step *step = reading->step;
  Prover *prover = step->prover;
  step_accept(&step->reader, TOKEN_LEFT_PAREN);
  const Node *name = step_read_name(&step->reader);
  if (!name || !step_expect(&step->reader, TOKEN_ASSIGN)) return false;
  skip_arguments(reading);
  const Term *unknown = find_open(reading, name->text);
  if (!unknown) return prover_fail(prover, "`%s` has no open variable `%s`", reading->name, name->text);
  const Term *value = step_elaborate(step, reading->goal, step_read_term(&step->reader), unknown->type, true);
  Match match = {.kernel = prover->kernel};
  if (!value || !step_expect(&step->reader, TOKEN_RIGHT_PAREN)) return false;
  if (!match_term(&match, unknown, value))
    return prover_fail(prover, "%s has the wrong type for `%s`", prover_quote(prover, value), name->text);
  fill(reading, &match);
  return true;
}

static bool read_argument(Reading *reading) {
  Prover *prover = reading->step->prover;
  const StepReader *reader = &reading->step->reader;
  if (step_peek(reader) == TOKEN_LEFT_PAREN && step_peek_ahead(reader, 2) == TOKEN_ASSIGN)
    return read_named_argument(reading);
  const Term *parts[2];
  if (has_premise(theorem_conclusion(reading->theorem)) && proof_ahead(reading)) skip_variables(reading);
  if (term_is(theorem_conclusion(reading->theorem), BUILTIN_NOT, parts))
    reading->theorem = theorem_mp(prover->kernel, derive_law(prover->kernel, LAW_NOT_ELIM, TERMS(parts[0])),
                                  reading->theorem);
  const Term *statement = theorem_conclusion(reading->theorem);
  if (term_is(statement, BUILTIN_IMPLIES, parts)) return read_premise(reading, parts[0]);
  if (term_is(statement, BUILTIN_FORALL, parts)) {
    const Term *value = read_value(reading, parts[0]);
    reading->theorem = theorem_specialise(prover->kernel, reading->theorem, value);
    return value != NULL;
  }
  if (is_call(prover, statement, KNOWN_entails, parts) && is_call(prover, parts[1], KNOWN_for_all, parts)) {
    const Term *value = read_value(reading, parts[0]);
    reading->theorem =
        entails_then(prover, reading->theorem,
                     LEMMA_AT(prover, for_all_elim, right_side(reading->theorem)->argument, value));
    return value != NULL;
  }
  if (is_call(prover, statement, KNOWN_entails, parts) && is_call(prover, parts[1], KNOWN_wand, NULL))
    return prover_fail(prover, "a wand takes no argument: use `apply %s`, or `apply %s at` its left side",
                       reading->name, reading->name);
  return prover_fail(prover, "`%s` is given too many arguments: by here it says %s", reading->name,
                     prover_quote(prover, statement));
}

/* A user of `set` may expect its variable to unfold. */
static bool is_only_a_variable(Prover *prover, const Goal *goal, const Fact *variable) {
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    const Term *sides[2];
    if (fact->name && fact->theorem && term_is(fact->term, BUILTIN_EQUAL, sides) &&
        term_equal(prover->kernel, sides[0], variable->term))
      return prover_fail(prover, "`%s` is a variable, not a theorem or a hypothesis; `%s` gives its value",
                         variable->name, fact->name);
  }
  return prover_fail(prover, "`%s` is a variable, not a theorem or a hypothesis", variable->name);
}

static const char *objection_to_unfolding(Prover *prover, const Entity *entity) {
  Entities rules = inductive_of(prover->theory, entity->constant).rules;
  if (rules.count == 0) return "has no definition to use";
  return text_format(prover->arena,
                     "is inductive: a rule proves it, as in `apply %s`, and `cases` or `induction` takes a "
                     "hypothesis of it apart",
                     scope_name_of(prover->theory->scope, rules.items[0]));
}

static bool read_name(Step *step, const Goal *goal, Citation *citation) {
  Prover *prover = step->prover;
  const Node *name = step_read_name(&step->reader);
  if (!name) return false;
  *citation = (Citation){.name = name->text};
  const Term *hypothesis = place_term(prover, goal, (Place){name->text});
  if (hypothesis) {
    citation->is_spatial = !type_is(hypothesis->type, TYPE_BOOL);
    citation->fact = citation->is_spatial ? NULL : goal_find(goal, name->text);
    citation->theorem = citation->fact ? citation->fact->theorem : LEMMA_AT(prover, entails_refl, hypothesis);
    step_mention(step, (Mention){.span = name->span, .hypothesis = hypothesis});
    return true;
  }
  if (goal_find(goal, name->text)) return is_only_a_variable(prover, goal, goal_find(goal, name->text));
  Scope *scope = prover->theory->scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, name->text);
  if (!entity)
    return fail_on_unknown(prover, DIAGNOSTIC_UNKNOWN_CITATION, "theorem, hypothesis or definition",
                           name->text);
  step_mention(step, (Mention){.span = name->span, .entity = entity});
  citation->theorem = with_unknown_types(prover->kernel, entity_theorem(prover->kernel, entity));
  if (!citation->theorem && name_definition(prover, entity->constant))
    citation->definition = entity->constant;
  return citation->theorem || citation->definition ||
         prover_fail(prover, "`%s` %s", name->text, objection_to_unfolding(prover, entity));
}

bool step_read_citation(Step *step, const Goal *goal, Citation *citation) {
  if (step_accept(&step->reader, TOKEN_LEFT_PAREN))
    return step_read_citation(step, goal, citation) && step_expect(&step->reader, TOKEN_RIGHT_PAREN);
  if (!read_name(step, goal, citation)) return false;
  Reading reading = {step, goal, citation->name, citation->theorem, {0}, {0}};
  while (citation->theorem && step_at_argument(&step->reader)) {
    if (!read_argument(&reading)) return false;
    citation->fact = NULL;
  }
  citation->theorem = derive_discharging(step->prover->kernel, reading.skipped, reading.theorem);
  return citation->theorem || citation->definition ||
         prover_fail(step->prover, "the arguments do not fit `%s`", citation->name);
}

bool step_read_theorem(Step *step, const Goal *goal, Citation *citation) {
  if (!step_read_citation(step, goal, citation)) return false;
  return citation->theorem ||
         prover_fail(step->prover, "`%s` is a definition, not a theorem: `unfold` opens it", citation->name);
}

/* forall parameters. constant parameters = its body */
static const Theorem *definition_equation(Prover *prover, const Constant *constant) {
  const Theorem *equation = derive_definition(prover, constant);
  Terms parameters = {0};
  for (uint32_t i = 0; equation && i < constant_definition(constant)->arity; i++) {
    VECTOR_PUSH(prover->arena, &parameters, term_fresh_argument(prover->kernel, right_side(equation), "x"));
    equation = derive_applied(prover->kernel, equation, parameters.items[i]);
  }
  return theorem_generalise_all(prover->kernel, parameters, equation);
}

bool step_read_directed(Step *step, const Goal *goal, Citation *citation) {
  bool backwards = step_accept(&step->reader, TOKEN_LEFT_ARROW);
  if (!step_read_citation(step, goal, citation)) return false;
  if (!backwards) return true;
  Kernel *kernel = step->prover->kernel;
  if (citation->definition) citation->theorem = definition_equation(step->prover, citation->definition);
  Facts prefix = {0};
  const Theorem *equation = facts_open(kernel, citation->theorem, &prefix);
  citation->theorem = facts_release(kernel, prefix, theorem_symm(kernel, equation));
  citation->definition = NULL;
  return citation->theorem ||
         prover_fail(step->prover, "`%s` is not an equation, so it cannot be turned round", citation->name);
}

/* If the next token names an inductive predicate, takes it and adds its rules. */
static bool accept_rules(Step *step, const Goal *goal, Lemmas *lemmas) {
  Prover *prover = step->prover;
  Scope *scope = prover->theory->scope;
  const char *name = name_ahead(step->reader);
  const Entity *entity =
      name && !goal_uses_name(goal, name) ? scope->find(scope, NAMES_OF_TERMS, name) : NULL;
  Entities rules = inductive_of(prover->theory, entity ? entity->constant : NULL).rules;
  if (rules.count == 0) return false;
  step_mention(step, (Mention){.span = step_read_name(&step->reader)->span, .entity = entity});
  for (size_t i = 0; i < rules.count; i++) {
    VECTOR_PUSH(prover->arena, &lemmas->theorems,
                with_unknown_types(prover->kernel, rules.items[i]->theorem));
    VECTOR_PUSH(prover->arena, &lemmas->names, scope_name_of(scope, rules.items[i]));
  }
  return true;
}

bool step_read_lemmas(Step *step, const Goal *goal, Lemmas *lemmas) {
  Arena *arena = step->prover->arena;
  *lemmas = (Lemmas){0};
  if (!step_accept(&step->reader, TOKEN_LEFT_BRACKET) || step_accept(&step->reader, TOKEN_RIGHT_BRACKET))
    return true;
  do {
    Citation citation;
    if (accept_rules(step, goal, lemmas)) continue;
    if (!step_read_directed(step, goal, &citation)) return false;
    if (citation.definition) VECTOR_PUSH(arena, &lemmas->definitions, citation.definition);
    if (!citation.theorem || citation.is_spatial) continue;
    VECTOR_PUSH(arena, &lemmas->theorems, citation.theorem);
    VECTOR_PUSH(arena, &lemmas->names, citation.name);
  } while (step_accept(&step->reader, TOKEN_COMMA));
  return step_expect(&step->reader, TOKEN_RIGHT_BRACKET);
}
