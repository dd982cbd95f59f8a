/* program_group.h: programs that `and` joins. A value cannot hold itself, so they reach one another through a
 * hidden function, the *group*, which maps each index to a member. A member starts with a *link*,
 * `let g = group 1 in`, for each other one that it calls. */
#ifndef ELAB_KNOWN_PROGRAM_GROUP_H
#define ELAB_KNOWN_PROGRAM_GROUP_H

#include "elab/known/known.h"

/* What the group calls itself. No user can write it. */
#define GROUP_NAME "%group"

/* The hint key of the members. */
const char *group_key(Arena *arena, const Constant *group);

/* The group that `EApp (EVal group) (EVal index)` calls; NULL for any other term. */
const Constant *linked_group(Theory *theory, const Term *call);

/* The member that such a call gives, or NULL. */
const Constant *linked_member(Theory *theory, const Term *call);

/* |- after_steps fuel call = EVal member, or NULL. */
const Theorem *prove_link(Theory *theory, const Term *call);

/* The group of a program that calls another member; else NULL. */
const Constant *group_of_member(Theory *theory, const Constant *program);

#endif
