/* induction.c: induction on a datatype, on an int, or on a measure. */
#include "elab/print/print.h"
#include "tactic/first_order/quick.h"
#include "tactic/steps/field_names.h"
#include "tactic/steps/inductive.h"

typedef struct Induction {
  Prover *prover;
  const Term *measure; /* The subject's variable, if there is one. */
  const Fact *subject; /* NULL for induction on a term. */
  Terms fixed;         /* The variables that are not generalised. */
  Facts reverted;      /* In the order in which they are introduced again. */
  NameSupply names;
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

static bool mentions_measure(const Induction *induction, const Term *term) {
  Terms variables = {0};
  term_collect_variables(induction->prover->kernel, induction->measure, &variables);
  return mentions_any_variable(induction->prover->kernel, term, variables);
}

/* What a specification among the hypotheses is about stays fixed: nothing else would satisfy it. */
static void fix_specified(Induction *induction, const Goal *goal) {
  Prover *prover = induction->prover;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem || mentions_measure(induction, fact->term)) continue;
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
  return induction->subject ? goal_revert(prover, goal, induction->subject) : goal;
}

static const char *hypothesis_name_for(const Induction *induction, const Goal *goal) {
  Goal taken = *goal;
  taken.facts.capacity = taken.facts.count;
  for (size_t i = 0; i < induction->reverted.count; i++)
    VECTOR_PUSH(induction->prover->arena, &taken.facts, induction->reverted.items[i]);
  return goal_fresh_name(induction->prover, &taken, "IH");
}

static Goal *restore_some(const Induction *induction, Goal *goal, size_t first, size_t end) {
  for (size_t i = first; goal && i < end; i++) {
    const Fact *fact = induction->reverted.items[i];
    goal = fact->theorem
               ? goal_assume(induction->prover, goal,
                             fact->name ? goal_fresh_name(induction->prover, goal, fact->name) : NULL)
               : goal_fix(induction->prover, goal, fact->name);
  }
  return goal;
}

static Goal *restore(const Induction *induction, Goal *goal) {
  return restore_some(induction, goal, 0, induction->reverted.count);
}

/* A name for a field that none of the variables still to come back has. */
static const char *unused_field_name(const Induction *induction, const Goal *goal, const Goal *original,
                                     const Type *type) {
  const char *name = field_name(induction->prover, induction->subject->term, type);
  if (text_equal(name, induction->subject->name) && !goal_uses_name(goal, name) &&
      !supply_has(&induction->names, name))
    return name;
  Goal taken = *original;
  taken.facts.capacity = taken.facts.count;
  for (size_t i = 0; i < goal->facts.count; i++)
    VECTOR_PUSH(induction->prover->arena, &taken.facts, goal->facts.items[i]);
  return goal_fresh_name(induction->prover, &taken, name);
}

