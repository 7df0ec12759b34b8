"""A booktabs table for pdfLaTeX, in plain ASCII, with its provenance in comments."""

import unicodedata
from typing import TextIO

from zncat.output.cells import Cell, heading, is_numeric, read
from zncat.output.provenance import statements
from zncat.quantities.columns import Column
from zncat.result import Result, View, parts

ONE_PAGE = 40  # rows; a longer table is a longtable
_MARKS = {
    "*": ("$^*$", "Marginal: within one decade of a bound."),
    "†": (r"$^\dagger$", "Needs something beyond its model."),
}
_SIGNS = {c: f"\\{c}" for c in "#$%&_{}"} | {c: f"{{{c}}}" for c in "[]*"} | {c: f"${c}$" for c in "<>|"}
_SIGNS |= {"\\": r"\textbackslash{}", "^": r"\textasciicircum{}", "~": r"\textasciitilde{}", '"': "''", "`": "{`}"}
_SIGNS |= {"†": r"$^\dagger$", "×": r"$\times$", "→": r"$\to$", "≤": r"$\le$", "≥": r"$\ge$", "−": "$-$", "⁺": "$^+$"}
_SIGNS |= {"–": "--", "—": "---", "’": "'", "‘": "{`}", "“": "``", "”": "''", "ß": r"{\ss}", "ø": r"{\o}", "ł": r"{\l}"}
_SIGNS |= {"Ø": r"{\O}", "Ł": r"{\L}", "æ": r"{\ae}", "√": r"$\surd$", "±": r"$\pm$", "⁻": "$^-$"}
_SIGNS |= {sign: f"$^{digit}$" for digit, sign in enumerate("⁰¹²³⁴⁵⁶⁷⁸⁹")}
_ACCENTS = dict(
    zip("\u0300\u0301\u0302\u0303\u0304\u0306\u0307\u0308\u030a\u030b\u030c\u0327", "`'^~=u.\"rHvc", strict=True)
)


def _character(sign: str) -> str:
    if sign in _SIGNS or sign.isascii():
        return _SIGNS.get(sign, sign)
    base, *marks = list(unicodedata.normalize("NFKD", sign))
    if base.isascii() and base.isalpha() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"{{\\{_ACCENTS[marks[0]]}{{{base}}}}}"
    if base in "αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ":
        name = unicodedata.name(base).split()[-1].lower().replace("lamda", "lambda")
        return f"$\\{name.title() if base.isupper() else name}$"
    return "" if sign in _ACCENTS else f"(U+{ord(sign):04X})"  # pdfLaTeX has no glyph for it


def escaped(text: str) -> str:
    return "".join(map(_character, text))


def _symbol(column: Column) -> str:
    latex = column.quantity.latex
    if not latex:
        return escaped(heading(column))
    unit = column.quantity.dimension.unit
    ratio = rf"{latex}/\mathrm{{{unit}}}" if unit else latex
    return rf"$\log_{{10}}({ratio})$" if column.form == "log10" else f"${latex}$"


def _cell(cell: Cell) -> str:
    if cell.text is None:
        return "--"
    mantissa, _, exponent = cell.text.partition("e")
    text = "$" + mantissa + rf" \times 10^{{{exponent}}}" * bool(exponent) + "$" if cell.number else escaped(cell.text)
    return text + rf"\,$\mathrm{{{cell.unit}}}$" * bool(cell.unit) + "".join(_MARKS[mark][0] for mark in cell.marks)


def _table(table: View, stream: TextIO) -> None:
    environment = "longtable" if table.length > ONE_PAGE else "tabular"
    alignment = "".join("r" if is_numeric(column) else "l" for column in table.shown)
    stream.write(
        f"\\begin{{{environment}}}{{{alignment}}}\n\\toprule\n{' & '.join(map(_symbol, table.shown))} \\\\\n\\midrule\n"
    )
    stream.write("\\endhead\n" * (environment == "longtable"))
    marks: set[str] = set()
    for _, cells in read(table, table.shown):
        marks.update(mark for cell in cells for mark in cell.marks)
        stream.write(f"{' & '.join(map(_cell, cells))} \\\\\n")
    stream.write("\\bottomrule\n")
    for sign, meaning in (_MARKS[mark] for mark in sorted(marks)):
        stream.write(rf"\multicolumn{{{len(alignment)}}}{{l}}{{\footnotesize {sign}{meaning}}} \\" + "\n")
    stream.write(f"\\end{{{environment}}}\n\n")


def write_latex(result: Result, stream: TextIO) -> None:
    tables = parts(result)
    packages = "booktabs" + ",longtable" * any(table.length > ONE_PAGE for _, table in tables)
    stream.write(f"% Needs \\usepackage{{{packages}}}\n")
    for key, text in statements(result):
        # Some engines read ^^M as the end of a comment.
        stream.write(f"% {key}: {text.replace('^^', '^ ^').replace(chr(92), '/')}\n")
    for title, table in tables:
        stream.write(f"% {title}\n" * bool(title))
        _table(table, stream)
