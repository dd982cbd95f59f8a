/* unsafe_rules.c: the rules that may lead nowhere, for a sequent on which framing has done what it can. */
#include "tactic/auto/search.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/wp/use_theorem.h"

/* ---- By the conclusion ---- */

static Terms wanted_conjuncts(const Search *search) {
  Terms conjuncts = {0};
  collect_conjuncts(search->prover, search->sequent.conclusion, &conjuncts);
  return conjuncts;
}

static Goal *with_first_conjunct(const Search *search, size_t index) {
  return mode_convert_conclusion(search->prover, search->goal,
                                 extract_conjunct(search->prover, search->sequent.conclusion, index));
}

/* The index of the first `\/`, or the count. */
static size_t first_disjunction(Prover *prover, Terms conjuncts) {
  size_t index = 0;
  while (index < conjuncts.count && !is_call(prover, conjuncts.items[index], KNOWN_disj, NULL)) index++;
  return index;
}

Outcome rule_choose_disjunct(Search *search) {
  Prover *prover = search->prover;
  Terms conjuncts = wanted_conjuncts(search);
  size_t index = first_disjunction(prover, conjuncts);
  for (size_t i = 0; index < conjuncts.count && i < 2; i++) {
    Goal *next = with_first_conjunct(search, index);
    const Theorem *chosen = injection(prover, conjuncts.items[index], i);
    if (next && search_attempt(
                    search, mode_strengthen(prover, next,
                                            entails_beside(prover, chosen, mode_conclusion(next)->argument))))
      return OUTCOME_PROVED;
  }
  return OUTCOME_INAPPLICABLE;
}

static bool is_resource(Prover *prover, const Type *type) {
  while (type_range(type) && !is_random(prover, type)) type = type_range(type);
  return is_random(prover, type) || known_type_is(prover->theory, type, KNOWN_TYPE_prop);
}

/* Puts on the left the hypotheses that random variables or variable assertions link to the conjunct. */
static Side *linked_hypotheses(const Search *search, const Term *conjunct) {
  Prover *prover = search->prover;
  const Sequent *sequent = &search->sequent;
  Side *sides = mode_sides(prover, search->goal);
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
  return sides;
}

