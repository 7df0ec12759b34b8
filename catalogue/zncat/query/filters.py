"""A query's filters, put to a block of solutions."""

import operator
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, reduce

from zncat.bounds.sets import BoundSet
from zncat.errors import unknown
from zncat.evaluate.block import Block
from zncat.evaluate.columns import Vector
from zncat.evaluate.conditions import holds
from zncat.quantities.conditions import Choice, Condition, Exact
from zncat.store.models import Place

_LISTS = ("caveats", "untested")  # `= ID` asks whether the list has that id
_EMPTY = "none"


@dataclass(frozen=True)
class Filters:
    typed: Mapping[str, Sequence[Condition]]  # by the flag that gave them
    orders: Sequence[tuple[int, int]]

    @cached_property
    def conditions(self) -> list[Condition]:
        return [condition for conditions in self.typed.values() for condition in conditions]

    def on_members(self, block: Block) -> bool:
        """Whether they can tell the members of a class apart."""
        return bool(self.orders) or any(c.names & {"n", *block.layout.charges} for c in self.conditions)

    def may_match(self, place: Place) -> bool:
        return not self.orders or any(low <= place.n_max and place.n_min <= high for low, high in self.orders)

    def masks(self, block: Block) -> list[Vector]:
        masks = [matches(condition, block) for condition in self.conditions]
        if self.orders:
            n = block["n"]
            masks.append(reduce(operator.or_, ((low <= n) & (n <= high) for low, high in self.orders)))
        return masks


def matches(condition: Condition, block: Block) -> Vector:
    if isinstance(condition, Choice) and condition.name in _LISTS:
        listed = block.choice(condition.name).reworded(lambda ids: f",{ids or _EMPTY},")
        return listed.where(lambda ids: (f",{condition.value}," in ids) == (condition.relation == "=="))
    if isinstance(condition, Exact) and (negative := _negative_charge(condition, block)):
        name, charge = negative
        is_congruent = (block.ratio(name)[0] - charge) % block["n"] == 0
        return is_congruent if condition.relation == "==" else ~is_congruent
    return holds(condition, block)


def _negative_charge(condition: Exact, block: Block) -> tuple[str, int] | None:
    """Charges are kept from 0 to N − 1, so `q_h = -2` means N − 2."""
    for (factor, name), (number, other) in ((condition.left, condition.right), (condition.right, condition.left)):
        if name in block.layout.charges and other is None and factor == 1 and number < 0:
            return (name, number) if condition.relation in ("==", "!=") else None
    return None


def check_choices(conditions: Sequence[Condition], bounds: BoundSet) -> None:
    """A misspelt id would match nothing, in silence."""
    ids = [bound.id for bound in bounds.bounds]
    known = {"deciding_bound": ids, "untested": [*ids, _EMPTY]}
    known["caveats"] = [*(bound.id for bound in bounds.bounds if bound.caveat), _EMPTY]
    for condition in conditions:
        if isinstance(condition, Choice) and condition.value not in known.get(condition.name, [condition.value]):
            raise unknown("caveat" if condition.name == "caveats" else "bound", condition.value, known[condition.name])
