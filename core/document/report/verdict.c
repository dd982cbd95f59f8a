#include "document/report/verdict.h"

enum { NAMED_GAP_LIMIT = 8 };

/* ---- A unit's own diagnostics ---- */

typedef struct Finding {
  const Diagnostic *diagnostic; /* NULL if there is none. */
  const Source *origin;
} Finding;

typedef bool DiagnosticTest(const Diagnostic *diagnostic, const Source *origin);

static Finding first_in(const Findings *findings, DiagnosticTest *test) {
  for (size_t i = 0; i < findings->diagnostic_count; i++)
    if (test(&findings->diagnostics[i], findings->source))
      return (Finding){&findings->diagnostics[i], findings->source};
  return (Finding){0};
}

static Finding first_of_unit(const Unit *unit, DiagnosticTest *test) {
  Finding found = unit->header ? first_in(&unit->header->findings, test) : (Finding){0};
  return found.diagnostic || !unit->body ? found : first_in(&unit->body->findings, test);
}

static bool is_sorry(const Diagnostic *diagnostic, const Source *origin) {
  (void)origin;
  return text_equal(diagnostic->code, "sorry");
}

/* An error that follows from a broken declaration is shown as a warning. */
static bool is_error(const Diagnostic *diagnostic, const Source *origin) {
  (void)origin;
  return diagnostic->severity == SEVERITY_ERROR || text_equal(diagnostic->code, "blocked");
}

/* A missing `qed` is reported at `proof`, and is the least of what can be wrong with a proof being typed. */
static bool is_error_in_text(const Diagnostic *diagnostic, const Source *origin) {
  return is_error(diagnostic, origin) && diagnostic->span.start != origin->outline.proof_start;
}

static bool is_warning(const Diagnostic *diagnostic, const Source *origin) {
  return diagnostic->severity == SEVERITY_WARNING && !is_error(diagnostic, origin);
}

static Finding first_error(const Unit *unit) {
  Finding found = first_of_unit(unit, is_error_in_text);
  return found.diagnostic ? found : first_of_unit(unit, is_error);
}

bool unit_has_sorry(const Unit *unit) {
  return unit->has_diagnostics && first_of_unit(unit, is_sorry).diagnostic;
}

bool unit_has_warning(const Unit *unit) {
  return unit_vacuity(unit) ||
         (unit->has_diagnostics && unit->header && first_in(&unit->header->findings, is_warning).diagnostic);
}

static void add_warnings(Arena *arena, const Findings *findings, Names *warnings) {
  for (size_t i = 0; i < findings->diagnostic_count; i++)
    if (is_warning(&findings->diagnostics[i], findings->source))
      VECTOR_PUSH(arena, warnings, text_copy(arena, findings->diagnostics[i].message));
}

/* ---- Gaps ---- */

AmyGap gap_of_unit(Arena *arena, AmyDocument *document, const Unit *unit) {
  Finding error = first_error(unit);
  Finding found = error.diagnostic ? error : first_of_unit(unit, is_sorry);
  AmyGapKind kind = found.diagnostic && !error.diagnostic ? AMY_GAP_SORRY : AMY_GAP_ERROR;
  if (!found.diagnostic && unit->kind == DECLARATION_AXIOM) kind = AMY_GAP_AXIOM;
  AmyRange range =
      found.diagnostic ? unit_range(unit, found.origin, found.diagnostic->span) : unit_name_range(unit);
  const char *name = unit_name(arena, unit);
  return (AmyGap){name ? name : "_", kind, document, document->file.path, range};
}

Gaps gaps_of_theorem(const StatusTable *statuses, const TheoremStatus *theorem) {
  Gaps gaps = {0};
  for (size_t i = 0; i < theorem->gaps.count; i++) {
    const TheoremStatus *gap = status_of_gap(statuses, theorem->gaps.items[i]);
    VECTOR_PUSH(statuses->arena, &gaps, gap_of_unit(statuses->arena, gap->document, gap->unit));
    gaps.items[i].name = gap->name;
  }
  return gaps;
}

