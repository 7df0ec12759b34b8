"""The `Catalogue` class. Each method imports its own work, so that a search loads neither NumPy nor SymPy."""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING

from zncat.errors import InputError
from zncat.generator.default import ready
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


class Catalogue:
    """A catalogue in SQLite or PostgreSQL. Get one from `zncat.open`. It holds no connection between calls."""

    def __init__(self, db: Reference | None = None, *, _reporter: Reporter | None = None) -> None:
        self._database = Database(locate(db))
        self._reporter = _reporter or Reporter()

    def __repr__(self) -> str:
        return f"<zncat.Catalogue {self._database.location}>"

    def _ready(self) -> Database:
        return ready(self._database, self._reporter)

    def _warned(self, result: Result) -> Result:
        for warning in result.warnings:
            self._reporter.warn(warning)
        return result

    def _held(self) -> Mapping[str, StoredModel]:
        return {model.name: model for model in held_models(self._database) if model.live}

    def _model_file(self, model: Reference) -> "ModelFile":
        from zncat.explain.held import find_model_file

        return find_model_file(os.fspath(model), self._held)

    def _bounds(self, reference: Reference, *, stored_first: bool = False) -> "BoundSet":
        from zncat.explain.bound_sets import resolve

        return resolve(self._database, os.fspath(reference), self._reporter.warn, stored_first=stored_first)

    def build(
        self,
        *models: Reference,
        max_n: int = DEFAULT_MAX_N,
        jobs: int = 1,
        scheduler: str | None = None,
        max_solutions: int = MAX_SOLUTIONS,
    ) -> Result:
        """Add what is missing of the given models or model files, or of every shipped model."""
        from zncat.generator.build import Request, build

        if self._database.location.is_default and self._database.path:
            self._database.path.parent.mkdir(parents=True, exist_ok=True)
        return build(self._database, Request(models, max_n, max_solutions, jobs, scheduler), self._reporter)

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
        equivalents: bool = False,
        sort: str | None = None,
        columns: Names = None,
        limit: int | None = None,
        offset: int = 0,
    ) -> Result:
        """The matching solutions. The arguments are the flags of `zncat search`, as in `m32="1keV..1MeV"`."""
        filters = {
            "model": model,
            "m32": m32,
            "n": n,
            "where": where,
            "bounds": bounds,
            "without": without,
            "status": status,
        }
        query = Query.of(**filters, equivalents=equivalents, sort=sort, columns=columns, limit=limit, offset=offset)
        return self._warned(search(self._ready(), query))

    def show(self, label: str, *, bounds: str = DEFAULT_BOUNDS) -> Result:
        """One row, with the solution's anomalies, operators, bounds and class in the summary."""
        from zncat.explain.show import show

        return self._warned(show(self._ready(), label, bounds))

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
        bounds: Reference = DEFAULT_BOUNDS,
    ) -> Result:
        """Judge one assignment or a table of them. `summary["ok"]` says whether all are solutions."""
        from zncat.explain import check
        from zncat.explain.assignments import assignment, parse_charges
        from zncat.explain.charge_tables import read_assignments

        file, limits = self._model_file(model), self._bounds(bounds)
        if charges_file is not None and charges is None and operators is None:
            assignments = list(read_assignments(file, Path(charges_file).expanduser(), n))
            return self._warned(check.check_table(file, limits, assignments))
        if charges is None or n is None or charges_file is not None:
            raise InputError(
                "give --n and --charges, as in --n 22 --charges theta=7,T=8,..., or --charges-file without --operators"
            )
        return self._warned(check.check_one(file, limits, assignment(file, n, parse_charges(charges)), operators))

    def bounds(self, name: Reference | None = None) -> Result:
        """The list of bound sets, or the bounds of one set or file."""
        from zncat.explain.bound_sets import list_sets, show_set

        return list_sets(self._database) if name is None else show_set(self._bounds(name, stored_first=True))

    def diff_bounds(self, old: Reference, new: Reference) -> Result:
        """How two sets, versions or files differ."""
        from zncat.explain.bound_sets import diff_sets

        return diff_sets(self._bounds(old, stored_first=True), self._bounds(new, stored_first=True))

    def verify(self) -> Result:
        """Recompute everything. The rows name what is altered or missing, and `summary["ok"]` sums them up."""
        from zncat.generator.maintenance import verify

        return verify(self._database, self._reporter)

    def copy(self, target: Reference) -> Result:
        """Copy the whole catalogue to a new file or an empty database."""
        from zncat.generator.maintenance import copy

        return copy(self._database, Database(locate(target)), self._reporter)

    def upgrade(self) -> Result:
        """Migrate to this release's format, after a backup on SQLite."""
        from zncat.generator.maintenance import upgrade

        return upgrade(self._database, self._reporter)
