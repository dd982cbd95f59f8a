#include "tactic/goal/formula.h"

Builtin builtin_of(const Term *term) {
  const Constant *head = head_constant(term);
  return head && head->builtin && term_argument_count(term) == head->arity ? head->builtin : BUILTIN_NONE;
}

const Constant *constructor_of(const Term *term) {
  const Constant *head = head_constant(term);
  return head && head->kind == CONSTANT_CONSTRUCTOR && term_argument_count(term) == head->arity ? head : NULL;
}

bool is_constructed(const Term *term) {
  return term->kind == TERM_NUMERAL || term->kind == TERM_NAME || constructor_of(term);
}

bool is_operation(const Term *term) {
  switch (type_is_numeric(term->type) ? builtin_of(term) : BUILTIN_NONE) {
  case BUILTIN_ADD:
  case BUILTIN_SUBTRACT:
  case BUILTIN_MULTIPLY:
  case BUILTIN_NEGATE:
  case BUILTIN_DIVIDE:
  case BUILTIN_TO_REAL: return true;
  case BUILTIN_POWER: return term->argument->kind == TERM_NUMERAL;
  default: return false;
  }
}

bool is_comparison(const Term *term) {
  Builtin builtin = builtin_of(term);
  return (builtin == BUILTIN_EQUAL || builtin == BUILTIN_LESS || builtin == BUILTIN_AT_MOST) &&
         type_is_numeric(term->argument->type);
}

bool is_connective(const Term *term) {
  switch (builtin_of(term)) {
  case BUILTIN_AND:
  case BUILTIN_OR:
  case BUILTIN_IMPLIES:
  case BUILTIN_NOT: return true;
  case BUILTIN_EQUAL:
  case BUILTIN_IF: return type_is(term->argument->type, TYPE_BOOL);
  default: return false;
  }
}

bool is_quantified(const Term *term) {
  return builtin_of(term) == BUILTIN_FORALL || builtin_of(term) == BUILTIN_EXISTS;
}

const Term *without_not(const Term *proposition) {
  return builtin_of(proposition) == BUILTIN_NOT ? proposition->argument : proposition;
}

const Term *analysed_subject(const Term *term) {
  const Constant *head = head_constant(term);
  bool is_analysis = head && head->kind == CONSTANT_CASES && term_argument_count(term) >= head->arity;
  return is_analysis ? first_argument(term) : NULL;
}

static int number_order(uint32_t left, uint32_t right) {
  return (left > right) - (left < right);
}

int term_order(const Term *left, const Term *right) {
  if (left == right) return 0;
  if (left->size != right->size) return number_order(left->size, right->size);
  if (left->kind != right->kind) return number_order(left->kind, right->kind);
  switch (left->kind) {
  case TERM_BOUND: return number_order(right->index, left->index);
  case TERM_VARIABLE: return number_order(left->id, right->id);
  case TERM_CONSTANT: return strcmp(left->constant->name, right->constant->name);
  case TERM_NUMERAL: return number_compare(left->number, right->number);
  case TERM_NAME: return strcmp(left->name, right->name);
  case TERM_LAMBDA: return term_order(left->body, right->body);
  default: break;
  }
  if (left->function->hash != right->function->hash) {
    int order = term_order(left->function, right->function);
    if (order) return order;
  }
  return left->argument->hash == right->argument->hash ? 0 : term_order(left->argument, right->argument);
}

typedef struct Traversal {
  Kernel *kernel;
  const Constant *opaque;
  TermTest *test;
  void *context;
  Map seen;
} Traversal;

static const Term *find_in(Traversal *state, const Term *term);

static const Term *find_in_parts(Traversal *state, const Term *term) {
  if (term->kind == TERM_LAMBDA) return find_in(state, term->body);
  if (term->kind != TERM_APPLY) return NULL;
  const Term *found = find_in_parts(state, term->function);
  return found ? found : find_in(state, term->argument);
}

static const Term *find_in(Traversal *state, const Term *term) {
  budget_spend(state->kernel->arena->budget, 1);
  if (term->size > 32 && !map_add(state->kernel->arena, &state->seen, term, 0)) return NULL;
  if (term->loose == 0 && state->test(state->context, term)) return term;
  return state->opaque && head_constant(term) == state->opaque ? NULL : find_in_parts(state, term);
}

