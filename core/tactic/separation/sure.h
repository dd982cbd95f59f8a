/* sure.h: reasoning with what holds with probability 1. */
#ifndef TACTIC_SEPARATION_SURE_H
#define TACTIC_SEPARATION_SURE_H

#include "tactic/separation/context.h"

/* Whether the assertion is `sure(a = b)`; if so, a and b go to `sides` as random variables. */
bool is_sure_equation(Prover *prover, const Term *assertion, const Term **sides);

/* The variable X, if the assertion is `sure(X = t)`, `sure(t = X)`, `sure(X)` or `sure(not X)` and t lacks
 * it. Of two variables, the newer. */
const Term *sure_solved_variable(Prover *prover, const Goal *goal, const Term *assertion);

/* For such a hypothesis: puts t for X in the other hypotheses and in the program, wherever that is sound.
 * With `everywhere`, in all of the conclusion too, and then, if X is gone, forgets it and the hypothesis.
 * NULL if the hypothesis has another form. */
Goal *sure_eliminate(Prover *prover, Goal *goal, size_t index, bool everywhere);
Goal *sure_eliminate_variable(Prover *prover, Goal *goal, size_t index, const Term *variable,
                              bool everywhere);

/* The same, without `everywhere`, for a hypothesis `sure(a = t)` where a is no variable. */
Goal *sure_substitute(Prover *prover, Goal *goal, size_t index);

/* By `context |- sure(old = new)`, in the program of the conclusion. */
Goal *sure_replace_in_program(Prover *prover, Goal *goal, const Theorem *same);

/* Puts a fixed value in the program for `random`, or for a part of it, that surely has that value. NULL, with
 * no move made, if there is none. */
Goal *sure_fix_in_program(Prover *prover, Goal *goal, const Term *random);

/* `assertion` as a function of a random variable that stands where `part` does; NULL if it stands nowhere. */
const Term *around_part(Prover *prover, const Term *assertion, const Term *part);

/* Forgets each such hypothesis, with its X, where nothing else mentions X. */
Goal *sure_forget_idle(Prover *prover, Goal *goal);

/* The step `rewrite H`, where H is `sure(a = b)`, in the hypothesis `target` or else the conclusion. NULL
 * after prover_fail. */
Goal *rewrite_by_sure(Prover *prover, Goal *goal, const char *name, bool backwards, const char *target);

/* Reduces the conclusion `sure(φ)` to a pure claim: at each outcome, φ follows from the `sure` hypotheses
 * and from its variables being in the support of their laws. */
Goal *sure_reduce(Prover *prover, Goal *goal);

/* Whether a random variable is free in both. */
bool share_randomness(Prover *prover, const Term *left, const Term *right);

/* Whether the assertion is `X ~ mu`, and X shares a random variable with `term`. */
bool is_distribution_about(Prover *prover, const Term *assertion, const Term *term);

#endif
