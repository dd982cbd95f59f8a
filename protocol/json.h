/* json.h: cJSON with its traps closed. Parse on one thread only: cJSON writes a global. */
#ifndef PROTOCOL_JSON_H
#define PROTOCOL_JSON_H

#include "base/text.h"

#include <cjson/cJSON.h>

/* NULL, and a static sentence, if the text is not one JSON value. No string is cut short or refused: a lone
 * surrogate or a bad \u escape becomes U+FFFD, which is as wide in UTF-16, and json_bytes restores NULs. */
cJSON *json_parse(const char *text, size_t length, const char **problem);

/* Compact, and valid UTF-8 whatever the strings hold. A character that would hide text is escaped. */
const char *json_print(Arena *arena, const cJSON *value);

/* The accessors take NULL and values of any type, so that they chain. Keys are case-sensitive. */
const cJSON *json_get(const cJSON *object, const char *key);

/* NULL unless it is a string. For names and keywords; user text needs json_bytes. */
const char *json_string(const cJSON *value);

/* The exact bytes of a parsed string, with a NUL after them. NULL unless it is a string. */
const char *json_bytes(Arena *arena, const cJSON *value, size_t *length);

/* False unless it is a whole number. Clamps to plus or minus 2^53. */
bool json_integer(const cJSON *value, int64_t *integer);

bool json_has_string(const cJSON *array, const char *string);

/* In full, where cJSON would round a large one. */
void json_add_integer(cJSON *object, const char *key, int64_t integer);

/* For text that an editor shows: a character that would hide or reorder it becomes U+FFFD. */
void json_add_visible(cJSON *object, const char *key, const char *text);

/* Appends an empty object to an array, and returns it. */
cJSON *json_append_object(cJSON *array);

#endif
