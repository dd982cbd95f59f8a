#include "elab/declare/least_fixed_point.h"

#include "elab/known/open_rule.h"
#include "kernel/basis.h"

/* Another reading of the predicates. */
typedef struct Reading {
  Terms values;
  Substitution substitution;
} Reading;

typedef struct Derivation {
  Kernel *kernel;
  RuleSet set;
  Theorems definitions;                       /* member parameters = what it is defined as */
  Reading as_themselves, as_members, as_both; /* The last is `member x /\ predicate x`. */
} Derivation;

/* ---- Natural deduction ---- */

/* The law at those of the terms that are not NULL. Only the first can tell a type. */
static const Theorem *law_at(Kernel *kernel, Law law, const Term *first, const Term *second,
                             const Term *third) {
  const Theorem *theorem = theorem_law(kernel, law);
  Substitution instance = {0};
  type_match(kernel, type_domain(theorem_conclusion(theorem)->argument->type), first->type, &instance.types);
  if (instance.types.count > 0) theorem = theorem_instantiate(kernel, &instance, theorem);
  theorem = theorem_specialise(kernel, theorem_specialise(kernel, theorem, first), second);
  return third ? theorem_specialise(kernel, theorem, third) : theorem;
}

static const Theorem *conjoin(Kernel *kernel, const Theorem *left, const Theorem *right) {
  if (!left || !right) return NULL;
  const Theorem *law =
      law_at(kernel, LAW_AND_INTRO, theorem_conclusion(left), theorem_conclusion(right), NULL);
  return theorem_mp(kernel, theorem_mp(kernel, law, left), right);
}

static const Theorem *conjunct(Kernel *kernel, Law side, const Theorem *conjunction) {
  const Term *parts[2];
  if (!term_is(theorem_conclusion(conjunction), BUILTIN_AND, parts)) return NULL;
  return theorem_mp(kernel, law_at(kernel, side, parts[0], parts[1], NULL), conjunction);
}

static const Theorem *specialised(Kernel *kernel, const Theorem *theorem, Terms values) {
  for (size_t i = 0; i < values.count; i++) theorem = theorem_specialise(kernel, theorem, values.items[i]);
  return theorem;
}

static const Theorem *generalised(Kernel *kernel, Terms variables, const Theorem *theorem) {
  while (variables.count) theorem = theorem_generalise(kernel, variables.items[--variables.count], theorem);
  return theorem;
}

static const Theorem *discharged(Kernel *kernel, Terms premises, const Theorem *theorem) {
  while (premises.count) theorem = theorem_discharge(kernel, premises.items[--premises.count], theorem);
  return theorem;
}

/* From f = g, f arguments = g arguments. */
static const Theorem *applied(Kernel *kernel, const Theorem *equation, Terms arguments) {
  for (size_t i = 0; i < arguments.count; i++)
    equation = theorem_congruence(kernel, equation, theorem_refl(kernel, arguments.items[i]));
  return equation;
}

static const Term *call(Kernel *kernel, const Term *function, Terms arguments) {
  return term_apply_all(kernel, function, arguments.count, arguments.items);
}

/* ---- Monotonicity ---- */

static Reading reading_as(const Derivation *derivation, Terms values) {
  Reading reading = {.values = values};
  for (size_t i = 0; i < values.count; i++)
    VECTOR_PUSH(derivation->kernel->arena, &reading.substitution.terms,
                (TermBinding){derivation->set.predicates.items[i], values.items[i]});
  return reading;
}

static const Term *read_as(const Derivation *derivation, const Reading *reading, const Term *term) {
  return term_substitute(derivation->kernel, &reading->substitution, term);
}

static bool is_recursive(const Derivation *derivation, const Term *term) {
  for (size_t i = 0; i < derivation->set.predicates.count; i++)
    if (term_has_variable(derivation->kernel, term, derivation->set.predicates.items[i])) return true;
  return false;
}

static size_t member_called(const Derivation *derivation, const Term *term) {
  size_t member = 0;
  while (!term_equal(derivation->kernel, derivation->set.predicates.items[member], term_head(term))) member++;
  return member;
}

