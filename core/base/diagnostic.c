#include "base/diagnostic.h"

void diagnose(Diagnostics *diagnostics, Severity severity, const char *code, Span span, const char *format,
              ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(diagnostics->arena, format, arguments);
  va_end(arguments);
  VECTOR_PUSH(diagnostics->arena, diagnostics, (Diagnostic){severity, span, code, message, FIX_NONE});
  if (severity == SEVERITY_ERROR) diagnostics->error_count++;
}

void diagnose_fix(Diagnostics *diagnostics, Span span, Fix fix) {
  Diagnostic *newest = diagnostics->count ? &diagnostics->items[diagnostics->count - 1] : NULL;
  if (newest && newest->span.start == span.start && newest->span.end == span.end) newest->fix = fix;
}
