"""The exact facts of a block of classes, and what is predicted from them."""

from collections.abc import Mapping, Sequence

import numpy as np

from zncat.evaluate.arrays import Array, Arrays
from zncat.models.layout import Layout
from zncat.physics.predictions import predict
from zncat.symmetry import decay
from zncat.symmetry.filters import levels
from zncat.symmetry.model import Model
from zncat.symmetry.operators import has_power
from zncat.symmetry.points import Points, allows, power_of_epsilon

ClassColumns = Mapping[str, Array]


def class_columns(model: Model, layout: Layout, points: Points) -> ClassColumns:
    """The exact facts of each class, as the symmetry_class table holds them."""
    columns: dict[str, Array] = {"variant": points.variant, "two_alpha": 2 * points.charges[0]}
    for i, (_, operator) in enumerate(model.named):
        forbidden = None if has_power(model, operator) else ~allows(model, operator, points)
        columns[f"r{i}"] = power_of_epsilon(model, operator, points)[0] if forbidden is None else forbidden.astype(int)
    if "level" in layout.facts:
        columns["level"] = levels(model, points)
    if model.decaying is not None:
        operators, dimensions, reasons = zip(*decay.decays(model, points), strict=True)
        columns["su5_compatible"] = decay.su5_compatible(model, points)
        columns["operator"], columns["stable_reason"] = np.array([operators, reasons], dtype=object)
        columns["operator_dim"] = np.array(dimensions, dtype=float)
    return columns


def prediction_inputs(layout: Layout) -> list[str]:
    """The columns of symmetry_class that `predictions` reads."""
    return ["two_alpha", *(f"r{i}" for i in range(len(layout.operators))), *{"operator_dim"} & set(layout.facts)]


def predictions(
    layout: Layout, columns: ClassColumns, names: Sequence[str], given: Mapping[str, float]
) -> dict[str, Array]:
    named = ((i, name) for i, name in enumerate(layout.operators) if layout.quantities[name].kind == "power")
    powers = {name: columns[f"r{i}"] / columns["two_alpha"] for i, name in named}
    return predict(names, {**columns, **powers}, given)


def as_arrays(layout: Layout, columns: ClassColumns, logs: Mapping[str, Array], given: Mapping[str, float]) -> Arrays:
    """The columns as bounds see them."""
    ratios, choices = {}, {name: np.array(values)[columns["variant"]] for name, values in layout.parities.items()}
    for i, name in enumerate(layout.operators):
        if layout.quantities[name].kind == "power":
            ratios[name] = (columns[f"r{i}"], columns["two_alpha"])
        else:
            choices[name] = columns[f"r{i}"] == 0
    for name in layout.facts:
        if layout.quantities[name].kind == "integer":
            ratios[name] = (np.nan_to_num(columns[name]).astype(int), np.isfinite(columns[name]).astype(int))
        else:
            choices[name] = np.isnan(columns["operator_dim"]) if name == "stable" else columns[name]
    return Arrays(len(columns["variant"]), given, logs, ratios, choices)
