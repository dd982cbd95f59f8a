"""Random closed triples. `auto` proves what the evaluator computed; a perturbed triple is refuted instead."""

import itertools
import random
from collections import Counter

from evaluation.generator import BIASES, BOOL, INT, Generator
from evaluation.reference import program_text
from evaluation.test_evaluator import evaluate
from support import FolderTest, check_file, statuses

PATH_RANGE = (2, 16)


def law_text(law):
    """A law is the mass of each value, by the value's text."""
    (value, mass), *rest = law.items()
    if not rest:
        return f"Dirac ({value})"
    if value in ("true", "false"):
        return f"Ber ({law['true']})"
    if set(law.values()) == {mass}:
        return f"Uniform [{', '.join(law)}]"
    others = law_text({other: its_mass / (1 - mass) for other, its_mass in rest})
    return f"bind (Ber ({mass})) (fun first => if first then Dirac ({value}) else {others})"


def marginal(joint, index, given=None):
    law = Counter()
    for pair, mass in joint.items():
        if given in (None, pair[0]):
            law[pair[index]] += mass
    return {value: mass / sum(law.values()) for value, mass in law.items()}


def perturbed(joint):
    """Moves a third of the mass of one pair to a pair with another second value."""
    first, second = pair = next(iter(joint))
    other = {"true": "false", "false": "true"}.get(second) or str(int(second) + 1)
    moved = Counter(joint)
    moved.update({pair: -joint[pair] / 3, (first, other): joint[pair] / 3})
    return dict(moved)


def second_is(law, in_cell):
    if len(law) == 1:
        return f"Y |-> ({min(law)})" if in_cell else f"sure(Y = ({min(law)}))"
    return f"Y {'~>' if in_cell else '~'} {law_text(law)}"


def postcondition(joint, in_cell):
    """All that there is to say of the pair: independence, or else the law of Y for each value of X."""
    first = marginal(joint, 0)
    laws = {value: marginal(joint, 1, value) for value in first}
    *cases, last = [(value, second_is(law, in_cell)) for value, law in laws.items()]
    if all(law == laws[last[0]] for law in laws.values()):
        return f"X ~ {law_text(first)} ** {last[1]}"
    branches = "".join(f"if x = ({value}) then {claim} else " for value, claim in cases)
    return f"cond x ~ {law_text(first)}. sure(X = x) ** ({branches}{last[1]})"


def whole_postcondition(joint, in_cell):
    """The same, with one variable for the pair."""
    law = {f"({first}, {second})": mass for (first, second), mass in joint.items()}
    return f"P {'~>' if in_cell else '~'} {law_text(law)}"


class Triple:
    """A program that returns a pair, with an input of the given sort."""

    def __init__(self, seed, sort):
        chance = random.Random(seed)
        bias, self.in_cell = chance.choice(BIASES), chance.random() < 0.4
        self.binders, self.precondition, self.inputs, kind = {
            "none": ("", "emp", [""], None),
            "fixed": ("(A : bool)", "emp", ["true", "false"], BOOL),
            "random": ("(A : rv bool)", f"A ~ Ber ({bias})", [f"sample ({bias})"], BOOL),
            "number": ("(A : rv int)", "A ~ Unif 2", ["if flip then 1 else 0"], INT),
            "cell": ("(A : rv loc)", "A |-> 1", ["ref 1"], ("ref", INT)),
            "two cells": ("(A B : rv loc)", "A |-> B ** B |-> 1", ["ref (ref 1)"], ("ref", ("ref", INT))),
            "random cell": ("(A : rv loc)", f"A ~> Ber ({bias})", [f"ref (sample ({bias}))"], ("ref", BOOL)),
        }[sort]
        scope = ((("variable", "A"), kind),) if kind else ()
        result = ("pair", chance.choice([BOOL, BOOL, INT]), chance.choice([BOOL, INT]))
        generator = Generator(chance)
        self.body = program_text(generator.program(result, chance.randint(2, 4), scope, PATH_RANGE))
        self.joints = [self.joint(text) for text in self.inputs]

    def joint(self, text):
        outcomes, _, _ = evaluate(f"let A = {text} in {self.body}" if text else self.body)
        return {tuple(value[1:-1].split(", ")): mass for value, mass in outcomes.items()}

    def theorem(self, name, joints, step, is_whole=False):
        if is_whole:
            program, pattern = f"ref ({self.body})" if self.in_cell else self.body, "P"
            claims = [whole_postcondition(joint, self.in_cell) for joint in joints]
        else:
            program, pattern = f"let (x, y) = {self.body} in (x, ref y)" if self.in_cell else self.body, "(X, Y)"
            claims = [postcondition(joint, self.in_cell) for joint in joints]
        claim = claims[0] if len(claims) == 1 else f"if A then ({claims[0]}) else ({claims[1]})"
        return (f"theorem {name} {self.binders} :\n  {{ {self.precondition} }} {program}\n  {{ {pattern}. {claim} }}\n"
                f"proof {step} qed\n")

    def theorems(self):
        """With the status that each must have."""
        wrong = [perturbed(self.joints[0]), *self.joints[1:]]
        return [(self.theorem("right", self.joints, "auto"), "proved"),
                (self.theorem("right_without_proof", self.joints, "sorry"), "admitted"),
                (self.theorem("wrong", wrong, "auto"), "refuted"),
                (self.theorem("right_as_one", self.joints, "auto", is_whole=True), "proved"),
                (self.theorem("wrong_as_one", wrong, "auto", is_whole=True), "refuted")]


SORTS = ["none", "fixed", "random", "number", "cell", "two cells", "random cell"]


class RandomTriples(FolderTest):
    def test_auto_and_the_search_agree_with_the_evaluator(self):
        for seed, sort in zip(range(49), itertools.cycle(SORTS)):
            texts, expected = zip(*Triple(seed, sort).theorems())
            _, report = check_file(self.write("triples.amy", "".join(texts)))
            self.assertEqual(tuple(statuses(report).values()), expected, "".join(texts))
