/* image.h: loading the library that was checked when this program was built.
 * Trusted: it is the one way to get a theorem without proving it. It takes no input but the array that is
 * linked into the program, so no file can reach it. */
#ifndef KERNEL_IMAGE_H
#define KERNEL_IMAGE_H

#include "kernel/type.h"

/* A count n; n words of structures, in which a pointer is an offset in bytes; then a bit for each of those
 * words that is a pointer. Of the structures, the first word points to the basis and the second to the root.
 */
extern const uintptr_t amy_library_image[];

enum { IMAGE_WORD_BITS = 8 * sizeof(uintptr_t) };

/* Copies the image into `arena`, and returns its root. NULL if it is empty, as it is in stage 0. */
const void *image_load(Arena *arena, const Basis **basis);

#endif
