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

/* The C of a level. */
static inline const Term *level_context(Level level) {
  return theorem_conclusion(level.context)->argument;
}

typedef struct Focus {
  Kernel *kernel;
  const Term *outcome, *postcondition;
  VECTOR(Level) levels; /* Outermost first. The last is the redex, or the whole program if that is a value. */
} Focus;

/* Whether the conclusion is a `wp`. */
bool focus_program(Prover *prover, const Goal *goal, Focus *focus);

/* The focus once `expression` stands at this level, without the levels above it. */
Focus focus_within(Prover *prover, const Focus *focus, size_t level, const Term *expression);

static inline const Term *focus_redex(const Focus *focus) {
  return focus->levels.items[focus->levels.count - 1].expression;
}

/* From a term at the focus's outcome to a random variable, and back. */
static inline const Term *over_outcomes(const Focus *focus, const Term *term) {
  return term_lambda(focus->kernel, focus->outcome, term);
}

static inline const Term *at_focus(const Focus *focus, const Term *random) {
  return term_apply(focus->kernel, random, focus->outcome);
}

/* The term as a random variable if it depends on the outcome, and otherwise as it is. */
static inline const Term *fixed_or_random(Kernel *kernel, const Term *outcome, const Term *term) {
  return term_has_variable(kernel, term, outcome) ? term_lambda(kernel, outcome, term) : term;
}

/* The level of the redex, with any further arguments if it is a call. */
size_t call_level(Prover *prover, const Focus *focus);

/* From `program = other`, the same of their `wp`s. */
const Theorem *convert_program(Prover *prover, const Theorem *equation, const Term *postcondition);

/* From `redex = other`, at the focus's outcome: the same of the whole `wp`. NULL for NULL. */
const Theorem *with_redex_converted(Prover *prover, const Focus *focus, const Theorem *equation);

/* v of `EVal v`, or NULL. */
const Term *value_of(Prover *prover, const Term *expression);

/* Whether the value is plainly made by another constructor than `expected`. */
bool is_of_another_kind(Prover *prover, const Term *value, KnownName expected);

/* |- pure_step redex = Some next, by the `@step` theorem that has these premises. */
const Theorem *step_from(Prover *prover, const Term *redex, size_t count, const Theorem *const *premises);

/* A lemma on `wp (C redex)` and `wp (C next)`, past its premise that `step` holds at every outcome. */
const Theorem *step_in_context(Prover *prover, const Focus *focus, KnownName lemma, const Term *next,
                               const Theorem *step);

/* |- term = the same with its substitutions carried out, delayed ones too. */
const Theorem *convert_substitutions(Prover *prover, const Term *term);

typedef enum BlockerKind {
  NOT_BLOCKED,
  BLOCKED_CHOICE,         /* `subject` is a condition that the hypotheses do not decide. */
  BLOCKED_RANDOM_CHOICE,  /* `subject` is a random one. */
  BLOCKED_NO_CELL,        /* `subject` is the location, as a random variable. */
  BLOCKED_CALL,           /* There is no specification that applies. */
  BLOCKED_SIDE_CONDITION, /* `subject` must hold for the redex to step. */
  BLOCKED_STUCK,          /* The redex can never step. Of a `match`, `subject` is what no row fits. */
  BLOCKED_ENDLESS,        /* It has made too many recursive calls. */
  BLOCKED_UNKNOWN,        /* Too little is known of the operands. */
} BlockerKind;

/* Where a specification comes from. The user means the later ones for the calls that they fit. */
typedef enum SpecificationSource { FROM_HYPOTHESIS, FROM_LIST, FROM_MARK, FROM_LIBRARY } SpecificationSource;

typedef struct Specification {
  const Rule *rule; /* It concludes a triple. */
  const char *name;
  SpecificationSource source;
} Specification;

typedef VECTOR(Specification) Specifications;

/* The program of the triple that the rule concludes, or NULL. */
const Term *specified_program(Prover *prover, const Rule *rule);

static inline bool is_requested(const Specification *specification) {
  return specification && specification->source != FROM_HYPOTHESIS;
}

/* Why a program does not run on. */
typedef struct Blocker {
  BlockerKind kind;
  const Term *redex; /* As a random variable. */
  const Term *subject;
  const Term *call;                   /* The part of the program that `specification` fits. */
  const Specification *specification; /* Of a call: one that fits, but needs `subject`; or NULL. */
} Blocker;

static inline Blocker blocked_at_choice(Prover *prover, const Term *choice) {
  return (Blocker){is_random(prover, choice->type) ? BLOCKED_RANDOM_CHOICE : BLOCKED_CHOICE,
                   .subject = choice};
}

/* |- pure_step redex = Some next, for a redex that touches neither heap nor coins. Otherwise NULL, with the
 * kind and the subject of `blocker` set. */
const Theorem *step_purely(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Focus *focus,
                           Blocker *blocker);

#endif
