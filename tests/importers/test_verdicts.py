"""From a published file to a verdict."""

from pathlib import Path

import pytest

import zncat

SAMPLES = Path(__file__).parent / "limits"
INSIDE = "su5-10.Z198R.59-190-24-158-134-102-104"  # m32 = 49.5 keV, lambda_eff = 1.01e-15


@pytest.fixture(scope="module")
def built(empty):
    zncat.open(db := empty("sqlite")).build("su5-10")
    return db


@pytest.mark.parametrize(
    ("name", "flags", "is_excluded"),
    [
        ("closed-contour.csv", [], True),
        ("hepdata-two-blocks.csv", ["--block", "observed"], True),
        ("hepdata-two-blocks.csv", ["--block", "expected"], False),
    ],
)
def test_an_imported_limit_decides_a_search(cli, built, name, flags, is_excluded):
    own = ["--limit", "upper", "--id", "mine", "--name", "mine", "--extends", "papers", "--db", built]
    assert cli("bounds", "import", SAMPLES / name, *flags, *own, "--output", "mine.toml").code == 0
    assert cli("refresh", "mine.toml", "--db", built).code == 0
    rows = zncat.open(built).search(n="198", bounds="mine", status="all")
    (row,) = (row for row in rows if row["label"] == INSIDE)
    assert row["status"] == ("excluded" if is_excluded else "allowed")
    assert row["deciding_bound"] == "mine" or not is_excluded


def test_a_quantity_of_the_extended_set_may_be_an_axis(cli, built):
    Path("base.toml").write_text('name = "base"\nextends = "papers"\n[define]\nm_photon = "m32 / 2"\n')
    Path("line.csv").write_text("m_photon [keV],lambda_eff\n20,1e-16\n30,1e-16\n")
    flags = ["--limit", "upper", "--extends", "base.toml", "--plot", "line.png", "--db", built]
    assert cli("bounds", "import", "line.csv", *flags, "--output", "line.toml").code == 0
    assert cli("refresh", "line.toml", "--db", built).code == 0
    rows = zncat.open(built).search(n="198", bounds="line", status="excluded")
    assert [row["deciding_bound"] for row in rows if row["label"] == INSIDE] == ["line"]
