/* tableau.c: a tableau that is guided by solutions.
 *
 * A branch holds literals, in an egraph, and formulas that are not decided yet. It splits only on a formula
 * that the current arithmetic solution does not satisfy, and a split whose assumption a refutation does not
 * use is dropped. A branch where all is satisfied gets new instances, for a few rounds, and then the search
 * fails. */
#include "tactic/first_order/tableau.h"

#include "tactic/first_order/egraph.h"
#include "tactic/goal/trace.h"

typedef enum Truth { IS_FALSE, IS_TRUE, IS_OPEN } Truth;

/* Copies share their vectors, which is safe because the search is depth first. */
typedef struct Branch {
  Theorems comparisons, formulas;
  Universals universals;
  Terms instances;
  size_t examined; /* Nodes below this have had their definitions added. */
  uint32_t rounds;
  bool has_guessed, has_quantifier;
} Branch;

typedef struct Tableau {
  Simplifier *simplifier;
  Kernel *kernel;
  const Assumptions *known; /* For simplifying instances. */
  Effort effort;
  Egraph graph;
  Attempt attempt;
} Tableau;

/* An `exists`, and what is assumed of a new variable in its place. */
typedef struct Opened {
  const Theorem *existence;
  const Term *witness, *instance;
} Opened;

/* The work on one branch between two splits. */
typedef struct Frame {
  Branch branch;
  Theorems queue;
  VECTOR(Opened) existences;
  const Theorem *refutation;
} Frame;

static const Theorem *search(Tableau *tableau, Branch branch, Theorems queue);

static const Term *term_at(const Tableau *tableau, NodeId node) {
  return tableau->graph.nodes.items[node].term;
}

static void enqueue(Tableau *tableau, Frame *frame, const Theorem *theorem) {
  if (theorem) VECTOR_PUSH(tableau->kernel->arena, &frame->queue, theorem);
}

/* ---- Taking in theorems ---- */

/* From p -> false, p = false and the like, what they say of p. Else NULL. */
static const Theorem *without_constant(Kernel *kernel, const Theorem *theorem) {
  const Term *formula = theorem_conclusion(theorem);
  Builtin builtin = builtin_of(formula);
  if (builtin != BUILTIN_IMPLIES && !(builtin == BUILTIN_EQUAL && is_connective(formula))) return NULL;
  const Term *left = left_operand(formula);
  if (builtin == BUILTIN_EQUAL && is_constructed(left) && !is_constructed(right_operand(formula)))
    return without_constant(kernel, theorem_symm(kernel, theorem));
  if (builtin_of(right_operand(formula)) == BUILTIN_TRUE && builtin == BUILTIN_EQUAL)
    return derive_from_equals_true(kernel, theorem);
  if (builtin_of(right_operand(formula)) != BUILTIN_FALSE) return NULL;
  if (builtin == BUILTIN_IMPLIES) return derive_not(kernel, left, derive_undischarge(kernel, theorem));
  return derive_not(kernel, left, theorem_convert(kernel, theorem, theorem_assume(kernel, left)));
}

static void open_existence(Tableau *tableau, Frame *frame, const Theorem *existence) {
  Opened opened = {.existence = existence};
  opened.instance = term_open(tableau->kernel, theorem_conclusion(existence)->argument, &opened.witness);
  VECTOR_PUSH(tableau->kernel->arena, &frame->existences, opened);
  enqueue(tableau, frame, theorem_assume(tableau->kernel, opened.instance));
}

static const Theorem *close_existence(Kernel *kernel, Opened opened, const Theorem *refutation) {
  if (!theorem_assumes(kernel, refutation, opened.instance)) return refutation;
  const Term *predicate = theorem_conclusion(opened.existence)->argument;
  const Theorem *law = derive_law(kernel, LAW_EXISTS_ELIM, TERMS(predicate, term_bool(kernel, false)));
  refutation =
      theorem_generalise(kernel, opened.witness, theorem_discharge(kernel, opened.instance, refutation));
  return derive_mp(kernel, law, THEOREMS(opened.existence, refutation));
}

