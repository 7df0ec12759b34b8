"""Every quantity that a user can name, declared once. Filters, exports, plots, pages and docs derive from this."""

from zncat.quantities.quantity import Quantity, by_name
from zncat.quantities.units import MASS, MASS_CUBED, NUMBER, TIME


def _table(*quantities: Quantity) -> dict[str, Quantity]:
    return by_name(quantities)


ASSUMPTIONS = _table(
    Quantity("mu", "scale", "the Higgs mass parameter μ", r"\mu", MASS),
    Quantity("m_soft", "scale", "squark, slepton and wino mass; the bino has half", r"m_\mathrm{soft}", MASS),
    Quantity("m_nlsp", "scale", "mass of the next-to-lightest superpartner, a slepton", r"m_\mathrm{NLSP}", MASS),
    Quantity("tan_beta", "scale", "ratio of the Higgs vacuum expectation values", r"\tan\beta"),
    Quantity("m_x", "scale", "mass of the superheavy X", "M_X", MASS),
    Quantity("beta", "scale", "hadronic matrix element of nucleon decay", r"\beta", MASS_CUBED),
)
# What a bound set assumes where neither it nor a set that it extends says otherwise.
DEFAULT_ASSUMPTIONS = {
    "mu": "1 TeV",
    "m_soft": "1 TeV",
    "m_nlsp": "100 GeV",
    "tan_beta": "10",
    "m_x": "1e13 GeV",
    "beta": "0.0144 GeV^3",
}

POWERS = _table(
    Quantity("y", "power", "power of ε = m32/M_P in the μ-term", "y"),
    Quantity("z", "power", "power of ε in the bilinear R-parity violation", "z"),
    Quantity("z_tri", "power", "power of ε in the trilinear R-parity violation", "z'"),
    Quantity("z_dim5", "power", "power of ε in the dimension-five proton decay operator", "z''"),
    Quantity("y_xi5", "power", "power of ε in the mass of the 5 + 5bar pair", r"y_{\xi 5}"),
    Quantity("y_xi10", "power", "power of ε in the mass of the 10 + 10bar pair", r"y_{\xi 10}"),
)
# The formulas hold only for operators with this many fields.
FIELDS_IN_OPERATOR = {"y": 2, "z": 2, "z_tri": 3, "z_dim5": 4, "y_xi5": 2, "y_xi10": 2}

_HM03 = "Hamaguchi-Maru 2003"
_MIXING = ("mu", "m_soft", "tan_beta")
# fmt: off
OBSERVABLES = _table(
    Quantity("m32", "scale", "gravitino mass", "m_{3/2}", MASS,
             f"μ = M_P ε^y, {_HM03}", ("y",), ("mu",)),
    Quantity("mu_hat", "scale", "bilinear R-parity violation", r"\hat{\mu}", MASS,
             f"M_P ε^z, {_HM03}", ("y", "z"), ("mu",), in_gev=True),
    Quantity("lambda_eff", "scale", "trilinear R-parity violation", r"\lambda_\mathrm{eff}", NUMBER,
             f"ε^z_tri, {_HM03}", ("y", "z_tri"), ("mu",)),
    Quantity("m_eff", "scale", "scale of the dimension-five proton decay operator", r"M_\mathrm{eff}", MASS,
             f"M_P ε^-z_dim5, {_HM03}", ("y", "z_dim5"), ("mu",)),
    Quantity("m_xi5", "scale", "mass of the 5 + 5bar pair", r"m_{\xi 5}", MASS,
             f"M_P ε^y_xi5, {_HM03}", ("y", "y_xi5"), ("mu",)),
    Quantity("m_xi10", "scale", "mass of the 10 + 10bar pair", r"m_{\xi 10}", MASS,
             f"M_P ε^y_xi10, {_HM03}", ("y", "y_xi10"), ("mu",)),
    Quantity("m_nu", "scale", "neutrino mass from bilinear R-parity violation", r"m_\nu", MASS,
             "estimate: neutrino-neutralino mixing", ("y", "z"), _MIXING),
    Quantity("tau_gravitino", "scale", "gravitino lifetime", r"\tau_{3/2}", TIME,
             "estimate: decay to γν", ("y", "z"), (*_MIXING, "m_nlsp")),
    Quantity("tau_nlsp", "scale", "lifetime of the slepton NLSP", r"\tau_\mathrm{NLSP}", TIME,
             "estimate: gravitino and trilinear decays", ("y", "z_tri"), ("mu", "m_nlsp")),
    Quantity("br_nlsp_rpv", "scale", "R-parity-violating share of NLSP decays", r"\mathrm{Br}_\mathrm{RPV}", NUMBER,
             "estimate: trilinear over total width", ("y", "z_tri"), ("mu", "m_nlsp")),
    Quantity("tau_p_rpv", "scale", "partial lifetime of p → e⁺π⁰ by R-parity violation", r"\tau_p^\mathrm{RPV}", TIME,
             "estimate: squark exchange", ("y", "z_tri"), ("mu", "m_soft")),
    Quantity("tau_p_dim5", "scale", "partial lifetime of p → K⁺ν̄ at dimension five", r"\tau_p^{(5)}", TIME,
             "Hisano-Murayama-Yanagida 1993, Table 5", ("y", "z_dim5"), ("mu", "m_soft", "beta")),
    Quantity("tau_x", "scale", "lifetime of the superheavy X", r"\tau_X", TIME,
             "Hamaguchi-Nomura-Yanagida 1998", ("operator_dim",), ("m_x",)),
)
# fmt: on

