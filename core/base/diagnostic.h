/* diagnostic.h: messages about places in the source. */
#ifndef BASE_DIAGNOSTIC_H
#define BASE_DIAGNOSTIC_H

#include "base/text.h"

/* Byte offsets, the end excluded. Below the document layer they count from the start of a declaration. */
typedef struct Span {
  uint32_t start, end;
} Span;

typedef enum Severity { SEVERITY_ERROR = 1, SEVERITY_WARNING, SEVERITY_INFORMATION } Severity;

/* The kind of edit that mends a slip. The edit itself is worked out when an editor asks for it. */
typedef enum Fix {
  FIX_NONE,
  FIX_CHARACTER,      /* A look-alike or an invisible one. */
  FIX_SEMICOLON,      /* Before the span. */
  FIX_SAMPLE_BIAS,    /* `sample 1/2` */
  FIX_SEPARATION,     /* `*` for `**` */
  FIX_SURE,           /* Around the comparison that holds the span. */
  FIX_PROBABILITY,    /* `Ber 2` */
  FIX_CHOICE_COUNT,   /* `Unif 0` */
  FIX_FIXED_VARIABLE, /* Left of `~`. */
  FIX_SHADOWING,      /* By a binder, which gets another name. */
  FIX_PRECONDITION,   /* The assertion among the hypotheses moves there. */
  FIX_PREMISE,        /* It cannot hold, and goes. */
  FIX_CONJUNCTION,    /* `exists x. P x -> Q x` */
  FIX_ASSIGNMENT,     /* `r = 1; …` */
  FIX_NEGATION,       /* `!flip` */
  FIX_LOAD,           /* `r + 1`, where `r` is a location. */
  FIX_DIVISION,       /* `n // 2` */
  FIX_EXPONENT,       /* `2 ^ (-n)` */
  FIX_EXACT_QUOTIENT, /* `Ber (1 div n)` */
  FIX_REAL,           /* The type of a variable in the span. */
  FIX_COIN,           /* `flip p` */
  FIX_DRAW,           /* `sample flip`, `sample (Ber p)` */
  FIX_COIN_OPERAND,   /* `sample 1 - p`, `flip + 1` */
  FIX_LIBRARY_NAME,   /* The name is meant to be the library's. */
  FIX_VALUES,         /* Around each argument of the call. */
  FIX_LAST_VALUES,    /* Around its last argument. */
  FIX_CONDITION,      /* `cond X ~ mu. P`, where `X` is a random variable. */
  FIX_CONSTRUCTOR,    /* The subject is the one that is meant. */
  FIX_WILDCARD,
} Fix;

/* What a diagnostic says, for code that acts on it. The message is only for people, and no code looks inside
 * it; of its layout, only this holds: the first line can stand alone. */
typedef enum DiagnosticKind {
  DIAGNOSTIC_OTHER,

  /* The subject is a name, as it is written, that means nothing of the sort that is wanted there. */
  DIAGNOSTIC_UNKNOWN_TERM,
  DIAGNOSTIC_UNKNOWN_TYPE,
  DIAGNOSTIC_UNKNOWN_CONSTRUCTOR,
  DIAGNOSTIC_UNKNOWN_THEOREM,
  DIAGNOSTIC_UNKNOWN_CITATION, /* A theorem, a hypothesis or a definition. */
  DIAGNOSTIC_UNKNOWN_LOCAL,    /* A variable or a hypothesis of the goal. */
  DIAGNOSTIC_UNKNOWN_STEP,

  DIAGNOSTIC_NEAR_CONSTRUCTOR,  /* The subject is a constructor that a variable of a pattern resembles. */
  DIAGNOSTIC_INHERITED_WARNING, /* The subject is the message of the first warning in a chain of definitions.
                                 */
} DiagnosticKind;

static inline bool diagnostic_is_unknown_name(DiagnosticKind kind) {
  return kind >= DIAGNOSTIC_UNKNOWN_TERM && kind <= DIAGNOSTIC_UNKNOWN_STEP;
}

typedef struct Diagnostic {
  Severity severity;
  Span span;
  const char *code; /* A string literal such as "step-failed": scripts rely on it. */
  const char *message;
  Fix fix;
  DiagnosticKind kind;
  const char *subject; /* NULL unless the kind says what it is. */
  size_t goal_length;  /* This many bytes at the end of the message show a goal, after a blank line. */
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

/* These add to the newest diagnostic, if it is the one at `span`: reporting that may have been skipped. */
void diagnose_fix(Diagnostics *diagnostics, Span span, Fix fix);
void diagnose_subject(Diagnostics *diagnostics, Span span, DiagnosticKind kind, const char *subject);

/* With its own copies of the texts. */
Diagnostic diagnostic_copy(Arena *arena, Diagnostic diagnostic);

#endif
