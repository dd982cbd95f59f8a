/* enter.c: conditioning as one move. */
#include "tactic/conditioning/conditioning.h"

#include "elab/known/tuple_name.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/destruct.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/simp/simplify.h"

const Term *distribution_of(Prover *prover, const Term *assertion) {
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_distributed, parts)) return parts[1];
  return is_call(prover, assertion, KNOWN_conditioned, parts) ? parts[0] : NULL;
}

const Type *conditioning_type(Prover *prover, const Term *assertion) {
  const Term *distribution = distribution_of(prover, assertion);
  return distribution ? distribution->type->arguments[0] : NULL;
}

size_t hypothesis_about(Prover *prover, const Goal *goal, const Term *subject) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++)
    if (distribution_of(prover, hypotheses.items[i]) &&
        share_randomness(prover, subject, hypotheses.items[i]))
      return i;
  return NO_HYPOTHESIS;
}

size_t conditioning_about(Prover *prover, const Goal *goal, const Term *subject) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++)
    if (is_call(prover, hypotheses.items[i], KNOWN_conditioned, NULL) &&
        share_randomness(prover, subject, hypotheses.items[i]))
      return i;
  return NO_HYPOTHESIS;
}

/* The X of `X ~ mu` or of `cond v ~ mu. sure(X = v) ** …`; or NULL. */
static const Term *variable_of(Prover *prover, const Term *assertion) {
  Branch branch;
  const Term *variable = is_call(prover, assertion, KNOWN_distributed, NULL) ? left_operand(assertion) : NULL;
  if (open_branch(prover, assertion, &branch)) branch_link(prover, &branch, &variable);
  return variable;
}

size_t distribution_index(Prover *prover, const Goal *goal, const Term *variable) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++)
    if (term_equal(prover->kernel, variable_of(prover, hypotheses.items[i]), variable)) return i;
  return NO_HYPOTHESIS;
}

Goal *split_joint_distribution(Prover *prover, Goal *goal, const Term *variable, const Type *type) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++) {
    if (!is_call(prover, hypotheses.items[i], KNOWN_distributed, NULL)) continue;
    const Theorem *equation = marked_from(prover, goal, "unfuses", hypotheses.items[i]);
    if (equation && type_equal(conditioning_type(prover, right_side(equation)), type) &&
        (!variable || term_equal(prover->kernel, variable_of(prover, right_side(equation)), variable)))
      return mode_convert_first(prover, mode_focus(prover, goal, i), equation);
  }
  return NULL;
}

/* Gives the first hypothesis the form `cond v ~ mu. link v ** rest v`, where the link is `sure(X = v)`, which
 * outlasts the conditioning, or else `emp`. */
static Goal *with_link(Prover *prover, Goal *goal, const Term **variable) {
  Branch branch;
  goal = mode_convert_first(prover, goal, rewrite_by(prover, KNOWN_c_intro, mode_first(goal)));
  if (!open_branch(prover, mode_first(goal), &branch)) return NULL;
  size_t link = branch_link(prover, &branch, variable);
  const Theorem *equation = *variable ? extract_link(prover, &branch, link)
                                      : theorem_symm(prover->kernel, LEMMA_AT(prover, emp_sep, branch.body));
  return mode_convert_first(prover, goal, branch_converted(prover, &branch, equation));
}

/* Where each hypothesis goes. The first, the conditioning itself, goes left. NULL after prover_fail. */
static Side *choose_sides(Prover *prover, const Goal *goal, const Goal *original, const Side *inside) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  Side *sides = mode_sides(prover, goal);
  if (sides) sides[0] = SIDE_LEFT;
  for (size_t i = 1; sides && i < hypotheses.count; i++) {
    bool is_left_out = inside && inside[rank_index(original, goal->labels.items[i].rank)] == SIDE_RIGHT;
    if (sides[i] == SIDE_BOTH || is_left_out) continue;
    if (prove_instance(prover, goal, KNOWN_CALL(prover->theory, KNOWN_is_frameable, hypotheses.items[i])))
      sides[i] = SIDE_LEFT;
    else if (inside)
      return PROVER_REFUSE(
          prover,
          "%s cannot go into a conditioning: it is not known to be frameable (a `wp` or a wand never is)",
          prover_quote(prover, hypotheses.items[i]));
  }
  return sides;
}

