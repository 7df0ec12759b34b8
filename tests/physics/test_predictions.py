from math import log10, pi, sqrt

import numpy as np
import pytest

from zncat.bounds.library import Library
from zncat.physics.observables import ASSUMPTIONS, OBSERVABLES
from zncat.physics.predictions import predict

GIVEN = Library().load("papers").values
POWERS = {"y": 9 / 14, "z": 37 / 28, "z_tri": 19 / 28, "z_dim5": 1, "y_xi5": 2 / 7, "y_xi10": 1 / 2, "operator_dim": 9}


def predicted(given=GIVEN, **changes):
    powers = {name: np.array([value], dtype=float) for name, value in (POWERS | changes).items()}
    return {name: float(log[0]) for name, log in predict(OBSERVABLES, powers, given).items()}


def test_every_observable_against_plain_arithmetic():
    m_p, hbar, m_z, s2 = 2.4e18, 6.582119569e-25, 91.188, 0.23129
    eps = (1e3 / m_p) ** (14 / 9)
    m32, mu_hat, coupling = m_p * eps, m_p * eps ** (37 / 28), eps ** (19 / 28)
    mixing = mu_hat / 1e3 / sqrt(101)
    u = m_z * sqrt(s2 * (1 - s2)) * 500 * mixing / (500 * 1000)
    to_gravitino, rpv = 100**5 / (48 * pi * m32**2 * m_p**2), coupling**2 * 100 / (16 * pi)
    amplitude = 1 / 30 / (2 * pi) * 1e-3 * eps / m_p * 0.003 / 0.139 * (1 + 0.938272 / 1.15 * 1.25)
    expected = {
        "m32": m32,
        "mu_hat": mu_hat,
        "lambda_eff": coupling,
        "m_eff": m_p / eps,
        "m_xi5": m_p * eps ** (2 / 7),
        "m_xi10": m_p * sqrt(eps),
        "m_nu": m_z**2 * (500 * (1 - s2) + 1000 * s2) * mixing**2 / (500 * 1000),
        "tau_gravitino": hbar * 32 * pi * m_p**2 / (u**2 * m32**3),
        "tau_nlsp": hbar / (to_gravitino + rpv),
        "br_nlsp_rpv": rpv / (to_gravitino + rpv),
        "tau_p_rpv": hbar * 1e12 / ((coupling**2 / (4 * pi)) ** 2 * 0.938272**5),
        "tau_p_dim5": hbar * 32 * pi * 0.938272**3 / ((0.938272**2 - 0.493677**2) * amplitude) ** 2,
        "tau_x": hbar * 1e5**14 / 1e13,
    }
    assert predicted() == pytest.approx({name: log10(value) for name, value in expected.items()}, abs=1e-9)


def test_nothing_follows_from_a_planck_sized_mu_term():
    assert [name for name, log in predicted(y=0).items() if not np.isnan(log)] == ["tau_x"]


def test_a_heavy_gravitino_has_no_lifetime_and_the_nlsp_neither():
    undefined = {name for name, log in predicted(y=1).items() if np.isnan(log)}
    assert undefined == {"tau_gravitino", "tau_nlsp", "br_nlsp_rpv"}


def test_values_far_below_any_double_stay_finite():
    logs = predicted(y=1 / 1000)
    assert logs["m32"] == pytest.approx(log10(2.4e18) + 1000 * log10(1e3 / 2.4e18))
    assert np.isfinite(list(logs.values())).all()


@pytest.mark.parametrize("assumption", ASSUMPTIONS)
def test_each_observable_declares_the_assumptions_that_move_it(assumption):
    """A refresh recomputes by these declarations, so a missing one would leave stale numbers."""
    before, after = predicted(), predicted(GIVEN | {assumption: 2 * GIVEN[assumption]})
    moved = {name for name in before if before[name] != after[name]}
    assert set() < moved <= {name for name, quantity in OBSERVABLES.items() if assumption in quantity.assumes}