/* The path as an import in `viewer` would spell it. */
static const char *relative_path(Arena *arena, const AmyDocument *viewer, const char *path) {
  if (!viewer->file.path) return path;
  size_t shared = 0;
  for (size_t i = 0; path[i] && path[i] == viewer->file.path[i]; i++)
    if (path[i] == '/') shared = i + 1;
  TextBuilder text = {.arena = arena};
  for (const char *rest = viewer->file.path + shared; *rest; rest++)
    if (*rest == '/') text_append(&text, "../");
  text_append(&text, path + shared);
  return text_built(&text);
}

static const char *gap_text(Arena *arena, const AmyDocument *viewer, AmyGap gap) {
  const char *what = gap.kind == AMY_GAP_SORRY   ? "a `sorry`"
                     : gap.kind == AMY_GAP_AXIOM ? "an axiom"
                                                 : "an error";
  size_t line = document_line_of(gap.document, gap.range.start);
  if (gap.document == viewer) return text_format(arena, "%s on line %zu", what, line);
  return text_format(arena, "%s at %s:%zu", what, relative_path(arena, viewer, gap.path), line);
}

const char *gaps_text(Arena *arena, const AmyDocument *viewer, Gaps gaps) {
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < gaps.count && i < NAMED_GAP_LIMIT; i++) {
    if (i > 0) text_append(&text, i + 1 < gaps.count ? ", " : " and ");
    text_append_format(&text, "`%s` (%s)", gaps.items[i].name, gap_text(arena, viewer, gaps.items[i]));
  }
  if (gaps.count > NAMED_GAP_LIMIT) text_append_format(&text, " and %zu more", gaps.count - NAMED_GAP_LIMIT);
  return text_built(&text);
}

/* ---- Verdicts ---- */

static const char *why_failed(Arena *arena, const TheoremStatus *theorem) {
  Finding error = first_error(theorem->unit);
  if (!error.diagnostic) return "Its name is already in use.";
  AmyRange range = unit_range(theorem->unit, error.origin, error.diagnostic->span);
  const char *message = error.diagnostic->message;
  int length = (int)strcspn(message, "\n");
  bool runs_on = message[length] && message[length + 1] == ' ';
  bool has_stop = length > 0 && strchr(".?", message[length - 1]);
  return text_format(arena, "It has an error on line %zu: %.*s%s",
                     document_line_of(theorem->document, range.start), length, message,
                     runs_on    ? " …"
                     : has_stop ? ""
                                : ".");
}

static const char *why_admitted(Arena *arena, const TheoremStatus *theorem, Gaps gaps) {
  AmyDocument *document = theorem->document;
  if (gaps.count > 0) return text_format(arena, "It rests on %s.", gaps_text(arena, document, gaps));
  if (theorem->standing.fulfilment) return "It stands in a `#library` file that is not the checker's own.";
  return text_format(arena, "Its proof has %s.",
                     gap_text(arena, document, gap_of_unit(arena, document, theorem->unit)));
}

static const char *why_not_proved(Arena *arena, const TheoremStatus *theorem, Gaps gaps) {
  switch (theorem->status) {
  case AMY_PROVED: return NULL;
  case AMY_PENDING: return "It is still being checked.";
  case AMY_ADMITTED: return why_admitted(arena, theorem, gaps);
  case AMY_REFUTED: return text_format(arena, "It is false: %s.", unit_counterexample(theorem->unit));
  case AMY_FAILED: break;
  }
  return why_failed(arena, theorem);
}

const AmyVerdict *verdict_of_unit(Arena *arena, const AmyDocument *document, const Unit *unit) {
  if (!unit->source->outline.has_obligation) return NULL;
  StatusTable statuses = {.arena = arena};
  status_table_want_unit(&statuses, unit);
  status_table_judge(&statuses, document);
  const TheoremStatus *theorem = status_of_unit(&statuses, unit);
  Gaps gaps = gaps_of_theorem(&statuses, theorem);
  Names warnings = {0};
  if (unit->header) add_warnings(arena, &unit->header->findings, &warnings);
  if (unit_vacuity(unit)) add_warnings(arena, unit_vacuity(unit), &warnings);
  AmyVerdict verdict = {theorem->name ? theorem->name : "_",
                        theorem->status,
                        why_not_proved(arena, theorem, gaps),
                        theorem->status == AMY_REFUTED ? text_copy(arena, unit_counterexample(unit)) : NULL,
                        warnings.count,
                        warnings.items,
                        gaps.count,
                        gaps.items};
  return arena_copy(arena, &verdict, sizeof verdict);
}