/* `assertion` with the body, at `value`, for a conditioning on `distribution` under its `**` and `exists`. */
static const Term *strip_conditioning(Prover *prover, const Term *assertion, const Term *distribution,
                                      const Term *value) {
  Kernel *kernel = prover->kernel;
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_conditioned, parts))
    return term_equal(kernel, parts[0], distribution) ? term_apply(kernel, parts[1], value) : NULL;
  if (is_call(prover, assertion, KNOWN_sep, parts)) {
    const Term *left = strip_conditioning(prover, parts[0], distribution, value);
    return left ? make_sep(prover, left, parts[1])
                : make_sep(prover, parts[0], strip_conditioning(prover, parts[1], distribution, value));
  }
  bool is_exists = is_call(prover, assertion, KNOWN_there_exists, parts);
  if (!is_exists && !type_domain(assertion->type)) return NULL;
  const Term *binder = is_exists ? parts[0] : assertion;
  const Term *variable = term_fresh_argument(kernel, binder, "V");
  binder = term_lambda(kernel, variable,
                       strip_conditioning(prover, term_apply(kernel, binder, variable), distribution, value));
  return is_exists ? term_apply(kernel, assertion->function, binder) : binder;
}

/* Takes a variable apart as the name `(a, b)` says. */
static Goal *split_tuple(Prover *prover, Goal *goal, const Term *variable, const char *pattern) {
  const char *halves[2];
  if (!goal || !tuple_name_split(prover->arena, pattern, halves)) return goal;
  Goals cases = goal_cases(prover, goal, variable, halves, 2);
  if (cases.count != 1) return NULL;
  Facts facts = cases.items[0]->facts;
  goal = split_tuple(prover, cases.items[0], facts.items[facts.count - 2]->term, halves[0]);
  goal = split_tuple(prover, goal, facts.items[facts.count - 1]->term, halves[1]);
  return goal ? goal_convert(prover, goal, reduce_projections(prover, goal->claim)) : NULL;
}

/* In the branch, each value stands for the variable, or the function of variables, that has it. */
static void use_values(Prover *prover, Goal *goal, const Term *value) {
  Labels labels = goal->labels;
  for (size_t i = 0; i < labels.count; i++) {
    size_t index = rank_index(goal, labels.items[i].rank);
    const Term *sides[2];
    if (!is_sure_equation(prover, mode_hypothesis(prover, goal, index), sides) ||
        sides[1]->kind != TERM_LAMBDA || sides[1]->body->kind != TERM_VARIABLE ||
        !term_has_variable(prover->kernel, value, sides[1]->body))
      continue;
    Checkpoint before = checkpoint_take(prover, goal);
    Goal *next = sides[0]->kind == TERM_VARIABLE ? sure_eliminate(prover, goal, index, false)
                                                 : sure_substitute(prover, goal, index);
    if (!next) checkpoint_rollback(&before);
    if (next) goal = next;
  }
}

/* From `forall value. 0 < pmf mu value -> …` to the goal of a branch. */
static bool enter_branch(Prover *prover, Goal *goal, const Term *value, const Entry *entry) {
  goal = goal_fix(prover, goal, value->name);
  if (!goal) return false;
  goal->conditioned = ARENA_MAKE(prover->arena, Conditioned, entry->variable, goal_newest(goal)->term,
                                 distribution_of(prover, mode_first(entry->goal)), goal->conditioned, entry);
  goal = goal_assume(prover, split_tuple(prover, goal, goal->conditioned->value, value->name), NULL);
  const Fact *support = goal_newest(goal);
  goal = goal_forget(prover, goal, support);
  if (!goal) return false;
  const Theorem *simpler = simplify(prover, goal, NULL, support->term);
  bool says_little = type_is(value->type, TYPE_BOOL) && !term_is(right_side(simpler), BUILTIN_TRUE, NULL);
  const Theorem *possible = derive_converted(prover->kernel, says_little ? NULL : simpler, support->theorem);
  if (!destruct_theorem(prover, goal, possible, &(Pattern){.kind = PATTERN_ANY})) return false;
  goal = digest_first(prover, mode_name_first(prover, goal_leaves(prover, goal).items[0], NULL), NULL);
  if (goal) use_values(prover, goal, goal->conditioned->value);
  return goal != NULL;
}

