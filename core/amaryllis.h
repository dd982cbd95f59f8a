/* amaryllis.h: the public interface of libamaryllis, which checks `.amy` files as they are edited.
 *
 * One thread owns a workspace and makes every call here except amy_job_run. Those calls are quick: all
 * checking happens in jobs, which the owner hands to threads of its own. The library starts no thread and
 * calls nothing back. After changing a document or finishing a job, the owner drains amy_job_take,
 * amy_next_changed and amy_next_answer. Text is UTF-8, and places in it are byte offsets. */
#ifndef AMARYLLIS_H
#define AMARYLLIS_H

#include <stdbool.h>
#include <stddef.h>

/* The stack that a thread needs for amy_job_run, amy_check_all or amy_evaluate. Little of it is touched. */
#define AMY_STACK_BYTES ((size_t)1 << 29)

/* A longer document is kept and can be edited, but gets one error in place of being checked. */
#define AMY_SOURCE_LIMIT ((size_t)16 << 20)

typedef struct AmyWorkspace AmyWorkspace;
typedef struct AmyDocument AmyDocument;
typedef struct AmyJob AmyJob;

/* ---- Workspaces ---- */

/* `budget_factor` scales the limits on work and memory; 1 is standard. */
AmyWorkspace *amy_workspace_create(double budget_factor);

/* Closes every document. Each job that was taken must have been finished. */
void amy_workspace_destroy(AmyWorkspace *workspace);

/* Makes running jobs return within milliseconds, and hands out no more: the step before destroying. */
void amy_workspace_stop(AmyWorkspace *workspace);

/* Looks at the disk again for every file that was read from it, or that an import did not find. */
void amy_workspace_refresh(AmyWorkspace *workspace);

typedef struct AmyCounters {
  size_t headers_elaborated; /* Declarations, apart from their proofs. */
  size_t proofs_run;         /* For a verdict; replaying one to answer a query does not count. */
  size_t searches_run;       /* For a counterexample. */
} AmyCounters;

AmyCounters amy_workspace_counters(const AmyWorkspace *workspace);

/* ---- Documents ---- */

/* Opens a buffer, which importers see in place of the file at `path`. That file need not exist, and `path`
 * is NULL for a buffer that was never saved. Never fails. `tag` is the caller's own. */
AmyDocument *amy_document_open(AmyWorkspace *workspace, const char *path, const char *text, size_t length,
                               void *tag);

/* Opens the file at `path`. If it cannot be read: NULL, and a static phrase such as "it is a folder". */
AmyDocument *amy_document_load(AmyWorkspace *workspace, const char *path, void *tag, const char **problem);

/* Importers go back to the disk. Queries that are still open get an empty answer. */
void amy_document_close(AmyDocument *document);

/* Replaces the bytes from `start` up to `end`, both clamped to the text. Replacing everything, with 0 and
 * SIZE_MAX, rechecks only what differs. */
void amy_document_edit(AmyDocument *document, size_t start, size_t end, const char *text, size_t length);

/* Says whether the text is known to differ from the editor's, as after a lost edit. Importing it is then an
 * error, so that no verdict rests on it. */
void amy_document_set_stale(AmyDocument *document, bool is_stale);

void *amy_document_tag(const AmyDocument *document);

/* Ends in a NUL, and may hold others. Valid until the next edit or refresh. */
const char *amy_document_text(const AmyDocument *document, size_t *length);

/* ---- Positions ---- */

typedef enum AmyEncoding { AMY_UTF8, AMY_UTF16, AMY_CODE_POINTS } AmyEncoding;

/* Both count from 0. A line ends at LF, CRLF or CR. A byte-order mark takes no column in a file that was
 * loaded, and counts as a character in a buffer, whose editor sent it as one. */
typedef struct AmyPosition {
  size_t line, column;
} AmyPosition;

typedef struct AmyRange {
  size_t start, end;
} AmyRange;

/* Both clamp: to the end of the line, to the end of the text, and back to the start of a character. */
size_t amy_offset_of(const AmyDocument *document, AmyPosition position, AmyEncoding encoding);
AmyPosition amy_position_of(const AmyDocument *document, size_t offset, AmyEncoding encoding);

/* ---- Jobs ---- */

/* The most pressing job, nearest the last edit or query first; NULL if none can start now. With
 * `queries_only`, only one that a query waits for: keep a thread for those, and goals never queue. */
