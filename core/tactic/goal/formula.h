/* formula.h: the views of terms, and the inferences on propositions, that all of automation shares. */
#ifndef TACTIC_GOAL_FORMULA_H
#define TACTIC_GOAL_FORMULA_H

#include "tactic/goal/goal.h"
#include "tactic/goal/limits.h"

/* The `b` of `a op b`. */
static inline const Term *right_operand(const Term *term) {
  return term->argument;
}

/* The `a` of `f a b …`. */
static inline const Term *first_argument(const Term *call) {
  return call->function->kind == TERM_APPLY ? first_argument(call->function) : call->argument;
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

bool is_quantified(const Term *term);

/* The `p` of `not p`; any other proposition as it is. */
const Term *without_not(const Term *proposition);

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

/* `not p` for p, and p for `not p`. */
const Term *contrary(Kernel *kernel, const Term *proposition);

const Term *small_numeral(Kernel *kernel, long value, const Type *type);

/* `term + offset`, which is a numeral if the term is one. */
const Term *term_plus(Kernel *kernel, const Term *term, long offset);

/* Whether there is a theorem, and matching has left no unknown in it. */
static inline bool is_determined(const Theorem *instance) {
  return instance && !theorem_conclusion(instance)->has_unknown;
}

bool theorem_assumes(Kernel *kernel, const Theorem *theorem, const Term *proposition);

/* The claim, from a refutation that assumes its contrary. */
const Theorem *derive_from_refutation(Kernel *kernel, const Term *claim, const Theorem *refutation);

/* Adds simpler theorems that together say as much as `theorem`, which is a conjunction or the negation of a
 * negation, a disjunction, an implication or a quantifier. False for any other. */
bool derive_components(Kernel *kernel, const Theorem *theorem, Theorems *components);

/* The theorem after the equation, which is NULL for "no change". */
const Theorem *derive_converted(Kernel *kernel, const Theorem *equation, const Theorem *theorem);

/* The claim, if it is `true` after the equation; else NULL. */
const Theorem *derive_if_true(Kernel *kernel, const Term *claim, const Theorem *equation);

/* left op right = …, from equations for the operands, either of which is NULL for "no change". */
const Theorem *convert_operands(Kernel *kernel, const Term *term, const Theorem *left, const Theorem *right);

/* f first … = the same with its first argument after the equation; NULL if that is NULL. */
const Theorem *convert_first_argument(Kernel *kernel, const Term *call, const Theorem *equation);

/* What `term` is after the equation, which is NULL for "no change". */
static inline const Term *converted(const Term *term, const Theorem *equation) {
  return equation ? right_side(equation) : term;
}

/* Two goals, whose newest hypotheses are a proposition and its negation; or NULL for both. */
typedef struct Decision {
  Goal *yes, *no;
} Decision;

Decision goal_decide(Prover *prover, Goal *goal, const Term *proposition);

/* In one of those two: proposition = true, or proposition = false. */
const Theorem *decided_value(Kernel *kernel, const Goal *goal, const Term *proposition);

/* Rewrites every occurrence of the equation's left side in the claim. */
Goal *goal_rewrite(Prover *prover, Goal *goal, const Theorem *equation);

#endif
