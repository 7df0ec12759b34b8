"""Putting a bound set into a catalogue: only the predictions and verdicts that no stored set has already."""

from collections.abc import Callable, Iterable
from typing import TYPE_CHECKING

from zncat.bounds.library import Source
from zncat.bounds.sets import BoundSet
from zncat.query import columns
from zncat.query.verdicts import store_verdicts
from zncat.store import bulk, sets
from zncat.store.models import StoredModel, all_models

if TYPE_CHECKING:
    from sqlalchemy import Connection


def size(models: Iterable[StoredModel]) -> int:
    return sum(span.classes for model in models for span in model.spans)


def store_set(connection: "Connection", source: Source, bounds: BoundSet, advance: Callable[[int], None]) -> int:
    """Make `bounds` the present version of its name. Nothing is written if it is that already."""
    set_id = sets.add_version(connection, bounds)
    ruled = sets.rulings(connection, set_id)
    for model in all_models(connection):
        if model.id not in ruled:
            apply_set(connection, set_id, bounds, model)
        advance(size([model]))
    if sets.heads(connection).get(source.name) != (set_id, source):
        sets.set_head(connection, sets.Head(set_id, source))
    return set_id


def apply_set(connection: "Connection", set_id: int, bounds: BoundSet, model: StoredModel) -> None:
    ruling, scenarios = sets.link(connection, set_id, bounds, model.id, model.layout)
    if ruling and model.spans:
        if scenarios:
            _predict(connection, model, scenarios)
        source = columns.Source.of(connection, model, ruling, bounds)
        store_verdicts(connection, source, bounds.for_model(model.layout), ruling.id)


def _predict(connection: "Connection", model: StoredModel, scenarios: list[sets.Scenario]) -> None:
    import numpy as np

    from zncat.evaluate.facts import prediction_inputs
    from zncat.generator.plan import prediction_batch

    names = ["class_key", *prediction_inputs(model.layout)]
    for span in model.spans:
        for rows in bulk.read_orders(connection, "symmetry_class", model.id, names, span.n_min, span.n_max):
            key, *inputs = zip(*rows, strict=True)
            classes = {name: np.array(values, dtype=float) for name, values in zip(names[1:], inputs, strict=True)}
            for scenario in scenarios:
                bulk.insert_batch(connection, prediction_batch(model.layout, scenario, span, np.array(key), classes))
    bulk.analyse(connection)
