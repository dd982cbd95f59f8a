"""The library's rules hold in the paper's model, and their near misses do not."""

import re
import unittest
from collections import Counter
from itertools import product as tuples
from random import Random

from model.algebras import LAWFUL, LAWLESS, Ghost
from model.audit import AT_LENGTH, each_without_a_premise, report, try_instances
from model.meaning import CARRIER, algebra_value
from model.rules import NOT_IN_THE_PAPER, PAPER_RULES
from model.terms import Interpreter, Undecidable, declarations
from support import ROOT

# Telling instances of each rule in each of its worlds, and the share of that for those that are slow to decide.
WANTED = 240 if AT_LENGTH else 24
SLOW = {"own_update": 8, "c_wp_swap": 4, "points_to_distinct": 2, "wp_alloc": 4, "wp_load": 4, "wp_store": 4,
        "wp_each_program": 8}

# Any rule that is not here must be tested: one that the model gives no meaning raises Undecidable.
UNDECIDED = set()

# Copies without one premise that the model cannot refute, by rule and position.
NOT_REFUTED = {
    # A bias of 0 or 1 is a pure step, and any other outside the range is stuck: the copy is true.
    ("wp_sample", 0),
    # `is_algebra` is there because the model has no place for other algebras. These rules use none of its laws.
    ("own_sure", 0), ("own_frameable", 0), ("own_convex", 0), ("own_valid", 0), ("own_alloc", 0), ("own_update", 0),
    # An instance of this rule takes about a second, and the first of these copies alone needs hundreds.
    ("wp_each_program", 0), ("wp_each_program", 1), ("wp_each_program", 2), ("wp_each_program", 3),
}

# Of tests/proofs/fail/not_rules.amy, where no step may prove them.
NOT_RULES = """
    independence_is_not_free marginals_are_not_independent not_all_is_convex nothing_to_condition_on
    witness_depends_on_branch each_conditions_apart not_all_is_frameable two_conditionings random_case_split
    surely_equal_is_not_equal contents_have_no_law distinct_needs_an_update no_fresh_randomness
    improper_postcondition swap_needs_properness another_outcome
""".split()
TRUE_NEIGHBOURS = ["ok_one_law", "ok_convex_merges", "ok_frameable_goes_in"]


def rules():
    return {name: declarations()[name]["statement"] for name in PAPER_RULES}


def statements_assumed_in(path):
    return {name: entry["statement"] for name, entry in declarations(path).items() if entry["kind"] == "axiom"}


class Rules(unittest.TestCase):
    def test_the_audit_sees_every_rule_that_is_about_the_model_of_the_paper(self):
        others = [name for name, entry in declarations().items() if entry["kind"] == "theorem" and name not in rules()]
        self.assertEqual([name for name in others if not NOT_IN_THE_PAPER.fullmatch(name)], [])
        self.assertLessEqual(UNDECIDED | set(SLOW) | {name for name, _ in NOT_REFUTED}, set(rules()))

    def test_a_constant_with_no_meaning_is_not_passed_over(self):
        prop = ("prop",)
        chosen = ("apply", ("constant", "choose", ("->", ("->", prop, ("bool",)), prop)),
                  ("lambda", "P", prop, ("constant", "true", ("bool",))))
        entails = ("constant", "entails", declarations()["entails"]["type"])
        with self.assertRaises(Undecidable):
            try_instances("a new rule", ("apply", ("apply", entails, chosen), chosen), 1)

    def test_each_holds_on_instances_that_tell(self):
        rows, faults = [], []
        for name in (name for name in rules() if name not in UNDECIDED):
            wanted = WANTED // SLOW.get(name, 1)
            tally = try_instances(name, rules()[name], wanted)
            rows.append((name, tally.drawn, tally.premises_held, tally.telling))
            if tally.counterexample:
                faults.append(f"{name} is false:\n{tally.counterexample}")
            elif tally.telling < wanted:
                faults.append(f"only {tally.telling} instances of {name} were telling")
        totals = [sum(column) for column in list(zip(*rows))[1:]]
        report("Rules", ("", "drawn", "premises held", "telling"), [*rows, (f"all {len(rows)}", *totals)])
        self.assertFalse(faults, "\n\n".join(faults))


