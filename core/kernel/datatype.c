/* datatype.c: types of finite trees, with their constructors, `cases` and induction. */
#include "kernel/definition.h"

#include "base/text.h"
#include "kernel/internal.h"

enum { MEMBER_LIMIT = UINT16_MAX };

typedef struct Family {
  Kernel *kernel;
  const Types *parameters;
  size_t count;
  const DatatypeSpec *specs;
} Family;

/* The index of the member that `type` stands for, or the family's count. */
static size_t member_index(const Family *family, const Type *type) {
  size_t index = 0;
  budget_spend(family->kernel->arena->budget, (int64_t)family->count / 8);
  while (index < family->count && !type_equal(family->specs[index].self, type)) index++;
  return index;
}

static Refusal check_field(const Family *family, const Type *field) {
  if (!field) return (Refusal){.kind = REFUSAL_MALFORMED};
  Types variables = {0};
  if (member_index(family, field) == family->count) type_collect_variables(family->kernel, field, &variables);
  for (size_t i = 0; i < variables.count; i++) {
    if (member_index(family, variables.items[i]) < family->count)
      return (Refusal){.kind = REFUSAL_NESTED_RECURSION, .type = field};
    if (!types_include(family->parameters, variables.items[i]))
      return (Refusal){.kind = REFUSAL_STRAY_TYPE_VARIABLE, .type = variables.items[i]};
  }
  return (Refusal){.kind = REFUSAL_NONE};
}

static Refusal check_member(const Family *family, size_t index) {
  const DatatypeSpec *spec = &family->specs[index];
  Refusal refusal = {.kind = REFUSAL_MALFORMED};
  if (!spec->self || spec->self->former || member_index(family, spec->self) != index) return refusal;
  if (types_include(family->parameters, spec->self) || spec->constructor_count > MEMBER_LIMIT) return refusal;
  for (size_t i = 0; i < spec->constructor_count; i++) {
    const ConstructorSpec *constructor = &spec->constructors[i];
    if (!constructor->name || constructor->fields.count > MEMBER_LIMIT)
      return (Refusal){.kind = REFUSAL_MALFORMED};
    for (size_t j = 0; j < constructor->fields.count; j++) {
      refusal = check_field(family, constructor->fields.items[j]);
      if (refusal.kind != REFUSAL_NONE) return refusal;
    }
  }
  return (Refusal){.kind = REFUSAL_NONE};
}

static bool can_build(const Family *family, const DatatypeSpec *spec, const bool *inhabited) {
  for (size_t i = 0; i < spec->constructor_count; i++) {
    const Types *fields = &spec->constructors[i].fields;
    budget_spend(family->kernel->arena->budget, (int64_t)(1 + fields->count));
    size_t built = 0;
    while (built < fields->count && inhabited[member_index(family, fields->items[built])]) built++;
    if (built == fields->count) return true;
  }
  return false;
}

/* The first member that has no finite value, or the family's count. */
static size_t first_empty(const Family *family) {
  bool *inhabited = ARENA_ARRAY(family->kernel->arena, bool, family->count + 1);
  inhabited[family->count] = true; /* Every type outside the family. */
  for (size_t round = 0; round < family->count; round++)
    for (size_t i = 0; i < family->count; i++)
      inhabited[i] = inhabited[i] || can_build(family, &family->specs[i], inhabited);
  size_t index = 0;
  while (index < family->count && inhabited[index]) index++;
  return index;
}

static void add_constructors(Kernel *kernel, TypeFormer *former, const DatatypeSpec *spec,
                             const TypeBindings *selves) {
  const Constant **constructors = ARENA_ARRAY(kernel->arena, const Constant *, spec->constructor_count);
  for (uint32_t i = 0; i < spec->constructor_count; i++) {
    const Types *fields = &spec->constructors[i].fields;
    const Type *type = former->generic;
    for (size_t j = fields->count; j-- > 0;)
      type = type_function(kernel, type_substitute(kernel, selves, fields->items[j]), type);
    Constant *constructor = constant_make(kernel, spec->constructors[i].name, type, CONSTANT_CONSTRUCTOR);
    constructor->arity = (uint32_t)fields->count;
    constructor->index = i;
    constructor->datatype = former;
    constructors[i] = constructor;
  }
  former->constructors = constructors;
  former->constructor_count = (uint32_t)spec->constructor_count;
}

static const Type *with_result(Kernel *kernel, const Type *type, uint32_t arity, const Type *result) {
  if (arity == 0) return result;
  return type_function(kernel, type_domain(type), with_result(kernel, type_range(type), arity - 1, result));
}

