"""A block's columns as Python values, row by row."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache
from math import inf, isfinite
from operator import truediv
from typing import Any

from zncat.evaluate.block import Block
from zncat.evaluate.columns import SOLUTION, TWO_ALPHA
from zncat.evaluate.scores import reported
from zncat.quantities.columns import Column
from zncat.quantities.quantity import Quantity
from zncat.quantities.units import plain

LABELS = {"label": SOLUTION, "class": "class", "symmetry": "symmetry"}


def has(block: Block, quantity: Quantity) -> bool:
    """Another model's column of the same name may be a different quantity."""
    own = block.ruling.quantities.get(quantity.name)
    return own is quantity or (own is not None and own == quantity)


def cells(block: Block, column: Column) -> list[Any]:
    """The values of one row key. Data has no infinities, so a stable particle's lifetime is null."""
    quantity = column.quantity
    if not has(block, quantity):
        return [None] * block.size
    if quantity.kind == "scale" and column.form == "value":
        return list(map(plain, block[quantity.name].tolist()))
    if quantity.kind == "power":
        written = _fraction if column.form == "exact" else truediv
        return [written(int(top), bottom) if isfinite(top) else None for top, bottom in _ratios(block, quantity)]
    return exact_values(block, quantity)


def _ratios(block: Block, power: Quantity) -> Iterator[tuple[float, int]]:
    return zip(block[block.layout.stored_name(power.name)].tolist(), block[TWO_ALPHA].tolist(), strict=True)


@lru_cache(maxsize=4096)
def _fraction(top: int, bottom: int) -> str:
    return str(Fraction(top, bottom))


def exact_values(block: Block, quantity: Quantity) -> list[Any]:
    """Scales as their log10 and powers as fractions. None where the value is undefined or infinite."""
    name, layout = quantity.name, block.layout
    if quantity.kind == "text" and name in LABELS:
        rows = zip(*(part.tolist() for part in block[LABELS[name]]), strict=True)
        return [layout.label(n, charges, variant) for n, variant, *charges in rows]
    if name == "model":
        return [layout.name] * block.size
    if quantity.kind == "power":
        return [Fraction(int(top), bottom) if isfinite(top) else None for top, bottom in _ratios(block, quantity)]
    values: list[Any] = block[name if quantity.kind == "scale" else layout.stored_name(name)].tolist()
    if quantity.kind == "scale":
        return [log if isfinite(log) else None for log in values]
    if quantity.kind == "integer":
        return [int(value) if isfinite(value) else None for value in values]
    return list(map(reported, values)) if quantity.kind == "real" else values


def words(block: Block, quantity: Quantity) -> list[str | None]:
    """What people are shown in place of a value that no number gives, such as `stable`."""
    if not has(block, quantity):
        return [None] * block.size
    if quantity.kind == "power":
        return ["absent" if top == inf else None for top in block[block.layout.stored_name(quantity.name)].tolist()]
    return [{inf: quantity.infinite, -inf: "0"}.get(log) for log in block[quantity.name].tolist()]


def rows_by_quantity(block: Block) -> list[dict[str, Any]]:
    """Every quantity of every row, as `exact_values` gives it, but for a scale of zero, whose log10 is −∞."""
    columns = {name: exact_values(block, quantity) for name, quantity in block.ruling.quantities.items()}
    for name in (name for name, quantity in block.ruling.quantities.items() if quantity.kind == "scale"):
        columns[name] = [log if log < inf else None for log in block[name].tolist()]
    return [dict(zip(columns, row, strict=True)) for row in zip(*columns.values(), strict=True)]
