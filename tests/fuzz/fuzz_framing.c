/* The input is what arrives on the server's standard input. How it is cut into reads must not matter, and a
 * good message after bad input must get through. Each body is also parsed as JSON-RPC. */
#include "tests/fuzz/harness.h"

#include "base/utf8.h"
#include "protocol/frame.h"
#include "protocol/rpc.h"

static void parse_body(Frame frame) {
  Arena arena = {0};
  RpcMessage message = rpc_parse(&arena, frame.body, frame.length);
  cJSON *answer = message.kind == RPC_MALFORMED ? rpc_error(message.id, message.error, message.problem)
                  : message.kind == RPC_REQUEST ? rpc_result(message.id, cJSON_CreateString(message.method))
                                                : rpc_result(RPC_NO_ID, NULL);
  const char *text = json_print(&arena, answer), *problem = NULL;
  size_t length = strlen(text);
  for (size_t i = 0; i < length;) {
    Utf8Character character = utf8_decode(text + i, length - i);
    FUZZ_REQUIRE(character.is_valid);
    i += character.length;
  }
  cJSON *reread = json_parse(text, length, &problem);
  FUZZ_REQUIRE(reread);
  cJSON_Delete(reread);
  cJSON_Delete(answer);
  cJSON_Delete(message.root);
  arena_release(&arena);
}

static void feed(FrameReader *reader, const char *bytes, size_t length, size_t read_size, TextBuilder *log) {
  for (size_t used = 0; used < length;) {
    size_t offered = length - used < read_size ? length - used : read_size;
    Frame frame;
    size_t taken = frame_read(reader, bytes + used, offered, &frame);
    FUZZ_REQUIRE(0 < taken && taken <= offered && !(frame.body && frame.problem));
    used += taken;
    if (frame.problem) text_append_format(log, "%zu: %s\n", used, frame.problem);
    if (frame.body)
      text_append_format(log, "%zu: %zx\n", used, (size_t)text_hash_bytes(frame.body, frame.length));
    if (frame.body && read_size == SIZE_MAX) parse_body(frame);
  }
}

/* Between bodies, a good message gets through, and so does the one after it. */
static void require_recovery(FrameReader *reader, Arena *arena) {
  static const char MESSAGE[] = "Content-Length: 2\r\n\r\n{}";
  feed(reader, MESSAGE, strlen(MESSAGE), SIZE_MAX, &(TextBuilder){.arena = arena});
  Frame frame;
  FUZZ_REQUIRE(frame_read(reader, MESSAGE, strlen(MESSAGE), &frame) == strlen(MESSAGE) && frame.length == 2);
}

static const char *read_all(Arena *arena, const char *bytes, size_t length, size_t read_size) {
  FrameReader reader = {0};
  TextBuilder log = {.arena = arena};
  feed(&reader, bytes, length, read_size, &log);
  if (!reader.body) require_recovery(&reader, arena);
  frame_reader_release(&reader);
  return text_built(&log);
}

void fuzz_one(const char *bytes, size_t length) {
  enum { LONGEST_READ = 7 };
  Arena arena = {0};
  const char *whole = read_all(&arena, bytes, length, SIZE_MAX);
  FUZZ_REQUIRE(text_equal(whole, read_all(&arena, bytes, length, 1 + length % LONGEST_READ)));
  arena_release(&arena);
}
