#include "tactic/auto/conditioning_rules.h"

#include "tactic/conditioning/branches.h"
#include "tactic/conditioning/conditioning.h"
#include "tactic/conditioning/joint.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/sure.h"

bool try_conditioning(Search search, Goal *goal, size_t index, const Term *hypothesis, const char *name) {
  Goal *after = NULL;
  Conditioning conditioning = {
      .index = index,
      .value = term_variable(search.prover->kernel, name, conditioning_type(search.prover, hypothesis))};
  return condition_on(search.prover, goal, conditioning, &after) && search_leaves(search, goal);
}

size_t hypothesis_about(Prover *prover, const Sequent *sequent, const Term *subject) {
  for (size_t i = 0; i < sequent->hypotheses.count; i++)
    if (conditioning_type(prover, sequent->hypotheses.items[i]) &&
        share_randomness(prover, subject, sequent->hypotheses.items[i]))
      return i;
  return NO_HYPOTHESIS;
}

bool is_under_conditioning(Prover *prover, const Sequent *sequent, const Term *subject) {
  for (size_t i = 0; i < sequent->hypotheses.count; i++)
    if (is_call(prover, sequent->hypotheses.items[i], KNOWN_conditioned, NULL) &&
        share_randomness(prover, subject, sequent->hypotheses.items[i]))
      return true;
  return false;
}

static bool mentions_laws(Prover *prover, const Term *assertion) {
  static const KnownName LAWS[] = {KNOWN_distributed, KNOWN_conditioned, KNOWN_stores, KNOWN_mix};
  return mentions_any_known(prover, assertion, ARRAY_LENGTH(LAWS), LAWS);
}

bool condition_for_program(Search search, Goal *goal, const Sequent *sequent, const Term *subject,
                           bool only_conditionings) {
  Prover *prover = search.prover;
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *hypothesis = sequent->hypotheses.items[i];
    if (!conditioning_type(prover, hypothesis) || !share_randomness(prover, subject, hypothesis)) continue;
    if (only_conditionings && !is_call(prover, hypothesis, KNOWN_conditioned, NULL)) continue;
    if (try_conditioning(search, goal, i, hypothesis, "v")) return true;
    if (!only_conditionings && mentions_laws(prover, sequent->conclusion->argument)) goal_reopen(goal);
    return false;
  }
  return false;
}

/* `restated |- assertion`, where the two say the same in other words; or NULL. */
static const Theorem *prove_restatement(Search search, const Goal *goal, const Term *restated,
                                        const Term *assertion) {
  Prover *prover = search.prover;
  if (term_equal(prover->kernel, restated, assertion)) return LEMMA_AT(prover, entails_refl, assertion);
  Goal *link = goal_aside(prover, goal, KNOWN_CALL(prover->theory, KNOWN_entails, restated, assertion));
  if (!link) return NULL;
  link->labels = (Labels){0};
  Goal *started = mode_start(prover, link);
  const Theorem *as_branches =
      rule_rewrite(prover->kernel, rule_known(prover, KNOWN_dist_fuse), mode_first(started));
  search.guesses = UNSAFE_RULE_LIMIT;
  return search_from(search, mode_convert_first(prover, started, as_branches)) ? goal_theorem(prover, link)
                                                                               : NULL;
}

/* Shows a conditioning from the joint law that it stands for. A failure here leaves the goal's tree alone. */
static bool solve_in_joint_form(Search search, Goal *goal) {
  Prover *prover = search.prover;
  const char *failure = prover->failure;
  if (search.guesses++ >= UNSAFE_RULE_LIMIT) return false;
  const Term *joined = join_branches(prover, mode_conclusion(goal));
  const Theorem *link = prove_restatement(search, goal, joint_form(prover, joined), joined);
  if (link) link = entails_then(prover, link, prove_restatement(search, goal, joined, mode_conclusion(goal)));
  if (!link) {
    prover->failure = failure;
    return false;
  }
  goal_reopen(goal);
  return search_from(search, mode_strengthen(prover, goal, link));
}

/* What the value of the conclusion's conditioning must be, as a function of that of the hypothesis. */
static const Term *find_image(Search search, const Goal *goal, size_t index, const Term *hypothesis,
                              const Branch *wanted) {
  Prover *prover = search.prover;
  Kernel *kernel = prover->kernel;
  Goal *trial = goal_aside(prover, goal, goal->claim);
  Goal *after = NULL;
  Conditioning conditioning = {.index = index,
                               .value = term_variable(kernel, "v", conditioning_type(prover, hypothesis)),
                               .giving = make_emp(prover)};
  if (!condition_on(prover, trial, conditioning, &after)) return NULL;
  Goal *branch = goal_leaves(prover, trial).items[0];
  const Term *value = branch->trail->value;
  const Term *unknown = term_unknown(kernel, "w", wanted->value->type);
  Match match = {.kernel = kernel};
  frame_plan(prover, search_tidy(search, branch), term_apply(kernel, wanted->whole->argument, unknown),
             &match, (FrameOptions){0});
  const Term *image = term_lambda(kernel, value, match_value(&match, unknown));
  Terms variables = {0};
  term_collect_variables(kernel, image, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!goal_find_variable(goal, variables.items[i])) return NULL;
  return image;
}

