"""Why a search found nothing."""

from collections import Counter
from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from zncat.evaluate.block import Block
from zncat.evaluate.cells import exact_values
from zncat.evaluate.columns import Coded, positions
from zncat.evaluate.scores import EXCLUDED, UNTESTED
from zncat.quantities.conditions import Condition
from zncat.quantities.quantity import Quantity
from zncat.query.filters import Filters
from zncat.query.scope import Reader, Scope
from zncat.query.selection import Selection, matching

_MOST_LISTED = 12


def why_empty(reader: Reader, scope: Scope, found: Sequence[Selection]) -> tuple[dict[str, int], list[str]]:
    """The bounds that excluded the matches, with their counts; or else what no solution can match."""
    if any(each.hidden for each in found):
        return ({} if scope.query.status == UNTESTED else _deciding_bounds(reader, scope)), []
    if not any(part.model.places for part in scope.parts):
        return {}, []
    alone = {flag: Filters({flag: conditions}, ()) for flag, conditions in scope.filters.typed.items()}
    if scope.filters.orders:
        alone[f"--n {scope.query.n}"] = Filters({}, scope.filters.orders)
    hopeless = {flag: filters for flag, filters in alone.items() if next(_blocks(reader, scope, filters), None) is None}
    reasons = [
        f"No solution matches {flag}{_what_occurs(reader, scope, f.conditions)}." for flag, f in hopeless.items()
    ]
    return {}, reasons or ["Each filter matches some solution, but none matches all of them."]


def _blocks(reader: Reader, scope: Scope, filters: Filters, *, equivalents: bool = True) -> Iterator[Block]:
    return (block for part in scope.parts for *_, block in matching(reader, part, filters, equivalents=equivalents))


def _deciding_bounds(reader: Reader, scope: Scope) -> dict[str, int]:
    counts: Counter[str] = Counter()
    for block in _blocks(reader, scope, scope.filters, equivalents=scope.query.equivalents):
        if len(excluded := positions(block["status"].where(EXCLUDED.__eq__))):
            counts.update(dict(block.take(excluded)["deciding_bound"].tally()))
    return dict(sorted(counts.items(), key=lambda item: (-item[1], item[0])))


def _what_occurs(reader: Reader, scope: Scope, conditions: Sequence[Condition]) -> str:
    """The values of the one quantity that a filter names. With no conditions, the filter is on N."""
    names = {name for condition in conditions for name in condition.names} or {"n"}
    quantity = scope.vocabulary.quantities.get(min(names))
    if len(names) > 1 or quantity is None:
        return ""
    values: set[Any] = set()
    for block in _blocks(reader, scope, Filters({}, ())):
        values.update(exact_values(block.take(_telling_rows(block, quantity)), quantity))
    known = sorted(values - {None})
    if not known:
        return f": {quantity.name} has no finite value in any"
    if quantity.kind in ("text", "flag") or (quantity.kind == "integer" and len(known) <= _MOST_LISTED):
        more = ", ..." if len(known) > _MOST_LISTED else ""
        return f": {quantity.name} is one of {', '.join(map(str, known[:_MOST_LISTED]))}{more}"
    low, high = (
        " ".join(quantity.readable(v)).strip() if quantity.kind == "scale" else v for v in (known[0], known[-1])
    )
    return f": {quantity.name} runs from {low} to {high}, but takes no such value"


def _telling_rows(block: Block, quantity: Quantity) -> Any:
    """Enough rows to know the few values that a quantity takes, or else its least and greatest."""
    import numpy as np

    name = block.layout.stored_name(quantity.name)
    if quantity.name == "symmetry":
        return np.arange(min(block.size, _MOST_LISTED))
    values = block.power(name) if quantity.kind == "power" else block[name]
    distinct, rows = np.unique(values.codes if isinstance(values, Coded) else values, return_index=True)
    rows = rows[np.abs(distinct) < inf] if (np.abs(distinct) < inf).any() else rows[:1]
    return np.append(rows[: _MOST_LISTED + 1], rows[-1])
