"""Classes: solutions that differ by a gauge transformation or, for a non-R symmetry, by charge conjugation."""

from collections.abc import Iterator
from functools import cache
from math import gcd

import numpy as np

from zncat.symmetry.congruences import matrix
from zncat.symmetry.filters import all_of, charge_filters
from zncat.symmetry.gauge import gauge_invariants
from zncat.symmetry.lattices import Row, annihilator, unit_row
from zncat.symmetry.model import Model
from zncat.symmetry.points import Mask, Points
from zncat.symmetry.shifts import Shifts
from zncat.symmetry.solver import solve


def hypercharge_period(model: Model) -> int:
    """The gcd of the values of 6Y that a rotation must not disturb; 0 if every rotation is possible.

    A rotation must keep each SU(5) multiplet's charge universal, and each fixed charge fixed.
    """
    period = 0
    for field in model.fields:
        y = [state.y for state in field.rep.states]
        fixed = field.charge in ("0", "N/2") and not field.pair
        period = gcd(period, *(other - y[0] for other in y), y[0] * fixed)
    return period


@cache
def gauge_shifts(model: Model) -> Shifts:
    """The gauge transformations that map solutions to solutions. They are finitely many."""
    kept = [*matrix(model), *(pin.row for pin in model.pins)]
    return Shifts.solving([*gauge_invariants(model, whole_pairs=True), *kept], model.width)


def _images(model: Model, points: Points) -> Iterator[Points]:
    """Each point under each transformation, reduced to its own order."""
    yield from gauge_shifts(model).images(points)
    if not model.r_symmetry:
        yield from gauge_shifts(model).images(points.times(-1))


@cache
def _watched_invariants(model: Model) -> list[Row]:
    """The sums of the charges in `acts_on`, or of all, that the model's gauge transformations leave alone."""
    gauge = solve([*gauge_invariants(model, whole_pairs=True), *matrix(model)], model.width)
    others = [i for i in range(model.width) if model.acts_on and i - 1 not in model.acts_on]
    generators = [*zip(gauge.orders, gauge.generators, strict=True), *((0, unit_row(model.width, i)) for i in others)]
    return annihilator(generators, model.width)


def acts(model: Model, points: Points) -> Mask:
    """Whether no gauge transformation leaves the watched fields neutral."""
    acting = np.zeros(len(points), dtype=bool)
    for row in _watched_invariants(model):
        if not acting.all():
            acting |= points.residue(row) != 0
    return acting


def classify(model: Model, points: Points) -> tuple[Points, Mask]:
    """Each point's representative (least N, then least charges), and whether its class acts on the fields at all."""
    best = points
    for image in _images(model, points):
        best = image.where(image.precede(best) & all_of(charge_filters(model, image), len(image)), best)
    return best, acts(model, points)


def members(model: Model, point: Points) -> list[tuple[int, list[int], int]]:
    """The whole class of one solution, representative first."""
    images = Points.joined(list(_images(model, point)))
    found = sorted(images[all_of(charge_filters(model, images), len(images))].each())
    return [member for i, member in enumerate(found) if member not in found[:i]]


def in_model_basis(model: Model, n: int, charges: list[int]) -> tuple[int, list[int]] | None:
    """Charges from a paper that fixes hypercharge on another field, rotated so that the model's field is neutral.

    None if they need no rotation, or the model allows none.
    """
    hypercharges = [0, *(0 if field.pair else field.rep.states[0].y for field in model.fields)]
    anchors = [i for i, field in enumerate(model.fields, 1) if field.charge == "0" and hypercharges[i]]
    unified = any(len({state.y for state in field.rep.states}) > 1 for field in model.fields)
    if unified or not anchors or charges[anchors[0]] % n == 0:
        return None
    y, q = hypercharges[anchors[0]], charges[anchors[0]]
    options = []
    for turn in range(abs(y)):
        order = n * abs(y)
        rotated = [
            (abs(y) * own - y // abs(y) * (q + turn * n) * own_y) % order
            for own, own_y in zip(charges, hypercharges, strict=True)
        ]
        common = gcd(order, *rotated)
        options.append((order // common, [charge // common for charge in rotated]))
    return min(options)
