/* cases.c: case analysis and induction. */
#include "elab/print.h"
#include "tactic/automation/automation.h"
#include "tactic/mode/destruct.h"

static bool cases_on_proposition(Prover *prover, Goal *goal, const Term *proposition, const char *name) {
  Goal *holds = NULL;
  Goal *fails = NULL;
  return goal_either(prover, goal, derive_excluded_middle(prover->kernel, proposition), name, &holds, &fails);
}

static bool cases_on_hypothesis(Step *step, const char *name) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  const Pattern same = {.kind = PATTERN_NAME, .name = name};
  const Pattern *pattern = step_accept_word(&step->reader, "as")
                               ? step_read_pattern(step)
                               : &(Pattern){PATTERN_EITHER, NULL, &same, &same};
  const Fact *fact = goal_find(goal, name);
  if (!pattern) return false;
  if (fact) return destruct_theorem(prover, goal_forget(prover, goal, fact), fact->theorem, pattern);
  return destruct_first(
      prover, mode_name_first(prover, mode_focus(prover, goal, label_index(goal, name)), NULL), pattern);
}

static bool is_not_splittable(Prover *prover, const Term *subject) {
  if (is_random(prover, subject->type))
    return prover_fail(prover,
                       "%s is random, so no one case holds at every outcome: `condition` splits on it, given "
                       "its distribution",
                       prover_quote(prover, subject));
  return prover_fail(prover, "%s has the type `%s`, which has no constructors to split on",
                     prover_quote(prover, subject), print_type(prover->theory, subject->type));
}

bool step_cases(Step *step) {
  Prover *prover = step->prover;
  const Node *node = step_read_term(&step->reader);
  if (node && node->kind == NODE_NAME && place_term(prover, step->goal, (Place){node->text}))
    return cases_on_hypothesis(step, node->text);
  const Term *subject = step_elaborate(step, step->goal, node, NULL, false);
  NameSupply supply;
  if (!subject || !step_read_names(step, step->goal, &supply)) return false;
  if (type_is(subject->type, TYPE_BOOL) && subject->kind != TERM_VARIABLE)
    return cases_on_proposition(prover, step->goal, subject, supply_next(&supply));
  Goals cases = goal_cases(prover, step->goal, subject, supply.names.items, supply.names.count);
  for (size_t i = 0; subject->kind != TERM_VARIABLE && i < cases.count; i++) {
    Goal *branch = cases.items[i];
    goal_convert(prover, branch,
                 convert_occurrences(prover->kernel, goal_newest(branch)->theorem, branch->claim));
  }
  return cases.count > 0 || is_not_splittable(prover, subject);
}

/* ---- Induction ---- */

typedef struct Induction {
  Prover *prover;
  const Fact *subject;
  Terms fixed;    /* The variables that are not generalised. */
  Facts reverted; /* In the order in which they are introduced again. */
} Induction;

static bool is_fixed(const Induction *induction, const Term *variable) {
  for (size_t i = 0; i < induction->fixed.count; i++)
    if (induction->fixed.items[i]->id == variable->id) return true;
  return false;
}

static bool varies(const Induction *induction, const Term *term) {
  Terms variables = {0};
  term_collect_variables(induction->prover->kernel, term, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!is_fixed(induction, variables.items[i])) return true;
  return false;
}

/* What a specification among the hypotheses is about stays fixed: nothing else would satisfy it. */
static void fix_specified(Induction *induction, const Goal *goal) {
  Prover *prover = induction->prover;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem || term_has_variable(prover->kernel, fact->term, induction->subject->term)) continue;
    const Term *conclusion = rule_open(prover->kernel, fact->theorem)->conclusion;
    if (is_call(prover, conclusion, KNOWN_entails, NULL) &&
        is_call(prover, conclusion->argument, KNOWN_weakest_pre, NULL))
      term_collect_variables(prover->kernel, fact->term, &induction->fixed);
  }
}

