"""Against Lean 4, on 1,000 theorems."""

from pathlib import Path
from statistics import median
from typing import Iterator

from editor import Amaryllis, Editor
from measure import Row, conda_prefix, scratch_folder, show_bytes, show_seconds
from workloads import AMARYLLIS_THEOREMS, LEAN_THEOREMS, Theorems

COLUMNS = ["Lean", "Amaryllis"]
TARGETS = [
    ("start, until all is checked", 100),
    ("break the first proof, until its error", 50),
    ("mend the first proof, until all is settled", 2000),
    ("mend the last proof, until all is settled", 50),
    ("a goal request", 1),
    ("a goal request while the workers are busy", 1),
    ("peak memory", 25),
]
GOAL_REQUESTS = 9


class Lean(Editor):
    progress_method = "$/lean/fileProgress"
    goals_method = "$/lean/plainGoal"

    def __init__(self, path: Path, text: str):
        self.command = [conda_prefix("lean4") / "bin" / "lean", "--server"]
        super().__init__(path, text)


def time_goals(editor: Editor, theorems: Theorems, indices: range) -> float:
    """Each in another proof, so that none is answered from the one before."""
    return median(editor.time_goals(*theorems.step_place(index)) for index in indices)


def time_busy_goals(editor: Editor, theorems: Theorems) -> float:
    """Only while the file is being opened does either server have work for every core. The proofs that are asked
    about are checked already, as Lean would wait for them otherwise."""
    editor.time_goals(*theorems.step_place(GOAL_REQUESTS))
    return time_goals(editor, theorems, range(GOAL_REQUESTS))


def session(kind: type[Editor], path: Path, theorems: Theorems, count: int) -> list[float]:
    """The figures, in the order of TARGETS."""
    with kind(path, theorems.text(count)) as editor:
        busy_goals = time_busy_goals(editor, theorems)
        start = editor.until_proved()
        goals = time_goals(editor, theorems, range(0, count, count // GOAL_REQUESTS))
        theorems.break_proof(editor, 0)
        first_error = editor.until_error()
        theorems.mend_proof(editor, 0)
        first_mended = editor.until_proved()
        theorems.break_proof(editor, count - 1)
        editor.until_error()
        editor.until_settled()
        theorems.mend_proof(editor, count - 1)
        last_mended = editor.until_proved()
        return [start, first_error, first_mended, last_mended, goals, busy_goals, editor.peak_memory()]


def our_figures(folder: Path, count: int) -> list[float]:
    sessions = [session(Amaryllis, folder / "theorems.amy", AMARYLLIS_THEOREMS, count) for _ in range(5)]
    return [median(figures) for figures in zip(*sessions)]


def rows(quick: bool) -> Iterator[Row]:
    count = 20 if quick else 1000
    with scratch_folder() as folder:
        ours = our_figures(folder, count)
        theirs = session(Lean, folder / "Theorems.lean", LEAN_THEOREMS, count)
    for (label, target), first, second in zip(TARGETS, theirs, ours):
        yield Row(label, first, second, at_least=target, show=show_bytes if "memory" in label else show_seconds)
