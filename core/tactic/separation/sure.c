#include "tactic/separation/sure.h"

#include "tactic/goal/checkpoint.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"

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
  if (!type->former || type_is(type, TYPE_FUNCTION)) return false;
  for (uint32_t i = 0; i < type->former->arity; i++)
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

static bool is_solved_for(Prover *prover, const Goal *goal, const Term *variable, const Term *value) {
  return goal_find_variable(goal, variable) && !term_has_variable(prover->kernel, value, variable);
}

/* `sure(X)` or `sure(not X)` as an equation; NULL for any other assertion. */
static const Theorem *as_sure_equation(Prover *prover, const Term *assertion) {
  return marked_from(prover, NULL, "rearranges", assertion);
}

const Term *sure_solved_variable(Prover *prover, const Goal *goal, const Term *assertion) {
  const Term *sides[2];
  if (!is_call(prover, assertion, KNOWN_surely, NULL)) return NULL;
  if (!is_sure_equation(prover, assertion, sides) &&
      !is_sure_equation(prover, right_side(as_sure_equation(prover, assertion)), sides))
    return NULL;
  bool left = is_solved_for(prover, goal, sides[0], sides[1]);
  bool right = is_solved_for(prover, goal, sides[1], sides[0]);
  if (left && right) return sides[sides[1]->id > sides[0]->id];
  return left ? sides[0] : right ? sides[1] : NULL;
}

static Goal *turn_first(Prover *prover, Goal *goal) {
  return mode_convert_first(
      prover, goal, rule_rewrite(prover->kernel, rule_known(prover, KNOWN_sure_symm), mode_first(goal)));
}

/* The first hypothesis is sure(sides[0] = sides[1]). `lemma` takes a proper `around`, the two sides, the rest
 * of the context and maybe the conclusion. */
static Goal *transport(Prover *prover, Goal *goal, KnownName lemma, const Term *around,
                       const Term *const *sides) {
  const Theorem *proper = prove_instance(prover, goal, KNOWN_CALL(prover->theory, KNOWN_proper, around));
  const Rule *rule = rule_known(prover, lemma);
  Match match = {.kernel = prover->kernel};
  if (!proper || !rule || !match_term(&match, rule->unknowns.items[0], around)) return NULL;
  for (size_t i = 0; i < 2; i++)
    if (!match_term(&match, rule->unknowns.items[1 + i], sides[i])) return NULL;
  if (!match_term(&match, rule->conclusion, goal->claim)) return NULL;
  return goal_because(prover, goal,
                      theorem_mp(prover->kernel, match_fill_theorem(&match, rule->theorem), proper));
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
  if (part->kind == TERM_VARIABLE)
    return term_has_variable(prover->kernel, assertion, part) ? term_lambda(prover->kernel, part, assertion)
                                                              : NULL;
  Hole search = {prover->kernel, part, term_variable(prover->kernel, "X", part->type), {0}};
  const Term *marked = replace_random(&search, assertion);
  return term_has_variable(prover->kernel, marked, search.hole)
             ? term_lambda(prover->kernel, search.hole, marked)
             : NULL;
}

Goal *sure_replace_in_program(Prover *prover, Goal *goal, const Theorem *same, const Term *old,
                              const Term *new) {
  const Term *wp = mode_conclusion(goal);
  const Theorem *lemma = LEMMA_AT(prover, mode_fix_in_program, pointwise_use(prover, wp_program(wp), old),
                                  old, new, mode_context(goal), wp_postcondition(wp));
  return goal_because(prover, goal, theorem_mp(prover->kernel, lemma, same));
}

/* In these three the first hypothesis is the equation, and it is first again afterwards. */
static Goal *in_hypothesis(Prover *prover, Goal *goal, size_t index, const Term *const *sides) {
  Sequent sequent;
  const Term *around = sequent_of(prover, goal, &sequent)
                           ? around_part(prover, sequent.hypotheses.items[index], sides[0])
                           : NULL;
  if (!around) return NULL;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = transport(prover, mode_focus(prover, mode_focus(prover, goal, index), 1),
                         KNOWN_mode_transport_hypothesis, around, sides);
  if (!next) checkpoint_undo_moves(&before);
  return next;
}

static Goal *in_program(Prover *prover, Goal *goal, const Term *const *sides) {
  const Term *parts[2];
  if (!is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, parts) ||
      !around_part(prover, parts[0], sides[0]))
    return NULL;
  return sure_replace_in_program(prover, goal, projection(prover, mode_context(goal), 0), sides[0], sides[1]);
}

static Goal *in_conclusion(Prover *prover, Goal *goal, const Term *const *sides) {
  const Term *around = around_part(prover, mode_conclusion(goal), sides[0]);
  return around ? transport(prover, goal, KNOWN_mode_transport_conclusion, around, sides) : NULL;
}

static Goal *or_unchanged(Goal *changed, Goal *goal) {
  return changed ? changed : goal;
}

static Goal *in_hypotheses_and_program(Prover *prover, Goal *goal, const Term *const *sides) {
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent)) return NULL;
  Labels labels = goal->labels;
  for (size_t i = 1; i < sequent.hypotheses.count; i++)
    if (share_randomness(prover, sides[0], sequent.hypotheses.items[i]))
      goal = or_unchanged(in_hypothesis(prover, goal, rank_index(goal, labels.items[i].rank), sides), goal);
  return or_unchanged(in_program(prover, goal, sides), goal);
}

