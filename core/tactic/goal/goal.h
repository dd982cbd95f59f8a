/* goal.h: goals, and the few moves that every tactic is made of.
 *
 * A move on an open goal records how the goal follows from new ones, and returns those; it returns NULL, or
 * false, and changes nothing if it does not apply. So a tactic grows a tree, its subgoals are the open
 * leaves, and a checkpoint backtracks. goal_theorem has the kernel put a tree together. */
#ifndef TACTIC_GOAL_GOAL_H
#define TACTIC_GOAL_GOAL_H

#include "tactic/goal/match.h"

/* A variable, or a pure hypothesis. */
typedef struct Fact {
  const char *name; /* NULL for a hypothesis that has not been shown yet. */
  const Term *term;
  const Theorem *theorem; /* term |- term; NULL for a variable. */
} Fact;

typedef VECTOR(const Fact *) Facts;

/* `forall variable. claim` or `hypothesis -> claim`. */
const Term *fact_quantify(Kernel *kernel, const Fact *fact, const Term *claim);

/* The same for several; from a theorem of that, one of the claim; and back. A run of variables takes one
 * walk. */
const Term *facts_quantify(Kernel *kernel, Facts facts, const Term *claim);
const Theorem *facts_supply(Kernel *kernel, Facts facts, const Theorem *theorem);
const Theorem *facts_release(Kernel *kernel, Facts facts, const Theorem *theorem);

/* What `theorem` says under its outer `forall`s and premises, which join `prefix` for facts_release. */
const Theorem *facts_open(Kernel *kernel, const Theorem *theorem, Facts *prefix);

/* Names one hypothesis of the proof mode (see separation/context.h). */
typedef struct Label {
  const char *name;
  uint32_t rank; /* Hypotheses are shown in this order. */
} Label;

typedef VECTOR(Label) Labels;

/* One conditioning that the goal is under, innermost first. */
typedef struct Conditioned {
  const Term *variable; /* The random variable, or NULL if it has no name. */
  const Term *value, *distribution;
  const struct Conditioned *outer;
  const struct Entry *entry; /* See conditioning/conditioning.h. */
} Conditioned;

struct Goal {
  Facts facts; /* Oldest first. Shared between goals: never pushed to. */
  const Term *claim;
  Labels labels; /* Shared in the same way. */
  const Conditioned *conditioned;
  Constants opened; /* The recursive programs whose body an earlier step has gone into. Shared too. */
  uint32_t last_id; /* Of a goal between steps: no variable that it knows of has a larger id. */

  /* See proof/premises.c. */
  bool reports_premises; /* Set by a step on its own goal, if the user is to hear of those below it. */
  bool is_premise;       /* Of a theorem that the step uses. */

  bool starts_round; /* Of `auto` on an entailment: it is taken apart, and not yet simplified. */

  /* How it follows from its children. */
  bool is_reduced;
  const Theorem *reason; /* children's claims -> claim; NULL if there is one child that says the same. */
  size_t child_count;
  Goal *children;

  /* How it differs from its parent. */
  Terms fixed;             /* New variables. */
  const Fact *introduced;  /* A new hypothesis, */
  const Theorem *evidence; /* and its proof, if it is not from the parent's claim. */
};

typedef VECTOR(Goal *) Goals;

/* A goal of its own, with the facts of `context`, or none if that is NULL. */
Goal *goal_aside(Prover *prover, const Goal *context, const Term *claim);

/* ---- Moves. Their theorems may assume the hypotheses of the goal and of its ancestors. ---- */

bool goal_close(Prover *prover, Goal *goal, const Theorem *theorem);

/* By a theorem of `false`. */
bool goal_close_absurd(Prover *prover, Goal *goal, const Theorem *falsehood);

/* Closes the goal with no proof, so that its tree has no theorem. */
void goal_admit(Prover *prover, Goal *goal);

/* The same goal again, whose labels and conditionings may then be set. */
Goal *goal_again(Prover *prover, Goal *goal);

/* By `premise -> claim`. */
Goal *goal_because(Prover *prover, Goal *goal, const Theorem *implication);

/* By `premises -> claim`, with `count` premises: an array of that many goals. */
Goal *goal_split(Prover *prover, Goal *goal, const Theorem *implication, size_t count);

/* By `claim = other`. With a NULL equation, which is "no change", the goal itself. */
Goal *goal_convert(Prover *prover, Goal *goal, const Theorem *equation);

