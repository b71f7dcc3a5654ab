"""The n of each level and each overtone, written where it hides nothing.

Places are shares of the frame, and there is room even in the smallest frame that a page draws.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from ..studies.jobs import FloatArray
from . import style
from .style import Figure

LEVELS_MARGIN = 70  # pixels, on the right

_FRAME = 270 + 200j  # pixels, at the usual size of type
_LINE, _LETTER = 15, 6.8  # a label's height, and its width for each letter
_CLEAR = 11  # from the middle of a marker
_FAR = 14, 20, 28, 38, 50
_SIDES = 1, -1, 1j, -1j, 1 + 1j, -1 + 1j, 1 - 1j, -1 - 1j  # the best first

_Note = dict[str, Any]


def write(figure: Figure) -> None:
    """From the `levels` or the `overtones` in its `meta`. Call it again if an axis changes."""
    layout, meta = figure["layout"], figure["layout"]["meta"]
    if "levels" in meta:
        notes = _of_levels(np.array(meta["levels"], float), layout["yaxis"])
    elif "overtones" in meta:
        notes = _of_overtones(figure, *np.array(meta["overtones"]).T)
    else:
        return
    others = [note for note in layout.get("annotations", ()) if note.get("name") != "n"]
    layout["annotations"] = others + notes


def _text(numbers: Sequence[float]) -> str:
    if len(numbers) > 2 and numbers[-1] - numbers[0] == len(numbers) - 1:
        return f"n = {numbers[0]:.0f}–{numbers[-1]:.0f}"
    return "n = " + ", ".join(f"{n:.0f}" for n in numbers)


def _note(numbers: Sequence[float], **place: Any) -> _Note:
    return style.note(_text(numbers), name="n", bgcolor=None, borderpad=0, **place)


def _groups(places: np.ndarray, least: float) -> list[list[int]]:
    """The closest are merged until the middles of all the groups are so far apart."""
    groups = [[index] for index in range(len(places))]
    while len(groups) > 1:
        middles = np.array([places[group].mean() for group in groups])
        apart = np.abs(middles[:, None] - middles) + np.diag(np.full(len(groups), np.inf))
        one, other = sorted(divmod(int(apart.argmin()), len(groups)))
        if apart[one, other] >= least:
            break
        groups[one] = sorted(groups[one] + groups.pop(other))
    return groups


def _of_levels(energy: FloatArray, y_axis: dict[str, Any]) -> list[_Note]:
    beside = {"x": 1, "xanchor": "left", "xshift": 3, "yref": "y", "yanchor": "middle"}
    n = np.flatnonzero(np.isfinite(energy))
    places = np.log10(energy[n]) if y_axis["type"] == "log" else energy[n]
    return [
        _note(n[group].tolist(), y=float(places[group].mean()), **beside)
        for group in _groups(style.shares(energy[n], y_axis) * _FRAME.imag, _LINE)
    ]


def _of_overtones(figure: Figure, n: FloatArray, x: FloatArray, y: FloatArray) -> list[_Note]:
    def in_pixels(x: FloatArray, y: FloatArray) -> np.ndarray:
        across, up = figure["layout"]["xaxis"], figure["layout"]["yaxis"]
        return style.shares(x, across) * _FRAME.real + 1j * style.shares(y, up) * _FRAME.imag

    modes, drawn = in_pixels(x, y), []
    for trace in figure["data"]:
        points = in_pixels(*style.points(trace))
        drawn.append(points)
        if "lines" in trace["mode"]:
            drawn.append(np.linspace(points[:-1], points[1:], 12).ravel())
    ink = np.concatenate(drawn)
    notes: list[_Note] = []
    taken: list[tuple[complex, complex]] = []  # the middle and half the diagonal of each label

    def cost(middle: complex, half: complex) -> float:
        def covers(points: Any, spare: complex) -> int:
            off, reach = points - middle, half + spare
            return int(np.sum((abs(off.real) < reach.real) & (abs(off.imag) < reach.imag)))

        low, high = middle - half, _FRAME - middle - half
        is_cut = min(low.real, low.imag, high.real, high.imag) < 0
        faults = sum(covers(*box) for box in taken) + is_cut
        return 1e4 * faults + 100 * covers(modes, 8 + 8j) + min(covers(ink, 3 + 2j), 99)

    for group in _groups(modes, _LINE):
        numbers, centre = n[group].tolist(), modes[group].mean()
        half = complex(_LETTER * len(_text(numbers)), _LINE) / 2
        # Along its row a label can get past a path, so long as no other mode is in that row.
        is_alone = np.sum(abs(modes.imag - centre.imag) < _LINE) <= len(group)
        options = [(0, _CLEAR * side / abs(side), complex(side)) for side in _SIDES]
        options += [(far * side, 4 * side, side) for far in _FAR if is_alone for side in (1, -1)]
        middles = [
            centre + slide + shift + complex(side.real * half.real, side.imag * half.imag)
            for slide, shift, side in options
        ]
        best = int(np.argmin([cost(middle, half) for middle in middles]))
        slide, shift, side = options[best]
        taken.append((middles[best], half))
        slide *= np.ptp(figure["layout"]["xaxis"]["range"]) / _FRAME.real
        place = {
            **{"xref": "x", "x": float(x[group].mean() + slide), "xshift": shift.real},
            **{"yref": "y", "y": float(y[group].mean()), "yshift": shift.imag},
            "xanchor": ("center", "left", "right")[int(side.real)],
            "yanchor": ("middle", "bottom", "top")[int(side.imag)],
        }
        notes.append(_note(numbers, **place))
    return notes
