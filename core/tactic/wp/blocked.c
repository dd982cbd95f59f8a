/* blocked.c: what a program that does not run on is waiting for, and how to say it. */
#include "tactic/wp/wp.h"

#include "elab/known/hint.h"
#include "elab/print/print.h"
#include "tactic/conditioning/conditioning.h"
#include "tactic/first_order/quick.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

/* The condition of an `if` in a random variable, if it is the same at every outcome. */
static const Term *fixed_condition(const Term *term) {
  const Term *parts[3];
  if (term->kind == TERM_LAMBDA) return fixed_condition(term->body);
  if (term->kind != TERM_APPLY) return NULL;
  if (term_is(term, BUILTIN_IF, parts) && !parts[0]->loose) return parts[0];
  const Term *found = fixed_condition(term->function);
  return found ? found : fixed_condition(term->argument);
}

/* The condition of a hypothesis `if c then P else Q` about the same randomness as `location`. */
static const Term *hypothesis_condition(Prover *prover, const Goal *goal, const Term *location) {
  Terms held = mode_hypotheses(prover, goal);
  const Term *parts[3];
  for (size_t i = 0; i < held.count; i++)
    if (term_is(held.items[i], BUILTIN_IF, parts) && share_randomness(prover, location, held.items[i]))
      return parts[0];
  return NULL;
}

/* From a hypothesis `x = a \/ x = b \/ …` on a variable of the redex: the first case that is still open. */
static const Term *possible_value(Prover *prover, const Goal *goal, const Term *redex) {
  Kernel *kernel = prover->kernel;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Term *rest =
        term_is(goal->facts.items[i]->term, BUILTIN_OR, NULL) ? goal->facts.items[i]->term : NULL;
    for (const Term *parts[2]; rest; rest = parts[1]) {
      if (!term_is(rest, BUILTIN_OR, parts)) parts[0] = rest, parts[1] = NULL;
      if (!term_is(parts[0], BUILTIN_EQUAL, NULL) ||
          !term_has_variable(kernel, redex, left_operand(parts[0])) ||
          goal_assumption(prover, goal, parts[0]))
        break;
      if (!goal_assumption(prover, goal, term_unary(kernel, BUILTIN_NOT, parts[0]))) return parts[0];
    }
  }
  return NULL;
}

/* The condition of `P (if c then L else M) …`, which is fixed or else a random variable; or NULL. */
static const Term *chosen_subject(Prover *prover, const Term *assertion) {
  Kernel *kernel = prover->kernel;
  if (!is_assertion(prover, assertion) || assertion->kind != TERM_APPLY || is_shared(prover, assertion) ||
      stated_distribution(prover, assertion))
    return NULL;
  const Term *subject = term_arguments(kernel, assertion).items[0];
  const Term *outcome = is_random(prover, subject->type) ? term_fresh_argument(kernel, subject, "o") : NULL;
  const Term *parts[3];
  if (!term_is(term_apply(kernel, subject, outcome), BUILTIN_IF, parts) || parts[0]->has_unknown) return NULL;
  return fixed_or_random(kernel, outcome, parts[0]);
}

const Term *choice_behind(Prover *prover, const Goal *goal, const Blocker *blocker) {
  if (blocker->kind == BLOCKED_UNKNOWN) return possible_value(prover, goal, blocker->redex);
  if (blocker->kind == BLOCKED_CHOICE && !type_is(blocker->subject->type, TYPE_BOOL))
    return possible_value(prover, goal, blocker->subject);
  if (blocker->kind == BLOCKED_CALL && blocker->specification)
    return chosen_subject(prover, blocker->subject);
  if (blocker->kind != BLOCKED_NO_CELL) return NULL;
  const Term *choice = fixed_condition(blocker->subject);
  return choice ? choice : hypothesis_condition(prover, goal, blocker->subject);
}

