/* The input is a session with the language server: a message on each line. At an empty line, and at the end,
 * the client waits for its answers, so a request that gets none is a hang. The whole server runs in this
 * process, with a pair of connected sockets for its standard streams. */
#include "tests/fuzz/harness.h"

#include "protocol/frame.h"
#include "protocol/rpc.h"
#include "server/session.h"

#include <errno.h>
#include <pthread.h>
#include <stdio.h>
#include <sys/socket.h>
#include <unistd.h>

typedef struct Client {
  int socket;
  FrameReader reader;
  size_t asked, answered;
  bool has_ended;
} Client;

static RpcKind kind_of(const char *body, size_t length) {
  Arena arena = {0};
  RpcMessage message = rpc_parse(&arena, body, length);
  cJSON_Delete(message.root);
  arena_release(&arena);
  return message.kind;
}

static void take_frame(Client *client, Frame frame) {
  FUZZ_REQUIRE(!frame.problem);
  if (!frame.body) return;
  RpcKind kind = kind_of(frame.body, frame.length);
  FUZZ_REQUIRE(kind != RPC_MALFORMED);
  if (kind == RPC_RESPONSE) client->answered++;
  FUZZ_REQUIRE(client->answered <= client->asked);
}

static void receive(Client *client) {
  char bytes[BUFSIZ];
  ssize_t length = read(client->socket, bytes, sizeof bytes);
  if (length < 0 && errno == EINTR) return;
  client->has_ended = length <= 0;
  for (size_t used = 0; length > 0 && used < (size_t)length;) {
    Frame frame;
    used += frame_read(&client->reader, bytes + used, (size_t)length - used, &frame);
    take_frame(client, frame);
  }
}

static void await_answers(Client *client) {
  while (client->answered < client->asked && !client->has_ended) receive(client);
}

/* The socket has room for any input of the lengths that are tried. */
static void send_message(Client *client, const char *body, size_t length) {
  RpcKind kind = kind_of(body, length);
  if (kind == RPC_REQUEST || kind == RPC_MALFORMED) client->asked++;
  char header[FRAME_HEADER_BYTES];
  struct iovec parts[] = {{header, frame_write_header(header, length)}, {(void *)body, length}};
  struct msghdr message = {.msg_iov = parts, .msg_iovlen = ARRAY_LENGTH(parts)};
  while (sendmsg(client->socket, &message, MSG_NOSIGNAL) < 0 && errno == EINTR) continue;
}

static void converse(Client *client, const char *bytes, size_t length) {
  for (size_t start = 0; start < length && !client->has_ended;) {
    const char *end = memchr(bytes + start, '\n', length - start);
    size_t line_length = end ? (size_t)(end - bytes) - start : length - start;
    if (line_length == 0)
      await_answers(client);
    else
      send_message(client, bytes + start, line_length);
    start += line_length + 1;
  }
  await_answers(client);
  shutdown(client->socket, SHUT_WR);
  while (!client->has_ended) receive(client);
}

static void *serve(void *unused) {
  AmyWorkspace *workspace = amy_workspace_create(FUZZ_BUDGET_FACTOR);
  session_serve(workspace, &(Options){.command = COMMAND_LSP, .budget = FUZZ_BUDGET_FACTOR, .jobs = 1});
  amy_workspace_destroy(workspace);
  shutdown(STDOUT_FILENO, SHUT_RDWR);
  return unused;
}

void fuzz_one(const char *bytes, size_t length) {
  int ends[2];
  FUZZ_REQUIRE(socketpair(AF_UNIX, SOCK_STREAM, 0, ends) == 0);
  FUZZ_REQUIRE(dup2(ends[1], STDIN_FILENO) >= 0 && dup2(ends[1], STDOUT_FILENO) >= 0);
  close(ends[1]);
  pthread_t server;
  FUZZ_REQUIRE(pthread_create(&server, NULL, serve, NULL) == 0);
  Client client = {.socket = ends[0]};
  converse(&client, bytes, length);
  pthread_join(server, NULL);
  close(client.socket);
  frame_reader_release(&client.reader);
}
