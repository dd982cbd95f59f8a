#include "base/diagnostic.h"

void diagnose(Diagnostics *diagnostics, Severity severity, const char *code, Span span, const char *format,
              ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(diagnostics->arena, format, arguments);
  va_end(arguments);
  VECTOR_PUSH(diagnostics->arena, diagnostics, (Diagnostic){severity, span, code, message});
  if (severity == SEVERITY_ERROR) diagnostics->error_count++;
}
