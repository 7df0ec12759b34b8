"""Verdicts computed in SQL: stored by a refresh, and found on the fly for `--without`."""

from collections.abc import Iterator, Sequence
from typing import Any

from sqlalchemy import (
    Connection,
    Double,
    Select,
    SmallInteger,
    Subquery,
    case,
    cast,
    func,
    insert,
    literal,
    null,
    select,
    union_all,
)

from zncat.bounds.bound import Bound
from zncat.evaluate.scores import UNTESTED, least_score, score, verdict
from zncat.query.columns import Expression, Source, SqlColumns
from zncat.store import bulk, schema
from zncat.store.sets import Ruling

Statement = Select[*tuple[Any, ...]]


def _evaluated(columns: SqlColumns, bounds: Sequence[Bound], wanted: Expression, key: Expression) -> Statement:
    """key, class_key, status, bound and margin of the wanted rows."""
    scores = [score(bound, columns).label(f"score_{i}") for i, bound in enumerate(bounds)]
    scored = select(key.label("key"), columns.base.c.class_key, *scores).select_from(columns.joined()).where(wanted)
    # OFFSET 0 keeps the planner from merging the stages, which would compute each score many times over.
    first = scored.offset(0).subquery()
    if not bounds:
        nothing = cast(null(), SmallInteger).label("bound"), cast(null(), Double).label("margin")
        return select(first, literal(UNTESTED).label("status"), *nothing)
    ranked = select(first, least_score(list(first.c)[2:], columns).label("least")).offset(0).subquery()
    status, deciding, margin = verdict(list(ranked.c)[2:-1], ranked.c.least, columns)
    return select(
        *ranked.c["key", "class_key"], status.label("status"), deciding.label("bound"), margin.label("margin")
    )


def under_fewer_bounds(source: Source, ruling: Ruling, bounds: Sequence[Bound], stored: Subquery) -> Subquery:
    """The same rows, judged by some of their ruling's bounds. A verdict stands if its deciding bound remains."""
    ids = [bound.id for bound in bounds]
    places = {i: ids.index(name) for i, name in enumerate(ruling.bounds) if name in ids}
    stands = func.coalesce(stored.c.bound, -1).in_(places)
    renumbered = case(places or {0: 0}, value=stored.c.bound).label("bound")
    kept = select(*stored.c["key", "class_key", "status"], renumbered, stored.c.margin).where(stands)
    return union_all(kept, _evaluated(SqlColumns(source, stored), bounds, ~stands, stored.c.key)).subquery()


def store_verdicts(connection: Connection, source: Source, bounds: Sequence[Bound], ruling_id: int) -> None:
    classes = schema.symmetry_class
    judged = _evaluated(SqlColumns(source, classes), bounds, classes.c.model_id == source.model_id, classes.c.class_key)
    rows = judged.with_only_columns(*list(judged.selected_columns)[1:], literal(ruling_id))
    connection.execute(
        insert(schema.verdict).from_select(["class_key", "status", "bound", "margin", "ruling_id"], rows)
    )


def moved(connection: Connection, source: Source, old_id: int, new_id: int, last_key: int) -> Iterator[Sequence[Any]]:
    """Batches of the classes whose status differs between two rulings.

    Each row is the new status, bound and margin, the old status and bound, then N, the variant and the charges.
    """
    new, old, solution = schema.verdict, schema.verdict.alias("old"), schema.solution
    charges = (solution.c[f"q{i}"] for i in range(len(source.layout.fields)))
    statement = (
        select(
            *new.c["status", "bound", "margin"], *old.c["status", "bound"], solution.c.n, solution.c.variant, *charges
        )
        .join_from(new, old, (old.c.ruling_id == old_id) & (old.c.class_key == new.c.class_key))
        .join(solution, (solution.c.model_id == source.model_id) & (solution.c.key == new.c.class_key))
        .where(new.c.ruling_id == new_id, new.c.status != old.c.status, new.c.class_key <= last_key)
        .order_by(new.c.class_key)
    )
    return bulk.batches(connection, statement)
