"""The models that a catalogue holds or could build: finding and listing them."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from zncat.errors import unknown
from zncat.explain.describe import census
from zncat.models.file import ModelFile, parse_model, read_model
from zncat.quantities.quantity import Quantity
from zncat.result import Result, tabulate, text_columns
from zncat.shipped import DEFAULT_MAX_N, shipped
from zncat.store.models import StoredModel
from zncat.symmetry.solutions import solution_group

_COUNTS = [*text_columns("complete_for"), Quantity("solutions", "integer"), Quantity("classes", "integer")]
Held = Callable[[], Mapping[str, StoredModel]]


def stored_file(model: StoredModel) -> ModelFile:
    return replace(parse_model(model.text, f"the stored model {model.name}"), path=model.path)


def find_model_file(reference: str, held: Held) -> ModelFile:
    """A shipped model, a file, or a model that the catalogue holds, as its file now stands."""
    if reference in shipped("models"):
        return read_model(shipped("models")[reference])
    if "/" in reference or "." in reference:
        return read_model(Path(reference).expanduser())
    stored = held()
    if reference not in stored:
        raise unknown("model", reference, {**shipped("models"), **stored})
    model = stored[reference]
    file = read_model(model.file) if model.file and model.file.is_file() else None
    return file if file and file.name == model.name else stored_file(model)


def _held_row(model: StoredModel) -> dict[str, Any]:
    spans = model.complete_spans
    counts = {"solutions": sum(span.solutions for span in spans), "classes": sum(span.classes for span in spans)}
    return {"model": model.name, "complete_for": model.completeness, **counts}


def held_table(models: Sequence[StoredModel], summary: dict[str, Any], notes: Sequence[str]) -> Result:
    return tabulate([*text_columns("model"), *_COUNTS], map(_held_row, models), summary=summary, notes=notes)


def list_models(held: Mapping[str, StoredModel], *, held_only: bool = False) -> Result:
    """Shipped models and the catalogue's own. The counts of one that is not built are those that a build would give."""
    rows = []
    for name in sorted(held if held_only else {*shipped("models"), *held}):
        file = stored_file(held[name]) if name in held else read_model(shipped("models")[name])
        about = {"group": str(solution_group(file.model)), "description": file.description, "source": file.source}
        rows.append(
            about | {"built": name in held} | (_held_row(held[name]) if name in held else census(file, DEFAULT_MAX_N))
        )
    quantities = [
        *text_columns("model", "group"),
        *_COUNTS,
        Quantity("built", "flag"),
        *text_columns("description", "source"),
    ]
    shown = [quantity.name for quantity in quantities[:-1]]
    return tabulate(
        quantities, rows, shown=shown, optional=["description"], notes=["`zncat models NAME` describes one."]
    )
