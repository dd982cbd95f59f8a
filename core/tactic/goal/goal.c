/* goal.c: the primitive moves, and trees. moves.c has the moves that are made of these. */
#include "tactic/goal/goal.h"

#include "elab/known/tuple_name.h"

#include <stdlib.h>

static Goal inherit(const Goal *context, const Term *claim) {
  if (!context) return (Goal){.claim = claim};
  return (Goal){.facts = context->facts,
                .claim = claim,
                .labels = context->labels,
                .conditioned = context->conditioned,
                .opened = context->opened};
}

Goal *goal_aside(Prover *prover, const Goal *context, const Term *claim) {
  Goal goal = inherit(context, claim);
  return claim ? arena_copy(prover->arena, &goal, sizeof goal) : NULL;
}

static Goal *reduce(Prover *prover, Goal *goal, const Theorem *reason, size_t count) {
  budget_spend(prover->arena->budget, 4);
  goal->is_reduced = true;
  goal->reason = reason;
  goal->child_count = count;
  goal->children = ARENA_ARRAY(prover->arena, Goal, count);
  return goal->children;
}

Goal *goal_split(Prover *prover, Goal *goal, const Theorem *implication, size_t count) {
  if (!goal) return NULL;
  const Term *rest = theorem_conclusion(implication);
  const Term *parts[2];
  for (size_t i = 0; i < count; i++) rest = term_is(rest, BUILTIN_IMPLIES, parts) ? parts[1] : NULL;
  if (!term_equal(prover->kernel, rest, goal->claim)) return NULL;
  Goal *children = reduce(prover, goal, implication, count);
  rest = theorem_conclusion(implication);
  for (size_t i = 0; i < count; i++, rest = rest->argument) children[i] = inherit(goal, left_operand(rest));
  return children;
}

bool goal_close(Prover *prover, Goal *goal, const Theorem *theorem) {
  return goal_split(prover, goal, theorem, 0) != NULL;
}

bool goal_close_absurd(Prover *prover, Goal *goal, const Theorem *falsehood) {
  return goal && goal_close(prover, goal, derive_absurd(prover->kernel, falsehood, goal->claim));
}

void goal_admit(Prover *prover, Goal *goal) {
  reduce(prover, goal, NULL, 0);
}

Goal *goal_again(Prover *prover, Goal *goal) {
  if (!goal) return NULL;
  Goal *child = reduce(prover, goal, NULL, 1);
  *child = inherit(goal, goal->claim);
  return child;
}

Goal *goal_because(Prover *prover, Goal *goal, const Theorem *implication) {
  return goal_split(prover, goal, implication, 1);
}

Goal *goal_convert(Prover *prover, Goal *goal, const Theorem *equation) {
  return equation ? goal_because(prover, goal, derive_backward(prover->kernel, equation)) : goal;
}

/* The facts with `added` in the place of `removed`, or at the end. Either may be NULL.
 * The first goal that adds a fact after these takes the spare room of their array, and any other copies it.
 */
static Facts changed_facts(Prover *prover, Facts facts, const Fact *removed, const Fact *added) {
  if (!removed && facts.count < facts.capacity && !facts.items[facts.count]) {
    facts.items[facts.count++] = added;
    return facts;
  }
  if (!added && facts.count && facts.items[facts.count - 1] == removed)
    return (Facts){facts.items, facts.count - 1, facts.capacity};
  budget_spend(prover->arena->budget, (int64_t)facts.count / 8);
  size_t capacity = removed ? facts.count : facts.count + facts.count / 8 + 4;
  Facts changed = {ARENA_ARRAY(prover->arena, const Fact *, capacity), 0, capacity};
  for (size_t i = 0; i < facts.count; i++) {
    const Fact *fact = facts.items[i] == removed ? added : facts.items[i];
    if (fact) changed.items[changed.count++] = fact;
  }
  if (!removed) changed.items[changed.count++] = added;
  return changed;
}

/* The predicates have loose variables, so they are only looked at until all the variables are there. */
Goal *goal_fix_all(Prover *prover, Goal *goal, size_t count, const char *const *names) {
  Kernel *kernel = prover->kernel;
  if (!goal || !term_is(goal->claim, BUILTIN_FORALL, NULL)) return NULL;
  Goal *child = goal_again(prover, goal);
  for (const Term *rest = goal->claim, *predicate = NULL;
       child->fixed.count < count && term_is(rest, BUILTIN_FORALL, &predicate);
       rest = predicate->kind == TERM_LAMBDA ? predicate->body : NULL) {
    const char *name = names ? names[child->fixed.count] : NULL;
    name = goal_fresh_name(prover, child, name ? name : term_fresh_argument(kernel, predicate, "x")->name);
    const Term *variable = term_variable(kernel, name, type_domain(predicate->type));
    VECTOR_PUSH(prover->arena, &child->fixed, variable);
    child->facts =
        changed_facts(prover, child->facts, NULL, ARENA_MAKE(prover->arena, Fact, name, variable, NULL));
  }
  Facts fixed = VECTOR_FROM(Facts, child->facts, goal->facts.count);
  child->claim = theorem_conclusion(facts_supply(kernel, fixed, theorem_assume(kernel, goal->claim)));
  return child;
}

