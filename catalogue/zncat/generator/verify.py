"""`zncat db verify`: everything in a catalogue, computed again and compared."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from zncat.bounds.sets import BoundSet
from zncat.errors import InputError
from zncat.evaluate.columns import SOLUTION, Coded, Column
from zncat.generator.unit import computed_blocks, solve_span
from zncat.reporter import Reporter
from zncat.result import Result, counted, tabulate, text_columns
from zncat.store import blocks, sets
from zncat.store.database import Database
from zncat.store.models import Span, StoredModel, all_models

if TYPE_CHECKING:
    from sqlalchemy import Connection

MAX_FAULTS = 10_000


class Fault(NamedTuple):
    fault: str
    table: str
    row: str
    detail: str = ""


def verify(database: Database, reporter: Reporter) -> Result:
    with database.reading() as connection:
        models = all_models(connection)
        total = sum(span.solutions for model in models for span in model.spans)
        with reporter.task("Verifying", total) as advance:
            faults = list(
                islice(chain(_set_faults(connection), _model_faults(connection, models, advance)), MAX_FAULTS)
            )
    if faults:
        stopped = ", and the check stopped there" if len(faults) == MAX_FAULTS else ""
        notes = [f"{counted(len(faults), 'fault')} found{stopped}. A new build makes a sound catalogue."]
    else:
        notes = [f"All {total:,} solutions are as recomputed."]
    if not all(model.is_current for model in models):
        notes.append("The predictions come from other formulas, so they were not checked. Run: zncat refresh")
    rows = (fault._asdict() for fault in faults)
    return tabulate(text_columns(*Fault._fields), rows, summary={"ok": not faults, "solutions": total}, notes=notes)


def _set_faults(connection: "Connection") -> Iterator[Fault]:
    versions, heads = sets.versions(connection), sets.heads(connection)
    for name, head in heads.items():
        if not any((version.id, version.name) == (head.set_id, name) for version in versions):
            yield Fault("missing", "bound_set", name, "its present version")
    for name in {version.name for version in versions} - heads.keys():
        yield Fault("missing", "set_head", name)
    for version in versions:
        if replace(sets.read_set(connection, version.id), stored_digest=None).digest != version.digest:
            yield Fault("altered", "bound_set", version.reference, "its content does not match its digest")


def _model_faults(
    connection: "Connection", models: Sequence[StoredModel], advance: Callable[[int], None]
) -> Iterator[Fault]:
    stored_sets = {version.id for version in sets.versions(connection)}
    present = [sets.read_set(connection, h.set_id) for h in sets.heads(connection).values() if h.set_id in stored_sets]
    counts = blocks.block_counts(connection)
    for model in models:
        file = model.parsed()
        surplus = counts.pop(model.id, 0) - len(model.all_places)
        if (file.digest, file.layout.to_json()) != (model.digest, model.layout.to_json()):
            yield Fault("altered", "model", model.name, "its text does not match its digest or its layout")
            continue
        if surplus > 0:
            yield Fault("unexpected", "solution", model.name, f"{counted(surplus, 'block')} outside the orders built")
        for span in model.spans:
            yield from _span_faults(connection, model, span, present)
            advance(span.solutions)
    for model_id, count in counts.items():
        yield Fault("unexpected", "solution", f"model number {model_id}", f"{counted(count, 'block')} of no model")


def _span_faults(connection: "Connection", model: StoredModel, span: Span, present: list[BoundSet]) -> Iterator[Fault]:
    """A cached column may be missing, since it is then computed when it is needed."""
    solved, where = solve_span(model.parsed().model, span), f"{model.name}, N = {span.n_min}..{span.n_max}"
    if solved.span != span:
        yield Fault("altered", "span", where, "its counts")
        return
    for place, columns in computed_blocks(model, solved, present):
        for recipe, right in columns.items() if model.is_current else [(SOLUTION, columns[SOLUTION])]:
            table = "solution" if recipe == SOLUTION else recipe.partition(":")[0].lstrip("#")
            try:
                stored = blocks.read_column(connection, model, place, recipe)
                differences = [] if stored is None else list(_differences(stored, right))
            except (InputError, IndexError, ValueError):
                yield Fault("altered", table, where, "a column cannot be read")
                continue
            if stored is None and recipe == SOLUTION:
                yield Fault("missing", table, where, counted(place.size, "solution"))
            for row, detail in differences:
                yield Fault("altered", table, _label(model, columns[SOLUTION], row), detail)


def _label(model: StoredModel, solution: Column, row: int) -> str:
    n, variant, *charges = (int(part[row]) for part in solution)
    return model.layout.label(n, charges, variant)


def _comparable(column: Column) -> Any:
    return np.array(column.words, dtype=object)[column.codes] if isinstance(column, Coded) else np.asarray(column)


def _differences(stored_column: Column, right_column: Column) -> Iterator[tuple[int, str]]:
    stored, right = _comparable(stored_column), _comparable(right_column)
    if right.dtype.kind == "f":  # another machine's logarithms may differ in the last digits
        same = np.isclose(stored, right, rtol=1e-12, atol=1e-10, equal_nan=True)
    else:
        same = np.atleast_2d(stored == right).all(axis=0)
    for row in np.flatnonzero(~same).tolist():
        yield row, f"it is {stored[..., row].tolist()}, not {right[..., row].tolist()}"