/* The condition of an `if` between locations, outside any `sure`. */
static const Term *location_condition(Prover *prover, const Term *term, const Term *outcome) {
  Kernel *kernel = prover->kernel;
  const Term *parts[3];
  budget_spend(prover->arena->budget, 1);
  if (!term || !term->newest || is_call(prover, term, KNOWN_surely, NULL)) return NULL;
  if (term->kind == TERM_LAMBDA) {
    const Term *bound = is_random(prover, term->type) ? outcome : term_fresh_argument(kernel, term, "x");
    const Term *found = location_condition(prover, term_apply(kernel, term, bound), outcome);
    return bound != outcome && term_has_variable(kernel, found, bound) ? NULL : found;
  }
  if (term->kind != TERM_APPLY) return NULL;
  if (known_type_is(prover->theory, term->type, KNOWN_TYPE_loc) && term_is(term, BUILTIN_IF, parts))
    return parts[0]->has_unknown ? NULL : parts[0];
  const Term *found = location_condition(prover, term->function, outcome);
  return found ? found : location_condition(prover, term->argument, outcome);
}

static const Term *undecided_location(Prover *prover, const Goal *goal, const Term *assertion,
                                      const Term *outcome) {
  const Theorem *simpler = simplify(prover, goal, NULL, assertion);
  return location_condition(prover, simpler ? right_side(simpler) : assertion, outcome);
}

const Term *choice_of_cell(Prover *prover, const Goal *goal, const Term *wanted) {
  Kernel *kernel = prover->kernel;
  const Term *outcome = fresh_outcome(prover);
  if (!location_condition(prover, make_sep(prover, wanted, mode_context(goal)), outcome)) return NULL;
  const FramePlan *plan = frame_plan(prover, goal, wanted, &(Match){.kernel = kernel}, (FrameOptions){0});
  const Term *missing = frame_missing_but_marginals(plan);
  const Term *condition = undecided_location(prover, goal, missing, outcome);
  /* A cell may point to the chosen one. */
  Terms held =
      is_call(prover, missing, KNOWN_there_exists, NULL) ? mode_hypotheses(prover, goal) : (Terms){0};
  for (size_t i = 0; !condition && i < held.count; i++)
    if (share_randomness(prover, missing, held.items[i]))
      condition = undecided_location(prover, goal, held.items[i], outcome);
  return fixed_or_random(kernel, outcome, condition);
}

/* Empty for what is no random variable. */
static const char *random_text(Prover *prover, const Term *term) {
  return term && is_random(prover, term->type) ? print_random(prover->theory, term, SIZE_MAX / 2) : "";
}

/* `induction` puts every hypothesis into `IH`, also one about a variable that the triple does not have. */
static const char *unused_variable_remark(Prover *prover, const Goal *goal, const Blocker *blocker) {
  const char *name = blocker->specification->name;
  const Fact *fact = text_starts_with(name, "IH") ? goal_find(goal, name) : NULL;
  const Rule *rule = fact && fact->theorem ? rule_open(prover->kernel, fact->theorem) : NULL;
  for (size_t i = 0; rule && i < rule->unknowns.count; i++) {
    const Term *unknown = rule->unknowns.items[i];
    const Fact *namesake = goal_find(goal, unknown->name);
    if (namesake && term_has_variable(prover->kernel, blocker->subject, namesake->term) &&
        !term_has_variable(prover->kernel, rule->conclusion, unknown))
      return text_format(prover->arena,
                         "; only its premises mention `%s`, so `clear` those that the proof does not need "
                         "before `induction`",
                         unknown->name);
  }
  return "";
}

/* Whether the blocker is at `a[i]` or `a[i] := v`, for want of `0 <= i < …`. */
static bool is_position_bound(Prover *prover, const Blocker *blocker) {
  const Constant *callee =
      hint_program_head(prover->theory, term_apply(prover->kernel, blocker->redex, fresh_outcome(prover)));
  return (callee == known_constant(prover->theory, KNOWN_array_get) ||
          callee == known_constant(prover->theory, KNOWN_array_set)) &&
         term_is(term_apply(prover->kernel, blocker->subject, fresh_outcome(prover)), BUILTIN_AND, NULL);
}

/* A clause on why the predicate that may hold the cell stays closed, or "". */
static const char *closed_remark(Prover *prover, const Goal *goal, const Term *cell) {
  const char *remark = hints_remark(prover, goal, cell);
  for (size_t i = 0; !*remark && i < goal->labels.count; i++) {
    const Term *hypothesis = mode_hypothesis(prover, goal, i);
    const Term *shape = share_randomness(prover, cell, hypothesis) ? awaited_shape(prover, hypothesis) : NULL;
    if (shape)
      remark = text_format(prover->arena, "; %s opens only after `cases` or `induction` on %s",
                           prover_mention(prover, hypothesis), prover_mention(prover, shape));
  }
  return remark;
}