AmyJob *amy_job_take(AmyWorkspace *workspace, bool queries_only);

/* On any thread with AMY_STACK_BYTES of stack. Returns early if an edit makes the job pointless. */
void amy_job_run(AmyJob *job);

/* Back on the owner: takes in the results and frees the job. A job that was not run is handed out again. */
void amy_job_finish(AmyJob *job);

/* Takes, runs and finishes jobs on this thread until there is none. */
void amy_check_all(AmyWorkspace *workspace);

/* ---- Results ----
 * Each list is in the order of the text, and is valid until the next call on the workspace other than one
 * for a list, a position, the text or the tag. */

/* An open document that was opened or edited, or whose results have moved on, since it was last returned. */
AmyDocument *amy_next_changed(AmyWorkspace *workspace);

/* Whether the diagnostics and the theorems are final. Makes no list. */
bool amy_is_settled(const AmyDocument *document);

/* Whether the declaration at the last edit or query has its verdict. Makes no list either. */
bool amy_is_checked_at_cursor(const AmyDocument *document);

/* What is still being checked: nothing exactly when the document is settled. */
const AmyRange *amy_processing(AmyDocument *document, size_t *count);

typedef enum AmySeverity { AMY_ERROR = 1, AMY_WARNING, AMY_INFORMATION } AmySeverity;

typedef struct AmyDiagnostic {
  AmyRange range;
  AmySeverity severity;
  const char *code;    /* Such as "step-failed". */
  const char *message; /* Plain text; the lines after the first show a goal or other detail. */
} AmyDiagnostic;

const AmyDiagnostic *amy_diagnostics(AmyDocument *document, size_t *count);

typedef enum AmyGapKind { AMY_GAP_SORRY, AMY_GAP_ERROR, AMY_GAP_AXIOM } AmyGapKind;

/* An axiom of the user's, or a declaration whose own proof is not whole. */
typedef struct AmyGap {
  const char *name;
  AmyGapKind kind;
  AmyDocument *document; /* Perhaps one that is only imported. */
  const char *path;      /* Its canonical one; NULL if it has none. */
  AmyRange range;        /* Of the first `sorry` or error, or of the axiom's name. */
} AmyGap;

/* The gaps in other files that the diagnostic with this index speaks of. */
const AmyGap *amy_diagnostic_gaps(AmyDocument *document, size_t index, size_t *count);

typedef enum AmyStatus { AMY_PENDING, AMY_PROVED, AMY_ADMITTED, AMY_FAILED, AMY_REFUTED } AmyStatus;

typedef struct AmyTheorem {
  const char *name;
  AmyRange range; /* Of the name. */
  AmyStatus status;
  size_t axiom_count;
  const char *const *axioms; /* The user axioms and unproved theorems that an admitted one rests on. */
  bool has_warning;          /* About its statement. */
} AmyTheorem;

const AmyTheorem *amy_theorems(AmyDocument *document, size_t *count);

typedef struct AmyStatusChange {
  size_t index; /* In the new list. */
  AmyStatus status;
  bool has_warning;
} AmyStatusChange;

/* From `start` on, `removed` theorems give way to `count` others. Those after them have moved by `line_shift`
 * lines and kept their columns. Outside the new ones, only the `statuses` have changed. */
typedef struct AmyTheoremChanges {
  size_t start, removed, count;
  const AmyTheorem *theorems;
  ptrdiff_t line_shift;
  size_t status_count;
  const AmyStatusChange *statuses;
} AmyTheoremChanges;

/* How the list of amy_theorems has changed since the last call, at a fraction of its cost. The first call
 * starts from an empty list. */
AmyTheoremChanges amy_theorem_changes(AmyDocument *document);

/* ---- Evaluation ---- */

/* A value in the syntax of programs, and an exact fraction. */
typedef struct AmyOutcome {
  const char *value, *probability;
} AmyOutcome;

typedef struct AmyEvaluation {
  AmyDiagnostic error; /* With a range in the program. If it has a message, the rest is empty. */
  size_t outcome_count;
  const AmyOutcome *outcomes;
  const char *stuck, *unfinished; /* Fractions; with the outcomes they sum to 1. */
  const char *table;              /* Plain text with bars, and with the causes of those two. */
} AmyEvaluation;

