"""The steps of the language are trusted, so they and the proved triples are compared with runs."""

import json
import re
import unittest
from collections import Counter
from contextlib import suppress
from fractions import Fraction
from functools import reduce
from itertools import count, islice
from random import Random
from types import SimpleNamespace

from evaluation import reference
from evaluation.data_generator import TYPES, DataGenerator
from evaluation.generator import Generator
from model import semantics, slips, spaces
from model.audit import AT_LENGTH, constants, report
from model.terms import Interpreter, declarations, run_tool
from support import ROOT, FolderTest, amaryllis, check_file

PROGRAM_COUNT = 1500 if AT_LENGTH else 200
DATA_PROGRAM_COUNT = 500 if AT_LENGTH else 40
STEP_LIMIT = 3000
DERIVED = ROOT / "tests" / "model" / "derived.amy"
SEARCH_SHARE = 1 / 2 if AT_LENGTH else 1 / 25

OPERANDS = ["()", "true", "false", "0", "1", "(-7)", "2", "(-2)", "(1/2)", "(1, true)", "(1, fun x => x)",
            "((fun x => x), 1)", "(fun x => x)", "c", "(ref 1)"]
SIGNS = ["+", "-", "*", "/", "div", "mod", "xor", "=", "!=", "<", "<=", ">", ">=", ",", ":=", ""]
PREFIXES = ["not", "-", "fst", "snd", "!", "sample", "ref"]
BINDING = ["(rec f f => f) 1", "(rec f x => f) 1", "let x = 1 in (rec x y => x) 2", "let x = 1 in let x = x + 1 in x",
           "let x = 1 in let f = fun y => x in let x = 2 in f x", "let (x, y) = (1, 2) in let (y, x) = (x, y) in x"]

LIBRARY_TAGS = ["[]/0", "::/2", "None/0", "Some/1", "array/0"]

# These look at the encoding of arrays, or make one by hand. Each is given `a`, and `tag`, which starts any array.
ARRAYS = ["a", "array 0 0", "(tag, snd (snd a))", "(tag, ref 7, snd a)", "(tag, fst (snd a), ref 7, ())",
          "(tag, fst (snd a), fst (snd a), ())", "(tag, 5, snd a)", "(tag, fst (snd a), 5)", "(tag, 5)", "(0, snd a)",
          "(tag, fst (snd a), snd (snd a))", "[1]", "3", "size"]
NUMBERS = ["0", "1", "2", "3", "(-1)", "(1/2)", "true"]

STEP_DEFINITIONS = ["write_cell", "record_coin", "alloc_step", "load_step", "store_step", "sample_step", "in_context",
                    "effect_step", "step", "pure_step", "call_result", "branch_result", "certain_result"]
SLIP_STRIDE = 1 if AT_LENGTH else 9

# `<=` for `<` at either end: `pure_step` has taken a bias of 0 or 1 already.
HARMLESS_SLIPS = Counter(sample_step=2)


def allocators(random):
    def unused(start):
        return lambda cells: islice((new for new in count(start(cells)) if new not in cells), 1)
    return [unused(lambda _: 0), unused(lambda cells: min(cells, default=0) - 1), unused(lambda _: random.randrange(9))]


def library_constructor(value):
    """The name and the fields of what programs/constructors.amy encodes, or None twice. An array holds locations."""
    match value:
        case ("VPair", ("VPair", ("VUnit",), ("VNum", number)), rest) if number % 1 == Fraction(1, 2):
            tag = int(number)
        case _:
            return None, None
    spelled = LIBRARY_TAGS[tag] if tag < len(LIBRARY_TAGS) else tag.to_bytes(99, "big").decode().split(".")[-1]
    name, arity, *_ = spelled.split("/")
    if name != "array" and arity == "0" and rest != semantics.UNIT:
        return None, None
    fields = []
    while rest != semantics.UNIT if name == "array" else len(fields) + 1 < int(arity):
        _, field, rest = rest
        fields.append(field)
    return name, fields + [rest] * (int(arity) > 0)


