"""The cached columns: those of each name's present version, by this release's formulas, and no others."""

from collections.abc import Callable
from typing import TYPE_CHECKING

from zncat.errors import InputError
from zncat.evaluate.ruling import Ruling, ruling_of
from zncat.generator.moves import Moves
from zncat.physics import observables
from zncat.reporter import Reporter
from zncat.store import blocks, models, sets
from zncat.store.models import StoredModel
from zncat.store.packing import pack

if TYPE_CHECKING:
    from sqlalchemy import Connection

_COMPARED = ("status", "deciding_bound")
_FORMER = "former "


def _rulings(connection: "Connection", model: StoredModel) -> dict[int, Ruling]:
    return {set_id: ruling_of(model.layout, bounds) for set_id, bounds in sets.present_sets(connection).items()}


def fill(connection: "Connection", reporter: Reporter) -> None:
    """Compute the columns that a present set needs and no other has had."""
    work = {}
    for model in models.all_models(connection):
        counts, rulings = blocks.cached_recipes(connection, model.id), list(_rulings(connection, model).values())
        wanted = {recipe for ruling in rulings for recipe in ruling.recipes.values()}
        if missing := {recipe for recipe in wanted if counts.get(recipe, 0) != len(model.all_places)}:
            work[model.id] = model, rulings, missing
            blocks.drop_recipes(connection, model.id, missing & counts.keys())
    total = sum(place.size for model, _, _ in work.values() for place in model.all_places)
    with reporter.task("Computing", total) as advance:
        for model, rulings, missing in work.values():
            _fill_model(connection, model, rulings, missing, advance)


def _fill_model(
    connection: "Connection",
    model: StoredModel,
    rulings: list[Ruling],
    missing: set[str],
    advance: Callable[[int], None],
) -> None:
    for place in model.all_places:
        pending = set(missing)
        for ruling in rulings:
            block = blocks.open_block(connection, model, place, ruling)
            for name, recipe in ruling.recipes.items():
                if recipe in pending:
                    pending.remove(recipe)
                    blocks.write_column(connection, model.id, place, recipe, pack(block[name]))
        advance(place.size)


def tidy(connection: "Connection") -> None:
    """Drop the columns that no present set needs, and record where the verdicts of each are."""
    digests: dict[tuple[int, int], str] = {}
    for model in models.all_models(connection):
        rulings = _rulings(connection, model)
        wanted = {recipe for ruling in rulings.values() for recipe in ruling.recipes.values()}
        if rulings:
            blocks.drop_recipes(connection, model.id, blocks.cached_recipes(connection, model.id).keys() - wanted)
        digests |= {(set_id, model.id): ruling.digest for set_id, ruling in rulings.items()}
    sets.record_verdicts(connection, digests)


def update_formulas(connection: "Connection", moves: Moves, reporter: Reporter) -> list[str]:
    """If the cache comes from earlier formulas, compute all of it anew. Returns notes on the verdicts that moved."""
    former = models.physics_revision(connection)
    if former > observables.REVISION:
        raise InputError(f"this catalogue has newer formulas (revision {former}) than this zncat. Upgrade zncat")
    if former == observables.REVISION:
        return []
    digests = sets.cached_verdicts(connection)
    for model in models.all_models(connection):
        models.update_model(connection, model.id, model.parsed())
        kept = {f"{name}:{digest}" for (_, owner), digest in digests.items() for name in _COMPARED if owner == model.id}
        blocks.drop_recipes(connection, model.id, blocks.cached_recipes(connection, model.id).keys() - kept)
        blocks.rename_recipes(connection, model.id, _FORMER)
    models.set_physics_revision(connection, observables.REVISION)
    fill(connection, reporter)
    for model in models.live_models(connection).values():
        for set_id, ruling in _rulings(connection, model).items():
            _compare(connection, model, ruling, digests.get((set_id, model.id), ""), moves)
    tidy(connection)
    moved = [f"{name}: {moves.tally(name)}." for name in sets.heads(connection) if moves.counts_of(name).total()]
    heading = f"The formulas went from revision {former} to {observables.REVISION}"
    return [f"{heading}, which moved these verdicts." if moved else f"{heading}, and no verdict moved.", *moved]


def _compare(connection: "Connection", model: StoredModel, ruling: Ruling, digest: str, moves: Moves) -> None:
    for place in model.places:
        former = {name: blocks.read_column(connection, model, place, f"{_FORMER}{name}:{digest}") for name in _COMPARED}
        if (status := former["status"]) and former["deciding_bound"]:
            moves.add(blocks.open_block(connection, model, place, ruling), status, former.__getitem__)
