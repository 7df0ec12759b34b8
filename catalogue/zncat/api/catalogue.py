"""The `Catalogue` class. Each method imports its own work, so that a search loads neither NumPy nor SymPy."""

import os
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from zncat.bounds.sets import parse_settings
from zncat.errors import InputError
from zncat.generator.default import current, ready
from zncat.query.query import Query
from zncat.query.search import search
from zncat.reporter import Reporter
from zncat.result import Result
from zncat.shipped import DEFAULT_BOUNDS, DEFAULT_MAX_N, MAX_SOLUTIONS
from zncat.store.database import Database
from zncat.store.location import locate
from zncat.store.models import StoredModel, held_models

if TYPE_CHECKING:
    from zncat.bounds.sets import BoundSet
    from zncat.models.file import ModelFile

Reference = str | os.PathLike[str]
Names = str | Iterable[str] | None
Settings = Mapping[str, object] | Names


class Catalogue:
    """A catalogue in SQLite or PostgreSQL. Get one from `zncat.open`. It holds no connection between calls."""

    def __init__(self, db: Reference | None = None, *, _reporter: Reporter | None = None) -> None:
        self._ask: Callable[[Result], bool] = lambda proposal: False  # the command line asks its user
        self._database = Database(locate(db))
        self._reporter = _reporter or Reporter()

    def __repr__(self) -> str:
        return f"<zncat.Catalogue {self._database.location}>"

    def _ready(self) -> Database:
        return ready(self._database, self._reporter)

    def _current(self) -> Database:
        return current(self._database, self._reporter)

    def _warned(self, result: Result) -> Result:
        for warning in result.warnings:
            self._reporter.warn(warning)
        return result

    def _held(self) -> Mapping[str, StoredModel]:
        return {model.name: model for model in held_models(self._current()) if model.live}

    def _model_file(self, model: Reference) -> "ModelFile":
        from zncat.explain.held import find_model_file

        return find_model_file(os.fspath(model), self._held)

    def _bounds(
        self, reference: Reference, *, stored_first: bool = False, file: "ModelFile | None" = None
    ) -> "BoundSet":
        from zncat.explain.bound_sets import resolve

        own = file.layout.own if file else None
        return resolve(
            self._current(), os.fspath(reference), self._reporter.warn, stored_first=stored_first, of_model=own
        )

    def build(
        self,
        *models: Reference,
        max_n: int = DEFAULT_MAX_N,
        jobs: int = 1,
        scheduler: str | None = None,
        max_solutions: int = MAX_SOLUTIONS,
        replace: bool = False,
    ) -> Result:
        """Add what is missing of the given models or model files, or of every shipped model."""
        from zncat.generator.build import Request, build

        request = Request(models, max_n, max_solutions, jobs, scheduler, replace)
        return self._warned(build(self._ready(), request, self._reporter))

    def search(
        self,
        *,
        model: Names = None,
        m32: str | None = None,
        n: str | int | Iterable[int] | None = None,
        where: Names = None,
        bounds: str | None = None,
        without: Names = None,
        status: str | None = None,
        set: Settings = None,
        equivalents: bool = False,
        distinct: bool = False,
        sort: str | None = None,
        columns: Names = None,
        limit: int | None = None,
        offset: int = 0,
        drop_empty: bool = False,
    ) -> Result:
        """The matching solutions. The arguments are the flags of `zncat search`, as in `m32="1keV..1MeV"`."""
        filters = {"model": model, "m32": m32, "n": n, "where": where, "status": status}
        judging = {"bounds": bounds, "without": without, "set": set}
        rows = {"equivalents": equivalents, "distinct": distinct, "sort": sort, "limit": limit, "offset": offset}
        query = Query.of(**filters, **judging, **rows, columns=columns, drop_empty=drop_empty)
        return self._warned(search(self._ready(), query, self._reporter))

    def scan(
        self,
        vary: Mapping[str, object] | Iterable[str] | str,
        *,
        points: int | None = None,
        label: str | None = None,
        **filters: Any,
    ) -> Result:
        """The classes that are allowed somewhere in a range, as in `"mu=300GeV..10TeV"`. Filters are `search`'s."""
        from zncat.query.scan import Request, scan

        query = Query.of(**filters)
        return self._warned(scan(self._ready(), query, Request(vary, points, label), self._reporter))

    def show(self, label: str, *, bounds: str = DEFAULT_BOUNDS, without: Names = None, set: Settings = None) -> Result:
        """One row, with the solution's anomalies, operators, bounds and class in the summary."""
        from zncat.explain.show import show

        return self._warned(show(self._ready(), label, Query.of(bounds=bounds, without=without, set=set)))

    def refresh(
        self,
        bounds: Reference | None = None,
        *,
        assumptions: Mapping[str, object] | None = None,
        name: str | None = None,
        dry_run: bool = False,
    ) -> Result:
        """Reread one set or file, or every set. The rows are the classes whose status changed."""
        from zncat.generator.refresh import refresh

        target = None if bounds is None else os.fspath(bounds)
        return self._warned(refresh(self._ready(), target, assumptions or {}, name, dry_run, self._reporter))

    def models(self, model: Reference | None = None, *, max_n: int = DEFAULT_MAX_N) -> Result:
        """The list of models, or the congruences, solution group and count of one model or file."""
        from zncat.explain.describe import describe
        from zncat.explain.held import list_models

        return list_models(self._held()) if model is None else self._warned(describe(self._model_file(model), max_n))

    def check(
        self,
        model: Reference,
        *,
        n: int | None = None,
        charges: str | Mapping[str, object] | None = None,
        charges_file: Reference | None = None,
        operators: int | None = None,
        fields: Names = None,
        bounds: Reference = DEFAULT_BOUNDS,
        set: Settings = None,
    ) -> Result:
        """Judge one assignment or a table of them. `summary["ok"]` says whether all are solutions."""
        from zncat.explain import check
        from zncat.explain.assignments import assignment, parse_charges
        from zncat.explain.charge_tables import read_assignments

        file = self._model_file(model)
        limits = self._bounds(bounds, file=file).assuming(parse_settings(set))
        if charges_file is not None and charges is None and operators is None and not fields:
            assignments = list(read_assignments(file, Path(charges_file).expanduser(), n))
            return self._warned(check.check_table(file, limits, assignments))
        if charges is None or n is None or charges_file is not None:
            raise InputError(
                "give --n and --charges, as in --n 22 --charges theta=7,T=8,..., or --charges-file without --operators"
            )
        given = assignment(file, n, parse_charges(charges))
        names = fields.replace(",", " ").split() if isinstance(fields, str) else list(fields or ())
        found = check.check_one(file, limits, given, operators, fields=names or None, reporter=self._reporter)
        return self._warned(found)

    def bounds(self, name: Reference | None = None) -> Result:
        """The list of bound sets, or the bounds of one set or file."""
        from zncat.explain.bound_sets import list_sets, show_set

        return list_sets(self._current()) if name is None else show_set(self._bounds(name, stored_first=True))

    def diff_bounds(self, old: Reference, new: Reference) -> Result:
        """How two sets, versions or files differ."""
        from zncat.explain.bound_sets import diff_sets

        return diff_sets(self._bounds(old, stored_first=True), self._bounds(new, stored_first=True))

    def export_bounds(self, name: Reference, output: Reference | None = None) -> str:
        """The text of one file that holds a whole set, with the same digest anywhere. It also goes to `output`."""
        from zncat.bounds.file import whole_file
        from zncat.output.files import text_writer, write_files

        path = None if output is None else Path(output).expanduser()
        if path and path.suffix.lower() != ".toml":
            raise InputError(f"a bound file's name ends in .toml, and {path} does not")
        text = whole_file(self._bounds(name, stored_first=True))
        if path:
            write_files({path: text_writer(text)})
        return text

    def remove(self, *, model: str | None = None, bounds: str | None = None, yes: bool = False) -> Result:
        """Take out a model, a set or one earlier version. Without `yes`, it only says what would go."""
        from zncat.generator.removal import remove

        return remove(self._current(), model, bounds, self._consent(yes), self._reporter)

    def prune(self, *, yes: bool = False) -> Result:
        """Take out earlier versions of sets, and give back unused space. Without `yes`, it only says what would go."""
        from zncat.generator.removal import prune

        return prune(self._current(), self._consent(yes), self._reporter)

    def _consent(self, yes: bool) -> Callable[[Result], bool]:
        return lambda proposal: yes or self._ask(proposal)

    def verify(self) -> Result:
        """Recompute everything. The rows name what is altered or missing, and `summary["ok"]` sums them up."""
        from zncat.generator.verify import verify

        return verify(self._current(), self._reporter)

    def copy(self, target: Reference) -> Result:
        """Copy the whole catalogue to a new file or an empty database."""
        from zncat.generator.maintenance import copy

        return copy(self._current(), Database(locate(target)), self._reporter)

    def upgrade(self) -> Result:
        """Migrate to this release's format, after a backup on SQLite."""
        from zncat.generator.maintenance import upgrade

        return upgrade(self._database, self._reporter)
