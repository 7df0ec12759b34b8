"""The catalogue as a web server sees it: a name means what is stored, never a file, and queries have a time limit."""

import os
from dataclasses import replace
from functools import lru_cache

from zncat.explain.bound_sets import list_sets, show_set
from zncat.explain.describe import describe
from zncat.explain.held import list_models
from zncat.explain.show import show
from zncat.models.file import parse_model
from zncat.query.query import Query
from zncat.query.scope import find_model
from zncat.query.search import search
from zncat.result import Result
from zncat.store import sets
from zncat.store.database import Database
from zncat.store.location import locate
from zncat.store.models import live_models


@lru_cache(maxsize=64)
def _described(text: str, max_n: int) -> Result:
    found = describe(parse_model(text, "the model"), max_n)
    return replace(found, summary=found.summary | {"text": text})


class Served:
    def __init__(self, db: str | os.PathLike[str] | None, time_limit: float) -> None:
        self.database = Database(locate(db), time_limit)

    def search(self, query: Query) -> Result:
        return search(self.database, query)

    def solution(self, label: str, bounds: str) -> Result:
        return show(self.database, label, Query.of(bounds=bounds))

    def models(self) -> Result:
        with self.database.reading() as connection:
            return list_models(live_models(connection), held_only=True)

    def model(self, name: str) -> Result:
        with self.database.reading() as connection:
            stored = find_model(live_models(connection), name)
        return _described(stored.text, max(2, stored.complete_to))

    def set_names(self) -> list[str]:
        if self.database.revision() is None:
            return []
        with self.database.reading() as connection:
            return list(sets.heads(connection))

    def bound_sets(self) -> Result:
        return list_sets(self.database, with_files=False)

    def bound_set(self, name: str) -> Result:
        with self.database.reading() as connection:
            return show_set(sets.find_set(connection, name))
