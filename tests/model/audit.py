"""Tests instances of a statement, as the checker elaborated it, in the worlds that suit it."""

import os
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from random import Random

from model import spaces
from model.algebras import LAWFUL, LAWLESS, TRUE, Ghosts, heaps
from model.meaning import CARRIER, THREE, Meaning
from model.sampling import Sampler
from model.terms import curried, declarations, spine, term_at
from model.world import World

# `make audit` sets this.
AT_LENGTH = bool(os.environ.get("AMARYLLIS_AUDIT"))

FAIR = spaces.weighted(1, 1, 1, 1)
BIASED = spaces.weighted(1, 2, 3, 6)  # Two independent coins, of 1/3 and 1/4.
SIX = spaces.weighted(1, 1, 1, 2, 2, 2)
TRIVIAL = spaces.certain(0b1111)

# All the programs that there are, for a rule with a premise about each program.
CELL = ("EVal", ("VLoc", 0))
FEW_PROGRAMS = [("ELoad", CELL), ("ELet", ("Anonymous",), ("EStore", CELL, ("EVal", TRUE)), ("ELoad", CELL))]


def report(title, header, rows):
    """A table of counts, in a long run only."""
    if AT_LENGTH:
        print(f"\n{title}")
        for name, *counts in [header, *rows]:
            print(f"  {name:44}" + "".join(f"{count:>15}" for count in counts), flush=True)


@cache
def world(name):
    ghost, _, fresh = name.partition(", with ")
    if ghost in LAWFUL | LAWLESS:
        return World(4, [FAIR], Ghosts((LAWFUL | LAWLESS)[ghost], has_fresh_name=bool(fresh)))
    return World(*{
        "fair": (4, [FAIR, TRIVIAL], heaps(0)),
        "biased": (4, [BIASED, TRIVIAL], heaps(1, (TRUE,))),
        "six": (6, [SIX], heaps(0)),
        "two values": (4, [FAIR], heaps(1)),
        "few programs": (4, [FAIR], heaps(1)),
        "two numbers": (4, [FAIR], heaps(1, (("VNum", 0), ("VNum", 1)))),
        "two cells": (4, [FAIR], heaps(2, (TRUE,))),
        "coins": (4, spaces.coarsenings(FAIR), heaps(0)),
        "coins and a cell": (4, spaces.coarsenings(FAIR), heaps(1)),
    }[name])


def constants(term):
    if term[0] == "constant":
        return {term[1]}
    return set().union(*(constants(part) for part in {"apply": term[1:], "lambda": term[3:]}.get(term[0], ())))


def worlds_for(statement):
    used = constants(statement)
    if {"weakest_pre", "is_pointwise"} <= used:
        return ["few programs"]
    if "points_to_all" in used:
        return ["two cells", "two values"]
    if "own" in used:
        allocates = "there_exists" in used and "ra_op" not in used
        ghosts = LAWFUL if "is_algebra" in used else LAWLESS
        return [ghost + ", with a fresh name" * allocates for ghost in ghosts]
    if "points_to" in used and used & {"VNum", "VInt"}:
        return ["two numbers"]
    if {"weakest_pre", "points_to"} <= used:
        return ["two values"]
    if "weakest_pre" in used:
        return ["coins"]
    if "points_to" in used:
        return ["two cells", "two values"]
    return ["fair", "biased"]


# In a long run, each of these first worlds brings a costly one, which gets fewer instances.
COSTLY = {"fair": "six", "coins": "coins and a cell", "two values": "two cells"}
COSTLY_PART = 20


