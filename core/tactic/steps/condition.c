/* condition.c: steps that enter, rearrange and leave a conditioning. */
#include "elab/known/tuple_name.h"
#include "elab/print/print.h"

#include "tactic/auto/search.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/steps/pattern.h"
#include "tactic/steps/step.h"
#include "tactic/wp/use_theorem.h"

static Goal *cannot_condition(Prover *prover, const Goal *goal, const Term *variable) {
  const char *name = print_random(prover->theory, variable, SIZE_MAX / 2);
  Sequent sequent;
  for (size_t i = 0; sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++)
    if (share_randomness(prover, variable, sequent.hypotheses.items[i]))
      return PROVER_REFUSE(prover, "cannot condition on `%s`: you hold %s but no `%s ~ …`", name,
                           prover_quote(prover, sequent.hypotheses.items[i]), name);
  return PROVER_REFUSE(prover, "cannot condition on `%s`: you hold no `%s ~ …`", name, name);
}

/* Trades the distributions that `variable` is a function of for its own, as the first hypothesis. */
static Goal *with_own_distribution(Prover *prover, Goal *goal, const Term *variable) {
  const Term *distribution =
      KNOWN_CALL(prover->theory, KNOWN_distributed, variable, marginal_distribution(prover, goal, variable));
  Goal *cut =
      mode_strengthen(prover, goal, LEMMA_AT(prover, wand_apply, distribution, mode_conclusion(goal)));
  Goals leaves = cut && derive_distributions(prover, cut) ? goal_leaves(prover, goal) : (Goals){0};
  if (leaves.count != 2 || !search_obligation(prover, leaves.items[0], NULL)) return NULL;
  return mode_intro_wand(prover, leaves.items[1]);
}

/* Reads a hypothesis or a random variable, and finds the hypothesis to condition on. */
static Goal *read_subject(Step *step, Goal *goal, size_t *index) {
  Prover *prover = step->prover;
  const Node *node = step_read_term(&step->reader);
  if (!node) return NULL;
  *index = node->kind == NODE_NAME ? label_index(goal, node->text) : NO_HYPOTHESIS;
  if (*index != NO_HYPOTHESIS) {
    const Term *hypothesis = mode_hypothesis(prover, goal, *index);
    step_mention(step, (Mention){.span = node->span, .hypothesis = hypothesis});
    if (conditioning_type(prover, hypothesis)) return goal;
    const Theorem *unfolded = as_conditioning(prover, hypothesis);
    if (!unfolded)
      return PROVER_REFUSE(prover, "cannot condition on `%s`: it is %s, not a `~` or a `cond`", node->text,
                           prover_quote(prover, hypothesis));
    goal = mode_convert_first(prover, mode_focus(prover, goal, *index), unfolded);
    *index = 0;
    return goal;
  }
  const Type *random = random_type(prover, type_unknown(prover->kernel, "'a"));
  const Term *variable = step_elaborate(step, goal, node, random, false);
  if (!variable) return NULL;
  *index = distribution_index(prover, goal, variable);
  if (*index != NO_HYPOTHESIS) return goal;
  *index = 0;
  Goal *next = split_joint_distribution(prover, goal, variable, type_range(variable->type));
  if (!next) next = with_own_distribution(prover, goal, variable);
  return next ? next : cannot_condition(prover, goal, variable);
}

/* Reads `subject, …`. Several become one conditioning, on tuples. */
static Goal *read_subjects(Step *step, Goal *goal, size_t *index) {
  goal = read_subject(step, goal, index);
  if (!goal || !step_accept(&step->reader, TOKEN_COMMA)) return goal;
  uint32_t rank = goal->labels.items[*index].rank;
  goal = read_subjects(step, goal, index);
  size_t first = rank_index(goal, rank);
  bool are_apart = first != NO_HYPOTHESIS && first != *index;
  Goal *joined = are_apart ? cond_join(step->prover, goal, first, *index) : NULL;
  if (goal && !joined)
    prover_fail(step->prover,
                are_apart ? "conditionings can be taken together only if all that they hold is frameable"
                          : "these must have separate laws; for one joint law, condition on the tuple");
  *index = 0;
  return joined;
}

typedef VECTOR(Span) Spans;