static Truth truth_of(Tableau *tableau, const Term *proposition) {
  NodeId node = egraph_find(&tableau->graph, proposition);
  return egraph_same(&tableau->graph, node, TRUE_NODE)    ? IS_TRUE
         : egraph_same(&tableau->graph, node, FALSE_NODE) ? IS_FALSE
                                                          : IS_OPEN;
}

static void take_in(Tableau *tableau, Frame *frame, const Theorem *theorem) {
  Kernel *kernel = tableau->kernel;
  Branch *branch = &frame->branch;
  const Term *formula = theorem_conclusion(theorem);
  Builtin builtin = builtin_of(formula);
  if (builtin == BUILTIN_FALSE) frame->refutation = theorem;
  egraph_assert(&tableau->graph, theorem);
  const Theorem *plainer = without_constant(kernel, theorem);
  enqueue(tableau, frame, plainer);
  if (plainer || derive_components(kernel, theorem, &frame->queue)) return;
  branch->has_quantifier |= is_quantified(formula);
  if (builtin == BUILTIN_EXISTS)
    open_existence(tableau, frame, theorem);
  else if (builtin == BUILTIN_FORALL && tableau->known)
    universals_add(&tableau->graph, &branch->universals, rules_of(kernel, theorem),
                   (Source){.origin = ORIGIN_HYPOTHESIS, .statement = formula});
  else if (is_connective(without_not(formula)))
    VECTOR_PUSH(kernel->arena, &branch->formulas, theorem);
  else if (is_comparison(without_not(formula)))
    VECTOR_PUSH(kernel->arena, &branch->comparisons, theorem);
}

/* ---- Formulas ---- */

static Truth opposite(Truth truth) {
  return truth == IS_OPEN ? IS_OPEN : (Truth)(truth == IS_FALSE);
}

static Truth either(Truth left, Truth right) {
  return left == IS_TRUE || right == IS_TRUE ? IS_TRUE : left == IS_FALSE ? right : IS_OPEN;
}

/* By the literals; and by the solution, unless that is NULL, for comparisons that they leave open. */
static Truth evaluate(Tableau *tableau, const Valuation *solution, const Term *formula) {
  budget_spend(tableau->kernel->arena->budget, 2);
  if (!is_connective(formula)) {
    Truth truth = truth_of(tableau, formula);
    if (truth != IS_OPEN || !solution || !is_comparison(formula)) return truth;
    return (Truth)arithmetic_holds(tableau->simplifier->arithmetic, solution, formula);
  }
  Builtin builtin = builtin_of(formula);
  Truth right = evaluate(tableau, solution, right_operand(formula));
  if (builtin == BUILTIN_NOT) return opposite(right);
  Truth left = evaluate(tableau, solution, left_operand(formula));
  switch (builtin) {
  case BUILTIN_OR: return either(left, right);
  case BUILTIN_IMPLIES: return either(opposite(left), right);
  case BUILTIN_AND: return opposite(either(opposite(left), opposite(right)));
  case BUILTIN_EQUAL: return left == IS_OPEN || right == IS_OPEN ? IS_OPEN : (Truth)(left == right);
  default: break;
  }
  Truth condition = evaluate(tableau, solution, analysed_subject(formula));
  return condition == IS_TRUE || left == right ? left : condition == IS_FALSE ? right : IS_OPEN;
}

static const Theorem *with_known_atoms(Tableau *tableau, const Term *formula) {
  if (formula->kind == TERM_APPLY && (type_domain(formula->type) || is_connective(formula))) {
    const Theorem *function = with_known_atoms(tableau, formula->function);
    return convert_application(tableau->kernel, formula, function,
                               with_known_atoms(tableau, formula->argument));
  }
  Truth truth = is_constructed(formula) || type_domain(formula->type) ? IS_OPEN : truth_of(tableau, formula);
  if (truth == IS_OPEN) return NULL;
  return egraph_explain(&tableau->graph, egraph_find(&tableau->graph, formula),
                        truth == IS_TRUE ? TRUE_NODE : FALSE_NODE);
}

