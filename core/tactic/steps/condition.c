/* condition.c: steps that enter, rearrange and leave a conditioning. */
#include "elab/print/print.h"

#include "tactic/auto/search.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/steps/pattern.h"
#include "tactic/steps/step.h"
#include "tactic/wp/use_theorem.h"

static bool cannot_condition(Prover *prover, const Goal *goal, const Term *variable) {
  const char *name = print_random(prover->theory, variable, SIZE_MAX / 2);
  Sequent sequent;
  for (size_t i = 0; sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++)
    if (share_randomness(prover, variable, sequent.hypotheses.items[i]))
      return prover_fail(prover, "cannot condition on `%s`: you hold %s but no `%s ~ …`", name,
                         prover_quote(prover, sequent.hypotheses.items[i]), name);
  return prover_fail(prover, "cannot condition on `%s`: you hold no `%s ~ …`", name, name);
}

/* Trades the distributions that `variable` is a function of for its own, as the first hypothesis. */
static Goal *with_own_distribution(Prover *prover, Goal *goal, const Term *variable) {
  const Term *distribution =
      KNOWN_CALL(prover->theory, KNOWN_distributed, variable, marginal_distribution(prover, goal, variable));
  if (!distribution ||
      !derive_distributions(
          prover,
          mode_strengthen(prover, goal, LEMMA_AT(prover, wand_apply, distribution, mode_conclusion(goal)))))
    return NULL;
  Goals leaves = goal_leaves(prover, goal);
  return leaves.count == 2 && search_obligation(prover, leaves.items[0], NULL)
             ? mode_intro_wand(prover, leaves.items[1])
             : NULL;
}

/* Reads a hypothesis or a random variable, and finds the hypothesis to condition on. */
static Goal *read_subject(Step *step, Goal *goal, size_t *index) {
  Prover *prover = step->prover;
  const Node *node = step_read_term(&step->reader);
  if (!node) return NULL;
  *index = node->kind == NODE_NAME ? label_index(goal, node->text) : NO_HYPOTHESIS;
  if (*index != NO_HYPOTHESIS) {
    const Term *hypothesis = place_term(prover, goal, (Place){node->text});
    step_mention(step, (Mention){.span = node->span, .hypothesis = hypothesis});
    if (conditioning_type(prover, hypothesis)) return goal;
    const Theorem *unfolded = as_conditioning(prover, hypothesis);
    if (unfolded) {
      goal = mode_convert_first(prover, mode_focus(prover, goal, *index), unfolded);
      *index = 0;
      return goal;
    }
    prover_fail(prover, "cannot condition on `%s`: it is %s, not a `~` or a `cond`", node->text,
                prover_quote(prover, hypothesis));
    return NULL;
  }
  const Type *random =
      type_function(prover->kernel, known_type(prover->theory, KNOWN_TYPE_outcome, NULL, NULL),
                    type_unknown(prover->kernel, "'a"));
  const Term *variable = step_elaborate(step, goal, node, random, false);
  if (!variable) return NULL;
  *index = distribution_index(prover, goal, variable);
  if (*index != NO_HYPOTHESIS) return goal;
  *index = 0;
  Goal *next = split_joint_distribution(prover, goal, variable, type_range(variable->type));
  if (!next) next = with_own_distribution(prover, goal, variable);
  if (!next) cannot_condition(prover, goal, variable);
  return next;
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

/* A name or a tuple of them, for `value`. Adds them to `locals`, and returns the pattern as a tuple name. */
static const char *read_value_pattern(Step *step, const Goal *goal, const Term *value, const Local **locals);

/* Whether a comma follows the name or the bracketed pattern that is next. */
static bool has_more_components(const StepReader *reader) {
  size_t distance = 0;
  size_t depth = 0;
  do {
    TokenKind kind = step_peek_ahead(reader, distance++);
    if (kind == TOKEN_LEFT_PAREN) depth++;
    if (kind == TOKEN_RIGHT_PAREN && depth > 0) depth--;
  } while (depth > 0 && reader->next + distance < reader->end);
  return step_peek_ahead(reader, distance) == TOKEN_COMMA;
}

static const char *read_components(Step *step, const Goal *goal, const Term *value, const Local **locals) {
  Prover *prover = step->prover;
  if (!has_more_components(&step->reader)) return read_value_pattern(step, goal, value, locals);
  const Term *first = KNOWN_CALL(prover->theory, KNOWN_fst, value);
  if (!first) {
    prover_fail(prover, "the pattern has more components than the values that are conditioned on");
    return NULL;
  }
  const char *left = read_value_pattern(step, goal, first, locals);
  const char *right = left && step_expect(&step->reader, TOKEN_COMMA)
                          ? read_components(step, goal, KNOWN_CALL(prover->theory, KNOWN_snd, value), locals)
                          : NULL;
  return right ? text_format(prover->arena, "(%s, %s)", left, right) : NULL;
}

static const char *read_value_pattern(Step *step, const Goal *goal, const Term *value, const Local **locals) {
  if (step_accept(&step->reader, TOKEN_LEFT_PAREN)) {
    budget_descend(step->prover->arena->budget);
    const char *pattern = read_components(step, goal, value, locals);
    budget_ascend(step->prover->arena->budget);
    return pattern && step_expect(&step->reader, TOKEN_RIGHT_PAREN) ? pattern : NULL;
  }
  Span span = step_span(&step->reader);
  const char *name = step_read_new_name(step, goal);
  if (!name) return NULL;
  step_mention(step, (Mention){.span = span, .term = value});
  *locals = arena_copy(step->prover->arena, &(Local){name, value, *locals}, sizeof(Local));
  return name;
}

static const Term *read_giving(Step *step, const Goal *goal, const Local *locals) {
  Prover *prover = step->prover;
  bool is_program = is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, NULL);
  const Node *node = is_program ? step_read_postcondition(&step->reader) : step_read_term(&step->reader);
  if (!node) return NULL;
  if (is_program) return elab_postcondition(prover->elaborator, locals, node);
  return elab_term(prover->elaborator, locals, node, mode_conclusion(goal)->type, false);
}

