"""What a nucleon table or plot says about its inputs, and about what it leaves out."""

from collections.abc import Collection, Mapping
from typing import Any

from zncat.quantities.quantity import Quantity
from zncat.quantities.units import MASS

_ALWAYS_STATED = ("m_hc", "m_v", "m_squark", "m_slepton", "m_wino", "m_higgsino", "m_gluino", "tan_beta", "beta")
GUT_SPECTRUM = {
    1992: "The GUT spectrum is a reconstruction of the paper's recipe, good to 20%. "
    "Its window spans 1σ in the couplings, and gluino and higgsino masses of 100 GeV to 1 TeV. "
    "It takes sfermions at 1 TeV and a wino 3.5 times lighter than the gluino, whatever their inputs.",
    2026: "The GUT spectrum follows the superpartner masses below, with the heavy Higgs doublet at m_squark. "
    "Its window spans 1σ in the couplings alone. Yukawa couplings are left out, so M_HC is good to a factor of two.",
}


def assumed(inputs: Mapping[str, Any], given: Collection[str], quantities: Mapping[str, Quantity]) -> list[str]:
    """The main inputs and all that the user gave, and then the operators. `inputs` is as in the provenance."""
    stated = dict.fromkeys([*_ALWAYS_STATED, *given])
    values = ", ".join(f"{name}={_written(inputs[name], quantities[name])}" for name in stated)
    return [
        f"Inputs: {inputs['year']}, with {values}. The masses are not held to collider limits.",
        _loop(inputs["c_wino"]) + " " + _right_handed(bool(inputs["c_rrrr"])),
    ]


def _written(value: float | list[float], quantity: Quantity) -> str:
    """As it could be typed back."""
    if isinstance(value, list):
        return "..".join(_written(end, quantity) for end in value)
    if quantity.dimension == MASS and 1e3 <= value < 1e6:
        return f"{value / 1e3:.6g}TeV"
    return f"{value:.6g}{quantity.dimension.unit}".replace("e+", "e")


def _loop(c_wino: float | list[float]) -> str:
    if c_wino == 1:
        return "The wino loop is the paper's, twice its defining integral."
    if c_wino == 0.5:
        return "The wino loop is half of the paper's, as its defining integral gives."
    return "The wino loop is the paper's times c_wino."


def _right_handed(included: bool) -> str:
    if not included:
        return "Right-handed (RRRR) operators and the tau neutrino are left out, as in the paper."
    return (
        "Right-handed (RRRR) operators give p -> K+ nu_tau, by a second-hand estimate good to a factor of four "
        "(arXiv:1304.3651). They are left out of the other channels."
    )
