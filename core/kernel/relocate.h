/* relocate.h: copying what is to outlive an arena, as a copying collector does.
 * Each function gives a value equal to its argument, and NULL for NULL. The parts that were in the kernel's
 * arena are copied to `keep`, each once; all others are shared. Constants and type formers are not copied. */
#ifndef KERNEL_RELOCATE_H
#define KERNEL_RELOCATE_H

#include "base/map.h"
#include "kernel/theorem.h"

/* Start one with `{.kernel, .keep}`. */
typedef struct Relocation {
  Kernel *kernel;
  Arena *keep;
  const Term *model; /* If set, a term outside the arena, whose parts may stand in for their like. */
  Map copies, parts;
} Relocation;

const char *relocate_text(Relocation *relocation, const char *text);
const Term *relocate_term(Relocation *relocation, const Term *term);
const Theorem *relocate_theorem(Relocation *relocation, const Theorem *theorem);

#endif
