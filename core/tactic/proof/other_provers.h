/* other_provers.h: the tactics of Lean, Rocq and Iris, for people who type them out of habit. */
#ifndef TACTIC_PROOF_OTHER_PROVERS_H
#define TACTIC_PROOF_OTHER_PROVERS_H

/* The step that does the job of such a tactic, quoted for a message; NULL for any other word. */
const char *foreign_step_counterpart(const char *word);

#endif
