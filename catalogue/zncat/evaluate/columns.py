"""The shapes that a column of a block of solutions can have.

Numbers are one array, with NaN where undefined. Labels are a tuple of integer arrays. Text and flags are `Coded`.
"""

from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Any, NamedTuple

Vector = Any  # a NumPy array, or the `Plain` stand-in of a search that does without NumPy
Column = Any

# Columns that no user names.
SOLUTION = "#solution"  # N, the variant and the charges
TWO_ALPHA = "#two alpha"  # every power of ε is a column of numerators over this
REPRESENTATIVE = "#representative"
OUTCOME = "#outcome"
VERDICTS = "#verdicts"  # what the outcomes amount to
KEYS = {"class": "#class key", "symmetry": "#symmetry key"}  # integers that sort as those labels do


class Coded(NamedTuple):
    codes: Vector
    words: Sequence[Any]

    @classmethod
    def of(cls, values: Iterable[Any]) -> "Coded":
        import numpy as np

        if isinstance(values, np.ndarray) and values.dtype == bool:
            return cls(values.astype(np.int8), [False, True])
        places: dict[Any, int] = {}
        codes = [places.setdefault(value, len(places)) for value in values]
        return cls(np.array(codes, dtype=np.int32), list(places))

    def reworded(self, change: Callable[[Any], Any]) -> "Coded":
        return Coded(self.codes, [change(word) for word in self.words])

    def grouped(self, change: Callable[[Any], Hashable]) -> "Coded":
        """As `reworded`, where many words become the same. Each new word then has one code."""
        is_short = len(self.codes) < len(self.words)
        changed = list(map(change, self.tolist() if is_short else self.words))
        places = {word: place for place, word in enumerate(dict.fromkeys(changed))}
        codes = _like(self.codes, list(map(places.__getitem__, changed)), int)
        return Coded(codes if is_short else _looked_up(codes, self.codes), list(places))

    def tolist(self) -> list[Any]:
        return list(map(self.words.__getitem__, self.codes.tolist()))

    def where(self, test: Callable[[Any], object]) -> Vector:
        """Whether each row's word passes a test."""
        return _looked_up(_like(self.codes, [bool(test(word)) for word in self.words], bool), self.codes)

    def tally(self) -> Iterable[tuple[Any, int]]:
        """Each word that occurs, with its count."""
        if isinstance(self.codes, Plain):
            counts = [0] * len(self.words)
            for code in self.codes.values:
                counts[code] += 1
        else:
            import numpy as np

            counts = np.bincount(self.codes, minlength=len(self.words)).tolist()
        return ((word, count) for word, count in zip(self.words, counts, strict=True) if count)


class Plain:
    """The little of an array that a plain search needs. On a small catalogue, importing NumPy would cost it more."""

    def __init__(self, values: Sequence[Any]) -> None:
        self.values = values

    def __len__(self) -> int:
        return len(self.values)

    def __gt__(self, limit: float) -> "Plain":
        return Plain([value > limit for value in self.values])

    def __lt__(self, limit: float) -> "Plain":
        return Plain([value < limit for value in self.values])

    def __and__(self, other: Vector) -> "Plain":
        return Plain([a and b for a, b in zip(self.values, other.tolist(), strict=True)])

    def __getitem__(self, rows: Vector) -> "Plain":
        if isinstance(rows, slice):
            return Plain(self.values[rows])
        return Plain(list(map(self.values.__getitem__, rows if isinstance(rows, list) else rows.tolist())))

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> Vector:
        import numpy as np

        return np.array(self.values, dtype=dtype)

    def tolist(self) -> list[Any]:
        return list(self.values)


def _like(vector: Vector, values: list[Any], kind: type) -> Vector:
    if isinstance(vector, Plain):
        return Plain(values)
    import numpy as np

    return np.array(values, dtype=kind)


def _looked_up(table: Vector, codes: Vector) -> Vector:
    return table[codes] if isinstance(table, Plain) else table.take(codes)


def positions(mask: Vector) -> Vector:
    """The rows at which a mask is true."""
    if isinstance(mask, Plain):
        return Plain([row for row, is_true in enumerate(mask.values) if is_true])
    return mask.nonzero()[0]


def taken(column: Column, rows: Vector) -> Column:
    if isinstance(column, Coded):
        return Coded(column.codes[rows], column.words)
    return tuple(part[rows] for part in column) if isinstance(column, tuple) else column[rows]
