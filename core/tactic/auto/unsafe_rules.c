#include "tactic/auto/unsafe_rules.h"

#include "tactic/separation/coupling.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/shape.h"
#include "tactic/separation/structure.h"
#include "tactic/wp/use_theorem.h"

/* `next` is the goal after a move on `goal`, or NULL if the move did not apply. */
static bool try_from(Search search, Goal *goal, const Goal *next) {
  if (next && search_leaves(search, goal)) return true;
  goal_reopen(goal);
  return false;
}

static Goal *with_first_conjunct(Prover *prover, Goal *goal, size_t index) {
  return mode_convert_conclusion(prover, goal, extract_conjunct(prover, mode_conclusion(goal), index));
}

static bool by_disjunct(Search search, Goal *goal, size_t index, const Term *const *sides) {
  Prover *prover = search.prover;
  const KnownName rules[] = {KNOWN_disj_intro_left, KNOWN_disj_intro_right};
  for (size_t i = 0; i < ARRAY_LENGTH(rules); i++) {
    Goal *next = with_first_conjunct(prover, goal, index);
    const Theorem *chosen = rule_at(prover->kernel, rule_known(prover, rules[i]), 2, sides);
    const Theorem *lemma =
        next ? LEMMA_AT(prover, sep_mono_left, sides[i], right_side(chosen), mode_conclusion(next)->argument)
             : NULL;
    if (try_from(search, goal, mode_strengthen(prover, next, theorem_mp(prover->kernel, lemma, chosen))))
      return true;
  }
  return false;
}

static bool is_resource(Prover *prover, const Type *type) {
  while (type_range(type) && !is_random(prover, type)) type = type_range(type);
  return is_random(prover, type) || known_type_is(prover->theory, type, KNOWN_TYPE_prop);
}

/* Gives one conjunct the hypotheses that it is linked to by random variables or variable assertions. */
static bool by_splitting(Search search, Goal *goal, const Sequent *sequent, size_t index,
                         const Term *conjunct) {
  Prover *prover = search.prover;
  Side *sides = mode_sides(prover, goal);
  Terms variables = {0};
  term_collect_variables(prover->kernel, conjunct, &variables);
  for (size_t i = 0; i < variables.count; i++)
    for (size_t j = 0; is_resource(prover, variables.items[i]->type) && j < sequent->hypotheses.count; j++) {
      if (sides[j] != SIDE_RIGHT ||
          !term_has_variable(prover->kernel, sequent->hypotheses.items[j], variables.items[i]))
        continue;
      sides[j] = SIDE_LEFT;
      term_collect_variables(prover->kernel, sequent->hypotheses.items[j], &variables);
    }
  return try_from(search, goal, mode_split(prover, with_first_conjunct(prover, goal, index), sides));
}

static const Theorem *separate_fact(void *context, const Term *term) {
  Prover *prover = context;
  if (!is_call(prover, term, KNOWN_conj, NULL)) return NULL;
  const Theorem *equation = rule_rewrite(prover->kernel, rule_known(prover, KNOWN_mode_fact_right), term);
  return equation ? equation : rule_rewrite(prover->kernel, rule_known(prover, KNOWN_mode_fact_left), term);
}

/* Framing finds witnesses only through `**`, which says the same as `/\` where one side is pure. */
static bool by_separating_facts(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  if (search.is_obligation) return false; /* Which of those become goals must not change. */
  const Theorem *equation =
      convert_outermost(prover->kernel, sequent->conclusion, separate_fact, prover, NULL);
  return equation && try_from(search, goal, mode_convert_conclusion(prover, goal, equation));
}

static bool by_conclusion(Search search, Goal *goal, const Sequent *sequent) {
  Prover *prover = search.prover;
  Terms conjuncts = {0};
  collect_conjuncts(prover, sequent->conclusion, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *sides[2];
    if (is_call(prover, conjuncts.items[i], KNOWN_disj, sides)) return by_disjunct(search, goal, i, sides);
  }
  for (size_t i = 0; conjuncts.count > 1 && i < conjuncts.count; i++) {
    const Term *conjunct = conjuncts.items[i];
    bool is_atom = is_call(prover, conjunct, KNOWN_points_to, NULL) ||
                   is_call(prover, conjunct, KNOWN_distributed, NULL);
    if (!is_atom) return by_splitting(search, goal, sequent, i, conjunct);
  }
  return false;
}

static bool by_citation(Search search, Goal *goal, Citation citation) {
  Prover *prover = search.prover;
  const Term *conclusion = rule_open(prover->kernel, citation.theorem)->conclusion;
  const Term *sides[2];
  if (!is_call(prover, conclusion, KNOWN_entails, sides) &&
      !(term_is(conclusion, BUILTIN_EQUAL, sides) && is_assertion(prover, sides[0])))
    return false;
  if (try_from(search, goal, apply_in_mode(prover, goal, &citation) ? goal : NULL)) return true;
  if (is_call(prover, sides[1], KNOWN_weakest_pre, NULL)) return false;
  return try_from(search, goal,
                  use_citation(prover, goal, &citation, NULL, &(Pattern){.kind = PATTERN_ANY}) ? goal : NULL);
}

