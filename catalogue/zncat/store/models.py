"""The models that a catalogue holds, and the orders for which each is complete."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from sqlalchemy import Connection, Table, delete, func, insert, select, update

from zncat.models.layout import Layout, layout_from_json
from zncat.physics import observables
from zncat.shipped import shipped_models
from zncat.store import schema
from zncat.store.database import Database, is_sqlite
from zncat.store.raw import execute

if TYPE_CHECKING:
    from zncat.models.file import ModelFile


class Span(NamedTuple):
    n_min: int
    n_max: int
    solutions: int = 0
    classes: int = 0


class Place(NamedTuple):
    """Where one block of a model's solutions is."""

    n_min: int
    n_max: int
    part: int
    size: int


def places_of(span: Span) -> list[Place]:
    sizes = (min(schema.BLOCK_ROWS, span.solutions - start) for start in range(0, span.solutions, schema.BLOCK_ROWS))
    return [Place(span.n_min, span.n_max, part, size) for part, size in enumerate(sizes)]


@dataclass(frozen=True)
class StoredModel:
    id: int
    name: str
    digest: str
    text: str
    path: str | None  # None for a shipped model, and for one that no file holds any longer
    shipped: bool
    layout: Layout
    live: bool
    spans: Sequence[Span]
    is_current: bool  # whether its cached columns come from this release's formulas

    @property
    def file(self) -> Path | None:
        if self.shipped:
            return shipped_models().get(self.name)
        return Path(self.path) if self.path else None

    def parsed(self) -> "ModelFile":
        return _parsed(self.name, self.text, self.path)

    @property
    def places(self) -> list[Place]:
        """The blocks that a search sees."""
        return [place for span in self.complete_spans for place in places_of(span)]

    @property
    def all_places(self) -> list[Place]:
        return [place for span in self.spans for place in places_of(span)]

    @property
    def complete_spans(self) -> list[Span]:
        """Those before the first gap. Workers finish in any order, and a search sees no further."""
        held: list[Span] = []
        for span in self.spans:
            if span.n_min != (held[-1].n_max if held else 0) + 1:
                break
            held.append(span)
        return held

    @property
    def complete_to(self) -> int:
        return max((span.n_max for span in self.complete_spans), default=0)

    @property
    def completeness(self) -> str:
        return self.layout.completeness(self.complete_to)


def _parsed(name: str, text: str, path: str | None) -> "ModelFile":
    from zncat.models.file import parse_model

    return replace(parse_model(text, f"the stored model {name}"), path=path)


_MODELS = "SELECT id, name, digest, text, path, shipped, layout, live FROM model"
_SPANS = "SELECT model_id, n_min, n_max, solutions, classes FROM span ORDER BY n_min"


def physics_revision(connection: Connection) -> int:
    return int(execute(connection, "SELECT revision FROM physics").fetchall()[0][0])


def set_physics_revision(connection: Connection, revision: int) -> None:
    connection.execute(update(schema.physics).values(revision=revision))


def all_models(connection: Connection) -> list[StoredModel]:
    """By name, those that are still being built included."""
    spans = execute(connection, _SPANS).fetchall()
    is_current = physics_revision(connection) == observables.REVISION
    found = []
    for model_id, name, digest, text, path, is_shipped, layout, live in execute(connection, _MODELS).fetchall():
        if is_current:
            layout = layout_from_json(layout)
        else:  # both follow the code
            file = _parsed(name, text, path)
            layout, digest = file.layout, file.digest
        own = [Span(*span[1:]) for span in spans if span[0] == model_id]
        found.append(
            StoredModel(model_id, name, digest, text, path, bool(is_shipped), layout, bool(live), own, is_current)
        )
    return sorted(found, key=lambda model: (model.name, model.live))


def live_digests(connection: Connection) -> set[tuple[int, str]]:
    return set(execute(connection, "SELECT id, digest FROM model WHERE live").fetchall())


def live_models(connection: Connection) -> dict[str, StoredModel]:
    return {model.name: model for model in all_models(connection) if model.live}


def held_models(database: Database) -> list[StoredModel]:
    """As `all_models`, for work that needs no catalogue: none if there is none yet."""
    if database.revision() is None:
        return []
    with database.reading() as connection:
        return all_models(connection)


def add_row(connection: Connection, table: Table, **values: Any) -> int:
    """Insert a row under the next id. Writers take turns, so no sequence is needed and a copy needs none reset."""
    new_id = int(connection.scalar(select(func.max(table.c.id))) or 0) + 1
    connection.execute(insert(table).values(id=new_id, **values))
    return new_id


def _values(file: "ModelFile") -> dict[str, Any]:
    return {"digest": file.digest, "text": file.text, "path": file.path, "layout": file.layout.to_json()}


def add_model(connection: Connection, file: "ModelFile", *, is_shipped: bool, live: bool) -> int:
    return add_row(connection, schema.model, name=file.name, shipped=is_shipped, live=live, **_values(file))


def update_model(connection: Connection, model_id: int, file: "ModelFile | None" = None, **values: Any) -> None:
    changed = (_values(file) if file else {}) | values
    connection.execute(update(schema.model).where(schema.model.c.id == model_id).values(**changed))


def remove_model(connection: Connection, model_id: int) -> None:
    for table in (*schema.LARGE, schema.cached_verdicts, schema.span):
        connection.execute(delete(table).where(table.c.model_id == model_id))
    connection.execute(delete(schema.model).where(schema.model.c.id == model_id))


def claim_span(connection: Connection, model_id: int, span: Span) -> bool:
    """False if another worker has stored it already, as happens when a cluster repeats a task."""
    from sqlalchemy.dialects import postgresql, sqlite

    dialect: Any = sqlite if is_sqlite(connection) else postgresql
    claim = dialect.insert(schema.span).values(model_id=model_id, **span._asdict()).on_conflict_do_nothing()
    return bool(connection.execute(claim, execution_options={"preserve_rowcount": True}).rowcount)
