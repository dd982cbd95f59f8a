"""The model against the paper's own definitions, and the paper's theorems in the model."""

import unittest
from collections import Counter
from fractions import Fraction
from itertools import combinations, product as tuples
from random import Random

from model import spaces
from model.algebras import heaps
from model.audit import AT_LENGTH, BIASED, FAIR, TRIVIAL, meaning_in, report
from model.contexts import has_weighted_sum, random_context, random_resource, random_state
from model.resources import Branch, Frame, Resource, Resources
from model.sampling import PROP, Sampler

SCALE = 20 if AT_LENGTH else 2
BOOL, HALF = ("bool",), Fraction(1, 2)
SURE = frozenset({(True, 1)})


class Counted(unittest.TestCase):
    def setUp(self):
        self.random, self.counts = Random(self.id()), Counter()

    def assert_seen(self, least, *cases):
        report(self.id().removeprefix("model.test_paper."), ("", "cases"), sorted(self.counts.items()))
        self.assertEqual([case for case in cases if self.counts[case] < least], [], self.counts)

    def samplers(self, count, name="biased"):
        for _ in range(count * SCALE):
            yield Sampler(meaning_in(name), self.random)


def events(p):
    """The space as the paper has it: a map from its σ-algebra to probabilities."""
    return {event: mass for event in range(16) if (mass := spaces.measure(p, event)) is not None}


def completed(measure):
    null = [event for event, mass in measure.items() if mass == 0]
    return {event ^ part: mass for event, mass in measure.items() for part in range(16)
            if any(part & ~whole == 0 for whole in null)}


class Spaces(Counted):
    """Atoms stand for σ-algebras."""

    def pairs(self):
        known = [p for ground in (FAIR, BIASED) for q in spaces.conditionings(ground) for p in spaces.subspaces(q, 4)]
        tables = {p: events(p) for p in known}
        for _ in range(1500 * SCALE):
            p, q = self.random.choices(known, k=2)
            yield p, q, tables[p], tables[q]

    def test_the_order_and_the_independent_product(self):
        for p, q, first, second in self.pairs():
            self.assertEqual(spaces.below(p, q), first.items() <= second.items())
            self.assertEqual(spaces.below(p, q), p in spaces.subspaces(q, 4))
            wanted = {(a & b, x * y) for a, x in first.items() for b, y in second.items()}
            self.assertEqual(spaces.product(p, q) is not None, len(dict(wanted)) == len(wanted), (p, q))
            if spaces.product(p, q):
                self.assertLessEqual(wanted, events(spaces.product(p, q)).items())
            self.counts.update(below=spaces.below(p, q), independent=spaces.product(p, q) is not None)
        self.assert_seen(30, "below", "independent")

    def test_conditioning_the_core_and_the_weighted_sum(self):
        third = Fraction(1, 3)
        for p, q, first, second in self.pairs():
            self.assertEqual(events(spaces.core(p)), {e: mass for e, mass in first.items() if mass in (0, 1)})
            given = self.random.choice([event for event, mass in first.items() if mass])
            self.assertEqual(events(spaces.condition(p, given)),
                             completed({event: first[event & given] / first[given] for event in first}))
            if total := spaces.weighted_sum([(third, p), (1 - third, q)]):
                self.assertEqual(events(total), {e: third * first[e] + (1 - third) * second[e]
                                                 for e in first.keys() & second.keys()})
                self.counts["summed"] += 1
        self.assert_seen(10, "summed")


class ResourceAlgebra(Counted):
    def test_the_laws_of_an_ordered_resource_algebra(self):
        resources = Resources(4, heaps(1))
        op, valid, below, core = resources.op, resources.valid, resources.below, resources.core
        for _ in range(2000 * SCALE):
            x, y, z = (random_resource(resources, self.random, BIASED, 0.15) for _ in range(3))
            self.assertEqual((op(x, y), op(op(x, y), z)), (op(y, x), op(x, op(y, z))))
            self.assertEqual((op(resources.unit, x), op(core(x), x), core(core(x))), (x, x, core(x)))
            if valid(whole := op(x, y)):
                self.assertTrue(valid(x) and below(x, whole) and below(core(x), core(whole)))
                self.assertTrue(not valid(op(whole, z)) or below(op(x, z), op(whole, z)))
            self.counts.update(valid=valid(whole), invalid=not valid(whole))
        self.assert_seen(200, "valid", "invalid")

    def test_valid_means_that_some_extension_has_only_valid_outcomes(self):
        resources = Resources(4, heaps(0))
        for _ in range(500 * SCALE):
            x = random_resource(resources, self.random, BIASED, 0.6)._replace(authority=None)
            extensions = [spaces.space((1 << o, mass) for o, (_, mass) in zip(outcomes, x.space.atoms))
                          for outcomes in tuples(*(spaces.members(atom) for atom, _ in x.space.atoms))]
            self.assertEqual(resources.valid(x), any(resources.valid(x._replace(authority=p)) for p in extensions))
            self.counts[resources.valid(x) and "valid" or "invalid"] += 1
        self.assert_seen(50, "valid", "invalid")


