/* termination.c: the kernel knows a definition with `decreasing` as a call of the library's `recursion`. Its
 * equation follows from `descends`.
 *
 * `descends measure F` says that `F f x = F g x` if f and g agree at smaller measures. The two
 * sides are taken apart in step, down to the calls `f y = g y`. */
#include "tactic/auto/automation.h"

#include "kernel/compute.h"
#include "kernel/definition.h"
#include "tactic/goal/backward.h"

/* Of the hypothesis that f and g agree. No user can write it. */
static const char AGREEMENT[] = "%agreement";

typedef struct Descent {
  Prover *prover;
  const Term *function, *twin; /* The variables f and g. */
  Chaining chaining;
} Descent;

static bool compare_sides(const Descent *descent, Goal *goal);

static bool compare_premise(void *descent, Goal *goal) {
  return compare_sides(descent, goal);
}

/* Compares two parts that themselves make calls, and then the claim with the first in place of both. */
static bool align_parts(const Descent *descent, Goal *goal, const Term *left, const Term *right) {
  Kernel *kernel = descent->prover->kernel;
  const Term *parts = term_binary(kernel, BUILTIN_EQUAL, left, right);
  const Theorem *aligned =
      convert_occurrences(kernel, theorem_symm(kernel, theorem_assume(kernel, parts)), goal->claim);
  return chain_by(&descent->chaining, goal,
                  theorem_discharge(kernel, parts, derive_backward(kernel, aligned)), 2);
}

static bool is_lexicographic_order(void *context, const Constant *constant) {
  return constant == known_constant(context, KNOWN_lexicographically_below);
}

static const Theorem *reduce_operands(Kernel *kernel, const Term *term) {
  const Theorem *left = convert_reduce(kernel, left_operand(term));
  return convert_operands(kernel, term, left, convert_reduce(kernel, right_operand(term)));
}

static bool reach_call(const Descent *descent, Goal *goal, const Term *argument) {
  Prover *prover = descent->prover;
  const Fact *agreement = goal_find(goal, AGREEMENT);
  goal = goal_because(prover, goal, theorem_specialise(prover->kernel, agreement->theorem, argument));
  if (!goal) return false;
  /* This applies the measures to the packed arguments. */
  const Theorem *spelt_out =
      builtin_of(goal->claim) == BUILTIN_AND
          ? reduce_operands(prover->kernel, goal->claim)
          : theorem_compute(prover->kernel, goal->claim, is_lexicographic_order, prover->theory);
  goal = goal_convert(prover, goal, spelt_out);
  goal = goal_forget(prover, goal, agreement);
  goal = goal ? goal_forget(prover, goal, goal_find_variable(goal, descent->twin)) : NULL;
  if (goal) goal_forget(prover, goal, goal_find_variable(goal, descent->function));
  return goal != NULL;
}

/* The names that the branches of a `match` give to the fields, in order. */
static Goals split_as_written(Prover *prover, Goal *goal, const Term *analysis) {
  Kernel *kernel = prover->kernel;
  Terms arguments = term_arguments(kernel, analysis);
  const TypeFormer *datatype = arguments.items[0]->type->former;
  VECTOR(const char *) names = {0};
  for (uint32_t i = 0; i < datatype->constructor_count; i++) {
    const Term *branch = arguments.items[1 + i];
    for (uint32_t j = 0; j < datatype->constructors[i]->arity; j++) {
      const Term *field = NULL;
      branch = term_open(kernel, branch, &field);
      VECTOR_PUSH(prover->arena, &names,
                  goal_fresh_name(prover, goal, field->name[0] == '_' ? "x" : field->name));
    }
  }
  return goal_cases(prover, goal, arguments.items[0], names.items, names.count);
}

