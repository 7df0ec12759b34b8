"""Judging charge assignments copied from a paper, with no build."""

from collections.abc import Iterator
from fractions import Fraction
from math import gcd
from typing import Any, NamedTuple

from zncat.bounds.sets import BoundSet
from zncat.explain.account import Account
from zncat.explain.assignments import Assignment
from zncat.explain.conditions import conditions
from zncat.models.file import ModelFile
from zncat.physics.observables import STANDARD
from zncat.quantities.quantity import Quantity
from zncat.result import Result, counted, tabulate, text_columns
from zncat.symmetry.classes import in_model_basis
from zncat.symmetry.operators import has_power, invariant_operators, written
from zncat.symmetry.points import Points, allows, parity_forbids, power_of_epsilon

_CONDITION = [*text_columns("condition"), Quantity("residue", "integer"), Quantity("holds", "flag")]
_OUTCOME = [*text_columns("name"), Quantity("solution", "flag"), *text_columns("failed", "remark")]


class Judged(NamedTuple):
    row: dict[str, Any]
    point: Points
    conditions: list[dict[str, Any]]
    account: Account | None  # None if it is no solution


def _normal_form(file: ModelFile, given: Assignment) -> tuple[int, list[int], list[str]]:
    """The same symmetry at its own order and in the model's basis, with what was done to it."""
    common, remarks = gcd(given.n, *given.charges), []
    n, charges = given.n // common, [q // common for q in given.charges]
    if common > 1 and n > 1:
        remarks.append(
            f"All charges share the factor {common}: this belongs to the smaller group {file.layout.group(n)}."
        )
    if rotated := in_model_basis(file.model, n, charges):
        n, charges = rotated
        remarks.append(
            f"A hypercharge rotation brings this to the model's basis, where the group is {file.layout.group(n)}."
        )
    return n, charges, remarks


def _judged(file: ModelFile, bounds: BoundSet, given: Assignment) -> Iterator[Judged]:
    n, charges, remarks = _normal_form(file, given)
    for variant in given.variants:
        point = Points.single(n, charges, variant)
        tested = conditions(file.model, point)
        failed = [row["condition"] for row in tested if not row["holds"]]
        account = None if failed else Account(file.model, file.layout, bounds, point)
        known = {"model": file.name, "n": n} | {name: charges[i] for name, i in file.layout.charges.items()}
        known |= {name: values[variant] for name, values in file.layout.parities.items()}
        outcome = {
            "name": given.name,
            "solution": not failed,
            "failed": "; ".join(failed) or None,
            "remark": " ".join(remarks) or None,
        }
        yield Judged(outcome | (account.values if account else known), point, tested, account)


def _operators(file: ModelFile, point: Points, dimension: int) -> Result:
    model, rows = file.model, []
    for operator in invariant_operators(model, dimension):
        allowed = bool(allows(model, operator, point)[0])
        row = {
            "operator": written(model, operator),
            "dimension": operator.dimension,
            "verdict": "allowed" if allowed else "forbidden",
        }
        if has_power(model, operator) and point.charges[0, 0] and not parity_forbids(model, operator, point)[0]:
            power = Fraction(*(int(part[0]) for part in power_of_epsilon(model, operator, point)))
            row |= {"power": power, "verdict": "allowed" if allowed else "suppressed"}
        rows.append(row)
    return tabulate(
        [
            *text_columns("operator"),
            Quantity("dimension", "integer"),
            *text_columns("verdict"),
            Quantity("power", "power"),
        ],
        rows,
    )


def _result(file: ModelFile, bounds: BoundSet, rows: list[dict[str, Any]], **parts: Any) -> Result:
    return tabulate(
        [*_OUTCOME, *(STANDARD | file.layout.quantities).values()],
        rows,
        origin={**bounds.provenance, "models": {file.name: file.digest}},
        summary={"ok": all(row["solution"] for row in rows)},
        warnings=file.warnings,
        **parts,
    )


def check_one(file: ModelFile, bounds: BoundSet, given: Assignment, operators: int | None) -> Result:
    judged = list(_judged(file, bounds, given))
    details: dict[str, Result] = {}
    notes = [judged[0].row["remark"]] if judged[0].row["remark"] else []
    for row, point, tested, account in judged:
        variant = " ".join(file.layout.variants[int(point.variant[0])]) if len(judged) > 1 else ""
        tables = {"Conditions": tabulate(_CONDITION, tested)} | (account.details() if account else {})
        if operators is not None:
            tables["Invariant operators"] = _operators(file, point, operators)
        details |= {f"{title} {variant}".strip(): table for title, table in tables.items()}
        notes.append(
            f"A solution: {row['label']}, {row['status']} by {bounds.reference}."
            if account
            else f"Not a solution. It fails: {row['failed']}."
        )
    if operators is not None and any(field.pair for field in file.model.fields):
        notes.append(
            "Operators with one member of a pair alone are left out: only the sum of the two charges is known."
        )
    return _result(file, bounds, [each.row for each in judged], details=details, bare=True, notes=notes)


def check_table(file: ModelFile, bounds: BoundSet, assignments: list[Assignment]) -> Result:
    rows = [each.row for given in assignments for each in _judged(file, bounds, given)]
    notes = [f"Row {i}: {row['remark']}" for i, row in enumerate(rows, 1) if row["remark"]]
    solved = counted(sum(row["solution"] for row in rows), "solution")
    notes.append(f"{solved} in {counted(len(rows), 'row')}. Bounds: {bounds.reference}.")
    named = ["name"] * any(row["name"] for row in rows)
    return _result(file, bounds, rows, shown=[*named, "n", "solution", "label", "status", "failed"], notes=notes)
