"""The build and the refresh against bare `sqlite3`, and the memory and the disk that they take."""

import sqlite3
from collections.abc import Callable, Iterator
from contextlib import closing
from functools import partial
from itertools import islice
from math import log10, pi
from pathlib import Path

import zncat
from benchmarks import measure
from benchmarks.loads import Loads, build
from benchmarks.measure import MAX_N, Line, Run, compared, median_runs, timed, write_set
from zncat.quantities.units import YEAR

_NOT_EVALUATED, _EXACT = 1e300, 1e200


def _stored_keys(db: Path) -> list[str]:
    """The numbers that a row store would keep of a solution under one set."""
    (row,) = zncat.open(db).search(model="su5-5-singlets", where="m32 > 1 keV", limit=1)
    keys = [key for key, value in row.items() if value is not None and not isinstance(value, str)]
    return [*(key for key in keys if f"log10_{key}" not in row), "y_xi10", "log10_m_xi10_gev"]


def _bare_load(source: Path, target: Path) -> Run:
    """The time to insert one finished row a solution, in one transaction, and then to index m32."""
    keys = _stored_keys(source)
    rows = (tuple(row.values()) for row in zncat.open(source).search(status="all", equivalents=True, columns=keys))
    target.unlink(missing_ok=True)
    with closing(sqlite3.connect(target)) as bare:
        bare.execute("CREATE TABLE flat ({})".format(", ".join(f'"{key}"' for key in keys)))
        insert, seconds = f"INSERT INTO flat VALUES ({', '.join('?' * len(keys))})", 0.0
        while some := list(islice(rows, 100_000)):
            seconds += timed(partial(bare.executemany, insert, some))
        seconds += timed(partial(bare.execute, "CREATE INDEX by_m32 ON flat (log10_m32_gev)"))
        return Run(seconds + timed(bare.commit))


def _bare_verdicts(ceiling: float) -> str:
    """One pass that gives every status and margin under the edited set, written by hand."""
    age, warm = log10(13.8e9 * YEAR), log10(5.7e-6)
    m32, coupling, lifetime = "log10_m32_gev", "log10_lambda_eff", "log10_tau_gravitino_s"
    margins = [
        f"{log10(5 * 2e3 * 8 * pi / 2.4e18)} - 2 * {coupling}",
        "-4 - log10_mu_hat_gev",
        f"coalesce(log10_m_xi5_gev - {log10(1220)}, log10_m_xi10_gev - {log10(1370)})",
        f"{m32} - {log10(1.35e-14)}",
        "log10_m_eff_gev - 25",
        f"CASE WHEN {m32} >= {warm} THEN {lifetime} - {age} END",
        f"max({log10(2.26e-9)} - {m32}, {m32} - {warm})",
        f"CASE WHEN y BETWEEN 0.5 AND 1 THEN {_EXACT} ELSE -{_EXACT} END",
        f"{log10(6.4e-11)} - log10_m_nu_gev",
        "-log10_tau_nlsp_s",
        f"log10_tau_p_dim5_s - {log10(5.9e33 * YEAR)}",
        f"log10_tau_p_rpv_s - {log10(2.4e34 * YEAR)}",
        f"""CASE WHEN {m32} BETWEEN {log10(4e-5)} AND {log10(0.014)} AND {lifetime} > {age}
            THEN {lifetime} - {log10(1e20 * YEAR)} END""",
        f"{log10(ceiling)} - {coupling}",
    ]
    least = f"min({', '.join(f'coalesce({margin}, {_NOT_EVALUATED})' for margin in margins)})"
    return f"SELECT least < 0 AS excluded, least FROM (SELECT {least} AS least FROM flat LIMIT -1 OFFSET 0)"


def _refreshes(db: Path, flat: Path) -> list[Run]:
    """Ours and the bare pass, which must exclude as many solutions."""
    catalogue, ceilings, excluded = zncat.open(db), [1e-14, 8e-15, 2e-15, 1e-15], []
    catalogue.refresh(write_set(db.parent, ceilings.pop(0)))

    def ours() -> Run:
        seconds = timed(partial(catalogue.refresh, write_set(db.parent, ceilings[0])))
        excluded.append(catalogue.search(bounds="edited", status="excluded", equivalents=True).count)
        return Run(seconds)

    def bare() -> Run:
        with closing(sqlite3.connect(flat)) as connection:
            script = f"BEGIN; CREATE TABLE verdict AS {_bare_verdicts(ceilings.pop(0))}; COMMIT"
            seconds = timed(partial(connection.executescript, script))
            assert connection.execute("SELECT sum(excluded) FROM verdict").fetchone() == (excluded[-1],)
            connection.execute("DROP TABLE verdict")
        return Run(seconds)

    return median_runs(ours, bare)


def _solutions(db: Path) -> int:
    return zncat.open(db).search(status="all", equivalents=True, limit=0).count


def writing(loads: Loads) -> Iterator[Line]:
    db, flat = loads.folder / "built.db", loads.folder / "flat.db"
    ours, bare = median_runs(partial(build, db, MAX_N), partial(_bare_load, db, flat))
    count, size = _solutions(db), db.stat().st_size
    yield compared(f"The standard build, {count:,} solutions", ours.seconds, bare.seconds, 2, 3, peer="sqlite3")
    yield Line("Size of the standard load", f"{size / count:.0f} bytes a solution", "", "under 400", size < 400 * count)
    ours, bare = _refreshes(db, flat)
    yield compared("Refresh after one bound changes", ours.seconds, bare.seconds, 2, peer="sqlite3")
    flat.unlink()


def scaling(loads: Loads) -> Iterator[Line]:
    """The standard load against a tenth of it, or ten times it."""
    sizes = {
        loads.folder / "built.db": MAX_N,
        loads.folder / "other.db": round(MAX_N * 10 ** (0.5 if loads.tenfold else -0.5)),
    }
    out = loads.folder / "out.csv"
    works: dict[str, Callable[[Path], Run]] = {
        "a build": lambda db: build(db, sizes[db]),
        "a refresh with a new μ": lambda db: measure.zncat("refresh", "--set", "mu=2TeV", "--dry-run", "--db", db),
        "a full CSV export": lambda db: measure.zncat("export", out, "--status", "all", "--equivalents", "--db", db),
        "a scan over μ": lambda db: measure.zncat("scan", "--vary", "mu=300GeV..10TeV", "--db", db),
    }
    for name, work in works.items():
        run, other = median_runs(*(partial(work, db) for db in sizes))
        count, other_count = map(_solutions, sizes)
        at = f"at {other_count / count:.3g}× the rows"
        flat = max(run.megabytes, other.megabytes) < min(400, 1.5 * min(run.megabytes, other.megabytes))
        memory = f"{run.megabytes:.0f} MB", f"{other.megabytes:.0f} MB {at}"
        yield Line(f"Peak memory of {name}", *memory, "under 400 MB, and flat", flat)
        rate, other_rate = 1e6 * run.seconds / count, 1e6 * other.seconds / other_count
        in_step = other_rate < 1.5 * rate if loads.tenfold else rate < 1.5 * other_rate
        rates = f"{rate:.1f} µs a solution", f"{other_rate:.1f} µs {at}"
        yield Line(f"Time of {name}", *rates, "in step with the rows", in_step)
    out.unlink()
