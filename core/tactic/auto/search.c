/* search.c: each round tidies the hypotheses, and then makes the first move that applies: a case split that
 * the goal calls for, running the program, framing, or a rule for what framing left. search_cond.c has the
 * moves for conditionings, and guess.c those that may have to be taken back. */
#include "tactic/auto/search.h"

#include "tactic/auto/automation.h"
#include "tactic/auto/conditioning_rules.h"
#include "tactic/auto/infer_distribution.h"
#include "tactic/auto/latent_variable.h"
#include "tactic/auto/leftover.h"
#include "tactic/auto/unsafe_rules.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/ghost.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/shape.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/wp/use_theorem.h"
#include "tactic/wp/wp.h"

static bool solve(Search search, Goal *goal);

bool search_leaves(Search search, Goal *goal) {
  Goals leaves = goal_leaves(search.prover, goal);
  for (size_t i = 0; i < leaves.count; i++)
    if (leaves.items[i] == goal || !solve(search, leaves.items[i])) return false;
  return goal != NULL;
}

/* ---- Tidying ---- */

static Goal *simplify_hypothesis(Search search, Goal *goal, size_t index, const Term *hypothesis) {
  Prover *prover = search.prover;
  if (is_call(prover, hypothesis, KNOWN_weakest_pre, NULL)) return goal;
  const Theorem *equation = simplify(prover, goal, search.lemmas, hypothesis);
  const Term *simpler = equation ? right_side(equation) : hypothesis;
  if (is_call(prover, simpler, KNOWN_mix, NULL))
    equation = convert_then(prover->kernel, equation, convert_unfold(prover, simpler));
  const Constant *head = head_constant(hypothesis);
  if (!equation && (is_call(prover, hypothesis, KNOWN_points_to, NULL) ||
                    is_call(prover, hypothesis, KNOWN_distributed, NULL) || !head))
    return goal;
  return digest_first(prover, mode_convert_first(prover, mode_focus(prover, goal, index), equation), NULL);
}

static Goal *tidy_once(Search search, Goal *goal, bool *changed) {
  Prover *prover = search.prover;
  Labels labels = goal->labels;
  Sequent sequent;
  for (size_t i = labels.count; i-- > 0 && sequent_of(prover, goal, &sequent);) {
    size_t index = rank_index(goal, labels.items[i].rank);
    if (index != NO_HYPOTHESIS)
      goal = simplify_hypothesis(search, goal, index, sequent.hypotheses.items[index]);
  }
  labels = goal ? goal->labels : (Labels){0};
  for (size_t i = 0; i < labels.count; i++) {
    Goal *next = sure_eliminate(prover, goal, rank_index(goal, labels.items[i].rank), true);
    *changed |= next && next->labels.count < goal->labels.count;
    if (next) goal = next;
  }
  return goal;
}

Goal *search_tidy(Search search, Goal *goal) {
  Prover *prover = search.prover;
  for (size_t i = goal->facts.count; i-- > 0;) {
    Goal *next = i < goal->facts.count ? goal_substitute(prover, goal, goal->facts.items[i]) : NULL;
    if (next) goal = next;
  }
  for (bool changed = true; goal && changed;) {
    changed = false;
    goal = tidy_once(search, goal, &changed);
  }
  const Term *conclusion = mode_conclusion(goal);
  if (!conclusion) return NULL;
  if (is_call(prover, conclusion, KNOWN_weakest_pre,
              NULL)) /* The program stays as its specifications have it. */
    return mode_convert_conclusion(prover, goal,
                                   derive_under(prover->kernel, conclusion->function,
                                                simplify(prover, goal, search.lemmas, conclusion->argument)));
  goal = mode_convert_conclusion(
      prover, goal, convert_unfold_all(prover, known_constant(prover->theory, KNOWN_mix), conclusion));
  return goal ? mode_convert_conclusion(prover, goal,
                                        simplify(prover, goal, search.lemmas, mode_conclusion(goal)))
              : NULL;
}

