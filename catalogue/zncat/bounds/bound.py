"""One bound: a `[[bound]]` table, read and checked."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from zncat.bounds.curves import Curve, is_curve, parse_curve
from zncat.errors import InputError, located, quoted
from zncat.physics.observables import ASSUMPTIONS, CALCULATED
from zncat.quantities.conditions import Condition, Scale, parse_conditions
from zncat.quantities.quantity import Quantity
from zncat.reading.toml import value

DESCRIPTIVE = ("source", "cl", "assumes", "note")
KEYS = ("id", "require", "exclude", "points", "when", *DESCRIPTIVE, "second_hand")


@dataclass(frozen=True)
class Bound:
    id: str
    conditions: tuple[Condition, ...]
    excludes: bool  # the conditions describe what is ruled out, not what is required
    curve: Curve | None
    when: tuple[Condition, ...]
    written: Mapping[str, Any]

    @property
    def subjects(self) -> set[str]:
        """The quantities that it limits."""
        return {self.curve.x, self.curve.y} if self.curve else {n for c in self.conditions for n in c.names}

    @property
    def names(self) -> set[str]:
        return self.subjects | {name for condition in self.when for name in condition.names}

    @property
    def rule(self) -> str:
        """Everything that decides a verdict, however it was spelt."""
        return repr((self.id, self.conditions, self.excludes, self.curve, self.when))

    @property
    def remarks(self) -> dict[str, Any]:
        described = {key: str(self.written[key]).strip() if key in self.written else None for key in DESCRIPTIVE}
        return described | {"second_hand": self.written.get("second_hand", False)}

    @property
    def statement(self) -> str:
        text = f"not ({self.written['exclude']})" if self.excludes else self.written["require"]
        points = f", {len(self.curve.xs)} points" if self.curve else ""
        return text + points + (f", when {self.written['when']}" if self.when else "")

    def applies_to(self, quantities: Mapping[str, Quantity]) -> bool:
        """Whether a model with these quantities has all that the bound names."""
        if self.names <= ASSUMPTIONS.keys():
            return self.names <= {name for quantity in quantities.values() for name in quantity.assumes}
        return self.names <= quantities.keys() | ASSUMPTIONS.keys()


def parse_bound(table: Mapping[str, Any], vocabulary: Mapping[str, Quantity]) -> Bound:
    identifier = value(table, "id", str).strip()
    if not (0 < len(identifier) <= 100 and identifier.isprintable()):
        raise InputError("an id is one line of 1 to 100 characters")
    if ("require" in table) == ("exclude" in table):
        raise InputError('give either require or exclude, as in require = "m32 < 4.7 eV"')
    for key in ("source", "assumes", "note"):
        value(table, key, str, "")
    value(table, "second_hand", bool, False)
    if type(table.get("cl", "")) not in (str, int, float):
        raise InputError('write the confidence level as in cl = "95%"')
    key = "require" if "require" in table else "exclude"
    text = value(table, key, str)
    with located(f"{key} = {quoted(text)}"):
        curve = parse_curve(key, text, table) if is_curve(text, table) else None
        conditions = () if curve else parse_conditions(text, vocabulary)
    with located(f"when = {quoted(table.get('when'))}"):
        when = parse_conditions(value(table, "when", str), vocabulary) if "when" in table else ()
    bound = Bound(identifier, conditions, key == "exclude", curve, when, table)
    calculated = bound.names & CALCULATED.keys()
    if calculated and (len(bound.names - ASSUMPTIONS.keys()) > 1 or not is_plain_limit(bound, min(calculated))):
        raise InputError(f'{min(calculated)} takes a plain limit, as in require = "{min(calculated)} > 1e33 yr"')
    return bound


def is_plain_limit(bound: Bound, name: str) -> bool:
    """Whether, once the assumptions are given, it only sets a least or greatest value of one observable."""
    conditions = bound.conditions
    inequalities = all(isinstance(c, Scale) and c.relation[0] == ">" and name in c.names for c in conditions)
    unconditional = all(condition.names <= ASSUMPTIONS.keys() for condition in bound.when)
    alone = bound.names - ASSUMPTIONS.keys() == {name}
    return bool(conditions) and inequalities and unconditional and alone and not bound.excludes
