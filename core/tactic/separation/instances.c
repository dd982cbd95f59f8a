#include "tactic/separation/instances.h"

#include "elab/known/hint.h"
#include "kernel/definition.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/backward.h"
#include "tactic/goal/opaque.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/marks.h"

typedef struct Solver {
  Prover *prover;
  Constants in_induction; /* The predicates whose general lemma is being proved. */
  Terms hinted;           /* The path of claims about predicates of the user's that hints are tried on. */
  Terms loop;             /* That path, where it first came back to a claim or grew too long. */
  Chaining chaining;
} Solver;

static bool solve(void *solver, Goal *goal);

bool is_class_claim(Prover *prover, const Term *claim) {
  for (const Term *binder = NULL; term_is(claim, BUILTIN_FORALL, &binder);)
    claim = term_open(prover->kernel, binder, NULL);
  return hint_is_class(prover->theory, head_constant(claim));
}

const Term *pointwise_use(Prover *prover, const Term *random, const Term *variable) {
  Kernel *kernel = prover->kernel;
  const Term *outcome = term_fresh_argument(kernel, random, "o");
  const Term *value = term_variable(kernel, "x", type_range(variable->type));
  const Term *body =
      term_replace(kernel, term_apply(kernel, random, outcome), term_apply(kernel, variable, outcome), value);
  if (term_has_variable(kernel, body, variable)) return NULL;
  return term_lambda(kernel, outcome, term_lambda(kernel, value, body));
}

const Term *around_argument(Kernel *kernel, const Term *call, size_t place) {
  Terms arguments = term_arguments(kernel, call);
  const Term *hole = arguments.items[place] = term_variable(kernel, "X", arguments.items[place]->type);
  return term_lambda(kernel, hole, term_apply_all(kernel, term_head(call), arguments.count, arguments.items));
}

static bool is_about_class(void *solver, const Term *conclusion) {
  return !conclusion || is_class_claim(((Solver *)solver)->prover, conclusion);
}

/* The claim is `class parameters subject`. For `proper`, the subject is `fun variable => assertion`. */
typedef struct Subject {
  const Term *variable; /* NULL unless the class is `proper`. */
  const Term *assertion;
} Subject;

static Subject subject_of(Prover *prover, const Term *claim) {
  if (!is_call(prover, claim, KNOWN_proper, NULL)) return (Subject){NULL, claim->argument};
  const Term *variable = term_fresh_argument(prover->kernel, claim->argument, "X");
  return (Subject){variable, term_apply(prover->kernel, claim->argument, variable)};
}

static bool solve_converted(Solver *solver, Goal *goal, Subject subject, const Theorem *equation) {
  Kernel *kernel = solver->prover->kernel;
  if (subject.variable) equation = theorem_abstract(kernel, subject.variable, equation);
  equation = derive_under(kernel, goal->claim->function, equation);
  return equation && chain_by(&solver->chaining, goal, derive_backward(kernel, equation), 1);
}

static bool solve_by_cases(Solver *solver, Goal *goal, Subject subject) {
  Prover *prover = solver->prover;
  const Theorem *reduced = convert_reduce(prover->kernel, subject.assertion);
  if (reduced) return solve_converted(solver, goal, subject, reduced);
  const Term *matched = term_arguments(prover->kernel, subject.assertion).items[0];
  if (subject.variable && term_has_variable(prover->kernel, matched, subject.variable)) return false;
  Checkpoint before = checkpoint_take(prover, goal);
  Goals cases = goal_cases(prover, goal, matched, NULL, 0);
  bool solved = cases.count > 0;
  for (size_t i = 0; solved && i < cases.count; i++) {
    Goal *branch = cases.items[i];
    if (branch && !goal_find_variable(goal, matched))
      branch = goal_convert(prover, branch,
                            convert_occurrences(prover->kernel, goal_newest(branch)->theorem, branch->claim));
    solved = solve(solver, branch);
  }
  return solved || checkpoint_undo_moves(&before);
}

/* Makes the variable of `proper` stand alone in one argument of the assertion. */
static bool solve_by_isolating(Solver *solver, Goal *goal, Subject subject) {
  Prover *prover = solver->prover;
  Kernel *kernel = prover->kernel;
  Terms arguments = term_arguments(kernel, subject.assertion);
  size_t place = 0;
  while (place < arguments.count && !term_has_variable(kernel, arguments.items[place], subject.variable))
    place++;
  if (place == arguments.count || !is_random(prover, arguments.items[place]->type)) return false;
  const Term *argument = arguments.items[place];
  const Term *around = around_argument(kernel, subject.assertion, place);
  if (term_has_variable(kernel, around, subject.variable)) {
    const Term *other = term_variable(kernel, "Z", subject.variable->type);
    const Term *apart = term_apply(
        kernel, around, term_apply(kernel, term_lambda(kernel, subject.variable, argument), other));
    apart = term_lambda(kernel, subject.variable, term_lambda(kernel, other, apart));
    return chain_by(&solver->chaining, goal, LEMMA_AT(prover, proper_diagonal, apart), 2);
  }
  if (term_equal(kernel, argument, subject.variable)) return false;
  const Term *use = pointwise_use(prover, argument, subject.variable);
  return chain_by(&solver->chaining, goal, LEMMA_AT(prover, proper_compose, around, use), 1);
}

