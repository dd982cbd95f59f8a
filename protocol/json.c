#include "protocol/json.h"

#include "base/utf8.h"

#include <ctype.h>
#include <inttypes.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>

/* cJSON's strings end at a NUL. Inside them, MARK MARKED_NUL stands for one, and MARK MARKED_MARK for the
 * byte MARK itself, which valid UTF-8 never holds. */
static const char MARK = '\xc0', MARKED_NUL = '\x80', MARKED_MARK = '\x81';
static const char REPLACEMENT[] = "\xef\xbf\xbd";
static const double LARGEST_EXACT = 9007199254740992.0;

/* Each value costs cJSON some 70 bytes, so the size of the text alone does not bound its memory well. */
enum { VALUE_LIMIT = 4000000, ESCAPE_BYTES = 6 };

typedef struct Rewriter {
  const char *next, *end;
  char *out;
} Rewriter;

static void copy_bytes(Rewriter *rewriter, size_t count) {
  while (count-- > 0 && rewriter->next < rewriter->end) *rewriter->out++ = *rewriter->next++;
}

static void write_marked(Rewriter *rewriter, char marked, size_t replaced) {
  *rewriter->out++ = MARK;
  *rewriter->out++ = marked;
  rewriter->next += replaced;
}

/* The UTF-16 unit of a \uXXXX escape, or -1 if none is there. */
static long escaped_unit(const char *at, const char *end) {
  if (end - at < ESCAPE_BYTES || at[0] != '\\' || at[1] != 'u') return -1;
  char digits[] = {at[2], at[3], at[4], at[5], '\0'};
  return strspn(digits, "0123456789abcdefABCDEF") == 4 ? strtol(digits, NULL, 16) : -1;
}

static void replace_escape(Rewriter *rewriter) {
  const char *start = rewriter->next;
  rewriter->next += 2;
  while (rewriter->next < rewriter->end && rewriter->next - start < ESCAPE_BYTES &&
         isalnum((unsigned char)*rewriter->next))
    rewriter->next++;
  for (const char *byte = REPLACEMENT; *byte; byte++) *rewriter->out++ = *byte;
}

static void rewrite_unicode_escape(Rewriter *rewriter) {
  long unit = escaped_unit(rewriter->next, rewriter->end);
  bool is_high = unit >= 0xd800 && unit < 0xdc00;
  long second = is_high ? escaped_unit(rewriter->next + ESCAPE_BYTES, rewriter->end) : -1;
  if (unit == 0)
    write_marked(rewriter, MARKED_NUL, ESCAPE_BYTES);
  else if (second >= 0xdc00 && second < 0xe000)
    copy_bytes(rewriter, (size_t)2 * ESCAPE_BYTES);
  else if (unit < 0 || (unit >= 0xd800 && unit < 0xe000))
    replace_escape(rewriter);
  else
    copy_bytes(rewriter, ESCAPE_BYTES);
}

/* From after the opening quote to after the closing one. */
static void rewrite_string(Rewriter *rewriter) {
  while (rewriter->next < rewriter->end && *rewriter->next != '"') {
    char byte = *rewriter->next;
    if (byte == '\\' && rewriter->end - rewriter->next > 1 && rewriter->next[1] == 'u')
      rewrite_unicode_escape(rewriter);
    else if (byte == '\0')
      write_marked(rewriter, MARKED_NUL, 1);
    else if (byte == MARK)
      write_marked(rewriter, MARKED_MARK, 1);
    else
      copy_bytes(rewriter, byte == '\\' ? 2 : 1);
  }
  copy_bytes(rewriter, 1);
}

/* Returns the limit that the text is past, if any. The output is at most twice as long. */
static const char *rewrite(Rewriter *rewriter) {
  long depth = 0;
  long values = 0;
  while (rewriter->next < rewriter->end) {
    char byte = *rewriter->next;
    copy_bytes(rewriter, 1);
    if (byte == '"') rewrite_string(rewriter);
    bool opens = byte == '[' || byte == '{';
    depth += opens - (byte == ']' || byte == '}');
    values += opens || byte == ',';
    if (depth > CJSON_NESTING_LIMIT) return "a message is past the limit of 1,000 levels of nesting";
    if (values > VALUE_LIMIT) return "a message is past the limit of 4,000,000 values";
  }
  return NULL;
}

