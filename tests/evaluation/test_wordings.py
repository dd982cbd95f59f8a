"""Random programs that return cells. `auto` proves their joint law however it is worded, and no wording is refuted."""

import random
from collections import Counter

from evaluation.generator import BOOL, INT, Generator
from evaluation.reference import program_text
from evaluation.test_evaluator import evaluate
from evaluation.test_triples import law_text, perturbed
from support import FolderTest, check_file, statuses

PATH_RANGE = (2, 24)
OUTCOME_LIMIT = 6


def chain(values):
    *cases, last = values
    return "".join(f"if i = {index} then ({value}) else " for index, value in enumerate(cases)) + f"({last})"


def cells(first, second):
    return f"X |-> ({first}) ** Y |-> ({second})"


def mixture(joint):
    (pair, mass), *rest = joint.items()
    return f"mix ({mass / sum(joint.values())}) ({cells(*pair)}) ({mixture(dict(rest))})" if rest else cells(*pair)


def wordings(joint):
    """Postconditions that say the same of the cells X and Y."""
    pairs = law_text({f"({first}, {second})": mass for (first, second), mass in joint.items()})
    indices = law_text({str(index): mass for index, mass in enumerate(joint.values())})
    return [f"exists V W. {cells('V', 'W')} ** (V, W) ~ {pairs}",
            f"cond (a, b) ~ {pairs}. {cells('a', 'b')}",
            f"cond i ~ {indices}. {cells(*map(chain, zip(*joint)))}",
            f"cond i ~ {indices}. {chain([cells(*pair) for pair in joint])}",
            mixture(joint)]


def program_and_law(seed):
    """The law is empty if the two results can be one cell."""
    chance = random.Random(seed)
    result = ("pair", *(("ref", chance.choice([BOOL, INT])) for _ in range(2)))
    scope = tuple((("variable", name), ("ref", INT)) for name in "AB")
    program = program_text(Generator(chance).program(result, chance.randint(2, 4), scope, PATH_RANGE))
    outcomes, _, _ = evaluate(f"let A = ref 1 in let B = ref 2 in {program}")
    joint = Counter()
    for value, mass in outcomes.items():
        joint[tuple(part.removeprefix("ref ").strip("()") for part in value[1:-1].split(", "))] += mass
    return program, {} if any("#" in value for value in outcomes) else joint


class Wordings(FolderTest):
    def test_each_wording_is_proved_and_its_perturbation_is_refuted(self):
        cases = [(program, joint) for program, joint in map(program_and_law, range(30))
                 if 2 <= len(joint) <= OUTCOME_LIMIT]
        self.assertGreater(len(cases), 10)
        for program, joint in cases:
            claims = [(claim, step, status)
                      for law, step, status in ((joint, "auto", "proved"), (joint, "sorry", "admitted"),
                                                (perturbed(joint), "auto", "refuted"))
                      for claim in wordings(law)]
            text = "".join(f"theorem t{index} (A B : rv loc) : {{ A |-> 1 ** B |-> 2 }} {program} {{ (X, Y). {claim} }}"
                           f"\nproof {step} qed\n" for index, (claim, step, _) in enumerate(claims))
            _, report = check_file(self.write("wordings.amy", text))
            self.assertEqual(list(statuses(report).values()), [status for *_, status in claims], text)
