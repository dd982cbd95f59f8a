/* bad_path.h: a path on which a program surely does not return. A path that is only long is never one. */
#ifndef EVAL_BAD_PATH_H
#define EVAL_BAD_PATH_H

#include "eval/machine.h"

/* What each coin shows, or each `rand`. */
typedef struct Face {
  int64_t shown;
  int64_t count; /* Of the outcomes of `rand`; 0 for a coin. */
} Face;

typedef VECTOR(Face) Faces;

typedef struct BadPath {
  Faces coins;        /* Up to the fault, or to the end of the loop's first round. */
  const Fault *fault; /* NULL for a loop. */

  size_t lead_in; /* How many of the coins come before the loop. */
  /* The calls at which two rounds start, as records: `pointer` is a Function, and the parts are the heap and
   * the arguments, the last first. */
  const Value *calls[2];
  bool is_same_state;
} BadPath;

/* `program` and `cells` are as for `explore`. With `may_retry`, a loop counts only if it tosses no coin: the
 * others may have the probability 0. NULL says nothing of the program. */
const BadPath *bad_path_find(Store *store, const Value *program, Values cells, bool may_retry);

/* "once its coins show true, false, the program is stuck at `fst 3`: expected a pair, found `3`" */
const char *bad_path_text(Interpreter *interpreter, const BadPath *path);

#endif
