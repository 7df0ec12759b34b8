"""The canonical forms from which a bound set's digest is made. docs/architecture.md describes them.

Papers cite digests, so no form may change. A new feature enters a form only where a set uses it.
"""

from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from zncat.bounds.bound import Bound
from zncat.bounds.definitions import Definition
from zncat.quantities.conditions import Choice, Condition, Exact
from zncat.reading.text import digest


def _rounded(content: Any) -> Any:
    """Numbers as text of 12 digits, since another machine's logarithm may differ in the last."""
    if isinstance(content, float):
        return f"{content + 0.0:.11e}"
    if isinstance(content, Mapping):
        return {key: _rounded(item) for key, item in content.items()}
    return [_rounded(item) for item in content] if isinstance(content, list | tuple) else content


def _comparison(condition: Condition) -> list[Any]:
    if isinstance(condition, Choice):
        return ["choice", condition.name, condition.relation, condition.value]
    if isinstance(condition, Exact):
        return ["exact", condition.left, condition.relation, condition.right]
    return ["scale", condition.terms, float(condition.offset), condition.relation]


def _comparisons(conditions: Iterable[Condition]) -> list[str]:
    return sorted(digest(_rounded(_comparison(condition))) for condition in conditions)


@lru_cache(maxsize=1024)
def rule_digest(bound: Bound) -> str:
    """Of all that decides whether a solution meets the bound, however it was spelt."""
    test = _rounded(bound.curve.canonical) if bound.curve else _comparisons(bound.conditions)
    return digest([bound.id, "exclude" if bound.excludes else "require", test, _comparisons(bound.when)])


def definition_digest(definition: Definition) -> str:
    unit = definition.quantity.dimension.unit
    return digest(_rounded([definition.offset, unit, definition.terms, definition.powers]))


def set_digest(
    description: str, assumptions: Mapping[str, float], definitions: Mapping[str, Definition], bounds: Iterable[Bound]
) -> str:
    about = {
        bound.id: [rule_digest(bound), bound.kind, bound.caveat, {k: v for k, v in bound.remarks.items() if v}]
        for bound in bounds
    }
    defined = {name: definition_digest(definition) for name, definition in definitions.items()}
    return digest([description, _rounded(assumptions), defined, about])


# Sets under the rules of zncat 1.0 keep that release's form, which is text of the shape written out here.


def _tuple_text(items: Iterable[str]) -> str:
    texts = list(items)
    return f"({texts[0]},)" if len(texts) == 1 else f"({', '.join(texts)})"


def _first_comparison(condition: Condition) -> str:
    if isinstance(condition, Choice):
        return f"Choice(name={condition.name!r}, value={condition.value!r}, relation='{condition.relation}')"
    if isinstance(condition, Exact):
        left, right = (f"({factor}, {name!r})" for factor, name in (condition.left, condition.right))
        return f"Exact(left={left}, right={right}, relation='{condition.relation}')"
    terms = _tuple_text(f"('{name}', {power})" for name, power in condition.terms)
    return f"Scale(terms={terms}, offset={condition.offset}, relation='{condition.relation}')"


def _first_rule(bound: Bound) -> str:
    conditions, when = (_tuple_text(sorted(map(_first_comparison, part))) for part in (bound.conditions, bound.when))
    curve = "None"
    if c := bound.curve:
        xs, ys = (_tuple_text(map(str, values)) for values in (c.xs, c.ys))
        curve = f"Curve(x='{c.x}', y='{c.y}', relation='{c.relation}', xs={xs}, ys={ys})"
    return f"({bound.id!r}, {conditions}, {bound.excludes}, {curve}, {when})"


def first_digest(description: str, assumptions: Mapping[str, float], bounds: Iterable[Bound]) -> str:
    by_id = sorted(bounds, key=lambda bound: bound.id)
    return digest([description, assumptions, *([_first_rule(bound), bound.remarks] for bound in by_id)])
