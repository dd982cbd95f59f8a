/* checkpoint.h: the one way to backtrack. Take a checkpoint, make moves, and roll back if they lead nowhere.
 * A checkpoint that is taken after an attempt has failed keeps that attempt, to be shown later. */
#ifndef TACTIC_GOAL_CHECKPOINT_H
#define TACTIC_GOAL_CHECKPOINT_H

#include "tactic/goal/goal.h"

typedef struct Checkpoint {
  Prover *prover;
  Goal *goal;
  Goal state;
  const char *failure, *guess;
  FailureTopic topic;
  const Goal *failed_goal;
  TraceNode *trace;
} Checkpoint;

/* Costs no work and no memory. With a NULL goal, only the prover's failure is kept. */
Checkpoint checkpoint_take(Prover *prover, Goal *goal);

/* Puts the goal's tree and the prover's failure back as they were. Returns false. */
bool checkpoint_rollback(const Checkpoint *checkpoint);

/* The same for the tree alone: the reason for which the attempt failed stays. Returns false. */
bool checkpoint_undo_moves(const Checkpoint *checkpoint);

#endif
