/* vacuity.h: statements that are true only because their hypotheses or their precondition can never hold.
 * The search is sound and incomplete, and the same on every machine. */
#ifndef TACTIC_VACUITY_VACUITY_H
#define TACTIC_VACUITY_VACUITY_H

#include "elab/elab.h"

typedef struct Declaration Declaration;

/* False if the theorem or axiom assumes nothing. Cheap enough to ask of every header. */
bool vacuity_is_possible(Theory *theory, const Entity *claim);

/* Adds warnings, with spans in `declaration`, which declared `claim` and need have no proof. Takes a small
 * share of the budget. */
void vacuity_warn(Elaborator *elaborator, const Entity *claim, const Declaration *declaration);

#endif
