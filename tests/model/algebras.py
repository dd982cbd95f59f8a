"""Finite resource algebras: what one outcome of a random resource holds."""

import operator
from collections import namedtuple
from functools import cache
from itertools import product as tuples

TRUE, FALSE = ("VBool", True), ("VBool", False)


class Algebra:
    """Elements are numbered. 0 is the unit, and the last, `invalid`, stands for all that are not valid."""

    locations, ghost = [], None

    def __init__(self, elements, op, core):
        """`elements` are the valid ones, the unit first."""
        self.elements = elements
        self.invalid = len(elements)
        self.all = self.frames = range(self.invalid + 1)
        self.numbers = {element: i for i, element in enumerate(elements)}
        self.op = [[self.number(op(a, b)) for b in elements] + [self.invalid] for a in elements]
        self.op.append([self.invalid] * len(self.all))
        self.core = [self.number(core(a)) for a in elements] + [self.invalid]

    def number(self, element):
        return self.numbers.get(element, self.invalid)

    def valid(self, a):
        return a != self.invalid

    def below(self, a, b):
        return b in self.op[a]


class Heaps(Algebra):
    """The paper's Auth(gmap loc val). An element is a fragment and perhaps the whole heap, each a set of cells."""

    def __init__(self, location_count, values):
        self.locations, self.values = list(range(location_count)), list(values)
        self.heaps = [frozenset((location, value) for location, value in enumerate(contents) if value)
                      for contents in tuples([None, *values], repeat=location_count)]
        elements = [(part, whole) for whole in [None, *self.heaps] for part in self.heaps
                    if whole is None or part <= whole]
        super().__init__(elements, self._join, lambda _: elements[0])

    @staticmethod
    def _join(a, b):
        if a[0] & b[0] or None not in (a[1], b[1]):
            return None
        return a[0] | b[0], b[1] if a[1] is None else a[1]

    def cell(self, location, value):
        return self.numbers[frozenset({(location, value)}), None]

    def whole(self, heap):
        return self.numbers[frozenset(), heap]


@cache
def heaps(location_count, values=(TRUE, FALSE)):
    return Heaps(location_count, values)


# A user's algebra on 0 … size-1, with the unit 0.
Ghost = namedtuple("Ghost", "size op valid core")

LAWFUL = {
    "exclusive": Ghost(3, lambda a, b: min(a + b, 2), lambda a: a < 2, lambda a: 0),
    "halves": Ghost(4, lambda a, b: min(a + b, 3), lambda a: a < 3, lambda a: 0),
    "agreement": Ghost(4, operator.or_, lambda a: a < 3, lambda a: a),
    "maximum": Ghost(3, max, lambda a: True, lambda a: a),
}

LAWLESS = {
    "a core that shrinks": Ghost(3, max, lambda a: True, lambda a: a % 2),
    "a valid whole of invalid parts": Ghost(4, lambda a, b: min(a + b, 3), lambda a: a % 2 == 0, lambda a: 0),
}


class Ghosts(Algebra):
    """Maps from the names 0 and 1 to a user's algebra. With `has_fresh_name`, no frame uses the name 1."""

    values = [("VNum", n) for n in range(4)]  # Enough for the carrier to embed in.

    def __init__(self, ghost, has_fresh_name):
        self.ghost = ghost
        super().__init__(list(tuples(filter(ghost.valid, range(ghost.size)), repeat=2)),
                         lambda a, b: tuple(map(ghost.op, a, b)), lambda a: tuple(map(ghost.core, a)))
        if has_fresh_name:
            self.frames = [i for i, element in enumerate(self.elements) if element[1] == 0]

    def entry(self, name, resource):
        return self.number((0, resource) if name else (resource, 0))
