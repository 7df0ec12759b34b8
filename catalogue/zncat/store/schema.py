"""The tables. Solutions depend on the model, predictions on a scenario of assumptions, and verdicts on a ruling.

The five large tables are only ever appended to. They have no foreign keys, which would slow every bulk load;
`zncat db verify` checks them instead.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    Double,
    ForeignKey,
    Index,
    Integer,
    MetaData,
    SmallInteger,
    Table,
    Text,
    UniqueConstraint,
)

from zncat.models.layout import MAX_CHARGES, MAX_OPERATORS
from zncat.physics.observables import OBSERVABLES

REVISION = "0001"
VERSION_TABLE = "alembic_version"
metadata = MetaData()


def _key(name: str, kind: Any = Integer, *refers: ForeignKey) -> Column[Any]:
    return Column(name, kind, *refers, primary_key=True, autoincrement=False)


def _required(name: str, kind: Any, *refers: ForeignKey) -> Column[Any]:
    return Column(name, kind, *refers, nullable=False)


model = Table(
    "model",
    metadata,
    _key("id"),
    _required("name", Text),
    _required("digest", Text),
    _required("text", Text),
    Column("path", Text),
    _required("layout", Text),
    _required("live", Boolean),  # false while an edited model is built beside the one that it will replace
    UniqueConstraint("name", "live", name="one_model_a_name"),
)
# A range of orders that is held whole. It is written in the same transaction as its rows.
span = Table(
    "span",
    metadata,
    _key("model_id", Integer, ForeignKey("model.id")),
    _key("n_min"),
    _required("n_max", Integer),
    _required("solutions", BigInteger),
    _required("classes", BigInteger),
)
bound_set = Table(
    "bound_set",
    metadata,
    _key("id"),
    _required("name", Text),
    _required("digest", Text),
    _required("content", Text),
    UniqueConstraint("name", "digest", name="one_version_a_digest"),
)
# The version that each name now stands for, and the text that it came from.
set_head = Table(
    "set_head",
    metadata,
    _key("name", Text),
    _required("set_id", Integer, ForeignKey("bound_set.id")),
    _required("text", Text),
    Column("path", Text),
    Column("parent", Text),
)
# The assumptions behind one model's rows in one of the prediction tables. Sets that agree on them share it.
scenario = Table(
    "scenario",
    metadata,
    _key("id"),
    _required("model_id", Integer, ForeignKey("model.id")),
    _required("kind", Text),
    _required("assumptions", Text),
)
# The bounds that apply to one model. Sets that agree on them, and on the scenarios, share it.
ruling = Table(
    "ruling",
    metadata,
    _key("id"),
    _required("model_id", Integer, ForeignKey("model.id")),
    _required("digest", Text),
    _required("scenarios", Text),
    _required("bounds", Text),
)
set_ruling = Table(
    "set_ruling",
    metadata,
    _key("set_id", Integer, ForeignKey("bound_set.id")),
    _key("ruling_id", Integer, ForeignKey("ruling.id")),
)

solution = Table(
    "solution",
    metadata,
    _key("model_id"),
    _key("key", BigInteger),
    _required("class_key", BigInteger),
    _required("n", Integer),
    _required("variant", SmallInteger),
    *(Column(f"q{i}", Integer) for i in range(MAX_CHARGES)),
    sqlite_with_rowid=False,
)
symmetry_class = Table(
    "symmetry_class",
    metadata,
    _key("model_id"),
    _key("class_key", BigInteger),
    _required("variant", SmallInteger),
    _required("two_alpha", Integer),
    Column("level", Integer),
    Column("su5_compatible", Boolean),
    Column("stable_reason", Text),
    Column("operator", Text),
    Column("operator_dim", Integer),
    # The power of each named operator is r / two_alpha. Where no power exists, r is 0 if it is allowed and else 1.
    *(Column(f"r{i}", Integer) for i in range(MAX_OPERATORS)),
    sqlite_with_rowid=False,
)

# Observables that depend on μ alone are kept apart from the rest, so that most sets share one copy of them.
KIND = {name: "scale" if quantity.assumes == ("mu",) else "rate" for name, quantity in OBSERVABLES.items()}
scale = Table(
    "scale",
    metadata,
    _key("scenario_id"),
    _key("class_key", BigInteger),
    _required("span", Integer),
    *(Column(name, Double) for name in OBSERVABLES if KIND[name] == "scale"),
    # Sliced by span, so that a build appends to the index and its time stays in step with the rows.
    Index("scale_by_m32", "scenario_id", "span", "m32"),
    sqlite_with_rowid=False,
)
rate = Table(
    "rate",
    metadata,
    _key("scenario_id"),
    _key("class_key", BigInteger),
    *(Column(name, Double) for name in OBSERVABLES if KIND[name] == "rate"),
    sqlite_with_rowid=False,
)
verdict = Table(
    "verdict",
    metadata,
    _key("ruling_id"),
    _key("class_key", BigInteger),
    _required("status", SmallInteger),
    Column("bound", SmallInteger),  # an index into the ruling's bounds
    Column("margin", Double),
    sqlite_with_rowid=False,
)
LARGE = (solution, symmetry_class, scale, rate, verdict)