def parts_of(world, x):
    """The valid resources below `x` whose states are so at every outcome."""
    algebra = world.algebra
    states = list(tuples(*([a for a in algebra.all if algebra.below(a, b)] for b in x.state)))
    parts = [Resource(space, state, authority) for space in spaces.subspaces(x.space, world.size) for state in states
             for authority in dict.fromkeys([None, x.authority])]
    return [part for part in parts if world.resources.valid(part)]


class Connectives(Counted):
    """world.py works on sets of resources, with shortcuts. These follow the definitions, one resource at a time."""

    def resource(self, sampler):
        world, ground = sampler.world, sampler.ground
        while True:
            x = Resource(sampler.pick([ground, sampler.pick(spaces.subspaces(ground, 4))]),
                         random_state(world.resources, self.random, 0.3), sampler.pick([None, ground]))
            if world.holds(world.pure(True), x):
                return x

    def agree(self, world, prop, x, truth, name):
        self.assertEqual(world.holds(prop, x), truth, (name, x))
        self.counts[f"{name} {'holds' if truth else 'fails'}"] += 1

    def test_own_sep_box_and_frameable(self):
        for sampler in self.samplers(150, "fair"):
            world, x, p, q = sampler.world, self.resource(sampler), sampler.draw(PROP), sampler.draw(PROP)
            resources, y = world.resources, sampler.resource(sampler.ground)
            left, right = ([part for part in parts_of(world, x) if world.holds(prop, part)] for prop in (p, q))
            products = (resources.op(a, b) for a in left for b in right)
            self.agree(world, world.sep(p, q), x, any(z and resources.below(z, x) for z in products), "sep")
            self.agree(world, world.own(y), x, resources.below(y, x), "own")
            self.agree(world, world.persistently(p), x, world.holds(p, resources.core(x)), "box")
            self.agree(world, world.frameable(p), x, world.holds(p, x._replace(authority=None)), "frameable")
        self.assert_seen(10, *(f"{name} {verdict}" for name in ("sep", "own", "box", "frameable")
                               for verdict in ("holds", "fails")))

    def test_a_law(self):
        for sampler in self.samplers(200):
            x, variable, mu = self.resource(sampler), sampler.variable(BOOL), sampler.draw(("dist", BOOL))
            self.agree(sampler.world, sampler.world.distributed(variable, mu), x, spaces.law(x.space, variable) == mu,
                       "law")
        self.assert_seen(10, "law holds", "law fails")

    def test_the_wand_and_implication_within_the_world(self):
        for sampler in self.samplers(60, "fair"):
            world, x, p, q = sampler.world, self.resource(sampler), sampler.draw(PROP), sampler.draw(PROP)
            true, resources = world.pure(True), world.resources
            sums = [z for y in world.generators(p) if (z := resources.op(x, y)) and world.holds(true, z)]
            self.agree(world, world.wand(p, q), x, all(world.holds(q, z) for z in sums), "wand")
            self.agree(world, world.impl(p, q), x,
                       all(world.holds(q, z) for z in world.generators(world.conj(p, world.own(x)))), "impl")
        self.assert_seen(5, "wand holds", "wand fails", "impl holds", "impl fails")

    def test_every_connective_is_closed_upwards(self):
        for sampler in self.samplers(6, "fair"):
            world, p, q = sampler.world, sampler.draw(PROP), sampler.draw(PROP)
            conditioned = world.conditioned(sampler.draw(("dist", BOOL)), sampler.draw(("->", BOOL, PROP)))
            for prop in (world.sep(p, q), world.wand(p, q), world.impl(p, q), world.update(p), world.persistently(p),
                         world.frameable(p), conditioned):
                self.assertTrue(world.disj(world.pure(False), *map(world.own, world.generators(prop))) == prop)

    def test_the_two_characterisations_of_conditioning(self):
        for sampler in self.samplers(150, "fair"):
            world, x, mu = sampler.world, self.resource(sampler), sorted(sampler.draw(("dist", BOOL)))
            resources, family = world.resources, sampler.draw(("->", BOOL, PROP))
            conditioned = world.conditioned(mu, family)
            top_down = any(all(world.holds(family(v), resources.condition(x, spaces.event_of(w == v for w in variable)))
                               for v, _ in mu)
                           for variable in tuples([False, True], repeat=4)
                           if spaces.law(x.space, variable) == frozenset(mu))
            self.agree(world, conditioned, x, top_down, "top-down")
            kernels = tuples(*([(mass, y) for y in world.generators(family(v))
                                if y.space.support & ~x.space.support == 0] for v, mass in mu))
            sums = (resources.weighted_sum(kernel) for kernel in kernels
                    if not any(y.space.support & z.space.support for (_, y), (_, z) in combinations(kernel, 2)))
            self.agree(world, conditioned, x, any(z and resources.below(z, x) for z in sums), "bottom-up")
        self.assert_seen(10, "bottom-up holds", "bottom-up fails")

    def test_an_update_has_a_witness_in_each_of_the_papers_contexts(self):
        for sampler in self.samplers(500, "two values"):
            world, place = sampler.world, sampler.pick(["hole", "frame", "nowhere"])
            context, free, ground = random_context(world.resources, self.random, FAIR, place)
            x = Resource(sampler.pick(spaces.coarsenings(free)), random_state(world.resources, self.random, 0.5),
                         ground if place == "hole" else None)
            whole = world.resources.fill(context, x)
            if not (world.resources.valid(whole) and world.holds(world.pure(True), whole)):
                continue
            target = world.own(x._replace(state=tuple(a if sampler.chance(0.7) else sampler.pick(world.algebra.all)
                                                      for a in x.state)))
            if world.holds(world.update(target), x):
                self.assertTrue(any(world.resources.survives(context, y) for y in world.generators(target)))
                self.counts.update({"updated": 1, "under a weighted sum": has_weighted_sum(context),
                                    "to another resource": not world.holds(target, x)})
        self.assert_seen(5, "updated", "under a weighted sum", "to another resource")

    def test_where_an_update_fails_a_frame_has_no_witness(self):
        for sampler in self.samplers(20, "fair"):
            world, x, p = sampler.world, self.resource(sampler)._replace(authority=None), sampler.draw(PROP)
            if not world.holds(world.update(p), x):
                witnesses = [y for y in world.generators(p) if not y.authority]
                frames = ([Frame(Resource(space, state, ground))] for space, ground in reversed(world.blocks.all)
                          if ground and spaces.below(x.space, ground) for state in tuples([1, 0], repeat=4))
                self.assertTrue(any(not any(world.resources.survives(frame, y) for y in witnesses)
                                    for frame in frames if world.resources.survives(frame, x)))
                self.counts["failed"] += 1
        self.assert_seen(5, "failed")


