"""Scales that follow from powers of ε = m32/M_P (Hamaguchi, Maru, DESY-03-018). Masses in GeV."""

import numpy as np

from zncat.physics.magnitude import Floats, Magnitude, magnitude
from zncat.quantities.units import M_PLANCK


def epsilon(y: Floats, mu: float) -> Magnitude:
    """From μ = M_P ε^y. At y = 0 the μ-term is Planck-sized whatever ε is, so nothing follows."""
    return magnitude(mu / M_PLANCK) ** (1 / np.where(y > 0, y, np.nan))


def mass_term(eps: Magnitude, power: Floats | float) -> Magnitude:
    """The mass in a bilinear term: μ̂, or a pair's mass. The gravitino's has power 1."""
    return M_PLANCK * eps**power


def trilinear_coupling(eps: Magnitude, z_tri: Floats | float) -> Magnitude:
    return eps**z_tri


def dimension_five_scale(eps: Magnitude, z_dim5: Floats | float) -> Magnitude:
    return M_PLANCK / eps**z_dim5
