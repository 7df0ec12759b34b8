"""The rows of a search, read when they are asked for."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any

from zncat.evaluate.block import Block
from zncat.evaluate.cells import cells, words
from zncat.quantities.columns import Column
from zncat.query.ordering import Order, Stretch, stretches
from zncat.query.scope import reopened
from zncat.query.selection import Selection
from zncat.reporter import Reporter
from zncat.result import word_key
from zncat.store.database import Database

if TYPE_CHECKING:
    from zncat.batches import Batch

FEW_ROWS = 2000  # are read cell by cell
MANY_ROWS = 200_000  # are worth a progress bar


@dataclass(frozen=True)
class Rows:
    database: Database
    found: Sequence[Selection]
    order: Order
    window: range
    index: Mapping[str, Column]
    reporter: Reporter
    plain: bool  # whether the search did without NumPy

    def fetch(self, keys: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        if len(self.window) > FEW_ROWS and all(key in self.index for key in keys):
            return (row for batch in self.batches(keys) for row in batch.rows())
        return self._cell_by_cell(keys)

    def batches(self, keys: Sequence[str]) -> Iterator["Batch"]:
        from zncat.query.arrays import batch_of

        columns = [self.index[key] for key in keys]
        return (batch_of(stretch, columns) for stretch in self._stretches(plain=False))

    def _cell_by_cell(self, keys: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        readers = [self._reader(key) for key in keys]
        for pieces, order in self._stretches(plain=self.plain):
            rows = [row for block in pieces for row in zip(*[read(block) for read in readers], strict=True)]
            yield from map(rows.__getitem__, order)

    def _reader(self, key: str) -> Callable[[Block], list[Any]]:
        if key in self.index:
            return partial(cells, column=self.index[key])
        return partial(words, quantity=self.index[key.removesuffix(word_key(""))].quantity)

    def _stretches(self, *, plain: bool) -> Iterator[Stretch]:
        total = len(self.window) if len(self.window) > MANY_ROWS else 0
        parts = [each.part for each in self.found if each.picks]
        state = reopened(self.database, parts, plain=plain, streaming=len(self.window) > FEW_ROWS)
        with state as reader, self.reporter.task("Reading", total) as advance:
            for stretch in stretches(reader, self.found, self.order, self.window):
                yield stretch
                advance(len(stretch.order))
