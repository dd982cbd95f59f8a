/* transport.h: messages on standard input and output, whether those are pipes, sockets, terminals or files.
 */
#ifndef SERVER_TRANSPORT_H
#define SERVER_TRANSPORT_H

#include "protocol/frame.h"

#include <uv.h>

enum { TRANSPORT_READ_BYTES = 1 << 16 };

typedef struct TransportListener {
  void *context;
  void (*on_frame)(void *context, Frame frame);
  void (*on_quiet)(void *context); /* The input so far has been handed over, or the output has drained. */
  void (*on_end)(void *context);   /* The input has ended, or the output has broken. May come twice. */
} TransportListener;

typedef union Stream {
  uv_stream_t any;
  uv_pipe_t pipe;
  uv_tty_t terminal;
} Stream;

typedef struct Transport {
  TransportListener listener;
  uv_loop_t *loop;
  Stream input, output;
  uv_fs_t file_read; /* libuv aborts if it is asked to poll a file. */
  int input_flags, output_flags;
  bool is_reading, is_broken;
  size_t writes_pending;
  FrameReader reader;
  char chunk[TRANSPORT_READ_BYTES];
} Transport;

/* False if the streams cannot be used. It must be closed either way, and stay in place until the loop ends.
 */
bool transport_open(Transport *transport, uv_loop_t *loop, TransportListener listener);

/* Never blocks, and never calls the listener. */
void transport_send(Transport *transport, const char *body);

/* Whether so much output waits that anything which can be sent later should be. */
bool transport_is_congested(const Transport *transport);

bool transport_is_flushed(const Transport *transport);

/* Whether nobody reads the output any more. Finds that out without writing. */
bool transport_is_abandoned(const Transport *transport);

void transport_stop_reading(Transport *transport);

/* Drops output that is not flushed, and gives the streams back as they were. */
void transport_close(Transport *transport);

#endif
