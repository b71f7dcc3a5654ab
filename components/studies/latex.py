"""A scan as a LaTeX table, with only the digits that are sure."""

import re
import unicodedata

import numpy as np

from uaa_core.for_front_end import last_sure_place, syntax, tex

from .jobs import ComplexArray, FloatArray, Table, complex_column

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


def best_of_both(scan: Table) -> tuple[ComplexArray, FloatArray, FloatArray]:
    """Each row's frequency, how far off it may be, and how many methods gave it."""
    numerical, by_uaa = complex_column(scan, "numerical"), complex_column(scan, "converged")
    estimate = np.fmax(scan["numerical_error_estimate"], scan["converged_error_estimate"])
    error = np.fmax(_MARGIN * estimate, np.abs(numerical - by_uaa))
    methods = np.isfinite([numerical, by_uaa]).sum(axis=0).astype(float)
    return np.where(np.isnan(numerical), by_uaa, numerical), error, methods


def digits(frequency: complex, error: float) -> str:
    """Right to one unit in the last place. Empty if not even one decimal is."""
    if not error <= 0.05:
        return ""
    places = -last_sure_place(abs(frequency), error)
    sign = "-" if frequency.imag < 0 else "+"
    return f"{frequency.real:.{places}f} {sign} {abs(frequency.imag):.{places}f}i"


def table(scan: Table, name: str) -> str:
    """`name` is the label of the parameter that varies."""
    cells = [
        (f"${text}" + r"^\dagger" * int(methods < 2) + "$" if text else "---")
        for frequency, error, methods in zip(*best_of_both(scan), strict=True)
        for text in [digits(frequency, error)]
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
