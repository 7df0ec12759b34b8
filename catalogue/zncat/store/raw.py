"""Fixed statements, run straight on the driver. A search makes hundreds, and each would cost more in SQLAlchemy."""

from typing import Any

from sqlalchemy import Connection

from zncat.store.database import is_sqlite


def execute(connection: Connection, statement: str, *values: object) -> Any:
    """A cursor. Each `?` stands for one of the values."""
    driver: Any = connection.connection.driver_connection
    if is_sqlite(connection):
        return driver.execute(statement, values)
    return driver.execute(statement.replace("?", "%s"), values, binary=True)
