"""Lists, datatypes, `match`, arrays and `rand` in the evaluator: their cost, their messages, and the reference."""

import random
from fractions import Fraction
from math import comb, factorial

from evaluation.data_generator import TYPES, DataGenerator
from evaluation.reference import declarations_text, distribution, program_text
from evaluation.test_evaluator import MODELS, evaluate
from support import FolderTest, amaryllis, check_file

PROGRAMS = TYPES + """
program total a i = if i < size a then a[i] + total a (i + 1) else 0
program bump a step n = if n > 0 then (let i = n * step mod size a in a[i] := a[i] + 1; bump a step (n - 1))
program throw a n = if n > 0 then (let i = rand (size a) in a[i] := a[i] + 1; throw a (n - 1))
program down n = if n = 0 then [] else n :: down (n - 1)
program add_up xs = match xs with | [] => 0 | x :: rest => x + add_up rest end
program first xs = match xs with | x :: _ => x end
program even n = if n = 0 then true else odd (n - 1)
and odd n = if n = 1 then 1 / 0 else even (n - 1)
"""


class DataTest(FolderTest):
    def setUp(self):
        super().setUp()
        self.path = self.write("a.amy", f'import "models.amy"\n{PROGRAMS}')
        self.write("models.amy", MODELS.read_text(encoding="utf-8"))

    def outcomes(self, program, budget=1):
        outcomes, stuck, unfinished = evaluate(program, self.path, "--budget", str(budget))
        self.assertEqual((stuck, unfinished), (0, 0), program)
        return outcomes


class Cost(DataTest):
    """A budget of 0.01 is 600,000 units of work."""

    def test_filling_and_summing_10000_cells(self):
        self.assertEqual(self.outcomes("let a = array 10000 0 in number_cells a 0; total a 0", 0.05), {"49995000": 1})

    def test_a_list_of_10000(self):
        self.assertEqual(self.outcomes("add_up (down 10000)", 0.05), {"50005000": 1})
        self.assertEqual(self.outcomes("down 10000", 0.05), {str(list(range(10000, 0, -1))): 1})

    def test_an_access_costs_the_same_in_any_array(self):
        for size in (1000, 5_000_000):
            self.assertEqual(self.outcomes(f"let a = array {size} 0 in bump a {size // 1000} 5000; a[0]", 0.01),
                             {"5": 1})

    def test_each_outcome_of_rand_costs_the_same(self):
        for count in (1000, 100_000):
            self.assertEqual(self.outcomes(f"rand {count} < 10", count / 10 ** 6),
                             {"true": Fraction(10, count), "false": Fraction(count - 10, count)})

    def test_states_share_the_cells_that_they_do_not_change(self):
        program = "let a = array 1000000 0 in a[rand 2000 * 500] := 1; throw (array 1 0) 1; if flip then a[0] else 0"
        self.assertEqual(self.outcomes(program, 0.02), {"0": Fraction(3999, 4000), "1": Fraction(1, 4000)})

    def test_balls_in_bins_merge(self):
        binomial = {str(k): Fraction(comb(20, k) * 2 ** (20 - k), 3 ** 20) for k in range(21)}
        self.assertEqual(self.outcomes("let a = array 3 0 in throw a 20; a[0]", 0.02), binomial)

    def test_arrays_that_are_garbage_or_were_made_in_another_order_merge(self):
        swap = "if flip then (array 2 0, array 3 1) else (let a = array 2 0 in array n n; (a, array 3 1))"
        self.assertEqual(self.outcomes(f"(rec f n p => if n = 0 then p else f (n - 1) ({swap})) 200 ()", 0.01),
                         {"(array [0, 0], array [1, 1, 1])": 1})

    def test_a_shuffle_in_place(self):
        self.assertEqual(list(self.outcomes("shuffled_array 6", 0.01).values()),
                         [Fraction(1, factorial(6))] * factorial(6))

    def test_what_is_too_large_is_refused_before_any_work(self):
        for program, limit in (("array 1000000000 0", "cells"), ("rand 1000000000000", "outcomes")):
            arguments = "--budget", "0.001"
            self.assertEqual(evaluate(f"if flip then 0 else {program}", *arguments),
                             ({"0": Fraction(1, 2)}, 0, Fraction(1, 2)))
            self.assertRegex(amaryllis("eval", *arguments, "-e", program).stdout,
                             f"unfinished +1 +1 +at `{program}`: .* at most 10,000,000 {limit}")