Goal *goal_fix(Prover *prover, Goal *goal, const char *name) {
  return goal_fix_all(prover, goal, 1, &name);
}

static Goal *introduce(Prover *prover, Goal *goal, const Term *claim, const Fact *old, const char *name,
                       const Term *hypothesis) {
  Goal *child = goal_again(prover, goal);
  child->claim = claim;
  child->introduced =
      ARENA_MAKE(prover->arena, Fact, name, hypothesis, theorem_assume(prover->kernel, hypothesis));
  child->facts = changed_facts(prover, goal->facts, old, child->introduced);
  return child;
}

Goal *goal_assume(Prover *prover, Goal *goal, const char *name) {
  const Term *parts[2];
  if (goal && term_is(goal->claim, BUILTIN_NOT, parts))
    goal = goal_because(prover, goal, derive_law(prover->kernel, LAW_NOT_INTRO, TERMS(parts[0])));
  if (!goal || !term_is(goal->claim, BUILTIN_IMPLIES, parts)) return NULL;
  return introduce(prover, goal, parts[1], NULL, name, parts[0]);
}

Goal *goal_introduce(Prover *prover, Goal *goal) {
  while (goal && (term_is(goal->claim, BUILTIN_FORALL, NULL) || term_is(goal->claim, BUILTIN_IMPLIES, NULL)))
    goal = term_is(goal->claim, BUILTIN_FORALL, NULL) ? goal_fix_all(prover, goal, SIZE_MAX, NULL)
                                                      : goal_assume(prover, goal, NULL);
  return goal;
}

static Goal *note(Prover *prover, Goal *goal, const Fact *old, const char *name, const Theorem *theorem) {
  if (!goal || !theorem) return NULL;
  Goal *child = introduce(prover, goal, goal->claim, old, name, theorem_conclusion(theorem));
  child->evidence = theorem;
  return child;
}

Goal *goal_note(Prover *prover, Goal *goal, const char *name, const Theorem *theorem) {
  return note(prover, goal, NULL, name, theorem);
}

Goal *goal_replace(Prover *prover, Goal *goal, const Fact *old, const Theorem *theorem) {
  return old && old->theorem ? note(prover, goal, old, old->name, theorem) : NULL;
}

Goal *goal_unname(Prover *prover, Goal *goal, const Fact *variable) {
  Goal *child = goal_again(prover, goal);
  const Fact *unnamed = arena_copy(prover->arena, &(Fact){.term = variable->term}, sizeof(Fact));
  if (child) child->facts = changed_facts(prover, goal->facts, variable, unnamed);
  return child;
}

/* Most hypotheses are so small that looking through one is a fraction of a unit of work. */
static bool mentions(Kernel *kernel, const Term *term, const Term *variable) {
  if (term->newest < variable->id) return false;
  if (term->kind == TERM_APPLY && term->size <= 8)
    return mentions(kernel, term->function, variable) || mentions(kernel, term->argument, variable);
  return (term->kind != TERM_VARIABLE || term->id == variable->id) &&
         term_has_variable(kernel, term, variable);
}

Facts goal_hypotheses_on(Prover *prover, const Goal *goal, const Term *variable) {
  Facts found = {0};
  budget_spend(prover->arena->budget, (int64_t)goal->facts.count / 8);
  for (size_t i = 0; i < goal->facts.count; i++)
    if (goal->facts.items[i]->theorem && mentions(prover->kernel, goal->facts.items[i]->term, variable))
      VECTOR_PUSH(prover->arena, &found, goal->facts.items[i]);
  return found;
}

static bool is_needed(Prover *prover, const Goal *goal, const Fact *fact) {
  return !fact->theorem && goal_hypotheses_on(prover, goal, fact->term).count > 0;
}

Goal *goal_forget(Prover *prover, Goal *goal, const Fact *fact) {
  if (!goal || !fact || is_needed(prover, goal, fact)) return NULL;
  if (!fact->theorem && term_has_variable(prover->kernel, goal->claim, fact->term)) return NULL;
  Goal *child = goal_again(prover, goal);
  child->facts = changed_facts(prover, goal->facts, fact, NULL);
  return child;
}