static const Term *read_image(Step *step, const Goal *goal, const Local *locals) {
  Prover *prover = step->prover;
  const Node *node = step_read_term(&step->reader);
  return node ? elab_term(prover->elaborator, locals, node, conditioning_type(prover, mode_conclusion(goal)),
                          false)
              : NULL;
}

/* A tuple pattern on a conditioning whose values are no tuples takes the conditioning inside it too. */
static Goal *fuse_for_pattern(Step *step, Goal *goal, size_t *index) {
  Prover *prover = step->prover;
  goal = mode_focus(prover, goal, *index);
  *index = 0;
  const Term *probe = term_variable(prover->kernel, "p", conditioning_type(prover, mode_first(goal)));
  if (!goal || step_peek(&step->reader) != TOKEN_LEFT_PAREN || KNOWN_CALL(prover->theory, KNOWN_fst, probe))
    return goal;
  const Theorem *fused = cond_combine(prover, goal, mode_first(goal), KNOWN_cond_fuse);
  return fused ? mode_weaken_first(prover, goal, fused) : goal;
}

/* Reads the pattern twice: the variable is named after it, and the names in it stand for parts of the
 * variable. */
static const Term *read_value(Step *step, const Goal *goal, const Local **locals) {
  Kernel *kernel = step->prover->kernel;
  const Type *type = conditioning_type(step->prover, mode_first(goal));
  StepReader start = step->reader;
  const char *pattern =
      read_value_pattern(step, goal, term_variable(kernel, "p", type), &(const Local *){NULL});
  if (!pattern) return NULL;
  const Term *value = term_variable(kernel, pattern, type);
  step->reader = start;
  return read_value_pattern(step, goal, value, locals) ? value : NULL;
}

bool step_condition(Step *step) {
  Prover *prover = step->prover;
  Conditioning conditioning = {0};
  Goal *goal = mode_start(prover, step->goal);
  if (!goal) return prover_fail(prover, "`condition` needs a goal that is an entailment or a triple");
  prover->failed_goal = goal;
  goal = read_subjects(step, goal, &conditioning.index);
  if (!goal || !step_expect_word(&step->reader, "as")) return false;
  goal = fuse_for_pattern(step, goal, &conditioning.index);
  const Local *locals = goal ? goal_locals(prover, goal) : NULL;
  if (!goal || !(conditioning.value = read_value(step, goal, &locals))) return false;
  Side *inside = step_accept(&step->reader, TOKEN_WITH) ? mode_sides(prover, goal) : NULL;
  if (inside && step_at_argument(&step->reader) && !step_read_selection(step, goal, inside)) return false;
  conditioning.inside = inside;
  if (step_accept_word(&step->reader, "giving") && !(conditioning.giving = read_giving(step, goal, locals)))
    return false;
  if (!conditioning.giving && step_accept_word(&step->reader, "using") &&
      !(conditioning.image = read_image(step, goal, locals)))
    return false;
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
  prover_fail(prover, "`%s` is not a conditioning: it is %s", name, prover_quote(prover, hypothesis));
  return NULL;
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

bool step_leave(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = focus_conditioning(step);
  if (!goal) return false;
  Labels others = {goal->labels.items + 1, goal->labels.count - 1, 0};
  for (Sequent sequent; sequent_of(prover, goal, &sequent);) {
    size_t index = 0;
    while (index < sequent.hypotheses.count &&
           (rank_index(&(Goal){.labels = others}, goal->labels.items[index].rank) != NO_HYPOTHESIS ||
            !is_call(prover, sequent.hypotheses.items[index], KNOWN_conditioned, NULL)))
      index++;
    if (index == sequent.hypotheses.count) return true;
    goal = cond_leave_first(prover, mode_focus(prover, goal, index));
  }
  return false;
}
