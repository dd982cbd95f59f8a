/* calls.c: which specification a run uses at a call, and when it opens the call. */
#include "tactic/wp/run.h"

#include "elab/known/data.h"
#include "elab/known/hint.h"
#include "elab/known/program_group.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/opaque.h"
#include "tactic/goal/rewrite.h"
#include "tactic/goal/trace.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/wp/fit.h"

/* ---- Collecting ---- */

const Term *specified_program(Prover *prover, const Rule *rule) {
  const Term *sides[2];
  bool is_triple = rule && is_call(prover, rule->conclusion, KNOWN_entails, sides) &&
                   is_call(prover, sides[1], KNOWN_weakest_pre, NULL);
  return is_triple ? wp_program(sides[1]) : NULL;
}

/* Programs that `and` joins are specified together, by a conjunction under the `forall`s and premises. */
static Rules joint_specifications(Prover *prover, const Theorem *theorem) {
  Rules rules = rules_of(prover->kernel, theorem);
  for (size_t i = 0; i < rules.count; i++) {
    const Term *program =
        term_apply(prover->kernel, specified_program(prover, rules.items[i]), fresh_outcome(prover));
    if (program && group_of_member(prover->theory, hint_program_head(prover->theory, program))) return rules;
  }
  return (Rules){0};
}

static void add_given(Execution *run, const Theorem *theorem, const char *name, SpecificationSource source) {
  Prover *prover = run->prover;
  Theorems conjuncts = {0};
  derive_conjuncts(prover->kernel, theorem, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *claim = theorem_conclusion(conjuncts.items[i]);
    if (!term_is(claim, BUILTIN_FORALL, NULL) && !term_is(claim, BUILTIN_IMPLIES, NULL) &&
        !is_call(prover, claim, KNOWN_entails, NULL))
      continue;
    const Rule *whole = rule_open(prover->kernel, conjuncts.items[i]);
    Rules rules = term_is(whole->conclusion, BUILTIN_AND, NULL)
                      ? joint_specifications(prover, conjuncts.items[i])
                      : (Rules){&whole, 1, 0};
    for (size_t j = 0; j < rules.count; j++)
      if (specified_program(prover, rules.items[j]))
        VECTOR_PUSH(prover->arena, &run->given, (Specification){rules.items[j], name, source});
  }
}

void collect_given(Execution *run, const Goal *goal) {
  const Lemmas *lemmas = run->lemmas;
  for (size_t i = 0; lemmas && i < lemmas->theorems.count; i++) {
    const char *name = i < lemmas->names.count ? lemmas->names.items[i] : NULL;
    add_given(run, lemmas->theorems.items[i], name ? name : "the specification",
              name && !goal_find(goal, name) ? FROM_LIST : FROM_HYPOTHESIS);
  }
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (fact->theorem)
      add_given(run, fact->theorem, fact->name ? fact->name : "a hypothesis", FROM_HYPOTHESIS);
  }
}

void collect_marked(Execution *run, const Level *levels, size_t count) {
  Prover *prover = run->prover;
  Map seen = {0};
  run->marked = (Specifications){0};
  for (size_t level = 0; level < count; level++) {
    const Constant *program = hint_program_head(prover->theory, levels[level].expression);
    Entities marked = prover_hints(prover, "specification", program);
    if (!marked.count || lists_definition(run->lemmas, program) || !map_add(prover->arena, &seen, program, 0))
      continue;
    for (size_t i = 0; i < marked.count; i++) {
      const Entity *entity = marked.items[i];
      SpecificationSource source = is_library_entity(prover, entity) ? FROM_LIBRARY : FROM_MARK;
      if (source == FROM_MARK && prover->ignores_marked_triples) continue;
      prover->met_marked_triple |= source == FROM_MARK;
      VECTOR_PUSH(prover->arena, &run->marked,
                  (Specification){rule_of_entity(prover, entity), shown_name(prover, entity), source});
    }
  }
}

/* ---- Using ---- */

