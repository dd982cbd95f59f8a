/* pure.c: the search of `auto` on pure goals.
 *
 * A goal is normalised, and split as its claim demands. What is left then is what a failure shows. Each such
 * goal goes to the refuter, then to backward reasoning, and then is split further, to start again. */
#include "tactic/auto/automation.h"

#include "tactic/expectation/distribution.h"
#include "tactic/first_order/case_split.h"
#include "tactic/first_order/tableau.h"
#include "tactic/goal/opaque.h"
#include "tactic/simp/facts.h"

enum {
  SPLIT_DEPTH = 48,
  BOLD_DEPTH = 3,
  BACKWARD_DEPTH = 3,
  SHOWN_FAILURES = 4,
  DRAW_CHOICES = 4,
  /* The parts of a step's budget that these may take. */
  SEARCH_SHARE = 5,
  REFUTER_SHARE = 30,
  FACT_SHARE = 100,
  BACKWARD_SHARE = 10,
  DISTRIBUTION_SHARE = 10,
};

/* How far a goal about distributions has come. None goes back to an equation of distributions. */
typedef enum Stage { STAGE_GIVEN, STAGE_WORKED_OUT, STAGE_POINTWISE } Stage;

typedef struct Fuel {
  int splits, bold_splits, backward_steps;
  bool is_hard;      /* The refuter ran out of work, so plain splits come before it. */
  bool is_tentative; /* A failure will be undone, so one is enough. */
  bool has_unfolded; /* The calls that recur on a measure get one unfolding before any bold split. */
  Stage stage;
} Fuel;

typedef struct Search {
  Simplifier *simplifier;
  Prover *prover;
  size_t failures;
  const Assumptions *first_known; /* These four are of the first goal that failed. */
  const Term *first_claim;
  Attempt first_attempt;
  Difference first_difference;
  bool ran_out, went_too_deep; /* Some part did. */
} Search;

/* For budget_attempt. */
typedef struct Task {
  Search *search;
  Normal normal;
  Fuel fuel;
  Attempt attempt;
  Difference difference;
  bool is_proved;
} Task;

static bool solve(Search *search, Normal normal, Fuel fuel);

static bool within_share(int64_t share, BudgetTask *run, Task *task) {
  Budget *budget = task->search->prover->arena->budget;
  int64_t work = budget->work_limit / share;
  bool finished =
      budget_attempt(budget, work < budget->work_left / 2 ? work : budget->work_left / 2, run, task);
  task->search->ran_out |= !finished && budget->stop == BUDGET_OUT_OF_WORK;
  task->search->went_too_deep |= !finished && budget->stop == BUDGET_TOO_DEEP;
  return finished;
}

static bool solve_all(Search *search, Goals goals, const Assumptions *known, Fuel fuel) {
  bool are_proved = true;
  for (size_t i = 0; i < goals.count && (are_proved || !fuel.is_tentative); i++)
    are_proved &= goals.items[i] && solve(search, (Normal){goals.items[i], known}, fuel);
  return are_proved;
}

/* Keeps the move that led to `goals` only if they are all proved. */
static bool try_move(Search *search, Goal *goal, Goals goals, const Assumptions *known, Fuel fuel) {
  fuel.is_tentative = true;
  if (goal->is_reduced && solve_all(search, goals, known, fuel)) return true;
  goal_reopen(goal);
  return false;
}

/* ---- Backward reasoning ---- */

/* Matches premises that still have unknowns against hypotheses, in every way, and tries each instance. */
static bool try_instances(Search *search, Normal normal, const Rule *rule, Match match, Terms open,
                          Fuel fuel) {
  Prover *prover = search->prover;
  const Theorem *instance = match_fill_theorem(&match, rule->theorem);
  if (instance && !theorem_conclusion(instance)->has_unknown) {
    goal_split(prover, normal.goal, instance, rule->premises.count);
    return try_move(search, normal.goal, goal_leaves(prover, normal.goal), normal.known, fuel);
  }
  if (open.count == 0) return false;
  const Term *premise = match_fill(&match, open.items[0]);
  Terms others = {open.items + 1, open.count - 1, open.count - 1};
  for (const Assumed *assumed = normal.known->all; premise && premise->has_unknown && assumed;
       assumed = assumed->next) {
    Match extended = match;
    if (match_term(&extended, premise, theorem_conclusion(assumed->theorem)) &&
        try_instances(search, normal, rule, extended, others, fuel))
      return true;
  }
  return try_instances(search, normal, rule, match, others, fuel);
}

