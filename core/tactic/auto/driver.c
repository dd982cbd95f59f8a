#include "tactic/auto/driver.h"

#include "tactic/auto/pure.h"

static const SearchRule RULES[] = {
#define RULE(name, phase, head, summary) {#name, PHASE_##phase, HEAD_##head, summary, rule_##name},
#include "tactic/auto/rules.def"
#undef RULE
};

const SearchRule *search_rule_at(size_t index) {
  return index < ARRAY_LENGTH(RULES) ? &RULES[index] : NULL;
}

static bool is_candidate(const Search *search, const SearchRule *rule) {
  if (rule->head != search->head || (rule->phase == PHASE_GUESS && search->guesses >= GUESS_PATH_LIMIT))
    return false;
  return !search->prover->disabled_rule || !text_equal(rule->name, search->prover->disabled_rule);
}

static Outcome apply(Search *search, const SearchRule *rule) {
  TraceNode *node = trace_enter(search->prover, rule->name, search->goal);
  Checkpoint before = checkpoint_take(search->prover, search->goal);
  search->before = &before;
  search->guesses += rule->phase == PHASE_GUESS;
  Outcome outcome = rule->head == HEAD_PURE ? run_pure_rule(search, rule) : rule->run(search);
  search->guesses -= rule->phase == PHASE_GUESS;
  search->before = NULL;
  trace_leave(search->prover, node, outcome);
  return outcome;
}

Outcome driver_apply(Search *search) {
  Checkpoint stuck = {0};
  Outcome result = OUTCOME_INAPPLICABLE;
  for (const SearchRule *rule = RULES; rule < RULES + ARRAY_LENGTH(RULES) && result != OUTCOME_FAILED;
       rule++) {
    if (!is_candidate(search, rule)) continue;
    Checkpoint before = checkpoint_take(search->prover, search->goal);
    Outcome outcome = apply(search, rule);
    if (outcome == OUTCOME_PROVED) return outcome;
    if (outcome == OUTCOME_STUCK) stuck = checkpoint_take(search->prover, before.goal);
    if (outcome == OUTCOME_FAILED && rule->phase < PHASE_UNSAFE)
      result = outcome;
    else if (outcome != OUTCOME_NORMALISED)
      checkpoint_rollback(&before);
  }
  return stuck.goal ? proved_if(checkpoint_rollback(&stuck)) : result;
}

bool driver_run(Search *search) {
  TraceNode *node = trace_enter(search->prover, NULL, search->goal);
  Outcome outcome = driver_apply(search);
  trace_leave(search->prover, node, proved_if(outcome == OUTCOME_PROVED));
  return outcome == OUTCOME_PROVED;
}

typedef struct Task {
  Search *search;
  RuleFunction *rule;
  Outcome outcome;
} Task;

static void run_task(void *context) {
  Task *task = context;
  task->outcome = task->rule(task->search);
}

Outcome driver_attempt(Search *search, int64_t work, RuleFunction *rule) {
  Task task = {search, rule, OUTCOME_FAILED};
  budget_attempt(search->prover->arena->budget, work, run_task, &task);
  return task.outcome;
}
