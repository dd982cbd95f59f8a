/* footprint.c: from an assertion to facts of mathematics that any model of it meets.
 *
 * A model is a probability space with a heap at each outcome. At almost every outcome its sure facts hold,
 * its variables lie in their supports, and separate cells differ. Independent variables also take each
 * combination of their possible values somewhere. What is not understood implies nothing. */
#include "tactic/vacuity/parts.h"

#include "tactic/goal/formula.h"

enum { UNFOLD_LIMIT = 12, CELL_LIMIT = 24, PROBE_LIMIT = 3, COMBINATION_LIMIT = 12 };

typedef struct Reading {
  Prover *prover;
  const Term *outcome;
  bool is_conditioned; /* So a witness may differ from one outcome to the next. */
  int unfoldings;
} Reading;

static Footprint read_assertion(Reading reading, const Term *assertion);
static Terms consequences_of(Reading reading, const Term *assertion);

static const Term *conjunction(Kernel *kernel, Terms facts) {
  const Term *all = facts.count ? facts.items[0] : term_bool(kernel, true);
  for (size_t i = 1; i < facts.count; i++) all = term_binary(kernel, BUILTIN_AND, facts.items[i], all);
  return all;
}

static const Term *is_possible(Prover *prover, const Term *law, const Term *value) {
  return term_binary(prover->kernel, BUILTIN_LESS,
                     small_numeral(prover->kernel, 0, type_basic(prover->kernel, TYPE_REAL)),
                     KNOWN_CALL(prover->theory, KNOWN_pmf, law, value));
}

/* A few small values. */
static Terms probes_of_type(Prover *prover, const Type *type) {
  Terms probes = {0};
  budget_spend(prover->arena->budget, 1);
  if (type_is_numeric(type)) {
    for (long i = 0; i < 2; i++) VECTOR_PUSH(prover->arena, &probes, small_numeral(prover->kernel, i, type));
  } else if (known_type_is(prover->theory, type, KNOWN_TYPE_pair)) {
    Terms left = probes_of_type(prover, type->arguments[0]);
    Terms right = probes_of_type(prover, type->arguments[1]);
    for (size_t i = 0; i < left.count && i < right.count; i++)
      VECTOR_PUSH(prover->arena, &probes,
                  KNOWN_CALL(prover->theory, KNOWN_Pair, left.items[i], right.items[i]));
  } else {
    for (uint32_t i = 0; type->former && i < type->former->constructor_count && i < PROBE_LIMIT; i++)
      if (type->former->constructors[i]->arity == 0)
        VECTOR_PUSH(prover->arena, &probes,
                    term_constant(prover->kernel, type->former->constructors[i], type));
  }
  if (known_type_is(prover->theory, type, KNOWN_TYPE_val))
    VECTOR_PUSH(prover->arena, &probes,
                KNOWN_CALL(prover->theory, KNOWN_VBool, term_bool(prover->kernel, true)));
  return probes;
}

/* A few values that the law may well give. */
static Terms probes_of(Prover *prover, const Term *law) {
  const Term *parts[2];
  Terms probes = {0};
  if (known_is_call(prover->theory, law, KNOWN_Uniform, 1, parts)) {
    for (const Term *rest = parts[0];
         probes.count < PROBE_LIMIT && known_is_call(prover->theory, rest, KNOWN_Cons, 2, parts);
         rest = parts[1])
      VECTOR_PUSH(prover->arena, &probes, parts[0]);
    return probes;
  }
  probes = probes_of_type(prover, law->type->arguments[0]);
  if (known_is_call(prover->theory, law, KNOWN_Unif, 1, parts))
    VECTOR_PUSH(prover->arena, &probes,
                term_binary(prover->kernel, BUILTIN_SUBTRACT, parts[0], probes.items[1]));
  return probes;
}

/* ---- Assertions ---- */

static Footprint of_fact(Reading reading, const Term *fact) {
  Footprint footprint = {0};
  if (fact) VECTOR_PUSH(reading.prover->arena, &footprint.facts, fact);
  return footprint;
}

static const Term *at_outcome(Reading reading, const Term *random) {
  return term_apply(reading.prover->kernel, random, reading.outcome);
}

static Footprint of_law(Reading reading, const Term *variable, const Term *law) {
  Holding marginal = {at_outcome(reading, variable), law};
  Footprint footprint = of_fact(reading, is_possible(reading.prover, law, marginal.subject));
  VECTOR_PUSH(reading.prover->arena, &footprint.laws, marginal);
  VECTOR_PUSH(reading.prover->arena, &footprint.independent, marginal);
  return footprint;
}

