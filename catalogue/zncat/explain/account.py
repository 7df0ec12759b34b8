"""The full account of one charge assignment, which `show` and `check` both give."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from math import isnan
from typing import Any

from zncat.bounds.bound import Bound
from zncat.bounds.sets import BoundSet
from zncat.evaluate.arrays import Arrays, judge
from zncat.evaluate.facts import as_arrays, class_columns, predictions
from zncat.evaluate.scores import STATUSES, all_hold, is_marginal, reported, score
from zncat.explain.conditions import anomaly_table
from zncat.models.layout import Layout
from zncat.physics.observables import OBSERVABLES, VERDICT
from zncat.quantities.quantity import Quantity
from zncat.result import Result, tabulate, text_columns
from zncat.symmetry.classes import members
from zncat.symmetry.model import Model
from zncat.symmetry.operators import written
from zncat.symmetry.points import Points

_HM03_FIELDS = ("q_theta", "q_t", "q_fbar", "q_nbar", "q_h", "q_hbar")


def arrays_of(model: Model, layout: Layout, bounds: BoundSet, points: Points) -> Arrays:
    columns = class_columns(model, layout, points)
    logs = predictions(layout, columns, layout.observables, bounds.values)
    return as_arrays(layout, columns, logs, bounds.values)


def evaluate(
    layout: Layout, bounds: BoundSet, arrays: Arrays, points: Points, classes: Points
) -> Iterator[dict[str, Any]]:
    """Every quantity of a search's row, for each solution, with no database. Scales are given as their log10."""
    applying = bounds.for_model(layout)
    verdicts = zip(*(map(_defined, column) for column in judge(applying, arrays)), strict=True)
    rows = zip(points.each(), classes.each(), verdicts, strict=True)
    for i, ((n, charges, variant), representative, (status, deciding, margin)) in enumerate(rows):
        yield {
            "label": layout.label(n, charges, variant),
            "class": layout.label(*representative),
            "model": layout.name,
            "n": n,
            "status": STATUSES[int(status or 0)],
            "deciding_bound": None if deciding is None else applying[int(deciding)].id,
            "margin": reported(margin),
            "marginal": is_marginal(margin),
            **{name: charges[place] for name, place in layout.charges.items()},
            **{name: Fraction(int(a[i]), int(b[i])) if b[i] else None for name, (a, b) in arrays.ratios.items()},
            **{name: _defined(log[i]) for name, log in arrays.logs.items()},
            **{name: column.item(i) for name, column in arrays.choices.items()},
        }


@dataclass(frozen=True)
class Account:
    """Of a solution."""

    model: Model
    layout: Layout
    bounds: BoundSet
    point: Points

    @cached_property
    def members(self) -> list[tuple[int, list[int], int]]:
        return members(self.model, self.point)

    @cached_property
    def arrays(self) -> Arrays:
        return arrays_of(self.model, self.layout, self.bounds, self.point)

    @cached_property
    def values(self) -> dict[str, Any]:
        return next(evaluate(self.layout, self.bounds, self.arrays, self.point, Points.single(*self.members[0])))

    def details(self) -> dict[str, Result]:
        layout, values = self.layout, self.values
        charges = [Quantity(layout.fields[i], "integer") for i in layout.charges.values()]
        tables = {
            "Solution": tabulate(text_columns("item", "value"), ({"item": k, "value": v} for k, v in self._identity())),
            "Charges": tabulate(charges, [{layout.fields[i]: values[name] for name, i in layout.charges.items()}]),
            "Anomalies": anomaly_table(self.model, self.point),
            "Operators": tabulate(text_columns("name", "operator", "power"), self._operators()),
            "Predictions": tabulate(text_columns("observable", "value", "source"), self._predictions()),
            "Bounds": tabulate(
                _BOUND,
                map(self._bound, self.bounds.for_model(layout)),
                shown=("bound", "verdict", "margin", "statement"),
            ),
            "Other members": tabulate(
                text_columns("label"),
                [{"label": label} for m in self.members if (label := layout.label(*m)) != values["label"]],
            ),
        }
        return {title: table for title, table in tables.items() if table.count}

    def _identity(self) -> Iterator[tuple[str, str]]:
        values = self.values
        yield from ((key, values[key]) for key in ("label", "class"))
        yield "group", self.layout.group(values["n"])
        margin = "" if values["margin"] is None else f", margin {values['margin']:+.2f} decades"
        decided = f" (deciding bound {values['deciding_bound']}{margin})" if values["deciding_bound"] else ""
        yield "status", values["status"] + ", marginal" * values["marginal"] + decided
        yield from _paper_notation(self.layout, values)
        for name in (*self.layout.parities, *self.layout.facts):
            if values[name] is not None:
                yield (
                    name,
                    {True: "yes", False: "no"}[values[name]] if isinstance(values[name], bool) else str(values[name]),
                )

    def _operators(self) -> Iterator[dict[str, Any]]:
        for name, (_, operator) in zip(self.layout.operators, self.model.named, strict=True):
            value = self.values[name]
            power = ("allowed" if value else "forbidden") if isinstance(value, bool) else value
            yield {"name": name, "operator": written(self.model, operator), "power": power}

    def _predictions(self) -> Iterator[dict[str, Any]]:
        for name in self.layout.observables:
            log, quantity = self.values[name], OBSERVABLES[name]
            missing = "stable" if name == "tau_x" else "undefined"
            yield {
                "observable": name,
                "value": missing if log is None else " ".join(quantity.readable(log)).strip(),
                "source": quantity.source,
            }

    def _bound(self, bound: Bound) -> dict[str, Any]:
        value = _defined(score(bound, self.arrays)[0])
        if value is not None:
            verdict = "fail" if value < 0 else "pass"
        else:
            testable = all(self.arrays.defined(name)[0] for condition in bound.when for name in condition.names)
            verdict = (
                "not applicable" if bound.when and testable and not all_hold(bound.when, self.arrays)[0] else "untested"
            )
        about = {"statement": bound.statement, "source": bound.remarks["source"]}
        return {
            "bound": bound.id,
            "verdict": verdict,
            "margin": reported(value),
            "marginal": is_marginal(value),
            **about,
        }


_BOUND = [
    *text_columns("bound", "verdict"),
    VERDICT["margin"],
    VERDICT["marginal"],
    *text_columns("statement", "source"),
]


def _defined(value: Any) -> float | None:
    return None if isnan(value) else float(value)


def paper_notation(layout: Layout, values: Mapping[str, Any]) -> dict[str, int]:
    """Hamaguchi and Maru's exponents in P^α V^β A^γ, and their k, for a model that has their fields and Yukawas."""
    if not all(name in layout.charges for name in _HM03_FIELDS):
        return {}
    n, (alpha, t, *rest) = values["n"], (values[name] for name in _HM03_FIELDS)
    beta, gamma = (t - alpha) % n, (rest[2] + rest[3]) % n
    generated = (alpha - 3 * beta - gamma, alpha + 5 * beta + gamma, -2 * beta, 2 * beta + gamma)
    if [q % n for q in generated] != rest:
        return {}
    return {"alpha": alpha, "beta": beta, "gamma": gamma} | (
        {"k": layout.theta_order * alpha // n} if layout.theta_order else {}
    )


def _paper_notation(layout: Layout, values: Mapping[str, Any]) -> Iterator[tuple[str, str]]:
    notation = paper_notation(layout, values)
    if "k" in notation:
        yield "k", f"{notation['k']} (= {layout.theta_order}α/N)"
    if notation:
        yield "generators", "P^{alpha} V^{beta} A^{gamma}".format(**notation)
