/* normalise.h: working out `expect`, `prob` and `pmf`, which are called averages here.
 *
 * A distribution is taken apart until only draws remain: distributions whose values cannot be listed, such as
 * a variable or `Unif n`. The result is a polynomial in averages over those. */
#ifndef TACTIC_EXPECTATION_NORMALISE_H
#define TACTIC_EXPECTATION_NORMALISE_H

#include "tactic/simp/simplifier.h"

/* Start one with `{.simplifier, .prover, .kernel, .listing_limit}`. */
typedef struct Averager {
  Simplifier *simplifier;
  Prover *prover;
  Kernel *kernel;
  long listing_limit; /* `Unif n` is a draw if n is above this. */
  Map forms;          /* `expect mu f = …` for a variable f, by what is assumed and by mu. */
  Theorems listings;  /* The same for the variables that are not to be draws: sums over their masses. */
} Averager;

/* Whether the library has come far enough for any of this. */
bool can_average(Prover *prover);

bool is_average(Theory *theory, const Term *term);
bool mentions_average(Simplifier *simplifier, const Term *term);

/* |- term = the same, simplified and with its averages worked out; or NULL for "no change". */
const Theorem *work_out(Averager *averager, const Assumptions *known, const Term *term);

/* The equation with its right side worked out; NULL if it is NULL. */
const Theorem *work_on(Averager *averager, const Assumptions *known, const Theorem *equation);

/* What follows from `premise -> conclusion`, if working out and simplifying prove the premise. */
const Theorem *if_evident(Averager *averager, const Assumptions *known, const Theorem *implication);

/* |- average = expect mu f */
const Theorem *as_expectation(Prover *prover, const Term *average);

/* From `t = sum (map f [x, …])`, or the like with `length`: the same with the sum written out. */
const Theorem *with_sum_written(Prover *prover, const Theorem *equation);

/* ---- summary.c ---- */

/* |- expect (prod …) f = an expectation in which some of three or more draws are one; or NULL. */
const Theorem *by_summary(Averager *averager, const Assumptions *known, const Term *expectation);

/* ---- integrand.c ---- */

/* |- term = the same with constants taken out of exponents, and divisors cancelled, where they mention
 * `value` and what is known allows it; or NULL. */
const Theorem *tidy_integrand(Averager *averager, const Assumptions *known, const Term *term,
                              const Term *value);

/* ---- draw.c ---- */

/* work_out on `expect mu f`, where mu is a draw. */
const Theorem *work_out_draw(Averager *averager, const Assumptions *known, const Term *expectation);

/* |- term = expect mu f. Where a product or a nest has several averages over mu, `skipped` of them are passed
 * over. NULL if there are not that many anywhere. */
const Theorem *hoist_draw(Prover *prover, const Term *term, const Term *mu, int skipped);

#endif
