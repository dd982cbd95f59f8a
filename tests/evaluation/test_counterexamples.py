"""False statements are refuted in the user's terms, and true ones never are."""

import re
import shutil
from pathlib import Path

from support import ROOT, FolderTest, assert_golden, check_file, statuses

HERE = Path(__file__).resolve().parent
EXAMPLES = sorted(ROOT.glob("examples/*.amy"))

# A theorem or an axiom, up to its proof or to the next line that is not indented.
CLAIM = re.compile(r"^(?:@\w+ )*(?:theorem|lemma|axiom) (.*?)(?:\s+proof\b.*?\bqed\b|(?=\n+[^\s]))",
                   re.MULTILINE | re.DOTALL)


def admitted(claim):
    return f"theorem {claim[1]}\nproof sorry qed\n"


def counterexamples(report):
    names = {theorem["line"]: theorem["name"] for theorem in report["theorems"]}
    return {names[diagnostic["line"]]: diagnostic["message"]
            for diagnostic in report["diagnostics"] if diagnostic["code"] == "refuted"}


class FalseStatements(FolderTest):
    def assert_all_refuted(self, path, golden):
        status, report = check_file(path)
        self.assertEqual((status, set(statuses(report).values())), (1, {"refuted"}))
        assert_golden(golden, "".join(f"{name}: {text}\n" for name, text in counterexamples(report).items()))

    def test_each_kind_of_assertion(self):
        self.assert_all_refuted(HERE / "false.amy", HERE / "false.out")

    def test_lists_datatypes_and_arrays(self):
        self.assert_all_refuted(HERE / "false_data.amy", HERE / "false_data.out")

    def test_wrong_uses_of_the_examples(self):
        for path in [HERE / "wrong.amy", *EXAMPLES]:
            shutil.copy(path, self.folder)
        self.assert_all_refuted(self.folder / "wrong.amy", HERE / "wrong.out")

    def test_a_user_of_a_refuted_theorem_is_admitted(self):
        source = "theorem t (n : int) : n < 3\nproof sorry qed\ntheorem u : 2 < 3\nproof exact t 2 qed\n"
        _, report = check_file(self.write("a.amy", source))
        self.assertEqual([(theorem["status"], theorem["axioms"]) for theorem in report["theorems"]],
                         [("refuted", []), ("admitted", ["t"])])

    def test_neither_an_axiom_nor_a_complete_proof_is_searched(self):
        source = "axiom a (n : int) : n < 3\ntheorem u : 5 < 3\nproof exact a 5 qed\n"
        _, report = check_file(self.write("a.amy", source))
        self.assertEqual((statuses(report)["u"], counterexamples(report)), ("admitted", {}))


class TrueStatements(FolderTest):
    def assert_none_refuted(self, path, *arguments):
        """Returns how many were searched."""
        _, report = check_file(path, *arguments)
        self.assertEqual([diagnostic for diagnostic in report["diagnostics"] if diagnostic["severity"] == "error"], [])
        self.assertEqual(set(statuses(report).values()) - {"admitted"}, set())
        return len(report["theorems"])

    def test_the_corners_of_the_model(self):
        self.assertGreater(self.assert_none_refuted(HERE / "true.amy"), 60)

    def test_the_corners_of_data(self):
        self.assertGreater(self.assert_none_refuted(HERE / "true_data.amy", "--budget", "0.2"), 20)

    def test_the_examples_without_their_proofs(self):
        copies = [self.write(path.name, CLAIM.sub(admitted, path.read_text(encoding="utf-8"))) for path in EXAMPLES]
        for path in copies:
            self.assertGreater(self.assert_none_refuted(path, "--budget", "0.2"), 0)

    def test_the_library_without_its_proofs(self):
        texts = [path.read_text(encoding="utf-8") for path in sorted(ROOT.glob("core/library/**/*.amy"))]
        claims = [claim for text in texts for claim in CLAIM.finditer(text + "//")
                  if "\n@private #library\n" not in text or "@public " in claim[0]]
        path = self.write("library.amy", "".join(map(admitted, claims)))
        self.assertEqual(self.assert_none_refuted(path, "--budget", "0.05"), len(claims))
        self.assertGreater(len(claims), 500)
