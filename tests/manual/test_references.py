"""The files, functions and headings that the manual refers to exist."""

import re
import unittest
from functools import cache

from support import ROOT

PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
SOURCE_FOLDERS = ["core", "docs", "editors", "examples", "protocol", "server", "tests"]
CODE_BLOCK = re.compile(r"^```.*?^```", re.MULTILINE | re.DOTALL)
SOURCE_PATH = re.compile(
    rf"`((?:{'|'.join(SOURCE_FOLDERS)})(?:/[\w.-]+)+|[\w/-]+\.(?:c|h|def|py)|[\w-]+/[\w/-]+\.amy)`")
FUNCTION_IN_FILE = re.compile(r"`(\w+)`\s+\(`([\w/]+\.[ch])`\)")
LOCAL_LINK = re.compile(r"\]\(([\w./-]*)(?:#([\w-]+))?\)")
# What the manual tells its reader to make, or says that a run leaves behind.
NOT_IN_A_CHECKOUT = re.compile(r"node_modules|TARGET|FORMAT|^include/")


@cache
def prose(page):
    return CODE_BLOCK.sub("", page.read_text(encoding="utf-8"))


@cache
def sources():
    found = []
    pending = [ROOT / folder for folder in SOURCE_FOLDERS]
    while pending:
        path = pending.pop()
        found.append(path)
        if path.is_dir() and path.name != "node_modules":
            pending += path.iterdir()
    return found


def files_named(name):
    """The manual may leave out the first folders of a path."""
    return [path for path in sources() if str(path).endswith(f"/{name}")]


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


class References(unittest.TestCase):
    def broken(self, pattern, exists):
        mentions = [(page, found) for page in PAGES for found in pattern.finditer(prose(page))]
        self.assertTrue(mentions)
        return [f"{page.name}: {found[0]}" for page, found in mentions if not exists(page, *found.groups())]

    def test_each_source_path_exists(self):
        def exists(_, name):
            return NOT_IN_A_CHECKOUT.search(name) or files_named(name)

        self.assertEqual(self.broken(SOURCE_PATH, exists), [])

    def test_each_function_is_in_the_file_beside_it(self):
        def defines(_, function, name):
            definition = re.compile(rf"^\S.*\b{function}\b", re.MULTILINE)
            return any(definition.search(path.read_text(encoding="utf-8")) for path in files_named(name))

        self.assertEqual(self.broken(FUNCTION_IN_FILE, defines), [])

    def test_each_link_has_its_page_and_its_heading(self):
        def leads_somewhere(page, name, anchor):
            target = page.parent / name if name else page
            return target.exists() and (not anchor or anchor in anchors(target))

        self.assertEqual(self.broken(LOCAL_LINK, leads_somewhere), [])
