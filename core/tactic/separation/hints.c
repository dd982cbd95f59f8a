#include "tactic/separation/hints.h"

#include "elab/known/hint.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/rewrite.h"
#include "tactic/goal/trace.h"
#include "tactic/separation/destruct.h"
#include "tactic/separation/forward.h"
#include "tactic/separation/frame_plan.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

typedef struct HintSearch {
  Prover *prover;
  const Lemmas *lemmas;
  Terms wanted;           /* The conjuncts that are being provided, outermost first. */
  Entities used;          /* Every hint that was begun, in order. */
  const FramePlan *outer; /* The plan whose conjunct is being provided, or NULL. */
  const Entity *hint;     /* The innermost that is providing it. An equivalence is not undone at once. */
  size_t direction;
  bool has_looped;
  bool is_in_library_hint; /* Those convert what is held, in either direction, so they must not chain. */
  const Entity *nearest;   /* The first of the outermost hints that fitted, */
  const Term *lack;        /* and what it lacked. */
  size_t nearest_depth;
} HintSearch;

static Goal *supply(HintSearch *search, Goal *goal, const Term *wanted, bool needs_all);

/* ---- One hint ---- */

/* The entailments that a hint states: itself, or the two ways of an equivalence. */
static const Rule *direction_of(Prover *prover, const Entity *hint, size_t index) {
  Theorems readings = readings_of(prover, entity_theorem(prover->kernel, hint));
  for (size_t i = 0; i < readings.count; i++) {
    const Rule *rule = rule_open(prover->kernel, readings.items[i]);
    if (is_call(prover, rule->conclusion, KNOWN_entails, NULL) && index-- == 0) return rule;
  }
  return NULL;
}

/* What an `@elim` hint takes apart. */
static const Term *opened_by(Prover *prover, const Rule *rule) {
  return hint_subject(prover->theory, left_operand(rule->conclusion), 0);
}

static Goal *note_lack(HintSearch *search, const Entity *hint, const Term *lack) {
  bool is_outermost = !search->nearest || search->wanted.count < search->nearest_depth;
  if (!lack || search->is_in_library_hint || !is_outermost) return NULL;
  search->nearest = hint;
  search->lack = lack;
  search->nearest_depth = search->wanted.count;
  return NULL;
}

/* The hypotheses but those that are wanted just as they are; NULL if the goal has changed since the plan. */
static const Side *spare_hypotheses(const FramePlan *plan, const Goal *goal) {
  if (!plan || plan->goal != goal) return NULL;
  Side *sides = ARENA_ARRAY(plan->prover->arena, Side, goal->labels.count);
  for (size_t i = 0; i < goal->labels.count; i++) sides[i] = SIDE_LEFT;
  Wants leaves = plan_leaves(plan);
  for (size_t i = 0; i < leaves.count; i++)
    if (is_given_exactly(plan, leaves.items[i])) sides[leaves.items[i]->index] = SIDE_RIGHT;
  return sides;
}

static Goal *apply_hint(HintSearch *search, Goal *goal, const Entity *hint, const Rule *rule, Match match) {
  Prover *prover = search->prover;
  const Term *needed = match_fill(&match, left_operand(rule->conclusion));
  FrameOptions options = {spare_hypotheses(search->outer, goal), search->lemmas, .leaves_obligations = true};
  Match given = match;
  Goal *supplied = goal;
  const FramePlan *plan = options.offered ? frame_plan(prover, goal, needed, &match, options) : NULL;
  if (!plan || frame_missing(plan)) {
    match = given;
    options.offered = NULL;
    supplied = supply(search, goal, needed, true);
    plan = frame_plan(prover, supplied ? supplied : goal, needed, &match, options);
  }
  if (!supplied) return note_lack(search, hint, frame_missing(plan));
  Goal *next = use_forward(supplied, plan, rule, shown_name(search->prover, hint));
  if (is_call(prover, mode_first(next), KNOWN_update, NULL)) next = eliminate_first(prover, next);
  next = digest_first(prover, next, NULL);
  Goals leaves = next ? goal_leaves(prover, supplied) : (Goals){0};
  for (size_t i = 0; i < leaves.count; i++)
    if (leaves.items[i] != next && !prover->solvers->obligation(prover, leaves.items[i], search->lemmas))
      return note_lack(search, hint, goal_conclusion(prover, leaves.items[i]));
  return next;
}

