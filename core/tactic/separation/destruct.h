/* destruct.h: introducing hypotheses and taking them apart, by a pattern or as far as they go. */
#ifndef TACTIC_SEPARATION_DESTRUCT_H
#define TACTIC_SEPARATION_DESTRUCT_H

#include "tactic/goal/lemmas.h"
#include "tactic/separation/context.h"

typedef enum PatternKind {
  PATTERN_ANY,    /* `?`: as far as it goes without a case split, with names of our choosing */
  PATTERN_DROP,   /* `_` */
  PATTERN_NAME,   /* `H` */
  PATTERN_BOTH,   /* `(left, right)`: a conjunction of either kind, or `exists` */
  PATTERN_EITHER, /* `(left | right)` */
  PATTERN_UPDATE, /* `>left` */
} PatternKind;

typedef struct Pattern {
  PatternKind kind;
  const char *name;
  const struct Pattern *left, *right;
} Pattern;

/* Names that the user has offered for the variables to come, as in `wp as B`. */
typedef struct NameSupply {
  VECTOR(const char *) names;
  size_t used;
  const char *suggestion; /* For the next variable, once the names have run out; or NULL. */
} NameSupply;

/* The next name, or NULL to let the binder's own stand. `supply` may be NULL. */
const char *supply_next(NameSupply *supply);

/* A new name that suits the assertion: `HB` for `B ~ mu`. */
const char *hypothesis_name(Prover *prover, const Goal *goal, const Term *assertion);

/* False, after prover_fail, if the pattern is a name that the goal has already. */
bool pattern_is_available(Prover *prover, const Goal *goal, const Pattern *pattern);

/* Add the conclusion of `theorem` as pure hypotheses, and take apart the first hypothesis of the proof mode.
 * The goals that remain are the open leaves. */
bool destruct_theorem(Prover *prover, Goal *goal, const Theorem *theorem, const Pattern *pattern);
bool destruct_first(Prover *prover, Goal *goal, const Pattern *pattern);

/* The same on the newest pure hypothesis. */
bool destruct_newest(Prover *prover, Goal *goal, const Pattern *pattern);

/* PATTERN_ANY on the first hypothesis: the one goal that remains. */
Goal *digest_first(Prover *prover, Goal *goal, NameSupply *supply);

/* mode_enter, and digest_first on the hypothesis that this makes. */
Goal *mode_start(Prover *prover, Goal *goal);

/* Moves a variable or a premise of the claim, or of its conclusion, among the hypotheses. The goals that
 * remain are the open leaves. False after prover_fail. */
bool introduce(Prover *prover, Goal *goal, const Pattern *pattern);

/* Everything but a `not`. */
Goal *introduce_all(Prover *prover, Goal *goal);

#endif