Goal *unfold_for(Prover *prover, Goal *goal, const Term *wanted) {
  for (size_t i = 0; i < goal->labels.count; i++) {
    const Term *hypothesis = mode_hypothesis(prover, goal, i);
    const Constant *head = head_constant(hypothesis);
    if (!head || (head->kind == CONSTANT_ABSTRACT && !visible_definition(prover, head)) ||
        head == head_constant(wanted) || !share_randomness(prover, wanted, hypothesis))
      continue;
    const Theorem *equation = unfold_predicate(prover, hypothesis);
    if (!equation && (recurs(prover, head) || head->kind == CONSTANT_CASES))
      equation = simplify(prover, goal, NULL, hypothesis);
    if (equation) {
      goal = mode_name_first(prover, mode_focus(prover, goal, i), NULL);
      return digest_first(prover, mode_convert_first(prover, goal, equation), NULL);
    }
    Goal *shaped = settle_shape(prover, goal, i);
    if (shaped) return shaped;
  }
  return NULL;
}

/* Whether the premise is not plainly false. One that is `sure` of a fixed fact becomes that fact. */
static bool may_stay_open(Prover *prover, Goal *premise) {
  Kernel *kernel = prover->kernel;
  const Term *claim = goal_conclusion(prover, premise);
  const Term *event = NULL;
  if (is_call(prover, claim, KNOWN_surely, &event)) {
    claim = term_apply(kernel, event, fresh_outcome(prover));
    bool is_fixed = !share_randomness(prover, event, event) &&
                    !mentions_known(prover, mode_context(premise), KNOWN_surely);
    Goal *each = is_fixed ? introduce_conclusion(prover, premise) : NULL;
    if (each && (each = goal_fix(prover, each, NULL))) goal_forget(prover, each, goal_newest(each));
  }
  return is_assertion(prover, claim) || !prove_quickly(prover, premise, NULL, negation(kernel, claim));
}

Goal *use_specification(Execution *run, Goal *goal, const Focus *focus, const Specification *specification,
                        bool leaves_premises) {
  Prover *prover = run->prover;
  size_t used_names = run->names.used;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = use_triple(run, goal, focus, specification);
  Goals leaves = next ? goal_leaves(prover, goal) : (Goals){0};
  for (size_t i = 0; i < leaves.count; i++) {
    Goal *leaf = leaves.items[i];
    if (leaf == next || prover->solvers->obligation(prover, leaf, run->lemmas)) continue;
    if (leaves_premises && may_stay_open(prover, leaf)) continue;
    run->blocker.subject = goal_conclusion(prover, leaf);
    run->blocker.specification = specification;
    run->names.used = used_names;
    checkpoint_undo_moves(&before);
    return NULL;
  }
  if (next) trace_lemma(prover, specification->name);
  return next;
}

Goal *use_first_of(Execution *run, Goal *goal, const Focus *focus, Specifications specifications) {
  Goal *next = NULL;
  for (size_t i = 0; !next && i < specifications.count; i++)
    next = use_specification(run, goal, focus, &specifications.items[i], false);
  return next;
}

static Goal *unfold_for_missing(Execution *run, Goal *goal) {
  const Term *missing = run->blocker.subject;
  bool is_spatial = is_assertion(run->prover, missing) && !is_shared(run->prover, missing);
  return is_spatial ? unfold_for(run->prover, goal, missing) : NULL;
}

Goal *use_given(Execution *run, Goal *goal, const Focus *focus) {
  Goal *next = use_first_of(run, goal, focus, run->given);
  return next ? next : unfold_for_missing(run, goal);
}

/* The only marked triple that fits if it may leave premises; of two, either may be the wrong one. */
static const Specification *only_candidate(Execution *run, Goal *goal, const Focus *focus) {
  if (run->marked.count == 1) return run->marked.items;
  Checkpoint before = checkpoint_take(run->prover, goal);
  size_t used_names = run->names.used;
  const Specification *only = NULL;
  for (size_t i = 0; i < run->marked.count; i++) {
    if (!use_specification(run, goal, focus, &run->marked.items[i], true)) continue;
    checkpoint_undo_moves(&before);
    run->names.used = used_names;
    if (only) return NULL;
    only = &run->marked.items[i];
  }
  return only;
}

