#include "base/diagnostic.h"

void diagnose(Diagnostics *diagnostics, Severity severity, const char *code, Span span, const char *format,
              ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(diagnostics->arena, format, arguments);
  va_end(arguments);
  VECTOR_PUSH(diagnostics->arena, diagnostics, (Diagnostic){severity, span, code, message, .fix = FIX_NONE});
  if (severity == SEVERITY_ERROR) diagnostics->error_count++;
}

static Diagnostic *newest_at(const Diagnostics *diagnostics, Span span) {
  Diagnostic *newest = diagnostics->count ? &diagnostics->items[diagnostics->count - 1] : NULL;
  return newest && newest->span.start == span.start && newest->span.end == span.end ? newest : NULL;
}

void diagnose_fix(Diagnostics *diagnostics, Span span, Fix fix) {
  Diagnostic *newest = newest_at(diagnostics, span);
  if (newest) newest->fix = fix;
}

void diagnose_subject(Diagnostics *diagnostics, Span span, DiagnosticKind kind, const char *subject) {
  Diagnostic *newest = newest_at(diagnostics, span);
  if (!newest || newest->kind != DIAGNOSTIC_OTHER) return;
  newest->subject = text_copy(diagnostics->arena, subject);
  newest->kind = kind;
}

Diagnostic diagnostic_copy(Arena *arena, Diagnostic diagnostic) {
  diagnostic.message = text_copy(arena, diagnostic.message);
  diagnostic.subject = text_copy(arena, diagnostic.subject);
  return diagnostic;
}
