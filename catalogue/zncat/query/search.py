"""A query, run: its count, its rows and the statements that go with them."""

import sys
from collections.abc import Collection

from sqlalchemy import Connection

from zncat.evaluate.scores import ALLOWED, STATUSES, UNTESTED
from zncat.quantities.columns import Column, find_column
from zncat.query import statements
from zncat.query.empty import why_empty
from zncat.query.notices import notices
from zncat.query.ordering import Order
from zncat.query.query import Query
from zncat.query.rows import MANY_ROWS, Rows
from zncat.query.scope import Reader, Scope, resolve
from zncat.query.selection import Selection, select
from zncat.query.view import view_of
from zncat.reporter import Reporter
from zncat.result import Result
from zncat.store import sets
from zncat.store.database import Database

_SMALL = 100_000  # solutions; plain Python goes through these in the time that NumPy takes to load


def search(database: Database, query: Query, reporter: Reporter | None = None) -> Result:
    reporter = reporter or Reporter()
    with database.reading() as connection:
        scope = resolve(connection, query)
        chosen, order = _chosen_columns(scope), _order(scope)
        reader = Reader(database, connection, plain=_is_plain(connection, scope))
        found = _select(reader, scope, reporter)
        count = sum(each.shown.total() for each in found)
        emptied_by, reasons = ({}, []) if count else why_empty(Reader(database, connection), scope, found)
        warnings = notices(connection, query.bounds, [part.model for part in scope.parts])
    window = range(count)[query.offset : None if query.limit is None else query.offset + query.limit]
    rows = Rows(database, found, order, window, scope.vocabulary.by_name, reporter, reader.plain)
    summary = statements.summary(found, emptied_by)
    notes = statements.footer(scope, found, summary, reasons)
    return Result(count, scope.provenance, summary, notes, warnings, view_of(scope, rows, chosen))


def shown_statuses(query: Query) -> Collection[str]:
    if query.status is None:
        return ALLOWED, UNTESTED
    return STATUSES if query.status == "all" else (query.status,)


def _chosen_columns(scope: Scope) -> list[Column]:
    columns = [find_column(scope.vocabulary.by_name, name) for name in scope.query.columns]
    return list(dict.fromkeys(columns))


def _order(scope: Scope) -> Order:
    if not (sort := scope.query.sort):
        return Order()
    return Order(find_column(scope.vocabulary.by_name, sort.removeprefix("-")).quantity, sort.startswith("-"))


def _size(scope: Scope) -> int:
    return sum(span.solutions for part in scope.parts for span in part.model.complete_spans)


def _is_plain(connection: Connection, scope: Scope) -> bool:
    """Whether the search is small, asks for no more than a range of m32, and finds all that it needs cached."""
    query = scope.query
    if "numpy" in sys.modules or _size(scope) > _SMALL:
        return False
    if query.where or query.n or query.without or query.distinct or query.sort or scope.bounds.define:
        return False
    cached = {(model_id, digest) for (_, model_id), digest in sets.cached_verdicts(connection).items()}
    return all(model.is_current and (model.id, ruling.digest) in cached for model, ruling in scope.parts)


def _select(reader: Reader, scope: Scope, reporter: Reporter) -> list[Selection]:
    statuses, size = shown_statuses(scope.query), _size(scope)
    with reporter.task("Searching", size if size > MANY_ROWS else 0) as advance:
        return [select(reader, part, scope.filters, scope.query, statuses, advance) for part in scope.parts]
