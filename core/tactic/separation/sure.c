#include "tactic/separation/sure.h"

#include "tactic/goal/checkpoint.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"

bool is_sure_equation(Prover *prover, const Term *assertion, const Term **sides) {
  Kernel *kernel = prover->kernel;
  const Term *event = NULL;
  if (!is_call(prover, assertion, KNOWN_surely, &event)) return false;
  const Term *outcome = term_fresh_argument(kernel, event, "o");
  if (!term_is(term_apply(kernel, event, outcome), BUILTIN_EQUAL, sides)) return false;
  for (size_t i = 0; i < 2; i++) sides[i] = term_lambda(kernel, outcome, sides[i]);
  return true;
}

/* A random variable, or a list or a tuple of them. */
static bool holds_randomness(Prover *prover, const Type *type) {
  if (is_random(prover, type)) return true;
  for (uint32_t i = 0; type->former && !type_is(type, TYPE_FUNCTION) && i < type->former->arity; i++)
    if (holds_randomness(prover, type->arguments[i])) return true;
  return false;
}

bool share_randomness(Prover *prover, const Term *left, const Term *right) {
  Terms variables = {0};
  term_collect_variables(prover->kernel, left, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (holds_randomness(prover, variables.items[i]->type) &&
        term_has_variable(prover->kernel, right, variables.items[i]))
      return true;
  return false;
}

bool is_distribution_about(Prover *prover, const Term *assertion, const Term *term) {
  return is_call(prover, assertion, KNOWN_distributed, NULL) &&
         share_randomness(prover, left_operand(assertion), term);
}

static bool is_solved_for(Prover *prover, const Goal *goal, const Term *variable, const Term *value) {
  return goal_find_variable(goal, variable) && !term_has_variable(prover->kernel, value, variable);
}

/* Writes `sure(not X)` or `sure(X)` as an equation. NULL if it is one already. */
static const Theorem *as_sure_equation(Prover *prover, const Term *assertion) {
  if (is_sure_equation(prover, assertion, (const Term *[2]){0})) return NULL;
  const Theorem *negated = rewrite_by(prover, KNOWN_sure_not_equals_false, assertion);
  return negated ? negated : rewrite_by(prover, KNOWN_sure_equals_true, assertion);
}

const Term *sure_solved_variable(Prover *prover, const Goal *goal, const Term *assertion) {
  const Term *sides[2];
  if (!is_call(prover, assertion, KNOWN_surely, NULL)) return NULL;
  if (!is_sure_equation(prover, converted(assertion, as_sure_equation(prover, assertion)), sides))
    return NULL;
  bool left = is_solved_for(prover, goal, sides[0], sides[1]);
  bool right = is_solved_for(prover, goal, sides[1], sides[0]);
  if (left && right) return sides[sides[1]->id > sides[0]->id];
  return left ? sides[0] : right ? sides[1] : NULL;
}

static Goal *turn_first(Prover *prover, Goal *goal) {
  return mode_convert_first(prover, goal, rewrite_by(prover, KNOWN_sure_symm, mode_first(goal)));
}

typedef struct Hole {
  Kernel *kernel;
  const Term *part, *hole;
  Terms bound;
} Hole;

/* Puts the hole for the part, also where that is read at a bound outcome. */
static const Term *replace_random(Hole *search, const Term *term) {
  Kernel *kernel = search->kernel;
  budget_spend(kernel->arena->budget, 1);
  if (term_equal(kernel, term, search->part)) return search->hole;
  for (size_t i = 0; i < search->bound.count; i++)
    if (term_equal(kernel, term, term_apply(kernel, search->part, search->bound.items[i])))
      return term_apply(kernel, search->hole, search->bound.items[i]);
  if (term->kind == TERM_APPLY)
    return term_apply(kernel, replace_random(search, term->function), replace_random(search, term->argument));
  if (term->kind != TERM_LAMBDA) return term;
  const Term *variable = term_fresh_argument(kernel, term, "x");
  VECTOR_PUSH(kernel->arena, &search->bound, variable);
  const Term *body = replace_random(search, term_apply(kernel, term, variable));
  search->bound.count--;
  return term_lambda(kernel, variable, body);
}

const Term *around_part(Prover *prover, const Term *assertion, const Term *part) {
  Kernel *kernel = prover->kernel;
  if (!assertion) return NULL;
  const Term *hole = part->kind == TERM_VARIABLE ? part : term_variable(kernel, "X", part->type);
  if (hole != part) assertion = replace_random(&(Hole){kernel, part, hole, {0}}, assertion);
  return term_has_variable(kernel, assertion, hole) ? term_lambda(kernel, hole, assertion) : NULL;
}

Goal *sure_replace_in_program(Prover *prover, Goal *goal, const Theorem *same) {
  const Term *sides[2];
  if (!is_sure_equation(prover, right_side(same), sides)) return NULL;
  const Term *use = pointwise_use(prover, wp_program(mode_conclusion(goal)), sides[0]);
  Goal *premises = goal_by_lemma_at(prover, goal, KNOWN_mode_fix_in_program, TERMS(use, sides[0], sides[1]));
  return goal_close(prover, premises, same) ? &premises[1] : NULL;
}

/* In these three the first hypothesis is `sure(old = …)`, and it is first again afterwards. */
static Goal *in_hypothesis(Prover *prover, Goal *goal, size_t index, const Term *old) {
  const Term *around = around_part(prover, mode_hypothesis(prover, goal, index), old);
  if (!around) return NULL;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = mode_focus(prover, mode_focus(prover, goal, index), 1);
  next = goal_by_lemma_at(prover, next, KNOWN_mode_transport_hypothesis, TERMS(around, old));
  if (!next) checkpoint_undo_moves(&before);
  return next;
}

static Goal *in_program(Prover *prover, Goal *goal, const Term *old) {
  const Term *parts[2];
  if (!is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, parts) ||
      !around_part(prover, parts[0], old))
    return NULL;
  return sure_replace_in_program(prover, goal, projection(prover, mode_context(goal), 0));
}

