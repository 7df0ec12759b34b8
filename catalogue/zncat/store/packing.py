"""A column as bytes, and back.

The header is JSON: the `type` of the numbers as a letter of Python's `struct`, the `parts` of a label, and the
`words` of text. The data is those numbers, little-endian, one part after another.
"""

import json
from functools import lru_cache
from typing import Any

from zncat.evaluate.columns import Coded, Column, Plain

_INTEGER_TYPES = {"b": 2**7, "h": 2**15, "i": 2**31, "q": 2**63}  # each with the first size that it cannot hold
_header = lru_cache(maxsize=1024)(json.loads)


def pack(column: Column) -> tuple[str, bytes]:
    """In the narrowest type that loses nothing."""
    import numpy as np

    header: dict[str, Any] = {}
    if isinstance(column, Coded):
        column, header["words"] = column.codes, column.words
    elif isinstance(column, tuple):
        header["parts"] = len(column)
    numbers = np.asarray(column)
    if numbers.dtype.kind == "f":
        with np.errstate(over="ignore"):
            header["type"] = "f" if _are_counts(numbers) else "d"
    else:
        greatest = int(np.abs(numbers).max(initial=0))
        header["type"] = next(letter for letter, limit in _INTEGER_TYPES.items() if greatest < limit)
    return json.dumps(header), numbers.astype(f"<{header['type']}").tobytes()


def _are_counts(numbers: Any) -> bool:
    """Whole numbers that are floats only so that some can be undefined or infinite."""
    import numpy as np

    return bool(np.array_equal(numbers.astype(np.float32).round(), numbers, equal_nan=True))


def unpack(header_text: str, data: bytes, size: int, *, plain: bool = False) -> Column:
    """Raises ValueError if the bytes are not those of `size` rows."""
    header = _header(header_text)
    if plain:
        numbers: Any = Plain(memoryview(data).cast(header["type"]))
    else:
        import numpy as np

        numbers = np.frombuffer(data, dtype=f"<{header['type']}")
        numbers = numbers.astype(float) if header["type"] == "f" else numbers
    if len(numbers) != size * header.get("parts", 1):
        raise ValueError("a column has the wrong length")
    if "parts" in header:
        return tuple(numbers[start : start + size] for start in range(0, len(numbers), size))
    return Coded(numbers, header["words"]) if "words" in header else numbers
