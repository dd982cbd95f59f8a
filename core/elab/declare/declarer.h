/* declarer.h: what the elaborators of the kinds of declaration share. Private to the elaborator. */
#ifndef ELAB_DECLARE_DECLARER_H
#define ELAB_DECLARE_DECLARER_H

#include "elab/declare/declaration.h"
#include "elab/known/hint.h"
#include "elab/read/signature.h"
#include "kernel/definition.h"

typedef struct Declarer {
  Inference *inference;
  const Declaration *declaration;
  Kernel keeper;             /* Makes what outlives the working arena; see declarer_keeper. */
  const HintAttribute *hint; /* The last attribute that files the declaration for automation, or NULL. */
  DeclaredNames declared;
} Declarer;

/* The kernel for results, with fresh variables that differ from all working ones so far. */
Kernel *declarer_keeper(Declarer *declarer);

/* Adds an entity, with a copy of `name`, to what is declared. */
Entity *declare(Declarer *declarer, EntityKind kind, const char *name, Span span);
Entity *declare_constant(Declarer *declarer, EntityKind kind, const Constant *constant, Span span);

/* Has the kernel define a group, which is opaque if the declaration says so. */
Refusal declarer_define(Declarer *declarer, size_t count, const FunctionSpec *specs,
                        const Constant **constants);

/* Of the opaque constants that have been declared so far. */
void declare_defining_theorems(Declarer *declarer);

/* Gives a theorem of the declaration the keys under which its attributes have automation find it. */
void file_as_hint(Declarer *declarer, Entity *entity, const Term *statement);

/* Where a call of the group that is being defined was written, or NULL. Each is built from a copy of its
 * function's variable, which tells it apart. */
const PreTerm *find_recursive_call(const Inference *inference, const Term *call);

void report_refusal(Inference *inference, const Node *name, Refusal refusal);

void declare_functions(Declarer *declarer);
void declare_inductive(Declarer *declarer);
void declare_program(Declarer *declarer);
void declare_program_group(Declarer *declarer);
void declare_types(Declarer *declarer);

/* The coercions to `val` of datatypes that `and` joins, if their fields have one, and the laws of those. */
void declare_coercions(Declarer *declarer, size_t count, const TypeFormer *const *formers);

#endif
