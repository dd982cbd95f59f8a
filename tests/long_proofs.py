"""Families of long proofs, for the benchmark of growth and for the tests. Each takes its size."""


def theorem(statement: str, steps: list[str]) -> str:
    return f"theorem long {statement}\nproof\n" + "".join(f"  {step}\n" for step in steps) + "qed\n"


def spaced(pattern: str, count: int, separator: str = " ") -> str:
    """`pattern` for each `{i}` below the count; `{j}` is the next number."""
    return separator.join(pattern.format(i=i, j=i + 1) for i in range(count))


def lines(pattern: str, count: int) -> list[str]:
    return spaced(pattern, count, "\n").split("\n")


def haves(count: int) -> str:
    return theorem("(x : int) (h : 0 < x) : 0 <= x", lines("have h{i} : 0 < x + {i} by arith", count) + ["arith"])


def linked_haves(count: int) -> str:
    """Each step needs the one before it."""
    return theorem(f"(p : int -> bool) (h0 : p 0) (next : forall n. p n -> p (n + 1)) : p {count}",
                   lines("have h{j} : p {j} by auto [next {i} h{i}]", count) + [f"exact h{count}"])


def program_steps(count: int) -> str:
    return (f"program line l =\n{spaced('  l := {j};', count // 2, chr(10))}\n  ()\n"
            + theorem(f"(L : rv loc) : {{ L |-> 0 }} line L {{ L |-> {count // 2} }}",
                      ["intro H"] + ["wp 1"] * count + ["auto"]))


def calc(count: int) -> str:
    return theorem(f"(x : int) : x < x + {count}", ["calc x"] + lines("  < x + {j} by arith", count))


def calc_by_auto(count: int) -> str:
    return theorem(f"(x : int) : x <= x + {count}", ["calc x"] + lines("  <= x + {j}", count))


def else_ifs(count: int) -> str:
    return (f"def pick (x : int) : int =\n{spaced('  if x = {i} then {j} else', count, chr(10))} 1\n"
            + theorem("(x : int) : 0 < pick x", ["auto [pick]"]))


def program_else_ifs(count: int) -> str:
    return (f"program pick x =\n{spaced('  if x = {i} then {j} else', count, chr(10))} 1\n"
            + theorem("(x : int) : { emp } pick x { (V : rv int). sure(0 < V) }", ["auto"]))


def enumeration(count: int) -> str:
    return f"type many = {spaced('| C{i}', count)}\n"


def two_argument_match(count: int) -> str:
    return (enumeration(count) + "def same (a b : many) : bool =\n"
            f"  match a, b with {spaced('| C{i}, C{i} => true', count)} | _, _ => false end\n"
            + theorem("(x : many) : same x x", ["cases x", "auto"]))


def cases(count: int) -> str:
    return (enumeration(count) + f"def rank (a : many) : int = match a with {spaced('| C{i} => {i}', count)} end\n"
            + theorem("(x : many) : 0 <= rank x", ["cases x"] + ["- auto"] * count))


def bullets(count: int) -> str:
    claim = spaced("x < x + {j}", count, " /\\ ")
    return theorem(f"(x : int) : {claim}", ["split", "- arith"] * (count - 1) + ["arith"])


def sets(count: int) -> str:
    return theorem("(x0 : int) : x0 <= x0", lines("set x{j} := x{i} + 1", count) + ["auto"])


def intros(count: int) -> str:
    return theorem(f"(p : int -> bool) : {spaced('p {i} ->', count)} p 0", lines("intro h{i}", count) + ["exact h0"])


def hypotheses(count: int) -> str:
    return theorem(f"(x : int) {spaced('(h{i} : {i} < x)', count)} : {count} <= x", ["auto"])


def variables(count: int) -> str:
    return theorem(f"({spaced('x{i}', count + 1)} : int) {spaced('(h{i} : x{i} <= x{j})', count)} : x0 <= x2", ["auto"])


def quantifiers(count: int) -> str:
    claim = f"forall ({spaced('x{i}', count)} : int). {spaced('x{i} <= x{j} ->', count - 1)} x0 <= x1"
    return theorem(f": {claim}", [f"intro {spaced('x{i}', count // 2)}", "intro", "exact h"])


def spatial_hypotheses(count: int) -> str:
    backwards = " ** ".join(f"P {i}" for i in reversed(range(count)))
    return theorem(f"(P : int -> prop) : {spaced('P {i}', count, ' ** ')} |- {backwards}", ["auto"])


def spatial_intros(count: int) -> str:
    return theorem(f"(P : int -> prop) : emp |- {spaced('P {i} -*', count)} P 0",
                   lines("intro H{i}", count) + ["exact H0"])


def spatial_frames(count: int) -> str:
    conjunction = spaced("P {i}", count, " ** ")
    return theorem(f"(P : int -> prop) (Q : prop) : {conjunction} ** Q |- {conjunction} ** Q",
                   [f"intro ({spaced('H{i}', count, ', ')}, HQ)"] + lines("frame H{i}", count) + ["exact HQ"])


def rewrites(count: int) -> str:
    return theorem(f"(f : int -> int) {spaced('(h{i} : f {i} = f {j})', count)} : f 0 <= f {count}",
                   lines("rewrite h{i}", count) + ["auto"])


# What each family counts, and the size at which it must still take less than 400 MiB.
FAMILIES = [
    (haves, "lines of `have … by arith`", 2000),
    (linked_haves, "lines of `have … by auto`, each from the last", 2000),
    (program_steps, "lines of `wp 1`", 2000),
    (calc, "links of a `calc`, with `by`", 2000),
    (calc_by_auto, "links of a `calc`, without", 2000),
    (sets, "chained `set`s", 2000),
    (intros, "lines of `intro`", 2000),
    (spatial_intros, "lines of `intro` on wands", 2000),
    (rewrites, "lines of `rewrite`", 2000),
    (spatial_frames, "lines of `frame`", 2000),
    (hypotheses, "pure hypotheses", 2000),
    (variables, "variables, with a hypothesis each", 2000),
    (quantifiers, "variables of a `forall`, for `intro`", 2000),
    (spatial_hypotheses, "spatial hypotheses", 2000),
    (bullets, "bullets", 500),
    (cases, "branches of `cases`", 500),
    (two_argument_match, "constructors, in a match on two arguments", 500),
    (else_ifs, "`else if`s in a definition", 500),
    (program_else_ifs, "`else if`s in a program", 500),
]
