"""A catalogue in a PostgreSQL database."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import cached_property

from sqlalchemy import URL, Connection, Engine, NullPool, create_engine

from zncat.errors import InputError
from zncat.extras import require
from zncat.store.schema import metadata

_WRITER_LOCK, _TRANSACTION_LOCK = 0x7A6E6301, 0x7A6E6302  # advisory locks
_ENCODINGS = ("UTF8", "SQL_ASCII")  # the second stores whatever bytes it is sent


class PostgresServer:
    def __init__(self, url: URL) -> None:
        self.url = url

    @cached_property
    def _engine(self) -> Engine:
        require("postgres")
        arguments = {"client_encoding": "utf8", "connect_timeout": self.url.query.get("connect_timeout", "10")}
        return create_engine(self.url, poolclass=NullPool, connect_args=arguments)

    def _outside_transactions(self) -> Connection:
        return self._engine.connect().execution_options(isolation_level="AUTOCOMMIT")

    @contextmanager
    def snapshot(self, time_limit: float | None) -> Iterator[Connection]:
        with self._engine.connect() as connection:
            connection.exec_driver_sql(
                "SET TRANSACTION ISOLATION LEVEL REPEATABLE READ READ ONLY; SET LOCAL jit = off; "
                f"SET LOCAL statement_timeout = {int(1000 * (time_limit or 0))}"
            )
            yield connection

    @contextmanager
    def transaction(self, *, shared: bool) -> Iterator[Connection]:
        lock = "pg_advisory_xact_lock_shared" if shared else "pg_advisory_xact_lock"
        with self._engine.connect() as connection:
            connection.exec_driver_sql(f"SET LOCAL jit = off; SELECT {lock}({_TRANSACTION_LOCK})")
            yield connection

    def tables(self, connection: Connection) -> set[str]:
        listing = "SELECT tablename FROM pg_tables WHERE schemaname = current_schema()"
        return set(connection.exec_driver_sql(listing).scalars())

    def value(self, connection: Connection, query: str) -> object:
        return connection.exec_driver_sql(query).scalar()

    def check_encoding(self, connection: Connection) -> None:
        encoding = self.value(connection, "SHOW server_encoding")
        if encoding not in _ENCODINGS:
            raise InputError(
                f"the database {self.url.database} has the encoding {encoding}, and a catalogue needs UTF8 for its "
                "symbols. Make another with: createdb --encoding UTF8 --locale C --template template0 NAME"
            )

    @contextmanager
    def lock(self) -> Iterator[Callable[[], bool]]:
        with self._outside_transactions() as connection:
            try:
                yield lambda: bool(self.value(connection, f"SELECT pg_try_advisory_lock({_WRITER_LOCK})"))
            finally:
                connection.invalidate()  # closes it without a word to a server that may be gone

    def vacuum(self) -> int:
        """Only our own tables are rewritten, since the database may hold others."""
        sizes = " + ".join(f"pg_total_relation_size('{name}')" for name in metadata.tables)
        with self._outside_transactions() as connection:
            before = int(connection.exec_driver_sql(f"SELECT {sizes}").scalar_one())
            connection.exec_driver_sql("SET lock_timeout = '30s'")  # new searches queue behind this wait
            connection.exec_driver_sql(f"VACUUM (FULL, ANALYZE) {', '.join(metadata.tables)}")
            return before - int(connection.exec_driver_sql(f"SELECT {sizes}").scalar_one())
