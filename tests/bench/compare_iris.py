"""Against Iris, on a straight line of heap operations."""

import subprocess
from typing import Iterator

from measure import Row, install_packages, scratch_folder, time_check, time_command
from workloads import amaryllis_straight_line, iris_straight_line

COLUMNS = ["Iris", "Amaryllis"]
PATIENCE_SECONDS = 120


def compare(count: int) -> Row:
    label = f"{count} cells, so {3 * count} operations"
    with scratch_folder() as folder:
        ours = time_check(folder / "line.amy", amaryllis_straight_line(count))
        (folder / "line.v").write_text(iris_straight_line(count))
        try:
            theirs = time_command("coqc", "line.v", cwd=folder, timeout=PATIENCE_SECONDS)
        except subprocess.TimeoutExpired:
            label, theirs = f"{label} (Iris was stopped, with no answer)", PATIENCE_SECONDS
    return Row(label, theirs, ours, at_least=1000)


def rows(quick: bool) -> Iterator[Row]:
    install_packages("iris")
    yield from map(compare, [5] if quick else [34, 100])
