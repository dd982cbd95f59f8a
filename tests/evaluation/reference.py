"""The programming language once more, naively: every path is run from the start, and nothing is merged.

An expression is a tuple that starts with its form: see SYNTAX. A value is `()`, a bool, a Fraction, a pair, a
Cell or a Closure.
"""

import operator
from collections import Counter
from fractions import Fraction

ARITHMETIC = {"+": operator.add, "-": operator.sub, "*": operator.mul, "/": operator.truediv,
              "div": lambda a, b: (a - a % abs(b)) / b, "mod": lambda a, b: a % abs(b),
              "<": operator.lt, "<=": operator.le, ">": operator.gt, ">=": operator.ge}

SYNTAX = {
    "variable": "{}", "let": "(let {} = {} in {})", "rec": "(rec {} {} => {})", "fun": "(fun {} => {})",
    "if": "(if {} then {} else {})", "call": "({} {})", "pair": "({}, {})", "negate": "(- {})", "!": "(!{})",
    **{word: f"({word} {{}})" for word in ("not", "fst", "snd", "ref", "sample")},
    **{sign: f"({{}} {sign} {{}})" for sign in (*ARITHMETIC, "xor", "=", "!=", ":=", ";", "&&", "||")},
}


def constant(value):
    return "constant", Fraction(value) if type(value) is int else value


def program_text(expression):
    form, *parts = expression
    if form == "constant":
        text = value_text(parts[0])
        return f"({text})" if "-" in text or "/" in text else text
    return SYNTAX[form].format(*(part if isinstance(part, str) else program_text(part) for part in parts))


class Cell:
    def __init__(self, content):
        self.content = content


class Closure:
    def __init__(self, name, parameter, body, scope):
        self.name, self.parameter, self.body, self.scope = name, parameter, body, scope


class Stuck(Exception):
    pass


class TooManyPaths(Exception):
    pass


def is_pair(value):
    return isinstance(value, tuple) and len(value) == 2


def require(condition):
    if not condition:
        raise Stuck


def of_kind(kind, value):
    require(isinstance(value, kind))
    return value


def has_function(value):
    return any(map(has_function, value)) if is_pair(value) else isinstance(value, Closure)


def are_equal(left, right):
    if is_pair(left) and is_pair(right):
        return all(map(are_equal, left, right))
    return type(left) is type(right) and left == right


def calculate(sign, left, right):
    require(isinstance(left, Fraction) and isinstance(right, Fraction))
    require(sign not in ("/", "div", "mod") or right != 0)
    require(sign not in ("div", "mod") or left.denominator == right.denominator == 1)
    return ARITHMETIC[sign](left, right)


class Path:
    """One run, on which the coins show `faces` and then `True`."""

    def __init__(self, faces):
        self.faces, self.tossed, self.mass = list(faces), 0, Fraction(1)

    def toss(self, bias):
        require(0 <= of_kind(Fraction, bias) <= 1)
        if bias in (0, 1):
            return bias == 1
        if self.tossed == len(self.faces):
            self.faces.append(True)
        face = self.faces[self.tossed]
        self.tossed += 1
        self.mass *= bias if face else 1 - bias
        return face

    def run(self, expression, scope):
        form, *parts = expression
        if form == "constant":
            return parts[0]
        if form == "variable":
            return scope[parts[0]]
        if form in ("rec", "fun"):
            return Closure(*([None] * (form == "fun") + parts), scope)
        if form == "let":
            return self.run(parts[2], {**scope, parts[0]: self.run(parts[1], scope)})
        if form == ";":
            return [self.run(part, scope) for part in parts][-1]
        if form in ("if", "&&", "||"):
            test, yes, no = {"&&": [*parts, constant(False)], "||": [parts[0], constant(True), parts[1]]}.get(
                form, parts)
            return self.run(yes if of_kind(bool, self.run(test, scope)) else no, scope)
        operands = [self.run(part, scope) for part in reversed(parts)][::-1]
        return self.unary(form, *operands) if len(operands) == 1 else self.binary(form, *operands)

    def unary(self, form, operand):
        if form in ("fst", "snd"):
            require(is_pair(operand))
            return operand[form == "snd"]
        return {"not": lambda: not of_kind(bool, operand), "negate": lambda: -of_kind(Fraction, operand),
                "ref": lambda: Cell(operand), "!": lambda: of_kind(Cell, operand).content,
                "sample": lambda: self.toss(operand)}[form]()

    def binary(self, form, left, right):
        if form == "pair":
            return left, right
        if form == "call":
            function = of_kind(Closure, left)
            return self.run(function.body, {**function.scope, function.name: function, function.parameter: right})
        if form == ":=":
            of_kind(Cell, left).content = right
            return ()
        if form == "xor":
            return of_kind(bool, left) != of_kind(bool, right)
        if form in ("=", "!="):
            require(not (has_function(left) and has_function(right)))
            return are_equal(left, right) == (form == "=")
        return calculate(form, left, right)


def paths(expression, limit=256):
    """The value and the mass of each path of a closed program that ends. The value is None where it is stuck."""
    found, faces = [], []
    while True:
        path = Path(faces)
        try:
            value = path.run(expression, {})
        except Stuck:
            value = None
        found.append((value, path.mass))
        faces = path.faces
        while faces and not faces[-1]:
            faces.pop()
        if not faces:
            return found
        if len(found) == limit:
            raise TooManyPaths
        faces[-1] = False


def value_text(root):
    """As `amaryllis eval` prints it."""
    uses, labels = Counter(), {}

    def count(value):
        if is_pair(value):
            count(value[0]), count(value[1])
        elif isinstance(value, Cell):
            uses[value] += 1
            if uses[value] == 1:
                count(value.content)

    def write_cell(cell):
        if cell in labels:
            return f"#{labels[cell]}"
        if uses[cell] > 1:
            labels[cell] = len(labels) + 1
        head = f"ref#{labels[cell]}" if cell in labels else "ref"
        content = write(cell.content)
        is_atom = content[0] in "(#" or not (content[0] in "-r" or "/" in content)
        return f"{head} {content}" if is_atom else f"{head} ({content})"

    def write(value):
        if is_pair(value):
            first, second = write(value[0]), write(value[1])
            return f"({first}, {second[1:-1] if is_pair(value[1]) else second})"
        if isinstance(value, Cell):
            return write_cell(value)
        return "<fun>" if isinstance(value, Closure) else str(value).lower()

    count(root)
    return write(root)


def distribution(expression, limit=256):
    """The mass of each outcome, by its text; stuck mass is under None."""
    masses = Counter()
    for value, mass in paths(expression, limit):
        masses[None if value is None else value_text(value)] += mass
    return dict(masses)