static void add_conjuncts(Arena *arena, const Term *term, Terms *conjuncts) {
  for (; builtin_of(term) == BUILTIN_AND; term = term->argument)
    add_conjuncts(arena, term->function->argument, conjuncts);
  VECTOR_PUSH(arena, conjuncts, term);
}

/* The same rule for `right = left`; NULL if it concludes no equation. */
static const Rule *turned_rule(Kernel *kernel, const Rule *rule) {
  if (builtin_of(rule->conclusion) != BUILTIN_EQUAL) return NULL;
  Rule turned = *rule;
  turned.theorem = derive_assuming(kernel, turned.theorem, rule->premises);
  turned.theorem = theorem_symm(kernel, turned.theorem);
  turned.conclusion = theorem_conclusion(turned.theorem);
  turned.theorem = derive_discharging(kernel, rule->premises, turned.theorem);
  return turned.theorem ? arena_copy(kernel->arena, &turned, sizeof turned) : NULL;
}

static bool try_theorem(Search *search, Normal normal, const Theorem *theorem, Fuel fuel) {
  Kernel *kernel = search->prover->kernel;
  Rules rules = {0};
  rules_of(kernel, theorem, &rules);
  for (size_t i = 0; i < rules.count; i++) {
    const Rule *rule = rules.items[i];
    Match match = {.kernel = kernel};
    if (is_unknown_variable(term_head(rule->conclusion)) || is_constructed(rule->conclusion)) continue;
    if (!match_term(&match, rule->conclusion, normal.goal->claim) &&
        !((rule = turned_rule(kernel, rule)) && match_term(&match, rule->conclusion, normal.goal->claim)))
      continue;
    Terms premises = {0};
    for (size_t j = 0; j < rule->premises.count; j++)
      add_conjuncts(kernel->arena, rule->premises.items[j], &premises);
    if (try_instances(search, normal, rule, match, premises, fuel)) return true;
  }
  return false;
}

static bool may_conclude(const Term *statement, const Term *claim) {
  const Term *shape = conclusion_shape(statement);
  if (!shape || builtin_of(shape) == BUILTIN_AND || could_match(shape, claim)) return true;
  return builtin_of(shape) == BUILTIN_EQUAL && builtin_of(claim) == BUILTIN_EQUAL &&
         could_match(shape->argument, claim->function->argument) &&
         could_match(shape->function->argument, claim->argument);
}

static bool try_rules(Search *search, Normal normal, Fuel fuel) {
  Prover *prover = search->prover;
  const Goal *goal = normal.goal;
  Theorems theorems = search->simplifier->lemmas.theorems;
  theorems.capacity = theorems.count;
  for (size_t i = goal->facts.count; i-- > 0;)
    if (goal->facts.items[i]->theorem) VECTOR_PUSH(prover->arena, &theorems, goal->facts.items[i]->theorem);
  for (size_t i = 0; i < theorems.count; i++)
    if (may_conclude(theorem_conclusion(theorems.items[i]), goal->claim) &&
        try_theorem(search, normal, theorems.items[i], fuel))
      return true;
  const Constant *head = head_constant(goal->claim);
  if (!head || head == search->simplifier->opaque) return false;
  Entities hints = prover_hints(prover, "rule", head);
  for (size_t i = hints.count; i-- > 0;) {
    const Term *statement = entity_statement(hints.items[i]);
    if (statement && may_conclude(statement, goal->claim) &&
        try_theorem(search, normal, entity_theorem(prover->kernel, hints.items[i]), fuel))
      return true;
  }
  return false;
}

/* |- left = right, assuming the equations of the arguments that differ, which join `premises`. */
static const Theorem *equal_calls(Kernel *kernel, const Term *left, const Term *right, Terms *premises) {
  if (term_equal(kernel, left, right)) return theorem_refl(kernel, left);
  if (left->kind != TERM_APPLY || right->kind != TERM_APPLY) return NULL;
  const Theorem *functions = equal_calls(kernel, left->function, right->function, premises);
  if (term_equal(kernel, left->argument, right->argument))
    return derive_applied(kernel, functions, left->argument);
  const Term *premise = term_binary(kernel, BUILTIN_EQUAL, left->argument, right->argument);
  VECTOR_PUSH(kernel->arena, premises, premise);
  return theorem_congruence(kernel, functions, theorem_assume(kernel, premise));
}