/* The claim about fresh arguments of the subject's predicate. */
typedef struct General {
  const Term *claim, *call;
  Terms variables; /* The one that a structural recursion takes apart is first. */
} General;

static General generalise(Prover *prover, const Term *claim, Subject subject) {
  Kernel *kernel = prover->kernel;
  const Constant *predicate = head_constant(subject.assertion);
  Terms arguments = term_arguments(kernel, subject.assertion);
  General general = {0};
  for (size_t i = 0; i < arguments.count; i++) {
    size_t place = (i + constant_definition(predicate)->index) % arguments.count;
    if (term_equal(kernel, arguments.items[place], subject.variable)) continue;
    if (term_has_variable(kernel, arguments.items[place], subject.variable)) return (General){0};
    arguments.items[place] = term_variable(kernel, "x", arguments.items[place]->type);
    VECTOR_PUSH(prover->arena, &general.variables, arguments.items[place]);
  }
  general.call = term_apply_all(kernel, term_head(subject.assertion), arguments.count, arguments.items);
  const Term *class = claim->function;
  if (class->kind == TERM_APPLY) {
    VECTOR_PUSH(prover->arena, &general.variables, term_variable(kernel, "mu", class->argument->type));
    class = term_apply(kernel, class->function, general.variables.items[general.variables.count - 1]);
  }
  general.claim = term_apply(
      kernel, class, subject.variable ? term_lambda(kernel, subject.variable, general.call) : general.call);
  return general;
}

/* By induction on a bound of the measure. That each call is below it is left to quick arithmetic. */
static const Theorem *prove_by_measure(Solver *solver, const General *general) {
  Prover *prover = solver->prover;
  Kernel *kernel = prover->kernel;
  const Term *head = term_head(general->call);
  const Theorem *definition = theorem_definition(kernel, head->constant);
  definition = derive_instance(kernel, definition, head->constant->type, head->type);
  const Term *parts[3];
  Terms arguments = term_arguments(kernel, general->call);
  const Term *body = term_apply_all(kernel, right_side(definition), arguments.count, arguments.items);
  if (!is_call(prover, body, KNOWN_recursion, parts)) return NULL;
  const Term *measure = term_apply(kernel, parts[0], parts[2]);
  measure = converted(measure, convert_reduce(kernel, measure));
  const Term *bound = term_variable(kernel, "n", measure->type);
  const Term *within = term_binary(kernel, BUILTIN_AT_MOST, measure, bound);
  const Term *claim = term_binary(kernel, BUILTIN_IMPLIES, within, general->claim);
  const Term *bounded = term_lambda(kernel, bound, term_forall_all(kernel, general->variables, claim));
  const Theorem *principle = LEMMA_AT(prover, bound_induction, bounded, measure);
  Goal *step = goal_aside(prover, NULL, left_side(principle));
  Goal *goal = introduce_everything(prover, step);
  if (!goal) return NULL;
  Subject subject = subject_of(prover, goal->claim);
  if (!solve_converted(solver, goal, subject, convert_unfold(prover, subject.assertion))) return NULL;
  const Theorem *theorem = theorem_mp(kernel, principle, goal_theorem(prover, step));
  theorem = derive_at(kernel, theorem, general->variables.count, general->variables.items);
  if (theorem) theorem = theorem_mp(kernel, theorem, prove_quickly(prover, step, NULL, left_side(theorem)));
  return theorem_generalise_all(kernel, general->variables, theorem);
}

static const Theorem *prove_by_constructors(Solver *solver, const Term *claim) {
  Goal *goal = goal_aside(solver->prover, NULL, claim);
  Goals cases = goal_by_constructors(solver->prover, goal);
  bool solved = cases.count > 0;
  for (size_t i = 0; solved && i < cases.count; i++) solved = solve(solver, cases.items[i]);
  return solved ? goal_theorem(solver->prover, goal) : NULL;
}

static bool solve_by_induction(Solver *solver, Goal *goal, Subject subject) {
  Prover *prover = solver->prover;
  const Constant *predicate = head_constant(subject.assertion);
  size_t open = 0;
  for (size_t i = 0; i < solver->in_induction.count; i++) open += solver->in_induction.items[i] == predicate;
  /* One class can rest on another, as convexity does on properness, so a predicate may be open twice. */
  General general = open < 2 ? generalise(prover, goal->claim, subject) : (General){0};
  if (!general.claim) return false;
  const Term *claim = term_forall_all(prover->kernel, general.variables, general.claim);
  uintptr_t tag = cache_tag(CACHE_CLASS, claim->hash);
  const Rule *rule = map_get(&prover->cache, predicate, tag);
  if (!rule) {
    VECTOR_PUSH(prover->arena, &solver->in_induction, predicate);
    rule = rule_open(prover->kernel, constant_definition(predicate)->is_recursive
                                         ? prove_by_constructors(solver, claim)
                                         : prove_by_measure(solver, &general));
    solver->in_induction.count--;
    map_put(prover->arena, &prover->cache, predicate, tag, rule);
  }
  return rule && chain_by(&solver->chaining, goal, rule_towards(prover->kernel, rule, goal->claim),
                          rule->premises.count);
}

