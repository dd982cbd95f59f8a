"""What the library's abstract constants mean in a world."""

from itertools import product as tuples

from model import spaces
from model.terms import Interpreter, curried
from model.weakest import weakest_pre

# Type variables are read at `bool` and at this type of three values.
THREE = ("three",)

# In a world with ghost state, `'a` is read at the carrier of its algebra.
CARRIER = ("carrier",)


def algebra_value(ghost):
    return ("Algebra", curried(ghost.op, 2), 0, ghost.valid, ghost.core)


def items_of(library_list):
    """Of a list of pairs."""
    return [library_list[1][1:], *items_of(library_list[2])] if library_list[0] == "Cons" else []


class Meaning(Interpreter):
    def __init__(self, declared, world, programs=None):
        super().__init__(declared, {("outcome",): range(world.size), THREE: [0, 1, 2], ("int",): [0, 1],
                                    ("loc",): world.algebra.locations, ("val",): world.algebra.values})
        self.world, self.programs = world, programs
        if programs:
            self.domains["expr",] = programs
            self.domains["prop",] = [world.pure(True)]  # So a premise `convex` asks less, and the rule says more.
        if ghost := world.algebra.ghost:
            self.domains.update({CARRIER: range(ghost.size), ("algebra", CARRIER): [algebra_value(ghost)]})

    def enumerate(self, type_):
        """No distribution other than these is the law of a variable anywhere in the world."""
        if type_[0] != "dist":
            return super().enumerate(type_)
        return list({spaces.distribution(zip(values, (mass for _, mass in ground.atoms)))
                     for ground in self.world.blocks.grounds
                     for values in tuples(self.domain(type_[1]), repeat=len(ground.atoms))})

    def listed(self, variable):
        return tuple(map(variable, range(self.world.size)))

    def abstract(self, name, type_):
        world, listed = self.world, self.listed

        def instances(body):
            return set(map(body, self.domain(type_[1][1])))

        return {
            "entails": (2, world.entails), "pure": (1, world.pure),
            "conj": (2, world.conj), "disj": (2, world.disj), "impl": (2, world.impl),
            "for_all": (1, lambda body: world.conj(*instances(body))),
            "there_exists": (1, lambda body: world.disj(*instances(body))),
            "sep": (2, world.sep), "wand": (2, world.wand), "persistently": (1, world.persistently),
            "update": (1, world.update), "frameable": (1, world.frameable), "conditioned": (2, world.conditioned),
            "distributed": (2, lambda variable, mu: world.distributed(listed(variable), mu)),
            "points_to": (2, lambda location, value: world.points_to(listed(location), listed(value))),
            "points_to_all": (1, lambda cells: world.points_to_all(map(items_of, listed(cells)))),
            "is_pointwise": (1, lambda prop: world.entails(prop, world.without_law(prop))),
            "own": (3, lambda _, ghost_name, resource: world.own_state(
                map(world.algebra.entry, listed(ghost_name), listed(resource)))),
            "weakest_pre": (2, lambda program, post: weakest_pre(world, listed(program),
                                                                 lambda result: post(result.__getitem__))),
        }.get(name) or super().abstract(name, type_)
