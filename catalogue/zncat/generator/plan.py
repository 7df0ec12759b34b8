"""From a model to rows: solutions, then what their classes share, then predictions, then verdicts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np

from zncat.bounds.sets import BoundSet
from zncat.evaluate.arrays import Array, judge
from zncat.evaluate.facts import ClassColumns, as_arrays, class_columns, predictions
from zncat.models.layout import Layout
from zncat.store import sets
from zncat.store.bulk import Batch
from zncat.store.models import Span, StoredModel
from zncat.symmetry.model import Model
from zncat.symmetry.points import Points
from zncat.symmetry.solutions import keys, solution_group, solutions
from zncat.symmetry.solver import SolutionGroup

if TYPE_CHECKING:
    from sqlalchemy import Connection


def prediction_batch(
    layout: Layout, scenario: sets.Scenario, span: Span, class_key: Array, columns: ClassColumns
) -> Batch:
    logs = predictions(layout, columns, sets.observables_of(layout, scenario.kind), scenario.assumptions)
    slices = {"span": np.full(len(class_key), span.n_min)} if scenario.kind == "scale" else {}
    return Batch(scenario.kind, scenario.id, {"class_key": class_key, **slices, **logs})


@dataclass(frozen=True)
class Plan:
    """All that a worker needs in order to make one model's rows."""

    model_id: int
    digest: str
    model: Model
    group: SolutionGroup
    layout: Layout
    scenarios: Sequence[sets.Scenario]
    rulings: Sequence[tuple[sets.Ruling, BoundSet]]

    @classmethod
    def read(cls, connection: "Connection", stored: StoredModel, model: Model) -> "Plan":
        linked = ((sets.rulings(connection, v.id).get(stored.id), v.id) for v in sets.versions(connection))
        rulings = {ruling.id: (ruling, sets.read_set(connection, set_id)) for ruling, set_id in linked if ruling}
        scenarios = sets.scenarios(connection, stored.id)
        return cls(
            stored.id, stored.digest, model, solution_group(model), stored.layout, scenarios, [*rulings.values()]
        )

    def batches(self, span: Span) -> Iterator[Batch]:
        for points, representatives in solutions(
            self.model, self.group, self.group.possible_orders(span.n_min, span.n_max)
        ):
            key, class_key = keys(self.model, self.group, points), keys(self.model, self.group, representatives)
            order = np.argsort(key)  # appending to a B-tree in order is the quick way to fill it
            points, key, class_key = points[order], key[order], class_key[order]
            charges = {f"q{i}": row for i, row in enumerate(points.charges)}
            members = {"key": key, "class_key": class_key, "n": points.n, "variant": points.variant}
            yield Batch("solution", self.model_id, members | charges)
            if (key == class_key).any():
                yield from self._class_batches(span, points[key == class_key], key[key == class_key])

    def _class_batches(self, span: Span, points: Points, class_key: Array) -> Iterator[Batch]:
        columns = class_columns(self.model, self.layout, points)
        yield Batch("symmetry_class", self.model_id, {"class_key": class_key, **columns})
        predicted = {s.id: prediction_batch(self.layout, s, span, class_key, columns) for s in self.scenarios}
        yield from predicted.values()
        for ruling, bounds in self.rulings:
            logs = {name: log for i in ruling.scenarios.values() for name, log in predicted[i].columns.items()}
            status, bound, margin = judge(
                bounds.for_model(self.layout), as_arrays(self.layout, columns, logs, bounds.values)
            )
            yield Batch(
                "verdict", ruling.id, {"class_key": class_key, "status": status, "bound": bound, "margin": margin}
            )