FACTS = _table(
    Quantity("level", "integer", "least Kac-Moody level that cancels the gravitational anomaly", "k"),
    Quantity("su5_compatible", "flag", "whether a hypercharge rotation makes the charges SU(5)-universal"),
    Quantity("stable", "flag", "whether no operator lets X decay"),
    Quantity("stable_reason", "text", "why X is stable"),
    Quantity("operator", "text", "lowest operator through which X decays; † marks one in K"),
    Quantity("operator_dim", "integer", "fields in that operator, plus one in K", "n"),
)

IDENTITY = _table(
    Quantity("label", "text", "permanent name: model, group, charges and variant"),
    Quantity("class", "text", "label of the class's representative"),
    Quantity("model", "text", "name of the model"),
    Quantity("n", "integer", "order of the group", "N"),
)
VERDICT = _table(
    Quantity("status", "text", "allowed, excluded or untested"),
    Quantity("deciding_bound", "text", "a failed exact bound, or else the one with the least margin"),
    Quantity("margin", "real", "margin of the deciding bound, in decades; negative fails"),
    Quantity("marginal", "flag", "whether that margin is under one decade"),
)

# Lifetimes that only the two calculators predict. Bound sets limit them like any other.
NUCLEON_CHANNELS = {
    "tau_p_k_nu": "p -> K+ nu",
    "tau_n_k_nu": "n -> K0 nu",
    "tau_p_pi_nu": "p -> pi+ nu",
    "tau_n_pi_nu": "n -> pi0 nu",
    "tau_n_eta_nu": "n -> eta nu",
    "tau_p_k_mu": "p -> K0 mu+",
    "tau_p_pi_mu": "p -> pi0 mu+",
    "tau_p_eta_mu": "p -> eta mu+",
    "tau_n_pi_mu": "n -> pi- mu+",
    "tau_p_pi_e": "p -> pi0 e+",
}
CALCULATED = _table(
    Quantity("tau_b", "scale", "lifetime of the composite baryon", r"\tau_B", TIME),
    *(Quantity(name, "scale", f"partial lifetime of {text}", "", TIME) for name, text in NUCLEON_CHANNELS.items()),
)
# A limit on the catalogue's observable is a limit on the same channel in the calculator.
SAME_CHANNEL = {"tau_p_k_nu": "tau_p_dim5", "tau_p_pi_e": "tau_p_rpv"}


def charge(field: str) -> Quantity:
    return Quantity(f"q_{field.lower()}", "integer", f"charge of {field}")


def parity(field: str) -> Quantity:
    return Quantity(f"{field.lower()}_parity", "text", f"R-parity of {field}, even or odd")


_SHIPPED_FIELDS = ("theta", "T", "Fbar", "Nbar", "H", "Hbar", "xi5", "xi10")
_SHIPPED_FIELDS_MSSM = ("Q", "Ubar", "Dbar", "L", "Ebar", "Hu", "Hd", "X")
# Every row of a search has these, null where its model lacks them.
STANDARD = (
    IDENTITY
    | VERDICT
    | by_name(map(charge, _SHIPPED_FIELDS + _SHIPPED_FIELDS_MSSM))
    | POWERS
    | OBSERVABLES
    | _table(parity("X"))
    | FACTS
)
