"""What a search asks for. The CLI, the API and the web page all fill in this one type."""

import re
import shlex
from collections.abc import Iterable, Mapping
from dataclasses import asdict, dataclass, fields
from typing import Any

from zncat.bounds.sets import parse_settings
from zncat.errors import InputError, located, quoted, unknown
from zncat.evaluate.scores import STATUSES
from zncat.physics.observables import ASSUMPTIONS, OBSERVABLES
from zncat.quantities.conditions import Choice, Condition, parse_conditions, range_conditions
from zncat.quantities.labels import parse_orders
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
    set: tuple[str, ...] = ()  # other assumptions, as in mu=2TeV
    equivalents: bool = False
    distinct: bool = False
    sort: str | None = None  # a leading "-" reverses
    columns: tuple[str, ...] = ()
    limit: int | None = None
    offset: int = 0
    drop_empty: bool = False  # data formats leave out the columns that no row fills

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
            elif name in ("equivalents", "distinct", "drop_empty"):
                values[name] = bool(value)
            elif name == "set":
                values[name] = tuple(f"{key}={text}" for key, text in parse_settings(value).items())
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
        if self.equivalents and self.distinct:
            raise InputError("give --equivalents for every member of a class, or --distinct for one row a symmetry")
        self.orders()
        self._m32_conditions()

    def orders(self) -> list[tuple[int, int]]:
        return parse_orders(self.n)

    def _m32_conditions(self) -> list[Condition]:
        with located("--m32"):
            return range_conditions(self.m32, OBSERVABLES["m32"]) if self.m32 else []

    def conditions(self, quantities: Mapping[str, Quantity]) -> dict[str, list[Condition]]:
        """By the filter that gives them, as it was typed."""
        found = {f"--m32 {self.m32}": self._m32_conditions()} if self.m32 else {}
        for text in self.where:
            with located(flag := f"--where {quoted(text)}"):
                found[flag] = list(parse_conditions(text, {**ASSUMPTIONS, **quantities}, as_printed=True))
                for name in {name for condition in found[flag] for name in condition.names} & _HAVE_FLAGS.keys():
                    raise InputError(f"for the {name}, use {_HAVE_FLAGS[name]}")
                if any(isinstance(condition, Choice) and condition.name == "symmetry" for condition in found[flag]):
                    raise InputError("for a symmetry, use zncat show LABEL, or --distinct to list each once")
        return found

    def given(self) -> dict[str, Any]:
        """The fields that differ from their defaults."""
        changed = ((f.name, getattr(self, f.name)) for f in fields(self) if getattr(self, f.name) != f.default)
        return {name: list(value) if isinstance(value, tuple) else value for name, value in changed}

    def command(self) -> str:
        words = ["zncat", "search"]
        for name, value in self.given().items():
            flag = f"--{name.replace('_', '-')}"
            for item in [",".join(value)] if name == "columns" else value if isinstance(value, list) else [value]:
                words += [flag] if item is True else [flag, str(item)]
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
