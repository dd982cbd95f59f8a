/* opaque.h: what may be seen of an `@opaque def`. */
#ifndef ELAB_KNOWN_OPAQUE_H
#define ELAB_KNOWN_OPAQUE_H

#include "elab/known/known.h"

/* The name of an opaque constant's defining theorem. No user can write it. */
const char *defining_theorem_name(Arena *arena, const Constant *constant);

/* The defined constant that has the body, arity and recursion of an opaque one. NULL for any other constant,
 * and where the library keeps the defining theorem to itself, which leaves the constant abstract. */
const Constant *opaque_definition(Theory *theory, const Constant *constant);

#endif