static bool compare_branches(const Descent *descent, Goal *goal, const Term *analysis) {
  Prover *prover = descent->prover;
  const Term *subject = analysed_subject(analysis);
  if (type_is(subject->type, TYPE_BOOL)) {
    Decision cases = goal_decide(prover, goal, subject);
    return cases.yes &&
           compare_sides(
               descent, goal_rewrite(prover, cases.yes, decided_value(prover->kernel, cases.yes, subject))) &&
           compare_sides(descent,
                         goal_rewrite(prover, cases.no, decided_value(prover->kernel, cases.no, subject)));
  }
  Goals cases = split_as_written(prover, goal, analysis);
  for (size_t i = 0; i < cases.count; i++) {
    Goal *branch = cases.items[i];
    if (!goal_find_variable(goal, subject))
      branch = goal_rewrite(prover, branch, goal_newest(branch)->theorem);
    if (!compare_sides(descent, branch)) return false;
  }
  return cases.count > 0;
}

/* A `@rule` such as the one for `map f xs = map g xs` compares f and g on the members of xs only. */
static bool equates_like_calls(void *context, const Term *conclusion) {
  (void)context;
  return builtin_of(conclusion) == BUILTIN_EQUAL && head_constant(left_operand(conclusion)) &&
         head_constant(left_operand(conclusion)) == head_constant(right_operand(conclusion));
}

static bool compare_calls(const Descent *descent, Goal *goal, const Term *left, const Term *right) {
  Kernel *kernel = descent->prover->kernel;
  Terms ours = term_arguments(kernel, left);
  Terms theirs = term_arguments(kernel, right);
  if (ours.count != theirs.count) return false;
  bool is_recursive = term_equal(kernel, term_head(left), descent->function);
  if ((is_recursive || analysed_subject(left)) && !term_equal(kernel, ours.items[0], theirs.items[0]))
    return align_parts(descent, goal, ours.items[0], theirs.items[0]);
  if (analysed_subject(left)) return compare_branches(descent, goal, left);
  if (is_recursive && ours.count == 1) return reach_call(descent, goal, left->argument);
  if (chain_by_hints(&descent->chaining, goal)) return true;
  const Term *functions = term_binary(kernel, BUILTIN_EQUAL, left->function, right->function);
  const Term *arguments = term_binary(kernel, BUILTIN_EQUAL, left->argument, right->argument);
  const Theorem *calls =
      theorem_congruence(kernel, theorem_assume(kernel, functions), theorem_assume(kernel, arguments));
  return chain_by(&descent->chaining, goal,
                  theorem_discharge(kernel, functions, theorem_discharge(kernel, arguments, calls)), 2);
}

static bool compare_sides(const Descent *descent, Goal *goal) {
  Prover *prover = descent->prover;
  goal = introduce_everything(prover, goal);
  if (!goal || builtin_of(goal->claim) != BUILTIN_EQUAL) return goal != NULL;
  if (constructor_of(analysed_subject(right_operand(goal->claim))))
    goal = goal_convert(prover, goal, reduce_operands(prover->kernel, goal->claim));
  const Term *left = left_operand(goal->claim);
  const Term *right = right_operand(goal->claim);
  if (goal_close(prover, goal, theorem_refl(prover->kernel, left))) return true;
  if (!term_has_variable(prover->kernel, left, descent->function)) return true;
  return left->kind == TERM_APPLY && right->kind == TERM_APPLY
             ? compare_calls(descent, goal, left, right)
             : compare_sides(descent, goal_pointwise(prover, goal, "x"));
}

static bool prove_descent(Prover *prover, Goal *goal) {
  Kernel *kernel = prover->kernel;
  const Term *function = term_fresh_argument(kernel, goal->claim->argument, "f");
  const Term *argument =
      term_fresh_argument(kernel, term_apply(kernel, goal->claim->argument, function), "x");
  goal = goal_fix(prover, goal_convert(prover, goal, convert_unfold(prover, goal->claim)), function->name);
  Goal *with_twin = goal_fix(prover, goal, "twin");
  if (!with_twin) return false;
  Descent descent = {
      prover,
      goal_newest(goal)->term,
      goal_newest(with_twin)->term,
      {.prover = prover, .solve = compare_premise, .accepts = equates_like_calls, .context = &descent}};
  goal = goal_fix(prover, with_twin, argument->name);
  return compare_sides(&descent, goal_assume(prover, goal, AGREEMENT));
}

