"""A query with its names resolved: which models, under which bounds, and with which columns."""

import time
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, NamedTuple

from sqlalchemy import Connection

from zncat.bounds.sets import BoundSet, parse_settings
from zncat.errors import NotFoundError, TimeLimitError, ZncatError, unknown
from zncat.evaluate.block import Block
from zncat.evaluate.ruling import Ruling, ruling_of
from zncat.physics import observables
from zncat.physics.observables import ASSUMPTIONS, standard
from zncat.quantities.columns import Column, column_index, columns_of
from zncat.quantities.conditions import Condition, Scale
from zncat.quantities.quantity import Quantity
from zncat.query.filters import Filters, check_choices
from zncat.query.query import Query
from zncat.result import provenance
from zncat.shipped import shipped_models
from zncat.store import sets
from zncat.store.blocks import open_block
from zncat.store.database import Database
from zncat.store.models import Place, StoredModel, live_digests, live_models, physics_revision
from zncat.store.pool import pool_of


class Part(NamedTuple):
    """The share of a query that falls in one model."""

    model: StoredModel
    ruling: Ruling


class Vocabulary(NamedTuple):
    quantities: Mapping[str, Quantity]
    columns: Sequence[Column]
    by_name: Mapping[str, Column]  # under every name that a user may give


@dataclass(frozen=True)
class Scope:
    query: Query
    bounds: BoundSet
    without: tuple[str, ...]
    vocabulary: Vocabulary
    filters: Filters
    parts: Sequence[Part]
    lacking: Mapping[str, Sequence[str]]  # the models left out, each with the filtered quantities that it lacks

    @property
    def provenance(self) -> dict[str, Any]:
        return provenance(
            query=self.query.given(),
            **self.bounds.provenance,
            without=list(self.without),
            completeness={part.model.name: part.model.completeness for part in self.parts},
            models={part.model.name: part.model.digest for part in self.parts},
        )


def find_model(held: Mapping[str, StoredModel], name: str) -> StoredModel:
    if name in held:
        return held[name]
    if name in shipped_models():
        raise NotFoundError(f"this catalogue does not hold the model {name!r}. Add it with: zncat build {name}")
    raise unknown("model", name, held)


def resolve(connection: Connection, query: Query) -> Scope:
    held = live_models(connection)
    models = [find_model(held, name) for name in sorted(query.model or held)]
    bounds = sets.find_set(connection, query.bounds).assuming(parse_settings(query.set))
    without = tuple(bounds.named_or_of_kind(query.without))
    parts = [Part(model, ruling_of(model.layout, bounds, without)) for model in models]
    vocabulary = vocabulary_of(bounds, tuple(part.ruling for part in parts))
    filters = Filters(query.conditions(vocabulary.quantities), query.orders())
    check_choices(filters.conditions, bounds)
    lacking = {part.model.name: _lacking(part.ruling, filters.conditions, vocabulary) for part in parts}
    searched = [part for part in parts if not lacking[part.model.name]]
    return Scope(query, bounds, without, vocabulary, filters, searched, {k: v for k, v in lacking.items() if v})


@lru_cache(maxsize=32)
def vocabulary_of(bounds: BoundSet, rulings: tuple[Ruling, ...]) -> Vocabulary:
    """A name that a user's model gives a column hides ours, and any of ours whose row key it takes."""
    quantities = standard()
    for ruling in rulings:
        quantities |= ruling.layout.quantities
    quantities |= {name: definition.quantity for name, definition in bounds.definitions.items()}
    own = {name: quantity for ruling in rulings for name, quantity in ruling.layout.own.items()}
    hidden = {c.quantity.name for c in columns_of(quantities.values()) if c.key in own and c.quantity.name != c.key}
    quantities = {name: quantity for name, quantity in (quantities | own).items() if name not in hidden}
    return Vocabulary(quantities, columns_of(quantities.values()), column_index(quantities.values()))


def _lacking(ruling: Ruling, conditions: Sequence[Condition], vocabulary: Vocabulary) -> list[str]:
    named = {n for c in conditions for n in c.names if not (isinstance(c, Scale) and n in ASSUMPTIONS)}
    return sorted(name for name in named if ruling.quantities.get(name) != vocabulary.quantities[name])


class Reader:
    """Opens blocks in one state of the catalogue, within its time limit. `streaming` reads each only once."""

    def __init__(
        self, database: Database, connection: Connection, *, plain: bool = False, streaming: bool = False
    ) -> None:
        self.connection, self.plain, self.limit = connection, plain, database.time_limit
        self.pool = None if plain or streaming else pool_of(database)
        self.start = time.monotonic()

    def block(self, part: Part, place: Place) -> Block:
        self.check_time()
        return open_block(self.connection, part.model, place, part.ruling, plain=self.plain, pool=self.pool)

    def check_time(self) -> None:
        if self.limit and time.monotonic() - self.start > self.limit:
            raise TimeLimitError(
                f"the query ran past the limit of {self.limit:g} s. Narrow it, or use the command line"
            )


@contextmanager
def reopened(database: Database, parts: Sequence[Part], *, plain: bool, streaming: bool) -> Iterator[Reader]:
    """To read rows that were counted earlier.

    Solutions never change, and a cached column that has gone since is computed again. So these are the rows that
    were counted, whatever was built or refreshed meanwhile, unless their model itself is gone.
    """
    with database.reading() as connection:
        held, is_current = live_digests(connection), physics_revision(connection) == observables.REVISION
        for model, _ in parts:
            if model.is_current != is_current or (is_current and (model.id, model.digest) not in held):
                raise ZncatError(f"the model {model.name} was replaced since the search began. Search again")
        yield Reader(database, connection, plain=plain, streaming=streaming)
