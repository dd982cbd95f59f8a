/* pure_hints.h: the forms of statement that `@expectation`, `@ext` and `@congruence` take. Each function is
 * given a whole statement, and returns the constant to file it under, or NULL if it has another form. */
#ifndef ELAB_KNOWN_PURE_HINTS_H
#define ELAB_KNOWN_PURE_HINTS_H

#include "elab/known/known.h"

/* `premises -> expect (D …) f = …` for a variable f, or `premises -> pmf (D …) v = …`: under D. */
const Constant *expectation_subject(Theory *theory, const Term *statement);

/* Whether the premise is `forall part other. … = g (s part) other`, for variables g and s. */
bool hint_is_summary(const Term *premise);

/* `premise -> mu = nu` for two distributions. The premise starts with `forall` on a function, or does not. */
const Constant *function_ext_subject(Theory *theory, const Term *statement);
const Constant *ext_subject(Theory *theory, const Term *statement);

/* `premises -> f x y = f x z`, with a premise `forall v. guard -> y v = z v` for each pair that differs. */
const Constant *congruence_subject(Theory *theory, const Term *statement);

#endif
