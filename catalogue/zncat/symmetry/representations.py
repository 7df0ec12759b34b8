"""Representations as lists of weights. SU(5) and the Standard Model share one weight space, so one table serves."""

import re
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, reduce
from itertools import combinations, combinations_with_replacement, product
from typing import NamedTuple

from zncat.errors import InputError, quoted


class State(NamedTuple):
    """A weight: the colour Dynkin labels, twice the weak isospin T₃, and six times the hypercharge Y."""

    a: int = 0
    b: int = 0
    t: int = 0
    y: int = 0

    @property
    def triality(self) -> int:
        return self.a + 2 * self.b


States = tuple[State, ...]


@dataclass(frozen=True)
class Representation:
    name: str
    states: States
    unified: bool  # a whole SU(5) multiplet

    @property
    def is_singlet(self) -> bool:
        return self.states == (State(),)


class GaugeFactor(NamedTuple):
    name: str


def conjugate(states: Iterable[State]) -> States:
    return tuple(sorted(State(*(-x for x in state)) for state in states))


def _sums(groups: Iterable[Sequence[State]]) -> States:
    return tuple(sorted(State(*map(sum, zip(*group, strict=True))) for group in groups))


def _without(states: States, removed: States) -> States:
    return tuple((Counter(states) - Counter(removed)).elements())


def _adjoint(states: States) -> States:
    return _without(_sums(product(states, conjugate(states))), (State(),))


def _with_conjugates(table: dict[str, States]) -> dict[str, States]:
    complex_ones = {name: states for name, states in table.items() if conjugate(states) != tuple(sorted(states))}
    return table | {f"{name}bar": conjugate(states) for name, states in complex_ones.items()}


_TRIPLET = (State(1, 0), State(-1, 1), State(0, -1))
_FIVE = (*(state._replace(y=-2) for state in _TRIPLET), State(t=1, y=3), State(t=-1, y=3))
_TEN = _sums(combinations(_FIVE, 2))
_SU3 = _with_conjugates(
    {"1": (State(),), "3": _TRIPLET, "6": _sums(combinations_with_replacement(_TRIPLET, 2)), "8": _adjoint(_TRIPLET)}
)
_SU5 = _with_conjugates(
    {
        "1": (State(),),
        "5": _FIVE,
        "10": _TEN,
        "15": _sums(combinations_with_replacement(_FIVE, 2)),
        "24": _adjoint(_FIVE),
        "45": _without(_sums(product(_TEN, conjugate(_FIVE))), _FIVE),
    }
)


def representation(text: str) -> Representation:
    """`10`, `5bar` or `5*` in SU(5); `(3bar, 1, -2/3)` in the Standard Model, with Q = T₃ + Y."""
    name = re.sub(r"\s", "", text).replace("*", "bar").replace("\u0304", "bar").replace("−", "-")
    if name in _SU5:
        return Representation(name, _SU5[name], unified=True)
    match = re.fullmatch(r"\((\w+),([1-5]),([-+]?[0-9]{1,2}(?:/[1-9][0-9]?|\.[0-9]{1,3})?)\)", name)
    if not match or match[1] not in _SU3:
        raise InputError(
            f"unknown representation {quoted(text)}. Write one of SU(5) ({', '.join(_SU5)}), "
            f'or (SU(3), SU(2), Y) as in "(3bar, 1, -2/3)"'
        )
    weak, y = int(match[2]), 6 * Fraction(match[3])
    if y.denominator != 1:
        raise InputError(f"the hypercharge in {quoted(text)} must be a multiple of 1/6, with Q = T3 + Y")
    states = tuple(sorted(State(c.a, c.b, t, int(y)) for c in _SU3[match[1]] for t in range(1 - weak, weak, 2)))
    return Representation(f"({match[1]}, {weak}, {y / 6})", states, unified=states == (State(),))


# A character counts the states of each weight. Weights are packed into one integer, so that they add quickly.
Character = Counter[int]


def _packed(state: State) -> int:
    return reduce(lambda total, x: (total << 16) + x, state, 0)


def _times(first: Character, second: Character) -> Character:
    result: Character = Counter()
    for (u, j), (v, k) in product(first.items(), second.items()):
        result[u + v] += j * k
    return result


@cache
def _symmetric_power(states: States, power: int) -> Character:
    levels: list[Character] = [Counter({0: 1}), *(Counter() for _ in range(power))]
    for weight in map(_packed, states):
        for k in range(1, power + 1):
            levels[k].update({u + weight: j for u, j in levels[k - 1].items()})
    return levels[power]


@cache
def _weyl_denominator(unified: bool) -> Character:
    roots = [state for state in _SU5["24"] if state > State() and (unified or state.y == 0)]
    return reduce(_times, (Counter({0: 1, _packed(root): -1}) for root in roots))


def count_singlets(factors: Sequence[tuple[States, int]], unified: bool) -> int:
    """The independent gauge invariants in a product of commuting fields, each given as (states, power).

    This is the constant term of the product's character times Weyl's denominator.
    """
    *others, last = sorted((_symmetric_power(states, power) for states, power in factors), key=len)
    rest = reduce(_times, others, _weyl_denominator(unified))
    return sum(j * rest[-u] for u, j in last.items())
