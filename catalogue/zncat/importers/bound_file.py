"""The bound file that an import writes."""

import re
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from zncat.bounds.library import Library, Source, check_name
from zncat.errors import InputError
from zncat.importers.curves import Axis, import_curve
from zncat.importers.pdg import nucleon_limits
from zncat.reading.toml import literal


def import_bounds(
    origin: str, name: str | None, extends: str, x: Axis, y: Axis, limit: str | None, remarks: Mapping[str, str | None]
) -> str:
    """The text of a bound file, made from `pdg` or from a table, and checked as any other would be."""
    tables: Sequence[Mapping[str, Any]]
    if origin == "pdg":
        if any((*remarks.values(), limit, x.observable, y.observable)):
            raise InputError(
                "`pdg` brings its own ids, sources and observables. Give only --name, --extends and --output"
            )
        (description, tables), stem = nucleon_limits(), "pdg-nucleon"
    else:
        path = Path(origin).expanduser()
        stem, description = re.sub(r"[^\w.+-]+", "-", path.stem).strip("-.+") or "imported", ""
        given = {key: text for key, text in remarks.items() if text}
        tables = [{"id": stem, "source": path.name} | given | import_curve(path, x, y, limit)]
    head = {"name": check_name(name or stem), "description": description}
    blocks = [f"[[bound]]\n{_lines(table)}" for table in tables]
    Library().resolve(Source(head["name"], "\n".join([_lines(head), *blocks])), origin)
    return "\n".join([_lines(head | {"extends": extends}), *blocks])


def _lines(table: Mapping[str, Any]) -> str:
    def written(value: object) -> str:
        return (
            "[\n" + "".join(f"  {literal(row)},\n" for row in value) + "]"
            if isinstance(value, list)
            else literal(value)
        )

    return "".join(f"{key} = {written(value)}\n" for key, value in table.items() if value)