static cJSON *parse_whole(const char *text, size_t length, const char **problem) {
  const char *end = NULL;
  cJSON *value = cJSON_ParseWithLengthOpts(text, length, &end, false);
  if (value && end + strspn(end, " \t\r\n") == text + length) return value;
  *problem = value ? "a message has more text after its JSON value" : "a message is not valid JSON";
  cJSON_Delete(value);
  return NULL;
}

cJSON *json_parse(const char *text, size_t length, const char **problem) {
  char *rewritten = malloc(2 * length + 1);
  if (!rewritten) {
    *problem = "there is no memory for a message";
    return NULL;
  }
  Rewriter rewriter = {.next = text, .end = text + length, .out = rewritten};
  *problem = rewrite(&rewriter);
  *rewriter.out = '\0';
  cJSON *value = *problem ? NULL : parse_whole(rewritten, (size_t)(rewriter.out - rewritten), problem);
  free(rewritten);
  return value;
}

static void append_escape(TextBuilder *text, uint32_t code_point) {
  if (code_point < 0x10000)
    text_append_format(text, "\\u%04" PRIx32, code_point);
  else
    text_append_format(text, "\\u%04" PRIx32 "\\u%04" PRIx32, 0xd7c0 + (code_point >> 10),
                       0xdc00 + (code_point & 0x3ff));
}

const char *json_print(Arena *arena, const cJSON *value) {
  char *printed = cJSON_PrintUnformatted(value);
  if (!printed) abort(); /* Out of memory, as in arena_alloc. */
  TextBuilder valid = {.arena = arena};
  size_t length = strlen(printed);
  size_t copied = 0;
  for (size_t at = 0; at < length;) {
    while (printed[at] >= ' ' && printed[at] <= '~') at++;
    if (at == length) break;
    Utf8Character character = utf8_decode(printed + at, length - at);
    if (printed[at] == MARK && printed[at + 1] == MARKED_NUL) character = (Utf8Character){0, 2, true};
    if (!character.is_valid || utf8_is_hidden(character.code_point)) {
      text_append_bytes(&valid, printed + copied, at - copied);
      if (character.is_valid)
        append_escape(&valid, character.code_point);
      else
        text_append(&valid, REPLACEMENT);
      copied = at + character.length;
    }
    at += character.length;
  }
  text_append_bytes(&valid, printed + copied, length - copied);
  cJSON_free(printed);
  return text_built(&valid);
}

const cJSON *json_get(const cJSON *object, const char *key) {
  return cJSON_IsObject(object) ? cJSON_GetObjectItemCaseSensitive(object, key) : NULL;
}

const char *json_string(const cJSON *value) {
  return cJSON_IsString(value) ? value->valuestring : NULL;
}

const char *json_bytes(Arena *arena, const cJSON *value, size_t *length) {
  const char *string = json_string(value);
  if (!string) return NULL;
  char *bytes = arena_alloc(arena, strlen(string) + 1);
  for (*length = 0; *string; string++) {
    char byte = *string;
    if (byte == MARK && *++string == MARKED_NUL) byte = '\0';
    bytes[(*length)++] = byte;
  }
  return bytes;
}

bool json_integer(const cJSON *value, int64_t *integer) {
  if (!cJSON_IsNumber(value) || value->valuedouble != floor(value->valuedouble)) return false;
  *integer = (int64_t)fmax(-LARGEST_EXACT, fmin(LARGEST_EXACT, value->valuedouble));
  return true;
}

bool json_has_string(const cJSON *array, const char *string) {
  if (!cJSON_IsArray(array)) return false;
  const cJSON *item = NULL;
  cJSON_ArrayForEach(item, array) {
    if (cJSON_IsString(item) && text_equal(item->valuestring, string)) return true;
  }
  return false;
}

void json_add_integer(cJSON *object, const char *key, int64_t integer) {
  char digits[sizeof "-9223372036854775808"];
  (void)snprintf(digits, sizeof digits, "%" PRId64, integer);
  cJSON_AddRawToObject(object, key, digits);
}

void json_add_visible(cJSON *object, const char *key, const char *text) {
  Arena arena = {0};
  cJSON_AddStringToObject(object, key, text_visible(&arena, text));
  arena_release(&arena);
}

cJSON *json_append_object(cJSON *array) {
  cJSON *object = cJSON_CreateObject();
  cJSON_AddItemToArray(array, object);
  return object;
}
