#include "server/transport.h"

#include <fcntl.h>
#include <poll.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

enum { CONGESTED_BYTES = 1 << 20 };

typedef struct Write {
  uv_write_t request;
  char bytes[];
} Write;

static void take_input(Transport *transport, size_t length) {
  for (size_t used = 0; used < length && transport->is_reading;) {
    Frame frame;
    used += frame_read(&transport->reader, transport->chunk + used, length - used, &frame);
    if (frame.body || frame.sample || frame.problem)
      transport->listener.on_frame(transport->listener.context, frame);
  }
  transport->listener.on_quiet(transport->listener.context);
}

static void lend_chunk(uv_handle_t *input, size_t suggested, uv_buf_t *buffer) {
  (void)suggested;
  Transport *transport = input->data;
  *buffer = uv_buf_init(transport->chunk, sizeof transport->chunk);
}

static void after_stream_read(uv_stream_t *input, ssize_t length, const uv_buf_t *buffer) {
  (void)buffer;
  Transport *transport = input->data;
  if (length < 0)
    transport->listener.on_end(transport->listener.context);
  else
    take_input(transport, (size_t)length);
}

static int read_file(Transport *transport);

static void after_file_read(uv_fs_t *request) {
  Transport *transport = request->data;
  ssize_t length = request->result;
  uv_fs_req_cleanup(request);
  if (length > 0 && transport->is_reading) take_input(transport, (size_t)length);
  if (transport->is_reading && (length <= 0 || read_file(transport) != 0))
    transport->listener.on_end(transport->listener.context);
}

static int read_file(Transport *transport) {
  uv_buf_t buffer = uv_buf_init(transport->chunk, sizeof transport->chunk);
  return uv_fs_read(transport->loop, &transport->file_read, STDIN_FILENO, &buffer, 1, -1, after_file_read);
}

/* libuv opens a terminal afresh, so that the shell which shares it never finds it non-blocking. The stream
 * must be closed even if this fails. */
static int open_stream(Transport *transport, Stream *stream, int file) {
  bool is_terminal =
      uv_guess_handle(file) == UV_TTY && uv_tty_init(transport->loop, &stream->terminal, file, 0) == 0;
  if (!is_terminal) uv_pipe_init(transport->loop, &stream->pipe, false);
  stream->any.data = transport;
  if (is_terminal || (file == STDIN_FILENO && uv_guess_handle(file) == UV_FILE)) return 0;
  return uv_pipe_open(&stream->pipe, file);
}

static int start_reading(Transport *transport) {
  uv_handle_type kind = uv_guess_handle(STDIN_FILENO);
  if (kind == UV_FILE) return read_file(transport);
  if (kind != UV_NAMED_PIPE && kind != UV_TTY && kind != UV_TCP) return UV_EINVAL;
  return uv_read_start(&transport->input.any, lend_chunk, after_stream_read);
}

bool transport_open(Transport *transport, uv_loop_t *loop, TransportListener listener) {
  *transport = (Transport){.listener = listener,
                           .loop = loop,
                           .input_flags = fcntl(STDIN_FILENO, F_GETFL),
                           .output_flags = fcntl(STDOUT_FILENO, F_GETFL),
                           .is_reading = true};
  (void)signal(SIGPIPE, SIG_IGN);
  transport->file_read.data = transport;
  int input_error = open_stream(transport, &transport->input, STDIN_FILENO);
  int output_error = open_stream(transport, &transport->output, STDOUT_FILENO);
  return !input_error && !output_error && start_reading(transport) == 0;
}

static void after_write(uv_write_t *request, int status) {
  Transport *transport = request->handle->data;
  free(request);
  transport->writes_pending--;
  if (status == UV_ECANCELED) return;
  if (status < 0) {
    transport->is_broken = true;
    transport->listener.on_end(transport->listener.context);
  } else if (transport->writes_pending == 0) {
    transport->listener.on_quiet(transport->listener.context);
  }
}

void transport_send(Transport *transport, const char *body) {
  if (transport->is_broken) return;
  size_t length = strlen(body);
  Write *write = malloc(sizeof(Write) + FRAME_HEADER_BYTES + length);
  if (!write) abort();
  size_t header_length = frame_write_header(write->bytes, length);
  memcpy(write->bytes + header_length, body, length + 1);
  uv_buf_t buffer = {.base = write->bytes, .len = header_length + length};
  if (uv_write(&write->request, &transport->output.any, &buffer, 1, after_write) == 0) {
    transport->writes_pending++;
  } else {
    transport->is_broken = true;
    free(write);
  }
}

bool transport_is_congested(const Transport *transport) {
  return uv_stream_get_write_queue_size(&transport->output.any) > CONGESTED_BYTES;
}

bool transport_is_flushed(const Transport *transport) {
  return transport->writes_pending == 0 || transport->is_broken;
}

bool transport_is_abandoned(const Transport *transport) {
  struct pollfd output = {.fd = STDOUT_FILENO};
  return transport->is_broken || (poll(&output, 1, 0) > 0 && (output.revents & (POLLERR | POLLHUP)));
}

void transport_stop_reading(Transport *transport) {
  transport->is_reading = false;
  uv_read_stop(&transport->input.any);
}

void transport_close(Transport *transport) {
  transport_stop_reading(transport);
  uv_close((uv_handle_t *)&transport->input, NULL);
  uv_close((uv_handle_t *)&transport->output, NULL);
  frame_reader_release(&transport->reader);
  (void)fcntl(STDIN_FILENO, F_SETFL, transport->input_flags);
  (void)fcntl(STDOUT_FILENO, F_SETFL, transport->output_flags);
}
