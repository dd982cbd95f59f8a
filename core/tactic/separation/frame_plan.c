/* frame_plan.c: matching what is wanted against the hypotheses. It is greedy, and makes the certain choices
 * first: equations, then conjuncts whose subject is known, and only then guesses. */
#include "tactic/separation/frame_plan.h"

#include "elab/known/data.h"
#include "tactic/goal/opaque.h"
#include "tactic/separation/branch.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

static Want *make_want(FramePlan *plan, const Term *assertion) {
  Prover *prover = plan->prover;
  const Term *parts[2];
  Want *want = ARENA_MAKE(prover->arena, Want, .assertion = assertion);
  if (is_call(prover, assertion, KNOWN_sep, parts)) {
    want->kind = WANT_SEP;
    want->left = make_want(plan, parts[0]);
    want->right = make_want(plan, parts[1]);
  } else if (is_call(prover, assertion, KNOWN_pure, NULL) || is_call(prover, assertion, KNOWN_surely, NULL)) {
    want->kind = WANT_FACT;
  }
  return want;
}

static void collect_leaves(Arena *arena, Want *want, Wants *leaves) {
  for (; want->kind >= WANT_SEP; want = want->kind == WANT_SEP ? want->right : want->left)
    if (want->kind == WANT_SEP) collect_leaves(arena, want->left, leaves);
  budget_spend(arena->budget, 1);
  VECTOR_PUSH(arena, leaves, want);
}

Wants plan_leaves(const FramePlan *plan) {
  Wants leaves = {0};
  collect_leaves(plan->prover->arena, plan->root, &leaves);
  return leaves;
}

bool is_given_exactly(const FramePlan *plan, const Want *want) {
  return want->kind == WANT_HYPOTHESIS &&
         term_equal(plan->prover->kernel, want->hypothesis, match_fill(plan->match, want->assertion));
}

/* The conjunct, if it has no source. */
static const Term *if_missing(const FramePlan *plan, const Want *want) {
  return want->kind == WANT_OPEN ? match_fill(plan->match, want->assertion) : NULL;
}

static bool give(FramePlan *plan, Want *want, size_t index) {
  want->kind = WANT_HYPOTHESIS;
  want->index = index;
  want->hypothesis = plan->hypotheses.items[index];
  plan->is_used[index] = !is_shared(plan->prover, want->hypothesis);
  return true;
}

static bool find_exactly(FramePlan *plan, Want *want, const Term *assertion) {
  const Constant *head = head_constant(assertion);
  for (size_t i = plan->hypotheses.count; i-- > 0;)
    if (!plan->is_used[i] && (!head || head == head_constant(plan->hypotheses.items[i])) &&
        match_term(plan->match, assertion, plan->hypotheses.items[i]))
      return give(plan, want, i);
  return false;
}

/* ---- Unknown tuples, which show one component at a time ---- */

/* `term` as a random variable, or as it is if there is no outcome. */
static const Term *over(Kernel *kernel, const Term *outcome, const Term *term) {
  return outcome ? term_lambda(kernel, outcome, term) : term;
}

static const Term *at(Kernel *kernel, const Term *outcome, const Term *term) {
  return outcome && type_equal(type_domain(term->type), outcome->type) ? term_apply(kernel, term, outcome)
                                                                       : term;
}

/* The `?P` of `fst (snd ?P)`, or of the same at the outcome; NULL for any other term. */
static const Term *projected_unknown(Prover *prover, const Term *term, const Term *outcome) {
  const Term *whole = term;
  while (is_call(prover, whole, KNOWN_fst, NULL) || is_call(prover, whole, KNOWN_snd, NULL))
    whole = whole->argument;
  if (whole == term) return NULL;
  whole = over(prover->kernel, outcome, whole);
  return is_unknown_variable(whole) ? whole : NULL;
}

static const Term *component_value(const FramePlan *plan, const Term *projection) {
  for (size_t i = 0; i < plan->components.count; i++)
    if (term_equal(plan->prover->kernel, plan->components.items[i].projection, projection))
      return plan->components.items[i].value;
  return NULL;
}

