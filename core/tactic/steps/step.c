/* step.c: the table of steps, and the arguments that many of them share. citation.c reads citations. */
#include "tactic/steps/step.h"

#include "tactic/auto/falsity.h"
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

const char *name_ahead(StepReader reader) {
  return step_peek(&reader) == TOKEN_NAME ? step_read_name(&reader)->text : NULL;
}

bool fail_on_unknown(Prover *prover, DiagnosticKind kind, const char *what, const char *name) {
  return prover_fail(prover, "there is no %s `%s`", what, name) || prover_blame(prover, kind, name);
}

static const char *advice_on_unknown_step(Arena *arena, const char *word) {
  const char *counterpart = foreign_step_counterpart(word);
  if (counterpart) return text_format(arena, "; use %s", counterpart);
  const char *advice = "";
  for (size_t i = 0, nearest = strlen(word) > 3 ? 3 : 2; i < ARRAY_LENGTH(STEPS); i++) {
    size_t distance = text_distance(word, STEPS[i].name, 2);
    if (distance >= nearest) continue;
    nearest = distance;
    advice = text_format(arena, "; did you mean `%s`?", STEPS[i].name);
  }
  return advice;
}

const StepEntry *step_read_entry(Step *step) {
  Prover *prover = step->prover;
  const Node *word = step_read_word(&step->reader);
  const StepEntry *entry = word ? step_entry(word->text) : NULL;
  if (entry || !word) return entry;
  prover_fail(prover, "there is no step `%s`%s", word->text,
              advice_on_unknown_step(prover->arena, word->text));
  prover_blame(prover, DIAGNOSTIC_UNKNOWN_STEP, word->text);
  return NULL;
}

typedef struct InnerStep {
  Step *step;
  const StepEntry *entry;
  bool succeeded;
} InnerStep;

static void run_inner_step(void *context) {
  InnerStep *inner = context;
  Budget *budget = inner->step->prover->arena->budget;
  budget_descend(budget);
  inner->succeeded = inner->entry->run(inner->step);
  budget_ascend(budget);
}

/* The claim before a `by` may be false where the goal around it is true, and only here is it at hand. */
static bool run_on_claim(Step *step, const StepEntry *entry) {
  Prover *prover = step->prover;
  Goal *claim = goal_aside(prover, step->goal, step->goal->claim);
  InnerStep inner = {step, entry, false};
  BudgetStop stop = budget_run(prover->arena->budget, run_inner_step, &inner);
  if (inner.succeeded) return true;
  if (stop != BUDGET_FINISHED && stop != BUDGET_OUT_OF_WORK) budget_stop(prover->arena->budget, stop);
  if (stop != BUDGET_FINISHED) prover_fail_at_limit(prover, stop, budget_explain(stop));
  const char *message = prover->failure;
  const char *better = message ? without_vain_advice(prover, message, (Goals){&claim, 1, 1}, NULL) : NULL;
  if (better == message && stop != BUDGET_FINISHED) budget_stop(prover->arena->budget, stop);
  if (better == message) return false;
  prover->failed_goal = claim;
  return prover_fail(prover, "%s", better);
}

bool step_run_by(Step *step, Goal *goal) {
  if (!step_accept_word(&step->reader, "by")) return true;
  Step inner = {step->prover, step->reader, goal, {&goal, 1, 1}, step->admits};
  const StepEntry *entry = step_read_entry(&inner);
  bool succeeded = entry && run_on_claim(&inner, entry);
  *step = (Step){step->prover, inner.reader, step->goal, step->goals, inner.admits};
  if (succeeded && goal_is_proved(goal)) return true;
  Goals left = goal_leaves(step->prover, goal);
  if (succeeded || !step->prover->failed_goal) step->prover->failed_goal = succeeded ? left.items[0] : goal;
  return succeeded && prover_fail(step->prover, "the step after `by` must prove its goal, but leaves this");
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
  if (name_is_qualified(name->text)) return PROVER_REFUSE(step->prover, QUALIFIED_NEW_NAME, name->text);
  step_mention(step, (Mention){.span = name->span, .binder_kind = BINDER_IN_PROOF, .binder = name->span});
  return name->text;
}

const char *step_read_new_name(Step *step, const Goal *goal) {
  const char *name = step_read_bound_name(step);
  if (!name || !goal_uses_name(goal, name)) return name;
  return PROVER_REFUSE(step->prover, "the name `%s` is in use already", name);
}

const char *step_read_hypothesis(Step *step, const Goal *goal) {
  const Node *name = step_read_name(&step->reader);
  if (!name) return NULL;
  const Term *term = place_term(step->prover, goal, (Place){name->text});
  if (term)
    step_mention(step, (Mention){.span = name->span, .hypothesis = term});
  else if (goal_find(goal, name->text))
    prover_fail(step->prover, "`%s` is a variable, not a hypothesis", name->text);
  else
    fail_on_unknown(step->prover, DIAGNOSTIC_UNKNOWN_LOCAL, "hypothesis", name->text);
  return term ? name->text : NULL;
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
