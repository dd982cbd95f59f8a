"""Streams of every kind, a busy server, and the ways that a session ends."""

import fcntl
import io
import os
import pty
import signal
import socket
import subprocess
import tty

from client import CANCELLED, ServerTest, at, change, frame, memory_of, places, read_message
from support import PATIENCE_SECONDS, amaryllis, binary, theorem

SPIN = ("type count = Zero | More count\n"
        "def spin (c : count) (n : int) : int =\n"
        "  match c with | Zero => n | More d => spin d (2 * n) + spin d (2 * n + 1) end\n"
        f"def tall : count = {'More (' * 60}Zero{')' * 60}\n")
SLOW_COUNT = 200
SLOW_STEP, QUICK_STEP = 6, 4 + 4 * SLOW_COUNT + 2


def runaway(index):
    return f"theorem slow{index} : spin tall {index} = 0\nproof\n  compute\nqed\n"


# Each of the steps runs out of its budget, so together they outlast the patience of any test.
RUNAWAY = SPIN + "".join(map(runaway, range(SLOW_COUNT))) + theorem("quick")
SCRIPT = (frame({"id": 1, "method": "initialize", "params": {"capabilities": {}}})
          + frame({"id": 2, "method": "shutdown"}) + frame({"method": "exit"}))


def answered_ids(output):
    stream = io.BytesIO(output)
    return [message["id"] for message in iter(lambda: read_message(stream), None) if "result" in message]


class Streams(ServerTest):
    def test_files_in_and_out(self):
        with self.write("in", SCRIPT).open("rb") as source, self.write("out", "").open("wb") as sink:
            self.assertEqual(amaryllis("lsp", "--stdio", stdin=source, stdout=sink).returncode, 0)
        self.assertEqual(answered_ids((self.folder / "out").read_bytes()), [1, 2])

    def test_the_answers_are_written_before_the_exit(self):
        done = amaryllis("lsp", stdin=None, input=SCRIPT)
        self.assertEqual((done.returncode, answered_ids(done.stdout.encode())), (0, [1, 2]))

    def test_no_input(self):
        for options in [{}, {"preexec_fn": lambda: os.close(0)}, {"stdin": None, "input": SCRIPT[:30]}]:
            done = amaryllis("lsp", **options)
            self.assertEqual((done.returncode, done.stdout), (1, ""))

    def test_a_socket_keeps_its_flags(self):
        ours, theirs = socket.socketpair()
        with ours, theirs:
            ours.sendall(SCRIPT)
            flags = fcntl.fcntl(theirs, fcntl.F_GETFL)
            self.assertEqual(amaryllis("lsp", stdin=theirs, stdout=theirs).returncode, 0)
            self.assertEqual(fcntl.fcntl(theirs, fcntl.F_GETFL), flags)
            self.assertEqual(answered_ids(ours.recv(1 << 16)), [1, 2])

    def test_a_terminal(self):
        ours, theirs = pty.openpty()
        self.addCleanup(os.close, ours)
        self.addCleanup(os.close, theirs)
        tty.setraw(theirs)
        os.write(ours, SCRIPT)
        self.assertEqual(answered_ids(amaryllis("lsp", stdin=theirs).stdout.encode()), [1, 2])
        self.assertTrue(os.get_blocking(theirs))

    def test_a_terminal_stays_blocking_however_the_server_ends(self):
        for number in (signal.SIGHUP, signal.SIGKILL):
            ours, theirs = pty.openpty()
            with open(ours, "r+b", buffering=0) as screen, open(theirs, "rb") as terminal:
                tty.setraw(terminal)
                screen.write(frame({"id": 1, "method": "initialize", "params": {}}))
                with subprocess.Popen([binary(), "lsp"], stdin=terminal, stdout=terminal) as server:
                    screen.read(1)
                    server.send_signal(number)
                self.assertTrue(os.get_blocking(theirs), number)

    def test_a_process_that_was_never_visible_is_not_watched(self):
        """The server notices a new file at the same tick at which it looks for the process."""
        client = self.spawn()
        client.initialize(processId=2**31 - 1)
        document = client.open(self.uri(), 'import "late.amy"\n')
        self.assertTrue(client.settle(document))
        self.write("late.amy", "")
        client.wait_until(lambda: not document.diagnostics)

    def test_a_client_that_reads_late_loses_nothing(self):
        client = self.spawn()
        requests = [client.request_frame("initialize", {})]
        requests += [client.request_frame("x" * 10000) for _ in range(300)]
        requests += [client.request_frame("shutdown")]
        client.send(b"".join(data for _, data in requests) + frame({"method": "exit"}))
        client.expect_exit(0)
        self.assertEqual(len(client.responses), len(requests))


