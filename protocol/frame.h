/* frame.h: cutting a stream of bytes into messages, each after a Content-Length header.
 * After bad input the reader reports one problem and looks for the next such header. JSON cannot hold one,
 * since a header ends in a raw line break, so this also passes over a body that is too large to keep. */
#ifndef PROTOCOL_FRAME_H
#define PROTOCOL_FRAME_H

#include "base/arena.h"

#define FRAME_BODY_LIMIT ((size_t)64 << 20)

#define FRAME_TOO_LARGE "a message is past the limit of 64 MiB"

enum { FRAME_LINE_BYTES = 256, FRAME_SAMPLE_BYTES = 8192 };

/* A zeroed FrameReader is ready. */
typedef struct FrameReader {
  char line[FRAME_LINE_BYTES]; /* The end of the header line so far. */
  size_t line_length;
  bool has_header, has_length;
  bool is_lost; /* A problem has been reported, and no message has begun since. */
  Arena arena;
  char *body; /* NULL while headers are read. */
  size_t body_length, body_filled;
  bool is_sampling; /* A body is being passed over, and its start has not been handed on yet. */
  size_t sample_length;
  char sample[FRAME_SAMPLE_BYTES];
} FrameReader;

/* At most one of `body`, `sample` and `problem` is set. They are valid until the next call on the reader. */
typedef struct Frame {
  const char *body;
  const char *sample; /* The start of a body that is too large: it comes after that problem. */
  size_t length;
  const char *problem;
} Frame;

/* Reads up to the end of the next message or problem, and returns the number of bytes that it used. */
size_t frame_read(FrameReader *reader, const char *bytes, size_t length, Frame *frame);

void frame_reader_release(FrameReader *reader);

enum { FRAME_HEADER_BYTES = 48 };

/* Writes the header for a body, and returns its length. */
size_t frame_write_header(char header[FRAME_HEADER_BYTES], size_t body_length);

#endif
