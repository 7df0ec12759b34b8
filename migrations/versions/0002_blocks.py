"""Format 2: solutions in blocks of columns, and a cache with no schema for all that follows from them.

The solutions, the models and every version of every set carry over. So do the verdicts of each present set, which the
upgrade then compares with those that it computes.
"""

import json
import struct
from collections.abc import Sequence
from typing import Any

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

BLOCK_ROWS = 16_384
KEYS_AN_ORDER = 10**9
SHIPPED_SETS = ("papers", "limits-2026", "hyper-k")
OLD_TABLES = ("verdict", "rate", "scale", "symmetry_class", "solution", "set_ruling", "ruling", "scenario")


def key(name: str, kind: Any = sa.Integer) -> sa.Column[Any]:
    return sa.Column(name, kind, primary_key=True, autoincrement=False)


def block_table(name: str, *owner: sa.Column[Any]) -> sa.Table:
    content = sa.Column("header", sa.Text, nullable=False), sa.Column("data", sa.LargeBinary, nullable=False)
    return op.create_table(name, *owner, key("n_min"), key("part"), *content)


def run(statement: str, **values: Any) -> Any:
    return op.get_bind().execute(sa.text(statement), values)


def packed(numbers: Sequence[int], **header: Any) -> dict[str, Any]:
    letter = "h" if max(numbers) < 2**15 else "i"
    return {"header": json.dumps(header | {"type": letter}), "data": struct.pack(f"<{len(numbers)}{letter}", *numbers)}


def upgrade() -> None:
    solutions = block_table("solution_block", key("model_id"))
    cache = block_table("cached_column", key("model_id"), key("recipe", sa.Text))
    op.create_table("physics", key("revision"))
    op.create_table("cached_verdicts", key("set_id"), key("model_id"), sa.Column("digest", sa.Text, nullable=False))
    op.add_column("model", sa.Column("shipped", sa.Boolean))
    op.add_column("set_head", sa.Column("shipped", sa.Boolean))
    run("INSERT INTO physics VALUES (1)")
    run("UPDATE model SET shipped = (path IS NULL)")
    run(f"UPDATE set_head SET shipped = (name IN {SHIPPED_SETS})")
    run(
        """INSERT INTO cached_verdicts SELECT h.set_id, r.model_id, r.digest
           FROM set_head h JOIN set_ruling l ON l.set_id = h.set_id JOIN ruling r ON r.id = l.ruling_id"""
    )
    for set_id, content in run("SELECT id, content FROM bound_set").all():
        run("UPDATE bound_set SET content = :content WHERE id = :id", id=set_id, content=new_content(content))
    for model_id, layout in run("SELECT id, layout FROM model").all():
        for n_min, n_max in run("SELECT n_min, n_max FROM span WHERE model_id = :id", id=model_id).all():
            copy_span(solutions, cache, model_id, len(json.loads(layout)["fields"]), n_min, n_max)
    for table in OLD_TABLES:
        op.drop_table(table)


def new_content(text: str) -> str:
    """Each bound now declares the columns of users' models that it may name, and the set keeps the first rules."""
    content = json.loads(text)
    columns = content.pop("extra")
    if columns:
        content["tables"] = [table | {"columns": columns} for table in content["tables"]]
    return json.dumps(content | {"define": {}, "rules": 1})


def copy_span(solutions: sa.Table, cache: sa.Table, model_id: int, width: int, n_min: int, n_max: int) -> None:
    rulings = run(
        """SELECT id, digest, bounds FROM ruling
           WHERE model_id = :id AND digest IN (SELECT digest FROM cached_verdicts WHERE model_id = :id)""",
        id=model_id,
    ).all()
    charges = ", ".join(f"q{i}" for i in range(width))
    in_range = "s.model_id = :id AND s.key > :after AND s.key <= :last"
    keys = {"id": model_id, "after": n_min * KEYS_AN_ORDER - 1, "last": (n_max + 1) * KEYS_AN_ORDER - 1}
    next_block = f"SELECT s.key, n, variant, {charges} FROM solution s WHERE {in_range} ORDER BY 1 LIMIT {BLOCK_ROWS}"
    verdicts = f"""SELECT v.status, v.bound FROM solution s
                   LEFT JOIN verdict v ON v.ruling_id = :ruling AND v.class_key = s.class_key
                   WHERE {in_range} ORDER BY s.key LIMIT {BLOCK_ROWS}"""
    part = 0
    while rows := run(next_block, **keys).all():
        place = {"model_id": model_id, "n_min": n_min, "part": part}
        _, *columns = zip(*rows, strict=True)
        numbers = [number for column in columns for number in column]
        op.bulk_insert(solutions, [place | packed(numbers, parts=len(columns))])
        for ruling_id, digest, bounds in rulings:
            statuses, deciding = zip(*run(verdicts, ruling=ruling_id, **keys), strict=True)
            for name, codes, words in (
                ("status", statuses, ["allowed", "excluded", "untested"]),
                ("deciding_bound", deciding, json.loads(bounds)),
            ):
                column = packed([len(words) if code is None else code for code in codes], words=[*words, None])
                op.bulk_insert(cache, [place | {"recipe": f"{name}:{digest}"} | column])
        keys["after"], part = rows[-1][0], part + 1