static Goal *keep_left(Prover *prover, Goal *goal, const Side *sides) {
  Labels labels = goal->labels;
  for (size_t i = 0; goal && i < labels.count; i++)
    if (sides[i] == SIDE_RIGHT)
      goal = mode_drop_first(prover, mode_focus_rank(prover, goal, labels.items[i].rank));
  return mode_focus_rank(prover, goal, labels.items[0].rank);
}

/* c-mono. If the distributions are not written alike, their equality is the goal after. */
static bool condition_directly(Prover *prover, Goal *goal, const Term *value, const Entry *entry,
                               Goal **after) {
  const Term *held = distribution_of(prover, mode_first(goal));
  const Term *wanted = distribution_of(prover, mode_conclusion(goal));
  goal = keep_left(prover, goal, entry->sides);
  if (!term_equal(prover->kernel, held, wanted)) {
    goal = goal_by_lemma_at(prover, goal, KNOWN_cond_same_law, TERMS(held));
    *after = goal && !goal_close(prover, &goal[1], prove_at_once(prover, &goal[1], NULL)) ? &goal[1] : NULL;
  }
  return enter_branch(prover, goal_by_lemma_at(prover, goal, KNOWN_cond_enter, 0, NULL), value, entry);
}

/* Splits into `inside |- what the branches give` and `kept |- that -* the conclusion`. */
static Goal *split_around(Prover *prover, Goal *goal, const Side *sides, const Term *value,
                          const Term *giving) {
  Kernel *kernel = prover->kernel;
  const Term *held = mode_first(goal);
  const Term *wanted = mode_conclusion(goal);
  const Term *link = left_operand(term_apply(kernel, held->argument, value));
  const Term *result = type_domain(giving->type) ? term_fresh_argument(kernel, giving, "V") : NULL;
  if (result && !is_call(prover, wanted, KNOWN_weakest_pre, NULL)) return NULL;
  const Term *body = make_sep(prover, link, result ? term_apply(kernel, giving, result) : giving);
  const Term *given = term_apply(kernel, held->function, term_lambda(kernel, value, body));
  const Theorem *lemma = result ? LEMMA_AT(prover, wp_wand, wp_program(wanted),
                                           term_lambda(kernel, result, given), wp_postcondition(wanted))
                                : LEMMA_AT(prover, wand_apply, given, wanted);
  return mode_split(prover, mode_strengthen(prover, goal, lemma), sides);
}

bool cond_enter(Prover *prover, Goal *goal, Conditioning conditioning, Goal **after) {
  const Term *variable = NULL;
  const Goal *original = goal;
  const Term *conclusion = mode_conclusion(goal);
  *after = NULL;
  goal = with_link(prover, mode_focus(prover, goal, conditioning.index), &variable);
  const Side *sides = goal ? choose_sides(prover, goal, original, conditioning.inside) : NULL;
  if (!sides) return false;
  const Entry *entry = ARENA_MAKE(prover->arena, Entry, variable, goal, sides, conditioning.inside != NULL);

  const Term *giving = conditioning.giving;
  if (!giving && is_call(prover, conclusion, KNOWN_conditioned, NULL) &&
      type_equal(conditioning_type(prover, conclusion), conditioning.value->type))
    return condition_directly(prover, goal, conditioning.value, entry, after);
  const Term *whole =
      is_call(prover, conclusion, KNOWN_weakest_pre, NULL) ? wp_postcondition(conclusion) : conclusion;
  if (!giving)
    giving = strip_conditioning(prover, whole, distribution_of(prover, mode_first(goal)), conditioning.value);
  if (!giving) giving = whole;
  Goal *halves = split_around(prover, goal, sides, conditioning.value, giving);
  if (!halves) return false;
  bool is_program = type_domain(giving->type) != NULL;
  const Theorem *lemma =
      marked_theorem(prover, (MarkQuery){"enters", .term = halves[0].claim, .goal = &halves[0]}, NULL);
  if (!lemma)
    return prover_fail(
        prover,
        "the postcondition of the branches is not proper: it may tell apart results that are surely equal");
  if (!enter_branch(prover, goal_because(prover, &halves[0], lemma), conditioning.value, entry)) return false;
  *after = is_program ? &halves[1] : digest_first(prover, mode_intro_wand(prover, &halves[1]), NULL);
  return *after != NULL;
}