/* What a listed specification or a hypothesis lacks stays the reason for a blocker. */
Goal *use_marked(Execution *run, Goal *goal, const Focus *focus) {
  if (run->marked.count == 0) return NULL;
  Blocker given = run->blocker;
  bool may_leave = run->leaves_premises && !run->binder && !given.specification;
  Goal *next = may_leave && run->marked.count == 1 ? NULL : use_first_of(run, goal, focus, run->marked);
  const Specification *only = !next && may_leave ? only_candidate(run, goal, focus) : NULL;
  if (only) next = use_specification(run, goal, focus, only, true);
  if (!next) next = unfold_for_missing(run, goal);
  if (given.specification) run->blocker = given;
  return next;
}

/* ---- Waiting for a conditioning ---- */

/* Whether what a specification lacks may be inside a conditioning. */
static bool is_hidden(const Execution *run, const Goal *goal) {
  return conditioning_about(run->prover, goal, run->blocker.subject) != NO_HYPOTHESIS;
}

/* The random variable that the call has where the rule has a fixed one, if it fits otherwise; or NULL. */
static const Term *random_argument(Prover *prover, const Rule *rule, const Focus *focus) {
  const Term *program = at_focus(focus, specified_program(prover, rule));
  for (size_t level = 0; level < focus->levels.count; level++) {
    Match match = {.kernel = prover->kernel};
    const Term *call = focus->levels.items[level].expression;
    /* The focus's outcome stays free, so that a fixed variable can take a random value. */
    if (!match_term(&match, program, call) &&
        !(has_pending_operand(prover, program) &&
          match_operands(prover, &match, fresh_outcome(prover), program, call)))
      continue;
    for (size_t i = 0; i < match.values.terms.count; i++)
      if (term_has_variable(prover->kernel, match.values.terms.items[i].value, focus->outcome))
        return over_outcomes(focus, match.values.terms.items[i].value);
  }
  return NULL;
}

Blocker awaited_argument(const Execution *run, const Goal *goal, const Focus *focus) {
  size_t given = run->given.count;
  for (size_t i = 0; i < given + run->marked.count; i++) {
    const Specification *specification = i < given ? &run->given.items[i] : &run->marked.items[i - given];
    if (goal && !is_requested(specification)) continue;
    const Term *argument = random_argument(run->prover, specification->rule, focus);
    if (argument && (!goal || may_condition_on(run->prover, goal, argument)))
      return (Blocker){BLOCKED_RANDOM_CHOICE, .subject = argument, .specification = specification};
  }
  return (Blocker){0};
}

/* A variable with a law that `hypothesis` mentions and `other` does not; or NULL. */
static const Term *drawn_variable(Prover *prover, Terms hypotheses, const Term *hypothesis,
                                  const Term *other) {
  for (size_t i = 0; i < hypotheses.count; i++)
    if (is_distribution_about(prover, hypotheses.items[i], hypothesis) &&
        !is_distribution_about(prover, hypotheses.items[i], other))
      return left_operand(hypotheses.items[i]);
  return NULL;
}

/* Such a variable that a hypothesis has where `precondition` still has an unknown, as `L |-> K` has for
 * `L |-> n`, or that is left in it as `sure(K = n)`; or NULL. */
static const Term *random_contents(Prover *prover, Terms hypotheses, const Term *precondition) {
  if (is_sure_equation(prover, precondition, (const Term *[2]){0}))
    return drawn_variable(prover, hypotheses, precondition, make_emp(prover));
  if (!is_assertion(prover, precondition) || !precondition->has_unknown) return NULL;
  const Term *variable = NULL;
  for (size_t i = 0; !variable && i < hypotheses.count; i++)
    if (share_randomness(prover, precondition, hypotheses.items[i]))
      variable = drawn_variable(prover, hypotheses, hypotheses.items[i], precondition);
  return variable;
}

/* What keeps a requested specification from the call, and is worth waiting for; or NOT_BLOCKED. A listed one
 * waits only for a hypothesis to be conditioned on. */