static bool try_premises(Search *search, Normal normal, const Theorem *theorem, const Terms *premises,
                         Fuel fuel) {
  Prover *prover = search->prover;
  theorem = derive_discharging(prover->kernel, *premises, theorem);
  return goal_split(prover, normal.goal, theorem, premises->count) &&
         try_move(search, normal.goal, goal_leaves(prover, normal.goal), normal.known, fuel);
}

/* Proves `f a = f b`, or `P b` from a hypothesis `P a`, by `a = b`. */
static bool try_congruence(Search *search, Normal normal, Fuel fuel) {
  Kernel *kernel = search->prover->kernel;
  const Term *claim = normal.goal->claim;
  Terms premises = {0};
  if (builtin_of(claim) == BUILTIN_EQUAL)
    return try_premises(search, normal,
                        equal_calls(kernel, claim->function->argument, claim->argument, &premises), &premises,
                        fuel);
  if (builtin_of(claim) || head_constant(claim) == search->simplifier->opaque || fuel.backward_steps-- <= 0)
    return false;
  for (const Assumed *assumed = normal.known->all; assumed; assumed = assumed->next) {
    premises.count = 0;
    const Theorem *same = equal_calls(kernel, theorem_conclusion(assumed->theorem), claim, &premises);
    if (same &&
        try_premises(search, normal, theorem_convert(kernel, same, assumed->theorem), &premises, fuel))
      return true;
  }
  return false;
}

static bool try_witnesses(Search *search, Normal normal, Fuel fuel) {
  Prover *prover = search->prover;
  Terms witnesses = few_witnesses(search->simplifier, normal);
  for (size_t i = 0; i < witnesses.count; i++) {
    const Theorem *reason =
        derive_law(prover->kernel, LAW_EXISTS_INTRO, TERMS(normal.goal->claim->argument, witnesses.items[i]));
    Goal *instance = goal_because(prover, normal.goal, reason);
    if (try_move(search, normal.goal, (Goals){&instance, 1, 1}, normal.known, fuel)) return true;
  }
  return false;
}

static void reason_backwards(void *context) {
  Task *task = context;
  Fuel fuel = task->fuel;
  fuel.splits--;
  task->is_proved = try_witnesses(task->search, task->normal, fuel) ||
                    (fuel.stage != STAGE_WORKED_OUT && try_congruence(task->search, task->normal, fuel));
  if (!task->is_proved && fuel.backward_steps-- > 0)
    task->is_proved = try_rules(task->search, task->normal, fuel);
}

static bool try_backwards(Search *search, Normal normal, Fuel fuel) {
  Task task = {.search = search, .normal = normal, .fuel = fuel};
  if (!within_share(BACKWARD_SHARE, reason_backwards, &task)) goal_reopen(normal.goal);
  return task.is_proved;
}

/* ---- Distributions ---- */

static bool try_goal(Task *task, Goal *goal, Fuel fuel) {
  return try_move(task->search, task->normal.goal, (Goals){&goal, 1, 1}, NULL, fuel);
}

static void by_expectations(void *context) {
  Task *task = context;
  Goal *goal = compare_expectations(task->search->simplifier, task->normal);
  if (goal) task->difference = difference_of(task->search->prover, goal->claim);
  Fuel fuel = task->fuel;
  fuel.backward_steps = 1;
  task->is_proved = try_goal(task, task->difference.value ? NULL : goal, fuel);
}

static void by_known_laws(void *context) {
  Task *task = context;
  const Rewrite *lists[] = {task->normal.known->facts, task->normal.known->rules};
  for (size_t i = 0; i < ARRAY_LENGTH(lists); i++)
    for (const Rewrite *law = lists[i]; law && !task->is_proved; law = law->next)
      task->is_proved =
          try_goal(task, compare_through(task->search->simplifier, task->normal, law), task->fuel);
}

