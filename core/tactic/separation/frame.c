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
    last = entails_beside(
        prover,
        LEMMA_AT(prover, there_exists_intro, assertion->argument, match_fill(plan->match, want->witness)),
        tail);
  } else if (want->kind == WANT_UNFOLDED) {
    const Theorem *folding = theorem_symm(prover->kernel, match_fill_theorem(plan->match, want->equation));
    last = entails_beside(prover, entails_of_equation(prover, folding), tail);
  } else {
    const Theorem *right = flatten(plan, want->right, tail);
    if (!right) right = LEMMA_AT(prover, entails_refl, make_sep(prover, assertion->argument, tail));
    last = theorem_mp(
        prover->kernel,
        LEMMA_AT(prover, frame_sep, left_operand(assertion), assertion->argument, tail, left_side(right)),
        right);
    tail = left_side(right);
  }
  const Theorem *first = flatten(plan, want->left, tail);
  return first ? entails_then(prover, first, last) : last;
}

/* Whether an obligation may stand: it is proved, or the plan leaves obligations. */
static bool settle(const FramePlan *plan, Goal *obligation) {
  Prover *prover = plan->prover;
  Sequent sequent;
  if (!obligation) return false;
  for (size_t i = 0; is_call(prover, mode_conclusion(obligation), KNOWN_surely, NULL) &&
                     sequent_of(prover, obligation, &sequent) && i < sequent.hypotheses.count;
       i++)
    if (term_equal(prover->kernel, sequent.hypotheses.items[i], sequent.conclusion))
      return mode_close_by(prover, obligation, i);
  Checkpoint before = checkpoint_take(prover, obligation);
  Goal *pure =
      is_call(prover, obligation->claim, KNOWN_entails, NULL) ? sure_reduce(prover, obligation) : obligation;
  while (pure && pure != obligation &&
         (term_is(pure->claim, BUILTIN_FORALL, NULL) || term_is(pure->claim, BUILTIN_IMPLIES, NULL)))
    pure = term_is(pure->claim, BUILTIN_FORALL, NULL) ? goal_fix(prover, pure, NULL)
                                                      : goal_assume(prover, pure, NULL);
  if (pure && goal_close(prover, pure, prove_at_once(prover, pure, plan->options.lemmas))) return true;
  checkpoint_undo_moves(&before);
  return plan->options.leaves_obligations;
}

const Theorem *prove_at_once(Prover *prover, const Goal *goal, const Lemmas *lemmas) {
  const Term *sides[2];
  if (term_is(goal->claim, BUILTIN_TRUE, NULL)) return theorem_law(prover->kernel, LAW_TRUTH);
  if (term_is(goal->claim, BUILTIN_EQUAL, sides) && term_equal(prover->kernel, sides[0], sides[1]))
    return theorem_refl(prover->kernel, sides[0]);
  const Theorem *assumed = goal_assumption(prover, goal, goal->claim);
  return assumed ? assumed : prove_quickly(prover, goal, lemmas, goal->claim);
}

/* By `obligation -> rest -> claim`: the goal for the rest, or NULL with no move made. */
static Goal *with_obligation(const FramePlan *plan, Goal *goal, const Theorem *implication) {
  Checkpoint before = checkpoint_take(plan->prover, goal);
  Goal *goals = goal_split(plan->prover, goal, implication, 2);
  if (goals && settle(plan, &goals[0])) return &goals[1];
  checkpoint_undo_moves(&before);
  return NULL;
}

/* In these, the conjunct at hand is the first of the conclusion. */
static Goal *take_fact(const FramePlan *plan, Goal *goal) {
  MarkQuery query = {"right", head_constant(mode_conclusion(goal)), .term = goal->claim};
  return with_obligation(plan, goal, marked_theorem(plan->prover, query, NULL));
}

