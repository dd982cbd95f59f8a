"""The connectives of Section 5.1, on a finite set of resources.

A world is fixed by its *grounds*: some spaces and all their conditionings. Its resources are those that are valid with
a ground as their authority, and the same without the authority. So whatever is below one of them, or is a branch of
one, is in the world too, and `**`, `cond`, `box` and `frameable` have exactly the paper's meaning. `->`, `-*` and
`|==>` look at larger resources, and see only those of the world.

A *block* is a space and an optional authority. An assertion gives, for each block, the set of states that satisfy it.
"""

from collections import defaultdict
from functools import cache, cached_property, lru_cache, reduce
from itertools import permutations
from operator import and_, or_

from model import spaces
from model.resources import Resource, Resources
from model.states import states_of

remember = lru_cache(maxsize=256)


def union(sets):
    return reduce(or_, sets, 0)


class Prop:
    def __init__(self, sets):
        self.sets = tuple(sets)
        self.hash = None

    def __eq__(self, other):
        return self.sets == other.sets

    def __hash__(self):
        self.hash = self.hash or hash(self.sets)
        return self.hash

    def __bool__(self):
        return any(self.sets)


class Blocks:
    """How the blocks of a world are related. A block is known by its index."""

    def __init__(self, size, finest):
        self.grounds = list(dict.fromkeys(ground for p in finest for ground in spaces.conditionings(p)))
        held = [(p, ground) for ground in self.grounds for p in spaces.subspaces(ground, size)]
        self.grounds_of = defaultdict(list)
        for p, ground in held:
            self.grounds_of[p, None].append(ground)
            self.grounds_of[p, ground].append(ground)
        self.all = list(self.grounds_of)
        self.index = {block: i for i, block in enumerate(self.all)}
        self.supports = [p.support for p, _ in self.all]
        self.size = size

    def _splits(self, pairs_of):
        return [[(self.index[q, left], self.index[r, right]) for q, r in pairs_of(p)
                 for left, right in ([(authority, None), (None, authority)] if authority else [(None, None)])]
                for p, authority in self.all]

    @cached_property
    def splits(self):
        """A factor may as well know that the support is sure, since assertions are closed upwards."""
        return self._splits(spaces.splits)

    @cached_property
    def largest_splits(self):
        return self._splits(spaces.largest_splits)

    @cached_property
    def lower(self):
        return [[self.index[q, kept] for q in spaces.subspaces(p, self.size) for kept in {None, authority}]
                for p, authority in self.all]

    @cached_property
    def _partitions(self):
        found = defaultdict(list)
        for i, (p, authority) in enumerate(self.all):
            for coarse in spaces.coarsenings(p):
                parts = sorted((mass, event) for event, mass in coarse.atoms)
                found[tuple(mass for mass, _ in parts)].append(
                    (i, [self.index[spaces.condition(p, event), authority and spaces.condition(authority, event)]
                         for _, event in parts]))
        return found

    @cache
    def branchings(self, masses):
        """Each block with its branches, for each variable that has these masses, which ascend."""
        partitions = self._partitions.get(masses, [])
        orders = [order for order in permutations(range(len(masses) if partitions else 0))
                  if tuple(masses[k] for k in order) == masses]
        return [(i, [branches[k] for k in order]) for i, branches in partitions for order in orders]

    @cache
    def frames(self, p, ground):
        """The largest spaces that are independent of `p` in the ground."""
        return list(dict.fromkeys(frame for q, frame in spaces.largest_splits(ground) if spaces.below(p, q)))

    @cache
    def partners(self, frame, ground, authority):
        """The blocks that are independent of the frame in the ground."""
        return [self.index[q, authority] for q, other in spaces.splits(ground) if other is frame]


blocks_of = cache(Blocks)


