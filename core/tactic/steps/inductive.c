/* inductive.c: rule induction. The claim is generalised into a predicate of the hypothesis's arguments; one
 * that is no variable becomes a variable with an equation. Inversion is the same, less the induction
 * hypotheses. */

#include "elab/known/inductive.h"
#include "elab/known/open_rule.h"
#include "tactic/goal/formula.h"
#include "tactic/steps/induction.h"

/* Of the equations for arguments, until they are solved. No user can write it. */
static const char EQUATION[] = "%equation";

typedef struct Analysis {
  Prover *prover;
  Generalisation general;
  bool is_induction;
  const Fact *subject;
  Inductive inductive;
  Terms parameters, indices; /* The subject's arguments. Each index has been made a variable. */
  Terms predicates;          /* The principle's variables for the members of the group, */
  const Term *own;           /* and that for the subject's. */
  StepReader at_names;
} Analysis;

bool step_at_inductive_fact(const Step *step) {
  const char *name = name_ahead(step->reader);
  const Fact *fact = name ? goal_find(step->goal, name) : NULL;
  return fact && fact->theorem && inductive_of(step->prover->theory, head_constant(fact->term)).principle;
}

/* ---- Generalising ---- */

/* The principle at the subject's types and parameters, and at variables for its predicates. */
static const Theorem *open_principle(Analysis *analysis) {
  Kernel *kernel = analysis->prover->kernel;
  const Term *head = term_head(analysis->subject->term);
  const Theorem *principle =
      derive_instance(kernel, analysis->inductive.principle->theorem, head->constant->type, head->type);
  size_t index_count = term_argument_count(open_rule(kernel, theorem_conclusion(principle)).conclusion);
  Terms arguments = term_arguments(kernel, analysis->subject->term);
  size_t count = arguments.count - index_count;
  for (size_t i = 0; i < arguments.count; i++)
    VECTOR_PUSH(kernel->arena, i < count ? &analysis->parameters : &analysis->indices, arguments.items[i]);
  for (size_t i = 0; i < count; i++)
    term_collect_variables(kernel, arguments.items[i], &analysis->general.fixed);
  principle = derive_at(kernel, principle, count, arguments.items);
  for (const Term *binder = NULL; term_is(theorem_conclusion(principle), BUILTIN_FORALL, &binder);) {
    const Term *predicate = term_fresh_argument(kernel, binder, "P");
    VECTOR_PUSH(kernel->arena, &analysis->predicates, predicate);
    principle = theorem_specialise(kernel, principle, predicate);
  }
  analysis->own = term_head(open_rule(kernel, theorem_conclusion(principle)).conclusion);
  return principle;
}

/* Makes the indices distinct variables that may change. `holds` gets the subject at those. */
static Goal *name_indices(Analysis *analysis, Goal *goal, const Theorem **holds) {
  Prover *prover = analysis->prover;
  Kernel *kernel = prover->kernel;
  Terms *indices = &analysis->indices;
  const Term *call = analysis->subject->term;
  for (size_t i = 0; i < indices->count; i++) call = call->function;
  const Theorem *same = theorem_refl(kernel, call);
  for (size_t i = 0; i < indices->count; i++) {
    const Term *index = indices->items[i];
    const Theorem *renaming = theorem_refl(kernel, index);
    if (!goal_find_variable(goal, index) || terms_contain(kernel, analysis->general.fixed, index) ||
        terms_contain(kernel, (Terms){indices->items, i, i}, index)) {
      goal = goal_define(prover, goal, index->kind == TERM_VARIABLE ? index->name : "x", index, EQUATION);
      renaming = theorem_symm(kernel, goal_newest(goal)->theorem);
    }
    indices->items[i] = right_side(renaming);
    same = theorem_congruence(kernel, same, renaming);
  }
  *holds = theorem_convert(kernel, same, analysis->subject->theorem);
  return goal;
}

/* Inversion changes only the indices. Induction changes all that it can, for the strongest hypotheses. */
static void fix_all_but_indices(Analysis *analysis, Facts facts) {
  for (size_t i = 0; i < facts.count; i++)
    if (!facts.items[i]->theorem &&
        !terms_contain(analysis->prover->kernel, analysis->indices, facts.items[i]->term))
      VECTOR_PUSH(analysis->prover->arena, &analysis->general.fixed, facts.items[i]->term);
}