/* NULL, with no move made, unless the hint applies. */
static Goal *try_hint(HintSearch *search, Goal *goal, const Entity *hint, const Rule *rule, Match match) {
  Checkpoint before = checkpoint_take(search->prover, goal);
  if (search->is_in_library_hint) return NULL;
  search->has_looped |= search->used.count == HINT_USE_LIMIT;
  if (search->used.count == HINT_USE_LIMIT) return NULL;
  VECTOR_PUSH(search->prover->arena, &search->used, hint);
  search->is_in_library_hint = is_library_entity(search->prover, hint);
  Goal *next = apply_hint(search, goal, hint, rule, match);
  search->is_in_library_hint = false;
  if (next)
    trace_lemma(search->prover, shown_name(search->prover, hint));
  else
    checkpoint_rollback(&before);
  return next;
}

/* ---- Opening ---- */

static bool is_about(Prover *prover, const Term *hypothesis, const Term *subject) {
  if (!subject || share_randomness(prover, subject, hypothesis)) return true;
  Terms variables = {0};
  term_collect_variables(prover->kernel, subject, &variables);
  return !share_randomness(prover, subject, subject) &&
         mentions_any_variable(prover->kernel, hypothesis, variables);
}

static Goal *open_hypothesis(HintSearch *search, Goal *goal, const Term *hypothesis, const Term *subject) {
  Prover *prover = search->prover;
  Entities hints = prover_hints(prover, "elim", head_constant(hypothesis));
  Goal *next = NULL;
  for (size_t i = 0; !next && i < hints.count && is_about(prover, hypothesis, subject); i++) {
    const Rule *rule = direction_of(prover, hints.items[i], 0);
    Match match = {.kernel = prover->kernel};
    if (match_term(&match, opened_by(prover, rule), hypothesis))
      next = try_hint(search, goal, hints.items[i], rule, match);
  }
  return next;
}

static Goal *open_all(HintSearch *search, Goal *goal, const Term *subject) {
  Terms hypotheses = mode_hypotheses(search->prover, goal);
  Goal *last = NULL;
  for (size_t i = 0; i < hypotheses.count; i++) {
    Goal *next = open_hypothesis(search, last ? last : goal, hypotheses.items[i], subject);
    if (next) last = next;
    if (next && subject) return (next = open_all(search, last, subject)) ? next : last;
  }
  return last;
}

/* ---- Providing what is wanted ---- */

/* The two must be about the same subject. Unless `is_exact`, any other argument may differ, if not in its
 * constructor: framing will ask for an equation. */
static bool fits(Prover *prover, const Rule *rule, Match *match, const Term *given, const Term *wanted,
                 bool is_exact) {
  if (head_constant(given) != head_constant(wanted) ||
      !match_type(match, term_head(given)->type, term_head(wanted)->type))
    return false;
  Terms patterns = term_arguments(prover->kernel, given);
  Terms arguments = term_arguments(prover->kernel, wanted);
  const Term *subject = frame_subject(prover, wanted);
  for (size_t i = 0; i < arguments.count; i++) {
    const Term *argument = arguments.items[i];
    const Term *pattern = patterns.items[i];
    bool is_witness =
        is_unknown_variable(pattern) && !term_has_variable(prover->kernel, rule->conclusion, pattern);
    if (!argument->has_unknown && !is_witness && match_term(match, pattern, argument)) continue;
    bool is_subject = subject ? argument == subject : i == 0;
    if (is_exact || (is_subject && !argument->has_unknown) || constructors_clash(prover, pattern, argument))
      return false;
  }
  return true;
}

