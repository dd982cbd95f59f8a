"""The paper's resources, one at a time and by its definitions (Sections 3.2 to 3.4). None is an undefined result."""

from collections import namedtuple

from model import spaces

# `state` is the random resource variable: an element of the algebra for each outcome.
Resource = namedtuple("Resource", "space state authority")

# A probabilistic context is a list of these, the innermost first. `weight` is that of the branch with the hole.
Frame = namedtuple("Frame", "resource")
Branch = namedtuple("Branch", "weight others")


class Resources:
    def __init__(self, size, algebra):
        self.size, self.algebra = size, algebra
        self.unit = Resource(spaces.certain((1 << size) - 1), (0,) * size, None)

    def op(self, x, y):
        space = x and y and spaces.product(x.space, y.space)
        if not space or (x.authority and y.authority):
            return None
        state = tuple(self.algebra.op[a][b] for a, b in zip(x.state, y.state))
        return Resource(space, state, x.authority or y.authority)

    def valid(self, x):
        if x is None:
            return False
        good = spaces.event_of(map(self.algebra.valid, x.state))
        if x.authority:
            return spaces.below(x.space, x.authority) and x.authority.support & ~good == 0
        # Some extension has only good outcomes exactly when each atom has one to put its mass on.
        return all(atom & good for atom, _ in x.space.atoms)

    def below(self, x, y):
        return (spaces.below(x.space, y.space) and x.authority in (None, y.authority)
                and all(self.algebra.below(x.state[o], y.state[o]) for o in spaces.members(y.space.support)))

    def core(self, x):
        return Resource(spaces.core(x.space), tuple(self.algebra.core[a] for a in x.state), None)

    def condition(self, x, event):
        return Resource(spaces.condition(x.space, event), x.state, x.authority and spaces.condition(x.authority, event))

    def weighted_sum(self, branches):
        """Of (weight, resource) pairs."""
        if not all(self.valid(x) for _, x in branches) or len({x.authority is None for _, x in branches}) > 1:
            return None
        space = spaces.weighted_sum([(weight, x.space) for weight, x in branches])
        if not space:
            return None
        owners = {o: x for _, x in branches for o in spaces.members(x.space.support)}
        state = tuple(owners.get(o, branches[0][1]).state[o] for o in range(self.size))
        authority = branches[0][1].authority and spaces.weighted_sum([(weight, x.authority) for weight, x in branches])
        return Resource(space, state, authority)

    def fill(self, context, x):
        for layer in context:
            if isinstance(layer, Frame):
                x = self.op(layer.resource, x)
            else:
                x = self.weighted_sum([(layer.weight, x), *layer.others])
        return x

    def survives(self, context, x):
        return self.valid(self.fill(context, x))
