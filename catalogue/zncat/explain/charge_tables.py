"""Tables of charge assignments, as `--charges-file` takes them."""

from collections.abc import Iterator
from pathlib import Path

from zncat.errors import InputError, located
from zncat.explain.assignments import Assignment, assignment, field_key
from zncat.models.file import ModelFile
from zncat.reading.table import read_table

MAX_ROWS = 5000


def read_assignments(file: ModelFile, path: Path, n: int | None) -> Iterator[Assignment]:
    """A table with a column for each field, one for N, and optionally one for a name."""
    table = read_table(path)
    header = [heading.strip() for heading in table.header]
    fields = {field.lower() for field in file.layout.fields}
    orders = [
        h
        for h in header
        if h.lower() in ("order", "z_n", "n") and (h.lower() not in fields or h not in file.layout.fields)
    ]
    if not header or len(set(header)) < len(header) or len(table.rows) > MAX_ROWS:
        raise InputError(
            f"{path}: the header must name each column once, as in n,theta,T; the limit is {MAX_ROWS} rows"
        )
    if not orders and n is None:
        raise InputError(f"{path}: add a column n, or give --n")
    remarks = [
        heading
        for i, heading in enumerate(header)
        if field_key(heading).removeprefix("q_") not in {*fields, *file.layout.parities}
        and heading not in orders
        and (heading.lower() in ("", "name", "label", "note", "comment") or not table.has_numbers(i))
    ]
    for line, cells in table.rows:
        with located(f"{path}, line {line}"):
            row = dict(zip(header, cells, strict=True))
            order = row.pop(orders[0]) if orders else n
            given = {key: cell for key, cell in row.items() if cell and key not in remarks}
            yield assignment(file, order, given, row[remarks[0]] if remarks else None)
