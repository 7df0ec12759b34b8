"""One model's quantities as SQL expressions. It notes which tables they come from, and joins only those."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import reduce
from math import isqrt, log10
from typing import Any

from sqlalchemy import BigInteger, Connection, Double, FromClause, case, cast, false, func, literal

from zncat.bounds.sets import BoundSet
from zncat.evaluate.scores import MARGINAL_BELOW, STABLE
from zncat.models.layout import Layout
from zncat.store import schema
from zncat.store.database import is_sqlite
from zncat.store.models import StoredModel
from zncat.store.sets import Ruling

Expression = Any
_REPRESENTATIVE = schema.solution.alias("representative")


@dataclass(frozen=True)
class Source:
    """Where one model's rows are, under one bound set."""

    model_id: int
    layout: Layout
    scenarios: Mapping[str, int]
    assumptions: Mapping[str, float]
    sqlite: bool

    @classmethod
    def of(cls, connection: Connection, model: StoredModel, ruling: Ruling, bounds: BoundSet) -> "Source":
        return cls(model.id, model.layout, ruling.scenarios, bounds.values, is_sqlite(connection))


@dataclass
class SqlColumns:
    source: Source
    base: FromClause  # has a class_key, and may have a key and a verdict
    bounds: Sequence[str] = ()
    _joins: dict[FromClause, Expression] = field(default_factory=dict)

    def joined(self) -> FromClause:
        return reduce(lambda left, join: left.join(*join), self._joins.items(), self.base)

    def _table(self, table: FromClause, owner: int, key: str) -> Any:
        if table is not self.base and table not in self._joins:
            self._joins[table] = (table.c[0] == owner) & (table.c[1] == self.base.c[key])
        return table.c

    @property
    def member(self) -> Any:
        return self._table(schema.solution, self.source.model_id, "key")

    @property
    def representative(self) -> Any:
        return self._table(_REPRESENTATIVE, self.source.model_id, "class_key")

    @property
    def of_class(self) -> Any:
        return self._table(schema.symmetry_class, self.source.model_id, "class_key")

    def observable(self, name: str) -> Expression:
        kind = schema.KIND[name]
        return self._table(schema.metadata.tables[kind], self.source.scenarios[kind], "class_key")[name]

    def stored(self, name: str) -> Expression:
        """The column that holds a quantity: for a power its numerator, and for a choice its code."""
        layout = self.source.layout
        if name in layout.observables:
            return self.observable(name)
        if name in layout.charges:
            return self.member[f"q{layout.charges[name]}"]
        if name in layout.operators:
            return self.of_class[f"r{layout.operators.index(name)}"]
        if name in layout.parities:
            return self.of_class.variant
        if name in layout.facts:
            return self.of_class.stable_reason.is_not(None) if name == "stable" else self.of_class[name]
        if name == "n":
            return self.member.n
        return self.base.c[{"deciding_bound": "bound", "marginal": "margin"}.get(name, name)]

    def is_power(self, name: str) -> bool:
        return self.source.layout.quantities[name].kind == "power"

    # The rest is bounds.evaluation.Columns.

    def log(self, name: str) -> Expression:
        if name in self.source.assumptions:
            return literal(log10(self.source.assumptions[name]), Double)
        return case((self.stored("stable"), STABLE), else_=self.stored(name)) if name == "tau_x" else self.stored(name)

    def ratio(self, name: str) -> tuple[Expression, Expression]:
        return cast(self.stored(name), BigInteger), self.of_class.two_alpha if self.is_power(name) else 1

    def defined(self, name: str) -> Expression:
        if name in ("marginal", "stable"):
            return ~false()
        return (self.log(name) if name == "tau_x" or name in self.source.assumptions else self.stored(name)).is_not(
            None
        )

    def equals(self, name: str, value: str | bool) -> Expression:
        column, layout = self.stored(name), self.source.layout
        codes = self.bounds if name == "deciding_bound" else layout.parities.get(name)
        if codes is not None:
            return column.in_([i for i, code in enumerate(codes) if code == value])
        if isinstance(value, str):
            return column == value
        if name == "marginal":
            column = func.coalesce(func.abs(column), MARGINAL_BELOW) < MARGINAL_BELOW
        truth = column == 0 if name in layout.operators else column
        return truth if value else ~truth

    def select(self, cases: Sequence[tuple[Expression, Expression]]) -> Expression:
        return case(*cases)

    def least(self, values: Sequence[Expression]) -> Expression:
        if len(values) == 1:
            return values[0]
        if self.source.sqlite:
            return func.min(*values, type_=Double)
        return func.least(*values, type_=Double) + 0 * reduce(operator.add, values)  # LEAST would skip a NULL

    def filled(self, value: Expression, default: float) -> Expression:
        return func.coalesce(value, default)

    def interpolate(self, x: Expression, segments: Sequence[tuple[float, float, float]]) -> Expression:
        def last_below(options: Sequence[tuple[float, Expression]]) -> Expression:
            cases = [(x >= start, value) for start, value in reversed(options[1:])]
            return case(*cases, else_=options[0][1]) if cases else options[0][1]

        # Two levels of CASE: a long curve costs √n tests a row, and stays within SQLite's depth of nesting.
        lines, size = [(x0, y0 + slope * (x - x0)) for x0, y0, slope in segments], isqrt(len(segments))
        return last_below([(lines[i][0], last_below(lines[i : i + size])) for i in range(0, len(lines), size)])
