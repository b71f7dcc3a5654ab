"""A scan as a LaTeX table, with only the digits that can be vouched for."""

import math
import re
import unicodedata

import numpy as np

from uaa_core.for_front_end import ComplexArray, FloatArray, syntax, tex

from .jobs import Table, complex_column

_MOST_DECIMALS = 12
_OVERTONES_ABREAST = 2  # more would not fit across a page
_MARGIN = 3  # an estimate may be as little as a third of the error
_SYMBOLS = {
    "ℓ": r"\ell",
    "ΛM²": r"\Lambda M^2",
    "β₀": r"\beta_0",
    "Field’s mass": r"\mu",
    "k in V": "k",
}
_GREEK = re.compile("[α-ξπρσ-ωΓΔΘΛΞΠΣΥΦΨΩ]")


def _command(letter: re.Match[str]) -> str:
    """MathJax takes Greek letters as they are, but pdfLaTeX does not."""
    name = unicodedata.name(letter[0]).split()[-1].replace("LAMDA", "LAMBDA")
    return rf"{{\{name.title() if letter[0].isupper() else name.lower()}}}"


def vouched(scan: Table) -> tuple[ComplexArray, FloatArray, FloatArray]:
    """Each row's frequency, how far off it may be, and how many methods gave it."""
    numerical, by_uaa = complex_column(scan, "numerical"), complex_column(scan, "converged")
    estimate = np.fmax(scan["numerical_error_estimate"], scan["converged_error_estimate"])
    doubt = np.fmax(_MARGIN * estimate, np.abs(numerical - by_uaa))
    methods = np.isfinite([numerical, by_uaa]).sum(axis=0).astype(float)
    return np.where(np.isnan(numerical), by_uaa, numerical), doubt, methods


def digits(frequency: complex, doubt: float) -> str:
    """Right to one unit in the last place, of which rounding takes half. Empty if none is."""
    if not doubt <= 0.05:
        return ""
    places = math.floor(-math.log10(max(2 * doubt, 10.0**-_MOST_DECIMALS)))
    sign = "-" if frequency.imag < 0 else "+"
    return f"{frequency.real:.{places}f} {sign} {abs(frequency.imag):.{places}f}i"


def table(scan: Table, name: str) -> str:
    """`name` is the label of the parameter that varies."""
    cells = [
        (f"${text}" + r"^\dagger" * int(methods < 2) + "$" if text else "---")
        for frequency, doubt, methods in zip(*vouched(scan), strict=True)
        for text in [digits(frequency, doubt)]
    ]
    count = int(scan["n"].max()) + 1
    abreast = min(count, _OVERTONES_ABREAST)
    symbol = _SYMBOLS.get(name) or _GREEK.sub(_command, tex(syntax.parse(name, [name], "variable")))
    lines = ["% Frequencies for exp(-i omega t), each right to one unit in its last place."]
    if any("dagger" in cell for cell in cells):
        lines.append("% A dagger marks a value that only one of the two methods gave.")
    lines += [rf"\begin{{tabular}}{{c{'l' * abreast}}}", r"\hline"]
    for first in range(0, count, abreast):
        shown = range(first, min(first + abreast, count))
        lines.append(" & ".join([f"${symbol}$", *(rf"$\omega_{n}$" for n in shown)]) + r" \\")
        lines.append(r"\hline")
        for row in range(0, len(cells), count):
            value = np.format_float_positional(scan["value"][row], trim="-")
            lines.append(" & ".join([f"${value}$", *(cells[row + n] for n in shown)]) + r" \\")
        lines.append(r"\hline")
    return "\n".join([*lines, r"\end{tabular}", ""])
