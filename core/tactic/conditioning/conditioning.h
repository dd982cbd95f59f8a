/* conditioning.h: going into a conditioning (enter.c), coming out of one (leave.c), and changing
 * what it is on (image.c). */
#ifndef TACTIC_CONDITIONING_CONDITIONING_H
#define TACTIC_CONDITIONING_CONDITIONING_H

#include "tactic/separation/branch.h"

/* An entailment by a lemma about `cond v ~ mu. (cond w ~ k v. …) ** rest`, or NULL. */
const Theorem *cond_combine(Prover *prover, const Goal *goal, const Term *assertion, KnownName lemma);

/* One step towards saying the first hypothesis, a conditioning, with random variables and their joint
 * distribution. The last step drops whatever else the branches said. NULL, with no move made, for any other
 * hypothesis. */
Goal *cond_leave_first(Prover *prover, Goal *goal);

/* assertion = a `cond`, for a distribution, a `cond`, or a definition that unfolds to one; otherwise NULL. */
const Theorem *as_conditioning(Prover *prover, const Term *assertion);

/* Makes one distribution or conditioning, on pairs, of two such hypotheses, and puts it first. */
Goal *cond_join(Prover *prover, Goal *goal, size_t first, size_t second);

/* An entailment of the conclusion from the same with `cond v ~ distribution. P (function v)` in the place of
 * a `cond w ~ nu. P w`, which may stand under `wp`, `exists` and `**`. A distribution beside it joins it, as
 * the first of a pair, if that is what the function gives. The theorem assumes the `conditions`. NULL if
 * nothing fits. */
const Theorem *cond_pull_back(Prover *prover, const Goal *goal, const Term *distribution,
                              const Term *function, Terms *conditions);

typedef struct Conditioning {
  size_t index;      /* The hypothesis: `X ~ mu`, or a `cond`. */
  const Term *value; /* A fresh variable for the branch. A name such as `(a, b)` takes it apart. */
  /* What each branch is to show: an assertion, or under a `wp` a postcondition. If NULL, the conclusion says:
   * the body of its own conditioning if it has one that fits, and otherwise all of it. */
  const Term *giving;
  const Side *inside; /* The hypotheses that go in, as not SIDE_RIGHT; NULL for all that can. */
  const Term *image;  /* Instead of `giving`: this branch's value of the conclusion's own conditioning. */
} Conditioning;

/* How a conditioning was entered. The goal keeps it, for hovers. */
typedef struct Entry {
  const Term *variable;
  const Goal *goal;  /* Its first hypothesis is the conditioning. */
  const Side *sides; /* Those that went in are not SIDE_RIGHT. */
  bool is_selected;  /* By the user. */
} Entry;

/* The leaves are then the goal of a branch and, if anything is left to show, the goal after the conditioning,
 * which also goes to `after`. False after prover_fail. */
bool cond_enter(Prover *prover, Goal *goal, Conditioning conditioning, Goal **after);

/* The `mu` of a hypothesis `X ~ mu` or `cond v ~ mu. …`, and the type of its values; NULL for any other. */
const Term *distribution_of(Prover *prover, const Term *assertion);
const Type *conditioning_type(Prover *prover, const Term *assertion);

/* The first such hypothesis, and the first `cond`, that is about the same randomness as `subject`; or
 * NO_HYPOTHESIS. */
size_t hypothesis_about(Prover *prover, const Goal *goal, const Term *subject);
size_t conditioning_about(Prover *prover, const Goal *goal, const Term *subject);

static inline bool may_condition_on(Prover *prover, const Goal *goal, const Term *subject) {
  return hypothesis_about(prover, goal, subject) != NO_HYPOTHESIS;
}

/* Turns a hypothesis `(X, Y) ~ fuse mu k` into a conditioning on X, as the first. X has values of this type,
 * and is `variable` unless that is NULL. NULL, with no move made, if there is none. */
Goal *split_joint_distribution(Prover *prover, Goal *goal, const Term *variable, const Type *type);

/* The hypothesis that gives the distribution of `variable`, as `~` or as a conditioning on it; or
 * NO_HYPOTHESIS. */
size_t distribution_index(Prover *prover, const Goal *goal, const Term *variable);

#endif
