/* induction.c: induction on a datatype, on an int, or on a measure. */
#include "tactic/steps/induction.h"

#include "elab/known/inductive.h"
#include "elab/print/print.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"

/* ---- Generalising ---- */

static bool varies(const Generalisation *general, const Term *term) {
  Kernel *kernel = general->prover->kernel;
  Terms variables = {0};
  term_collect_variables(kernel, term, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!terms_contain(kernel, general->fixed, variables.items[i])) return true;
  return false;
}

Goal *generalise(Generalisation *general, Goal *goal, Terms subjects) {
  Prover *prover = general->prover;
  for (int hypotheses = 0; hypotheses <= 1; hypotheses++)
    for (size_t i = 0; i < goal->facts.count; i++) {
      const Fact *fact = goal->facts.items[i];
      if ((fact->theorem != NULL) == hypotheses && varies(general, fact->term) &&
          (hypotheses || !terms_contain(prover->kernel, subjects, fact->term)))
        VECTOR_PUSH(prover->arena, &general->reverted, fact);
    }
  for (size_t i = general->reverted.count; i-- > 0;)
    goal = goal_revert(prover, goal, general->reverted.items[i]);
  return goal;
}

/* A name that starts with `%` is no user's, and may stand twice. */
static Goal *reintroduce(Prover *prover, Goal *goal, Facts reverted) {
  for (size_t i = 0; goal && i < reverted.count; i++) {
    const char *name = reverted.items[i]->name;
    if (name && name[0] != '%') name = goal_fresh_name(prover, goal, name);
    goal = (reverted.items[i]->theorem ? goal_assume : goal_fix)(prover, goal, name);
  }
  return goal;
}

const char *name_apart(Prover *prover, const Goal *goal, Facts others, const char *stem) {
  Goal taken = {.facts = VECTOR_FROM(Facts, goal->facts, 0), .labels = goal->labels};
  VECTOR_APPEND(prover->arena, &taken.facts, others);
  return goal_fresh_name(prover, &taken, stem);
}

/* What a specification among the hypotheses is about stays fixed: nothing else would satisfy it. */
static void fix_specified(Generalisation *general, const Goal *goal, const Term *measure) {
  Prover *prover = general->prover;
  Terms measured = {0};
  term_collect_variables(prover->kernel, measure, &measured);
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem || mentions_any_variable(prover->kernel, fact->term, measured)) continue;
    const Term *conclusion = rule_open(prover->kernel, fact->theorem)->conclusion;
    if (is_call(prover, conclusion, KNOWN_entails, NULL) &&
        is_call(prover, conclusion->argument, KNOWN_weakest_pre, NULL))
      term_collect_variables(prover->kernel, fact->term, &general->fixed);
  }
}

static Goal *generalise_over(Generalisation *general, Goal *goal, const Fact *subject) {
  const Term *variable = subject->term;
  return goal_revert(general->prover, generalise(general, goal, (Terms){&variable, 1, 1}), subject);
}

static Goal *assume_hypothesis(const Generalisation *general, Goal *goal) {
  return goal ? goal_assume(general->prover, goal, name_apart(general->prover, goal, general->reverted, "IH"))
              : NULL;
}

/* ---- Datatypes and ints ---- */

/* A field takes the next name, or else one that is new to `original`, which may be only the subject's. */
static Goal *fix_field(Generalisation *general, Goal *goal, const Goal *original, const Fact *subject) {
  Prover *prover = general->prover;
  const char *given = supply_next(&general->names);
  if (given) return goal_fix(prover, goal, given);
  const char *name = field_name(prover, subject->term, type_domain(goal->claim->argument->type));
  bool is_free =
      text_equal(name, subject->name) && !goal_uses_name(goal, name) && !supply_has(&general->names, name);
  return goal_fix(prover, goal, is_free ? name : name_apart(prover, goal, original->facts, name));
}

