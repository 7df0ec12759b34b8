"""Copying every table from one database to another."""

from collections.abc import Iterator

from sqlalchemy import Connection, func, insert, select

from zncat.store.schema import metadata

_BATCH = 50  # a row may hold a megabyte


def row_count(connection: Connection) -> int:
    return sum(connection.scalar(select(func.count()).select_from(table)) or 0 for table in metadata.sorted_tables)


def copy_tables(source: Connection, target: Connection) -> Iterator[int]:
    """Yields the size of each batch."""
    for table in reversed(metadata.sorted_tables):
        target.execute(table.delete())  # a new schema comes with its one row of `physics`
    for table in metadata.sorted_tables:
        ordered = select(table).order_by(*table.primary_key)
        with source.execute(ordered, execution_options={"yield_per": _BATCH}) as result:
            for rows in result.partitions(_BATCH):
                target.execute(insert(table), [row._asdict() for row in rows])
                yield len(rows)