static void equate_laws(Prover *prover, Holding left, Holding right, Terms *facts) {
  Kernel *kernel = prover->kernel;
  if (!term_equal(kernel, left.subject, right.subject) || term_equal(kernel, left.value, right.value)) return;
  VECTOR_PUSH(prover->arena, facts, term_binary(kernel, BUILTIN_EQUAL, left.value, right.value));
  Terms probes = probes_of(prover, left.value);
  for (size_t i = 0; i < probes.count; i++)
    VECTOR_PUSH(prover->arena, facts,
                term_binary(kernel, BUILTIN_EQUAL,
                            KNOWN_CALL(prover->theory, KNOWN_pmf, left.value, probes.items[i]),
                            KNOWN_CALL(prover->theory, KNOWN_pmf, right.value, probes.items[i])));
}

/* Resources under one name combine. The algebra is taken to be lawful, as no rule applies to it otherwise. */
static void add_resource(Prover *prover, Footprint *footprint, Holding resource) {
  Holdings *held = &footprint->resources;
  const Term *algebra = left_operand(resource.subject);
  size_t index = 0;
  while (index < held->count && !term_equal(prover->kernel, held->items[index].subject, resource.subject))
    index++;
  if (index == held->count)
    VECTOR_PUSH(prover->arena, held, resource);
  else
    held->items[index].value =
        KNOWN_CALL(prover->theory, KNOWN_ra_op, algebra, resource.value, held->items[index].value);
  VECTOR_PUSH(prover->arena, &footprint->facts,
              KNOWN_CALL(prover->theory, KNOWN_ra_valid, algebra, held->items[index].value));
}

/* A cell has one content, and is not separate from itself. Nor is an array, unless it is empty. */
static void compare_places(Prover *prover, Holdings left, Holdings right, bool are_separate, Terms *facts) {
  Kernel *kernel = prover->kernel;
  for (size_t i = 0; i < left.count; i++)
    for (size_t j = 0; j < right.count; j++) {
      Holding first = left.items[i];
      Holding second = right.items[j];
      if (right.count > CELL_LIMIT && !term_equal(kernel, first.subject, second.subject)) continue;
      const Term *fact = term_binary(kernel, BUILTIN_EQUAL, first.value, second.value);
      const Term *is_empty =
          type_is(first.value->type, TYPE_INT)
              ? term_binary(kernel, BUILTIN_EQUAL, first.value, small_numeral(kernel, 0, first.value->type))
              : NULL;
      if (are_separate)
        fact = is_empty ? term_binary(kernel, BUILTIN_AND, fact, is_empty) : term_bool(kernel, false);
      VECTOR_PUSH(prover->arena, facts,
                  term_binary(kernel, BUILTIN_IMPLIES,
                              term_binary(kernel, BUILTIN_EQUAL, first.subject, second.subject), fact));
    }
}

static Footprint of_both(Prover *prover, Footprint left, Footprint right, bool are_separate) {
  Arena *arena = prover->arena;
  for (size_t i = 0; i < left.laws.count; i++)
    for (size_t j = 0; j < right.laws.count; j++)
      equate_laws(prover, left.laws.items[i], right.laws.items[j], &right.facts);
  compare_places(prover, left.cells, right.cells, are_separate, &right.facts);
  compare_places(prover, left.arrays, right.arrays, are_separate, &right.facts);
  for (size_t i = 0; are_separate && i < left.resources.count; i++)
    add_resource(prover, &right, left.resources.items[i]);
  VECTOR_APPEND(arena, &right.facts, left.facts);
  VECTOR_APPEND(arena, &right.cells, left.cells);
  VECTOR_APPEND(arena, &right.arrays, left.arrays);
  VECTOR_APPEND(arena, &right.laws, left.laws);
  if (are_separate || right.independent.count == 0)
    VECTOR_APPEND(arena, &right.independent, left.independent);
  return right;
}

/* A cell, an array or ghost state: the last two arguments say which, and what it holds. */
static Footprint of_owned(Reading reading, const Term *assertion) {
  Prover *prover = reading.prover;
  Footprint footprint = {0};
  Holding held = {at_outcome(reading, left_operand(assertion)), at_outcome(reading, assertion->argument)};
  if (is_call(prover, assertion, KNOWN_points_to, NULL))
    VECTOR_PUSH(prover->arena, &footprint.cells, held);
  else if (is_call(prover, assertion, KNOWN_points_to_array, NULL))
    VECTOR_PUSH(prover->arena, &footprint.arrays,
                (Holding){held.subject, KNOWN_CALL(prover->theory, KNOWN_length, held.value)});
  else
    add_resource(prover, &footprint, (Holding){assertion->function, held.value});
  return footprint;
}

