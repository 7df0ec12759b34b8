"""Rows out of the standard load, against DuckDB and pandas holding the same rows in one flat table."""

import sys
from collections.abc import Iterator
from functools import partial
from typing import Any

import zncat
from benchmarks import measure
from benchmarks.loads import Loads
from benchmarks.measure import Line, Run, compared, median_runs, medians, timed

_ROUNDS = 15


def exports(loads: Loads) -> Iterator[Line]:
    classes = zncat.open(loads.standard).search(status="all", limit=0).count
    for name, factor in (("Parquet", 5), ("CSV", 2)):
        path = loads.folder / f"out.{name.lower()}"
        ours, peer = median_runs(
            partial(measure.zncat, "export", path, "--status", "all", "--db", loads.standard),
            partial(_copy, loads, str(path)),
        )
        path.unlink()
        yield compared(
            f"Standard load ({classes:,} classes) to {name}", ours.seconds, peer.seconds, factor, peer="DuckDB"
        )
    to_pandas = "import sys, zncat; zncat.open(sys.argv[1]).search(status='all').to_pandas()"
    read_parquet = "import sys, pandas; pandas.read_parquet(sys.argv[1])"
    ours, peer = median_runs(
        partial(measure.process, [sys.executable, "-c", to_pandas, loads.standard]),
        partial(measure.process, [sys.executable, "-c", read_parquet, loads.parquet]),
    )
    yield compared("`to_pandas()` of it", ours.seconds, peer.seconds, 4, peer="`read_parquet`")
    memory = f"{ours.megabytes:.0f} MB", f"{peer.megabytes:.0f} MB"
    yield Line("Peak memory of that", *memory, "no more", ours.megabytes <= peer.megabytes)


def _copy(loads: Loads, path: str) -> Run:
    duck = loads.duck
    return Run(timed(partial(duck.execute, "COPY flat TO ?", [path])))


def pages(loads: Loads) -> Iterator[Line]:
    catalogue = zncat.open(loads.standard)

    def ours(**filters: Any) -> tuple[int, list[str]]:
        result = catalogue.search(limit=50, **filters)
        return result.count, [row["label"] for row in result]

    def peer(condition: str) -> tuple[int, list[str]]:
        """The table is in the search's order, which DuckDB keeps, so it need not sort."""
        counts = loads.duck.execute(f"SELECT status, count(*) FROM flat WHERE {condition} GROUP BY ALL").fetchall()
        rows = loads.duck.execute(f"FROM flat WHERE {condition} AND status != 'excluded' LIMIT 50").fetchall()
        return sum(count for status, count in counts if status != "excluded"), [row[0] for row in rows]

    for work, where, condition, factor in (
        ("Its first 50 rows and counts, with no filter", None, "true", 2),
        ('The same, `--where "lambda_eff < 1e-15"`', "lambda_eff < 1e-15", "log10_lambda_eff < -15", 10),
    ):
        assert ours(where=where) == peer(condition)
        seconds, baseline = medians(_ROUNDS, partial(ours, where=where), partial(peer, condition))
        yield compared(work, seconds, baseline, factor, peer="DuckDB")
    ranged = partial(ours, m32="1keV..1MeV")
    seconds, baseline = medians(_ROUNDS, partial(ranged, without="light-gravitino"), ranged)
    yield compared("The same, an m32 range `--without` one bound", seconds, baseline, 2, peer="with the bound")
