"""What a search says beside its rows: what it hid, which bounds it used, and how far it is complete."""

from collections.abc import Mapping, Sequence
from typing import Any

from zncat.bounds.sets import BoundSet
from zncat.models.layout import Layout
from zncat.query.query import Query
from zncat.reading.text import has_changed
from zncat.result import counted
from zncat.store.models import StoredModel
from zncat.store.sets import Head


def drop_first(query: Query) -> list[str]:
    """What a narrow table does without, in turn. Of excluded rows, the reason matters most."""
    if query.status in ("excluded", "all"):
        return ["mu_hat", "level", "lambda_eff", "operator", "margin", "deciding_bound"]
    return ["mu_hat", "deciding_bound", "level", "margin", "operator", "lambda_eff"]


def headline(layout: Layout) -> list[str]:
    """The few quantities that a table shows of a model."""
    has = layout.quantities
    if "tau_x" in has:
        return [name for name in ("level", "operator", "operator_dim", "tau_x") if name in has]
    if "m32" in has:
        return [name for name in ("y", "m32", "mu_hat", "lambda_eff") if name in has]
    return list(layout.operators[:3])


def footer(
    query: Query,
    count: int,
    summary: Mapping[str, Any],
    bounds: BoundSet,
    without: Sequence[str],
    models: Sequence[StoredModel],
) -> list[str]:
    found = counted(count, "solution") if query.equivalents else counted(count, "class")
    notes = [f"{found} found" + ("." if query.equivalents or not count else " (--equivalents lists every member).")]
    if hidden := [f"{k:,} {status}" for status, k in summary["hidden"].items() if k]:
        notes.append(f"Hidden: {', '.join(hidden)} (--status all shows them).")
    if emptied := [f"{name} ({k:,})" for name, k in summary["emptied_by"].items()]:
        notes.append(f"Emptied by these deciding bounds: {', '.join(emptied)}. --without BOUND leaves one out.")
    notes.append(f"Bounds: {bounds.reference}" + (f", without {', '.join(without)}." if without else "."))
    by_reach: dict[str, list[str]] = {}
    for model in models:
        by_reach.setdefault(model.completeness, []).append(model.name)
    notes += [f"Complete for {reach}: {', '.join(names)}." for reach, names in sorted(by_reach.items(), reverse=True)]
    return notes if models else [*notes, "No model searched has all the quantities that the filters name."]


def changed_files(heads: Mapping[str, Head], name: str | None, models: Sequence[StoredModel]) -> list[str]:
    """Warnings of files that were edited after the catalogue read them: the set's, its ancestors' and the models'."""
    warnings = []
    while name and name in heads:
        source = heads[name].source
        if source.file and has_changed(source.file, source.text):
            warnings.append(f"{source.file} has changed since {name} was stored. Run: zncat refresh")
        name = source.parent
    for model in models:
        if model.file and has_changed(model.file, model.text):
            warnings.append(
                f"{model.file} has changed since {model.name} was built. Run: zncat build {model.path or model.name}"
            )
    return warnings
