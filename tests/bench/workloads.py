"""The same inputs in each language."""

from dataclasses import dataclass

from editor import Editor


@dataclass
class Theorems:
    """A file of theorems of one shape, each of which differs from the others in a number."""

    preamble: str
    theorem: str
    step: str  # The last step of the proof.

    def text(self, count: int) -> str:
        return self.preamble + "".join(self.theorem.format(index=index, step=self.step) for index in range(count))

    def place(self, index: int, word: str) -> tuple[int, int]:
        lines = self.theorem.split(word)[0].format(index=index, step=self.step).split("\n")
        return self.preamble.count("\n") + index * self.theorem.count("\n") + len(lines) - 1, len(lines[-1])

    def step_place(self, index: int) -> tuple[int, int]:
        return self.place(index, "{step}")

    def break_proof(self, editor: Editor, index: int) -> None:
        """A step that parses in both languages, and fails."""
        line, column = self.step_place(index)
        editor.replace(line, column, column + len(self.step), "exact xs")

    def mend_proof(self, editor: Editor, index: int) -> None:
        line, column = self.step_place(index)
        editor.replace(line, column, column + len("exact xs"), self.step)


AMARYLLIS_THEOREMS = Theorems("""\
def app (xs ys : list int) : list int = match xs with | [] => ys | x :: rest => x :: app rest ys end

def len (xs : list int) : int = match xs with | [] => 0 | _ :: rest => 1 + len rest end
""", """
theorem t{index} (xs ys : list int) : len (app xs ys) + {index} = len ys + len xs + {index}
proof
  induction xs
  - auto
  - {step}
qed
""", "auto")

LEAN_THEOREMS = Theorems("""\
def app : List Int → List Int → List Int
  | [], ys => ys
  | x :: rest, ys => x :: app rest ys

def len : List Int → Int
  | [] => 0
  | _ :: rest => 1 + len rest
""", """
theorem t{index} (xs ys : List Int) : len (app xs ys) + {index} = len ys + len xs + {index} := by
  induction xs with
  | nil => simp only [app, len]; omega
  | cons x rest ih => simp only [app, len]; {step}
""", "omega")


def straight_line(count: int, assign: str) -> str:
    """`count` times: allocates a cell, loads it, and stores to it. `assign` has the three, with `{i}` in them."""
    return "".join(assign.format(i=index) for index in range(count))


def amaryllis_straight_line(count: int) -> str:
    body = straight_line(count, "  let l{i} = ref {i} in let v{i} = !l{i} in l{i} := v{i} + 1;\n")
    return (f"program line =\n{body}  !l0\n\n"
            "theorem line_returns : { emp } line { V. sure(V = 1) }\nproof\n  auto\nqed\n")


def iris_straight_line(count: int) -> str:
    body = straight_line(count, '  let: "l{i}" := ref #{i} in let: "v{i}" := !"l{i}" in "l{i}" <- "v{i}" + #1;;\n')
    steps = straight_line(count, '  wp_alloc l{i} as "H{i}". wp_load. wp_store.\n')
    return ("From iris.heap_lang Require Import proofmode notation.\n\n"
            f'Definition line : expr :=\n{body}  !"l0".\n\n'
            "Lemma line_returns `{!heapGS Σ} : {{{ True }}} line {{{ RET #1; True }}}.\n"
            f'Proof.\n  iIntros (Φ) "_ Post". unfold line.\n{steps}  wp_load. by iApply "Post".\nQed.\n')


def heap_cells(count: int) -> str:
    """One `auto` that stores to every cell, and must find them all again in the opposite order."""
    cells = range(count)
    return (f"theorem cells ({' '.join(f'L{i}' for i in cells)} : rv loc) :\n"
            f"  {{ {' ** '.join(f'L{i} |-> {i}' for i in cells)} }}\n"
            f"  {'; '.join(f'L{i} := !L{i} + 1' for i in cells)}\n"
            f"  {{ {' ** '.join(f'L{i} |-> {i + 1}' for i in reversed(cells))} }}\n"
            "proof\n  auto\nqed\n")