static void note_component(FramePlan *plan, const Term *projection, const Term *value) {
  if (!value->has_unknown && !component_value(plan, projection))
    VECTOR_PUSH(plan->prover->arena, &plan->components, (Component){projection, value});
}

/* `term` with the components that have been seen filled in. */
static const Term *with_components(const FramePlan *plan, const Term *term, const Term *outcome) {
  Kernel *kernel = plan->prover->kernel;
  for (size_t i = 0; term->has_unknown && i < plan->components.count; i++) {
    Component component = plan->components.items[i];
    const Term *replaced = term_replace(kernel, term, at(kernel, outcome, component.projection),
                                        at(kernel, outcome, component.value));
    if (replaced) term = replaced;
  }
  return term;
}

/* The value of `part`, if all of its components have been seen. */
static const Term *assembled(const FramePlan *plan, const Term *part, const Term *outcome) {
  Prover *prover = plan->prover;
  Kernel *kernel = prover->kernel;
  const Term *seen = component_value(plan, over(kernel, outcome, part));
  if (seen) return at(kernel, outcome, seen);
  if (known_type_is(prover->theory, part->type, KNOWN_TYPE_unit))
    return term_constant(kernel, known_constant(prover->theory, KNOWN_Unit), part->type);
  if (!known_type_is(prover->theory, part->type, KNOWN_TYPE_pair)) return NULL;
  const Term *first = assembled(plan, KNOWN_CALL(prover->theory, KNOWN_fst, part), outcome);
  const Term *second = first ? assembled(plan, KNOWN_CALL(prover->theory, KNOWN_snd, part), outcome) : NULL;
  if (!second) return NULL;
  bool is_whole = is_call(prover, first, KNOWN_fst, NULL) && is_call(prover, second, KNOWN_snd, NULL) &&
                  term_equal(kernel, first->argument, second->argument);
  return is_whole ? first->argument : KNOWN_CALL(prover->theory, KNOWN_Pair, first, second);
}

/* Decides one unknown tuple from all of its components; or, as a guess, takes the tuple that one is from. */
static bool assemble_tuple(FramePlan *plan, bool guesses) {
  Kernel *kernel = plan->prover->kernel;
  for (size_t i = 0; i < plan->components.count; i++) {
    Component component = plan->components.items[i];
    const Term *unknown = first_unknown(kernel, component.projection);
    if (match_value(plan->match, unknown)) continue;
    const Term *outcome =
        is_random(plan->prover, unknown->type) ? term_fresh_argument(kernel, unknown, "o") : NULL;
    const Term *value = assembled(plan, at(kernel, outcome, unknown), outcome);
    if (value ? match_term(plan->match, unknown, over(kernel, outcome, value))
              : guesses && match_term(plan->match, component.projection, component.value))
      return true;
  }
  return false;
}

/* ---- Matching one conjunct ---- */

/* `snd ?P` would match `snd p` by taking all of p, although the first component may be another. */
static bool has_projection(Prover *prover, const Term *term, const Term *outcome) {
  return term->has_unknown && term->kind == TERM_APPLY &&
         (projected_unknown(prover, term, outcome) || has_projection(prover, term->function, outcome) ||
          has_projection(prover, term->argument, outcome));
}

/* Gives unknowns the values that `term` suggests, where the two need not be the same as written. */
static void match_loosely(FramePlan *plan, const Term *pattern, const Term *term, const Term *outcome) {
  Kernel *kernel = plan->prover->kernel;
  if (!pattern || !term || !pattern->has_unknown) return;
  if (projected_unknown(plan->prover, pattern, outcome)) {
    note_component(plan, over(kernel, outcome, pattern), over(kernel, outcome, term));
    return;
  }
  bool is_by_parts = value_kind(plan->prover, pattern) && has_projection(plan->prover, pattern, outcome);
  if (!is_by_parts && match_term(plan->match, over(kernel, outcome, pattern), over(kernel, outcome, term)))
    return;
  bool are_calls = pattern->kind == TERM_APPLY && term->kind == TERM_APPLY && head_constant(pattern);
  if (!outcome && is_random(plan->prover, pattern->type)) {
    outcome = term_fresh_argument(kernel, term, "o");
    match_loosely(plan, term_apply(kernel, pattern, outcome), term_apply(kernel, term, outcome), outcome);
  } else if (are_calls && head_constant(pattern) == head_constant(term)) {
    match_loosely(plan, pattern->function, term->function, outcome);
    match_loosely(plan, match_fill(plan->match, pattern->argument), term->argument, outcome);
  }
}