class Busy(ServerTest):
    def busy(self, client=None, **params):
        if not client:
            client = self.spawn("--jobs", "1")
            client.initialize(**params)
        document = client.open(self.uri(), RUNAWAY)
        while client.statistics()["headersElaborated"] <= SLOW_COUNT:  # No notification need come for that.
            pass
        client.wait_until(lambda: client.params_of("amaryllis/progress"))
        self.assertIsNone(document.settled_version)
        return client, document

    def test_references_do_not_wait_for_a_file_that_cannot_see_the_name(self):
        self.write("unrelated.amy", RUNAWAY)
        client, document = self.opened("def tall = 1\n#check tall\n")
        self.assertEqual(len(client.request("textDocument/references", at(document, 0, 4))), 2)

    def test_deleting_a_runaway_step_frees_its_thread(self):
        client, document = self.busy(self.start("--jobs", "1", "--budget", "8"))
        client.edit(document, change((SLOW_STEP, 2, QUICK_STEP, 9), "sorry"))
        self.assertEqual(places(client.settle(document)), [("sorry", SLOW_STEP, 2, SLOW_STEP, 7)])
        self.assertLess(memory_of(client, "VmHWM"), 3 << 30)  # Left to run, the step takes twice that.

    def test_replacing_a_runaway_step_in_the_proof_at_the_cursor(self):
        """Its budget would last for hours, and the next version of a proof waits until this one has stopped."""
        client = self.start("--jobs", "1", "--budget", "10000")
        document = client.open(self.uri(), SPIN + "theorem t : 0 < 1\nproof\n  auto\nqed\n")
        client.settle(document)
        for step in ["have h : spin tall 1 = 0 by compute", "auto"] * 3:
            client.edit(document, change((SLOW_STEP, 2, SLOW_STEP, 99), step))
            client.wait_until(lambda: document.published_version == document.version)
        self.assertEqual(client.settle(document), [])

    def test_an_edit_takes_a_thread_from_work_on_another_file(self):
        client = self.start("--jobs", "2", "--budget", "10000")
        edited = client.open(self.uri(), theorem("t"))
        client.settle(edited)
        endless = client.open(self.uri("b.amy"), "#eval (rec count n => count (n + 1)) 0\n" * 2)
        client.wait_until(lambda: endless.published_version == 1)
        client.edit(edited, change((2, 2, 2, 9), "exact g"))
        self.assertEqual(client.settle(edited)[0]["code"], "step-failed")
        self.assertIsNone(endless.settled_version)

    def test_other_goals_do_not_wait(self):
        client, document = self.busy()
        self.assertEqual(client.goals(document, QUICK_STEP, 2)["goals"][0]["conclusion"], "p")
        self.assertIsNone(document.settled_version)

    def test_a_cancelled_request_is_answered_once(self):
        client, document = self.busy()
        client.start_request("amaryllis/goals", at(document, SLOW_STEP, 2), "1")
        for request_id in ["1", "1", 12345]:
            client.notify("$/cancelRequest", {"id": request_id})
        self.assertEqual(client.response("1")["error"]["code"], CANCELLED)
        client.edit(document, {"text": ""})
        self.assertEqual(client.settle(document), [])

    def test_goals_do_not_wait_for_those_that_were_cancelled(self):
        """As when the cursor passes through slow proofs."""
        client, document = self.busy()
        data = b""
        for index in range(SLOW_COUNT):
            request_id, request = client.request_frame("amaryllis/goals", at(document, SLOW_STEP + 4 * index, 2))
            data += request + frame({"method": "$/cancelRequest", "params": {"id": request_id}})
        client.send(data)
        self.assertEqual(client.goals(document, QUICK_STEP, 2)["goals"][0]["conclusion"], "p")
        self.assertIsNone(document.settled_version)

    def test_closing_a_document_answers_its_requests(self):
        client, document = self.busy()
        request_id = client.start_request("amaryllis/goals", at(document, SLOW_STEP, 2))
        client.close(document)
        self.assertIsNone(client.response(request_id)["result"])

    def test_shutdown_answers_open_requests(self):
        client, document = self.busy()
        request_id = client.start_request("amaryllis/goals", at(document, SLOW_STEP, 2))
        client.shut_down()
        self.assertEqual(client.responses[request_id]["error"]["code"], CANCELLED)

    def test_exit_without_shutdown(self):
        client, _ = self.busy()
        client.notify("exit")
        client.expect_exit(1)

    def test_the_input_closes(self):
        client, _ = self.busy()
        client.input.close()
        client.expect_exit(1)

    def test_the_output_closes(self):
        client = self.spawn("--jobs", "1")
        client.send(frame({"id": 1, "method": "initialize", "params": {}}))
        client.open(self.uri(), RUNAWAY)
        while read_message(client.output).get("method") != "amaryllis/progress":
            pass
        client.output.close()
        client.expect_exit(1)

    def test_a_signal(self):
        client, _ = self.busy()
        client.process.terminate()
        client.expect_exit(1)

    def test_the_editor_is_gone(self):
        with subprocess.Popen(["sleep", str(PATIENCE_SECONDS)]) as editor:
            self.addCleanup(editor.kill)
            told_in_initialize, _ = self.busy(processId=editor.pid)
            told_in_call, _ = self.busy(self.start("--jobs", "1", f"--clientProcessId={editor.pid}"))
            editor.kill()
        told_in_initialize.expect_exit(1)
        told_in_call.expect_exit(1)

    def test_a_step_past_its_budget_is_marked_and_the_rest_is_checked(self):
        text = SPIN + runaway(0) + theorem("t", "exact g")
        _, document = self.opened(text, "--budget", "0.01")
        self.assertIn("--budget", document.diagnostics[0]["message"])
        self.assertEqual([place[1] for place in places(document.diagnostics)], [SLOW_STEP, SLOW_STEP + 4])
