"""A block's row keys as whole arrays. `evaluate.cells` says what they must equal."""

from collections.abc import Sequence
from operator import add

import numpy as np
import orjson

from zncat.batches import Batch, Values, nulls
from zncat.evaluate.block import Block
from zncat.evaluate.cells import LABELS, has
from zncat.evaluate.columns import TWO_ALPHA, Coded
from zncat.evaluate.scores import reported
from zncat.quantities.columns import Column
from zncat.quantities.units import GREATEST_LOG, LEAST_LOG
from zncat.query.ordering import Stretch


def batch_of(stretch: Stretch, columns: Sequence[Column]) -> Batch:
    pieces = [(block.size, [values_of(block, column) for column in columns]) for block in stretch.pieces]
    order = np.asarray(stretch.order)
    joined: list[Values | None] = []
    for i, column in enumerate(columns):
        if all(values[i] is None for _, values in pieces):
            joined.append(None)
        else:
            parts = [nulls(column, size) if (part := values[i]) is None else part for size, values in pieces]
            joined.append(np.concatenate(parts).take(order))
    return Batch(len(order), columns, joined)


def values_of(block: Block, column: Column) -> Values | None:
    quantity = column.quantity
    if not has(block, quantity):
        return None
    if quantity.kind == "scale":
        return _plain(block[quantity.name]) if column.form == "value" else _finite(block[quantity.name])
    if quantity.kind == "text" and quantity.name in LABELS:
        return _labels(block, block[LABELS[quantity.name]])
    if quantity.name == "model":
        return np.full(block.size, block.layout.name, dtype=object)
    name = block.layout.stored_name(quantity.name)
    if quantity.kind == "power":
        return _fractions(block[name], block[TWO_ALPHA]) if column.form == "exact" else _finite(block.power(name))
    if isinstance(stored := block[name], Coded):
        words: Values = np.array(stored.words, dtype=object if quantity.kind == "text" else float).take(stored.codes)
        return words
    return _reported(stored) if quantity.kind == "real" else _finite(stored)


def _finite(values: Values) -> Values:
    return np.where(np.isfinite(values), values, np.nan)


def _plain(logs: Values) -> Values:
    """`float_power` is the C library's `pow`, as Python's is. NumPy's own may differ in the last digit."""
    fits = ((logs > LEAST_LOG) & (logs < GREATEST_LOG)) | (logs == -np.inf)
    values = np.full(len(logs), np.nan)
    np.float_power(10.0, logs, out=values, where=fits)
    return values


def _reported(margins: Values) -> Values:
    """Scaling rounds as Python does, except near a tie or for a large margin, and those few are left to Python."""
    scaled = margins * 1e10
    rounded: Values = np.rint(scaled) / 1e10 + 0.0
    doubtful = np.abs(np.abs(scaled - np.rint(scaled)) - 0.5) < np.abs(scaled) * 1e-15
    rounded[doubtful] = list(map(reported, margins[doubtful].tolist()))
    return rounded


def _joined(columns: Sequence[Values], sign: str) -> list[str]:
    """Each row's integers with a sign between. orjson writes them many times faster than Python does."""
    text = orjson.dumps(np.column_stack(columns), option=orjson.OPT_SERIALIZE_NUMPY).decode()
    return text[2:-2].replace(",", sign).split(f"]{sign}[")


def _fractions(numerators: Values, denominators: Values) -> Values:
    finite = np.isfinite(numerators)
    top, bottom = np.where(finite, numerators, 0).astype(np.int32), denominators.astype(np.int32)
    common = np.gcd(top, bottom)
    top, bottom = top // common, bottom // common
    texts = np.array(_joined([top, bottom], "/"), dtype=object)
    texts[bottom == 1] = list(map(str, top[bottom == 1].tolist()))
    texts[~finite] = None
    return texts


def _labels(block: Block, solution: Sequence[Values]) -> Values:
    layout, (n, variant, *charges) = block.layout, solution
    starts = {order: f"{layout.name}.{layout.group(order)}." for order in np.unique(n).tolist()}
    labels = map(add, map(starts.__getitem__, n.tolist()), _joined(charges if layout.r_symmetry else charges[1:], "-"))
    if layout.variant_fields:
        endings = [".".join(["", *words]) for words in layout.variants]
        labels = map(add, labels, map(endings.__getitem__, variant.tolist()))
    return np.fromiter(labels, dtype=object, count=block.size)