const Term *frame_subject(Prover *prover, const Term *assertion) {
  const Constant *head = head_constant(assertion);
  if (!head || assertion->kind != TERM_APPLY || is_call(prover, assertion, KNOWN_weakest_pre, NULL))
    return NULL;
  const Term *second = NULL;
  for (; assertion->function->kind == TERM_APPLY; assertion = assertion->function)
    second = assertion->argument;
  if (is_random(prover, assertion->argument->type)) return assertion->argument;
  bool is_connective = head->kind == CONSTANT_ABSTRACT && prover_is_library_constant(prover, head);
  return is_connective && second && is_random(prover, second->type) ? second : NULL;
}

bool constructors_clash(Prover *prover, const Term *left, const Term *right) {
  if (left->kind == TERM_LAMBDA && right->kind == TERM_LAMBDA)
    return constructors_clash(prover, left->body, right->body);
  const Constant *kind = value_kind(prover, left);
  if (!kind || !value_kind(prover, right)) return false;
  if (kind != value_kind(prover, right)) return true;
  for (; left->kind == TERM_APPLY && right->kind == TERM_APPLY;
       left = left->function, right = right->function)
    if (constructors_clash(prover, left->argument, right->argument)) return true;
  return false;
}

/* Whether no obligation could make the two the same, though they have one head. The elements of one type
 * become those of another only by a hint, and ghost state differs by its type or its constructor. */
static bool are_irreconcilable(Prover *prover, const Term *wanted, const Term *held) {
  Kernel *kernel = prover->kernel;
  const Term *embedding = term_arguments(kernel, wanted).items[0];
  if (known_type_is(prover->theory, type_range(embedding->type), KNOWN_TYPE_val) &&
      !is_random(prover, embedding->type))
    return !match_term(&(Match){.kernel = kernel}, embedding, term_arguments(kernel, held).items[0]);
  if (!is_call(prover, wanted, KNOWN_own, NULL)) return false;
  if (!match_type(&(Match){.kernel = kernel}, wanted->argument->type, held->argument->type)) return true;
  const Constant *first = value_kind(prover, term_open(kernel, wanted->argument, NULL));
  const Constant *second = value_kind(prover, term_open(kernel, held->argument, NULL));
  return first && second && first != second;
}

static bool find_by_subject(FramePlan *plan, Want *want, const Term *assertion) {
  Prover *prover = plan->prover;
  const Term *subject = frame_subject(prover, assertion);
  for (size_t i = 0; subject && i < plan->hypotheses.count; i++) {
    const Term *hypothesis = plan->hypotheses.items[i];
    if (plan->is_used[i] || head_constant(hypothesis) != head_constant(assertion)) continue;
    if (plan->guessed_shapes && constructors_clash(prover, assertion->argument, hypothesis->argument))
      continue;
    if (are_irreconcilable(prover, assertion, hypothesis)) continue;
    if (!match_term(plan->match, subject, frame_subject(prover, hypothesis))) continue;
    match_loosely(plan, match_fill(plan->match, assertion), hypothesis, NULL);
    return give(plan, want, i);
  }
  return false;
}