static Goal *in_conclusion(Prover *prover, Goal *goal, const Term *old) {
  const Term *around = around_part(prover, mode_conclusion(goal), old);
  return goal_by_lemma_at(prover, goal, KNOWN_mode_transport_conclusion, TERMS(around, old));
}

static Goal *or_unchanged(Goal *changed, Goal *goal) {
  return changed ? changed : goal;
}

Goal *sure_substitute(Prover *prover, Goal *goal, size_t index) {
  const Term *sides[2];
  goal = mode_focus(prover, goal, index);
  if (!is_sure_equation(prover, mode_first(goal), sides)) return NULL;
  Terms hypotheses = mode_hypotheses(prover, goal);
  Labels labels = goal->labels;
  for (size_t i = 1; i < hypotheses.count; i++)
    if (share_randomness(prover, sides[0], hypotheses.items[i]))
      goal =
          or_unchanged(in_hypothesis(prover, goal, rank_index(goal, labels.items[i].rank), sides[0]), goal);
  return or_unchanged(in_program(prover, goal, sides[0]), goal);
}

static Goal *forget_if_gone(Prover *prover, Goal *goal, const Term *variable) {
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *dropped = mode_drop_first(prover, goal);
  Goal *forgotten = dropped ? goal_forget(prover, dropped, goal_find_variable(dropped, variable)) : NULL;
  if (!forgotten) checkpoint_undo_moves(&before);
  return or_unchanged(forgotten, goal);
}

Goal *sure_eliminate(Prover *prover, Goal *goal, size_t index, bool everywhere) {
  const Term *variable = sure_solved_variable(prover, goal, mode_hypothesis(prover, goal, index));
  return variable ? sure_eliminate_variable(prover, goal, index, variable, everywhere) : NULL;
}

Goal *sure_eliminate_variable(Prover *prover, Goal *goal, size_t index, const Term *variable,
                              bool everywhere) {
  const Term *sides[2];
  goal = mode_focus(prover, goal, index);
  goal = mode_convert_first(prover, goal, as_sure_equation(prover, mode_first(goal)));
  if (!is_sure_equation(prover, mode_first(goal), sides)) return NULL;
  goal = sure_substitute(prover,
                         term_equal(prover->kernel, sides[0], variable) ? goal : turn_first(prover, goal), 0);
  if (!goal || !everywhere) return goal;
  return forget_if_gone(prover, or_unchanged(in_conclusion(prover, goal, variable), goal), variable);
}

