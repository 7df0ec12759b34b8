"""What a search asks for. The CLI, the API and the web page all fill in this one type."""

import re
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from zncat.errors import InputError, located, quoted, unknown
from zncat.evaluate.scores import STATUSES
from zncat.physics.observables import ASSUMPTIONS
from zncat.quantities import units
from zncat.quantities.conditions import Condition, Scale, parse_conditions
from zncat.quantities.expressions import parse_range, split_range
from zncat.quantities.labels import MAX_N
from zncat.quantities.quantity import Quantity
from zncat.shipped import DEFAULT_BOUNDS

MAX_ITEMS = 100
_HAVE_FLAGS = {
    "model": "--model NAME",
    "status": "--status NAME",
    "label": "zncat show LABEL",
    "class": "zncat show LABEL",
}


@dataclass(frozen=True)
class Query:
    model: tuple[str, ...] = ()
    m32: str | None = None
    n: str | None = None
    where: tuple[str, ...] = ()
    bounds: str = DEFAULT_BOUNDS
    without: tuple[str, ...] = ()
    status: str | None = None  # None hides only the excluded
    equivalents: bool = False
    sort: str | None = None  # a leading "-" reverses
    columns: tuple[str, ...] = ()
    limit: int | None = None
    offset: int = 0

    @classmethod
    def of(cls, **given: Any) -> "Query":
        """From loosely typed values: a list may be one string, and None or "" leaves the default."""
        defaults = asdict(cls())
        values: dict[str, Any] = {}
        for name, value in given.items():
            if name not in defaults:
                raise unknown("filter", name, defaults)
            if value is None or (isinstance(value, str) and not value.strip()):
                continue
            if name in ("limit", "offset"):
                values[name] = _count(name, value)
            elif name == "equivalents":
                values[name] = bool(value)
            elif name == "n":
                values[name] = ",".join(_items(value, name))
            elif defaults[name] == ():
                values[name] = _items(value, name)
            else:
                values[name] = str(value).strip()
        return cls(**values)

    def __post_init__(self) -> None:
        if self.status not in (None, "all", *STATUSES):
            raise unknown("status", self.status, ("all", *STATUSES))
        self.orders()
        self._m32_conditions()

    def orders(self) -> list[tuple[int, int]]:
        """`6,22..66` as closed ranges."""
        ranges = []
        for item in self.n.split(",") if self.n else ():
            ends = split_range(item) or (item, item)
            if not all(re.fullmatch("[0-9]{0,12}", end) for end in ends):
                raise InputError(f"--n {quoted(item)}: give whole numbers and ranges, as in 6,22..66")
            low, high = int(ends[0] or 0), int(ends[1] or 10**12)
            if low > high:
                raise InputError(f"--n {item}: the range is reversed. Put the lower end first: {high}..{low}")
            ranges.append((min(low, MAX_N + 1), min(high, MAX_N + 1)))
        return ranges

    def _m32_conditions(self) -> list[Condition]:
        with located("--m32"):
            ends = parse_range(self.m32, units.MASS) if self.m32 else (None, None)
        return [
            Scale((("m32", sign),), -sign * units.log10(end), ">=")
            for sign, end in zip((1, -1), ends, strict=True)
            if end
        ]

    def conditions(self, quantities: Mapping[str, Quantity]) -> list[Condition]:
        found = self._m32_conditions()
        for text in self.where:
            with located(f"--where {quoted(text)}"):
                for condition in parse_conditions(text, {**quantities, **ASSUMPTIONS}):
                    for name in condition.names & _HAVE_FLAGS.keys():
                        raise InputError(f"for the {name}, use {_HAVE_FLAGS[name]}")
                    found.append(condition)
        return found

    def given(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        changed = ((f.name, getattr(self, f.name)) for f in fields(self) if getattr(self, f.name) != f.default)
        return {name: list(value) if isinstance(value, tuple) else value for name, value in changed}

    def command(self) -> str:
        words = ["zncat", "search"]
        for name, value in self.given().items():
            for item in [",".join(value)] if name == "columns" else value if isinstance(value, list) else [value]:
                words += [f"--{name}"] if item is True else [f"--{name}", str(item)]
        return shlex.join(words)

    def python(self) -> str:
        arguments = ", ".join(f"{name}={value!r}" for name, value in self.given().items())
        return f"zncat.open().search({arguments}).to_pandas()"


def _items(value: object, name: str) -> tuple[str, ...]:
    items = [str(item) for item in (value if isinstance(value, Iterable) and not isinstance(value, str) else [value])]
    if name not in ("where", "without"):  # these may hold commas of their own
        items = [part for item in items for part in item.split(",")]
    unique = tuple(dict.fromkeys(item.strip() for item in items if item.strip()))
    if len(unique) > (20 if name == "where" else 4 * MAX_ITEMS if name == "columns" else MAX_ITEMS):
        raise InputError(f"too many values for {name}: the limit is 20 for where, 400 for columns and else {MAX_ITEMS}")
    return unique


def _count(name: str, value: object) -> int:
    if not re.fullmatch("[0-9]{1,12}", str(value).strip()):
        raise InputError(f"{name} must be a whole number, zero or more, as in --{name} 50")
    return int(str(value))