Constant *datatype_add_cases(Kernel *kernel, TypeFormer *former) {
  const Type *result = type_variable(kernel, "'result");
  while (type_contains(former->generic, result))
    result = type_variable(kernel, text_format(kernel->arena, "%s_", result->name));
  const Type *type = result;
  for (uint32_t i = former->constructor_count; i-- > 0;) {
    const Constant *constructor = former->constructors[i];
    type = type_function(kernel, with_result(kernel, constructor->type, constructor->arity, result), type);
  }
  Constant *cases = constant_make(kernel, text_format(kernel->arena, "%s.cases", former->name),
                                  type_function(kernel, former->generic, type), CONSTANT_CASES);
  cases->arity = former->constructor_count + 1;
  cases->datatype = former;
  former->cases = cases;
  return cases;
}

/* The predicate of the member that `value` belongs to, at `value`; NULL outside the family. */
static const Term *holds_of(Kernel *kernel, const Terms *predicates, const Term *value) {
  for (size_t i = 0; i < predicates->count; i++)
    if (type_equal(type_domain(predicates->items[i]->type), value->type))
      return term_apply(kernel, predicates->items[i], value);
  return NULL;
}

/* forall fields. the predicates hold of the recursive fields -> the predicate holds of the whole */
static const Term *induction_premise(Kernel *kernel, const Terms *predicates, const Constant *constructor) {
  const Term *value = term_constant(kernel, constructor, constructor->type);
  for (uint32_t i = 0; i < constructor->arity; i++)
    value = term_apply(kernel, value, term_variable(kernel, "x", type_domain(value->type)));
  Terms fields = term_arguments(kernel, value);
  const Term *premise = holds_of(kernel, predicates, value);
  for (size_t i = fields.count; i-- > 0;) {
    const Term *hypothesis = holds_of(kernel, predicates, fields.items[i]);
    if (hypothesis) premise = term_binary(kernel, BUILTIN_IMPLIES, hypothesis, premise);
  }
  for (size_t i = fields.count; i-- > 0;) premise = term_forall(kernel, fields.items[i], premise);
  return premise;
}

void datatypes_add_induction(Kernel *kernel, size_t count, TypeFormer *const *group) {
  Terms predicates = {0};
  Terms premises = {0};
  for (size_t i = 0; i < count; i++)
    VECTOR_PUSH(
        kernel->arena, &predicates,
        term_variable(kernel, "P", type_function(kernel, group[i]->generic, type_basic(kernel, TYPE_BOOL))));
  for (size_t i = 0; i < count; i++)
    for (uint32_t j = 0; j < group[i]->constructor_count; j++)
      VECTOR_PUSH(kernel->arena, &premises,
                  induction_premise(kernel, &predicates, group[i]->constructors[j]));
  for (size_t i = 0; i < count; i++) {
    const Term *principle = term_unary(kernel, BUILTIN_FORALL, predicates.items[i]);
    for (size_t j = premises.count; j-- > 0;)
      principle = term_binary(kernel, BUILTIN_IMPLIES, premises.items[j], principle);
    for (size_t j = count; j-- > 0;) principle = term_forall(kernel, predicates.items[j], principle);
    group[i]->induction = principle;
  }
}

Refusal define_datatypes(Kernel *kernel, const Types *parameters, size_t count, const DatatypeSpec *specs,
                         const TypeFormer **formers) {
  Family family = {kernel, parameters, count, specs};
  TypeFormer **group = ARENA_ARRAY(kernel->arena, TypeFormer *, count);
  TypeBindings selves = {0};
  for (size_t i = 0; i < count; i++) {
    group[i] = former_make(kernel, specs[i].name, parameters);
    Refusal refusal = group[i] ? check_member(&family, i) : (Refusal){.kind = REFUSAL_MALFORMED};
    refusal.index = i;
    if (refusal.kind != REFUSAL_NONE) return refusal;
    VECTOR_PUSH(kernel->arena, &selves, (TypeBinding){specs[i].self, group[i]->generic});
  }
  size_t empty = first_empty(&family);
  if (empty < count) return (Refusal){.kind = REFUSAL_EMPTY_TYPE, .index = empty};
  for (size_t i = 0; i < count; i++) {
    add_constructors(kernel, group[i], &specs[i], &selves);
    datatype_add_cases(kernel, group[i]);
    formers[i] = group[i];
  }
  datatypes_add_induction(kernel, count, group);
  return (Refusal){.kind = REFUSAL_NONE};
}

const Theorem *theorem_induction(Kernel *kernel, const TypeFormer *datatype) {
  return datatype ? theorem_make(kernel, datatype->induction, NULL, NULL) : NULL;
}
