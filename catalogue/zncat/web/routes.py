"""The routes for programs: JSON, downloads and plots."""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from io import BytesIO
from pathlib import Path
from typing import BinaryIO

from fastapi import APIRouter, Request, Response
from fastapi.concurrency import run_in_threadpool
from fastapi.responses import JSONResponse, StreamingResponse

from zncat.api.served import Served
from zncat.errors import InputError, ZncatError
from zncat.output.bibliography import bibliography
from zncat.output.data import envelope
from zncat.output.figure import check_format
from zncat.output.formats import FORMATS, format_named
from zncat.output.plot import draw_search
from zncat.query.query import Query
from zncat.result import Result
from zncat.shipped import DEFAULT_BOUNDS
from zncat.web.lanes import DOWNLOADS, PLOTS, Lane
from zncat.web.requests import AXES, MAX_DOWNLOAD, MAX_PLOTTED, openapi_parameters, paged, query_of, whole

_PICTURES = {"png": "image/png", "svg": "image/svg+xml", "pdf": "application/pdf"}


def _json(result: Result) -> Response:
    FORMATS["json"].write(result, content := BytesIO())
    return Response(content.getvalue(), media_type="application/json")


def _at_most(result: Result, limit: int, command: str) -> Result:
    if result.count > limit:
        raise InputError(
            f"{result.count:,} rows are past the server's limit of {limit:,}. Narrow the search, or use zncat {command}"
        )
    return result


def api(quick: Served) -> APIRouter:
    router = APIRouter(prefix="/api")

    @router.get("/search", openapi_extra=openapi_parameters())
    def search(request: Request) -> Response:
        """A page of matching solutions. `count` is the number of all matches."""
        return _json(quick.search(paged(query_of(request))))

    @router.get("/solutions/{label}")
    def solution(label: str, bounds: str = DEFAULT_BOUNDS) -> Response:
        """One solution, with its anomalies, operators, bounds and class in the summary."""
        return _json(quick.solution(label, bounds))

    @router.get("/models")
    def models() -> Response:
        """The models in the catalogue."""
        return _json(quick.models())

    @router.get("/models/{name}")
    def model(name: str) -> Response:
        """A model's congruences, with its solution group and its file in the summary."""
        return _json(quick.model(name))

    @router.get("/bounds")
    def bound_sets() -> Response:
        """The bound sets, in every version."""
        return _json(quick.bound_sets())

    @router.get("/bounds/{name}")
    def bound_set(name: str) -> Response:
        """The bounds of a set, given as NAME or NAME@DIGEST."""
        return _json(quick.bound_set(name))

    return router


def _write_download(served: Served, query: Query, extension: str, most: int, path: Path) -> None:
    result = _at_most(served.search(query), most, "export")
    with path.open("wb") as file:
        format_named(extension).write(result, file)


def _write_plot(served: Served, query: Query, x: str, y: str | None, kind: str, most: int, path: Path) -> None:
    result = _at_most(served.search(query), most, "plot")
    path.write_bytes(draw_search(result, x, y, (None, None), kind).content)


async def _made_in(
    lane: Lane, request: Request, write: Callable[[Path], None], media_type: str, headers: dict[str, str]
) -> Response:
    """The file is written whole first, so that a failure is an error and not a short file. It is sent from disk."""
    try:
        with tempfile.TemporaryDirectory(prefix="zncat-", ignore_cleanup_errors=True) as folder:
            path = Path(folder, "file")
            await lane.run(request, partial(write, path))
            length, file = path.stat().st_size, path.open("rb")  # open, it outlives its name
    except OSError as error:
        raise ZncatError(f"the server could not write the file: {error.strerror}") from None
    return StreamingResponse(_chunks(file), media_type=media_type, headers=headers | {"Content-Length": str(length)})


def _chunks(file: BinaryIO) -> Iterator[bytes]:
    with file:
        while chunk := file.read(1 << 18):
            yield chunk


def _attached(extension: str) -> dict[str, str]:
    return {"Content-Disposition": f'attachment; filename="zncat.{extension}"'}


def _about_download(served: Served, query: Query, extension: str) -> Response:
    """These two read no row, so they need not queue."""
    result = served.search(query)
    if extension == "bib":
        return Response(bibliography(result), media_type="text/plain", headers=_attached("bib"))
    return JSONResponse(envelope(result), headers=_attached("provenance.json"))


def files(patient: Served) -> APIRouter:
    router = APIRouter()

    @router.get("/download/zncat.{extension}", openapi_extra=openapi_parameters())
    async def download(extension: str, request: Request) -> Response:
        """Every match as csv, tsv, json, jsonl, parquet, xlsx, md or tex; or its bib, or its provenance.json."""
        query = whole(query_of(request))
        if extension in ("bib", "provenance.json"):
            return await run_in_threadpool(_about_download, patient, query, extension)
        chosen = format_named(extension)
        ending = next(known for known in chosen.extensions if known == extension.lower())  # ours, not the URL's
        write = partial(_write_download, patient, query, ending, MAX_DOWNLOAD)
        return await _made_in(DOWNLOADS, request, write, chosen.media_type, _attached(ending))

    @router.get("/plot.{extension}", openapi_extra=openapi_parameters(*AXES))
    async def plot(extension: str, request: Request) -> Response:
        """The matches as png, svg or pdf, of every status unless one is given. With no y, a histogram."""
        query, kind = whole(query_of(request, besides=AXES)), check_format(extension)
        x, y = (request.query_params.get(name) or None for name in AXES)
        query = replace(query, status=query.status or "all")
        write = partial(_write_plot, patient, query, x or "m32", y, kind, MAX_PLOTTED)
        return await _made_in(PLOTS, request, write, _PICTURES[kind], {})

    return router