/* One reading implies another. */
typedef struct Inclusion {
  const Derivation *derivation;
  const Reading *from, *to;
  Theorems lemmas; /* For each member: forall x. from x -> to x. */
} Inclusion;

static const Theorem *weaken(const Inclusion *inclusion, const Term *premise, const Theorem *theorem);

/* |- `part` as it was read -> the conclusion of `introduction`, whose premise is `part` as it is to be read.
 */
static const Theorem *weaken_into(const Inclusion *inclusion, const Term *part, const Theorem *introduction) {
  Kernel *kernel = inclusion->derivation->kernel;
  const Term *before = read_as(inclusion->derivation, inclusion->from, part);
  const Theorem *after = weaken(inclusion, part, theorem_assume(kernel, before));
  return theorem_discharge(kernel, before, theorem_mp(kernel, introduction, after));
}

static const Theorem *weaken_either(const Inclusion *inclusion, const Term *premise, const Theorem *theorem) {
  Kernel *kernel = inclusion->derivation->kernel;
  const Term *before = read_as(inclusion->derivation, inclusion->from, premise);
  const Term *after = read_as(inclusion->derivation, inclusion->to, premise);
  const Term *left = after->function->argument;
  const Term *right = after->argument;
  const Theorem *law = law_at(kernel, LAW_OR_ELIM, before->function->argument, before->argument, after);
  const Theorem *by_left =
      weaken_into(inclusion, premise->function->argument, law_at(kernel, LAW_OR_LEFT, left, right, NULL));
  const Theorem *by_right =
      weaken_into(inclusion, premise->argument, law_at(kernel, LAW_OR_RIGHT, right, left, NULL));
  return theorem_mp(kernel, theorem_mp(kernel, theorem_mp(kernel, law, theorem), by_left), by_right);
}

static const Theorem *weaken_some(const Inclusion *inclusion, const Term *premise, const Theorem *theorem) {
  Kernel *kernel = inclusion->derivation->kernel;
  const Term *before = read_as(inclusion->derivation, inclusion->from, premise);
  const Term *after = read_as(inclusion->derivation, inclusion->to, premise);
  const Term *witness = term_fresh_argument(kernel, premise->argument, "x");
  const Theorem *law = law_at(kernel, LAW_EXISTS_ELIM, before->argument, after, NULL);
  const Theorem *by_witness = weaken_into(inclusion, term_apply(kernel, premise->argument, witness),
                                          law_at(kernel, LAW_EXISTS_INTRO, after->argument, witness, NULL));
  return theorem_mp(kernel, theorem_mp(kernel, law, theorem),
                    theorem_generalise(kernel, witness, by_witness));
}

static const Theorem *weaken_recursive(const Inclusion *inclusion, const Term *premise,
                                       const Theorem *theorem) {
  Kernel *kernel = inclusion->derivation->kernel;
  const Term *parts[2];
  if (term_is(premise, BUILTIN_OR, NULL)) return weaken_either(inclusion, premise, theorem);
  if (term_is(premise, BUILTIN_EXISTS, NULL)) return weaken_some(inclusion, premise, theorem);
  if (term_is(premise, BUILTIN_AND, parts)) {
    const Theorem *left = weaken(inclusion, parts[0], conjunct(kernel, LAW_AND_LEFT, theorem));
    return conjoin(kernel, left, weaken(inclusion, parts[1], conjunct(kernel, LAW_AND_RIGHT, theorem)));
  }
  if (term_is(premise, BUILTIN_IMPLIES, parts)) {
    theorem = theorem_mp(kernel, theorem, theorem_assume(kernel, parts[0]));
    return theorem_discharge(kernel, parts[0], weaken(inclusion, parts[1], theorem));
  }
  if (term_is(premise, BUILTIN_FORALL, parts)) {
    const Term *variable = term_fresh_argument(kernel, parts[0], "x");
    theorem = theorem_specialise(kernel, theorem, variable);
    return theorem_generalise(kernel, variable,
                              weaken(inclusion, term_apply(kernel, parts[0], variable), theorem));
  }
  const Theorem *lemma = inclusion->lemmas.items[member_called(inclusion->derivation, premise)];
  return theorem_mp(kernel, specialised(kernel, lemma, term_arguments(kernel, premise)), theorem);
}

