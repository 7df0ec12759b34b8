"""The models that a catalogue holds, and the orders for which each is complete."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, delete, func, insert, select, update

from zncat.models.layout import Layout
from zncat.shipped import shipped
from zncat.store import schema
from zncat.store.database import Database, is_sqlite


class Span(NamedTuple):
    n_min: int
    n_max: int
    solutions: int = 0
    classes: int = 0


@dataclass(frozen=True)
class StoredModel:
    id: int
    name: str
    digest: str
    text: str
    path: str | None
    layout: Layout
    live: bool
    spans: Sequence[Span]

    @property
    def file(self) -> Path | None:
        return Path(self.path) if self.path else shipped("models").get(self.name)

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


_MODELS = select(schema.model)
_SPANS = select(schema.span).order_by(schema.span.c.n_min)


def all_models(connection: Connection) -> list[StoredModel]:
    """By name, those that are still being built included."""
    spans = connection.execute(_SPANS).all()
    found = [
        StoredModel(
            **{**row._asdict(), "layout": Layout.from_json(row.layout)},
            spans=[Span(*span[1:]) for span in spans if span[0] == row.id],
        )
        for row in connection.execute(_MODELS)
    ]
    return sorted(found, key=lambda model: (model.name, model.live))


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


def add_model(connection: Connection, layout: Layout, *, digest: str, text: str, path: str | None, live: bool) -> int:
    values = {"name": layout.name, "digest": digest, "text": text, "path": path, "layout": layout.to_json()}
    return add_row(connection, schema.model, live=live, **values)


def update_model(connection: Connection, model_id: int, **values: Any) -> None:
    connection.execute(update(schema.model).where(schema.model.c.id == model_id).values(**values))


def remove_model(connection: Connection, model_id: int) -> None:
    scenarios = select(schema.scenario.c.id).where(schema.scenario.c.model_id == model_id)
    rulings = select(schema.ruling.c.id).where(schema.ruling.c.model_id == model_id)
    for table in (schema.scale, schema.rate):
        connection.execute(delete(table).where(table.c.scenario_id.in_(scenarios)))
    for table in (schema.verdict, schema.set_ruling):
        connection.execute(delete(table).where(table.c.ruling_id.in_(rulings)))
    for table in (schema.solution, schema.symmetry_class, schema.span, schema.scenario, schema.ruling):
        connection.execute(delete(table).where(table.c.model_id == model_id))
    connection.execute(delete(schema.model).where(schema.model.c.id == model_id))


def model_digest(connection: Connection, model_id: int) -> str | None:
    found: str | None = connection.scalar(select(schema.model.c.digest).where(schema.model.c.id == model_id))
    return found


def claim_span(connection: Connection, model_id: int, span: Span) -> bool:
    """False if another worker has stored it already, as happens when a cluster repeats a task."""
    from sqlalchemy.dialects import postgresql, sqlite

    dialect: Any = sqlite if is_sqlite(connection) else postgresql
    claim = dialect.insert(schema.span).values(model_id=model_id, **span._asdict()).on_conflict_do_nothing()
    return bool(connection.execute(claim, execution_options={"preserve_rowcount": True}).rowcount)


def count_span(connection: Connection, model_id: int, span: Span) -> None:
    row = update(schema.span).where(schema.span.c.model_id == model_id, schema.span.c.n_min == span.n_min)
    connection.execute(row.values(solutions=span.solutions, classes=span.classes))
