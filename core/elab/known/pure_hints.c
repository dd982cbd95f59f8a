#include "elab/known/pure_hints.h"

#include "kernel/basis.h"

/* A statement that concludes an equation. The sides are NULL for any other. */
typedef struct Equation {
  Terms variables, premises;
  const Term *sides[2];
} Equation;

static Equation equation_of(Kernel *kernel, const Term *statement) {
  Equation equation = {0};
  for (const Term *parts[2];;) {
    if (term_is(statement, BUILTIN_FORALL, parts) && parts[0]->kind == TERM_LAMBDA) {
      const Term *variable = term_fresh_argument(kernel, parts[0], "x");
      VECTOR_PUSH(kernel->arena, &equation.variables, variable);
      statement = term_apply(kernel, parts[0], variable);
    } else if (term_is(statement, BUILTIN_IMPLIES, parts)) {
      VECTOR_PUSH(kernel->arena, &equation.premises, parts[0]);
      statement = parts[1];
    } else {
      term_is(statement, BUILTIN_EQUAL, equation.sides);
      return equation;
    }
  }
}

static bool is_call_on_bound(const Term *term, uint32_t index) {
  return term->kind == TERM_APPLY && term->argument->kind == TERM_BOUND && term->argument->index == index;
}

bool hint_is_summary(const Term *premise) {
  const Term *parts[2];
  for (int binders = 0; binders < 2; binders++) {
    if (!term_is(premise, BUILTIN_FORALL, parts) || parts[0]->kind != TERM_LAMBDA) return false;
    premise = parts[0]->body;
  }
  if (!term_is(premise, BUILTIN_EQUAL, parts) || term_argument_count(parts[1]) != 2) return false;
  const Term *summary = parts[1]->function->argument;
  return is_call_on_bound(parts[1], 0) && term_head(parts[1])->kind == TERM_VARIABLE &&
         is_call_on_bound(summary, 1) && summary->function->kind == TERM_VARIABLE;
}

/* Whether matching the left side gives a value to every variable. */
static bool is_determined(Kernel *kernel, const Equation *equation) {
  if (equation->premises.count == 1 && hint_is_summary(equation->premises.items[0])) return true;
  for (size_t i = 0; i < equation->variables.count; i++)
    if (!term_has_variable(kernel, equation->sides[0], equation->variables.items[i])) return false;
  return true;
}

const Constant *expectation_subject(Theory *theory, const Term *statement) {
  Equation equation = equation_of(theory->kernel, statement);
  const Term *parts[2];
  bool is_average =
      known_is_call(theory, equation.sides[0], KNOWN_pmf, 2, parts) ||
      (known_is_call(theory, equation.sides[0], KNOWN_expect, 2, parts) && parts[1]->kind == TERM_VARIABLE);
  if (!is_average || !is_determined(theory->kernel, &equation)) return NULL;
  return term_head(parts[0])->kind == TERM_CONSTANT ? term_head(parts[0])->constant : NULL;
}

static const Constant *extensionality_subject(Theory *theory, const Term *statement, bool on_functions) {
  Equation equation = equation_of(theory->kernel, statement);
  const Term *binder = NULL;
  if (!equation.sides[0] || equation.premises.count != 1 || equation.variables.count != 2 ||
      !known_type_is(theory, equation.sides[0]->type, KNOWN_TYPE_dist) ||
      equation.sides[0]->kind != TERM_VARIABLE || equation.sides[1]->kind != TERM_VARIABLE ||
      term_equal(theory->kernel, equation.sides[0], equation.sides[1]))
    return NULL;
  bool has_function =
      term_is(equation.premises.items[0], BUILTIN_FORALL, &binder) && type_domain(type_domain(binder->type));
  return has_function == on_functions ? builtin_constant(theory->kernel, BUILTIN_EQUAL) : NULL;
}

const Constant *function_ext_subject(Theory *theory, const Term *statement) {
  return extensionality_subject(theory, statement, true);
}

const Constant *ext_subject(Theory *theory, const Term *statement) {
  return extensionality_subject(theory, statement, false);
}

/* Whether a premise equates the two variables, and no guard mentions the second, which is yet to be found. */
static bool has_premise_for(Kernel *kernel, Terms premises, const Term *from, const Term *to) {
  bool is_found = false;
  for (size_t i = 0; i < premises.count; i++) {
    Equation premise = equation_of(kernel, premises.items[i]);
    for (size_t j = 0; j < premise.premises.count; j++)
      if (term_has_variable(kernel, premise.premises.items[j], to)) return false;
    is_found |= term_equal(kernel, term_head(premise.sides[0]), from) &&
                term_equal(kernel, term_head(premise.sides[1]), to);
  }
  return is_found;
}

const Constant *congruence_subject(Theory *theory, const Term *statement) {
  Kernel *kernel = theory->kernel;
  Equation equation = equation_of(kernel, statement);
  const Term *left = equation.sides[0];
  const Term *right = equation.sides[1];
  size_t changed = 0;
  for (; left && left->kind == TERM_APPLY && right->kind == TERM_APPLY;
       left = left->function, right = right->function) {
    if (left->argument->kind != TERM_VARIABLE || right->argument->kind != TERM_VARIABLE ||
        term_has_variable(kernel, left->function, left->argument))
      return NULL;
    if (term_equal(kernel, left->argument, right->argument)) continue;
    if (term_has_variable(kernel, equation.sides[0], right->argument) ||
        !has_premise_for(kernel, equation.premises, left->argument, right->argument))
      return NULL;
    changed++;
  }
  bool fits = changed > 0 && changed == equation.premises.count && left->kind == TERM_CONSTANT &&
              term_equal(kernel, left, right);
  /* They are few, and are asked for at every call, so they share one key. */
  return fits ? builtin_constant(kernel, BUILTIN_TRUE) : NULL;
}
