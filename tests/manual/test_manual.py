"""The library reference is current, and the names that the language fixes, and those in docs/paper.md, exist."""

import os
import re
import unittest

from manual import reference
from model.rules import PAPER_RULES
from support import ROOT, FolderTest, check_file

# Every labelled rule of the paper, with its appendix.
LABELS = """
    frame ⊕-lift hoare-alloc-v hoare-alloc hoare-bind c-lift c-wp-swap c-upd-swap c-frame-bb c-frame c-auth
    big-step-refl big-step-step distr-subst distr-dirac own-subst sure-persistent c-skolem c-bind c-forall c-fuse c-rv
    c-intro c-dirac c-mono pointsto-str-convex distr-str-convex distr-frameable pointsto-frameable sep-frameable
    forall-frameable exists-frameable c-exists-rv wp-alloc wp-sample wp-store wp-load wp-pure wp-as-eq wp-value wp-mono
    wp-bind c-transf c-false c-pure pure-str-convex c-frameable-mono c-frameable-pers upd-wp wp-upd sep-comm sep-assoc
    sep-mono wand-intro wand-elim pers-mono pers-elim pers-idemp pers-forall pers-exists pers-sep upd-intro upd-mono
    upd-trans upd-frame
""".split()
RENAMED = {"frame": "hoare_frame", "⊕-lift": "mix_lift", "big-step-refl": "runs_value", "big-step-step": "runs_step"}

# Users' files rely on these.
FIXED_NAMES = """
    fst snd abs min max floor factorial None Some VUnit VBool VNum VLoc VPair VRec
    length nth take drop remove_at reverse map filter zip replicate range sum foldl foldr concat all any
    mem count distinct sorted perm perms values
    pmf support prob expect Dirac Ber Unif Uniform bind dmap fuse prod product mix
""".split()


def rows(heading):
    """The cells of the table under a heading of docs/paper.md, without its first two lines."""
    text = (ROOT / "docs" / "paper.md").read_text(encoding="utf-8").split(f"## {heading}\n")[1].split("\n## ")[0]
    lines = [line for line in text.split("\n") if line.startswith("|")][2:]
    return [[cell.strip() for cell in re.split(r"(?<!\\)\|", line)[1:-1]] for line in lines]


class NamesTest(FolderTest):
    def unknown(self, names):
        _, report = check_file(self.write("names.amy", "".join(f"#check {name}\n" for name in names)))
        return [found["message"] for found in report["diagnostics"] if found["severity"] == "error"]


class FixedNames(NamesTest):
    def test_each_exists(self):
        self.assertEqual(self.unknown(FIXED_NAMES), [])


class PaperPage(NamesTest):
    def setUp(self):
        super().setUp()
        self.rules = [(rule.split(", "), here) for _, rule, here in rows("The paper's rules")]
        self.names = [found for _, here in self.rules for found in re.findall(r"(\*\*)?`(\w+)`", here)
                      if found[1] != "wp"]

    def test_each_label_has_its_name_or_a_reason(self):
        for label in LABELS:
            with self.subTest(label):
                [here] = [here for labels, here in self.rules if label in labels]
                if not here.startswith("none: "):
                    self.assertIn(f"`{RENAMED.get(label, label.replace('-', '_'))}`", here)

    def test_each_name_exists(self):
        self.assertEqual(self.unknown(name for _, name in self.names), [])
        self.assertEqual(len(self.unknown(["c_auth"])), 1)

    def test_the_rules_of_the_model_are_the_bold_names(self):
        self.assertEqual([name for bold, name in self.names if bool(bold) != (name in PAPER_RULES)], [])

    def test_each_step_exists(self):
        steps = {step for _, here in rows("Iris Proof Mode") for step in re.findall(r"`(\w+)", here)}
        text = "".join(f"theorem by_{step} : false\nproof\n  {step}\nqed\n" for step in sorted(steps | {"iIntros"}))
        _, report = check_file(self.write("steps.amy", text))
        missing = [re.match(r"there is no step `(\w+)`", found["message"]) for found in report["diagnostics"]]
        self.assertEqual([found[1] for found in missing if found], ["iIntros"])


class Reference(unittest.TestCase):
    def test_it_is_current(self):
        if os.environ.get("AMARYLLIS_UPDATE_GOLDEN"):
            reference.update()
        self.assertEqual(reference.stale_pages(), [], "`tests/manual/reference.py --update` rewrites these")

    def test_it_has_each_declaration_that_is_neither_internal_nor_private_and_no_proof(self):
        pages = reference.pages()
        declaration = re.compile(r"^((?:///.*\n)*)((?:@\w+ )*)(?:theorem|lemma|axiom|def|type) (\S+)", re.MULTILINE)
        wanted = {}
        for path in reference.SOURCES.rglob("*.amy"):
            title, _ = reference.page_of(str(path.relative_to(reference.SOURCES).with_suffix("")))
            source = path.read_text(encoding="utf-8")
            is_private = "\n@private #library\n" in source
            for comment, marks, name in declaration.findall(source):
                if "@internal " not in marks and ("@public " in marks or not is_private):
                    shown = reference.STEP_MARK.sub("", marks.replace("@public ", ""))
                    wanted.setdefault(f"{title}.md", []).append((comment, shown, name))
        for title in pages.keys() | wanted.keys():
            self.assertCountEqual(declaration.findall(pages[title]), wanted.get(title, []), title)
            self.assertNotRegex(pages[title], r"(?m)^(proof|qed)$")

    def test_it_shows_no_name_that_is_private_to_the_model(self):
        self.assertNotRegex(reference.pages()["connectives.md"], r"\b(make|is_address|is_outcome) ")
