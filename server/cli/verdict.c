#include "server/cli/verdict.h"

static void tally_document(Tally *tally, AmyDocument *document) {
  size_t count = 0;
  const AmyDiagnostic *diagnostics = amy_diagnostics(document, &count);
  for (size_t i = 0; i < count; i++) {
    tally->errors += diagnostics[i].severity == AMY_ERROR;
    tally->warnings += diagnostics[i].severity == AMY_WARNING;
    tally->sorries += text_equal(diagnostics[i].code, "sorry");
  }
  const AmyTheorem *theorems = amy_theorems(document, &count);
  for (size_t i = 0; i < count; i++) tally->by_status[theorems[i].status]++;
  tally->theorems += count;
  tally->files++;
  tally->unfinished += !amy_is_settled(document);
}

Tally verdict_tally(const Inputs *inputs) {
  Tally tally = {0};
  for (size_t i = 0; i < inputs->count; i++) {
    if (inputs->items[i].document)
      tally_document(&tally, inputs->items[i].document);
    else
      tally.unreadable++;
  }
  return tally;
}

ExitStatus verdict_exit_status(const Tally *tally) {
  if (tally->unreadable > 0) return EXIT_WRONG_CALL;
  bool is_clean = tally->errors == 0 && tally->sorries == 0 && tally->unfinished == 0;
  return is_clean && tally->by_status[AMY_PROVED] == tally->theorems ? EXIT_PROVED : EXIT_NOT_PROVED;
}

const char *verdict_severity_name(AmySeverity severity) {
  switch (severity) {
  case AMY_WARNING: return "warning";
  case AMY_INFORMATION: return "information";
  case AMY_ERROR: break;
  }
  return "error";
}

AmyPosition verdict_place(const AmyDocument *document, size_t offset) {
  AmyPosition position = amy_position_of(document, offset, AMY_CODE_POINTS);
  return (AmyPosition){.line = position.line + 1, .column = position.column + 1};
}
