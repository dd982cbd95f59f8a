/* declaration.h: everything about a declaration except its proof. */
#ifndef ELAB_DECLARE_DECLARATION_H
#define ELAB_DECLARE_DECLARATION_H

#include "elab/elab.h"

typedef struct Declaration Declaration;

typedef struct Declared {
  const Entity *entity;
  Span name_span;
} Declared;

typedef VECTOR(Declared) DeclaredNames;

/* Elaborates any declaration but `import`, `#library`, `#eval`, `#compute`, `#find` and `#axioms`, and
 * returns what it declares: nothing after an error. `#check` reports as a diagnostic. Never looks at a proof.
 * Working terms go to the theory's arena. The result lives in `keep`, which has the same budget, and borrows
 * only from entities that the scope gave out. */
DeclaredNames elab_declaration(Elaborator *elaborator, Arena *keep, const Declaration *declaration);

#endif