static const Term *fact_of(Reading reading, const Term *assertion) {
  return conjunction(reading.prover->kernel, read_assertion(reading, assertion).facts);
}

static const Term *fresh_random(Reading reading, const Type *value) {
  Kernel *kernel = reading.prover->kernel;
  return term_variable(kernel, "X", type_function(kernel, reading.outcome->type, value));
}

static Footprint of_witness(Reading reading, const Term *predicate) {
  Kernel *kernel = reading.prover->kernel;
  const Term *witness = reading.is_conditioned
                            ? at_outcome(reading, fresh_random(reading, type_domain(predicate->type)))
                            : term_fresh_argument(kernel, predicate, "x");
  return read_assertion(reading, term_apply(kernel, predicate, witness));
}

static Footprint of_instances(Reading reading, const Term *predicate) {
  Terms probes = probes_of_type(reading.prover, type_domain(predicate->type));
  Footprint all = {0};
  for (size_t i = 0; i < probes.count; i++)
    all = of_both(reading.prover,
                  read_assertion(reading, term_apply(reading.prover->kernel, predicate, probes.items[i])),
                  all, false);
  return all;
}

/* Some branch has a model of its own. Under a conditioning, which one would depend on the outcome. */
static void add_some_branch(Reading reading, const Term *law, const Term *branch, Terms *facts) {
  Prover *prover = reading.prover;
  const Term *value = term_fresh_argument(prover->kernel, branch, "x");
  VECTOR_PUSH(prover->arena, facts, is_possible(prover, law, value));
  reading.outcome = fresh_outcome(prover);
  Terms consequences = consequences_of(reading, term_apply(prover->kernel, branch, value));
  VECTOR_APPEND(prover->arena, facts, consequences);
}

/* The laws inside hold within one branch only, so they are not passed on. */
static Footprint of_conditioning(Reading reading, const Term *law, const Term *branch) {
  const Term *variable = fresh_random(reading, type_domain(branch->type));
  Footprint footprint = of_law(reading, variable, law);
  Reading inside = reading;
  inside.is_conditioned = true;
  Footprint inner =
      read_assertion(inside, term_apply(reading.prover->kernel, branch, at_outcome(reading, variable)));
  VECTOR_APPEND(reading.prover->arena, &footprint.facts, inner.facts);
  if (inner.laws.count > 0 && !reading.is_conditioned)
    add_some_branch(reading, law, branch, &footprint.facts);
  footprint.cells = inner.cells;
  footprint.arrays = inner.arrays;
  return footprint;
}

static Footprint of_definition(Reading reading, const Term *assertion) {
  const Constant *head = head_constant(assertion);
  if (!head || !head->body || reading.unfoldings++ >= UNFOLD_LIMIT) return (Footprint){0};
  const Theorem *equation = convert_unfold(reading.prover, assertion);
  return equation ? read_assertion(reading, right_side(equation)) : (Footprint){0};
}

