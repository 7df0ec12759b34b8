"""Names as physicists write them: `m_{3/2}`, `λ_eff`, `q_H`, `\\tan\\beta`."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache

MAX_NAME = 200
_GREEK_NAMES = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho sigma sigma "
    "tau upsilon phi chi psi omega"
)
# Of the capitals only Ω is read as its small letter: Λ is a scale where λ is a coupling.
_GREEK = dict(zip("αβγδεζηθικλμνξοπρςστυφχψω", _GREEK_NAMES.split(), strict=True)) | {"Ω": "omega"}
_CAPITAL_GREEK = re.compile(r"\\(?:Gamma|Delta|Theta|Lambda|Xi|Pi|Sigma|Phi|Psi)")
_ACCENTS = {"\u0302": "hat", "\u0303": "tilde", "\u0304": "bar", "\u0305": "bar", "′": "'", "’": "'"}
_ACCENT_COMMAND = re.compile(r"\\(?:wide)?(hat|tilde|bar|overline)\s*[({]?\s*(\\[A-Za-z]+|\w)")
_FONT = r"\\(?:mathrm|mathit|textrm|text|rm)(?![A-Za-z])\s*"
# The papers' symbols that are no respelling of our name, as `_folded` leaves them.
_SYMBOLS = {
    "z'": "z_tri",
    "z''": "z_dim5",
    "tanb": "tan_beta",
    "mgravitino": "m32",
    "mgtilde": "m32",
    "tau32": "tau_gravitino",
    "taugtilde": "tau_gravitino",
    "omega32": "omega_gravitino",
    "taup^rpv": "tau_p_rpv",
    "taup^5": "tau_p_dim5",
    "brrpv": "br_nlsp_rpv",
}

_GROUP = r"\((?:[^()]|\([^()]*\))*\)"
_ACCENTED = r"\\(?:wide)?(?:hat|tilde|bar|overline)\s*(?:\([^()]*\)|\\?\w+)"
_PIECE = rf"(?<=_){_GROUP}|{_ACCENTED}|\\[A-Za-z]+|[\w\u0302-\u0305'′’]"
# One name within an expression whose braces have become brackets.
WRITTEN_NAME = rf"(?i:\\?tan\s*(?:\\?beta|β|\(\s*(?:\\?beta|β)\s*\))(?!\w))|(?![\d'′’])(?:{_PIECE})+"


def without_fonts(text: str) -> str:
    """`1\\,\\mathrm(keV)` as `1 keV`, in an expression whose braces have become brackets."""
    text = re.sub(rf"{_FONT}\(([^()]*)\)", r"\1", text)
    return re.sub(r"\\[,;: ]|~", " ", re.sub(rf"{_FONT}|\$", "", text))


@lru_cache(maxsize=1024)
def _folded(name: str) -> str:
    """Small Latin letters and digits, with accents spelt out: `\\hat{\\mu}` and `μ̂` give `muhat`."""
    name = re.sub(_FONT, "", unicodedata.normalize("NFKD", name))
    name = _ACCENT_COMMAND.sub(lambda match: match[2] + match[1].replace("overline", "bar"), name)
    name = "".join(_GREEK.get(letter) or _ACCENTS.get(letter, letter) for letter in name)
    name = re.sub("3[/⁄]2", "32", name)
    return re.sub(r"[\s\\${}()_]", "", name).lower()


def _may_mean(text: str, name: str) -> bool:
    """False where the spellings are alike but the quantities are not."""
    if len(name) == 1 and name != "n":
        return name in text  # Y is a hypercharge, not the power y
    if name in _GREEK.values():
        return "_" not in text  # m_u is a quark's mass, not mu
    return not _CAPITAL_GREEK.search(text)


def plain_name(text: str, known: Iterable[str]) -> str:
    """The one name among `known` that `text` spells; `text` itself if there is none, or more than one."""
    names = list(known)
    if text in names or len(text) > MAX_NAME:
        return text
    folded = _folded(text)
    meant = {name for name in names if _folded(name) == folded or name == _SYMBOLS.get(folded)}
    if len(meant) == 1 and _may_mean(text, name := meant.pop()):
        return name
    return text