Goal *sure_forget_idle(Prover *prover, Goal *goal) {
  for (size_t i = mode_hypotheses(prover, goal).count; i-- > 0;) {
    Terms hypotheses = mode_hypotheses(prover, goal);
    const Term *variable = sure_solved_variable(prover, goal, hypotheses.items[i]);
    bool is_idle = variable && !term_has_variable(prover->kernel, mode_conclusion(goal), variable);
    for (size_t j = 0; is_idle && j < hypotheses.count; j++)
      is_idle = j == i || !term_has_variable(prover->kernel, hypotheses.items[j], variable);
    if (is_idle) goal = forget_if_gone(prover, mode_focus(prover, goal, i), variable);
  }
  return goal;
}

/* Whether the goal is under a conditioning on `random`, which is no variable but a function of some. */
static bool is_conditioned_function(Prover *prover, const Goal *goal, const Term *random) {
  for (const Conditioned *conditioned = goal->conditioned; conditioned && random->kind != TERM_VARIABLE;
       conditioned = conditioned->outer)
    if (conditioned->variable && around_part(prover, conditioned->variable, random)) return true;
  return false;
}

Goal *rewrite_by_sure(Prover *prover, Goal *goal, const char *name, bool backwards, const char *target) {
  const Term *sides[2];
  goal = mode_focus(prover, goal, label_index(goal, name));
  if (!is_sure_equation(prover, mode_first(goal), sides))
    return PROVER_REFUSE(prover, "`%s` is not of the form `sure(a = b)`", name);
  if (backwards) goal = turn_first(prover, goal);
  const Term *old = sides[backwards];
  size_t index = target ? label_index(goal, target) : 0;
  if (target && (index == NO_HYPOTHESIS || index == 0))
    return PROVER_REFUSE(prover, "a `sure` equality rewrites only in the conclusion and in other assertions: "
                                 "surely equal is not equal");
  const Term *there = target ? mode_hypothesis(prover, goal, index) : mode_conclusion(goal);
  bool occurs = around_part(prover, there, old) != NULL;
  /* `condition` has done it already. */
  if (!occurs && !backwards && is_conditioned_function(prover, goal, old)) return goal;
  Goal *next = target ? in_hypothesis(prover, goal, index, old) : in_conclusion(prover, goal, old);
  if (next) return backwards ? turn_first(prover, next) : next;
  if (!occurs) return PROVER_REFUSE(prover, "the left side of `%s` does not occur there", name);
  return PROVER_REFUSE(
      prover, "`%s` cannot rewrite there: the assertion may tell apart variables that are surely equal",
      name);
}

/* context |- sure(all that it gives about `event`); NULL if that is nothing. */
static const Theorem *gather(Prover *prover, const Term *context, const Term *event) {
  const Term *parts[2];
  if (!is_call(prover, context, KNOWN_sep, parts)) return NULL;
  const Theorem *rest = gather(prover, parts[1], event);
  const Theorem *own = NULL;
  if (is_call(prover, parts[0], KNOWN_surely, NULL)) own = LEMMA_AT(prover, entails_refl, parts[0]);
  if (is_distribution_about(prover, parts[0], event)) own = marked_from(prover, NULL, "projection", parts[0]);
  if (own && rest) return LEMMA_FROM(prover, sure_gather, own, rest);
  return own || rest ? entails_then(prover, projection(prover, context, !own), own ? own : rest) : NULL;
}

Goal *sure_reduce(Prover *prover, Goal *goal) {
  const Term *event = NULL;
  if (!is_call(prover, mode_conclusion(goal), KNOWN_surely, &event)) return NULL;
  const Theorem *known = gather(prover, mode_context(goal), event);
  return known ? goal_because(prover, goal, structural_inference(prover, goal, known, goal->claim))
               : introduce_conclusion(prover, goal);
}
