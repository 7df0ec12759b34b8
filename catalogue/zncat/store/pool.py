"""The columns that a process read last, kept in memory as a database keeps its pages.

A key names the content: the model's digest, the block, and the recipe. So an entry can never be out of date.
"""

import threading
from collections import OrderedDict
from collections.abc import Hashable
from weakref import WeakKeyDictionary

from zncat.evaluate.columns import Coded, Column
from zncat.store.database import Database

MAX_BYTES = 40_000_000


class Pool:
    def __init__(self) -> None:
        self._columns: OrderedDict[Hashable, Column] = OrderedDict()
        self._bytes = 0
        self._lock = threading.Lock()

    def get(self, key: Hashable) -> Column | None:
        with self._lock:
            if key in self._columns:
                self._columns.move_to_end(key)
            return self._columns.get(key)

    def put(self, key: Hashable, column: Column) -> None:
        with self._lock:
            if key not in self._columns:
                self._columns[key] = column
                self._bytes += _size(column)
            while self._bytes > MAX_BYTES:
                self._bytes -= _size(self._columns.popitem(last=False)[1])


def _size(column: Column) -> int:
    if isinstance(column, Coded):
        return _size(column.codes) + 100 * len(column.words)
    return sum(map(_size, column)) if isinstance(column, tuple) else int(column.nbytes)


_POOLS: WeakKeyDictionary[Database, Pool] = WeakKeyDictionary()


def pool_of(database: Database) -> Pool:
    return _POOLS.setdefault(database, Pool())
