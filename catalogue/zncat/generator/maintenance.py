"""`zncat db`: verifying, copying and upgrading a catalogue."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, islice
from typing import TYPE_CHECKING, Any

from zncat.errors import InputError
from zncat.explain.held import stored_file
from zncat.generator.plan import Plan
from zncat.quantities.labels import order_of
from zncat.reporter import Reporter
from zncat.result import Result, counted, tabulate, text_columns
from zncat.store import bulk, schema, sets
from zncat.store.database import Database
from zncat.store.migrate import back_up, migrate
from zncat.store.models import Span, StoredModel, all_models

if TYPE_CHECKING:
    from sqlalchemy import Connection

MAX_FAULTS = 10_000
Fault = tuple[str, str, str, str]  # the fault, the table, the row and the detail


def verify(database: Database, reporter: Reporter) -> Result:
    with database.reading() as connection:
        models = all_models(connection)
        total = sum(span.solutions for model in models for span in model.spans)
        with reporter.task("Verifying", total) as advance:
            found = chain(_set_faults(connection, models), _row_faults(connection, models, advance))
            faults = list(islice(found, MAX_FAULTS))
    names = ("fault", "table", "row", "detail")
    tally = f"{counted(len(faults), 'fault')} found" + (
        ", and the check stopped there" if len(faults) == MAX_FAULTS else ""
    )
    note = f"{tally}. A new build makes a sound catalogue." if faults else f"All {total:,} solutions are as recomputed."
    rows = (dict(zip(names, fault, strict=True)) for fault in faults)
    return tabulate(text_columns(*names), rows, summary={"ok": not faults, "solutions": total}, notes=[note])


def _set_faults(connection: "Connection", models: Sequence[StoredModel]) -> Iterator[Fault]:
    versions = sets.versions(connection)
    for name, head in sets.heads(connection).items():
        if not any((version.id, version.name) == (head.set_id, name) for version in versions):
            yield "missing", "bound_set", name, "its present version"
    for name in {version.name for version in versions} - sets.heads(connection).keys():
        yield "missing", "set_head", name, ""
    for version in versions:
        bounds, rulings = sets.read_set(connection, version.id), sets.rulings(connection, version.id)
        if replace(bounds, stored_digest=None).digest != version.digest:
            yield "altered", "bound_set", bounds.reference, "its content does not match its digest"
        for model in models:
            ruling, row = rulings.get(model.id), f"{bounds.reference} for {model.name}"
            known = {scenario.id: scenario.assumptions for scenario in sets.scenarios(connection, model.id)}
            wanted = (
                sets.ruling_digest(model.layout, bounds),
                [b.id for b in bounds.for_model(model.layout)],
                sets.assumed(model.layout, bounds),
            )
            if ruling is None:
                yield "missing", "ruling", row, ""
            elif (ruling.digest, ruling.bounds, {kind: known.get(i) for kind, i in ruling.scenarios.items()}) != wanted:
                yield "altered", "ruling", row, "its bounds or assumptions are not the set's"


def _row_faults(
    connection: "Connection", models: Sequence[StoredModel], advance: Callable[[int], None]
) -> Iterator[Fault]:
    unseen = bulk.row_counts(connection)
    for model in models:
        file = stored_file(model)
        if (file.digest, file.layout) != (model.digest, model.layout):
            yield "altered", "model", model.name, "its text does not match its digest or its layout"
            return
        plan = Plan.read(connection, model, file.model)
        for span in model.spans:
            yield from _span_faults(connection, plan, span, unseen)
            advance(span.solutions)
    for (table, owner), count in unseen.items():
        if count:
            yield "unexpected", table, f"owner {owner}", f"{counted(count, 'row')} outside the orders recorded as built"


def _span_faults(
    connection: "Connection", plan: Plan, span: Span, unseen: dict[tuple[str, int], int]
) -> Iterator[Fault]:
    grouped: dict[tuple[str, int], list[bulk.Batch]] = defaultdict(list)
    for batch in plan.batches(span):
        grouped[batch.table, batch.owner].append(batch)
    solutions = {row[1]: row[3:] for batch in grouped.get(("solution", plan.model_id), ()) for row in batch.rows()}
    classes = sum(len(batch.columns["class_key"]) for batch in grouped.get(("symmetry_class", plan.model_id), ()))
    if (len(solutions), classes) != (span.solutions, span.classes):
        yield "altered", "span", f"{plan.layout.name}, N = {span.n_min}..{span.n_max}", "its counts"

    def label(key: int) -> str:
        n, variant, *charges = solutions.get(key) or (0, 0)
        return plan.layout.label(n, charges, variant) if n else f"{plan.layout.name}, N = {order_of(key)}, key {key}"

    for (table, owner), batches in grouped.items():
        names = list(batches[0].columns)
        expected = {row[1]: row[1:] for batch in batches for row in batch.rows()}
        for row in chain.from_iterable(bulk.read_orders(connection, table, owner, names, span.n_min, span.n_max)):
            unseen[table, owner] -= 1
            right = expected.pop(row[0], None)
            if right is None:
                yield "unexpected", table, label(row[0]), ""
            elif tuple(row) != right and (wrong := _differences(names, row, right)):
                yield "altered", table, label(row[0]), wrong
        yield from (("missing", table, label(key), "") for key in expected)


def _differences(names: Sequence[str], stored: Sequence[Any], right: Sequence[Any]) -> str:
    def same(a: object, b: object) -> bool:
        # Another machine's logarithms may differ in the last digits.
        return a == b or (
            isinstance(a, float) and isinstance(b, float) and math.isclose(a, b, rel_tol=1e-12, abs_tol=1e-10)
        )

    return "; ".join(
        f"{name} is {a}, not {b}" for name, a, b in zip(names, stored, right, strict=True) if not same(a, b)
    )


def copy(source: Database, target: Database, reporter: Reporter) -> Result:
    """In one transaction, so that a copy cut short leaves the target empty."""

    def check_empty() -> None:
        if target.revision() is not None:
            raise InputError(f"{target.location} holds a catalogue already. Copy into a new file or an empty database")

    with source.reading() as reading:
        check_empty()
        total = sum(bulk.row_counts(reading).values())
        with target.locked(reporter.note), reporter.task("Copying", total) as advance:
            check_empty()
            with target.writing() as writing:
                migrate(writing)
                for done in bulk.copy_tables(reading, writing):
                    advance(done)
    return tabulate([], [], summary={"rows": total}, notes=[f"Copied {source.location} to {target.location}."])


def upgrade(database: Database, reporter: Reporter) -> Result:
    revision, backup = database.revision(), None
    if revision in (None, schema.REVISION):
        with database.reading():  # explains what is there, if it is no catalogue
            note = f"{database.location} has the present format, {revision}. Nothing to do."
    else:
        with database.locked(reporter.note):
            backup = back_up(database.path, str(revision)) if database.path else None
            with database.writing() as connection:
                migrate(connection)
        note = f"Upgraded from format {revision} to {schema.REVISION}." + (f" The backup is {backup}" if backup else "")
    return tabulate(
        [], [], summary={"from": revision, "to": schema.REVISION, "backup": backup and str(backup)}, notes=[note]
    )
