/* image_write.h: laying terms and theorems out flat, for image.h. Trusted, and linked into stage 0 only.
 * Equal structures are stored once, and nothing depends on an address, so one library gives one image. */
#ifndef KERNEL_IMAGE_WRITE_H
#define KERNEL_IMAGE_WRITE_H

#include "kernel/promise.h"

typedef struct ImageWriter ImageWriter;
typedef size_t ImagePlace; /* An offset in bytes. 0 stands for NULL. */
typedef VECTOR(uintptr_t) ImageWords;

/* NULL unless promises_judge finds every claim proved. So no axiom gets into an image. */
ImageWriter *image_start(Kernel *kernel, size_t count, Standing *claims);

ImagePlace image_text(ImageWriter *writer, const char *text);
ImagePlace image_type(ImageWriter *writer, const Type *type);
ImagePlace image_former(ImageWriter *writer, const TypeFormer *former);
ImagePlace image_constant(ImageWriter *writer, const Constant *constant);

/* Without this, an opaque constant is stored as an abstract one. */
void image_definition(ImageWriter *writer, const Constant *constant);

/* Stores it as resting on nothing. Spoils the image if it has a hypothesis, or uses a promise that is not
 * one of the claims. */
ImagePlace image_theorem(ImageWriter *writer, const Theorem *theorem);

/* For the caller's own structures: zeroed room, a field that is no pointer, and a field that is one. */
ImagePlace image_reserve(ImageWriter *writer, size_t size);
void image_set(ImageWriter *writer, ImagePlace place, const void *bytes, size_t size);
void image_link(ImageWriter *writer, ImagePlace place, ImagePlace target);

#define IMAGE_COPY(writer, place, Struct, field, from)                                                       \
  image_set(writer, (place) + offsetof(Struct, field), &(from)->field, sizeof((from)->field))
#define IMAGE_LINK(writer, place, Struct, field, target)                                                     \
  image_link(writer, (place) + offsetof(Struct, field), target)

/* The contents of amy_library_image. Empty if the image is spoiled. */
ImageWords image_finish(ImageWriter *writer, ImagePlace root);

#endif
