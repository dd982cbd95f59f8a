"""Random closed distributions: `auto` proves the masses that Python computes, and rejects others."""

import random
from collections import defaultdict
from fractions import Fraction

from support import FolderTest, check_file, statuses

SEED, CASES, DEPTH = 7, 30, 3

OPERATIONS = [
    ("a + b", lambda a, b: a + b),
    ("(a * b) mod 3", lambda a, b: a * b % 3),
    ("max a b", max),
    ("(a - b) div 2", lambda a, b: (a - b) // 2),
    ("if a < b then a else 1 - b", lambda a, b: a if a < b else 1 - b),
]


def collect(weighted):
    masses = defaultdict(Fraction)
    for value, mass in weighted:
        masses[value] += mass
    return masses


def leaf(chance):
    if chance.random() < 0.5:
        size = chance.randint(1, 4)
        return f"Unif {size}", collect((value, Fraction(1, size)) for value in range(size))
    values = [chance.randint(-2, 3) for _ in range(chance.randint(1, 3))]
    text = f"Uniform {values}" if values[1:] else f"Dirac ({values[0]})"
    return text, collect((value, Fraction(1, len(values))) for value in values)


def distribution(chance, depth):
    """A term of type `dist int`, and its masses."""
    if depth == 0:
        return leaf(chance)
    (left, first), (right, second) = (distribution(chance, chance.randint(0, depth - 1)) for _ in range(2))
    if chance.random() < 0.3:
        bias = Fraction(chance.randint(1, 4), 5)
        mixed = [(a, bias * p) for a, p in first.items()] + [(b, (1 - bias) * q) for b, q in second.items()]
        return f"bind (Ber ({bias})) (fun c => if c then {left} else {right})", collect(mixed)
    body, operation = chance.choice(OPERATIONS)
    text = chance.choice([
        f"dmap (fun (a, b) => {body}) (prod ({left}) ({right}))",
        f"dmap (fun (a, b) => {body}) (fuse ({left}) (fun _ => {right}))",
        f"bind ({left}) (fun a => dmap (fun b => {body}) ({right}))",
        f"dmap (fun vs => let a = nth vs 0 in let b = nth vs 1 in {body}) (product [{left}, {right}])",
    ])
    return text, collect((operation(a, b), p * q) for a, p in first.items() for b, q in second.items())


def as_coins(masses):
    """The same distribution, with one coin for each value but the last."""
    (value, mass), *others = masses
    if not others:
        return f"Dirac ({value})"
    rest = as_coins([(other, share / (1 - mass)) for other, share in others])
    return f"bind (Ber ({mass})) (fun c => if c then Dirac ({value}) else {rest})"


def claims(chance):
    """Pairs of a statement and whether it is true."""
    text, masses = distribution(chance, DEPTH)
    listed = sorted(masses.items())
    (lowest, mass), *others = listed
    yield f"({text} : dist int) = {as_coins(listed)}", True
    yield f"({text} : dist int) = {as_coins([(lowest - 1, mass), *others])}", False
    yield f"pmf ({text} : dist int) ({lowest}) = {mass}", True
    yield f"expect ({text} : dist int) (fun k => k * k) = {sum(k * k * p for k, p in listed)}", True
    yield f"prob ({text} : dist int) (fun k => {lowest} < k) = {1 - mass / 2}", False


class GeneratedDistributions(FolderTest):
    def test_auto_agrees_with_python(self):
        chance = random.Random(SEED)
        cases = [case for _ in range(CASES) for case in claims(chance)]
        text = "".join(f"theorem t{i} : {claim}\nproof\n  auto\nqed\n" for i, (claim, _) in enumerate(cases))
        _, report = check_file(self.write("distributions.amy", text))
        verdicts = statuses(report)
        wrong = [claim for i, (claim, is_true) in enumerate(cases) if (verdicts[f"t{i}"] == "proved") != is_true]
        self.assertEqual(wrong, [])
        self.assertLessEqual({found["code"] for found in report["diagnostics"]}, {"step-failed", "refuted"})
