"""Operators: their text, their gauge invariance and their charge."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import combinations_with_replacement
from math import comb

from zncat.errors import InputError
from zncat.symmetry.model import Factor, Model, Operator
from zncat.symmetry.representations import count_singlets

MAX_LISTED_DIMENSION = 8
_MAX_CANDIDATES = 500_000


def written(model: Model, operator: Operator) -> str:
    """`T T T Fbar`, or `K: H† T T`."""
    names = [factor_name(model, factor) for factor in operator.factors]
    return ("K: " if operator.kahler else "") + " ".join(names)


def with_powers(model: Model, powers: Mapping[Factor, int]) -> str:
    """`X^8 Y†^2`."""
    return " ".join(factor_name(model, factor) + (f"^{k}" if k > 1 else "") for factor, k in powers.items())


def factor_name(model: Model, factor: Factor) -> str:
    return model.fields[factor.field].name + "bar" * factor.partner + "†" * factor.conjugate


def is_invariant(model: Model, factors: Sequence[Factor], *, distinct: bool = False) -> bool:
    """Whether the fields form a gauge singlet that does not vanish. With `distinct`, as if no two were alike."""
    powers = [(factor, 1) for factor in factors] if distinct else Counter(factors).items()
    unified = all(model.fields[factor.field].rep.unified for factor in factors)
    return count_singlets([(model.states(factor), power) for factor, power in powers], unified) > 0


def _net(model: Model, factors: Sequence[Factor], partner: bool) -> list[int]:
    counts = [0] * len(model.fields)
    for factor in factors:
        if factor.partner == partner:
            counts[factor.field] += -1 if factor.conjugate else 1
    return counts


def has_charge(model: Model, factors: Sequence[Factor]) -> bool:
    """Only the sum of a vector-like pair's charges is known, so the two must appear equally often."""
    counts = zip(model.fields, _net(model, factors, False), _net(model, factors, True), strict=True)
    return all(own == partners for field, own, partners in counts if field.pair)


def charge_row(model: Model, operator: Operator) -> tuple[int, ...]:
    """The row whose product with the charges vanishes mod N if the operator is allowed: Σq − 2α in W, Σq in K."""
    return (0 if operator.kahler else -2, *_net(model, operator.factors, False))


def is_odd(operator: Operator, variant: Sequence[bool]) -> bool:
    return sum(variant[factor.field] for factor in operator.factors) % 2 == 1


def has_power(model: Model, operator: Operator) -> bool:
    """Only a superpotential term of an R-symmetry can be rescued by powers of ε = m32/M_P."""
    return model.r_symmetry and not operator.kahler


def neutral_products(model: Model, factors: Sequence[Factor], size: int) -> Iterator[tuple[Factor, ...]]:
    """Products that pass a quick test of gauge invariance: their hypercharge can vanish."""
    hypercharges = {factor: {state.y for state in model.states(factor)} for factor in factors}
    modulus = 5 if any(len(values) > 1 for values in hypercharges.values()) else 0  # SU(5) fixes 6Y mod 5
    y = {factor: min(values) for factor, values in hypercharges.items()}
    for chosen in combinations_with_replacement(sorted(factors), size):
        total = sum(map(y.__getitem__, chosen))
        if (total % modulus if modulus else total) == 0:
            yield chosen


def invariant_operators(model: Model, max_dimension: int) -> list[Operator]:
    """All operators up to a dimension. In K, one of each conjugate pair, and none with a factor Φ†Φ."""
    chiral = [Factor(i, partner) for i, f in enumerate(model.fields) for partner in (False, True)[: 1 + f.pair]]
    both = chiral + [factor._replace(conjugate=True) for factor in chiral]
    if not 1 <= max_dimension <= MAX_LISTED_DIMENSION:
        raise InputError(f"the operator dimension must lie between 1 and {MAX_LISTED_DIMENSION}")
    if comb(len(both) + max_dimension - 1, len(both)) > _MAX_CANDIDATES:
        raise InputError(
            f"over {_MAX_CANDIDATES:,} products of fields to test, which is the limit. Lower the dimension"
        )
    candidates = []
    for size in range(1, max_dimension + 1):
        candidates += [Operator(factors) for factors in neutral_products(model, chiral, size)]
        if size > 1:
            candidates += [Operator(f, True) for f in neutral_products(model, both, size - 1) if _is_listed_in_k(f)]
    return [op for op in candidates if has_charge(model, op.factors) and is_invariant(model, op.factors)]


def _is_listed_in_k(factors: tuple[Factor, ...]) -> bool:
    conjugates = tuple(sorted(factor._replace(conjugate=not factor.conjugate) for factor in factors))
    daggers = [sum(factor.conjugate for factor in side) for side in (factors, conjugates)]
    return set(factors).isdisjoint(conjugates) and (daggers[0], factors) < (daggers[1], conjugates)