class Authority(Counted):
    @staticmethod
    def authority(world, ground):
        return world.own(world.resources.unit._replace(authority=ground))

    def test_c_auth(self):
        for sampler in self.samplers(150):
            world, ground = sampler.world, sampler.ground
            variable = sampler.measurable(BOOL, sampler.coarsening(ground))
            mu, extra = spaces.law(ground, variable), sampler.draw(("->", BOOL, PROP))

            def holds(family, branch_of):
                left = world.sep(self.authority(world, ground), world.conditioned(mu, family))
                self.counts["telling"] += bool(left)
                return world.entails(left, world.conditioned(
                    mu, lambda v: world.sep(self.authority(world, branch_of(v)), family(v))))

            def branch(v):
                return spaces.condition(ground, spaces.event_of(w == v for w in variable))

            def naming_the_variable(v):
                return world.conj(world.distributed(tuple(w == v for w in variable), SURE), extra(v))

            self.assertTrue(holds(naming_the_variable, branch))
            self.counts["false if not conditioned"] += not holds(naming_the_variable, lambda _: ground)
        self.assert_seen(10, "telling", "false if not conditioned")

    def test_c_auth_needs_its_premise(self):
        world = meaning_in("fair").world
        mu, halves = frozenset({(False, HALF), (True, HALF)}), {False: 0b0011, True: 0b1100}

        def other_coin(v):
            return world.distributed(tuple(bool(o % 2) == v for o in range(4)), SURE)

        left = world.sep(self.authority(world, FAIR), world.conditioned(mu, other_coin))
        right = world.conditioned(
            mu, lambda v: world.sep(self.authority(world, spaces.condition(FAIR, halves[v])), other_coin(v)))
        self.assertFalse(world.entails(left, right))

    def test_it_is_exclusive_and_not_frameable(self):
        world = meaning_in("fair").world
        for ground in world.blocks.grounds:
            held = self.authority(world, ground)
            self.assertEqual(list(map(bool, [held, world.sep(held, held), world.frameable(held)])),
                             [True, False, False])


