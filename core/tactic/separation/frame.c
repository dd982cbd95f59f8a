/* frame.c: following a plan. The conclusion is flattened to `A0 ** (A1 ** (… ** rest))`. Then come the moves
 * that use nothing up, while every hypothesis is still there, and last the hypotheses are cancelled. */
#include "tactic/separation/frame_plan.h"

#include "elab/known/hint.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/limits.h"
#include "tactic/goal/opaque.h"
#include "tactic/separation/context_tree.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

/* its leaves ** tail |- want ** tail; NULL if that is no change. */
static const Theorem *flatten(const FramePlan *plan, const Want *want, const Term *tail) {
  Prover *prover = plan->prover;
  if (want->kind < WANT_SEP) return NULL;
  const Term *assertion = match_fill(plan->match, want->assertion);
  const Theorem *last = NULL;
  if (want->kind == WANT_EXISTS) {
    const Term *witness = match_fill(plan->match, want->witness);
    last = entails_beside(prover, LEMMA_AT(prover, there_exists_intro, assertion->argument, witness), tail);
  } else if (want->kind == WANT_UNFOLDED) {
    const Theorem *folding = theorem_symm(prover->kernel, match_fill_theorem(plan->match, want->equation));
    last = entails_beside(prover, entails_of_equation(prover, folding), tail);
  } else {
    const Theorem *right = flatten(plan, want->right, tail);
    if (!right) right = LEMMA_AT(prover, entails_refl, make_sep(prover, assertion->argument, tail));
    last = LEMMA_AT(prover, frame_sep, left_operand(assertion), assertion->argument, tail, left_side(right));
    last = theorem_mp(prover->kernel, last, right);
    tail = left_side(right);
  }
  const Theorem *first = flatten(plan, want->left, tail);
  return first ? entails_then(prover, first, last) : last;
}

/* Of the two subgoals of a rule, the second, if the first may stand: it is proved, or the plan leaves
 * obligations. */
static Goal *past_obligation(const FramePlan *plan, Goal *subgoals) {
  Prover *prover = plan->prover;
  if (!subgoals) return NULL;
  Checkpoint before = checkpoint_take(prover, subgoals);
  Goal *pure = subgoals;
  if (is_call(prover, subgoals->claim, KNOWN_entails, NULL)) {
    if (mode_assumption(prover, subgoals)) return &subgoals[1];
    pure = goal_introduce(prover, sure_reduce(prover, subgoals));
  }
  if (pure && goal_close(prover, pure, prove_at_once(prover, pure, plan->options.lemmas)))
    return &subgoals[1];
  checkpoint_undo_moves(&before);
  return plan->options.leaves_obligations ? &subgoals[1] : NULL;
}

const Theorem *prove_at_once(Prover *prover, const Goal *goal, const Lemmas *lemmas) {
  const Term *sides[2];
  if (term_is(goal->claim, BUILTIN_TRUE, NULL)) return theorem_law(prover->kernel, LAW_TRUTH);
  if (term_is(goal->claim, BUILTIN_EQUAL, sides) && term_equal(prover->kernel, sides[0], sides[1]))
    return theorem_refl(prover->kernel, sides[0]);
  const Theorem *assumed = goal_assumption(prover, goal, goal->claim);
  return assumed ? assumed : prove_quickly(prover, goal, lemmas, goal->claim);
}

/* Makes the arguments of the first conjunct of the conclusion those of the hypothesis. */
static Goal *adjust(const FramePlan *plan, Goal *goal, const Term *hypothesis) {
  Prover *prover = plan->prover;
  Terms held = term_arguments(prover->kernel, hypothesis);
  for (size_t i = 0; goal && i < held.count; i++) {
    const Term *conjunct = left_operand(mode_conclusion(goal));
    const Term *wanted = term_arguments(prover->kernel, conjunct).items[i];
    if (term_equal(prover->kernel, wanted, held.items[i])) continue;
    const Term *values[] = {around_argument(prover->kernel, conjunct, i), held.items[i], wanted};
    Goal *subgoals = goal_by_lemma_at(prover, goal, KNOWN_frame_adjust_surely, 3, values);
    if (!subgoals) subgoals = goal_by_lemma_at(prover, goal, KNOWN_frame_adjust, 3, values);
    goal = past_obligation(plan, subgoals);
  }
  return goal;
}

static Goal *cancel(Prover *prover, Goal *goal, uint32_t rank) {
  goal = mode_focus_rank(prover, goal, rank);
  const Term *held = mode_first(goal);
  if (is_shared(prover, held)) return goal_by_lemma_at(prover, goal, KNOWN_frame_shared, TERMS(held));
  return mode_lost_first(goal_by_lemma_at(prover, goal, KNOWN_sep_mono_right, TERMS(held)));
}

static Goal *bring_forward(Prover *prover, Goal *goal, size_t place) {
  return mode_convert_conclusion(prover, goal, pull_conjunct(prover, mode_conclusion(goal), place));
}

/* Proves a fact, or makes a conjunct the same as its hypothesis. If it cannot, the conjunct is missing.
 * `before` has the conjuncts in front of it in the conclusion, and gains it unless it is gone. */
static Goal *prepare(const FramePlan *plan, Goal *goal, Want *want, Wants *before) {
  Prover *prover = plan->prover;
  size_t place = before->count;
  VECTOR_PUSH(prover->arena, before, want);
  if (want->kind == WANT_OPEN || is_given_exactly(plan, want)) return goal;
  Checkpoint start = checkpoint_take(prover, goal);
  Goal *next = bring_forward(prover, goal, place);
  next = want->hypothesis ? adjust(plan, next, want->hypothesis)
                          : past_obligation(plan, introduce_conclusion(prover, next));
  if (!next) {
    checkpoint_undo_moves(&start);
    want->kind = WANT_OPEN;
  } else if (want->hypothesis) {
    memmove((void *)(before->items + 1), (void *)before->items, place * sizeof(Want *));
    before->items[0] = want;
  } else {
    before->count--;
  }
  return next ? next : goal;
}

