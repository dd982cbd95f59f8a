"""The language of Section 4, written apart from the library and the evaluator, on the library's syntax trees.

A heap is a frozenset of (location, value). An allocator maps the locations in use to those that it may pick."""

import operator
from collections import namedtuple
from fractions import Fraction

from model import spaces

UNIT = ("VUnit",)

# The fields of each expression that are evaluated before it is, in order.
OPERANDS = {"EApp": (2, 1), "ELet": (2,), "EUnary": (2,), "EBinary": (3, 2), "EIf": (1,), "ERef": (1,), "ELoad": (1,),
            "EStore": (2, 1), "ESample": (1,)}

ARITHMETIC = {"OAdd": operator.add, "OSub": operator.sub, "OMul": operator.mul}
COMPARISONS = {"OLt": operator.lt, "OLe": operator.le, "OGt": operator.gt, "OGe": operator.ge}


def is_value(e):
    return e[0] == "EVal"


def boolean(truth):
    return ("EVal", ("VBool", truth))


def substitute(e, values):
    """`values` maps binders to values. All are put in at once."""
    match e:
        case ("EVal", _):
            return e
        case ("EVar", name):
            return ("EVal", values["Named", name]) if ("Named", name) in values else e
        case ("ERec", f, x, body):
            return ("ERec", f, x, substitute(body, {y: v for y, v in values.items() if y not in (f, x)}))
        case ("ELet", x, bound, body):
            return ("ELet", x, substitute(bound, values), substitute(body, {y: v for y, v in values.items() if y != x}))
        case ("EUnary" | "EBinary", op, *parts):
            return (e[0], op, *(substitute(part, values) for part in parts))
    return (e[0], *(substitute(part, values) for part in e[1:]))


def has_function(v):
    return v[0] == "VRec" or (v[0] == "VPair" and (has_function(v[1]) or has_function(v[2])))


def operate(op, *values):
    """None where the program is stuck."""
    match op, *values:
        case "ONot", ("VBool", b):
            return ("VBool", not b)
        case "ONeg", ("VNum", x):
            return ("VNum", -x)
        case "OFst" | "OSnd", ("VPair", first, second):
            return first if op == "OFst" else second
        case "OPair", v, w:
            return ("VPair", v, w)
        case "OEq" | "ONe", v, w if not (has_function(v) and has_function(w)):
            return ("VBool", (v == w) == (op == "OEq"))
        case "OXor", ("VBool", a), ("VBool", b):
            return ("VBool", a != b)
        case _, ("VNum", x), ("VNum", y):
            return calculate(op, x, y)
    return None


def calculate(op, x, y):
    if op in COMPARISONS:
        return ("VBool", COMPARISONS[op](x, y))
    if op in ARITHMETIC:
        return ("VNum", ARITHMETIC[op](x, y))
    if op == "ODivide" and y:
        return ("VNum", Fraction(x, y))
    if op in ("ODiv", "OMod") and y and x.denominator == y.denominator == 1:
        quotient, remainder = divmod(x, abs(y))
        return ("VNum", remainder if op == "OMod" else quotient if y > 0 else -quotient)
    return None


def focus(e):
    """The frames around the next redex, innermost first, and the redex. A frame is an expression and a field."""
    frames = []
    while field := next((i for i in OPERANDS.get(e[0], ()) if not is_value(e[i])), None):
        frames.insert(0, (e, field))
        e = e[field]
    return frames, e


def plug(frames, e):
    for outer, field in frames:
        e = (*outer[:field], e, *outer[field + 1:])
    return e


def reduce_pure(redex):
    match redex:
        case ("ERec", *function):
            return ("EVal", ("VRec", *function))
        case ("EApp", (_, ("VRec", f, x, body) as function), (_, argument)):
            return substitute(body, {f: function, x: argument})
        case ("ELet", x, (_, v), body):
            return substitute(body, {x: v})
        case ("EUnary" | "EBinary", (op,), *operands):
            result = operate(op, *(v for _, v in operands))
            return result and ("EVal", result)
        case ("EIf", (_, ("VBool", truth)), yes, no):
            return yes if truth else no
        case ("ESample", (_, ("VNum", 0 | 1 as bias))):
            return boolean(bias == 1)
    return None