/* The formula with a variable for each atom. */
static const Term *skeleton_of(Kernel *kernel, const Term *formula, Substitution *atoms) {
  if (is_constructed(formula)) return formula;
  if (!is_connective(formula)) {
    const Term *variable = term_variable(kernel, "p", formula->type);
    VECTOR_PUSH(kernel->arena, &atoms->terms, (TermBinding){variable, formula});
    return variable;
  }
  Terms operands = term_arguments(kernel, formula);
  for (size_t i = 0; i < operands.count; i++)
    operands.items[i] = skeleton_of(kernel, operands.items[i], atoms);
  return term_apply_all(kernel, term_head(formula), operands.count, operands.items);
}

/* Evaluates the connectives only: an atom that changed would lose what is known of it. */
static const Theorem *reduce_connectives(Kernel *kernel, const Term *formula) {
  Substitution atoms = {0};
  const Theorem *reduced = convert_reduce(kernel, skeleton_of(kernel, formula, &atoms));
  return theorem_instantiate(kernel, &atoms, reduced);
}

/* Drops the formulas that the literals satisfy, and sends those that they change round again. */
static void propagate(Tableau *tableau, Frame *frame) {
  Kernel *kernel = tableau->kernel;
  Theorems formulas = frame->branch.formulas;
  Theorems kept = {0};
  for (size_t i = 0; i < formulas.count; i++) {
    const Term *formula = theorem_conclusion(formulas.items[i]);
    Truth truth = evaluate(tableau, NULL, formula);
    if (truth == IS_TRUE) continue;
    const Theorem *filled = with_known_atoms(tableau, formula);
    if (filled || truth == IS_FALSE)
      filled = convert_then(kernel, filled, reduce_connectives(kernel, converted(formula, filled)));
    if (!filled) VECTOR_PUSH(kernel->arena, &kept, formulas.items[i]);
    enqueue(tableau, frame, theorem_convert(kernel, filled, formulas.items[i]));
    if (filled && builtin_of(right_side(filled)) == BUILTIN_FALSE) break;
  }
  frame->branch.formulas = kept;
}

static size_t open_atom_count(const Term *formula) {
  if (!is_connective(formula)) return !is_constructed(formula);
  size_t count = 0;
  for (; formula->kind == TERM_APPLY; formula = formula->function)
    count += open_atom_count(formula->argument);
  return count;
}

/* The first atom that the literals leave open, in a part of the formula that is not as `wanted`. */
static const Term *atom_to_decide(Tableau *tableau, const Valuation *solution, const Term *formula,
                                  Truth wanted) {
  if (wanted != IS_OPEN && evaluate(tableau, solution, formula) == wanted) return NULL;
  if (!is_connective(formula)) return truth_of(tableau, formula) == IS_OPEN ? formula : NULL;
  Builtin builtin = builtin_of(formula);
  Terms operands = term_arguments(tableau->kernel, formula);
  for (size_t i = 0; i < operands.count; i++) {
    Truth part = builtin == BUILTIN_EQUAL || (builtin == BUILTIN_IF && i == 0)      ? IS_OPEN
                 : builtin == BUILTIN_NOT || (builtin == BUILTIN_IMPLIES && i == 0) ? opposite(wanted)
                                                                                    : wanted;
    const Term *atom = atom_to_decide(tableau, solution, operands.items[i], part);
    if (atom) return atom;
  }
  return NULL;
}

/* An atom of the shortest formula that is not satisfied. One that the solution breaks counts as short. */
static const Term *choose_atom(Tableau *tableau, const Branch *branch, const Valuation *solution) {
  const Term *best = NULL;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < branch->formulas.count; i++) {
    const Term *formula = theorem_conclusion(branch->formulas.items[i]);
    Truth truth = evaluate(tableau, solution, formula);
    if (truth == IS_TRUE) continue;
    size_t length = open_atom_count(formula) * (truth == IS_FALSE ? 1 : 4);
    if (length >= least) continue;
    best = formula;
    least = length;
  }
  return best ? atom_to_decide(tableau, solution, best, IS_TRUE) : NULL;
}

/* ---- Terms ---- */

