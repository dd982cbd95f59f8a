/* definition.h: the ways to add types and constants, none of which can make the logic inconsistent.
 * Each copies what it is given into the kernel's arena, names included. */
#ifndef KERNEL_DEFINITION_H
#define KERNEL_DEFINITION_H

#include "kernel/theorem.h"

typedef enum RefusalKind {
  REFUSAL_NONE,
  REFUSAL_MALFORMED,           /* The caller's mistake: a wrong type, parameters that repeat, NULL. */
  REFUSAL_FREE_VARIABLE,       /* `term` is the variable. */
  REFUSAL_STRAY_TYPE_VARIABLE, /* `type` is the variable. */
  REFUSAL_NOT_STRUCTURAL,      /* `term` is the call. */
  REFUSAL_NESTED_RECURSION,    /* `type` is the field's. */
  REFUSAL_EMPTY_TYPE,
} RefusalKind;

typedef struct Refusal {
  RefusalKind kind;
  size_t index; /* Which member of a group is at fault. */
  const Term *term;
  const Type *type;
} Refusal;

/* A type or a constant of which nothing is known. */
const TypeFormer *define_abstract_type(Kernel *kernel, const char *name, const Types *parameters);
const Constant *define_abstract_constant(Kernel *kernel, const char *name, const Type *type);

typedef struct FunctionSpec {
  const Term *self; /* A variable that stands for the function in the bodies, and gives its name. */
  const Term *body; /* Of the same type: `fun parameters => ...`. */
  uint32_t arity;   /* The number of parameters. */
  uint32_t index;   /* If the group is recursive: the parameter that every call makes smaller. */
} FunctionSpec;

/* Defines a group of functions, one constant for each. A recursive call must have, at the callee's `index`,
 * a variable that a `cases` took out of the caller's own such parameter, directly or not. */
Refusal define_functions(Kernel *kernel, size_t count, const FunctionSpec *specs, const Constant **constants);

/* The same, but the constants are opaque: abstract, so that only theorem_definition tells their bodies. */
Refusal define_opaque_functions(Kernel *kernel, size_t count, const FunctionSpec *specs,
                                const Constant **constants);

/* |- constant = its body, for a defined or an opaque constant. */
const Theorem *theorem_definition(Kernel *kernel, const Constant *constant);

typedef struct ConstructorSpec {
  const char *name;
  Types fields;
} ConstructorSpec;

typedef struct DatatypeSpec {
  const char *name;
  const Type *self; /* A type variable that stands for the type, at its parameters, in the fields. */
  size_t constructor_count;
  const ConstructorSpec *constructors;
} DatatypeSpec;

/* Defines a group of datatypes with shared parameters. A field is one of the group, or mentions none of it.
 * Constructors are injective and distinct, and `cases` selects a branch: theorem_compute proves both. */
Refusal define_datatypes(Kernel *kernel, const Types *parameters, size_t count, const DatatypeSpec *specs,
                         const TypeFormer **formers);

const Theorem *theorem_induction(Kernel *kernel, const TypeFormer *datatype);

typedef struct SubsetSpec {
  const char *name, *abstraction_name, *representation_name;
  Types parameters;
  const Term *predicate, *witness;
  const Theorem *inhabited; /* |- predicate witness */
} SubsetSpec;

typedef struct Subset {
  const TypeFormer *former;
  const Constant *abstraction, *representation;
  const Theorem *holds;   /* forall a. predicate (representation a) */
  const Theorem *onto;    /* forall a. abstraction (representation a) = a */
  const Theorem *inverse; /* forall r. predicate r -> representation (abstraction r) = r */
} Subset;

Refusal define_subset(Kernel *kernel, const SubsetSpec *spec, Subset *subset);

#endif
