#include "tactic/separation/context.h"

#include "tactic/goal/formula.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"

bool is_call(Prover *prover, const Term *term, KnownName name, const Term **arguments) {
  const Constant *constant = known_constant(prover->theory, name);
  if (!constant || head_constant(term) != constant) return false;
  size_t count = constant->arity;
  if (constant->kind == CONSTANT_ABSTRACT)
    for (const Type *type = constant->type; type_range(type); type = type_range(type)) count++;
  return term_is_call(term, constant, count, arguments);
}

bool is_assertion(Prover *prover, const Term *term) {
  return term && known_type_is(prover->theory, term->type, KNOWN_TYPE_prop);
}

bool is_random(Prover *prover, const Type *type) {
  return known_type_is(prover->theory, type_domain(type), KNOWN_TYPE_outcome);
}

bool is_emp(Prover *prover, const Term *term) {
  const Term *proposition = NULL;
  return is_call(prover, term, KNOWN_pure, &proposition) && term_is(proposition, BUILTIN_TRUE, NULL);
}

const Term *make_emp(Prover *prover) {
  return KNOWN_CALL(prover->theory, KNOWN_pure, term_bool(prover->kernel, true));
}

const Term *make_sep(Prover *prover, const Term *left, const Term *right) {
  return KNOWN_CALL(prover->theory, KNOWN_sep, left, right);
}

const Term *make_entails(Prover *prover, const Term *left, const Term *right) {
  return KNOWN_CALL(prover->theory, KNOWN_entails, left, right);
}

const Term *make_exists(Prover *prover, const Term *variable, const Term *body) {
  return KNOWN_CALL(prover->theory, KNOWN_there_exists, term_lambda(prover->kernel, variable, body));
}

const Type *random_type(Prover *prover, const Type *value) {
  return type_function(prover->kernel, known_type(prover->theory, KNOWN_TYPE_outcome, NULL, NULL), value);
}

const Term *fresh_outcome(Prover *prover) {
  return term_variable(prover->kernel, "o", known_type(prover->theory, KNOWN_TYPE_outcome, NULL, NULL));
}

const Constant *value_kind(Prover *prover, const Term *term) {
  const Constant *head = head_constant(term);
  if (head == known_constant(prover->theory, KNOWN_VInt)) return known_constant(prover->theory, KNOWN_VNum);
  return head && head->kind == CONSTANT_CONSTRUCTOR ? head : NULL;
}

bool is_points_to(Prover *prover, const Term *assertion) {
  return is_call(prover, assertion, KNOWN_points_to, NULL) ||
         is_call(prover, assertion, KNOWN_points_to_array, NULL);
}

const Term *stated_distribution(Prover *prover, const Term *assertion) {
  bool is_law =
      is_call(prover, assertion, KNOWN_distributed, NULL) || is_call(prover, assertion, KNOWN_stores, NULL);
  return is_law ? assertion->argument : NULL;
}

void collect_conjuncts(Prover *prover, const Term *assertion, Terms *conjuncts) {
  for (const Term *parts[2]; is_call(prover, assertion, KNOWN_sep, parts); assertion = parts[1])
    collect_conjuncts(prover, parts[0], conjuncts);
  budget_spend(prover->arena->budget, 1);
  if (assertion) VECTOR_PUSH(prover->arena, conjuncts, assertion);
}

const Theorem *entails_then(Prover *prover, const Theorem *first, const Theorem *second) {
  return LEMMA_FROM(prover, entails_trans, first, second);
}

const Theorem *entails_beside(Prover *prover, const Theorem *entailment, const Term *other) {
  return theorem_mp(prover->kernel,
                    LEMMA_AT(prover, sep_mono_left, left_side(entailment), right_side(entailment), other),
                    entailment);
}

const Term *goal_conclusion(Prover *prover, const Goal *goal) {
  return is_call(prover, goal->claim, KNOWN_entails, NULL) ? mode_conclusion(goal) : goal->claim;
}

const Theorem *entails_of_equation(Prover *prover, const Theorem *equation) {
  return LEMMA_FROM(prover, equiv_entails, equation);
}

bool sequent_of(Prover *prover, const Goal *goal, Sequent *sequent) {
  const Term *parts[2];
  if (!goal || !is_call(prover, goal->claim, KNOWN_entails, parts)) return false;
  size_t count = goal->labels.count;
  *sequent = (Sequent){prover->last_hypotheses, parts[0], parts[1]};
  if (prover->last_context == parts[0] && prover->last_hypotheses.count == count) return true;
  sequent->hypotheses = (Terms){ARENA_ARRAY(prover->arena, const Term *, count), count, count};
  budget_spend(prover->arena->budget, (int64_t)count / 4);
  const Term *rest = parts[0];
  for (size_t i = 0; i < count; i++, rest = parts[1]) {
    if (!is_call(prover, rest, KNOWN_sep, parts)) return false;
    sequent->hypotheses.items[i] = parts[0];
  }
  if (!is_emp(prover, rest)) return false;
  prover->last_context = sequent->context;
  prover->last_hypotheses = sequent->hypotheses;
  return true;
}

