"""`bounds import`."""

from pathlib import Path
from typing import Annotated

from typer import Argument

from zncat.cli.console import catalogue, emit_text, say
from zncat.cli.options import SETS, Db, text
from zncat.errors import InputError
from zncat.shipped import DEFAULT_BOUNDS


def import_set(
    origin: Annotated[str, Argument(metavar="pdg|FILE", help="The pdg package, or a curve in CSV or HEPData YAML.")],
    x: Annotated[str | None, text("NAME", "What the limit depends on. Default: by the heading.", "--x")] = None,
    y: Annotated[str | None, text("NAME", "What is limited. Default: by the heading.", "--y")] = None,
    limit: Annotated[str | None, text("lower|upper", "Whether the curve is the least or the greatest y.")] = None,
    x_column: Annotated[str | None, text("COL", "By heading or number, if the table has more than two.")] = None,
    y_column: Annotated[str | None, text("COL", "Likewise.")] = None,
    x_unit: Annotated[str | None, text("UNIT", "If the table gives none.")] = None,
    y_unit: Annotated[str | None, text("UNIT", "Likewise.")] = None,
    bound_id: Annotated[str | None, text("ID", "The bound's id. Default: the file's name.", "--id")] = None,
    source: Annotated[str | None, text("TEXT", "What to cite.")] = None,
    cl: Annotated[str | None, text("TEXT", "The confidence level.")] = None,
    name: Annotated[str | None, text("NAME", "The new set's name. Default: the file's.")] = None,
    extends: Annotated[str, text("SET", "The set that it extends.", autocompletion=SETS)] = DEFAULT_BOUNDS,
    output: Annotated[Path | None, text("FILE", "Write here, and not to stdout.", "--output", "-o")] = None,
    db: Db = None,
) -> None:
    """Make a bound file from an experiment's data, for `zncat refresh`.

    \b
    Examples:
      zncat bounds import pdg --output nucleon.toml
      zncat bounds import line.csv --x m32 --y tau_gravitino --limit lower
    """
    from zncat.importers.bound_file import import_bounds
    from zncat.importers.curves import Axis
    from zncat.output.files import text_writer, write_files

    if output and output.suffix.lower() != ".toml":
        raise InputError(f"a bound file's name ends in .toml, and {output} does not")
    catalogue(db)._bounds(extends)
    axes = Axis("x", x, x_column, x_unit), Axis("y", y, y_column, y_unit)
    written = import_bounds(origin, name, extends, *axes, limit, {"id": bound_id, "source": source, "cl": cl})
    if output:
        write_files({output: text_writer(written)})
        say(f"Wrote {output}. Apply it with: zncat refresh {output}")
    else:
        emit_text(written)
