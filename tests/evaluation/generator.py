"""Random programs that end, as expressions of reference.py. They are typed, so that most paths return.

A type is INT, BOOL, UNIT, ("pair", a, b), ("ref", a) or ("fun", a, b). A scope is a tuple of the expressions that
can be used, each with its type.
"""

from fractions import Fraction

from evaluation.reference import SeesEncoding, TooManyPaths, constant, paths

INT, BOOL, UNIT = ("int",), ("bool",), ("unit",)
BIASES = [Fraction(1, 2), Fraction(1, 2), Fraction(1, 3), Fraction(3, 4)]


def holds(kind, *formers):
    return kind[0] in formers or any(holds(part, *formers) for part in kind[1:])


class Generator:
    """`slips` is the chance that a part is of another type, or does something else that can be stuck."""

    def __init__(self, chance, slips=0.0):
        self.chance, self.slips, self.name_count = chance, slips, 0

    def program(self, kind, depth, scope=(), path_range=(2, 64)):
        return self.with_paths(lambda: self.expression(kind, depth, scope), scope, path_range)

    def with_paths(self, make, scope, path_range):
        """An expression with that many paths, when each variable of the scope is some constant."""
        while True:
            expression = closed = make()
            for (_, name), its_kind in scope:
                closed = ("let", name, self.plain(its_kind), closed)
            try:
                if len(paths(closed, path_range[1])) >= path_range[0]:
                    return expression
            except (SeesEncoding, TooManyPaths):
                pass

    def kind(self, depth=1):
        former = self.chance.choice(["int", "int", "bool", "bool", *["pair", "ref", "ref", "fun"] * (depth > 0)])
        return (former, *(self.kind(depth - 1) for _ in range({"pair": 2, "fun": 2, "ref": 1}.get(former, 0))))

    def name(self):
        self.name_count += 1
        return f"x{self.name_count}"

    def plain(self, kind):
        """With no coin and no variable."""
        if kind[0] in ("pair", "ref"):
            return (kind[0], *map(self.plain, kind[1:]))
        if kind[0] == "fun":
            return "fun", "_", self.plain(kind[2])
        return constant(self.chance.choice({INT: [0, 1, 1, 2, 3, -1], BOOL: [True, False], UNIT: [()]}[kind]))

    def expression(self, kind, depth, scope):
        if self.chance.random() < self.slips:
            return self.slip(depth - 1, scope)
        if depth <= 0:
            return self.leaf(kind, scope)
        makers = [self.let] * 3 + [self.build] * 4 + [self.branch, self.branch, self.store, self.call, self.loop,
                                                      self.component]
        return self.chance.choice(makers)(kind, depth - 1, scope)

    def leaf(self, kind, scope):
        known = [part for part, its_kind in scope if its_kind == kind]
        known += [("!", part) for part, its_kind in scope if its_kind == ("ref", kind)]
        if known and self.chance.random() < 0.75:
            return self.chance.choice(known)
        coin = ("sample", constant(self.chance.choice(BIASES)))
        if kind == BOOL and self.chance.random() < 0.8:
            return coin
        if kind == INT and self.chance.random() < 0.3:
            return "if", coin, self.plain(INT), self.plain(INT)
        return self.plain(kind) if len(kind) == 1 else self.build(kind, 0, scope)

    def slip(self, depth, scope):
        def part(kind):
            return self.expression(kind, depth, scope)
        return self.chance.choice([
            lambda: part(self.kind()),
            lambda: ("sample", ("/", part(INT), constant(2))),
            lambda: (self.chance.choice(["/", "div", "mod"]), part(INT), part(INT)),
            lambda: ("=", part(self.kind()), part(self.kind())),
        ])()

    def build(self, kind, depth, scope):
        def part(its_kind):
            return self.expression(its_kind, depth, scope)
        pick = self.chance.choice
        if kind[0] in ("pair", "ref"):
            return (kind[0], *map(part, kind[1:]))
        if kind[0] == "fun":
            name = self.name()
            return "fun", name, self.expression(kind[2], depth, (*scope, (("variable", name), kind[1])))
        if kind == INT:
            return pick([lambda: (pick(["+", "+", "-", "*"]), part(INT), part(INT)),
                         lambda: (pick(["div", "mod"]), part(INT), constant(pick([2, 3, -2]))),
                         lambda: ("-", ("negate", part(INT)), part(INT))])()
        compared = self.kind()
        if kind == BOOL and not holds(compared, "fun"):
            return pick([lambda: (pick(["xor", "&&", "||"]), part(BOOL), part(BOOL)),
                         lambda: (pick(["<", "<=", ">", ">="]), part(INT), part(INT)),
                         lambda: (pick(["=", "!="]), part(compared), part(compared))])()
        return ("not", part(BOOL)) if kind == BOOL else self.plain(kind)

    def let(self, kind, depth, scope):
        name, its_kind = self.name(), self.kind()
        return ("let", name, self.expression(its_kind, depth - 1, scope),
                self.expression(kind, depth, (*scope, (("variable", name), its_kind))))

    def branch(self, kind, depth, scope):
        return ("if", self.expression(BOOL, depth - 1, scope), *(self.expression(kind, depth, scope) for _ in "ab"))

    def store(self, kind, depth, scope):
        cells = [(part, its_kind) for part, its_kind in scope if its_kind[0] == "ref" and not holds(its_kind, "fun")]
        if not cells:
            name, its_kind = self.name(), ("ref", self.chance.choice([INT, BOOL, ("ref", INT)]))
            return ("let", name, self.leaf(its_kind, scope),
                    self.store(kind, depth, (*scope, (("variable", name), its_kind))))
        cell, (_, content) = self.chance.choice(cells)
        return ";", (":=", cell, self.expression(content, depth - 1, scope)), self.expression(kind, depth, scope)

    def call(self, kind, depth, scope):
        known = [its_kind for _, its_kind in scope if its_kind[0] == "fun" and its_kind[2] == kind]
        function = self.chance.choice(known) if known else ("fun", self.kind(), kind)
        return "call", self.expression(function, 0 if known else depth, scope), self.leaf(function[1], scope)

    def loop(self, kind, depth, scope):
        function, counter = self.name(), ("variable", self.name())
        again = ("call", ("variable", function), ("-", counter, constant(1)))
        step = self.expression(kind, depth, (*scope, (counter, INT), (again, kind), (again, kind)))
        body = ("if", ("<=", counter, constant(0)), self.leaf(kind, scope), step)
        return "call", ("rec", function, counter[1], body), constant(self.chance.randint(1, 3))

    def component(self, kind, depth, scope):
        form = self.chance.choice(["fst", "snd", "!"])
        whole = {"fst": ("pair", kind, self.kind(0)), "snd": ("pair", self.kind(0), kind), "!": ("ref", kind)}[form]
        return form, self.expression(whole, depth, scope)
