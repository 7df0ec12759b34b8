"""Bounds evaluated on NumPy arrays."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import inf, log10
from typing import Any

import numpy as np
from numpy.typing import NDArray

from zncat.bounds.bound import Bound, is_plain_limit
from zncat.bounds.sets import BoundSet
from zncat.evaluate.scores import STABLE, UNTESTED, all_hold, least_score, score, verdict
from zncat.quantities.conditions import Scale

Array = NDArray[Any]


@dataclass(frozen=True)
class Arrays:
    """The columns of a block of classes."""

    size: int
    assumptions: Mapping[str, float] = field(default_factory=dict)
    logs: Mapping[str, Array] = field(default_factory=dict)
    ratios: Mapping[str, tuple[Array, Array]] = field(default_factory=dict)  # undefined where the denominator is 0
    choices: Mapping[str, Array] = field(default_factory=dict)

    def log(self, name: str) -> Array:
        if name in self.assumptions:
            return np.full(self.size, log10(self.assumptions[name]))
        return np.where(self.choices["stable"], STABLE, self.logs[name]) if name == "tau_x" else self.logs[name]

    def ratio(self, name: str) -> tuple[Array, Array]:
        return self.ratios[name]

    def defined(self, name: str) -> Any:
        if name in self.choices:
            return np.array([value is not None for value in self.choices[name].tolist()])
        return self.ratios[name][1] != 0 if name in self.ratios else ~np.isnan(self.log(name))

    def equals(self, name: str, value: str | bool) -> Any:
        return self.choices[name] == value

    def select(self, cases: Sequence[tuple[Any, Any]]) -> Any:
        return np.select([case for case, _ in cases], [value for _, value in cases], np.nan)

    def least(self, values: Sequence[Array]) -> Array:
        return reduce(np.minimum, values)

    def filled(self, value: Array, default: float) -> Array:
        return np.where(np.isnan(value), default, value)

    def interpolate(self, x: Array, segments: Sequence[tuple[float, float, float]]) -> Any:
        table = np.array(segments)
        x0, y0, slope = table[np.searchsorted(table[1:, 0], x, side="right")].T
        return y0 + slope * (x - x0)


def judge(bounds: Sequence[Bound], columns: Arrays) -> tuple[Array, Array, Array]:
    """Status, deciding bound and margin of each class. The last two are NaN where there is none."""
    if not bounds:
        return np.full(columns.size, UNTESTED), np.full(columns.size, np.nan), np.full(columns.size, np.nan)
    scores = [score(bound, columns) for bound in bounds]
    status, deciding, margin = verdict(scores, least_score(scores, columns), columns)
    return status.astype(np.int64), deciding, margin


@dataclass(frozen=True, order=True)
class Limit:
    log10: float
    bound: str = ""  # empty where the set has no limit


def limits(bounds: BoundSet, names: Sequence[str]) -> tuple[Limit, Limit]:
    """The tightest lower and upper limit that a set puts on a lifetime, which may go by several names."""
    lower, upper = [Limit(-inf)], [Limit(inf)]
    for bound, name in ((bound, name) for bound in bounds.bounds for name in names if is_plain_limit(bound, name)):
        if bound.when and not all_hold(bound.when, Arrays(1, bounds.values))[0]:
            continue
        for condition in bound.conditions:
            assert isinstance(condition, Scale)
            power = dict(condition.terms)[name]
            rest = condition.offset + sum(
                k * log10(bounds.values[other]) for other, k in condition.terms if other != name
            )
            (lower if power > 0 else upper).append(Limit(-rest / power, bound.id))
    return max(lower), min(upper)
