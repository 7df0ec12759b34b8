"""From a URL to a `Query` and back. The search form and the OpenAPI document both come from `FIELDS`."""

from dataclasses import replace
from typing import Any, NamedTuple
from urllib.parse import urlencode

from fastapi import Request

from zncat.errors import InputError, quoted
from zncat.query.query import Query

PAGE_SIZE = 50
MAX_PAGE_SIZE = 1000
MAX_DOWNLOAD = 50_000
MAX_PLOTTED = 200_000
QUERY_SECONDS = 10
FILE_SECONDS = 60  # for a download or a plot
AXES = ("x", "y")


class Field(NamedTuple):
    label: str
    example: str
    type: str = "string"


FIELDS = {
    "m32": Field("Gravitino mass", "1keV..1MeV or ..1eV"),
    "n": Field("Order N", "6,22..66"),
    "model": Field("Models", "su5-5,su5-10", "array"),
    "where": Field("Condition", "lambda_eff < 1e-15 and y >= 2/3", "array"),
    "bounds": Field("Bound set", "papers or NAME@DIGEST"),
    "without": Field("Leave out bounds", "light-gravitino", "array"),
    "set": Field("Other assumptions", "mu=2TeV", "array"),
    "status": Field("Status", "allowed, excluded, untested or all"),
    "columns": Field("Columns", "label,m32,tau_nlsp", "array"),
    "equivalents": Field("Every member of a class", "true", "boolean"),
    "distinct": Field("One row a symmetry", "true", "boolean"),
    "sort": Field("Sort by", "m32, or -m32 to reverse"),
    "limit": Field("Rows a page", f"{PAGE_SIZE}, and at most {MAX_PAGE_SIZE}", "integer"),
    "offset": Field("Rows to skip", "0", "integer"),
}
_TRUTH = {"true": True, "on": True, "1": True, "false": False, "0": False, "": False}


def query_of(request: Request, *, besides: tuple[str, ...] = ()) -> Query:
    """The query in a URL, which may hold the parameters in `besides` too."""
    given: dict[str, Any] = {}
    for name in request.query_params.keys() - besides:
        values = request.query_params.getlist(name)
        listed = name in FIELDS and FIELDS[name].type == "array"
        if len(values) > 1 and not listed:
            raise InputError(f"{quoted(name)} is given twice")
        given[name] = values if listed else values[0]
    for name in (name for name in given if name in FIELDS and FIELDS[name].type == "boolean"):
        if given[name].lower() not in _TRUTH:
            raise InputError(f"{name} is true or false")
        given[name] = _TRUTH[given[name].lower()]
    query = Query.of(**given)
    if (query.limit or 0) > MAX_PAGE_SIZE:
        raise InputError(f"limit can be at most {MAX_PAGE_SIZE}. Use offset for the next page, or a download")
    return query


def paged(query: Query) -> Query:
    return replace(query, limit=PAGE_SIZE if query.limit is None else query.limit)


def whole(query: Query) -> Query:
    return replace(query, limit=None, offset=0)


def url(path: str, query: Query, **extra: str | None) -> str:
    parameters = query.given() | {name: value for name, value in extra.items() if value}
    encoded = urlencode({name: "true" if value is True else value for name, value in parameters.items()}, doseq=True)
    return f"{path}?{encoded}" if encoded else path


def openapi_parameters(*others: str) -> dict[str, Any]:
    def parameter(name: str, field: Field) -> dict[str, Any]:
        schema = {"type": field.type} | ({"items": {"type": "string"}} if field.type == "array" else {})
        return {"name": name, "in": "query", "schema": schema, "description": f"{field.label}, as in {field.example}"}

    fields = FIELDS | {name: Field(f"The plot's {name} axis", "m32") for name in others}
    return {"parameters": [parameter(name, field) for name, field in fields.items()]}
