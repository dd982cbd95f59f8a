/* redex.h: where a program runs next, and the pure steps that it takes there. */
#ifndef TACTIC_WP_REDEX_H
#define TACTIC_WP_REDEX_H

#include "tactic/goal/lemmas.h"
#include "tactic/separation/context.h"

/* One expression on the way from the whole program to its redex. */
typedef struct Level {
  const Term *expression; /* At the focus's outcome. */
  const Theorem *context; /* is_context C, where C puts it back into the whole. */
} Level;

typedef struct Focus {
  const Term *outcome, *postcondition;
  VECTOR(Level) levels; /* Outermost first. The last is the redex, or the whole program if that is a value. */
} Focus;

/* Whether the conclusion is a `wp`. */
bool focus_program(Prover *prover, const Goal *goal, Focus *focus);

/* The focus once `expression` stands at this level, without the levels above it. */
Focus focus_within(Prover *prover, const Focus *focus, size_t level, const Term *expression);

static inline Level focus_redex(const Focus *focus) {
  return focus->levels.items[focus->levels.count - 1];
}

/* The level of the redex, with any further arguments if it is a call. */
size_t call_level(Prover *prover, const Focus *focus);

/* From `redex = other`, at the focus's outcome: the same of the whole `wp`. NULL for NULL. */
const Theorem *with_redex_converted(Prover *prover, const Focus *focus, const Theorem *equation);

/* v of `EVal v`, or NULL. */
const Term *value_of(Prover *prover, const Term *expression);

/* Whether the value is plainly made by another constructor than `expected`. */
bool is_of_another_kind(Prover *prover, const Term *value, KnownName expected);

/* |- pure_step redex = Some next, by the `@step` theorem that has these premises. */
const Theorem *step_from(Prover *prover, const Term *redex, size_t count, const Theorem *const *premises);

/* Applies a lemma `wp (C next) |- wp (C redex)` whose premise is that `step` holds at every outcome. */
Goal *move_redex(Prover *prover, Goal *goal, const Focus *focus, KnownName lemma, const Term *next,
                 const Theorem *step);

typedef enum HaltKind {
  NOT_BLOCKED,
  BLOCKED_CHOICE,         /* `subject` is a condition that the hypotheses do not decide. */
  BLOCKED_RANDOM_CHOICE,  /* `subject` is a random one. */
  BLOCKED_NO_CELL,        /* `subject` is the location, as a random variable. */
  BLOCKED_CALL,           /* There is no specification that applies. */
  BLOCKED_SIDE_CONDITION, /* `subject` must hold for the redex to step. */
  BLOCKED_STUCK,          /* The redex can never step. Of a `match`, `subject` is what no row fits. */
  BLOCKED_ENDLESS,        /* It has made too many recursive calls. */
  BLOCKED_UNKNOWN,        /* Too little is known of the operands. */
} HaltKind;

/* Where a specification comes from. The user means the later ones for the calls that they fit. */
typedef enum SpecificationSource { FROM_HYPOTHESIS, FROM_LIST, FROM_MARK, FROM_LIBRARY } SpecificationSource;

typedef struct Specification {
  const Rule *rule; /* It concludes a triple. */
  const char *name;
  SpecificationSource source;
} Specification;

static inline bool is_requested(const Specification *specification) {
  return specification && specification->source != FROM_HYPOTHESIS;
}

/* Why a program does not run on. */
typedef struct Blocker {
  HaltKind kind;
  const Term *redex; /* As a random variable. */
  const Term *subject;
  const Term *call;                   /* The part of the program that `specification` fits. */
  const Specification *specification; /* Of a call: one that fits, but needs `subject`; or NULL. */
} Blocker;

/* |- pure_step redex = Some next, for a redex that touches neither heap nor coins. Otherwise NULL, with the
 * kind and the subject of `blocker` set. */
const Theorem *step_purely(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Focus *focus,
                           Blocker *blocker);

#endif
