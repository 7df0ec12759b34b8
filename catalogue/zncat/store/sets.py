"""The bound sets that a catalogue knows: every version, and the rulings and scenarios behind each."""

import json
from collections.abc import Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple

from sqlalchemy import Connection, bindparam, delete, insert, select

from zncat.bounds.library import Library, Source
from zncat.bounds.sets import BoundSet
from zncat.errors import InputError, quoted, unknown
from zncat.models.layout import Layout
from zncat.physics.observables import OBSERVABLES
from zncat.reading.text import digest
from zncat.store import schema
from zncat.store.models import add_row, all_models

_parsed = lru_cache(maxsize=64)(BoundSet.from_json)
_HEADS = select(schema.set_head)
_VERSIONS = select(*schema.bound_set.c["id", "name", "digest"]).order_by(schema.bound_set.c.id)
_CONTENT = select(schema.bound_set).where(schema.bound_set.c.id == bindparam("id"))
_RULINGS = select(schema.ruling).join(schema.set_ruling).where(schema.set_ruling.c.set_id == bindparam("id"))


class Head(NamedTuple):
    set_id: int
    source: Source


class Version(NamedTuple):
    id: int
    name: str
    digest: str


class Scenario(NamedTuple):
    id: int
    kind: str
    assumptions: Mapping[str, float]


class Ruling(NamedTuple):
    id: int
    digest: str
    scenarios: Mapping[str, int]  # by kind
    bounds: Sequence[str]


def heads(connection: Connection) -> dict[str, Head]:
    rows = sorted(connection.execute(_HEADS), key=lambda row: row.name)
    return {row.name: Head(row.set_id, Source(row.name, row.text, row.path, row.parent)) for row in rows}


def versions(connection: Connection) -> list[Version]:
    return [Version(*row) for row in connection.execute(_VERSIONS)]


def read_set(connection: Connection, set_id: int) -> BoundSet:
    row = connection.execute(_CONTENT, {"id": set_id}).one()
    return _parsed(row.name, row.digest, row.content)


def find_set(connection: Connection, reference: str) -> int:
    """The id of NAME's present version, or of NAME@DIGEST. The digest may be cut short."""
    name, pinned, start = reference.partition("@")
    known = heads(connection)
    if name not in known:
        if name.lower().endswith(".toml"):
            raise InputError(f"{quoted(name)} is a file. Store it with `zncat refresh FILE`, then give the set's name")
        raise unknown("bound set", name, known)
    if not pinned:
        return known[name].set_id
    stored = [version for version in versions(connection) if version.name == name]
    matches = [version.id for version in stored if len(start) >= 4 and version.digest.startswith(start)]
    if len(matches) != 1:
        raise unknown("version", reference, (f"{name}@{version.digest}" for version in stored))
    return matches[0]


def add_version(connection: Connection, bounds: BoundSet) -> int:
    for version in versions(connection):
        if (version.name, version.digest) == (bounds.name, bounds.digest):
            return version.id
    return add_row(connection, schema.bound_set, name=bounds.name, digest=bounds.digest, content=bounds.to_json())


def set_head(connection: Connection, head: Head) -> None:
    source = head.source
    connection.execute(delete(schema.set_head).where(schema.set_head.c.name == source.name))
    values = {"name": source.name, "text": source.text, "path": source.path, "parent": source.parent}
    connection.execute(insert(schema.set_head).values(set_id=head.set_id, **values))


def rulings(connection: Connection, set_id: int) -> dict[int, Ruling]:
    """A set's ruling for each model, by the model's id."""
    rows = connection.execute(_RULINGS, {"id": set_id})
    return {row.model_id: Ruling(row.id, row.digest, json.loads(row.scenarios), json.loads(row.bounds)) for row in rows}


def ruling_ids(connection: Connection, model_id: int) -> dict[str, int]:
    """All of a model's rulings, by digest."""
    table = schema.ruling
    return dict(connection.execute(select(table.c.digest, table.c.id).where(table.c.model_id == model_id)).all())


def scenarios(connection: Connection, model_id: int) -> list[Scenario]:
    rows = connection.execute(select(schema.scenario).where(schema.scenario.c.model_id == model_id).order_by("id"))
    return [Scenario(row.id, row.kind, json.loads(row.assumptions)) for row in rows]


def observables_of(layout: Layout, kind: str) -> list[str]:
    return [name for name in layout.observables if schema.KIND[name] == kind]


def assumed(layout: Layout, bounds: BoundSet) -> dict[str, dict[str, float]]:
    """For each kind of prediction that a model has, the assumptions that matter to it."""
    found: dict[str, dict[str, float]] = {}
    for name in layout.observables:
        found.setdefault(schema.KIND[name], {}).update({key: bounds.values[key] for key in OBSERVABLES[name].assumes})
    return found


def ruling_digest(layout: Layout, bounds: BoundSet) -> str:
    applying = bounds.for_model(layout)
    named = {name: bounds.values[name] for bound in applying for name in bound.names if name in bounds.values}
    return digest([[bound.rule for bound in applying], named, assumed(layout, bounds)])


def link(
    connection: Connection, set_id: int, bounds: BoundSet, model_id: int, layout: Layout
) -> tuple[Ruling | None, list[Scenario]]:
    """Give a set its ruling for a model. Returns the ruling and the scenarios that are new, and so have no rows yet."""
    fingerprint = ruling_digest(layout, bounds)
    ruling_id = ruling_ids(connection, model_id).get(fingerprint)
    created, fresh = None, []
    if ruling_id is None:
        known, used = scenarios(connection, model_id), {}
        for kind, values in assumed(layout, bounds).items():
            found = next((s for s in known if (s.kind, s.assumptions) == (kind, values)), None)
            if found is None:
                new_id = add_row(
                    connection, schema.scenario, model_id=model_id, kind=kind, assumptions=json.dumps(values)
                )
                fresh.append(found := Scenario(new_id, kind, values))
            used[kind] = found.id
        ids = [bound.id for bound in bounds.for_model(layout)]
        row = {"digest": fingerprint, "scenarios": json.dumps(used), "bounds": json.dumps(ids)}
        ruling_id = add_row(connection, schema.ruling, model_id=model_id, **row)
        created = Ruling(ruling_id, fingerprint, used, ids)
    connection.execute(insert(schema.set_ruling).values(set_id=set_id, ruling_id=ruling_id))
    return created, fresh


def library_of(connection: Connection) -> Library:
    """A library that also knows the catalogue's sets, their versions, and its models' own columns."""
    return Library(
        known={name: head.source for name, head in heads(connection).items()},
        version=lambda reference: read_set(connection, find_set(connection, reference)),
        vocabulary={name: q for model in all_models(connection) for name, q in model.layout.class_quantities.items()},
    )