def outcome_text(atom):
    """As the evaluator prints it."""
    heap, cells = dict(atom.heap), {}

    def decoded(value):
        constructor, fields = library_constructor(value)
        if constructor != "array":
            return constructor and reference.Data(constructor, *map(convert, fields))
        if value not in cells:
            cells[value] = reference.Array([])
            cells[value].items = [convert(heap[location]) for _, location in fields]
        return cells[value]

    def convert(value):
        match value:
            case ("VLoc", location):
                if location not in cells:
                    cells[location] = reference.Cell(None)
                    cells[location].content = convert(heap[location])
                return cells[location]
            case ("VPair", first, second):
                return decoded(value) or (convert(first), convert(second))
            case ("VRec", *_):
                return reference.Closure(None, None, None, None)
        return () if value == semantics.UNIT else value[1]
    return reference.value_text(convert(atom.expression[1]))


def library_list(coins):
    """Newest first."""
    return reduce(lambda rest, coin: ("Cons", coin, rest), coins, ("Nil",))


def library_state(cells, path):
    return ("Pair", lambda location: ("Some", cells[location]) if location in cells else ("None",), library_list(path))


def cells_among(locations, library_heap):
    return frozenset((location, content) for location in locations for content in library_heap(location)[1:])


def one_of(choices):
    """A program that gives one of these, with its position."""
    def pick(low, high):
        middle = (low + high) // 2
        return f"({low}, {choices[low]})" if low == middle else \
            f"(if flip then {pick(low, middle)} else {pick(middle, high)})"
    return pick(0, len(choices))


