"""The classes whose status changed, as a refresh or an upgrade reports them."""

from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from zncat.evaluate.block import Block
from zncat.evaluate.columns import REPRESENTATIVE, SOLUTION, Coded, Column, positions, taken
from zncat.evaluate.scores import STATUSES, UNTESTED, reported
from zncat.models.layout import Layout
from zncat.physics.observables import IDENTITY, VERDICT
from zncat.quantities.columns import column_index, columns_of
from zncat.quantities.quantity import by_name
from zncat.result import Result, View, counted, text_columns
from zncat.spool import Spool, Ticket

_VERDICT = ("status", "deciding_bound", "margin", "marginal")
_QUANTITIES = by_name(
    [
        *text_columns("set", "change"),
        *(IDENTITY[name] for name in ("label", "model", "n")),
        *(VERDICT[name] for name in _VERDICT),
        *text_columns("previous_status", "previous_bound"),
    ]
)


class Moves:
    """There can be millions, and a dry run stores none, so they wait in a temporary file."""

    def __init__(self) -> None:
        self._spool = Spool()
        self._batches: list[tuple[str, Layout, Ticket]] = []
        self.counts: Counter[tuple[str, str]] = Counter()

    def add(self, block: Block, former_status: Coded, former: Callable[[str], Column]) -> None:
        """Compare a block's verdicts with former ones, whose other columns are asked for only if a status differs."""
        differs = _ranks(block["status"]) != _ranks(former_status)
        rows = positions(differs & block[REPRESENTATIVE].where(bool))
        if len(rows):
            name, moved = block.ruling.bounds.name, block.take(rows)
            columns = {key: moved[key] for key in (SOLUTION, *_VERDICT)}
            columns["previous_status"] = taken(former_status, rows)
            columns["previous_bound"] = taken(former("deciding_bound"), rows)
            self._batches.append((name, block.layout, self._spool.put(columns)))
            for status, count in moved["status"].tally():
                self.counts[name, status] += count

    def counts_of(self, name: str) -> Counter[str]:
        return Counter({status: self.counts[name, status] for status in STATUSES})

    def tally(self, name: str, before: Mapping[str, int] | None = None) -> str:
        counts = {status: count - (before or {}).get(status, 0) for status, count in self.counts_of(name).items()}
        return ", ".join(f"{counted(k, 'class')} newly {s}" for s, k in counts.items() if k or s != UNTESTED)

    def view(self, details: Mapping[str, Result]) -> View:
        several = ["set"] if len({name for name, _ in self.counts}) > 1 else []
        index = column_index(_QUANTITIES.values())
        shown = [index[key] for key in (*several, "label", "change", "deciding_bound", "margin", "previous_bound")]
        optional = ["previous_bound", "margin"]
        columns = columns_of(_QUANTITIES.values())
        return View(columns, shown, self.counts.total(), self._fetch, _QUANTITIES, optional, details=details)

    def _fetch(self, keys: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        for name, layout, ticket in self._batches:
            columns = self._spool.get(ticket)
            solutions = list(zip(*(part.tolist() for part in columns.pop(SOLUTION)), strict=True))
            values = {key: column.tolist() for key, column in columns.items()}
            values |= {
                "set": [name] * len(solutions),
                "model": [layout.name] * len(solutions),
                "change": [f"newly {status}" for status in values["status"]],
                "label": [layout.label(n, charges, variant) for n, variant, *charges in solutions],
                "n": [solution[0] for solution in solutions],
                "margin": list(map(reported, values["margin"])),
            }
            yield from zip(*(values[key] for key in keys), strict=True)


def _ranks(status: Coded) -> Column:
    import numpy as np

    return np.array([STATUSES.index(word) if word else -1 for word in status.words]).take(status.codes)
