import pytest

import zncat
from zncat.papers import hiny99
from zncat.papers.comparison import Classes, Number
from zncat.physics import gravitino, running, superheavy
from zncat.quantities.units import MASS


def failures(paper):
    return {row["check"] for row in zncat.reproduce(paper) if row["status"] == "fails"}


def test_all_four_papers_are_reproduced(cli):
    ran = cli("reproduce", "--format", "json")
    rows = ran.json["rows"]
    assert (ran.code, [row for row in rows if row["status"] == "fails"]) == (0, [])
    assert {row["paper"] for row in rows} == {"hm03", "hny98", "hiny99", "hmy92"}
    assert all(row["reason"] for row in rows if row["status"] == "known discrepancy")


@pytest.mark.parametrize(
    ("paper", "module", "name", "value", "check"),
    [
        ("hm03", gravitino, "M_PLANCK", 2.6e18, "su5-5 k=14 m32"),
        ("hny98", superheavy, "CUTOFF", 2.4e18, "GS Z10 (1,3) tau, 1e13 GeV"),
        ("hiny99", hiny99, "_MASSES", (13.0, 15.0), "z3 N_c"),
        ("hmy92", running, "M_Z", 200, "A_L"),  # a known discrepancy, which must not hide this
    ],
)
def test_a_perturbed_input_fails(cli, monkeypatch, paper, module, name, value, check):
    monkeypatch.setattr(module, name, value)
    assert check in failures(paper)
    assert cli("reproduce", paper).code == 1


def test_agreement_follows_the_printed_digits():
    assert [Number(x * 1e-6, MASS).matches("2.9 keV", None) for x in (2.79, 2.81, 2.99, 3.01)] == [
        False,
        True,
        True,
        False,
    ]
    assert not Number(2.9e-6).matches("2.9 keV", None)


def test_a_printed_list_must_name_each_class_once():
    classes = Classes([[(0, 2), (0, 4)], [(3, 1)]])
    lists = ("(0,4) (3,1)", "(0,2) (0,4)", "(0,2)", "(0,2) (3,1) (9,9)")
    assert [classes.matches(printed, None) for printed in lists] == [True, False, False, False]
