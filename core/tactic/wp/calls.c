#include "tactic/wp/calls.h"

#include "elab/known/hint.h"
#include "elab/known/program_group.h"
#include "tactic/conditioning/conditioning.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/formula.h"
#include "tactic/goal/opaque.h"
#include "tactic/goal/rewrite.h"
#include "tactic/goal/trace.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/shape.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/simp/simplify.h"
#include "tactic/wp/arguments.h"

/* The `wp` that the rule concludes with, or NULL. */
static const Term *specified(Prover *prover, const Rule *rule) {
  bool is_triple = is_call(prover, rule->conclusion, KNOWN_entails, NULL) &&
                   is_call(prover, rule->conclusion->argument, KNOWN_weakest_pre, NULL);
  return is_triple ? rule->conclusion->argument : NULL;
}

/* Programs that `and` joins are specified together, by a conjunction under the `forall`s and premises. */
static Rules joint_specifications(Prover *prover, const Theorem *theorem) {
  Rules rules = rules_of(prover->kernel, theorem);
  for (size_t i = 0; i < rules.count; i++) {
    const Term *wp = specified(prover, rules.items[i]);
    const Term *program =
        wp ? term_apply(prover->kernel, wp->function->argument, fresh_outcome(prover)) : NULL;
    if (program && group_of_member(prover->theory, hint_program_head(prover->theory, program))) return rules;
  }
  return (Rules){0};
}

static void add_specification(Run *run, const Theorem *theorem, const char *name,
                              SpecificationSource source) {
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
      if (specified(prover, rules.items[j]))
        VECTOR_PUSH(
            prover->arena, &run->specifications,
            arena_copy(prover->arena, &(Specification){rules.items[j], name, source}, sizeof(Specification)));
  }
}

void add_marked(Run *run, const Constant *program) {
  Prover *prover = run->prover;
  Entities marked = lists_definition(run->execution->lemmas, program)
                        ? (Entities){0}
                        : prover_hints(prover, "specification", program);
  for (size_t i = 0; i < marked.count; i++) {
    const Entity *entity = marked.items[i];
    Specification found = {rule_of_entity(prover, entity), scope_name_of(prover->theory->scope, entity),
                           is_library_entity(prover, entity) ? FROM_LIBRARY : FROM_MARK};
    if (found.source == FROM_MARK && prover->ignores_marked_triples) continue;
    prover->met_marked_triple |= found.source == FROM_MARK;
    VECTOR_PUSH(prover->arena, &run->marked, arena_copy(prover->arena, &found, sizeof found));
  }
}

void collect_marked(Run *run, const Focus *focus) {
  Map seen = {0};
  run->marked = (Specifications){0};
  for (size_t i = 0; i < focus->levels.count; i++) {
    const Constant *program = hint_program_head(run->prover->theory, focus->levels.items[i].expression);
    if (prover_hints(run->prover, "specification", program).count &&
        map_add(run->prover->arena, &seen, program, 0))
      add_marked(run, program);
  }
}