/* The principle for `claim` as a predicate of the indices, and for `true` in the rest of the group. */
static const Theorem *principle_for(const Analysis *analysis, const Theorem *principle, const Term *claim) {
  Kernel *kernel = analysis->prover->kernel;
  Substitution values = {0};
  for (size_t i = 0; i < analysis->predicates.count; i++) {
    const Term *predicate = analysis->predicates.items[i];
    bool is_own = term_equal(kernel, predicate, analysis->own);
    const Term *value =
        is_own ? function_of(kernel, analysis->indices, claim)
               : function_of(kernel, fresh_arguments(kernel, predicate), term_bool(kernel, true));
    VECTOR_PUSH(kernel->arena, &values.terms, (TermBinding){predicate, value});
  }
  return theorem_instantiate(kernel, &values, principle);
}

/* One goal for each rule of the group. */
static Goal *split_by_rules(const Analysis *analysis, Goal *goal, const Theorem *principle,
                            const Theorem *holds) {
  Kernel *kernel = analysis->prover->kernel;
  Terms cases = {0};
  principle = principle_for(analysis, principle, goal->claim);
  while (principle && cases.count < analysis->inductive.rules.count) {
    VECTOR_PUSH(kernel->arena, &cases, left_side(principle));
    principle = derive_undischarge(kernel, principle);
  }
  principle = theorem_mp(
      kernel, derive_at(kernel, principle, analysis->indices.count, analysis->indices.items), holds);
  return goal_split(analysis->prover, goal, derive_discharging(kernel, cases, principle), cases.count);
}

/* ---- One case ---- */

/* The rule's own name for a binder, unless that only stands for a variable of the user's. NULL for none. */
static const char *binder_name(const Analysis *analysis, const Entity *written, const OpenRule *rule,
                               size_t place) {
  Kernel *kernel = analysis->prover->kernel;
  Binder binder = rule->binders.items[place];
  place += analysis->parameters.count;
  if (binder.is_premise) {
    const char *name = place < written->parameter_count ? written->parameters[place].name : NULL;
    return name && name[0] != '_' ? name : NULL;
  }
  Terms arguments = term_arguments(kernel, rule->conclusion);
  Terms given = term_arguments(kernel, analysis->subject->term);
  for (size_t i = 0; i < arguments.count; i++)
    if (term_equal(kernel, arguments.items[i], binder.term) &&
        term_equal(kernel, given.items[analysis->parameters.count + i], analysis->indices.items[i]))
      return analysis->indices.items[i]->name;
  return binder.term->name;
}

static Goal *introduce_rule(Analysis *analysis, Goal *goal, const Entity *written, const OpenRule *rule) {
  Prover *prover = analysis->prover;
  for (size_t i = 0; goal && i < rule->binders.count; i++) {
    Binder binder = rule->binders.items[i];
    bool is_hypothesis = mentions_any_variable(prover->kernel, binder.term, analysis->predicates);
    const char *name = is_hypothesis ? "IH" : supply_next(&analysis->general.names);
    if (!name) name = binder_name(analysis, written, rule, i);
    if (name) name = name_apart(prover, goal, analysis->general.reverted, name);
    goal = (binder.is_premise ? goal_assume : goal_fix)(prover, goal, name);
    if (is_hypothesis &&
        !(analysis->is_induction && term_has_variable(prover->kernel, binder.term, analysis->own)))
      goal = goal_forget(prover, goal, goal_newest(goal));
  }
  return goal;
}

/* Compares constructors and numerals, and eliminates a variable. NULL if that closes the goal. */
static Goal *solve_equation(Prover *prover, Goal *goal, const Fact *equation) {
  Kernel *kernel = prover->kernel;
  const Theorem *reduced = convert_reduce(kernel, equation->term);
  const Theorem *theorem = derive_converted(kernel, reduced, equation->theorem);
  if (goal_close_absurd(prover, goal, theorem)) return NULL;
  Goal *substituted = reduced ? NULL : goal_substitute(prover, goal, equation);
  if (substituted) return substituted;
  goal = goal_forget(prover, goal, equation);
  if (!reduced) return goal_note(prover, goal, NULL, theorem);
  Theorems parts = {0};
  if (!term_is(theorem_conclusion(theorem), BUILTIN_TRUE, NULL)) derive_conjuncts(kernel, theorem, &parts);
  for (size_t i = 0; i < parts.count; i++) goal = goal_note(prover, goal, EQUATION, parts.items[i]);
  return goal;
}