class Programs(FolderTest):
    """The collecting semantics, the evaluator and the library's `step` agree."""

    def setUp(self):
        super().setUp()
        self.random, self.counts = Random(1), Counter()
        self.library_step = Interpreter(declarations()).constant("step")

    def compare_step(self, atom):
        """The new cell's location depends on the path, which the library's step must extend by each coin."""
        cells, path = dict(atom.heap), list(atom.coins.values())
        new = max(cells, default=0) + 1 + sum(path)
        state = library_state(cells, path)
        found = self.library_step(lambda asked: new if asked == state else None)(("Pair", atom.expression, state))
        choices = semantics.steps(atom.expression, atom.heap, lambda _: [new])
        self.assertEqual(found[0], "Some" if choices else "None", atom.expression)
        self.counts["steps compared"] += 1
        if not choices:
            return
        paths = [path + [True], path + [False]] if len(choices[0]) == 2 else [path]
        wanted = {(e, heap, library_list(coins)): p for (p, e, heap), coins in zip(choices[0], paths)}
        self.assertEqual({(e, cells_among([*cells, new, new + 1], heap), coins): p
                          for (_, e, (_, heap, coins)), p in found[1]}, wanted, atom.expression)

    def compare_with_the_evaluator(self, path, text, valuation):
        answer = json.loads(amaryllis("eval", "--json", path, "-e", text).stdout)
        evaluated = {(outcome["value"], Fraction(outcome["probability"])) for outcome in answer["outcomes"]}
        self.assertEqual((spaces.distribution((outcome_text(atom), atom.mass) for atom in valuation.ended),
                          sum(atom.mass for atom in valuation.stuck)), (evaluated, Fraction(answer["stuck"])), text)
        return evaluated

    def compare(self, texts, step_limit=STEP_LIMIT, declared=""):
        context = self.write("context.amy", declared)
        programs = "".join(f"program p{i} = {text}\n" for i, text in enumerate(texts))
        path = self.write("programs.amy", declared + programs)
        elaborated = Interpreter(declarations(path))
        for i, text in enumerate(texts):
            program, (first, *others) = elaborated.constant(f"p{i}"), allocators(self.random)
            valuation = semantics.collect(program, first, self.random, step_limit, self.compare_step)
            if valuation.running:
                self.counts["programs cut off"] += 1
                continue
            evaluated = self.compare_with_the_evaluator(context, text, valuation)
            allocates = any(atom.heap for atom in valuation.ended)
            for allocator in others if allocates else []:
                ended = semantics.collect(program, allocator, self.random, step_limit).ended
                self.assertEqual(spaces.distribution((outcome_text(a), a.mass) for a in ended), evaluated, text)
            if len(valuation.draws) <= 6:
                self.assertIs(valuation.space(), spaces.space((valuation.event(atom.coins), atom.mass)
                                                              for atom in valuation.ended + valuation.stuck))
            self.counts.update({"programs": 1, "with several results": len(evaluated) > 1, "that allocate": allocates,
                                "that can be stuck": bool(valuation.stuck),
                                "whose space was summed": len(valuation.draws) <= 6})
        report(self.id().removeprefix("model.test_adequacy."), ("", "cases"), self.counts.items())

    def test_random_programs(self):
        """The generator's names are all different. Two in three programs here reuse them, to test substitution."""
        texts = []
        for i in range(PROGRAM_COUNT):
            generator = Generator(self.random, slips=self.random.choice([0, 0.1]))
            text = reference.program_text(generator.program(generator.kind(), 3, path_range=(2, 16)))
            name_count = (1000, 3, 2)[i % 3]
            texts.append(re.sub(r"x(\d+)", lambda name: f"x{int(name[1]) % name_count}", text))
        self.compare(texts)
        self.assertLess(self.counts.pop("programs cut off", 0), PROGRAM_COUNT / 20)
        self.assertGreater(min(self.counts.values()), PROGRAM_COUNT / 10, self.counts)

    def test_random_programs_with_data(self):
        generator, programs = DataGenerator(self.random), []
        for i in range(DATA_PROGRAM_COUNT):
            generator.slips = 0.1 * (i % 2)
            programs.append(generator.program(generator.kind(), 3, path_range=(2, 8)))
        self.compare(list(map(reference.program_text, programs)),
                     declared=TYPES + "".join(map(reference.declarations_text, programs)))
        self.assertLess(self.counts.pop("programs cut off", 0), DATA_PROGRAM_COUNT / 10)
        self.assertGreater(min(self.counts.values()), DATA_PROGRAM_COUNT / 10, self.counts)

    def test_arrays_that_are_taken_apart_or_made_by_hand(self):
        prelude = f"let a = array 2 0 in let tag = fst a in a[1] := 1; let (i, b) = {one_of(ARRAYS)} in"
        numbered = f"let (j, n) = {one_of(NUMBERS)} in"
        texts = [f"{prelude} (i, {use})" for use in ("size b", "b = a", "snd b = snd (snd a)")]
        texts += [f"{prelude} {numbered} (i, j, {use})" for use in ("b[n]", "(b[n] := 9; (a[0], a[1]))")]
        texts += [f"{numbered} (j, {use})" for use in ("rand n", "array n n", "(fun f => f n) rand",
                                                       "(let make = array n in (make 0, make 1))")]
        self.compare(texts, step_limit=10 ** 5)
        self.assertEqual(self.counts["programs"], len(texts))

    def compare_small_programs(self):
        for expression in slips.small_programs():
            self.compare_step(SimpleNamespace(expression=expression, heap=slips.HEAP, coins={0: True, 1: False}))

    def test_every_form_around_every_kind_of_step(self):
        """No closed program has a location without a cell, but these do."""
        self.compare_small_programs()

    def test_a_slip_in_the_step_would_be_seen(self):
        unseen = Counter()
        for name in STEP_DEFINITIONS:
            entry = declarations()[name]
            for body in islice(slips.slips(entry["body"]), 0, None, SLIP_STRIDE):
                self.counts["slips"] += 1
                self.library_step = Interpreter({**declarations(), name: {**entry, "body": body}}).constant("step")
                with suppress(AssertionError, RecursionError):
                    self.compare_small_programs()
                    unseen[name] += 1
        self.assertEqual(unseen - HARMLESS_SLIPS, Counter())
        self.assertGreater(self.counts["slips"] * SLIP_STRIDE, 100)

    def test_every_operator_on_every_kind_of_value(self):
        prelude = f"let c = ref 1 in let (i, a) = {one_of(OPERANDS)} in"
        texts = [f"{prelude} let (j, b) = {one_of(OPERANDS)} in (i, j, (a {sign} b), !c)" for sign in SIGNS]
        texts += [f"{prelude} (i, ({prefix} a))" for prefix in PREFIXES] + [f"{prelude} (i, if a then 1 else 2)"]
        self.compare(texts + BINDING, step_limit=10 ** 5)
        self.assertEqual(self.counts["programs"], len(texts + BINDING))

    def test_each_frame_of_the_library_is_where_evaluation_goes_on(self):
        redex, waiting = ("ELoad", ("EVal", ("VLoc", 0))), ("ERef", semantics.boolean(True))
        fields = {"expr": waiting, "val": semantics.UNIT, "binder": ("Anonymous",), "unary": ("ONot",),
                  "binary": ("OAdd",)}
        frames, fill = [], Interpreter(declarations()).constant("fill")
        for _, name, type_ in declarations()["type frame"]["constructors"]:
            frames.append((name,))
            while type_[0] == "->":
                frames[-1], type_ = (*frames[-1], fields[type_[1][0]]), type_[2]

        def holes(*nested):
            listed = ("Nil",)
            for frame in reversed(nested):
                listed = ("Cons", frame, listed)
            around, found = semantics.focus(fill(listed)(redex))
            self.assertEqual(found, redex, nested)
            return [(outer[0], field) for outer, field in around]

        self.assertCountEqual([hole for frame in frames for hole in holes(frame)],
                              [(form, field) for form, operands in semantics.OPERANDS.items() for field in operands])
        self.assertEqual(holes(*frames), [hole for frame in frames for hole in holes(frame)])


