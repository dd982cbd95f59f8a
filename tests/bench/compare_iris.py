"""Against Iris, on a straight line of heap operations."""

from typing import Iterator

from measure import Row, install_packages, scratch_folder, time_check, time_command
from workloads import amaryllis_straight_line, iris_straight_line

COLUMNS = ["Iris", "Amaryllis"]


def rows(quick: bool) -> Iterator[Row]:
    count = 5 if quick else 100
    install_packages("iris")
    with scratch_folder() as folder:
        ours = time_check(folder / "line.amy", amaryllis_straight_line(count))
        (folder / "line.v").write_text(iris_straight_line(count))
        theirs = time_command("coqc", "line.v", cwd=folder)
    yield Row(f"{count} each of allocations, loads and stores", theirs, ours, at_least=1000)
