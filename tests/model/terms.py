"""Kernel terms, as dump.c prints them, and their meaning.

A value is a bool, an exact number, a name, a tuple of a constructor's name and its fields, a function, a distribution
or a Prop. What the library defines is run from its definition; only abstract constants get a meaning here."""

import json
import math
import operator
import subprocess
import sys
from fractions import Fraction
from functools import cache
from itertools import product as tuples
from pathlib import Path

from model.spaces import distribution
from support import PATIENCE_SECONDS, binary

sys.setrecursionlimit(max(sys.getrecursionlimit(), 20000))


class Undecidable(Exception):
    """A term needs a constant with no meaning, or a quantifier over a type with no bound."""


def frozen(tree):
    return tuple(map(frozen, tree)) if isinstance(tree, list) else tree


def run_tool(name, *arguments):
    """The objects that one of this folder's C programs prints. It must hold the library as it is now."""
    build = Path(binary()).parent
    tool = build / "tests" / "model" / name
    if not tool.exists() or tool.stat().st_mtime < (build / "library_image.o").stat().st_mtime:
        raise AssertionError(f"{tool} is missing or out of date: run `make model-programs`")
    done = subprocess.run([tool, *map(str, arguments)], stdout=subprocess.PIPE, check=True,
                          timeout=PATIENCE_SECONDS)
    return [json.loads(line) for line in done.stdout.splitlines()]


@cache
def declarations(path=None):
    """Those of the library, and then of a file, by name."""
    found = dict(declarations()) if path else {}
    for line in run_tool("dump", *filter(None, [path])):
        entry = {key: frozen(value) for key, value in line.items()}
        found["type " * (entry["kind"] == "type") + entry["name"]] = entry
    return found


def spine(term):
    arguments = []
    while term[0] == "apply":
        term, arguments = term[1], [term[2], *arguments]
    return term, arguments


def match_type(pattern, type_):
    if isinstance(pattern, str):
        return {pattern: type_}
    return {name: value for pair in zip(pattern[1:], type_[1:]) for name, value in match_type(*pair).items()}


def type_at(type_, types):
    if isinstance(type_, str):
        return types[type_]
    return (type_[0], *(type_at(argument, types) for argument in type_[1:]))


def term_at(term, types):
    if term[0] == "constant":
        return ("constant", term[1], type_at(term[2], types))
    if term[0] == "apply":
        return ("apply", term_at(term[1], types), term_at(term[2], types))
    if term[0] == "lambda":
        return ("lambda", term[1], type_at(term[2], types), term_at(term[3], types))
    return term


def curried(function, arity, given=()):
    return function(*given) if len(given) == arity else lambda value: curried(function, arity, (*given, value))


def call(function, *arguments):
    for argument in arguments:
        function = function(argument)
    return function


def euclidean_mod(x, y):
    return x % abs(y) if y else x


def distribution_with(expectation):
    """An expectation shows its support by where it looks."""
    points = []
    expectation(lambda value: points.append(value) or 0)
    return distribution((point, expectation(lambda value: int(value == point))) for point in set(points))


# By name, the arity and the meaning.
BASIS = {
    "true": (0, lambda: True), "false": (0, lambda: False), "not": (1, operator.not_),
    "/\\": (2, operator.and_), "\\/": (2, operator.or_), "->": (2, operator.le),
    "+": (2, operator.add), "-": (2, operator.sub), "*": (2, operator.mul), "negate": (1, operator.neg),
    "/": (2, lambda x, y: Fraction(x, y) if y else 0), "^": (2, lambda x, n: x ** max(n, 0)),
    "div": (2, lambda x, y: (x - euclidean_mod(x, y)) // y if y else 0), "mod": (2, euclidean_mod),
    "<": (2, operator.lt), "<=": (2, operator.le), "to_real": (1, lambda x: x), "floor": (1, math.floor),
    "dist_abs": (1, distribution_with), "dist_rep": (2, lambda mu, f: sum(mass * f(value) for value, mass in mu)),
}


class Interpreter:
    """Gives terms without type variables their values. `domains` lists the values that quantifiers try."""

    def __init__(self, declared, domains=()):
        self.declared, self.domains = declared, {("bool",): [False, True], **dict(domains)}

    def domain(self, type_):
        if type_ not in self.domains:
            self.domains[type_] = self.enumerate(type_)
        return self.domains[type_]

    def enumerate(self, type_):
        if type_[0] != "->":
            raise Undecidable(f"all the values of {type_}")
        arguments = self.domain(type_[1])
        return [dict(zip(arguments, values)).__getitem__
                for values in tuples(self.domain(type_[2]), repeat=len(arguments))]

    def table(self, type_, value):
        """A value in a form that can be compared."""
        if type_[0] != "->":
            return value
        return tuple(self.table(type_[2], value(argument)) for argument in self.domain(type_[1]))

    def abstract(self, name, type_):
        """The arity and the meaning of a constant with no definition."""
        if name == "=":
            compared = type_[1]
            return 2, (lambda x, y: self.table(compared, x) == self.table(compared, y)) if compared[0] == "->" \
                else operator.eq
        if name in ("forall", "exists"):
            quantifier = all if name == "forall" else any
            return 1, lambda body: quantifier(map(body, self.domain(type_[1][1])))
        if name not in BASIS:
            raise Undecidable(f"the meaning of {name}")
        return BASIS[name]

    def definition(self, name, type_):
        entry = self.declared[name]
        return term_at(entry["body"], match_type(entry["type"], type_))

    @cache
    def constant(self, name, type_=None):
        entry = self.declared[name]
        type_ = type_ or entry["type"]
        if entry["kind"] == "defined":
            return self.compile(self.definition(name, type_))(())
        if entry["kind"] == "constructor":
            return curried(lambda *fields: (name, *fields), entry["arity"])
        arity, meaning = self.abstract(name, type_)
        return curried(meaning, arity)

    def compile(self, term):
        """A function of the values of the bound variables, the innermost first."""
        kind = term[0]
        if kind == "bound":
            return operator.itemgetter(term[1])
        if kind == "lambda":
            body = self.compile(term[3])
            return lambda bound: lambda value: body((value, *bound))
        if kind == "apply":
            return self._compile_call(*spine(term))
        if kind == "constant":
            return self._compile_constant(term)
        value = term[1] if kind == "name" else Fraction(term[1]) if "/" in term[1] else int(term[1])
        return lambda _: value

    def _compile_constant(self, term):
        found = []  # Looked up when it is first needed, as a definition may mention itself.

        def value(_):
            if not found:
                found.append(self.constant(*term[1:]))
            return found[0]
        return value

    def _compile_call(self, head, arguments):
        parts = [self.compile(argument) for argument in arguments]
        name = head[1] if head[0] == "constant" else ""
        if name.endswith(".cases"):
            count = self.declared[name]["arity"]
            function, parts = self._compile_cases(name.removesuffix(".cases"), *parts[:count]), parts[count:]
        else:
            function = self.compile(head)
        for part in parts:
            function = self._compile_apply(function, part)
        return function

    @staticmethod
    def _compile_apply(function, argument):
        return lambda bound: function(bound)(argument(bound))

    def _compile_cases(self, datatype, subject, *branches):
        if datatype == "bool":
            yes, no = branches
            return lambda bound: yes(bound) if subject(bound) else no(bound)
        constructors = self.declared["type " + datatype]["constructors"]
        by_name = {constructor[1]: branch for constructor, branch in zip(constructors, branches, strict=True)}

        def select(bound):
            name, *fields = subject(bound)
            return call(by_name[name](bound), *fields)
        return select
