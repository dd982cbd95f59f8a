#include "tactic/automation/automation.h"
#include "tactic/mode/conditioning.h"
#include "tactic/mode/frame.h"
#include "tactic/mode/sure.h"
#pragma GCC diagnostic ignored "-Wunused-parameter"
FramePlan *frame_plan(Prover *prover, const Goal *goal, const Term *wanted, Match *match,
                      FrameOptions options) {
  return NULL;
}
const Term *frame_missing(const FramePlan *plan) {
  return NULL;
}
Goal *frame_take(Goal *goal, const FramePlan *plan) {
  return NULL;
}
bool frame_conclusion(Prover *prover, Goal *goal, FrameOptions options, Goal **rest) {
  return false;
}
const char *frame_explain(Prover *prover, const Goal *goal, const Term *missing) {
  return "";
}
Goal *sure_eliminate(Prover *prover, Goal *goal, size_t index, bool drops) {
  return NULL;
}
Goal *rewrite_by_sure(Prover *prover, Goal *goal, const char *name, bool backwards, Place place) {
  return NULL;
}
const Theorem *cond_lift(Prover *prover, const Goal *goal, const Term *assertion) {
  return NULL;
}
