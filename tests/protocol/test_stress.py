"""Long and hasty sessions. `make test` runs these under each sanitizer, and the races under TSan too."""

import os
import random
import shutil

from client import ServerTest, at, change, memory_of
from support import ROOT, theorem

REQUESTS = ["amaryllis/goals", "textDocument/hover", "textDocument/completion"]


def end_of(text):
    lines = text.split("\n")
    return len(lines) - 1, len(lines[-1].encode("utf-16-le")) // 2


class Prefixes(ServerTest):
    SAMPLE = 40

    def test_every_example_cut_short(self):
        """AMARYLLIS_ALL_PREFIXES=1 tries each length. A session grows one file, so it also tests reuse."""
        shutil.copytree(ROOT / "examples", self.folder, dirs_exist_ok=True)
        client = self.start()
        for path in sorted(self.folder.glob("*.amy")):
            text = path.read_text(encoding="utf-8")
            lengths = range(len(text))
            if not os.environ.get("AMARYLLIS_ALL_PREFIXES"):
                lengths = sorted(random.Random(path.name).sample(lengths, self.SAMPLE))
            document = client.open(path.as_uri(), "")
            for length in [*lengths, len(text)]:
                client.edit(document, change(2 * end_of(document.text), text[len(document.text):length]))
                for method in REQUESTS:
                    client.request(method, at(document, *end_of(document.text)))
                client.settle(document)
            self.assertEqual({item["status"] for item in document.theorems}, {"proved"}, path.name)
            client.close(document)


LEMMAS = """\
def len (xs : list int) : int = match xs with | [] => 0 | _ :: rest => 1 + len rest end
@simp theorem len_nonneg (xs : list int) : 0 <= len xs
proof
  induction xs
  - auto
  - auto
qed
program coin = ref flip
"""
USES = """\
import "0.amy"
theorem shifted (xs : list int) (n : int) : n <= n + len xs
proof
  have bound := len_nonneg xs
  cases n = 0
  - arith
  - arith
qed
theorem tossed : { emp } coin { L. L ~> Ber (1/2) }
proof
  wp as B L
  frame
qed
#eval coin
"""
TOP = 'import "1.amy"\ntheorem again : 0 <= len [1]\nproof\n  auto\nqed\n#axioms shifted\n' + theorem("t")
TEXTS = [LEMMAS, USES, TOP]
SWAPS = [("1 + len", "2 + len"), ("0 <= len", "1 <= len"), ("- auto", "- sorry"), ("- arith", "- ring"), ("@simp ", ""),
         ("n = 0", "n = 1"), ("frame", "auto"), ("B L", "C M"), ("ref flip", "ref true"), ("len_nonneg", "len_pos"),
         ("qed\n", "qed\n\n"), ("proof\n", "proof // ∗\n"), ("have bound", "have other"), ("exact h", "exact g")]


class Races(ServerTest):
    def edit(self, chance, client, document):
        swaps = SWAPS + [(new, old) for old, new in SWAPS if new]
        old, new = chance.choice([(old, new) for old, new in swaps if old in document.text])
        start = document.text.index(old)
        client.edit(document, change(end_of(document.text[:start]) + end_of(document.text[:start + len(old)]), new))

    def ask(self, chance, client, document):
        method = chance.choice(REQUESTS + ["textDocument/formatting", "textDocument/definition"])
        request_id = client.start_request(method, at(document, chance.randrange(14), chance.randrange(12)))
        if chance.random() < 0.3:
            client.notify("$/cancelRequest", {"id": request_id})

    def outcome(self, client, documents):
        """Importers come last, so each has heard of every change by the time that it is looked at."""
        found = []
        for document in documents:
            client.edit(document)
            found += [client.settle(document), document.theorems]
            for line in range(document.text.count("\n")):
                found.append({**(client.goals(document, line, 99) or {}), "version": None})
        return found

    def play(self, seed):
        chance, client = random.Random(seed), self.start("--jobs", "3")
        documents = [client.open(self.write(f"{index}.amy", text).as_uri(), text) for index, text in enumerate(TEXTS)]
        for _ in range(150):
            index, move = chance.randrange(len(documents)), chance.random()
            if move < 0.4:
                self.edit(chance, client, documents[index])
            elif move < 0.8:
                self.ask(chance, client, documents[index])
            elif move < 0.85:
                client.close(documents[index])
                client.wait_until(lambda: not client.closing)
                documents[index] = client.open(documents[index].uri, TEXTS[index])
            elif move < 0.95:
                client.goals(documents[index], 3, 2)
            else:
                client.settle(documents[index])
        fresh = self.start("--jobs", "1")
        twins = [fresh.open(document.uri, document.text) for document in documents]
        self.assertEqual(self.outcome(client, documents), self.outcome(fresh, twins), f"seed {seed}")
        client.shut_down()
        fresh.shut_down()

    def test_edits_requests_and_cancellations_end_where_a_fresh_process_does(self):
        """AMY_SEEDS=1000 searches for longer."""
        for seed in range(int(os.environ.get("AMY_SEEDS", 2))):
            self.play(seed)


