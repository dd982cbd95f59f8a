/* library_name.h: `library'length` is the library's `length`, also where the user's own name hides that. */
#ifndef ELAB_KNOWN_LIBRARY_NAME_H
#define ELAB_KNOWN_LIBRARY_NAME_H

#include "base/text.h"

#define LIBRARY_PREFIX "library'"

/* `length`, of `library'length` and of `length`. */
static inline const char *library_name_stem(const char *name) {
  return text_starts_with(name, LIBRARY_PREFIX) ? name + strlen(LIBRARY_PREFIX) : name;
}

#endif