def plan_for(statement, wanted):
    worlds = worlds_for(statement)
    plan = dict.fromkeys(worlds, wanted)
    if AT_LENGTH and worlds[0] in COSTLY:
        plan[COSTLY[worlds[0]]] = max(1, wanted // COSTLY_PART)
    return plan


@dataclass
class Tally:
    drawn: int = 0
    premises_held: int = 0
    telling: int = 0  # The premises held, and some resource satisfied the left side.
    counterexample: str = ""


class Statement:
    """Variables, premises and definitions to unfold, in order, and then a comparison of two assertions."""

    def __init__(self, meaning, term):
        self.meaning, self.steps = meaning, []
        while (inner := self._peel(term)) is not None:
            term = inner
        head, sides = spine(term)
        if head[1] == "is_pointwise":
            side = meaning.compile(sides[0])
            self.compare = curried(meaning.world.entails, 2)
            self.sides = side, lambda bound: meaning.world.without_law(side(bound))
            return
        if head[1] not in ("entails", "="):
            raise AssertionError(f"the audit cannot read a conclusion about {head[1]}")
        self.compare, self.sides = meaning.constant(*head[1:]), [meaning.compile(side) for side in sides]

    def _peel(self, term):
        head, arguments = spine(term)
        if head[1] == "forall" and arguments[0][0] == "lambda":
            self.steps.append(("variable", arguments[0][1:3]))
            return arguments[0][3]
        if head[1] == "->":
            self.steps.append(("premise", self.meaning.compile(arguments[0])))
            return arguments[1]
        if self.meaning.declared[head[1]]["kind"] != "defined":
            return None
        self.steps.append(("arguments", [self.meaning.compile(argument) for argument in reversed(arguments)]))
        body = self.meaning.definition(*head[1:])
        for _ in arguments:
            body = body[3]
        return body

    def try_once(self, sampler, tally):
        bound, shown = (), []
        tally.drawn += 1
        for kind, part in self.steps:
            if kind == "variable":
                bound = (sampler.draw(part[1]), *bound)
                shown.append((part, bound[0]))
            elif kind == "arguments":
                bound = tuple(argument(bound) for argument in part)
            elif not part(bound):
                return
        left, right = (side(bound) for side in self.sides)
        tally.premises_held += 1
        tally.telling += bool(left)
        if not self.compare(left)(right):
            tally.counterexample = self._describe(shown, left, right)

    def _describe(self, shown, left, right):
        world = self.meaning.world
        lines = [f"{name} = {self.meaning.table(type_, value)}" for (name, type_), value in shown
                 if "prop" not in str(type_) and type_[0] != "algebra"]
        resource = next(x for prop in (left, right) for x in world.generators(prop)
                        if world.holds(left, x) != world.holds(right, x))
        return "\n".join([*lines, f"the sides differ at {resource}"])


def each_without_a_premise(term):
    head, arguments = spine(term)
    if head[1] == "forall" and arguments[0][0] == "lambda":
        return [("apply", head, (*arguments[0][:3], body)) for body in each_without_a_premise(arguments[0][3])]
    if head[1] == "->":
        return [arguments[1]] + [("apply", term[1], rest) for rest in each_without_a_premise(arguments[1])]
    return []


@cache
def meaning_in(name):
    return Meaning(declarations(), world(name), FEW_PROGRAMS if name == "few programs" else None)


def try_instances(name, term, wanted, patience=60):
    """Draws until one instance is false, or in each world `wanted` were telling or `patience` times as many drawn."""
    tally = Tally()
    for world_name, share in plan_for(term, wanted).items():
        meaning, random = meaning_in(world_name), Random(f"{name} in {world_name}")
        fixed = {"'a": CARRIER} if meaning.world.algebra.ghost else {}
        statements = [Statement(meaning, term_at(term, defaultdict(lambda: ("bool",), types | fixed)))
                      for types in ({}, {"'a": THREE}, {"'b": THREE})]
        enough = tally.telling + share
        for _ in range(share * patience):
            random.choice(statements).try_once(Sampler(meaning, random), tally)
            if tally.counterexample:
                tally.counterexample += f"\nin the world `{world_name}`"
                return tally
            if tally.telling == enough:
                break
    return tally