/* From a theorem of `premise` in the one reading, that of it in the other. */
static const Theorem *weaken(const Inclusion *inclusion, const Term *premise, const Theorem *theorem) {
  if (!is_recursive(inclusion->derivation, premise)) return theorem;
  Budget *budget = inclusion->derivation->kernel->arena->budget;
  budget_descend(budget);
  theorem = weaken_recursive(inclusion, premise, theorem);
  budget_ascend(budget);
  return theorem;
}

/* ---- Rules ---- */

/* Assumes `premise` in the one reading, and concludes it in the other. */
static const Theorem *assume_and_weaken(const Inclusion *inclusion, const Term *premise) {
  const Derivation *derivation = inclusion->derivation;
  return weaken(inclusion, premise,
                theorem_assume(derivation->kernel, read_as(derivation, inclusion->from, premise)));
}

/* Gives a theorem that starts as `rule` does its variables and its premises. */
static const Theorem *supply_binders(const Inclusion *inclusion, const OpenRule *rule,
                                     const Theorem *theorem) {
  Kernel *kernel = inclusion->derivation->kernel;
  for (size_t i = 0; i < rule->binders.count; i++) {
    Binder binder = rule->binders.items[i];
    theorem = binder.is_premise ? theorem_mp(kernel, theorem, assume_and_weaken(inclusion, binder.term))
                                : theorem_specialise(kernel, theorem, binder.term);
  }
  return theorem;
}

static const Theorem *release_binders(const Inclusion *inclusion, const OpenRule *rule,
                                      const Theorem *theorem) {
  const Derivation *derivation = inclusion->derivation;
  for (size_t i = rule->binders.count; i-- > 0;) {
    Binder binder = rule->binders.items[i];
    theorem = binder.is_premise
                  ? theorem_discharge(derivation->kernel, read_as(derivation, inclusion->from, binder.term),
                                      theorem)
                  : theorem_generalise(derivation->kernel, binder.term, theorem);
  }
  return theorem;
}

/* |- forall x. member x -> its predicate x, in a reading under which the theorems of `closure` are the rules.
 */
static const Theorem *derive_leastness(const Derivation *derivation, size_t member, const Reading *reading,
                                       Theorems closure) {
  Kernel *kernel = derivation->kernel;
  Terms arguments = fresh_arguments(kernel, derivation->set.predicates.items[member]);
  const Term *holds = call(kernel, derivation->as_members.values.items[member], arguments);
  const Theorem *theorem =
      theorem_convert(kernel, applied(kernel, derivation->definitions.items[member], arguments),
                      theorem_assume(kernel, holds));
  theorem = specialised(kernel, theorem, reading->values);
  for (size_t i = 0; i < closure.count; i++) theorem = theorem_mp(kernel, theorem, closure.items[i]);
  if (reading == &derivation->as_both) theorem = conjunct(kernel, LAW_AND_RIGHT, theorem);
  return generalised(kernel, arguments, theorem_discharge(kernel, holds, theorem));
}

/* If the predicates are closed under the rules, they hold of the premises, and so of the conclusion. */
static const Theorem *derive_rule(const Inclusion *leastness, const Term *statement) {
  const Derivation *derivation = leastness->derivation;
  Kernel *kernel = derivation->kernel;
  OpenRule rule = open_rule(kernel, statement);
  const Theorem *theorem = supply_binders(leastness, &rule, theorem_assume(kernel, statement));
  theorem =
      generalised(kernel, derivation->set.predicates, discharged(kernel, derivation->set.rules, theorem));
  const Theorem *definition = derivation->definitions.items[member_called(derivation, rule.conclusion)];
  definition = applied(kernel, definition, term_arguments(kernel, rule.conclusion));
  return release_binders(leastness, &rule,
                         theorem_convert(kernel, theorem_symm(kernel, definition), theorem));
}