const Term *find_subterm(Kernel *kernel, const Term *term, const Constant *opaque, TermTest *test,
                         void *context) {
  return find_in(&(Traversal){kernel, opaque, test, context, {0}}, term);
}

typedef struct Wanted {
  Kernel *kernel;
  const Term *part;
} Wanted;

static bool starts_with_part(void *context, const Term *term) {
  const Wanted *wanted = context;
  while (term->kind == TERM_APPLY && term->size > wanted->part->size) term = term->function;
  return term_equal(wanted->kernel, term, wanted->part);
}

bool term_contains(Kernel *kernel, const Term *term, const Term *part) {
  if (part->kind == TERM_VARIABLE) return term_has_variable(kernel, term, part);
  return part->size <= term->size &&
         find_subterm(kernel, term, NULL, starts_with_part, &(Wanted){kernel, part});
}

bool terms_contain(Kernel *kernel, Terms terms, const Term *term) {
  for (size_t i = 0; i < terms.count; i++)
    if (term_equal(kernel, terms.items[i], term)) return true;
  return false;
}

void term_conjuncts(Arena *arena, const Term *term, Terms *conjuncts) {
  for (; builtin_of(term) == BUILTIN_AND; term = right_operand(term))
    term_conjuncts(arena, left_operand(term), conjuncts);
  VECTOR_PUSH(arena, conjuncts, term);
}

const Term *negation(Kernel *kernel, const Term *proposition) {
  return term_unary(kernel, BUILTIN_NOT, proposition);
}

const Term *small_numeral(Kernel *kernel, long value, const Type *type) {
  return term_numeral(kernel, number_from_long(kernel->arena, value), type);
}

const Term *term_plus(Kernel *kernel, const Term *term, long offset) {
  const Term *added = small_numeral(kernel, offset, term->type);
  if (term->kind != TERM_NUMERAL) return term_binary(kernel, BUILTIN_ADD, term, added);
  return term_numeral(kernel, number_add(kernel->arena, term->number, added->number), term->type);
}

bool theorem_assumes(Kernel *kernel, const Theorem *theorem, const Term *proposition) {
  for (size_t i = 0; i < theorem_hypothesis_count(theorem); i++)
    if (term_equal(kernel, theorem_hypothesis(theorem, i), proposition)) return true;
  return false;
}

const Theorem *derive_by_cases(Kernel *kernel, const Term *proposition, const Theorem *if_true,
                               const Theorem *if_false) {
  return derive_cut(kernel, derive_not(kernel, proposition, if_true), if_false);
}

/* From `not whole`, `not part`, given part -> whole. */
static const Theorem *contrapose(Kernel *kernel, const Theorem *denial, const Theorem *implication) {
  const Term *part = left_side(implication);
  const Theorem *whole = theorem_mp(kernel, implication, theorem_assume(kernel, part));
  return derive_not(kernel, part, derive_contradiction(kernel, denial, whole));
}

static void deny_implication(Kernel *kernel, const Theorem *denial, const Term *premise, const Term *result,
                             Theorems *components) {
  const Theorem *clash = derive_contradiction(kernel, theorem_assume(kernel, negation(kernel, premise)),
                                              theorem_assume(kernel, premise));
  const Theorem *vacuous = theorem_discharge(kernel, premise, derive_absurd(kernel, clash, result));
  VECTOR_PUSH(kernel->arena, components,
              derive_by_contradiction(kernel, premise, derive_contradiction(kernel, denial, vacuous)));
  const Theorem *trivial = theorem_discharge(kernel, premise, theorem_assume(kernel, result));
  VECTOR_PUSH(kernel->arena, components,
              contrapose(kernel, denial, theorem_discharge(kernel, result, trivial)));
}

static const Theorem *deny_exists(Kernel *kernel, const Theorem *denial, const Term *predicate) {
  const Term *variable = term_fresh_argument(kernel, predicate, "x");
  const Theorem *law = derive_law(kernel, LAW_EXISTS_INTRO, TERMS(predicate, variable));
  return theorem_generalise(kernel, variable, contrapose(kernel, denial, law));
}

