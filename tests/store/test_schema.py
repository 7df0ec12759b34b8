import json
import shutil
import sqlite3
from contextlib import closing

import numpy as np
import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import make_url, text

import zncat
from support import ROOT, Z46R, bound_file, close, connected, everything, sql
from zncat import shipped
from zncat.store import schema


def test_the_migrations_make_the_declared_schema(small, db):
    with connected(db) as connection:
        assert compare_metadata(MigrationContext.configure(connection), schema.metadata) == []
    assert ScriptDirectory(str(shipped.MIGRATIONS)).get_current_head() == schema.REVISION


@pytest.mark.parametrize("fixture", sorted((ROOT / "tests/fixtures").glob("format-*.db")), ids=lambda path: path.stem)
@pytest.mark.filterwarnings("ignore:.*has changed")
def test_every_released_format_opens_whole(fixture, db):
    old = zncat.open(shutil.copy(fixture, "old.db"))
    old.upgrade()
    old.copy(db)
    for reference, rows in json.loads(fixture.with_suffix(".json").read_text()).items():
        found = zncat.open(db).search(bounds=reference, status="all", columns=list(rows[0])).rows
        assert found == close(rows, 1e-9)
    assert zncat.open(db).verify().summary["ok"]


@pytest.mark.parametrize("command", ["search", "build su5", "refresh", "db upgrade", "db verify"])
def test_a_newer_format_is_refused_untouched(cli, small, db, command):
    sql(db, "UPDATE alembic_version SET version_num = '9999'")
    ran = cli(*command.split(), "--db", db)
    assert (ran.code, "newer release" in ran.err) == (2, True)
    assert sql(db, "SELECT version_num, (SELECT count(*) FROM model) FROM alembic_version") == [("9999", 2)]


@pytest.mark.parametrize("command", ["search", "build su5", "refresh", "db upgrade"])
def test_what_is_no_catalogue_is_refused_untouched(cli, tmp_path, command):
    (tmp_path / "notes.txt").write_text("some notes\n" * 50)
    with closing(sqlite3.connect("other.db")) as other:
        other.execute("CREATE TABLE mine (x)")
    before = {path: path.read_bytes() for path in tmp_path.iterdir()}
    for path in before:
        ran = cli(*command.split(), "--db", path)
        assert (ran.code, "not a zncat catalogue" in ran.err) == (2, True)
    assert {path: path.read_bytes() for path in tmp_path.iterdir()} == before


def test_a_copy_there_and_back_is_whole(own_db, empty, tmp_path):
    (source := zncat.open()).refresh(bound_file(tmp_path / "b.toml", ("é", "m32 < 1 keV")))
    source.copy(there := empty("postgres"))
    zncat.open(there).copy("back.db")
    for table in schema.metadata.tables:
        assert sorted(sql("back.db", f"SELECT * FROM {table}")) == sorted(sql(own_db, f"SELECT * FROM {table}"))
    with pytest.raises(zncat.InputError, match="holds a catalogue already"):
        source.copy(there)


def tamper(db, table, where, change):
    """Alter the paper's Z46R in one stored column."""
    labels = [row["label"] for row in everything(zncat.open(db), model="su5-5", columns="label")]
    which = f"model_id = (SELECT id FROM model WHERE name = 'su5-5') AND {where}"
    with connected(db) as connection:
        header, data = connection.execute(text(f"SELECT header, data FROM {table} WHERE {which}")).first()
        numbers = np.frombuffer(data, json.loads(header)["type"]).reshape(-1, len(labels)).copy()
        numbers[-1, labels.index(Z46R)] += change
        connection.execute(text(f"UPDATE {table} SET data = :data WHERE {which}"), {"data": numbers.tobytes()})


@pytest.mark.parametrize(
    ("table", "where", "change", "named"),
    [
        ("solution_block", "part = 0", 1, "solution"),
        ("cached_column", "recipe LIKE 'm32:%'", 1e-6, "m32"),
        ("cached_column", "recipe LIKE 'margin:%'", 1, "margin"),
        ("cached_column", "recipe = 'y'", 1, "y"),
    ],
)
def test_verify_names_the_damaged_row(cli, small, db, table, where, change, named):
    tamper(db, table, where, change)
    ran = cli("db", "verify", "--db", db, "--format", "json")
    assert ran.code == 1
    assert ("altered", named, Z46R) in [(row["fault"], row["table"], row["row"]) for row in ran.json["rows"]]


def test_lost_solutions_are_a_fault_and_a_lost_cache_is_none(cli, small, db):
    before = everything(small)
    sql(db, "DELETE FROM cached_column")
    assert (everything(small), small.verify().summary["ok"]) == (before, True)
    sql(db, "DELETE FROM solution_block")
    assert {(row["fault"], row["table"]) for row in small.verify()} == {("missing", "solution")}
    assert "damaged" in cli("search", "--db", db).err


def test_a_password_never_shows(cli, shipped_postgres, tmp_path):
    url = make_url(shipped_postgres)
    secret = url.password or "s3cret-word"
    good, absent = (
        u.set(password=secret).render_as_string(hide_password=False) for u in (url, url.set(database="absent"))
    )
    runs = [cli("export", "t.csv", "--db", good), cli("db", "upgrade", "--db", good), cli("db", "copy", good, good)]
    runs += [
        cli("search", "--db", absent),
        cli("search", good),
        cli("search", "--db", good.replace("postgresql", "mysql")),
    ]
    assert [ran.code for ran in runs] == [0, 0, 2, 2, 2, 2]
    assert f":{secret}@" not in repr([runs, zncat.open(good), *(path.read_text() for path in tmp_path.glob("t.*"))])
