"""A search's rows in their order, a stretch at a time. A stretch draws on several blocks."""

from bisect import bisect_left, bisect_right
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from zncat.evaluate.block import Block
from zncat.evaluate.cells import has
from zncat.evaluate.columns import KEYS, Coded, Vector
from zncat.physics.observables import IDENTITY
from zncat.quantities.quantity import Quantity
from zncat.query.scope import Reader
from zncat.query.selection import Pick, Selection

_SORTED_AT_ONCE = 50_000


class Order(NamedTuple):
    quantity: Quantity = IDENTITY["n"]
    descending: bool = False


class Stretch(NamedTuple):
    pieces: Iterable[Block]
    order: Vector  # the rows, by their places among those of all the pieces


def stretches(reader: Reader, found: Sequence[Selection], order: Order, window: range) -> Iterator[Stretch]:
    """Ties go by N, then by model, then by charges."""
    if not window:
        return iter(())
    if order == Order():
        return _as_stored([_Cursor(reader, each.picks, window.stop) for each in found if each.picks], window)
    return _sorted(reader, [pick for each in found for pick in each.picks], order, window)


class _Cursor:
    """A position in one model's rows, which are stored by N."""

    def __init__(self, reader: Reader, picks: Sequence[Pick], most: int) -> None:
        self.reader, self.picks, self.most = reader, iter(picks), most
        self.rows: Vector = []
        self.orders: list[int] = []
        self.advance(0)

    def advance(self, count: int) -> None:
        self.rows, self.orders = self.rows[count:], self.orders[count:]
        if not self.orders and self.most and (pick := next(self.picks, None)):
            self.block, self.rows = self.reader.block(pick.part, pick.place), pick.rows[: self.most]
            self.orders = self.block["n"][self.rows].tolist()
            self.most -= len(self.rows)


def _as_stored(cursors: list[_Cursor], window: range) -> Iterator[Stretch]:
    """Merge the models up to the end of the block that ends first, and go on from there."""
    start = 0
    while start < window.stop and (cursors := [cursor for cursor in cursors if cursor.orders]):
        last_n, last = min((cursor.orders[-1], i) for i, cursor in enumerate(cursors))
        counts = [(bisect_right if i <= last else bisect_left)(c.orders, last_n) for i, c in enumerate(cursors)]
        if start + sum(counts) > window.start:
            yield _merged(cursors, counts, max(window.start - start, 0), window.stop - start)
        for cursor, count in zip(cursors, counts, strict=True):
            cursor.advance(count)
        start += sum(counts)


def _merged(cursors: Sequence[_Cursor], counts: Sequence[int], first: int, end: int) -> Stretch:
    spans = [slice(0, count) for count in counts]
    if first or end < sum(counts):
        owners = [i for _, i in sorted((n, i) for i, c in enumerate(cursors) for n in c.orders[spans[i]])]
        before, within = Counter(owners[:first]), Counter(owners[:end])
        spans = [slice(before[i], within[i]) for i in range(len(cursors))]
    used = [(cursor, span) for cursor, span in zip(cursors, spans, strict=True) if span.stop > span.start]
    orders = [n for cursor, span in used for n in cursor.orders[span]]
    pieces = [cursor.block.take(cursor.rows[span]) for cursor, span in used]
    return Stretch(pieces, sorted(range(len(orders)), key=orders.__getitem__))


def _sorted(reader: Reader, picks: Sequence[Pick], order: Order, window: range) -> Iterator[Stretch]:
    import numpy as np

    places = _sorted_places(reader, picks, order)[window.start : window.stop]
    starts = np.cumsum([0, *(len(pick.rows) for pick in picks)])
    for first in range(0, len(places), _SORTED_AT_ONCE):
        wanted = places[first : first + _SORTED_AT_ONCE]
        as_stored = np.sort(wanted)
        shares = zip(picks, starts, np.split(as_stored, np.searchsorted(as_stored, starts[1:-1])), strict=False)
        pieces = (reader.block(p.part, p.place).take(p.rows[own - start]) for p, start, own in shares if len(own))
        yield Stretch(pieces, np.searchsorted(as_stored, wanted))


def _sorted_places(reader: Reader, picks: Sequence[Pick], order: Order) -> Vector:
    """The rows by their places among all picks, which stand by model and then by label."""
    import numpy as np

    models = {name: i for i, name in enumerate(dict.fromkeys(pick.part.model.name for pick in picks))}
    is_label = order.quantity in IDENTITY.values() and order.quantity.name != "n"
    majors, minors = [], []
    for pick in picks:
        block = reader.block(pick.part, pick.place).take(pick.rows)
        if is_label:
            majors.append(np.full(block.size, float(models[pick.part.model.name])))
            minors.append(block[KEYS[name]] if (name := order.quantity.name) in KEYS else block["n"])
        else:
            majors.append(_values(block, order.quantity))
            minors.append(block["n"])
    major = _ranks(majors)
    places = np.lexsort((np.concatenate(minors), major))
    if not order.descending:
        return places
    defined = len(major) - int(np.isnan(major).sum())  # undefined values come last, either way
    return np.concatenate([places[:defined][::-1], places[defined:][::-1]])


def _values(block: Block, quantity: Quantity) -> Vector:
    import numpy as np

    if not has(block, quantity):
        return np.full(block.size, np.nan)
    stored = block.layout.stored_name(quantity.name)
    return block.power(stored) if quantity.kind == "power" else block[stored]


def _ranks(columns: Sequence[Vector]) -> Vector:
    """Numbers as they are, and text by its place among all the words."""
    import numpy as np

    words = sorted({word for column in columns if isinstance(column, Coded) for word in column.words} - {None})
    rank = {word: float(i) for i, word in enumerate(words)} | {None: np.nan}
    ranked = (np.array([rank[w] for w in c.words])[c.codes] if isinstance(c, Coded) else c for c in columns)
    return np.concatenate(list(ranked), dtype=float)
