"""The inputs of the nucleon decay calculation: those of 1992, and today's. Masses in GeV."""

from dataclasses import dataclass, field, replace
from functools import cache
from math import sqrt
from typing import Any

from zncat.physics import constants
from zncat.physics.running import mass_at_1gev
from zncat.quantities.units import MASS, MASS_CUBED, NUMBER, Dimension


def _input(default: float, meaning: str, dimension: Dimension = NUMBER, most: float = 0, latex: str = "") -> Any:
    return field(default=default, metadata={"meaning": meaning, "dimension": dimension, "most": most, "latex": latex})


@dataclass(frozen=True)
class Inputs:
    """The defaults are those of Hisano, Murayama and Yanagida, with a fit to their tables where they state none."""

    m_hc: float = _input(1e17, "colour-triplet Higgs mass", MASS, latex="M_{H_C}")
    m_v: float = _input(1e16, "X and Y gauge boson mass", MASS, latex="M_V")
    m_squark: float = _input(1e3, "squark mass", MASS, latex=r"m_{\tilde Q}")
    m_slepton: float = _input(1e3, "slepton mass", MASS, latex=r"m_{\tilde L}")
    m_wino: float = _input(45.0, "wino mass", MASS, latex=r"m_{\tilde w}")
    tan_beta: float = _input(2.0, "tan β", latex=r"\tan\beta")
    beta: float = _input(0.003, "hadronic matrix element, |α| = |β|", MASS_CUBED, latex=r"\beta")
    a_s: float = _input(0.67, "short-range renormalisation A_S")
    a_l: float = _input(0.22, "long-range renormalisation A_L")
    a_r: float = _input(3.6, "renormalisation A_R at dimension six")
    y_tk: float = _input(1.0, "|1 + y^tK|, for the stop's share in Kν", latex="|1 + y^{tK}|")
    y_tpi: float = _input(1.0, "|1 + y^tπ|, for the stop's share in πν and ην")
    f_pi: float = _input(0.139, "pion decay constant", MASS)
    chiral_d: float = _input(0.81, "chiral coupling D", most=2)
    chiral_f: float = _input(0.44, "chiral coupling F", most=2)
    m_hyperon: float = _input(1.15, "common mass of Σ and Λ", MASS)
    m_u: float = _input(0.0051, "up mass at 1 GeV", MASS)
    m_d: float = _input(0.0089, "down mass at 1 GeV", MASS)
    m_s: float = _input(0.175, "strange mass at 1 GeV", MASS)
    m_c: float = _input(1.35, "charm mass at 1 GeV", MASS)
    m_w: float = _input(80.22, "W mass", MASS)
    v_ud: float = _input(sqrt(1 - 0.22**2), "|V_ud|", most=1)
    v_us: float = _input(0.22, "|V_us|", most=1)
    v_cd: float = _input(0.22, "|V_cd|", most=1)
    v_cs: float = _input(sqrt(1 - 0.22**2), "|V_cs|", most=1)
    alpha_2: float = _input(1 / 30, "weak coupling in the wino loop", most=1)
    alpha_5: float = _input(1 / 24, "unified coupling", most=1)
    alpha_em_inverse: float = _input(127.9, "1/α at M_Z")
    alpha_em_inverse_error: float = _input(0.2, "its 1σ error")
    sin2_theta_w: float = _input(0.2326, "sin²θ_W at M_Z", most=0.5)
    sin2_theta_w_error: float = _input(0.0008, "its 1σ error", most=0.1)
    alpha_3: float = _input(0.118, "strong coupling at M_Z", most=0.3)
    alpha_3_error: float = _input(0.007, "its 1σ error", most=0.1)
    m_gluino: float = _input(1e3, "gluino mass, for the GUT spectrum", MASS, latex=r"m_{\tilde g}")
    m_higgsino: float = _input(1e3, "higgsino mass, for RRRR and the GUT spectrum", MASS, latex=r"m_{\tilde h}")
    c_wino: float = _input(1.0, "factor on the wino loop: 1 for α_2/2π, 0.5 for α_2/4π")
    c_rrrr: float = _input(0.0, "factor on the RRRR amplitude; 0 leaves it out")


@cache
def inputs_2026() -> Inputs:
    """Masses from the 2026 Review of Particle Physics. β, f_π, the mixing and the couplings are second-hand."""
    alpha_3, alpha_em_inverse = 0.1180, 127.930
    return replace(
        Inputs(),
        m_squark=2e3,  # with the next three, the spectrum that limits-2026 assumes; the higgsino stays at its μ
        m_slepton=2e3,
        m_wino=1.5e3,
        m_gluino=2.4e3,
        c_wino=0.5,  # the paper's closed form is twice its own defining integral
        c_rrrr=1.0,
        beta=0.0144,  # Aoki, Izubuchi, Shintani, Soni, arXiv:1705.01338
        f_pi=0.1302,
        m_u=mass_at_1gev(0.00216, 2, alpha_3),
        m_d=mass_at_1gev(0.00470, 2, alpha_3),
        m_s=mass_at_1gev(0.0929, 2, alpha_3),
        m_c=mass_at_1gev(constants.M_CHARM, constants.M_CHARM, alpha_3),
        m_w=80.3625,
        v_ud=0.97367,
        v_us=0.22431,
        v_cd=0.221,
        v_cs=0.975,
        alpha_2=1 / (alpha_em_inverse * constants.SIN2_THETA_W),
        alpha_em_inverse=alpha_em_inverse,
        alpha_em_inverse_error=0.008,
        sin2_theta_w=constants.SIN2_THETA_W,
        sin2_theta_w_error=0.00004,
        alpha_3=alpha_3,
        alpha_3_error=0.0009,
    )
