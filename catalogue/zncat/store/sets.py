"""The bound sets that a catalogue knows: every version, and which is the present one of each name."""

from collections.abc import Mapping
from typing import NamedTuple

from sqlalchemy import Connection, delete, insert, select

from zncat.bounds.library import Library, Source, matching_version, released_set, shipped_set
from zncat.bounds.sets import BoundSet, set_from_json
from zncat.errors import InputError, quoted, unknown
from zncat.physics.observables import parity
from zncat.quantities.quantity import Quantity, by_name
from zncat.shipped import shipped
from zncat.store import schema
from zncat.store.models import add_row, all_models
from zncat.store.raw import execute

_HEADS = "SELECT set_id, name, text, path, parent, shipped FROM set_head"
_VERSIONS = select(*schema.bound_set.c["id", "name", "digest"]).order_by(schema.bound_set.c.id)
_CONTENT = "SELECT name, digest, content FROM bound_set WHERE id = ?"


class Head(NamedTuple):
    set_id: int
    source: Source


class Version(NamedTuple):
    id: int
    name: str
    digest: str

    @property
    def reference(self) -> str:
        return f"{self.name}@{self.digest}"


def heads(connection: Connection) -> dict[str, Head]:
    rows = sorted(execute(connection, _HEADS).fetchall(), key=lambda row: row[1])
    return {row[1]: Head(row[0], Source(row[1], row[2], row[3], row[4], bool(row[5]))) for row in rows}


def versions(connection: Connection) -> list[Version]:
    return [Version(*row) for row in connection.execute(_VERSIONS)]


def read_set(connection: Connection, set_id: int) -> BoundSet:
    (row,) = execute(connection, _CONTENT, set_id).fetchall()
    return set_from_json(*row)


def present_sets(connection: Connection) -> dict[int, BoundSet]:
    return {head.set_id: read_set(connection, head.set_id) for head in heads(connection).values()}


def find_set(connection: Connection, reference: str) -> BoundSet:
    """NAME's present version, or NAME@DIGEST. What was ever shipped is found whether or not it is stored."""
    name, pinned, _ = reference.partition("@")
    known = heads(connection)
    if name not in known and name not in shipped("bounds"):
        if name.lower().endswith(".toml"):
            raise InputError(f"{quoted(name)} is a file. Store it with `zncat refresh FILE`, then give the set's name")
        raise unknown("bound set", name, {**known, **shipped("bounds")})
    if not pinned:
        return read_set(connection, known[name].set_id) if name in known else shipped_set(name)
    stored = {version.reference: version.id for version in versions(connection)}
    found = matching_version(reference, stored)
    return read_set(connection, stored[found]) if found in stored else released_set(found)


def add_version(connection: Connection, bounds: BoundSet) -> int:
    for version in versions(connection):
        if version.reference == bounds.reference:
            return version.id
    return add_row(connection, schema.bound_set, name=bounds.name, digest=bounds.digest, content=bounds.to_json())


def remove_version(connection: Connection, set_id: int) -> None:
    connection.execute(delete(schema.bound_set).where(schema.bound_set.c.id == set_id))


def remove_head(connection: Connection, name: str) -> None:
    connection.execute(delete(schema.set_head).where(schema.set_head.c.name == name))


def store_set(connection: Connection, source: Source, bounds: BoundSet) -> None:
    """Make `bounds` the present version of its name. Nothing is written if it is that already."""
    head = Head(add_version(connection, bounds), source)
    if heads(connection).get(source.name) != head:
        remove_head(connection, source.name)
        connection.execute(insert(schema.set_head).values(set_id=head.set_id, **vars(source)))


def cached_verdicts(connection: Connection) -> dict[tuple[int, int], str]:
    """The digest of the ruling whose verdicts are cached, for each set and model by their ids."""
    return {(row.set_id, row.model_id): row.digest for row in connection.execute(select(schema.cached_verdicts))}


def record_verdicts(connection: Connection, digests: Mapping[tuple[int, int], str]) -> None:
    if cached_verdicts(connection) != digests:
        connection.execute(delete(schema.cached_verdicts))
        for (set_id, model_id), digest in digests.items():
            connection.execute(insert(schema.cached_verdicts).values(set_id=set_id, model_id=model_id, digest=digest))


def library_of(connection: Connection) -> Library:
    """A library that also knows the catalogue's sets, their versions, and its models' own columns.

    A column that a stored bound names stays known when its model drops it, so that the set can still be read.
    """
    named = (bound.own_columns for bounds in present_sets(connection).values() for bound in bounds.bounds)
    columns = {name: Quantity(name, kind) for own in named for name, kind in own.items()}  # type: ignore[arg-type]
    for model in all_models(connection):
        columns |= model.layout.own | by_name(parity(field) for field in model.layout.variant_fields if field != "X")
    return Library(
        known={name: head.source for name, head in heads(connection).items()},
        version=lambda reference: find_set(connection, reference),
        of_models=columns,
    )
