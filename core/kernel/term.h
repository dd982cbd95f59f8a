/* term.h: terms of higher-order logic. Immutable; only the kernel fills these structures.
 *
 * Terms are well typed and in beta-eta normal form by construction: term_apply reduces, and term_lambda
 * contracts. So term_equal decides conversion, and a function need not be a TERM_LAMBDA: `forall n. 0 < n`
 * is `forall (less 0)`. To look under any binder, apply it to term_fresh_argument. Bound variables are de
 * Bruijn indices, and no function here accepts a term in which one is loose. */
#ifndef KERNEL_TERM_H
#define KERNEL_TERM_H

#include "base/number.h"
#include "kernel/type.h"

/* The constants that the kernel itself knows. Those on 'n mean something at `int` and `real` only. */
typedef enum Builtin {
  BUILTIN_NONE,
  BUILTIN_TRUE,
  BUILTIN_FALSE,
  BUILTIN_IF,      /* bool -> 'a -> 'a -> 'a: the `cases` of bool */
  BUILTIN_EQUAL,   /* 'a -> 'a -> bool; also `<->` and `-||-` */
  BUILTIN_IMPLIES, /* bool -> bool -> bool, as are the next two */
  BUILTIN_AND,
  BUILTIN_OR,
  BUILTIN_NOT,
  BUILTIN_FORALL, /* ('a -> bool) -> bool, as is the next */
  BUILTIN_EXISTS,
  BUILTIN_CHOOSE, /* ('a -> bool) -> 'a */
  BUILTIN_ADD,    /* 'n -> 'n -> 'n, as are the next two */
  BUILTIN_SUBTRACT,
  BUILTIN_MULTIPLY,
  BUILTIN_NEGATE, /* 'n -> 'n */
  BUILTIN_POWER,  /* 'n -> int -> 'n */
  BUILTIN_LESS,   /* 'n -> 'n -> bool, as is the next */
  BUILTIN_AT_MOST,
  BUILTIN_DIVIDE, /* real -> real -> real */
  BUILTIN_DIV,    /* int -> int -> int, as is the next */
  BUILTIN_MOD,
  BUILTIN_TO_REAL, /* int -> real */
  BUILTIN_FLOOR,   /* real -> int */
  BUILTIN_COUNT,
} Builtin;

typedef enum ConstantKind {
  CONSTANT_ABSTRACT,
  CONSTANT_CONSTRUCTOR,
  CONSTANT_CASES,
  CONSTANT_DEFINED,
} ConstantKind;

/* Its address is its identity. */
struct Constant {
  const char *name;
  const Type *type;
  uint8_t kind;      /* A ConstantKind. */
  uint8_t builtin;   /* A Builtin. */
  bool is_recursive; /* Of a defined constant. */
  uint32_t hash;
  uint32_t arity;             /* The arguments that it needs to compute; a constructor's fields. */
  uint32_t index;             /* A constructor's place; the argument that a recursion takes apart. */
  const Term *body;           /* Of a defined constant: a closed term that it equals. */
  const TypeFormer *datatype; /* Of a constructor or a `cases`. */
  const Constant *definition; /* Of an opaque constant, which is abstract: a defined one that it equals. */
};

/* What has the body, arity and recursion of a constant, whether or not it is opaque. */
static inline const Constant *constant_definition(const Constant *constant) {
  return constant->definition ? constant->definition : constant;
}

typedef enum TermKind {
  TERM_BOUND,
  TERM_VARIABLE,
  TERM_CONSTANT,
  TERM_NUMERAL,
  TERM_NAME,
  TERM_APPLY,
  TERM_LAMBDA,
} TermKind;

