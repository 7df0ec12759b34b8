"""A model: fields, terms and anomaly conditions. Its charges are θ's, then each field's in order."""

from dataclasses import dataclass
from fractions import Fraction
from itertools import product
from typing import NamedTuple

from zncat.symmetry.lattices import Row, unit_row
from zncat.symmetry.representations import GaugeFactor, Representation, States, conjugate

ANOMALIES = {"su3": "SU(3)", "su2": "SU(2)", "hypercharge": "hypercharge", "gravity": "gravity"}
IMPOSED, IGNORED, GREEN_SCHWARZ = TREATMENTS = ("imposed", "ignored", "green-schwarz")


@dataclass(frozen=True)
class Field:
    name: str
    rep: Representation
    families: int = 1  # copies that share the charge
    pair: bool = False  # vector-like: the charge is that of the field plus its partner's
    doublet_only: bool = False
    charge: str = "free"  # or "0", "N/2", "nonzero"
    parity: str = "even"  # or "odd", or "either" for one variant of each
    family_of: str | None = None  # the field of the file, if this is one family of it with a charge of its own
    scalar: bool = False  # without supersymmetry, a field is a scalar or else a left-handed fermion
    pq: Fraction | None = None  # the Peccei-Quinn charge of a field with a vev

    @property
    def light_states(self) -> States:
        """The states of one copy that count in anomalies, without the partner's."""
        return tuple(state for state in self.rep.states if state.t or not self.doublet_only)


class Factor(NamedTuple):
    """One field as it stands in an operator."""

    field: int
    partner: bool = False
    conjugate: bool = False

    @property
    def sign(self) -> int:
        return -1 if self.conjugate else 1


class Relation(NamedTuple):
    """The congruence row · (θ, q) ≡ value (mod N)."""

    row: Row
    value: int = 0


@dataclass(frozen=True)
class Operator:
    factors: tuple[Factor, ...]  # sorted, with repeats
    kahler: bool = False

    @property
    def dimension(self) -> int:
        """Counted as Hamaguchi, Nomura and Yanagida do: the fields, plus one in K."""
        return len(self.factors) + self.kahler


@dataclass(frozen=True)
class Model:
    """`gauge` is empty if the file names no gauge group. The group is then the Standard Model's or SU(5), and each
    `field.rep.name` is spelt as "10", "5bar" or "(3, 2, 1/6)". With any other `gauge`, those names mean something else.
    """

    r_symmetry: bool
    fields: tuple[Field, ...]
    theta: int | None = None  # θ's charge, if it is fixed
    anomalies: tuple[tuple[str, str], ...] = ()  # each of ANOMALIES with one of TREATMENTS
    level: int | None = None  # the Kac-Moody level, if it is fixed
    required: tuple[Operator, ...] = ()
    forbidden: tuple[Operator, ...] = ()
    named: tuple[tuple[str, Operator], ...] = ()
    acts_on: tuple[int, ...] = ()  # a class is dropped if it leaves all these fields neutral
    decaying: int | None = None
    susy: bool = True
    gauge: tuple[GaugeFactor, ...] = ()
    relations: tuple[Relation, ...] = ()
    levels: tuple[int, ...] = ()  # a Kac-Moody level for each non-Abelian factor, if they are given
    cubic: str | None = None

    @property
    def width(self) -> int:
        """The number of charges, θ's included."""
        return len(self.fields) + 1

    @property
    def pins(self) -> list[Relation]:
        """The conditions that set a sum of charges to a number other than 0. Their solutions form no group."""
        theta = [Relation(unit_row(self.width, 0), self.theta)] if self.theta else []
        return theta + [relation for relation in self.relations if relation.value]

    def treatment(self, anomaly: str) -> str:
        return dict(self.anomalies).get(anomaly, IGNORED)

    @property
    def variants(self) -> list[tuple[bool, ...]]:
        """For each variant, which fields are odd under the given R-parity."""
        options = {"even": (False,), "odd": (True,), "either": (False, True)}
        return list(product(*(options[field.parity] for field in self.fields)))

    def states(self, factor: Factor) -> States:
        """A factor's states, in all families."""
        field = self.fields[factor.field]
        return (
            conjugate(field.rep.states) if factor.partner != factor.conjugate else field.rep.states
        ) * field.families
