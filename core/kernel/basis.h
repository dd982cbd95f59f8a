/* basis.h: the built-in types and constants, and the laws that give them their meaning. */
#ifndef KERNEL_BASIS_H
#define KERNEL_BASIS_H

#include "kernel/theorem.h"

/* basis.c has their statements. Each is closed by `forall`, in the order in which its variables appear. */
typedef enum Law {
  LAW_TRUTH,
  LAW_ABSURD,
  LAW_NOT_INTRO,
  LAW_NOT_ELIM,
  LAW_CONTRADICTION,
  LAW_IFF_INTRO,
  LAW_AND_INTRO,
  LAW_AND_LEFT,
  LAW_AND_RIGHT,
  LAW_OR_LEFT,
  LAW_OR_RIGHT,
  LAW_OR_ELIM,
  LAW_EXISTS_INTRO,
  LAW_EXISTS_ELIM,
  LAW_CHOICE,
  LAW_INT_ANTISYMMETRY,
  LAW_INT_INDUCTION,
  LAW_INT_POWER_BASE,
  LAW_INT_POWER_STEP,
  LAW_DIV_MOD,
  LAW_DIV_ZERO,
  LAW_MOD_NONNEGATIVE,
  LAW_MOD_BELOW_POSITIVE,
  LAW_MOD_BELOW_NEGATIVE,
  LAW_REAL_ANTISYMMETRY,
  LAW_REAL_POWER_BASE,
  LAW_REAL_POWER_STEP,
  LAW_PRODUCT_POSITIVE,
  LAW_INVERSE,
  LAW_FLOOR_BELOW,
  LAW_FLOOR_ABOVE,
  LAW_COUNT,
} Law;

/* Builds a basis in the kernel's arena, and makes it the kernel's. Any number of threads may share it. */
void basis_create(Kernel *kernel);

const Theorem *theorem_law(Kernel *kernel, Law law);

#endif
