#!/usr/bin/env python3
"""Runs test suites against what is already built. Each folder of tests/ is a suite."""

import argparse
import contextlib
import importlib
import io
import os
import re
import subprocess
import sys
import time
import unittest
from collections import Counter
from concurrent.futures import ProcessPoolExecutor, as_completed
from pathlib import Path

from support import PATIENCE_SECONDS, ROOT

TESTS = ROOT / "tests"

# The others test sources and editors, which the sanitizers do not see into.
SANITIZED_SUITES = ["unit", "proofs", "evaluation", "commands", "format", "protocol", "fuzz"]
RACE_TESTS = ".Races."
# These start first, so that the others fill the time beside them.
SLOW_SUITES = ["editors", "protocol", "model"]


def all_suites() -> list[str]:
    return ["unit"] + sorted({path.parent.name for path in TESTS.glob("*/test_*.py")})


def run_cmocka(program: Path) -> Counter:
    try:
        done = subprocess.run([program], cwd=ROOT, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
                              stderr=subprocess.STDOUT, timeout=2 * PATIENCE_SECONDS)
    except (OSError, subprocess.TimeoutExpired) as error:
        print(f"FAIL: {error}")
        return Counter(failed=1)
    output = done.stdout.decode(errors="replace")
    passed = output.count("[       OK ]")
    skipped = len(set(re.findall(r"\[  SKIPPED \] (\S+)$", output, re.MULTILINE)))
    failed = output.count("[ RUN      ]") - passed - skipped
    if done.returncode != 0 or passed + skipped == 0:
        failed = max(failed, 1)  # A leak, say, is reported after the last test.
    if failed or skipped:
        print(f"{program} ended with status {done.returncode}:\n{output}")
    return Counter(passed=passed, failed=failed, skipped=skipped)


def run_unit(build: Path, word: str) -> Counter:
    names = [path.stem for path in sorted(TESTS.glob("unit/test_*.c")) if word in path.stem]
    return sum((run_cmocka(build / "tests" / "unit" / name) for name in names), Counter())


def flatten(tests: unittest.TestSuite) -> list[unittest.TestCase]:
    return [case for test in tests for case in (flatten(test) if isinstance(test, unittest.TestSuite) else [test])]


class Result(unittest.TestResult):
    passed = 0

    def addSuccess(self, test: unittest.TestCase) -> None:
        self.passed += 1


def run_python(suite: str, build: Path, word: str) -> Counter:
    os.environ["AMARYLLIS"] = str(build / "amaryllis")
    sys.path.append(str(TESTS / suite))
    modules = [importlib.import_module(f"{suite}.{path.stem}") for path in sorted(TESTS.glob(f"{suite}/test_*.py"))]
    tests = flatten(unittest.TestSuite(map(unittest.defaultTestLoader.loadTestsFromModule, modules)))
    result = Result()
    unittest.TestSuite(test for test in tests if word in test.id()).run(result)
    failures = result.errors + result.failures
    for test, trace in failures:
        print(f"FAIL: {test.id()}\n{trace}")
    for test, reason in result.skipped:
        print(f"SKIP: {test.id()}: {reason}")
    return Counter(passed=result.passed, failed=len(failures), skipped=len(result.skipped))


def run_suite(suite: str, build: Path, word: str, label: str) -> tuple[Counter, str]:
    """The counts and the report. Suites run side by side, so none prints by itself."""
    build = build.resolve()
    start = time.monotonic()
    with contextlib.redirect_stdout(io.StringIO()) as report:
        counts = run_unit(build, word) if suite == "unit" else run_python(suite, build, word)
        seconds = time.monotonic() - start
        print(f"{label}{suite}: {counts['passed']} of {sum(counts.values())} tests pass ({seconds:.0f} s)")
    return counts, report.getvalue()


def planned_runs(arguments: argparse.Namespace) -> list[tuple[str, Path, str, str]]:
    suites = arguments.suites or all_suites()
    runs = [(suite, arguments.build, arguments.word, "") for suite in suites]
    if arguments.sanitized:
        runs += [(suite, arguments.sanitized, arguments.word, "sanitized ") for suite in suites
                 if suite in SANITIZED_SUITES]
    if arguments.threads and "protocol" in suites:
        runs.append(("protocol", arguments.threads, RACE_TESTS, "races in "))
    return sorted(runs, key=lambda run: run[0] not in SLOW_SUITES)


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("suites", nargs="*", metavar="SUITE", help=f"{', '.join(all_suites())}; default: all")
    parser.add_argument("-k", dest="word", default="", help="only tests with this in their name")
    parser.add_argument("--update", action="store_true", help="rewrite the golden files")
    parser.add_argument("--build", type=Path, default=ROOT / "build", metavar="FOLDER")
    parser.add_argument("--sanitized", type=Path, metavar="FOLDER", help="then test this build too")
    parser.add_argument("--threads", type=Path, metavar="FOLDER", help="then test this build for data races")
    arguments = parser.parse_args()
    for suite in set(arguments.suites) - set(all_suites()):
        parser.error(f"there is no suite called {suite}")
    return arguments


def main() -> int:
    arguments = parse_arguments()
    if arguments.update:
        os.environ["AMARYLLIS_UPDATE_GOLDEN"] = "1"
    total = Counter()
    with ProcessPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        for finished in as_completed([pool.submit(run_suite, *run) for run in planned_runs(arguments)]):
            counts, report = finished.result()
            print(report, end="", flush=True)
            total += counts
    if os.environ.get("CI") == "true":
        total["failed"] += total.pop("skipped", 0)
    skipped = f", {total['skipped']} skipped" if total["skipped"] else ""
    print(f"{total['passed']} passed, {total['failed']} failed{skipped}")
    return 0 if total["passed"] and not total["failed"] else 1


if __name__ == "__main__":
    sys.exit(main())
