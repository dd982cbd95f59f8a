/* variable.c: what a goal's hypotheses say of one random variable.
 * Only laws on different sides of a `**` are independent. A points-to gives no law, and so no independence.
 */
#include "tactic/explain/explainer.h"

#include "tactic/goal/formula.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/sure.h"

enum { LISTED_LIMIT = 12 };

typedef struct OwnedLaw {
  const Term *subject, *distribution;
  size_t source; /* The conjunct that gives it. */
} OwnedLaw;

typedef struct SureEquation {
  const Term *sides[2];
  size_t source;
} SureEquation;

typedef struct Reading {
  Prover *prover;
  const Term *outcome;
  Lines conjuncts;
  VECTOR(OwnedLaw) laws;
  VECTOR(SureEquation) equations;
  Terms aliases;   /* The variable, and then all that it surely equals. */
  bool *is_told;   /* For each conjunct: the notes have all that it says of the variable. */
  bool *is_source; /* For each conjunct: the variable's law rests on it. */
} Reading;

/* ---- Reading the hypotheses ---- */

static void read_equation(Reading *reading, const Term *left, const Term *right) {
  Prover *prover = reading->prover;
  const Term *firsts[2];
  const Term *seconds[2];
  if (is_call(prover, left, KNOWN_Pair, firsts) && is_call(prover, right, KNOWN_Pair, seconds))
    for (size_t i = 0; i < 2; i++) read_equation(reading, firsts[i], seconds[i]);
  SureEquation equation = {{term_lambda(prover->kernel, reading->outcome, left),
                            term_lambda(prover->kernel, reading->outcome, right)},
                           reading->conjuncts.count};
  VECTOR_PUSH(prover->arena, &reading->equations, equation);
}

static void read_event(Reading *reading, const Term *event) {
  Kernel *kernel = reading->prover->kernel;
  const Term *parts[2];
  if (term_is(event, BUILTIN_AND, parts))
    for (size_t i = 0; i < 2; i++) read_event(reading, parts[i]);
  else if (term_is(event, BUILTIN_EQUAL, parts))
    read_equation(reading, parts[0], parts[1]);
  else if (term_is(event, BUILTIN_NOT, parts))
    read_equation(reading, parts[0], term_bool(kernel, false));
  else
    read_equation(reading, event, term_bool(kernel, true));
}

/* Random variables that are equal at every outcome are surely equal. */
static void read_pure(Reading *reading, const Term *fact) {
  Prover *prover = reading->prover;
  const Term *parts[2];
  const Term *event = NULL;
  if (term_is(fact, BUILTIN_AND, parts)) {
    for (size_t i = 0; i < 2; i++) read_pure(reading, parts[i]);
  } else if (term_is(fact, BUILTIN_EQUAL, parts) && is_random(prover, parts[0]->type)) {
    read_equation(reading, term_apply(prover->kernel, parts[0], reading->outcome),
                  term_apply(prover->kernel, parts[1], reading->outcome));
  } else if (term_is(fact, BUILTIN_FORALL, &event) && is_random(prover, event->type)) {
    read_event(reading, term_apply(prover->kernel, event, reading->outcome));
  }
}

static void add_law(Reading *reading, const Term *subject, const Term *distribution) {
  if (subject && distribution)
    VECTOR_PUSH(reading->prover->arena, &reading->laws,
                (OwnedLaw){subject, distribution, reading->conjuncts.count});
}

/* By c-intro and c-bind. */
static void read_conditioning(Reading *reading, const Branch *branch) {
  Prover *prover = reading->prover;
  Kernel *kernel = prover->kernel;
  const Term *law[2];
  branch_link(prover, branch, &law[0]);
  add_law(reading, law[0], branch->distribution);
  for (size_t i = 0; i < branch->conjuncts.count; i++) {
    if (!is_call(prover, branch->conjuncts.items[i], KNOWN_distributed, law) ||
        term_has_variable(kernel, law[0], branch->value))
      continue;
    if (term_has_variable(kernel, law[1], branch->value))
      law[1] = KNOWN_CALL(prover->theory, KNOWN_bind, branch->distribution,
                          term_lambda(kernel, branch->value, law[1]));
    add_law(reading, law[0], law[1]);
  }
}

