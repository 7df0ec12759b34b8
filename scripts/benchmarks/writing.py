"""The build and the refresh against bare `sqlite3`, and the memory and the disk that they take."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing
from functools import partial
from math import log10, pi
from pathlib import Path
from statistics import median

import zncat
from benchmarks import measure
from benchmarks.measure import MAX_N, STANDARD, Line, Run, compared, timed, write_set
from zncat.quantities.units import YEAR
from zncat.store.schema import LARGE

_NOT_EVALUATED, _EXACT = 1e300, 1e200


def _bare_load(source: Path, target: Path) -> float:
    """The time to insert the finished rows, in key order and in one transaction, and then to make the indexes."""
    with closing(sqlite3.connect(source)) as old, closing(sqlite3.connect(target)) as new:
        definitions = old.execute("SELECT type, sql FROM sqlite_master WHERE sql IS NOT NULL").fetchall()
        new.executescript(";".join(sql for kind, sql in definitions if kind == "table"))
        seconds = 0.0
        for table in LARGE:
            counts = old.execute(
                f"SELECT {', '.join(f'count({c.name})' for c in table.c)} FROM {table.name}"
            ).fetchone()
            names = [column.name for column, count in zip(table.c, counts, strict=True) if count]
            insert = f"INSERT INTO {table.name} ({', '.join(names)}) VALUES ({', '.join('?' * len(names))})"
            cursor = old.execute(f"SELECT {', '.join(names)} FROM {table.name}")
            while rows := cursor.fetchmany(100_000):
                seconds += timed(partial(new.executemany, insert, rows))
        seconds += sum(timed(partial(new.execute, sql)) for kind, sql in definitions if kind == "index")
        seconds += timed(new.commit)
    target.unlink()
    return seconds


def _bare_refresh(connection: sqlite3.Connection, ruling: int, ceiling: float) -> str:
    """One pass that gives the rows of a ruling, written by hand. The margins are in the order of the bounds' ids."""
    model, scale, rate, bounds = connection.execute(
        "SELECT model_id, scenarios ->> 'scale', scenarios ->> 'rate', bounds FROM ruling WHERE id = ?", [ruling]
    ).fetchone()
    age, warm = log10(13.8e9 * YEAR), log10(5.7e-6)
    margins = [
        f"{log10(5 * 1e3 * 8 * pi / 2.4e18)} - 2 * lambda_eff",
        "-4 - mu_hat",
        "m_xi5 - 2" if "matter-5" in bounds else "m_xi10 - 2",
        f"m32 - {log10(1.35e-14)}",
        "m_eff - 25",
        f"CASE WHEN m32 >= {warm} THEN tau_gravitino - {age} END",
        f"max({log10(4.7e-9)} - m32, m32 - {warm})",
        f"CASE WHEN 2 * r0 >= two_alpha AND r0 <= two_alpha THEN {_EXACT} ELSE -{_EXACT} END",
        f"{log10(6.4e-11)} - m_nu",
        "-tau_nlsp",
        f"tau_p_dim5 - {log10(5.9e33 * YEAR)}",
        f"tau_p_rpv - {log10(2.4e34 * YEAR)}",
        f"""CASE WHEN m32 BETWEEN {log10(4e-5)} AND {log10(0.014)} AND tau_gravitino > {age}
            THEN tau_gravitino - {log10(1e20 * YEAR)} END""",
        f"{log10(ceiling)} - lambda_eff",
    ]
    each = range(len(margins))
    scores = ", ".join(f"coalesce({margin}, {_NOT_EVALUATED}) AS s{i}" for i, margin in enumerate(margins))
    return f"""
        SELECT -{ruling}, class_key, least < 0, CASE least {" ".join(f"WHEN s{i} THEN {i}" for i in each)} END,
               CASE WHEN least > -{_EXACT} THEN least END
        FROM (SELECT *, min({", ".join(f"s{i}" for i in each)}) AS least
              FROM (SELECT c.class_key, {scores}
                    FROM symmetry_class c
                    JOIN scale ON scale.scenario_id = {scale} AND scale.class_key = c.class_key
                    JOIN rate ON rate.scenario_id = {rate} AND rate.class_key = c.class_key
                    WHERE model_id = {model} LIMIT -1 OFFSET 0) LIMIT -1 OFFSET 0)"""


