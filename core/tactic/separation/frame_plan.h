/* frame_plan.h: a plan for framing, shared by the files that make it, follow it, and supply what it lacks. */
#ifndef TACTIC_SEPARATION_FRAME_PLAN_H
#define TACTIC_SEPARATION_FRAME_PLAN_H

#include "tactic/separation/frame.h"

typedef enum WantKind {
  WANT_OPEN,       /* A conjunct with no source, so far. */
  WANT_HYPOTHESIS, /* `hypothesis`, which is at `index`. */
  WANT_FACT,       /* Pure or `sure`: proved without using anything up. */
  WANT_SEP,        /* Of `left` and `right`. */
  WANT_EXISTS,     /* `left`, at `witness`. */
  WANT_UNFOLDED,   /* `left`, by `equation`. */
} WantKind;

/* The terms and the equation have unknowns, which the plan's match fills. */
typedef struct Want {
  WantKind kind;
  const Term *assertion, *hypothesis, *witness;
  size_t index;
  const Theorem *equation;
  struct Want *left, *right;
} Want;

typedef VECTOR(Want *) Wants;

/* What has been seen of an unknown tuple: `fst ?P` should be this value. */
typedef struct Component {
  const Term *projection, *value;
} Component;

typedef VECTOR(Component) Components;

struct FramePlan {
  Prover *prover;
  const Goal *goal;
  const Term *wanted;
  Match given; /* As it was before the plan. */
  Terms hypotheses;
  Match *match;
  FrameOptions options;
  Want *root;
  size_t guessed_shapes; /* How many trial plans this one is inside. */
  bool *is_used;         /* For each hypothesis: whether it is taken, or was not offered. */
  Components components;
};

/* The wants without parts, left to right. */
Wants plan_leaves(const FramePlan *plan);

/* Whether the want has a hypothesis, which says just what is wanted. */
bool is_given_exactly(const FramePlan *plan, const Want *want);

/* The random variable that an assertion is about: its first argument, if that is one. A connective of the
 * library may take an algebra or an embedding before it. */
const Term *frame_subject(Prover *prover, const Term *assertion);

/* Whether the two have different constructors at some place, so that no obligation could make them equal. */
bool constructors_clash(Prover *prover, const Term *left, const Term *right);

#endif
