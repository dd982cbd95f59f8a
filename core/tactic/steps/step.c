/* step.c: the table of steps, and the arguments that many of them share. citation.c reads citations. */
#include "tactic/steps/step.h"

#include "tactic/separation/context.h"

static const StepEntry STEPS[] = {
#define STEP(name, scope, summary) {#name, scope, summary, step_##name},
#include "tactic/steps/steps.def"
#undef STEP
};

const StepEntry *step_entry(const char *name) {
  for (size_t i = 0; i < ARRAY_LENGTH(STEPS); i++)
    if (text_equal(STEPS[i].name, name)) return &STEPS[i];
  return NULL;
}

const StepEntry *step_entry_at(size_t index) {
  return index < ARRAY_LENGTH(STEPS) ? &STEPS[index] : NULL;
}

void step_mention(Step *step, Mention mention) {
  Mentions *mentions = step->prover->elaborator->mentions;
  if (mentions) VECTOR_PUSH(step->prover->arena, mentions, mention);
}

const Term *step_elaborate(Step *step, const Goal *goal, const Node *node, const Type *expected,
                           bool allow_holes) {
  if (!node) return NULL;
  return elab_term(step->prover->elaborator, goal_locals(step->prover, goal), node, expected, allow_holes);
}

const char *step_read_bound_name(Step *step) {
  const Node *name = step_read_name(&step->reader);
  if (!name) return NULL;
  step_mention(step, (Mention){.span = name->span, .binder_kind = BINDER_IN_PROOF, .binder = name->span});
  return name->text;
}

const char *step_read_new_name(Step *step, const Goal *goal) {
  const char *name = step_read_bound_name(step);
  if (!name || !goal_uses_name(goal, name)) return name;
  prover_fail(step->prover, "the name `%s` is in use already", name);
  return NULL;
}

const char *step_read_hypothesis(Step *step, const Goal *goal) {
  const Node *name = step_read_name(&step->reader);
  if (!name) return NULL;
  const Term *term = place_term(step->prover, goal, (Place){name->text});
  if (!term) {
    prover_fail(step->prover,
                goal_find(goal, name->text) ? "`%s` is a variable, not a hypothesis"
                                            : "there is no hypothesis `%s`",
                name->text);
    if (!goal_find(goal, name->text)) prover_blame(step->prover, DIAGNOSTIC_UNKNOWN_LOCAL, name->text);
    return NULL;
  }
  step_mention(step, (Mention){.span = name->span, .hypothesis = term});
  return name->text;
}

bool step_read_place(Step *step, const Goal *goal, Place *place) {
  place->name = NULL;
  if (!step_accept_word(&step->reader, "at")) return true;
  place->name = step_read_hypothesis(step, goal);
  return place->name != NULL;
}

const Term *place_term(Prover *prover, const Goal *goal, Place place) {
  Sequent sequent;
  bool in_mode = sequent_of(prover, goal, &sequent);
  if (!place.name) return in_mode && goal->labels.count ? sequent.conclusion : goal->claim;
  size_t index = in_mode ? label_index(goal, place.name) : NO_HYPOTHESIS;
  if (index != NO_HYPOTHESIS) return sequent.hypotheses.items[index];
  const Fact *fact = goal_find(goal, place.name);
  return fact && fact->theorem ? fact->term : NULL;
}

const char *place_description(Prover *prover, Place place) {
  return place.name ? text_format(prover->arena, "`%s`", place.name) : "the conclusion";
}

Goal *place_convert(Prover *prover, Goal *goal, Place place, const Theorem *equation) {
  if (!goal || !equation) return goal;
  if (type_is(left_side(equation)->type, TYPE_BOOL)) {
    if (!place.name) return goal_convert(prover, goal, equation);
    const Fact *fact = goal_find(goal, place.name);
    return fact ? goal_replace(prover, goal, fact, theorem_convert(prover->kernel, equation, fact->theorem))
                : NULL;
  }
  if (!place.name) return mode_convert_conclusion(prover, goal, equation);
  return mode_convert_first(prover, mode_focus(prover, goal, label_index(goal, place.name)), equation);
}