/* Whether `term` uses an assertion of the user's that stays folded, and that `other` (if given) uses too. */
static bool has_folded(Search search, const Term *term, const Term *other) {
  Prover *prover = search.prover;
  if (!search.lemmas->keeps_predicates) return false;
  Constants used = constants_of(prover, term);
  Constants shared = other ? constants_of(prover, other) : used;
  for (size_t i = 0; i < used.count; i++) {
    const Constant *constant = used.items[i];
    const Type *result = constant->type;
    while (type_range(result)) result = type_range(result);
    if (!constant->body || constant->is_recursive ||
        !known_type_is(prover->theory, result, KNOWN_TYPE_prop) ||
        prover_is_library_constant(prover, constant))
      continue;
    for (size_t j = 0; j < shared.count; j++)
      if (shared.items[j] == constant) return true;
  }
  return false;
}

static bool solve_unfolded(Search search, Goal *goal) {
  Lemmas lemmas = *search.lemmas;
  lemmas.keeps_predicates = false;
  search.lemmas = &lemmas;
  goal_reopen(goal);
  return solve(search, goal);
}

/* ---- Case splits ---- */

bool close_if_absurd(Search search, Goal *goal) {
  Prover *prover = search.prover;
  return goal_close(
      prover, goal,
      derive_absurd(prover->kernel,
                    prove_quickly(prover, goal, search.lemmas, term_bool(prover->kernel, false)),
                    goal->claim));
}

static bool split_on(Search search, Goal *goal, const Term *subject) {
  Prover *prover = search.prover;
  Goal *holds = NULL;
  Goal *fails = NULL;
  if (type_is(subject->type, TYPE_BOOL) && subject->kind != TERM_VARIABLE)
    goal_either(prover, goal, derive_excluded_middle(prover->kernel, subject), NULL, &holds, &fails);
  else
    goal_cases(prover, goal, subject, NULL, 0);
  Goals cases = goal_leaves(prover, goal);
  for (size_t i = 0; i < cases.count; i++)
    if (cases.items[i] == goal ||
        (!close_if_absurd(search, cases.items[i]) && !solve(search, cases.items[i])))
      return false;
  return true;
}

/* What an `if` or a `match` among the conjuncts of `assertion`, or as an argument of one, is waiting for. */
static const Term *awaited(Prover *prover, const Term *assertion, bool looks_inside) {
  Terms conjuncts = {0};
  collect_conjuncts(prover, assertion, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Constant *head = head_constant(conjuncts.items[i]);
    Terms arguments = term_arguments(prover->kernel, conjuncts.items[i]);
    if (head && head->kind == CONSTANT_CASES) return arguments.items[0];
    for (size_t j = 0; looks_inside && j < arguments.count; j++)
      if (term_is(arguments.items[j], BUILTIN_IF, NULL))
        return term_arguments(prover->kernel, arguments.items[j]).items[0];
  }
  return NULL;
}

/* What must be split on before a hypothesis shows the cell at `location`. */
static const Term *shape_of(Prover *prover, const Sequent *sequent, const Term *location) {
  const Term *shape = NULL;
  for (size_t i = 0; !shape && i < sequent->hypotheses.count; i++)
    if (share_randomness(prover, location, sequent->hypotheses.items[i]))
      shape = awaited_shape(prover, sequent->hypotheses.items[i]);
  return shape;
}

/* ---- Programs ---- */

/* Where nothing else can help, as when a program is stuck, the hypotheses are worth a full search. */
static bool close_if_contradictory(Search search, Goal *goal) {
  Prover *prover = search.prover;
  Goal *aside = goal_aside(prover, goal, term_bool(prover->kernel, false));
  return search_obligation(prover, aside, search.lemmas) &&
         goal_close(prover, goal, derive_absurd(prover->kernel, goal_theorem(prover, aside), goal->claim));
}