class Updates(Counted):
    """Explicit witnesses in random contexts. The weights are random too, and belong to no world."""

    def ground(self, size):
        """Four atoms, on which the outcomes from 4 on leave room for one more coin."""
        weights = self.random.choice([[a * b for a in self.random.sample(range(1, 8), 2) for b in (2, 5)],
                                      self.random.choices(range(1, 5), k=4)])
        return spaces.space((spaces.event_of(o % 4 == i for o in range(size)), Fraction(weight, sum(weights)))
                            for i, weight in enumerate(weights))

    def test_theorem_1_adding_information(self):
        resources = Resources(8, heaps(0))
        for _ in range(600 * SCALE):
            context, _, ground = random_context(resources, self.random, self.ground(8), "hole")
            bias = Fraction(self.random.randint(1, 6), 7)
            heads = self.random.choice([0xf0, 0xc3, 0x96, self.random.randrange(1, 255)])
            coin, unit = spaces.space([(heads, bias), (255 - heads, 1 - bias)]), resources.unit
            larger = spaces.product(ground, coin)
            if larger and resources.survives(context, unit._replace(authority=ground)):
                self.assertTrue(resources.survives(context, Resource(coin, unit.state, larger)), context)
                self.counts.update({"premises held": 1, "under a weighted sum": has_weighted_sum(context),
                                    "false if the authority stays": not resources.survives(
                                        context, Resource(coin, unit.state, ground))})
        self.assert_seen(30, "premises held", "under a weighted sum", "false if the authority stays")

    def results(self, algebra, old, keeping_frames):
        frames = [c for c in algebra.all if algebra.valid(algebra.op[old][c])]
        while True:
            new = self.random.sample(algebra.all, self.random.randint(1, 2))
            if not keeping_frames or all(any(algebra.valid(algebra.op[x][c]) for x in new) for c in frames):
                return new

    def test_theorem_2_lifting_updates(self):
        resources = Resources(4, heaps(1))
        for _ in range(1000 * SCALE):
            place = self.random.choice(["frame", "nowhere"])
            context, _, _ = random_context(resources, self.random, self.ground(4), place)
            x = resources.unit._replace(state=random_state(resources, self.random, 0.6))

            def has_witness(keeping_frames):
                states = tuples(*(self.results(resources.algebra, old, keeping_frames) for old in x.state))
                return any(resources.survives(context, x._replace(state=state)) for state in states)

            if resources.survives(context, x):
                self.assertTrue(has_witness(keeping_frames=True), (context, x))
                self.counts.update({"premises held": 1, "under a weighted sum": has_weighted_sum(context),
                                    "false without its premise": not has_witness(keeping_frames=False)})
        self.assert_seen(30, "premises held", "under a weighted sum", "false without its premise")

    def test_theorem_2_needs_a_result_at_every_outcome(self):
        """Where a resource is invalid the premise asks for no result, though the resource as a whole may be valid."""
        resources = Resources(4, heaps(1))
        algebra = resources.algebra
        self.assertFalse(any(algebra.valid(algebra.op[algebra.invalid][c]) for c in algebra.all))
        self.assertTrue(resources.survives([], resources.unit._replace(state=(algebra.invalid, 0, 0, 0))))

    def test_forgetting_keeps_every_frame_but_not_conditioning(self):
        """Section 2.5."""
        world = meaning_in("fair").world
        resources = world.resources
        heads, tails = (resources.unit._replace(space=spaces.condition(FAIR, half)) for half in (0b0011, 0b1100))
        forgotten = heads._replace(space=TRIVIAL)
        for (space, authority), state in tuples(world.blocks.all, tuples(world.algebra.all, repeat=4)):
            frame = [Frame(Resource(space, state, authority))]
            if resources.survives(frame, heads):
                self.assertTrue(resources.survives(frame, forgotten))
                self.counts["frames kept"] += 1
        context = [Branch(HALF, [(HALF, tails)])]
        self.assertEqual([resources.survives(context, x) for x in (heads, forgotten)], [True, False])
        self.assert_seen(100, "frames kept")