/* A redex may give a program only the first of its arguments. */
static const char *unspecified_call(Prover *prover, const Goal *goal, const Term *call) {
  Focus focus;
  if (focus_program(prover, goal, &focus))
    call = over_outcomes(&focus, focus.levels.items[call_level(prover, &focus)].expression);
  bool is_drawn = may_condition_on(prover, goal, call);
  return text_format(prover->arena,
                     "no specification fits the call `%s`: list one, as in `auto [its_spec]`, or get one by "
                     "`induction`%s",
                     random_text(prover, call),
                     is_drawn ? "; one for fixed arguments needs `condition` on random ones first" : "");
}

const char *wp_explain(Prover *prover, const Goal *goal, const Blocker *blocker) {
  Arena *arena = prover->arena;
  const char *redex = random_text(prover, blocker->redex);
  const char *random = random_text(prover, blocker->subject);
  switch (blocker->kind) {
  case BLOCKED_CHOICE:
    if (blocker->subject && !type_is(blocker->subject->type, TYPE_BOOL))
      return text_format(arena,
                         "the program matches on %s, whose constructor the hypotheses do not tell: `cases` "
                         "or `induction` splits on it",
                         prover_mention(prover, blocker->subject));
    return text_format(arena,
                       "the program branches on %s, which the hypotheses do not decide: `cases` splits on it",
                       prover_mention(prover, blocker->subject));
  case BLOCKED_RANDOM_CHOICE:
    if (blocker->specification)
      return text_format(arena, "%s is for a fixed argument, but `%s` is random: `condition` splits on it",
                         blocker->specification->name, random);
    return text_format(
        arena, "what the program does next depends on `%s`, which is random: `condition` splits on it",
        random);
  case BLOCKED_NO_CELL:
    if (*random && known_type_is(prover->theory, type_range(blocker->subject->type), KNOWN_TYPE_val))
      return text_format(arena, "`%s` needs the array `%s`, but no hypothesis shows `%s |->* …`%s", redex,
                         random, random, closed_remark(prover, goal, blocker->subject));
    return text_format(arena, "`%s` needs the cell `%s`, but no hypothesis shows `%s |-> …`%s", redex, random,
                       random, closed_remark(prover, goal, blocker->subject));
  case BLOCKED_SIDE_CONDITION:
    if (is_position_bound(prover, blocker))
      return text_format(
          arena, "the position in `%s` may be outside the array: `%s` does not follow from the hypotheses",
          redex, random);
    return text_format(arena, "`%s` is stuck unless %s, which does not follow from the hypotheses", redex,
                       *random ? text_format(arena, "`%s`", random)
                               : prover_mention(prover, blocker->subject));
  case BLOCKED_STUCK:
    if (*random && !type_is(type_range(blocker->subject->type), TYPE_BOOL))
      return text_format(arena, "the program is stuck: no row of its `match` fits `%s`", random);
    if (*random)
      return text_format(arena,
                         is_position_bound(prover, blocker)
                             ? "the position in `%s` is outside the array, as `%s` is false"
                             : "the program is stuck at `%s`, as `%s` is false",
                         redex, random);
    return text_format(
        arena, "the program is stuck at `%s`: an operand is of the wrong kind, and no rule steps it", redex);
  case BLOCKED_CALL:
    if (!blocker->specification) return unspecified_call(prover, goal, blocker->redex);
    return text_format(arena, "%s fits the call `%s`, but %s", blocker->specification->name,
                       blocker->call ? random_text(prover, blocker->call) : redex,
                       is_assertion(prover, blocker->subject)
                           ? frame_explain(prover, goal, blocker->subject)
                           : text_format(arena, "it needs %s%s", prover_mention(prover, blocker->subject),
                                         unused_variable_remark(prover, goal, blocker)));
  case BLOCKED_ENDLESS:
    return text_format(arena,
                       "the program is still running after %d recursive calls, at `%s`; a long loop needs "
                       "`induction`, and an endless one has no proof",
                       OPENED_CALL_LIMIT, redex);
  case BLOCKED_UNKNOWN:
    return text_format(arena, "too little is known of the operands of `%s` to run it%s", redex,
                       hints_remark(prover, goal, blocker->redex));
  default: return "the conclusion is not a `wp`";
  }
}
