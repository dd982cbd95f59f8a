/* simplifier.h: bottom-up conditional rewriting, with what is assumed at each place. */
#ifndef TACTIC_SIMP_SIMPLIFIER_H
#define TACTIC_SIMP_SIMPLIFIER_H

#include "tactic/arith/arithmetic.h"
#include "tactic/goal/goal.h"
#include "tactic/goal/lemmas.h"

typedef struct Assumed {
  const Theorem *theorem;
  uint64_t variables; /* Of a comparison: a bit for each, by which related ones find each other. Else 0. */
  const struct Assumed *next;
} Assumed;

/* Immutable, and shared with those that it extends. */
typedef struct Assumptions {
  const Assumed *all;
  const Rewrite *facts; /* Those with no unknown and no premise. */
  const Rewrite *rules;
  uint64_t fact_filter; /* A bit for the hash of the left side of each fact. */
} Assumptions;

/* A `@congruence` theorem. Every call that is simplified is compared with these, so their heads are at hand.
 */
typedef struct CongruenceHint {
  const Entity *entity;
  const Term *call;
  const Constant *head;
} CongruenceHint;

typedef struct Rewriting Rewriting;

typedef struct Simplifier {
  Prover *prover;
  Kernel *kernel;
  Lemmas lemmas;             /* In the form that simplified terms have, */
  Theorems given;            /* and as they were given. */
  const Assumptions *listed; /* The lemmas alone. */
  Arithmetic *arithmetic;
  VECTOR(CongruenceHint) congruences;
  const Constant *opaque;         /* Its calls are not looked into. */
  Map results;                    /* Keyed by a term and by where it stands. */
  Map instances;                  /* Of definitions and of `cases`, by type. */
  Map banned;                     /* By the hash of a statement: the rules that were caught in a loop. */
  size_t first_ban_count;         /* Those that were banned from the start. */
  const Source *culprit;          /* The first banned rule that is no hypothesis. */
  const Source *suspect;          /* A rule in the longest chain of rewrites, if that was long. */
  const Term *unmatched, *lacked; /* The last term that a lemma or a hypothesis did not rewrite, and why. */

  /* The run at hand. */
  const Rewriting *rewriting;
  uint32_t condition_depth;
  bool is_abandoned;
} Simplifier;

/* `lemmas` may be NULL. Entailments are atoms unless `enters_entailments`. */
Simplifier *simplifier_create(Prover *prover, const Lemmas *lemmas, bool enters_entailments);

/* One simplifier, with all that it remembers, serves the calls of a step that have the same lemmas, until it
 * meets a loop or its table of atoms grows slow. */
Simplifier *simplifier_for(Prover *prover, const Lemmas *given, bool enters_entailments);

/* |- term = its simplest form, or NULL for "no change". A rule that loops is left out from then on. */
const Theorem *simplify_term(Simplifier *simplifier, const Assumptions *known, const Term *term);

/* The same, but a comparison is kept even if arithmetic can prove it: it may have been hard to find. */
const Theorem *simplify_hypothesis(Simplifier *simplifier, const Assumptions *known, const Term *term);

/* A sentence about the culprit, or, if the work `ran_out`, about the suspect; or NULL. */
const char *simplifier_loop_message(Simplifier *simplifier, bool ran_out);

/* ---- assumptions.c ---- */

const Assumptions *assume_theorem(Simplifier *simplifier, const Assumptions *known, const Theorem *theorem);

/* The goal's hypotheses, each simplified by those before it, without `left_out`. */
const Assumptions *assume_hypotheses(Simplifier *simplifier, const Goal *goal, const Fact *left_out);

/* A fact that rewrites exactly `term`, or NULL. */
const Rewrite *assumed_fact(Simplifier *simplifier, const Assumptions *known, const Term *term);

/* The comparisons that share variables with `term`, directly or through others. */
Theorems assumed_comparisons(Simplifier *simplifier, const Assumptions *known, const Term *term);

/* The values of an integer variable that comparisons with numerals confine to a short range; else none. */
Terms assumed_range(Simplifier *simplifier, const Assumptions *known, const Term *variable);

/* ---- congruence.c ---- */

/* The newest `@congruence` theorem about the call, or NULL. */
const Rule *congruence_for(Simplifier *simplifier, const Term *term);

typedef struct Congruence {
  Simplifier *simplifier;
  const Theorem *(*convert)(void *context, const Assumptions *known, const Term *term);
  void *context;
  bool has_changed;
} Congruence;

/* Converts the arguments that the rule has a premise for, each with what that lets it assume. */
const Theorem *convert_by_congruence(Congruence walk, const Rule *rule, const Assumptions *known,
                                     const Term *term);

/* ---- unfold.c ---- */

/* call = the body of its definition. */
const Theorem *definition_at(Simplifier *simplifier, const Term *call);

/* The same if the definition may unfold; else NULL. */
const Theorem *call_equation(Simplifier *simplifier, const Term *call);

/* `cases` on a constructor = the branch. */
const Theorem *select_branch(Simplifier *simplifier, const Term *term);

/* A closed number or truth value = what the kernel computes, which is far quicker than rewriting; or NULL. */
const Theorem *computed_value(Prover *prover, const Term *term);

typedef struct Unfolding {
  const Theorem *equation; /* NULL if the call stays as it is. */
  const Term *obstacle;    /* If so: what a case analysis would have to decide, or NULL. */
} Unfolding;

Unfolding unfold_call(Simplifier *simplifier, const Assumptions *known, const Term *call);

/* ---- normalise.c ---- */

/* The moves on a pure goal that lose nothing and never branch. Introduces; takes hypotheses apart,
 * substitutes their equations and simplifies them by each other; and simplifies the claim. NULL if that
 * proves the goal. `*known` is what was made of the hypotheses: NULL at first, unless they are normal
 * already. */
Goal *normalise(Simplifier *simplifier, Goal *goal, const Assumptions **known);

/* ---- facts.c ---- */

/* The `@fact` theorems, which `auto` uses forwards. One is relevant to a goal that mentions every defined
 * function of its cue: its premises, and its conclusion without the right side of an equation. */
Entities relevant_facts(Prover *prover, const Goal *goal);

/* The goal with what relevant facts conclude from `hypothesis` alone. */
Goal *note_consequences(Prover *prover, Goal *goal, const Theorem *hypothesis);

/* ---- numeric.c: each gives an equation, or NULL. ---- */

const Theorem *normal_number(Simplifier *simplifier, const Term *term);
const Theorem *normal_comparison(Simplifier *simplifier, const Term *comparison);

/* Writes `(1/2) ^ n` as a quotient of powers. */
const Theorem *normal_power(Simplifier *simplifier, const Term *power);

/* Takes whole multiples out of `div`, `mod` and `floor`. */
const Theorem *normal_division(Simplifier *simplifier, const Term *term);

/* ---- For those files ---- */

/* Starts a run, as simplify_term does. A budget may have cut the last one short. */
void simplifier_reset(Simplifier *simplifier);

void ban_rule(Simplifier *simplifier, const Source *source);

/* simplify_term within a run. */
const Theorem *simplify_within(Simplifier *simplifier, const Assumptions *known, const Term *term);

#endif
