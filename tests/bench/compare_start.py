"""The cost of loading the library."""

import resource
from typing import Iterator

from measure import Row, scratch_folder, time_command
from support import binary

COLUMNS = ["an empty check", "`--version`"]


def cost(arguments: list, repeats: int) -> tuple[float, float]:
    """The time, and the page faults. A child's peak memory would include that of this process."""
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt
    seconds = time_command(binary(), *arguments, repeats=repeats)
    return seconds, (resource.getrusage(resource.RUSAGE_CHILDREN).ru_minflt - before) / repeats


def rows(quick: bool) -> Iterator[Row]:
    repeats = 3 if quick else 101
    with scratch_folder() as folder:
        path = folder / "empty.amy"
        path.touch()
        (time, faults), (bare_time, bare_faults) = cost(["check", path], repeats), cost(["--version"], repeats)
        yield Row("time", time, bare_time)
        yield Row("page faults", faults, bare_faults, at_most=8, show="{:,.0f}".format)
