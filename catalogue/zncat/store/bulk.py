"""Rows in and out of the large tables, in batches."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import repeat
from typing import Any, NamedTuple

from sqlalchemy import Connection, Select, Table, func, select

from zncat.quantities.labels import first_key
from zncat.store.database import driver, is_sqlite
from zncat.store.schema import LARGE, metadata

_POSTGRES_TYPES = {"DOUBLE": "float8", "INTEGER": "int4", "BIGINT": "int8", "SMALLINT": "int2", "BOOLEAN": "bool"}
BATCH = 2000


class Batch(NamedTuple):
    """Rows of one table that belong to one model, scenario or ruling. Each table's first column is that owner."""

    table: str
    owner: int
    columns: Mapping[str, Any]  # NumPy arrays, the key first; NaN is NULL

    def rows(self) -> Iterator[tuple[Any, ...]]:
        table = metadata.tables[self.table]
        return zip(repeat(self.owner), *(_values(table, name, array) for name, array in self.columns.items()))


def _values(table: Table, name: str, array: Any) -> list[Any]:
    if array.dtype.kind == "f":
        missing = array != array
        if table.c[name].type.python_type is int:
            array = array.copy()
            array[missing] = 0
            array = array.astype(int)
        if missing.any():
            array = array.astype(object)
            array[missing] = None
    return list(array.tolist())


def insert_batch(connection: Connection, batch: Batch) -> None:
    table = metadata.tables[batch.table]
    insert_rows(connection, table, [table.c[0].name, *batch.columns], batch.rows())


def insert_rows(connection: Connection, table: Table, names: Sequence[str], rows: Iterable[Sequence[Any]]) -> None:
    target = f"{table.name} ({', '.join(map(connection.dialect.identifier_preparer.quote, names))})"
    if is_sqlite(connection):
        driver(connection).executemany(f"INSERT INTO {target} VALUES ({', '.join('?' * len(names))})", rows)
        return
    cursor: Any = connection.connection.cursor()
    with cursor.copy(f"COPY {target} FROM STDIN (FORMAT BINARY)") as copy:
        copy.set_types([_POSTGRES_TYPES.get(str(table.c[name].type), "text") for name in names])
        for row in rows:
            copy.write_row(row)


def batches(connection: Connection, statement: Select[*tuple[Any, ...]]) -> Iterator[Sequence[Any]]:
    """A result of any size, in flat memory."""
    with connection.execute(statement, execution_options={"stream_results": True}) as result:
        while rows := result.fetchmany(BATCH):
            yield rows


def read_orders(
    connection: Connection, name: str, owner: int, columns: Sequence[str], n_min: int, n_max: int
) -> Iterator[Sequence[Any]]:
    """Batches of one owner's rows in a range of orders, by key."""
    table = metadata.tables[name]
    within = table.c[1].between(first_key(n_min), first_key(n_max + 1) - 1)
    return batches(connection, select(*table.c[*columns]).where(table.c[0] == owner, within).order_by(table.c[1]))


def row_counts(connection: Connection) -> dict[tuple[str, int], int]:
    """The number of rows of each owner in each large table."""
    counts = ((t.name, connection.execute(select(t.c[0], func.count()).group_by(t.c[0]))) for t in LARGE)
    return {(name, owner): count for name, found in counts for owner, count in found}


def analyse(connection: Connection) -> None:
    """PostgreSQL plans by statistics, which a bulk load leaves stale."""
    if not is_sqlite(connection):
        connection.exec_driver_sql(f"ANALYZE {', '.join(table.name for table in LARGE)}")


def copy_tables(source: Connection, target: Connection) -> Iterator[int]:
    """Copy every row, and yield the size of each batch."""
    for table in metadata.sorted_tables:
        for rows in batches(source, select(table).order_by(*table.primary_key)):
            insert_rows(target, table, table.c.keys(), rows)
            yield len(rows)
    analyse(target)