static Theorems derive_rules(const Derivation *derivation) {
  Kernel *kernel = derivation->kernel;
  const RuleSet *set = &derivation->set;
  Inclusion leastness = {
      .derivation = derivation, .from = &derivation->as_members, .to = &derivation->as_themselves};
  Theorems closure = {0};
  Theorems rules = {0};
  for (size_t i = 0; i < set->rules.count; i++)
    VECTOR_PUSH(kernel->arena, &closure, theorem_assume(kernel, set->rules.items[i]));
  for (size_t i = 0; i < set->predicates.count; i++)
    VECTOR_PUSH(kernel->arena, &leastness.lemmas, derive_leastness(derivation, i, leastness.to, closure));
  for (size_t i = 0; i < set->rules.count; i++)
    VECTOR_PUSH(kernel->arena, &rules, derive_rule(&leastness, set->rules.items[i]));
  return rules;
}

/* ---- Induction. Given the cases, `member x /\ predicate x` is closed under the rules. ---- */

static Inclusion projection(const Derivation *derivation, Law side, const Reading *to) {
  Kernel *kernel = derivation->kernel;
  Inclusion inclusion = {.derivation = derivation, .from = &derivation->as_both, .to = to};
  for (size_t i = 0; i < to->values.count; i++) {
    Terms arguments = fresh_arguments(kernel, to->values.items[i]);
    const Term *both = call(kernel, inclusion.from->values.items[i], arguments);
    const Theorem *lemma =
        theorem_discharge(kernel, both, conjunct(kernel, side, theorem_assume(kernel, both)));
    VECTOR_PUSH(kernel->arena, &inclusion.lemmas, generalised(kernel, arguments, lemma));
  }
  return inclusion;
}

static Terms recursive_premises(const Derivation *derivation, const OpenRule *rule) {
  Terms premises = {0};
  for (size_t i = 0; i < rule->binders.count; i++)
    if (is_recursive(derivation, rule->binders.items[i].term))
      VECTOR_PUSH(derivation->kernel->arena, &premises, rule->binders.items[i].term);
  return premises;
}

static const Term *case_of(const Derivation *derivation, const OpenRule *rule, Terms hypotheses) {
  Kernel *kernel = derivation->kernel;
  const Term *claim = rule->conclusion;
  while (hypotheses.count)
    claim = term_binary(kernel, BUILTIN_IMPLIES, hypotheses.items[--hypotheses.count], claim);
  for (size_t i = rule->binders.count; i-- > 0;) {
    Binder binder = rule->binders.items[i];
    claim = binder.is_premise ? term_binary(kernel, BUILTIN_IMPLIES,
                                            read_as(derivation, &derivation->as_members, binder.term), claim)
                              : term_forall(kernel, binder.term, claim);
  }
  return claim;
}

static Theorems derive_principles(const Derivation *derivation, Theorems rules) {
  Kernel *kernel = derivation->kernel;
  Inclusion first = projection(derivation, LAW_AND_LEFT, &derivation->as_members);
  Inclusion second = projection(derivation, LAW_AND_RIGHT, &derivation->as_themselves);
  Terms cases = {0};
  Theorems closure = {0};
  for (size_t i = 0; i < rules.count; i++) {
    OpenRule rule = open_rule(kernel, derivation->set.rules.items[i]);
    Terms hypotheses = recursive_premises(derivation, &rule);
    VECTOR_PUSH(kernel->arena, &cases, case_of(derivation, &rule, hypotheses));
    const Theorem *by_case = supply_binders(&first, &rule, theorem_assume(kernel, cases.items[i]));
    for (size_t j = 0; j < hypotheses.count; j++)
      by_case = theorem_mp(kernel, by_case, assume_and_weaken(&second, hypotheses.items[j]));
    const Theorem *both = conjoin(kernel, supply_binders(&first, &rule, rules.items[i]), by_case);
    VECTOR_PUSH(kernel->arena, &closure, release_binders(&first, &rule, both));
  }
  Theorems principles = {0};
  for (size_t i = 0; i < derivation->set.predicates.count; i++) {
    const Theorem *principle =
        discharged(kernel, cases, derive_leastness(derivation, i, &derivation->as_both, closure));
    VECTOR_PUSH(kernel->arena, &principles, generalised(kernel, derivation->set.predicates, principle));
  }
  return principles;
}

