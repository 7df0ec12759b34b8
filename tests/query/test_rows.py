"""Rows are the same by every road: cell by cell or as arrays, in one block or many, with NumPy or without."""

import json
import os

import pandas
import pytest

import zncat
from support import ROOT, Z46R, everything, process
from zncat.generator import plan
from zncat.query import ordering, rows
from zncat.result import view
from zncat.store import schema

MODELS = ["su5-5", "su5-5-singlets", "mssm-x-gs", ROOT / "examples/mssm.toml"]
QUERIES = [
    {},
    {"status": "all", "offset": 131, "limit": 257},
    {"status": "all", "equivalents": True, "sort": "-m32"},
    {"status": "all", "sort": "operator", "offset": 5},
    {"status": "all", "sort": "symmetry"},
    {"status": "all", "sort": "-n"},
    {"status": "all", "n": "10..230", "where": "n != 46"},
    {"status": "excluded", "distinct": True, "without": "theory"},
]


@pytest.fixture(scope="module")
def in_one_block(empty):
    zncat.open(db := empty("sqlite")).build(*MODELS, max_n=30)
    return db


def test_small_blocks_give_the_same_rows(in_one_block, monkeypatch):
    expected = [zncat.open(in_one_block).search(**query).rows for query in QUERIES]
    monkeypatch.setattr(schema, "BLOCK_ROWS", 70)
    monkeypatch.setattr(plan, "SPAN_SIZE", 200)
    monkeypatch.setattr(ordering, "_SORTED_AT_ONCE", 400)
    (catalogue := zncat.open("c.db")).build(*MODELS, max_n=30)
    assert [catalogue.search(**query).rows for query in QUERIES] == expected


@pytest.mark.parametrize("query", QUERIES)
def test_arrays_equal_cells_in_value_and_type(in_one_block, monkeypatch, query):
    monkeypatch.setattr(rows, "FEW_ROWS", 10**6)
    result = zncat.open(in_one_block).search(**query)
    by_cell = list(view(result).fetch(result.keys))
    assert repr([row for batch in view(result).batches(result.keys) for row in batch.rows()]) == repr(by_cell)
    assert len(by_cell) == len(result) > 0


def test_files_hold_every_digit(in_one_block):
    result = zncat.open(in_one_block).search(status="all")
    frame = result.to_pandas()
    zncat.export(result, "t.parquet")
    assert pandas.read_parquet("t.parquet").astype(frame.dtypes).equals(frame)
    for name, delimiter in (("t.csv", ","), ("t.tsv", "\t")):
        zncat.export(result, name)
        assert pandas.read_csv(name, sep=delimiter, dtype=dict(frame.dtypes), float_precision="round_trip").equals(
            frame
        )


def test_a_search_without_numpy_gives_the_same(cli, own_db):
    arguments = ["search", "--m32", "1eV..", "--status", "all", "--offset", "3", "--limit", "300", "--format", "json"]
    plain = process(*arguments, env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"})
    assert "numpy" not in plain.err
    assert json.loads(plain.out) == cli(*arguments).json


def test_no_value_is_minus_zero(catalogue):
    assert "-0.0," not in repr(everything(catalogue, model="su5-5"))


def test_distinct_gives_the_least_match_of_each_symmetry(in_one_block):
    catalogue = zncat.open(in_one_block)
    for filters in ({"status": "all"}, {"bounds": "papers"}):
        first = {row["symmetry"]: row["label"] for row in reversed(catalogue.search(**filters).rows)}
        assert sorted(row["label"] for row in catalogue.search(distinct=True, **filters)) == sorted(first.values())


def test_the_five_symmetries_of_lee_et_al(db):
    (catalogue := zncat.open(db)).build(ROOT / "examples/lee.toml")
    assert [row["order"] for row in catalogue.search(distinct=True, status="all")] == [4, 6, 8, 12, 24]


def test_the_least_order_that_protects_an_axion_is_one_search(db):
    (catalogue := zncat.open(db)).build("baer")
    (least,) = catalogue.search(where="pq_dim_w >= 10", status="all", limit=1)
    assert (least["n"], least["pq_dim_k"], least["deciding_bound"]) == (24, 6, "axion-quality")
    assert {row["n"] for row in catalogue.search(set="f_a=1e8GeV")} == {24}


def test_filters_as_physicists_type_them(shipped_db):
    catalogue, su5_10 = zncat.open(shipped_db), {"model": "su5-10", "status": "all"}
    negative = catalogue.search(n="Z22", where="q_H = -2", **su5_10).rows
    assert (len(negative), negative) == (3, catalogue.search(n=22, where="q_h = 20", **su5_10).rows)
    assert [row["k"] for row in catalogue.search(where="m_3/2 = 49.5 keV", model="su5-10")] == [59]
    assert Z46R in [row["label"] for row in catalogue.search(where="k = 14 AND N = 46", status="all")]


@pytest.mark.parametrize(
    ("filters", "reason"),
    [
        ({"model": "su5", "n": 7}, "n is one of 2, 3, 6, 10, 15, 30"),
        ({"model": "su5-5", "where": "q_h < 0"}, "q_h runs from 0 to"),
        ({"model": "su5", "m32": "1e20GeV.."}, "m32 runs from"),
        ({"model": "mssm-x", "where": "operator = QQ"}, "operator is one of"),
        ({"model": "su5", "n": 6, "where": "q_t > 6"}, "none matches all of them"),
        ({"model": "mssm-x", "m32": "1keV.."}, "for want of m32: mssm-x"),
    ],
)
def test_a_filter_that_cannot_match_says_why(shipped_db, filters, reason):
    result = zncat.open(shipped_db).search(**filters)
    assert (result.count, reason in " ".join(result.notes)) == (0, True), result.notes
