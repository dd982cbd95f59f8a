/* normalise.h: working out `expect`, `prob` and `pmf`, which are called averages here.
 *
 * A distribution is taken apart until only draws remain: distributions whose values cannot be listed, such as
 * a variable or `Unif n`. The result is a polynomial in averages over those. */
#ifndef TACTIC_EXPECTATION_NORMALISE_H
#define TACTIC_EXPECTATION_NORMALISE_H

#include "tactic/simp/simplifier.h"

typedef struct Averager {
  Simplifier *simplifier;
  Prover *prover;
  Kernel *kernel;
  long listing_limit; /* `Unif n` is a draw if n is above this. */
  bool is_obligation;
  bool splits_offsets; /* Takes any offset out of an exponent, and not only a positive numeral; */
  bool left_offset;    /* or else notes that it met one. */
  Map forms;           /* `expect mu f = …` for a variable f, by what is assumed and by mu. */
  Theorems listings;   /* The same for the variables that are not to be draws: sums over their masses. */
} Averager;

/* The `mu` of `expect mu f`, `prob mu p` or `pmf mu v`. */
static inline const Term *averaged_distribution(const Term *average) {
  return average->function->argument;
}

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
const Theorem *as_expectation(Simplifier *simplifier, const Term *average);

/* |- average = …, by an `@expectation` theorem about its distribution; or NULL. The theorems that pair draws
 * up, as that for `prod` does, are asked for apart from the others. */
const Theorem *by_expectation_rule(Averager *averager, const Assumptions *known, const Term *average,
                                   bool pairs);

/* Whether the values of `Unif n` are to be listed. */
bool is_short_range(const Averager *averager, const Term *range);

/* From `t = sum (map f [x, …])`, or the like with `length`: the same with the sum written out. */
const Theorem *with_sum_written(Prover *prover, const Theorem *equation);

/* All the values of `bool` or of a tuple of truth values, `true` first, if they are few; else none. */
Terms truth_tuples(Prover *prover, const Type *type);

/* ---- difference.c ---- */

/* What the sides of a comparison that has been worked out come to, where that is plain to see. */
typedef struct Difference {
  const Term *value; /* For expectations of one function: a value that they weigh differently; or NULL. */
  const Term *numbers[2]; /* Its masses; or else the sides themselves, if they are numerals; or NULL. */
} Difference;

Difference difference_of(Prover *prover, const Term *comparison);

/* A sentence about it, or NULL. */
const char *difference_remark(Prover *prover, const Difference *difference);

/* ---- summary.c ---- */

/* |- expectation = one in which several draws are one, by a rule whose left side has been matched; or NULL.
 */
const Theorem *by_summary(Averager *averager, const Assumptions *known, const Rule *rule, Match match);

/* ---- integrand.c ---- */

/* |- term = the same with offsets taken out of exponents, and divisors cancelled, where they mention
 * `value` and what is known allows it; or NULL. */
const Theorem *normal_integrand(Averager *averager, const Assumptions *known, const Term *term,
                                const Term *value);

/* ---- linearity.c ---- */

/* constant = expect mu (fun _ => constant) */
const Theorem *as_constant(Prover *prover, const Term *mu, const Term *constant);

/* work_out on `expect mu f`, where mu is a draw. */
const Theorem *work_out_draw(Averager *averager, const Assumptions *known, const Term *expectation);

/* |- term = expect mu f. Where a product or a nest has several averages over mu, `skipped` of them are passed
 * over. NULL if there are not that many anywhere. */
const Theorem *hoist_draw(Simplifier *simplifier, const Term *term, const Term *mu, int skipped);

#endif
