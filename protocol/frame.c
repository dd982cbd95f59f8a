#include "protocol/frame.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

static const char LENGTH_NAME[] = "Content-Length:";
static const char EXPECTED_HEADER[] = "expected a Content-Length header, but found other text";

static void lose_track(FrameReader *reader, Frame *frame, const char *problem) {
  if (!reader->is_lost) frame->problem = problem;
  reader->is_lost = true;
}

/* The last place is the right one when the line starts with the remains of a broken message. */
static const char *find_length_name(const char *line, size_t length) {
  for (size_t start = length; start-- > 0;)
    if (strncasecmp(line + start, LENGTH_NAME, strlen(LENGTH_NAME)) == 0) return line + start;
  return NULL;
}

static bool is_header(const char *line) {
  size_t length = 0;
  while (isalnum((unsigned char)line[length]) || line[length] == '-') length++;
  return length > 0 && line[length] == ':';
}

static void read_length(FrameReader *reader, const char *value, Frame *frame) {
  value += strspn(value, " \t");
  char *end = NULL;
  unsigned long long length = strtoull(value, &end, 10);
  bool is_number = isdigit((unsigned char)*value) && end[strspn(end, " \t")] == '\0';
  reader->has_length = is_number && length <= FRAME_BODY_LIMIT;
  if (reader->has_length) {
    reader->body_length = (size_t)length;
    reader->is_sampling = false;
    return;
  }
  reader->is_lost = true;
  reader->is_sampling = is_number;
  reader->sample_length = 0;
  frame->problem = is_number ? FRAME_TOO_LARGE : "expected a number of bytes after Content-Length";
}

static void end_headers(FrameReader *reader, Frame *frame) {
  if (reader->has_length) {
    reader->body = arena_alloc(&reader->arena, reader->body_length);
    reader->body_filled = 0;
    reader->is_lost = false;
  } else if (reader->has_header) {
    lose_track(reader, frame, "a message has no Content-Length header");
  }
  reader->has_header = reader->has_length = false;
}

static void end_line(FrameReader *reader, Frame *frame) {
  size_t length = reader->line_length;
  if (length > 0 && reader->line[length - 1] == '\r') length--;
  reader->line[length] = '\0';
  reader->line_length = 0;
  const char *name = find_length_name(reader->line, length);
  if (length == 0) {
    end_headers(reader, frame);
  } else if (name) {
    if (name != reader->line) lose_track(reader, frame, EXPECTED_HEADER);
    read_length(reader, name + strlen(LENGTH_NAME), frame);
  } else if (is_header(reader->line)) {
    reader->has_header = true;
  } else {
    lose_track(reader, frame, EXPECTED_HEADER);
  }
}

static void take_sample(FrameReader *reader, char byte, Frame *frame) {
  reader->sample[reader->sample_length++] = byte;
  if (reader->sample_length < FRAME_SAMPLE_BYTES) return;
  reader->is_sampling = false;
  *frame = (Frame){.sample = reader->sample, .length = reader->sample_length};
}

static void read_header_byte(FrameReader *reader, char byte, Frame *frame) {
  if (reader->is_sampling && byte != '\n') take_sample(reader, byte, frame);
  if (byte == '\n') {
    end_line(reader, frame);
    return;
  }
  if (reader->line_length == FRAME_LINE_BYTES - 1) {
    size_t kept = FRAME_LINE_BYTES / 4;
    memmove(reader->line, reader->line + reader->line_length - kept, kept);
    reader->line_length = kept;
    lose_track(reader, frame, EXPECTED_HEADER);
  }
  reader->line[reader->line_length++] = byte;
}

size_t frame_read(FrameReader *reader, const char *bytes, size_t length, Frame *frame) {
  *frame = (Frame){0};
  if (!reader->body) arena_release(&reader->arena);
  size_t used = 0;
  while (used < length && !reader->body && !frame->problem && !frame->sample)
    read_header_byte(reader, bytes[used++], frame);
  if (!reader->body) return used;

  size_t wanted = reader->body_length - reader->body_filled;
  size_t taken = wanted < length - used ? wanted : length - used;
  memcpy(reader->body + reader->body_filled, bytes + used, taken);
  reader->body_filled += taken;
  if (taken == wanted) {
    *frame = (Frame){.body = reader->body, .length = reader->body_length};
    reader->body = NULL;
  }
  return used + taken;
}

void frame_reader_release(FrameReader *reader) {
  arena_release(&reader->arena);
  *reader = (FrameReader){0};
}

size_t frame_write_header(char header[FRAME_HEADER_BYTES], size_t body_length) {
  return (size_t)snprintf(header, FRAME_HEADER_BYTES, "%s %zu\r\n\r\n", LENGTH_NAME, body_length);
}
