"""Sets of random resource variables. A set is one integer, with a bit for each function from outcomes to the algebra,
so that an assertion is decided for all of them at once."""

from functools import cache, lru_cache

from model.spaces import members

remember = lru_cache(maxsize=4096)


class States:
    def __init__(self, size, algebra):
        self.size, self.algebra = size, algebra
        self.base = len(algebra.all)
        self.strides = [self.base ** outcome for outcome in range(size)]
        self.everything = (1 << self.base ** size) - 1
        self.with_unit_at = [self.everything // ((1 << stride * self.base) - 1) * ((1 << stride) - 1)
                             for stride in self.strides]
        pairs = [(a, b) for a in algebra.all for b in algebra.all]
        self.lowering = [(b, a) for a, b in pairs if algebra.below(a, b)]

    def number(self, state):
        return sum(element * stride for element, stride in zip(state, self.strides))

    def state(self, number):
        return tuple(number // stride % self.base for stride in self.strides)

    def where(self, outcome, elements):
        return sum(self.with_unit_at[outcome] << element * self.strides[outcome] for element in elements)

    def image(self, states, relations):
        """`relations` maps some outcomes to pairs: there, the first element of a pair may become the second."""
        for outcome, pairs in relations.items():
            stride, units, moved = self.strides[outcome], self.with_unit_at[outcome], 0
            slices = [states >> element * stride & units for element in self.algebra.all]
            for old, new in pairs:
                if slices[old]:
                    moved |= slices[old] << new * stride
            states = moved
        return states

    @cache
    def valid_on(self, event):
        states = self.everything
        for outcome in members(event):
            states &= self.where(outcome, range(self.algebra.invalid))
        return states

    @cache
    def _above_at(self, outcome, element):
        return self.where(outcome, set(self.algebra.op[element]))

    def above(self, state, event):
        states = self.everything
        for outcome in members(event):
            states &= self._above_at(outcome, state[outcome])
        return states

    @remember
    def below(self, states, event):
        return self.image(states, dict.fromkeys(members(event), self.lowering))

    @remember
    def generators(self, states, event):
        """Members of the set, such that each other is above one of them on the event."""
        found = []
        while states:
            found.append(self.state((states & -states).bit_length() - 1))
            states &= ~self.above(found[-1], event)
        return found

    @remember
    def products(self, left, right, event):
        """Those above a product of one from each set."""
        op, states = self.algebra.op, 0
        for state in {tuple(op[a][b] for a, b in zip(r, s))
                      for r in self.generators(left, event) for s in self.generators(right, event)}:
            states |= self.above(state, event)
        return states

    @remember
    def quotients(self, targets, factors, event):
        """Those whose product with some generator of `factors` is in `targets`."""
        states = 0
        for factor in self.generators(factors, event):
            states |= self.image(targets, {o: [(self.algebra.op[a][factor[o]], a) for a in self.algebra.all]
                                           for o in members(event)})
        return states

    @remember
    def with_core_in(self, states):
        pairs = [(self.algebra.core[a], a) for a in self.algebra.all]
        return self.image(states, dict.fromkeys(range(self.size), pairs))

    @cache
    def _compatible_pairs(self, firsts, beside):
        op = self.algebra.op
        return [(a, b) for a in firsts for b in self.algebra.all if self.algebra.valid(op[op[a][b]][beside])]

    def _compatible(self, states, firsts, beside, event):
        return self.image(states, {o: self._compatible_pairs(tuple(firsts), beside[o]) for o in members(event)})

    @remember
    def updatable(self, targets, event, before=None, after=None):
        """Those such that each frame that is valid on the event with them and `before`, is so with a target and
        `after`. Both of these are states, and the unit if left out."""
        unit = (0,) * self.size
        broken_frames = self.everything & ~self._compatible(targets, self.algebra.all, after or unit, event)
        return self.everything & ~self._compatible(broken_frames, self.algebra.frames, before or unit, event)


states_of = cache(States)
