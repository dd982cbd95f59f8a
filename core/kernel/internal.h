/* internal.h: what the kernel's own files share. Whoever includes it can forge a theorem. */
#ifndef KERNEL_INTERNAL_H
#define KERNEL_INTERNAL_H

#include "base/map.h"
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

/* A set of terms; see hypotheses.c. NULL is empty. */
typedef struct Hypotheses {
  const Term *term;
  const struct Hypotheses *branches[2];
  uint32_t count, newest; /* Of the whole set; `newest` as for a term. */
} Hypotheses;

static inline uint32_t hypotheses_count(const Hypotheses *set) {
  return set ? set->count : 0;
}

const Hypotheses *hypotheses_with(Kernel *kernel, const Hypotheses *set, const Term *term);
const Hypotheses *hypotheses_without(Kernel *kernel, const Hypotheses *set, const Term *term);
const Hypotheses *hypotheses_union(Kernel *kernel, const Hypotheses *left, const Hypotheses *right);
const Term *hypotheses_at(const Hypotheses *set, size_t index);
bool hypotheses_mention(Kernel *kernel, const Hypotheses *set, const Term *variable);

struct Theorem {
  const Term *conclusion;
  const Hypotheses *hypotheses;
  const Uses *uses;
};

/* States `conclusion` on the hypotheses and promises of two premises, either of which may be NULL. */
Theorem *theorem_make(Kernel *kernel, const Term *conclusion, const Theorem *first, const Theorem *second);

/* The promises of `theorem`, in a tree that lives in `keep`. */
const Uses *uses_copy(Kernel *kernel, Arena *keep, const Theorem *theorem);

/* Replaces the loose indices of `term` by `values`, which are closed and of the right types. */
typedef struct Environment {
  const Term *value;
  const struct Environment *outer;
} Environment;

const Term *term_close(Kernel *kernel, const Term *term, const Environment *values);

/* Whether the parameter of the nearest binder around `term` occurs in it. */
bool term_has_parameter(Kernel *kernel, const Term *term);

uint32_t kernel_fresh_id(Kernel *kernel);
bool types_include(const Types *types, const Type *type);

/* `copies` remembers the types copied so far, by hash, so that equal ones are shared. */
const Type *type_copy_sharing(Kernel *kernel, Map *copies, const Type *type);

/* Nodes as they are given: nothing is checked or reduced. */
const Term *node_bound(Kernel *kernel, uint32_t index, const Type *type);
const Term *node_leaf(Kernel *kernel, Term leaf);
const Term *node_apply(Kernel *kernel, const Term *function, const Term *argument, const char *name);
const Term *node_lambda(Kernel *kernel, const char *name, const Type *type, const Term *body);

static inline bool term_is_whole(const Term *term) {
  return term && term->loose == 0;
}

/* Whether a walk should remember `term`: small terms and short walks cost less than the table would. Only
 * forks make a walk exponential, so along a chain one node in eight is enough to notice a shared tail. */
static inline bool worth_remembering(const Term *term, size_t visits) {
  if (term->size <= 24 || visits <= 512) return false;
  return term->hash % 8 == 0 ||
         (term->kind == TERM_APPLY && term->function->size > 12 && term->argument->size > 12);
}

/* The work of making or comparing one node: its type is walked as a tree, and a numeral byte by byte. */
static inline int64_t node_cost(const Term *term) {
  return 1 + term->type->size / 64 +
         (term->kind == TERM_NUMERAL ? (int64_t)number_bytes(term->number) / 16 : 0);
}

Constant *constant_make(Kernel *kernel, const char *name, const Type *type, ConstantKind kind);

/* NULL unless the parameters are distinct variables. */
TypeFormer *former_make(Kernel *kernel, const char *name, const Types *parameters);

/* Gives datatypes whose constructors are set their `cases`, and then their induction principles. */
Constant *datatype_add_cases(Kernel *kernel, TypeFormer *former);
void datatypes_add_induction(Kernel *kernel, size_t count, TypeFormer *const *group);

#endif
