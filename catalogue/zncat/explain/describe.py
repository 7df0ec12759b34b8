"""Models before any build: their congruences, their solution group and their count."""

from typing import Any

from zncat.errors import InputError
from zncat.models.file import ModelFile
from zncat.quantities.labels import MAX_N
from zncat.result import Result, tabulate, text_columns
from zncat.symmetry import decay
from zncat.symmetry.congruences import congruences, equation
from zncat.symmetry.filters import filters
from zncat.symmetry.operators import written
from zncat.symmetry.points import Points
from zncat.symmetry.solutions import solution_group, solutions

_COUNT_EXACTLY_UP_TO = 2_000_000


def check_max_n(file: ModelFile, max_n: int) -> int:
    """The last order to look at: `max_n` limits only an infinite family."""
    if not 2 <= max_n <= MAX_N:
        raise InputError(f"--max-n must lie between 2 and the limit of {MAX_N:,}")
    last = file.layout.last_order or max_n
    if file.model.decaying is not None:
        decay.check_order(last)
    return last


def census(file: ModelFile, max_n: int) -> dict[str, Any]:
    """Exact where the points are few enough to go through, and otherwise an upper limit."""
    model, group, last = file.model, solution_group(file.model), check_max_n(file, max_n)
    counts = group.counts(last)
    orders = [n for n in range(2, last + 1) if counts[n]]
    found = {"solutions": sum(counts[2:]) * len(model.variants), "classes": None, "exact": False}
    if sum(counts) <= _COUNT_EXACTLY_UP_TO:
        total, classes, occurring = 0, 0, set()
        for points, representatives in solutions(model, group, orders):
            total += len(points)
            classes += int(
                ((points.n == representatives.n) & (points.charges == representatives.charges).all(axis=0)).sum()
            )
            occurring.update(points.n.tolist())
        found, orders = {"solutions": total, "classes": classes, "exact": True}, sorted(occurring)
    about = {"model": file.name, "description": file.description, "source": file.source, "digest": file.digest}
    return about | found | {"group": str(group), "orders": orders, "complete_for": file.layout.completeness(last)}


def describe(file: ModelFile, max_n: int) -> Result:
    model, found = file.model, census(file, max_n)
    rows = [{"condition": name, "congruence": f"{equation(model, row)} = 0 mod N"} for name, row in congruences(model)]
    details = {}
    if names := list(filters(model, Points.single(2, [1] * len(file.layout.fields), 0))):
        details["Filters"] = tabulate(text_columns("condition"), [{"condition": name} for name in names])
    if model.named:
        named = zip(file.layout.operators, model.named, strict=True)
        details["Named operators"] = tabulate(
            text_columns("column", "operator"),
            [{"column": name, "operator": written(model, op)} for name, (_, op) in named],
        )
    orders = ", ".join(map(str, found["orders"][:60])) + (", ..." if len(found["orders"]) > 60 else "")
    count = (
        f"{found['solutions']:,}, in {found['classes']:,} classes"
        if found["exact"]
        else f"up to {found['solutions']:,}"
    )
    notes = [
        f"Model: {file.name}" + "".join(f". {text}" for text in (file.description, file.source) if text),
        f"Solution group: {found['group']}",
        f"Orders: {orders or 'none'}",
        f"Solutions for {found['complete_for']}: {count}",
    ]
    quantities = text_columns("condition", "congruence")
    return tabulate(
        quantities,
        rows,
        summary=found,
        details=details,
        notes=notes,
        warnings=file.warnings,
        origin={"models": {file.name: file.digest}},
    )
