"""The slowest edit in the examples."""

import itertools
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
PAPER = {"basics", "uniform", "linked_list", "sorted_list", "reservoir", "shuffle", "markov"}
STEP = re.compile(r" +(?:- )*(?=[a-z])")
THEOREM = re.compile(r"(?:@\w+ +)*(?:theorem|lemma) +\w+")
DEFINITION = re.compile(r"(?:@\w+ +)*(?:def|program) +\w+")


def step_places(lines: list[str]) -> Iterator[tuple[int, int]]:
    in_proof = False
    for index, line in enumerate(lines):
        in_proof = line.startswith("proof") or (in_proof and not line.startswith("qed"))
        if in_proof and (match := STEP.match(line)):
            yield index, match.end()


def places_in(lines: list[str]) -> Iterator[tuple[str, int, int]]:
    yield from (("a step", *place) for place in step_places(lines))
    for kind, pattern in (("a theorem", THEOREM), ("a definition", DEFINITION)):
        yield from ((kind, index, match.end()) for index, line in enumerate(lines) if (match := pattern.match(line)))


def mistype_and_mend(editor: Editor, line: int, column: int) -> float:
    editor.replace(line, column, column, "x")
    broken = editor.until_settled()
    editor.replace(line, column, column + 1, "")
    return max(broken, editor.until_proved())


def session(path: Path, text: str, places: list[tuple[str, int, int]]) -> list[float]:
    with Amaryllis(path, text) as editor:
        editor.until_proved()
        return [mistype_and_mend(editor, line, column) for _, line, column in places]


def timed_edits(path: Path, repeats: int) -> Iterator[tuple[str, float, str]]:
    """Each repeat has a new server, which remembers nothing of the one before."""
    text = path.read_text()
    places = list(places_in(text.split("\n")))
    sessions = [session(path, text, places) for _ in range(repeats)]
    for (kind, line, _), figures in zip(places, zip(*sessions)):
        yield kind, median(figures), f"`{path.name}`, line {line + 1}"


def rows(quick: bool) -> Iterator[Row]:
    with scratch_folder() as folder:
        shutil.copytree(ROOT / "examples", folder, dirs_exist_ok=True)
        edits = [(path.stem in PAPER, *edit) for path in sorted(folder.glob("*.amy"))
                 for edit in timed_edits(path, 1 if quick else 3)]
    for in_paper, kind in itertools.product((True, False), ("a step", "a theorem", "a definition")):
        timed = [(seconds, place) for *group, seconds, place in edits if group == [in_paper, kind]]
        seconds, place = max(timed)
        over = sum(seconds > ALLOWED_SECONDS for seconds, _ in timed)
        label = f"{'the paper' if in_paper else 'others'}, {kind}: {place} ({over} of {len(timed)} take longer)"
        yield Row(label, seconds, ALLOWED_SECONDS, at_most=1 if in_paper else None)