/* The search does not rewrite, so it would miss a premise that only a `@simp` rule gives. */
static const Theorem *without_evident_premise(Tableau *tableau, const Theorem *bound) {
  if (builtin_of(theorem_conclusion(bound)) != BUILTIN_IMPLIES) return bound;
  const Theorem *premise = simplify_term(tableau->simplifier, tableau->simplifier->listed, left_side(bound));
  const Theorem *met = theorem_mp(tableau->kernel, bound, derive_from_equals_true(tableau->kernel, premise));
  return met ? met : bound;
}

/* call = its body, if the definition may unfold and is not recursive. */
static const Theorem *plain_definition(Simplifier *simplifier, const Term *call) {
  return recurs(simplifier->prover, head_constant(call)) ? NULL : call_equation(simplifier, call);
}

/* Adds what the meaning of a new node implies: the two values of an `if`, and what a call stands for. */
static void examine(Tableau *tableau, Frame *frame, const Term *term) {
  Simplifier *simplifier = tableau->simplifier;
  const Term *parts[3];
  if (term_is(term, BUILTIN_IF, parts) && !is_connective(term))
    enqueue(tableau, frame, LEMMA_AT(simplifier->prover, if_cases, parts[0], parts[1], parts[2]));
  if (!head_constant(term) || type_domain(term->type)) return;
  const Theorem *equation = plain_definition(simplifier, term);
  if (equation && (!analysed_subject(right_side(equation)) || builtin_of(right_side(equation)) == BUILTIN_IF))
    enqueue(tableau, frame, equation);
  if (!type_is_numeric(term->type) || is_operation(term)) return;
  Theorems bounds = arithmetic_unused_bounds(simplifier->arithmetic, term);
  for (size_t i = 0; i < bounds.count; i++)
    enqueue(tableau, frame, without_evident_premise(tableau, bounds.items[i]));
}

/* Draws every consequence that needs no split and no arithmetic. */
static void saturate(Tableau *tableau, Frame *frame) {
  while (frame->queue.count && !frame->refutation) {
    for (size_t i = 0; i < frame->queue.count && !frame->refutation; i++)
      if (frame->queue.items[i]) take_in(tableau, frame, frame->queue.items[i]);
    frame->queue = (Theorems){0};
    if (frame->refutation) return;
    egraph_close(&tableau->graph, &frame->queue);
    if (frame->queue.count) continue;
    propagate(tableau, frame);
    for (; frame->branch.examined < tableau->graph.nodes.count; frame->branch.examined++)
      examine(tableau, frame, term_at(tableau, (NodeId)frame->branch.examined));
  }
}

static Verdict check_numbers(Tableau *tableau, const Branch *branch, Effort effort) {
  Theorems facts = VECTOR_FROM(Theorems, branch->comparisons, 0);
  egraph_numeric_equations(&tableau->graph, &facts);
  Terms mentioned = {0};
  for (NodeId node = 0; node < tableau->graph.nodes.count; node++) {
    const Term *term = term_at(tableau, node);
    if (type_is_numeric(term->type) && term->kind != TERM_NUMERAL &&
        (!is_operation(term) || builtin_of(term) == BUILTIN_DIVIDE))
      VECTOR_PUSH(tableau->kernel->arena, &mentioned, term);
  }
  return arithmetic_check(tableau->simplifier->arithmetic, facts, mentioned, effort);
}

/* Whether the solution makes the two equal; they are numbers, or else in one class. */
static bool agree(Tableau *tableau, const Valuation *solution, NodeId first, NodeId second) {
  if (egraph_same(&tableau->graph, first, second)) return true;
  const Term *left = term_at(tableau, first);
  const Term *right = term_at(tableau, second);
  Arithmetic *arithmetic = tableau->simplifier->arithmetic;
  return type_is_numeric(left->type) && type_equal(left->type, right->type) &&
         number_equal(arithmetic_value(arithmetic, solution, left),
                      arithmetic_value(arithmetic, solution, right));
}