static void read_conjunct(Reading *reading, Line conjunct) {
  Prover *prover = reading->prover;
  const Term *parts[2];
  Branch branch;
  if (is_call(prover, conjunct.term, KNOWN_distributed, parts)) {
    add_law(reading, parts[0], parts[1]);
  } else if (is_call(prover, conjunct.term, KNOWN_surely, parts)) {
    read_event(reading, term_apply(prover->kernel, parts[0], reading->outcome));
  } else if (is_call(prover, conjunct.term, KNOWN_pure, parts)) {
    read_pure(reading, parts[0]);
  } else if (open_branch(prover, conjunct.term, &branch)) {
    read_conditioning(reading, &branch);
  }
  VECTOR_PUSH(prover->arena, &reading->conjuncts, conjunct);
}

static void collect_aliases(Reading *reading, const Term *variable) {
  Prover *prover = reading->prover;
  VECTOR_PUSH(prover->arena, &reading->aliases, variable);
  for (size_t i = 0; i < reading->aliases.count; i++)
    for (size_t j = 0; j < 2 * reading->equations.count; j++) {
      SureEquation equation = reading->equations.items[j / 2];
      const Term *other = equation.sides[1 - j % 2];
      budget_spend(prover->arena->budget, 1);
      if (reading->aliases.items[i]->kind != TERM_VARIABLE ||
          !term_equal(prover->kernel, equation.sides[j % 2], reading->aliases.items[i]))
        continue;
      if (!terms_contain(reading->prover->kernel, reading->aliases, other))
        VECTOR_PUSH(prover->arena, &reading->aliases, other);
      const Term *sides[2];
      reading->is_told[equation.source] |=
          is_sure_equation(prover, reading->conjuncts.items[equation.source].term, sides);
    }
}

static Reading read_goal(Prover *prover, const Goal *goal, const Term *variable) {
  Reading reading = {.prover = prover, .outcome = fresh_outcome(prover)};
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    size_t known = reading.equations.count;
    if (fact->theorem) read_pure(&reading, fact->term);
    if (reading.equations.count > known)
      VECTOR_PUSH(prover->arena, &reading.conjuncts, (Line){fact->name, fact->term});
  }
  Lines hypotheses = hypothesis_lines(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++) {
    Terms conjuncts = {0};
    collect_conjuncts(prover, hypotheses.items[i].term, &conjuncts);
    for (size_t j = 0; j < conjuncts.count; j++)
      read_conjunct(&reading,
                    (Line){conjuncts.count == 1 ? hypotheses.items[i].name : NULL, conjuncts.items[j]});
  }
  reading.is_told = ARENA_ARRAY(prover->arena, bool, reading.conjuncts.count);
  reading.is_source = ARENA_ARRAY(prover->arena, bool, reading.conjuncts.count);
  collect_aliases(&reading, variable);
  return reading;
}

/* ---- Its law ---- */

static const Term *law_as_stated(Reading *reading) {
  for (size_t i = 0; i < reading->laws.count; i++) {
    OwnedLaw law = reading->laws.items[i];
    if (!terms_contain(reading->prover->kernel, reading->aliases, law.subject)) continue;
    reading->is_source[law.source] = true;
    reading->is_told[law.source] =
        is_call(reading->prover, reading->conjuncts.items[law.source].term, KNOWN_distributed, NULL);
    return law.distribution;
  }
  return NULL;
}

/* As a function of owned laws. One conjunct gives at most one: its laws need not be independent. */
static const Term *law_as_function(Reading *reading, const Term *alias) {
  Prover *prover = reading->prover;
  bool *is_used = ARENA_ARRAY(prover->arena, bool, reading->conjuncts.count);
  const Term *context = make_emp(prover);
  Goal owned = {0};
  for (size_t i = 0; i < reading->laws.count; i++) {
    OwnedLaw law = reading->laws.items[i];
    if (is_used[law.source] || !share_randomness(prover, law.subject, alias)) continue;
    is_used[law.source] = true;
    context = make_sep(prover, KNOWN_CALL(prover->theory, KNOWN_distributed, law.subject, law.distribution),
                       context);
    VECTOR_PUSH(prover->arena, &owned.labels, (Label){0});
  }
  owned.claim = KNOWN_CALL(prover->theory, KNOWN_entails, context, context);
  const Term *law = marginal_distribution(prover, &owned, alias);
  if (law) reading->is_source = is_used;
  return law;
}