/* Reads a name or a tuple of them as a tuple name, and notes where each name stands. */
static const char *read_tuple_name(Step *step, const Goal *goal, bool is_in_brackets, Spans *spans) {
  Arena *arena = step->prover->arena;
  budget_descend(arena->budget);
  const char *name = NULL;
  if (step_accept(&step->reader, TOKEN_LEFT_PAREN)) {
    name = read_tuple_name(step, goal, true, spans);
    if (name && !step_expect(&step->reader, TOKEN_RIGHT_PAREN)) name = NULL;
  } else {
    VECTOR_PUSH(arena, spans, step_span(&step->reader));
    name = step_read_new_name(step, goal);
  }
  if (name && is_in_brackets && step_accept(&step->reader, TOKEN_COMMA)) {
    const char *rest = read_tuple_name(step, goal, true, spans);
    name = rest ? text_format(arena, "(%s, %s)", name, rest) : NULL;
  }
  budget_ascend(arena->budget);
  return name;
}

/* Lets the names in a tuple name stand for the components of `value`. Each takes the next span. */
static bool bind_components(Step *step, const char *name, const Term *value, Span **spans,
                            const Local **locals) {
  Prover *prover = step->prover;
  const char *halves[2];
  if (!value)
    return prover_fail(prover, "the pattern has more components than the values that are conditioned on");
  if (tuple_name_split(prover->arena, name, halves))
    return bind_components(step, halves[0], KNOWN_CALL(prover->theory, KNOWN_fst, value), spans, locals) &&
           bind_components(step, halves[1], KNOWN_CALL(prover->theory, KNOWN_snd, value), spans, locals);
  step_mention(step, (Mention){.span = *(*spans)++, .term = value});
  *locals = ARENA_MAKE(prover->arena, Local, name, value, *locals);
  return true;
}

/* Reads `giving …` or `using …` if one is next. */
static bool read_branch_claim(Step *step, const Goal *goal, const Local *locals, Conditioning *conditioning) {
  Prover *prover = step->prover;
  const Term *conclusion = mode_conclusion(goal);
  bool is_image = step_accept_word(&step->reader, "using");
  if (!is_image && !step_accept_word(&step->reader, "giving")) return true;
  bool is_program = !is_image && is_call(prover, conclusion, KNOWN_weakest_pre, NULL);
  const Node *node = is_program ? step_read_postcondition(&step->reader) : step_read_term(&step->reader);
  if (!node) return false;
  if (is_image)
    conditioning->image =
        elab_term(prover->elaborator, locals, node, conditioning_type(prover, conclusion), false);
  else
    conditioning->giving = is_program ? elab_postcondition(prover->elaborator, locals, node)
                                      : elab_term(prover->elaborator, locals, node, conclusion->type, false);
  return conditioning->image || conditioning->giving;
}

/* A tuple pattern on a conditioning whose values are no tuples takes the conditioning inside it too. */
static Goal *fuse_for_pattern(Step *step, Goal *goal) {
  Prover *prover = step->prover;
  if (!goal || step_peek(&step->reader) != TOKEN_LEFT_PAREN ||
      known_type_is(prover->theory, conditioning_type(prover, mode_first(goal)), KNOWN_TYPE_pair))
    return goal;
  const Theorem *fused = cond_combine(prover, goal, mode_first(goal), KNOWN_cond_fuse);
  return fused ? mode_weaken_first(prover, goal, fused) : goal;
}

bool step_condition(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = mode_start(prover, step->goal);
  if (!goal) return prover_fail(prover, "`condition` needs a goal that is an entailment or a triple");
  prover->failed_goal = goal;
  size_t index = 0;
  goal = read_subjects(step, goal, &index);
  if (!goal || !step_expect_word(&step->reader, "as")) return false;
  goal = fuse_for_pattern(step, mode_focus(prover, goal, index));
  Spans spans = {0};
  const char *name = goal ? read_tuple_name(step, goal, false, &spans) : NULL;
  if (!name) return false;
  const Term *value = term_variable(prover->kernel, name, conditioning_type(prover, mode_first(goal)));
  const Local *locals = goal_locals(prover, goal);
  if (!bind_components(step, name, value, &spans.items, &locals)) return false;
  Side *inside = step_accept(&step->reader, TOKEN_WITH) ? mode_sides(prover, goal) : NULL;
  if (inside && step_at_argument(&step->reader) && !step_read_selection(step, goal, inside)) return false;
  Conditioning conditioning = {.value = value, .inside = inside};
  if (!read_branch_claim(step, goal, locals, &conditioning)) return false;
  Goal *after = NULL;
  if (!condition_on(prover, goal, conditioning, &after)) return false;
  if (after && !conditioning.giving) search_obligation(prover, after, NULL);
  return true;
}

