"""The columns that depend on the model alone. They are those of each class's representative."""

from functools import cache

import numpy as np

from zncat.evaluate.block import Block
from zncat.evaluate.columns import KEYS, REPRESENTATIVE, SOLUTION, TWO_ALPHA, Coded, Column
from zncat.evaluate.ruling import Ruling, fact_names
from zncat.models.layout import Layout
from zncat.physics.observables import FACTS
from zncat.symmetry import dangerous, facts
from zncat.symmetry.classes import classify
from zncat.symmetry.model import Model
from zncat.symmetry.operators import has_power
from zncat.symmetry.points import Points, allows, power_of_epsilon
from zncat.symmetry.solutions import keys, solution_group
from zncat.symmetry.symmetries import least_of_symmetry


def solution_column(points: Points) -> Column:
    return (points.n, points.variant, *points.charges)


def points_of(solution: Column) -> Points:
    n, variant, *charges = np.array([np.asarray(part) for part in solution], dtype=np.int64)
    return Points(n, np.array(charges), variant)


def fact_columns(model: Model, layout: Layout, points: Points, classes: Points | None = None) -> dict[str, Column]:
    classes = classes or classify(model, points)[0]
    columns = _label_columns(model, points, classes) | _operator_columns(model, layout, classes)
    for name, values in facts.values(model, classes).items():
        columns[name] = values if FACTS[name].kind == "integer" else Coded.of(values)
    return columns


def _label_columns(model: Model, points: Points, classes: Points) -> dict[str, Column]:
    is_representative = (points.n == classes.n) & (points.charges == classes.charges).all(axis=0)
    columns: dict[str, Column] = {REPRESENTATIVE: Coded.of(is_representative)}
    for name, least in (("class", classes), ("symmetry", least_of_symmetry(model, classes))):
        columns[name] = solution_column(least)
        columns[KEYS[name]] = keys(model, solution_group(model), least)
    return columns


def _operator_columns(model: Model, layout: Layout, classes: Points) -> dict[str, Column]:
    columns: dict[str, Column] = {TWO_ALPHA: 2 * classes.charges[0]}
    for name, (_, operator) in zip(layout.operators, model.named, strict=True):
        if has_power(model, operator):
            columns[layout.stored_name(name)] = power_of_epsilon(model, operator, classes)[0]
        else:
            columns[layout.stored_name(name)] = Coded.of(allows(model, operator, classes))
    for name in layout.found:
        groups = dangerous.found_powers(model)[name]
        columns[name] = np.max([dangerous.least_numerator(model, group, classes) for group in groups], axis=0)
    return columns


def block_of(model: Model, ruling: Ruling, points: Points) -> Block:
    """Solutions that are in no catalogue."""
    computed = cache(lambda: fact_columns(model, ruling.layout, points))
    names = fact_names(ruling.layout)

    def held(name: str) -> Column | None:
        if name == SOLUTION:
            return solution_column(points)
        return computed()[name] if name in names else None

    return Block(ruling, len(points), held)
