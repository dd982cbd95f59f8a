/* definition.c: abstract names, functions and subset types. datatype.c has the datatypes. */
#include "kernel/definition.h"

#include "base/text.h"
#include "kernel/internal.h"

static const Refusal ACCEPTED = {.kind = REFUSAL_NONE};
static const Refusal MALFORMED = {.kind = REFUSAL_MALFORMED};

Constant *constant_make(Kernel *kernel, const char *name, const Type *type, ConstantKind kind) {
  if (!name || !type) return NULL;
  Constant *constant = ARENA_NEW(kernel->arena, Constant);
  constant->name = text_copy(kernel->arena, name);
  constant->type = type_copy(kernel, type);
  constant->kind = kind;
  constant->hash = (uint32_t)text_hash(name);
  return constant;
}

TypeFormer *former_make(Kernel *kernel, const char *name, const Types *parameters) {
  if (!name || !parameters || parameters->count > UINT16_MAX) return NULL;
  Types distinct = {0};
  for (size_t i = 0; i < parameters->count; i++) {
    const Type *parameter = parameters->items[i];
    budget_spend(kernel->arena->budget, (int64_t)i / 8);
    if (!parameter || parameter->former || types_include(&distinct, parameter)) return NULL;
    VECTOR_PUSH(kernel->arena, &distinct, type_copy(kernel, parameter));
  }
  TypeFormer *former = ARENA_NEW(kernel->arena, TypeFormer);
  former->name = text_copy(kernel->arena, name);
  former->arity = (uint32_t)distinct.count;
  former->generic = type_apply(kernel, former, distinct.items);
  return former;
}

const TypeFormer *define_abstract_type(Kernel *kernel, const char *name, const Types *parameters) {
  return former_make(kernel, name, parameters);
}

const Constant *define_abstract_constant(Kernel *kernel, const char *name, const Type *type) {
  return constant_make(kernel, name, type, CONSTANT_ABSTRACT);
}

/* A type variable that `type` does not show could be instantiated in two ways for one constant. */
static Refusal check_type_variables(Kernel *kernel, const Term *term, const Type *type) {
  Types variables = {0};
  term_collect_type_variables(kernel, term, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!type_contains(type, variables.items[i]))
      return (Refusal){.kind = REFUSAL_STRAY_TYPE_VARIABLE, .type = variables.items[i]};
  return ACCEPTED;
}

/* ---- Functions. Recursion ends because the number of constructors in the chosen argument falls. ---- */

typedef struct Group {
  Kernel *kernel;
  size_t count;
  const FunctionSpec *specs;
  const Term *whole; /* The parameter that the body at hand takes apart. */
  Terms parts;       /* The variables known to be strictly inside it. */
  Map seen;
  const Term *bad_call;
} Group;

static const FunctionSpec *member_of(const Group *group, const Term *term) {
  budget_spend(group->kernel->arena->budget, (int64_t)group->count / 8);
  for (size_t i = 0; i < group->count; i++)
    if (term_equal(group->kernel, group->specs[i].self, term)) return &group->specs[i];
  return NULL;
}

static bool is_part(const Group *group, const Term *term) {
  budget_spend(group->kernel->arena->budget, (int64_t)group->parts.count / 8);
  for (size_t i = 0; i < group->parts.count; i++)
    if (term_equal(group->kernel, group->parts.items[i], term)) return true;
  return false;
}

/* Applies `function` to `count` fresh variables, which join `variables`. */
static const Term *open_all(Kernel *kernel, const Term *function, size_t count, Terms *variables) {
  for (size_t i = 0; i < count && function; i++) {
    const Term *variable = term_fresh_argument(kernel, function, "x");
    VECTOR_PUSH(kernel->arena, variables, variable);
    function = term_apply(kernel, function, variable);
  }
  return function;
}

static bool calls_descend(Group *group, const Term *term);

