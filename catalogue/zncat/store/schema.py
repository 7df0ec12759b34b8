"""The tables. Only the solutions are facts. All that follows from them is a cache of columns, which has no schema.

The two large tables have no foreign keys; `zncat db verify` checks them instead.
"""

from typing import Any

from sqlalchemy import (
    BigInteger,
    Boolean,
    Column,
    ForeignKey,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    UniqueConstraint,
)

REVISION = "0002"
VERSION_TABLE = "alembic_version"
BLOCK_ROWS = 16_384  # a span's solutions, in the order of their labels, are cut into parts of this size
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
    Column("shipped", Boolean),
    UniqueConstraint("name", "live", name="one_model_a_name"),
)
# A range of orders that is held whole. It is written in the same transaction as its blocks.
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
    Column("shipped", Boolean),
)
# One row: the revision of the formulas behind every layout and every cached column.
physics = Table("physics", metadata, _key("revision"))
# Where each present set's verdicts are cached, so that a later revision of the formulas can say which moved.
cached_verdicts = Table("cached_verdicts", metadata, _key("set_id"), _key("model_id"), _required("digest", Text))


def _block() -> list[Column[Any]]:
    """One column of one block, as `store.packing` writes it."""
    return [_key("n_min"), _key("part"), _required("header", Text), _required("data", LargeBinary)]


solution_block = Table("solution_block", metadata, _key("model_id"), *_block())
cached_column = Table("cached_column", metadata, _key("model_id"), _key("recipe", Text), *_block())
LARGE = (solution_block, cached_column)