static const Theorem *deny_forall(Kernel *kernel, const Theorem *denial, const Term *predicate) {
  const Term *variable = term_fresh_argument(kernel, predicate, "x");
  const Term *instance = term_apply(kernel, predicate, variable);
  const Term *failing = term_lambda(kernel, variable, negation(kernel, instance));
  const Term *some_fails = term_unary(kernel, BUILTIN_EXISTS, failing);
  const Theorem *found = theorem_mp(kernel, derive_law(kernel, LAW_EXISTS_INTRO, TERMS(failing, variable)),
                                    theorem_assume(kernel, negation(kernel, instance)));
  const Theorem *holds = derive_by_contradiction(
      kernel, instance,
      derive_contradiction(kernel, theorem_assume(kernel, negation(kernel, some_fails)), found));
  return derive_by_contradiction(
      kernel, some_fails, derive_contradiction(kernel, denial, theorem_generalise(kernel, variable, holds)));
}

static bool derive_from_denial(Kernel *kernel, const Theorem *denial, Theorems *components) {
  const Term *denied = theorem_conclusion(denial)->argument;
  const Theorem *last = NULL;
  switch (builtin_of(denied)) {
  case BUILTIN_NOT:
    last = derive_by_contradiction(kernel, denied->argument,
                                   derive_contradiction(kernel, denial, theorem_assume(kernel, denied)));
    break;
  case BUILTIN_OR: {
    const Term *left = left_operand(denied);
    VECTOR_PUSH(
        kernel->arena, components,
        contrapose(kernel, denial, derive_law(kernel, LAW_OR_LEFT, TERMS(left, right_operand(denied)))));
    last = contrapose(kernel, denial, derive_law(kernel, LAW_OR_RIGHT, TERMS(right_operand(denied), left)));
    break;
  }
  case BUILTIN_IMPLIES:
    deny_implication(kernel, denial, left_operand(denied), right_operand(denied), components);
    return true;
  case BUILTIN_EXISTS: last = deny_exists(kernel, denial, denied->argument); break;
  case BUILTIN_FORALL: last = deny_forall(kernel, denial, denied->argument); break;
  default: return false;
  }
  VECTOR_PUSH(kernel->arena, components, last);
  return true;
}

bool derive_components(Kernel *kernel, const Theorem *theorem, Theorems *components) {
  Builtin builtin = builtin_of(theorem_conclusion(theorem));
  if (builtin == BUILTIN_NOT) return derive_from_denial(kernel, theorem, components);
  if (builtin != BUILTIN_AND) return false;
  derive_conjuncts(kernel, theorem, components);
  return true;
}

const Theorem *derive_converted(Kernel *kernel, const Theorem *equation, const Theorem *theorem) {
  return equation ? theorem_convert(kernel, equation, theorem) : theorem;
}

const Theorem *convert_operands(Kernel *kernel, const Term *term, const Theorem *left, const Theorem *right) {
  return convert_application(kernel, term, derive_under(kernel, term_head(term), left), right);
}

const Theorem *convert_first_argument(Kernel *kernel, const Term *call, const Theorem *equation) {
  if (call->function->kind != TERM_APPLY) return derive_under(kernel, call->function, equation);
  return derive_applied(kernel, convert_first_argument(kernel, call->function, equation), call->argument);
}

Decision goal_decide(Prover *prover, Goal *goal, const Term *proposition) {
  Decision cases = {0};
  goal_either(prover, goal, derive_excluded_middle(prover->kernel, proposition), NULL, &cases.yes, &cases.no);
  return cases;
}

const Theorem *decided_value(Kernel *kernel, const Goal *goal, const Term *proposition) {
  const Fact *fact = goal_newest(goal);
  bool holds = term_equal(kernel, fact->term, proposition);
  return holds ? derive_equals_true(kernel, fact->theorem) : derive_equals_false(kernel, fact->theorem);
}

Goal *goal_rewrite(Prover *prover, Goal *goal, const Theorem *equation) {
  return goal_convert(prover, goal, convert_occurrences(prover->kernel, equation, goal->claim));
}