static bool open_up(FramePlan *plan, Want *want, const Term *assertion) {
  Prover *prover = plan->prover;
  const Term *predicate = NULL;
  if (is_call(prover, assertion, KNOWN_there_exists, &predicate)) {
    want->kind = WANT_EXISTS;
    want->witness = term_unknown(prover->kernel, term_fresh_argument(prover->kernel, predicate, "x")->name,
                                 type_domain(predicate->type));
    want->left = make_want(plan, term_apply(prover->kernel, predicate, want->witness));
    return true;
  }
  if (is_call(prover, assertion, KNOWN_sep, NULL)) { /* An unknown assertion has become one. */
    *want = *make_want(plan, assertion);
    return true;
  }
  want->equation = unfold_predicate(prover, assertion);
  if (!want->equation) return false;
  want->kind = WANT_UNFOLDED;
  want->left = make_want(plan, right_side(want->equation));
  return true;
}

static void learn_from_equation(FramePlan *plan, const Term *left, const Term *right, const Term *outcome) {
  if (left->has_unknown == right->has_unknown) return;
  const Term *open = left->has_unknown ? left : right;
  const Term *known = left->has_unknown ? right : left;
  bool is_embedded = is_coercion(plan->prover->theory, head_constant(open)) ||
                     is_call(plan->prover, open, KNOWN_VTuple, NULL);
  const Term *preimage = is_embedded ? value_preimage(plan->prover->theory, open->function, known) : NULL;
  if (preimage)
    match_loosely(plan, open->argument, preimage, outcome);
  else if (!head_constant(open) || value_kind(plan->prover, open) ||
           projected_unknown(plan->prover, open, outcome))
    match_loosely(plan, open, known, outcome);
}

/* Simplifying has left `x = true` as `x`, and may have put one unknown for a value that it equals. */
static void learn_from_proposition(FramePlan *plan, const Term *proposition, const Term *outcome) {
  Kernel *kernel = plan->prover->kernel;
  const Term *sides[2];
  if (term_is(proposition, BUILTIN_AND, sides)) {
    learn_from_proposition(plan, sides[0], outcome);
    learn_from_proposition(plan, match_fill(plan->match, sides[1]), outcome);
  } else if (term_is(proposition, BUILTIN_EQUAL, sides)) {
    learn_from_equation(plan, with_components(plan, sides[0], outcome),
                        with_components(plan, sides[1], outcome), outcome);
  } else {
    bool is_negated = term_is(proposition, BUILTIN_NOT, &proposition);
    if (projected_unknown(plan->prover, proposition, outcome) ||
        is_unknown_variable(over(kernel, outcome, proposition)))
      learn_from_equation(plan, proposition, term_bool(kernel, !is_negated), outcome);
  }
}

/* Whether a pure or `sure` conjunct decides an unknown by an equation. */
static bool learn_from_fact(FramePlan *plan, const Term *assertion) {
  Kernel *kernel = plan->prover->kernel;
  size_t known = plan->match->values.terms.count;
  if (!assertion->has_unknown) return false;
  const Term *claim = assertion->argument;
  const Term *outcome = type_domain(claim->type) ? term_fresh_argument(kernel, claim, "o") : NULL;
  learn_from_proposition(plan, at(kernel, outcome, claim), outcome);
  return plan->match->values.terms.count > known;
}

static bool advance_certainly(FramePlan *plan, Want *want) {
  if (want->kind == WANT_HYPOTHESIS) return false;
  const Term *assertion = match_fill(plan->match, want->assertion);
  if (want->kind == WANT_FACT) return learn_from_fact(plan, assertion);
  const Term *subject = frame_subject(plan->prover, assertion);
  if (subject && subject->has_unknown)
    return is_call(plan->prover, assertion, KNOWN_stores, NULL) && open_up(plan, want, assertion);
  if (!subject && assertion->has_unknown && !is_call(plan->prover, assertion, KNOWN_there_exists, NULL) &&
      !is_call(plan->prover, assertion, KNOWN_sep, NULL))
    return false;
  return find_exactly(plan, want, assertion) || find_by_subject(plan, want, assertion) ||
         open_up(plan, want, assertion);
}

