/* formula.h: the views of terms, and the inferences on propositions, that all of automation shares. */
#ifndef TACTIC_GOAL_FORMULA_H
#define TACTIC_GOAL_FORMULA_H

#include "tactic/goal/limits.h"
#include "tactic/goal/match.h"

/* The `b` of `a op b`. */
static inline const Term *right_operand(const Term *term) {
  return term->argument;
}

/* The builtin that heads `term` with all of its arguments, or BUILTIN_NONE. */
Builtin builtin_of(const Term *term);

/* The constructor that heads `term` with all of its fields, or NULL. */
const Constant *constructor_of(const Term *term);

/* Whether the term is a literal or is headed by a constructor. */
bool is_constructed(const Term *term);

/* Whether the term is a sum, a product or the like: one that polynomial_of looks into. */
bool is_operation(const Term *term);

/* `=`, `<` or `<=` on numbers. */
bool is_comparison(const Term *term);

/* Whether the term is a proposition made of smaller ones, without a quantifier. */
bool is_connective(const Term *term);

/* What the term analyses if it is a `match` or an `if`; else NULL. */
const Term *analysed_subject(const Term *term);

/* A total order that depends on no address: smaller terms, and older variables, come first. */
int term_order(const Term *left, const Term *right);

/* Whether the closed term `part` occurs in `term`. */
bool term_contains(Kernel *kernel, const Term *term, const Term *part);

bool terms_contain(Kernel *kernel, Terms terms, const Term *term);

/* Adds the conjuncts of `term`, however they nest. */
void term_conjuncts(Arena *arena, const Term *term, Terms *conjuncts);

typedef bool TermTest(void *context, const Term *term);

/* The first subterm, outermost first, that has no loose variable and passes the test; or NULL. Functions that
 * are being applied do not count, and nor does the inside of a call of `opaque`. */
const Term *find_subterm(Kernel *kernel, const Term *term, const Constant *opaque, TermTest *test,
                         void *context);

const Term *negation(Kernel *kernel, const Term *proposition);
const Term *small_numeral(Kernel *kernel, long value, const Type *type);

/* `term + offset`, which is a numeral if the term is one. */
const Term *term_plus(Kernel *kernel, const Term *term, long offset);

bool theorem_assumes(Kernel *kernel, const Theorem *theorem, const Term *proposition);

/* From p |- false and `not p` |- false, false. */
const Theorem *derive_by_cases(Kernel *kernel, const Term *proposition, const Theorem *if_true,
                               const Theorem *if_false);

/* Adds simpler theorems that together say as much as `theorem`, which is a conjunction or the negation of a
 * negation, a disjunction, an implication or a quantifier. False for any other. */
bool derive_components(Kernel *kernel, const Theorem *theorem, Theorems *components);

/* The theorem after the equation, which is NULL for "no change". */
const Theorem *derive_converted(Kernel *kernel, const Theorem *equation, const Theorem *theorem);

/* left op right = …, from equations for the operands, either of which is NULL for "no change". */
const Theorem *convert_operands(Kernel *kernel, const Term *term, const Theorem *left, const Theorem *right);

/* f first … = the same with its first argument after the equation; NULL if that is NULL. */
const Theorem *convert_first_argument(Kernel *kernel, const Term *call, const Theorem *equation);

/* What `term` is after the equation, which is NULL for "no change". */
static inline const Term *converted(const Term *term, const Theorem *equation) {
  return equation ? right_side(equation) : term;
}

#endif