/* The claim becomes `forall subject. forall the other variables. their hypotheses -> claim`. */
static Goal *generalise(Induction *induction, Goal *goal) {
  Prover *prover = induction->prover;
  for (int hypotheses = 0; hypotheses <= 1; hypotheses++)
    for (size_t i = 0; i < goal->facts.count; i++) {
      const Fact *fact = goal->facts.items[i];
      if ((fact->theorem != NULL) == hypotheses && fact != induction->subject &&
          varies(induction, fact->term))
        VECTOR_PUSH(prover->arena, &induction->reverted, fact);
    }
  for (size_t i = induction->reverted.count; i-- > 0;)
    goal = goal_revert(prover, goal, induction->reverted.items[i]);
  return goal_revert(prover, goal, induction->subject);
}

static const char *hypothesis_name_for(const Induction *induction, const Goal *goal) {
  Goal taken = *goal;
  taken.facts.capacity = taken.facts.count;
  for (size_t i = 0; i < induction->reverted.count; i++)
    VECTOR_PUSH(induction->prover->arena, &taken.facts, induction->reverted.items[i]);
  return goal_fresh_name(induction->prover, &taken, "IH");
}

static Goal *restore(const Induction *induction, Goal *goal) {
  for (size_t i = 0; goal && i < induction->reverted.count; i++) {
    const Fact *fact = induction->reverted.items[i];
    goal = fact->theorem
               ? goal_assume(induction->prover, goal,
                             fact->name ? goal_fresh_name(induction->prover, goal, fact->name) : NULL)
               : goal_fix(induction->prover, goal, fact->name);
  }
  return goal;
}

/* A name for a field that none of the variables still to come back has. */
static const char *unused_field_name(const Induction *induction, const Goal *goal, const Goal *original,
                                     const Type *type) {
  const char *name = field_name(induction->prover, induction->subject->term, type);
  if (text_equal(name, induction->subject->name) && !goal_uses_name(goal, name)) return name;
  Goal taken = *original;
  taken.facts.capacity = taken.facts.count;
  for (size_t i = 0; i < goal->facts.count; i++)
    VECTOR_PUSH(induction->prover->arena, &taken.facts, goal->facts.items[i]);
  return goal_fresh_name(induction->prover, &taken, name);
}

static bool induct_on_datatype(Induction *induction, Goal *goal, NameSupply *supply) {
  Prover *prover = induction->prover;
  const Type *type = induction->subject->term->type;
  Goals cases = goal_by_constructors(prover, generalise(induction, goal));
  for (size_t i = 0; i < cases.count; i++) {
    const Constant *constructor = type->former->constructors[i];
    Goal *branch = cases.items[i];
    size_t recursive = 0;
    const Type *fields = constructor->type;
    for (uint32_t j = 0; branch && j < constructor->arity; j++, fields = type_range(fields)) {
      const char *name = supply_next(supply);
      recursive += type_equal(type_domain(fields), type->former->generic);
      branch = goal_fix(
          prover, branch,
          name ? name
               : unused_field_name(induction, branch, goal, type_domain(branch->claim->argument->type)));
    }
    /* Fields of the other types of a mutual group come with the hypothesis `true`. */
    for (const Term *parts[2]; branch && term_is(branch->claim, BUILTIN_IMPLIES, parts);) {
      bool is_trivial = term_is(parts[0], BUILTIN_TRUE, NULL);
      if (!is_trivial && recursive-- == 0) break;
      branch = goal_assume(prover, branch, is_trivial ? NULL : hypothesis_name_for(induction, branch));
      if (is_trivial) branch = goal_forget(prover, branch, goal_newest(branch));
    }
    if (!restore(induction, branch)) return false;
  }
  return cases.count > 0;
}