const Term *fact_quantify(Kernel *kernel, const Fact *fact, const Term *claim) {
  return fact->theorem ? term_binary(kernel, BUILTIN_IMPLIES, fact->term, claim)
                       : term_forall(kernel, fact->term, claim);
}

/* The variables that stand together just before `end`. */
static Terms variables_before(Kernel *kernel, Facts facts, size_t end) {
  size_t start = end;
  while (start > 0 && !facts.items[start - 1]->theorem) start--;
  Terms variables = {0};
  while (start < end) VECTOR_PUSH(kernel->arena, &variables, facts.items[start++]->term);
  return variables;
}

const Term *facts_quantify(Kernel *kernel, Facts facts, const Term *claim) {
  for (size_t end = facts.count; end > 0;) {
    Terms variables = variables_before(kernel, facts, end);
    end -= variables.count;
    claim = variables.count ? term_forall_all(kernel, variables, claim)
                            : fact_quantify(kernel, facts.items[--end], claim);
  }
  return claim;
}

const Theorem *facts_release(Kernel *kernel, Facts facts, const Theorem *theorem) {
  for (size_t end = facts.count; end > 0;) {
    Terms variables = variables_before(kernel, facts, end);
    end -= variables.count;
    theorem = variables.count ? theorem_generalise_all(kernel, variables, theorem)
                              : theorem_discharge(kernel, facts.items[--end]->term, theorem);
  }
  return theorem;
}

/* A `forall` that was contracted is opened alone. */
const Theorem *facts_supply(Kernel *kernel, Facts facts, const Theorem *theorem) {
  for (size_t i = 0; i < facts.count;) {
    Terms run = {0};
    for (const Term *rest = theorem_conclusion(theorem), *predicate = NULL;
         i < facts.count && term_is(rest, BUILTIN_FORALL, &predicate) && predicate->kind == TERM_LAMBDA;
         rest = predicate->body)
      VECTOR_PUSH(kernel->arena, &run, facts.items[i++]->term);
    const Fact *alone = run.count ? NULL : facts.items[i++];
    theorem = !alone           ? theorem_specialise_all(kernel, theorem, run)
              : alone->theorem ? theorem_mp(kernel, theorem, alone->theorem)
                               : theorem_specialise(kernel, theorem, alone->term);
  }
  return theorem;
}

const Theorem *facts_open(Kernel *kernel, const Theorem *theorem, Facts *prefix) {
  for (const Term *parts[2];;) {
    bool is_premise = term_is(theorem_conclusion(theorem), BUILTIN_IMPLIES, parts);
    if (!is_premise && !term_is(theorem_conclusion(theorem), BUILTIN_FORALL, parts)) return theorem;
    const Fact *fact =
        is_premise ? ARENA_MAKE(kernel->arena, Fact, NULL, parts[0], theorem_assume(kernel, parts[0]))
                   : ARENA_MAKE(kernel->arena, Fact, .term = term_fresh_argument(kernel, parts[0], "x"));
    VECTOR_PUSH(kernel->arena, prefix, fact);
    theorem = facts_supply(kernel, (Facts){&fact, 1, 1}, theorem);
  }
}

Goal *goal_revert(Prover *prover, Goal *goal, const Fact *fact) {
  Kernel *kernel = prover->kernel;
  if (!goal || !fact || is_needed(prover, goal, fact)) return NULL;
  const Term *general = fact_quantify(kernel, fact, goal->claim);
  const Theorem *special = facts_supply(kernel, (Facts){&fact, 1, 1}, theorem_assume(kernel, general));
  Goal *child = goal_because(prover, goal, theorem_discharge(kernel, general, special));
  if (child) child->facts = changed_facts(prover, goal->facts, fact, NULL);
  return child;
}

const Fact *goal_find(const Goal *goal, const char *name) {
  for (size_t i = goal->facts.count; i-- > 0;)
    if (goal->facts.items[i]->name && text_equal(goal->facts.items[i]->name, name))
      return goal->facts.items[i];
  return NULL;
}

const Fact *goal_find_variable(const Goal *goal, const Term *variable) {
  for (size_t i = 0; variable->kind == TERM_VARIABLE && i < goal->facts.count; i++)
    if (!goal->facts.items[i]->theorem && goal->facts.items[i]->term->id == variable->id)
      return goal->facts.items[i];
  return NULL;
}

static bool has_conjunct(Kernel *kernel, const Term *conjunction, const Term *proposition) {
  const Term *parts[2];
  if (term_equal(kernel, conjunction, proposition)) return true;
  return term_is(conjunction, BUILTIN_AND, parts) &&
         (has_conjunct(kernel, parts[0], proposition) || has_conjunct(kernel, parts[1], proposition));
}

