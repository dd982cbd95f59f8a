"""`amaryllis eval` and `#eval`: against closed forms, against the reference, and at their limits."""

import json
import random
import re
from fractions import Fraction
from math import comb

from evaluation.generator import Generator
from evaluation.reference import distribution, program_text
from support import ROOT, FolderTest, amaryllis, check_file

MODELS = ROOT / "tests" / "bench" / "models.amy"
SMALL_BUDGET = ("--budget", "0.02")
COUNT_UP = "(rec up n => up (n + 1)) 0"


def evaluate(program, *arguments):
    """The mass of each outcome by its text, then the stuck and the unfinished mass."""
    done = amaryllis("eval", "--json", *arguments, "-e", program)
    answer = json.loads(done.stdout)
    outcomes = {outcome["value"]: Fraction(outcome["probability"]) for outcome in answer["outcomes"]}
    stuck, unfinished = Fraction(answer["stuck"]), Fraction(answer["unfinished"])
    assert len(outcomes) == len(answer["outcomes"]) and all(outcomes.values()), answer
    assert sum(outcomes.values()) + stuck + unfinished == 1, answer
    assert done.returncode == (stuck + unfinished > 0), done
    return outcomes, stuck, unfinished


class Scale(FolderTest):
    def test_400_coins_with_the_call_on_either_side(self):
        binomial = {str(k): Fraction(comb(400, k), 2 ** 400) for k in range(401)}
        for step in ("(if flip then 1 else 0) + f (n - 1)", "f (n - 1) + (if flip then 1 else 0)"):
            self.assertEqual(evaluate(f"(rec f n => if n = 0 then 0 else {step}) 400"), (binomial, 0, 0))

    def test_a_reservoir_of_100_nodes(self):
        self.assertEqual(evaluate("reservoir 100", MODELS), ({str(k): Fraction(1, 100) for k in range(100)}, 0, 0))

    def test_garbage_and_names_of_locations_do_not_multiply_states(self):
        loop = "rec f n c => if n = 0 then c else ((if flip then ref n else ref (ref 0)); f (n - 1) (ref !c))"
        self.assertEqual(evaluate(f"({loop}) 200 (ref 7)"), ({"ref 7": 1}, 0, 0))

    def test_flat_runs_of_10000(self):
        lets = "let x = 0 in " + "let x = x + 1 in " * 10000 + "if flip then x else 0"
        steps = "let c = ref 0 in " + "c := !c + 1; " * 10000 + "if flip then !c else 0"
        for program in (lets, steps):
            path = self.write("flat.amy", f"program flat = {program}\n")
            self.assertEqual(evaluate("flat", path), ({"0": Fraction(1, 2), "10000": Fraction(1, 2)}, 0, 0))


class LostMass(FolderTest):
    def test_stuck_mass_has_its_place_and_cause(self):
        path = self.write("a.amy", "program share n = 6 / n\n")
        program = "if flip then share (if flip then 0 else 2) else if sample (1/4) then fst 3 else sample 2"
        self.assertEqual(evaluate(program, path), ({"3": Fraction(1, 4)}, Fraction(3, 4), 0))
        table = amaryllis("eval", path, "-e", program).stdout
        self.assertRegex(table, r"stuck +1/4 +0.25 +at `6 / n` in `share`: the divisor is 0")
        self.assertRegex(table, r"stuck +1/8 +0.125 +at `fst 3`: expected a pair, found `3`")
        self.assertRegex(table, r"stuck +3/8 +0.375 +at `sample 2`: expected a bias from 0 to 1, found `2`")

    def test_unfinished_mass_names_the_limit(self):
        self.assertEqual(evaluate(COUNT_UP, *SMALL_BUDGET), ({}, 0, 1))
        self.assertRegex(amaryllis("eval", *SMALL_BUDGET, "-e", COUNT_UP).stdout, r"unfinished +1 +1 +.*budget")

    def test_rejection_sampling_is_all_but_finished(self):
        outcomes, stuck, unfinished = evaluate("(rec f _ => let a = flip in if a xor flip then a else f ()) ()")
        self.assertEqual((outcomes["true"], stuck), (outcomes["false"], 0))
        self.assertTrue(0 < unfinished < Fraction(1, 2 ** 90))

    def test_an_endless_loop_with_long_numbers_keeps_its_first_outcomes(self):
        for loop, first in (("sample (1/100) then x else f (x + 1)", Fraction(1, 100)),
                            ("flip then x else f (2 * x)", Fraction(1, 2)),
                            ("flip then x else f (x * (2/3))", Fraction(1, 2))):
            outcomes, stuck, unfinished = evaluate(f"(rec f x => if {loop}) 1", *SMALL_BUDGET)
            self.assertEqual((outcomes["1"], stuck), (first, 0), loop)
            self.assertTrue(len(outcomes) > 50 and 0 < unfinished < Fraction(1, 2), loop)

    def test_an_endless_branch_does_not_starve_the_others(self):
        coins = "(rec f n => if n = 0 then 0 else (if flip then 1 else 0) + f (n - 1)) 10"
        expected = {str(k): Fraction(comb(10, k), 2 ** 11) for k in range(11)}, 0, Fraction(1, 2)
        for endless in (COUNT_UP, "(rec f n => 1 + f (n + 1)) 0", "(rec f n => f n) 0",
                        "(rec f n => f (2 * n + (if flip then 1 else 0))) 1",
                        "(rec f n => if flip then 1 + f (n + 1) else 2 + f (n + 2)) 0"):
            for yes, no in ((endless, coins), (coins, endless)):
                for program in (f"if flip then {yes} else {no}", f"0 + (fun _ => if flip then {yes} else {no}) ()"):
                    self.assertEqual(evaluate(program, *SMALL_BUDGET), expected, program)


