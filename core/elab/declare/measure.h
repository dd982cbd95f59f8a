/* measure.h: recursion on a measure, derived from the library's `recursion`. Private to the
 * elaborator. */
#ifndef ELAB_DECLARE_MEASURE_H
#define ELAB_DECLARE_MEASURE_H

#include "elab/declare/declarer.h"

typedef struct Measured {
  FunctionSpec spec;
  Terms measures; /* Functions of the first `parameter_count` parameters; as many for each member. */
  size_t parameter_count;
  Span name_span;
} Measured;

/* Declares a constant for each function, in order, and then the promise of their equations. */
Refusal define_by_measure(Declarer *declarer, size_t count, const Measured *functions);

#endif
