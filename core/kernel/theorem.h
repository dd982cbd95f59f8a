/* theorem.h: proved statements, and the inference rules of higher-order logic.
 * Trusted: only the kernel constructs a Theorem. Knows nothing of source text, tactics or the editor. */
#ifndef KERNEL_THEOREM_H
#define KERNEL_THEOREM_H

#include "kernel/term.h"

typedef struct Theorem Theorem; /* Immutable: hypotheses, a conclusion, the promises used. */

typedef VECTOR(const Theorem *) Theorems;

/* NULL for NULL. */
const Term *theorem_conclusion(const Theorem *theorem);
size_t theorem_hypothesis_count(const Theorem *theorem);
const Term *theorem_hypothesis(const Theorem *theorem, size_t index);

/* p |- p */
const Theorem *theorem_assume(Kernel *kernel, const Term *proposition);

/* |- t = t */
const Theorem *theorem_refl(Kernel *kernel, const Term *term);

/* From s = t, t = s. */
const Theorem *theorem_symm(Kernel *kernel, const Theorem *equation);

/* From s = t and t = u, s = u. */
const Theorem *theorem_trans(Kernel *kernel, const Theorem *first, const Theorem *second);

/* From f = g and x = y, f x = g y. */
const Theorem *theorem_congruence(Kernel *kernel, const Theorem *functions, const Theorem *arguments);

/* From s = t, (fun x => s) = (fun x => t), if x is free in no hypothesis. With eta, this is extensionality.
 */
const Theorem *theorem_abstract(Kernel *kernel, const Term *variable, const Theorem *equation);

/* From p = q and p, q. */
const Theorem *theorem_convert(Kernel *kernel, const Theorem *equation, const Theorem *theorem);

/* From A |- q, A without p |- p -> q. */
const Theorem *theorem_discharge(Kernel *kernel, const Term *proposition, const Theorem *theorem);

/* From p -> q and p, q. */
const Theorem *theorem_mp(Kernel *kernel, const Theorem *implication, const Theorem *premise);

/* From p, forall x. p, if x is free in no hypothesis. */
const Theorem *theorem_generalise(Kernel *kernel, const Term *variable, const Theorem *theorem);

/* From forall x. P x, P t. */
const Theorem *theorem_specialise(Kernel *kernel, const Theorem *theorem, const Term *term);

/* The last two for several variables, outermost first, at the cost of one. theorem_specialise_all refuses a
 * `forall` whose predicate is not a TERM_LAMBDA. */
const Theorem *theorem_generalise_all(Kernel *kernel, Terms variables, const Theorem *theorem);
const Theorem *theorem_specialise_all(Kernel *kernel, const Theorem *theorem, Terms terms);

/* Substitutes in the hypotheses and the conclusion alike. */
const Theorem *theorem_instantiate(Kernel *kernel, const Substitution *substitution, const Theorem *theorem);

#endif
