#!/usr/bin/env python3
"""Runs benchmarks against what is already built, and prints the tables of docs/performance.md.

Each compare_NAME.py here is one benchmark: its docstring is a heading, its COLUMNS name the two things that it
compares, and its `rows(quick)` measures them.
"""

import argparse
import importlib
import os
import sys
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.path.append(str(HERE.parent))
sys.path.append(str(HERE.parent / "protocol"))
NAMES = [path.stem.removeprefix("compare_") for path in sorted(HERE.glob("compare_*.py"))]


def parse_arguments() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"{', '.join(NAMES)}; default: all")
    parser.add_argument("--quick", action="store_true", help="small inputs, at which the targets mean nothing")
    arguments = parser.parse_args()
    for name in set(arguments.names) - set(NAMES):
        parser.error(f"there is no benchmark called {name}")
    return arguments


def print_table(name: str, quick: bool) -> int:
    """Returns the number of targets that were missed."""
    module = importlib.import_module(f"compare_{name}")
    print(f"\n## {module.__doc__.splitlines()[0].rstrip('.')}\n", flush=True)
    rows = list(module.rows(quick))
    print(f"| | {' | '.join(module.COLUMNS)} | ratio | target |\n|---|--:|--:|--:|---|")
    for row in rows:
        print(f"| {' | '.join(row.cells())} |", flush=True)
    return sum(not row.holds() for row in rows)


def main() -> int:
    arguments = parse_arguments()
    print(f"{len(os.sched_getaffinity(0))} cores, {os.uname().machine}, load {os.getloadavg()[0]:.1f} at the start")
    missed = sum(print_table(name, arguments.quick) for name in arguments.names or NAMES)
    return 1 if missed and not arguments.quick else 0


if __name__ == "__main__":
    sys.exit(main())
