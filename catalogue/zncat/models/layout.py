"""What a model's solutions look like from outside: their labels and their columns. A search needs no more."""

import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from functools import cached_property
from itertools import product

from zncat.physics import observables
from zncat.physics.observables import FACTS, OBSERVABLES, POWERS
from zncat.quantities.quantity import Quantity, by_name

MAX_CHARGES = 32  # θ's included
MAX_OPERATORS = 16


@dataclass(frozen=True)
class Layout:
    name: str
    description: str
    source: str
    r_symmetry: bool
    fields: Sequence[str]  # θ first, also where it is neutral
    operators: Sequence[str]  # a power's name, or `<name>_allowed` where no power exists
    variant_fields: Sequence[str]
    facts: Sequence[str]
    last_order: int | None  # no solution has a greater N; None for an infinite family
    theta_order: int  # α/N is a multiple of one over this; 0 if it is free

    def to_json(self) -> str:
        return json.dumps(asdict(self))

    @classmethod
    def from_json(cls, text: str) -> "Layout":
        return cls(**json.loads(text))

    @cached_property
    def variants(self) -> list[tuple[str, ...]]:
        return list(product(("even", "odd"), repeat=len(self.variant_fields)))

    @cached_property
    def charges(self) -> dict[str, int]:
        """Each charge's name and its place among `fields`."""
        return {observables.charge(field).name: i for i, field in enumerate(self.fields) if i or self.r_symmetry}

    @cached_property
    def parities(self) -> dict[str, list[str]]:
        """Each variant column's name and its value in every variant."""
        fields = enumerate(self.variant_fields)
        return {observables.parity(field).name: [variant[i] for variant in self.variants] for i, field in fields}

    @cached_property
    def observables(self) -> list[str]:
        has = {*self.operators, *self.facts}
        return [name for name, quantity in OBSERVABLES.items() if has.issuperset(quantity.needs)]

    @cached_property
    def class_quantities(self) -> dict[str, Quantity]:
        """What all members of a class share, and bounds may therefore name."""
        return by_name(
            [
                *map(_operator, self.operators),
                *(OBSERVABLES[name] for name in self.observables),
                *map(observables.parity, self.variant_fields),
                *(FACTS[name] for name in self.facts),
            ]
        )

    @cached_property
    def quantities(self) -> dict[str, Quantity]:
        charges = by_name(observables.charge(self.fields[i]) for i in self.charges.values())
        return observables.IDENTITY | observables.VERDICT | charges | self.class_quantities

    def group(self, n: int) -> str:
        return f"Z{n}R" if self.r_symmetry else f"Z{n}"

    def label(self, n: int, charges: Sequence[int], variant: int) -> str:
        written = "-".join(map(str, charges if self.r_symmetry else charges[1:]))
        return ".".join((self.name, self.group(n), written, *self.variants[variant]))

    def completeness(self, complete_to: int) -> str:
        if self.last_order is not None and complete_to >= self.last_order:
            return "every N"
        return f"N <= {complete_to}" if complete_to > 1 else "no N yet"


def _operator(name: str) -> Quantity:
    if name.endswith("_allowed"):
        return Quantity(name, "flag", "whether the symmetry allows this operator")
    return POWERS.get(name) or Quantity(name, "power", "power of ε in this operator")
