"""Every observable of a block of solutions, from their powers and the assumptions."""

from collections.abc import Callable, Iterable, Mapping

from zncat.physics import gravitino, nucleon, rpv, superheavy
from zncat.physics.magnitude import Floats, Magnitude
from zncat.quantities.units import HBAR


def predict(names: Iterable[str], powers: Mapping[str, Floats], given: Mapping[str, float]) -> dict[str, Floats]:
    """The log10 of each named observable in GeV or seconds, with NaN where it is undefined."""

    def eps() -> Magnitude:
        return gravitino.epsilon(powers["y"], given["mu"])

    def mixing() -> Magnitude:
        return rpv.sneutrino_mixing(get("mu_hat"), given["mu"], given["tan_beta"])

    def gravitino_width() -> Magnitude:
        width = rpv.gravitino_width(rpv.photino_neutrino_mixing(mixing(), given["m_soft"]), get("m32"))
        return width.only_below(get("m32"), given["m_nlsp"])  # a heavier gravitino is not the lightest superpartner

    def nlsp_width_rpv() -> Magnitude:
        return rpv.slepton_width_rpv(given["m_nlsp"], get("lambda_eff"))

    formulas: dict[str, Callable[[], Magnitude]] = {
        "m32": lambda: gravitino.mass_term(eps(), 1),
        "mu_hat": lambda: gravitino.mass_term(eps(), powers["z"]),
        "lambda_eff": lambda: gravitino.trilinear_coupling(eps(), powers["z_tri"]),
        "m_eff": lambda: gravitino.dimension_five_scale(eps(), powers["z_dim5"]),
        "m_xi5": lambda: gravitino.mass_term(eps(), powers["y_xi5"]),
        "m_xi10": lambda: gravitino.mass_term(eps(), powers["y_xi10"]),
        "m_nu": lambda: rpv.neutrino_mass(mixing(), given["m_soft"]),
        "tau_gravitino": lambda: HBAR / gravitino_width(),
        "tau_nlsp": lambda: HBAR / (rpv.slepton_width_to_gravitino(given["m_nlsp"], get("m32")) + nlsp_width_rpv()),
        "br_nlsp_rpv": lambda: (nlsp_width_rpv() * get("tau_nlsp") / HBAR).capped_at_one(),
        "tau_p_rpv": lambda: HBAR / rpv.proton_width_rpv(get("lambda_eff"), given["m_soft"]),
        "tau_p_dim5": lambda: HBAR / nucleon.kaon_width_for_scale(get("m_eff"), given["m_soft"], given["beta"]),
        "tau_x": lambda: HBAR / superheavy.x_width(powers["operator_dim"], given["m_x"]),
    }
    known: dict[str, Magnitude] = {}

    def get(name: str) -> Magnitude:
        if name not in known:
            known[name] = formulas[name]()
        return known[name]

    return {name: get(name).log10 for name in names}
