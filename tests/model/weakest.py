"""The weakest precondition of Section 5.2, for the runs that fit in a world.

The paper's definition is unfolded: the state interpretation is the ground and the whole heap, before and after. A run
fits if some ground refines the first as its coins do, and the heap has a location for each cell that it allocates."""

from functools import cache, lru_cache
from itertools import permutations, product as tuples

from model import semantics, spaces
from model.world import Prop, union


@cache
def endings(expression, heap, locations):
    return semantics.big_steps(expression, heap, lambda used: [new for new in locations if new not in used])


@cache
def refinements(blocks, ground):
    """The grounds that split its atoms. With each, for each atom, its parts and their shares of it."""
    return [(finer, [[(part, share / mass) for part, share in finer.atoms if part & atom]
                     for atom, mass in ground.atoms])
            for finer in blocks.grounds if ground in spaces.coarsenings(finer)]


def placings(parts, ways):
    """The ways to give each part of an atom a path of its mass: lists of (event, value, heap)."""
    return [[(part, value, heap) for (part, _), (_, value, heap) in zip(parts, paths)]
            for way in ways if len(way) == len(parts) for paths in permutations(way)
            if all(share == p for (_, share), (p, _, _) in zip(parts, paths))]


def spread(size, pieces, elsewhere):
    return tuple(next((value for event, value in pieces if event >> o & 1), elsewhere) for o in range(size))


@lru_cache(maxsize=1024)
def runs(world, ground, expressions):
    """Each whole heap that is measurable in the ground, with a ground, a result and a whole heap that can follow."""
    algebra, found = world.algebra, []
    for heaps in tuples(algebra.heaps, repeat=len(expressions)):
        before = spread(world.size, [(atom, algebra.whole(heap)) for (atom, _), heap in zip(ground.atoms, heaps)], 0)
        ways = [endings(e, heap, tuple(algebra.locations)) for e, heap in zip(expressions, heaps)]
        for finer, parts in refinements(world.blocks, ground) if all(ways) else []:
            for placed in tuples(*map(placings, parts, ways)):
                pieces = [piece for some in placed for piece in some]
                found.append((before, finer, spread(world.size, [(part, value) for part, value, _ in pieces], None),
                              spread(world.size, [(part, algebra.whole(heap)) for part, _, heap in pieces], 0)))
    return found


def weakest_pre(world, program, post):
    """`program` and the argument of `post` list a value for each outcome. A resource with an authority satisfies every
    `wp`, as it is not valid beside the state interpretation."""
    blocks, post = world.blocks, cache(post)

    @cache
    def targets(frame, finer, result):
        """The library's `wp` is the paper's at `fun V => exists W. sure(V = W) ** post W`."""
        alike = [post(other) for other in tuples(*([value] if value else world.algebra.values for value in result))]
        return union(prop.sets[i] for prop in alike for i in blocks.partners(frame, finer, None))

    @cache
    def fits(frame, ground):
        states, expressions = world.states.everything, spaces.values_on_atoms(ground, program)
        for before, finer, result, after in runs(world, ground, tuple(expressions)) if expressions else []:
            states &= world.states.updatable(targets(frame, finer, result), ground.support, before, after)
        return states

    sets = list(world.valid)
    for i, (p, authority) in enumerate(blocks.all):
        for ground in [] if authority else blocks.grounds_of[p, None]:
            for frame in blocks.frames(p, ground):
                sets[i] &= fits(frame, ground)
    return Prop(sets)