/* A law that is wanted but not named is that of the hypotheses: theirs, or a marginal of them. */
static bool guess_distribution(FramePlan *plan, const Term *assertion) {
  Prover *prover = plan->prover;
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_distributed, parts))
    return !parts[0]->has_unknown && parts[1]->has_unknown &&
           match_term(plan->match, parts[1], marginal_distribution(prover, plan->goal, parts[0]));
  if (!is_call(prover, assertion, KNOWN_conditioned, parts) || !parts[0]->has_unknown) return false;
  for (size_t i = 0; i < plan->hypotheses.count; i++)
    if (!plan->is_used[i] && is_call(prover, plan->hypotheses.items[i], KNOWN_conditioned, NULL) &&
        match_term(plan->match, parts[0], left_operand(plan->hypotheses.items[i])))
      return true;
  Branch branch;
  const Term *variable = NULL;
  if (open_branch(prover, assertion, &branch)) branch_link(prover, &branch, &variable);
  return variable && !variable->has_unknown &&
         match_term(plan->match, parts[0], marginal_distribution(prover, plan->goal, variable));
}

static bool advance(FramePlan *plan);

/* `pattern` as a trial plan for `wanted` fills it, if the free hypotheses give all that is wanted. */
static const Term *value_if_given(const FramePlan *plan, const Term *wanted, const Term *pattern) {
  Arena *arena = plan->prover->arena;
  FramePlan trial = *plan;
  trial.match = &(Match){.kernel = plan->prover->kernel};
  trial.is_used = arena_copy(arena, plan->is_used, plan->hypotheses.count * sizeof(bool));
  trial.components = (Components){0};
  trial.root = make_want(&trial, wanted);
  trial.guessed_shapes++;
  while (trial.guessed_shapes <= plan->hypotheses.count && advance(&trial)) continue;
  const Term *value = match_fill(trial.match, pattern);
  return frame_missing(&trial) || value->has_unknown ? NULL : value;
}

/* For a recursive predicate on a known cell: the constructor under which the hypotheses give all of it. */
static bool guess_shape(FramePlan *plan, const Term *assertion) {
  Prover *prover = plan->prover;
  Kernel *kernel = prover->kernel;
  const Constant *predicate = visible_definition(prover, head_constant(assertion));
  const Term *subject = frame_subject(prover, assertion);
  if (!predicate || !predicate->is_recursive || !subject || subject->has_unknown) return false;
  const Term *shape = term_arguments(kernel, assertion).items[predicate->index];
  const TypeFormer *datatype = shape->kind == TERM_VARIABLE && shape->is_unknown ? shape->type->former : NULL;
  for (uint32_t i = 0; datatype && i < datatype->constructor_count; i++) {
    TypeBindings instance = {0};
    type_match(kernel, datatype->generic, shape->type, &instance);
    const Term *built = term_constant(kernel, datatype->constructors[i],
                                      type_substitute(kernel, &instance, datatype->constructors[i]->type));
    while (built && !type_equal(built->type, shape->type))
      built = term_apply(kernel, built, term_unknown(kernel, "x", type_domain(built->type)));
    const Term *unfolded = right_side(
        unfold_predicate(prover, term_apply(kernel, term_lambda(kernel, shape, assertion), built)));
    const Term *value = unfolded ? value_if_given(plan, unfolded, built) : NULL;
    if (value) return match_term(plan->match, shape, value);
  }
  return false;
}

static bool advance_by_fact(FramePlan *plan, const Want *want) {
  Prover *prover = plan->prover;
  Theorems facts = {0};
  const Term *assertion = want->kind == WANT_FACT ? match_fill(plan->match, want->assertion) : NULL;
  if (!assertion || !assertion->has_unknown) return false;
  if (is_call(prover, assertion, KNOWN_surely, NULL)) return find_exactly(plan, &(Want){0}, assertion);
  for (size_t i = 0; i < plan->goal->facts.count; i++)
    derive_conjuncts(prover->kernel, plan->goal->facts.items[i]->theorem, &facts);
  for (size_t i = facts.count; i-- > 0;)
    if (match_term(plan->match, assertion->argument, theorem_conclusion(facts.items[i]))) return true;
  return false;
}