struct Term {
  uint8_t kind; /* A TermKind. */
  bool has_type_variable;
  bool has_unknown; /* An unknown term or type occurs in it. */
  uint32_t hash;
  uint32_t loose;  /* Every loose index is below this. */
  uint32_t newest; /* The largest id of a free variable, or 0. */
  uint32_t size;   /* As a tree; saturates. */
  uint32_t depth;
  const Type *type;
  /* The text of a name literal. Otherwise only for display: a variable's name, a lambda's parameter, or,
   * on an application, the parameter that was contracted away (else NULL). */
  const char *name;
  union {
    uint32_t index; /* TERM_BOUND */
    struct {        /* TERM_VARIABLE: with the type, its identity. */
      uint32_t id;
      bool is_unknown;
    };
    const Constant *constant;
    const Number *number;
    struct { /* TERM_APPLY */
      const Term *function, *argument;
    };
    const Term *body; /* TERM_LAMBDA */
  };
};

typedef VECTOR(const Term *) Terms;

typedef struct TermBinding {
  const Term *variable, *value;
} TermBinding;

/* Simultaneous. A value has the type that its variable gets from `types`. */
typedef struct Substitution {
  TypeBindings types;
  VECTOR(TermBinding) terms;
} Substitution;

/* ---- Making terms. Names are borrowed. ---- */

const Term *term_variable(Kernel *kernel, const char *name, const Type *type);

/* A fresh variable that is marked as one that matching may fill. The kernel treats it as any other. */
const Term *term_unknown(Kernel *kernel, const char *name, const Type *type);

/* A fresh variable to apply `function` to, named after its parameter, or else `fallback`. */
const Term *term_fresh_argument(Kernel *kernel, const Term *function, const char *fallback);

/* `type` must be an instance of the constant's own. */
const Term *term_constant(Kernel *kernel, const Constant *constant, const Type *type);

/* `constant` applied to arguments, at the instance that their types call for. Type variables that they
 * leave open are refused. */
const Term *term_call(Kernel *kernel, const Constant *constant, size_t count, const Term *const *arguments);

/* `type` is `real`, or `int` if the number is whole. */
const Term *term_numeral(Kernel *kernel, const Number *number, const Type *type);
const Term *term_name_literal(Kernel *kernel, const char *name);
const Term *term_apply(Kernel *kernel, const Term *function, const Term *argument);
const Term *term_apply_all(Kernel *kernel, const Term *function, size_t count, const Term *const *arguments);
const Term *term_lambda(Kernel *kernel, const Term *variable, const Term *body);
const Term *term_substitute(Kernel *kernel, const Substitution *substitution, const Term *term);

/* A copy in the kernel's arena that borrows only constants and type formers. */
const Term *term_copy(Kernel *kernel, const Term *term);
const Type *type_copy(Kernel *kernel, const Type *type);

const Constant *builtin_constant(const Kernel *kernel, Builtin builtin);
const Term *term_bool(const Kernel *kernel, bool value);
const Term *term_unary(Kernel *kernel, Builtin builtin, const Term *operand);
const Term *term_binary(Kernel *kernel, Builtin builtin, const Term *left, const Term *right);
const Term *term_forall(Kernel *kernel, const Term *variable, const Term *body);

/* The same as term_forall for each variable, from the last to the first, but in one walk over the body. */
const Term *term_forall_all(Kernel *kernel, Terms variables, const Term *body);

/* ---- Looking at terms ---- */

/* Up to the names of bound variables. */
bool term_equal(Kernel *kernel, const Term *left, const Term *right);
bool term_has_variable(Kernel *kernel, const Term *term, const Term *variable);

/* These add what the vector lacks, left to right. */
void term_collect_variables(Kernel *kernel, const Term *term, Terms *variables);
void term_collect_type_variables(Kernel *kernel, const Term *term, Types *variables);

/* `f` of `f a b`. */
const Term *term_head(const Term *term);
size_t term_argument_count(const Term *term);

/* The arguments of `f a b`, in the kernel's arena. */
Terms term_arguments(Kernel *kernel, const Term *term);

/* Whether `term` is `constant` applied to exactly `count` arguments; if so they go to `arguments`,
 * unless that is NULL. */
bool term_is_call(const Term *term, const Constant *constant, size_t count, const Term **arguments);

/* The same for a builtin with all of its arguments. */
bool term_is(const Term *term, Builtin builtin, const Term **arguments);

#endif
