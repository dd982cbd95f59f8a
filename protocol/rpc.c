#include "protocol/rpc.h"

#include <math.h>

const char *rpc_id(Arena *arena, const cJSON *value) {
  int64_t integer = 0;
  if (json_integer(value, &integer) && isfinite(value->valuedouble))
    return text_format(arena, "%.0f", value->valuedouble);
  return cJSON_IsString(value) ? json_print(arena, value) : NULL;
}

/* Fills in the message, or says what is wrong with it. */
static const char *classify(Arena *arena, RpcMessage *message) {
  const cJSON *root = message->root;
  if (!cJSON_IsObject(root)) return "expected a message to be one JSON object";
  const cJSON *id = json_get(root, "id");
  if (!json_get(root, "method") && (json_get(root, "result") || json_get(root, "error"))) {
    message->kind = RPC_RESPONSE;
    if (rpc_id(arena, id)) message->id = rpc_id(arena, id);
    return NULL;
  }
  const char *id_text = rpc_id(arena, id);
  if (id && !id_text) return "expected `id` to be a string or a whole number";
  if (id) message->id = id_text;
  const char *version = json_string(json_get(root, "jsonrpc"));
  if (!version || !text_equal(version, "2.0")) return "expected `jsonrpc` to be \"2.0\"";
  message->method = json_string(json_get(root, "method"));
  if (!message->method) return "expected `method` to be a string";
  message->params = json_get(root, "params");
  message->kind = id ? RPC_REQUEST : RPC_NOTIFICATION;
  return NULL;
}

RpcMessage rpc_parse(Arena *arena, const char *body, size_t length) {
  RpcMessage message = {.kind = RPC_MALFORMED, .id = RPC_NO_ID, .error = RPC_PARSE_ERROR};
  message.root = json_parse(body, length, &message.problem);
  if (!message.root) return message;
  message.error = RPC_INVALID_REQUEST;
  message.problem = classify(arena, &message);
  return message;
}

static cJSON *envelope(const char *id) {
  cJSON *message = cJSON_CreateObject();
  cJSON_AddStringToObject(message, "jsonrpc", "2.0");
  if (id) cJSON_AddRawToObject(message, "id", id);
  return message;
}

cJSON *rpc_result(const char *id, cJSON *result) {
  cJSON *message = envelope(id);
  cJSON_AddItemToObject(message, "result", result ? result : cJSON_CreateNull());
  return message;
}

cJSON *rpc_error(const char *id, RpcError error, const char *message) {
  cJSON *response = envelope(id);
  cJSON *details = cJSON_AddObjectToObject(response, "error");
  json_add_integer(details, "code", error);
  json_add_visible(details, "message", message);
  return response;
}

cJSON *rpc_notification(const char *method, cJSON *params) {
  return rpc_request(NULL, method, params);
}

cJSON *rpc_request(const char *id, const char *method, cJSON *params) {
  cJSON *message = envelope(id);
  cJSON_AddStringToObject(message, "method", method);
  cJSON_AddItemToObject(message, "params", params);
  return message;
}
