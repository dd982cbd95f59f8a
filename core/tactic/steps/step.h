/* step.h: what a proof step is given, and how it reads its arguments.
 * To add a step, write its function under steps/ and list it in steps.def. */
#ifndef TACTIC_STEPS_STEP_H
#define TACTIC_STEPS_STEP_H

#include "syntax/step.h"
#include "tactic/goal/goal.h"
#include "tactic/goal/lemmas.h"

typedef struct Step {
  Prover *prover;
  StepReader reader; /* After the step's name. */
  Goal *goal;  /* The first open goal of the block; NULL only for a step on all goals, if there is none. */
  Goals goals; /* For a step on all goals: all of them. */
  bool admits; /* A `sorry` was run, if only on no goal. */
} Step;

/* Makes moves on the goal. Returns false after prover_fail, or after the reader or the elaborator has
 * reported an error. The caller checks that every token was read. */
typedef bool StepFunction(Step *step);

#define STEP(name, scope, summary) StepFunction step_##name;
#include "tactic/steps/steps.def"
#undef STEP

typedef enum StepScope { ON_FIRST_GOAL, ON_ALL_GOALS } StepScope;

typedef struct StepEntry {
  const char *name;
  StepScope scope;
  const char *summary;
  StepFunction *run;
} StepEntry;

/* NULL if there is no such step. */
const StepEntry *step_entry(const char *name);
const StepEntry *step_entry_at(size_t index);

/* Reads the name of a step; NULL, with an error, if there is no such step. */
const StepEntry *step_read_entry(Step *step);

/* For a tactic of Lean, Rocq or Iris: the step that does its job, quoted for a message. Else NULL. */
const char *foreign_step_counterpart(const char *word);

/* The name that is next, or NULL. */
const char *name_ahead(StepReader reader);

/* Fails with "there is no `what` `name`". */
bool fail_on_unknown(Prover *prover, DiagnosticKind kind, const char *what, const char *name);

/* Elaborates a node that was just read (NULL gives NULL) among the goal's variables. */
const Term *step_elaborate(Step *step, const Goal *goal, const Node *node, const Type *expected,
                           bool allow_holes);

/* A name for something new; NULL, with an error, if the goal uses it. */
const char *step_read_new_name(Step *step, const Goal *goal);

/* The same where the name may be in use, as in a pattern. */
const char *step_read_bound_name(Step *step);

/* The name of a hypothesis of any kind; NULL, with an error, if there is none. */
const char *step_read_hypothesis(Step *step, const Goal *goal);

/* A name with arguments: `lemma x _ h`. Terms go to its `forall`s, and names of hypotheses or theorems, or
 * citations in brackets, to its premises; `_` leaves either open. `(x := t)` gives a variable by name. */
bool step_read_citation(Step *step, const Goal *goal, Citation *citation);

/* The same, and it must be a theorem or a pure hypothesis. */
bool step_read_theorem(Step *step, const Goal *goal, Citation *citation);

/* A citation, which `←` or `<-` before it turns round. */
bool step_read_directed(Step *step, const Goal *goal, Citation *citation);

/* Reads `[directed citation, …]` if it is next. */
bool step_read_lemmas(Step *step, const Goal *goal, Lemmas *lemmas);

/* Where a step such as `rewrite` acts: on the conclusion, or with `at H` on a hypothesis of any kind. */
typedef struct Place {
  const char *name; /* NULL for the conclusion. */
} Place;

/* Reads `at H` if it is next. */
bool step_read_place(Step *step, const Goal *goal, Place *place);
const Term *place_term(Prover *prover, const Goal *goal, Place place);

/* For messages: "`H`" or "the conclusion". */
const char *place_description(Prover *prover, Place place);

/* By `the term there = another`. */
Goal *place_convert(Prover *prover, Goal *goal, Place place, const Theorem *equation);

/* Reads `by step` if it is next, and runs that step, which must close `goal`. */
bool step_run_by(Step *step, Goal *goal);

/* Records what a name in a step means, for hovers. */
void step_mention(Step *step, Mention mention);

#endif
