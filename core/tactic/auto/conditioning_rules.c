/* conditioning_rules.c: the rules that enter and leave conditionings. */
#include "tactic/auto/search.h"
#include "tactic/auto/simplify_entailment.h"
#include "tactic/auto/views.h"
#include "tactic/conditioning/forms.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/sure.h"

/* ---- A conditioning in the conclusion ---- */

Outcome rule_conditioning(Search *search) {
  Prover *prover = search->prover;
  Branch wanted;
  if (!open_branch(prover, search->sequent.conclusion, &wanted)) return OUTCOME_INAPPLICABLE;
  bool is_open = search->open && term_equal(prover->kernel, wanted.distribution, search->open->variable);
  Search next = search_at(search, search->goal, is_open ? HEAD_OPEN_CONDITIONING : HEAD_CONDITIONING);
  next.wanted = &wanted;
  Outcome outcome = driver_apply(&next);
  if (outcome == OUTCOME_INAPPLICABLE && !is_open)
    prover_fail(prover, "no hypothesis gives a distribution to condition on, such as `X ~ …` with %s",
                prover_mention(prover, wanted.distribution));
  return proved_if(outcome == OUTCOME_PROVED);
}

/* Makes two conditionings of one on `fuse mu k`, where `mu` is or starts with the `wanted` distribution. */
static Goal *unfuse_towards(Prover *prover, Goal *goal, const Sequent *sequent, const Term *wanted) {
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *parts[2];
    if (!is_call(prover, sequent->hypotheses.items[i], KNOWN_conditioned, parts)) continue;
    while (is_call(prover, parts[0], KNOWN_fuse, parts))
      if (term_equal(prover->kernel, parts[0], wanted))
        return mode_convert_first(prover, mode_focus(prover, goal, i),
                                  marked_from(prover, goal, "unfuses", sequent->hypotheses.items[i]));
  }
  return NULL;
}

Outcome rule_unfuse(Search *search) {
  Prover *prover = search->prover;
  const Term *variable = NULL;
  branch_link(prover, search->wanted, &variable);
  return search_leaves(
      search,
      (variable && split_joint_distribution(prover, search->goal, variable, search->wanted->value->type)) ||
          unfuse_towards(prover, search->goal, &search->sequent, search->wanted->distribution));
}

typedef VECTOR(size_t) Indexes;

/* The hypotheses that the wanted conditioning may be on: that of its variable, or else all with such values.
 */
static Indexes candidates(const Search *search) {
  Prover *prover = search->prover;
  const Term *variable = NULL;
  branch_link(prover, search->wanted, &variable);
  size_t linked = variable ? distribution_index(prover, search->goal, variable) : NO_HYPOTHESIS;
  Indexes found = {0};
  for (size_t i = 0; i < search->sequent.hypotheses.count; i++)
    if ((linked == NO_HYPOTHESIS || i == linked) &&
        type_equal(conditioning_type(prover, search->sequent.hypotheses.items[i]),
                   search->wanted->value->type))
      VECTOR_PUSH(prover->arena, &found, i);
  return found;
}

Outcome rule_condition(Search *search) {
  Indexes indexes = candidates(search);
  for (size_t i = 0; i < indexes.count; i++) {
    checkpoint_rollback(search->before);
    if (search_branches(search, search->goal, indexes.items[i], search->wanted->value->name))
      return OUTCOME_PROVED;
  }
  return indexes.count ? OUTCOME_STUCK : OUTCOME_INAPPLICABLE;
}

/* If so, `condition` was the way, and no other is worth its cost. */
static bool holds_same_conditioning(const Search *search) {
  Indexes indexes = candidates(search);
  for (size_t i = 0; i < indexes.count; i++) {
    const Term *held[2];
    if (is_call(search->prover, search->sequent.hypotheses.items[indexes.items[i]], KNOWN_conditioned,
                held) &&
        term_equal(search->prover->kernel, held[0], search->wanted->distribution))
      return true;
  }
  return false;
}

/* `restated |- assertion`, where the two say the same in other words; or NULL. */
static const Theorem *prove_restatement(const Search *search, const Term *restated, const Term *assertion) {
  Prover *prover = search->prover;
  if (term_equal(prover->kernel, restated, assertion)) return LEMMA_AT(prover, entails_refl, assertion);
  Goal *link =
      goal_aside(prover, search->goal, KNOWN_CALL(prover->theory, KNOWN_entails, restated, assertion));
  if (!link) return NULL;
  link->labels = (Labels){0};
  Goal *started = mode_start(prover, link);
  const Term *held = mode_first(started);
  const Theorem *as_branches =
      is_call(prover, held, KNOWN_distributed, NULL) ? marked_from(prover, link, "unfuses", held) : NULL;
  Search plain = *search;
  plain.guesses = GUESS_PATH_LIMIT;
  return search_from(&plain, mode_convert_first(prover, started, as_branches)) ? goal_theorem(prover, link)
                                                                               : NULL;
}

