"""`scan`: the classes that are allowed somewhere as one, two or three assumptions vary."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from math import prod
from typing import Any

import numpy as np

from zncat.errors import InputError, NotFoundError, located, quoted, unknown
from zncat.evaluate import scores
from zncat.evaluate.block import Block
from zncat.evaluate.cells import exact_values
from zncat.evaluate.columns import KEYS, Vector, positions
from zncat.evaluate.ruling import Ruling
from zncat.evaluate.windows import Axis, Values, allowed_at, grid, has_letter, obstacles, survives, windows
from zncat.physics.observables import ASSUMPTIONS, IDENTITY, VERDICT, charge
from zncat.quantities.conditions import Condition
from zncat.quantities.expressions import parse_assignments, parse_interval
from zncat.quantities.labels import split_label
from zncat.quantities.names import plain_name
from zncat.query.filters import Filters, matches
from zncat.query.notices import notices
from zncat.query.query import Query
from zncat.query.scan_table import ScanTable
from zncat.query.scope import Part, Reader, Scope, find_model, resolve
from zncat.query.selection import Firsts, matching
from zncat.reporter import Reporter
from zncat.result import Result
from zncat.store.database import Database
from zncat.store.models import StoredModel, live_models

GRID_POINTS = {2: 40, 3: 12}  # along each axis
MAX_GRID = 40_000  # points in all
MAX_WORK = 2_000_000_000  # classes times points
_CELLS_AT_ONCE = 100_000  # of a class at a point; the arrays then stay in the processor's cache


@dataclass(frozen=True)
class Request:
    vary: Mapping[str, object] | Iterable[str] | str
    points: int | None = None
    label: str | None = None
    max_work: int = MAX_WORK


def parse_axes(vary: Mapping[str, object] | Iterable[str] | str) -> list[Axis]:
    items = [f"{name}={text}" for name, text in vary.items()] if isinstance(vary, Mapping) else vary
    axes = []
    with located("--vary"):
        for typed, text in parse_assignments(
            [items] if isinstance(items, str) else [*items], "mu=300GeV..10TeV"
        ).items():
            if (name := plain_name(typed, ASSUMPTIONS)) not in ASSUMPTIONS:
                raise unknown("assumption", typed, ASSUMPTIONS)
            low, high = parse_interval(text, ASSUMPTIONS[name].dimension)
            if low == high:
                raise InputError(f"{quoted(text)} is one value. Give a range, as in mu=300GeV..10TeV, or use --set")
            axes.append(Axis(name, low, high))
        if not 1 <= len(axes) == len({axis.name for axis in axes}) <= max(GRID_POINTS):
            raise InputError("give one, two or three different assumptions, as in mu=300GeV..10TeV")
    return axes


def _points(axes: Sequence[Axis], asked: int | None) -> int:
    if len(axes) == 1:
        if asked is not None:
            raise InputError("--points is for a grid of two or three axes. Along one, the scan finds the edges itself")
        return axes[0].samples
    points = GRID_POINTS[len(axes)] if asked is None else asked
    if points < 2 or points ** len(axes) > MAX_GRID:
        raise InputError(f"--points must be at least 2, and the grid may have at most {MAX_GRID:,} points")
    return points


def scan(database: Database, query: Query, request: Request, reporter: Reporter | None = None) -> Result:
    axes = parse_axes(request.vary)
    points = _points(axes, request.points)
    if query.status not in (None, scores.ALLOWED):
        raise InputError("a scan lists what is allowed, so it takes no --status. To map one class, use --label")
    with database.reading() as connection:
        scope = resolve(connection, _for_label(query, request.label, live_models(connection)))
        if both := [axis.name for axis in axes if axis.name in scope.bounds.settings]:
            raise InputError(f"{both[0]} is both set and varied. Give it to --set or to --vary")
        _check_size(scope, points ** len(axes), request)
        reader = Reader(database, connection)
        table = ScanTable(replace(scope, query=query), axes, points, request.label)
        total = sum(place.size for part in scope.parts for place in part.model.places)
        with (reporter or Reporter()).task("Scanning", total) as advance:
            for part in scope.parts:
                _Scan(scope, part, axes, points, table).run(reader, advance)
        if request.label and not table.looked_at:
            raise NotFoundError(f"no solution with the label {quoted(request.label)} is built and matches the filters")
        return table.result(notices(connection, query.bounds, [part.model for part in scope.parts]))


def _for_label(query: Query, label: str | None, held: Mapping[str, StoredModel]) -> Query:
    """The query, narrowed to one solution."""
    if label is None:
        return query
    name, n, charges = split_label(label := label.strip())
    layout = find_model(held, name).layout
    charges = charges if layout.r_symmetry else [0, *charges]
    variant = layout.variant_labelled(label, n, charges)
    if variant is None or len(charges) != len(layout.fields):
        raise NotFoundError(f"unknown label {quoted(label)}. `zncat search` lists the labels")
    tests = [f"{charge(layout.fields[i]).name} = {charges[i]}" for i in layout.charges.values()]
    tests += [f"{parity} = {values[variant]}" for parity, values in layout.parities.items()]
    return replace(query, model=(name,), n=str(n), where=(*query.where, *tests))


def _check_size(scope: Scope, points: int, request: Request) -> None:
    places = (place for part in scope.parts for place in part.model.places if scope.filters.may_match(place))
    solutions = 1 if request.label else sum(place.size for place in places)
    if solutions * points > request.max_work:
        raise InputError(
            f"{solutions:,} solutions at {points:,} points are past the limit, {request.max_work:,} in product. "
            "Narrow it with --model or --n, or lower --points"
        )


class _Scan:
    """Of one model. What the axes do not move is settled once, before the grid is laid."""

    def __init__(self, scope: Scope, part: Part, axes: Sequence[Axis], points: int, table: ScanTable) -> None:
        self.scope, self.part, self.axes, self.table = scope, part, axes, table
        self.values, self.shape = grid(axes, points), (points,) * len(axes)
        self.moving = [c for c in scope.filters.conditions if c.names & VERDICT.keys() or self._moves(c.names)]
        self.symmetries = Firsts()

    def _moves(self, names: Iterable[str]) -> bool:
        return any(axis.name in self.part.ruling.assumed_by(names) for axis in self.axes)

    def run(self, reader: Reader, advance: Any) -> None:
        fixed = [c for c in self.scope.filters.conditions if c not in self.moving]
        settled = [bound for bound in self.part.ruling.excluding if not self._moves(bound.names)]
        filters, step = Filters({"": fixed}, self.scope.filters.orders), max(1, _CELLS_AT_ONCE // prod(self.shape))
        equivalents = self.scope.query.equivalents
        for _, _, block in matching(reader, self.part, filters, equivalents=equivalents, advance=advance):
            self.table.looked_at += block.size
            if self.table.label and len(self.axes) > 1:
                self.table.excluded_by = self._obstacles(block)
            rows = positions(survives(block, settled))
            for start in range(0, len(rows), step):
                reader.check_time()
                self._scan_block(block.take(rows[start : start + step]))

    def _wanted(self, block: Block, values: Values, mask: Vector) -> Vector:
        """The filters are put to the allowed points alone, each as a row of its own."""
        if not self.moving or not mask.any():
            return mask
        places = np.nonzero(mask)
        flat = block.take(places[-1]).at({k: np.broadcast_to(v, mask.shape)[places] for k, v in values.items()})
        narrowed = mask.copy()
        narrowed[places] = _all_match(self.moving, flat)
        return narrowed

    def _obstacles(self, block: Block) -> list[Any]:
        """For one solution, what excludes it at each point; None where it is allowed."""
        values = {name: np.broadcast_to(array[..., 0], self.shape).ravel() for name, array in self.values.items()}
        flat = block.take(np.zeros(prod(self.shape), dtype=int)).at(values)
        found = np.array(obstacles(flat), dtype=object)
        found[flat["status"].where(scores.ALLOWED.__eq__) & ~_all_match(self.moving, flat)] = "filters"
        return list(found.reshape(self.shape).tolist())

    def _scan_block(self, block: Block) -> None:
        _, mask = allowed_at(block, self.values, self._wanted)
        rows = positions(mask.reshape(-1, block.size).any(axis=0))
        if self.scope.query.distinct and len(rows):
            rows = rows[self.symmetries.among(block[KEYS["symmetry"]][rows])]
        if not len(rows):
            return
        block, mask = block.take(rows), mask[..., rows]
        varied = block.at(self.values)
        identities = zip(*(exact_values(block, IDENTITY[name]) for name in ("label", "model", "n")), strict=True)
        found = [dict(zip(("label", "model", "n"), identity, strict=True)) for identity in identities]
        for row, remarks in zip(found, _remarks(varied, mask), strict=True):
            row |= remarks
        if len(self.axes) == 1:
            for place, own in windows(block, self.axes[0], self._wanted, mask).items():
                found[place]["edges"] = own
        self.table.add(self.part, found, mask, varied["m32"] if "m32" in block.layout.formulas else None)


def _all_match(conditions: Sequence[Condition], block: Block) -> Vector:
    return np.logical_and.reduce([np.ones(block.size, dtype=bool), *(matches(c, block) for c in conditions)])


def _remarks(varied: Block, mask: Vector) -> Iterator[dict[str, str | None]]:
    """Each row's caveats and untested bounds, over the points at which it is allowed."""
    ruling: Ruling = varied.ruling

    def somewhere(points: Vector) -> list[bool]:
        return list((points & mask).reshape(-1, varied.size).any(axis=0).tolist())

    failing = {b.id: has_letter(varied, b, scores.FAILS + scores.JUST_FAILS) for b in ruling.in_force if b.caveat}
    fails = {name: (somewhere(points), somewhere(~points)) for name, points in failing.items()}
    unevaluated = scores.UNDEFINED + scores.OFF_THE_CURVE
    untested = {bound.id: somewhere(has_letter(varied, bound, unevaluated)) for bound in ruling.in_force}
    for row in range(varied.size):
        lists = {
            "caveats": [name for name, (failed, met) in fails.items() if failed[row] and not met[row]],
            "caveats_in_part": [name for name, (failed, met) in fails.items() if failed[row] and met[row]],
            "untested": sorted([*ruling.not_held, *(name for name, rows in untested.items() if rows[row])]),
        }
        yield {key: ",".join(names) or None for key, names in lists.items()}