/* An undecided equation of arguments, if the solution gives two calls of one function the same ones. */
static const Term *equation_of_arguments(Tableau *tableau, const Valuation *solution, NodeId first,
                                         NodeId second) {
  const Vertex *nodes = tableau->graph.nodes.items;
  NodeId differing[] = {NO_NODE, NO_NODE};
  for (; !egraph_same(&tableau->graph, first, second);
       first = nodes[first].function, second = nodes[second].function) {
    if (nodes[first].function == NO_NODE || nodes[second].function == NO_NODE) return NULL;
    if (egraph_same(&tableau->graph, nodes[first].argument, nodes[second].argument)) continue;
    if (!agree(tableau, solution, nodes[first].argument, nodes[second].argument)) return NULL;
    differing[0] = nodes[first].argument;
    differing[1] = nodes[second].argument;
  }
  if (differing[0] == NO_NODE) return NULL;
  const Term *equation =
      term_binary(tableau->kernel, BUILTIN_EQUAL, nodes[differing[0]].term, nodes[differing[1]].term);
  return truth_of(tableau, equation) == IS_OPEN ? equation : NULL;
}

static bool is_call_on_numbers(const Term *term) {
  if (is_comparison(term) || (is_operation(term) && builtin_of(term) != BUILTIN_DIVIDE) ||
      builtin_of(term) == BUILTIN_IF)
    return false;
  if (type_domain(term->type) && (!head_constant(term) || head_constant(term)->builtin)) return false;
  for (; term->kind == TERM_APPLY; term = term->function)
    if (type_is_numeric(term->argument->type)) return true;
  return false;
}

/* Where the solution would make a function give two results for one argument. */
static const Term *choose_equation(Tableau *tableau, const Valuation *solution) {
  VECTOR(NodeId) calls = {0};
  for (NodeId node = 0; node < tableau->graph.nodes.count; node++) {
    if (!is_call_on_numbers(term_at(tableau, node))) continue;
    const Term *head = term_head(term_at(tableau, node));
    budget_spend(tableau->kernel->arena->budget, (int64_t)calls.count);
    for (size_t i = 0; i < calls.count; i++) {
      if (term_head(term_at(tableau, calls.items[i]))->hash != head->hash ||
          agree(tableau, solution, node, calls.items[i]))
        continue;
      const Term *equation = equation_of_arguments(tableau, solution, node, calls.items[i]);
      if (equation) return equation;
    }
    VECTOR_PUSH(tableau->kernel->arena, &calls, node);
  }
  return NULL;
}

/* A proposition that a function is applied to, and whose truth is open. */
static const Term *choose_argument(Tableau *tableau) {
  for (NodeId node = 0; node < tableau->graph.nodes.count; node++) {
    const Term *call = term_at(tableau, node);
    const Constant *head = head_constant(call);
    if (tableau->graph.nodes.items[node].function == NO_NODE || !type_is(call->argument->type, TYPE_BOOL) ||
        (head && head->builtin))
      continue;
    if (builtin_of(call->argument) != BUILTIN_NOT && truth_of(tableau, call->argument) == IS_OPEN)
      return call->argument;
  }
  return NULL;
}

/* ---- Instances ---- */

static void add_instances(Tableau *tableau, Frame *frame, bool guesses) {
  Branch *branch = &frame->branch;
  Theorems found = {0};
  for (size_t i = branch->universals.count; i-- > 0;)
    trace_lemma(tableau->simplifier->prover,
                universal_instances(&tableau->graph, branch->universals.items[i], guesses, &found));
  for (size_t i = 0; i < found.count && branch->instances.count < INSTANCE_LIMIT; i++) {
    const Term *instance = theorem_conclusion(found.items[i]);
    budget_spend(tableau->kernel->arena->budget, (int64_t)branch->instances.count / 4);
    if (terms_contain(tableau->kernel, branch->instances, instance)) continue;
    VECTOR_PUSH(tableau->kernel->arena, &branch->instances, instance);
    const Theorem *equation = simplify_hypothesis(tableau->simplifier, tableau->known, instance);
    if (builtin_of(converted(instance, equation)) != BUILTIN_TRUE)
      enqueue(tableau, frame, derive_converted(tableau->kernel, equation, found.items[i]));
  }
}

/* Each power is related to the one below it, of which a hypothesis of induction may speak. */
static void add_power_steps(Tableau *tableau, Frame *frame) {
  for (NodeId node = 0; node < tableau->graph.nodes.count; node++) {
    const Term *term = term_at(tableau, node);
    if (builtin_of(term) == BUILTIN_POWER && type_is_numeric(term->type) && !is_operation(term))
      enqueue(tableau, frame, power_law(tableau->kernel, term, true));
  }
}

