"""URIs and imports."""

import os

from client import ServerTest, change, places
from support import theorem

GOOD = "def answer : int = 1\n"
BAD = "def answer : bool = true\n"


def importer(name="b.amy"):
    return f'import "{name}"\ndef use : int = answer\n'


def error_lines(diagnostics):
    return [item["range"]["start"]["line"] for item in diagnostics if item["severity"] == 1]


class Uris(ServerTest):
    def test_an_encoded_uri_finds_its_imports_and_comes_back_as_it_was(self):
        self.write("μ 100%/b.amy", GOOD)
        client = self.start()
        document = client.open(self.folder.as_uri() + "/%ce%BC%20100%25/%61.amy", importer())
        self.assertEqual(client.settle(document), [])

    def test_another_spelling_names_the_same_document(self):
        client, document = self.opened(theorem("t"))
        client.send(client.edit_frame(document, change((2, 8, 2, 9), "g")).replace(b"file:", b"FILE:"))
        self.assertEqual(error_lines(client.settle(document)), [2])

    def test_a_buffer_that_was_never_saved(self):
        client = self.start()
        for uri in ["untitled:Untitled-1", "file://", self.uri("no/such/folder.amy")]:
            document = client.open(uri, theorem("t", "exact g"))
            self.assertEqual(places(client.settle(document)), [("step-failed", 2, 2, 2, 9)])

    def test_opening_twice_replaces_the_text(self):
        client, document = self.opened(theorem("t", "exact g"))
        self.assertEqual(client.settle(client.open(document.uri, theorem("t"))), [])


class Imports(ServerTest):
    def test_a_buffer_overrides_the_disk_until_it_is_closed(self):
        self.write("b.amy", GOOD)
        client, document = self.opened(importer())
        imported = client.open(self.uri("b.amy"), BAD)
        client.wait_until(lambda: error_lines(client.settle(document)) == [1])
        client.edit(imported, {"text": GOOD})
        client.wait_until(lambda: client.settle(document) == [])
        client.edit(imported, {"text": BAD})
        client.wait_until(lambda: error_lines(client.settle(document)) == [1])
        client.close(imported)
        client.wait_until(lambda: client.settle(document) == [])

    def test_a_link_and_its_target_are_one_file(self):
        os.symlink(self.write("b.amy", GOOD), self.folder / "link.amy")
        client, document = self.opened('import "b.amy"\n' + importer("link.amy"))
        self.assertEqual(document.diagnostics, [])
        client.open(self.uri("link.amy"), BAD)
        client.wait_until(lambda: error_lines(client.settle(document)) == [2])

    def test_a_file_that_appears_changes_and_goes(self):
        watching = {"workspace": {"didChangeWatchedFiles": {"dynamicRegistration": True}}}
        client, document = self.opened(importer(), capabilities=watching)
        [registration] = client.params_of("client/registerCapability")[0]["registrations"]
        self.assertEqual(registration["registerOptions"], {"watchers": [{"globPattern": "**/*.amy"}]})
        path = self.write("b.amy", GOOD)
        client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": path.as_uri(), "type": 1}]})
        client.wait_until(lambda: client.settle(document) == [])
        self.write("b.amy", BAD)
        client.notify("textDocument/didSave", {"textDocument": {"uri": path.as_uri()}})
        client.wait_until(lambda: error_lines(client.settle(document)) == [1])
        path.unlink()
        client.notify("workspace/didChangeWatchedFiles", {"changes": [{"uri": path.as_uri(), "type": 3}]})
        client.wait_until(lambda: 0 in error_lines(client.settle(document)))

    def test_the_disk_is_watched_for_a_client_that_says_nothing(self):
        client, document = self.opened(importer())
        self.write("b.amy", GOOD)
        client.wait_until(lambda: client.settle(document) == [])

    def test_a_cycle(self):
        self.write("b.amy", 'import "a.amy"\n' + GOOD)
        _, document = self.opened(importer())
        self.assertEqual(error_lines(document.diagnostics)[0], 0)
        self.assertIn("cycle", document.diagnostics[0]["message"])

    def test_an_import_of_something_that_is_no_source(self):
        self.write("folder/binary.amy", bytes(range(256)) * 100)
        os.mkfifo(self.folder / "pipe.amy")
        client = self.start()
        for index, name in enumerate(["", "folder", "folder/", "folder/binary.amy", "pipe.amy"]):
            document = client.open(self.uri(f"{index}.amy"), f'import "{name}"\n' + theorem("t"))
            self.assertEqual(error_lines(client.settle(document))[:1], [0], name)
