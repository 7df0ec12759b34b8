"""Tables for a terminal. To fit, they drop optional columns and wrap sentences; they never cut a value."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import islice, zip_longest

from zncat.output.cells import Cell, heading, is_numeric, legends, one_line, read
from zncat.quantities.columns import Column
from zncat.result import Result, View, parts

_GAP = 2
_LEAST_WRAPPED = 11


def lines(result: Result, width: int = 80, limit: int | None = None, *, details_first: bool = False) -> Iterator[str]:
    """The tables, then the footer."""
    tables, marks = parts(result), set[str]()
    for title, part in sorted(tables, key=lambda table: not table[0]) if details_first else tables:
        for columns, rows in _sections(part, limit):
            marks.update(mark for row in rows for cell in row for mark in cell.marks)
            yield from [title] * bool(title)
            yield from _aligned(columns, [[str(cell) for cell in row] for row in rows], part.optional, width)
            yield ""
    shown = min(len(result), len(result) if limit is None else limit)
    cut = [f"Showing {shown:,} of {result.count:,} rows (--limit sets how many)."] * (shown < result.count)
    for note in (*cut, *legends(marks), *result.notes):
        yield from _wrapped(one_line(note), width, indent="  ")


def _wrapped(text: str, width: int, indent: str = "") -> list[str]:
    return textwrap.wrap(text, width, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False)


def _sections(table: View, limit: int | None) -> list[tuple[Sequence[Column], list[list[Cell]]]]:
    """One table for each kind of model, since the kinds have few columns in common."""
    sections: dict[tuple[int, ...], list[list[Cell]]] = {}
    places = {model: tuple(map(table.shown.index, columns)) for model, columns in table.sections.items()}
    for model, cells in islice(read(table, table.shown), limit) if table.length else ():
        chosen = places.get(model or "", tuple(range(len(cells))))
        sections.setdefault(chosen, []).append([cells[i] for i in chosen])
    return [([table.shown[i] for i in chosen], rows) for chosen, rows in sections.items()]


def _fitted(columns: Sequence[Column], rows: list[list[str]], optional: Sequence[str], width: int) -> dict[int, int]:
    """The width of each column that is kept."""
    natural = {i: max(len(row[i]) for row in rows) for i in range(len(columns))}
    widths = {i: size for i, size in natural.items() if columns[i].key not in optional}

    def excess() -> int:
        return sum(widths.values()) + _GAP * (len(widths) - 1) - width

    for i in (i for key in reversed(optional) for i, column in enumerate(columns) if column.key == key):
        if excess() + _GAP + natural[i] <= 0:
            widths[i] = natural[i]
    least = {
        i: max(_LEAST_WRAPPED, *(len(word) for row in rows for word in row[i].split()))
        for i in widths
        if not is_numeric(columns[i])
    }
    lengths = {i: Counter(len(row[i]) for row in rows) for i in least}

    def added_lines(i: int) -> float:
        return sum(size * count for size, count in lengths[i].items() if size >= widths[i]) / widths[i] ** 2

    while excess() > 0 and (wrappable := [i for i in least if widths[i] > least[i]]):
        widths[min(wrappable, key=added_lines)] -= 1
    return dict(sorted(widths.items()))


def _aligned(columns: Sequence[Column], rows: list[list[str]], optional: Sequence[str], width: int) -> Iterator[str]:
    headings = list(map(heading, columns))
    widths = _fitted(columns, [headings, *rows], optional, width)
    rule = ["-" * widths.get(i, 0) for i in range(len(columns))]
    for row in (headings, rule, *rows):
        pieces = ([row[i]] if len(row[i]) <= size else _wrapped(row[i], size) for i, size in widths.items())
        for line in zip_longest(*pieces, fillvalue=""):
            placed = zip(line, widths.items(), strict=True)
            padded = (text.rjust(size) if is_numeric(columns[i]) else text.ljust(size) for text, (i, size) in placed)
            yield (" " * _GAP).join(padded).rstrip()
