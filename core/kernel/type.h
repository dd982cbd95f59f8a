/* type.h: the simple types of higher-order logic. Immutable; only the kernel fills these structures.
 *
 * Throughout the kernel, a function that is given NULL, or whose side condition fails, returns NULL.
 * Results live in the kernel's arena and borrow from the arguments, which must live as long. */
#ifndef KERNEL_TYPE_H
#define KERNEL_TYPE_H

#include "base/arena.h"

typedef struct Basis Basis;
typedef struct Constant Constant;
typedef struct Term Term;
typedef struct Type Type;

/* What one thread needs to make types, terms and theorems. The arena must have a budget. */
typedef struct Kernel {
  Arena *arena;
  const Basis *basis;
  uint32_t last_id; /* Of a fresh variable. Soundness does not rest on freshness. */
} Kernel;

/* The types that the kernel itself knows. TYPE_OTHER is every other former. */
typedef enum BasicType { TYPE_OTHER, TYPE_BOOL, TYPE_INT, TYPE_REAL, TYPE_NAME, TYPE_FUNCTION } BasicType;

/* A type constructor, such as `list`. Its address is its identity. */
typedef struct TypeFormer {
  const char *name;
  BasicType basic;
  uint32_t arity;
  const Type *generic; /* The former applied to its own parameters. */

  /* The rest is set for a datatype only, `bool` included. */
  uint32_t constructor_count;
  const Constant *const *constructors;
  const Constant *cases; /* value -> one branch for each constructor, given its fields -> result */
  const Term *induction; /* forall one predicate for each type of its group. one premise for each
                            constructor of the group -> forall x. this type's predicate x */
} TypeFormer;

struct Type {
  const TypeFormer *former; /* NULL for a variable. */
  const char *name;         /* Of a variable, with its quote: `'a`. */
  uint32_t id;              /* Of a variable. Not 0 for an unknown: one that matching may fill. */
  uint32_t hash, size;
  bool has_variable, has_unknown;
  const Type *arguments[];
};

typedef VECTOR(const Type *) Types;

typedef struct TypeBinding {
  const Type *variable, *value;
} TypeBinding;

typedef VECTOR(TypeBinding) TypeBindings;

/* `name` is borrowed. Variables with one name are equal. */
const Type *type_variable(Kernel *kernel, const char *name);

/* A fresh variable that is marked as an unknown. The kernel treats it as any other. */
const Type *type_unknown(Kernel *kernel, const char *name);

const Type *type_apply(Kernel *kernel, const TypeFormer *former, const Type *const *arguments);
const Type *type_function(Kernel *kernel, const Type *domain, const Type *range);

/* Any BasicType but TYPE_OTHER and TYPE_FUNCTION. */
const Type *type_basic(const Kernel *kernel, BasicType basic);

static inline bool type_is(const Type *type, BasicType basic) {
  return type && type->former && type->former->basic == basic;
}

static inline bool type_is_numeric(const Type *type) {
  return type_is(type, TYPE_INT) || type_is(type, TYPE_REAL);
}

/* NULL unless `type` is a function type. */
static inline const Type *type_domain(const Type *type) {
  return type_is(type, TYPE_FUNCTION) ? type->arguments[0] : NULL;
}

static inline const Type *type_range(const Type *type) {
  return type_is(type, TYPE_FUNCTION) ? type->arguments[1] : NULL;
}

bool type_equal(const Type *left, const Type *right);
bool type_contains(const Type *type, const Type *variable);

/* Adds the variables of `type` that `variables` lacks, left to right. */
void type_collect_variables(Kernel *kernel, const Type *type, Types *variables);

/* NULL if `variable` is not bound. */
const Type *type_bound_to(const TypeBindings *bindings, const Type *variable);
const Type *type_substitute(Kernel *kernel, const TypeBindings *bindings, const Type *type);

/* Extends `bindings`, for any variable of `pattern`, until they turn it into `type`. */
bool type_match(Kernel *kernel, const Type *pattern, const Type *type, TypeBindings *bindings);

#endif