Outcome rule_joint_distribution(Search *search) {
  Prover *prover = search->prover;
  if (holds_same_conditioning(search)) return OUTCOME_INAPPLICABLE;
  const Term *joined = join_branches(prover, search->sequent.conclusion);
  const Theorem *link = prove_restatement(search, joint_form(prover, joined), joined);
  if (link) link = entails_then(prover, link, prove_restatement(search, joined, search->sequent.conclusion));
  return link ? stuck_unless(search_from(search, mode_strengthen(prover, search->goal, link)))
              : OUTCOME_INAPPLICABLE;
}

/* The value at which the hypotheses of `goal` match a branch of the wanted conditioning, or NULL. */
static const Term *matching_value(const Search *search, const Goal *goal) {
  Kernel *kernel = search->prover->kernel;
  const Term *unknown = term_unknown(kernel, "w", search->wanted->value->type);
  Match match = {.kernel = kernel};
  frame_plan(search->prover, goal, term_apply(kernel, search->wanted->whole->argument, unknown), &match,
             (FrameOptions){0});
  return match_value(&match, unknown);
}

/* What the wanted value must be, as a function of that of the first hypothesis. */
static const Term *find_image(const Search *search, const Goal *goal) {
  Prover *prover = search->prover;
  Kernel *kernel = prover->kernel;
  Goal *trial = goal_aside(prover, goal, goal->claim);
  Goal *after = NULL;
  Conditioning conditioning = {.value =
                                   term_variable(kernel, "v", conditioning_type(prover, mode_first(goal))),
                               .giving = make_emp(prover)};
  if (!condition_on(prover, trial, conditioning, &after)) return NULL;
  Goal *branch = goal_leaves(prover, trial).items[0];
  const Term *image =
      term_lambda(kernel, branch->conditioned->value,
                  matching_value(search, simplify_entailment(prover, search->lemmas, branch)));
  return is_in_scope(prover, goal, image) ? image : NULL;
}

/* Whether the hypothesis at `index` is `X ~ mu`, and another one mentions X. */
static bool is_mentioned_elsewhere(Prover *prover, const Sequent *sequent, size_t index) {
  const Term *held[2];
  for (size_t i = 0; is_call(prover, sequent->hypotheses.items[index], KNOWN_distributed, held) &&
                     i < sequent->hypotheses.count;
       i++)
    if (i != index && share_randomness(prover, held[0], sequent->hypotheses.items[i])) return true;
  return false;
}

/* Joins every such hypothesis to the first, which is a conditioning. */
static Goal *join_distributions(Prover *prover, Goal *goal) {
  Sequent sequent;
  for (size_t i = 1; sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++)
    if (is_mentioned_elsewhere(prover, &sequent, i))
      return join_distributions(prover, cond_join(prover, goal, i, 0));
  return goal;
}

