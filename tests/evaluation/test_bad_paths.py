"""A triple is refuted for a path only if the reference, on the reported coins, does not return either."""

import random
import re
from fractions import Fraction

from evaluation.generator import Generator
from evaluation.reference import ARITHMETIC, Path, Stuck, constant, distribution, program_text
from evaluation.test_counterexamples import counterexamples
from support import FolderTest, check_file

X, Y = ("variable", "x"), ("variable", "y")
ROUNDS, LONGEST_NUMBER = 150, 2000


def reported_faces(message):
    shown = re.search(r"coins show (.*), the program", message)
    runs = re.findall(r"(true|false)(?: \((\d+) times\))?", shown[1] if shown else "")
    return [face == "true" for face, count in runs for _ in range(int(count or 1))]


class Loop:
    """Two numbers, each updated from both until a test holds."""

    def __init__(self, chance):
        def number():
            return constant(chance.choice([0, 1, 1, 2, 3, -1, -2, 20, -20, Fraction(1, 2), Fraction(-1, 3)]))

        def formula(variable):
            operands = [variable, chance.choice([X, Y, number(), number(), number()])]
            chance.shuffle(operands)
            return chance.choice(["+", "+", "-", "*", "/", "mod"]), *operands

        self.start, self.updates = (number(), number()), (formula(X), formula(Y))
        self.test = (chance.choice([*list(ARITHMETIC)[-4:], "="]), chance.choice([X, formula(X)]),
                     chance.choice([Y, number()]))

    def text(self):
        test, *parts = map(program_text, (self.test, *self.updates, *self.start))
        return "(rec f x y => if {} then 0 else f {} {}) {} {}".format(test, *parts)

    def returns_soon(self):
        path, numbers = Path([]), [number for _, number in self.start]
        try:
            for _ in range(ROUNDS):
                scope = dict(zip("xy", numbers))
                if path.run(self.test, scope):
                    return True
                numbers = [path.run(update, scope) for update in self.updates]
                if max(abs(part).bit_length() for n in numbers for part in n.as_integer_ratio()) > LONGEST_NUMBER:
                    break
        except Stuck:
            pass
        return False


class BadPaths(FolderTest):
    def messages(self, texts):
        """For each program, why it has no triple, or None."""
        source = "".join(f"theorem t{i} : {{ emp }} {text} {{ emp }}\nproof sorry qed\n"
                         for i, text in enumerate(texts))
        found = counterexamples(check_file(self.write("a.amy", source), "--budget", "0.02")[1])
        return [found.get(f"t{i}") for i in range(len(texts))]

    def test_a_program_is_refuted_if_it_can_be_stuck_and_is_stuck_on_the_reported_coins(self):
        generator = Generator(random.Random(1), 0.06)
        programs = [generator.program(generator.kind(), depth=3, path_range=(2, 16)) for _ in range(60)]
        messages = self.messages(list(map(program_text, programs)))
        for program, message in zip(programs, messages):
            self.assertEqual(message is not None, None in distribution(program), program_text(program))
            if message:
                path = Path(reported_faces(message))
                self.assertRaises(Stuck, path.run, program, {})
                self.assertEqual(path.tossed, len(reported_faces(message)), message)
        self.assertIn(sum(map(bool, messages)), range(10, 50))

    def test_no_loop_that_returns_is_refuted_and_most_others_are(self):
        chance = random.Random(1)
        loops = [Loop(chance) for _ in range(400)]
        verdicts = [(loop.returns_soon(), message, loop.text())
                    for loop, message in zip(loops, self.messages([loop.text() for loop in loops]))]
        self.assertEqual([text for returns, message, text in verdicts if returns and message], [])
        others = [message for returns, message, _ in verdicts if not returns]
        self.assertGreater(sum("and so on" in message for message in others if message), 30)
        self.assertGreater(sum(map(bool, others)), 0.8 * len(others))
