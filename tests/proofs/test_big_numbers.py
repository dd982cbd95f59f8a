"""The kernel's arithmetic against Python's, where machine words give out."""

import itertools
import math
import operator
import random
from fractions import Fraction

from support import FolderTest, check_file, statuses

EDGES = sorted({sign * (2 ** bits + step) for bits in (0, 31, 32, 53, 62, 63, 64, 127, 128)
                for step in (-1, 0, 1) for sign in (1, -1)})


def remainder(a, b):
    return a % abs(b) if b else a


WHOLE = {"+": operator.add, "-": operator.sub, "*": operator.mul, "mod": remainder,
         "div": lambda a, b: (a - remainder(a, b)) // b if b else 0}
RATIONAL = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": lambda a, b: a / b if b else Fraction(0)}
ORDER = {"<": operator.lt, "<=": operator.le, "=": operator.eq}


def written(number):
    return f"({number.numerator} / {number.denominator})" if isinstance(number, Fraction) else f"({number})"


def equations(operations, pairs):
    return [(f"{written(a)} {symbol} {written(b)}", function(a, b))
            for symbol, function in operations.items() for a, b in pairs]


class BigNumbers(FolderTest):
    def setUp(self):
        super().setUp()
        self.random = random.Random(1)
        self.whole_pairs = list(itertools.product(EDGES, repeat=2))
        self.fractions = [Fraction(a, b) for a, b in self.random.sample(self.whole_pairs, 400) if b]

    def proved(self, statements, step):
        text = "".join(f"theorem t{i} {statement}\nproof\n  {step}\nqed\n" for i, statement in enumerate(statements))
        found = statuses(check_file(self.write("numbers.amy", text))[1])
        return [found[f"t{i}"] == "proved" for i in range(len(statements))]

    def assert_true(self, claims):
        """In groups, as a theorem costs more than a sum. The control shows that a wrong value would be seen."""
        groups = [" /\\ ".join(claims[i:i + 100]) for i in range(0, len(claims), 100)]
        *verdicts, control = self.proved([f": {group}" for group in groups + [f"not ({claims[-1]})"]], "compute")
        self.assertEqual([group for group, verdict in zip(groups, verdicts) if not verdict], [])
        self.assertFalse(control)

    def assert_values(self, cases):
        self.assert_true([f"{term} = {written(value)}" for term, value in cases])

    def test_whole_numbers(self):
        self.assert_values(equations(WHOLE, self.whole_pairs))

    def test_fractions(self):
        self.assert_values(equations(RATIONAL, list(zip(self.fractions, self.fractions[1:] + [Fraction(0)])))
                           + [(f"floor {written(x)}", math.floor(x)) for x in self.fractions])

    def test_order(self):
        near = [(x, x + Fraction(step, 2 ** 128)) for x in self.fractions for step in (-1, 0, 1)]
        self.assert_true([f"({claim})" if holds else f"(not ({claim}))"
                          for claim, holds in equations(ORDER, self.whole_pairs + near)])

    def test_powers(self):
        pairs = list(itertools.product(EDGES + self.fractions[:20], (-1, 0, 1, 2, 3)))
        pairs += itertools.product((-1, 0, 1), EDGES)
        pairs += itertools.product((-2, 2), (31, 32, 63, 64, 65))
        self.assert_values(equations({"^": lambda a, b: a ** b if b > 0 else type(a)(1)}, pairs))

    def test_polynomials(self):
        pairs = self.random.sample(self.whole_pairs, 60)
        statements = [f"(x : int) : (x + ({a})) * (x + ({b})) = x * x + ({a + b}) * x + ({a * b + error})"
                      for a, b in pairs for error in (0, 2 ** 64)]
        self.assertEqual(self.proved(statements, "ring"), [True, False] * len(pairs))

    def test_rounded_certificates(self):
        pairs = [(a, b) for a, b in self.random.sample(self.whole_pairs, 120) if a > 0]
        statements = [f"(x : int) (h : {a} * x <= {b}) : x <= {b // a - error}" for a, b in pairs for error in (0, 1)]
        self.assertEqual(self.proved(statements, "arith"), [True, False] * len(pairs))
