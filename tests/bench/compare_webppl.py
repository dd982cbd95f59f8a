"""Against WebPPL's exact enumeration."""

import json
import math
import os
import re
import subprocess
import time
from fractions import Fraction
from pathlib import Path
from typing import Iterator

from measure import Row, scratch_folder, time_command
from support import amaryllis, binary

COLUMNS = ["WebPPL", "Amaryllis"]
HERE = Path(__file__).resolve().parent
VERSION = "0.9.15"
PATIENCE_SECONDS = 30


def install_webppl() -> Path:
    prefix = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "amaryllis" / f"webppl-{VERSION}"
    program = prefix / "node_modules" / ".bin" / "webppl"
    if not program.exists():
        print(f"Installing WebPPL {VERSION} from npm in {prefix}", flush=True)
        subprocess.run(["npm", "install", "--silent", "--ignore-scripts", "--prefix", prefix, f"webppl@{VERSION}"],
                       check=True)
    return program


def numbers_in(value) -> tuple[str, ...]:
    return tuple(re.findall(r"\d+", str(value)))


def require_same_law(ours: str, theirs: str) -> None:
    exact = {numbers_in(outcome["value"]): Fraction(outcome["probability"]) for outcome in json.loads(ours)["outcomes"]}
    law = json.loads(theirs.splitlines()[0])
    rounded = dict(zip(map(numbers_in, law["support"]), law["probs"]))
    if exact.keys() != rounded.keys() or not all(math.isclose(exact[key], rounded[key], rel_tol=1e-6) for key in exact):
        raise SystemExit("the two distributions differ")


def compare(webppl: Path, folder: Path, label: str, model: str, size: int, at_least=None) -> Row:
    arguments = ["eval", "--json", HERE / "models.amy", "-e", f"{model} {size}"]
    ours = time_command(binary(), *arguments, repeats=5)
    path = folder / "model.wppl"
    path.write_text((HERE / "models.wppl").read_text() + f"report({model}, {size});\n")
    start = time.perf_counter()
    try:
        done = subprocess.run([webppl, path], stdout=subprocess.PIPE, text=True, check=True, timeout=PATIENCE_SECONDS)
    except subprocess.TimeoutExpired:
        return Row(f"{label} (WebPPL was stopped, with no answer)", PATIENCE_SECONDS, ours, at_least)
    theirs = time.perf_counter() - start
    require_same_law(amaryllis(*arguments).stdout, done.stdout)
    return Row(label, theirs, ours, at_least)


def rows(quick: bool) -> Iterator[Row]:
    webppl = install_webppl()
    coins, items, nodes = (4, 3, 5) if quick else (20, 8, 100)
    with scratch_folder() as folder:
        yield compare(webppl, folder, f"the sum of {coins} coins", "coins", coins, at_least=100)
        yield compare(webppl, folder, f"a shuffle of {items}", "shuffle", items, at_least=5)
        yield compare(webppl, folder, f"a shuffle in place of {items}", "shuffled_array", items, at_least=5)
        yield compare(webppl, folder, f"a one-pass reservoir over {nodes} nodes", "reservoir", nodes)
