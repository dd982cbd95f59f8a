/* diagnostic.h: messages about places in the source. */
#ifndef BASE_DIAGNOSTIC_H
#define BASE_DIAGNOSTIC_H

#include "base/text.h"

/* Byte offsets, the end excluded. Below the document layer they count from the start of a declaration. */
typedef struct Span {
  uint32_t start, end;
} Span;

typedef enum Severity { SEVERITY_ERROR = 1, SEVERITY_WARNING, SEVERITY_INFORMATION } Severity;

typedef struct Diagnostic {
  Severity severity;
  Span span;
  const char *code; /* A string literal such as "step-failed": scripts rely on it. */
  const char *message;
} Diagnostic;

/* Start one with `{.arena = arena}`; the messages live there. */
typedef struct Diagnostics {
  Arena *arena;
  Diagnostic *items;
  size_t count, capacity;
  size_t error_count;
} Diagnostics;

void diagnose(Diagnostics *diagnostics, Severity severity, const char *code, Span span, const char *format,
              ...) PRINTF_LIKE(5, 6);

#endif