static bool instantiate(Tableau *tableau, Frame *frame) {
  Branch *branch = &frame->branch;
  if (branch->rounds >= INSTANCE_ROUNDS) return false;
  branch->rounds++;
  add_instances(tableau, frame, false);
  if (!branch->has_guessed && (frame->queue.count == 0 || branch->rounds == INSTANCE_ROUNDS - 1)) {
    branch->has_guessed = true;
    add_power_steps(tableau, frame);
    add_instances(tableau, frame, true);
  }
  return frame->queue.count > 0;
}

/* ---- The search ---- */

/* Whether the term is decided by the values of its arguments. */
static bool is_interpreted(Tableau *tableau, const Term *term) {
  if (term->kind == TERM_VARIABLE) return type_is_numeric(term->type) || type_is(term->type, TYPE_BOOL);
  const Constant *head = head_constant(term);
  if (!head || (term->kind == TERM_APPLY && type_domain(term->argument->type)))
    return term->kind == TERM_NUMERAL;
  bool is_binder =
      head->builtin == BUILTIN_CHOOSE || head->builtin == BUILTIN_FORALL || head->builtin == BUILTIN_EXISTS;
  if ((head->builtin && !is_binder) || (head->body && type_domain(term->type))) return true;
  const Theorem *equation = plain_definition(tableau->simplifier, term);
  return equation && egraph_find(&tableau->graph, right_side(equation)) != NO_NODE;
}

static void record_values(Tableau *tableau, const Verdict *verdict) {
  Prover *prover = tableau->simplifier->prover;
  Attempt *attempt = &tableau->attempt;
  attempt->is_false = verdict->is_exact;
  for (NodeId node = 0; verdict->is_exact && node < tableau->graph.nodes.count; node++) {
    const Term *term = term_at(tableau, node);
    bool is_interpreted_here = is_interpreted(tableau, term);
    attempt->is_false &= is_interpreted_here;
    const Term *value = NULL;
    if (type_is_numeric(term->type) && (term->kind == TERM_VARIABLE || !is_interpreted_here))
      value = term_numeral(tableau->kernel,
                           arithmetic_value(tableau->simplifier->arithmetic, &verdict->solution, term),
                           term->type);
    if (term->kind == TERM_VARIABLE && truth_of(tableau, term) != IS_OPEN)
      value = term_bool(tableau->kernel, truth_of(tableau, term) == IS_TRUE);
    if (value) VECTOR_PUSH(prover->arena, &attempt->values, (TermBinding){term, value});
    const Constant *head = is_interpreted_here || type_domain(term->type) ? NULL : head_constant(term);
    if (head && (!head->builtin || head->builtin == BUILTIN_CHOOSE) && head->kind != CONSTANT_CONSTRUCTOR)
      VECTOR_PUSH(prover->arena, &attempt->calls, term);
  }
}

static const Theorem *split(Tableau *tableau, Branch branch, const Term *atom) {
  Kernel *kernel = tableau->kernel;
  Egraph before = tableau->graph;
  const Theorem *assumed = theorem_assume(kernel, atom);
  const Theorem *if_true = search(tableau, branch, (Theorems){&assumed, 1, 1});
  if (!theorem_assumes(kernel, if_true, atom)) return if_true;
  egraph_rewind(&tableau->graph, &before);
  assumed = theorem_assume(kernel, negation(kernel, atom));
  const Theorem *if_false = search(tableau, branch, (Theorems){&assumed, 1, 1});
  if (!theorem_assumes(kernel, if_false, theorem_conclusion(assumed))) return if_false;
  return derive_cut(kernel, derive_not(kernel, atom, if_true), if_false);
}