Terms mode_hypotheses(Prover *prover, const Goal *goal) {
  Sequent sequent;
  return sequent_of(prover, goal, &sequent) ? sequent.hypotheses : (Terms){0};
}

const Term *mode_hypothesis(Prover *prover, const Goal *goal, size_t index) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  return index < hypotheses.count ? hypotheses.items[index] : NULL;
}

const Term *mode_conclusion(const Goal *goal) {
  return goal && term_argument_count(goal->claim) == 2 ? goal->claim->argument : NULL;
}

const Term *mode_first(const Goal *goal) {
  const Term *context = mode_conclusion(goal) ? mode_context(goal) : NULL;
  return context && term_argument_count(context) == 2 ? left_operand(context) : NULL;
}

size_t label_index(const Goal *goal, const char *name) {
  for (size_t i = 0; goal && i < goal->labels.count; i++)
    if (goal->labels.items[i].name && text_equal(goal->labels.items[i].name, name)) return i;
  return NO_HYPOTHESIS;
}

size_t rank_index(const Goal *goal, uint32_t rank) {
  for (size_t i = 0; goal && i < goal->labels.count; i++)
    if (goal->labels.items[i].rank == rank) return i;
  return NO_HYPOTHESIS;
}

bool is_shared(Prover *prover, const Term *assertion) {
  return is_call(prover, assertion, KNOWN_surely, NULL) ||
         is_call(prover, assertion, KNOWN_persistently, NULL);
}

bool is_implication(Prover *prover, const Term *assertion) {
  return is_call(prover, assertion, KNOWN_wand, NULL) || is_call(prover, assertion, KNOWN_impl, NULL) ||
         is_call(prover, assertion, KNOWN_for_all, NULL);
}

/* `first`, then the goal's labels but the one at `skipped`. */
static Labels with_first(Prover *prover, const Goal *goal, Label first, size_t skipped) {
  Labels labels = {ARENA_ARRAY(prover->arena, Label, goal->labels.count + 1), 0, 0};
  labels.items[labels.count++] = first;
  for (size_t i = 0; i < goal->labels.count; i++)
    if (i != skipped) labels.items[labels.count++] = goal->labels.items[i];
  labels.capacity = labels.count;
  return labels;
}

Goal *mode_gained_first(Prover *prover, Goal *goal) {
  if (!goal) return NULL;
  uint32_t rank = 0;
  for (size_t i = 0; i < goal->labels.count; i++)
    if (goal->labels.items[i].rank >= rank) rank = goal->labels.items[i].rank + 1;
  goal->labels = with_first(prover, goal, (Label){NULL, rank}, NO_HYPOTHESIS);
  return goal;
}

Goal *mode_lost_first(Goal *goal) {
  if (!goal || goal->labels.count == 0) return NULL;
  goal->labels = (Labels){goal->labels.items + 1, goal->labels.count - 1, goal->labels.count - 1};
  return goal;
}

Goal *mode_enter(Prover *prover, Goal *goal) {
  if (sequent_of(prover, goal, &(Sequent){0})) return goal;
  if (!goal || !is_call(prover, goal->claim, KNOWN_entails, NULL)) return NULL;
  bool is_empty = is_emp(prover, mode_context(goal));
  goal = is_empty ? goal_again(prover, goal)
                  : mode_convert_context(prover, goal, beside_emp(prover, mode_context(goal)));
  if (goal) goal->labels = (Labels){0};
  return is_empty ? goal : mode_gained_first(prover, goal);
}

Goal *mode_aside(Prover *prover, const Goal *goal, const Term *conclusion) {
  return goal_aside(prover, goal, term_apply(prover->kernel, goal->claim->function, conclusion));
}

Goal *mode_convert_context(Prover *prover, Goal *goal, const Theorem *equation) {
  return goal && equation
             ? goal_convert(prover, goal, convert_first_argument(prover->kernel, goal->claim, equation))
             : NULL;
}

Goal *mode_focus(Prover *prover, Goal *goal, size_t index) {
  if (!goal || index >= goal->labels.count) return NULL;
  if (index == 0) return goal;
  Goal *focused = mode_convert_context(prover, goal, pull_conjunct(prover, mode_context(goal), index));
  if (focused) focused->labels = with_first(prover, goal, goal->labels.items[index], index);
  return focused;
}

Goal *mode_focus_rank(Prover *prover, Goal *goal, uint32_t rank) {
  return mode_focus(prover, goal, rank_index(goal, rank));
}

Goal *mode_drop_first(Prover *prover, Goal *goal) {
  return mode_lost_first(
      goal_by_lemma_from(prover, goal, KNOWN_entails_trans, projection(prover, mode_context(goal), 1)));
}

