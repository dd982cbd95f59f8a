"""The programming language once more, naively: every path is run from the start, and nothing is merged.

An expression is a tuple that starts with its form: see SYNTAX. A value is `()`, a bool, a Fraction, a pair, a
Cell, a Closure, a Data or an Array. It knows nothing of how the library encodes the last two.

A pattern is ("_",), ("variable", name), ("constant", value), ("pair", p, q), ("list", *items) or
("construct", constructor, *fields).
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
    **{word: f"({word} {{}})" for word in ("not", "fst", "snd", "ref", "sample", "size", "rand")},
    "array": "(array {} {})", "get": "{}[{}]", "set": "({}[{}] := {})", "_": "_",
    **{sign: f"({{}} {sign} {{}})" for sign in (*ARITHMETIC, "xor", "=", "!=", ":=", ";", "&&", "||")},
}


def constant(value):
    return "constant", Fraction(value) if type(value) is int else value


def program_text(expression):
    form, *parts = expression
    if form == "constant":
        text = value_text(parts[0])
        return f"({text})" if "-" in text or "/" in text else text
    if form == "match":
        rows = "".join(f"| {program_text(pattern)} => {program_text(body)} " for pattern, body in parts[1:])
        return f"(match {program_text(parts[0])} with {rows}end)"
    if form == "group":
        return program_text(parts[-1])
    texts = [part if isinstance(part, str) else program_text(part) for part in parts]
    if form == "list":
        return f"[{', '.join(texts)}]"
    if form == "construct":
        return f"({texts[1]} :: {texts[2]})" if parts[0] == "::" else f"({' '.join(texts)})"
    if form in ("get", "set"):
        texts[0] = f"({texts[0]})"
    return SYNTAX[form].format(*texts)


def declarations_text(expression):
    """A ("group", (name, parameter, body), …, main) at the top declares programs that may call each other."""
    if expression[0] != "group":
        return ""
    return "program " + "\nand ".join(f"{name} {parameter} = {program_text(body)}"
                                      for name, parameter, body in expression[1:-1]) + "\n"


class Cell:
    def __init__(self, content):
        self.content = content


class Closure:
    def __init__(self, name, parameter, body, scope):
        self.name, self.parameter, self.body, self.scope = name, parameter, body, scope


class Data:
    def __init__(self, constructor, *fields):
        self.constructor, self.fields = constructor, fields


class Array:
    def __init__(self, items):
        self.items = items


class SeesEncoding(Exception):
    """The program takes a Data or an Array for a pair."""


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


def halves(value):
    if isinstance(value, (Data, Array)):
        raise SeesEncoding
    require(is_pair(value))
    return value


def whole_from(least, value):
    require(of_kind(Fraction, value).denominator == 1 and value >= least)
    return int(value)


def position_in(array, position):
    require(whole_from(0, position) < len(of_kind(Array, array).items))
    return int(position)


def as_constructors(form, *items):
    """For a list in an expression or a pattern."""
    return ("construct", "::", items[0], (form, *items[1:])) if items else ("construct", "[]")


def fits(pattern, value, scope):
    """Adds the pattern's names to the scope. A pattern with parts is stuck on a value that has none."""
    form, *parts = as_constructors(*pattern) if pattern[0] == "list" else pattern
    if form == "variable":
        scope[parts[0]] = value
    if form in ("_", "variable"):
        return True
    if form == "constant":
        return are_equal(parts[0], value)
    if form == "pair":
        return all(fits(part, half, scope) for part, half in zip(parts, halves(value)))
    constructor, *fields = parts
    require(not fields or is_pair(value) or isinstance(value, (Data, Array)))
    return (isinstance(value, Data) and value.constructor == constructor
            and all(fits(part, field, scope) for part, field in zip(fields, value.fields)))


def has_function(value):
    if isinstance(value, Data):
        return any(map(has_function, value.fields))
    return any(map(has_function, value)) if is_pair(value) else isinstance(value, Closure)


def are_equal(left, right):
    if isinstance(left, Data) and isinstance(right, Data):
        return left.constructor == right.constructor and all(map(are_equal, left.fields, right.fields))
    if isinstance(left, Array) and isinstance(right, Array):
        return left is right or not (left.items or right.items)
    if is_pair(left) and is_pair(right):
        return all(map(are_equal, left, right))
    return type(left) is type(right) and left == right


def calculate(sign, left, right):
    require(isinstance(left, Fraction) and isinstance(right, Fraction))
    require(sign not in ("/", "div", "mod") or right != 0)
    require(sign not in ("div", "mod") or left.denominator == right.denominator == 1)
    return ARITHMETIC[sign](left, right)