Goal *sure_substitute(Prover *prover, Goal *goal, size_t index) {
  const Term *sides[2];
  goal = mode_focus(prover, goal, index);
  return is_sure_equation(prover, mode_first(goal), sides) ? in_hypotheses_and_program(prover, goal, sides)
                                                           : NULL;
}

static Goal *forget_if_gone(Prover *prover, Goal *goal, const Term *variable) {
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *dropped = mode_drop_first(prover, goal);
  Goal *forgotten = dropped ? goal_forget(prover, dropped, goal_find_variable(dropped, variable)) : NULL;
  if (!forgotten) checkpoint_undo_moves(&before);
  return or_unchanged(forgotten, goal);
}

Goal *sure_eliminate(Prover *prover, Goal *goal, size_t index, bool everywhere) {
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent) || index >= sequent.hypotheses.count) return NULL;
  return sure_eliminate_variable(
      prover, goal, index, sure_solved_variable(prover, goal, sequent.hypotheses.items[index]), everywhere);
}

Goal *sure_eliminate_variable(Prover *prover, Goal *goal, size_t index, const Term *variable,
                              bool everywhere) {
  const Term *sides[2];
  if (!variable) return NULL;
  goal = mode_focus(prover, goal, index);
  if (!is_sure_equation(prover, mode_first(goal), sides))
    goal = mode_convert_first(prover, goal, as_sure_equation(prover, mode_first(goal)));
  if (is_sure_equation(prover, mode_first(goal), sides) && !term_equal(prover->kernel, sides[0], variable))
    goal = turn_first(prover, goal);
  if (!is_sure_equation(prover, mode_first(goal), sides)) return NULL;
  goal = in_hypotheses_and_program(prover, goal, sides);
  if (!everywhere) return goal;
  return forget_if_gone(prover, or_unchanged(in_conclusion(prover, goal, sides), goal), variable);
}

Goal *sure_forget_idle(Prover *prover, Goal *goal) {
  Sequent sequent;
  for (size_t i = goal->labels.count; i-- > 0 && sequent_of(prover, goal, &sequent);) {
    const Term *variable = sure_solved_variable(prover, goal, sequent.hypotheses.items[i]);
    bool is_idle = variable && !term_has_variable(prover->kernel, sequent.conclusion, variable);
    for (size_t j = 0; is_idle && j < sequent.hypotheses.count; j++)
      is_idle = j == i || !term_has_variable(prover->kernel, sequent.hypotheses.items[j], variable);
    if (is_idle) goal = forget_if_gone(prover, mode_focus(prover, goal, i), variable);
  }
  return goal;
}

bool is_conditioned_function(Prover *prover, const Goal *goal, const Term *random) {
  for (const Conditioned *conditioned = goal->conditioned; conditioned && random->kind != TERM_VARIABLE;
       conditioned = conditioned->outer)
    if (conditioned->variable && around_part(prover, conditioned->variable, random)) return true;
  return false;
}

Goal *rewrite_by_sure(Prover *prover, Goal *goal, const char *name, bool backwards, const char *target) {
  const Term *sides[2];
  goal = mode_focus(prover, goal, label_index(goal, name));
  if (!is_sure_equation(prover, mode_first(goal), sides)) {
    prover_fail(prover, "`%s` is not of the form `sure(a = b)`", name);
    return NULL;
  }
  if (backwards) goal = turn_first(prover, goal);
  if (!is_sure_equation(prover, mode_first(goal), sides)) return NULL;
  size_t index = target ? label_index(goal, target) : 0;
  if (target && (index == NO_HYPOTHESIS || index == 0)) {
    prover_fail(prover, "a `sure` equality rewrites only in the conclusion and in other assertions: surely "
                        "equal is not equal");
    return NULL;
  }
  const Term *there = target ? left_operand(mode_others(goal, index)) : mode_conclusion(goal);
  bool occurs = around_part(prover, there, sides[0]) != NULL;
  /* `condition` has done it already. */
  if (!occurs && !backwards && is_conditioned_function(prover, goal, sides[0])) return goal;
  Goal *next = target ? in_hypothesis(prover, goal, index, sides) : in_conclusion(prover, goal, sides);
  if (!next)
    prover_fail(
        prover,
        occurs ? "`%s` cannot rewrite there: the assertion may tell apart variables that are surely equal"
               : "the left side of `%s` does not occur there",
        name);
  return next && backwards ? turn_first(prover, next) : next;
}

/* context |- sure(all that it gives about `event`); NULL if that is nothing. */
static const Theorem *gather(Prover *prover, const Term *context, const Term *event) {
  const Term *parts[2];
  const Term *law[2];
  if (!is_call(prover, context, KNOWN_sep, parts)) return NULL;
  const Theorem *rest = gather(prover, parts[1], event);
  const Theorem *own = NULL;
  if (is_call(prover, parts[0], KNOWN_surely, NULL)) own = LEMMA_AT(prover, entails_refl, parts[0]);
  if (is_call(prover, parts[0], KNOWN_distributed, law) && share_randomness(prover, law[0], event))
    own = projection(prover, parts[0], 0);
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