static bool advance_by_guess(FramePlan *plan, Want *want) {
  const Term *assertion = if_missing(plan, want);
  if (!assertion || !assertion->has_unknown) return false;
  return find_exactly(plan, want, assertion) || guess_distribution(plan, assertion) ||
         guess_shape(plan, assertion) || open_up(plan, want, assertion) ||
         find_by_subject(plan, want, assertion);
}

static bool advance(FramePlan *plan) {
  Wants leaves = plan_leaves(plan);
  bool advanced = false;
  for (size_t i = 0; i < leaves.count; i++) advanced |= advance_certainly(plan, leaves.items[i]);
  advanced = advanced || assemble_tuple(plan, false) || assemble_tuple(plan, true);
  for (size_t i = 0; !advanced && i < leaves.count; i++) advanced = advance_by_guess(plan, leaves.items[i]);
  for (size_t i = 0; !advanced && i < leaves.count; i++) advanced = advance_by_fact(plan, leaves.items[i]);
  return advanced;
}

/* Closes again what opening did not help: an `exists` with no witness, a predicate with nothing found.
 * Returns whether anything under `want` has a source. */
static bool close_unhelpful(FramePlan *plan, Want *want) {
  if (want->kind < WANT_SEP) return want->kind != WANT_OPEN;
  bool helps = close_unhelpful(plan, want->left);
  if (want->kind == WANT_SEP) return close_unhelpful(plan, want->right) || helps;
  helps = want->kind == WANT_EXISTS ? match_value(plan->match, want->witness) != NULL : helps;
  if (!helps) want->kind = WANT_OPEN;
  return helps;
}

/* A law that a missing conjunct depends on too must stay: the two can only be shown together. */
static void release_shared_distributions(FramePlan *plan) {
  Prover *prover = plan->prover;
  Wants leaves = plan_leaves(plan);
  for (size_t i = 0; i < leaves.count; i++) {
    const Term *missing = if_missing(plan, leaves.items[i]);
    for (size_t j = 0; is_call(prover, missing, KNOWN_distributed, NULL) && j < leaves.count; j++) {
      const Term *held = leaves.items[j]->hypothesis;
      if (is_call(prover, held, KNOWN_distributed, NULL) && share_randomness(prover, held, missing))
        leaves.items[j]->kind = WANT_OPEN;
    }
  }
}

FramePlan *frame_plan(Prover *prover, const Goal *goal, const Term *wanted, Match *match,
                      FrameOptions options) {
  Sequent sequent;
  if (!wanted || !sequent_of(prover, goal, &sequent)) return NULL;
  FramePlan *plan = ARENA_NEW(prover->arena, FramePlan);
  *plan = (FramePlan){prover, goal, wanted, .given = *match, sequent.hypotheses, match, options};
  plan->is_used = ARENA_ARRAY(prover->arena, bool, plan->hypotheses.count);
  for (size_t i = 0; options.offered && i < plan->hypotheses.count; i++)
    plan->is_used[i] = options.offered[i] == SIDE_RIGHT;
  plan->root = make_want(plan, wanted);
  while (advance(plan)) continue;
  close_unhelpful(plan, plan->root);
  release_shared_distributions(plan);
  return plan;
}

const Term *frame_missing(const FramePlan *plan) {
  Wants leaves = plan ? plan_leaves(plan) : (Wants){0};
  for (size_t i = 0; i < leaves.count; i++)
    if (leaves.items[i]->kind == WANT_OPEN) return if_missing(plan, leaves.items[i]);
  return NULL;
}

const Term *frame_missing_but_marginals(const FramePlan *plan) {
  Wants leaves = plan ? plan_leaves(plan) : (Wants){0};
  for (size_t i = 0; i < leaves.count; i++) {
    const Term *missing = if_missing(plan, leaves.items[i]);
    bool is_law = is_call(plan->prover, missing, KNOWN_distributed, NULL) && !missing->has_unknown;
    if (missing && !(is_law && marginal_distribution(plan->prover, plan->goal, left_operand(missing))))
      return missing;
  }
  return NULL;
}
