"""Order-of-magnitude estimates of what R-parity violation does. Masses and widths in GeV.

Hamaguchi and Maru argue these in words. The wino mass is M₂ = m_soft, and the bino's M₁ = M₂/2.
"""

from math import pi, sqrt

from zncat.physics.constants import M_PROTON, M_Z, SIN2_THETA_W
from zncat.physics.magnitude import Magnitude
from zncat.quantities.units import M_PLANCK

_S2, _C2 = SIN2_THETA_W, 1 - SIN2_THETA_W


def sneutrino_mixing(mu_hat: Magnitude, mu: float, tan_beta: float) -> Magnitude:
    """ξ cos β, with ξ = min(1, μ̂/μ)."""
    return (mu_hat / mu).capped_at_one() / sqrt(1 + tan_beta**2)


def _gaugino_masses(m_soft: float) -> tuple[float, float]:
    return m_soft / 2, m_soft


def neutrino_mass(mixing: Magnitude, m_soft: float) -> Magnitude:
    m1, m2 = _gaugino_masses(m_soft)
    return M_Z**2 * (m1 * _C2 + m2 * _S2) / (m1 * m2) * mixing**2


def photino_neutrino_mixing(mixing: Magnitude, m_soft: float) -> Magnitude:
    m1, m2 = _gaugino_masses(m_soft)
    return M_Z * sqrt(_S2 * _C2) * (m2 - m1) / (m1 * m2) * mixing


def gravitino_width(u: Magnitude, m32: Magnitude) -> Magnitude:
    """Into γν, through the photino-neutrino mixing U."""
    return u**2 * m32**3 / (32 * pi * M_PLANCK**2)


def slepton_width_to_gravitino(m: float, m32: Magnitude) -> Magnitude:
    return m**5 * ((m32 / m) ** 2).one_minus() ** 4 / (48 * pi * m32**2 * M_PLANCK**2)


def slepton_width_rpv(m: float, coupling: Magnitude) -> Magnitude:
    return coupling**2 * m / (16 * pi)


def proton_width_rpv(coupling: Magnitude, m_soft: float) -> Magnitude:
    """Into e⁺π⁰, by squark exchange."""
    return (coupling**2 / (4 * pi)) ** 2 * M_PROTON**5 / m_soft**4