class FalseStatements(unittest.TestCase):
    def assert_refuted(self, title, statements):
        tallies = {name: try_instances(name, statement, 300) for name, statement in statements.items()}
        report(f"{title}: {len(tallies)}", ("", "refuted at draw"), [(name, t.drawn) for name, t in tallies.items()])
        self.assertTrue(tallies)
        self.assertEqual([name for name, tally in tallies.items() if not tally.counterexample], [])

    def test_a_rule_without_one_of_its_premises(self):
        self.assert_refuted("Rules without a premise", {
            f"{name} without premise {i + 1}": copy for name, statement in rules().items()
            for i, copy in enumerate(each_without_a_premise(statement))
            if name not in UNDECIDED and (name, i) not in NOT_REFUTED})

    def test_a_rule_with_a_slip(self):
        path = ROOT / "tests" / "model" / "controls.amy"
        written = re.findall(r"^axiom (\w+)", path.read_text(encoding="utf-8"), re.M)
        self.assertEqual(list(statements_assumed_in(path)), written)
        self.assert_refuted("Rules with a slip", statements_assumed_in(path))

    def test_what_is_not_a_rule(self):
        declared = declarations(ROOT / "tests" / "proofs" / "fail" / "not_rules.amy")
        self.assert_refuted("Not rules", {name: declared[name]["statement"] for name in NOT_RULES})
        for name in TRUE_NEIGHBOURS:
            self.assertEqual(try_instances(name, declared[name]["statement"], 20).counterexample, "", name)


def broken_laws(ghost):
    size, op, valid, core = ghost
    laws = {
        "associative": lambda a, b, c: op(op(a, b), c) == op(a, op(b, c)),
        "commutative": lambda a, b, c: op(a, b) == op(b, a),
        "neutral": lambda a, b, c: op(0, a) == a,
        "valid unit": lambda a, b, c: valid(0),
        "valid parts": lambda a, b, c: valid(a) or not valid(op(a, b)),
        "core is absorbed": lambda a, b, c: op(core(a), a) == a,
        "core is idempotent": lambda a, b, c: core(core(a)) == core(a),
        "core is monotone": lambda a, b, c: core(op(a, b)) in [op(core(a), d) for d in range(size)],
    }
    return tuple(name for name, law in laws.items() if not all(law(*abc) for abc in tuples(range(size), repeat=3)))


def near(ghost, random):
    """The algebra with a few entries of its tables changed."""
    carrier = range(ghost.size)
    op = {pair: ghost.op(*pair) for pair in tuples(carrier, repeat=2)}
    valid, core = list(map(ghost.valid, carrier)), list(map(ghost.core, carrier))
    for _ in range(random.randint(1, 3)):
        a, b, c = random.choices(carrier, k=3)
        random.choice([lambda: op.update({(a, b): c}), lambda: op.update({(a, b): c, (b, a): c}),
                       lambda: valid.__setitem__(a, not valid[a]), lambda: core.__setitem__(a, c)])()
    is_valid = valid.__getitem__ if random.random() < 0.9 else lambda _: False
    return Ghost(ghost.size, lambda a, b: op[a, b], is_valid, core.__getitem__)


class Algebras(unittest.TestCase):
    """The one premise of the rules of `own`."""

    def is_algebra(self, ghost, value_count=4):
        key = ghost.size, value_count
        if key not in self.tests:
            library = Interpreter(declarations(), {CARRIER: range(ghost.size), ("val",): range(value_count)})
            self.tests[key] = library.constant("is_algebra", ("->", ("algebra", CARRIER), ("bool",)))
        return self.tests[key](algebra_value(ghost))

    def setUp(self):
        self.tests = {}

    def test_it_asks_for_each_law_and_no_other(self):
        random, seen = Random(1), Counter()
        ghosts = [*LAWFUL.values(), *LAWLESS.values()]
        for ghost in ghosts + [near(random.choice(ghosts), random) for _ in range(1500)]:
            broken = broken_laws(ghost)
            seen[broken] += 1
            if len(broken) <= 1:
                self.assertEqual(self.is_algebra(ghost), not broken, broken)
        self.assertEqual(len([broken for broken in seen if len(broken) <= 1]), 1 + 8, seen)

    def test_it_asks_that_the_carrier_embed(self):
        self.assertEqual([self.is_algebra(LAWFUL["maximum"], count) for count in (2, 3)], [False, True])
