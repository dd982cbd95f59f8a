"""Small wrong versions of a definition, and small programs on which to tell them from the right one."""

from fractions import Fraction
from itertools import product

CELL, OTHER_CELL, MISSING_CELL = 1, 2, 7
HEAP = frozenset({(CELL, ("VNum", 5)), (OTHER_CELL, ("VBool", True))})

RIVALS = {"<": "<=", "/\\": "\\/", "ERef": "ELoad", "ELoad": "ESample", "ESample": "ERef", "EApp": "EStore",
          "EStore": "EApp"}


def slips(term, binders=()):
    """Each has one variable, constant or numeral in place of another of its type."""
    match term:
        case ("bound", index):
            yield from (("bound", other) for other, type_ in enumerate(binders)
                        if other != index and type_ == binders[index])
        case ("constant", name, type_) if name in RIVALS:
            yield ("constant", RIVALS[name], type_)
        case ("numeral", number, *rest):
            yield ("numeral", str(Fraction(number) + Fraction(1, 2)), *rest)
        case ("lambda", name, type_, body):
            yield from (("lambda", name, type_, wrong) for wrong in slips(body, (type_, *binders)))
        case ("apply", function, argument):
            yield from (("apply", wrong, argument) for wrong in slips(function, binders))
            yield from (("apply", function, wrong) for wrong in slips(argument, binders))


def small_programs():
    """Each form around values and around steps of each kind, so that the order of its operands shows."""
    def number(x):
        return ("EVal", ("VNum", Fraction(x)))

    x, f = ("Named", "x"), ("Named", "f")
    cells = [("EVal", ("VLoc", location)) for location in (CELL, MISSING_CELL)]
    function = ("EVal", ("VRec", f, x, ("EBinary", ("OPair",), ("EVar", "x"), ("EVar", "f"))))
    steps = [("ESample", number("1/3")), ("ELoad", cells[0]), ("ESample", number(1)), ("ERec", f, x, number(3))]
    operands = [*cells, function, number(2), *(("EVal", ("VBool", b)) for b in (True, False)), *steps]
    yield from (("ESample", number(bias)) for bias in ("-1/2", 0, "1/3", "2/3", 1, "5/4"))
    for a in operands:
        yield from ((form, a) for form in ("ERef", "ELoad", "ESample"))
        yield from [("EUnary", ("ONeg",), a), ("ELet", x, a, ("ERef", ("EVar", "x"))), ("EIf", a, *steps[:2]),
                    ("EIf", ("EUnary", ("ONot",), a), *steps[:2])]
    for a, b in product(operands, repeat=2):
        yield from [("EStore", a, b), ("EApp", a, b), ("EBinary", ("OPair",), a, b)]
