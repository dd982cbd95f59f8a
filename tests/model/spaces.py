"""Complete probability spaces on the outcomes 0 … n-1, with exact weights (Sections 3.1 to 3.3 of the paper).

An event is a bit mask. A complete space is given by its atoms: every set of the outcomes outside them is a null event.
A distribution is a frozenset of (value, mass). Where the paper's operation is undefined, the result is None.
"""

from fractions import Fraction
from functools import cache
from itertools import combinations, product as tuples


class Space:
    """Made by `space` only, so that equal spaces are one object."""

    def __init__(self, atoms):
        self.atoms = atoms
        self.support = sum(event for event, _ in atoms)

    def __repr__(self):
        return "{" + ", ".join(f"{members(event)}: {mass}" for event, mass in self.atoms) + "}"


_interned = cache(Space)


def space(atoms):
    return _interned(tuple(sorted((event, Fraction(mass)) for event, mass in atoms if mass)))


def weighted(*weights):
    """The space that measures every outcome, in these proportions."""
    return space((1 << outcome, Fraction(weight, sum(weights))) for outcome, weight in enumerate(weights))


def certain(event):
    """The space that knows only that `event` is sure."""
    return space([(event, 1)])


@cache
def members(event):
    return [outcome for outcome in range(event.bit_length()) if event >> outcome & 1]


def event_of(truths):
    return sum(1 << outcome for outcome, truth in enumerate(truths) if truth)


def measure(p, event):
    """None if the event is not measurable."""
    if any(atom & event not in (0, atom) for atom, _ in p.atoms):
        return None
    return sum(mass for atom, mass in p.atoms if atom & event)


@cache
def below(p, q):
    """The extension order."""
    return q.support & ~p.support == 0 and all(measure(q, atom) == mass for atom, mass in p.atoms)


@cache
def product(p, q):
    """The independent product."""
    if not all(a & b for a, _ in p.atoms for b, _ in q.atoms):
        return None
    return space((a & b, x * y) for a, x in p.atoms for b, y in q.atoms)


def core(p):
    return certain(p.support)


@cache
def condition(p, event):
    """Given a measurable event that is not null. The result is completed."""
    total = measure(p, event)
    return space((atom, mass / total) for atom, mass in p.atoms if atom & event)


def weighted_sum(branches):
    """Of (weight, space) pairs, whose supports must be disjoint."""
    if any(p.support & q.support for (_, p), (_, q) in combinations(branches, 2)):
        return None
    return space((atom, weight * mass) for weight, p in branches for atom, mass in p.atoms)


def values_on_atoms(p, variable):
    """None if the variable is not measurable."""
    found = [{variable[outcome] for outcome in members(atom)} for atom, _ in p.atoms]
    return None if any(len(values) > 1 for values in found) else [values.pop() for values in found]


def distribution(pairs):
    masses = {}
    for value, mass in pairs:
        masses[value] = masses.get(value, 0) + mass
    return frozenset((value, mass) for value, mass in masses.items() if mass)


def law(p, variable):
    values = values_on_atoms(p, variable)
    return values and distribution(zip(values, (mass for _, mass in p.atoms)))


# ---- What lies below a space is finite, since its weights decide theirs ----

def _partitions(atoms):
    if not atoms:
        yield []
        return
    (event, mass), rest = atoms[0], atoms[1:]
    for parts in _partitions(rest):
        yield [(event, mass)] + parts
        for i, (other, more) in enumerate(parts):
            yield parts[:i] + [(event | other, mass + more)] + parts[i + 1:]


@cache
def coarsenings(p):
    """The spaces below `p` that have its support."""
    return [space(parts) for parts in _partitions(p.atoms)]


@cache
def subspaces(p, size):
    """All the spaces below `p`: each of its null outcomes stays null or joins an atom."""
    null = members((1 << size) - 1 & ~p.support)
    return [space((atom | sum(1 << outcome for outcome, home in zip(null, homes) if home == i), mass)
                  for i, (atom, mass) in enumerate(q.atoms))
            for q in coarsenings(p) for homes in tuples(range(-1, len(q.atoms)), repeat=len(null))]


@cache
def conditionings(p):
    events = [atom for atom, _ in p.atoms]
    return [condition(p, sum(some)) for count in range(len(events), 0, -1) for some in combinations(events, count)]


@cache
def splits(p):
    """The pairs of coarsenings that are independent in `p`."""
    return [(q, r) for q, r in tuples(coarsenings(p), repeat=2)
            if len(q.atoms) * len(r.atoms) <= len(p.atoms) and product(q, r) and below(product(q, r), p)]


@cache
def largest_splits(p):
    return [(q, r) for q, r in splits(p)
            if not any(below(q, s) and below(r, t) and (q, r) != (s, t) for s, t in splits(p))]