/* Reads a hypothesis that is a conditioning, and makes it the first. */
static Goal *focus_conditioning(Step *step) {
  Prover *prover = step->prover;
  const char *name = step_read_hypothesis(step, step->goal);
  if (!name) return NULL;
  const Term *hypothesis = place_term(prover, step->goal, (Place){name});
  if (is_call(prover, hypothesis, KNOWN_conditioned, NULL))
    return mode_focus(prover, step->goal, label_index(step->goal, name));
  return PROVER_REFUSE(prover, "`%s` is not a conditioning: it is %s", name,
                       prover_quote(prover, hypothesis));
}

static bool combine(Step *step, KnownName lemma) {
  Prover *prover = step->prover;
  Goal *goal = focus_conditioning(step);
  if (!goal) return false;
  const char *name = goal->labels.items[0].name;
  const Theorem *combined = cond_combine(prover, goal, mode_first(goal), lemma);
  if (!combined)
    return prover_fail(
        prover, "`%s` must hold a second conditioning, with only frameable assertions beside it", name);
  return digest_first(prover, mode_weaken_first(prover, goal, combined), NULL) != NULL;
}

bool step_fuse(Step *step) {
  return combine(step, KNOWN_cond_fuse);
}

bool step_unfuse(Step *step) {
  Prover *prover = step->prover;
  Kernel *kernel = prover->kernel;
  const char *name = step_read_hypothesis(step, step->goal);
  if (!name) return false;
  Goal *goal = mode_focus(prover, step->goal, label_index(step->goal, name));
  const Term *hypothesis = mode_first(goal);
  const Theorem *fused = convert_unfold_all(prover, known_constant(prover->theory, KNOWN_prod), hypothesis);
  if (fused) hypothesis = right_side(fused);
  const Theorem *nested = hypothesis ? marked_from(prover, goal, "unfuses", hypothesis) : NULL;
  if (!nested)
    return prover_fail(
        prover, "`%s` must be a conditioning on `fuse mu k` or `prod mu nu`, or such a law of a pair", name);
  nested = convert_then(kernel, nested, reduce_projections(prover, right_side(nested)));
  return mode_convert_first(prover, goal, convert_then(kernel, fused, nested)) != NULL;
}

bool step_swap(Step *step) {
  return combine(step, KNOWN_cond_swap);
}

bool step_reindex(Step *step) {
  Prover *prover = step->prover;
  Kernel *kernel = prover->kernel;
  StepReader *reader = &step->reader;
  Goal *goal = focus_conditioning(step);
  const char *name = goal && step_expect_word(reader, "as") ? step_read_new_name(step, goal) : NULL;
  if (!name || !step_expect(reader, TOKEN_TILDE)) return false;
  const Type *any_distribution =
      known_type(prover->theory, KNOWN_TYPE_dist, type_unknown(kernel, "'a"), NULL);
  const Term *distribution = step_elaborate(step, goal, step_read_term(reader), any_distribution, false);
  const Node *node = distribution && step_expect_word(reader, "giving") ? step_read_term(reader) : NULL;
  if (!node) return false;
  const Term *held = mode_first(goal);
  const Term *value = term_variable(kernel, name, distribution->type->arguments[0]);
  const Local *locals = &(Local){name, value, goal_locals(prover, goal)};
  const Term *image = elab_term(prover->elaborator, locals, node, conditioning_type(prover, held), false);
  const Theorem *lemma = LEMMA_AT(prover, c_transf, term_lambda(kernel, value, image), distribution,
                                  left_operand(held), held->argument);
  const Rule *rule = rule_open(kernel, lemma);
  const Theorem *moved =
      rule ? rule_conclude(prover, &goal, rule, &(Match){.kernel = kernel}, "c_transf") : NULL;
  Goals premises = goal_leaves(prover, step->goal);
  for (size_t i = 1; i < premises.count; i++) search_obligation(prover, premises.items[i], NULL);
  return mode_weaken_first(prover, goal, moved) != NULL;
}

/* Leaves the conditioning, and those that come out of it. */
bool step_leave(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = focus_conditioning(step);
  if (!goal) return false;
  Goal others = {.labels = VECTOR_FROM(Labels, goal->labels, 1)};
  for (size_t i = 0; goal && i < goal->labels.count;) {
    bool is_left = rank_index(&others, goal->labels.items[i].rank) == NO_HYPOTHESIS &&
                   is_call(prover, mode_hypothesis(prover, goal, i), KNOWN_conditioned, NULL);
    if (is_left) goal = cond_leave_first(prover, mode_focus(prover, goal, i));
    i = is_left ? 0 : i + 1;
  }
  return goal != NULL;
}
