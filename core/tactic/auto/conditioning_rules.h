/* conditioning_rules.h: the moves of `auto` that enter and leave conditionings. */
#ifndef TACTIC_AUTO_CONDITIONING_RULES_H
#define TACTIC_AUTO_CONDITIONING_RULES_H

#include "tactic/auto/search.h"

/* Conditions on the hypothesis at `index`, calling its value `name`, and searches what that leaves. */
bool try_conditioning(Search search, Goal *goal, size_t index, const Term *hypothesis, const char *name);

/* The first `~` or `cond` that is about the same randomness as `subject`, or NO_HYPOTHESIS. */
size_t hypothesis_about(Prover *prover, const Sequent *sequent, const Term *subject);

/* Whether a `cond` among the hypotheses is about the same randomness as `subject`. */
bool is_under_conditioning(Prover *prover, const Sequent *sequent, const Term *subject);

/* For a `wp`: conditions on the first hypothesis that is about the same randomness as `subject`, with the
 * postcondition in every branch. A failure is taken back, unless no other way could do better: the
 * postcondition has no law, or the program needs what only a conditioning holds. */
bool condition_for_program(Search search, Goal *goal, const Sequent *sequent, const Term *subject,
                           bool only_conditionings);

/* For a conclusion that is a conditioning. */
bool solve_conditioning(Search search, Goal *goal, const Sequent *sequent);

/* Whether it is `exists mu. cond v ~ mu. P v`, where P does not tie the value to a variable. */
bool is_mixture(Prover *prover, const Term *assertion);

/* For such a conclusion: shows it in each branch of a conditioning that is held, or else P of one value. */
bool solve_mixture(Search search, Goal *goal, const Sequent *sequent);

/* One step out of a conditioning that is held, if none is wanted; otherwise NULL. */
Goal *leave_conditioning(Prover *prover, Goal *goal, const Sequent *sequent);

#endif
