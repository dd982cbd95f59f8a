/* instantiate.c: instances of quantified theorems, found by matching up to the equalities of an egraph. */
#include "tactic/arith/polynomial.h"
#include "tactic/first_order/egraph.h"

struct Universal {
  const Rule *rule;
  VECTOR(Terms) triggers; /* Each is a set of patterns to be matched together. */
  Terms equations;        /* Its equations and inequalities, from which values are guessed. */
  Source source;
};

/* ---- Choosing triggers ---- */

typedef struct Patterns {
  Kernel *kernel;
  Universal *universal;
  Terms calls, shapes; /* Patterns; those headed by a constructor or a product are a second choice. */
} Patterns;

/* A bit for each of the first 64 unknowns that the term mentions. */
static uint64_t unknowns_in(Kernel *kernel, const Rule *rule, const Term *term) {
  uint64_t bits = 0;
  for (size_t i = 0; i < rule->unknowns.count && i < 64; i++)
    if (term_has_variable(kernel, term, rule->unknowns.items[i])) bits |= (uint64_t)1 << i;
  return bits;
}

static void add_new(Kernel *kernel, Terms *terms, const Term *term) {
  if (term && !terms_contain(kernel, *terms, term)) VECTOR_PUSH(kernel->arena, terms, term);
}

static bool note_subterm(void *context, const Term *term) {
  Patterns *seen = context;
  if (term->kind != TERM_APPLY || !term->has_unknown || is_unknown_variable(term_head(term))) return false;
  Builtin builtin = builtin_of(term);
  const Constant *head = head_constant(term);
  bool is_product = builtin == BUILTIN_MULTIPLY && right_operand(term)->has_unknown &&
                    left_operand(term)->kind != TERM_NUMERAL;
  if (builtin == BUILTIN_EQUAL || is_comparison(term))
    add_new(seen->kernel, &seen->universal->equations, term);
  else if (is_product || builtin == BUILTIN_DIVIDE || (head && head->kind == CONSTANT_CONSTRUCTOR))
    add_new(seen->kernel, &seen->shapes, term);
  else if (!is_operation(term) && !is_connective(term) && !analysed_subject(term) && !is_quantified(term))
    add_new(seen->kernel, &seen->calls, term);
  return false;
}

/* Whether no smaller pattern inside this one finds as many unknowns. */
static bool is_minimal(Kernel *kernel, const Rule *rule, const Terms *patterns, const Term *pattern) {
  for (size_t i = 0; i < patterns->count; i++) {
    const Term *other = patterns->items[i];
    if (other->size < pattern->size &&
        unknowns_in(kernel, rule, other) == unknowns_in(kernel, rule, pattern) &&
        term_contains(kernel, pattern, other))
      return false;
  }
  return true;
}

/* `start`, and each other pattern that finds a further unknown. */
static Terms completed_trigger(Kernel *kernel, const Rule *rule, const Terms *patterns, const Term *start) {
  Terms trigger = {0};
  VECTOR_PUSH(kernel->arena, &trigger, start);
  uint64_t found = unknowns_in(kernel, rule, start);
  for (size_t i = 0; i < patterns->count; i++) {
    uint64_t bits = unknowns_in(kernel, rule, patterns->items[i]);
    if (bits & ~found) VECTOR_PUSH(kernel->arena, &trigger, patterns->items[i]);
    found |= bits;
  }
  return trigger;
}

static void choose_triggers(Kernel *kernel, Universal *universal, const Terms *candidates) {
  const Rule *rule = universal->rule;
  Terms patterns = {0};
  for (size_t i = 0; i < candidates->count; i++)
    if (is_minimal(kernel, rule, candidates, candidates->items[i]))
      VECTOR_PUSH(kernel->arena, &patterns, candidates->items[i]);
  for (int singles = 1; singles >= 0 && universal->triggers.count == 0; singles--) {
    for (size_t i = 0; i < patterns.count && universal->triggers.count < TRIGGER_LIMIT; i++) {
      Terms trigger = completed_trigger(kernel, rule, &patterns, patterns.items[i]);
      if (!singles || trigger.count == 1) VECTOR_PUSH(kernel->arena, &universal->triggers, trigger);
    }
  }
}

