"""Random resources and probabilistic contexts (Section 3.4), most of them valid."""

from model import spaces
from model.resources import Branch, Frame, Resource


def random_state(resources, random, density):
    return tuple(random.choice(resources.algebra.all) if random.random() < density else 0
                 for _ in range(resources.size))


def random_resource(resources, random, ground, density=0.3):
    space = random.choice(spaces.subspaces(random.choice(spaces.conditionings(ground)), resources.size))
    authority = random.choice([None, None, *(p for p in spaces.conditionings(ground) if spaces.below(space, p))][:3])
    return Resource(space, random_state(resources, random, density), authority)


def random_context(resources, random, ground, authority):
    """A context that cuts the ground up from the outside in, and what it leaves for the hole. `authority` is where
    that goes: "hole", "frame" or "nowhere"."""
    layers, free = [], ground

    def resource(space, its_authority):
        return Resource(space, random_state(resources, random, 0.15), its_authority)

    for _ in range(random.randint(0, 3)):
        if len(free.atoms) > 1 and random.random() < 0.6:
            events = random.choice([p for p in spaces.coarsenings(free) if len(p.atoms) > 1]).atoms
            (kept, weight), *others = random.sample(events, len(events))
            layers.append(Branch(weight, [
                (mass, resource(random.choice(spaces.coarsenings(spaces.condition(free, event))),
                                spaces.condition(ground, event) if authority != "nowhere" else None))
                for event, mass in others]))
            free, ground = spaces.condition(free, kept), spaces.condition(ground, kept)
            taken = spaces.core(free)
        else:
            free, taken = random.choice(spaces.largest_splits(free))
        has_authority = authority == "frame" and random.random() < 0.5
        if has_authority or random.random() < 0.8:
            layers.append(Frame(resource(taken, ground if has_authority else None)))
            authority = "nowhere" if has_authority else authority
    if authority == "frame":
        layers.append(Frame(resource(resources.unit.space, ground)))
    return layers[::-1], free, ground


def has_weighted_sum(context):
    return any(isinstance(layer, Branch) for layer in context)
