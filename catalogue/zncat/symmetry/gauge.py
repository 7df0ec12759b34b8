"""The gauge transformations that act on each field by a phase: U(1) rotations, and the centre of the gauge group."""

from collections.abc import Sequence
from functools import cache

from zncat.symmetry.lattices import Row, annihilator, dot, minus
from zncat.symmetry.model import Model
from zncat.symmetry.solver import solve


@cache
def gauge_invariants(model: Model, *, whole_pairs: bool = False) -> list[Row]:
    """A basis of the sums of charges that no such transformation changes.

    A pair's stored sum never changes. With `whole_pairs`, each of its multiplets must still turn as a whole.
    """
    roots = [(2, -1, 0, 0), (-1, 2, 0, 0), (0, 0, 2, 0)]
    turning = [field.rep.states for field in model.fields if whole_pairs or not field.pair]
    within_fields = {minus(state, 1, states[0]) for states in turning for state in states}
    centre = solve([*roots, *within_fields], 4)

    def phases(angles: Sequence[int]) -> Row:
        return (0, *(0 if field.pair else dot(field.rep.states[0], angles) for field in model.fields))

    return annihilator(zip(centre.orders, map(phases, centre.generators), strict=True), model.width)
