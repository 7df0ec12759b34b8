"""The GUT spectrum from gauge coupling unification (Hisano, Murayama, Yanagida, Section 4). Masses in GeV.

The paper does not give its whole recipe, so this is a reconstruction: DR-bar inputs, one loop with step thresholds
up to 1 TeV, two loops from there to 1e16 GeV, and one-loop GUT thresholds.
"""

from dataclasses import replace
from itertools import product
from math import log, pi, sqrt
from typing import NamedTuple

import numpy as np

from zncat.physics.constants import M_Z
from zncat.physics.magnitude import Floats, Magnitude
from zncat.physics.nucleon_inputs import Inputs
from zncat.physics.running import evolve
from zncat.quantities.units import M_PLANCK

M_SFERMION = 1e3  # also the heavy Higgs doublet's mass
MATCHING_SCALE = 1e16
GLUINO_OVER_WINO = 3.5
SUPERPARTNER_RANGE = (100.0, 1e3)  # of the gluino and the higgsino, in the windows
PERTURBATIVE_FROM = 2e16

_B_STANDARD = np.array([41 / 10, -19 / 6, -7])
_B_GLUINO, _B_WINO, _B_HIGGSINO = np.array([[0, 0, 2], [0, 4 / 3, 0], [2 / 5, 2 / 3, 0]])
_B_MSSM = np.array([33 / 5, 1, -3])
_B_TWO_LOOP = np.array([[199 / 25, 27 / 5, 88 / 5], [9 / 5, 25, 24], [11 / 5, 9, 14]])


class Spectrum(NamedTuple):
    m_hc: Magnitude
    m_gut: Magnitude  # (M_V² M_Σ)^(1/3)


def inverse_couplings(p: Inputs) -> Floats:
    """1/α₁, 1/α₂ and 1/α₃ at M_Z, in MS-bar."""
    weak = p.alpha_em_inverse * p.sin2_theta_w
    return np.array([3 / 5 * (p.alpha_em_inverse - weak), weak, 1 / p.alpha_3])


def _two_loop_slope(inverse: Floats) -> Floats:
    if not (inverse > 1).all():
        raise ArithmeticError("the gauge couplings do not stay perturbative")
    slope: Floats = -(_B_MSSM + _B_TWO_LOOP @ (1 / inverse) / (4 * pi)) / (2 * pi)
    return slope


def spectrum(p: Inputs) -> Spectrum:
    dr_bar = inverse_couplings(p) - np.array([0, 2, 3]) / (12 * pi)
    thresholds = (
        (_B_STANDARD, M_Z),
        (_B_GLUINO, p.m_gluino),
        (_B_WINO, p.m_gluino / GLUINO_OVER_WINO),
        (_B_HIGGSINO, p.m_higgsino),
    )
    at_sfermions = dr_bar - sum(b * log(M_SFERMION / mass) for b, mass in thresholds) / (2 * pi)
    a1, a2, a3 = evolve(_two_loop_slope, at_sfermions, M_SFERMION, MATCHING_SCALE)
    return Spectrum(
        m_hc=MATCHING_SCALE * Magnitude(2 * pi * 5 / 12 * (3 * a2 - 2 * a3 - a1) / log(10)),
        m_gut=MATCHING_SCALE * Magnitude(2 * pi / 36 * (5 * a1 - 3 * a2 - 2 * a3) / log(10)),
    )


def window(p: Inputs) -> tuple[Spectrum, Spectrum]:
    """The least and greatest masses over the ±1σ corners of the couplings and the range of superpartner masses."""
    corners = [
        replace(
            p,
            alpha_em_inverse=p.alpha_em_inverse + i * p.alpha_em_inverse_error,
            sin2_theta_w=p.sin2_theta_w + j * p.sin2_theta_w_error,
            alpha_3=p.alpha_3 + k * p.alpha_3_error,
            m_gluino=gluino,
            m_higgsino=higgsino,
        )
        for i, j, k in product((-1, 1), repeat=3)
        for gluino, higgsino in product(SUPERPARTNER_RANGE, repeat=2)
    ]
    logs = np.array([[mass.log10 for mass in spectrum(corner)] for corner in corners])
    return Spectrum(*map(Magnitude, logs.min(axis=0))), Spectrum(*map(Magnitude, logs.max(axis=0)))


def _largest_yukawa(gauge: float, own: float, alpha_5: float) -> float:
    """The largest y/g₅ that stays finite up to M_P, where 16π² dy/d ln μ = (own·y² − gauge·g₅²) y.

    g₅²/y² obeys a linear equation in ln g₅², which gives this closed form.
    """
    growth = 1 + 3 * alpha_5 / (2 * pi) * log(M_PLANCK / PERTURBATIVE_FROM)  # g₅² falls by this factor
    return 1 / sqrt(own / (gauge - 3) * (1 - growth ** (-(gauge - 3) / 3)))


def max_triplet_over_vector(alpha_5: float) -> float:
    """M_HC/M_V = λ/(√2 g₅)."""
    return _largest_yukawa(98 / 5, 53 / 10, alpha_5) / sqrt(2)


def max_adjoint_over_vector(alpha_5: float) -> float:
    """M_Σ/M_V = f/(2√2 g₅)."""
    return _largest_yukawa(30, 63 / 40, alpha_5) / (2 * sqrt(2))