static Goal *provide_by_hints(HintSearch *search, Goal *goal, const Term *wanted, bool is_exact) {
  Prover *prover = search->prover;
  Entities hints = prover_hints(prover, "frame", head_constant(wanted));
  const Entity *outer_hint = search->hint;
  size_t outer_direction = search->direction;
  Goal *next = NULL;
  for (size_t i = 0; !next && i < 2 * hints.count; i++) {
    const Entity *hint = search->hint = hints.items[i / 2];
    search->direction = i % 2;
    const Rule *rule =
        hint == outer_hint && i % 2 != outer_direction ? NULL : direction_of(prover, hint, i % 2);
    const Term *given = NULL;
    for (size_t j = 0; rule && !next && (given = hint_subject(prover->theory, rule->conclusion->argument, j));
         j++) {
      Match match = {.kernel = prover->kernel};
      if (fits(prover, rule, &match, given, wanted, is_exact))
        next = try_hint(search, goal, hint, rule, match);
    }
  }
  search->hint = outer_hint;
  search->direction = outer_direction;
  return next;
}

static Goal *provide_by_opening(HintSearch *search, Goal *goal, const Term *wanted) {
  Terms hypotheses = mode_hypotheses(search->prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++) {
    Checkpoint before = checkpoint_take(search->prover, goal);
    Goal *opened = open_hypothesis(search, goal, hypotheses.items[i], wanted);
    Goal *next = opened ? supply(search, opened, wanted, true) : NULL;
    if (next) return next;
    checkpoint_rollback(&before);
  }
  return NULL;
}

/* Whether the hypothesis at `index` is quickly shown to be `wanted`. */
static bool gives_at_once(HintSearch *search, const Goal *goal, size_t index, const Term *wanted) {
  Prover *prover = search->prover;
  Side *offered = ARENA_ARRAY(prover->arena, Side, goal->labels.count);
  offered[index] = SIDE_LEFT;
  return frame_conclusion(prover, mode_aside(prover, goal, wanted),
                          (FrameOptions){offered, search->lemmas, false}, NULL);
}

static Goal *provide(HintSearch *search, Goal *goal, const FramePlan *plan, const Want *want) {
  Prover *prover = search->prover;
  bool is_held = want->kind == WANT_HYPOTHESIS; /* But perhaps with other arguments. */
  if (is_held && prover_hints(prover, "frame", head_constant(want->assertion)).count == 0) return NULL;
  const Term *wanted = match_fill(plan->match, want->assertion);
  if (is_held && (wanted->has_unknown || gives_at_once(search, goal, want->index, wanted))) return NULL;
  bool is_under_way = terms_contain(prover->kernel, search->wanted, wanted);
  search->has_looped |= is_under_way;
  if (is_under_way) return NULL;
  VECTOR_PUSH(prover->arena, &search->wanted, wanted);
  const FramePlan *outer = search->outer;
  search->outer = plan;
  Goal *next = provide_by_hints(search, goal, wanted, is_held);
  search->outer = outer;
  search->wanted.count--;
  return next || is_held || want->left ? next : provide_by_opening(search, goal, wanted);
}

/* Provides one conjunct under `want`. A predicate that the plan has unfolded comes after its parts. */
static Goal *provide_any(HintSearch *search, Goal *goal, const FramePlan *plan, const Want *want,
                         bool *is_lacking) {
  bool lacks_part = want->kind == WANT_OPEN;
  Goal *next = want->left ? provide_any(search, goal, plan, want->left, &lacks_part) : NULL;
  if (!next && want->right) next = provide_any(search, goal, plan, want->right, &lacks_part);
  *is_lacking |= lacks_part;
  bool is_atom = want->left ? want->equation && lacks_part : want->kind != WANT_FACT;
  return next || !is_atom ? next : provide(search, goal, plan, want);
}

/* The goal once no hint gives any more of `wanted`. With `needs_all`, NULL if some of it is missing then. */
static Goal *supply(HintSearch *search, Goal *goal, const Term *wanted, bool needs_all) {
  for (;;) {
    Match match = {.kernel = search->prover->kernel};
    const FramePlan *plan = frame_plan(search->prover, goal, wanted, &match, (FrameOptions){0});
    Goal *next = plan ? provide_any(search, goal, plan, plan->root, &(bool){false}) : NULL;
    if (!next) return needs_all && frame_missing(plan) ? NULL : goal;
    goal = next;
  }
}