/* A `@fact` is instantiated only at the calls of its premises and, of an equation, of its left side. */
static Terms cue_of(Kernel *kernel, const Rule *rule, Origin origin) {
  bool is_fact = origin == ORIGIN_HINT;
  Terms cue = is_fact ? VECTOR_FROM(Terms, rule->premises, 0) : (Terms){0};
  const Term *last = is_fact ? rule->conclusion : theorem_conclusion(rule->theorem);
  VECTOR_PUSH(kernel->arena, &cue, is_fact && builtin_of(last) == BUILTIN_EQUAL ? left_operand(last) : last);
  return cue;
}

static const Universal *universal_of(Egraph *graph, const Rule *rule, Source source) {
  Kernel *kernel = graph->kernel;
  Terms cue = cue_of(kernel, rule, source.origin);
  Universal *universal = ARENA_MAKE(kernel->arena, Universal, .rule = rule, .source = source);
  Patterns seen = {.kernel = kernel, .universal = universal};
  for (size_t i = 0; i < cue.count; i++)
    find_subterm(kernel, cue.items[i], graph->opaque, note_subterm, &seen);
  uint64_t found = 0;
  for (size_t i = 0; i < seen.calls.count; i++) found |= unknowns_in(kernel, rule, seen.calls.items[i]);
  for (size_t i = 0; i < seen.shapes.count; i++)
    if (unknowns_in(kernel, rule, seen.shapes.items[i]) & ~found)
      VECTOR_PUSH(kernel->arena, &seen.calls, seen.shapes.items[i]);
  choose_triggers(kernel, universal, &seen.calls);
  return universal;
}

/* What a hypothesis says of particular things is worth matching against, as if it stood outside the `forall`.
 */
static bool add_if_particular(void *context, const Term *term) {
  if (!term->has_unknown && !type_is(term->type, TYPE_BOOL) && term->kind != TERM_LAMBDA)
    egraph_add(context, term);
  return false;
}

void universals_add(Egraph *graph, Universals *universals, Rules rules, Source source) {
  Kernel *kernel = graph->kernel;
  if (source.origin == ORIGIN_HYPOTHESIS)
    find_subterm(kernel, source.statement, graph->opaque, add_if_particular, graph);
  for (size_t i = 0; i < rules.count; i++)
    if (!graph->opaque || head_constant(rules.items[i]->conclusion) != graph->opaque ||
        source.origin == ORIGIN_HINT)
      VECTOR_PUSH(kernel->arena, universals, universal_of(graph, rules.items[i], source));
}

/* ---- Matching ---- */

/* What is left to match: a pattern against a node, or against any node if that is NO_NODE. */
typedef struct Task {
  const Term *pattern;
  NodeId node;
  const struct Task *next;
} Task;

typedef struct Ematch {
  Egraph *graph;
  Kernel *kernel;
  const Universal *universal;
  Theorems *instances;
  size_t limit; /* On their count. */
  bool guesses;
} Ematch;

static bool is_done(const Ematch *state) {
  return state->instances->count >= state->limit;
}

/* The value of the unknown that makes the two sides equal, rounded if need be; or NULL. Their difference must
 * be slope * unknown + rest, but for a common factor, where the rest is known. */
static const Term *solve_for(Kernel *kernel, const Term *unknown, const Term *left, const Term *right) {
  if (!unknown || !type_is_numeric(unknown->type)) return NULL;
  const Term *gap = term_binary(kernel, BUILTIN_SUBTRACT, left, right);
  if (!gap || !expands_modestly(gap)) return NULL;
  Terms atoms = {&unknown, 1, 1};
  Polynomial root;
  Polynomial slope = polynomial_factor_out(kernel, polynomial_of(kernel, &atoms, gap), 0, &root);
  for (size_t i = 1; i < atoms.count; i++)
    if (atoms.items[i]->has_unknown) return NULL;
  if (!polynomial_divide_exactly(kernel, &root, polynomial_subtract(kernel, (Polynomial){0}, slope)))
    return NULL;
  if (type_is(unknown->type, TYPE_REAL) || polynomial_is_whole(&atoms, root))
    return polynomial_term(kernel, &atoms, root, unknown->type);
  if (type_is(left->type, TYPE_REAL))
    return term_unary(kernel, BUILTIN_FLOOR, polynomial_term(kernel, &atoms, root, left->type));
  const Number *divisor = slope.items[0].coefficient;
  if (number_sign(divisor) < 0) divisor = number_negate(kernel->arena, divisor);
  const Term *dividend = polynomial_term(kernel, &atoms, polynomial_scale(kernel, divisor, root), left->type);
  return term_binary(kernel, BUILTIN_DIV, dividend, term_numeral(kernel, divisor, left->type));
}

