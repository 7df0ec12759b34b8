"""The part of a search that falls in one model, as SQL. Each model has its own columns, so each has its own query."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from itertools import repeat
from typing import Any

from sqlalchemy import Connection, Double, Subquery, asc, case, cast, desc, func, or_, select

from zncat.bounds.bound import Bound
from zncat.evaluate.scores import EXCLUDED, STATUSES, UNTESTED, holds
from zncat.physics.observables import VERDICT
from zncat.quantities.columns import Column
from zncat.quantities.conditions import Condition
from zncat.quantities.labels import first_key, order_of
from zncat.query.cells import cell, decoder
from zncat.query.columns import Expression, Source, SqlColumns
from zncat.query.verdicts import Statement, under_fewer_bounds
from zncat.store import bulk, schema
from zncat.store.models import StoredModel
from zncat.store.sets import Ruling

# With more matches than this, walking the classes in order fills a page sooner than sorting what the index finds.
_FEW = 2000
_BY_KEY = ("n", "label", "model")


@dataclass(frozen=True)
class Order:
    name: str = "n"
    descending: bool = False


@dataclass(frozen=True)
class Part:
    model: StoredModel
    source: Source
    ruling: Ruling
    live_bounds: Sequence[Bound] | None  # to evaluate in place of the stored verdicts
    conditions: Sequence[Condition]
    orders: Sequence[tuple[int, int]]
    equivalents: bool

    @property
    def bound_ids(self) -> Sequence[str]:
        return self.ruling.bounds if self.live_bounds is None else [bound.id for bound in self.live_bounds]

    def _matches(self, *, indexed: bool) -> Subquery:
        """key, class_key, status, bound and margin of every match, whatever its status."""
        if self.live_bounds is None:
            return self._stored(self.conditions, indexed=indexed)
        on_verdict = [c for c in self.conditions if c.names & VERDICT.keys()]
        stored = self._stored([c for c in self.conditions if c not in on_verdict], indexed=indexed)
        judged = under_fewer_bounds(self.source, self.ruling, self.live_bounds, stored)
        columns = SqlColumns(self.source, judged, self.bound_ids)
        return select(judged).where(*(holds(condition, columns) for condition in on_verdict)).subquery()

    def _stored(self, conditions: Sequence[Condition], *, indexed: bool) -> Subquery:
        """As `_matches`, by the stored verdicts."""
        of_member, verdicts = {"n", *self.model.layout.charges}, schema.verdict
        on_member = [c for c in conditions if c.names & of_member]
        on_class = [c for c in conditions if not c.names & of_member]
        columns = SqlColumns(self.source, verdicts, self.ruling.bounds)
        wanted = [verdicts.c.ruling_id == self.ruling.id, *(holds(condition, columns) for condition in on_class)]
        key: Expression = verdicts.c.class_key
        tables = columns.joined()
        if on_member or self.orders or self.equivalents:
            members = self._members(on_member)
            key, tables = members.c.key, members.join(tables, members.c.class_key == verdicts.c.class_key)
        elif indexed and any(condition.names == {"m32"} for condition in on_class):
            wanted.append(schema.scale.c.span.in_([span.n_min for span in self.model.complete_spans]))
        # Adding 0 keeps the planner from taking this bound, which cuts off next to nothing, for a useful one.
        wanted.append(key + 0 < first_key(self.model.complete_to + 1))
        chosen = select(key.label("key"), *verdicts.c["class_key", "status", "bound", "margin"])
        return chosen.select_from(tables).where(*wanted).subquery()

    def _members(self, conditions: Sequence[Condition]) -> Subquery:
        """The members that match: all of them, or the least of each class."""
        table = schema.solution
        columns = SqlColumns(self.source, table)
        wanted = [table.c.model_id == self.model.id, *(holds(condition, columns) for condition in conditions)]
        if self.orders:
            lows, highs = zip(*self.orders, strict=True)
            within = [
                table.c.key.between(first_key(low), first_key(high + 1) - 1)
                for low, high in [*self.orders, (min(lows), max(highs))]
            ]
            wanted += [or_(*within[:-1]), within[-1]]  # the last adds nothing, but the planner can seek by it
        key = table.c.key if self.equivalents else func.min(table.c.key)
        members = select(key.label("key"), table.c.class_key).select_from(columns.joined()).where(*wanted)
        return (members if self.equivalents else members.group_by(table.c.class_key)).subquery()

    def counts(self, connection: Connection) -> list[int]:
        """The number of matches of each status."""
        status = self._matches(indexed=True).c.status
        tally = select(func.count(), *(func.count(case((status == code, 1))) for code in (EXCLUDED, UNTESTED)))
        total, excluded, untested = tuple(connection.execute(tally).one())
        return [total - excluded - untested, excluded, untested]

    def excluded_by(self, connection: Connection) -> dict[str, int]:
        matches = self._matches(indexed=True)
        tally = select(matches.c.bound, func.count()).where(matches.c.status == EXCLUDED).group_by(matches.c.bound)
        return {self.bound_ids[index]: count for index, count in connection.execute(tally)}

    def _rank(self, order: Order, columns: SqlColumns) -> Expression | None:
        """What to sort by before the key, if anything."""
        name, layout = order.name, self.model.layout
        if name in _BY_KEY or name not in layout.quantities:
            return None
        if name == "class":
            return columns.base.c.class_key
        kind = layout.quantities[name].kind
        if kind == "power":
            return cast(columns.stored(name), Double) / cast(columns.of_class.two_alpha, Double)
        if kind == "flag":
            return case((columns.equals(name, True), 1), else_=0)
        if name in layout.parities:
            return case(dict(enumerate(layout.parities[name])), value=columns.stored(name))
        if name in ("operator", "stable_reason") and not self.source.sqlite:
            return columns.stored(name).collate("C")
        return columns.log(name) if kind == "scale" else columns.stored(name)

    def _page(self, statuses: Sequence[int], order: Order, limit: int | None, count: int) -> Subquery:
        matches = self._matches(indexed=count < _FEW or order.name not in _BY_KEY)
        columns = SqlColumns(self.source, matches, self.bound_ids)
        rank = self._rank(order, columns)
        page = select(matches, *([] if rank is None else [rank.label("rank")])).select_from(columns.joined())
        if len(statuses) < len(STATUSES):
            page = page.where(matches.c.status.in_(statuses))
        return (page if limit is None else _sorted(page, rank, matches.c.key, order).limit(limit)).subquery()

    def rows(
        self,
        connection: Connection,
        wanted: Sequence[Column],
        statuses: Sequence[int],
        order: Order,
        limit: int | None,
        count: int,
    ) -> Generator[tuple[Any, tuple[Any, ...]]]:
        """Each row's values, after the key by which it is merged with other models' rows."""
        page = self._page(statuses, order, limit, count)
        columns = SqlColumns(self.source, page, self.bound_ids)
        cells = [cell(c, columns) if c.quantity.name in self.model.layout.quantities else None for c in wanted]
        rank = page.c.get("rank")
        inputs = [page.c.key, page.c.key if rank is None else rank, *(x for c in cells if c for x in c.inputs)]
        places = {expression: i for i, expression in enumerate(dict.fromkeys(inputs))}
        statement = _sorted(select(*places).select_from(columns.joined()), rank, page.c.key, order)
        merge_key = self._merge_key(order, rank is not None, decoder(order.name, columns))
        for batch in bulk.batches(connection, statement):
            raw = list(zip(*batch, strict=True))
            values = [
                repeat(None)
                if not c
                else map(c.read, *(raw[places[x]] for x in c.inputs))
                if c.read
                else raw[places[c.inputs[0]]]
                for c in cells
            ]
            keys = map(merge_key, raw[0], raw[places[inputs[1]]])
            yield from zip(keys, zip(*values, strict=False), strict=False)

    def _merge_key(self, order: Order, ranked: bool, decode: Callable[[Any], Any] | None) -> Callable[[int, Any], Any]:
        model = self.model.name
        if order.name == "n":
            return lambda key, _: (order_of(key), model, key)
        if order.name in ("label", "model", "class"):
            return lambda key, rank: (model, rank, key)

        def merge_key(key: int, rank: Any) -> Any:
            if not ranked or rank is None:
                return (not order.descending, 0, order_of(key), model, key)  # undefined values come last, either way
            value = decode(rank) if decode and order.name == "deciding_bound" else rank
            return (order.descending, value, order_of(key), model, key)

        return merge_key


def _sorted(statement: Statement, rank: Expression | None, key: Expression, order: Order) -> Statement:
    direction = desc if order.descending else asc
    return statement.order_by(*([] if rank is None else [direction(rank).nulls_last()]), direction(key))
