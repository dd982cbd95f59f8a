#!/usr/bin/env python3
"""Runs the libFuzzer targets one after another. Each keeps what it learns, and any input that fails, in its folder."""

import argparse
import os
import re
import resource
import subprocess
import sys
from pathlib import Path

sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from fuzz import seeds  # noqa: E402
from support import PATIENCE_SECONDS  # noqa: E402

LONGEST_INPUT = 2048


def fuzz(programs, target, folder, *options, seed_limit=None):
    """Returns the number of inputs that ran, or None if one failed, and libFuzzer's log."""
    seeds.write(target, folder, seed_limit)
    (folder / "corpus").mkdir(exist_ok=True)
    log = folder / "log"
    with log.open("wb") as output:
        status = subprocess.call(
            [programs / f"fuzz_{target}", f"-dict={folder}/words.dict", f"-artifact_prefix={folder}/",
             f"-max_len={LONGEST_INPUT}", f"-timeout={PATIENCE_SECONDS}", "-print_final_stats=1", *options,
             folder / "corpus", folder / "seeds"], stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    text = log.read_text(errors="replace")
    runs = re.search(r"number_of_executed_units: (\d+)", text)
    return int(runs[1]) if status == 0 and runs else None, text


def cpu_seconds():
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("programs", type=Path, help="the folder of the targets")
    parser.add_argument("seconds", type=int, help="for each target")
    parser.add_argument("targets", nargs="*", default=list(seeds.TARGETS))
    arguments = parser.parse_args()
    for target in arguments.targets:
        before = cpu_seconds()
        runs, log = fuzz(arguments.programs.resolve(), target, arguments.programs / target,
                         f"-max_total_time={arguments.seconds}")
        if runs is None:
            print(os.linesep.join(log.splitlines()[-80:]))
            return 1
        print(f"{target}: {runs} inputs in {cpu_seconds() - before:.0f} s of CPU, and no fault", flush=True)
    return 0


if __name__ == "__main__":
    sys.exit(main())