def _refresh_pair(db: Path, ceiling: float) -> tuple[float, float]:
    """The times of our refresh and of the bare pass, which must reach the same verdicts."""
    ours = timed(partial(zncat.open(db).refresh, write_set(db.parent, ceiling)))
    with closing(sqlite3.connect(db)) as bare:
        rulings = bare.execute(
            "SELECT ruling_id FROM set_ruling JOIN set_head USING (set_id) WHERE name = 'edited'"
        ).fetchall()
        passes = [f"INSERT INTO verdict {_bare_refresh(bare, ruling, ceiling)}" for (ruling,) in rulings]
        baseline = sum(timed(partial(bare.execute, sql)) for sql in passes) + timed(bare.commit)
        rows, same = bare.execute(
            """SELECT count(*), sum(a.status = b.status AND a.bound = b.bound
                                    AND coalesce(abs(a.margin - b.margin) < 1e-9, a.margin IS b.margin))
               FROM verdict a JOIN verdict b ON b.ruling_id = -a.ruling_id AND b.class_key = a.class_key
               WHERE a.ruling_id < 0"""
        ).fetchone()
        assert rows == same > 0, (rows, same)
        bare.executescript("DELETE FROM verdict WHERE ruling_id < 0")
    return ours, baseline


def _refresh(db: Path) -> Line:
    zncat.open(db).refresh(write_set(db.parent, 1e-14))
    ours, baseline = zip(*(_refresh_pair(db, ceiling) for ceiling in (8e-15, 2e-15, 1e-15)), strict=True)
    return compared("Refresh after one bound changes", median(ours), median(baseline), 2)


def _build(db: Path, max_n: int) -> Run:
    for file in db.parent.glob(f"{db.name}*"):  # with its write-ahead log
        file.unlink()
    return measure.zncat("build", *STANDARD, "--max-n", max_n, "--max-solutions", 20_000_000, "--db", db)


def _lifecycle(db: Path, build: Run) -> tuple[int, int, list[Run]]:
    """The solutions, the bytes, and the runs of a build, a refresh that changes every prediction, and a full export."""
    count, size = sum(row["solutions"] for row in zncat.open(db).models() if row["built"]), db.stat().st_size
    refresh = measure.zncat("refresh", "--set", "mu=2TeV", "--dry-run", "--db", db)
    export = measure.zncat("export", db.with_suffix(".csv"), "--status", "all", "--equivalents", "--db", db)
    db.with_suffix(".csv").unlink()
    return count, size, [build, refresh, export]


def writing(db: Path, *, tenfold: bool) -> Iterator[Line]:
    """Leaves the standard load in `db`."""
    builds, bare = zip(*((_build(db, MAX_N), _bare_load(db, db.with_name("bare.db"))) for _ in range(3)), strict=True)
    count, size, runs = _lifecycle(db, builds[-1])
    yield compared(f"The standard build, {count:,} solutions", median(b.seconds for b in builds), median(bare), 2, 3)
    yield _refresh(db)
    yield Line("Size of the standard load", f"{size / count:.0f} bytes a solution", "", "under 400", size < 400 * count)
    other = db.with_name("other.db")
    other_count, _, others = _lifecycle(other, _build(other, round(MAX_N * 10 ** (0.5 if tenfold else -0.5))))
    other.unlink()
    at = f"at {other_count / count:.3g}× the rows"
    for name, run, scaled in zip(("a build", "a refresh with a new μ", "a full CSV export"), runs, others, strict=True):
        flat = max(run.megabytes, scaled.megabytes) < min(400, 1.5 * min(run.megabytes, scaled.megabytes))
        yield Line(
            f"Peak memory of {name}",
            f"{run.megabytes:.0f} MB",
            f"{scaled.megabytes:.0f} MB {at}",
            "under 400 MB, and flat",
            flat,
        )
        rate, scaled_rate = 1e6 * run.seconds / count, 1e6 * scaled.seconds / other_count
        in_step = scaled_rate < 1.5 * rate if tenfold else rate < 1.5 * scaled_rate
        yield Line(
            f"Time of {name}",
            f"{rate:.0f} µs a solution",
            f"{scaled_rate:.0f} µs {at}",
            "in step with the rows",
            in_step,
        )
