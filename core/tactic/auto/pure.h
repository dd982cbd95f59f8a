/* pure.h: what the rules for pure claims share. */
#ifndef TACTIC_AUTO_PURE_H
#define TACTIC_AUTO_PURE_H

#include "tactic/auto/driver.h"
#include "tactic/expectation/normalise.h"
#include "tactic/first_order/tableau.h"

/* How far a goal about distributions has come. None goes back to an equation of distributions. */
typedef enum Stage { STAGE_GIVEN, STAGE_WORKED_OUT, STAGE_POINTWISE } Stage;

/* What the path to a goal has left to spend. */
typedef struct Fuel {
  int splits, bold_splits, backward_steps;
  bool is_hard;      /* The tableau ran out of work, so plain splits come before it. */
  bool is_tentative; /* A failure will be undone, so one is enough. */
  bool has_unfolded; /* The calls that recur on a measure get one unfolding before any bold split. */
  Stage stage;
} Fuel;

typedef struct PureGoal {
  struct PureRun *run;
  Simplifier *simplifier;
  const Assumptions *known;     /* What it made of the hypotheses. */
  const Assumptions *inherited; /* From the goal above, if that has the same hypotheses; else NULL. */
  Fuel fuel;
  bool is_leaf;        /* Nothing safe is left to do, so a failure shows this goal. */
  const Term *subject; /* What a rule has found to split on. */
  Attempt attempt;
  Difference difference;
} PureGoal;

/* What all the goals of one search share. */
typedef struct PureRun {
  size_t failures;
  PureGoal first_failure;
  const Term *failed_claim;
  bool ran_out, went_too_deep; /* Some part did. */
} PureRun;

/* Searches on `goal`, which is below that of `parent`. `known` is NULL if their hypotheses differ. */
bool solve_pure_goal(const Search *parent, Goal *goal, const Assumptions *known, Fuel fuel);

/* The same on each goal that a move has left. */
Outcome solve_leaves(Search *search, const Assumptions *known, Fuel fuel);

/* For the goals below a move that is undone if they fail. */
Fuel tentative_fuel(const Search *search);

/* Runs a rule of the table as its phase says, if the path has the fuel for it. */
Outcome run_pure_rule(Search *search, const SearchRule *rule);

/* Runs the rule on a share of the work. It has failed, and is rolled back, if that runs out. */
Outcome within_share(Search *search, int64_t share, RuleFunction *rule);

#endif
