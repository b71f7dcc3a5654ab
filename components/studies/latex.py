"""An answer or its scan as a LaTeX table, with only the digits that are sure."""

import math
import re
import unicodedata
from collections.abc import Sequence
from itertools import repeat

import numpy as np

from uaa_core.for_front_end import last_sure_place, syntax, tex

from ..inputs.numbers import shown
from . import frequencies, observables, scans
from .jobs import ComplexArray, FloatArray, Table, complex_column
from .quantities import Quantity, series

_OVERTONES_ABREAST = 2  # more would not fit across a page
_MARGIN = 3  # an estimate may be as little as a third of the error
_QUANTITIES_ABREAST = 3
_DIGITS = 8
_SURE = "% Each number is right to one unit in its last place, by its method's own estimate."
#: By label, where that is no name that a formula could have.
_SYMBOLS = {
    "ℓ": r"\ell",
    "ΛM²": r"\Lambda M^2",
    "β₀": r"\beta_0",
    "q₀²": "q_0^2",
    "k/√γ_B": r"k/\sqrt{\gamma_B}",
    "M/M☉": r"M/M_\odot",
    "Field’s mass": r"\mu",
    "k in V": "k",
    "Energy": "E",
    "φ at the start": r"\phi_0",
    "φ at the bounce": r"\phi_B",
    "dφ/dt at the start": r"\dot\phi_0",
    "End at φ": r"\phi_{\mathrm{end}}",
    "Pivot’s e-folds": "N_*",
    "Pivot in 1/Mpc": r"k_*\,(\mathrm{Mpc}^{-1})",
    "Rescale V to A_s": "A_s",
}
_WORDS = "Order", "Sweeps", "Tolerance", "Left end", "Right end", "Starting time"
_UNITS = {"Å": r"\AA", "cm⁻¹": "cm$^{-1}$"}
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


def _number(value: float, error: float, most: int = observables.DIGITS) -> str:
    if math.isnan(value):
        return "---"
    text = shown(value, error, most).replace("−", "-").replace("±", r"\pm").replace("∞", r"\infty")
    text = re.sub(r"× 10(\S+)", lambda found: rf"\times 10^{{{found[1]}}}", text)
    return f"${unicodedata.normalize('NFKC', text).replace('−', '-')}$"


def _symbol(label: str, unit: str = "") -> str:
    if label in _SYMBOLS:
        return _with_unit(_SYMBOLS[label], unit)
    if label in _WORDS:
        return _with_unit(rf"\mbox{{{label}}}", unit)
    return _GREEK.sub(_command, tex(syntax.parse(label, [label], "variable")))


def _with_unit(symbol: str, unit: str) -> str:
    return rf"{symbol}\ \mbox{{({_UNITS.get(unit, unit)})}}" if unit else symbol


def _values(scan: Table) -> list[str]:
    return [
        np.format_float_positional(each, trim="-")
        if not each or 1e-4 <= abs(each) < 1e6
        else re.sub(r"\.?0*e\+?(-?)0*(\d+)", r" \\times 10^{\1\2}", f"{each:.11e}")
        for each in scans.values(scan)
    ]


def _tabular(
    symbol: str, values: list[str], columns: dict[str, list[str]], abreast: int
) -> list[str]:
    """`columns` are by their heads in TeX. Those that do not fit across go on below."""
    heads, abreast = list(columns), min(abreast, len(columns))
    lines = [rf"\begin{{tabular}}{{c{'l' * abreast}}}", r"\hline"]
    for first in range(0, len(heads), abreast):
        block = heads[first : first + abreast]
        lines += [" & ".join(f"${head}$" for head in (symbol, *block)) + r" \\", r"\hline"]
        for row, value in enumerate(values):
            lines.append(
                " & ".join([f"${value}$", *(columns[head][row] for head in block)]) + r" \\"
            )
        lines.append(r"\hline")
    return [*lines, r"\end{tabular}", ""]


def _cells(one: Quantity, rows: Table) -> dict[str, list[str]]:
    cells = map(_number, rows[one.column], rows[one.error], repeat(_DIGITS))
    return {_with_unit(one.tex, one.unit): list(cells)}


def of_a_scan(scan: Table, name: str, unit: str, quantities: Sequence[Quantity]) -> str:
    """`name` is the label of the parameter that varies, and `unit` is its unit."""
    columns = {
        head: cells for each in series(quantities, scan) for head, cells in _cells(*each).items()
    }
    table = (
        _tabular(_symbol(name, unit), _values(scan), columns, _QUANTITIES_ABREAST)
        if columns
        else []
    )
    return "\n".join([_SURE, *table])


def of_an_answer(answer: Table, quantities: Sequence[Quantity]) -> str:
    """A row for each level or overtone, or else for each quantity."""
    columns = {
        head: cells
        for one in quantities
        if one.column in answer
        for head, cells in _cells(one, answer).items()
    }
    if "n" in answer:
        table = _tabular("n", [f"{n:g}" for n in answer["n"]], columns, len(columns))
    else:
        values = {r"\mbox{Value}": [cells[0] for cells in columns.values()]}
        table = _tabular(r"\mbox{Quantity}", list(columns), values, 1)
    return "\n".join([_SURE, *table])


def table(scan: Table, name: str) -> str:
    """The frequencies. `name` is the label of the parameter that varies."""
    cells = [
        (f"${text}" + r"^\dagger" * int(methods < 2) + "$" if text else "---")
        for frequency, error, methods in zip(*best_of_both(scan), strict=True)
        for text in [digits(frequency, error)]
    ]
    count = int(scan["n"].max()) + 1
    lines = ["% Frequencies for exp(-i omega t), each right to one unit in its last place."]
    if any("dagger" in cell for cell in cells):
        lines.append("% A dagger marks a value that only one of the two methods gave.")
    columns = {rf"\omega_{n}": cells[n::count] for n in range(count)}
    return "\n".join(lines + _tabular(_symbol(name), _values(scan), columns, _OVERTONES_ABREAST))


def beside_the_frequencies(scan: Table, name: str, whose: str) -> str:
    """Two tables: the metric's own numbers, and each mode's quality factor and eikonal estimate.

    `whose` says which field the power is of.
    """
    count = int(scan["n"].max()) + 1
    own = {
        observables.TITLES[key][1]: list(map(_number, values[::count], errors[::count]))
        for key, (values, errors) in observables.with_errors(scan).items()
    }
    quality, columns = list(map(_number, *frequencies.quality_factors(scan))), {}
    guesses = complex_column(scan, "eikonal") if "eikonal_re" in scan else np.empty(0, complex)
    for n in range(count):
        columns[rf"\mathcal{{Q}}_{n}"] = quality[n::count]
        if np.isfinite(guesses).any():
            columns[rf"\omega_{n}^{{\mathrm{{eik}}}}"] = [
                f"${digits(each, 3e-5 * abs(each))}$" if np.isfinite(each) else "---"
                for each in guesses[n::count]
            ]
    lines = (
        [f"% G = c = hbar = 1. {whose}", *_tabular(_symbol(name), _values(scan), own, len(own))]
        if own
        else []
    )
    lines.append(
        "% Quality factors Re omega/2|Im omega|, and eikonal estimates, right only as l grows."
    )
    return "\n".join(
        lines + _tabular(_symbol(name), _values(scan), columns, 2 * _OVERTONES_ABREAST)
    )