const Theorem *goal_assumption(Prover *prover, const Goal *goal, const Term *proposition) {
  Kernel *kernel = prover->kernel;
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Theorem *theorem = goal->facts.items[i]->theorem;
    if (!theorem || !has_conjunct(kernel, theorem_conclusion(theorem), proposition)) continue;
    while (!term_equal(kernel, theorem_conclusion(theorem), proposition))
      theorem = has_conjunct(kernel, left_side(theorem), proposition) ? derive_and_left(kernel, theorem)
                                                                      : derive_and_right(kernel, theorem);
    return theorem;
  }
  return NULL;
}

bool goal_uses_name(const Goal *goal, const char *name) {
  for (size_t i = 0; i < goal->labels.count; i++)
    if (goal->labels.items[i].name && text_equal(goal->labels.items[i].name, name)) return true;
  return goal_find(goal, name) != NULL;
}

/* `stem` if it is free, else `stem` with a number past every one in use: one pass, however many there are. */
const char *goal_fresh_name(Prover *prover, const Goal *goal, const char *stem) {
  stem = tuple_name_plain(stem);
  if (stem[0] == '_' || stem[0] == '%') stem = "x";
  if (!goal_uses_name(goal, stem)) return stem;
  size_t length = strlen(stem);
  while (length > 1 && stem[length - 1] >= '0' && stem[length - 1] <= '9') length--;
  unsigned long largest = 0;
  for (size_t i = 0; i < goal->facts.count + goal->labels.count; i++) {
    const char *name =
        i < goal->facts.count ? goal->facts.items[i]->name : goal->labels.items[i - goal->facts.count].name;
    unsigned long number = name && strncmp(name, stem, length) == 0 && strlen(name) < length + 10
                               ? strtoul(name + length, NULL, 10)
                               : 0;
    if (number > largest) largest = number;
  }
  return text_format(prover->arena, "%.*s%lu", (int)length, stem, largest + 1);
}

const Local *goal_locals(Prover *prover, const Goal *goal) {
  const Local *locals = NULL;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem)
      locals = arena_copy(prover->arena, &(Local){fact->name, fact->term, locals}, sizeof(Local));
  }
  return locals;
}

/* Trees are mostly long chains, so the walks below loop on a last child and recurse on the others. */
static void collect_leaves(Prover *prover, Goal *goal, bool admitted, Goals *leaves) {
  for (; goal->child_count > 0; goal = &goal->children[goal->child_count - 1])
    for (size_t i = 0; i + 1 < goal->child_count; i++)
      collect_leaves(prover, &goal->children[i], admitted, leaves);
  if (admitted ? goal->is_reduced && !goal->reason : !goal->is_reduced)
    VECTOR_PUSH(prover->arena, leaves, goal);
}

Goals goal_leaves(Prover *prover, Goal *goal) {
  Goals leaves = {0};
  if (goal) collect_leaves(prover, goal, false, &leaves);
  return leaves;
}

Goals goal_admitted_leaves(Prover *prover, Goal *goal) {
  Goals leaves = {0};
  collect_leaves(prover, goal, true, &leaves);
  return leaves;
}

bool goal_is_proved(const Goal *goal) {
  for (; goal && goal->child_count > 0; goal = &goal->children[goal->child_count - 1])
    for (size_t i = 0; i + 1 < goal->child_count; i++)
      if (!goal_is_proved(&goal->children[i])) return false;
  return goal && goal->is_reduced;
}

/* The theorem of a child, in the terms of its parent. */
static const Theorem *lift(Kernel *kernel, const Goal *child, const Theorem *theorem) {
  if (child->fixed.count) theorem = theorem_generalise_all(kernel, child->fixed, theorem);
  if (child->introduced) theorem = theorem_discharge(kernel, child->introduced->term, theorem);
  return child->evidence ? theorem_mp(kernel, theorem, child->evidence) : theorem;
}

const Theorem *goal_theorem(Prover *prover, const Goal *goal) {
  Kernel *kernel = prover->kernel;
  if (!goal) return NULL;
  budget_descend(prover->arena->budget);
  VECTOR(const Goal *) chain = {0};
  for (; goal->child_count > 0; goal = &goal->children[goal->child_count - 1])
    VECTOR_PUSH(prover->arena, &chain, goal);
  const Theorem *theorem = goal->is_reduced ? goal->reason : NULL;
  while (chain.count) {
    const Goal *parent = chain.items[--chain.count];
    const Theorem *reason = parent->reason;
    for (size_t i = 0; i + 1 < parent->child_count; i++)
      reason = theorem_mp(kernel, reason, goal_theorem(prover, &parent->children[i]));
    theorem = lift(kernel, &parent->children[parent->child_count - 1], theorem);
    if (parent->reason) theorem = theorem_mp(kernel, reason, theorem);
  }
  budget_ascend(prover->arena->budget);
  return theorem;
}
