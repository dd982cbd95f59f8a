/* infer_distribution.c: a part of the program is proved against a variable for its distribution, under the
 * assumption that this equals what the paths give. Instantiating the variable then makes the assumption true.
 */
#include "tactic/auto/infer_distribution.h"

#include "tactic/auto/failure.h"
#include "tactic/auto/views.h"
#include "tactic/conditioning/forms.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/sure.h"

/* context |- wp program (shape distribution) */
typedef struct Inferred {
  const Theorem *theorem;
  const Term *distribution;
} Inferred;

typedef struct Inference {
  Search search;
  const Term *shape; /* distribution -> postcondition; or the same from a property of the distribution */
  const Goal *start; /* Of the part at hand. */
} Inference;

static Inferred infer(Inference inference, const Goal *goal);

/* Puts `value` for `variable` in a theorem that assumes `assumption`, which `truth` then proves. */
static const Theorem *settle(Kernel *kernel, const Theorem *theorem, const Term *variable, const Term *value,
                             const Theorem *truth) {
  TermBinding binding = {variable, value};
  return derive_cut(kernel, truth,
                    theorem_instantiate(kernel, &(Substitution){.terms = {&binding, 1, 1}}, theorem));
}

/* Closes a goal whose distribution is `other`, given `inferred.distribution = other`. */
static bool close_with(const Inference *inference, Goal *goal, Inferred inferred, const Theorem *equation) {
  Prover *prover = inference->search.prover;
  const Theorem *postconditions = derive_under(prover->kernel, inference->shape, equation);
  return goal_close(prover, goal, convert_postcondition(prover, inferred.theorem, postconditions));
}

/* In these the goal's distribution is `open`. They close the goal, assuming `the distribution that they
 * return = open`. */
static const Term *finish(Inference inference, Goal *goal, const Term *open) {
  OpenDistribution distribution = {.variable = open, .start = inference.start};
  inference.search.open = &distribution;
  return search_from(&inference.search, goal) || (goal && explain_aside(inference.search.prover, goal))
             ? distribution.found
             : NULL;
}

static const Term *choose(Inference inference, Goal *goal, const Term *condition, const Term *open) {
  Prover *prover = inference.search.prover;
  Kernel *kernel = prover->kernel;
  Decision cases = goal_decide(prover, goal, condition);
  Goal *sides[2] = {cases.yes, cases.no};
  if (!cases.yes) return NULL;
  Inferred yes = infer(inference, sides[0]);
  Inferred no = yes.theorem ? infer(inference, sides[1]) : yes;
  const Term *distribution = term_call(kernel, builtin_constant(kernel, BUILTIN_IF),
                                       TERMS(condition, yes.distribution, no.distribution));
  const Theorem *assumed = theorem_assume(kernel, term_binary(kernel, BUILTIN_EQUAL, distribution, open));
  for (size_t i = 0; assumed && i < 2; i++) {
    const Rule *rule = rule_known(prover, i == 0 ? KNOWN_if_holds : KNOWN_if_fails);
    const Theorem *taken =
        theorem_mp(kernel, rule_at(kernel, rule, TERMS(condition, yes.distribution, no.distribution)),
                   goal_newest(sides[i])->theorem);
    if (!close_with(&inference, sides[i], i == 0 ? yes : no,
                    theorem_trans(kernel, theorem_symm(kernel, taken), assumed)))
      return NULL;
  }
  return distribution;
}

/* As choose, for a value of a datatype. A new variable is split in its place, so that it stays. */
static const Term *choose_constructor(Inference inference, Goal *goal, const Term *value, const Term *open) {
  Prover *prover = inference.search.prover;
  Kernel *kernel = prover->kernel;
  Goal *named = goal_define(prover, goal, "v", value, NULL);
  Goals cases = goal_cases(prover, named, left_operand(goal_newest(named)->term), NULL, 0);
  size_t equation = goal->facts.count; /* Where each case has `constructor fields = value`. */
  Inferred *inferred = ARENA_ARRAY(prover->arena, Inferred, cases.count);
  Terms arguments = {0};
  VECTOR_PUSH(prover->arena, &arguments, value);
  for (size_t i = 0; i < cases.count; i++) {
    inferred[i] = infer(inference, cases.items[i]);
    const Term *branch = inferred[i].distribution;
    if (!branch) return NULL;
    for (const Term *made = left_operand(cases.items[i]->facts.items[equation]->term);
         made->kind == TERM_APPLY; made = made->function)
      branch = term_lambda(kernel, made->argument, branch);
    VECTOR_PUSH(prover->arena, &arguments, branch);
  }
  if (!cases.count) return NULL;
  const Term *distribution = term_call(kernel, value->type->former->cases, arguments.count, arguments.items);
  const Theorem *assumed = theorem_assume(kernel, term_binary(kernel, BUILTIN_EQUAL, distribution, open));
  for (size_t i = 0; assumed && i < cases.count; i++) {
    const Theorem *known = convert_first_argument(
        kernel, distribution, theorem_symm(kernel, cases.items[i]->facts.items[equation]->theorem));
    const Theorem *taken = theorem_trans(kernel, known, convert_reduce(kernel, right_side(known)));
    if (!close_with(&inference, cases.items[i], inferred[i],
                    theorem_trans(kernel, theorem_symm(kernel, taken), assumed)))
      return NULL;
  }
  return distribution;
}

