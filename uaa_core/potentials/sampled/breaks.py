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
    """A break shows in the runs that cross it, and in none on either side."""
    if len(samples.y) < 3 * _ORDER:
        return
    size, derivative = differences(samples, _ORDER)
    # A gap between rows raises the first alone, and noise in crowded rows the second alone.
    isolated = _stands_alone(size) & _stands_alone(derivative)
    elsewhere = size[~maximum_filter1d(isolated, 2 * _ORDER + 1)].max(initial=0)
    quantum = np.diff(np.unique(samples.values)).min(initial=_COARSEST_ROUNDING * samples.height)
    excused = max(_ABOVE_ELSEWHERE * elsewhere, quantum, _HARMLESS * samples.height)
    if size[isolated].max(initial=0) > excused:
        worst = int(np.argmax(size * isolated)) + _ORDER // 2
        raise samples.refusal(
            "there is a jump, a kink or a stray value",
            samples.y[worst],
            "V must be smooth, and sampled finely enough to show it.",
        )


def _stands_alone(size: FloatArray) -> BoolArray:
    reach = _ORDER // 2 + _BESIDE
    around = sliding_window_view(np.pad(size, reach), 2 * reach + 1)
    beside = np.maximum(around[:, :_BESIDE].max(axis=1), around[:, -_BESIDE:].max(axis=1))
    alone: BoolArray = size > _ABOVE_BESIDE * beside
    # At an end, a steep wall would look the same.
    alone[: _ORDER + 1] = alone[-_ORDER - 1 :] = False
    return alone
