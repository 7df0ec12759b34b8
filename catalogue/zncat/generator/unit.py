"""A unit of work: one span of one model, computed and stored."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import chain, islice
from typing import NamedTuple

import numpy as np

from zncat.bounds.sets import BoundSet
from zncat.errors import ZncatError
from zncat.evaluate.block import Block
from zncat.evaluate.columns import SOLUTION, Column
from zncat.evaluate.facts import fact_columns, solution_column
from zncat.evaluate.ruling import Ruling, ruling_of
from zncat.physics import observables
from zncat.store import blocks, models
from zncat.store.database import Database
from zncat.store.location import Location
from zncat.store.models import Place, Span, StoredModel
from zncat.store.packing import pack
from zncat.symmetry.model import Model
from zncat.symmetry.points import Points
from zncat.symmetry.solutions import keys, solution_group, solutions


@dataclass(frozen=True)
class Unit:
    """It is stored whole or not at all, and storing it twice does no harm."""

    location: Location
    model: StoredModel
    sets: Sequence[BoundSet]
    span: Span
    size: int  # for the progress bar


class Solved(NamedTuple):
    """A span's solutions in the order of their labels, each with its class's representative."""

    span: Span
    points: Points
    classes: Points


def solve_span(model: Model, span: Span) -> Solved:
    group = solution_group(model)
    nothing = Points(np.zeros(0, dtype=int), np.zeros((len(model.fields) + 1, 0), dtype=int), np.zeros(0, dtype=int))
    found = [(nothing, nothing), *solutions(model, group, group.possible_orders(span.n_min, span.n_max))]
    points, classes = (Points.joined(side) for side in zip(*found, strict=True))
    if not len(points):
        return Solved(Span(span.n_min, span.n_max), points, classes)
    order = np.argsort(keys(model, group, points))
    representatives = (points.n == classes.n) & (points.charges == classes.charges).all(axis=0)
    return Solved(Span(span.n_min, span.n_max, len(points), int(representatives.sum())), points[order], classes[order])


def computed_blocks(
    stored: StoredModel, solved: Solved, sets: Sequence[BoundSet]
) -> Iterator[tuple[Place, dict[str, Column]]]:
    """Every column of every block, by recipe."""
    model, start = stored.parsed().model, 0
    for place in models.places_of(solved.span):
        rows = np.arange(start, start + place.size)
        points, start = solved.points[rows], start + place.size
        columns = {SOLUTION: solution_column(points)} | fact_columns(model, stored.layout, points, solved.classes[rows])
        for bounds in sets:
            _add_columns(columns, ruling_of(stored.layout, bounds), place.size)
        yield place, columns


def _add_columns(columns: dict[str, Column], ruling: Ruling, size: int) -> None:
    block = Block(ruling, size, lambda name: columns.get(name if name == SOLUTION else ruling.recipes.get(name, "")))
    for name, recipe in ruling.recipes.items():
        columns[recipe] = block[name]


def run_unit(unit: Unit) -> int:
    stored = unit.model
    solved = solve_span(stored.parsed().model, unit.span)
    packed = (
        (place, {recipe: pack(column) for recipe, column in columns.items()})
        for place, columns in computed_blocks(stored, solved, unit.sets)
    )
    ready = list(islice(packed, 4))  # SQLite has one writer, so compute before taking a turn
    with Database(unit.location).writing(shared=True) as connection:
        if models.physics_revision(connection) != observables.REVISION:
            raise ZncatError("a worker has other formulas than the catalogue. Give every worker the same zncat")
        if (stored.id, stored.digest) not in {(model.id, model.digest) for model in models.all_models(connection)}:
            raise ZncatError("another writer changed the catalogue during this build. Run the same command again")
        if models.claim_span(connection, stored.id, solved.span):
            for place, columns in chain(ready, packed):
                for recipe, column in columns.items():
                    blocks.write_column(connection, stored.id, place, recipe, column)
    return unit.size
