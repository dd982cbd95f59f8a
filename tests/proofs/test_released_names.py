"""A name that the library has released keeps its statement, as users may cite even an `@internal` one."""

from support import ROOT, FolderTest, check_file


class ReleasedNames(FolderTest):
    def test_each_has_its_statement(self):
        """A line of `library.tsv` has a name, and what `#check` said of it in that release."""
        tables = sorted(ROOT.glob("tests/proofs/released/*/library.tsv"))
        self.assertTrue(tables)
        for table in tables:
            released = [line.split("\t") for line in table.read_text(encoding="utf-8").splitlines()]
            _, report = check_file(self.write("names.amy", "".join(f"#check {name}\n" for name, _ in released)))
            shown = {found["line"]: " ".join(found["message"].split()) for found in report["diagnostics"]}
            changed = [f"{statement}\n  is now: {shown.get(line)}"
                       for line, (_, statement) in enumerate(released, 1) if shown.get(line) != statement]
            self.assertFalse(changed, "\n" + "\n".join(changed))