Outcome rule_split_resources(Search *search) {
  Prover *prover = search->prover;
  Terms conjuncts = wanted_conjuncts(search);
  if (conjuncts.count < 2 || first_disjunction(prover, conjuncts) < conjuncts.count)
    return OUTCOME_INAPPLICABLE;
  for (size_t i = 0; i < conjuncts.count; i++)
    if (!is_call(prover, conjuncts.items[i], KNOWN_points_to, NULL) &&
        !is_call(prover, conjuncts.items[i], KNOWN_distributed, NULL))
      return search_leaves(search, mode_split(prover, with_first_conjunct(search, i),
                                              linked_hypotheses(search, conjuncts.items[i])));
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_library_witness(Search *search) {
  Prover *prover = search->prover;
  if (!is_call(prover, search->sequent.conclusion, KNOWN_there_exists, NULL)) return OUTCOME_INAPPLICABLE;
  const Rule *rule =
      rule_open(prover->kernel, marked_to(prover, NULL, "backward", search->sequent.conclusion));
  if (!rule) return OUTCOME_INAPPLICABLE;
  Goal *next = search->goal;
  const Theorem *theorem = rule_conclude(prover, &next, rule, &(Match){.kernel = prover->kernel}, "a lemma");
  return search_attempt(search, mode_strengthen(prover, next, theorem)) ? OUTCOME_PROVED
                                                                        : OUTCOME_INAPPLICABLE;
}

static const Theorem *separate_fact(void *context, const Term *term) {
  Prover *prover = context;
  return is_call(prover, term, KNOWN_conj, NULL) ? marked_from(prover, NULL, "rearranges", term) : NULL;
}

/* Framing finds witnesses only through `**`, which says the same as `/\` where one side is pure. */
Outcome rule_separate_facts(Search *search) {
  Prover *prover = search->prover;
  if (search->is_obligation) return OUTCOME_INAPPLICABLE;
  const Theorem *equation =
      convert_outermost(prover->kernel, search->sequent.conclusion, separate_fact, prover, NULL);
  return search_leaves(search, equation && mode_convert_conclusion(prover, search->goal, equation));
}

/* Framing cannot unfold such a predicate, as its argument shows no constructor. */
Outcome rule_equal_argument(Search *search) {
  Prover *prover = search->prover;
  Kernel *kernel = prover->kernel;
  Terms conjuncts = wanted_conjuncts(search);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *awaited = awaited_shape(prover, conjuncts.items[i]);
    if (!awaited || awaited->kind == TERM_VARIABLE) continue;
    const Term *hole = term_variable(kernel, "x", awaited->type);
    const Term *unknown = term_unknown(kernel, "x", awaited->type);
    const Term *around = term_lambda(kernel, hole, term_replace(kernel, conjuncts.items[i], awaited, hole));
    Match match = {.kernel = kernel};
    if (frame_missing(
            frame_plan(prover, search->goal, term_apply(kernel, around, unknown), &match, (FrameOptions){0})))
      continue;
    Goal *next = with_first_conjunct(search, i);
    const Theorem *lemma = next ? LEMMA_AT(prover, frame_adjust, around, match_value(&match, unknown),
                                           awaited, mode_context(next), mode_conclusion(next)->argument)
                                : NULL;
    if (search_attempt(search, goal_split(prover, next, lemma, 2))) return OUTCOME_PROVED;
  }
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_split_cell(Search *search) {
  Prover *prover = search->prover;
  const Term *choice = choice_of_cell(prover, search->goal, search->sequent.conclusion);
  if (!choice || !is_random(prover, choice->type)) return search_cases(search, choice);
  size_t index = hypothesis_about(prover, search->goal, choice);
  return index == NO_HYPOTHESIS ? OUTCOME_INAPPLICABLE
                                : proved_if(search_branches(search, search->goal, index, "v"));
}

/* ---- By a hypothesis or a lemma ---- */

Outcome rule_choose_conjunct(Search *search) {
  Prover *prover = search->prover;
  for (size_t i = 0; i < search->sequent.hypotheses.count; i++)
    for (size_t j = 0; is_call(prover, search->sequent.hypotheses.items[i], KNOWN_conj, NULL) && j < 2; j++) {
      const Theorem *side = projection(prover, search->sequent.hypotheses.items[i], j);
      if (search_attempt(search, mode_weaken_first(prover, mode_focus(prover, search->goal, i), side)))
        return OUTCOME_PROVED;
    }
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_couple(Search *search) {
  for (size_t i = 0; !search->is_obligation && i < search->sequent.hypotheses.count; i++)
    if (search_attempt(search, couple_distributions(search->prover, search->goal, i))) return OUTCOME_PROVED;
  return OUTCOME_INAPPLICABLE;
}

/* Backwards, and then forwards. */
static bool by_citation(const Search *search, Citation citation) {
  Prover *prover = search->prover;
  const Term *conclusion = rule_open(prover->kernel, citation.theorem)->conclusion;
  const Term *sides[2];
  if (!is_call(prover, conclusion, KNOWN_entails, sides) &&
      !(term_is(conclusion, BUILTIN_EQUAL, sides) && is_assertion(prover, sides[0])))
    return false;
  return search_attempt(search, apply_in_mode(prover, search->goal, &citation)) ||
         (!is_call(prover, sides[1], KNOWN_weakest_pre, NULL) &&
          search_attempt(
              search, use_citation(prover, search->goal, &citation, NULL, &(Pattern){.kind = PATTERN_ANY})));
}

Outcome rule_apply_assertion(Search *search) {
  Prover *prover = search->prover;
  for (size_t i = 0; i < search->sequent.hypotheses.count; i++) {
    const Term *hypothesis = search->sequent.hypotheses.items[i];
    if ((is_call(prover, hypothesis, KNOWN_persistently, NULL) ||
         is_call(prover, hypothesis, KNOWN_frameable, NULL) || is_implication(prover, hypothesis)) &&
        by_citation(search, (Citation){.name = "a hypothesis",
                                       .theorem = LEMMA_AT(prover, entails_refl, hypothesis),
                                       .is_spatial = true})) {
      trace_lemma(prover, search->goal->labels.items[i].name);
      return OUTCOME_PROVED;
    }
  }
  return OUTCOME_INAPPLICABLE;
}

static bool by_theorem(const Search *search, const Theorem *theorem, const char *name) {
  if (!theorem || !by_citation(search, (Citation){.name = "a lemma", .theorem = theorem})) return false;
  trace_lemma(search->prover, name);
  return true;
}

Outcome rule_apply_entailment(Search *search) {
  const Lemmas *lemmas = search->lemmas;
  Facts facts = search->goal->facts;
  for (size_t i = 0; i < lemmas->theorems.count; i++)
    if (by_theorem(search, lemmas->theorems.items[i],
                   i < lemmas->names.count ? lemmas->names.items[i] : NULL))
      return OUTCOME_PROVED;
  for (size_t i = 0; i < facts.count; i++)
    if (by_theorem(search, facts.items[i]->theorem, facts.items[i]->name)) return OUTCOME_PROVED;
  return OUTCOME_INAPPLICABLE;
}
