"""Operators as physicists write them: `Q Q Q L`, `T^3 Fbar`, `(L Hu)^2`, `K: Hu Hd`, `K: Hd† L`."""

import re
from collections.abc import Mapping
from itertools import product
from math import prod

from zncat.errors import InputError, quoted, unknown
from zncat.quantities.expressions import normalised
from zncat.symmetry.model import Factor, Model, Operator
from zncat.symmetry.operators import has_charge, is_invariant

MAX_FIELDS = 12
_MAX_FAMILY_CHOICES = 1000
_FACTOR = re.compile(r"([A-Za-z]\w*)(†|\^?dag(?:ger)?\b|\^†|)(?:\^([1-9][0-9]?))?(†|)")

# What each name in a term can stand for: one factor, or one for each family.
Symbols = Mapping[str, list[Factor]]


def parse_term(model: Model, symbols: Symbols, text: str) -> list[Operator]:
    """The operators that a term stands for: one for each choice of families in which it does not vanish."""
    prefix = re.match(r"\s*([WK])\s*[:=]", text)
    kahler = bool(prefix and prefix[1] == "K")
    choices = _factors(symbols, normalised(text[prefix.end() :] if prefix else text))
    if not kahler and any(options[0].conjugate for options in choices):
        raise InputError(f"the superpotential is holomorphic. For a term in K, write {quoted('K: ' + text)}")
    if prod(map(len, choices)) > _MAX_FAMILY_CHOICES:
        raise InputError(f"it stands for over {_MAX_FAMILY_CHOICES} choices of families. Name some of the families")
    products = sorted({tuple(sorted(factors)) for factors in product(*choices)})
    if not is_invariant(model, products[0], distinct=True):
        fields = dict.fromkeys(model.fields[factor.field] for factor in products[0])
        reps = ", ".join(f"{field.name} is {field.rep.name}" for field in fields)
        raise InputError(f"it is not gauge invariant ({reps}). Correct the term or a representation")
    operators = [Operator(factors, kahler) for factors in products if is_invariant(model, factors)]
    if not operators:
        raise InputError("it vanishes, since superfields commute. Give a field more families, or drop the term")
    if not all(has_charge(model, operator.factors) for operator in operators):
        raise InputError("only the sum of a pair's charges is known. Use both partners, or declare two fields")
    return operators


def _factors(symbols: Symbols, text: str) -> list[list[Factor]]:
    text = re.sub(r"\(([^()]*)\)\^([1-9])(?![0-9])", lambda group: f" {group[1]} " * int(group[2]), text)
    choices: list[list[Factor]] = []
    if re.search(r"\w\*(\s|$)", text):
        raise InputError("a * after a field is ambiguous. Write † or ^dag for a conjugate, and spaces for products")
    for word in re.sub(r"[*]|[()](?!\^)", " ", text).split():
        match = _FACTOR.fullmatch(word)
        if not match:
            raise InputError(f"cannot read {quoted(word)}. Write fields with spaces between, as in 'T^2 H'")
        if match[1] not in symbols:
            raise InputError(f"{unknown('field', match[1], symbols)} Fields need spaces between them")
        options = [factor._replace(conjugate=bool(match[2] or match[4])) for factor in symbols[match[1]]]
        choices += [options] * int(match[3] or 1)
    if not 1 <= len(choices) <= MAX_FIELDS:
        raise InputError(f"a term must have between 1 and {MAX_FIELDS} fields")
    return choices
