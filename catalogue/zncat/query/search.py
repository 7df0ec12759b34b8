"""A query, run: its count, its rows and the statements that go with them."""

import heapq
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from contextlib import ExitStack, closing
from dataclasses import replace
from itertools import islice
from operator import itemgetter
from typing import Any

from sqlalchemy import Connection

from zncat.bounds.sets import BoundSet
from zncat.errors import NotFoundError, ZncatError, unknown
from zncat.evaluate.scores import ALLOWED, EXCLUDED, STATUSES, UNTESTED
from zncat.physics.observables import ASSUMPTIONS, STANDARD
from zncat.quantities.columns import Column, column_index, columns_of, find_column
from zncat.quantities.conditions import Choice, Condition
from zncat.quantities.quantity import Quantity
from zncat.query import statements
from zncat.query.columns import Source
from zncat.query.part import Order, Part
from zncat.query.query import Query
from zncat.result import Fetch, Result, View, provenance
from zncat.shipped import shipped
from zncat.store import sets
from zncat.store.database import Database
from zncat.store.models import StoredModel, live_models, model_digest


def find_model(held: Mapping[str, StoredModel], name: str) -> StoredModel:
    if name in held:
        return held[name]
    if name in shipped("models"):
        raise NotFoundError(f"this catalogue does not hold the model {name!r}. Add it with: zncat build {name}")
    raise unknown("model", name, held)


def search(database: Database, query: Query) -> Result:
    with database.reading() as connection:
        held = live_models(connection)
        models = [find_model(held, name) for name in sorted(query.model or held)]
        set_id = sets.find_set(connection, query.bounds)
        bounds = sets.read_set(connection, set_id)
        without = _bound_ids(query.without, bounds)
        quantities = STANDARD | {name: q for model in models for name, q in model.layout.quantities.items()}
        index = column_index(quantities.values())
        chosen = list({(column := find_column(index, name)).key: column for name in query.columns}.values())
        order = _order(index, query.sort)
        conditions = _conditions(query, quantities, bounds)
        parts = _parts(connection, models, sets.rulings(connection, set_id), bounds, without, conditions, query)
        statuses = {None: [ALLOWED, UNTESTED], "all": [ALLOWED, EXCLUDED, UNTESTED]}.get(query.status) or [
            STATUSES.index(query.status)
        ]
        counts = [part.counts(connection) for part in parts]
        matching = [
            (part, k) for part, tally in zip(parts, counts, strict=True) if (k := sum(tally[s] for s in statuses))
        ]
        emptied: Counter[str] = Counter()
        for part, tally in zip(parts, counts, strict=True):
            if not matching and tally[EXCLUDED]:
                emptied.update(part.excluded_by(connection))
        warnings = statements.changed_files(sets.heads(connection), query.bounds, [part.model for part in parts])

    def fetch(keys: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        return _rows(database, matching, [index[key] for key in keys], statuses, order, query)

    count = sum(k for _, k in matching)
    length = max(0, min(count - query.offset, count if query.limit is None else query.limit))
    hidden = {name: sum(tally[s] for tally in counts) * (s not in statuses) for s, name in enumerate(STATUSES)}
    summary = {"hidden": hidden, "emptied_by": dict(sorted(emptied.items(), key=lambda item: (-item[1], item[0])))}
    searched = [part.model for part in parts]
    view = _view(index, quantities, chosen, [part.model for part, _ in matching] or searched, order, length, fetch)
    optional = [] if chosen else [index[name].key for name in statements.drop_first(query) if name != order.name]
    view = replace(view, optional=optional, bounds=bounds, layouts=[model.layout for model in searched])
    origin = provenance(
        query=query.given(),
        **bounds.provenance,
        without=without,
        completeness={model.name: model.completeness for model in searched},
        models={model.name: model.digest for model in searched},
    )
    return Result(
        count, origin, summary, statements.footer(query, count, summary, bounds, without, searched), warnings, view
    )


def _order(index: Mapping[str, Column], sort: str | None) -> Order:
    return Order(find_column(index, sort.removeprefix("-")).quantity.name, sort.startswith("-")) if sort else Order()


def _bound_ids(given: Sequence[str], bounds: BoundSet) -> list[str]:
    known = [str(table["id"]).strip() for table in bounds.tables]
    names = [part.strip() for item in given for part in ([item] if item in known else item.split(","))]
    for name in names:
        if name not in known:
            raise unknown("bound", name, known)
    return names


def _conditions(query: Query, quantities: Mapping[str, Quantity], bounds: BoundSet) -> list[Condition]:
    conditions = query.conditions(quantities)
    for condition in conditions:
        if isinstance(condition, Choice) and condition.name == "deciding_bound":
            _bound_ids([str(condition.value)], bounds)
    return conditions


def _parts(
    connection: Connection,
    models: Sequence[StoredModel],
    rulings: Mapping[int, sets.Ruling],
    bounds: BoundSet,
    without: Sequence[str],
    conditions: Sequence[Condition],
    query: Query,
) -> list[Part]:
    """One for each model that has all the quantities that the query names."""
    named = {name for condition in conditions for name in condition.names} - ASSUMPTIONS.keys()
    parts = []
    for model in models:
        if named <= model.layout.quantities.keys():
            ruling = rulings[model.id]
            source = Source.of(connection, model, ruling, bounds)
            live = bounds.for_model(model.layout, without) if set(without) & set(ruling.bounds) else None
            parts.append(Part(model, source, ruling, live, conditions, query.orders(), query.equivalents))
    return parts


def _rows(
    database: Database,
    matching: Sequence[tuple[Part, int]],
    wanted: Sequence[Column],
    statuses: Sequence[int],
    order: Order,
    query: Query,
) -> Iterator[tuple[Any, ...]]:
    # Stored rows never change and each part is pinned to its ruling and its orders, so these rows are those that
    # were counted, whatever was built or refreshed since. Only replacing a model takes rows away.
    end = None if query.limit is None else query.offset + query.limit
    with database.reading() as connection, ExitStack() as streams:
        for part, _ in matching:
            if model_digest(connection, part.model.id) != part.model.digest:
                raise ZncatError(f"the model {part.model.name} was replaced since the search began. Search again")
        rows = [
            streams.enter_context(closing(part.rows(connection, wanted, statuses, order, end, k)))
            for part, k in matching
        ]
        merged = heapq.merge(*rows, key=itemgetter(0), reverse=order.descending)
        yield from map(itemgetter(1), islice(merged, query.offset, end))


def _view(
    index: Mapping[str, Column],
    quantities: Mapping[str, Quantity],
    chosen: Sequence[Column],
    models: Sequence[StoredModel],
    order: Order,
    length: int,
    fetch: Fetch,
) -> View:
    if chosen:
        return View(chosen, chosen, length, fetch, quantities)
    extra = [] if order.name in ("n", "model", "label", "class", "status") else [order.name]
    names = {m.name: [*dict.fromkeys([*statements.headline(m.layout), *extra])] for m in models}
    return View(
        columns=columns_of(quantities.values()),
        shown=_shown(index, [name for own in names.values() for name in own]),
        length=length,
        fetch=fetch,
        quantities=quantities,
        sections={model: _shown(index, own) for model, own in names.items()},
    )


def _shown(index: Mapping[str, Column], names: Sequence[str]) -> list[Column]:
    return [index[name] for name in dict.fromkeys(("label", *names, "status", "margin", "deciding_bound"))]
