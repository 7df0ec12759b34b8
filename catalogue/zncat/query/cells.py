"""Stored columns to row keys: for each key, what to select and how to read a batch of it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any, NamedTuple

from zncat.evaluate.scores import STATUSES, is_marginal, reported
from zncat.quantities.columns import Column
from zncat.quantities.labels import order_of
from zncat.quantities.units import plain
from zncat.query.columns import Expression, SqlColumns


class Cell(NamedTuple):
    inputs: Sequence[Expression]
    read: Callable[..., Any] | None = None  # of one value of each input; None keeps the value


@lru_cache(maxsize=1 << 14)
def _fraction(numerator: int, denominator: int) -> str:
    return str(Fraction(numerator, denominator))


def decoder(name: str, columns: SqlColumns) -> Callable[[Any], Any] | None:
    """How to read a quantity that is stored as a code."""
    layout, bounds = columns.source.layout, columns.bounds
    if name in layout.parities:
        return layout.parities[name].__getitem__
    if name in layout.operators and not columns.is_power(name):
        return (0).__eq__
    decoders: dict[str, Callable[[Any], Any]] = {
        "status": STATUSES.__getitem__,
        "deciding_bound": lambda index: None if index is None else bounds[index],
        "margin": reported,
        "marginal": is_marginal,
    }
    return decoders.get(name)


def cell(column: Column, columns: SqlColumns) -> Cell:
    layout, name = columns.source.layout, column.quantity.name
    if name in ("label", "class"):
        row = columns.member if name == "label" else columns.representative
        charges = [row[f"q{i}"] for i in range(len(layout.fields))]
        return Cell([row.n, row.variant, *charges], lambda n, variant, *q: layout.label(n, q, variant))
    if name == "model":
        return Cell([columns.base.c.key], lambda _: layout.name)
    if name == "n":
        return Cell([columns.base.c.key], order_of)
    if column.quantity.kind == "power":
        return Cell(
            [columns.stored(name), columns.of_class.two_alpha], _fraction if column.form == "exact" else int.__truediv__
        )
    if column.quantity.kind == "scale":
        return Cell([columns.stored(name)], plain if column.form == "value" else None)
    return Cell([columns.stored(name)], decoder(name, columns))
