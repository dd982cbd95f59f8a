/* computation.c: the kernel computes all but distributions, finite maps and tags, whose definitions unfold to
 * nothing that a user could read. The interpreter knows those as tables, and takes over where the kernel has
 * stopped: at one of them, at a quantifier, or at an opaque definition. What it cannot finish stays folded.
 */
#include "eval/computation.h"

#include "elab/print/print.h"
#include "eval/interpret.h"
#include "kernel/compute.h"

typedef struct Computation {
  Theory *theory;
  const Term *term;
  const char *text;
} Computation;

static bool is_table(Theory *theory, const Type *type) {
  return known_type_is(theory, type, KNOWN_TYPE_dist) || known_type_is(theory, type, KNOWN_TYPE_finmap);
}

static bool takes_or_gives_table(Theory *theory, const Type *type) {
  for (; type_domain(type); type = type_range(type))
    if (is_table(theory, type_domain(type))) return true;
  return is_table(theory, type);
}

static bool may_unfold(void *context, const Constant *constant) {
  Computation *computation = context;
  return !takes_or_gives_table(computation->theory, constant->type) &&
         constant != known_constant(computation->theory, KNOWN_VData);
}

static bool is_written_value(Budget *budget, const Term *term) {
  budget_spend(budget, 1);
  for (; term->kind == TERM_APPLY; term = term->argument)
    if (!is_written_value(budget, term->function)) return false;
  return term->kind != TERM_CONSTANT || term->constant->kind == CONSTANT_CONSTRUCTOR;
}

static void show_value(Interpreter *interpreter, void *context) {
  Computation *computation = context;
  const Value *value = interpret(interpreter, computation->term);
  const Term *term =
      value_has(value, TRAIT_VAGUE) ? NULL : value_quote(interpreter, value, computation->term->type);
  if (term)
    computation->text =
        text_copy(computation->theory->kernel->arena, print_term(&interpreter->theory, term, PRINT_WIDTH));
}

const char *computation_text(Theory *theory, const Term *term) {
  Budget *budget = theory->kernel->arena->budget;
  Computation computation = {.theory = theory};
  const Term *equation = theorem_conclusion(theorem_compute(theory->kernel, term, may_unfold, &computation));
  computation.term = equation ? equation->argument : term;
  BudgetStop stop = is_written_value(budget, computation.term)
                        ? BUDGET_FINISHED
                        : interpreter_run(theory, 1, show_value, &computation);
  if (stop != BUDGET_FINISHED) budget_stop(budget, stop);
  return computation.text ? computation.text : print_term(theory, computation.term, PRINT_WIDTH);
}
