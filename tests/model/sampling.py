"""Random values for the variables of a statement.

Independent draws would seldom satisfy a premise. So a draw is often made from earlier ones, and is otherwise true of a
*ground*. A function's entry for a value of a distribution that was drawn is true of that branch of the ground."""

from fractions import Fraction

from model import semantics, spaces
from model.resources import Resource
from model.semantics import boolean

PROP, OUTCOME = ("prop",), ("outcome",)
FRAMES = ("list", ("frame",))
POSTCONDITION = ("->", ("->", OUTCOME, ("val",)), PROP)
BIASES = [Fraction(1, 2), Fraction(1, 2), Fraction(1, 4), Fraction(2, 3), Fraction(3, 4), 0, 1, 2]
X = ("Named", "x")


def listed_value(items):
    return ("Cons", items[0], listed_value(items[1:])) if items else ("Nil",)


class Sampler:
    """For one instance."""

    def __init__(self, meaning, random):
        self.meaning, self.world, self.random = meaning, meaning.world, random
        self.pick = random.choice
        self.ground = self.pick(self.world.finest[:1] if self.chance(0.7) else self.world.blocks.grounds)
        self.props, self.variables, self.branches = [], {}, {}
        self.planned_program = None

    def chance(self, p):
        return self.random.random() < p

    def draw(self, type_, ground=None):
        ground = ground or self.ground
        if type_ == POSTCONDITION and self.chance(0.6):
            return self.proper_postcondition(ground)
        if type_[:2] == ("->", OUTCOME):
            return self.variable(type_[2]).__getitem__
        match type_:
            case ("prop",):
                return self.prop(ground)
            case ("->", _, _):
                return self.function(type_, ground)
            case ("dist", of):
                return self.distribution(of, ground)
            case ("real",):
                return self.pick(BIASES)
            case ("expr",):
                return self.pick(self.meaning.programs) if self.meaning.programs else self.expression()
            case ("list", ("pair", first, second)):
                return listed_value([("Pair", self.draw(first), self.draw(second))
                                     for _ in range(self.pick([0, 1, 1, 1, 2]))])
            case ("list", ("frame",)):
                return listed_value([self.frame() for _ in range(self.pick([0, 1, 1, 2]))])
        return self.pick(self.meaning.domain(type_))

    def function(self, type_, ground):
        entries = {}

        def entry(argument):
            key = self.meaning.table(type_[1], argument)
            if key not in entries:
                entries[key] = self.draw(type_[2], self.branches.get((ground, key), ground))
            return entries[key]
        return entry

    def measurable(self, type_, space):
        values = [self.draw(type_) for _ in range(self.world.size)]
        for atom, _ in space.atoms:
            for outcome in spaces.members(atom):
                values[outcome] = values[spaces.members(atom)[0]]
        return tuple(values)

    def variable(self, type_):
        earlier = self.variables.setdefault(type_, [])
        if type_ == ("expr",) and self.planned_program:
            values = self.planned_program
        elif type_ == FRAMES and self.chance(0.3):
            values = self.two_splits_of_one_program()
        elif earlier and type_ == ("expr",) and not self.meaning.programs and self.chance(0.6):
            values = tuple(semantics.pure_step(e) or e for e in earlier[-1])
        elif earlier and self.chance(0.4):
            values = tuple(value if self.chance(0.75) else self.draw(type_) for value in self.pick(earlier))
        else:
            values = self.measurable(type_, self.pick(spaces.coarsenings(self.world.finest[0])))
        earlier.append(values)
        return values

    def coarsening(self, ground):
        """One that is independent of something, more often than most are."""
        return self.pick(spaces.splits(ground))[0] if self.chance(0.5) else self.pick(spaces.coarsenings(ground))

    def distribution(self, type_, ground):
        earlier = [values for values in self.variables.get(type_, []) if spaces.law(ground, values)]
        values = earlier[-1] if earlier and self.chance(0.7) else self.measurable(type_, self.coarsening(ground))
        mu = spaces.law(ground, values)
        for value, _ in mu:
            self.branches[ground, value] = spaces.condition(ground, spaces.event_of(x == value for x in values))
        return mu

    # ---- Assertions. Each one of the world is a disjunction of `own`s. ----

    def resource(self, ground):
        world = self.world
        space = self.coarsening(ground) if self.chance(0.5) else self.pick(spaces.subspaces(ground, world.size))
        density = self.pick([0, 0, 0.3, 1])
        state = tuple(self.pick(world.algebra.all[:-1] if ground.support >> outcome & 1 else world.algebra.all)
                      if self.chance(density) else 0 for outcome in range(world.size))
        if self.meaning.programs and self.chance(0.8):  # The rule about each program wants no distribution.
            return Resource(spaces.core(space), state, None)
        return Resource(self.pick([space, space, space, world.resources.unit.space]), state,
                        ground if self.chance(0.15) else None)

    def fresh_prop(self, ground):
        if self.chance(0.03):
            return self.world.pure(False)
        grounds = [ground] + [self.pick(self.world.blocks.grounds) for _ in range(self.pick([0, 0, 1, 2]))]
        return self.world.disj(*(self.world.own(self.resource(some)) for some in grounds))

    def prop(self, ground):
        world = self.world
        if self.props and self.chance(0.4):
            first, second = self.pick(self.props), self.pick([self.props[-1], self.props[0], None])
            connective = self.pick([world.disj, world.disj, world.conj, world.sep])
            self.props.append(connective(first, self.fresh_prop(ground) if second is None else second))
        else:
            self.props.append(self.fresh_prop(ground))
        return self.props[-1]

    def proper_postcondition(self, ground):
        world, listed = self.world, self.meaning.listed
        mu, other = self.distribution(("val",), ground), self.variable(("val",))
        sure = frozenset({(True, 1)})
        claim = self.pick([
            lambda result: world.distributed(listed(result), mu),
            lambda result: world.distributed(tuple(v == w for v, w in zip(listed(result), other)), sure),
            lambda _: world.pure(True)])
        rest = self.prop(ground) if self.chance(0.5) else world.pure(True)
        return lambda result: world.sep(claim(result), rest)

    # ---- Programs, which give a boolean or get stuck ----

    def expression(self):
        truth, other = boolean(self.chance(0.5)), boolean(self.chance(0.5))
        coin = ("ESample", ("EVal", ("VNum", self.pick(BIASES))))
        simple = self.pick([truth, truth, coin])
        choices = [simple, simple, ("EUnary", ("ONot",), truth), ("EIf", truth, simple, other),
                   ("ELet", X, truth, ("EBinary", ("OXor",), ("EVar", "x"), simple)),
                   ("EApp", ("ERec", ("Anonymous",), X, simple), truth)]
        for location in self.world.algebra.locations:
            cell, value = ("EVal", ("VLoc", location)), ("EVal", self.pick(self.world.algebra.values))
            choices += [("ELoad", cell), ("ELet", X, ("EStore", cell, value), truth)]
        return self.pick(choices)

    def frame(self):
        return self.pick([("InUnary", ("ONot",)), ("InIf", self.expression(), boolean(self.chance(0.5))),
                          ("InLet", X, self.expression()), ("InLeft", ("OXor",), ("VBool", self.chance(0.5))),
                          ("InRight", ("OXor",), self.expression())])

    def two_splits_of_one_program(self):
        """The frames. At some outcomes they are none, and the program that is drawn next has the frame in it."""
        frame, inner, is_apart = self.frame(), self.expression(), self.variable(("bool",))
        whole = self.meaning.constant("fill_frame")(frame)(inner)
        self.planned_program = tuple(inner if apart else whole for apart in is_apart)
        return tuple(listed_value([frame] * apart) for apart in is_apart)