static const Theorem *search_frame(Tableau *tableau, Frame *frame) {
  Branch *branch = &frame->branch;
  for (;;) {
    saturate(tableau, frame);
    if (frame->refutation) return frame->refutation;
    Verdict verdict =
        check_numbers(tableau, branch, tableau->effort >= EFFORT_THOROUGH ? EFFORT_LINEAR : EFFORT_GLANCE);
    if (verdict.refutation) return verdict.refutation;
    const Term *atom = choose_atom(tableau, branch, verdict.is_exact ? &verdict.solution : NULL);
    if (!atom) atom = choose_equation(tableau, &verdict.solution);
    if (!atom) atom = choose_argument(tableau);
    if (!atom && !verdict.is_exact) {
      verdict = check_numbers(tableau, branch, tableau->effort);
      if (verdict.refutation) return verdict.refutation;
      atom = choose_equation(tableau, &verdict.solution);
    }
    if (atom) return split(tableau, *branch, atom);
    if (instantiate(tableau, frame)) continue;
    if (!branch->has_quantifier) record_values(tableau, &verdict);
    return NULL;
  }
}

static const Theorem *search(Tableau *tableau, Branch branch, Theorems queue) {
  Frame frame = {.branch = branch, .queue = queue};
  budget_descend(tableau->kernel->arena->budget);
  const Theorem *refutation = search_frame(tableau, &frame);
  budget_ascend(tableau->kernel->arena->budget);
  for (size_t i = frame.existences.count; i-- > 0;)
    refutation = close_existence(tableau->kernel, frame.existences.items[i], refutation);
  return refutation;
}

static bool compares_numbers(const Term *formula) {
  if (!is_connective(formula)) return is_comparison(formula);
  for (; formula->kind == TERM_APPLY; formula = formula->function)
    if (compares_numbers(formula->argument)) return true;
  return false;
}

static Attempt refute(Simplifier *simplifier, Theorems facts, const Term *claim, const Assumptions *known,
                      Effort effort, Entities background) {
  Kernel *kernel = simplifier->kernel;
  Tableau tableau = {.simplifier = simplifier, .kernel = kernel, .effort = effort};
  /* An instance must not be simplified away by the rule that it comes from. */
  if (known)
    tableau.known =
        ARENA_MAKE(kernel->arena, Assumptions, known->all, known->facts, NULL, known->fact_filter);
  tableau.graph = egraph_make(kernel, simplifier->opaque);
  Branch branch = {0};
  Theorems queue = {0};
  for (size_t i = 0; i < background.count; i++)
    universals_add(
        &tableau.graph, &branch.universals, rules_of_entity(simplifier->prover, background.items[i]),
        (Source){.origin = ORIGIN_HINT, .name = shown_name(simplifier->prover, background.items[i])});
  for (size_t i = 0; i < simplifier->lemmas.theorems.count; i++) {
    const Theorem *lemma = simplifier->lemmas.theorems.items[i];
    if (builtin_of(theorem_conclusion(lemma)) != BUILTIN_FORALL && theorem_conclusion(lemma)->newest)
      VECTOR_PUSH(kernel->arena, &queue, lemma);
    else if (known)
      universals_add(&tableau.graph, &branch.universals, rules_of(kernel, lemma),
                     (Source){.origin = ORIGIN_LIST, .name = simplifier->lemmas.names.items[i]});
  }
  VECTOR_APPEND(kernel->arena, &queue, facts);
  VECTOR_PUSH(kernel->arena, &queue, theorem_assume(kernel, negation(kernel, claim)));
  tableau.attempt.proof = derive_by_contradiction(kernel, claim, search(&tableau, branch, queue));
  if (!tableau.attempt.is_false && !compares_numbers(claim))
    tableau.attempt.values.count = tableau.attempt.calls.count = 0;
  return tableau.attempt;
}

const Theorem *refute_claim(Simplifier *simplifier, Theorems facts, const Term *claim) {
  return refute(simplifier, facts, claim, NULL, EFFORT_QUICK, (Entities){0}).proof;
}

Attempt refute_goal(Simplifier *simplifier, const Goal *goal, const Assumptions *known, Effort effort,
                    Entities background) {
  Theorems facts = {0};
  for (size_t i = 0; i < goal->facts.count; i++)
    if (goal->facts.items[i]->theorem)
      VECTOR_PUSH(simplifier->kernel->arena, &facts, goal->facts.items[i]->theorem);
  return refute(simplifier, facts, goal->claim, known, effort, background);
}