/* Makes the conjunct's argument at `place` that of the hypothesis. */
static Goal *adjust_argument(const FramePlan *plan, Goal *goal, size_t place, const Term *held) {
  Prover *prover = plan->prover;
  Kernel *kernel = prover->kernel;
  const Term *conjunct = left_operand(mode_conclusion(goal));
  Terms arguments = term_arguments(kernel, conjunct);
  const Term *wanted = arguments.items[place];
  if (term_equal(kernel, wanted, held)) return goal;
  const Term *hole = arguments.items[place] = term_variable(kernel, "X", wanted->type);
  const Term *around = term_lambda(
      kernel, hole, term_apply_all(kernel, term_head(conjunct), arguments.count, arguments.items));
  const Theorem *proper = is_random(prover, wanted->type)
                              ? prove_instance(prover, goal, KNOWN_CALL(prover->theory, KNOWN_proper, around))
                              : NULL;
  const Rule *rule = rule_known(prover, proper ? KNOWN_frame_adjust_surely : KNOWN_frame_adjust);
  const Theorem *lemma =
      rule_at(kernel, rule, TERMS(around, held, wanted, mode_context(goal), mode_conclusion(goal)->argument));
  return with_obligation(plan, goal, proper ? theorem_mp(kernel, lemma, proper) : lemma);
}

static Goal *adjust(const FramePlan *plan, Goal *goal, const Term *hypothesis) {
  Terms held = term_arguments(plan->prover->kernel, hypothesis);
  for (size_t i = 0; goal && i < held.count; i++) goal = adjust_argument(plan, goal, i, held.items[i]);
  return goal;
}

static Goal *cancel(Prover *prover, Goal *goal, uint32_t rank) {
  goal = mode_focus(prover, goal, rank_index(goal, rank));
  if (!goal) return NULL;
  if (!is_shared(prover, mode_first(goal)))
    return mode_lost_first(goal_because(prover, goal, LEMMA_TOWARDS(prover, sep_mono_right, goal->claim)));
  const Theorem *persistent =
      prove_instance(prover, goal, KNOWN_CALL(prover->theory, KNOWN_is_persistent, mode_first(goal)));
  return goal_because(prover, goal, structural_inference(prover, goal, persistent, goal->claim));
}

typedef struct Framing {
  const FramePlan *plan;
  Goal *goal;
  Wants conjuncts; /* In the order in which the conclusion has them now. */
  size_t taken;
} Framing;

static Goal *bring_forward(Framing *framing, const Want *want, size_t *place) {
  Prover *prover = framing->plan->prover;
  for (*place = 0; framing->conjuncts.items[*place] != want;) ++*place;
  return mode_convert_conclusion(prover, framing->goal,
                                 pull_conjunct(prover, mode_conclusion(framing->goal), *place));
}

/* Goes on with `next`, in which the conjunct at `place` has come to the front, or has gone. */
static void proceed(Framing *framing, Goal *next, size_t place, bool is_gone) {
  Want **items = framing->conjuncts.items;
  Want *moved = items[place];
  memmove((void *)(items + 1), (void *)items, place * sizeof(Want *));
  items[0] = moved;
  framing->conjuncts.items += is_gone;
  framing->conjuncts.count -= is_gone;
  framing->taken += is_gone;
  framing->goal = next;
}