class Triples(unittest.TestCase):
    def test_no_example_has_a_counterexample(self):
        rows, refuted = [], []
        for path in [*sorted((ROOT / "examples").glob("*.amy")), DERIVED]:
            searches = run_tool("instances", path, SEARCH_SHARE)
            refuted += [search for search in searches if search["counterexample"]]
            for name in dict.fromkeys(search["name"] for search in searches):
                own = [search for search in searches if search["name"] == name]
                if "weakest_pre" in constants(declarations(path)[name]["statement"]):
                    rows.append((f"{path.stem}: {name}", len(own),
                                 *(sum(search[key] for search in own) for key in ("tried", "decided", "with_law"))))
        totals = [sum(column) for column in list(zip(*rows))[2:]]
        report("Triples of the examples", ("", "allocators", "tried", "decided", "with a law"),
               [*rows, (f"all {len(rows)}", "", *totals)])
        self.assertEqual(refuted, [])
        undecided = [name for name, _, _, decided, _ in rows if not decided]
        self.assertLess(len(undecided), len(rows) / 3, undecided)

    def test_the_derived_triples_follow_from_the_examples(self):
        self.assertEqual(check_file(DERIVED)[0], 0)

    def test_false_triples_are_refuted_under_each_allocator(self):
        searches = run_tool("instances", ROOT / "tests" / "model" / "false_triples.amy", SEARCH_SHARE)
        self.assertEqual([(search["name"], search["allocator"]) for search in searches if search["counterexample"]], [
            ("wrong_bias", "in order"), ("wrong_content", "in order"), ("wrong_links", "in order"),
            ("wrong_links", "reversed"), ("wrong_links", "scattered"), ("placed_alike", "scattered")])
