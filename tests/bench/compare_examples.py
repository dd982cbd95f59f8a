"""The slowest edit in each example."""

import re
import shutil
from pathlib import Path
from statistics import median
from typing import Iterator

from editor import Amaryllis, Editor
from measure import Row, scratch_folder
from support import ROOT

COLUMNS = ["slowest", "allowed"]
ALLOWED_SECONDS = 0.05
STEP = re.compile(r" +(?:- )*(?=[a-z])")
THEOREM = re.compile(r"(?:@\w+ +)*(?:theorem|lemma) +\w+")


def step_places(lines: list[str]) -> Iterator[tuple[int, int]]:
    in_proof = False
    for index, line in enumerate(lines):
        in_proof = line.startswith("proof") or (in_proof and not line.startswith("qed"))
        if in_proof and (match := STEP.match(line)):
            yield index, match.end()


def statement_places(lines: list[str]) -> Iterator[tuple[int, int]]:
    return ((index, match.end()) for index, line in enumerate(lines) if (match := THEOREM.match(line)))


def mistype_and_mend(editor: Editor, line: int, column: int) -> float:
    editor.replace(line, column, column, "x")
    broken = editor.until_settled()
    editor.replace(line, column, column + 1, "")
    return max(broken, editor.until_proved())


def slowest_edits(path: Path, repeats: int) -> Iterator[Row]:
    text = path.read_text()
    with Amaryllis(path, text) as editor:
        editor.until_proved()
        for kind, find in (("a step", step_places), ("a theorem's name", statement_places)):
            timed = [(median(mistype_and_mend(editor, *place) for _ in range(repeats)), place[0] + 1)
                     for place in find(text.split("\n"))]
            if timed:
                seconds, line = max(timed)
                yield Row(f"`{path.name}`, {kind}, line {line}", seconds, ALLOWED_SECONDS, at_most=1)


def rows(quick: bool) -> Iterator[Row]:
    with scratch_folder() as folder:
        shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
        for path in sorted(folder.glob("*.amy")):
            yield from slowest_edits(path, 1 if quick else 3)