class Proofs(ServerTest):
    """Steps are reused from version to version of a proof, and not in a document that was just opened."""

    def edit(self, chance, client, document, original, first, last):
        lines = document.text.split("\n")
        line = chance.randrange(first, last)
        step = original[chance.randrange(first, last)].lstrip("- ")
        indent = original[line][:len(original[line]) - len(original[line].lstrip("- "))]
        text = chance.choice([original[line]] * 3 + [indent + step, indent + "sorry", indent + "auto", "",
                                                     original[line][:-1], original[line] + " /* ∗ */"])
        if chance.random() < 0.3:
            client.edit(document, change((first, 0, last, 0), "\n".join(original[first:last]) + "\n"))
        else:
            client.edit(document, change((line, 0, line, 2 * len(lines[line])), text))

    def outcome(self, client, document, first, last):
        found = [client.settle(document), document.theorems]
        for line in range(first, last):
            found += [{**(client.goals(document, line, 999) or {}), "version": None}, client.hover(document, line, 12)]
        return found

    def test_edits_to_the_examples_end_where_a_fresh_start_does(self):
        shutil.copytree(ROOT / "examples", self.folder, dirs_exist_ok=True)
        client, fresh = self.start("--budget", "0.1"), self.start("--budget", "0.1")
        for seed in range(int(os.environ.get("AMY_SEEDS", 6))):
            chance = random.Random(seed)
            path = chance.choice(sorted(self.folder.glob("*.amy")))
            original = path.read_text(encoding="utf-8").split("\n")
            first = chance.choice([index + 1 for index, line in enumerate(original) if line == "proof"])
            last = original.index("qed", first)
            document = client.open(path.as_uri(), "\n".join(original[:last + 1]))
            for _ in range(3):
                for _ in range(3):
                    self.edit(chance, client, document, original, first, last)
                    if chance.random() < 0.7:
                        client.goals(document, first, 0)
                twin = fresh.open(document.uri, document.text)
                self.assertEqual(self.outcome(client, document, first, last), self.outcome(fresh, twin, first, last),
                                 document.text)
                fresh.close(twin)
            client.close(document)


class Memory(ServerTest):
    def frugal(self):
        options = os.environ["ASAN_OPTIONS"] + ":quarantine_size_mb=0"  # Else freed memory is held back.
        client = self.spawn("--jobs", "1", env={**os.environ, "ASAN_OPTIONS": options})
        client.initialize()
        return client

    def assert_levels_off(self, sizes, allowance):
        """A leak of one small result each time would raise the peak by `allowance` over the last two quarters,
        half of it in each. The heap also takes a single step now and then, when a rare race first happens."""
        quarter = len(sizes) // 4
        second, third, last = (max(sizes[index * quarter:(index + 1) * quarter]) for index in (1, 2, 3))
        self.assertLess(min(third - second, last - third), allowance // 2)

    def test_5000_edits(self):
        client = self.frugal()
        text = "def k : int = 0000\n" + theorem("t0000") + theorem("u", "cases k = 0000")
        document = client.open(self.uri("0.amy"), text)
        client.open(self.uri("1.amy"), 'import "0.amy"\ndef m : int = k\n')
        sizes = []
        for index in range(5000):
            line, column = [(0, 14), (1, 9), (7, 12), (7, 12)][index // 50 % 4]
            client.edit(document, change((line, column, line, column + 4), f"{index + 1000}"))
            client.goals(document, 7, 3)
            sizes.append(memory_of(client, "VmRSS"))
        self.assert_levels_off(sizes, 1 << 20)

    def test_200_opens_and_closes(self):
        client = self.frugal()
        self.write("base.amy", LEMMAS)
        text = theorem("t") + 'import "base.amy"\n' + "".join(theorem(f"t{i}") for i in range(20)) + "//" + "x" * 100000
        sizes = []
        for index in range(200):
            document = client.open(self.uri(f"{index}.amy"), text)
            client.edit(document, change((2, 8, 2, 9), "g"))
            client.goals(document, 2, 2)
            client.close(document)
            sizes.append(memory_of(client, "VmRSS"))
        self.assert_levels_off(sizes, 2 << 20)
