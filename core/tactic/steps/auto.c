/* auto.c: the step that searches. */
#include "tactic/mode/search.h"

bool step_auto(Step *step) {
  Prover *prover = step->prover;
  StepReader start = step->reader;
  if (step->goals.count == 0) step->reader.next = step->reader.end;
  for (size_t i = 0; i < step->goals.count; i++) {
    Lemmas lemmas;
    step->reader = start;
    if (!step_read_lemmas(step, step->goals.items[i], &lemmas)) return false;
    if (search_proof(prover, step->goals.items[i], &lemmas)) continue;
    Goals left = goal_leaves(prover, step->goals.items[i]);
    prover->failed_goal = left.count ? left.items[0] : NULL;
    return prover_fail(prover, "`auto` could not prove this%s%s", prover->failure ? ": " : "",
                       prover->failure ? prover->failure : "");
  }
  return true;
}