Goal *mode_name_first(Prover *prover, Goal *goal, const char *name) {
  Goal *named = goal && goal->labels.count ? goal_again(prover, goal) : NULL;
  if (named) named->labels = with_first(prover, goal, (Label){name, goal->labels.items[0].rank}, 0);
  return named;
}

Goal *mode_weaken_first(Prover *prover, Goal *goal, const Theorem *entailment) {
  if (!entailment || !mode_first(goal)) return NULL;
  return goal_by_lemma_from(prover, goal, KNOWN_entails_trans,
                            entails_beside(prover, entailment, mode_others(goal, 1)));
}

Goal *mode_convert_first(Prover *prover, Goal *goal, const Theorem *equation) {
  if (!mode_first(goal) || !equation) return goal;
  return mode_convert_context(prover, goal,
                              convert_first_argument(prover->kernel, mode_context(goal), equation));
}

Goal *mode_strengthen(Prover *prover, Goal *goal, const Theorem *entailment) {
  return goal_by_lemma_from(prover, goal, KNOWN_mode_strengthen, entailment);
}

Goal *mode_convert_conclusion(Prover *prover, Goal *goal, const Theorem *equation) {
  if (!mode_conclusion(goal) || !equation) return goal;
  return goal_convert(prover, goal, derive_under(prover->kernel, goal->claim->function, equation));
}

Goal *mode_intro_wand(Prover *prover, Goal *goal) {
  if (!is_call(prover, mode_conclusion(goal), KNOWN_wand, NULL)) return NULL;
  return mode_gained_first(prover, introduce_conclusion(prover, goal));
}

Goal *mode_introduce_update(Prover *prover, Goal *goal) {
  if (!is_call(prover, mode_conclusion(goal), KNOWN_update, NULL)) return NULL;
  return mode_strengthen(prover, goal, marked_to(prover, NULL, "backward", mode_conclusion(goal)));
}

Side *mode_sides(Prover *prover, const Goal *goal) {
  Sequent sequent = {0};
  if (!sequent_of(prover, goal, &sequent)) return NULL;
  Side *sides = ARENA_ARRAY(prover->arena, Side, sequent.hypotheses.count);
  for (size_t i = 0; i < sequent.hypotheses.count; i++)
    sides[i] = is_shared(prover, sequent.hypotheses.items[i]) ? SIDE_BOTH : SIDE_RIGHT;
  return sides;
}

/* context |- left context ** right context. Past the first `count` hypotheses, all go right. */
static const Theorem *deal(Prover *prover, const Goal *goal, const Term *context, const Side *sides,
                           size_t count) {
  if (count == 0)
    return entails_of_equation(prover, theorem_symm(prover->kernel, LEMMA_AT(prover, emp_sep, context)));
  const Theorem *rest = deal(prover, goal, context->argument, sides + 1, count - 1);
  const Term *halves[2];
  if (!is_call(prover, right_side(rest), KNOWN_sep, halves)) return NULL;
  if (sides[0] != SIDE_RIGHT) halves[0] = make_sep(prover, left_operand(context), halves[0]);
  if (sides[0] != SIDE_LEFT) halves[1] = make_sep(prover, left_operand(context), halves[1]);
  const Term *dealt = make_sep(prover, halves[0], halves[1]);
  return structural_inference(prover, goal, rest, make_entails(prover, context, dealt));
}

static Labels labels_but(Prover *prover, const Goal *goal, const Side *sides, Side left_out) {
  Labels labels = {0};
  for (size_t i = 0; i < goal->labels.count; i++)
    if (sides[i] != left_out) VECTOR_PUSH(prover->arena, &labels, goal->labels.items[i]);
  return labels;
}

Goal *mode_split(Prover *prover, Goal *goal, const Side *sides) {
  if (!sides || !is_call(prover, mode_conclusion(goal), KNOWN_sep, NULL)) return NULL;
  size_t count = goal->labels.count;
  while (count > 0 && sides[count - 1] == SIDE_RIGHT) count--;
  const Theorem *dealt = deal(prover, goal, mode_context(goal), sides, count);
  Goal *goals = goal_split(prover, goal, structural_inference(prover, goal, dealt, goal->claim), 2);
  if (!goals) return NULL;
  goals[0].labels = labels_but(prover, goal, sides, SIDE_RIGHT);
  goals[1].labels = labels_but(prover, goal, sides, SIDE_LEFT);
  return goals;
}

bool mode_assumption(Prover *prover, Goal *goal) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  size_t index = 0;
  while (index < hypotheses.count &&
         !term_equal(prover->kernel, hypotheses.items[index], mode_conclusion(goal)))
    index++;
  goal = index < hypotheses.count ? mode_focus(prover, goal, index) : NULL;
  return goal_close(prover, goal, projection(prover, mode_context(goal), 0));
}
