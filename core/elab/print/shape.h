/* shape.h: the printer's own copy of a term: a tree of bounded size whose bound variables are objects.
 * Looking under a binder then costs nothing, where the kernel would substitute through the whole body. */
#ifndef ELAB_PRINT_SHAPE_H
#define ELAB_PRINT_SHAPE_H

#include "base/map.h"
#include "elab/known/known.h"

typedef struct Variable {
  const char *hint; /* What it was called. */
  const char *name; /* What it prints as, while it is in scope. */
  const Type *type;
  size_t uses;
  struct Variable *first, *second; /* If it is only taken apart, and so prints as a tuple pattern. */
} Variable;

typedef enum ShapeKind {
  SHAPE_LEAF,  /* `head`, a term without parts, applied to the arguments. */
  SHAPE_BOUND, /* `variable`, applied to the arguments. */
  SHAPE_LAMBDA,
  SHAPE_ELIDED,
} ShapeKind;

#define NO_SITE SIZE_MAX

typedef struct Shape Shape;

struct Shape {
  ShapeKind kind;
  const Type *type;
  size_t site;        /* Numbers the parts of a term, the same way each time that it is printed. */
  const Term *source; /* May have loose variables; NULL if the printer made this shape up. */
  const Term *head;
  Variable *variable;
  Shape *body;
  size_t count;
  Shape **arguments;
  const Type *parameter; /* Of an argument: the type that its function declares for it, if it declares one. */
};

/* What is met in a term. */
typedef struct Census {
  TextMap names; /* Of its constants and free variables. */
  Terms variables;
  size_t site_count;
  bool is_elided;
} Census;

/* Parts of a huge term are elided. */
Shape *shape_of_term(Arena *arena, const Term *term, Census *census);

/* `function` as a lambda, by eta-expansion if need be. `fallback` names a parameter that has no name. */
Shape *shape_as_lambda(Arena *arena, Shape *function, const char *fallback);

/* The body of a random variable, with the outcome dropped wherever it is an argument. Changes `random`. */
Shape *shape_without_outcome(Arena *arena, Shape *random);

/* Puts `variable` in place of the head and its first argument. */
void shape_name_call(Shape *shape, Variable *variable);

/* The head applied to its first `count` arguments only. */
Shape *shape_prefix(Arena *arena, const Shape *shape, size_t count);

/* The constant at its head, or NULL. */
const Constant *shape_constant(const Shape *shape);
Builtin shape_builtin(const Shape *shape);

bool shape_is_call(Theory *theory, const Shape *shape, KnownName name, size_t count);
bool shape_is_builtin(const Shape *shape, Builtin builtin);
bool shape_is_variable(const Shape *shape, const Variable *variable);
bool shape_is_leaf(const Shape *shape, TermKind kind);

#endif
