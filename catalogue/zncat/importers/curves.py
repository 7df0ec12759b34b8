"""An experiment's table of limits, from CSV or HEPData YAML, as the points of a curve."""

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from zncat.bounds.curves import MAX_POINTS, curve_axes
from zncat.errors import InputError, located, quoted, unknown
from zncat.physics.observables import ASSUMPTIONS, OBSERVABLES
from zncat.quantities import units
from zncat.quantities.expressions import parse_product, parse_quantity
from zncat.quantities.quantity import Quantity
from zncat.quantities.units import NUMBER
from zncat.reading.table import Table, read_table
from zncat.reading.text import read_text

_BRACKETS = re.compile(r"[\[(]([^\[\]()]*)[\])]\s*$")
_TRAILING = re.compile(r"(?:/|,|_|\s)\s*([^\W\d_]+)\s*$")
_ANY_CASE = {name.lower(): name for name in ("eV", "keV", "GeV", "TeV", "s", "yr", "years")}  # but not meV and MeV
_RELATIONS = {">": "lower", "≥": "lower", "<": "upper", "≤": "upper"}


@dataclass(frozen=True)
class Axis:
    """What the user says of one axis. Whatever is None is taken from the table."""

    flag: str
    observable: str | None
    column: str | None
    unit: str | None


def import_curve(path: Path, x: Axis, y: Axis, limit: str | None) -> dict[str, Any]:
    """The `require` and `points` of a bound."""
    table = _read_hepdata(path) if path.suffix.lower() in (".yaml", ".yml") else read_table(path)
    with located(str(path)):
        if len(table.rows) > MAX_POINTS:
            raise InputError(f"a curve may have at most {MAX_POINTS} points")
        i, j = _columns(table, x, y)
        quantities = curve_axes(_observable(table, i, x), _observable(table, j, y))
        stated = {_RELATIONS[row[j][0]] for _, row in table.rows if row[j][:1] in _RELATIONS} | {limit} - {None}
        if stated not in ({"lower"}, {"upper"}):
            raise InputError(
                f"say whether the table gives the least or the greatest {quantities[1].name}: --limit lower|upper"
            )
        columns = [_values(table, *entry) for entry in zip((i, j), quantities, (x, y), strict=True)]
    points = sorted(set(zip(*columns, strict=True)))
    return {
        "require": f"{quantities[1].name} {'>' if 'lower' in stated else '<'} curve({quantities[0].name})",
        "points": [[text for _, text in point] for point in points],
    }


def _name(heading: str) -> str:
    return re.sub(r"_(gev|s)$", "", re.split(r"[\s\[(/,]", heading.strip())[0].lower())


def _columns(table: Table, x: Axis, y: Axis) -> tuple[int, int]:
    width = len(table.rows[0][1])
    i, j = _column(table, x), _column(table, y)
    numeric = [k for k in range(width) if width == 2 or table.has_numbers(k)]
    if len(numeric) == 2:
        if i is None and j is None and table.header and _name(table.header[numeric[1]]) in ("m32", "m_x"):
            numeric.reverse()
        i = i if i is not None else next(k for k in numeric if k != j)
        j = j if j is not None else next(k for k in numeric if k != i)
    if i is None or j is None or i == j:
        listing = ", ".join(f"{k + 1}: {heading}" for k, heading in enumerate(table.header)) or f"1 to {width}"
        raise InputError(f"choose two of its columns with --x-column and --y-column ({listing})")
    return i, j


def _column(table: Table, axis: Axis) -> int | None:
    if axis.column and axis.column.isdecimal() and 1 <= int(axis.column) <= len(table.rows[0][1]):
        return int(axis.column) - 1
    wanted = (axis.column or axis.observable or "").lower()
    matches = [i for i, heading in enumerate(table.header) if wanted and wanted in (heading.lower(), _name(heading))]
    if axis.column:
        matches = matches or [i for i, heading in enumerate(table.header) if wanted in heading.lower()]
        if not matches:
            raise unknown("column", axis.column, table.header)
    return matches[0] if len(matches) == 1 else None


def _observable(table: Table, column: int, axis: Axis) -> str:
    name = axis.observable or (_name(table.header[column]) if table.header else "")
    if not axis.observable and name not in OBSERVABLES | ASSUMPTIONS:
        raise InputError(f"say what column {column + 1} holds, as in --x m32 --y tau_gravitino")
    return name


