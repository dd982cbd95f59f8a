/* amy_evaluate: a program that is not part of a document, read as if it stood at the end of one. */
#include "document/schedule/run.h"
#include "document/workspace/document.h"

#include "eval/distribution.h"
#include "syntax/parse.h"

typedef struct Evaluation {
  AmyEvaluation result; /* First, so that it leads back here. */
  DeclarationState *state;
  size_t row_limit;
} Evaluation;

static void describe(Evaluation *evaluation, const Distribution *distribution) {
  Arena *arena = &evaluation->state->arena;
  AmyOutcome *outcomes = ARENA_ARRAY(arena, AmyOutcome, distribution->outcomes.count);
  for (size_t i = 0; i < distribution->outcomes.count; i++) {
    Mass outcome = distribution->outcomes.items[i];
    bool is_repeat = i > 0 && outcome.mass == distribution->outcomes.items[i - 1].mass;
    outcomes[i] = (AmyOutcome){outcome.text,
                               is_repeat ? outcomes[i - 1].probability : number_text(arena, outcome.mass)};
  }
  evaluation->result = (AmyEvaluation){
      .outcome_count = distribution->outcomes.count,
      .outcomes = outcomes,
      .stuck = number_text(arena, distribution->stuck),
      .unfinished = number_text(arena, distribution->unfinished),
      .table = evaluation->row_limit ? distribution_table(arena, distribution, evaluation->row_limit) : NULL,
  };
}

static void note_first_error(Evaluation *evaluation) {
  DeclarationState *state = evaluation->state;
  for (size_t i = 0; i < state->diagnostics.count && !evaluation->result.error.message; i++) {
    Diagnostic found = state->diagnostics.items[i];
    if (found.severity != SEVERITY_ERROR) continue;
    found.message = scope_recorder_explain(&state->recorder, &found);
    if (scope_recorder_blames_broken_name(&state->recorder, &found)) {
      found.code = "blocked";
      found.message = text_format(&state->arena, "the declaration of `%s` has an error", found.subject);
    }
    evaluation->result.error =
        (AmyDiagnostic){{found.span.start, found.span.end}, AMY_ERROR, found.code, found.message};
  }
}

static void fail(Evaluation *evaluation, const char *code, const char *message) {
  AmyRange all = {0, evaluation->state->source->outline.length};
  evaluation->result = (AmyEvaluation){.error = {all, AMY_ERROR, code, message}};
}

static void evaluate(void *context) {
  Evaluation *evaluation = context;
  DeclarationState *state = evaluation->state;
  const Node *node = parse_program_text(&state->arena, source_text(state->source),
                                        &state->recorder.scope.aliases, &state->diagnostics);
  const Term *program = node ? elab_program(&state->elaborator, NULL, node) : NULL;
  if (!program) {
    note_first_error(evaluation);
    return;
  }
  Distribution distribution = distribution_of_program(&state->theory, program, 1);
  if (distribution.problem)
    fail(evaluation, "eval", distribution.problem);
  else
    describe(evaluation, &distribution);
}

const AmyEvaluation *amy_evaluate(AmyDocument *document, const char *program, size_t row_limit) {
  workspace_check_headers(document->workspace);
  size_t length = strlen(program);
  Source *source =
      source_create(program, (Outline){.length = length > AMY_SOURCE_LIMIT ? 0 : (uint32_t)length});
  Evaluation *evaluation = HEAP_NEW(Evaluation);
  evaluation->state =
      declaration_state_create(document_setting(document, document->units.count), source, false, NULL);
  evaluation->row_limit = row_limit;
  source_release(source);
  if (length > AMY_SOURCE_LIMIT) {
    fail(evaluation, "limit", "this program is past the limit of 16 MiB");
    return &evaluation->result;
  }
  BudgetStop stop = budget_run(&evaluation->state->budget, evaluate, evaluation);
  if (stop != BUDGET_FINISHED) fail(evaluation, "limit", budget_explain(stop));
  return &evaluation->result;
}

void amy_evaluation_free(const AmyEvaluation *evaluation) {
  Evaluation *whole = (Evaluation *)evaluation;
  declaration_state_destroy(whole->state);
  free(whole);
}
