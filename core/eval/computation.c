/* computation.c: the kernel computes all but distributions, whose definitions unfold to nothing that a user
 * could read. The interpreter knows those as tables, and takes over where the kernel has stopped at one. */
#include "eval/computation.h"

#include "elab/print.h"
#include "eval/interpret.h"
#include "kernel/compute.h"

typedef struct Computation {
  Theory *theory;
  const Term *term;
  bool has_met_distribution;
  const char *text;
} Computation;

static bool takes_or_gives_distribution(Theory *theory, const Type *type) {
  for (; type_domain(type); type = type_range(type))
    if (known_type_is(theory, type_domain(type), KNOWN_TYPE_dist)) return true;
  return known_type_is(theory, type, KNOWN_TYPE_dist);
}

static bool may_unfold(void *context, const Constant *constant) {
  Computation *computation = context;
  bool stays = takes_or_gives_distribution(computation->theory, constant->type);
  computation->has_met_distribution |= stays;
  return !stays;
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
  Computation computation = {.theory = theory};
  const Term *equation = theorem_conclusion(theorem_compute(theory->kernel, term, may_unfold, &computation));
  computation.term = equation ? equation->argument : term;
  BudgetStop stop = computation.has_met_distribution ? interpreter_run(theory, 1, show_value, &computation)
                                                     : BUDGET_FINISHED;
  if (stop != BUDGET_FINISHED) budget_stop(theory->kernel->arena->budget, stop);
  return computation.text ? computation.text : print_term(theory, computation.term, PRINT_WIDTH);
}