static bool induct_on_datatype(Induction *induction, Goal *goal) {
  Prover *prover = induction->prover;
  const Type *type = induction->subject->term->type;
  Goals cases = goal_by_constructors(prover, generalise(induction, goal));
  for (size_t i = 0; i < cases.count; i++) {
    const Constant *constructor = type->former->constructors[i];
    Goal *branch = cases.items[i];
    size_t recursive = 0;
    const Type *fields = constructor->type;
    for (uint32_t j = 0; branch && j < constructor->arity; j++, fields = type_range(fields)) {
      const char *name = supply_next(&induction->names);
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
  return cases.count > 0 || goal_is_proved(goal);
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

/* ---- Measures ---- */

/* A claim `forall variables. body`, and its measure, at fresh variables. */
typedef struct Opened {
  Terms variables;
  const Term *body, *measure;
} Opened;

static Opened open_general(const Induction *induction, const Term *claim) {
  Prover *prover = induction->prover;
  Opened opened = {.body = claim, .measure = induction->measure};
  for (size_t i = 0; i < induction->reverted.count && !induction->reverted.items[i]->theorem; i++) {
    const Fact *old = induction->reverted.items[i];
    const Term *variable = term_variable(prover->kernel, old->name, old->term->type);
    VECTOR_PUSH(prover->arena, &opened.variables, variable);
    opened.body = term_apply(prover->kernel, opened.body->argument, variable);
    opened.measure = term_replace(prover->kernel, opened.measure, old->term, variable);
  }
  return opened;
}

static const Term *for_all(Kernel *kernel, const Opened *opened, const Term *premise) {
  const Term *claim = term_binary(kernel, BUILTIN_IMPLIES, premise, opened->body);
  for (size_t i = opened->variables.count; i-- > 0;)
    claim = term_forall(kernel, opened->variables.items[i], claim);
  return claim;
}

static const Theorem *generalised(Kernel *kernel, const Opened *opened, const Theorem *theorem) {
  for (size_t i = opened->variables.count; i-- > 0;)
    theorem = theorem_generalise(kernel, opened->variables.items[i], theorem);
  return theorem;
}

/* From `forall variables. measure = its value here -> body`, the body. */
static const Theorem *at_own_measure(Kernel *kernel, const Opened *opened, const Theorem *theorem) {
  return theorem_mp(kernel, derive_at(kernel, theorem, opened->variables.count, opened->variables.items),
                    theorem_refl(kernel, opened->measure));
}

/* |- (forall variables. (the claim where the measure is smaller) -> body) -> claim. It is induction on n, for
 * the claim at the variables whose measure is n. */
static const Theorem *measure_principle(const Induction *induction, const Term *claim) {
  Kernel *kernel = induction->prover->kernel;
  Opened here = open_general(induction, claim);
  Opened below = open_general(induction, claim);
  const Term *level = term_variable(kernel, "n", type_basic(kernel, TYPE_INT));
  const Term *is_level = term_binary(kernel, BUILTIN_EQUAL, here.measure, level);
  const Theorem *principle =
      theorem_specialise(kernel, known_theorem(induction->prover->theory, KNOWN_induction_above_zero),
                         term_lambda(kernel, level, for_all(kernel, &here, is_level)));
  if (!principle) return NULL;
  const Term *earlier = left_operand(term_apply(kernel, left_side(principle)->argument, level));
  const Theorem *lower = theorem_specialise(kernel, theorem_assume(kernel, earlier), below.measure);
  const Theorem *at_level = theorem_symm(kernel, theorem_assume(kernel, is_level));
  lower = theorem_convert(kernel, derive_substitution(kernel, at_level, theorem_conclusion(lower)), lower);
  const Term *is_smaller = left_side(lower);
  lower = at_own_measure(kernel, &below, theorem_mp(kernel, lower, theorem_assume(kernel, is_smaller)));
  const Theorem *hypothesis = generalised(kernel, &below, theorem_discharge(kernel, is_smaller, lower));
  const Term *step = for_all(kernel, &here, theorem_conclusion(hypothesis));
  const Theorem *body = theorem_mp(
      kernel, derive_at(kernel, theorem_assume(kernel, step), here.variables.count, here.variables.items),
      hypothesis);
  body = generalised(kernel, &here, theorem_discharge(kernel, is_level, body));
  const Theorem *all = theorem_mp(
      kernel, principle, theorem_generalise(kernel, level, theorem_discharge(kernel, earlier, body)));
  body = at_own_measure(kernel, &here, theorem_specialise(kernel, all, here.measure));
  return theorem_discharge(kernel, step, generalised(kernel, &here, body));
}

static bool induct_on_measure(Induction *induction, Goal *goal) {
  Prover *prover = induction->prover;
  if (!varies(induction, induction->measure))
    return prover_fail(prover, "the measure %s has no variable that can change",
                       prover_quote(prover, induction->measure));
  goal = generalise(induction, goal);
  if (!goal) return false;
  size_t variables = open_general(induction, goal->claim).variables.count;
  goal = restore_some(induction, goal_because(prover, goal, measure_principle(induction, goal->claim)), 0,
                      variables);
  if (goal) goal = goal_assume(prover, goal, hypothesis_name_for(induction, goal));
  return restore_some(induction, goal, variables, induction->reverted.count) != NULL;
}

/* ---- The step ---- */

static const Fact *read_variable(Step *step) {
  const Node *name = step_read_name(&step->reader);
  const Fact *fact = name ? goal_find(step->goal, name->text) : NULL;
  if (fact && !fact->theorem) step_mention(step, (Mention){.span = name->span, .term = fact->term});
  if (name && !fact) {
    prover_fail(step->prover, "there is no variable `%s`", name->text);
    prover_blame(step->prover, DIAGNOSTIC_UNKNOWN_LOCAL, name->text);
  }
  if (fact && fact->theorem)
    prover_fail(step->prover, "`%s` is not a variable, nor a call of an inductive predicate", name->text);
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

static bool read_subject(Step *step, Induction *induction) {
  StepReader *reader = &step->reader;
  if (step_peek(reader) == TOKEN_LEFT_PAREN) {
    const Node *measure = step_read_argument(reader);
    if (measure && measure->kind == NODE_TUPLE)
      return prover_fail(step->prover, "`induction` takes one measure; for two in turn, use `induction m`, "
                                       "and then `induction n fixing m`");
    induction->measure =
        step_elaborate(step, step->goal, measure, type_basic(step->prover->kernel, TYPE_INT), false);
    return induction->measure != NULL;
  }
  introduce_up_to_subject(step);
  induction->subject = read_variable(step);
  if (!step_at_end(reader) && !step_at_word(reader, "fixing") && !step_at_word(reader, "as") &&
      step_peek(reader) != TOKEN_WITH && step_peek(reader) != TOKEN_SEMICOLON)
    return prover_fail(step->prover,
                       "`induction` takes one variable, and generalises the others; or a measure in "
                       "brackets, as in `induction (length xs + n)`");
  if (induction->subject) induction->measure = induction->subject->term;
  return induction->subject != NULL;
}

bool step_read_fixed(Step *step, const Fact *subject, Terms *fixed) {
  for (bool more = step_accept_word(&step->reader, "fixing"); more; more = step_at_argument(&step->reader)) {
    const Fact *variable = read_variable(step);
    if (!variable) return false;
    if (variable != subject) VECTOR_PUSH(step->prover->arena, fixed, variable->term);
  }
  return true;
}

/* The word `fixing` ends the names only before a variable of the goal, since it may be a name itself. */
static bool read_names(Step *step, Induction *induction) {
  size_t end = step->reader.end;
  for (StepReader ahead = step->reader; !step_at_end(&ahead) && step->reader.end == end; ahead.next++) {
    StepReader after = ahead;
    if (step_accept_word(&after, "fixing") && step_peek(&after) == TOKEN_NAME &&
        goal_find(step->goal, step_read_name(&after)->text))
      step->reader.end = ahead.next;
  }
  const Fact *subject = induction->subject;
  bool is_read = subject ? step_read_constructor_names(step, subject, subject->term->type, &induction->names)
                         : step_read_field_names(step, NULL, 0, &induction->names);
  step->reader.end = end;
  return is_read;
}

bool step_induction(Step *step) {
  if (step_at_inductive_fact(step)) return induct_on_rules(step);
  Prover *prover = step->prover;
  Induction induction = {.prover = prover};
  if (!read_subject(step, &induction)) return false;
  if (!step_read_fixed(step, induction.subject, &induction.fixed)) return false;
  if (!read_names(step, &induction) || !step_read_fixed(step, induction.subject, &induction.fixed))
    return false;
  fix_specified(&induction, step->goal);
  if (!induction.subject) return induct_on_measure(&induction, step->goal);
  const Type *type = induction.subject->term->type;
  if (type_is(type, TYPE_INT)) return induct_on_int(&induction, step->goal);
  if (type->former && type->former->constructor_count) return induct_on_datatype(&induction, step->goal);
  return prover_fail(prover, "induction needs an int or a datatype, but `%s` has the type `%s`",
                     induction.subject->name, print_type(prover->theory, type));
}
