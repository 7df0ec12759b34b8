import shlex
from fractions import Fraction

import pytest

import zncat
from support import Z46R, everything
from zncat.physics.observables import STANDARD
from zncat.query.query import Query


def labels(rows):
    return [row["label"] for row in rows]


@pytest.fixture(scope="session")
def all_rows(shipped_db):
    return everything(zncat.open(shipped_db))


@pytest.mark.parametrize(("model", "total", "allowed"), [("su5", 50, 5), ("su5-5", 450, 10), ("su5-10", 1970, 50)])
def test_the_counts_of_hamaguchi_and_maru(catalogue, model, total, allowed):
    passing = catalogue.search(model=model, bounds="papers", equivalents=True)
    assert (passing.count, passing.summary["hidden"]["excluded"]) == (allowed, total - allowed)
    assert catalogue.search(model=model, status="all").count == total // 5


def test_todays_limits_exclude_light_charged_matter(catalogue):
    light = {"model": "su5-10", "where": ["m_xi10 < 100 GeV", "y >= 1/2"]}
    allowed = catalogue.search(bounds="papers", **light).rows
    assert sorted(198 * row["q_theta"] // row["n"] for row in allowed) == [58, 61, 64]
    today = {row["label"]: (row["status"], row["deciding_bound"]) for row in catalogue.search(status="all", **light)}
    assert {today[label] for label in labels(allowed)} == {("excluded", "charged-matter-10")}


def test_a_row_has_the_fixed_keys_and_the_right_values(catalogue):
    (row,) = catalogue.search(model="su5-5", bounds="papers", m32="1keV..1MeV")
    exact = {
        "label": Z46R,
        "class": Z46R,
        "n": 46,
        "q_t": 35,
        "q_xi10": None,
        "y": 9 / 14,
        "z_exact": "37/28",
        "tau_x_s": None,
    }
    assert {key: row[key] for key in exact} == exact
    assert (row["m32_gev"], row["mu_hat_gev"], row["lambda_eff"]) == pytest.approx(
        (2.854e-6, 5.83e-14, 5.83e-17), rel=1e-3, abs=0
    )


@pytest.mark.parametrize(
    ("filters", "keep"),
    [
        ({"m32": "1keV..1MeV"}, lambda r: r["m32_gev"] and 1e-6 <= r["m32_gev"] <= 1e-3),
        ({"m32": "..1e-400GeV"}, lambda r: (r["log10_m32_gev"] or 0) <= -400),
        ({"m32": "1TeV..1TeV"}, lambda r: r["y"] == 1),
        ({"n": "6,22..66"}, lambda r: r["n"] == 6 or 22 <= r["n"] <= 66),
        ({"where": "y = 9/14"}, lambda r: r["y_exact"] == "9/14"),
        ({"where": "2*z > 3*y"}, lambda r: r["y_exact"] and 2 * Fraction(r["z_exact"]) > 3 * Fraction(r["y_exact"])),
        ({"where": ["q_h = 0", "n < 30"]}, lambda r: r["q_h"] == 0 and r["n"] < 30),
        ({"where": "x_parity = odd and stable = no"}, lambda r: r["x_parity"] == "odd" and not r["stable"]),
        ({"where": "1e15 yr < tau_x < 1e30 yr"}, lambda r: r["operator_dim"] == 9),
        ({"where": "marginal = true"}, lambda r: r["marginal"]),
        ({"where": "deciding_bound = mu-power"}, lambda r: r["deciding_bound"] == "mu-power"),
        ({"where": "operator = L Hu"}, lambda r: r["operator"] == "L Hu"),
    ],
)
def test_a_filter_keeps_what_python_would(catalogue, all_rows, filters, keep):
    members = [row for row in all_rows if keep(row)]
    least_of_each_class = {row["class"]: row["label"] for row in reversed(members)}
    assert labels(everything(catalogue, columns="label", **filters)) == labels(members) != []
    assert set(labels(catalogue.search(status="all", columns="label", **filters))) == set(least_of_each_class.values())


def test_an_order_matches_any_member_of_a_class(catalogue):
    rows = catalogue.search(model="su5-5", bounds="papers", n=230).rows
    assert [(row["n"], row["q_theta"]) for row in rows] == [(230, 70), (230, 75)]
    assert rows[0]["class"] == Z46R


def test_postgres_gives_the_same_rows_in_the_same_order(shipped_postgres, all_rows):
    assert everything(zncat.open(shipped_postgres)) == all_rows


@pytest.mark.parametrize("sort", [name for name in STANDARD if not name.startswith("q_") or name == "q_t"])
def test_every_column_sorts_alike_on_both_and_pages_add_up(shipped_db, shipped_postgres, sort):
    for signed in (sort, f"-{sort}"):
        query = {"sort": signed, "status": "all", "model": "su5,su5-5,mssm-x,mssm-x-gs", "columns": ["label", sort]}
        whole = zncat.open(shipped_db).search(**query).rows
        page = zncat.open(shipped_postgres).search(**query, limit=60, offset=20)
        assert (page.rows, page.count) == (whole[20:80], len(whole))
        if sort not in ("label", "class", "symmetry"):  # labels sort by number
            values = [value for row in whole if (value := list(row.values())[-1]) is not None]
            assert values == sorted(values, reverse=signed != sort)


def test_an_empty_search_says_which_bounds_emptied_it(catalogue):
    query = {"model": "su5-5", "m32": "1keV..5keV", "where": "z > 1"}
    assert catalogue.search(**query).summary["emptied_by"] == {"light-gravitino": 1}
    assert labels(catalogue.search(**query, without="light-gravitino")) == [Z46R]


def test_completeness_is_stated(catalogue):
    stated = catalogue.search(model=["su5", "su5-5-10"], limit=0).provenance["completeness"]
    assert stated == {"su5": "every N", "su5-5-10": "N <= 30"}


def test_users_text_stays_text_in_sql(catalogue):
    assert catalogue.search(where="operator = x'; DROP TABLE solution; -- %s :a").count == 0
    assert catalogue.search().count


def test_to_pandas_keeps_integers_and_nulls_apart(catalogue):
    frame = catalogue.search(model="su5,mssm-x").to_pandas()
    assert (str(frame["q_t"].dtype), frame["q_t"].notna().sum()) == ("Int64", 1)
    assert frame.attrs["provenance"]["bounds"]["name"] == "limits-2026"
    assert list(catalogue.search(n=999).to_pandas()) == list(frame)


def test_a_query_gives_its_own_command_and_python(cli, own_db):
    query = Query.of(
        m32="1 keV..", where=["y < 3/4", "n > 6"], model="su5-10", equivalents=True, sort="-m32", columns="label,y"
    )
    rows = cli(*shlex.split(query.command())[1:], "--format", "json").json["rows"]
    assert eval(query.python()).to_dict("records") == rows != []
