/* assumptions.c: what the simplifier may take for granted. */
#include "tactic/simp/simplifier.h"

static uint64_t bit_for(uint32_t number) {
  return (uint64_t)1 << (number % 64);
}

static uint64_t variable_bits(Kernel *kernel, const Term *term) {
  Terms variables = {0};
  term_collect_variables(kernel, term, &variables);
  uint64_t bits = variables.count == 0;
  for (size_t i = 0; i < variables.count; i++) bits |= bit_for(variables.items[i]->id);
  return bits;
}

static void add_rewrite(Arena *arena, Assumptions *known, Rewrite rewrite) {
  bool is_fact = !rewrite.left->has_unknown && rewrite.premises.count == 0;
  const Rewrite **list = is_fact ? &known->facts : &known->rules;
  rewrite.next = *list;
  *list = arena_copy(arena, &rewrite, sizeof rewrite);
  if (is_fact) known->fact_filter |= bit_for(rewrite.left->hash);
}

/* A compound statement is a fact as a whole too, unless it is a conjunction. */
static void add_theorem(Kernel *kernel, Assumptions *known, const Theorem *theorem) {
  const Term *statement = theorem_conclusion(theorem);
  Builtin builtin = builtin_of(statement);
  Theorems components = {0};
  bool is_compound = derive_components(kernel, theorem, &components);
  for (size_t i = 0; i < components.count; i++) add_theorem(kernel, known, components.items[i]);
  if (builtin == BUILTIN_AND) return;
  uint64_t variables = arithmetic_understands(statement) ? variable_bits(kernel, statement) : 0;
  known->all = ARENA_MAKE(kernel->arena, Assumed, theorem, variables, known->all);
  Source source = {.origin = ORIGIN_HYPOTHESIS, .statement = statement};
  Rewrite whole = {source, is_compound ? REWRITE_TO_FALSE : REWRITE_TO_TRUE, theorem,
                   .left = without_not(statement)};
  if (is_compound || builtin == BUILTIN_FORALL || builtin == BUILTIN_IMPLIES)
    add_rewrite(kernel->arena, known, whole);
  if (is_compound) return;
  for (const Rewrite *rewrite = rewrites_of(kernel, theorem, source, NULL); rewrite; rewrite = rewrite->next)
    add_rewrite(kernel->arena, known, *rewrite);
}

const Assumptions *assume_theorem(Simplifier *simplifier, const Assumptions *known, const Theorem *theorem) {
  if (!theorem || builtin_of(theorem_conclusion(theorem)) == BUILTIN_TRUE) return known;
  Assumptions *extended = arena_copy(simplifier->kernel->arena, known, sizeof *known);
  add_theorem(simplifier->kernel, extended, theorem);
  return extended;
}

static const Assumptions *assume_fact(Simplifier *simplifier, const Assumptions *known, const Fact *fact) {
  if (concludes_entailment(simplifier->prover, fact->term))
    return assume_theorem(simplifier, known, fact->theorem);
  const Theorem *equation = simplify_hypothesis(simplifier, known, fact->term);
  return assume_theorem(simplifier, known, derive_converted(simplifier->kernel, equation, fact->theorem));
}

/* Goals share their older facts, so each step from one set of assumptions to the next is remembered. */
const Assumptions *assume_hypotheses(Simplifier *simplifier, const Goal *goal, const Fact *left_out) {
  const Assumptions *known = simplifier->listed;
  for (size_t i = 0; goal && i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem || fact == left_out) continue;
    const Assumptions *next = map_get(&simplifier->results, fact, (uintptr_t)known);
    if (!next) {
      next = assume_fact(simplifier, known, fact);
      map_put(simplifier->kernel->arena, &simplifier->results, fact, (uintptr_t)known, next);
    }
    known = next;
  }
  return known;
}

const Rewrite *assumed_fact(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  if (!(known->fact_filter & bit_for(term->hash))) return NULL;
  int64_t seen = 0;
  const Rewrite *fact = known->facts;
  for (; fact && !term_equal(simplifier->kernel, fact->left, term); fact = fact->next) seen++;
  budget_spend(simplifier->kernel->arena->budget, seen / 4);
  return fact;
}

Theorems assumed_comparisons(Simplifier *simplifier, const Assumptions *known, const Term *term) {
  Theorems related = {0};
  uint64_t wanted = known->all ? variable_bits(simplifier->kernel, term) | 1 : 0;
  for (uint64_t before = 0; before != wanted;) {
    before = wanted;
    for (const Assumed *assumed = known->all; assumed; assumed = assumed->next)
      if (assumed->variables & wanted) wanted |= assumed->variables;
  }
  size_t disequalities = 0;
  for (const Assumed *assumed = known->all; assumed; assumed = assumed->next) {
    budget_spend(simplifier->kernel->arena->budget, 1);
    if (!(assumed->variables & wanted)) continue;
    const Term *denied = NULL;
    bool is_disequality = term_is(theorem_conclusion(assumed->theorem), BUILTIN_NOT, &denied) &&
                          builtin_of(denied) == BUILTIN_EQUAL;
    if (!is_disequality || disequalities++ < DISEQUALITY_LIMIT)
      VECTOR_PUSH(simplifier->kernel->arena, &related, assumed->theorem);
  }
  return related;
}

Terms assumed_range(Simplifier *simplifier, const Assumptions *known, const Term *variable) {
  Kernel *kernel = simplifier->kernel;
  Terms values = {0};
  if (!type_is(variable->type, TYPE_INT)) return values;
  Theorems facts = assumed_comparisons(simplifier, known, variable);
  const Number *ends[2] = {NULL, NULL}; /* From `variable + low >= 0` and `high - variable >= 0`. */
  for (size_t i = 0; i < facts.count; i++) {
    Terms atoms = {&variable, 1, 1};
    Constraint bound;
    if (!constraint_of(kernel, &atoms, theorem_conclusion(facts.items[i]), &bound) || atoms.count > 1 ||
        bound.relation == RELATION_ZERO || polynomial_degree(bound.polynomial) != 1)
      continue;
    bool is_upper = number_sign(bound.polynomial.items[bound.polynomial.count - 1].coefficient) < 0;
    const Number *constant = polynomial_constant(kernel, bound.polynomial);
    if (!ends[is_upper] || number_compare(constant, ends[is_upper]) < 0) ends[is_upper] = constant;
  }
  long width = 0;
  if (!ends[0] || !ends[1] || !number_to_long(number_add(kernel->arena, ends[0], ends[1]), &width))
    return values;
  const Term *least = term_numeral(kernel, number_negate(kernel->arena, ends[0]), variable->type);
  for (long i = 0; width < RANGE_LIMIT && i <= width; i++)
    VECTOR_PUSH(kernel->arena, &values, term_plus(kernel, least, i));
  return values;
}
