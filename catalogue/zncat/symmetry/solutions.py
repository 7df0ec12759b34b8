"""A model's solutions, enumerated in blocks."""

from collections.abc import Iterable, Iterator
from functools import cache

import numpy as np

from zncat.quantities.labels import first_key
from zncat.symmetry.classes import classify
from zncat.symmetry.congruences import matrix
from zncat.symmetry.filters import all_of, filters
from zncat.symmetry.model import Model
from zncat.symmetry.points import Points
from zncat.symmetry.solver import BLOCK, Integers, SolutionGroup, solve


@cache
def solution_group(model: Model) -> SolutionGroup:
    return solve(matrix(model), len(model.fields) + 1)


def _gathered(model: Model, group: SolutionGroup, orders: Iterable[int]) -> Iterator[Points]:
    """The points of the given orders in every variant, with small orders gathered into one block."""
    found: list[tuple[int, int, Integers]] = []
    size, variants = 0, range(len(model.variants))
    for n in orders:
        for charges in group.points(n):
            for variant in variants:
                found.append((n, variant, charges))
                size += charges.shape[1]
                if size >= BLOCK // 2:
                    yield _joined(found)
                    found, size = [], 0
    if size:
        yield _joined(found)


def _joined(found: list[tuple[int, int, Integers]]) -> Points:
    n, variant, charges = zip(*found, strict=True)
    sizes = [block.shape[1] for block in charges]
    return Points(np.repeat(n, sizes), np.concatenate(charges, axis=1), np.repeat(variant, sizes))


def enumerate_points(model: Model, group: SolutionGroup, orders: Iterable[int]) -> Iterator[Points]:
    """The points that meet every condition of the model."""
    for points in _gathered(model, group, orders):
        passed = all_of(filters(model, points), len(points))
        yield points if passed.all() else points[passed]


def solutions(model: Model, group: SolutionGroup, orders: Iterable[int]) -> Iterator[tuple[Points, Points]]:
    """Blocks of solutions, each with the representatives of their classes."""
    for points in enumerate_points(model, group, orders):
        representatives, acts = classify(model, points)
        if acts.any():
            yield points[acts], representatives[acts]


def keys(model: Model, group: SolutionGroup, points: Points) -> Integers:
    """Integers that sort as (N, charges, variant) do, and depend on nothing else."""
    return points.n * first_key(1) + group.places(points.n, points.charges) * len(model.variants) + points.variant
