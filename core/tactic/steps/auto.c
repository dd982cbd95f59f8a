/* auto.c: the step that searches. */
#include "tactic/auto/failure.h"
#include "tactic/steps/step.h"

bool step_auto(Step *step) {
  Prover *prover = step->prover;
  StepReader start = step->reader;
  if (step->goals.count == 0) step->reader.next = step->reader.end;
  for (size_t i = 0; i < step->goals.count; i++) {
    Lemmas lemmas;
    step->reader = start;
    if (!step_read_lemmas(step, step->goals.items[i], &lemmas)) return false;
    Search search = {.prover = prover, .goal = step->goals.items[i], .head = HEAD_STEP, .lemmas = &lemmas};
    if (!driver_run(&search)) return explain_search(&search);
  }
  return true;
}