static bool by_hypothesis(Search search, Goal *goal, size_t index, const Term *hypothesis) {
  Prover *prover = search.prover;
  const Term *parts[2];
  const KnownName projections[] = {KNOWN_conj_elim_left, KNOWN_conj_elim_right};
  for (size_t i = 0; is_call(prover, hypothesis, KNOWN_conj, parts) && i < ARRAY_LENGTH(projections); i++) {
    const Theorem *side = rule_at(prover->kernel, rule_known(prover, projections[i]), 2, parts);
    if (try_from(search, goal, mode_weaken_first(prover, mode_focus(prover, goal, index), side))) return true;
  }
  if (!search.is_obligation && try_from(search, goal, couple_laws(prover, goal, index))) return true;
  bool is_modal = is_call(prover, hypothesis, KNOWN_persistently, NULL) ||
                  is_call(prover, hypothesis, KNOWN_frameable, NULL);
  if (!is_modal && !is_implication(prover, hypothesis)) return false;
  return by_citation(search, goal,
                     (Citation){.name = "a hypothesis",
                                .theorem = LEMMA_AT(prover, entails_refl, hypothesis),
                                .is_spatial = true});
}

/* A recursive predicate that cannot unfold on its argument: the hypotheses give it for another, which must be
 * equal. */
static bool by_shape(Search search, Goal *goal) {
  Prover *prover = search.prover;
  Kernel *kernel = prover->kernel;
  Terms conjuncts = {0};
  collect_conjuncts(prover, mode_conclusion(goal), &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *awaited = awaited_shape(prover, conjuncts.items[i]);
    if (!awaited || awaited->kind == TERM_VARIABLE) continue;
    const Term *hole = term_variable(kernel, "x", awaited->type);
    const Term *unknown = term_unknown(kernel, "x", awaited->type);
    const Term *around = term_lambda(kernel, hole, term_replace(kernel, conjuncts.items[i], awaited, hole));
    Match match = {.kernel = kernel};
    if (frame_missing(
            frame_plan(prover, goal, term_apply(kernel, around, unknown), &match, (FrameOptions){0})))
      continue;
    Goal *next = with_first_conjunct(prover, goal, i);
    const Theorem *lemma = next
                               ? LEMMA_AT(prover, frame_adjust, around, match_value(&match, unknown), awaited,
                                          next->claim->function->argument, mode_conclusion(next)->argument)
                               : NULL;
    if (try_from(search, goal, goal_split(prover, next, lemma, 2))) return true;
  }
  return false;
}

/* For `exists Z. (Z, Y) ~ fuse mu k`: Y may tell what Z is. */
static bool by_revealing(Search search, Goal *goal) {
  Prover *prover = search.prover;
  const Rule *rule = rule_known(prover, KNOWN_mixture_reveals);
  Match match = {.kernel = prover->kernel};
  if (!rule || !match_term(&match, rule->conclusion->argument, mode_conclusion(goal))) return false;
  Goal *next = goal;
  const Theorem *entailment = rule_conclude(prover, &next, rule, &match, "mixture_reveals");
  return try_from(search, goal, entailment ? mode_strengthen(prover, next, entailment) : NULL);
}

bool solve_base_case(Search search, Goal *goal, const Halt *halt) {
  Prover *prover = search.prover;
  Goal *holds = NULL;
  Goal *fails = NULL;
  if (halt->kind != HALT_CALL || !halt->specification || !type_is(halt->subject->type, TYPE_BOOL) ||
      search.guesses++ >= UNSAFE_RULE_LIMIT)
    return false;
  Search opening = search;
  opening.entered = (Constants){0};
  opening.guesses = UNSAFE_RULE_LIMIT;
  if (goal_either(prover, goal, derive_excluded_middle(prover->kernel, halt->subject), NULL, &holds,
                  &fails) &&
      !close_if_absurd(search, holds) && search_from(opening, fails) && search_from(search, holds))
    return true;
  goal_reopen(goal);
  return false;
}

bool solve_by_guess(Search search, Goal *goal) {
  Sequent sequent;
  if (!sequent_of(search.prover, goal, &sequent)) return false;
  if (by_conclusion(search, goal, &sequent) || by_revealing(search, goal)) return true;
  if (search.guesses++ >= UNSAFE_RULE_LIMIT) return false;
  if (by_separating_facts(search, goal, &sequent) || by_shape(search, goal)) return true;
  for (size_t i = 0; i < sequent.hypotheses.count; i++)
    if (by_hypothesis(search, goal, i, sequent.hypotheses.items[i])) return true;
  for (size_t i = 0; search.lemmas && i < search.lemmas->theorems.count; i++)
    if (by_citation(search, goal, (Citation){.name = "a lemma", .theorem = search.lemmas->theorems.items[i]}))
      return true;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Theorem *fact = goal->facts.items[i]->theorem;
    if (fact && by_citation(search, goal, (Citation){.name = "a hypothesis", .theorem = fact})) return true;
  }
  return false;
}