static bool solve_halted(Search search, Goal *goal, Halt halt) {
  Prover *prover = search.prover;
  Sequent sequent;
  goal = note_supports(prover, goal);
  if (!sequent_of(prover, goal, &sequent)) return false;
  if (halt.kind == HALT_CHOICE) return split_on(search, goal, halt.subject);
  if (close_if_absurd(search, goal) || (halt.kind == HALT_STUCK && close_if_contradictory(search, goal)))
    return true;
  bool is_hidden =
      halt.kind == HALT_CALL && halt.specification && is_under_conditioning(prover, &sequent, halt.subject);
  if (halt.kind != HALT_RANDOM_CHOICE && !is_hidden && has_folded(search, sequent.context, NULL))
    return solve_unfolded(search, goal);
  const Term *waited = awaited(prover, sequent.context, false);
  if (waited) return split_on(search, goal, waited);
  const Term *shape = halt.kind == HALT_NO_CELL && search.guesses++ < UNSAFE_RULE_LIMIT
                          ? shape_of(prover, &sequent, halt.subject)
                          : NULL;
  if (shape && split_on(search, goal, shape)) return true;
  if (shape) return false;
  bool is_random = halt.kind == HALT_RANDOM_CHOICE || share_randomness(prover, halt.redex, sequent.context);
  bool may_infer = is_random && !search.open_law;
  Goal *rest = may_infer ? infer_postcondition(search, goal) : NULL;
  if ((rest && solve(search, rest)) || (may_infer && solve_hidden_conditioning(search, goal))) return true;
  if (rest) return false;
  const char *obstacle = prover->failure;
  const Term *cause = halt.kind == HALT_CALL && !is_hidden ? halt.redex : halt.subject;
  bool needs_value = halt.kind == HALT_RANDOM_CHOICE || (halt.kind == HALT_CALL && !halt.specification);
  if (cause && condition_for_program(search, goal, &sequent, cause, !needs_value)) return true;
  if (goal->is_reduced) return false;
  if (solve_base_case(search, goal, &halt)) return true;
  prover->failed_goal = NULL;
  return prover_fail(prover, "%s", obstacle ? obstacle : wp_explain(prover, goal, &halt));
}

static bool solve_program(Search search, Goal *goal) {
  Execution execution = {.prover = search.prover,
                         .lemmas = search.lemmas,
                         .entered = search.entered,
                         .splits_cases = true,
                         .passed_specification = search.passed_specification};
  Goal *next = wp_run(&execution, goal);
  search.entered = execution.entered;
  if (execution.halt.kind == HALT_NONE ? next != goal && solve(search, next)
                                       : solve_halted(search, next, execution.halt))
    return true;
  if (!execution.bypass) return false;
  /* The user meant the listed specification for that call, so what it lacked says more than what came later.
   */
  goal_reopen(execution.bypass);
  return prover_fail(search.prover, "%s", wp_explain(search.prover, execution.bypass, &execution.bypassed));
}

/* ---- Assertions ---- */

/* The rules that lose nothing, by the connective of a hypothesis. */
static bool open_hypothesis(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  const Pattern any = {.kind = PATTERN_ANY};
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *hypothesis = sequent->hypotheses.items[i];
    bool is_update = is_call(prover, hypothesis, KNOWN_update, NULL);
    if (!is_update && !is_call(prover, hypothesis, KNOWN_disj, NULL)) continue;
    if (destruct_first(prover, mode_focus(prover, goal, i),
                       &(Pattern){is_update ? PATTERN_UPDATE : PATTERN_EITHER, NULL, &any, &any}))
      return true;
    goal_reopen(goal);
  }
  return false;
}

/* The same, by the connective of the conclusion. */
static bool open_conclusion(Prover *prover, Goal *goal, const Term *conclusion) {
  const Term *inside = NULL;
  if (is_call(prover, conclusion, KNOWN_conj, NULL))
    return goal_split(prover, goal, LEMMA_TOWARDS(prover, conj_intro, goal->claim), 2) != NULL;
  if (is_call(prover, conclusion, KNOWN_update, &inside))
    return mode_strengthen(prover, goal, LEMMA_AT(prover, upd_intro, inside)) != NULL;
  if (is_call(prover, conclusion, KNOWN_persistently, NULL))
    return mode_enter_modality(prover, goal, KNOWN_is_persistent, KNOWN_mode_box);
  if (is_call(prover, conclusion, KNOWN_frameable, NULL))
    return mode_enter_modality(prover, goal, KNOWN_is_frameable, KNOWN_mode_frameable);
  return introduce_all(prover, goal) != goal;
}

