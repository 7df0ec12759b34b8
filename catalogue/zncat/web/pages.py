"""The pages for people. They are rendered on the server, run no script, and load nothing from elsewhere."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from fastapi import APIRouter, Request, Response
from fastapi.responses import HTMLResponse
from jinja2 import Environment, FileSystemLoader, StrictUndefined

from zncat.api.served import Served
from zncat.errors import InputError, NotFoundError, TimeLimitError, ZncatError
from zncat.evaluate.scores import STATUSES
from zncat.output import cells
from zncat.output.axes import Axis
from zncat.output.formats import FORMATS
from zncat.physics.observables import STANDARD
from zncat.query.query import Query
from zncat.result import Result, View, bounds_reference, parts, view
from zncat.shipped import DEFAULT_BOUNDS
from zncat.version import __version__
from zncat.web import requests
from zncat.web.requests import AXES, FIELDS, paged, query_of, url, whole

_FOLDER = Path(__file__).parent / "templates"
_TEMPLATES = Environment(
    loader=FileSystemLoader(_FOLDER), autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
)
_EXAMPLES = {
    "A keV to MeV gravitino": Query(m32="1keV..1MeV", sort="m32"),
    "Hamaguchi and Maru's Table 5": Query(model=("su5-10",), bounds="papers", sort="-m32"),
    "X in the cosmic-ray window": Query(where=("1e15 yr < tau_x < 1e22 yr",), status="all"),
}


def status_of(request: Request, error: ZncatError) -> int:
    """A name that is not found gives 404 in the path, and is bad input in a query."""
    in_path = request.path_params.keys() & {"label", "name"}
    kinds = ((NotFoundError, 404 if in_path else 400), (InputError, 400), (TimeLimitError, 422))
    return next((code for kind, code in kinds if isinstance(error, kind)), 503)


def render(template: str, status: int = 200, **values: Any) -> Response:
    shared = {"version": __version__, "legend": cells.LEGEND, "heading": cells.heading, "is_numeric": cells.is_numeric}
    return HTMLResponse(_TEMPLATES.get_template(f"{template}.html").render(shared | values), status)


def _table(title: str, table: View) -> dict[str, Any]:
    rows = [row for _, row in cells.read(table, table.shown)]
    kept = [i for i in range(len(table.shown)) if not table.sections or any(row[i].text for row in rows)]
    marginal = any(cell.marginal for row in rows for cell in row)
    return {
        "title": title,
        "columns": [table.shown[i] for i in kept],
        "rows": [[row[i] for i in kept] for row in rows],
        "marginal": marginal,
    }


def _described(title: str, result: Result, **values: Any) -> Response:
    tables = [_table(*part) for part in parts(result) if part[1].length]
    defaults: dict[str, Any] = {"notes": result.notes, "links": {}, "bounds": None, "text": None}
    return render("about", title=title, tables=tables, **defaults | values)


def _form(request: Request, served: Served) -> dict[str, Any]:
    """The form as it was filled in, whether or not that makes a query."""
    filled = {
        name: (" and " if name == "where" else ",").join(filter(None, request.query_params.getlist(name)))
        for name in (*FIELDS, *AXES)
    }
    return {
        "fields": FIELDS,
        "filled": filled | {"bounds": filled["bounds"] or DEFAULT_BOUNDS},
        "options": {"bounds": served.set_names(), "status": ["", *STATUSES, "all"]},
        "examples": {title: url("/", query) for title, query in _EXAMPLES.items()},
        "quantities": [quantity for quantity in STANDARD.values() if not quantity.name.startswith("q_")],
    }


def _axes(request: Request, table: View, names: list[str]) -> dict[str, str | None]:
    x, y = (request.query_params.get(name) or None for name in AXES)
    if x is None:
        pairs = (("m32", "lambda_eff"), ("n", "tau_x"), ("m32", None))
        x, usual = next((pair for pair in pairs if (pair[1] or pair[0]) in names), ("n", None))
        y = y or usual
    if len({Axis.named(table, name) for name in (x, y) if name}) < 1 + bool(y):
        raise InputError("the plot's two axes name the same quantity. Leave y empty for a histogram")
    return {"x": x, "y": y}


def _results(request: Request, served: Served) -> dict[str, Any]:
    query = query_of(request, besides=AXES)
    result, size = served.search(paged(query)), paged(query).limit or 0
    table, chosen = _table("", view(result)), {name: request.query_params.get(name) for name in AXES}
    reference = bounds_reference(result)
    pinned = replace(whole(query), bounds=reference)  # files match this page even if a refresh comes between
    names = [column.quantity.name for column in table["columns"]]
    axes = _axes(request, view(result), names)
    plotted = result.count + (0 if query.status else result.summary["hidden"]["excluded"])

    def page(**changes: Any) -> str:
        return url("/", replace(query, **changes), **chosen)

    return {
        "result": result,
        "query": query,
        "table": table,
        "reference": reference,
        "bounds": None if query.bounds == DEFAULT_BOUNDS else query.bounds,
        "sorts": {name: page(sort="-" * (query.sort == name) + name, offset=0) for name in names},
        "previous": page(offset=max(0, query.offset - size)) if query.offset and size else None,
        "next": page(offset=query.offset + size) if size and query.offset + size < result.count else None,
        "plots": {
            kind: url(f"/plot.{kind}", pinned, **axes)
            for kind in ("png", "pdf", "svg")
            if 0 < plotted <= requests.MAX_PLOTTED
        },
        "axes": axes,
        "downloads": {
            extension: url(f"/download/zncat.{extension}", pinned)
            for extension in [
                *(f.extensions[0] for f in FORMATS.values() if result.count <= requests.MAX_DOWNLOAD),
                "bib",
                "provenance.json",
            ]
        },
        "limits": requests,
        "code": whole(query),
    }


def pages(served: Served) -> APIRouter:
    router = APIRouter(include_in_schema=False)

    @router.get("/")
    def search(request: Request) -> Response:
        form = _form(request, served)
        try:
            return render("search", **form, **_results(request, served), error=None)
        except (InputError, TimeLimitError) as error:
            return render("search", status_of(request, error), **form, error=str(error))

    @router.get("/solutions/{label}")
    def solution(label: str, bounds: str = DEFAULT_BOUNDS) -> Response:
        result = served.solution(label, bounds)
        model = result.rows[0]["model"]
        links = {f"The model {model}": f"/models/{model}", f"The bound set {bounds}": f"/bounds/{bounds}"}
        return _described(
            label, result, bounds=bounds, links=links | {"JSON": url(f"/api/solutions/{label}", Query(bounds=bounds))}
        )

    @router.get("/models")
    def models() -> Response:
        return _described("Models", served.models(), notes=[])

    @router.get("/models/{name}")
    def model(name: str) -> Response:
        result = served.model(name)
        links = {"Search its solutions": url("/", Query(model=(name,))), "JSON": f"/api/models/{name}"}
        return _described(f"The model {name}", result, links=links, text=result.summary["text"])

    @router.get("/bounds")
    def bound_sets() -> Response:
        return _described("Bound sets", served.bound_sets())

    @router.get("/bounds/{name}")
    def bound_set(name: str) -> Response:
        links = {"Search with it": url("/", Query(bounds=name)), "JSON": f"/api/bounds/{name}"}
        return _described(f"The bound set {name}", served.bound_set(name), links=links)

    @router.get("/docs")
    def docs(request: Request) -> Response:
        return render("docs", paths=request.app.openapi()["paths"], limits=requests)

    @router.get("/style.css")
    def style() -> Response:
        return Response((_FOLDER / "style.css").read_bytes(), media_type="text/css")

    return router
