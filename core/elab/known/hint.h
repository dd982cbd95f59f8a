/* hint.h: the keys under which attributes file theorems and definitions for automation. */
#ifndef ELAB_KNOWN_HINT_H
#define ELAB_KNOWN_HINT_H

#include "kernel/term.h"

/* Whether `@attribute` files a declaration for automation. */
bool hint_attribute_exists(const char *attribute);

/* The key for a theorem that is marked `@attribute`, in the kernel's arena. NULL, with a sentence in
 * `objection`, if the statement is of no use there. */
const char *hint_key_of_theorem(Kernel *kernel, const char *attribute, const Term *statement,
                                const char **objection);

/* The key for hints about terms that `constant` heads; a marked definition is filed under its own. */
const char *hint_key(Arena *arena, const char *attribute, const Constant *constant);

/* Every theorem and axiom is filed under this key too, for searches, but for the library's `@internal` ones.
 */
#define EVERY_THEOREM_KEY "*"

#endif