/* Proves a fact, or makes a conjunct the same as its hypothesis. If it cannot, the conjunct stays. */
static void prepare(Framing *framing, Want *want) {
  const FramePlan *plan = framing->plan;
  const Term *hypothesis = want->kind == WANT_HYPOTHESIS ? plan->sequent.hypotheses.items[want->index] : NULL;
  if (want->kind == WANT_OPEN ||
      term_equal(plan->prover->kernel, hypothesis, match_fill(plan->match, want->assertion)))
    return;
  size_t place = 0;
  Checkpoint before = checkpoint_take(plan->prover, framing->goal);
  Goal *next = bring_forward(framing, want, &place);
  if (next) next = hypothesis ? adjust(plan, next, hypothesis) : take_fact(plan, next);
  if (next) {
    proceed(framing, next, place, !hypothesis);
  } else {
    checkpoint_undo_moves(&before);
    want->kind = WANT_OPEN;
  }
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

static Framing follow(Goal *goal, const FramePlan *plan) {
  Prover *prover = plan->prover;
  const Theorem *flat = flatten(plan, plan->root, mode_conclusion(goal)->argument);
  Framing framing = {plan, flat ? mode_strengthen(prover, goal, flat) : goal, plan_leaves(plan), 0};
  if (plan->root->kind >= WANT_SEP && !flat) framing.goal = NULL;
  Wants leaves = plan_leaves(plan);
  for (size_t i = 0; framing.goal && i < leaves.count; i++) prepare(&framing, leaves.items[i]);
  leaves =
      (Wants){arena_copy(prover->arena, framing.conjuncts.items, framing.conjuncts.count * sizeof(Want *)),
              framing.conjuncts.count, framing.conjuncts.count};
  framing.goal = line_up(plan, framing.goal, leaves);
  for (size_t i = 0; framing.goal && i < leaves.count; i++) {
    size_t place = 0;
    if (leaves.items[i]->kind != WANT_HYPOTHESIS) continue;
    Goal *next = cancel(prover, bring_forward(&framing, leaves.items[i], &place),
                        plan->goal->labels.items[leaves.items[i]->index].rank);
    proceed(&framing, next, place, true);
  }
  return framing;
}

Goal *frame_take(Goal *goal, const FramePlan *plan) {
  return goal && plan ? follow(goal, plan).goal : NULL;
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
  Goal *chained = mode_convert_conclusion(
      prover, goal, theorem_symm(prover->kernel, LEMMA_AT(prover, sep_emp, mode_conclusion(goal))));
  Framing framing = follow(chained, plan);
  /* A value may have been found under an `exists` that then stayed closed. */
  if (!framing.goal ||
      (framing.taken == 0 &&
       (match.values.terms.count == 0 || term_equal(prover->kernel, framing.goal->claim, chained->claim))))
    return checkpoint_undo_moves(&before);
  Goal *left =
      mode_convert_conclusion(prover, framing.goal, tidy_conjuncts(prover, mode_conclusion(framing.goal)));
  if (framing.taken == 0 && term_equal(prover->kernel, mode_conclusion(left), mode_conclusion(goal)))
    return checkpoint_undo_moves(&before); /* A witness was found only under an `exists` that has none. */
  if (framing.conjuncts.count == 0 && goal_close(prover, left, LEMMA_TOWARDS(prover, emp_intro, left->claim)))
    left = NULL;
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
  const Term *parts[2];
  Sequent sequent;
  bool is_law = is_call(prover, missing, KNOWN_distributed, parts);
  const char *remark = hints_remark(prover, goal, missing);
  const char *sentence =
      text_format(prover->arena, "no hypothesis gives %s%s", prover_mention(prover, missing),
                  *remark ? remark : opaque_remark(prover, term_head(missing)));
  for (size_t i = 0; is_law && sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++) {
    const Term *hypothesis = sequent.hypotheses.items[i];
    if (is_call(prover, hypothesis, KNOWN_points_to, NULL) && share_randomness(prover, parts[0], hypothesis))
      return text_format(prover->arena, "%s; you hold %s, but a points-to owns no distribution", sentence,
                         prover_mention(prover, hypothesis));
  }
  return sentence;
}

const char *frame_mismatch(Prover *prover, const Goal *goal) {
  Match match = {.kernel = prover->kernel};
  const FramePlan *plan = frame_plan(prover, goal, mode_conclusion(goal), &match, (FrameOptions){0});
  Wants leaves = plan ? plan_leaves(plan) : (Wants){0};
  for (size_t i = 0; i < leaves.count; i++) {
    if (leaves.items[i]->kind != WANT_HYPOTHESIS) continue;
    const Term *held = plan->sequent.hypotheses.items[leaves.items[i]->index];
    const Term *wanted = match_fill(&match, leaves.items[i]->assertion);
    if (!term_equal(prover->kernel, held, wanted))
      return text_format(prover->arena, "it needs %s, but you hold %s", prover_mention(prover, wanted),
                         prover_mention(prover, held));
  }
  return NULL;
}
