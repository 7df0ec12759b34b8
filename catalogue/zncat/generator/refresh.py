"""Refreshing bound sets, in one transaction, with a report of what moved."""

import pickle
import re
import tempfile
import weakref
from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any

from zncat.bounds.library import Library, derived_source
from zncat.bounds.sets import BoundSet, assumption_value, differences
from zncat.errors import InputError, located
from zncat.evaluate.scores import STATUSES, is_marginal, reported
from zncat.generator import storing
from zncat.models.layout import Layout
from zncat.physics.observables import IDENTITY, VERDICT
from zncat.quantities.columns import column_index, columns_of
from zncat.quantities.labels import first_key
from zncat.quantities.quantity import by_name
from zncat.query.columns import Source
from zncat.query.verdicts import moved
from zncat.reporter import Reporter
from zncat.result import Result, View, counted, provenance, summarised, tabulate, text_columns
from zncat.shipped import DEFAULT_BOUNDS, shipped
from zncat.store import bulk, sets
from zncat.store.database import Database
from zncat.store.models import all_models, live_models

if TYPE_CHECKING:
    from sqlalchemy import Connection

_MOVE = by_name(
    [
        *text_columns("set", "change"),
        *(IDENTITY[name] for name in ("label", "model", "n")),
        *VERDICT.values(),
        *text_columns("previous_status", "previous_bound"),
    ]
)


class Moves:
    """The classes that changed status, in a temporary file: there can be millions, and a dry run stores none."""

    def __init__(self) -> None:
        self.file = tempfile.TemporaryFile()  # noqa: SIM115 - it lives as long as the result
        self.batches: list[tuple[int, str, Layout, Sequence[str], Sequence[str]]] = []
        self.counts: Counter[tuple[str, int]] = Counter()
        weakref.finalize(self, self.file.close)

    def add(self, name: str, layout: Layout, old: sets.Ruling, new: sets.Ruling, rows: Sequence[Any]) -> None:
        self.batches.append((self.file.tell(), name, layout, old.bounds, new.bounds))
        pickle.dump(list(map(tuple, rows)), self.file)
        self.file.flush()  # a full disk is to fail the refresh, not its report
        self.counts.update((name, row[0]) for row in rows)

    def fetch(self, keys: Sequence[str]) -> Iterator[tuple[Any, ...]]:
        for position, name, layout, old, new in self.batches:
            self.file.seek(position)
            for status, bound, margin, was, was_bound, n, variant, *charges in pickle.load(self.file):
                row = {
                    "set": name,
                    "change": f"newly {STATUSES[status]}",
                    "label": layout.label(n, charges, variant),
                    "model": layout.name,
                    "n": n,
                    "status": STATUSES[status],
                    "deciding_bound": None if bound is None else new[bound],
                    "margin": reported(margin),
                    "marginal": is_marginal(margin),
                    "previous_status": STATUSES[was],
                    "previous_bound": None if was_bound is None else old[was_bound],
                }
                yield tuple(row[key] for key in keys)


def refresh(
    database: Database,
    target: str | None,
    assumptions: Mapping[str, object],
    name: str | None,
    dry_run: bool,
    reporter: Reporter,
) -> Result:
    texts = {key: str(value).strip() for key, value in assumptions.items()}
    for key, text in texts.items():
        with located("--set"):
            assumption_value(key, text)
    with database.reading():  # refuses what is no catalogue before anything is made beside it
        pass
    moves, reports = Moves(), []
    with database.locked(reporter.note), database.writing(commit=not dry_run) as connection:
        library, before = sets.library_of(connection), sets.heads(connection)
        asked = _load(library, target, texts, name)
        present = {key: sets.read_set(connection, head.set_id).digest for key, head in before.items()}
        changed = [key for key, (_, bounds) in library.loaded.items() if present.get(key) != bounds.digest]
        work = storing.size(all_models(connection)) * len(changed)
        with reporter.task("Refreshing", work) as advance:
            for key, (source, bounds) in library.loaded.items():
                set_id = storing.store_set(connection, source, bounds, advance if key in changed else lambda done: None)
                if key in changed:
                    old_id = before[key].set_id if key in before else _first_baseline(connection, source.parent)
                    _find_moves(connection, moves, bounds, old_id, set_id)
                    reports.append((bounds, sets.read_set(connection, old_id), key not in before))
    return _report(reports, moves, asked, dry_run, library.warnings)


