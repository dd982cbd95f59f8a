/* annotation.h: the names of types, private to the elaborator. pretype.h has the rest of annotation.c. */
#ifndef ELAB_READ_ANNOTATION_H
#define ELAB_READ_ANNOTATION_H

#include "elab/read/preterm.h"

/* Whether `name` is that of a declared or a built-in type. */
bool annotation_names_type(Inference *inference, const char *name);

#endif