static bool solve_by_shape(Solver *solver, Goal *goal) {
  Kernel *kernel = solver->prover->kernel;
  Subject subject = subject_of(solver->prover, goal->claim);
  const Constant *head = head_constant(subject.assertion);
  if (head && head->kind == CONSTANT_CASES && subject.assertion->kind == TERM_APPLY)
    return solve_by_cases(solver, goal, subject);
  if (subject.variable && solve_by_isolating(solver, goal, subject)) return true;
  const Constant *definition = visible_definition(solver->prover, head);
  if (!definition || term_argument_count(subject.assertion) < definition->arity) return false;
  bool is_stuck = definition->is_recursive &&
                  !constructor_of(term_arguments(kernel, subject.assertion).items[definition->index]);
  if (is_stuck || recurs_on_measure(solver->prover, head)) return solve_by_induction(solver, goal, subject);
  return solve_converted(solver, goal, subject, convert_unfold(solver->prover, subject.assertion));
}

static bool solve_by_hints(Solver *solver, Goal *goal) {
  Prover *prover = solver->prover;
  const Term *subject = goal->claim->argument;
  const Constant *predicate = head_constant(subject->kind == TERM_LAMBDA ? subject->body : subject);
  if (!predicate || prover_is_library_constant(prover, predicate))
    return chain_by_hints(&solver->chaining, goal);
  Terms *path = &solver->hinted;
  bool loops = path->count == INSTANCE_DEPTH_LIMIT || solver->loop.count == INSTANCE_DEPTH_LIMIT ||
               terms_contain(prover->kernel, *path, goal->claim);
  if (loops && solver->loop.count < path->count)
    solver->loop = (Terms){arena_copy(prover->arena, path->items, path->count * sizeof *path->items),
                           path->count, path->count};
  if (loops) return false;
  VECTOR_PUSH(prover->arena, path, goal->claim);
  bool solved = chain_by_hints(&solver->chaining, goal);
  path->count--;
  return solved;
}

static bool solve(void *context, Goal *goal) {
  Solver *solver = context;
  Prover *prover = solver->prover;
  if (!(goal = introduce_everything(prover, goal))) return false;
  if (!is_class_claim(prover, goal->claim)) {
    const Theorem *premise = goal_assumption(prover, goal, goal->claim);
    if (!premise && solver->in_induction.count) premise = prove_quickly(prover, goal, NULL, goal->claim);
    return goal_close(prover, goal, premise);
  }
  budget_descend(prover->arena->budget);
  bool solved = chain_by_hypotheses(&solver->chaining, goal) || solve_by_hints(solver, goal) ||
                solve_by_shape(solver, goal);
  budget_ascend(prover->arena->budget);
  return solved;
}

static const Theorem *run_solver(Solver *solver, const Goal *goal, const Term *claim) {
  Goal *aside = goal_aside(solver->prover, goal, claim);
  solver->chaining = (Chaining){solver->prover, solve, is_about_class, solver, .oldest_first = true};
  return solve(solver, aside) ? goal_theorem(solver->prover, aside) : NULL;
}

const Theorem *prove_instance(Prover *prover, const Goal *goal, const Term *claim) {
  return run_solver(&(Solver){.prover = prover}, goal, claim);
}

bool open_algebra_claim(Prover *prover, Goal *goal) {
  if (is_call(prover, goal->claim, KNOWN_is_core, NULL))
    return goal_convert(prover, goal, convert_unfold(prover, goal->claim)) != NULL;
  return is_call(prover, goal->claim, KNOWN_is_algebra, NULL) && introduce_conclusion(prover, goal);
}

const char *instance_remark(Prover *prover, const Goal *goal) {
  Solver solver = {.prover = prover};
  Entities used = {0};
  run_solver(&solver, goal, goal->claim);
  for (size_t i = 0; i < solver.loop.count; i++) {
    Entities hints = prover_hints(prover, "rule", head_constant(solver.loop.items[i]));
    for (size_t j = 0; j < hints.count; j++)
      if (!is_library_entity(prover, hints.items[j]) &&
          rule_towards(prover->kernel, rule_of_entity(prover, hints.items[j]), solver.loop.items[i]))
        VECTOR_PUSH(prover->arena, &used, hints.items[j]);
  }
  return used.count ? hints_loop_remark(prover, used) : opaque_remark(prover, goal->claim);
}