static bool solve_by_choice_of_cell(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  const Term *choice = choice_of_cell(prover, goal, sequent->conclusion);
  if (!choice) return false;
  size_t law = hypothesis_about(prover, sequent, choice);
  if (is_random(prover, choice->type)
          ? law != NO_HYPOTHESIS && try_conditioning(search, goal, law, sequent->hypotheses.items[law], "v")
          : split_on(search, goal, choice))
    return true;
  goal_reopen(goal);
  return false;
}

static bool solve_unframed(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  Terms conjuncts = {0};
  collect_conjuncts(prover, sequent->conclusion, &conjuncts);
  if (is_call(prover, sequent->conclusion, KNOWN_conditioned, NULL))
    return solve_conditioning(search, goal, sequent);
  if (derive_laws(prover, goal)) return search_leaves(search, goal);
  if (close_if_absurd(search, goal) || solve_by_guess(search, goal)) return true;
  const Term *waited = awaited(prover, make_sep(prover, sequent->conclusion, sequent->context), true);
  if (waited) return split_on(search, goal, waited);
  if (solve_by_choice_of_cell(search, goal, sequent)) return true;
  if (!search.open_law && close_if_contradictory(search, goal)) return true;
  return prover_fail(prover, "%s", frame_explain(prover, goal, conjuncts.items[0]));
}

