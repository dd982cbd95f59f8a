/* measure.c: a group of functions becomes one function on their arguments, to which `recursion`
 * applies. Its argument is an `either` of tuples, one for each member, and its result a tuple in which only
 * that member's place counts. That the members satisfy their equations is a promise, which
 * tactic/auto/termination.c reduces to facts about the measures. */
#include "elab/declare/measure.h"

typedef struct Packing {
  Theory *theory;
  Kernel *kernel;
  size_t count;
  const Measured *functions;
  Terms *parameters;    /* Of each member. */
  const Type **domains; /* At `i`: the arguments of the members from `i` on. */
  Terms unused_results; /* Of each member: some value of its result's type. */
} Packing;

static const Term *tuple(Theory *theory, size_t count, const Term *const *items) {
  if (count == 0) {
    const Constant *unit = known_constant(theory, KNOWN_Unit);
    return term_constant(theory->kernel, unit, unit->type);
  }
  return count == 1 ? items[0]
                    : KNOWN_CALL(theory, KNOWN_Pair, items[0], tuple(theory, count - 1, items + 1));
}

/* The function that takes a tuple apart into `variables`, and gives `body`. */
static const Term *on_tuple(Theory *theory, size_t count, const Term *const *variables, const Term *body) {
  Kernel *kernel = theory->kernel;
  if (count == 1) return term_lambda(kernel, variables[0], body);
  const Term *whole = term_variable(kernel, "arguments", tuple(theory, count, variables)->type);
  if (count == 0) return term_lambda(kernel, whole, body);
  const Term *branch = term_lambda(kernel, variables[0], on_tuple(theory, count - 1, variables + 1, body));
  return term_lambda(kernel, whole,
                     term_call(kernel, whole->type->former->cases, 2, (const Term *[]){whole, branch}));
}

static const Term *at_parameters(const Packing *packing, size_t member, const Term *function) {
  const Terms *parameters = &packing->parameters[member];
  return term_apply_all(packing->kernel, function, parameters->count, parameters->items);
}

static const Term *some_value(Kernel *kernel, const Type *type) {
  return term_unary(kernel, BUILTIN_CHOOSE,
                    term_lambda(kernel, term_variable(kernel, "x", type), term_bool(kernel, true)));
}

static Packing start_packing(Theory *theory, size_t count, const Measured *functions) {
  Kernel *kernel = theory->kernel;
  Packing packing = {.theory = theory, .kernel = kernel, .count = count, .functions = functions};
  packing.parameters = ARENA_ARRAY(kernel->arena, Terms, count);
  packing.domains = ARENA_ARRAY(kernel->arena, const Type *, count);
  for (size_t i = 0; i < count; i++) {
    const Term *body = functions[i].spec.body;
    for (size_t j = 0; j < functions[i].parameter_count; j++) {
      VECTOR_PUSH(kernel->arena, &packing.parameters[i], term_fresh_argument(kernel, body, "x"));
      body = term_apply(kernel, body, packing.parameters[i].items[j]);
    }
    VECTOR_PUSH(kernel->arena, &packing.unused_results, some_value(kernel, body->type));
  }
  for (size_t i = count; i-- > 0;) {
    const Type *own = tuple(theory, packing.parameters[i].count, packing.parameters[i].items)->type;
    packing.domains[i] =
        i + 1 < count ? known_type(theory, KNOWN_TYPE_either, own, packing.domains[i + 1]) : own;
  }
  return packing;
}

/* The function on packed arguments that gives `values[i]`, a term in its parameters, for member `i`. */
static const Term *on_arguments(const Packing *packing, const Term *const *values) {
  Kernel *kernel = packing->kernel;
  const Term *rest = NULL;
  for (size_t i = packing->count; i-- > 0;) {
    const Term *own =
        on_tuple(packing->theory, packing->parameters[i].count, packing->parameters[i].items, values[i]);
    const Term *whole = term_variable(kernel, "arguments", packing->domains[i]);
    if (i + 1 < packing->count)
      own = term_lambda(kernel, whole,
                        term_call(kernel, whole->type->former->cases, 3, (const Term *[]){whole, own, rest}));
    rest = own;
  }
  return rest;
}

static const Term *injected(Kernel *kernel, const Type *either, size_t side, const Term *term) {
  const Type *type = type_function(kernel, term->type, either);
  return term_apply(kernel, term_constant(kernel, either->former->constructors[side], type), term);
}

/* A member, in terms of the function on packed arguments. */
static const Term *unpacked(const Packing *packing, size_t member, const Term *whole) {
  Kernel *kernel = packing->kernel;
  const Terms *parameters = &packing->parameters[member];
  bool is_last = member + 1 == packing->count;
  const Term *term = tuple(packing->theory, parameters->count, parameters->items);
  if (!is_last) term = injected(kernel, packing->domains[member], 0, term);
  for (size_t i = member; i-- > 0;) term = injected(kernel, packing->domains[i], 1, term);
  term = term_apply(kernel, whole, term);
  for (size_t i = 0; i < member; i++) term = KNOWN_CALL(packing->theory, KNOWN_snd, term);
  if (!is_last) term = KNOWN_CALL(packing->theory, KNOWN_fst, term);
  for (size_t i = parameters->count; i-- > 0;) term = term_lambda(kernel, parameters->items[i], term);
  return term;
}