static void guess_from_equation(Kernel *kernel, const Term *equation, const Term *unknown, Terms *guesses) {
  const Term *left = left_operand(equation);
  const Term *right = right_operand(equation);
  if (!is_comparison(equation)) {
    Match match = {.kernel = kernel};
    bool is_matched = left->has_unknown ? !right->has_unknown && match_term(&match, left, right)
                                        : match_term(&match, right, left);
    if (is_matched) add_new(kernel, guesses, match_value(&match, unknown));
    return;
  }
  const Term *root = solve_for(kernel, unknown, left, right);
  if (!root) return;
  add_new(kernel, guesses, root);
  add_new(kernel, guesses, term_binary(kernel, BUILTIN_ADD, root, small_numeral(kernel, 1, root->type)));
  add_new(kernel, guesses, term_binary(kernel, BUILTIN_SUBTRACT, root, small_numeral(kernel, 1, root->type)));
}

static void guess_from_type(Ematch *state, const Type *type, Terms *guesses) {
  Kernel *kernel = state->kernel;
  for (NodeId node = 0; node < state->graph->nodes.count && guesses->count < GUESSED_VALUE_LIMIT; node++) {
    const Vertex *vertex = &state->graph->nodes.items[node];
    bool is_plain =
        vertex->term->kind == TERM_VARIABLE || (vertex->root == node && !type_is(type, TYPE_BOOL));
    if (is_plain && type_equal(vertex->term->type, type)) add_new(kernel, guesses, vertex->term);
  }
  for (long value = 0; value <= 1 && type_is_numeric(type); value++)
    add_new(kernel, guesses, small_numeral(kernel, value, type));
  for (uint32_t i = 0; type->former && i < type->former->constructor_count; i++)
    if (type->former->constructors[i]->arity == 0)
      add_new(kernel, guesses, term_constant(kernel, type->former->constructors[i], type));
  if (guesses->count == 0)
    add_new(kernel, guesses,
            term_unary(kernel, BUILTIN_CHOOSE,
                       term_lambda(kernel, term_variable(kernel, "x", type), term_bool(kernel, true))));
}

static Terms guesses_from_equations(Ematch *state, const Match *match, const Term *unknown) {
  Kernel *kernel = state->kernel;
  Terms guesses = {0};
  const Term *first_root = NULL;
  for (size_t i = 0; i < state->universal->equations.count; i++) {
    const Term *equation = match_fill(match, state->universal->equations.items[i]);
    size_t count = guesses.count;
    if (term_has_variable(kernel, equation, unknown))
      guess_from_equation(kernel, equation, unknown, &guesses);
    if (count == guesses.count || !type_is(unknown->type, TYPE_REAL)) continue;
    const Term *sum = term_binary(kernel, BUILTIN_ADD, first_root, guesses.items[count]);
    add_new(kernel, &guesses,
            term_binary(kernel, BUILTIN_DIVIDE, sum, small_numeral(kernel, 2, unknown->type)));
    if (!first_root) first_root = guesses.items[count];
  }
  return guesses;
}

/* Yields the instance, after guessing the unknowns that are left: first those that an equation speaks of. */
static void finish(Ematch *state, Match match) {
  Kernel *kernel = state->kernel;
  const Theorem *instance = match_fill_theorem(&match, state->universal->rule->theorem);
  if (is_determined(instance)) VECTOR_PUSH(kernel->arena, state->instances, instance);
  const Term *unknown = first_unknown(kernel, theorem_conclusion(instance));
  if (!unknown || unknown->type->has_unknown) return;
  Terms guesses = {0};
  for (size_t i = 0; i < state->universal->rule->unknowns.count && guesses.count == 0; i++) {
    const Term *candidate = match_fill(&match, state->universal->rule->unknowns.items[i]);
    if (is_unknown_variable(candidate)) guesses = guesses_from_equations(state, &match, candidate);
    if (guesses.count) unknown = candidate;
  }
  if (state->guesses) guess_from_type(state, unknown->type, &guesses);
  for (size_t i = 0; i < guesses.count && !is_done(state); i++) {
    Match extended = match;
    if (match_term(&extended, unknown, guesses.items[i])) finish(state, extended);
  }
}

