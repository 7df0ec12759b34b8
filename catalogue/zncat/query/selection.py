"""The one pass over a model's blocks that finds a search's rows and counts what it hides."""

import operator
from collections import Counter
from collections.abc import Callable, Collection, Iterator
from dataclasses import dataclass, field
from functools import reduce
from typing import NamedTuple

from zncat.evaluate.block import Block
from zncat.evaluate.columns import KEYS, REPRESENTATIVE, VERDICTS, Plain, Vector, positions
from zncat.evaluate.scores import Verdict
from zncat.query.filters import Filters
from zncat.query.query import Query
from zncat.query.scope import Part, Reader
from zncat.store.models import Place


class Pick(NamedTuple):
    """The rows that a search gives of one block."""

    part: Part
    place: Place
    rows: Vector


@dataclass
class Selection:
    part: Part
    picks: list[Pick] = field(default_factory=list)
    shown: Counter[Verdict] = field(default_factory=Counter)
    hidden: Counter[Verdict] = field(default_factory=Counter)


class Firsts:
    """Tells the first row with each key, over blocks that come in the order of their labels."""

    def __init__(self) -> None:
        self.seen: Vector = None

    def among(self, keys: Vector) -> Vector:
        import numpy as np

        fresh, rows = np.unique(keys.astype(np.int64), return_index=True)
        if self.seen is not None and len(self.seen):
            is_new = self.seen.take(np.searchsorted(self.seen, fresh), mode="clip") != fresh
            fresh, rows = np.concatenate([self.seen, fresh[is_new]]), rows[is_new]
        self.seen = np.sort(fresh, kind="stable")
        return np.sort(rows)


def matching(
    reader: Reader, part: Part, filters: Filters, *, equivalents: bool, advance: Callable[[int], None] | None = None
) -> Iterator[tuple[Place, Vector, Block]]:
    """Each block's matches of any status, as their rows and as a block: every member, or the least of each class."""
    firsts = Firsts()
    for place in part.model.places:
        if filters.may_match(place):
            block = reader.block(part, place)
            masks, by_member = filters.masks(block), filters.on_members(block)
            if not (equivalents or by_member):
                masks.append(block[REPRESENTATIVE].where(bool))
            rows = positions(reduce(operator.and_, masks) if masks else block[REPRESENTATIVE].where(lambda _: True))
            if by_member and not equivalents:
                rows = rows[firsts.among(block[KEYS["class"]][rows])]
            if len(rows):
                yield place, rows, block.take(rows)
        if advance:
            advance(place.size)


def select(
    reader: Reader,
    part: Part,
    filters: Filters,
    query: Query,
    statuses: Collection[str],
    advance: Callable[[int], None],
) -> Selection:
    found, symmetries = Selection(part), Firsts()
    for place, rows, block in matching(reader, part, filters, equivalents=query.equivalents, advance=advance):
        tally = list(block[VERDICTS].tally())
        hidden = [(verdict, count) for verdict, count in tally if verdict.status not in statuses]
        _add(found.hidden, hidden)
        if len(hidden) == len(tally):
            continue
        if hidden:
            wanted = positions(block[VERDICTS].where(lambda verdict: verdict.status in statuses))
            rows, block = rows[wanted], block.take(wanted)
        if query.distinct:
            first = symmetries.among(block[KEYS["symmetry"]])
            rows = rows[first]
            tally = list(block.take(first)[VERDICTS].tally())
        _add(found.shown, [(verdict, count) for verdict, count in tally if verdict.status in statuses])
        if len(rows):
            found.picks.append(Pick(part, place, rows.tolist() if isinstance(rows, Plain) else rows.astype("int16")))
    return found


def _add(counts: Counter[Verdict], tally: list[tuple[Verdict, int]]) -> None:
    for verdict, count in tally:
        counts[verdict] += count
