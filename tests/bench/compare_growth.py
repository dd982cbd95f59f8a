"""Growth, at ten times the size."""

from pathlib import Path
from statistics import median
from typing import Iterator

from editor import Amaryllis, Editor
from long_proofs import FAMILIES, haves
from measure import Row, cost_of_check, install_packages, scratch_folder, show_bytes, time_check
from workloads import AMARYLLIS_THEOREMS as THEOREMS, heap_cells

COLUMNS = ["large", "small"]
REPEATS = 21
MEMORY_TARGET = 400 << 20


def edit_proof(editor: Editor, index: int) -> float:
    THEOREMS.break_proof(editor, index)
    broken = editor.until_settled()
    THEOREMS.mend_proof(editor, index)
    return (broken + editor.until_proved()) / 2


def type_and_undo(editor: Editor, line: int, column: int, text: str) -> float:
    editor.replace(line, column, column, text)
    typed = editor.until_proved()
    if text == "\n":
        editor.replace(line, column, 0, "", extra_lines=1)
    else:
        editor.replace(line, column, column + len(text), "")
    return (typed + editor.until_proved()) / 2


def edit_statement(editor: Editor, index: int) -> float:
    return type_and_undo(editor, *THEOREMS.place(index, "len ys"), "0 + ")


def add_line(editor: Editor, index: int) -> float:
    return type_and_undo(editor, *THEOREMS.place(index, "\nqed"), "\n")


EDITS = [("an edit to a proof", edit_proof), ("an edit to a statement", edit_statement), ("a new line", add_line)]


def session(path: Path, count: int) -> list[float]:
    """The time to open, then that of each edit at the worst of three places."""
    with Amaryllis(path, THEOREMS.text(count)) as editor:
        figures = [editor.until_proved()]
        for _, edit in EDITS:
            places = (0, count // 2, count - 1)
            figures.append(max(median(edit(editor, index) for _ in range(REPEATS)) for index in places))
        return figures


def theorem_figures(path: Path, count: int) -> list[float]:
    return [median(figures) for figures in zip(*(session(path, count) for _ in range(3)))]


def peaks_over_edits(path: Path, steps: int) -> list[int]:
    """The server's peak after 3 edits and after 12, each of which makes nearly the whole proof run again."""
    with Amaryllis(path, haves(steps)) as editor:
        editor.until_proved()
        peaks = []
        for line in range(2, 14):
            editor.replace(line, len("  have "), len("  have h"), "g")
            editor.until_proved()
            peaks.append(editor.peak_memory())
        return [peaks[2], peaks[-1]]


def long_proof_rows(path: Path, quick: bool) -> Iterator[Row]:
    install_packages("growth")
    peaks = []
    for family, label, size in FAMILIES:
        size //= 10 if quick else 1
        (time, peak), (small_time, small_peak) = (cost_of_check(path, family(count)) for count in (size, size // 10))
        yield Row(f"{size:,} and {size // 10} {label}: memory", peak, small_peak, at_most=15, show=show_bytes)
        yield Row("CPU time", time, small_time)
        peaks.append(peak)
    yield Row("the most of these, and what is allowed", max(peaks), MEMORY_TARGET, at_most=1, show=show_bytes)
    steps = 50 if quick else 500
    early, late = peaks_over_edits(path, steps)
    yield Row(f"the server after 12 and 3 edits to {steps} steps", late, early, at_most=1.5, show=show_bytes)


def rows(quick: bool) -> Iterator[Row]:
    theorems, cells = (100, 3) if quick else (1000, 30)
    with scratch_folder() as folder:
        path = folder / "a.amy"
        large, small = (theorem_figures(path, count) for count in (10 * theorems, theorems))
        yield Row(f"opening {10 * theorems:,} and {theorems:,} theorems", large[0], small[0], at_most=13)
        for (label, _), first, second in zip(EDITS, large[1:], small[1:]):
            yield Row(f"{label} among them", first, second, at_most=3)
        start = time_check(path, heap_cells(1))
        large, small = (time_check(path, heap_cells(count)) - start for count in (10 * cells, cells))
        yield Row(f"one `auto` on {10 * cells} and {cells} heap cells", large, small, at_most=30)
        yield from long_proof_rows(path, quick)
