"""Values of k that resolve the transmission, however narrow its resonances are."""

import numpy as np

from ..far_field.adiabatic import FarField
from ..potentials.base import Potential
from ..reference.reflection import on_real_axis
from ..support.arrays import FloatArray

# How far ln T may lie from the chord between its neighbours. Less gives a smoother curve, but more
# points. ln T falls off as −2 ln|k − k₀| far from a resonance, so even a coarse grid shows a bend.
_BEND = 0.15
_NARROWEST = 1e-12  # as a share of k; the integration cannot place a narrower resonance
_MOST_POINTS = 1500  # a limit on the work


def resolving(potential: Potential, k: FloatArray) -> FloatArray:
    """The given rising values, with more wherever ln T is not nearly straight between them.

    Those intervals are halved, again and again. Only a V with breaks or two peaks can resonate.
    For a V with units, pass what `in_units` makes of it.
    """
    scaled, unit = potential.scaled_for(float(k[0]))
    far_field = FarField.of(scaled)
    if len(far_field.profile.peaks) < 2 and not far_field.has_breaks:
        return k
    k = k[(k * unit) ** 2 > max(far_field.profile.ends)]

    def log_transmission(values: FloatArray) -> FloatArray:
        return -np.logaddexp(0, on_real_axis(far_field, values * unit)[0])

    found = log_transmission(k)
    while 2 < len(k) < _MOST_POINTS:
        share = (k[1:-1] - k[:-2]) / (k[2:] - k[:-2])
        bent = np.abs(found[1:-1] - found[:-2] - share * (found[2:] - found[:-2])) > _BEND
        coarse = (np.append(bent, False) | np.append(False, bent)) & (
            np.diff(k) > _NARROWEST * k[1:]
        )
        if not coarse.any():
            break
        before = np.flatnonzero(coarse) + 1
        added = 0.5 * (k[before - 1] + k[before])
        k, found = np.insert(k, before, added), np.insert(found, before, log_transmission(added))
    return k
