"""Which conditions and anomalies one charge assignment meets."""

from collections.abc import Iterator
from fractions import Fraction
from typing import Any

from zncat.quantities.quantity import Quantity
from zncat.result import Result, tabulate, text_columns
from zncat.symmetry.anomalies import NORMALISATIONS, anomaly_row
from zncat.symmetry.classes import classify
from zncat.symmetry.congruences import congruences
from zncat.symmetry.filters import filters
from zncat.symmetry.model import ANOMALIES, Model
from zncat.symmetry.points import Points


def conditions(model: Model, point: Points) -> list[dict[str, Any]]:
    """Each condition of the model, with its residue mod N where it has one."""
    residues = [(name, int(point.residue(row)[0])) for name, row in congruences(model)]
    rows = [{"condition": name, "residue": residue, "holds": residue == 0} for name, residue in residues]
    rows += [{"condition": name, "holds": bool(passed[0])} for name, passed in filters(model, point).items()]
    if all(row["holds"] for row in rows) and not classify(model, point)[1][0]:
        rows.append({"condition": "acts on the fields, beyond a gauge transformation", "holds": False})
    return rows


_ANOMALY = [*text_columns("anomaly", "sum", "test"), Quantity("residue", "integer"), *text_columns("treatment")]


def anomaly_table(model: Model, point: Points) -> Result:
    return tabulate(_ANOMALY, _anomalies(model, point))


def _anomalies(model: Model, point: Points) -> Iterator[dict[str, Any]]:
    ((n, charges, _),) = point.each()
    for anomaly, name in ANOMALIES.items():
        treatment = model.treatment(anomaly)
        if anomaly != "hypercharge" or treatment != "ignored":
            total = sum(k * q for k, q in zip(anomaly_row(model, anomaly), charges, strict=True))
            factor = NORMALISATIONS[anomaly]
            yield {
                "anomaly": name,
                "sum": Fraction(total, factor),
                "test": f"{factor}A mod N",
                "residue": total % n,
                "treatment": treatment,
            }
