"""One charge assignment, as a user types it."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from decimal import Decimal

from zncat.errors import InputError, quoted, unknown
from zncat.models.file import ModelFile
from zncat.quantities.expressions import normalised, parse_assignments
from zncat.quantities.labels import MAX_N


@dataclass(frozen=True)
class Assignment:
    n: int
    charges: list[int]
    variants: list[int]
    name: str | None = None


def _integer(name: str, value: object) -> int:
    text = normalised(str(value)).replace(" ", "").replace(",", ".")
    if re.fullmatch(r"[-+]?[0-9]{1,18}(\.0{0,2}|(\.[0-9]+)?[eE][-+]?[0-9]{1,2})?", text):
        number = Decimal(text)
        if number == int(number) and int(number.as_tuple().exponent) <= 0:  # 1.23E+03 may have been 1234
            return int(number)
    raise InputError(f"{name} = {quoted(value)} is not a whole number")


def field_key(name: str) -> str:
    """`Hbar`, `hbar` and the row key `q_hbar` all mean the same field."""
    return {"θ": "theta", "α": "theta", "alpha": "theta"}.get(name.strip().lower(), name.strip().lower())


def assignment(file: ModelFile, order: object, given: Mapping[str, object], name: str | None = None) -> Assignment:
    """Charges that the model fixes may be left out, and a pair's partner may be given by itself."""
    model, layout, n = file.model, file.layout, _integer("N", order)
    if not 2 <= n <= MAX_N:
        raise InputError(f"N must lie between 2 and the limit of {MAX_N:,}")
    spelt = {field: i for i, field in enumerate(layout.fields)}
    spelt |= {f"{field.name}bar": i for i, field in enumerate(model.fields, 1) if field.pair}
    names = {f"q_{field.lower()}": field for field in spelt} | {field.lower(): field for field in spelt}
    charges: dict[str, int] = {}
    variants = list(range(len(layout.variants)))
    for key, value in given.items():
        if field_key(key) in layout.parities:
            variants = [v for v in variants if layout.parities[field_key(key)][v] == str(value).strip().lower()]
            if not variants:
                raise InputError(f"{key} is even or odd, not {quoted(value)}")
        elif (field := names.get(key.strip().lower()) or names.get(field_key(key))) is None:
            raise unknown("field", key, [*spelt, *layout.parities])
        elif field in charges:
            raise InputError(f"{field} is given twice")
        else:
            charges[field] = _integer(key, value)
    fixed = {f.name: 0 if f.charge == "0" else n // 2 for f in model.fields if f.charge in ("0", "N/2")}
    charges = fixed | ({"theta": model.theta or 0} if model.theta or not model.r_symmetry else {}) | charges
    if missing := [field for field in layout.fields if field not in charges]:
        raise InputError(
            f"no charge is given for {', '.join(missing)}. Write them as {','.join(f'{f}=1' for f in missing)}"
        )
    if not model.r_symmetry and charges["theta"] % n:
        raise InputError(f"{file.name} is a non-R symmetry, so theta has no charge")
    totals = [sum(q for field, q in charges.items() if spelt[field] == i) % n for i in range(len(layout.fields))]
    return Assignment(n, totals, variants, name)


def parse_charges(charges: str | Mapping[str, object]) -> Mapping[str, object]:
    if not isinstance(charges, str):
        return charges
    items = re.split(r"[,;\s]+", re.sub(r"\s*=\s*", "=", charges).strip(",; "))
    return parse_assignments(items, "theta=7,T=8")