static void by_masses(void *context) {
  Task *task = context;
  task->is_proved = try_goal(task, compare_masses(task->search->simplifier, task->normal), task->fuel);
}

static void by_working_out(void *context) {
  Task *task = context;
  Simplifier *simplifier = task->search->simplifier;
  task->is_proved = try_goal(task, expose_difference(simplifier, task->normal), task->fuel);
  Goal *goal = task->is_proved ? NULL : work_out_goal(simplifier, task->normal);
  if (!goal) return;
  Difference difference = difference_of(simplifier->prover, goal->claim);
  if (difference.numbers[0] && !difference.value) task->difference = difference;
  task->is_proved = try_goal(task, goal, task->fuel);
}

static void by_listing(void *context) {
  Task *task = context;
  task->is_proved = try_goal(task, list_variables(task->search->simplifier, task->normal), task->fuel);
}

static void by_draws(void *context) {
  Task *task = context;
  Fuel fuel = task->fuel;
  fuel.stage = STAGE_POINTWISE;
  fuel.backward_steps = 0;
  for (int choice = 0; !task->is_proved && choice < DRAW_CHOICES; choice++)
    task->is_proved = try_goal(task, compare_pointwise(task->search->simplifier, task->normal, choice), fuel);
}

static bool try_way(Task *task, BudgetTask *way) {
  if (!within_share(DISTRIBUTION_SHARE, way, task)) goal_reopen(task->normal.goal);
  return task->is_proved;
}

/* What these leave is mostly arithmetic, and gets no wider search: the goal itself has that next. */
static bool try_distributions(Task *task, Fuel fuel) {
  task->fuel = (Fuel){.splits = fuel.splits - 1, .has_unfolded = true, .stage = STAGE_WORKED_OUT};
  if (fuel.stage == STAGE_GIVEN) {
    if (try_way(task, by_known_laws) || try_way(task, by_expectations)) return true;
    if (!task->difference.value && try_way(task, by_masses)) return true;
  }
  return (fuel.stage != STAGE_WORKED_OUT && try_way(task, by_working_out)) || try_way(task, by_draws) ||
         (fuel.stage == STAGE_GIVEN && try_way(task, by_listing));
}

/* ---- The search ---- */

static void run_refuter(void *context) {
  Task *task = context;
  task->attempt =
      refute_goal(task->search->simplifier, task->normal.goal, task->normal.known, EFFORT_THOROUGH);
}

static void run_facts(void *context) {
  Task *task = context;
  Rules facts = relevant_facts(task->search->prover, task->normal.goal);
  if (facts.count)
    task->attempt.proof =
        refute_by_facts(task->search->simplifier, task->normal.goal, task->normal.known, facts).proof;
}

static void run_computation(void *context) {
  Task *task = context;
  Kernel *kernel = task->search->prover->kernel;
  task->attempt.proof =
      derive_from_equals_true(kernel, convert_compute(task->search->prover, task->normal.goal->claim));
}

/* The goal has been split plainly into `goals`, unless there are none. */
static bool try_splitting(Search *search, Normal normal, Goals goals, Fuel fuel) {
  if (!goals.count && !fuel.has_unfolded)
    fuel.has_unfolded = (goals = unfold_on_measures(search->simplifier, normal.goal)).count > 0;
  if (!goals.count && fuel.bold_splits > 0 && (goals = split_boldly(search->simplifier, normal)).count)
    fuel.bold_splits--;
  if (!goals.count) goals = split_premise(search->simplifier, normal);
  fuel.splits--;
  return try_move(search, normal.goal, goals, NULL, fuel);
}

static bool solve_leaf(Search *search, Normal normal, Fuel fuel) {
  Prover *prover = search->prover;
  Task task = {.search = search, .normal = normal};
  Goals goals = fuel.is_hard && fuel.splits > 0 ? split_plainly(search->simplifier, normal) : (Goals){0};
  if (goals.count) return try_splitting(search, normal, goals, fuel);
  fuel.is_hard = !within_share(REFUTER_SHARE, run_refuter, &task);
  if (!task.attempt.proof && !task.attempt.is_false && fuel.splits > 0 && try_distributions(&task, fuel))
    return true;
  if (!task.attempt.proof && !task.difference.value && normal.goal->claim->newest == 0)
    within_share(REFUTER_SHARE, run_computation, &task);
  if (!task.attempt.proof && !task.attempt.is_false && !fuel.is_hard)
    within_share(FACT_SHARE, run_facts, &task);
  if (goal_close(prover, normal.goal, task.attempt.proof)) return true;
  if (!task.attempt.is_false && fuel.splits > 0 &&
      ((!task.difference.value && try_backwards(search, normal, fuel)) ||
       try_splitting(search, normal, split_plainly(search->simplifier, normal), fuel)))
    return true;
  if (!fuel.is_tentative && search->failures++ == 0) {
    search->first_known = normal.known;
    search->first_claim = normal.goal->claim;
    search->first_attempt = task.attempt;
    search->first_difference = task.difference;
  }
  return false;
}

