"""A limit given by points."""

import re
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import pairwise
from typing import Any

from zncat.errors import InputError, located, quoted, unknown
from zncat.physics.observables import ASSUMPTIONS, OBSERVABLES
from zncat.quantities import units
from zncat.quantities.expressions import normalised, parse_quantity
from zncat.quantities.quantity import Quantity
from zncat.reading.toml import value

MAX_POINTS = 2000


_CURVE = r"curve\s*\(\s*(?P<x>\w+)\s*\)"


@dataclass(frozen=True)
class Curve:
    """A limit on one observable as a function of another quantity, in log10."""

    x: str
    y: str
    relation: str
    xs: tuple[float, ...]
    ys: tuple[float, ...]


def is_curve(text: str, table: Mapping[str, Any]) -> bool:
    return "points" in table or re.search(_CURVE, text) is not None


def parse_curve(key: str, text: str, table: Mapping[str, Any]) -> Curve:
    direct = re.fullmatch(rf"(?P<y>\w+)\s*(?P<relation>[<>]=?)\s*{_CURVE}", normalised(text))
    match = direct or re.fullmatch(rf"{_CURVE}\s*(?P<relation>[<>]=?)\s*(?P<y>\w+)", normalised(text))
    if not match or key != "require":
        raise InputError('a bound with points reads as in require = "tau_gravitino > curve(m32)"')
    x, y = curve_axes(match["x"], match["y"])
    rows = value(table, "points", list)
    if not 2 <= len(rows) <= MAX_POINTS:
        raise InputError(f"a curve has between 2 and {MAX_POINTS} points")
    points = set()
    for row in rows:
        with located(f"point {quoted(row)}"):
            if not isinstance(row, list) or len(row) != 2:
                raise InputError('a point is a pair, as in ["40 keV", "1e20 yr"]')
            points.add(tuple(units.log10(parse_quantity(v, q.dimension)) for v, q in zip(row, (x, y), strict=True)))
    xs, ys = zip(*sorted(points), strict=True)
    for first, second in pairwise(xs):
        if first == second:
            raise InputError(f"the curve has two values at {x.name} = {units.spoken(first, x.dimension)}. Keep one")
    if len(xs) < 2:
        raise InputError("a curve needs two different points")
    relation = match["relation"] if direct else match["relation"].translate(str.maketrans("<>", "><"))
    return Curve(x.name, y.name, relation, xs, ys)


def curve_axes(x: str, y: str) -> tuple[Quantity, Quantity]:
    for name, known in ((x, OBSERVABLES | ASSUMPTIONS), (y, OBSERVABLES)):
        if name not in known:
            raise unknown("observable", name, known)
    if x == y:
        raise InputError("a curve needs two different quantities")
    return (OBSERVABLES | ASSUMPTIONS)[x], OBSERVABLES[y]