/* ---- The definition ---- */

static Terms copied(Kernel *kernel, Terms terms) {
  Terms copies = {0};
  for (size_t i = 0; i < terms.count; i++)
    VECTOR_PUSH(kernel->arena, &copies, term_copy(kernel, terms.items[i]));
  return copies;
}

/* fun parameters x => forall predicates. rules -> predicate x */
static const Term *intersection(Kernel *kernel, const RuleSet *set, size_t member) {
  Terms arguments = fresh_arguments(kernel, set->predicates.items[member]);
  const Term *body = call(kernel, set->predicates.items[member], arguments);
  for (size_t i = set->rules.count; i-- > 0;)
    body = term_binary(kernel, BUILTIN_IMPLIES, set->rules.items[i], body);
  for (size_t i = set->predicates.count; i-- > 0;) body = term_forall(kernel, set->predicates.items[i], body);
  return function_of(kernel, set->parameters, function_of(kernel, arguments, body));
}

static void read_members(Derivation *derivation, const Constant *const *constants) {
  Kernel *kernel = derivation->kernel;
  const RuleSet *set = &derivation->set;
  Terms members = {0};
  Terms both = {0};
  for (size_t i = 0; i < set->predicates.count; i++) {
    const Term *member =
        call(kernel, term_constant(kernel, constants[i], constants[i]->type), set->parameters);
    Terms arguments = fresh_arguments(kernel, member);
    const Term *conjunction = term_binary(kernel, BUILTIN_AND, call(kernel, member, arguments),
                                          call(kernel, set->predicates.items[i], arguments));
    VECTOR_PUSH(kernel->arena, &derivation->definitions,
                applied(kernel, theorem_definition(kernel, constants[i]), set->parameters));
    VECTOR_PUSH(kernel->arena, &members, member);
    VECTOR_PUSH(kernel->arena, &both, function_of(kernel, arguments, conjunction));
  }
  derivation->as_themselves = (Reading){.values = set->predicates};
  derivation->as_members = reading_as(derivation, members);
  derivation->as_both = reading_as(derivation, both);
}

static bool generalise_all(Kernel *kernel, Terms parameters, Theorems theorems) {
  for (size_t i = 0; i < theorems.count; i++)
    if (!(theorems.items[i] = generalised(kernel, parameters, theorems.items[i]))) return false;
  return true;
}

Refusal define_least_fixed_point(Kernel *kernel, const RuleSet *set, FixedPoint *fixed_point) {
  if (set->predicates.count == 0) return (Refusal){.kind = REFUSAL_MALFORMED};
  Derivation derivation = {.kernel = kernel,
                           .set = {copied(kernel, set->parameters), set->selves,
                                   copied(kernel, set->predicates), copied(kernel, set->rules)}};
  fixed_point->constants = ARENA_ARRAY(kernel->arena, const Constant *, set->predicates.count);
  for (size_t i = 0; i < set->predicates.count; i++) {
    FunctionSpec spec = {.self = set->selves.items[i], .body = intersection(kernel, &derivation.set, i)};
    Refusal refusal = define_opaque_functions(kernel, 1, &spec, &fixed_point->constants[i]);
    refusal.index = i;
    if (refusal.kind != REFUSAL_NONE) return refusal;
  }
  read_members(&derivation, fixed_point->constants);
  fixed_point->rules = derive_rules(&derivation);
  fixed_point->principles = derive_principles(&derivation, fixed_point->rules);
  bool is_derived = generalise_all(kernel, derivation.set.parameters, fixed_point->rules) &&
                    generalise_all(kernel, derivation.set.parameters, fixed_point->principles);
  return (Refusal){.kind = is_derived ? REFUSAL_NONE : REFUSAL_MALFORMED};
}
