"""The [fields] table of a model file."""

import re
from dataclasses import replace
from typing import Any

from zncat.errors import InputError, quoted
from zncat.models.layout import MAX_CHARGES
from zncat.models.terms import Symbols
from zncat.reading.toml import Document, choice, value
from zncat.symmetry.model import Factor, Field
from zncat.symmetry.representations import representation

MAX_FAMILIES = 20
MAX_VARIANT_FIELDS = 3
_KEYS = ("rep", "families", "universal", "pair", "light", "charge", "parity")


def read_fields(document: Document) -> tuple[tuple[Field, ...], Symbols]:
    """The fields, with each family that has its own charge as a field, and the names that terms may use."""
    with document.at("", "fields"):
        table = value(document.data, "fields", dict, {})
        if not table:
            raise InputError('there are no fields. Add a [fields] table with lines like T = { rep = "10" }')
    fields: list[Field] = []
    symbols: dict[str, list[Factor]] = {}
    for name, entry in table.items():
        entry = entry if isinstance(entry, dict) else {"rep": entry}
        document.check_keys(entry, _KEYS, f"field {name}", "fields", name)
        with document.at(f"field {name}", "fields", name):
            families = _families(name, entry)
            places = range(len(fields), len(fields) + len(families))
            names = [(name, places)] + [(f.name, [i]) for f, i in zip(families, places, strict=True) if f.name != name]
            for symbol, indices in names:
                for partner in (False, True)[: 1 + families[0].pair]:
                    _declare(symbols, symbol + "bar" * partner, [Factor(i, partner) for i in indices])
            fields += families
            if len(fields) >= MAX_CHARGES:
                raise InputError(f"a model may have at most {MAX_CHARGES - 1} charges beside theta's")
            if sum(field.parity == "either" for field in fields) > MAX_VARIANT_FIELDS:
                raise InputError(f'at most {MAX_VARIANT_FIELDS} fields may have parity = "either"')
    return tuple(fields), symbols


def _declare(symbols: dict[str, list[Factor]], name: str, factors: list[Factor]) -> None:
    if name.lower() in {"theta", *map(str.lower, symbols)}:
        raise InputError(f"the name {name!r} is already taken (columns ignore case). Choose another")
    symbols[name] = factors


def _families(name: str, entry: dict[str, Any]) -> list[Field]:
    if not re.fullmatch(r"[A-Za-z][A-Za-z0-9_]{0,19}", name):
        raise InputError(f"{quoted(name)} is no field name. Use up to 20 ASCII letters and digits, as in Hu or xi5")
    field = Field(
        name=name,
        rep=representation(str(entry["rep"]) if "rep" in entry else value(entry, "rep", str)),
        families=value(entry, "families", int, 1),
        pair=value(entry, "pair", bool, False),
        doublet_only=choice(entry, "light", ("all", "doublet"), "all") == "doublet",
        charge=choice(entry, "charge", ("free", "0", "N/2", "nonzero"), "free"),
        parity=choice(entry, "parity", ("even", "odd", "either"), "even"),
    )
    if not 1 <= field.families <= MAX_FAMILIES:
        raise InputError(f"families must lie between 1 and {MAX_FAMILIES}")
    if field.doublet_only and field.rep.name not in ("5", "5bar"):
        raise InputError('light = "doublet" needs rep = "5" or "5bar"')
    if value(entry, "universal", bool, True):
        return [field]
    return [replace(field, name=f"{name}{i + 1}", families=1, family_of=name) for i in range(field.families)]
