"""The default catalogue, which looks after itself."""

from pathlib import Path

from zncat.reporter import Reporter
from zncat.shipped import DEFAULT_MAX_N, MAX_SOLUTIONS
from zncat.store.database import Database
from zncat.store.location import Location


def ready(database: Database, reporter: Reporter) -> Database:
    """The default catalogue is built on first need, under another name until it is whole."""
    path = database.path
    if database.location.is_default and path and not path.exists():
        from zncat.generator.build import Request, build

        path.parent.mkdir(parents=True, exist_ok=True)
        with database.locked(reporter.note):
            if not path.exists():
                reporter.note(f"Building the default catalogue in {path}. This happens once.")
                first = Path(f"{path}.first")
                build(Database(Location(first)), Request((), DEFAULT_MAX_N, MAX_SOLUTIONS), reporter)
                first.replace(path)
                Path(f"{first}.lock").unlink(missing_ok=True)
    return database
