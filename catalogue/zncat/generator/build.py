"""Building a catalogue: what is missing is planned as spans of orders, and each span is stored by itself."""

import os
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from zncat.errors import InputError
from zncat.explain.describe import check_max_n
from zncat.explain.held import find_model_file, held_table
from zncat.generator import storing
from zncat.generator.plan import Plan
from zncat.generator.unit import Unit
from zncat.generator.workers import run_units
from zncat.models.file import ModelFile
from zncat.quantities.labels import MAX_PLACES
from zncat.reporter import Reporter
from zncat.result import Result, counted
from zncat.shipped import shipped
from zncat.store import bulk, models, sets
from zncat.store.database import Database
from zncat.store.migrate import migrate
from zncat.store.models import Span, StoredModel
from zncat.symmetry.solutions import solution_group

if TYPE_CHECKING:
    from sqlalchemy import Connection

SPAN_SIZE = 30_000  # solutions in a work unit: under a second's work, which is all that a crash can lose


@dataclass(frozen=True)
class Request:
    references: Sequence[str | os.PathLike[str]]
    max_n: int
    max_solutions: int
    jobs: int = 1
    scheduler: str | None = None


def build(database: Database, request: Request, reporter: Reporter) -> Result:
    if not 1 <= request.jobs <= 256:
        raise InputError("--jobs must lie between 1 and 256")
    if request.scheduler and database.path:
        raise InputError(
            "a cluster's workers write to PostgreSQL. Give --db postgresql://user@host/database, or use --jobs"
        )
    if database.path and not database.location.is_default and not database.path.parent.is_dir():
        raise InputError(f"the folder {database.path.parent} does not exist")
    before = models.held_models(database)
    files = _files(request.references, before)
    counts = {file.name: _counts(file, request.max_n) for file in files}
    _check_size(files, counts, before, request.max_solutions)
    for warning in (warning for file in files for warning in file.warnings):
        reporter.warn(warning)
    with database.locked(reporter.note):
        exists = database.revision() is not None
        with database.writing() as connection:
            if not exists:
                migrate(connection)
            plans = _register(connection, files)
        units = [
            Unit(database.location, plan, *work)
            for model, plan in plans
            for work in _spans(counts[model.name], model.spans)
        ]
        if units:
            with reporter.task("Building", sum(unit.size for unit in units)) as advance:
                for done in run_units(units, request.jobs, request.scheduler):
                    advance(done)
        with database.writing() as connection:
            replaced = _go_live(connection, [model for model, _ in plans if not model.live])
            if units:
                bulk.analyse(connection)
            built = [model for name, model in models.live_models(connection).items() if name in counts]
    earlier = sum(span.solutions for model, _ in plans for span in model.spans)
    added = sum(span.solutions for model in built for span in model.spans) - earlier
    notes = [f"{name} was edited, so its new solutions replace the old." for name in replaced]
    notes.append(f"Added {counted(added, 'solution')}." if units else "Nothing to do: the catalogue holds all of this.")
    return held_table(built, {"added": added, "replaced": replaced}, notes)


def _files(references: Sequence[str | os.PathLike[str]], held: Sequence[StoredModel]) -> list[ModelFile]:
    live = {model.name: model for model in held if model.live}
    files: dict[str, ModelFile] = {}
    for reference in references or shipped("models"):
        file = find_model_file(os.fspath(reference), lambda: live)
        rival = files.get(file.name) or live.get(file.name)
        if (
            rival
            and rival.digest != file.digest
            and rival.path not in (None, file.path)
            and Path(rival.path or "").exists()
        ):
            raise InputError(
                f'{reference}: the name {file.name!r} is already taken by {rival.path}. Change the line name = "..."'
            )
        files[file.name] = file
    return list(files.values())


def _counts(file: ModelFile, max_n: int) -> list[int]:
    """The points to be made at each order, before the model's filters."""
    group, variants = solution_group(file.model), len(file.model.variants)
    return [count * variants for count in group.counts(check_max_n(file, max_n))]


def _check_size(
    files: Sequence[ModelFile], counts: Mapping[str, list[int]], held: Sequence[StoredModel], limit: int
) -> None:
    total = 0
    for file in files:
        spans = [
            span for model in held if (model.name, model.digest) == (file.name, file.digest) for span in model.spans
        ]
        total += sum(sum(counts[file.name][low : high + 1]) for low, high in _gaps(spans, len(counts[file.name]) - 1))
    if total > limit:
        raise InputError(
            f"this build would make up to {total:,} solutions, past the limit of {limit:,}. "
            f"Lower --max-n, or lift the limit with --max-solutions {total}"
        )
    for file in files:
        if max(counts[file.name]) > MAX_PLACES // 32:  # points of lower order take places too
            raise InputError(
                f"{file.name} has more than {MAX_PLACES // 32:,} solutions at one N, which no catalogue can hold"
            )


def _gaps(held: Sequence[Span], max_n: int) -> Iterator[tuple[int, int]]:
    start = 1
    for span in [*held, Span(max_n + 1, max_n + 1)]:
        if start <= min(span.n_min - 1, max_n):
            yield start, min(span.n_min - 1, max_n)
        start = span.n_max + 1


def _spans(counts: Sequence[int], held: Sequence[Span]) -> Iterator[tuple[Span, int]]:
    for start, end in _gaps(held, len(counts) - 1):
        size = 0
        for n in range(start, end + 1):
            size += counts[n]
            if n == end or size + counts[n + 1] > SPAN_SIZE:
                yield Span(start, n), size
                start, size = n + 1, 0


def _register(connection: "Connection", files: Sequence[ModelFile]) -> list[tuple[StoredModel, Plan]]:
    """Enter the models and the shipped sets, and give every model a ruling under every version of every set."""
    ids = {_enter(connection, file): file for file in files}
    library = sets.library_of(connection)
    for name in shipped("bounds"):
        if name not in library.known:
            library.load(name)
    for source, bounds in library.loaded.values():
        storing.store_set(connection, source, bounds, lambda done: None)
    wanted = [model for model in models.all_models(connection) if model.id in ids]
    for version in sets.versions(connection):
        ruled = sets.rulings(connection, version.id)
        for model in wanted:
            if model.id not in ruled:
                storing.apply_set(connection, version.id, sets.read_set(connection, version.id), model)
    return [(model, Plan.read(connection, model, ids[model.id].model)) for model in wanted]


def _enter(connection: "Connection", file: ModelFile) -> int:
    """An edited model gets a new entry, which stays out of sight until it is whole."""
    namesakes = [model for model in models.all_models(connection) if model.name == file.name]
    for model in namesakes:
        if model.digest != file.digest and not model.live:
            models.remove_model(connection, model.id)
    for model in namesakes:
        if model.digest == file.digest:
            if (model.text, model.path) != (file.text, file.path):
                models.update_model(connection, model.id, text=file.text, path=file.path, layout=file.layout.to_json())
            return model.id
    return models.add_model(
        connection, file.layout, digest=file.digest, text=file.text, path=file.path, live=not namesakes
    )


def _go_live(connection: "Connection", waiting: Sequence[StoredModel]) -> list[str]:
    live = models.live_models(connection)
    for model in waiting:
        models.remove_model(connection, live[model.name].id)
        models.update_model(connection, model.id, live=True)
    return [model.name for model in waiting]