def _load(library: Library, target: str | None, assumptions: Mapping[str, str], name: str | None) -> BoundSet | None:
    """Read the sets that this refresh is about, and then every stored set that extends one of them."""
    asked = None
    if assumptions or name:
        asked = _derive(library, target or DEFAULT_BOUNDS, assumptions, name)
    elif target:
        asked = library.load(target)
    else:
        for known in {**shipped("bounds"), **library.known}:
            library.load(known)
    while heirs := [s for s in library.known.values() if s.parent in library.loaded and s.name not in library.loaded]:
        library.resolve(heirs[0])
    return asked


def _derive(library: Library, target: str, assumptions: Mapping[str, str], name: str | None) -> BoundSet:
    base = library.load(target)
    parent = base.reference if base.name not in library.loaded else base.name
    suffix = "".join(f"+{key}-{text}" for key, text in sorted(assumptions.items()))
    name = name or re.sub(r"[^\w.+-]", "_", (parent + suffix).replace(" ", ""))
    if name in shipped("bounds") or name in library.loaded or (name in library.known and library.known[name].path):
        raise InputError(f"--as {name}: that set exists, and --set never alters a named set. Choose a new name")
    return library.resolve(derived_source(name, parent, assumptions))


def _first_baseline(connection: "Connection", parent: str | None) -> int:
    """A new set is compared with the one that it extends, or else with the default."""
    return sets.find_set(connection, parent or DEFAULT_BOUNDS)


def _find_moves(connection: "Connection", moves: Moves, bounds: BoundSet, old_id: int, new_id: int) -> None:
    bulk.analyse(connection)
    before, after = sets.rulings(connection, old_id), sets.rulings(connection, new_id)
    for model in live_models(connection).values():
        old, new = before[model.id], after[model.id]
        if old.id != new.id:
            source = Source.of(connection, model, new, bounds)
            for rows in moved(connection, source, old.id, new.id, first_key(model.complete_to + 1) - 1):
                moves.add(bounds.name, model.layout, old, new, rows)


def _report(
    reports: Sequence[tuple[BoundSet, BoundSet, bool]],
    moves: Moves,
    asked: BoundSet | None,
    dry_run: bool,
    warnings: list[str],
) -> Result:
    changes = [{"set": new.name, **change} for new, old, _ in reports for change in differences(old, new)]
    several = ["set"] * (len(reports) > 1)
    names = ("id", "change", "old", "new")
    details = {"Changed bounds": tabulate(text_columns("set", *names), changes, shown=[*several, *names])}
    notes, outcomes = [], []
    for new, old, is_new in reports:
        counts = {status: moves.counts[new.name, code] for code, status in enumerate(STATUSES)}
        newly = {f"newly_{status}": k for status, k in counts.items()}
        outcomes.append({"name": new.name, "digest": new.digest, "compared_with": old.reference, **newly})
        tally = ", ".join(
            f"{counted(k, 'class')} newly {status}" for status, k in counts.items() if k or status != "untested"
        )
        notes.append(f"{new.reference}, against {old.reference}: {tally}.")
        if not dry_run:
            notes.append(
                f"Search it with --bounds {new.name}"
                if is_new
                else f"The earlier version stays as --bounds {old.reference}"
            )
    if not reports:
        notes.append(f"Nothing changed: {asked.reference if asked else 'every set'} is up to date.")
    if dry_run:
        notes.append("This was a dry run: nothing was stored.")
    index, total = column_index(_MOVE.values()), moves.counts.total()
    shown = [index[key] for key in (*several, "label", "change", "deciding_bound", "margin", "previous_bound")]
    view = View(
        columns_of(_MOVE.values()), shown, total, moves.fetch, _MOVE, ["previous_bound", "margin"], details=details
    )
    summary = {"changed": bool(reports), "dry_run": dry_run, "sets": outcomes, **summarised(details)}
    return Result(total, provenance(**asked.provenance if asked else {}), summary, notes, warnings, view)