def pure_step(e):
    frames, redex = focus(e)
    reduced = reduce_pure(redex)
    return reduced and plug(frames, reduced)


def reduce_effect(redex, heap, allocator):
    cells = dict(heap)
    match redex:
        case ("ESample", (_, ("VNum", bias))) if 0 < bias < 1:
            return [[(bias, boolean(True), heap), (1 - bias, boolean(False), heap)]]
        case ("ERef", (_, v)):
            return [[(1, ("EVal", ("VLoc", new)), heap | {(new, v)})] for new in allocator(cells)]
        case ("ELoad", (_, ("VLoc", location))) if location in cells:
            return [[(1, ("EVal", cells[location]), heap)]]
        case ("EStore", (_, ("VLoc", location)), (_, v)) if location in cells:
            return [[(1, ("EVal", UNIT), frozenset({**cells, location: v}.items()))]]
    return []


def steps(e, heap, allocator):
    """The steps to choose from. Each is one or two of (probability, expression, heap)."""
    frames, redex = focus(e)
    reduced = reduce_pure(redex)
    choices = [[(1, reduced, heap)]] if reduced else reduce_effect(redex, heap, allocator)
    return [[(p, plug(frames, after), cells) for p, after, cells in choice] for choice in choices]


def big_steps(e, heap, allocator):
    """The ways in which a program can end on every path. Each lists the paths as (probability, value, heap)."""
    if is_value(e):
        return [[(1, e[1], heap)]]
    found = []
    for choice in steps(e, heap, allocator):
        ways = [[]]
        for p, after, cells in choice:
            rests = big_steps(after, cells, allocator)
            ways = [way + [(p * q, v, end) for q, v, end in rest] for way in ways for rest in rests]
        found += ways
    return found


# ---- The collecting semantics (Section 4.1) ----

# An atom of the space, and the configuration on it. `coins` maps the identifiers that it decides to their sides.
Atom = namedtuple("Atom", "coins mass expression heap")


class Valuation:
    """An indexed valuation. A step that is certain takes no identifier, as in the paper's own example."""

    def __init__(self, program):
        self.running, self.ended, self.stuck = [Atom({}, Fraction(1), program, frozenset())], [], []
        self.draws = []  # For each identifier, the coins of the atom that drew it, and the bias.

    def step(self, index, allocator):
        atom = self.running.pop(index)
        choices = steps(atom.expression, atom.heap, allocator)
        if not choices:
            (self.ended if is_value(atom.expression) else self.stuck).append(atom)
        elif len(choices[0]) == 1:
            self.running.append(Atom(atom.coins, atom.mass, *choices[0][0][1:]))
        else:
            for side, (p, e, heap) in zip((True, False), choices[0]):
                self.running.append(Atom({**atom.coins, len(self.draws): side}, atom.mass * p, e, heap))
            self.draws.append((atom.coins, choices[0][0][0]))

    def event(self, coins):
        """An outcome has a bit for each identifier."""
        return spaces.event_of(all(bool(outcome >> coin & 1) == side for coin, side in coins.items())
                               for outcome in range(1 << len(self.draws)))

    def space(self):
        """Built by the paper's weighted sums, and not from the masses of the atoms."""
        space = spaces.certain(self.event({}))
        for coin, (coins, bias) in enumerate(self.draws):
            fresh = spaces.space([(self.event({coin: True}), bias), (self.event({coin: False}), 1 - bias)])
            drawing = self.event(coins)
            space = spaces.weighted_sum([
                (mass, spaces.product(spaces.condition(space, atom), fresh) if atom == drawing
                 else spaces.condition(space, atom)) for atom, mass in space.atoms])
        return space


def collect(program, allocator, random, step_limit, watch=None):
    """Steps the atoms in a random order. `watch` is shown each atom that is about to step."""
    valuation = Valuation(program)
    for _ in range(step_limit):
        if not valuation.running:
            break
        index = random.randrange(len(valuation.running))
        if watch:
            watch(valuation.running[index])
        valuation.step(index, allocator)
    return valuation
