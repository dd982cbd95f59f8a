#!/usr/bin/env python3
"""The library reference, docs/library, from the statements and doc comments of core/library."""

import argparse
import posixpath
import re
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SOURCES = ROOT / "core" / "library"
PAGES = ROOT / "docs" / "library"

PROOF = re.compile(r"^proof\n.*?^qed\n", re.MULTILINE | re.DOTALL)
SECTION = re.compile(r"^// ---- (.*?)\.? ----\n", re.MULTILINE)
HEADER = re.compile(r"\A((?://.*\n)*)(@private )?#library\n(?:import .*\n)*")
IMPORT = re.compile(r'^import "(.*)\.amy"', re.MULTILINE)
INTERNAL = re.compile(r"^(?:///.*\n)*@internal .*\n(?:.+\n)*", re.MULTILINE)
NOT_PUBLIC = re.compile(r"^(?:///.*\n)*(?!@public )(?:@\w+ )*(?:theorem|lemma|def|type) .*\n(?:.+\n)*", re.MULTILINE)
DEFINITION = re.compile(r"^(?:@\w+ )*(?:def|type) ([^\s(]+)", re.MULTILINE)

INTRODUCTION = """# The library

Every file starts with all of these names, and may shadow any of them. `#check name` shows one in the editor.
[automation.md](../automation.md) explains the marks `@simp`, `@rule` and `@fact`.
What the source marks `@internal` serves the steps themselves. It can be cited, but is not listed or offered.
The folder `model` keeps its names to itself, but for those that are listed: the connectives, their rules and adequacy.
The bodies of its definitions are shown for reading, and cannot be unfolded. Its file `semantics` is an ordinary one.

These pages are generated from `core/library` by `tests/manual/reference.py --update`.

| page | holds | defines |
|---|---|---|
"""


def source(name):
    return (SOURCES / f"{name}.amy").read_text(encoding="utf-8")


def in_import_order(name, seen):
    """Each file after those that it imports."""
    for relative in IMPORT.findall(source(name)):
        imported = posixpath.normpath(posixpath.join(posixpath.dirname(name), relative))
        if imported not in seen:
            seen.add(imported)
            yield from in_import_order(imported, seen)
            yield imported


def description(text):
    return re.sub(r"^// ?", "", HEADER.match(text)[1], flags=re.MULTILINE).strip()


def listing(text):
    """Statements without their proofs. A blank line stays only around a doc comment and what it describes."""
    paragraphs = [part.strip("\n") for part in PROOF.sub("", text).split("\n\n") if part.strip()]
    spaced = "".join(f"\n{part}\n\n" if part.startswith("//") else f"{part}\n" for part in paragraphs)
    body = re.sub(r"\n{3,}", "\n\n", spaced).strip("\n")
    return [f"```amy fragment\n{body}\n```"] if body else []


def page(name, text):
    first, *sections = SECTION.split(HEADER.sub("", text))
    parts = [f"# {name}", description(text), *listing(first)]
    for title, body in zip(sections[::2], sections[1::2]):
        parts += [f"## {title}", *listing(body)] if listing(body) else []
    return "\n\n".join(parts) + "\n"


def index_row(name, text):
    summary = re.split(r"(?<=\.)\s", description(text))[0].replace("\n", " ").replace("|", "\\|")
    defined = " ".join(f"`{word}`" for word in DEFINITION.findall(text))
    return f"| [{name}]({name}.md) | {summary} | {defined} |\n"


def offered(text):
    """Without the declarations that are internal or private."""
    text = INTERNAL.sub("", text)
    return NOT_PUBLIC.sub("", text).replace("@public ", "") if HEADER.match(text)[2] else text


def pages():
    texts = {name: offered(source(name)) for name in in_import_order("prelude", set())}
    texts = {name: text for name, text in texts.items() if SECTION.sub("", HEADER.sub("", text)).strip()}
    result = {f"{name}.md": page(name, text) for name, text in texts.items()}
    result["README.md"] = INTRODUCTION + "".join(index_row(name, text) for name, text in texts.items())
    return result


def stale_pages():
    """The names of those that are missing, out of date, or left over."""
    wanted = pages()
    present = {str(path.relative_to(PAGES)): path.read_text(encoding="utf-8") for path in PAGES.rglob("*.md")}
    return sorted(name for name in wanted.keys() | present.keys() if wanted.get(name) != present.get(name))


def update():
    wanted = pages()
    for name in stale_pages():
        if name in wanted:
            (PAGES / name).parent.mkdir(parents=True, exist_ok=True)
            (PAGES / name).write_text(wanted[name], encoding="utf-8")
        else:
            (PAGES / name).unlink()


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--update", action="store_true", help="rewrite the pages; without it, name the stale ones")
    if parser.parse_args().update:
        update()
    stale = stale_pages()
    for name in stale:
        print(f"docs/library/{name} is stale")
    return 1 if stale else 0


if __name__ == "__main__":
    sys.exit(main())
