"""Finds the checks in a C file of the kernel, and rewrites it so that a number turns any one of them off.

A check is one alternative of a condition that refuses, which is made false, or one conjunct of a condition that
accepts, which is made true."""

import re
from typing import NamedTuple

# What follows a condition that refuses, or that keeps a rule of computation from applying.
REFUSES = re.compile(r"\s*(return( (NULL|false|MALFORMED|refusal|image|\(Refusal\)|read_atom|term_binary|node_lambda)"
                     r"[^;]*)?;|budget_stop|writer->is_spoiled|group->bad_call|continue;|builtin = BUILTIN_NONE"
                     r"|return remember)")
COMPARES = re.compile(r"[^(]*(_equal\(.*\)| == [^(]*)|.* != NULL", re.S)
FUNCTION = re.compile(r"^\w[^;{}=]*?(\w+)\([^;{}]*\) \{$", re.M)
NO_CODE = re.compile(r'/\*.*?\*/|"(\\.|[^"\\])*"|\'(\\.|[^\'\\])\'', re.S)


class Check(NamedTuple):
    name: str  # The file, the function and the condition: it stays the same when lines move.
    start: int
    end: int
    value: int


def outside_brackets(code, start, end):
    """The offsets from `start` that are in no bracket, up to one that closes."""
    depth = 0
    for offset in range(start, end):
        depth += (code[offset] in "([{") - (code[offset] in ")]}")
        if depth < 0:
            return
        if depth == 0:
            yield offset


def split(code, start, end, operator):
    cuts = [offset for offset in outside_brackets(code, start, end) if code.startswith(operator, offset)]
    return list(zip([start] + [cut + len(operator) for cut in cuts], cuts + [end]))


def conjuncts(code, start, end):
    """Of each alternative."""
    return [part for choice in split(code, start, end, "||") for part in split(code, *choice, "&&")]


def conditions(code):
    for found in re.finditer(r"\bif \(", code):
        start = found.end()
        end = max(outside_brackets(code, start, len(code))) + 1
        if REFUSES.match(code, end + 1):
            yield from ((*part, 0) for part in split(code, start, end, "||"))
        elif len(split(code, start, end, "&&")) > 1:
            yield from ((*part, 1) for part in conjuncts(code, start, end))
    for found in re.finditer(r"(?:\breturn|\bbool \w+ =|->proved =)\s([^;]*);", code):
        (start, end), *branches = split(code, *found.span(1), "?")
        if branches and code[branches[0][0]:].startswith(" NULL :"):
            yield start, end, 0
        elif found[0].endswith(": NULL;") or len(split(code, start, end, "&&")) > 1 or (
                not branches and COMPARES.fullmatch(found[1])):
            yield from ((*part, 1) for part in conjuncts(code, start, end))


def find(file, text):
    code = NO_CODE.sub(lambda found: " " * len(found[0]), text)
    functions = list(FUNCTION.finditer(code))
    checks = []
    for start, end, value in sorted(set(conditions(code))):
        function = [found[1] for found in functions if found.start() < start][-1]
        checks.append(Check(f"{file} {function}: {' '.join(text[start:end].split())}", start, end, value))
    return checks


def switchable(text, checks, first_number):
    for number, check in reversed(list(enumerate(checks, first_number))):
        text = (f"{text[:check.start]} (disabled_check == {number} ? {check.value} : !!({text[check.start:check.end]}))"
                f"{text[check.end:]}")
    return "extern int disabled_check;\n" + text