def _heading_unit(heading: str) -> str | None:
    heading = re.sub(r"\\(mathrm|text|rm)|\\[,; ]|[$~]", " ", heading).replace("\\times", "×")
    if re.search(r"\b(log|lg|ln)(?![a-z])", heading, re.IGNORECASE):
        raise InputError(f"the column {quoted(heading)} holds logarithms. Give the values themselves")
    if bracketed := _BRACKETS.search(heading):
        return re.sub(r"(?<!\^)\{([^{}]*)\}", r"\1", bracketed[1]).strip() or None
    word = trailing[1] if (trailing := _TRAILING.search(heading)) else ""
    if (word in units.UNITS or word == "gev") and re.search(r"10\s*[\^*⁰-⁹¹²³]|1e[-+\d]", heading):
        raise InputError(f"put the factor and the unit of {quoted(heading)} in brackets, as in tau [1e20 yr]")
    return word if word in units.UNITS else "GeV" if word == "gev" else None


def _unit(table: Table, column: int, quantity: Quantity, axis: Axis) -> str:
    """The unit of a column, which may carry a factor, as `1e20 yr` does."""
    written = _heading_unit(table.header[column]) if table.header else None
    written = _ANY_CASE.get((written or "").lower(), written)
    try:
        size = parse_quantity(written, quantity.dimension) if written else None
    except InputError as error:
        if not axis.unit or written in units.UNITS:
            raise InputError(
                f"the unit of column {column + 1}: {error}. Check --{axis.flag}, or give --{axis.flag}-unit"
            ) from None
        size = None
    if axis.unit and size not in (None, parse_quantity(axis.unit, quantity.dimension)):
        raise InputError(f"--{axis.flag}-unit {axis.unit} contradicts the table's {quoted(written)}")
    return axis.unit or written or ""


def _values(table: Table, column: int, quantity: Quantity, axis: Axis) -> list[tuple[float, str]]:
    """Each cell's log10, and its text with the unit."""
    unit = _unit(table, column, quantity, axis)
    cells = [cell for _, row in table.rows for cell in row]
    commas = any(re.search(r"\d,(\d{1,2}|\d{4,})(?!\d)|\b0,\d|\d,\d+[eE]", cell) for cell in cells)
    values = []
    for line, row in table.rows:
        with located(f"line {line}" if line else f"the row {quoted(row)}"):
            cell = row[column].lstrip("<>≤≥= ")
            if commas and re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", cell):
                raise InputError(f"{cell!r} is ambiguous beside decimal commas. Write it without the point")
            cell = cell.replace(",", ".") if commas and "." not in cell else cell
            if not cell:
                raise InputError(f"column {column + 1} is empty. Fill it in, or remove the row")
            with located(quoted(cell)):
                number = parse_product(cell)
            if number.dimension == NUMBER != quantity.dimension and not unit and not number.powers:
                raise InputError(
                    f"{quoted(cell)} has no unit. Put one in the heading, as in m32 [keV], or give --{axis.flag}-unit"
                )
            if number.dimension == NUMBER and unit and not number.powers:
                cell = f"{cell} {unit}" if unit in units.UNITS else f"{cell} * {unit}"
            value = parse_quantity(cell, quantity.dimension)
            shown = unit if unit in units.UNITS else quantity.dimension.unit
            scaled = value / units.UNITS[shown][0] if shown else value
            text = f"{float(scaled):.15g} {shown}".replace("e+", "e") if abs(units.log10(scaled)) < 300 else cell
            values.append((units.log10(value), text.strip()))
    return values


def _read_hepdata(path: Path) -> Table:
    import yaml

    text = read_text(path)
    try:
        # BaseLoader keeps every value as text, so 1e20 and 0.10 reach the grammar as written.
        documents = [
            d for d in yaml.load_all(text, yaml.BaseLoader) if isinstance(d, dict) and "dependent_variables" in d
        ]
    except (yaml.YAMLError, RecursionError) as error:
        raise InputError(f"{path}: not valid YAML: {' '.join(str(error).split())[:300]}") from None
    try:
        (document,) = documents
        variables = [*document["independent_variables"], *document["dependent_variables"]]
        header = [_hepdata_heading(variable) for variable in variables]
        rows = list(zip(*([_text(entry["value"]) for entry in v["values"]] for v in variables), strict=True))
        if not rows or len(header) < 2:
            raise ValueError
    except (AttributeError, KeyError, TypeError, ValueError):
        raise InputError(
            f"{path}: expected one HEPData table, with independent_variables and dependent_variables "
            "of equal length, each entry with a value (bins with low and high alone give no curve)"
        ) from None
    return Table(header, [(0, list(row)) for row in rows])


def _text(item: object) -> str:
    if not isinstance(item, str):
        raise TypeError
    return item.strip()


def _hepdata_heading(variable: dict[str, Any]) -> str:
    words = [variable["header"]["name"], *(qualifier["value"] for qualifier in variable.get("qualifiers") or ())]
    name, unit = " ".join(map(_text, words)), _text(variable["header"].get("units", ""))
    own = _BRACKETS.search(_text(words[0]))
    return f"{name} [{unit or own[1]}]" if unit or (own and len(words) > 1) else name  # type: ignore[index]
