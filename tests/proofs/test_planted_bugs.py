"""A bug in a case study's program breaks one step, of the theorem about that program, and the message shows it."""

import json
import pathlib
import shutil
import tempfile
import unittest

from support import ROOT, amaryllis

# The example, the text and its faulty replacement, then the theorem, its step, and what the step's message holds.
BUGS = {
    "wrong_length": ("linked_list", "then 0 else 1 + len", "then 1 else 1 + len", "len_spec", "auto", "sure(1 = 0)"),
    "index_not_lowered": ("linked_list", "del_nth (i - 1) (snd v)", "del_nth i (snd v)",
                          "del_nth_spec", "auto", "`del_nth i Next`, but it needs `0 <= i < length xs`"),
    "unlink_not_stored": ("linked_list", "    l := (fst v, snd r);\n", "",
                          "del_nth_spec", "auto", "no hypothesis gives `ll Next (remove_at xs (i - 1))`"),
    "delete_branches_swapped": ("linked_list", "if i = 0 then v", "if i != 0 then v",
                                "del_nth_spec", "auto", "x = nth xs (i - 1)"),
    "insert_branches_swapped": ("sorted_list", "x <= fst v", "x > fst v",
                                "ins_sorted", "auto", "but you hold `New |-> (x, L)`"),
    "insert_not_stored": ("sorted_list", "(l := (fst v, ins x (snd v)); l)", "(ins x (snd v); l)",
                          "ins_sorted", "auto", "no hypothesis gives `ll Next (sorted_insert x zs)`"),
    "removal_not_stored": ("sorted_list", "(l := (fst v, del x (snd v)); l)", "(del x (snd v); l)",
                           "del_first", "auto", "no hypothesis gives `ll Next (remove_first z zs)`"),
    "client_bias": ("sorted_list", "else if flip then", "else if sample (1/3) then",
                    "rand_list_spec", "auto", "prod (Ber (1/3))"),
    "client_stops_early": ("sorted_list", "if i <= 0 then", "if i <= 1 then",
                           "rand_list_spec", "wp as B", "branches on `n <= 1`"),
    "reservoir_bias": ("reservoir", "sample (1 / i)", "sample (1 / (i + 1))",
                       "pick_loop_spec", "auto", "Ber (1 / (length Seen + 2))"),
    "reservoir_branches_swapped": ("reservoir", "then l else chosen", "then chosen else l",
                                   "pick_loop_spec", "auto", "nth Seen (J o) o"),
    "reservoir_count_stands_still": ("reservoir", "kept (i + 1)", "kept i",
                                     "pick_loop_spec", "auto", "⊢ i = length (Seen ++ [L]) + 1"),
    "reservoir_starts_low": ("reservoir", "pick_loop l 2", "pick_loop l 1",
                             "pick_spec", "auto [pick_loop_spec", "`pick_loop L 1 Next`"),
    "shuffle_range": ("shuffle", "(u n) inp", "(u (n - 1)) inp",
                      "shuffle_loop_spec", "wp [u_uniform] as K", "it needs `0 < length xs - 1`"),
    "shuffle_index": ("shuffle", "(u n) inp", "(u n + 1) inp",
                      "shuffle_loop_spec", "auto [del_nth_spec]", "it needs `0 <= k + 1 < length xs`"),
    "shuffle_drops_element": ("shuffle", "(ref (fst r, out))", "out",
                              "shuffle_loop_spec", "auto [del_nth_spec]", "but you hold `ll M1 (ws ++ ys)`"),
    "shuffle_returns_input": ("shuffle", "then out", "then inp",
                              "shuffle_loop_spec", "auto", "no hypothesis gives `ll L ys`"),
    "uniform_bias": ("uniform", "sample (1 / n)", "sample (1 / 2)", "u_uniform", "auto", "bind (Ber (1/2))"),
}


class PlantedBugs(unittest.TestCase):
    def check_bug(self, example, text, faulty, theorem, step, shown):
        with tempfile.TemporaryDirectory() as folder:
            path = pathlib.Path(shutil.copytree(ROOT / "examples", f"{folder}/examples")) / f"{example}.amy"
            self.assertEqual(path.read_text().count(text), 1)
            source = path.read_text().replace(text, faulty)
            path.write_text(source)
            report = json.loads(amaryllis("check", "--json", path).stdout)["files"][0]
        broken = [each["name"] for each in report["theorems"] if each["status"] in ("failed", "refuted")]
        self.assertEqual(broken, [theorem])
        [failure] = [each for each in report["diagnostics"] if each["code"] == "step-failed"]
        self.assertTrue(source.splitlines()[failure["line"] - 1][failure["column"] - 1:].startswith(step))
        self.assertIn(shown, " ".join(failure["message"].split()))


for name, bug in BUGS.items():
    setattr(PlantedBugs, f"test_{name}", lambda self, bug=bug: self.check_bug(*bug))
