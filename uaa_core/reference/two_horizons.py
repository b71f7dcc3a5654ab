"""Every mode between two horizons down to some damping, on the imaginary axis and off it.

On that axis the Wronskian is real, and its zeros are where it changes sign. With those divided out,
the argument principle counts the rest of the half plane, from the axis itself. Two zeros that the
signs had missed would add one to that count, so a count that comes out right proves both lists.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import combinations, pairwise

import numpy as np

from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..special import roots
from ..support.arrays import ComplexArray, FloatArray
from . import hyperboloidal
from .horizon_series import HorizonSeries, HorizonWronskian, horizon_series
from .wronskian_zeros import Region, measured_error, zeros_in

# In spacings. The region starts this far above the real axis, to keep clear of a zero at ω = 0.
_ABOVE = 0.07
_ON_AXIS = 1e-6  # a smaller Re ω is rounding
# Depths of the searches for overtones, in spacings. Rounding ends them, so they deepen slowly.
_DEPTHS = 1.1, 2.1, 3.1, 4.1, 5.1, 6.1, 7.1, 8.1, 9.1, 10.1
_SIZES = 20, 28, 38, 50, 66  # of collocation, which gains resolution and loses to rounding

_Series = list[tuple[HorizonSeries, HorizonSeries]]


@dataclass(frozen=True)
class Modes:
    """Least damped first."""

    frequency: ComplexArray
    error: FloatArray  # absolute; inf for a zero that only one pair of series has


@np.errstate(all="ignore")  # a Wronskian that is lost in rounding fails the count
def _modes_above(barrier: Barrier, series: _Series, deepest: float) -> tuple[Modes, Modes]:
    """Those with −Im ω < `deepest`: on the imaginary axis, and with Re ω > 0."""
    spacing = barrier.spacing
    most = math.sqrt(barrier.peak.height) + 0.5 * (deepest + spacing)
    region = Region(0, most, -_ABOVE * spacing, deepest)
    beyond = deepest + 0.2 * spacing  # a zero just outside would upset the count too
    wronskians = [
        HorizonWronskian(barrier, pair, math.hypot(most, beyond), beyond) for pair in series
    ]
    first = wronskians[0]
    step = min(first.pole_spacing, spacing) / 23.7  # no whole share, so that no point is a pole
    depths = np.arange(1.5 * region.shallowest, beyond, step)
    signs = np.sign(first(-1j * depths).real)
    turns = np.flatnonzero(signs[:-1] * signs[1:] < 0)
    low, high = roots.bisect(
        lambda depth: np.sign(first(np.asarray(-1j * depth)).real) != signs[turns],
        depths[turns],
        depths[turns + 1],
        14 if len(turns) else 0,
    )
    on_axis = np.asarray(-0.5j * (low + high))

    def deflated(omega: ComplexArray) -> ComplexArray:
        return np.asarray(first(omega) / ((omega - on_axis[:, None]) / spacing).prod(axis=0))

    off_axis = zeros_in(deflated, region, spacing / 2)  # its phase turns faster than shooting's
    if off_axis is None or (off_axis.real < _ON_AXIS * spacing).any():
        raise AccuracyError("rounding spoils the count at so heavy a damping")
    axis = _polished(wronskians, on_axis[-on_axis.imag < deepest], step)
    return Modes(axis.frequency - axis.frequency.real, axis.error), _polished(
        wronskians, off_axis, step
    )


def _polished(wronskians: list[HorizonWronskian], guess: ComplexArray, step: float) -> Modes:
    """Each zero by every pair of series, kept where two agree best."""
    best, error = guess, np.full(len(guess), np.inf)
    if len(guess):
        found = [roots.secant(each, guess, step, 1e-10 * step) for each in wronskians]
        for one, other in combinations(found, 2):
            apart = measured_error(one, other)
            better = (apart < error) & (np.abs(one - guess) < 0.1 * step)
            best, error = np.where(better, one, best), np.where(better, apart, error)
    return Modes(best, error)


def on_the_axis(barrier: Barrier, deepest: float) -> Modes:
    """All those with Re ω = 0 and −Im ω < `deepest`, from just above ω = 0."""
    series = horizon_series(barrier)
    try:  # an overtone on the region's edge could not be counted
        found = _modes_above(barrier, series, deepest + 0.07 * barrier.spacing)[0]
    except AccuracyError:
        found = _modes_above(barrier, series, deepest + 0.02 * barrier.spacing)[0]
    above = -found.frequency.imag < deepest
    return Modes(found.frequency[above], found.error[above])


def confirmed(barrier: Barrier, same: float) -> Iterator[tuple[complex, float, complex]]:
    """Overtones 0, 1, … for as long as collocation puts them within `same` of shooting's places.

    Each is ω, its error, and collocation's ω.
    """
    series = horizon_series(barrier)
    left, right = series[0]
    centre, root = 0.5 * (left.end + right.end), max(left.root, right.root)
    spectra = [hyperboloidal.eigenvalues(barrier.potential, centre, root, n) for n in _SIZES]
    counts = []
    for coarse, fine in pairwise(spectra):
        stays = np.abs(fine[:, None] - coarse).min(axis=1) < same
        kept = fine[stays & (fine.real > same)]
        counts.append(kept[np.argsort(-kept.imag)])
    given = 0
    for depth in _DEPTHS:
        shot = _modes_above(barrier, series, depth * barrier.spacing)[1]
        for n in range(given, len(shot.frequency)):
            so_far = shot.frequency[: n + 1]
            agreeing = [
                each[n]
                for each in counts
                if len(each) > n and (np.abs(each[: n + 1] - so_far) < same).all()
            ]
            if not (agreeing and np.isfinite(shot.error[n])):
                return
            yield complex(so_far[n]), float(shot.error[n]), complex(agreeing[0])
            given += 1
