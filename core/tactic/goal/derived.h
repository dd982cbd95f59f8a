/* derived.h: natural deduction and rewriting, derived from the kernel's rules and laws. */
#ifndef TACTIC_GOAL_DERIVED_H
#define TACTIC_GOAL_DERIVED_H

#include "tactic/goal/prover.h"

/* A theorem, or a law, at these values of its outer `forall`s, whose types may instantiate a law's 'a. */
const Theorem *derive_at(Kernel *kernel, const Theorem *theorem, size_t count, const Term *const *values);
const Theorem *derive_law(Kernel *kernel, Law law, size_t count, const Term *const *values);

/* Modus ponens, once for each premise. */
const Theorem *derive_mp(Kernel *kernel, const Theorem *implication, size_t count,
                         const Theorem *const *premises);

/* From `p -> q`, q with p assumed. */
const Theorem *derive_undischarge(Kernel *kernel, const Theorem *implication);

/* From `premises -> p`, p with the premises assumed; and back. */
const Theorem *derive_assuming(Kernel *kernel, const Theorem *implication, Terms premises);
const Theorem *derive_discharging(Kernel *kernel, Terms premises, const Theorem *theorem);

/* `theorem` with `lemma` in place of its hypothesis of that statement. */
const Theorem *derive_cut(Kernel *kernel, const Theorem *lemma, const Theorem *theorem);

const Theorem *derive_and(Kernel *kernel, const Theorem *left, const Theorem *right);
const Theorem *derive_and_left(Kernel *kernel, const Theorem *conjunction);
const Theorem *derive_and_right(Kernel *kernel, const Theorem *conjunction);

/* Adds the conjuncts of `theorem`, however they nest. */
void derive_conjuncts(Kernel *kernel, const Theorem *theorem, Theorems *conjuncts);

/* From `false`, any proposition. */
const Theorem *derive_absurd(Kernel *kernel, const Theorem *falsehood, const Term *proposition);

/* From `not p` and p, false. */
const Theorem *derive_contradiction(Kernel *kernel, const Theorem *negation, const Theorem *theorem);

/* From p |- false, `not p`; and from `not p` |- false, p. */
const Theorem *derive_not(Kernel *kernel, const Term *proposition, const Theorem *falsehood);
const Theorem *derive_by_contradiction(Kernel *kernel, const Term *proposition, const Theorem *falsehood);

/* |- p \/ not p */
const Theorem *derive_excluded_middle(Kernel *kernel, const Term *proposition);

/* From p -> q and q -> p, p = q. */
const Theorem *derive_iff(Kernel *kernel, const Theorem *forward, const Theorem *backward);

/* From p, p = true; from `not p`, p = false; from p = true, p. */
const Theorem *derive_equals_true(Kernel *kernel, const Theorem *theorem);
const Theorem *derive_equals_false(Kernel *kernel, const Theorem *negation);
const Theorem *derive_from_equals_true(Kernel *kernel, const Theorem *equation);

/* From x = y, f x = f y; and from f = g, f x = g x. */
const Theorem *derive_under(Kernel *kernel, const Term *function, const Theorem *equation);
const Theorem *derive_applied(Kernel *kernel, const Theorem *equation, const Term *argument);

/* From p = q, q -> p. */
const Theorem *derive_backward(Kernel *kernel, const Theorem *equation);

/* From x = t, where x is a variable: term = term with t for x. */
const Theorem *derive_substitution(Kernel *kernel, const Theorem *equation, const Term *term);

/* `theorem` with its type variables chosen so that `pattern`, a type in it, becomes `type`. */
const Theorem *derive_instance(Kernel *kernel, const Theorem *theorem, const Type *pattern, const Type *type);

/* ---- Definitions ---- */

/* Whether the constant is defined with `decreasing`. The kernel does not know such a one to be recursive. */
bool recurs_on_measure(Prover *prover, const Constant *constant);
bool recurs(Prover *prover, const Constant *constant);

/* |- constant = its body as it was written. */
const Theorem *derive_definition(Prover *prover, const Constant *constant);

/* The `f` of `forall x y. f x y = …`. */
const Term *equation_subject(Kernel *kernel, const Term *equation);

/* ---- Conversions: each gives |- term = something, or NULL for "no change". ---- */

typedef const Theorem *Conversion(void *context, const Term *term);

/* Transitivity, where NULL is "no change". */
const Theorem *convert_then(Kernel *kernel, const Theorem *first, const Theorem *second);

/* function argument = …, from equations for the two, either of which is NULL for "no change". */
const Theorem *convert_application(Kernel *kernel, const Term *term, const Theorem *function,
                                   const Theorem *argument);

/* Converts the outermost subterms that `conversion` changes, under binders too. While it runs, `bound` (if
 * not NULL) holds the variables of the binders that it is under. */
const Theorem *convert_outermost(Kernel *kernel, const Term *term, Conversion *conversion, void *context,
                                 Terms *bound);

/* Rewrites every occurrence of the left side of `equation`. */
const Theorem *convert_occurrences(Kernel *kernel, const Theorem *equation, const Term *term);

/* `term` with `other` at every occurrence of `part`. */
const Term *term_replace(Kernel *kernel, const Term *term, const Term *part, const Term *other);

/* The kernel's `compute` with no definition unfolded. */
const Theorem *convert_reduce(Kernel *kernel, const Term *term);

/* Unfolds the defined constant at the head of `term`, once, and takes the branches that this decides. */
const Theorem *convert_unfold(Prover *prover, const Term *term);

/* The same at every outermost call of `constant`. */
const Theorem *convert_unfold_all(Prover *prover, const Constant *constant, const Term *term);

#endif
