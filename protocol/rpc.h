/* rpc.h: the messages of JSON-RPC 2.0. */
#ifndef PROTOCOL_RPC_H
#define PROTOCOL_RPC_H

#include "protocol/json.h"

typedef enum RpcError {
  RPC_PARSE_ERROR = -32700,
  RPC_INVALID_REQUEST = -32600,
  RPC_METHOD_NOT_FOUND = -32601,
  RPC_INVALID_PARAMS = -32602,
  RPC_NOT_INITIALIZED = -32002,
  RPC_CANCELLED = -32800,
  RPC_CONTENT_MODIFIED = -32801,
  RPC_REQUEST_FAILED = -32803,
} RpcError;

typedef enum RpcKind { RPC_MALFORMED, RPC_REQUEST, RPC_NOTIFICATION, RPC_RESPONSE } RpcKind;

/* Ids are kept as JSON text, so that they go back exactly as they came. */
#define RPC_NO_ID "null"

typedef struct RpcMessage {
  RpcKind kind;
  cJSON *root; /* The caller deletes it; `method` and `params` point into it. */
  const char *id;
  const char *method;
  const cJSON *params; /* May be NULL. */
  RpcError error;      /* With `problem`, the answer to a malformed message. */
  const char *problem;
} RpcMessage;

RpcMessage rpc_parse(Arena *arena, const char *body, size_t length);

/* NULL unless the value is a string or a whole number. */
const char *rpc_id(Arena *arena, const cJSON *value);

/* These take over `result` and `params`. A NULL result is JSON's null. */
cJSON *rpc_result(const char *id, cJSON *result);
cJSON *rpc_error(const char *id, RpcError error, const char *message);
cJSON *rpc_notification(const char *method, cJSON *params);
cJSON *rpc_request(const char *id, const char *method, cJSON *params);

#endif