Goal *unfold_for(Prover *prover, Goal *goal, const Term *wanted) {
  Sequent sequent;
  for (size_t i = 0; wanted && sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++) {
    const Term *hypothesis = sequent.hypotheses.items[i];
    const Constant *head = head_constant(hypothesis);
    if (!head || (head->kind == CONSTANT_ABSTRACT && !visible_definition(prover, head)) ||
        head == head_constant(wanted) || !share_randomness(prover, wanted, hypothesis))
      continue;
    const Theorem *equation = unfold_predicate(prover, hypothesis);
    if (!equation && (recurs(prover, head) || head->kind == CONSTANT_CASES))
      equation = simplify(prover, goal, NULL, hypothesis);
    if (equation)
      return digest_first(
          prover,
          mode_convert_first(prover, mode_name_first(prover, mode_focus(prover, goal, i), NULL), equation),
          NULL);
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

Goal *use_specification(Run *run, Goal *goal, const Focus *focus, const Specification *specification,
                        bool leaves_premises) {
  Prover *prover = run->prover;
  Execution *execution = run->execution;
  size_t used_names = execution->names ? execution->names->used : 0;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = wp_use_specification(execution, goal, focus, specification);
  Goals leaves = next ? goal_leaves(prover, goal) : (Goals){0};
  for (size_t i = 0; i < leaves.count; i++) {
    Goal *leaf = leaves.items[i];
    if (leaf == next || prover->solvers->obligation(prover, leaf, execution->lemmas)) continue;
    if (leaves_premises && may_stay_open(prover, leaf)) continue;
    execution->blocker.subject = goal_conclusion(prover, leaf);
    execution->blocker.specification = specification;
    if (execution->names) execution->names->used = used_names;
    checkpoint_undo_moves(&before);
    return NULL;
  }
  if (next) trace_lemma(prover, specification->name);
  return next;
}

Goal *use_first_of(Run *run, Goal *goal, const Focus *focus, Specifications specifications) {
  Goal *next = NULL;
  for (size_t i = 0; !next && i < specifications.count; i++)
    next = use_specification(run, goal, focus, specifications.items[i], false);
  return next;
}

Goal *unfold_for_specification(Run *run, Goal *goal) {
  const Term *missing = run->execution->blocker.subject;
  return is_assertion(run->prover, missing) && !is_shared(run->prover, missing)
             ? unfold_for(run->prover, goal, missing)
             : NULL;
}

/* A premise is left as a goal only if there is no choice: of two specifications, either may be the wrong one.
 */
static Goal *use_leaving_premises(Run *run, Goal *goal, const Focus *focus) {
  Execution *execution = run->execution;
  Checkpoint before = checkpoint_take(run->prover, goal);
  size_t used_names = execution->names ? execution->names->used : 0;
  const Specification *only = NULL;
  for (size_t i = 0; run->marked.count > 1 && i < run->marked.count; i++) {
    if (!use_specification(run, goal, focus, run->marked.items[i], true)) continue;
    checkpoint_undo_moves(&before);
    if (execution->names) execution->names->used = used_names;
    if (only) return NULL;
    only = run->marked.items[i];
  }
  if (run->marked.count == 1) only = run->marked.items[0];
  return only ? use_specification(run, goal, focus, only, true) : NULL;
}

Goal *use_marked(Run *run, Goal *goal, const Focus *focus) {
  Execution *execution = run->execution;
  Blocker given = execution->blocker;
  bool may_leave = execution->leaves_premises && !execution->binder && !given.specification;
  Goal *next = may_leave && run->marked.count == 1 ? NULL : use_first_of(run, goal, focus, run->marked);
  if (!next && may_leave) next = use_leaving_premises(run, goal, focus);
  if (!next && run->marked.count) next = unfold_for_specification(run, goal);
  if (given.specification) execution->blocker = given;
  return next;
}

const Constant *recursive_callee(Prover *prover, const Term *redex) {
  const Term *call[2];
  const Term *parts[3];
  const Term *function = is_call(prover, redex, KNOWN_EApp, call) ? value_of(prover, call[0]) : NULL;
  if (!function) return NULL;
  bool is_named = function->kind == TERM_CONSTANT && function->constant->body;
  if (!is_call(prover, is_named ? function->constant->body : function, KNOWN_VRec, parts) ||
      is_call(prover, parts[0], KNOWN_Anonymous, NULL))
    return NULL;
  return head_constant(function);
}

/* Whether what a specification lacks may be inside a conditioning. */
static bool is_hidden(const Run *run, const Goal *goal) {
  Sequent sequent;
  return sequent_of(run->prover, goal, &sequent) &&
         conditioning_about(run->prover, &sequent, run->execution->blocker.subject) != NO_HYPOTHESIS;
}

Blocker blocked_at_argument(const Term *random, const Specification *specification) {
  return (Blocker){.kind = BLOCKED_RANDOM_CHOICE, .subject = random, .specification = specification};
}

Blocker awaited_argument(const Run *run, const Focus *focus, const Sequent *sequent) {
  size_t given = run->specifications.count;
  for (size_t i = 0; i < given + run->marked.count; i++) {
    const Specification *specification =
        i < given ? run->specifications.items[i] : run->marked.items[i - given];
    const Term *argument = !sequent || is_requested(specification)
                               ? random_argument(run->prover, specification->rule, focus)
                               : NULL;
    if (argument && (!sequent || hypothesis_about(run->prover, sequent, argument) != NO_HYPOTHESIS))
      return blocked_at_argument(argument, specification);
  }
  return (Blocker){0};
}

/* What keeps a requested specification from the call, and is worth waiting for; or NOT_BLOCKED. A listed one
 * waits only for a hypothesis to be conditioned on. */
static Blocker awaited_for_specification(const Run *run, const Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Blocker blocker = run->execution->blocker;
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent)) return (Blocker){0};
  if (!blocker.specification) return awaited_argument(run, focus, &sequent);
  if (!is_requested(blocker.specification)) return (Blocker){0};
  blocker.kind = BLOCKED_CALL;
  if (is_assertion(prover, blocker.subject) && is_hidden(run, goal)) return blocker;
  const Term *contents = random_contents(prover, &sequent, blocker.subject);
  if (contents) return blocked_at_argument(contents, blocker.specification);
  return blocker.specification->source == FROM_LIST ? (Blocker){0} : blocker;
}

bool waits_at_call(Run *run, const Goal *goal, const Focus *focus) {
  Execution *execution = run->execution;
  Blocker blocker = awaited_for_specification(run, goal, focus);
  if (blocker.kind == NOT_BLOCKED) return false;
  if (execution->passed_specification) {
    *execution->passed_specification = true;
    return false;
  }
  execution->blocker = blocker;
  return true;
}

bool may_enter(Run *run, Goal *goal, const Constant *callee) {
  Execution *execution = run->execution;
  bool is_first = true;
  for (size_t i = 0; i < execution->entered.count; i++) is_first &= execution->entered.items[i] != callee;
  bool is_outright = is_first && !(execution->opens_one && execution->entered.count);
  execution->blocker.kind = BLOCKED_CALL;
  if (execution->blocker.specification && (execution->entered.count || is_hidden(run, goal))) return false;
  if (++run->opened_calls > OPENED_CALL_LIMIT) {
    execution->blocker.kind = BLOCKED_ENDLESS;
    run->trial.goal = NULL;
    return false;
  }
  if (is_requested(execution->blocker.specification)) {
    execution->bypass = checkpoint_take(execution->prover, goal);
    execution->bypassed = execution->blocker;
  }
  execution->entered.capacity = execution->entered.count; /* Other branches share the array. */
  if (is_outright) VECTOR_PUSH(run->prover->arena, &execution->entered, callee);
  run->trial = checkpoint_take(run->prover, is_outright ? NULL : goal);
  run->trial_blocker = execution->blocker;
  return true;
}

void collect_specifications(Run *run, const Goal *goal) {
  const Lemmas *lemmas = run->execution->lemmas;
  for (size_t i = 0; lemmas && i < lemmas->theorems.count; i++) {
    const char *name = i < lemmas->names.count ? lemmas->names.items[i] : NULL;
    add_specification(run, lemmas->theorems.items[i], name ? name : "the specification",
                      name && !goal_find(goal, name) ? FROM_LIST : FROM_HYPOTHESIS);
  }
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (fact->theorem)
      add_specification(run, fact->theorem, fact->name ? fact->name : "a hypothesis", FROM_HYPOTHESIS);
  }
}