/* ---- Whole searches ---- */

/* Hints that went on to the limit have only changed the hypotheses back and forth. */
static Goal *unless_endless(const HintSearch *search, const Checkpoint *before, Goal *next) {
  if (next && search->used.count < HINT_USE_LIMIT) return next;
  checkpoint_rollback(before);
  return NULL;
}

Goal *hints_supply(Goal *goal, const FramePlan *plan) {
  if (!plan || plan->options.offered) return NULL;
  HintSearch search = {plan->prover, .lemmas = plan->options.lemmas};
  Checkpoint before = checkpoint_take(plan->prover, goal);
  Goal *next = provide_any(&search, goal, plan, plan->root, &(bool){false});
  return unless_endless(&search, &before,
                        next ? supply(&search, next, match_fill(&plan->given, plan->wanted), false) : NULL);
}

Goal *hints_open(Prover *prover, Goal *goal, const Lemmas *lemmas, const Term *subject) {
  HintSearch search = {prover, .lemmas = lemmas};
  Checkpoint before = checkpoint_take(prover, goal);
  return unless_endless(&search, &before, open_all(&search, goal, subject));
}

bool hints_may_open(Prover *prover, const Goal *goal) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++)
    if (prover_hints(prover, "elim", head_constant(hypotheses.items[i])).count) return true;
  return false;
}

static const Term *shape_for_opening(Prover *prover, const Term *assertion) {
  Entities hints = prover_hints(prover, "elim", head_constant(assertion));
  for (size_t i = 0; i < hints.count; i++) {
    const Term *opened = opened_by(prover, direction_of(prover, hints.items[i], 0));
    for (const Term *held = assertion; opened && held->kind == TERM_APPLY;
         held = held->function, opened = opened->function)
      if (constructor_of(opened->argument) && !is_constructed(held->argument)) return held->argument;
  }
  return NULL;
}

const Term *hints_awaited_shape(Prover *prover, const Goal *goal, const Term *subject) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++) {
    const Term *shape = shape_for_opening(prover, hypotheses.items[i]);
    if (shape && is_about(prover, hypotheses.items[i], subject)) return shape;
  }
  return NULL;
}

static bool is_ghost_state(Prover *prover, const Term *term) {
  if (term->kind != TERM_CONSTANT) return false;
  Entities hints = prover_hints(prover, "frame", term->constant->definition ? term->constant : NULL);
  for (size_t i = 0; i < hints.count; i++)
    if (mentions_known(prover, entity_statement(hints.items[i]), KNOWN_update)) return true;
  return term->constant == known_constant(prover->theory, KNOWN_own);
}

bool mentions_ghost_state(Prover *prover, const Term *term) {
  return mentions_unfolded(prover, term, is_ghost_state);
}

const char *hints_loop_remark(Prover *prover, Entities used) {
  TextBuilder names = {.arena = prover->arena};
  Map seen = {0};
  for (size_t i = 0; i < used.count; i++)
    if (map_add(prover->arena, &seen, used.items[i], 0))
      text_append_format(&names, "%s`%s`", i ? ", " : "", shown_name(prover, used.items[i]));
  return text_format(prover->arena, "; these hints go round in a circle, or on without end: %s",
                     text_built(&names));
}

const char *hints_remark(Prover *prover, const Goal *goal, const Term *wanted) {
  HintSearch search = {.prover = prover};
  Checkpoint before = checkpoint_take(prover, NULL);
  Goal *aside = goal_aside(prover, goal, goal->claim);
  if (is_assertion(prover, wanted))
    supply(&search, aside, wanted, false);
  else
    open_all(&search, aside, wanted);
  checkpoint_rollback(&before);
  if (search.has_looped) return hints_loop_remark(prover, search.used);
  if (!search.nearest) return "";
  return text_format(prover->arena, "; the hint `%s` fits, but needs %s", shown_name(prover, search.nearest),
                     prover_mention(prover, search.lack));
}
