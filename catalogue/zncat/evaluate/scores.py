"""What bounds mean, written once for any kind of column: NumPy arrays in a build, SQL expressions in a query.

A bound's score is its margin in decades. Scores beyond ±UNBOUNDED stand for verdicts that have no margin; they
order the bounds while one is chosen, and are never stored.
"""

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any, Protocol

from zncat.bounds.bound import Bound
from zncat.bounds.curves import Curve
from zncat.quantities.conditions import Choice, Condition, Exact, Scale

STATUSES = ("allowed", "excluded", "untested")
ALLOWED, EXCLUDED, UNTESTED = range(3)

# Logarithms closer than this are equal, so that m32 = 1 TeV meets `<= 1 TeV` and misses `< 1 TeV`.
TOLERANCE = 1e-12
MARGINAL_BELOW = 1 - 2 * TOLERANCE  # one decade: the predictions have unknown coefficients of order one
UNBOUNDED = 1e50
STABLE = 1e100  # the log10 of a stable particle's lifetime
_CERTAIN = 1e200
_NOT_EVALUATED = 1e300

_RELATIONS = {">": operator.gt, ">=": operator.ge, "==": operator.eq, "!=": operator.ne}
_Value = Any  # an array with NaN where undefined, or an SQL expression with NULL


class Columns(Protocol):
    def log(self, name: str) -> _Value:
        """The log10 of an observable or an assumption."""

    def ratio(self, name: str) -> tuple[_Value, _Value]:
        """Integer numerator and denominator of a power or an integer."""

    def defined(self, name: str) -> _Value: ...

    def equals(self, name: str, value: str | bool) -> _Value: ...

    def select(self, cases: Sequence[tuple[_Value, _Value]]) -> _Value:
        """The value of the first true case; undefined if there is none."""

    def least(self, values: Sequence[_Value]) -> _Value:
        """Undefined if any value is."""

    def filled(self, value: _Value, default: float) -> _Value: ...

    def interpolate(self, x: _Value, segments: Sequence[tuple[float, float, float]]) -> _Value:
        """y₀ + slope × (x − x₀) of the last segment (x₀, y₀, slope) that starts at or below x."""


def _slack(relation: str) -> float:
    return TOLERANCE if relation.endswith("=") else -TOLERANCE


def _sum(condition: Scale, columns: Columns) -> _Value:
    return reduce(operator.add, (columns.log(name) if k == 1 else k * columns.log(name) for name, k in condition.terms))


def holds(condition: Condition, columns: Columns) -> _Value:
    """False where a quantity is undefined."""
    if isinstance(condition, Choice):
        equal = columns.equals(condition.name, condition.value)
        return columns.defined(condition.name) & (equal if condition.relation == "==" else ~equal)
    if isinstance(condition, Exact):
        (j, left), (i, right) = condition.left, condition.right
        (a, b), (c, d) = (columns.ratio(name) if name else (1, 1) for name in (left, right))
        return _defined(condition, columns) & _RELATIONS[condition.relation](a * d * j, c * b * i)
    if condition.relation in ("==", "!="):
        gap = _sum(condition, columns) + condition.offset
        if condition.relation == "==":
            return (gap >= -TOLERANCE) & (gap <= TOLERANCE)
        return (gap < -TOLERANCE) | (gap > TOLERANCE)
    threshold = -condition.offset - _slack(condition.relation)
    if len(condition.terms) > 1:
        return _sum(condition, columns) > threshold
    ((name, k),) = condition.terms  # the column stands alone, so that an index can serve
    return columns.log(name) > threshold / k if k > 0 else columns.log(name) < threshold / k


def all_hold(conditions: Sequence[Condition], columns: Columns) -> _Value:
    return reduce(operator.and_, (holds(condition, columns) for condition in conditions))


def _defined(condition: Condition, columns: Columns) -> _Value:
    return reduce(operator.and_, map(columns.defined, sorted(condition.names)))


def _condition_score(condition: Condition, columns: Columns) -> _Value:
    if isinstance(condition, Scale) and condition.relation[0] == ">":
        return _sum(condition, columns) + (condition.offset + _slack(condition.relation))
    return columns.select([(holds(condition, columns), _CERTAIN), (_defined(condition, columns), -_CERTAIN)])


def _curve_score(curve: Curve, columns: Columns) -> _Value:
    x, xs, ys = columns.log(curve.x), curve.xs, curve.ys
    segments = [(xs[i], ys[i], (ys[i + 1] - ys[i]) / (xs[i + 1] - xs[i])) for i in range(len(xs) - 1)]
    above = columns.log(curve.y) - columns.interpolate(x, segments)
    inside = (x >= xs[0] - TOLERANCE) & (x <= xs[-1] + TOLERANCE)  # never extrapolated
    return columns.select([(inside, (above if curve.relation[0] == ">" else -above) + _slack(curve.relation))])


def score(bound: Bound, columns: Columns) -> _Value:
    """Negative where the bound fails; undefined where it does not apply or cannot be evaluated."""
    if bound.curve:
        value = _curve_score(bound.curve, columns)
    else:
        value = columns.least([_condition_score(condition, columns) for condition in bound.conditions])
        value = -value if bound.excludes else value
    return columns.select([(all_hold(bound.when, columns), value)]) if bound.when else value


def least_score(scores: Sequence[_Value], columns: Columns) -> _Value:
    return columns.least([columns.filled(value, _NOT_EVALUATED) for value in scores])


def verdict(scores: Sequence[_Value], least: _Value, columns: Columns) -> tuple[_Value, _Value, _Value]:
    """The status, the index of the deciding bound, and its margin."""
    status = columns.filled(columns.select([(least < 0, EXCLUDED), (least < _NOT_EVALUATED, ALLOWED)]), UNTESTED)
    deciding = columns.select([(value == least, i) for i, value in enumerate(scores)])
    margin = columns.select([((least > -UNBOUNDED) & (least < UNBOUNDED), least)])
    return status, columns.select([(least < UNBOUNDED, deciding)]), margin


def reported(margin: float | None) -> float | None:
    """A margin as users see it, with TOLERANCE rounded away."""
    return round(margin, 10) + 0.0 if margin is not None and abs(margin) < UNBOUNDED else None


def is_marginal(margin: float | None) -> bool:
    return margin is not None and abs(margin) < MARGINAL_BELOW
