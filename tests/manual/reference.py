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
STEP_MARK = re.compile(r"@(?:left|right|projection|backward|structural|decomposes|rearranges|lifts|leaves"
                       r"|enters|joins|unfuses|reindexes) ")
BODY = re.compile(r"^((?:@\w+ )*(?:def|type) .*?) =\s.*\n(?: .*\n)*", re.MULTILINE)
FIRST_SENTENCE = re.compile(r"(?:`[^`]*`|[^`])*?\.(?=\s|$)")
DECLARATION = re.compile(r"^(?:@\w+ )*(?:theorem|lemma|def|type) ", re.MULTILINE)
DEFINITION = re.compile(r"^(?:@\w+ )*(?:def|type) ([^\s(]+)", re.MULTILINE)

INTRODUCTION = """# The library

Every file starts with all of these names, and may shadow any of them. `#check name` shows one in the editor.
[automation.md](../automation.md) explains the marks `@simp`, `@rule` and `@fact`, and
[extending.md](../extending.md) `@instance` and `@frame`.
What the source marks `@internal` serves the steps themselves. It can be cited, but is not listed or offered.
The folder `model` keeps its names to itself, but for those that are listed.
[Its source](../../core/library/model/README.md) defines the connectives; no other file can unfold them.

These pages are generated from `core/library` by `tests/manual/reference.py --update`.
Each heading below is a folder there.
"""

NO_AXIOMS = "# axioms\n\nThe library has none. [The rules of the logic](rules.md) are theorems.\n"

# The model has many files that each show little, so they share pages: name, summary, and the paths that it takes.
MODEL_PAGES = [
    ("connectives", "The types and connectives of assertions.", ("locations", "resources/", "assertions/")),
    ("rules", "The rules that are proved in the model.", ("rules/",)),
    ("adequacy", "From a triple to the runs of a program.", ("execution/", "initial_world", "adequacy")),
]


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


def part(name, text, heading):
    """One source file, under a heading of this depth."""
    first, *sections = SECTION.split(HEADER.sub("", text))
    parts = [f"{heading} {name}", description(text), *listing(first)]
    for title, body in zip(sections[::2], sections[1::2]):
        parts += [f"{heading}# {title}", *listing(body)] if listing(body) else []
    return "\n\n".join(parts) + "\n"


def page_of(name):
    """The name and summary of the page that shows a source file. Pages have no folders, so that links to them last."""
    for page, summary, paths in MODEL_PAGES:
        if name.startswith(tuple(f"model/{path}" for path in paths)):
            return page, summary
    return posixpath.basename(name), FIRST_SENTENCE.match(description(source(name)))[0].replace("\n", " ")


def page(title, summary, texts):
    if len(texts) == 1:
        return part(title, *texts.values(), "#")
    return "\n".join([f"# {title}\n\n{summary}\n", *(part(name, text, "##") for name, text in texts.items())])


def index_row(title, summary, texts):
    defined = " ".join(f"`{word}`" for text in texts.values() for word in DEFINITION.findall(text))
    cell = summary.replace("|", "\\|")
    return f"| [{title}]({title}.md) | {cell} | {defined} |\n"


def offered(text):
    """Without the declarations that are internal or private, or the bodies that a private file hides."""
    text = INTERNAL.sub("", text)
    text = STEP_MARK.sub("", text)
    return BODY.sub(r"\1\n", NOT_PUBLIC.sub("", text).replace("@public ", "")) if HEADER.match(text)[2] else text


def folders():
    """What is offered of each file, by folder and then by page."""
    found = {}
    for name in in_import_order("prelude", set()):
        text = offered(source(name))
        if DECLARATION.search(text):
            found.setdefault(name.split("/")[0], {}).setdefault(page_of(name), {})[name] = text
    return found


def pages():
    result = {"README.md": INTRODUCTION, "axioms.md": NO_AXIOMS}
    for folder, contents in folders().items():
        result["README.md"] += f"\n## {folder}\n\n| page | holds | defines |\n|---|---|---|\n"
        for (title, summary), texts in contents.items():
            assert f"{title}.md" not in result, f"two files of the library are called {title}"
            result[f"{title}.md"] = page(title, summary, texts)
            result["README.md"] += index_row(title, summary, texts)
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