class World:
    def __init__(self, size, finest, algebra):
        self.size, self.algebra, self.finest = size, algebra, finest
        self.blocks = blocks_of(size, tuple(finest))
        self.states = states_of(size, algebra)
        self.resources = Resources(size, algebra)
        self.valid = [union(self.states.valid_on(ground.support) for ground in self.blocks.grounds_of[block])
                      for block in self.blocks.all]

    def prop(self, sets):
        return Prop(states and valid & states for valid, states in zip(self.valid, sets))

    def holds(self, prop, x):
        i = self.blocks.index.get((x.space, x.authority))
        return i is not None and bool(prop.sets[i] >> self.states.number(x.state) & 1)

    def generators(self, prop):
        """For each block, resources below all that satisfy the assertion there."""
        return [Resource(p, state, authority) for (p, authority), states in zip(self.blocks.all, prop.sets)
                for state in self.states.generators(states, p.support)]

    def entails(self, p, q):
        return all(a & b == a for a, b in zip(p.sets, q.sets))

    # ---- Decided exactly ----

    @cache
    def pure(self, truth):
        return Prop(self.valid if truth else [0] * len(self.valid))

    def conj(self, *props):
        return Prop(reduce(and_, sets) for sets in zip(*(p.sets for p in props)))

    def disj(self, *props):
        return Prop(union(sets) for sets in zip(*(p.sets for p in props)))

    @remember
    def own(self, x):
        above = {support: self.states.above(x.state, support) for support in set(self.blocks.supports)}
        return self.prop(above[p.support] if x.authority in (None, authority) and spaces.below(x.space, p) else 0
                         for p, authority in self.blocks.all)

    def own_state(self, state):
        return self.own(self.resources.unit._replace(state=tuple(state)))

    def points_to(self, locations, values):
        return self.own_state(map(self.algebra.cell, locations, values))

    def points_to_all(self, lists):
        """Each outcome has a list of its own, of locations with their values."""
        algebra = self.algebra
        return self.own_state(reduce(lambda a, cell: algebra.op[a][algebra.cell(*cell)], cells, 0) for cells in lists)

    def without_law(self, prop):
        """Holds of a resource if the assertion does once all but the support of its space is forgotten."""
        return self.prop(prop.sets[self.blocks.index[spaces.core(p), None]] for p, _ in self.blocks.all)

    @remember
    def distributed(self, variable, mu):
        events = spaces.space((spaces.event_of(x == value for x in variable), mass) for value, mass in mu)
        if not all(event for event, _ in events.atoms):
            return self.pure(False)
        return self.own(self.resources.unit._replace(space=events))

    @remember
    def sep(self, p, q):
        left, right, products = p.sets, q.sets, self.states.products
        return self.prop(union([products(left[i], right[j], support) for i, j in splits if left[i] and right[j]])
                         for splits, support in zip(self.blocks.largest_splits, self.blocks.supports))

    def persistently(self, prop):
        return self.prop(self.states.with_core_in(prop.sets[self.blocks.index[spaces.core(p), None]])
                         for p, _ in self.blocks.all)

    def frameable(self, prop):
        return self.prop(prop.sets[self.blocks.index[p, None]] for p, _ in self.blocks.all)

    def conditioned(self, mu, family):
        pairs = sorted(mu, key=lambda pair: (pair[1], repr(pair[0])))
        branchings = self.blocks.branchings(tuple(mass for _, mass in pairs))
        wanted = [family(value).sets for value, _ in pairs] if branchings else []
        sets = [0] * len(self.valid)
        for i, branches in branchings:
            states = self.valid[i]
            for branch_sets, j in zip(wanted, branches):
                states &= branch_sets[j]
            sets[i] |= states
        return Prop(sets)

    # ---- Decided within the world ----

    def _below_none_of(self, failures):
        excluded = [0] * len(failures)
        for states, support, lower in zip(failures, self.blocks.supports, self.blocks.lower):
            if states:
                states = self.states.below(states, support)
                for i in lower:
                    excluded[i] |= states
        return Prop(valid & ~states for valid, states in zip(self.valid, excluded))

    def impl(self, p, q):
        return self._below_none_of([a & ~b for a, b in zip(p.sets, q.sets)])

    @remember
    def wand(self, p, q):
        failures = [0] * len(self.valid)
        for valid, wanted, splits, support in zip(self.valid, q.sets, self.blocks.splits, self.blocks.supports):
            for i, j in splits if valid != wanted else []:
                if p.sets[j]:
                    failures[i] |= self.states.quotients(valid & ~wanted, p.sets[j], support)
        return self._below_none_of(failures)

    @remember
    def update(self, prop):
        """The contexts are all the frames that fit a ground, which the update must keep. test_paper.py compares
        this with the paper's contexts, weighted sums included."""
        blocks, sets = self.blocks, list(self.valid)

        @cache
        def fits(frame, ground, authority):
            targets = union(prop.sets[i] for i in blocks.partners(frame, ground, authority))
            return self.states.updatable(targets, ground.support)

        for i, (p, authority) in enumerate(blocks.all):
            for ground in blocks.grounds_of[p, authority]:
                for frame in blocks.frames(p, ground):
                    sets[i] &= fits(frame, ground, authority)
        return Prop(sets)
