/* views.h: the questions about a goal that several rules ask. */
#ifndef TACTIC_AUTO_VIEWS_H
#define TACTIC_AUTO_VIEWS_H

#include "tactic/goal/lemmas.h"
#include "tactic/separation/context.h"

/* Whether the claim ends in an entailment, an equation between assertions or a claim of a class. */
bool is_about_assertions(Prover *prover, const Term *claim);

/* What a definition of the user's gives when it has all its arguments; NULL for any other constant. */
const Type *users_result_type(Prover *prover, const Constant *constant);
bool is_users_assertion(Prover *prover, const Constant *constant);

/* Whether `term` uses an assertion of the user's that stays folded, and that `other` (if given) uses too. */
bool has_folded(Prover *prover, const Lemmas *lemmas, const Term *term, const Term *other);

/* What an `if` or a `match` among the conjuncts of `assertion`, or as an argument of one, is waiting for. */
const Term *awaited_case(Prover *prover, const Term *assertion, bool looks_inside);

/* Whether the goal has all the variables of the term. */
bool is_in_scope(Prover *prover, const Goal *goal, const Term *term);

/* `P |- wp e Q` with another Q: as a claim, and as a theorem, given `Q = other`. */
const Term *with_postcondition(Prover *prover, const Term *triple, const Term *postcondition);
const Theorem *convert_postcondition(Prover *prover, const Theorem *triple, const Theorem *equation);

#endif