/* The body of a member at its parameters, with `callees` for the functions of the group. */
static const Term *body_calling(const Packing *packing, size_t member, const Term *const *callees) {
  Substitution calls = {0};
  for (size_t i = 0; i < packing->count; i++)
    VECTOR_PUSH(packing->kernel->arena, &calls.terms,
                (TermBinding){packing->functions[i].spec.self, callees[i]});
  return at_parameters(packing, member,
                       term_substitute(packing->kernel, &calls, packing->functions[member].spec.body));
}

static const Term *packed_measure(const Packing *packing, size_t index) {
  const Term **values = ARENA_ARRAY(packing->kernel->arena, const Term *, packing->count);
  for (size_t i = 0; i < packing->count; i++)
    values[i] = at_parameters(packing, i, packing->functions[i].measures.items[index]);
  return on_arguments(packing, values);
}

/* `recursion measure F`, or `lexicographic_recursion measures F`. */
static const Term *recursion_of(const Packing *packing, const Term *body) {
  Theory *theory = packing->theory;
  size_t count = packing->functions[0].measures.count;
  const Term *first = packed_measure(packing, 0);
  if (count == 1) return KNOWN_CALL(theory, KNOWN_recursion, first, body);
  const Term *measures = term_constant(packing->kernel, known_constant(theory, KNOWN_Nil),
                                       known_type(theory, KNOWN_TYPE_list, first->type, NULL));
  while (count-- > 0) measures = KNOWN_CALL(theory, KNOWN_Cons, packed_measure(packing, count), measures);
  return KNOWN_CALL(theory, KNOWN_lexicographic_recursion, measures, body);
}

static const Term *packed_function(const Packing *packing) {
  Kernel *kernel = packing->kernel;
  size_t count = packing->count;
  const Type *range = tuple(packing->theory, count, packing->unused_results.items)->type;
  const Term *whole = term_variable(kernel, packing->functions[0].spec.self->name,
                                    type_function(kernel, packing->domains[0], range));
  const Term **callees = ARENA_ARRAY(kernel->arena, const Term *, count);
  const Term **results = ARENA_ARRAY(kernel->arena, const Term *, count);
  for (size_t i = 0; i < count; i++) callees[i] = unpacked(packing, i, whole);
  for (size_t i = 0; i < count; i++) {
    const Term **places =
        arena_copy(kernel->arena, packing->unused_results.items, count * sizeof(const Term *));
    places[i] = body_calling(packing, i, callees);
    results[i] = tuple(packing->theory, count, places);
  }
  return recursion_of(packing, term_lambda(kernel, whole, on_arguments(packing, results)));
}

/* The conjunction of `forall parameters. f parameters = body`. */
static const Term *equations(const Packing *packing, const Term *const *constants) {
  Kernel *kernel = packing->kernel;
  const Term *rest = NULL;
  for (size_t i = packing->count; i-- > 0;) {
    const Term *own = term_binary(kernel, BUILTIN_EQUAL, at_parameters(packing, i, constants[i]),
                                  body_calling(packing, i, constants));
    for (size_t j = packing->parameters[i].count; j-- > 0;)
      own = term_forall(kernel, packing->parameters[i].items[j], own);
    rest = i + 1 < packing->count ? term_binary(kernel, BUILTIN_AND, own, rest) : own;
  }
  return rest;
}

Refusal define_by_measure(Declarer *declarer, size_t count, const Measured *functions) {
  Packing packing = start_packing(declarer->inference->theory, count, functions);
  Kernel *kernel = packing.kernel;
  const Term *whole = packed_function(&packing);
  const Term **constants = ARENA_ARRAY(kernel->arena, const Term *, count);
  for (size_t i = 0; i < count; i++) {
    FunctionSpec spec = {.self = functions[i].spec.self,
                         .body = unpacked(&packing, i, whole),
                         .arity = (uint32_t)functions[i].parameter_count};
    const Constant *constant = NULL;
    Refusal refusal = declarer_define(declarer, 1, &spec, &constant);
    refusal.index = i;
    if (refusal.kind != REFUSAL_NONE) return refusal;
    constants[i] = term_constant(kernel, constant, constant->type);
    declare_constant(declarer, ENTITY_CONSTANT, constant, functions[i].name_span);
  }
  declare_defining_theorems(declarer);
  const Term *statement = equations(&packing, constants);
  const Promise *promise = promise_make(declarer_keeper(declarer), statement);
  for (size_t i = 0; promise && i < count; i++)
    declare(declarer, ENTITY_THEOREM, equation_name(kernel->arena, constants[i]->constant),
            functions[i].name_span)
        ->promise = promise;
  return (Refusal){.kind = promise ? REFUSAL_NONE : REFUSAL_MALFORMED};
}
