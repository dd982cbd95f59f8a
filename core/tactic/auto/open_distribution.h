/* open_distribution.h: the end of a path whose law is being inferred. */
#ifndef TACTIC_AUTO_OPEN_DISTRIBUTION_H
#define TACTIC_AUTO_OPEN_DISTRIBUTION_H

#include "tactic/goal/goal.h"

/* The variable stands for a law, or for a property of one. A search assumes `found = variable`. */
typedef struct OpenLaw {
  const Term *variable, *found;
  const Goal *start; /* What is found must make sense here. */
} OpenLaw;

/* Whether the claim is `law = variable` or `variable law`. */
bool is_open_claim(Prover *prover, const OpenLaw *open, const Term *claim);

/* Closes such a goal, and notes what it found. False if another goal found something else. */
bool assume_open_claim(Prover *prover, OpenLaw *open, Goal *goal);

#endif