Outcome rule_open_image(Search *search) {
  Prover *prover = search->prover;
  Goal *goal = search->goal;
  Checkpoint before = checkpoint_take(prover, goal);
  for (size_t i = 0; search->guesses < GUESS_PATH_LIMIT && i < search->sequent.hypotheses.count; i++) {
    const Term *hypothesis = search->sequent.hypotheses.items[i];
    if (!is_call(prover, hypothesis, KNOWN_conditioned, NULL)) continue;
    const Theorem *fused = cond_combine(prover, goal, hypothesis, KNOWN_cond_fuse);
    Goal *joined = mode_focus(prover, goal, i);
    if (fused) return stuck_unless(search_from(search, mode_weaken_first(prover, joined, fused)));
    joined = join_distributions(prover, joined);
    const Term *image = joined ? find_image(search, joined) : NULL;
    if (image) {
      Goal *after = NULL;
      Conditioning conditioning = {.value = term_fresh_argument(prover->kernel, image, "v")};
      conditioning.image = term_apply(prover->kernel, image, conditioning.value);
      return stuck_unless(search_leaves(search, condition_on(prover, joined, conditioning, &after)) ==
                          OUTCOME_PROVED);
    }
    checkpoint_rollback(&before);
  }
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_condition_image(Search *search) {
  return holds_same_conditioning(search) ? OUTCOME_INAPPLICABLE : rule_open_image(search);
}

/* The branch is the one whose value matching finds, or else either side of a coin. */
Outcome rule_one_branch(Search *search) {
  Prover *prover = search->prover;
  const Branch *wanted = search->wanted;
  bool is_coin = type_is(wanted->value->type, TYPE_BOOL);
  const Term *values[] = {is_coin ? term_bool(prover->kernel, true) : matching_value(search, search->goal),
                          is_coin ? term_bool(prover->kernel, false) : NULL};
  for (size_t i = 0; i < ARRAY_LENGTH(values) && values[i] && !values[i]->has_unknown; i++) {
    const Theorem *lemma = LEMMA_AT(prover, cond_same_law, KNOWN_CALL(prover->theory, KNOWN_Dirac, values[i]),
                                    wanted->distribution, wanted->whole->argument, search->sequent.context);
    if (search_attempt(search, goal_split(prover, search->goal, lemma, 2))) return OUTCOME_PROVED;
  }
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_open_variable(Search *search) {
  Prover *prover = search->prover;
  Terms hypotheses = search->sequent.hypotheses;
  for (size_t i = 0; i < hypotheses.count; i++) {
    const Term *held[2];
    if (!is_call(prover, hypotheses.items[i], KNOWN_distributed, held) ||
        !(is_mentioned_elsewhere(prover, &search->sequent, i) ||
          share_randomness(prover, held[0], search->sequent.conclusion)))
      continue;
    Goal *next = mode_focus(prover, search->goal, i);
    next = mode_convert_first(prover, next, as_conditioning(prover, mode_first(next)));
    Search opened = search_at(search, next, search->head);
    return next ? rule_open_image(&opened) : OUTCOME_INAPPLICABLE;
  }
  return OUTCOME_INAPPLICABLE;
}

/* ---- Mixtures ---- */

/* The P of `exists mu. cond v ~ mu. P v`, unless it ties the value to a variable, whose distribution `mu`
 * must be. */
static const Term *mixed_assertion(Prover *prover, const Term *assertion) {
  const Term *predicate = NULL;
  const Term *variable = NULL;
  Branch branch;
  if (!is_call(prover, assertion, KNOWN_there_exists, &predicate)) return NULL;
  const Term *distribution = term_fresh_argument(prover->kernel, predicate, "mu");
  if (!open_branch(prover, term_apply(prover->kernel, predicate, distribution), &branch) ||
      !term_equal(prover->kernel, branch.distribution, distribution) ||
      term_has_variable(prover->kernel, branch.whole->argument, distribution))
    return NULL;
  return branch_link(prover, &branch, &variable) == NO_HYPOTHESIS ? branch.whole->argument : NULL;
}

/* It comes before framing, which guesses that the mixture is on a distribution that is held. */
Outcome rule_mixture(Search *search) {
  Prover *prover = search->prover;
  Goal *goal = search->goal;
  const Term *mixed = mixed_assertion(prover, search->sequent.conclusion);
  if (!mixed) return OUTCOME_INAPPLICABLE;
  for (size_t i = 0; i < search->sequent.hypotheses.count; i++) {
    const Term *held[2];
    if (!is_call(prover, search->sequent.hypotheses.items[i], KNOWN_conditioned, held)) continue;
    const Theorem *merge = LEMMA_AT(prover, mixture_merge, held[0], mixed);
    merge = theorem_mp(prover->kernel, merge, prove_instance(prover, goal, left_side(merge)));
    if (merge)
      return stuck_unless(search_branches(search, mode_strengthen(prover, goal, merge), i,
                                          term_fresh_argument(prover->kernel, held[1], "v")->name));
  }
  return stuck_unless(
      search_from(search, mode_strengthen(prover, goal, LEMMA_AT(prover, mixture_intro, mixed))));
}

/* ---- A conditioning that is held, where none is wanted ---- */

static bool has_conditioning(Prover *prover, const Term *assertion) {
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_sep, parts))
    return has_conditioning(prover, parts[0]) || has_conditioning(prover, parts[1]);
  if (!is_call(prover, assertion, KNOWN_there_exists, parts))
    return is_call(prover, assertion, KNOWN_conditioned, NULL);
  return has_conditioning(
      prover, term_apply(prover->kernel, parts[0], term_fresh_argument(prover->kernel, parts[0], "x")));
}

Outcome rule_leave_conditioning(Search *search) {
  Prover *prover = search->prover;
  Terms hypotheses = search->sequent.hypotheses;
  for (size_t i = 0; i < hypotheses.count; i++) {
    if (!is_call(prover, hypotheses.items[i], KNOWN_conditioned, NULL)) continue;
    if (has_conditioning(prover, search->sequent.conclusion)) break;
    if (cond_leave_first(prover, mode_focus(prover, search->goal, i))) return search_leaves(search, true);
    checkpoint_rollback(search->before);
  }
  return OUTCOME_INAPPLICABLE;
}