static bool is_plainly_false(Prover *prover, const Goal *goal) {
  if (!is_call(prover, goal->claim, KNOWN_entails, NULL)) return term_is(goal->claim, BUILTIN_FALSE, NULL);
  Terms conjuncts = {0};
  collect_conjuncts(prover, goal->claim->argument, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (is_call(prover, conjuncts.items[i], KNOWN_pure, NULL) &&
        term_is(conjuncts.items[i]->argument, BUILTIN_FALSE, NULL))
      return true;
  return false;
}

/* A bare `false` would tell the user nothing, so a goal that came down to it is shown instead. */
static bool fail_at(Prover *prover, Goal *goal) {
  goal_reopen(goal);
  prover->failed_goal = goal;
  const char *mismatch = frame_mismatch(prover, goal);
  return prover_fail(prover, "%s", mismatch ? mismatch : DEAD_END);
}

static bool solve_framed(Search search, Goal *goal, const Goal *rest) {
  Prover *prover = search.prover;
  Goals leaves = goal_leaves(prover, goal);
  for (size_t i = 0; i < leaves.count; i++) {
    if (solve(search, leaves.items[i])) continue;
    bool is_false = prover->failed_goal || is_plainly_false(prover, goal_leaves(prover, goal).items[0]);
    return leaves.items[i] != rest && is_false && fail_at(prover, goal);
  }
  return true;
}

static bool solve_by_framing(Search search, Goal *goal, const Sequent *sequent) {
  Goal *rest = NULL;
  if (frame_conclusion(search.prover, goal,
                       (FrameOptions){.lemmas = search.lemmas, .leaves_obligations = true}, &rest))
    return solve_framed(search, goal, rest);
  return solve_unframed(search, goal, sequent);
}

/* Framing guesses that the mixture is on a law that is held. That is seldom so, and its failure says less. */
static bool solve_as_mixture(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  if (solve_mixture(search, goal, sequent)) return true;
  Goal attempt = *goal;
  const char *failure = prover->failure;
  const Goal *failed_goal = prover->failed_goal;
  goal_reopen(goal);
  if (solve_by_framing(search, goal, sequent)) return true;
  *goal = attempt;
  prover->failure = failure;
  prover->failed_goal = failed_goal;
  return false;
}

static bool solve_tidied(Search search, Goal *goal) {
  Prover *prover = search.prover;
  Sequent sequent;
  Goal *next = NULL;
  if (!goal || !sequent_of(prover, goal, &sequent)) return false;
  for (size_t i = 0; i < sequent.hypotheses.count; i++)
    if (term_equal(prover->kernel, sequent.hypotheses.items[i], sequent.conclusion))
      return mode_close_by(prover, goal, i);
  if (open_hypothesis(search, goal, &sequent) || use_distinct_cells(prover, goal) ||
      open_conclusion(prover, goal, sequent.conclusion))
    return search_leaves(search, goal);
  if (is_call(prover, sequent.conclusion, KNOWN_weakest_pre, NULL)) return solve_program(search, goal);
  const Term *waited = awaited(prover, make_sep(prover, sequent.conclusion, sequent.context), false);
  if (waited) return split_on(search, goal, waited);
  if (is_emp(prover, sequent.conclusion))
    return goal_close(prover, goal, LEMMA_TOWARDS(prover, emp_intro, goal->claim));
  if ((next = leave_conditioning(prover, goal, &sequent))) return solve(search, next);
  if ((next = sure_reduce(prover, goal)) ||
      (next = goal_because(prover, goal, LEMMA_TOWARDS(prover, pure_intro, goal->claim))))
    return solve(search, next);
  return is_mixture(prover, sequent.conclusion) ? solve_as_mixture(search, goal, &sequent)
                                                : solve_by_framing(search, goal, &sequent);
}

static bool solve_entailment(Search search, Goal *goal) {
  Prover *prover = search.prover;
  Goal *tidied = note_supports(prover, search_tidy(search, goal));
  bool is_program = is_call(prover, mode_conclusion(tidied), KNOWN_weakest_pre, NULL);
  if (tidied && !is_program && !search.has_fallback && has_folded(search, tidied->claim, NULL)) {
    search.has_fallback = true;
    bool may_cancel = has_folded(search, tidied->claim->function, mode_conclusion(tidied));
    return (may_cancel && solve_tidied(search, tidied)) || solve_unfolded(search, tidied);
  }
  if (solve_tidied(search, tidied)) return true;
  Goals left = goal_leaves(prover, tidied);
  if (tidied && is_plainly_false(prover, tidied)) return fail_at(prover, goal);
  return left.count && !prover->failed_goal && is_plainly_false(prover, left.items[0]) &&
         fail_at(prover, tidied);
}

/* ---- Any claim ---- */

static bool is_about_assertions(Prover *prover, const Term *claim) {
  const Term *parts[2];
  if (term_is(claim, BUILTIN_AND, parts))
    return is_about_assertions(prover, parts[0]) || is_about_assertions(prover, parts[1]);
  if (term_is(claim, BUILTIN_IMPLIES, parts)) return is_about_assertions(prover, parts[1]);
  if (term_is(claim, BUILTIN_FORALL, parts))
    return is_about_assertions(
        prover, term_apply(prover->kernel, parts[0], term_fresh_argument(prover->kernel, parts[0], "x")));
  return is_call(prover, claim, KNOWN_entails, NULL) || is_class_claim(prover, claim) ||
         (term_is(claim, BUILTIN_EQUAL, parts) && is_assertion(prover, parts[0]));
}

static bool solve_pure(Search search, Goal *goal) {
  Prover *prover = search.prover;
  if ((search.is_about_assertions ? prove_remainder : prove_pure)(prover, goal, search.lemmas)) return true;
  Goals left = goal_leaves(prover, goal);
  bool says_nothing = left.count && left.items[0] != goal && is_plainly_false(prover, left.items[0]) &&
                      left.items[0]->facts.count <= goal->facts.count;
  return says_nothing && !prover->failure && fail_at(prover, goal);
}

Outcome rule_open_distribution(Search *search) {
  if (!search->open_law || !is_open_claim(search->prover, search->open_law, search->goal->claim))
    return OUTCOME_INAPPLICABLE;
  return proved_if(assume_open_claim(search->prover, search->open_law, search->goal));
}

Outcome rule_pure(Search *search) {
  if (is_about_assertions(search->prover, search->goal->claim)) return OUTCOME_INAPPLICABLE;
  return proved_if(solve_pure(*search, search->goal));
}

Outcome rule_side_condition(Search *search) {
  return closed_if(
      goal_close(search->prover, search->goal, prove_side_condition(search->prover, search->goal, false)));
}

Outcome rule_entailment(Search *search) {
  if (!is_call(search->prover, search->goal->claim, KNOWN_entails, NULL)) return OUTCOME_INAPPLICABLE;
  Goal *goal = mode_start(search->prover, search->goal);
  return proved_if(goal && solve_entailment(*search, goal));
}

Outcome rule_connective(Search *search) {
  Prover *prover = search->prover;
  Goal *goal = search->goal;
  if (term_is(goal->claim, BUILTIN_AND, NULL))
    goal_split(prover, goal,
               derive_law(prover->kernel, LAW_AND_INTRO,
                          TERMS(goal->claim->function->argument, goal->claim->argument)),
               2);
  else if (term_is(goal->claim, BUILTIN_EQUAL, NULL))
    goal_split(prover, goal, LEMMA_TOWARDS(prover, entails_antisym, goal->claim), 2);
  else if (introduce_all(prover, goal) == goal && !open_algebra_claim(prover, goal))
    return proved_if(
        prover_fail(prover, is_call(prover, goal->claim, KNOWN_embeds, NULL)
                                ? "ghost state must embed in `val`, and no `@rule` says that this type does"
                                : "that does not follow from the shape of the assertion"));
  return proved_if(search_leaves(*search, goal));
}

bool search_descend(Search *search) {
  *search->is_too_deep |= search->rounds++ > SEARCH_DEPTH_LIMIT;
  return !*search->is_too_deep;
}

static bool solve(Search search, Goal *goal) {
  if (!goal || !search_descend(&search)) return false;
  search.prover->failure = NULL;
  search.prover->failed_goal = NULL;
  search.goal = goal;
  search.head = HEAD_CLAIM;
  return driver_run(&search);
}

bool search_from(Search search, Goal *goal) {
  return solve(search, goal);
}

/* Specifications speak of the user's predicates, so those stay folded for as long as that helps. */
static Search start_search(Prover *prover, const Goal *goal, const Lemmas *lemmas) {
  Lemmas *own = arena_copy(prover->arena, lemmas ? lemmas : &(Lemmas){0}, sizeof(Lemmas));
  own->keeps_predicates = true;
  return (Search){.prover = prover,
                  .lemmas = own,
                  .entered = goal->opened,
                  .is_too_deep = ARENA_NEW(prover->arena, bool),
                  .passed_specification = ARENA_NEW(prover->arena, bool),
                  .is_about_assertions = is_about_assertions(prover, goal->claim)};
}

bool search_proof(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  Search search = start_search(prover, goal, lemmas);
  if (solve(search, goal)) return true;
  if (*search.passed_specification) { /* Opening a call is the cheaper way, as it needs no conditioning. */
    search.passed_specification = NULL;
    *search.is_too_deep = false;
    goal_reopen(goal);
    if (solve(search, goal)) return true;
  }
  if (!*search.is_too_deep) return explain_leftover(prover, goal, search.is_about_assertions);
  goal_reopen(goal);
  return prover_fail(prover,
                     "a path through it takes too many choices; a long loop needs `induction`, and one "
                     "with no bound has no proof");
}

typedef struct Obligation {
  Search search;
  Goal *goal;
  bool is_proved;
} Obligation;

static void attempt_obligation(void *context) {
  Obligation *obligation = context;
  obligation->is_proved = solve(obligation->search, obligation->goal);
}

bool search_obligation(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  Obligation obligation = {start_search(prover, goal, lemmas), goal, false};
  obligation.search.is_obligation = true;
  const char *failure = prover->failure;
  const Goal *failed_goal = prover->failed_goal;
  budget_attempt(prover->arena->budget, OBLIGATION_WORK, attempt_obligation, &obligation);
  if (!obligation.is_proved) goal_reopen(goal);
  prover->failure = failure;
  prover->failed_goal = failed_goal;
  return obligation.is_proved;
}

Prover prover_create(Theory *theory, Elaborator *elaborator) {
  static const Solvers SOLVERS = {class_prove, prove_pure, search_obligation};
  return (Prover){.kernel = theory->kernel,
                  .arena = theory->kernel->arena,
                  .theory = theory,
                  .elaborator = elaborator,
                  .solvers = &SOLVERS};
}