static Footprint read_assertion(Reading reading, const Term *assertion) {
  Prover *prover = reading.prover;
  Kernel *kernel = prover->kernel;
  const Term *parts[3];
  budget_spend(prover->arena->budget, 1);
  if (is_emp(prover, assertion)) return (Footprint){0};
  if (is_call(prover, assertion, KNOWN_pure, parts)) return of_fact(reading, parts[0]);
  if (is_call(prover, assertion, KNOWN_surely, parts)) return of_fact(reading, at_outcome(reading, parts[0]));
  if (is_call(prover, assertion, KNOWN_distributed, parts)) return of_law(reading, parts[0], parts[1]);
  if (is_call(prover, assertion, KNOWN_conditioned, parts))
    return of_conditioning(reading, parts[0], parts[1]);
  if (is_call(prover, assertion, KNOWN_there_exists, parts)) return of_witness(reading, parts[0]);
  if (is_call(prover, assertion, KNOWN_for_all, parts)) return of_instances(reading, parts[0]);
  if (is_call(prover, assertion, KNOWN_persistently, parts))
    return read_assertion(reading, make_sep(prover, parts[0], parts[0]));
  if (is_call(prover, assertion, KNOWN_frameable, parts)) return read_assertion(reading, parts[0]);
  if (known_is_call(prover->theory, assertion, KNOWN_own, 3, NULL) ||
      is_call(prover, assertion, KNOWN_points_to, NULL) ||
      is_call(prover, assertion, KNOWN_points_to_array, NULL))
    return of_owned(reading, assertion);
  bool are_separate = is_call(prover, assertion, KNOWN_sep, parts);
  if (are_separate || is_call(prover, assertion, KNOWN_conj, parts)) {
    Footprint left = read_assertion(reading, parts[0]);
    return of_both(prover, left, read_assertion(reading, parts[1]), are_separate);
  }
  if (is_call(prover, assertion, KNOWN_disj, parts)) {
    const Term *left = fact_of(reading, parts[0]);
    return of_fact(reading, term_binary(kernel, BUILTIN_OR, left, fact_of(reading, parts[1])));
  }
  if (!term_is(assertion, BUILTIN_IF, parts)) return of_definition(reading, assertion);
  for (size_t i = 1; i < 3; i++) parts[i] = fact_of(reading, parts[i]);
  return of_fact(reading, term_call(kernel, builtin_constant(kernel, BUILTIN_IF), 3, parts));
}

Footprint footprint_of(Prover *prover, const Term *assertion) {
  Reading reading = {.prover = prover, .outcome = fresh_outcome(prover)};
  Footprint footprint = assertion ? read_assertion(reading, assertion) : (Footprint){0};
  footprint.outcome = reading.outcome;
  return footprint;
}

/* ---- Combinations of values ---- */

typedef struct Combining {
  Reading reading;
  Holdings laws;
  const Term *always; /* What holds at almost every outcome. */
  Terms consequences;
} Combining;

/* Adds: if these values are possible, then some outcome has them all. */
static void combine(Combining *combining, size_t index, const Term *possible, const Term *reached) {
  Prover *prover = combining->reading.prover;
  Kernel *kernel = prover->kernel;
  if (combining->consequences.count >= COMBINATION_LIMIT) return;
  if (index == combining->laws.count) {
    const Term *somewhere =
        term_apply(kernel, term_lambda(kernel, combining->reading.outcome, reached), fresh_outcome(prover));
    VECTOR_PUSH(prover->arena, &combining->consequences,
                term_binary(kernel, BUILTIN_IMPLIES, possible, somewhere));
    return;
  }
  Holding marginal = combining->laws.items[index];
  Terms probes = probes_of(prover, marginal.value);
  for (size_t i = 0; i < probes.count; i++)
    combine(combining, index + 1,
            term_binary(kernel, BUILTIN_AND, is_possible(prover, marginal.value, probes.items[i]), possible),
            term_binary(kernel, BUILTIN_AND,
                        term_binary(kernel, BUILTIN_EQUAL, marginal.subject, probes.items[i]), reached));
}

/* Whether any fact says more of the variable than that it lies in its support. */
static bool is_constrained(Prover *prover, const Footprint *footprint, Holding marginal) {
  Terms variables = {0};
  Terms randoms = {0};
  term_collect_variables(prover->kernel, marginal.subject, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (type_range(variables.items[i]->type)) VECTOR_PUSH(prover->arena, &randoms, variables.items[i]);
  size_t mentions = 0;
  for (size_t i = 0; i < footprint->facts.count; i++)
    mentions += mentions_any_variable(prover->kernel, footprint->facts.items[i], randoms);
  return randoms.count == 0 || mentions > 1;
}

static Terms consequences_of(Reading reading, const Term *assertion) {
  Prover *prover = reading.prover;
  Footprint footprint = read_assertion(reading, assertion);
  Combining combining = {.reading = reading, .always = conjunction(prover->kernel, footprint.facts)};
  for (size_t i = 0; i < footprint.independent.count; i++) {
    Holding marginal = footprint.independent.items[i];
    if (is_constrained(prover, &footprint, marginal) && probes_of(prover, marginal.value).count > 0)
      VECTOR_PUSH(prover->arena, &combining.laws, marginal);
  }
  if (combining.laws.count > 0) combine(&combining, 0, term_bool(prover->kernel, true), combining.always);
  VECTOR_APPEND(prover->arena, &footprint.facts, combining.consequences);
  return footprint.facts;
}

Terms assertion_consequences(Prover *prover, const Term *assertion) {
  return consequences_of((Reading){.prover = prover, .outcome = fresh_outcome(prover)}, assertion);
}