/* A specification may need the contents of a cell to be fixed, as well as its arguments. */
static size_t hypothesis_behind(Prover *prover, const Goal *goal, const Blocker *blocker) {
  Terms held = mode_hypotheses(prover, goal);
  size_t index = hypothesis_about(prover, goal,
                                  blocker->kind == BLOCKED_RANDOM_CHOICE ? blocker->subject : blocker->redex);
  for (size_t i = 0; blocker->specification && index == NO_HYPOTHESIS && i < held.count; i++)
    if (share_randomness(prover, blocker->redex, held.items[i]))
      index = hypothesis_about(prover, goal, held.items[i]);
  return index;
}

static const Term *branch_out(Inference inference, Goal *goal, const Sequent *sequent, size_t index,
                              const Term *open) {
  Prover *prover = inference.search.prover;
  Kernel *kernel = prover->kernel;
  const Term *value = term_variable(kernel, "v", conditioning_type(prover, sequent->hypotheses.items[index]));
  const Term *open_kernel = term_variable(kernel, "k", type_function(kernel, value->type, open->type));
  Goal *aside = goal_aside(prover, goal, goal->claim);
  Goal *after = NULL;
  Conditioning conditioning = {
      index, value, term_apply(kernel, inference.shape, term_apply(kernel, open_kernel, value)), NULL, NULL};
  if (!condition_on(prover, aside, conditioning, &after)) return NULL;
  Goal *branch = goal_leaves(prover, aside).items[0];
  value = branch->conditioned->value;
  Inferred inside = infer(inference, branch);
  const Term *pointwise = term_forall(
      kernel, value,
      term_binary(kernel, BUILTIN_EQUAL, inside.distribution, term_apply(kernel, open_kernel, value)));
  if (!pointwise || !close_with(&inference, branch, inside,
                                theorem_specialise(kernel, theorem_assume(kernel, pointwise), value)))
    return NULL;
  const Term *distribution = finish(inference, after, open);
  const Term *distributions = term_lambda(kernel, value, inside.distribution);
  const Theorem *theorem = distribution ? goal_theorem(prover, aside) : NULL;
  theorem = settle(kernel, theorem, open_kernel, distributions,
                   theorem_generalise(kernel, value, theorem_refl(kernel, inside.distribution)));
  return goal_close(prover, goal, theorem)
             ? term_apply(kernel, term_lambda(kernel, open_kernel, distribution), distributions)
             : NULL;
}

static const Term *follow(Inference inference, Goal *goal, const Term *open) {
  Prover *prover = inference.search.prover;
  Execution execution = search_execution(&inference.search);
  Sequent sequent;
  /* Each coin on the path would leave an equation behind, for every later round to sort through. */
  goal = wp_run(&execution, sure_forget_idle(prover, goal));
  inference.search.entered = execution.entered;
  Blocker blocker = execution.blocker;
  if (blocker.kind == NOT_BLOCKED) return finish(inference, goal, open);
  if (close_if_absurd(&inference.search, goal))
    return term_unary(prover->kernel, BUILTIN_CHOOSE,
                      term_lambda(prover->kernel, open, term_bool(prover->kernel, true)));
  if (blocker.kind == BLOCKED_CHOICE)
    return (type_is(blocker.subject->type, TYPE_BOOL) ? choose : choose_constructor)(inference, goal,
                                                                                     blocker.subject, open);
  size_t index =
      sequent_of(prover, goal, &sequent) ? hypothesis_behind(prover, goal, &blocker) : NO_HYPOTHESIS;
  if (index != NO_HYPOTHESIS) return branch_out(inference, goal, &sequent, index, open);
  prover_fail(prover, "%s", wp_explain(prover, goal, &blocker));
  return NULL;
}

static Inferred infer(Inference inference, const Goal *goal) {
  Prover *prover = inference.search.prover;
  Kernel *kernel = prover->kernel;
  if (!search_descend(&inference.search)) return (Inferred){0};
  const Term *open = term_fresh_argument(kernel, inference.shape, "mu");
  Goal *aside = goal_aside(
      prover, goal, with_postcondition(prover, goal->claim, term_apply(kernel, inference.shape, open)));
  inference.start = goal;
  const Term *distribution = aside ? follow(inference, aside, open) : NULL;
  const Theorem *theorem = distribution ? settle(kernel, goal_theorem(prover, aside), open, distribution,
                                                 theorem_refl(kernel, distribution))
                                        : NULL;
  return theorem ? (Inferred){theorem, distribution} : (Inferred){0};
}

const Theorem *infer_open_distribution(const Search *search, const Goal *goal, const Term *shape,
                                       const Term **distribution) {
  Inferred inferred = shape ? infer((Inference){.search = *search, .shape = shape}, goal) : (Inferred){0};
  *distribution = inferred.distribution;
  return inferred.theorem;
}

