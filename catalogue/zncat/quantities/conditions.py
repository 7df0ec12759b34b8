"""Comparisons such as `1 keV < m32 <= 1 MeV`, as bound files and `--where` write them."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import pairwise

from zncat.errors import InputError, quoted, unknown
from zncat.quantities import units
from zncat.quantities.columns import Column, column_index
from zncat.quantities.expressions import (
    ONE,
    Product,
    example,
    is_strict,
    normalised,
    parse_product,
    parse_range,
    rounding_interval,
    with_plain_names,
)
from zncat.quantities.names import plain_name
from zncat.quantities.quantity import Quantity
from zncat.quantities.units import NUMBER

MAX_COMPARISONS = 8
_RELATION = re.compile(r"(<=|>=|==|!=|=<|=>|<|>|=)")
_SAME = {"=": "==", "=<": "<=", "=>": ">="}
_MIRRORED = {"<": ">", "<=": ">="}
_LATEX_SIGNS = {"le": "<=", "leq": "<=", "ge": ">=", "geq": ">=", "ne": "!=", "neq": "!="}
_LATEX_SIGNS |= {"lesssim": "<", "gtrsim": ">", "times": "*", "cdot": "*"}
_LATEX_SIGN = re.compile(rf"\\({'|'.join(_LATEX_SIGNS)})(?![A-Za-z])")
_NO_OR = "conditions are joined by `and` alone. For `or`, search twice; in a bound, use exclude"
_TRUTH = {"true": True, "yes": True, "1": True, "false": False, "no": False, "0": False}


@dataclass(frozen=True)
class Scale:
    """Σ power × log10(quantity) + offset, compared with zero. That sum is the margin."""

    terms: tuple[tuple[str, float], ...]
    offset: float
    relation: str  # >, >=, == or !=

    @property
    def names(self) -> set[str]:
        return {name for name, _ in self.terms}


@dataclass(frozen=True)
class Exact:
    """A comparison of whole multiples of two fractions. A name of None stands for 1."""

    left: tuple[int, str | None]
    right: tuple[int, str | None]
    relation: str

    @property
    def names(self) -> set[str]:
        return {name for _, name in (self.left, self.right) if name}


@dataclass(frozen=True)
class Choice:
    name: str
    value: str | bool
    relation: str  # == or !=

    @property
    def names(self) -> set[str]:
        return {self.name}


Condition = Scale | Exact | Choice


def parse_conditions(
    text: str, vocabulary: Mapping[str, Quantity], *, as_printed: bool = False
) -> tuple[Condition, ...]:
    """The comparisons in `text`, all of which are to hold.

    With `as_printed`, `m32 = 49.5 keV` matches whatever rounds to those digits. Otherwise it is exact.
    """
    columns = column_index(vocabulary.values())
    comparisons = 0
    conditions: list[Condition] = []
    for part in _parts(text):
        pieces = [piece.strip() for piece in _RELATION.split(part)]
        if len(pieces) < 3 or not all(pieces):
            raise InputError(f"{quoted(part)} is not a comparison. One looks like: m32 < 4.7 eV")
        relations = [_SAME.get(relation, relation) for relation in pieces[1::2]]
        if len(relations) > 1 and {relation[0] for relation in relations} not in ({"<"}, {">"}):
            raise InputError(f"the comparisons in {quoted(part)} must point one way, as in 1 keV < m32 < 1 MeV")
        comparisons += len(relations)
        if comparisons > MAX_COMPARISONS:
            raise InputError(f"an expression may hold at most {MAX_COMPARISONS} comparisons")
        for (left, right), relation in zip(pairwise(pieces[::2]), relations, strict=True):
            condition = _comparison(left, relation, right, columns)
            if as_printed and isinstance(condition, Scale) and relation == "==":
                conditions += _to_the_digits(left, right, columns) or [condition]
            else:
                conditions.append(condition)
        if len(relations) == 2:
            first, last = (with_plain_names(end, columns) for end in (pieces[0], pieces[4]))
            _check_window(first, relations[0], last, part)
    return tuple(sorted(conditions, key=_place))


def range_conditions(text: str, quantity: Quantity) -> list[Condition]:
    """That a scale lies in a range such as `1keV..1MeV`. Only `>1keV` and `<1keV` leave out their end."""
    ends = parse_range(text, quantity.dimension)
    relation = ">" if is_strict(text) else ">="
    return [
        Scale(((quantity.name, sign),), -sign * units.log10(end), relation)
        for sign, end in zip((1, -1), ends, strict=True)
        if end
    ]


def _parts(text: str) -> list[str]:
    """The text between one `and` and the next."""
    if re.search(r"\sor\s.*[<>=≤≥]", text):
        raise InputError(_NO_OR)
    text = _LATEX_SIGN.sub(lambda match: _LATEX_SIGNS[match[1]], normalised(text))
    parts = []
    for part in re.split(r"\s+and\s+", text):
        if len(_RELATION.findall(part)) < 2:
            parts.append(part)  # in a single comparison, AND can only be part of a text value
        elif re.search(r"(?i)\sor\s|\|", part):
            raise InputError(_NO_OR)
        else:
            parts += re.split(r"(?i)\sand\s|&&?", part)
    return parts


def _place(condition: Condition) -> tuple[object, ...]:
    """Where a condition stands among others. Stored digests depend on this order, in which numbers sort as text."""
    if isinstance(condition, Choice):
        return 0, condition.name, f"{condition.value}'", condition.relation
    if isinstance(condition, Exact):
        sides = [(str(factor), name is None, name) for factor, name in (condition.left, condition.right)]
        return 1, sides, condition.relation
    first, *others = [(name, str(power)) for name, power in condition.terms]
    return 2, first, not others, others, str(condition.offset), condition.relation


def _to_the_digits(left: str, right: str, columns: Mapping[str, Column]) -> list[Condition]:
    """An equality with a plain value, as the window that rounds to it. Empty if neither side is such a value."""
    for named, value in ((left, right), (right, left)):
        if ends := rounding_interval(with_plain_names(value, columns)):
            return [_comparison(named, ">=", ends[0], columns), _comparison(named, "<=", ends[1], columns)]
    return []


def _check_window(first: str, relation: str, last: str, text: str) -> None:
    low, high = map(parse_product, (first, last) if relation[0] == "<" else (last, first))
    if not low.powers and not high.powers and low.number > high.number:
        raise InputError(f"the window {quoted(text)} is reversed, so nothing lies in it")


def _comparison(left: str, relation: str, right: str, columns: Mapping[str, Column]) -> Condition:
    as_typed = [(left, right), (right, left)]
    respelt = [(plain_name(name, columns), value) for name, value in as_typed]
    for name, value in as_typed + respelt:
        if name in columns and columns[name].quantity.kind in ("text", "flag"):
            return _choice(columns[name].quantity, relation, value.strip("'\""))
    left, right = with_plain_names(left, columns), with_plain_names(right, columns)
    if relation in _MIRRORED:
        left, relation, right = right, _MIRRORED[relation], left
    a, b = parse_product(left), parse_product(right)
    for name in (*a.powers, *b.powers):
        if name not in columns:
            raise unknown("observable or column", name, columns)
    used = [columns[name] for name in (*a.powers, *b.powers)]
    if not used:
        raise InputError("it compares two numbers. Name an observable, as in m32 < 4.7 eV")
    if all(column.quantity.kind in ("power", "integer") for column in used):
        return _exact(a, relation, b, columns)
    if any(column.form == "log10" or column.quantity.kind == "real" for column in used):
        return _logarithm(a, relation, b, used)
    if any(column.quantity.kind != "scale" for column in used):
        raise InputError("powers, integers and flags stand alone in a comparison, as in y >= 1/2")
    return _scale(a, relation, b, columns)


def _choice(quantity: Quantity, relation: str, value: str) -> Choice:
    if relation not in ("==", "!="):
        raise InputError(f"{quantity.name} can only be compared by = or !=")
    if quantity.kind == "flag":
        if value.lower() not in _TRUTH:
            raise InputError(f"{quantity.name} is true or false, not {quoted(value)}")
        return Choice(quantity.name, _TRUTH[value.lower()], relation)
    if quantity.name.endswith("_parity") and value not in ("even", "odd"):
        raise InputError(f"{quantity.name} is even or odd, not {quoted(value)}")
    return Choice(quantity.name, value, relation)


def _exact(a: Product, relation: str, b: Product, columns: Mapping[str, Column]) -> Exact:
    if any(side.dimension != NUMBER or list(side.powers.values()) not in ([], [1]) for side in (a, b)):
        raise InputError("a power or an integer has no unit and stands alone on its side, as in y >= 1/2")
    names = [next((columns[name].quantity.name for name in side.powers), None) for side in (a, b)]
    # A decimal such as 0.6428571428571429 means the fraction that it was printed from.
    u, v = (side.number.limit_denominator(10**9) for side in (a, b))
    left, right = u.numerator * v.denominator, v.numerator * u.denominator
    limit = 2**20 if all(names) else 2**40  # keeps the cross products inside 64 bits
    if max(abs(left), abs(right)) > limit or bool(u) != bool(a.number) or bool(v) != bool(b.number):
        raise InputError(
            "a number in it is too large or too fine for an exact comparison. Use a fraction, such as 9/14"
        )
    return Exact((left, names[0]), (right, names[1]), relation)


def _logarithm(a: Product, relation: str, b: Product, used: list[Column]) -> Scale:
    """`margin > 1` or `log10_m32_gev < -6`: the column is a logarithm already."""
    sign, column, number = (1, a, b) if a.powers else (-1, b, a)
    alone = replace(ONE, powers={used[0].key: Fraction(1)})
    if len(used) > 1 or column != alone or number.dimension != NUMBER or abs(number.number) > 10**12:
        raise InputError(f"{used[0].key} can only be compared with a pure number, as in {used[0].key} > 1")
    return Scale(((used[0].quantity.name, float(sign)),), float(-sign * number.number), relation)


def _scale(a: Product, relation: str, b: Product, columns: Mapping[str, Column]) -> Scale:
    if a.number <= 0 or b.number <= 0:
        raise InputError("observables are positive, and are compared with positive numbers")
    left, right = (_by_quantity(side, columns) for side in (a, b))
    if left.dimension != right.dimension:
        named = left if left.powers else right
        hint = (
            f"Give the number a unit, as in {example(named.dimension)}"
            if named.dimension != NUMBER
            else "Drop the unit"
        )
        raise InputError(f"the dimensions differ: one side is {left.dimension}, the other {right.dimension}. {hint}")
    ratio = left.times(right, Fraction(-1))
    if not ratio.powers:
        raise InputError("its quantities cancel between the two sides")
    return Scale(tuple((name, float(k)) for name, k in ratio.powers.items()), units.log10(ratio.number), relation)


def _by_quantity(side: Product, columns: Mapping[str, Column]) -> Product:
    """`m32` is a mass, while the row key `m32_gev` is a pure number."""
    result = Product(side.number, side.dimension)
    for name, power in side.powers.items():
        quantity = columns[name].quantity
        dimension = quantity.dimension if name == quantity.name else NUMBER
        result = result.times(Product(Fraction(1), dimension, {quantity.name: Fraction(1)}), power)
    return result