/* ---- Notes ---- */

static void note_list(Explainer *explainer, const char *lead, size_t count, const Term *const *terms) {
  TextBuilder text = {.arena = explainer->prover->arena};
  for (size_t i = 0; i < count && i < LISTED_LIMIT; i++)
    text_append_format(&text, "%s`%s`",
                       i == 0          ? ""
                       : i + 1 < count ? ", "
                                       : " and ",
                       short_text(explainer, terms[i]));
  if (count > LISTED_LIMIT) text_append_format(&text, " and %zu more", count - LISTED_LIMIT);
  if (count > 0) note_prose(explainer, "%s %s.", lead, text_built(&text));
}

static void note_independence(Explainer *explainer, const Reading *reading) {
  Terms others = {0};
  for (size_t i = 0; i < reading->laws.count; i++)
    if (!reading->is_source[reading->laws.items[i].source])
      VECTOR_PUSH(explainer->prover->arena, &others, reading->laws.items[i].subject);
  note_list(explainer, "It is independent of", others.count, others.items);
}

static Lines untold(const Reading *reading) {
  Lines lines = {0};
  for (size_t i = 0; i < reading->conjuncts.count; i++) {
    bool is_about_it = false;
    for (size_t j = 0; !reading->is_told[i] && j < reading->aliases.count; j++) {
      const Term *alias = reading->aliases.items[j];
      is_about_it |= alias->kind == TERM_VARIABLE &&
                     term_has_variable(reading->prover->kernel, reading->conjuncts.items[i].term, alias);
    }
    if (is_about_it) VECTOR_PUSH(reading->prover->arena, &lines, reading->conjuncts.items[i]);
  }
  return lines;
}

/* A predicate, a `sure` fact or an equation may imply a law that no hypothesis states. */
static void note_no_distribution(Explainer *explainer, const Reading *reading, Lines others,
                                 const char *moment) {
  Prover *prover = explainer->prover;
  bool is_certain = reading->aliases.count == 1;
  for (size_t i = 0; i < others.count; i++)
    is_certain &= is_call(prover, others.items[i].term, KNOWN_points_to, NULL) ||
                  is_call(prover, others.items[i].term, KNOWN_stores, NULL);
  const char *name = reading->aliases.items[0]->name;
  if (!is_certain)
    note_prose(explainer, "%s, no law of `%s` is owned, unless one follows from what is below.", moment,
               name);
  else
    note_prose(explainer, "%s, no law of `%s` is owned.%s", moment, name,
               others.count ? " Owning a cell gives no law, and so no independence." : "");
}

static void note_conditioned(Explainer *explainer, const Conditioned *conditioned) {
  if (!conditioned) return;
  note_conditioned(explainer, conditioned->outer);
  const char *variable = conditioned->variable ? short_operand(explainer, conditioned->variable) : NULL;
  note_prose(explainer, "This is conditioned on `%s%s%s`, from `%s`.", variable ? variable : "",
             variable ? " = " : "", short_text(explainer, conditioned->value),
             short_text(explainer, conditioned->distribution));
}

void note_variable(Explainer *explainer, const Goal *goal, const Term *variable, const char *moment) {
  Prover *prover = explainer->prover;
  Reading reading = read_goal(prover, goal, variable);
  const Term *law = law_as_stated(&reading);
  for (size_t i = 0; !law && i < reading.aliases.count; i++)
    law = law_as_function(&reading, reading.aliases.items[i]);
  Lines others = untold(&reading);
  if (law) {
    Line stated = {NULL, KNOWN_CALL(prover->theory, KNOWN_distributed, variable, law)};
    note_lines(explainer, text_format(prover->arena, "%s:", moment), (Lines){&stated, 1, 1});
    if (!is_call(prover, law, KNOWN_Dirac, NULL)) note_distribution(explainer, law);
    note_independence(explainer, &reading);
  } else {
    note_no_distribution(explainer, &reading, others, moment);
  }
  note_list(explainer, "It surely equals", reading.aliases.count - 1, reading.aliases.items + 1);
  note_conditioned(explainer, goal->conditioned);
  note_lines(explainer, "Also about it:", others);
}
