"""First inputs and dictionaries for the fuzzers. They come from the project's sources, so they follow its changes."""

import json
import re
import sys

from support import ROOT

sys.path.append(str(ROOT / "tests/protocol"))
from protocol.test_warnings import SLIPS, version  # noqa: E402

LONGEST_SEED = 1500
DECLARATION = re.compile(r"^(?=(?:@\w+ )*(?:theorem|lemma|def|program|type|axiom|import|#\w+) )", re.M)
NAMED = re.compile(r"(?:@\w+ )*\w+ (\w+)")
URI = "file:///main.amy"
TEXT = ('import "middle.amy"\n/// 𝔼\nprogram p x = (ref x, coin)\n'
        "theorem t (P Q : prop) : P ∗ Q |- Q\nproof\n  intro (A, B)\n  exact B\nqed\n")
DATA_WORDS = ["array 3 ", "size ", "rand ", "[0]", "[size a] := ", " |->* ", " :: ", "[]", "Some ", "None",
              "match x with | ", " | _ => ", " end", "\nand g y = ", "#eval ", "set_at ", " as M\n", "M."]


def read(*patterns):
    return [path.read_text(encoding="utf-8", errors="replace")
            for pattern in patterns for path in sorted(ROOT.glob(pattern))]


def with_what_it_names(declarations):
    """The last declaration, after the earlier ones that it needs."""
    text = declarations[-1]
    for earlier in reversed(declarations[:-1]):
        name = NAMED.match(earlier)
        if name and len(text) <= LONGEST_SEED and name[1] in re.findall(r"\w+", text):
            text = earlier + text
    return text


def source_seeds():
    files = read("examples/*.amy", "tests/proofs/*/*.amy", "tests/format/golden/*.amy", "tests/evaluation/*.amy")
    files += [block for page in read("docs/*.md") for block in re.findall(r"```amy.*?\n(.*?)```", page, re.S)]
    files += [re.sub("[«»]", "", version(marked, False)) for texts in SLIPS.values() for marked in texts]
    seeds = [TEXT, 'import "cycle.amy"\nimport "binary.amy"\nimport "../base.amy"\n#axioms unknown\n']
    for declarations in map(DECLARATION.split, files):
        seeds += [with_what_it_names(declarations[:end + 1]) for end in range(len(declarations))]
    seeds = [seed for seed in seeds if 0 < len(seed) <= LONGEST_SEED]
    as_lemma = re.compile(r"(?:.*\n)?theorem (\w+).*qed\s*", re.S)
    return seeds + [f"{seed}theorem absurd : false\nproof\n  auto [{found[1]}]\nqed\n"
                    for seed in seeds[::10] if (found := as_lemma.fullmatch(seed))]


def message(method, params, **identity):
    return json.dumps({"jsonrpc": "2.0", **identity, "method": method, "params": params},
                      ensure_ascii=False, separators=(",", ":"))


def server_methods():
    names = re.findall(r'\{"([\w$/]+)", RPC_(REQUEST|NOTIFICATION)', "".join(read("server/*.c")))
    names += [(name, "REQUEST") for name in re.findall(r'\{"([\w/]+)", ABOUT_', "".join(read("server/*.c")))]
    assert {("textDocument/hover", "REQUEST"), ("textDocument/rename", "REQUEST")} <= set(names)
    return names


def sessions():
    """For each method and each of a few places: open a file, call it, edit, and call it again."""
    for method, kind in server_methods():
        for line, encoding in ((2, "utf-8"), (3, "utf-16"), (6, "utf-32")):
            place = {"line": line, "character": 8}
            span = {"start": place, "end": {"line": line, "character": 9}}
            document = {"uri": URI, "version": 2}
            params = {"textDocument": document, "position": place, "range": span, "newName": "C", "id": 2,
                      "query": "p", "context": {"includeDeclaration": True, "diagnostics": []}}
            calls = [message(method, params, **({"id": id} if kind == "REQUEST" else {})) for id in (2, "three")]
            offers = {"general": {"positionEncodings": [encoding]}, "workspace": {"applyEdit": True},
                      "window": {"workDoneProgress": line == 3},
                      "textDocument": {"codeAction": {"codeActionLiteralSupport": {}}} if line == 3 else {}}
            yield [message("initialize", {"capabilities": offers}, id=1),
                   message("textDocument/didOpen", {"textDocument": {"uri": URI, "version": 1, "text": TEXT}}),
                   calls[0], "",
                   message("textDocument/didChange",
                           {"textDocument": document, "contentChanges": [{"range": span, "text": "é\n"}]}),
                   calls[1]]


def framed(body):
    return f"Content-Length: {len(body.encode())}\r\n\r\n{body}"


def framing_seeds():
    odd = ['{"id":1e15,"method":"\\ud83d\\u0000\\uZZZZ"}', '[{"id":null,"result":-0.5}]', '{"id":"\\ud83d\\ude00"}']
    return (["".join(map(framed, next(sessions()))), "junk\nContent-Type: text\r\n\r\nContent-Length: 99999999999\n"]
            + [framed(body) for body in odd])


def strings_in(*patterns):
    return re.findall(r'"([^"\\\s%]{1,40})"', "".join(read(*patterns)))


def unreserved_words():
    """The names of steps, the words inside steps, and attributes."""
    steps = re.findall(r"^STEP\((\w+)", "".join(read("core/tactic/**/steps.def")), re.M)
    inner = re.findall(r'_word\([^"\n]*"(\w+)"', "".join(read("core/syntax/*.c", "core/tactic/**/*.c")))
    attributes = re.findall(r"@\w+ ", "".join(read("docs/language.md")))
    assert {"set", "using", "@opaque "} <= {*steps, *inner, *attributes}
    return steps + inner + attributes


def source_words():
    names = re.findall(r"^(?:@\w+ )*(?:theorem|axiom|def) (\w+)", "".join(read("core/library/**/*.amy")), re.M)
    return (strings_in("core/syntax/token.h", "core/syntax/lexer.c", "core/syntax/*.def", "core/tactic/**/*.def")
            + unreserved_words() + ["library'", " // 2", " ^ (-1)"] + DATA_WORDS
            + names[::4] + ["\nproof\n  ", "\nqed\n", "\n  - ", "\r\n", "\ufeff", "9223372036854775808", "^ 99999"])


def protocol_words():
    return ([f'"{word}"' for word in strings_in("protocol/*.c", "server/**/*.c") if not word.endswith(".h")]
            + ["Content-Length: ", "\r\n", "\\u0000", "\\ud83d", "null", "true", "-1", "1e99", "4294967296", "%2e"])


# For each target: its first inputs, and its dictionary.
TARGETS = {
    "source": (source_seeds, source_words),
    "framing": (framing_seeds, protocol_words),
    "handlers": (lambda: ["\n".join(session) for session in sessions()], protocol_words),
}


def write(target, folder, seed_limit=None):
    """Fills `seeds` and `words.dict` in the folder."""
    seeds, words = TARGETS[target]
    (folder / "seeds").mkdir(parents=True, exist_ok=True)
    inputs = seeds()
    for number, seed in enumerate(inputs[::1 + len(inputs) // seed_limit if seed_limit else 1]):
        (folder / "seeds" / f"{number:04}").write_bytes(seed.encode())
    escaped = ("".join(f"\\x{byte:02x}" for byte in word.encode()) for word in sorted(set(words())))
    (folder / "words.dict").write_text("".join(f'"{word}"\n' for word in escaped))