/* Joins to the first hypothesis, a conditioning, every law whose variable another hypothesis mentions. */
static Goal *join_laws(Prover *prover, Goal *goal) {
  Sequent sequent;
  for (size_t i = 1; sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++) {
    const Term *law[2];
    for (size_t j = 0;
         is_call(prover, sequent.hypotheses.items[i], KNOWN_distributed, law) && j < sequent.hypotheses.count;
         j++)
      if (j != i && share_randomness(prover, law[0], sequent.hypotheses.items[j]))
        return join_laws(prover, cond_join(prover, goal, i, 0));
  }
  return goal;
}

static bool solve_by_image(Search search, Goal *goal, const Sequent *sequent, const Branch *wanted) {
  Prover *prover = search.prover;
  for (size_t i = 0; search.guesses < UNSAFE_RULE_LIMIT && i < sequent->hypotheses.count; i++) {
    const Term *hypothesis = sequent->hypotheses.items[i];
    if (!is_call(prover, hypothesis, KNOWN_conditioned, NULL)) continue;
    const Theorem *fused = cond_combine(prover, goal, hypothesis, KNOWN_cond_fuse);
    Goal before = *goal;
    Goal *joined = mode_focus(prover, goal_again(prover, goal), i);
    if (fused) return search_from(search, mode_weaken_first(prover, joined, fused));
    joined = join_laws(prover, joined);
    const Term *image = joined ? find_image(search, joined, 0, mode_first(joined), wanted) : NULL;
    if (!image) {
      *goal = before;
      continue;
    }
    Goal *after = NULL;
    Conditioning conditioning = {.value = term_fresh_argument(prover->kernel, image, "v")};
    conditioning.image = term_apply(prover->kernel, image, conditioning.value);
    return condition_on(prover, joined, conditioning, &after) && search_leaves(search, goal);
  }
  return false;
}

/* Every outcome is in one branch: the one whose value matching finds, or else either side of a coin. */
static bool solve_in_one_branch(Search search, Goal *goal, const Branch *wanted) {
  Prover *prover = search.prover;
  Kernel *kernel = prover->kernel;
  const Term *unknown = term_unknown(kernel, "w", wanted->value->type);
  Match match = {.kernel = kernel};
  frame_plan(prover, goal, term_apply(kernel, wanted->whole->argument, unknown), &match, (FrameOptions){0});
  bool is_coin = type_is(unknown->type, TYPE_BOOL);
  const Term *values[] = {is_coin ? term_bool(kernel, true) : match_value(&match, unknown),
                          is_coin ? term_bool(kernel, false) : NULL};
  Goal before = *goal;
  const char *failure = prover->failure;
  for (size_t i = 0; i < ARRAY_LENGTH(values) && values[i] && !values[i]->has_unknown; i++) {
    const Theorem *lemma = LEMMA_AT(prover, cond_certain, values[i], wanted->distribution,
                                    wanted->whole->argument, goal->claim->function->argument);
    if (goal_split(prover, goal, lemma, 2) && search_leaves(search, goal)) return true;
  }
  *goal = before;
  prover->failure = failure;
  return false;
}

/* Where the distribution is left open, what is still random about the branch is found from a law. */
static bool solve_from_law(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *law[2];
    for (size_t j = 0; is_call(prover, sequent->hypotheses.items[i], KNOWN_distributed, law) &&
                       j <= sequent->hypotheses.count;
         j++) {
      const Term *other = j < sequent->hypotheses.count ? sequent->hypotheses.items[j] : sequent->conclusion;
      if (j == i || !share_randomness(prover, law[0], other)) continue;
      Goal *next = mode_focus(prover, goal, i);
      next = mode_convert_first(prover, next, as_conditioning(prover, mode_first(next)));
      Branch wanted;
      Sequent opened;
      return sequent_of(prover, next, &opened) && open_branch(prover, opened.conclusion, &wanted) &&
             solve_by_image(search, next, &opened, &wanted);
    }
  }
  return false;
}

static bool solve_open_conditioning(Search search, Goal *goal, const Sequent *sequent, const Branch *wanted) {
  if (solve_by_image(search, goal, sequent, wanted)) return true;
  goal_reopen(goal);
  return solve_in_one_branch(search, goal, wanted) || solve_from_law(search, goal, sequent);
}