/* Many hypotheses are put in the order in which they are cancelled, so that none has far to come. */
static Goal *line_up(const FramePlan *plan, Goal *goal, Wants leaves) {
  Prover *prover = plan->prover;
  VECTOR(size_t) order = {0};
  for (size_t i = 0; goal && leaves.count > FEW_CONJUNCTS && i < leaves.count; i++) {
    const Want *want = leaves.items[i];
    if (want->kind == WANT_HYPOTHESIS && plan->is_used[want->index])
      VECTOR_PUSH(prover->arena, &order, rank_index(goal, plan->goal->labels.items[want->index].rank));
  }
  return order.count > FEW_CONJUNCTS ? mode_reorder(prover, goal, order.items, order.count) : goal;
}

Goal *frame_take(Goal *goal, const FramePlan *plan) {
  if (!goal || !plan) return NULL;
  Prover *prover = plan->prover;
  if (plan->root->kind >= WANT_SEP)
    goal = mode_strengthen(prover, goal, flatten(plan, plan->root, mode_conclusion(goal)->argument));
  Wants leaves = plan_leaves(plan);
  Wants conjuncts = {0};
  for (size_t i = 0; goal && i < leaves.count; i++) goal = prepare(plan, goal, leaves.items[i], &conjuncts);
  goal = line_up(plan, goal, conjuncts);
  for (size_t i = 0, missing = 0; goal && i < conjuncts.count; i++) {
    const Want *want = conjuncts.items[i];
    if (want->kind == WANT_OPEN)
      missing++;
    else
      goal = cancel(prover, bring_forward(prover, goal, missing), plan->goal->labels.items[want->index].rank);
  }
  return goal;
}

bool frame_conclusion(Prover *prover, Goal *goal, FrameOptions options, Goal **rest) {
  Match match = {.kernel = prover->kernel};
  const FramePlan *plan = frame_plan(prover, goal, mode_conclusion(goal), &match, options);
  if (!plan) return false;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *supplied = hints_supply(goal, plan);
  if (supplied) {
    match = (Match){.kernel = prover->kernel};
    plan = frame_plan(prover, goal = supplied, mode_conclusion(supplied), &match, options);
  }
  Goal *chained = mode_convert_conclusion(prover, goal, beside_emp(prover, mode_conclusion(goal)));
  Goal *taken = frame_take(chained, plan);
  Goal *left = mode_convert_conclusion(prover, taken, tidy_conjuncts(prover, mode_conclusion(taken)));
  Wants leaves = plan_leaves(plan);
  size_t missing = 0;
  for (size_t i = 0; i < leaves.count; i++) missing += leaves.items[i]->kind == WANT_OPEN;
  /* A witness alone is progress, unless it was found under an `exists` that then stayed closed. */
  bool is_witnessed = left && match.values.terms.count &&
                      !term_equal(prover->kernel, taken->claim, chained->claim) &&
                      !term_equal(prover->kernel, mode_conclusion(left), mode_conclusion(goal));
  if (!left || (missing == leaves.count && !is_witnessed)) return checkpoint_undo_moves(&before);
  if (missing == 0 && goal_close(prover, left, LEMMA_TOWARDS(prover, emp_intro, left->claim))) left = NULL;
  if (rest) *rest = left;
  return true;
}

const char *frame_explain(Prover *prover, const Goal *goal, const Term *wanted) {
  Terms conjuncts = {0};
  collect_conjuncts(prover, wanted, &conjuncts);
  const Term *missing = conjuncts.items[0];
  const Term *whole = is_call(prover, missing, KNOWN_there_exists, NULL) ? missing : NULL;
  const Term *part = NULL;
  for (size_t i = 0; whole == missing && (part = hint_subject(prover->theory, whole, i)); i++)
    if (frame_missing(frame_plan(prover, goal, part, &(Match){.kernel = prover->kernel}, (FrameOptions){0})))
      missing = part;
  const char *remark = hints_remark(prover, goal, missing);
  const char *sentence =
      text_format(prover->arena, "no hypothesis gives %s%s", prover_mention(prover, missing),
                  *remark ? remark : opaque_remark(prover, term_head(missing)));
  Terms held = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < held.count; i++)
    if (is_call(prover, held.items[i], KNOWN_points_to, NULL) &&
        is_distribution_about(prover, missing, held.items[i]))
      return text_format(prover->arena, "%s; you hold %s, but a points-to owns no distribution", sentence,
                         prover_mention(prover, held.items[i]));
  return sentence;
}

const char *frame_mismatch(Prover *prover, const Goal *goal) {
  Match match = {.kernel = prover->kernel};
  const FramePlan *plan = frame_plan(prover, goal, mode_conclusion(goal), &match, (FrameOptions){0});
  Wants leaves = plan ? plan_leaves(plan) : (Wants){0};
  for (size_t i = 0; i < leaves.count; i++) {
    const Want *want = leaves.items[i];
    if (want->kind == WANT_HYPOTHESIS && !is_given_exactly(plan, want))
      return text_format(prover->arena, "it needs %s, but you hold %s",
                         prover_mention(prover, match_fill(&match, want->assertion)),
                         prover_mention(prover, want->hypothesis));
  }
  return NULL;
}