/* A bound that the hypotheses put below the subject: a numeral if there is one. */
static const Term *lower_bound(Prover *prover, const Goal *goal, const Term *subject) {
  Theorems facts = {0};
  const Term *bound = NULL;
  for (size_t i = 0; i < goal->facts.count; i++)
    derive_conjuncts(prover->kernel, goal->facts.items[i]->theorem, &facts);
  for (size_t i = 0; i < facts.count; i++) {
    const Term *sides[2];
    const Term *fact = theorem_conclusion(facts.items[i]);
    if (!term_is(fact, BUILTIN_LESS, sides) && !term_is(fact, BUILTIN_AT_MOST, sides)) continue;
    if (!term_equal(prover->kernel, sides[1], subject) ||
        term_has_variable(prover->kernel, sides[0], subject))
      continue;
    if (!bound || (bound->newest && !sides[0]->newest)) bound = sides[0];
  }
  const Term *zero = term_numeral(prover->kernel, number_from_long(prover->arena, 0), subject->type);
  if (bound && !bound->newest) return bound;
  return prove_quickly(prover, goal, NULL, term_binary(prover->kernel, BUILTIN_AT_MOST, zero, subject))
             ? zero
             : bound;
}

static bool induct_on_int(Induction *induction, Goal *goal) {
  Prover *prover = induction->prover;
  const Fact *subject = induction->subject;
  const Term *bound = lower_bound(prover, goal, subject->term);
  if (!bound)
    return prover_fail(prover,
                       "induction on the int `%s` needs a hypothesis that bounds it below, such as `0 <= %s`",
                       subject->name, subject->name);
  term_collect_variables(prover->kernel, bound, &induction->fixed);
  Goal *general = generalise(induction, goal);
  const Theorem *principle = known_theorem(prover->theory, KNOWN_int_strong_induction);
  if (general) principle = derive_at(prover->kernel, principle, TERMS(general->claim->argument, bound));
  Goal *premises = goal_split(prover, general, principle, 2);
  if (!premises) return false;
  Goal *below = restore(induction, goal_assume(prover, goal_fix(prover, &premises[1], subject->name), NULL));
  if (!below ||
      !goal_close(prover, below,
                  derive_absurd(prover->kernel,
                                prove_quickly(prover, below, NULL, term_bool(prover->kernel, false)),
                                below->claim)))
    return false;
  Goal *step = goal_fix(prover, &premises[0], subject->name);
  return step && restore(induction, goal_assume(prover, step, hypothesis_name_for(induction, step)));
}

static const Fact *read_variable(Step *step) {
  const Node *name = step_read_name(&step->reader);
  const Fact *fact = name ? goal_find(step->goal, name->text) : NULL;
  if (fact && !fact->theorem) step_mention(step, (Mention){.span = name->span, .term = fact->term});
  if (name && (!fact || fact->theorem)) prover_fail(step->prover, "there is no variable `%s`", name->text);
  return fact && !fact->theorem ? fact : NULL;
}

/* A variable that the claim's own `forall`s bind is introduced first. */
static void introduce_up_to_subject(Step *step) {
  StepReader ahead = step->reader;
  const Node *name = step_peek(&ahead) == TOKEN_NAME ? step_read_name(&ahead) : NULL;
  if (!name || goal_find(step->goal, name->text)) return;
  Goal *goal = step->goal;
  for (Goal *next = NULL;
       (next = goal_fix(step->prover, goal, NULL)) ||
       (term_is(goal->claim, BUILTIN_IMPLIES, NULL) && (next = goal_assume(step->prover, goal, NULL)));)
    goal = next;
  step->goal = goal;
}

bool step_induction(Step *step) {
  Prover *prover = step->prover;
  introduce_up_to_subject(step);
  Induction induction = {.prover = prover, .subject = read_variable(step)};
  NameSupply supply;
  if (!induction.subject) return false;
  for (bool more = step_accept_word(&step->reader, "fixing"); more; more = step_at_argument(&step->reader)) {
    const Fact *fixed = read_variable(step);
    if (!fixed) return false;
    if (fixed != induction.subject) VECTOR_PUSH(prover->arena, &induction.fixed, fixed->term);
  }
  if (!step_read_names(step, step->goal, &supply)) return false;
  fix_specified(&induction, step->goal);
  const Type *type = induction.subject->term->type;
  if (type_is(type, TYPE_INT)) return induct_on_int(&induction, step->goal);
  if (type->former && type->former->constructor_count)
    return induct_on_datatype(&induction, step->goal, &supply);
  return prover_fail(prover, "induction needs an int or a datatype, but `%s` has the type `%s`",
                     induction.subject->name, print_type(prover->theory, type));
}