class Path:
    """One run, on which the coins and `rand` show `faces`, and then `True` and 0."""

    def __init__(self, faces):
        self.faces, self.mass = list(faces), Fraction(1)
        self.successors = []  # For each face shown, the next one to try, or None.

    @property
    def tossed(self):
        return len(self.successors)

    def show(self, choices):
        if self.tossed == len(self.faces):
            self.faces.append(choices[0])
        face = self.faces[self.tossed]
        self.successors.append([*choices, None][choices.index(face) + 1])
        return face

    def toss(self, bias):
        require(0 <= of_kind(Fraction, bias) <= 1)
        if bias in (0, 1):
            return bias == 1
        face = self.show([True, False])
        self.mass *= bias if face else 1 - bias
        return face

    def draw(self, bound):
        count = whole_from(1, bound)
        self.mass /= count
        return Fraction(self.show(range(count)) if count > 1 else 0)

    def match(self, value, rows, scope):
        for pattern, body in rows:
            inner = dict(scope)
            if fits(pattern, value, inner):
                return self.run(body, inner)
        raise Stuck

    def run(self, expression, scope):
        form, *parts = as_constructors(*expression) if expression[0] == "list" else expression
        if form == "constant":
            return parts[0]
        if form == "group":
            scope.update({name: Closure(None, parameter, body, scope) for name, parameter, body in parts[:-1]})
            return self.run(parts[-1], scope)
        if form == "match":
            return self.match(self.run(parts[0], scope), parts[1:], scope)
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
        operands = [part if isinstance(part, str) else self.run(part, scope) for part in reversed(parts)][::-1]
        if form == "construct":
            return Data(*operands)
        if form == "set":
            array, position, value = operands
            of_kind(Array, array).items[position_in(array, position)] = value
            return ()
        return self.unary(form, *operands) if len(operands) == 1 else self.binary(form, *operands)

    def unary(self, form, operand):
        if form in ("fst", "snd"):
            return halves(operand)[form == "snd"]
        return {"not": lambda: not of_kind(bool, operand), "negate": lambda: -of_kind(Fraction, operand),
                "ref": lambda: Cell(operand), "!": lambda: of_kind(Cell, operand).content,
                "sample": lambda: self.toss(operand), "rand": lambda: self.draw(operand),
                "size": lambda: Fraction(len(of_kind(Array, operand).items))}[form]()

    def binary(self, form, left, right):
        if form == "pair":
            return left, right
        if form == "array":
            return Array([right] * whole_from(0, left))
        if form == "get":
            return of_kind(Array, left).items[position_in(left, right)]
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
        successors = path.successors
        while successors and successors[-1] is None:
            successors.pop()
        if not successors:
            return found
        if len(found) == limit:
            raise TooManyPaths
        faces = [*path.faces[:len(successors) - 1], successors[-1]]


def parts_of(value):
    match value:
        case Cell(content=content):
            return [content]
        case Array(items=parts) | Data(fields=parts):
            return parts
    return value if is_pair(value) else []


def value_text(root):
    """As `amaryllis eval` prints it."""
    uses, labels = Counter(), {}

    def count(value):
        if isinstance(value, (Cell, Array)) and parts_of(value):
            uses[value] += 1
            if uses[value] > 1:
                return
        for part in parts_of(value):
            count(part)

    def write_argument(value):
        text = write(value)
        is_atom = text[0] in "([#" and not is_improper(value) or not set(text) & set(" -/")
        return text if is_atom else f"({text})"

    def write_items(items):
        return f"[{', '.join(map(write, items))}]"

    def write_shared(value):
        if value in labels:
            return f"#{labels[value]}"
        if uses[value] > 1:
            labels[value] = len(labels) + 1
        label = f"#{labels[value]}" if value in labels else ""
        if isinstance(value, Array):
            return f"array{label} {write_items(value.items)}"
        return f"ref{label} {write_argument(value.content)}"

    def items_and_end(value):
        items = []
        while isinstance(value, Data) and value.constructor == "::":
            item, value = value.fields
            items.append(item)
        return items, value

    def is_improper(value):
        items, end = items_and_end(value)
        return bool(items) and not (isinstance(end, Data) and end.constructor == "[]")

    def write_data(data):
        items, end = items_and_end(data)
        if is_improper(data):
            return " :: ".join([*(f"({write(item)})" if is_improper(item) else write(item) for item in items),
                                write(end)])
        return write_items(items) if items else " ".join([data.constructor, *map(write_argument, data.fields)])

    def write(value):
        if is_pair(value):
            first, second = write(value[0]), write(value[1])
            return f"({first}, {second[1:-1] if is_pair(value[1]) else second})"
        if isinstance(value, (Cell, Array)):
            return write_shared(value)
        if isinstance(value, Data):
            return write_data(value)
        return "<fun>" if isinstance(value, Closure) else str(value).lower()

    count(root)
    return write(root)


def distribution(expression, limit=256):
    """The mass of each outcome, by its text; stuck mass is under None."""
    masses = Counter()
    for value, mass in paths(expression, limit):
        masses[None if value is None else value_text(value)] += mass
    return dict(masses)
