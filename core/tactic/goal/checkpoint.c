#include "tactic/goal/checkpoint.h"

Checkpoint checkpoint_take(Prover *prover, Goal *goal) {
  return (Checkpoint){.prover = prover,
                      .goal = goal,
                      .state = goal ? *goal : (Goal){.claim = NULL},
                      .failure = prover->failure,
                      .guess = prover->guess,
                      .topic = prover->topic,
                      .failed_goal = prover->failed_goal,
                      .trace = prover->trace};
}

/* A move gives a goal new children and leaves the old ones alone, so the root stands for the whole tree. */
bool checkpoint_undo_moves(const Checkpoint *checkpoint) {
  if (checkpoint->goal) *checkpoint->goal = checkpoint->state;
  checkpoint->prover->trace = checkpoint->trace; /* Running out of work jumps out of the rules under way. */
  return false;
}

bool checkpoint_rollback(const Checkpoint *checkpoint) {
  checkpoint->prover->failure = checkpoint->failure;
  checkpoint->prover->guess = checkpoint->guess;
  checkpoint->prover->topic = checkpoint->topic;
  checkpoint->prover->failed_goal = checkpoint->failed_goal;
  return checkpoint_undo_moves(checkpoint);
}