static bool arguments_descend(Group *group, const Term *head, Terms arguments) {
  bool splits =
      head->kind == TERM_CONSTANT && head->constant->kind == CONSTANT_CASES && arguments.count > 0 &&
      (term_equal(group->kernel, arguments.items[0], group->whole) || is_part(group, arguments.items[0]));
  for (size_t i = 0; i < arguments.count; i++) {
    const Term *argument = arguments.items[i];
    size_t known_parts = group->parts.count;
    if (splits && i > 0 && i < head->constant->arity)
      argument = open_all(group->kernel, argument, head->constant->datatype->constructors[i - 1]->arity,
                          &group->parts);
    if (!calls_descend(group, argument)) return false;
    group->parts.count = known_parts;
  }
  return true;
}

/* A verdict can be remembered: the variables that it depends on are fresh, and occur in one branch only. */
static bool calls_descend(Group *group, const Term *term) {
  Kernel *kernel = group->kernel;
  if (term->newest == 0 || (term->size > 1 && !map_add(kernel->arena, &group->seen, term, 0))) return true;
  budget_descend(kernel->arena->budget);
  bool descends = false;
  if (term->kind == TERM_LAMBDA) {
    descends = calls_descend(group, term_apply(kernel, term, term_fresh_argument(kernel, term, "x")));
  } else {
    Terms arguments = term_arguments(kernel, term);
    const FunctionSpec *callee = member_of(group, term_head(term));
    if (callee && !(callee->index < arguments.count && is_part(group, arguments.items[callee->index])))
      group->bad_call = term;
    else
      descends = arguments_descend(group, term_head(term), arguments);
  }
  budget_ascend(kernel->arena->budget);
  return descends;
}

static Refusal check_recursion(Group *group, const FunctionSpec *spec) {
  Terms parameters = {0};
  const Term *body = open_all(group->kernel, spec->body, spec->arity, &parameters);
  if (!body) return MALFORMED;
  group->whole = spec->index < parameters.count ? parameters.items[spec->index] : NULL;
  group->seen = (Map){0};
  if (calls_descend(group, body)) return ACCEPTED;
  return (Refusal){.kind = REFUSAL_NOT_STRUCTURAL, .term = group->bad_call};
}

static Refusal check_function(Group *group, const FunctionSpec *spec, bool *is_recursive) {
  Kernel *kernel = group->kernel;
  if (spec->self->kind != TERM_VARIABLE || member_of(group, spec->self) != spec) return MALFORMED;
  if (!term_is_whole(spec->body) || !type_equal(spec->self->type, spec->body->type)) return MALFORMED;
  Terms variables = {0};
  term_collect_variables(kernel, spec->body, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!member_of(group, variables.items[i]))
      return (Refusal){.kind = REFUSAL_FREE_VARIABLE, .term = variables.items[i]};
  *is_recursive |= variables.count > 0;
  Refusal refusal = check_type_variables(kernel, spec->body, spec->self->type);
  return refusal.kind != REFUSAL_NONE ? refusal : check_recursion(group, spec);
}

static Constant *hide_definition(Kernel *kernel, const Constant *definition) {
  Constant *constant = constant_make(kernel, definition->name, definition->type, CONSTANT_ABSTRACT);
  constant->definition = definition;
  return constant;
}

static Refusal define_group(Kernel *kernel, size_t count, const FunctionSpec *specs, bool is_opaque,
                            const Constant **constants) {
  Group group = {.kernel = kernel, .count = count, .specs = specs};
  bool is_recursive = false;
  for (size_t i = 0; i < count; i++) { /* Here soundness does rest on opened variables being new. */
    if (!specs[i].self) return (Refusal){.kind = REFUSAL_MALFORMED, .index = i};
    if (specs[i].self->newest > kernel->last_id) kernel->last_id = specs[i].self->newest;
  }
  for (size_t i = 0; i < count; i++) {
    Refusal refusal = check_function(&group, &specs[i], &is_recursive);
    refusal.index = i;
    if (refusal.kind != REFUSAL_NONE) return refusal;
  }
  Constant **made = ARENA_ARRAY(kernel->arena, Constant *, count);
  Substitution selves = {0};
  for (size_t i = 0; i < count; i++) {
    made[i] = constant_make(kernel, specs[i].self->name, specs[i].self->type, CONSTANT_DEFINED);
    constants[i] = is_opaque ? hide_definition(kernel, made[i]) : made[i];
    VECTOR_PUSH(kernel->arena, &selves.terms,
                (TermBinding){specs[i].self, term_constant(kernel, constants[i], made[i]->type)});
  }
  for (size_t i = 0; i < count; i++) {
    made[i]->arity = specs[i].arity;
    made[i]->is_recursive = is_recursive && specs[i].index < specs[i].arity;
    made[i]->index = made[i]->is_recursive ? specs[i].index : 0;
    made[i]->body = term_copy(kernel, term_substitute(kernel, &selves, specs[i].body));
  }
  return ACCEPTED;
}

