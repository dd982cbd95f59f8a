/* tuple_name.h: a binder over a tuple binds one variable, whose name is the pattern, as in `(a, (b, _))`.
 * The printer gets the pattern back from it. */
#ifndef ELAB_KNOWN_TUPLE_NAME_H
#define ELAB_KNOWN_TUPLE_NAME_H

#include "syntax/tree.h"

const char *tuple_name_of(Arena *arena, const Node *binder);

/* The names of its two components. False if `name` is NULL or no pattern. */
bool tuple_name_split(Arena *arena, const char *name, const char *halves[2]);

/* What a variable of this name is called where it is needed whole. */
static inline const char *tuple_name_plain(const char *name) {
  return name && *name == '(' ? "p" : name;
}

#endif
