"""Anomaly-free discrete symmetries in supersymmetric models. The names in `__all__` are the public API.

    import zncat
    frame = zncat.open().search(m32="1keV..1MeV", model="su5-10").to_pandas()

Each function imports its own work, so that the command starts quickly.
"""

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from zncat import shipped
from zncat.errors import InputError, ZncatError
from zncat.version import __version__

if TYPE_CHECKING:
    from zncat.api.catalogue import Catalogue
    from zncat.result import Result

__all__ = [
    "Catalogue",
    "InputError",
    "Result",
    "ZncatError",
    "__version__",
    "baryons",
    "check",
    "export",
    "nucleon",
    "open",
    "plot",
    "reproduce",
]

_Name = str | os.PathLike[str]


def __getattr__(name: str) -> Any:
    if name not in ("Catalogue", "Result"):
        raise AttributeError(f"module 'zncat' has no attribute {name!r}")
    from zncat.api import catalogue

    return getattr(catalogue, name)


def open(db: _Name | None = None) -> "Catalogue":
    """The catalogue in a SQLite file or at a PostgreSQL URL; by default that of ZNCAT_DB, or else the user's own."""
    from zncat.api.catalogue import Catalogue

    return Catalogue(db)


def check(
    model: _Name,
    *,
    n: int | None = None,
    charges: str | Mapping[str, object] | None = None,
    charges_file: _Name | None = None,
    operators: int | None = None,
    fields: Iterable[str] | str | None = None,
    bounds: _Name = shipped.DEFAULT_BOUNDS,
    set: Mapping[str, object] | Iterable[str] | str | None = None,
    db: _Name | None = None,
) -> "Result":
    """Judge charge assignments with no build, as `Catalogue.check` does."""
    return open(db).check(
        model,
        n=n,
        charges=charges,
        charges_file=charges_file,
        operators=operators,
        fields=fields,
        bounds=bounds,
        set=set,
    )


def nucleon(
    *,
    inputs: int | str = 2026,
    bounds: _Name = shipped.DEFAULT_BOUNDS,
    points: int = 21,
    db: _Name | None = None,
    **given: object,
) -> "Result":
    """Nucleon lifetimes in minimal SUSY SU(5). Give any input by name, as in `m_hc="1e17GeV", tan_beta="1..50"`."""
    from zncat.calculators.nucleon import nucleon

    return nucleon(inputs, given, points, open(db)._bounds(bounds))


def baryons(
    *,
    m_b: str = "1e13GeV..1e14GeV",
    condensate_scale: str | None = None,
    m32: str | None = None,
    f: float | str = 1,
    bounds: _Name = "papers",
    db: _Name | None = None,
) -> "Result":
    """Long-lived composite baryons, by colours and channel. The condensate scale is 1e13 GeV by default."""
    from zncat.calculators.baryons import baryons

    return baryons(str(m_b), condensate_scale, m32, f, open(db)._bounds(bounds))


def reproduce(paper: str | None = None) -> "Result":
    """The source papers' numbers, recomputed. `summary["ok"]` says whether none fails."""
    from zncat.papers.reproduce import reproduce

    return reproduce(paper)


def export(result: "Result", path: _Name, *, bib: _Name | None = None) -> list[Path]:
    """Write a result in the format of the path's extension, and BibTeX to `bib`. Returns the files written."""
    from zncat.output.formats import export

    return export(result, Path(path).expanduser(), Path(bib).expanduser() if bib else None)


def plot(
    result: "Result",
    path: _Name,
    *,
    x: str = "m32",
    y: str | None = None,
    x_range: str | None = None,
    y_range: str | None = None,
) -> str:
    """Draw a search, or a grid from `nucleon`, as PNG, PDF or SVG. Returns a note on what the picture leaves out."""
    from zncat.output.charts import chart_of
    from zncat.output.figure import check_format, saved
    from zncat.output.files import write_files

    file = Path(path).expanduser()
    kind = check_format(file.suffix[1:])
    picture = saved(chart_of(result, x, y, (x_range, y_range)), result, kind)
    write_files({file: lambda stream: stream.write(picture.content)})
    return picture.note
