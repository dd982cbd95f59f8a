#include "tactic/goal/formula.h"

/* The constant that heads `term` with all of its arguments, or NULL. One walk, as this is asked all the time.
 */
static const Constant *full_head(const Term *term) {
  size_t count = 0;
  for (; term && term->kind == TERM_APPLY; term = term->function) count++;
  return term && term->kind == TERM_CONSTANT && term->constant->arity == count ? term->constant : NULL;
}

Builtin builtin_of(const Term *term) {
  const Constant *head = full_head(term);
  return head ? head->builtin : BUILTIN_NONE;
}

const Constant *constructor_of(const Term *term) {
  const Constant *head = full_head(term);
  return head && head->kind == CONSTANT_CONSTRUCTOR ? head : NULL;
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

const Term *contrary(Kernel *kernel, const Term *proposition) {
  return builtin_of(proposition) == BUILTIN_NOT ? proposition->argument : negation(kernel, proposition);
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

const Theorem *derive_from_refutation(Kernel *kernel, const Term *claim, const Theorem *refutation) {
  if (!refutation) return NULL;
  return builtin_of(claim) == BUILTIN_NOT ? derive_not(kernel, claim->argument, refutation)
                                          : derive_by_contradiction(kernel, claim, refutation);
}

/* From `not whole`, `not part`, given part -> whole. */
static const Theorem *contrapose(Kernel *kernel, const Theorem *denial, const Theorem *implication) {
  const Theorem *whole = derive_undischarge(kernel, implication);
  return derive_not(kernel, left_side(implication), derive_contradiction(kernel, denial, whole));
}

/* From `not whole`, p, given not p |- whole. */
static const Theorem *affirm(Kernel *kernel, const Theorem *denial, const Term *p, const Theorem *whole) {
  return derive_by_contradiction(kernel, p, derive_contradiction(kernel, denial, whole));
}

static const Theorem *deny_forall(Kernel *kernel, const Theorem *denial, const Term *predicate) {
  const Term *variable = NULL;
  const Term *instance = term_open(kernel, predicate, &variable);
  const Term *failing = term_lambda(kernel, variable, negation(kernel, instance));
  const Theorem *found =
      derive_undischarge(kernel, derive_law(kernel, LAW_EXISTS_INTRO, TERMS(failing, variable)));
  const Theorem *none_fails = theorem_assume(kernel, negation(kernel, theorem_conclusion(found)));
  const Theorem *all_hold = theorem_generalise(kernel, variable, affirm(kernel, none_fails, instance, found));
  return affirm(kernel, denial, theorem_conclusion(found), all_hold);
}

static bool derive_from_denial(Kernel *kernel, const Theorem *denial, Theorems *components) {
  const Term *denied = theorem_conclusion(denial)->argument;
  const Term *parts[2];
  const Theorem *first = NULL;
  const Theorem *last = NULL;
  if (term_is(denied, BUILTIN_NOT, parts)) {
    last = affirm(kernel, denial, parts[0], theorem_assume(kernel, denied));
  } else if (term_is(denied, BUILTIN_OR, parts)) {
    first = contrapose(kernel, denial, derive_law(kernel, LAW_OR_LEFT, TERMS(parts[0], parts[1])));
    last = contrapose(kernel, denial, derive_law(kernel, LAW_OR_RIGHT, TERMS(parts[1], parts[0])));
  } else if (term_is(denied, BUILTIN_IMPLIES, parts)) {
    const Theorem *clash = derive_contradiction(kernel, theorem_assume(kernel, negation(kernel, parts[0])),
                                                theorem_assume(kernel, parts[0]));
    first = affirm(kernel, denial, parts[0],
                   theorem_discharge(kernel, parts[0], derive_absurd(kernel, clash, parts[1])));
    const Theorem *trivial = theorem_discharge(kernel, parts[0], theorem_assume(kernel, parts[1]));
    last = derive_not(kernel, parts[1], derive_contradiction(kernel, denial, trivial));
  } else if (term_is(denied, BUILTIN_EXISTS, parts)) {
    const Term *variable = term_fresh_argument(kernel, parts[0], "x");
    last = contrapose(kernel, denial, derive_law(kernel, LAW_EXISTS_INTRO, TERMS(parts[0], variable)));
    last = theorem_generalise(kernel, variable, last);
  } else if (term_is(denied, BUILTIN_FORALL, parts)) {
    last = deny_forall(kernel, denial, parts[0]);
  }
  if (first) VECTOR_PUSH(kernel->arena, components, first);
  if (last) VECTOR_PUSH(kernel->arena, components, last);
  return last != NULL;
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

const Theorem *derive_if_true(Kernel *kernel, const Term *claim, const Theorem *equation) {
  if (builtin_of(converted(claim, equation)) != BUILTIN_TRUE) return NULL;
  return equation ? derive_from_equals_true(kernel, equation) : theorem_law(kernel, LAW_TRUTH);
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
