"""What a named quantity is: its kind, its dimension and its meaning."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from zncat.quantities.units import NUMBER, Dimension, readable, scientific

# A scale is positive and kept as its log10. A power is an exact fraction.
Kind = Literal["scale", "power", "integer", "real", "flag", "text"]


@dataclass(frozen=True)
class Quantity:
    name: str
    kind: Kind
    meaning: str = ""
    latex: str = ""
    dimension: Dimension = NUMBER
    source: str = ""
    in_gev: bool = False  # shown so at any size, as its paper has it
    infinite: str = "infinite"  # what an infinite value is called

    def readable(self, log: float) -> tuple[str, str]:
        return (scientific(log), "GeV") if self.in_gev else readable(log, self.dimension)


def by_name(quantities: Iterable[Quantity]) -> dict[str, Quantity]:
    return {quantity.name: quantity for quantity in quantities}