/* ---- The postcondition ---- */

/* `exists name. body`, or the body at the value that a conjunct `sure(value = name)` gives the name. */
static const Term *hide_name(Prover *prover, const Term *name, const Term *body) {
  Kernel *kernel = prover->kernel;
  const Term *predicate = term_lambda(kernel, name, body);
  Terms conjuncts = {0};
  collect_conjuncts(prover, body, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *sides[2];
    if (is_sure_equation(prover, conjuncts.items[i], sides) && term_equal(kernel, sides[1], name) &&
        !term_has_variable(kernel, sides[0], name))
      return term_apply(kernel, predicate, sides[0]);
  }
  return KNOWN_CALL(prover->theory, KNOWN_there_exists, predicate);
}

/* Moves the `exists` that the first conjunct does not mention past it, so that bind_pattern finds a value
 * for each of the others. */
static const Term *pattern_first(Prover *prover, const Term *shape) {
  Kernel *kernel = prover->kernel;
  const Term *parts[2];
  if (shape && shape->kind == TERM_LAMBDA) {
    const Term *bound = term_fresh_argument(kernel, shape, "x");
    return term_lambda(kernel, bound, pattern_first(prover, term_apply(kernel, shape, bound)));
  }
  Terms names = {0};
  const Term *body = shape;
  while (is_call(prover, body, KNOWN_there_exists, parts)) {
    VECTOR_PUSH(prover->arena, &names, term_fresh_argument(kernel, parts[0], "X"));
    body = term_apply(kernel, parts[0], names.items[names.count - 1]);
  }
  if (!is_call(prover, body, KNOWN_sep, parts)) return shape;
  body = parts[1];
  for (size_t i = 0; i < names.count; i++)
    if (!term_has_variable(kernel, parts[0], names.items[i])) body = hide_name(prover, names.items[i], body);
  body = make_sep(prover, parts[0], body);
  for (size_t i = names.count; i-- > 0;)
    if (term_has_variable(kernel, parts[0], names.items[i])) body = make_exists(prover, names.items[i], body);
  return body;
}

Goal *weaken_postcondition(Prover *prover, Goal *goal, const Theorem *triple) {
  if (!triple) return NULL;
  Goal *rest = goal_because(prover, goal, structural_inference(prover, goal, triple, goal->claim));
  if (rest) rest->labels = (Labels){0};
  return bind_pattern(prover, receive_result(prover, rest, NULL));
}

static Goal *infer_in_shape(const Search *search, Goal *goal, const Term *shape) {
  const Term *found = NULL;
  return weaken_postcondition(
      search->prover, goal,
      infer_open_distribution(search, goal, pattern_first(search->prover, shape), &found));
}

static Goal *infer_joint_distribution(const Search *search, Goal *goal) {
  const Term *postcondition = wp_postcondition(mode_conclusion(goal));
  const Term *shape = open_postcondition(search->prover, postcondition, OPEN_DISTRIBUTION);
  Goal *rest = infer_in_shape(search, goal, shape);
  if (rest) return rest;
  return infer_in_shape(search, goal, open_postcondition(search->prover, postcondition, OPEN_PROPERTY));
}

/* Proves the `wp` of the postcondition with whatever joint distribution the program really gives, and returns
 * the goal that this implies the postcondition. NULL, maybe after prover_fail, if a path cannot be followed.
 */
static Goal *infer_postcondition(const Search *search, Goal *goal) {
  Prover *prover = search->prover;
  const Term *postcondition = wp_postcondition(mode_conclusion(goal));
  const Term *condition = fixed_branch_condition(prover, postcondition);
  if (condition) {
    Decision cases = goal_decide(prover, goal, condition);
    return search_from(search, cases.yes) ? cases.no : NULL;
  }
  /* A joint distribution needs the same variables in each branch of a conditioning. */
  const Term *joined = join_branches(prover, postcondition);
  if (term_equal(prover->kernel, joined, postcondition)) return infer_joint_distribution(search, goal);
  Goal *aside = goal_aside(prover, goal, with_postcondition(prover, goal->claim, joined));
  if (!aside || !search_from(search, infer_joint_distribution(search, aside))) return NULL;
  return weaken_postcondition(prover, goal, goal_theorem(prover, aside));
}

bool may_infer(const Search *search) {
  return !search->open && (search->blocker->kind == BLOCKED_RANDOM_CHOICE ||
                           share_randomness(search->prover, search->blocker->redex, search->sequent.context));
}

Outcome rule_infer_distribution(Search *search) {
  if (!may_infer(search)) return OUTCOME_INAPPLICABLE;
  Goal *rest = infer_postcondition(search, search->goal);
  search->inference->has_followed_all_paths = rest != NULL;
  if (rest) return stuck_unless(search_from(search, rest));
  search->inference->obstacle = checkpoint_take(search->prover, NULL);
  return OUTCOME_INAPPLICABLE;
}