/* Introduce a `forall`, and the left side of `->` or the inside of `not`. The new fact is goal_newest.
 * A variable gets `name`, or else its binder's name, changed if need be to be new. */
Goal *goal_fix(Prover *prover, Goal *goal, const char *name);
Goal *goal_assume(Prover *prover, Goal *goal, const char *name);

/* goal_fix for the next `count` `forall`s, or as many as there are, at the cost of one. `names` may be NULL.
 */
Goal *goal_fix_all(Prover *prover, Goal *goal, size_t count, const char *const *names);

/* Introduces every `forall` and `->`, but not `not`. */
Goal *goal_introduce(Prover *prover, Goal *goal);

/* Adds what `theorem` concludes as a hypothesis: a new one, or in the place and under the name of `old`. */
Goal *goal_note(Prover *prover, Goal *goal, const char *name, const Theorem *theorem);
Goal *goal_replace(Prover *prover, Goal *goal, const Fact *old, const Theorem *theorem);

/* The same goal, with the name of `variable` free again: for a step that is about to eliminate it. */
Goal *goal_unname(Prover *prover, Goal *goal, const Fact *variable);

/* These refuse a variable that a hypothesis mentions; goal_forget also one that the claim does. */
Goal *goal_forget(Prover *prover, Goal *goal, const Fact *fact);
Goal *goal_revert(Prover *prover, Goal *goal, const Fact *fact);

/* An array of two goals: `proposition`, and that it implies the claim. */
Goal *goal_cut(Prover *prover, Goal *goal, const Term *proposition);

/* Two goals, each with one side of `disjunction` as its newest hypothesis. */
bool goal_either(Prover *prover, Goal *goal, const Theorem *disjunction, const char *name, Goal **left,
                 Goal **right);

/* From `exists x. P x`: a new variable, and P of it as the newest hypothesis. */
Goal *goal_obtain(Prover *prover, Goal *goal, const Theorem *existence, const char *variable,
                  const char *name);

/* A new variable, and `variable = value` as the newest hypothesis. */
Goal *goal_define(Prover *prover, Goal *goal, const char *variable, const Term *value, const char *name);

/* From `forall x. f x = g x`, for a claim `f = g`; `name` is for an `x` that `f` does not name. */
Goal *goal_pointwise(Prover *prover, Goal *goal, const char *name);

/* Eliminates the variable of a hypothesis `x = t` or `t = x`, and the hypothesis with it. */
Goal *goal_substitute(Prover *prover, Goal *goal, const Fact *equation);

/* One goal for each constructor of the type of `subject`, with new variables, which take the `names` in
 * turn. A variable is replaced; any other subject gets an equation as the newest hypothesis. */
Goals goal_cases(Prover *prover, Goal *goal, const Term *subject, const char *const *names,
                 size_t name_count);

/* The premises of induction for a claim `forall x. …` on a datatype, as the kernel states them. In a mutual
 * group those that end in `true` are closed, which may be all of them. */
Goals goal_by_constructors(Prover *prover, Goal *goal);

/* What to call a field of `subject`: `x` and `xs` for those of `xs`. */
const char *field_name(Prover *prover, const Term *subject, const Type *type);

/* ---- Looking at goals ---- */

static inline const Fact *goal_newest(const Goal *goal) {
  return goal && goal->facts.count ? goal->facts.items[goal->facts.count - 1] : NULL;
}

const Fact *goal_find(const Goal *goal, const char *name);
const Fact *goal_find_variable(const Goal *goal, const Term *variable);

/* Those in which the variable occurs. */
Facts goal_hypotheses_on(Prover *prover, const Goal *goal, const Term *variable);

/* The hypothesis, or the conjunct of one, that is `proposition`; or NULL. */
const Theorem *goal_assumption(Prover *prover, const Goal *goal, const Term *proposition);

/* Whether a fact or a hypothesis of the proof mode has the name. */
bool goal_uses_name(const Goal *goal, const char *name);
const char *goal_fresh_name(Prover *prover, const Goal *goal, const char *stem);

/* The variables, for elab_term. */
const Local *goal_locals(Prover *prover, const Goal *goal);

/* ---- Trees ---- */

/* The leaves that are open, and those that are admitted, left to right. */
Goals goal_leaves(Prover *prover, Goal *goal);
Goals goal_admitted_leaves(Prover *prover, Goal *goal);
bool goal_is_proved(const Goal *goal);

/* The claim, assuming the goal's hypotheses. NULL if a leaf is open or admitted. */
const Theorem *goal_theorem(Prover *prover, const Goal *goal);

#endif
