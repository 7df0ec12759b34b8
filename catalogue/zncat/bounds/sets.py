"""A bound set with everything that it inherits, and the form in which a database keeps it."""

import json
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from zncat.bounds.bound import Bound, parse_bound
from zncat.errors import located, unknown
from zncat.models.layout import Layout
from zncat.physics.observables import ASSUMPTIONS, CALCULATED, FACTS, OBSERVABLES, POWERS, STANDARD
from zncat.quantities.expressions import parse_float
from zncat.quantities.quantity import Quantity
from zncat.reading.text import digest

# What every bound may name. Users' models add their own operators.
VOCABULARY = POWERS | OBSERVABLES | FACTS | CALCULATED | ASSUMPTIONS | {"x_parity": STANDARD["x_parity"]}


def assumption_value(name: str, text: object) -> float:
    if name not in ASSUMPTIONS:
        raise unknown("assumption", name, ASSUMPTIONS)
    with located(name):
        return parse_float(text, ASSUMPTIONS[name].dimension)


@dataclass(frozen=True)
class BoundSet:
    name: str
    description: str
    assumptions: Mapping[str, str]  # as written
    tables: list[Mapping[str, Any]]  # the bounds as written
    extra: Mapping[str, Any]  # the kind of each quantity that only a user's model has
    stored_digest: str | None = None

    @cached_property
    def bounds(self) -> list[Bound]:
        vocabulary = VOCABULARY | {name: Quantity(name, kind) for name, kind in self.extra.items()}
        return [parse_bound(table, vocabulary) for table in self.tables]

    @cached_property
    def values(self) -> dict[str, float]:
        """The assumptions in GeV."""
        return {name: assumption_value(name, text) for name, text in self.assumptions.items()}

    @cached_property
    def digest(self) -> str:
        """Of the content: the same for any spelling, order or encoding of it."""
        if self.stored_digest:  # which spares a search the parsing of the bounds
            return self.stored_digest
        bounds = ((bound.rule, bound.remarks) for bound in sorted(self.bounds, key=lambda bound: bound.id))
        return digest([self.description, self.values, *bounds])

    @property
    def reference(self) -> str:
        return f"{self.name}@{self.digest}"

    @property
    def provenance(self) -> dict[str, Any]:
        stamp = {"name": self.name, "digest": self.digest}
        return {"bounds": stamp, "assumptions": dict(self.assumptions)}

    def for_model(self, layout: Layout, without: Iterable[str] = ()) -> list[Bound]:
        """The bounds that apply, by id, so that their order in the file decides no tie."""
        kept = (b for b in self.bounds if b.id not in without and b.applies_to(layout.class_quantities))
        return sorted(kept, key=lambda bound: bound.id)

    def to_json(self) -> str:
        return json.dumps({key: getattr(self, key) for key in ("description", "assumptions", "tables", "extra")})

    @classmethod
    def from_json(cls, name: str, stored_digest: str | None, text: str) -> "BoundSet":
        return cls(name=name, stored_digest=stored_digest, **json.loads(text))


def differences(old: BoundSet | None, new: BoundSet) -> list[dict[str, str | None]]:
    """What was added, removed or changed, among the assumptions and the bounds."""
    changes: list[tuple[str, str, str | None, str | None]] = []
    if old:
        moved = (name for name in new.values if old.values.get(name) != new.values[name])
        changes += [(name, "assumption", old.assumptions.get(name), new.assumptions[name]) for name in moved]
    before, after = ({bound.id: bound for bound in side.bounds} if side else {} for side in (old, new))
    for name in before | after:
        a, b = before.get(name), after.get(name)
        if not (a and b):
            changes.append((name, "added" if b else "removed", a.statement if a else None, b.statement if b else None))
        elif a.rule != b.rule:
            changes.append((name, "changed", a.statement, b.statement))
        else:
            edited = (key for key, text in a.remarks.items() if text != b.remarks[key])
            changes += [(name, key, str(a.remarks[key] or ""), str(b.remarks[key] or "")) for key in edited]
    return [dict(zip(("id", "change", "old", "new"), change, strict=True)) for change in changes]
