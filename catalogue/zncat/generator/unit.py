"""A unit of work: one span of one model, computed and stored."""

from collections import Counter
from dataclasses import dataclass
from itertools import chain, islice

from zncat.errors import ZncatError
from zncat.generator.plan import Plan
from zncat.store import bulk, models, sets
from zncat.store.database import Database
from zncat.store.location import Location


@dataclass(frozen=True)
class Unit:
    """One span of one model. It is stored whole or not at all, and storing it twice does no harm."""

    location: Location
    plan: Plan
    span: models.Span
    size: int  # for the progress bar


def run_unit(unit: Unit) -> int:
    plan, rows = unit.plan, Counter[str]()
    batches = plan.batches(unit.span)
    ready = list(islice(batches, 16))  # SQLite has one writer, so compute before taking a turn
    with Database(unit.location).writing(shared=True) as connection:
        planned = (plan.digest, {ruling.id for ruling, _ in plan.rulings})
        if planned != (
            models.model_digest(connection, plan.model_id),
            {*sets.ruling_ids(connection, plan.model_id).values()},
        ):
            raise ZncatError("another writer changed the catalogue during this build. Run the same command again")
        if models.claim_span(connection, plan.model_id, unit.span):
            for batch in chain(ready, batches):
                bulk.insert_batch(connection, batch)
                rows[batch.table] += len(batch.columns["class_key"])
            models.count_span(
                connection,
                plan.model_id,
                unit.span._replace(solutions=rows["solution"], classes=rows["symmetry_class"]),
            )
    return unit.size