class Commands(FolderTest):
    def test_eval_in_a_file_is_a_diagnostic(self):
        status, report = check_file(self.write("a.amy", "program coin = sample (1/3)\n#eval (coin, ref 1)\n"))
        [diagnostic] = report["diagnostics"]
        self.assertEqual((status, diagnostic["severity"], diagnostic["line"]), (0, "information", 2))
        self.assertEqual(diagnostic["message"].split("\n")[0], "(false, ref 1): 2/3, (true, ref 1): 1/3")

    def assert_computes(self, values, declarations=""):
        source = declarations + "".join(f"#compute {term}\n" for term in values)
        _, report = check_file(self.write("a.amy", source))
        shown = [diagnostic["message"] for diagnostic in report["diagnostics"] if diagnostic["code"] == "compute"]
        self.assertEqual(shown, list(values.values()))

    def test_compute_knows_what_is_defined_by_choice(self):
        unspecified = ["support (Unif 2)", "nth (support (Unif 2)) 0", "posterior (Dirac 1) Dirac 2",
                       "choose (fun k => 0 <= k /\\ k <= 1)"]
        _, report = check_file(self.write("a.amy", "".join(f"#compute {term}\n" for term in unspecified)))
        self.assertEqual([bool(re.search("choose|support|posterior", diagnostic["message"]))
                          for diagnostic in report["diagnostics"]], [True] * len(unspecified))
        self.assert_computes({
            "pmf (posterior (Unif 3) (fun k => Ber (k / 4)) true) 2": "2/3",
            "sort (map (fun k => 5 - k) (filter (fun k => 0 < k) (support (Unif 3))))": "[3, 4]",
            "(length (support (Uniform [1, 1, 2])), support (Dirac 7))": "(2, [7])",
            "choose (fun k => 0 <= k <= 9 /\\ k * k = 49)": "7",
            "expect (Uniform [fun x : real => x, fun x => 2 * x]) (fun f => f 1)": "3/2"})

    def test_compute_knows_finite_maps(self):
        self.assert_computes({
            "finmap_get (finmap_put (finmap_single 1 2) 1 3) 1": "Some 3",
            "finmap_put (finmap_single 1 2) 0 3 = finmap_put (finmap_single 0 3) 1 2": "true",
            "ra_op (finmap_ra max_ra) (finmap_single 1 2) (finmap_put (finmap_single 1 5) 0 1)":
                "finmap_put (finmap_put finmap_empty 0 1) 1 5",
            "map (fun k => ra_valid (finmap_ra max_ra) (finmap_single 100 k)) [1, -1]": "[true, false]",
            "finmap_merge (fun _ _ => Some 0) (finmap_single 1 2) finmap_empty":
                "finmap_merge (fun _ _ => Some 0) (finmap_single 1 2) finmap_empty"})

    def test_compute_decides_a_variable_that_is_only_compared(self):
        self.assert_computes({"forall k. pmf (Unif 3) k <= 1/3": "true", "exists k. count k [70, 80, 70] = 2": "true",
                              "forall k. pmf (Uniform [70, 80, 70]) k <= 1/3": "false",
                              "exists k : int. k = 1/2": "exists k : int. k = 1/2"})

    def test_compute_opens_an_opaque_definition_only_to_give_a_value(self):
        declarations = ("@opaque def size (xs : list int) : int = match xs with | [] => 0 | _ :: r => 1 + size r end\n"
                        "@inductive def small : int -> bool = | small_one : small 1\n")
        self.assert_computes({"size [4, 5]": "2", "small (1 + 1)": "small 2"}, declarations)

    def test_compute_knows_distributions(self):
        values = {"pmf (Ber 0.3) true": "3/10", "Uniform [1, 1, 2]": "{1: 2/3, 2: 1/3}", "length []": "0",
                  "(prob (Unif 100) (fun k => k < 5), expect (Unif 4) (fun k => k))": "(1/20, 3/2)",
                  "if pmf (product [Ber 0.5, Ber 0.5]) [true, true] = 1/4 then [1] else []": "[1]",
                  "pmf (Unif (1 - 1)) 0": "pmf (Unif 0) 0"}
        self.assert_computes(values)

    def test_shared_cells_have_labels(self):
        self.assertEqual(evaluate("let c = ref 0 in c := (1, c); (c, ref (-1/2), fun x => x)")[0],
                         {"(ref#1 (1, #1), ref (-1/2), <fun>)": 1})

    def test_a_program_that_cannot_be_read(self):
        for program in ("1 +", "unknown 3", ""):
            done = amaryllis("eval", "-e", program)
            self.assertNotEqual(done.returncode, 0)
            self.assertIn("-e:1:", done.stderr)


class RandomPrograms(FolderTest):
    def compare(self, count, slips, is_of_interest):
        generator = Generator(random.Random(count), slips)
        while count > 0:
            program = generator.program(generator.kind(2), depth=3 + count % 4)
            expected = distribution(program)
            if is_of_interest(expected):
                stuck = expected.pop(None, 0)
                self.assertEqual(evaluate(program_text(program)), (expected, stuck, 0), program_text(program))
                count -= 1

    def test_the_reference_agrees_on_programs_that_return(self):
        self.compare(90, 0, lambda masses: len(masses) > 1)

    def test_the_reference_agrees_on_programs_that_can_be_stuck(self):
        self.compare(30, 0.1, lambda masses: len(masses) > 1 and None in masses)
