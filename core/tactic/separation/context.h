/* context.h: goals of the proof mode, and the moves that rearrange their hypotheses.
 *
 * Such a goal is an ordinary one whose claim is `H0 ** (H1 ** (… ** emp)) |- conclusion`, with one label for
 * each H. Most moves work on H0, the first hypothesis; mode_focus brings another one there. */
#ifndef TACTIC_SEPARATION_CONTEXT_H
#define TACTIC_SEPARATION_CONTEXT_H

#include "tactic/goal/goal.h"

#define NO_HYPOTHESIS SIZE_MAX

typedef struct Sequent {
  Terms hypotheses;
  const Term *context, *conclusion;
} Sequent;

/* Whether `term` is this library constant with all of its arguments, which go to `arguments` unless that
 * is NULL. For an abstract constant, that is as many as make an assertion or a proposition. */
bool is_call(Prover *prover, const Term *term, KnownName name, const Term **arguments);

bool is_assertion(Prover *prover, const Term *term);
bool is_random(Prover *prover, const Type *type);
bool is_emp(Prover *prover, const Term *term);
const Term *make_emp(Prover *prover);
const Term *make_sep(Prover *prover, const Term *left, const Term *right);
const Term *make_entails(Prover *prover, const Term *left, const Term *right);
const Term *make_exists(Prover *prover, const Term *variable, const Term *body);
const Term *fresh_outcome(Prover *prover);
const Type *random_type(Prover *prover, const Type *value);

/* The constructor at the head of `term`, where `VInt` counts as `VNum`; or NULL. */
const Constant *value_kind(Prover *prover, const Term *term);

/* The `mu` of `X ~ mu` or `L ~> mu`; NULL for any other assertion. */
const Term *stated_distribution(Prover *prover, const Term *assertion);

/* Whether it owns a cell or an array. The contents are its last argument. */
bool is_points_to(Prover *prover, const Term *assertion);

/* The operands of `**`, however they nest. */
void collect_conjuncts(Prover *prover, const Term *assertion, Terms *conjuncts);

/* From P |- Q and Q |- R, P |- R. */
const Theorem *entails_then(Prover *prover, const Theorem *first, const Theorem *second);

/* From P |- Q, P ** other |- Q ** other. */
const Theorem *entails_beside(Prover *prover, const Theorem *entailment, const Term *other);

/* The right side of a claim that is an entailment, and any other claim itself. */
const Term *goal_conclusion(Prover *prover, const Goal *goal);

/* From P -||- Q, P |- Q. */
const Theorem *entails_of_equation(Prover *prover, const Theorem *equation);

/* Whether the goal is in the proof mode. */
bool sequent_of(Prover *prover, const Goal *goal, Sequent *sequent);

/* None, and NULL, for a goal that is not. */
Terms mode_hypotheses(Prover *prover, const Goal *goal);
const Term *mode_hypothesis(Prover *prover, const Goal *goal, size_t index);

/* Of a goal whose claim is an entailment; NULL for NULL. */
const Term *mode_conclusion(const Goal *goal);
const Term *mode_first(const Goal *goal);

static inline const Term *mode_context(const Goal *goal) {
  return goal ? left_operand(goal->claim) : NULL;
}

/* The context without its first `count` hypotheses. */
static inline const Term *mode_others(const Goal *goal, size_t count) {
  const Term *rest = mode_context(goal);
  while (rest && count--) rest = rest->argument;
  return rest;
}

/* The parts of `wp program postcondition`. */
static inline const Term *wp_program(const Term *wp) {
  return left_operand(wp);
}

static inline const Term *wp_postcondition(const Term *wp) {
  return wp->argument;
}

size_t label_index(const Goal *goal, const char *name);
size_t rank_index(const Goal *goal, uint32_t rank);

/* Whether the hypothesis is shown and treated as persistent: `sure(…)` or `box …`. */
bool is_shared(Prover *prover, const Term *assertion);

/* Whether it is a wand, an implication or a `forall`: something to apply rather than to take apart. */
bool is_implication(Prover *prover, const Term *assertion);

/* Any entailment as a goal of the proof mode: its left side, unless that is `emp`, becomes a hypothesis with
 * no name. A goal that is in the mode stays as it is. */
Goal *mode_enter(Prover *prover, Goal *goal);

/* A goal of its own, with the same hypotheses. */
Goal *mode_aside(Prover *prover, const Goal *goal, const Term *conclusion);

Goal *mode_focus(Prover *prover, Goal *goal, size_t index);
Goal *mode_focus_rank(Prover *prover, Goal *goal, uint32_t rank);
Goal *mode_drop_first(Prover *prover, Goal *goal);
Goal *mode_name_first(Prover *prover, Goal *goal, const char *name);

/* By `H0 |- other`, and by `H0 -||- other` (where NULL is "no change"). */
Goal *mode_weaken_first(Prover *prover, Goal *goal, const Theorem *entailment);
Goal *mode_convert_first(Prover *prover, Goal *goal, const Theorem *equation);

/* By `context = other`. The caller sets the labels to fit. */
Goal *mode_convert_context(Prover *prover, Goal *goal, const Theorem *equation);

/* By `other |- conclusion`, and by `conclusion -||- other` (where NULL is "no change"). */
Goal *mode_strengthen(Prover *prover, Goal *goal, const Theorem *entailment);
Goal *mode_convert_conclusion(Prover *prover, Goal *goal, const Theorem *equation);

/* For a goal that a lemma has just made from its parent: its context has one more hypothesis in front, with
 * no name, or has lost its first. They return the goal. */
Goal *mode_gained_first(Prover *prover, Goal *goal);
Goal *mode_lost_first(Goal *goal);

/* Moves P of the conclusion `P -* Q` to the front of the context. */
Goal *mode_intro_wand(Prover *prover, Goal *goal);

/* Reduces the conclusion `|==> P` to P. NULL for any other. */
Goal *mode_introduce_update(Prover *prover, Goal *goal);

typedef enum Side { SIDE_RIGHT, SIDE_LEFT, SIDE_BOTH /* For a shared hypothesis only. */ } Side;

/* An array with SIDE_BOTH for the goal's shared hypotheses and SIDE_RIGHT for the others. */
Side *mode_sides(Prover *prover, const Goal *goal);

/* Splits the conclusion `P ** Q`: an array of the goals for P and for Q. */
Goal *mode_split(Prover *prover, Goal *goal, const Side *sides);

/* Closes a goal whose conclusion is one of its hypotheses. */
bool mode_assumption(Prover *prover, Goal *goal);

#endif
