"""A plot's axes. Observables are drawn as their log10 on a linear scale, since no double holds 1e-15000."""

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from zncat.errors import InputError, located, quoted
from zncat.evaluate.arrays import Array
from zncat.output.cells import is_numeric
from zncat.quantities import units
from zncat.quantities.columns import column_index, columns_of, find_column
from zncat.quantities.expressions import parse_product, parse_range, split_range
from zncat.quantities.quantity import Quantity
from zncat.result import View

if TYPE_CHECKING:
    from matplotlib.axis import Axis as DrawnAxis

_WIDEST = 60  # decades; an axis with more shows only the allowed solutions and their surroundings


@dataclass(frozen=True)
class Axis:
    quantity: Quantity

    @classmethod
    def named(cls, table: View, name: str) -> "Axis":
        column = find_column(column_index(table.quantities.values()), name)
        if not is_numeric(column):
            raise InputError(f"{name} is no number, so it cannot be an axis. Choose one such as m32, y or n")
        return cls(column.quantity)

    @property
    def logarithmic(self) -> bool:
        return self.quantity.kind == "scale"

    @property
    def key(self) -> str:
        return columns_of([self.quantity])[self.logarithmic].key

    def given_limits(self, text: str | None, flag: str) -> tuple[float | None, float | None]:
        with located(flag):
            if not text:
                return None, None
            if self.logarithmic:
                low, high = (units.log10(end) if end else None for end in parse_range(text, self.quantity.dimension))
                return low, high
            ends = [parse_product(end) if end else None for end in split_range(text) or ()]
            if not ends or any(
                end and (end.powers or end.dimension != units.NUMBER or abs(end.number) > 1e9) for end in ends
            ):
                raise InputError(f"{quoted(text)} is not a range of numbers, as in 0..2")
            low, high = (float(end.number) if end else None for end in ends)
            return low, high

    def limits(self, values: Array, focus: Array, given: tuple[float | None, float | None]) -> tuple[float, float]:
        """All values if they fit; otherwise the bulk of those in focus, with room around it."""
        low, high = (values.min(), values.max()) if len(values) else (0, 1)
        if high - low > _WIDEST and self.quantity.kind != "integer":
            inner, outer = np.percentile(focus, [1, 99]) if len(focus) else np.percentile(values, [25, 75])
            room = max((outer - inner) / 2, 12)
            low, high = max(low, inner - room), min(high, outer + room)
        pad = (high - low) / 20 or 1
        low, high = low - pad if given[0] is None else given[0], high + pad if given[1] is None else given[1]
        if low >= high and None not in given:
            raise InputError(f"the range of {self.quantity.name} is empty. Put the lower end first")
        return (float(low), float(high)) if low < high else (high - 1, high) if given[0] is None else (low, low + 1)

    def decorate(self, drawn: "DrawnAxis", limits: tuple[float, float]) -> None:
        from matplotlib.ticker import FixedLocator, MaxNLocator

        quantity, unit = self.quantity, self.quantity.dimension.unit
        name = f"${quantity.latex}$" if quantity.latex else quantity.name
        drawn.set_label_text(name + rf" [$\mathrm{{{unit}}}$]" * bool(unit))
        drawn.set_major_locator(
            MaxNLocator(7, integer=self.logarithmic or quantity.kind == "integer", steps=[1, 2, 5, 10])
        )
        if self.logarithmic:
            drawn.set_major_formatter(lambda log, _: _power_of_ten(log))
        if self.logarithmic and limits[1] - limits[0] < 8:
            decades = np.arange(np.floor(limits[0]), limits[1])
            ticks = (decades[:, None] + np.log10(np.arange(1, 10))).ravel()
            drawn.set_minor_locator(FixedLocator(ticks.tolist()))
            if limits[1] - limits[0] < 2:  # too narrow to be told by powers of ten alone
                evenly = np.array(MaxNLocator(4).tick_values(*10 ** (np.array(limits) - decades[0])))
                marks = (
                    decades[:, None] + np.log10([1, 2, 5])
                    if limits[1] - limits[0] > 0.7
                    else decades[0] + np.log10(evenly[evenly > 0])
                )
                drawn.set_major_locator(FixedLocator(marks.ravel().tolist()))


def _power_of_ten(log: float) -> str:
    exponent = int(np.floor(log + 1e-9))
    mantissa = f"{10 ** (log - exponent):.6g}"
    return "$" + rf"{mantissa}{{\times}}" * (mantissa != "1") + f"10^{{{exponent}}}$"
