/* marks.h: finding the library's rules for the proof mode by the shape of what they are to be used on.
 * Each attribute here is a row of elab/known/hint.c. A theorem fits only if the premises that it starts with,
 * and that are about classes, can be proved. Where several fit, the oldest is taken. */
#ifndef TACTIC_SEPARATION_MARKS_H
#define TACTIC_SEPARATION_MARKS_H

#include "tactic/goal/goal.h"

typedef enum MarkedPart { MARKED_WHOLE, MARKED_LEFT, MARKED_RIGHT } MarkedPart;

typedef struct MarkQuery {
  const char *attribute;
  const Constant *key; /* By default, the head of `term`. */
  MarkedPart part;     /* Of the theorem's conclusion, which must match `term`. */
  const Term *term;
  const Theorem *const *given; /* Its first premises, */
  size_t given_count;
  const Goal *goal; /* Whose hypotheses may prove a class; or NULL. */
} MarkQuery;

/* `other premises -> conclusion`, or NULL. Their number goes to `premise_count`, unless that is NULL. */
const Theorem *marked_theorem(Prover *prover, MarkQuery query, size_t *premise_count);

/* `assertion |- other`, and `other |- assertion`, or the same with `-||-`, by a theorem with this attribute.
 */
const Theorem *marked_from(Prover *prover, const Goal *goal, const char *attribute, const Term *assertion);
const Theorem *marked_to(Prover *prover, const Goal *goal, const char *attribute, const Term *assertion);

/* The same as marked_from, by a named lemma. */
const Theorem *lemma_from(Prover *prover, const Goal *goal, KnownName lemma, const Term *assertion);

/* `P ** Q |- P` or the same for `/\`, and `P |- P \/ Q`. With `side` 1, they give Q. */
const Theorem *projection(Prover *prover, const Term *conjunction, size_t side);
const Theorem *injection(Prover *prover, const Term *disjunction, size_t side);

/* `other premises -> claim`, by the `@structural` theorem whose first premise is `given`. */
const Theorem *structural_inference(Prover *prover, const Goal *goal, const Theorem *given,
                                    const Term *claim);

/* Reduce a goal by the `@right` rule for its conclusion, or the `@left` rule for its first hypothesis. They
 * return the first of its subgoals, whose labels the caller mends. NULL, with no move made, if none fits. */
Goal *introduce_conclusion(Prover *prover, Goal *goal);
Goal *eliminate_first(Prover *prover, Goal *goal);

/* The same by a named lemma, from its first premise, or at values for its first variables. */
Goal *goal_by_lemma_from(Prover *prover, Goal *goal, KnownName lemma, const Theorem *given);
Goal *goal_by_lemma_at(Prover *prover, Goal *goal, KnownName lemma, size_t count, const Term *const *values);

#endif