static bool induct_on_datatype(Generalisation *general, Goal *goal, const Fact *subject) {
  Prover *prover = general->prover;
  const TypeFormer *datatype = subject->term->type->former;
  Goals cases = goal_by_constructors(prover, generalise_over(general, goal, subject));
  for (size_t i = 0; i < cases.count; i++) {
    Goal *branch = cases.items[i];
    size_t recursive = 0;
    for (const Type *fields = datatype->constructors[i]->type; branch && type_range(fields);
         fields = type_range(fields)) {
      recursive += type_equal(type_domain(fields), datatype->generic);
      branch = fix_field(general, branch, goal, subject);
    }
    /* Fields of the other types of a mutual group come with the hypothesis `true`. */
    for (const Term *parts[2]; branch && term_is(branch->claim, BUILTIN_IMPLIES, parts);) {
      bool is_trivial = term_is(parts[0], BUILTIN_TRUE, NULL);
      if (!is_trivial && recursive-- == 0) break;
      branch = assume_hypothesis(general, branch);
      if (is_trivial) branch = goal_forget(prover, branch, goal_newest(branch));
    }
    if (!reintroduce(prover, branch, general->reverted)) return false;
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
  if (bound && !bound->newest) return bound;
  const Term *zero = small_numeral(prover->kernel, 0, subject->type);
  const Term *is_natural = term_binary(prover->kernel, BUILTIN_AT_MOST, zero, subject);
  return prove_quickly(prover, goal, NULL, is_natural) ? zero : bound;
}

static bool induct_on_int(Generalisation *general, Goal *goal, const Fact *subject) {
  Prover *prover = general->prover;
  const Term *bound = lower_bound(prover, goal, subject->term);
  if (!bound)
    return prover_fail(prover,
                       "induction on the int `%s` needs a hypothesis that bounds it below, such as `0 <= %s`",
                       subject->name, subject->name);
  term_collect_variables(prover->kernel, bound, &general->fixed);
  goal = generalise_over(general, goal, subject);
  const Theorem *principle = known_theorem(prover->theory, KNOWN_int_strong_induction);
  if (goal) principle = derive_at(prover->kernel, principle, TERMS(goal->claim->argument, bound));
  Goal *premises = goal_split(prover, goal, principle, 2);
  if (!premises) return false;
  Goal *below = goal_assume(prover, goal_fix(prover, &premises[1], subject->name), NULL);
  below = reintroduce(prover, below, general->reverted);
  Goal *step = assume_hypothesis(general, goal_fix(prover, &premises[0], subject->name));
  return below &&
         goal_close_absurd(prover, below,
                           prove_quickly(prover, below, NULL, term_bool(prover->kernel, false))) &&
         reintroduce(prover, step, general->reverted);
}

/* ---- Measures ---- */

/* From `forall variables. measure = its value here -> body`, the body. */
static const Theorem *at_own_measure(Kernel *kernel, Facts variables, const Theorem *theorem) {
  theorem = facts_supply(kernel, variables, theorem);
  return theorem ? theorem_mp(kernel, theorem, theorem_refl(kernel, left_side(theorem)->argument)) : NULL;
}

/* For a claim `forall variables. body`: |- (forall variables. (the claim where the measure is smaller) ->
 * body)
 * -> claim. It is induction on n, for the claim at the variables whose measure is n. */
static const Theorem *measure_principle(Prover *prover, Facts variables, const Term *measure,
                                        const Term *claim) {
  Kernel *kernel = prover->kernel;
  const Term *body = theorem_conclusion(facts_supply(kernel, variables, theorem_assume(kernel, claim)));
  const Term *level = term_variable(kernel, "n", measure->type);
  const Term *is_level = term_binary(kernel, BUILTIN_EQUAL, measure, level);
  const Term *at_level =
      facts_quantify(kernel, variables, term_binary(kernel, BUILTIN_IMPLIES, is_level, body));
  const Theorem *principle =
      theorem_specialise(kernel, known_theorem(prover->theory, KNOWN_induction_above_zero),
                         term_lambda(kernel, level, at_level));
  if (!principle) return NULL;

  /* The hypothesis on all lower levels gives that on all variables of a smaller measure. */
  const Term *earlier = left_operand(term_apply(kernel, left_side(principle)->argument, level));
  const Theorem *lower = theorem_specialise(kernel, theorem_assume(kernel, earlier), measure);
  const Theorem *proof = at_own_measure(kernel, variables, derive_undischarge(kernel, lower));
  proof = facts_release(kernel, variables, theorem_discharge(kernel, left_side(lower), proof));
  const Theorem *level_is = theorem_symm(kernel, theorem_assume(kernel, is_level));
  proof = theorem_convert(kernel, derive_substitution(kernel, level_is, theorem_conclusion(proof)), proof);

  const Term *step = facts_quantify(kernel, variables,
                                    term_binary(kernel, BUILTIN_IMPLIES, theorem_conclusion(proof), body));
  proof = theorem_mp(kernel, facts_supply(kernel, variables, theorem_assume(kernel, step)), proof);
  proof = facts_release(kernel, variables, theorem_discharge(kernel, is_level, proof));
  proof = theorem_mp(kernel, principle,
                     theorem_generalise(kernel, level, theorem_discharge(kernel, earlier, proof)));
  proof = at_own_measure(kernel, variables, theorem_specialise(kernel, proof, measure));
  return theorem_discharge(kernel, step, facts_release(kernel, variables, proof));
}

static bool induct_on_measure(Generalisation *general, Goal *goal, const Term *measure) {
  Prover *prover = general->prover;
  if (!varies(general, measure))
    return prover_fail(prover, "the measure %s has no variable that can change",
                       prover_quote(prover, measure));
  if (!(goal = generalise(general, goal, (Terms){0}))) return false;
  Facts variables = general->reverted;
  while (variables.items[variables.count - 1]->theorem) variables.count--;
  goal = goal_because(prover, goal, measure_principle(prover, variables, measure, goal->claim));
  goal = assume_hypothesis(general, reintroduce(prover, goal, variables));
  return reintroduce(prover, goal, VECTOR_FROM(Facts, general->reverted, variables.count)) != NULL;
}

/* ---- The step ---- */

static const Fact *read_variable(Step *step) {
  const Node *name = step_read_name(&step->reader);
  const Fact *fact = name ? goal_find(step->goal, name->text) : NULL;
  if (name && !fact) fail_on_unknown(step->prover, DIAGNOSTIC_UNKNOWN_LOCAL, "variable", name->text);
  if (fact && fact->theorem)
    return PROVER_REFUSE(step->prover, "`%s` is not a variable, nor a call of an inductive predicate",
                         name->text);
  if (fact) step_mention(step, (Mention){.span = name->span, .term = fact->term});
  return fact;
}

static const Term *read_measure(Step *step) {
  const Node *measure = step_read_argument(&step->reader);
  if (measure && measure->kind == NODE_TUPLE)
    return PROVER_REFUSE(step->prover, "`induction` takes one measure; for two in turn, use `induction m`, "
                                       "and then `induction n fixing m`");
  return step_elaborate(step, step->goal, measure, type_basic(step->prover->kernel, TYPE_INT), false);
}

/* A variable that the claim's own `forall`s bind is introduced first. */
static const Fact *read_subject(Step *step) {
  StepReader *reader = &step->reader;
  const char *name = name_ahead(*reader);
  if (name && !goal_find(step->goal, name)) step->goal = goal_introduce(step->prover, step->goal);
  const Fact *subject = read_variable(step);
  if (step_at_end(reader) || step_at_word(reader, "fixing") || step_at_word(reader, "as") ||
      step_peek(reader) == TOKEN_WITH || step_peek(reader) == TOKEN_SEMICOLON)
    return subject;
  return PROVER_REFUSE(step->prover,
                       "`induction` takes one variable, and generalises the others; or a measure in "
                       "brackets, as in `induction (length xs + n)`");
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
static bool read_names(Step *step, const Fact *subject, NameSupply *names) {
  size_t end = step->reader.end;
  for (StepReader ahead = step->reader; !step_at_end(&ahead) && step->reader.end == end; ahead.next++) {
    StepReader after = ahead;
    if (step_accept_word(&after, "fixing") && name_ahead(after) && goal_find(step->goal, name_ahead(after)))
      step->reader.end = ahead.next;
  }
  bool is_read = subject ? step_read_constructor_names(step, subject, subject->term->type, names)
                         : step_read_field_names(step, NULL, 0, names);
  step->reader.end = end;
  return is_read;
}

bool step_induction(Step *step) {
  if (step_at_inductive_fact(step)) return split_on_rules(step, true);
  Prover *prover = step->prover;
  size_t count = 0;
  const Theorem *mutual =
      step_at_end(&step->reader) ? mutual_induction(prover->kernel, step->goal->claim, &count) : NULL;
  if (mutual) return goal_split(prover, step->goal, mutual, count);
  Generalisation general = {.prover = prover};
  bool has_measure = step_peek(&step->reader) == TOKEN_LEFT_PAREN;
  const Fact *subject = has_measure ? NULL : read_subject(step);
  const Term *measure = has_measure ? read_measure(step) : subject ? subject->term : NULL;
  if (!measure || !step_read_fixed(step, subject, &general.fixed) ||
      !read_names(step, subject, &general.names) || !step_read_fixed(step, subject, &general.fixed))
    return false;
  fix_specified(&general, step->goal, measure);
  if (!subject) return induct_on_measure(&general, step->goal, measure);
  const Type *type = measure->type;
  if (type_is(type, TYPE_INT)) return induct_on_int(&general, step->goal, subject);
  if (type->former && type->former->constructor_count)
    return induct_on_datatype(&general, step->goal, subject);
  return prover_fail(prover, "induction needs an int or a datatype, but `%s` has the type `%s`",
                     subject->name, print_type(prover->theory, type));
}
