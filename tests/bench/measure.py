"""Rows of a benchmark's table, and the timing of whole commands."""

import resource
import subprocess
import tempfile
import time
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from typing import Callable, Iterator, Optional

from support import ROOT, binary


def rounded(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 else f"{value:.2g}"


def show_seconds(value: float) -> str:
    return f"{rounded(value)} s" if value >= 1 else f"{rounded(value * 1000)} ms"


def show_bytes(value: float) -> str:
    return f"{rounded(value / 2**20)} MiB"


@dataclass
class Row:
    """Two figures from one run. The target is on `first / second`."""

    label: str
    first: float
    second: float
    at_least: Optional[float] = None
    at_most: Optional[float] = None
    show: Callable[[float], str] = show_seconds

    def holds(self) -> bool:
        return (self.at_least or 0) <= self.first / self.second <= (self.at_most or float("inf"))

    def cells(self) -> list[str]:
        target = f"at least {self.at_least:,}" if self.at_least else f"at most {self.at_most:,}" if self.at_most else ""
        return [self.label, self.show(self.first), self.show(self.second), rounded(self.first / self.second),
                target if self.holds() else f"{target}: **missed**"]


@contextmanager
def scratch_folder() -> Iterator[Path]:
    with tempfile.TemporaryDirectory(prefix="amaryllis-bench-") as folder:
        yield Path(folder).resolve()


def conda_prefix(name: str) -> Path:
    return Path(subprocess.check_output([ROOT / "tests" / "packages", "conda", name], text=True).strip())


def install_packages(group: str) -> None:
    subprocess.run([ROOT / "tests" / "packages", "install", group], check=True)


def time_command(*command, repeats: int = 1, **options) -> float:
    """The median time from start to exit. The command must succeed."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        done = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, **options)
        times.append(time.perf_counter() - start)
        if done.returncode != 0:
            raise SystemExit(f"{command} ended with status {done.returncode}:\n{(done.stdout + done.stderr)[:2000]}")
    return median(times)


def time_check(path: Path, text: str, repeats: int = 5) -> float:
    """`amaryllis check` succeeds only if every theorem is proved."""
    path.write_text(text)
    return time_command(binary(), "check", path, repeats=repeats)


def cost_of_check(path: Path, text: str) -> tuple[float, int]:
    """The CPU time and the peak resident size of one check. A child of Python would start from Python's size."""
    path.write_text(text)
    report = path.with_suffix(".peak")
    before = resource.getrusage(resource.RUSAGE_CHILDREN)
    time_command("/usr/bin/time", "--format=%M", f"--output={report}", binary(), "check", path)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return after.ru_utime + after.ru_stime - before.ru_utime - before.ru_stime, int(report.read_text()) << 10