class Text(DataTest):
    def test_values_read_as_they_are_written(self):
        for text in ("[]", "[[1, -2], []]", "(1, [2])", "([1], 2, None)", "Some (Some (-1/2))", "Some (1, 2)",
                     "Node (Leaf (-1)) true Tip", "[ref (Some [()])]", "(1 :: 2) :: Some 3", "Some (1 :: 2)"):
            self.assertEqual(self.outcomes(text), {text: 1})

    def test_arrays_show_their_cells_and_what_they_share(self):
        for program, text in {
            "(array 0 1, Some (array 2 (-1)))": "(array [], Some (array [-1, -1]))",
            "array 2 (array 1 0)": "array [array#1 [0], #1]",
            "let a = array 2 0 in a[1] := a; a": "array#1 [0, #1]",
            "let a = array 2 0 in (a, fst (snd a))": "(array [!(ref#1 0), 0], #1)",
            "(fst (array 0 0), ref 1, ())": "array [1]",
        }.items():
            self.assertEqual(self.outcomes(program), {text: 1})

    def test_eval_in_a_file_shows_the_same(self):
        _, report = check_file(self.write("b.amy", TYPES + "#eval if flip then [Leaf 1] else []\n"))
        self.assertEqual(report["diagnostics"][0]["message"].split("\n")[0], "[]: 1/2, [Leaf 1]: 1/2")

    def test_each_fault_is_told_in_the_terms_of_the_user(self):
        for program, message in {
            "first []": "at `match xs with … end` in `first`: no row fits `[]`",
            "first (Leaf 1, 2)": "at `match xs with … end` in `first`: no row fits `(Leaf 1, 2)`",
            "first 3": "in `first`: a pattern expected a tuple or a constructor, found `3`",
            "1 + match 1 with | 1 => [2] end": "at `1 + match 1 with … end`: expected a number, found `[2]`",
            "let a = array 3 0 in a[3]": "at `a[3]`: position 3 is outside an array of size 3",
            "let a = array 0 0 in a[-1] := None": "at `a[-1] := None`: position -1 is outside an array of size 0",
            "let a = array 3 0 in a[rand 5]": "for example, position 3 is outside an array of size 3",
            "let a = array 3 0 in a[1 / 2]": "expected a whole position, found `1/2`",
            "let a = [1] in a[0]": "at `a[0]`: expected an array, found `[1]`",
            "size 4": "at `size 4`: expected an array, found `4`",
            "not (array 1 0)": "expected a boolean, found an array",
            "array (-1) 0": "expected a whole size of at least 0, found `-1`",
            "rand 0": "at `rand 0`: expected a whole number of at least 1, found `0`",
            "even 2": "in `odd`: the divisor is 0",
        }.items():
            self.assertIn(message, amaryllis("eval", self.path, "-e", program).stdout)

    def test_the_users_own_names_win(self):
        path = self.write("b.amy", "program rand n = n\nprogram size a = 7\nprogram array n v = v\n")
        self.assertEqual(evaluate("(rand 3, size 0, array 1 2)", path), ({"(3, 7, 2)": 1}, 0, 0))


class RandomPrograms(FolderTest):
    def compare(self, count, slips, is_of_interest):
        generator = DataGenerator(random.Random(count), slips)
        while count > 0:
            program = generator.program(generator.kind(2), depth=3 + count % 2)
            expected = distribution(program)
            if is_of_interest(expected):
                stuck, declared, text = expected.pop(None, 0), declarations_text(program), program_text(program)
                self.assertEqual(evaluate(text, self.write("a.amy", TYPES + declared)), (expected, stuck, 0),
                                 declared + text)
                count -= 1

    def test_the_reference_agrees_on_programs_that_return(self):
        self.compare(60, 0, lambda masses: len(masses) > 1)

    def test_the_reference_agrees_on_programs_that_can_be_stuck(self):
        self.compare(40, 0.06, lambda masses: len(masses) > 1 and None in masses)
