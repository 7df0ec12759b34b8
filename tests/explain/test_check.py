import pytest

import zncat
from support import ROOT

CHARGES = {"theta": 7, "T": 8, "Fbar": 20, "Nbar": 18, "H": 20, "Hbar": 8, "xi10": 6}
LABEL = "su5-10.Z22R.7-8-20-18-20-8-6"


def written(charges):
    return ",".join(f"{name}={charge}" for name, charge in charges.items())


def test_a_solution_gets_the_row_that_a_search_gives(cli, shipped_db):
    ran = cli("check", "su5-10", "--n", 22, "--charges", written(CHARGES), "--format", "json")
    (row,) = ran.json["rows"]
    assert ran.code == 0
    assert zncat.open(shipped_db).show(LABEL).rows[0].items() <= row.items()


def test_a_failure_names_each_residue_and_exits_1(cli):
    ran = cli("check", "su5-10", "--n", 22, "--charges", written(CHARGES | {"xi10": 7}), "--format", "json")
    residues = {row["condition"]: row["residue"] for row in ran.json["summary"]["conditions"] if not row["holds"]}
    assert (ran.code, residues) == (1, {"SU(3)": 3, "SU(2)": 3, "gravity": 20})


def test_negative_unreduced_and_inflated_charges():
    assert zncat.check("su5-10", n=22, charges=CHARGES | {"Fbar": -2, "T": 30}).rows[0]["label"] == LABEL
    (row,) = zncat.check("su5-10", n=66, charges={name: 3 * charge for name, charge in CHARGES.items()})
    assert row["label"] == LABEL
    assert "smaller group Z22R" in row["remark"]


def test_charges_in_another_hypercharge_basis_are_rotated():
    matter_parity = "Q=1,Ubar=1,Dbar=1,L=1,Ebar=1,Hu=0,Hd=0"
    assert (
        zncat.check(ROOT / "examples/mssm.toml", n=2, charges=matter_parity).rows[0]["label"] == "mssm.Z2.0-1-1-0-1-1-1"
    )


def test_operators_are_listed_with_their_powers():
    listed = zncat.check("su5-10", n=22, charges=CHARGES, operators=4).summary["invariant_operators"]
    verdicts = {row["operator"]: (row["verdict"], row["power_exact"]) for row in listed}
    assert verdicts["T T H"] == ("allowed", "0")
    assert verdicts["H Hbar"] == ("suppressed", "4/7")
    assert verdicts["K: H Hbar"] == ("forbidden", None)
    assert "T Hbar Hbar" not in verdicts  # it vanishes


@pytest.mark.parametrize(("separator", "encoding"), [(",", "utf-8"), (";", "utf-8-sig"), ("\t", "utf-16")])
def test_a_table_of_assignments(cli, tmp_path, separator, encoding):
    table = "Table 2\n\nname,N,θ,T,Fbar,Nbar,H,Hbar,xi10,Remarks\n"
    table += "good,2.2E+01,7,8,−2,18,20,8,6\n\nbad,22,7,8,20,18,20,8,7\n"
    (tmp_path / "t.csv").write_bytes(table.replace(",", separator).encode(encoding))
    ran = cli("check", "su5-10", "--charges-file", "t.csv", "--format", "json")
    assert (ran.code, [(row["name"], row["label"]) for row in ran.json["rows"]]) == (
        1,
        [("good", LABEL), ("bad", None)],
    )


@pytest.mark.parametrize(
    ("charges", "cause"),
    [("theta=7", "no charge is given for T"), ("Fbr=1", "Did you mean 'Fbar'"), ("T=0.33", "exact fraction")],
)
def test_bad_charges(charges, cause):
    with pytest.raises(zncat.InputError, match=cause):
        zncat.check("su5-10", n=22, charges=charges)