/* The exact distribution of a closed program, with the document's declarations in scope. Runs no proof. Like
 * amy_check_all it works on this thread, while no job is out. The table has at most `row_limit` outcomes, and
 * is NULL if that is 0. Free the result before destroying the workspace. */
const AmyEvaluation *amy_evaluate(AmyDocument *document, const char *program, size_t row_limit);
void amy_evaluation_free(const AmyEvaluation *evaluation);

/* ---- Formatting ---- */

typedef struct AmyReplacement {
  AmyRange range;
  const char *text;
} AmyReplacement;

typedef struct AmyFormatting {
  const char *problem; /* Why the text must stay as it is, such as a syntax error. The rest is then empty. */
  size_t problem_offset;

  const char *text;
  size_t length;
  size_t edit_count; /* The same as changes to the old text: in order, apart, and only to white space. */
  const AmyReplacement *edits;
} AmyFormatting;

/* Needs no workspace. On any thread with AMY_STACK_BYTES of stack. Never NULL. */
AmyFormatting *amy_format(const char *text, size_t length);
void amy_formatting_free(AmyFormatting *formatting);

/* ---- Queries ---- */

typedef enum AmyQuestion { AMY_ASK_GOALS, AMY_ASK_HOVER } AmyQuestion;

typedef struct AmyHypothesis {
  const char *name, *text;
  bool changed; /* By the step before. */
} AmyHypothesis;

typedef struct AmyHypotheses {
  size_t count;
  const AmyHypothesis *items;
} AmyHypotheses;

typedef struct AmyBar {
  const char *value, *probability;
  double weight; /* The probability, roughly. */
} AmyBar;

/* The likeliest values of a closed distribution, in the order of the values. */
typedef struct AmyChart {
  const char *label;
  size_t bar_count;
  const AmyBar *bars;
  const char *rest; /* The probability of the other values. */
} AmyChart;

typedef struct AmyCondition {
  const char *text, *distribution;
  AmyChart chart; /* Has no bars unless the distribution is closed. */
} AmyCondition;

typedef struct AmyGoal {
  AmyHypotheses variables; /* The text is the type. */
  AmyHypotheses pure, persistent, spatial;
  size_t condition_count;
  const AmyCondition *conditions;
  const char *conclusion;
  size_t chart_count;
  const AmyChart *charts;  /* Of the hypotheses that state a closed law. */
  bool conclusion_changed; /* By the step before. */
} AmyGoal;

/* A paragraph of a hover. Every kind is plain text, never markup. */
typedef struct AmyPiece {
  bool is_code;
  const char *text;
  bool is_table; /* It needs a font of fixed width, as code does, but is not in the language. */
} AmyPiece;

/* How a theorem stands. Only AMY_PROVED is a success, whatever goals are left. */
typedef struct AmyVerdict {
  const char *name;
  AmyStatus status;
  const char *reason;         /* A sentence on why it is not proved; NULL if it is. */
  const char *counterexample; /* NULL unless it is refuted. */
  size_t warning_count;
  const char *const *warnings; /* About its statement. */
  size_t gap_count;
  const AmyGap *gaps; /* What an admitted one rests on. */
} AmyVerdict;

typedef struct AmyAnswer {
  void *tag;
  AmyQuestion question;
  AmyDocument *document; /* NULL if it has been closed. */
  bool found;            /* False outside a proof, or with nothing to hover on: the rest is then empty. */
  AmyRange range;        /* The name or the step. */

  size_t goal_count;
  const AmyGoal *goals;
  const char *rendered; /* The goals as plain text. */
  const char *error;    /* The message of the error at this step, or NULL. */

  size_t piece_count;
  const AmyPiece *pieces;

  /* With goals: */
  const AmyVerdict *verdict; /* Of the theorem that they belong to. */
  bool are_admitted;         /* A `sorry` stands for their proof. */
  const char *summary;       /* If there are none, a sentence on how things stand; else NULL. */
  const char *remark;        /* A sentence on the premises that the step before them closed; or NULL. */
} AmyAnswer;

/* Every query gets exactly one answer. Its offset moves with later edits, so the answer is always about the
 * text as it is when amy_next_answer returns it. */
void amy_ask(AmyDocument *document, AmyQuestion question, size_t offset, void *tag);

/* NULL if none is ready. Valid for as long as a list of results is. */
const AmyAnswer *amy_next_answer(AmyWorkspace *workspace);

#endif