static const Fact *first_equation(const Goal *goal) {
  for (size_t i = 0; goal && i < goal->facts.count; i++)
    if (goal->facts.items[i]->name == EQUATION) return goal->facts.items[i];
  return NULL;
}

static bool enter_case(Analysis *analysis, Goal *goal, const Entity *written, const Term *statement) {
  Prover *prover = analysis->prover;
  OpenRule rule = open_rule(prover->kernel, statement);
  /* The case of another member of the group ends in `true`. */
  if (!term_equal(prover->kernel, term_head(rule.conclusion), analysis->own))
    return goal_close(prover, goal_introduce(prover, goal), theorem_law(prover->kernel, LAW_TRUTH));
  for (size_t i = 0; goal && i < analysis->indices.count; i++)
    goal = goal_forget(prover, goal, goal_find_variable(goal, analysis->indices.items[i]));
  size_t first_name = analysis->general.names.used;
  goal = introduce_rule(analysis, goal, written, &rule);
  for (size_t i = 0; goal && i < analysis->general.reverted.count; i++) {
    const Fact *fact = analysis->general.reverted.items[i];
    goal = (fact->theorem ? goal_assume : goal_fix)(prover, goal, fact->name);
  }
  warn_of_repeated_name(analysis->at_names, &analysis->general.names, first_name,
                        analysis->general.names.used);
  if (!goal) return false;
  for (const Fact *equation = NULL; (equation = first_equation(goal));)
    goal = solve_equation(prover, goal, equation);
  return true;
}

/* ---- The step ---- */

/* The binders of the subject's own rules take the names after `as`. */
static size_t count_binders(const Analysis *analysis, const Theorem *principle) {
  Kernel *kernel = analysis->prover->kernel;
  const Term *cases = theorem_conclusion(principle);
  size_t count = 0;
  for (size_t i = 0; i < analysis->inductive.rules.count; i++, cases = cases->argument) {
    OpenRule rule = open_rule(kernel, left_operand(cases));
    if (!term_equal(kernel, term_head(rule.conclusion), analysis->own)) continue;
    for (size_t j = 0; j < rule.binders.count; j++)
      count += !mentions_any_variable(kernel, rule.binders.items[j].term, analysis->predicates);
  }
  return count;
}

/* The names of the subject, and of the variables that the rules replace, are free again. */
static bool read_names(Step *step, Analysis *analysis, const Theorem *principle) {
  Prover *prover = step->prover;
  Goal *original = step->goal;
  step->goal = goal_forget(prover, goal_aside(prover, original, original->claim), analysis->subject);
  for (size_t i = 0; i < analysis->indices.count; i++) {
    const Fact *index = goal_find_variable(step->goal, analysis->indices.items[i]);
    if (index && !terms_contain(prover->kernel, analysis->general.fixed, index->term))
      step->goal = goal_unname(prover, step->goal, index);
  }
  analysis->at_names = step->reader;
  bool is_read =
      step_read_field_names(step, NULL, count_binders(analysis, principle), &analysis->general.names);
  step->goal = original;
  return is_read;
}

bool split_on_rules(Step *step, bool is_induction) {
  Prover *prover = step->prover;
  Analysis analysis = {prover, {.prover = prover}, .is_induction = is_induction};
  analysis.subject = goal_find(step->goal, step_read_hypothesis(step, step->goal));
  analysis.inductive = inductive_of(prover->theory, head_constant(analysis.subject->term));
  if (is_induction && !step_read_fixed(step, NULL, &analysis.general.fixed)) return false;
  const Theorem *principle = open_principle(&analysis);
  if (!read_names(step, &analysis, principle)) return false;
  const Theorem *holds = NULL;
  Goal *goal = name_indices(&analysis, goal_forget(prover, step->goal, analysis.subject), &holds);
  if (!is_induction) fix_all_but_indices(&analysis, goal->facts);
  goal = generalise(&analysis.general, goal, analysis.indices);
  Goal *cases = goal ? split_by_rules(&analysis, goal, principle, holds) : NULL;
  const Term *rest = theorem_conclusion(principle);
  for (size_t i = 0; cases && i < analysis.inductive.rules.count; i++, rest = rest->argument)
    if (!enter_case(&analysis, &cases[i], analysis.inductive.rules.items[i], left_operand(rest)))
      return false;
  return cases != NULL;
}
