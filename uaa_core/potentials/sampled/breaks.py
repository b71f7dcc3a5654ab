"""High differences of samples, which measure noise and show where V is not smooth.

A high divided difference (DLMF 3.3(iii)) of a smooth, well-sampled V is nearly 0, so what is left
is noise. A *break*, which is a jump, a kink or a stray value, raises those that span it.
"""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy.ndimage import maximum_filter1d

from ...support.arrays import BoolArray, FloatArray
from .samples import Samples

_ORDER = 6  # a lower difference keeps more of the smooth V, and a higher one blurs a break's place
_BESIDE = 8  # differences on each side of a break, enough for noise to show in one of them
# A break stands this many times above those, and above all others. Lower factors would refuse
# noise, and higher ones would let the fit round off a small break.
_ABOVE_BESIDE = 30.0
_ABOVE_ELSEWHERE = 10.0
_HARMLESS = 1e-9  # of V's height: a smaller break is left to count as the fit's error
_SLIGHT = 1e-4  # the same for a table, whose error is known place by place
_FEW_ROWS = 60  # with more, what looks like a kink is one
_COARSEST_ROUNDING = 1e-3  # of V's height; a larger step is a jump


def differences(samples: Samples, order: int) -> tuple[FloatArray, FloatArray]:
    """|Σᵢ Vᵢ/Πⱼ(yᵢ − yⱼ)|, with j ≠ i, over each run of order + 1 neighbouring samples.

    Returns it twice: scaled so that independent noise passes through at its own size, and as it is.
    """
    y, values = (sliding_window_view(each, order + 1) for each in (samples.y, samples.values))
    length = y[:, -1] - y[:, 0]
    weights = np.ones(y.shape)
    for index in range(order + 1):
        distance = (y - y[:, index, None]) / length[:, None]
        distance[:, index] = 1
        weights /= distance
    size = np.abs((weights * (values - values[:, :1])).sum(axis=1))
    return size / np.linalg.norm(weights, axis=1), size / length**order


def refuse_breaks(samples: Samples) -> None:
    _refuse_above(samples, _breaks(samples), _HARMLESS * samples.height)


def slight_breaks(rows: Samples) -> FloatArray:
    """The error about each row from breaks that real tables have. Any other break is refused.

    Those are small ones, as where a program changed its method; any far up a wall; and a bend that
    a few rows cannot tell from a kink, as at an avoided crossing.
    """
    sizes = _breaks(rows)
    harmless = _SLIGHT * np.maximum(rows.height, np.abs(rows.values - rows.level))
    harmless[rows.towers] = np.inf
    if len(rows.y) < _FEW_ROWS and sizes.any() and _is_bend(rows, at := int(sizes.argmax())):
        harmless[max(at - _ORDER, 0) : at + _ORDER + 1] = np.inf
    _refuse_above(rows, sizes, harmless)
    return sizes


def _breaks(samples: Samples) -> FloatArray:
    """Their size about each sample. One shows in the runs that cross it, and in none beside."""
    if len(samples.y) < 3 * _ORDER:
        return np.zeros(len(samples.y))
    size, derivative = differences(samples, _ORDER)
    # A gap between rows raises the first alone, and noise in crowded rows the second alone.
    isolated = _stands_alone(size) & _stands_alone(derivative)
    elsewhere = size[~maximum_filter1d(isolated, 2 * _ORDER + 1)].max(initial=0)
    quantum = np.diff(np.unique(samples.values)).min(initial=_COARSEST_ROUNDING * samples.height)
    is_break = isolated & (size > max(_ABOVE_ELSEWHERE * elsewhere, quantum))
    return np.pad(size * is_break, _ORDER // 2)


def _refuse_above(samples: Samples, sizes: FloatArray, harmless: FloatArray | float) -> None:
    if (harmful := sizes * (sizes > harmless)).any():
        raise samples.refusal(
            "there is a jump, a kink or a stray value",
            samples.y[harmful.argmax()],
            "V must be smooth, and sampled finely enough to show it.",
        )


def _is_bend(rows: Samples, at: int) -> bool:
    """Whether the slope turns one way there. At a jump or a stray value it turns and turns back."""
    y, values = (each[at - _ORDER : at + _ORDER + 1] for each in (rows.y, rows.values))
    spans = y[2:] - y[:-2]
    curvature = np.diff(np.diff(values) / np.diff(y)) / spans
    turns = (curvature - np.median(curvature)) * spans
    return bool(abs(turns.sum()) > 0.5 * np.abs(turns).sum())


def _stands_alone(size: FloatArray) -> BoolArray:
    reach = _ORDER // 2 + _BESIDE
    around = sliding_window_view(np.pad(size, reach), 2 * reach + 1)
    beside = np.maximum(around[:, :_BESIDE].max(axis=1), around[:, -_BESIDE:].max(axis=1))
    alone: BoolArray = size > _ABOVE_BESIDE * beside
    # At an end, a steep wall would look the same.
    alone[: _ORDER + 1] = alone[-_ORDER - 1 :] = False
    return alone
