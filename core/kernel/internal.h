/* internal.h: what the kernel's own files share. Whoever includes it can forge a theorem. */
#ifndef KERNEL_INTERNAL_H
#define KERNEL_INTERNAL_H

#include "kernel/basis.h"
#include "kernel/promise.h"

struct Basis {
  const TypeFormer *formers[TYPE_FUNCTION + 1];
  const Constant *constants[BUILTIN_COUNT];
  const Term *truth_values[2];
  const Term *laws[LAW_COUNT];
};

/* A set of promises as a shared tree, so that a union costs one node. NULL is empty. */
typedef struct Uses {
  const Promise *promise; /* Set in a leaf only. */
  const struct Uses *left, *right;
} Uses;

struct Theorem {
  const Term *conclusion;
  size_t hypothesis_count;
  const Term *const *hypotheses;
  const Uses *uses;
};

/* States `conclusion` on the hypotheses and promises of two premises, either of which may be NULL. */
const Theorem *theorem_make(Kernel *kernel, const Term *conclusion, const Theorem *first,
                            const Theorem *second);

/* The promises of `theorem`, in a tree that lives in the kernel's arena. */
const Uses *uses_copy(Kernel *kernel, const Theorem *theorem);

/* Replaces the loose indices of `term` by `values`, which are closed and of the right types. */
typedef struct Environment {
  const Term *value;
  const struct Environment *outer;
} Environment;

const Term *term_close(Kernel *kernel, const Term *term, const Environment *values);

Constant *constant_make(Kernel *kernel, const char *name, const Type *type, ConstantKind kind);

/* NULL unless the parameters are distinct variables. */
TypeFormer *former_make(Kernel *kernel, const char *name, const Types *parameters);

/* Gives datatypes whose constructors are set their `cases`, and then their induction principles. */
Constant *datatype_add_cases(Kernel *kernel, TypeFormer *former);
void datatypes_add_induction(Kernel *kernel, size_t count, TypeFormer *const *group);

#endif
