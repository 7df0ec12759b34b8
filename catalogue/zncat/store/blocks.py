"""Blocks of solutions and their cached columns, in and out of the database."""

from collections.abc import Iterable

from sqlalchemy import Connection, delete, func, select, update

from zncat.errors import InputError
from zncat.evaluate.block import Block
from zncat.evaluate.columns import SOLUTION, Column
from zncat.evaluate.ruling import Ruling
from zncat.store import schema
from zncat.store.models import Place, StoredModel
from zncat.store.packing import unpack
from zncat.store.pool import Pool
from zncat.store.raw import execute

_SOLUTIONS = "SELECT header, data FROM solution_block WHERE model_id = ? AND n_min = ? AND part = ?"
_CACHED = "SELECT header, data FROM cached_column WHERE model_id = ? AND n_min = ? AND part = ? AND recipe = ?"
_ADD_SOLUTIONS = "INSERT INTO solution_block (model_id, n_min, part, header, data) VALUES (?, ?, ?, ?, ?)"
_ADD_CACHED = "INSERT INTO cached_column (model_id, n_min, part, recipe, header, data) VALUES (?, ?, ?, ?, ?, ?)"


def write_column(connection: Connection, model_id: int, place: Place, recipe: str, packed: tuple[str, bytes]) -> None:
    if recipe == SOLUTION:
        execute(connection, _ADD_SOLUTIONS, model_id, place.n_min, place.part, *packed)
    else:
        execute(connection, _ADD_CACHED, model_id, place.n_min, place.part, recipe, *packed)


def read_column(
    connection: Connection, model: StoredModel, place: Place, recipe: str, *, plain: bool = False
) -> Column | None:
    """None if it is not stored. The solutions themselves go by the recipe SOLUTION."""
    if recipe == SOLUTION:
        row = execute(connection, _SOLUTIONS, model.id, place.n_min, place.part).fetchone()
    else:
        row = execute(connection, _CACHED, model.id, place.n_min, place.part, recipe).fetchone()
    try:
        return None if row is None else unpack(row[0], row[1], place.size, plain=plain)
    except (KeyError, TypeError, ValueError):
        raise _damaged(model, place) from None


def _damaged(model: StoredModel, place: Place) -> InputError:
    where = f"{model.name} at N = {place.n_min}..{place.n_max}"
    return InputError(f"the catalogue is damaged in {where}. Run zncat db verify, and build a new catalogue")


def open_block(
    connection: Connection,
    model: StoredModel,
    place: Place,
    ruling: Ruling,
    *,
    plain: bool = False,
    pool: Pool | None = None,
) -> Block:
    """Its columns are read as they are asked for. With `plain`, its verdicts must be cached."""

    def read(recipe: str) -> Column | None:
        if pool is None:
            return read_column(connection, model, place, recipe, plain=plain)
        key = (model.digest, place, recipe)
        if (found := pool.get(key)) is None and (found := read_column(connection, model, place, recipe)) is not None:
            pool.put(key, found)
        return found

    def solutions() -> Column:
        if (found := read(SOLUTION)) is None:
            raise _damaged(model, place)
        return found

    facts: dict[str, Column] = {}

    def computed_fact(name: str) -> Column:
        from zncat.evaluate.facts import fact_columns, points_of

        if not facts:
            facts.update(fact_columns(model.parsed().model, model.layout, points_of(solutions())))
        return facts[name]

    def held(name: str) -> Column | None:
        if name == SOLUTION:
            return solutions()
        is_usable = model.is_current and name in ruling.recipes
        found = read(ruling.recipes[name]) if is_usable else None
        return computed_fact(name) if found is None and name in ruling.facts else found

    return Block(ruling, place.size, held)


def cached_recipes(connection: Connection, model_id: int) -> dict[str, int]:
    """Each recipe, with the number of blocks that have it."""
    table = schema.cached_column
    counts = select(table.c.recipe, func.count()).where(table.c.model_id == model_id).group_by(table.c.recipe)
    return dict(connection.execute(counts).all())


def drop_recipes(connection: Connection, model_id: int, recipes: Iterable[str]) -> None:
    table = schema.cached_column
    for recipe in recipes:
        connection.execute(delete(table).where(table.c.model_id == model_id, table.c.recipe == recipe))


def rename_recipes(connection: Connection, model_id: int, prefix: str) -> None:
    table = schema.cached_column
    connection.execute(update(table).where(table.c.model_id == model_id).values(recipe=prefix + table.c.recipe))


def block_counts(connection: Connection) -> dict[int, int]:
    table = schema.solution_block
    return dict(connection.execute(select(table.c.model_id, func.count()).group_by(table.c.model_id)).all())
