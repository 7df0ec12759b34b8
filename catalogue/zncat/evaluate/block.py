"""A block of one model's solutions under one bound set. Each column is read if it is held, and else computed.

This is the one evaluator: a build, a refresh, a search, `check` and `scan` all ask a block for their columns.
NumPy is imported only when something has to be computed.
"""

from collections.abc import Callable, Mapping
from functools import cached_property
from math import log10
from operator import attrgetter
from typing import TYPE_CHECKING, Any

from zncat.bounds.bound import Bound
from zncat.evaluate.columns import OUTCOME, SOLUTION, TWO_ALPHA, VERDICTS, Coded, Column, Vector, taken
from zncat.evaluate.ruling import Ruling
from zncat.evaluate.scores import UNTESTED, Verdict
from zncat.physics.magnitude import Magnitude
from zncat.physics.observables import ASSUMPTIONS

if TYPE_CHECKING:
    from zncat.evaluate.judge import Trial

Held = Callable[[str], Column | None]  # gives at least the solutions and their facts


class Block:
    def __init__(self, ruling: Ruling, size: int, held: Held, given: Mapping[str, Any] | None = None) -> None:
        self.ruling, self.layout, self.size = ruling, ruling.layout, size
        self.given = given or ruling.bounds.values
        self._held = held
        self._columns: dict[str, Column] = {}
        self._trials: dict[Bound, Trial] = {}

    def held(self, name: str) -> Column | None:
        """A column that needs no computing."""
        if name not in self._columns and (found := self._held(name)) is not None:
            self._columns[name] = found
        return self._columns.get(name)

    def __getitem__(self, name: str) -> Column:
        if (column := self._columns.get(name)) is None:
            column = self._columns[name] = self._column(name)
        return column

    def _column(self, name: str) -> Column:
        if name == VERDICTS:
            return self[OUTCOME].grouped(self.ruling.verdict)
        if name in Verdict._fields:
            return self[VERDICTS].reworded(attrgetter(name))
        if name == "n" or name in self.layout.charges or name in self.layout.parities:
            return self._part_of_solution(name)
        found = self._held(name)
        return self._computed(name) if found is None else found

    def take(self, rows: Vector) -> "Block":
        """Some of the rows. What is not held is then computed for those alone."""

        def held(name: str) -> Column | None:
            column = self.held(name)
            return None if column is None else taken(column, rows)

        return Block(self.ruling, len(range(self.size)[rows] if isinstance(rows, slice) else rows), held, self.given)

    def at(self, values: Mapping[str, Any]) -> "Block":
        """The same rows under other assumptions, which may be arrays that broadcast against the rows."""
        exact = {SOLUTION, *self.ruling.facts}
        following = {name: values[lead] for name, lead in self.ruling.bounds.following.items() if lead in values}
        given = {**self.given, **following, **values}
        return Block(self.ruling, self.size, lambda name: self.held(name) if name in exact else None, given)

    def log(self, name: str) -> Vector:
        if name not in ASSUMPTIONS:
            return self[name]
        import numpy as np

        value = self.given[name]
        return np.full(self.size, log10(value)) if isinstance(value, float) else np.log10(value) + np.zeros(self.size)

    def ratio(self, name: str) -> tuple[Vector, Vector]:
        import numpy as np

        top = np.asarray(self[self.layout.stored_name(name)])
        bottom = np.asarray(self[TWO_ALPHA]) if self.layout.quantities[name].kind == "power" else 1
        finite = np.isfinite(top)
        return np.where(finite, top, np.isinf(top)).astype(np.int64), np.where(finite, bottom, 0).astype(np.int64)

    def power(self, stored_name: str) -> Vector:
        return self._floats(stored_name) / self._floats(TWO_ALPHA)

    def choice(self, name: str) -> Coded:
        column: Coded = self[self.layout.stored_name(name)]
        return column

    def trial(self, bound: Bound) -> "Trial":
        from zncat.evaluate.judge import trial

        if bound not in self._trials:
            exact, first_rules = self.ruling.is_exact(bound), self.ruling.first_rules
            self._trials[bound] = trial(bound, self, exact=exact, first_rules=first_rules)
        return self._trials[bound]

    def _part_of_solution(self, name: str) -> Column:
        n, variant, *charges = self[SOLUTION]
        if name in self.layout.parities:
            return Coded(variant, self.layout.parities[name])
        return n if name == "n" else charges[self.layout.charges[name]]

    def _computed(self, name: str) -> Column:
        import numpy as np

        from zncat.evaluate.judge import outcomes

        if name == OUTCOME:
            return outcomes([self.trial(bound) for bound in self.ruling.applying], self.size)
        if name in ("deciding_bound", "margin"):
            return self._deciding[name == "margin"]
        with np.errstate(all="ignore"):  # zero, infinite and undefined are all values here
            log = self._defined(name) if name in self.ruling.definitions else self._predicted(name)
            return log + np.zeros(self.size)  # which gives every row a value, and makes 0 of −0

    @cached_property
    def _deciding(self) -> tuple[Coded, Vector]:
        from zncat.evaluate.judge import deciding

        bounds, decided = self.ruling.excluding, self["status"].where(lambda status: status != UNTESTED)
        return deciding([bound.id for bound in bounds], [self.trial(bound) for bound in bounds], decided)

    def _predicted(self, name: str) -> Vector:
        formula = self.layout.formulas[name]
        return formula.function(*map(self._input, formula.inputs)).log10

    def _input(self, name: str) -> Any:
        if name in ASSUMPTIONS:
            return self.given[name]
        if name in self.layout.formulas:
            return Magnitude(self._floats(name))
        if isinstance(self[name], Coded):
            return self[name].where(bool)
        return self.power(name) if name in self.layout.powers else self._floats(name)

    def _floats(self, name: str) -> Vector:
        import numpy as np

        return np.asarray(self[name], dtype=float)

    def _defined(self, name: str) -> Vector:
        definition = self.ruling.definitions[name]
        logs = [k * self.log(term) for term, k in definition.terms]
        logs += [k * self.power(self.layout.stored_name(power)) * self["eps"] for power, k in definition.powers]
        return sum(logs, definition.offset)
