/* driver.h: the one loop of `auto`. It tries the rules of rules.def on a goal, and does their backtracking.
 * To add a move, write `rule_NAME` and list it there. */
#ifndef TACTIC_AUTO_DRIVER_H
#define TACTIC_AUTO_DRIVER_H

#include "tactic/auto/open_distribution.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/wp/wp.h"

/* The kind of goal that a rule is for. */
typedef enum GoalHead {
  HEAD_CLAIM, /* Any goal. */

  HEAD_PURE, /* A claim that is not about assertions. */
} GoalHead;

typedef enum Phase {
  PHASE_NORMALISE, /* Puts a simpler goal in `search->goal`, on which the later rules go on. */
  PHASE_SAFE,      /* Loses nothing. So if it applies and fails, the goal has failed. */
  PHASE_UNSAFE,    /* May lead nowhere. If it fails, it is rolled back and the next rule is tried. */
} Phase;

typedef enum Outcome {
  OUTCOME_INAPPLICABLE, /* The driver rolls back whatever the rule did to find that out. */
  OUTCOME_NORMALISED,
  OUTCOME_FAILED, /* At the first open leaf of the goal, for the reason that prover_fail was given, if any. */
  OUTCOME_PROVED,
} Outcome;

static inline Outcome proved_if(bool is_proved) {
  return is_proved ? OUTCOME_PROVED : OUTCOME_FAILED;
}

/* For a rule that applies only where it proves the goal. */
static inline Outcome closed_if(bool is_closed) {
  return is_closed ? OUTCOME_PROVED : OUTCOME_INAPPLICABLE;
}

/* A goal under search, and what the path to it has used up. Each subgoal gets a copy. */
typedef struct Search {
  Prover *prover;
  Goal *goal;
  GoalHead head;
  const Lemmas *lemmas;
  struct PureGoal *pure; /* What the rules for pure claims know of the goal. */

  Constants entered;
  size_t rounds;
  size_t guesses;    /* The moves that may well lead nowhere. */
  bool has_fallback; /* If this fails, a search further up tries again with all predicates unfolded. */
  OpenLaw *open_law; /* May be NULL. */
  bool *is_too_deep; /* Shared by all branches: any other way into an endless loop would go as deep. */
  bool *passed_specification; /* As in Execution. */
  bool is_about_assertions;   /* The first goal is, so a pure goal that it leads to may ask more than it. */
  bool is_obligation; /* A step leaves to its user what this fails on, so proofs rely on its staying as weak.
                       */
} Search;

typedef Outcome RuleFunction(Search *search);

#define RULE(name, phase, head, summary) RuleFunction rule_##name;
#include "tactic/auto/rules.def"
#undef RULE

typedef struct SearchRule {
  const char *name;
  Phase phase;
  GoalHead head;
  const char *summary;
  RuleFunction *run;
} SearchRule;

/* NULL past the end of the table. */
const SearchRule *search_rule_at(size_t index);

/* Tries the rules for `search->head` on `search->goal` in order, until one proves it or a safe one fails. */
bool driver_run(Search *search);

#endif