static bool solve_normal(Search *search, Normal normal, Fuel fuel) {
  Prover *prover = search->prover;
  const Term *parts[2];
  if (term_is(normal.goal->claim, BUILTIN_AND, parts)) {
    goal_split(prover, normal.goal, derive_law(prover->kernel, LAW_AND_INTRO, TERMS(parts[0], parts[1])), 2);
    return solve_all(search, goal_leaves(prover, normal.goal), normal.known, fuel);
  }
  if (search->failures >= SHOWN_FAILURES) return false;
  Goals cases = fuel.splits > 0 ? split_claim(search->simplifier, normal) : (Goals){0};
  if (cases.count == 0) return solve_leaf(search, normal, fuel);
  fuel.splits--;
  return solve_all(search, cases, NULL, fuel);
}

static bool solve(Search *search, Normal normal, Fuel fuel) {
  budget_descend(search->prover->arena->budget);
  normal = normalise(search->simplifier, normal);
  bool is_proved = !normal.goal || solve_normal(search, normal, fuel);
  budget_ascend(search->prover->arena->budget);
  return is_proved;
}

static void run_search(void *context) {
  Task *task = context;
  task->is_proved = solve(task->search, task->normal, task->fuel);
}

/* The claim is simplified once more, from scratch, to see which condition of a rule it lacked. */
static const char *explain_failure(Search *search) {
  Prover *prover = search->prover;
  Simplifier *simplifier = search->simplifier;
  if (search->first_attempt.is_false) return attempt_remark(prover, &search->first_attempt);
  const char *difference = difference_remark(prover, &search->first_difference);
  if (difference) return difference;
  const char *loop = simplifier_loop_message(simplifier, search->ran_out || search->went_too_deep);
  if (loop) return loop;
  if (search->went_too_deep) return budget_explain(BUDGET_TOO_DEEP);
  if (search->ran_out) return "the search ran past its share of the work budget; `--budget FACTOR` raises it";
  simplifier->results = (Map){0};
  simplifier->lacked = NULL;
  if (search->first_claim) simplify_term(simplifier, search->first_known, search->first_claim);
  if (!simplifier->lacked) return NULL;
  return text_format(prover->arena, "to use what is known of %s, it lacked %s",
                     prover_quote(prover, simplifier->unmatched), prover_quote(prover, simplifier->lacked));
}

static bool search_pure(Prover *prover, Goal *goal, const Lemmas *lemmas, bool may_call_false) {
  if (!goal) return false;
  Search search = {.simplifier = simplifier_for(prover, lemmas, false), .prover = prover};
  search.simplifier->lemmas.keeps_instances = lemmas && lemmas->keeps_instances;
  Task task = {.search = &search,
               .normal = {goal, NULL},
               .fuel = {.splits = SPLIT_DEPTH, .bold_splits = BOLD_DEPTH, .backward_steps = BACKWARD_DEPTH}};
  bool finished = within_share(SEARCH_SHARE, run_search, &task);
  if (task.is_proved) return true;
  if (!finished) goal_reopen(goal);
  if (search.first_attempt.is_false && !may_call_false) return false;
  const char *remark = explain_failure(&search);
  if (remark) return prover_fail(prover, "%s", remark);
  remark = attempt_remark(prover, &search.first_attempt);
  if (remark) prover_fail(prover, "%s", remark);
  if (remark) prover->guess = prover->failure;
  return false;
}

bool prove_pure(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  return search_pure(prover, goal, lemmas, true);
}

bool prove_remainder(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  return search_pure(prover, goal, lemmas, false);
}
