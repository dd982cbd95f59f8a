#!/usr/bin/env python3
"""Turns off each check of the kernel in turn, and runs the kernel's unit tests until one fails.

It fails if no test notices a check, unless redundant.txt says why none can, and if that list is out of date.
The file `verdicts` names the test program that noticed each."""

import argparse
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import checks

ROOT = Path(__file__).resolve().parents[2]

# With a check off, a test may run away. Reaching these limits, in seconds and KiB, counts as failing.
LIMITS = "ulimit -t 4; ulimit -v 2500000; ulimit -c 0"

SWITCH = """#include <stdlib.h>
int disabled_check;
__attribute__((constructor)) static void choose(void) { disabled_check = atoi(getenv("DISABLED_CHECK")); }
"""


def redundant():
    lines = Path(__file__).with_name("redundant.txt").read_text().splitlines()
    return {line.strip() for line in lines if line.startswith(" ")}


def build(folder, compile_command, link_inputs, tests):
    """Returns the checks, numbered from 1, and the test programs."""
    folder.mkdir(parents=True, exist_ok=True)
    found, sources = [], {"switch.c": SWITCH}
    for path in sorted(ROOT.glob("core/kernel/*.c")):
        own = checks.find(path.name, path.read_text())
        sources[path.name] = checks.switchable(path.read_text(), own, len(found) + 1)
        found += own
    objects = [(folder / name).with_suffix(".o") for name in sources]
    for (name, text), output in zip(sources.items(), objects):
        (folder / name).write_text(text)
        subprocess.run([*compile_command, "-c", folder / name, "-o", output], check=True)
    for test in tests:
        subprocess.run([*compile_command, test, *objects, *link_inputs, "-o", folder / test.stem], check=True)
    return found, [folder / test.stem for test in tests]


def first_failing(programs, number):
    for program in programs:
        done = subprocess.run(["sh", "-c", f'{LIMITS}; exec "$0"', program], cwd=ROOT, capture_output=True,
                              env={**os.environ, "DISABLED_CHECK": str(number), "CMOCKA_TEST_ABORT": "1"})
        if done.returncode != 0:
            return program.name
    return None


def likeliest_first(programs, check):
    topics = {"theorem": "rules", "promise": "rules", "datatype": "definitions", "type": "terms", "rebuild": "terms",
              "inspect": "terms", "image_write": "image", "hypotheses": "memory", "relocate": "memory"}
    file = check.name.split(".")[0]
    return sorted(programs, key=lambda each: (topics.get(file, file) not in each.name, each.name == "test_image"))


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--folder", type=Path, required=True)
    parser.add_argument("--compile", required=True, help="the compiler and its flags")
    parser.add_argument("--link", required=True, help="archives and libraries")
    parser.add_argument("--only", action="append", help="only the checks with this in their name; may be repeated")
    parser.add_argument("--jobs", type=int, default=os.cpu_count())
    parser.add_argument("tests", type=Path, nargs="+", help="object files")
    arguments = parser.parse_args()
    found, programs = build(arguments.folder.resolve(), arguments.compile.split(), arguments.link.split(),
                            arguments.tests)
    if first_failing(programs, 0):
        sys.exit("the tests fail with every check on")

    def is_chosen(name):
        return any(part in name for part in arguments.only or [""])

    chosen = [(number, check) for number, check in enumerate(found, 1) if is_chosen(check.name)]
    survivors = []
    with ThreadPoolExecutor(arguments.jobs) as pool, (arguments.folder / "verdicts").open("w", 1) as log:
        verdicts = pool.map(lambda each: first_failing(likeliest_first(programs, each[1]), each[0]), chosen)
        for (number, check), verdict in zip(chosen, verdicts):
            print(number, verdict or "SURVIVES", check.name, file=log)
            if not verdict:
                survivors.append(check.name)
    unexplained = [name for name in survivors if name not in redundant()]
    outdated = sorted(name for name in redundant() if is_chosen(name) and name not in survivors)
    print("".join(f"no test notices: {name}\n" for name in unexplained), end="")
    print("".join(f"no longer redundant: {name}\n" for name in outdated), end="")
    print(f"{len(chosen)} checks: a test fails without {len(chosen) - len(survivors)}; "
          f"{len(survivors) - len(unexplained)} are redundant")
    return 1 if unexplained or outdated else 0


if __name__ == "__main__":
    sys.exit(main())
