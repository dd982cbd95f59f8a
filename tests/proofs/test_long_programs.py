"""Long sequences of statements, which `wp` runs one statement at a time with the other hypotheses set aside."""

import json
import pathlib
import random
import tempfile
import unittest

from support import amaryllis

PREAMBLE = """
program seven = 3 + 4
program bump l = l := !l + 1
theorem bump_spec (L : rv loc) (n : int) : { L |-> n } bump L { L |-> n + 1 }
proof
  auto
qed
"""


def random_program(generator, length):
    """The text of a program over a few names, which it shadows often, and the number that it returns."""
    cells, numbers, heap = {"a": 0}, {"x": 1}, [0]
    lines = ["let a = ref 0 in", "let x = 1 in"]
    for _ in range(length):
        cell, other = generator.choice(sorted(cells)), generator.choice(sorted(cells))
        number, new = generator.choice(sorted(numbers)), generator.choice("xyz")
        kind = generator.randrange(7)
        if kind <= 1:
            name = f"c{generator.randrange(30)}"
            lines.append(f"let {name} = ref {number} in")
            cells[name] = len(heap)
            heap.append(numbers[number])
        elif kind == 2:
            lines.append(f"let {new} = !{cell} + seven in")
            numbers[new] = heap[cells[cell]] + 7
        elif kind == 3:
            lines.append(f"{cell} := !{other} - {number};")
            heap[cells[cell]] = heap[cells[other]] - numbers[number]
        elif kind == 4:
            lines.append(f"bump {cell};")
            heap[cells[cell]] += 1
        elif kind == 5:
            lines.append(f"let {new} = (fun {number} => {number} + 1) (!{cell}) in")
            numbers[new] = heap[cells[cell]] + 1
        else:  # A cell that is three pointers away is not fetched, so this statement is run the slow way.
            lines.append(f"let p = ref (ref (ref {cell})) in " + "ref 0; " * 8 + "(!(!(!p))) := 5;")
            heap[cells[cell]] = 5
    result = sum(heap[index] for index in cells.values()) + sum(numbers.values())
    return "\n  ".join(lines + [" + ".join([f"!{name}" for name in cells] + list(numbers))]), result


def cells_theorem(name, count, last):
    cells = range(count)
    after = [f"L{i} |-> {i + 1 if i else last}" for i in reversed(cells)]
    return (f"theorem {name} ({' '.join(f'L{i}' for i in cells)} : rv loc) :\n"
            f"  {{ {' ** '.join(f'L{i} |-> {i}' for i in cells)} }}\n"
            f"  {'; '.join(f'L{i} := !L{i} + 1' for i in cells)}\n"
            f"  {{ {' ** '.join(after)} }}\nproof\n  auto\nqed\n")


class LongPrograms(unittest.TestCase):
    def run_on(self, text, *command):
        with tempfile.TemporaryDirectory() as folder:
            (pathlib.Path(folder) / "long.amy").write_text(text)
            return json.loads(amaryllis(*command, "--json", cwd=folder).stdout)

    def proved(self, text):
        theorems = self.run_on(text, "check", "long.amy")["files"][0]["theorems"]
        return [theorem["name"] for theorem in theorems if theorem["status"] == "proved"]

    def test_random_programs_return_what_they_should_and_nothing_else(self):
        generator = random.Random(7)
        text = PREAMBLE
        for i in range(6):
            program, result = random_program(generator, 60)
            text += f"program p{i} =\n  {program}\n"
            for name, value in (f"right{i}", result), (f"wrong{i}", result + 1):
                text += f"theorem {name} : {{ emp }} p{i} {{ V. sure(V = {value}) }}\nproof\n  auto [bump_spec]\nqed\n"
        self.assertEqual(self.proved(text), ["bump_spec"] + [f"right{i}" for i in range(6)])

    def test_many_cells_are_framed_in_any_order(self):
        self.assertEqual(self.proved(cells_theorem("right", 60, 1) + cells_theorem("wrong", 60, 0)), ["right"])

    def test_a_thousand_cells_fit_the_default_budget(self):
        body = "".join(f"  let l{i} = ref {i} in let v{i} = !l{i} in l{i} := v{i} + 1;\n" for i in range(1000))
        text = f"program p =\n{body}  !l0\ntheorem t : {{ emp }} p {{ V. sure(V = 1) }}\nproof\n  auto\nqed\n"
        self.assertEqual(self.proved(text), ["t"])

    def test_a_run_that_stops_midway_shows_the_goal_of_single_steps(self):
        cells = "".join(f"let l{i} = ref {i} in " for i in range(30))
        program = cells + "let b = flip in (if b then l3 := 0); " + "l7 := !l29; " * 30 + "!l0"
        goals = []
        for step in "wp", "wp 1000":  # A count of steps turns the quick way off.
            text = f"theorem t : {{ emp }} {program} {{ V. sure(V = 0) }}\nproof\n  {step}\n  sorry\nqed\n"
            goals.append(self.run_on(text, "goals", "long.amy:4:3")["rendered"])
        self.assertIn("L29 |-> 29", goals[0])
        self.assertEqual(goals[0], goals[1])
