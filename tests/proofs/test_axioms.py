"""The library assumes nothing, and its model shows only the rules and the semantics."""

import re
import subprocess
import unittest
from pathlib import Path

from model.rules import PAPER_RULES
from support import ROOT, FolderTest, binary, check_file, statuses

LIBRARY = ROOT / "core" / "library"
MODEL = LIBRARY / "model"

DECLARATION = re.compile(r"^((?:@\w+ )*)(?:theorem|lemma|def|type) (\w+)", re.MULTILINE)


def text_under(folder):
    return "\n".join(path.read_text(encoding="utf-8") for path in sorted(folder.rglob("*.amy")))


def one_line(text):
    return " ".join(text.split())


class Sources(unittest.TestCase):
    def test_there_is_no_axiom_and_nothing_abstract(self):
        self.assertEqual(re.findall(r"(?m)^(?:@\w+ )*(?:axiom|@abstract) .*", text_under(LIBRARY)), [])

    def test_each_rule_is_a_public_theorem_that_says_where_it_comes_from(self):
        documented = re.findall(r"(?m)^///.*\n@public (?:@\w+ )*theorem (\w+)", text_under(MODEL / "rules"))
        self.assertEqual([name for name in PAPER_RULES if name not in documented], [])

    def test_only_the_semantics_is_not_a_private_file(self):
        public = [path.name for path in MODEL.rglob("*.amy") if "\n@private #library\n" not in path.read_text("utf-8")]
        self.assertEqual(public, ["semantics.amy"])

    def test_the_semantics_quotes_adequacy_as_it_is_proved(self):
        proved = re.search(r"^@public (theorem adequacy .*?)\nproof\n", text_under(MODEL), re.DOTALL | re.MULTILINE)
        self.assertIn(one_line(proved[1]), one_line((MODEL / "semantics.amy").read_text("utf-8").replace("//", "")))

    def test_the_page_on_trust_lists_each_rule_once(self):
        page = (ROOT / "docs" / "trust.md").read_text(encoding="utf-8")
        table = page.split("## The rules")[1].split("\n## ")[0]
        self.assertEqual(sorted(re.findall(r"`([a-z]+_[a-z_]+)`", table)), sorted(PAPER_RULES))


class StageZero(FolderTest):
    def refusal(self, declaration):
        stage0 = Path(binary()).parent / "stage0"
        done = subprocess.run([stage0, self.write("prelude.amy", f"#library\n{declaration}\n")], capture_output=True,
                              text=True, timeout=60)
        self.assertEqual(done.returncode, 1 if done.stderr else 0)
        return done.stderr

    def test_it_refuses_an_axiom_and_an_abstract_name(self):
        self.assertEqual(self.refusal("@opaque def chosen : bool = true"), "")
        self.assertIn("has no axioms", self.refusal("axiom assumed : false"))
        self.assertIn("has nothing abstract", self.refusal("/// Some.\n@internal @abstract def chosen : bool"))
        self.assertIn("has nothing abstract", self.refusal("@abstract type place"))


class Privacy(FolderTest):
    def test_no_private_name_reaches_a_user(self):
        marks = DECLARATION.findall("\n".join(text_under(MODEL / folder) for folder in ("resources", "assertions")))
        outside = "\n".join(path.read_text("utf-8") for path in LIBRARY.rglob("*.amy") if MODEL not in path.parents)
        shown = {name for _, name in DECLARATION.findall(outside)}
        hidden = [name for mark, name in marks if "@public" not in mark and name not in shown]
        hidden += ["Loc", "Free", "Bit", "prop_rep", "loc_abs", "outcome_rep"]
        self.assertGreater(len(hidden), 100)
        _, report = check_file(self.write("names.amy", "".join(f"#check {name}\n" for name in hidden)))
        self.assertEqual([found["code"] for found in report["diagnostics"]], ["unknown-name"] * len(hidden))

    def test_a_connective_cannot_be_unfolded(self):
        steps = ["unfold frameable", "auto [frameable]", "simp [frameable]", "rewrite frameable", "compute"]
        text = "".join(f"theorem by_{index} (P : prop) : frameable P = P\nproof\n  {step}\nqed\n"
                       for index, step in enumerate(steps))
        _, report = check_file(self.write("unfold.amy", text))
        self.assertEqual(list(statuses(report).values()), ["failed"] * len(steps))