Refusal define_functions(Kernel *kernel, size_t count, const FunctionSpec *specs,
                         const Constant **constants) {
  return define_group(kernel, count, specs, false, constants);
}

Refusal define_opaque_functions(Kernel *kernel, size_t count, const FunctionSpec *specs,
                                const Constant **constants) {
  return define_group(kernel, count, specs, true, constants);
}

const Theorem *theorem_definition(Kernel *kernel, const Constant *constant) {
  if (!constant || !constant_definition(constant)->body) return NULL;
  const Term *body = constant_definition(constant)->body;
  const Term *defined = term_constant(kernel, constant, constant->type);
  return theorem_make(kernel, term_binary(kernel, BUILTIN_EQUAL, defined, body), NULL, NULL);
}

/* ---- Subset types ---- */

static const Theorem *subset_fact(Kernel *kernel, const SubsetSpec *spec, const Term *variable,
                                  const Term *claim) {
  Theorem *fact = theorem_make(kernel, term_copy(kernel, term_forall(kernel, variable, claim)), NULL, NULL);
  fact->uses = uses_copy(kernel, kernel->arena, spec->inhabited);
  return fact;
}

static void add_subset_facts(Kernel *kernel, const SubsetSpec *spec, Subset *subset) {
  const Term *abstraction = term_constant(kernel, subset->abstraction, subset->abstraction->type);
  const Term *representation = term_constant(kernel, subset->representation, subset->representation->type);
  const Term *a = term_variable(kernel, "a", subset->former->generic);
  const Term *r = term_variable(kernel, "r", spec->witness->type);
  const Term *shown = term_apply(kernel, representation, a);
  const Term *round_trip = term_apply(kernel, representation, term_apply(kernel, abstraction, r));
  subset->holds = subset_fact(kernel, spec, a, term_apply(kernel, spec->predicate, shown));
  subset->onto = subset_fact(kernel, spec, a,
                             term_binary(kernel, BUILTIN_EQUAL, term_apply(kernel, abstraction, shown), a));
  subset->inverse = subset_fact(kernel, spec, r,
                                term_binary(kernel, BUILTIN_IMPLIES, term_apply(kernel, spec->predicate, r),
                                            term_binary(kernel, BUILTIN_EQUAL, round_trip, r)));
}

Refusal define_subset(Kernel *kernel, const SubsetSpec *spec, Subset *subset) {
  const Term *claim = term_apply(kernel, spec->predicate, spec->witness);
  const TypeFormer *former = former_make(kernel, spec->name, &spec->parameters);
  if (!claim || !former || !spec->abstraction_name || !spec->representation_name) return MALFORMED;
  if (!term_equal(kernel, claim, theorem_conclusion(spec->inhabited)) || spec->inhabited->hypotheses)
    return (Refusal){.kind = REFUSAL_EMPTY_TYPE};
  Terms variables = {0};
  term_collect_variables(kernel, spec->predicate, &variables);
  if (variables.count) return (Refusal){.kind = REFUSAL_FREE_VARIABLE, .term = variables.items[0]};
  Refusal refusal = check_type_variables(kernel, spec->predicate, former->generic);
  if (refusal.kind != REFUSAL_NONE) return refusal;
  const Type *carrier = spec->witness->type;
  subset->former = former;
  subset->abstraction = define_abstract_constant(kernel, spec->abstraction_name,
                                                 type_function(kernel, carrier, former->generic));
  subset->representation = define_abstract_constant(kernel, spec->representation_name,
                                                    type_function(kernel, former->generic, carrier));
  add_subset_facts(kernel, spec, subset);
  return ACCEPTED;
}
