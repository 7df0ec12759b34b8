"""A result as HTML, for a notebook. Every text is escaped, since some of it is users' own."""

from collections.abc import Iterator, Mapping, Sequence
from html import escape

from zncat.output.cells import is_numeric, one_line
from zncat.output.tables import Table, display, footer, texts
from zncat.quantities.columns import Column
from zncat.result import Result

_NO_FORMULAS = "tex2jax_ignore mathjax_ignore"  # or a notebook would typeset what stands between two dollar signs


def html_of(result: Result, limit: int, more: str) -> str:
    shown = display(result, limit)
    tables = [line for table in shown.tables for line in _table(table, shown.letters)]
    explained = [table.columns[i] for table in shown.tables if table.by_model for i in _kept(table)]
    notes = "<br>\n".join(escape(one_line(note)) for note in footer(result, shown, explained, more))
    return "\n".join([f'<div class="{_NO_FORMULAS}">', *tables, f'<p style="font-size:90%">{notes}</p>', "</div>"])


def _kept(table: Table) -> list[int]:
    """The places of the columns, but for optional ones that are empty or that the footnotes repeat."""

    def is_idle(place: int, column: Column) -> bool:
        return column.key == "caveats" or all(row[place].text is None for row in table.rows)

    return [i for i, column in enumerate(table.columns) if not (column.key in table.optional and is_idle(i, column))]


def _table(table: Table, letters: Mapping[str, str]) -> Iterator[str]:
    sides = {i: "right" if is_numeric(table.columns[i]) else "left" for i in _kept(table)}

    def row(tag: str, cells: Sequence[str]) -> str:
        marked_up = (f'<{tag} style="text-align:{side}">{escape(cells[i])}</{tag}>' for i, side in sides.items())
        return f"<tr>{''.join(marked_up)}</tr>"

    if table.title:
        yield f"<p><b>{escape(table.title)}</b></p>"
    if table.rows:
        headings, *body = texts(table, letters)
        yield f'<table style="margin-left:0">\n<thead>{row("th", headings)}</thead>\n<tbody>'
        yield from (row("td", cells) for cells in body)
        yield "</tbody>\n</table>"
