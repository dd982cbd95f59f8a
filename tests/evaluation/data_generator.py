"""Random programs with lists, options, trees, `match`, arrays, `rand` and mutual recursion.

To the types of generator.py it adds TREE, ("list", a), ("option", a) and ("array", a).
"""

from fractions import Fraction

from evaluation.generator import BOOL, INT, UNIT, Generator, holds
from evaluation.reference import constant

TYPES = "type tree = Tip | Leaf int | Node tree bool tree\n"
TREE = ("tree",)


def constructors(kind):
    """Each with the types of its fields. The first has none."""
    return {"list": lambda: {"[]": (), "::": (kind[1], kind)},
            "option": lambda: {"None": (), "Some": (kind[1],)},
            "tree": lambda: {"Tip": (), "Leaf": (INT,), "Node": (TREE, BOOL, TREE)}}.get(kind[0], dict)()


def construct(constructor, *fields):
    return ("list",) if constructor == "[]" else ("construct", constructor, *fields)


class DataGenerator(Generator):
    def kind(self, depth=1):
        former = self.chance.choice(["list", "option", "tree", "array", "array", *[None] * 5]) if depth else None
        if former is None:
            return super().kind(depth)
        return TREE if former == "tree" else (former, self.kind(depth - 1))

    def plain(self, kind):
        if kind[0] == "array":
            return "array", constant(self.chance.choice([1, 2, 3, 9])), self.plain(kind[1])
        if not constructors(kind):
            return super().plain(kind)
        constructor, fields = self.chance.choice([*constructors(kind).items()])
        return construct(constructor, *(construct("Tip") if field == TREE else self.plain(field) for field in fields))

    def expression(self, kind, depth, scope):
        if depth > 0 and self.chance.random() < 0.45:
            return self.chance.choice([self.match, self.match, self.get, self.set, self.set])(kind, depth - 1, scope)
        return super().expression(kind, depth, scope)

    def leaf(self, kind, scope):
        if kind == INT and self.chance.random() < 0.25:
            return "rand", constant(self.chance.randint(1, 3))
        return super().leaf(kind, scope)

    def slip(self, depth, scope):
        def anything():
            return self.leaf(self.kind(), scope)

        def number():
            return self.chance.choice([anything(), *map(constant, [-1, 0, 1, 3, Fraction(1, 2)])])
        return self.chance.choice([
            lambda: ("rand", number()),
            lambda: ("array", number(), anything()),
            lambda: ("size", anything()),
            lambda: ("get", self.leaf(("array", INT), scope), number()),
            lambda: ("set", anything(), number(), anything()),
            lambda: construct("::", anything(), anything()),
            lambda: super(DataGenerator, self).slip(depth, scope),
        ])()

    def build(self, kind, depth, scope):
        if kind[0] == "array":
            return "array", ("+", ("rand", constant(2)), constant(1)), self.expression(kind[1], depth, scope)
        if kind[0] == "list" and self.chance.random() < 0.5:
            return "list", *(self.expression(kind[1], depth - 1, scope) for _ in range(self.chance.randint(1, 3)))
        if not constructors(kind):
            return super().build(kind, depth, scope)
        constructor, fields = self.chance.choice([*constructors(kind).items()][depth > 0:])
        return construct(constructor, *(self.expression(field, depth - 1, scope) if depth > 0 else self.plain(field)
                                        for field in fields))

    # ---- Patterns ----

    def pattern(self, kind, depth, names):
        """Adds what it binds to `names`, as to a scope."""
        if depth > 0 and kind[0] == "pair":
            return "pair", *(self.pattern(part, depth - 1, names) for part in kind[1:])
        if depth > 0 and kind[0] == "list" and self.chance.random() < 0.3:
            return "list", *(self.pattern(kind[1], depth - 1, names) for _ in range(self.chance.randint(1, 2)))
        if depth > 0 and constructors(kind):
            constructor, fields = self.chance.choice([*constructors(kind).items()])
            return construct(constructor, *(self.pattern(field, self.chance.randrange(depth), names)
                                            for field in fields))
        if kind in (INT, BOOL, UNIT) and self.chance.random() < 0.3:
            return self.plain(kind)
        if self.chance.random() < 0.2:
            return ("_",)
        names.append((("variable", self.name()), kind))
        return names[-1][0]

    def match(self, kind, depth, scope):
        subjects = [its_kind for _, its_kind in scope if constructors(its_kind)]
        subject = self.chance.choice([*subjects, TREE, ("list", self.kind()), ("option", self.kind()),
                                      ("pair", ("list", INT), BOOL), INT])
        rows = []
        for _ in range(self.chance.randint(1, 3)):
            names = []
            rows.append((self.pattern(subject, 2, names), self.expression(kind, depth, (*scope, *names))))
            if rows[-1][0][0] in ("_", "variable"):
                break
        else:
            if self.chance.random() >= 3 * self.slips:
                rows.append((("_",), self.leaf(kind, scope)))
        return "match", self.expression(subject, depth - 1, scope), *rows

    # ---- Arrays ----

    def with_array(self, element, scope, use):
        """`use` gets an array, a position in it, and the scope."""
        arrays = [part for part, its_kind in scope if its_kind == ("array", element) and part[0] == "variable"]
        if not arrays:
            name = self.name()
            return ("let", name, self.leaf(("array", element), scope),
                    self.with_array(element, (*scope, (("variable", name), ("array", element))), use))
        array = self.chance.choice(arrays)
        size = "size", array
        return use(array, self.chance.choice([constant(0), ("-", size, constant(1)), ("rand", size)]), scope)

    def get(self, kind, _, scope):
        return self.with_array(kind, scope, lambda array, position, _: ("get", array, position))

    def set(self, kind, depth, scope):
        elements = [its_kind[1] for _, its_kind in (*scope, (None, kind)) if its_kind[0] == "array"]
        element = self.chance.choice([element for element in elements if not holds(element, "fun")] or [INT])
        return self.with_array(element, scope, lambda array, position, inner: (
            ";", ("set", array, position, self.expression(element, depth - 1, inner)),
            self.expression(kind, depth, inner)))

    # ---- Mutual recursion ----

    def program(self, kind, depth, scope=(), path_range=(2, 64)):
        """One in four is a group of two programs, and a call of it."""
        if self.chance.random() < 0.75:
            return super().program(kind, depth, scope, path_range)
        return self.with_paths(lambda: self.group(kind, depth - 1), scope, path_range)

    def group(self, kind, depth):
        names, counter = [f"{word}_{self.name()}" for word in ("ping", "pong")], ("variable", "n")
        calls = [(("call", ("variable", name), ("-", counter, constant(1))), kind) for name in names]
        members = [(name, "n", ("if", ("<=", counter, constant(0)), self.leaf(kind, ()),
                                self.expression(kind, depth, ((counter, INT), other, other, *calls))))
                   for name, other in zip(names, reversed(calls))]
        return "group", *members, ("call", ("variable", self.chance.choice(names)), constant(2))
