"""Whether a condition holds, for every row at once. Bounds and a search's filters share this."""

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Protocol

from zncat.evaluate.columns import Coded, Vector
from zncat.evaluate.scores import TOLERANCE
from zncat.quantities.conditions import Choice, Condition, Exact, Scale

_RELATIONS = {">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}


class Columns(Protocol):
    def log(self, name: str) -> Vector:
        """The log10 of an observable or an assumption."""

    def ratio(self, name: str) -> tuple[Vector, Vector]:
        """Integer numerator and denominator of a power or an integer: 1/0 if infinite, and 0/0 if undefined."""

    def choice(self, name: str) -> Coded:
        """Text or a flag."""


def slack(relation: str) -> float:
    return TOLERANCE if relation.endswith("=") else -TOLERANCE


def weighted_sum(condition: Scale, columns: Columns) -> Vector:
    return reduce(operator.add, (columns.log(name) if k == 1 else k * columns.log(name) for name, k in condition.terms))


def is_defined(condition: Condition, columns: Columns) -> Vector:
    if isinstance(condition, Choice):
        return columns.choice(condition.name).where(lambda word: word is not None)
    if isinstance(condition, Exact):
        ratios = map(columns.ratio, condition.names)
        return reduce(operator.and_, ((top != 0) | (bottom != 0) for top, bottom in ratios))
    total = weighted_sum(condition, columns)
    return total == total  # NaN equals nothing


def holds(condition: Condition, columns: Columns) -> Vector:
    """False where a quantity is undefined."""
    if isinstance(condition, Choice):
        wanted = condition.relation == "=="
        return columns.choice(condition.name).where(lambda w: w is not None and (w == condition.value) == wanted)
    if isinstance(condition, Exact):
        (j, left), (i, right) = condition.left, condition.right
        (a, b), (c, d) = (columns.ratio(name) if name else (1, 1) for name in (left, right))
        return is_defined(condition, columns) & _RELATIONS[condition.relation](a * d * j, c * b * i)
    if condition.relation in ("==", "!="):
        gap = abs(weighted_sum(condition, columns) + condition.offset)
        return gap <= TOLERANCE if condition.relation == "==" else gap > TOLERANCE
    threshold = -condition.offset - slack(condition.relation)
    if len(condition.terms) > 1:
        return weighted_sum(condition, columns) > threshold
    ((name, k),) = condition.terms
    return columns.log(name) > threshold / k if k > 0 else columns.log(name) < threshold / k


def all_hold(conditions: Sequence[Condition], columns: Columns) -> Vector:
    return reduce(operator.and_, (holds(condition, columns) for condition in conditions))