/* ---- From `descends` to the equations ---- */

static bool is_projection(void *context, const Constant *constant) {
  return constant == known_constant(context, KNOWN_fst) || constant == known_constant(context, KNOWN_snd);
}

/* The `recursion measure F` under the parameters and projections of a definition. */
static const Term *packed_function(Prover *prover, const Constant *constant) {
  const Term *term = constant_definition(constant)->body;
  for (;;) {
    if (term->kind == TERM_LAMBDA)
      term = term->body;
    else if (term_argument_count(term) > (is_projection(prover->theory, head_constant(term)) ? 1U : 2U))
      term = term->function;
    else if (is_projection(prover->theory, head_constant(term)))
      term = term->argument;
    else
      return term;
  }
}

/* With the definitions filled in, the sides differ by one step of `recursion` and by packing. */
static bool prove_equation(Prover *prover, Goal *goal, const Terms *members, const Theorem *step) {
  Kernel *kernel = prover->kernel;
  goal = goal_introduce(prover, goal);
  for (size_t i = 0; goal && i < members->count; i++) {
    const Term *hole = term_variable(kernel, "f", members->items[i]->type);
    const Term *around =
        term_lambda(kernel, hole, term_replace(kernel, goal->claim, members->items[i], hole));
    goal = goal_convert(
        prover, goal, derive_under(kernel, around, theorem_definition(kernel, members->items[i]->constant)));
  }
  if (!goal) return false;
  const Theorem *left = convert_occurrences(kernel, step, left_operand(goal->claim));
  left =
      theorem_trans(kernel, left, theorem_compute(kernel, right_side(left), is_projection, prover->theory));
  const Theorem *right = theorem_compute(kernel, right_operand(goal->claim), is_projection, prover->theory);
  return goal_close(prover, goal, theorem_trans(kernel, left, theorem_symm(kernel, right)));
}

bool reduce_to_termination(Prover *prover, Goal *goal) {
  Kernel *kernel = prover->kernel;
  Goal *equations = goal_aside(prover, NULL, goal->claim);
  const Term *parts[2];
  for (Goal *rest = equations; term_is(rest->claim, BUILTIN_AND, parts);)
    rest = goal_split(prover, rest, derive_law(kernel, LAW_AND_INTRO, TERMS(parts[0], parts[1])), 2) + 1;
  Goals leaves = goal_leaves(prover, equations);
  Terms members = {0};
  for (size_t i = 0; i < leaves.count; i++)
    VECTOR_PUSH(prover->arena, &members, equation_subject(kernel, leaves.items[i]->claim));
  if (members.count == 0) return false;
  const Term *whole = packed_function(prover, members.items[0]->constant);
  const Term *measure = left_operand(whole);
  const Theorem *unfolding =
      type_domain(measure->type)
          ? LEMMA_AT(prover, recursion_unfold, measure, right_operand(whole))
          : LEMMA_AT(prover, lexicographic_recursion_unfold, measure, right_operand(whole));
  const Term *descends = left_side(unfolding);
  const Theorem *step = theorem_mp(kernel, unfolding, theorem_assume(kernel, descends));
  step = step ? theorem_abstract(kernel, left_side(step)->argument, step) : NULL;
  for (size_t i = 0; i < leaves.count; i++)
    if (!prove_equation(prover, leaves.items[i], &members, step)) return false;
  goal = goal_because(prover, goal, theorem_discharge(kernel, descends, goal_theorem(prover, equations)));
  return goal && prove_descent(prover, goal);
}