static void perform(Ematch *state, Match match, const Task *task);

static void match_arguments(Ematch *state, Match match, const Term *pattern, NodeId node, const Task *next) {
  const Vertex *vertex = &state->graph->nodes.items[node];
  if (pattern->kind == TERM_APPLY)
    match_arguments(state, match, pattern->function, vertex->function,
                    &(Task){pattern->argument, vertex->argument, next});
  else if (match_term(&match, pattern, vertex->term))
    perform(state, match, next);
}

static void match_call(Ematch *state, Match match, const Task *task, NodeId node) {
  const Term *term = state->graph->nodes.items[node].term;
  budget_spend(state->kernel->arena->budget, 1);
  if (state->graph->nodes.items[node].function != NO_NODE &&
      could_match(term_head(task->pattern), term_head(term)) &&
      term_argument_count(term) == term_argument_count(task->pattern))
    match_arguments(state, match, task->pattern, node, task->next);
}

/* Numbers that only arithmetic could tell to be equal are let through, since any instance is sound. */
static bool may_be_equal(Ematch *state, const Term *known, NodeId node) {
  const Term *term = state->graph->nodes.items[node].term;
  if (term_equal(state->kernel, known, term) ||
      egraph_same(state->graph, egraph_find(state->graph, known), node))
    return true;
  return type_equal(known->type, term->type) && (is_operation(known) || is_operation(term));
}

static void match_node(Ematch *state, Match match, const Task *task) {
  const Term *pattern = match_fill(&match, task->pattern);
  const Term *term = state->graph->nodes.items[task->node].term;
  if (!pattern) return;
  const Term *unknown = is_operation(pattern) ? first_unknown(state->kernel, pattern) : NULL;
  const Term *root = solve_for(state->kernel, unknown, pattern, term);
  if (!pattern->has_unknown) {
    if (may_be_equal(state, pattern, task->node)) perform(state, match, task->next);
  } else if (root) {
    if (match_term(&match, unknown, root)) perform(state, match, task->next);
  } else if (pattern->kind != TERM_APPLY || is_unknown_variable(term_head(pattern)) ||
             type_domain(pattern->type)) {
    if (match_term(&match, pattern, term)) perform(state, match, task->next);
  } else {
    NodeId member = task->node;
    do match_call(state, match, &(Task){pattern, member, task->next}, member);
    while ((member = state->graph->nodes.items[member].next) != task->node && !is_done(state));
  }
}

static void perform(Ematch *state, Match match, const Task *task) {
  if (is_done(state)) return;
  if (!task)
    finish(state, match);
  else if (task->node != NO_NODE)
    match_node(state, match, task);
  else
    for (NodeId node = 0; node < state->graph->nodes.count && !is_done(state); node++)
      match_call(state, match, task, node);
}

const char *universal_instances(Egraph *graph, const Universal *universal, bool guesses,
                                Theorems *instances) {
  Kernel *kernel = graph->kernel;
  bool is_hypothesis = universal->source.origin == ORIGIN_HYPOTHESIS;
  size_t before = instances->count;
  Ematch state = {graph, kernel, universal, instances, before + INSTANCES_OF_ONE, guesses && is_hypothesis};
  for (size_t i = 0; i < universal->triggers.count; i++) {
    const Terms *trigger = &universal->triggers.items[i];
    Task *tasks = ARENA_ARRAY(kernel->arena, Task, trigger->count);
    for (size_t j = 0; j < trigger->count; j++)
      tasks[j] = (Task){trigger->items[j], NO_NODE, j + 1 < trigger->count ? &tasks[j + 1] : NULL};
    perform(&state, (Match){.kernel = kernel}, tasks);
  }
  if (state.guesses ||
      (universal->triggers.count == 0 && (is_hypothesis || universal->rule->unknowns.count == 0)))
    perform(&state, (Match){.kernel = kernel}, NULL);
  return instances->count > before ? universal->source.name : NULL;
}
