/* limits.h: the numbers that tune the tactics, by folder, each with its reason. "Work" is the budget's unit,
 * and a share of N is one Nth of a step's work. Lowering a limit can make a proof fail that checks today. */
#ifndef TACTIC_GOAL_LIMITS_H
#define TACTIC_GOAL_LIMITS_H

/* ---- goal, proof ---- */

/* ---- arith, simp, first_order, expectation ---- */

/* ---- separation, wp ---- */

/* ---- conditioning, and the search for entailments ---- */

enum {
  /* Rounds on one path of a search. A loop with no bound would go on for ever. */
  SEARCH_DEPTH_LIMIT = 400,
  /* Guesses on one path. Each may double the work of a search that fails. */
  GUESS_PATH_LIMIT = 3,
  /* For a side condition. A step may meet many, and leaves to its user those that this does not prove. */
  OBLIGATION_WORK = 2000000,
};

/* ---- The pure search ---- */

/* ---- vacuity, explain ---- */

#endif
