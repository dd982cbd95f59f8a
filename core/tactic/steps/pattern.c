#include "tactic/steps/pattern.h"

static const Pattern *make_pattern(Step *step, Pattern pattern) {
  return arena_copy(step->prover->arena, &pattern, sizeof pattern);
}

bool step_at_pattern(const Step *step) {
  TokenKind next = step_peek(&step->reader);
  return next == TOKEN_QUESTION || next == TOKEN_GREATER || step_at_argument(&step->reader);
}

/* `first separator …`, nested to the right. A comma binds tighter than a bar. */
static const Pattern *read_series(Step *step, PatternKind kind) {
  const Pattern *first = kind == PATTERN_EITHER ? read_series(step, PATTERN_BOTH) : step_read_pattern(step);
  if (!first || !step_accept(&step->reader, kind == PATTERN_EITHER ? TOKEN_BAR : TOKEN_COMMA)) return first;
  budget_descend(step->prover->arena->budget);
  const Pattern *rest = read_series(step, kind);
  budget_ascend(step->prover->arena->budget);
  return rest ? make_pattern(step, (Pattern){kind, NULL, first, rest}) : NULL;
}

static const Pattern *read_compound(Step *step) {
  if (step_accept(&step->reader, TOKEN_GREATER)) {
    const Pattern *inner = step_read_pattern(step);
    return inner ? make_pattern(step, (Pattern){.kind = PATTERN_UPDATE, .left = inner}) : NULL;
  }
  if (!step_accept(&step->reader, TOKEN_LEFT_PAREN)) {
    step_report_expected(&step->reader, "a pattern such as `H`, `_`, `?`, `(x, H)` or `(H | H)`");
    return NULL;
  }
  const Pattern *inner = read_series(step, PATTERN_EITHER);
  return inner && step_expect(&step->reader, TOKEN_RIGHT_PAREN) ? inner : NULL;
}

const Pattern *step_read_pattern(Step *step) {
  if (step_accept(&step->reader, TOKEN_QUESTION)) return make_pattern(step, (Pattern){.kind = PATTERN_ANY});
  if (step_accept(&step->reader, TOKEN_UNDERSCORE))
    return make_pattern(step, (Pattern){.kind = PATTERN_DROP});
  if (step_peek(&step->reader) == TOKEN_NAME) {
    const char *name = step_read_bound_name(step);
    return name ? make_pattern(step, (Pattern){.kind = PATTERN_NAME, .name = name}) : NULL;
  }
  budget_descend(step->prover->arena->budget);
  const Pattern *pattern = read_compound(step);
  budget_ascend(step->prover->arena->budget);
  return pattern;
}

const Pattern *step_read_as_pattern(Step *step) {
  return step_accept_word(&step->reader, "as") ? step_read_pattern(step)
                                               : make_pattern(step, (Pattern){.kind = PATTERN_ANY});
}

bool step_read_names(Step *step, const Goal *goal, NameSupply *supply) {
  *supply = (NameSupply){0};
  if (!step_accept_word(&step->reader, "as")) return true;
  do {
    const char *name = NULL;
    if (!step_accept(&step->reader, TOKEN_UNDERSCORE) && !(name = step_read_new_name(step, goal)))
      return false;
    VECTOR_PUSH(step->prover->arena, &supply->names, name);
  } while (step_accept(&step->reader, TOKEN_COMMA) || step_at_argument(&step->reader));
  return true;
}

bool step_read_selection(Step *step, const Goal *goal, Side *sides) {
  do {
    const char *name = step_read_hypothesis(step, goal);
    if (!name || !sides) return false;
    size_t index = label_index(goal, name);
    if (index == NO_HYPOTHESIS) return prover_fail(step->prover, "`%s` is pure, so every goal has it", name);
    if (sides[index] == SIDE_RIGHT) sides[index] = SIDE_LEFT;
  } while (step_accept(&step->reader, TOKEN_COMMA) || step_at_argument(&step->reader));
  return true;
}
