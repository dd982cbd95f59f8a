/* elab.h: from syntax to kernel terms: names, type inference, coercions and random positions. */
#ifndef ELAB_ELAB_H
#define ELAB_ELAB_H

#include "elab/known/known.h"

typedef struct Node Node;

/* A name that is bound in a proof, innermost first. */
typedef struct Local {
  const char *name;
  const Term *term;
  const struct Local *outer;
} Local;

typedef enum BinderKind {
  BINDER_NONE,
  BINDER_IN_TERM,  /* A quantifier, a `fun`, a `let`, a pattern or a parameter. */
  BINDER_IN_PROOF, /* A name that the user gave to something in a goal. */
  BINDER_MADE_UP,  /* A step that chose the name itself. */
  BINDER_NAMESAKE, /* Not written at all: a step took this variable because a lemma has one of its name. */
} BinderKind;

/* A place where a name is written or bound, and what it means there. */
typedef struct Mention {
  Span span;
  const Entity *entity;   /* A declared name, */
  const Term *term;       /* or else a variable or a built-in constant, */
  const Term *hypothesis; /* or else the name of this proposition or assertion. */
  BinderKind binder_kind;
  Span binder; /* Where a local name comes from. */
} Mention;

typedef VECTOR(Mention) Mentions;

/* Where a distribution, a conditioning or a whole program is written. */
typedef struct Phrase {
  Span span;
  const Term *term;
} Phrase;

typedef VECTOR(Phrase) Phrases;

typedef struct Elaborator {
  Theory *theory;
  Diagnostics *diagnostics;
  Mentions *mentions; /* NULL when nobody asks. Grows in the kernel's arena. */
  Phrases phrases;    /* Recorded only with mentions. */
} Elaborator;

/* These return NULL exactly when they have reported an error. */

/* `expected` may be NULL, and may hold unknown types, which inference treats as open. A coercion to it is
 * inserted, and if it is `rv T` the term stands in a random position. With `allow_holes`, `_` and types
 * that stay open become unknowns (term_unknown, type_unknown); without, they are errors. */
const Term *elab_term(Elaborator *elaborator, const Local *locals, const Node *node, const Type *expected,
                      bool allow_holes);

/* A closed term, general in each type that stays open. */
const Term *elab_general_term(Elaborator *elaborator, const Node *node);

/* `{ pattern. Q }`, as a term of type `rv val -> prop`. */
const Term *elab_postcondition(Elaborator *elaborator, const Local *locals, const Node *node);

/* A program, as a term of type `expr`. A random variable in it is an error. */
const Term *elab_program(Elaborator *elaborator, const Local *locals, const Node *node);

/* With `allow_holes`, `_` becomes an unknown type. */
const Type *elab_type(Elaborator *elaborator, const Node *node, bool allow_holes);

#endif