static Blocker awaited_for_specification(const Execution *run, const Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Blocker blocker = run->blocker;
  if (!blocker.specification) return awaited_argument(run, goal, focus);
  if (!is_requested(blocker.specification)) return (Blocker){0};
  blocker.kind = BLOCKED_CALL;
  if (is_assertion(prover, blocker.subject) && is_hidden(run, goal)) return blocker;
  const Term *contents = random_contents(prover, mode_hypotheses(prover, goal), blocker.subject);
  if (contents)
    return (Blocker){BLOCKED_RANDOM_CHOICE, .subject = contents, .specification = blocker.specification};
  return blocker.specification->source == FROM_LIST ? (Blocker){0} : blocker;
}

bool waits_at_call(Execution *run, const Goal *goal, const Focus *focus) {
  Blocker blocker = awaited_for_specification(run, goal, focus);
  if (blocker.kind == NOT_BLOCKED) return false;
  if (run->passed_specification)
    *run->passed_specification = true;
  else
    run->blocker = blocker;
  return !run->passed_specification;
}

/* ---- Opening ---- */

/* The recursive program that `function` is, or NULL. */
static const Constant *recursive_program(Prover *prover, const Term *function) {
  const Term *parts[3];
  bool is_named = function->kind == TERM_CONSTANT && function->constant->body;
  bool is_function = is_call(prover, is_named ? function->constant->body : function, KNOWN_VRec, parts);
  return is_function && !is_call(prover, parts[0], KNOWN_Anonymous, NULL) ? head_constant(function) : NULL;
}

/* The first call of a recursive program is opened. A later one is opened on trial, unless a specification
 * fits it. */
static bool may_enter(Execution *run, Goal *goal, const Constant *callee) {
  bool is_first = true;
  for (size_t i = 0; i < run->entered.count; i++) is_first &= run->entered.items[i] != callee;
  bool is_outright = is_first && !(run->opens_one && run->entered.count);
  run->blocker.kind = BLOCKED_CALL;
  if (run->blocker.specification && (run->entered.count || is_hidden(run, goal))) return false;
  if (++run->opened_calls > OPENED_CALL_LIMIT) {
    run->blocker.kind = BLOCKED_ENDLESS;
    run->trial.goal = NULL;
    return false;
  }
  if (is_requested(run->blocker.specification)) {
    run->bypass = checkpoint_take(run->prover, goal);
    run->bypassed = run->blocker;
  }
  run->entered.capacity = run->entered.count; /* Other branches share the array. */
  if (is_outright) VECTOR_PUSH(run->prover->arena, &run->entered, callee);
  run->trial = checkpoint_take(run->prover, is_outright ? NULL : goal);
  run->trial_blocker = run->blocker;
  return true;
}

/* A specification may fit each side of an argument `if c then l else r` of a datatype, but not the whole. */
static Blocker awaited_side(const Execution *run, const Focus *focus) {
  Prover *prover = run->prover;
  const Term *argument = value_of(prover, focus_redex(focus)->argument);
  const Term *parts[3];
  if (!run->splits_cases || !run->given.count || !argument) return (Blocker){0};
  bool is_coerced = is_coercion(prover->theory, head_constant(argument));
  if (!term_is(is_coerced ? argument->argument : argument, BUILTIN_IF, parts) ||
      !(is_coerced || is_coercion(prover->theory, head_constant(parts[1]))) ||
      term_has_variable(prover->kernel, parts[0], focus->outcome))
    return (Blocker){0};
  return blocked_at_choice(prover, parts[0]);
}

bool opens_call(Execution *run, Goal *goal, const Focus *focus) {
  const Term *function = value_of(run->prover, left_operand(focus_redex(focus)));
  const Constant *callee = function ? recursive_program(run->prover, function) : NULL;
  Blocker awaited = callee && !run->blocker.specification ? awaited_argument(run, NULL, focus) : (Blocker){0};
  if (callee && awaited.kind == NOT_BLOCKED) awaited = awaited_side(run, focus);
  if (awaited.kind != NOT_BLOCKED) run->blocker = awaited;
  run->blocker.redex = over_outcomes(focus, focus_redex(focus));
  return awaited.kind == NOT_BLOCKED && !waits_at_call(run, goal, focus) &&
         (!callee || may_enter(run, goal, callee));
}