/* Makes two conditionings of one on `fuse mu k`, where `mu` is or starts with the `wanted` distribution. */
static Goal *unfuse_towards(Prover *prover, Goal *goal, const Sequent *sequent, const Term *wanted) {
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *parts[2];
    if (!is_call(prover, sequent->hypotheses.items[i], KNOWN_conditioned, parts)) continue;
    while (is_call(prover, parts[0], KNOWN_fuse, parts))
      if (term_equal(prover->kernel, parts[0], wanted))
        return mode_convert_first(prover, mode_focus(prover, goal, i),
                                  rule_rewrite(prover->kernel, rule_known(prover, KNOWN_cond_unfuse),
                                               sequent->hypotheses.items[i]));
  }
  return NULL;
}

bool solve_conditioning(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  Branch branch;
  const Term *variable = NULL;
  if (!open_branch(prover, sequent->conclusion, &branch)) return false;
  if (search.open_law && term_equal(prover->kernel, branch.distribution, search.open_law->variable))
    return solve_open_conditioning(search, goal, sequent, &branch);
  branch_link(prover, &branch, &variable);
  Goal *split = variable ? split_joint_law(prover, goal, variable, branch.value->type) : NULL;
  if (!split) split = unfuse_towards(prover, goal, sequent, branch.distribution);
  if (split && search_from(search, split)) return true;
  goal_reopen(goal);
  bool same_law = false;
  size_t linked = variable ? law_index(prover, goal, variable) : NO_HYPOTHESIS;
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *hypothesis = sequent->hypotheses.items[i];
    if ((linked != NO_HYPOTHESIS && i != linked) ||
        !type_equal(conditioning_type(prover, hypothesis), branch.value->type))
      continue;
    same_law |= is_call(prover, hypothesis, KNOWN_conditioned, NULL) &&
                term_equal(prover->kernel, hypothesis->function, branch.whole->function);
    goal_reopen(goal);
    if (try_conditioning(search, goal, i, hypothesis, branch.value->name)) return true;
  }
  if (!same_law && solve_by_image(search, goal, sequent, &branch)) return true;
  if (!same_law && solve_in_joint_form(search, goal)) return true;
  if (goal->is_reduced) return false;
  const Theorem *trivial =
      rule_rewrite(prover->kernel, rule_known(prover, KNOWN_c_dirac), sequent->conclusion);
  if (trivial) return search_from(search, mode_convert_conclusion(prover, goal, trivial));
  return prover_fail(prover, "no hypothesis gives a distribution to condition on, such as `X ~ …` with %s",
                     prover_quote(prover, branch.distribution));
}

/* The P of `exists mu. cond v ~ mu. P v`, unless it ties the value to a variable, whose law `mu` must be. */
static const Term *mixed_assertion(Prover *prover, const Term *assertion) {
  const Term *predicate = NULL;
  const Term *variable = NULL;
  Branch branch;
  if (!is_call(prover, assertion, KNOWN_there_exists, &predicate)) return NULL;
  const Term *law = term_fresh_argument(prover->kernel, predicate, "mu");
  if (!open_branch(prover, term_apply(prover->kernel, predicate, law), &branch) ||
      !term_equal(prover->kernel, branch.distribution, law) ||
      term_has_variable(prover->kernel, branch.whole->argument, law))
    return NULL;
  return branch_link(prover, &branch, &variable) == NO_HYPOTHESIS ? branch.whole->argument : NULL;
}

bool is_mixture(Prover *prover, const Term *assertion) {
  return mixed_assertion(prover, assertion) != NULL;
}

bool solve_mixture(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  const Term *mixed = mixed_assertion(prover, sequent->conclusion);
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *held[2];
    if (!is_call(prover, sequent->hypotheses.items[i], KNOWN_conditioned, held)) continue;
    const Theorem *merge = LEMMA_AT(prover, mixture_merge, held[0], mixed);
    merge = theorem_mp(prover->kernel, merge, class_prove(prover, goal, left_side(merge)));
    if (merge)
      return try_conditioning(search, mode_strengthen(prover, goal, merge), i, sequent->hypotheses.items[i],
                              term_fresh_argument(prover->kernel, held[1], "v")->name);
  }
  return search_from(search, mode_strengthen(prover, goal, LEMMA_AT(prover, mixture_intro, mixed)));
}

static bool has_conditioning(Prover *prover, const Term *assertion) {
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_sep, parts))
    return has_conditioning(prover, parts[0]) || has_conditioning(prover, parts[1]);
  if (!is_call(prover, assertion, KNOWN_there_exists, parts))
    return is_call(prover, assertion, KNOWN_conditioned, NULL);
  return has_conditioning(
      prover, term_apply(prover->kernel, parts[0], term_fresh_argument(prover->kernel, parts[0], "x")));
}

Goal *leave_conditioning(Prover *prover, Goal *goal, const Sequent *sequent) {
  for (size_t i = 0; !has_conditioning(prover, sequent->conclusion) && i < sequent->hypotheses.count; i++) {
    Goal *next = is_call(prover, sequent->hypotheses.items[i], KNOWN_conditioned, NULL)
                     ? cond_leave_first(prover, mode_focus(prover, goal, i))
                     : NULL;
    if (next) return next;
    goal_reopen(goal);
  }
  return NULL;
}
