"""Automation on goals that are generated: random ones against brute force, and large ones."""

import itertools
import operator
import random
import re

from support import FolderTest, check_file, statuses

RANGE = range(-2, 4)
PLACES = [dict(zip("xyzp", values)) for values in itertools.product(RANGE, RANGE, RANGE, (False, True))]
COMPARISONS = {"<": operator.lt, "<=": operator.le, "=": operator.eq, "!=": operator.ne}
CONNECTIVES = {"/\\": operator.and_, "\\/": operator.or_, "->": operator.le, "<->": operator.eq,
               "xor": operator.ne}


def combined(template, function, *parts):
    """A term is its text, and its value at each place."""
    return (template.format(*(text for text, _ in parts)),
            [function(*values) for values in zip(*(values for _, values in parts))])


def variable(name):
    return name, [place[name] for place in PLACES]


def number(chance, depth):
    k = chance.choice([-3, -2, 2, 3, 5])
    if depth == 0:
        return chance.choice([*map(variable, "xyz"), (f"({k} : int)", [k] * len(PLACES))])
    template, function, arity = chance.choice([
        ("({} + {})", operator.add, 2),
        ("({} - {})", operator.sub, 2),
        (f"({{}} * ({k}))", lambda a: a * k, 1),
        (f"({{}} div ({k}))", lambda a: (a - a % abs(k)) // k, 1),
        (f"({{}} mod ({k}))", lambda a: a % abs(k), 1),
        (f"(floor (to_real {{}} / ({k})))", lambda a: a // k, 1),
        ("(abs {})", abs, 1),
        ("(min {} {})", min, 2),
        ("(max {} {})", max, 2),
        ("(if {2} then {0} else {1})", lambda a, b, c: a if c else b, 3),
    ])
    parts = [number(chance, chance.randrange(depth)) for _ in range(min(arity, 2))]
    return combined(template, function, *parts, *[formula(chance, 0, depth - 1)] * (arity - 2))


def formula(chance, depth, number_depth):
    if depth > 0:
        sign, function = chance.choice(list(CONNECTIVES.items()))
        parts = [formula(chance, chance.randrange(depth), number_depth) for _ in range(2)]
        return combined(f"({{}} {sign} {{}})", function, *parts)
    if chance.randrange(8) == 0:
        return variable("p")
    sign, function = chance.choice(list(COMPARISONS.items()))
    return combined(f"({{}} {sign} {{}})", function, number(chance, number_depth), number(chance, number_depth))


def goals(seed, count):
    """As many true goals as false ones, which fail at few places."""
    chance = random.Random(seed)
    found = {True: [], False: []}
    while min(map(len, found.values())) < count:
        text, values = formula(chance, 2, 2)
        if values.count(False) < len(values) // 8:
            found[all(values)].append((text, values))
    return found[True][:count] + found[False][:count]


class RandomGoals(FolderTest):
    def check(self, step, seed, count=60):
        """Each goal, with the message about it, after checking its verdict."""
        cases = goals(seed, count)
        bounds = " ".join(f"(h{name} : {RANGE.start} <= {name} < {RANGE.stop})" for name in "xyz")
        source = "".join(f"theorem t{i} (x y z : int) (p : bool) {bounds} : {text}\nproof\n  {step}\nqed\n"
                         for i, (text, _) in enumerate(cases))
        _, report = check_file(self.write("random.amy", source))
        messages = {diagnostic["line"] // 4: diagnostic["message"] for diagnostic in report["diagnostics"]
                    if diagnostic["severity"] == "error"}
        for i, (text, values) in enumerate(cases):
            self.assertEqual(report["theorems"][i]["status"] == "proved", all(values), (text, messages.get(i)))
        return [(*cases[i], message) for i, message in messages.items()]

    def test_auto_proves_exactly_the_true_goals(self):
        self.check("auto", seed=1)

    def test_arith_gives_values_that_break_a_false_goal(self):
        for text, values, message in self.check("arith", seed=2):
            self.assertIn("the goal is false for", message, text)
            shown = dict(re.findall(r"`(\w) = (-?\w+)`", message.split("is false for")[1]))
            fitting = [value for place, value in zip(PLACES, values)
                       if all(str(place[name]).lower() == shown[name] for name in shown)]
            self.assertEqual(set(fitting), {False}, (text, message))


def variables(count, kind):
    return f"({' '.join(f'x{i}' for i in range(count))} : {kind})"


def lets(count, value):
    return "(" + "".join(f"let x{i + 1} = {value.format(f'x{i}')} in " for i in range(count)) + f"x{count})"


class LargeGoals(FolderTest):
    LENGTH = "def len (xs : list 'a) : int = match xs with | [] => 0 | _ :: rest => 1 + len rest end\n"

    def check(self, statement, right, wrong):
        """`auto` proves the statement with `right` at its end, and gives up with `wrong`."""
        source = "".join(f"theorem t{i} {statement} {end}\nproof\n  auto\nqed\n"
                         for i, end in enumerate([right, wrong]))
        _, report = check_file(self.write("large.amy", self.LENGTH + source))
        self.assertEqual([status == "proved" for status in statuses(report).values()], [True, False])
        [diagnostic] = [diagnostic for diagnostic in report["diagnostics"] if diagnostic["code"] != "refuted"]
        self.assertIn("`auto` could not prove this", diagnostic["message"])

    def test_a_chain_of_inequalities(self):
        chain = "".join(f"x{i} < x{i + 1} -> " for i in range(100))
        self.check(f"{variables(101, 'int')} : {chain} x100 - x0 >=", 100, 101)

    def test_a_long_list(self):
        self.check(f"(x : int) : len [{', '.join('x' * 3000)}] =", 3000, 3001)

    def test_values_that_are_shared(self):
        self.check(f"(x0 : int) : {lets(1000, '{0} + {0}')} =", "2 ^ 1000 * x0", "x0")
        self.check(f"(f : int -> int -> int) (x0 : int) (h : f x0 x0 = x0) : {lets(200, 'f {0} {0}')} =", "x0", 0)
        self.check(f"(x0 : int) : {lets(40, '{0} * {0} + 1')} =", lets(40, "{0} * {0} + 1"), 0)

    def test_cases_that_do_not_matter(self):
        cases = "".join(f"x{i} = 0 \\/ x{i} = 1 -> " for i in range(40))
        self.check(f"{variables(40, 'int')} : {cases} x0 + x39 <=", 2, 1)
