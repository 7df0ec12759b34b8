"""How a solution is named: its label for people, and its key for sorting."""

import re

from zncat.errors import InputError, quoted

MAX_N = 1_000_000
# No power of two: PostgreSQL hashes a key by folding its halves together, and its joins would then crawl.
MAX_PLACES = 10**9


def first_key(n: int) -> int:
    """A solution's key is this, plus its place among all points of order dividing N, by charges."""
    return n * MAX_PLACES


def order_of(key: int) -> int:
    return key // MAX_PLACES


def split_label(label: str) -> tuple[str, int, list[int]]:
    """A label's model, N and charges."""
    match = re.fullmatch(r"([^.]+)\.Z([0-9]{1,7})R?\.((?:[0-9]{1,7}-)*[0-9]{1,7})(?:\.\w+)*", label)
    if not match:
        raise InputError(f"{quoted(label)} is not a label. One looks like su5-5.Z46R.14-35-33-37-4-6-20")
    return match[1], int(match[2]), [int(charge) for charge in match[3].split("-")]
