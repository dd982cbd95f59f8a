#include "tactic/auto/driver.h"

static const SearchRule RULES[] = {
#define RULE(name, phase, head, summary) {#name, PHASE_##phase, HEAD_##head, summary, rule_##name},
#include "tactic/auto/rules.def"
#undef RULE
};

const SearchRule *search_rule_at(size_t index) {
  return index < ARRAY_LENGTH(RULES) ? &RULES[index] : NULL;
}

static bool is_candidate(const Search *search, const SearchRule *rule) {
  const char *disabled = search->prover->disabled_rule;
  return rule->head == search->head && !(disabled && text_equal(rule->name, disabled));
}

bool driver_run(Search *search) {
  for (const SearchRule *rule = RULES; rule < RULES + ARRAY_LENGTH(RULES); rule++) {
    if (!is_candidate(search, rule)) continue;
    Checkpoint before = checkpoint_take(search->prover, search->goal);
    Outcome outcome = rule->run(search);
    if (outcome == OUTCOME_PROVED) return true;
    if (outcome == OUTCOME_FAILED && rule->phase != PHASE_UNSAFE) return false;
    if (outcome != OUTCOME_NORMALISED) checkpoint_rollback(&before);
  }
  return false;
}
