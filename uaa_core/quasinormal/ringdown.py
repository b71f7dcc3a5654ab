"""A barrier's ringing in time: ψ_tt = ψ_yy − Vψ, from a Gaussian pulse at rest.

The scheme steps along light rays, ψ(t + h) + ψ(t − h) = cos(h√V)·(ψ(y + h) + ψ(y − h)). That is
exact where V = 0, and for a uniform ψ in a uniform V, so a tall barrier's fast ringing keeps its
phase. Its error is even in h, and Richardson's extrapolation from three steps leaves h⁶. The grid
holds all that the pulse can reach and the observer can see, so no boundary reflects.
"""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike
from scipy.linalg.lapack import dpttrf

from ..errors import AccuracyError, InputError
from ..potentials.base import Potential, unit_width
from ..potentials.metric.potential import MetricPotential
from ..potentials.profile import Peak, Profile
from ..support import deadline
from ..support.arrays import FloatArray, read_only
from ..support.checks import Range
from ..support.results import Columns, Estimated, Result, relative, warn_if_far_off
from ..support.rounding import EPSILON

# The validated range, in the potential's unit of length. A broad barrier raises the upper ends.
_FROM_PEAK = 50
_SPREAD = Range(0.01, 10)
_DURATION = Range(0.1, 300)
# Limits on a peak's breadth, √(V/curvature), which misleads for a flat top or a sharp cusp.
_BREADTH = Range(0.25, 2)

_ECHOES = 4  # that a wormhole's default duration holds

_TOLERANCE = 1e-3  # of the pulse's height: about a pixel
_PULSE_REACH = 8.5  # spreads, beyond which a Gaussian is below rounding
_PHASE_STEP = 0.4  # radians of ringing between samples, or 16 samples a period
# Across the pulse's spread, or a quarter of a peak's breadth. Fewer would often need a second try.
_STEPS_PER_FEATURE = 4
_STRIDES = 4, 2, 1  # the three grids, in steps of the finest
_DIFFERENCE = 8  # of V on the grid: high enough to be negligible where V is smooth
_DIFFERENCE_WEIGHT = 2.0 ** (1 - _DIFFERENCE)  # so that those across a jump add up to the jump
_MOST_CELLS = 5e9  # points × steps on the finest grid: a few seconds
# Steps that share one window on the grid: more slice less often, but update needless points.
_BLOCK = 128  # even, as the steps go in pairs


@dataclass(frozen=True, eq=False, repr=False)
class Ringdown(Result):
    """ψ at y = observer, from ψ = exp(−(y − centre)²/2·spread²) at rest at t = 0.

    Attributes:
        potential, centre, spread, observer, duration: what `ringdown` used, in the units of y.
        time: evenly spaced from 0 to the duration. The waves' speed is 1.
        signal: ψ at those times, in units of the pulse's height.
        error_estimate: absolute, and the largest at any time.
        relative_error: that over the largest |ψ| that the observer sees.
        computed_by: what ran, in a line.
        ringing_start: the time by which the pulse itself has passed the observer.

    Example:
        >>> wave = ringdown(ReggeWheeler(2))
        >>> print(wave.time[-1] == wave.duration, wave.relative_error < 1e-3)
        True True
    """

    potential: Potential
    centre: float
    spread: float
    observer: float
    duration: float
    time: FloatArray
    signal: FloatArray
    error_estimate: float
    ringing_start: float

    @property
    def relative_error(self) -> float:
        return float(relative(self.error_estimate, np.abs(self.signal).max()))

    @property
    def computed_by(self) -> str:
        return "a light-cone grid, extrapolated in its step and converged"

    def fitted(self, frequencies: ArrayLike) -> tuple[float, FloatArray]:
        """The sum of modes Re A·e^(−iωt) with these frequencies that best fits the ringing.

        Returns the time `start` at which it begins, and its values at `time[time >= start]`.
        """
        try:
            omega = np.asarray(frequencies, complex).ravel()
        except (TypeError, ValueError):
            raise InputError("frequencies", "must be complex numbers") from None
        if not (omega.size and np.isfinite(omega).all() and (omega.imag <= 0).all()):
            raise InputError("frequencies", "must be one or more finite numbers with Im ω ≤ 0")
        ringing = self.time >= self.ringing_start
        time = self.time[ringing]
        if len(time) <= 2 * omega.size:
            raise InputError(
                "duration", f"must be well past {self.ringing_start:.6g}, when the ringing starts"
            )
        modes = np.exp(-1j * np.outer(time - time[0], omega))
        basis = np.hstack([modes.real, modes.imag])
        amplitudes = np.linalg.lstsq(basis, self.signal[ringing], rcond=None)[0]
        return float(time[0]), basis @ amplitudes

    def _subject(self) -> str:
        return f"{self.potential!r} at y = {self.observer:.6g}"

    def _summary(self) -> str:
        return f"{len(self.time)} times to {self.duration:.6g}"

    def _columns(self) -> Columns:
        return {"t": self.time, "ψ": Estimated(self.signal, self.error_estimate)}


def ringdown(
    potential: Potential,
    *,
    centre: float | None = None,
    spread: float | None = None,
    observer: float | None = None,
    duration: float | None = None,
) -> Ringdown:
    """The signal in time from a Gaussian pulse of height 1, let go from rest near a barrier.

    It solves ψ_tt = ψ_yy − Vψ to 1e-3 or better, and refuses a V that makes ψ grow. Limits are in
    units of `potential.unit`, which is √27 M for a Schwarzschild black hole. A signal so faint
    that its `relative_error` is above 5 % comes with an `AccuracyWarning`.

    Args:
        potential: any with a barrier. The waves go about half the duration each way, and V must
            be finite and within its validated range of y that far.
        centre: the pulse's y, within 50 of the tallest peak. By default, a spread to its right.
        spread: the pulse's standard deviation, from 0.01 to 10. By default it suits the peak.
        observer: the y of the signal, within 50 of the peak. By default, about 5 to its right.
        duration: from 0.1 to 300. By default the ringing has time to fall about 1e5 times,
            and a wormhole with two peaks to echo four times.

    Example:
        >>> wave = ringdown(ReggeWheeler(2))
        >>> start, ringing = wave.fitted([0.373672 - 0.088962j, 0.346711 - 0.273915j])
        >>> print(np.abs(wave.signal[wave.time >= start] - ringing).max() < 1e-3)
        True
    """
    scaled, unit = unit_width(potential), potential.unit
    peaks = _peaks(scaled)
    peak, echo = _facing(scaled, peaks)
    breadth = math.sqrt(peak.height / peak.curvature) if peak.curvature > 0 else math.inf
    length = _length(scaled.default_profile())
    breadth = min(max(breadth, _BREADTH.low), _BREADTH.high * length)

    def chosen(field: str, given: float | None, allowed: Range, default: float) -> float:
        return default if given is None else allowed.scaled(unit).check(field, given) / unit

    near = Range(peak.position - _FROM_PEAK * length, peak.position + _FROM_PEAK * length)
    # The fundamental mode of a tall barrier is a Gaussian of about this spread at the top.
    natural = min(0.5 * breadth, math.sqrt(breadth) / peak.height**0.25)
    spread = chosen("spread", spread, Range(_SPREAD.low, _SPREAD.high * length), natural)
    # Off the peak, so that a symmetric barrier's odd overtones ring too.
    centre = chosen("centre", centre, near, peak.position + spread)
    observer = chosen("observer", observer, near, peak.position + 5 * breadth)
    passed = abs(centre - peak.position) + abs(observer - peak.position) + 3 * (spread + breadth)
    # The fundamental falls by e in two breadths.
    times = Range(_DURATION.low, _DURATION.high * length)
    enough = passed + 20 * breadth
    if echo:
        within_range = 1.9 * (scaled.y_range.high - abs(observer))
        enough = min(enough + _ECHOES * echo, times.high, within_range)
    duration = chosen("duration", duration, times, enough)

    sharpest = max(each.curvature / peak.height for each in peaks)
    feature = min(spread, 0.25 / math.sqrt(max(sharpest, breadth**-2)))
    step = min(feature / _STEPS_PER_FEATURE, _PHASE_STEP / math.sqrt(peak.height))
    signal, error = _converged(scaled, _Experiment(centre, spread, observer, duration), step)
    time = np.linspace(0, duration * unit, len(signal))
    wave = Ringdown(
        potential,
        centre=centre * unit,
        spread=spread * unit,
        observer=observer * unit,
        duration=duration * unit,
        time=read_only(time),
        signal=read_only(signal),
        error_estimate=error,
        ringing_start=passed * unit,
    )
    advice = "Little of the pulse arrives. Put the observer beside its centre."
    warn_if_far_off(wave.relative_error, lambda _: "The signal", advice)
    return wave


@dataclass(frozen=True)
class _Experiment:
    """What was asked for, at unit width."""

    centre: float
    spread: float
    observer: float
    duration: float

    def reach(self, side: int) -> float:
        """How far to one side of the observer the pulse can go, and still echo back in time."""
        head_start = side * (self.centre - self.observer) + _PULSE_REACH * self.spread
        return min(max(0.5 * (self.duration + head_start), 0), self.duration)


def _peaks(scaled: Potential) -> list[Peak]:
    """Those of the smooth part of V about y = 0, the tallest first. They set the defaults."""
    try:
        peaks = scaled.default_profile().peaks
    except InputError:
        if not scaled.has_breaks:
            raise
        peaks = []
    if peaks and peaks[0].height > 0:
        return peaks
    if scaled.has_breaks:
        raise AccuracyError(
            "A ringdown needs a rounded peak about y = 0, clear of V's jumps and kinks.",
            "Round them off, as with (1 + tanh(y/w))/2 for step(y).",
        )
    raise AccuracyError("This potential has no barrier to ring.")


def _facing(scaled: Potential, peaks: list[Peak]) -> tuple[Peak, float]:
    """The peak that sets the defaults, and the time between a wormhole's echoes, or 0.

    Of a wormhole's two equal peaks it is the right one, so that the observer is outside both.
    """
    if not isinstance(scaled, MetricPotential) or scaled.metric.horizons:
        return peaks[0], 0.0
    tall = [peak for peak in peaks if peak.height > 0.5 * peaks[0].height]
    tall.sort(key=lambda peak: peak.position)
    return tall[-1], 2 * (tall[-1].position - tall[0].position)


def _length(profile: Profile) -> float:
    """A quarter of the barrier's breadth halfway down to its higher end, or 1 if that is more."""
    y, value = profile.table
    peak = profile.peaks[0]
    outside = y[value < 0.5 * (peak.height + max(profile.ends))] - peak.position
    left, right = outside[outside < 0], outside[outside > 0]
    return max(float(right[0] - left[-1]) / 4, 1) if len(left) and len(right) else 1.0


def _converged(scaled: Potential, asked: _Experiment, step: float) -> tuple[FloatArray, float]:
    """The signal and its absolute error, with the step halved until that meets `_TOLERANCE`.

    With ψ(h) the signal at step h, (4ψ(h) − ψ(2h))/3 is good to h⁴. Two of those give one that is
    good to h⁶, and that last correction is the estimate. The first step nearly always does.
    """
    finer = _STRIDES[0]
    while True:
        deadline.check()
        samples = math.ceil(asked.duration / step)
        step = asked.duration / samples
        left, right = (finer * (math.ceil(asked.reach(side) / step) + 1) for side in (-1, 1))
        if (left + right) * finer * samples > _MOST_CELLS:
            raise AccuracyError(
                "The signal needs too fine a grid: V is too tall or abrupt, or the pulse narrow.",
                "Try a shorter duration, or a wider spread.",
            )
        y = asked.observer + step / finer * np.arange(-left, right + 1)
        if y[0] not in scaled.y_range or y[-1] not in scaled.y_range:
            raise AccuracyError(
                "The waves go beyond the range of y in which V is known.", "Try a shorter duration."
            )
        if (np.diff(scaled.breaks(y[0], y[-1])) < step).any():  # V between them could go unseen
            step /= 2
            continue
        with np.errstate(all="ignore"):
            values = np.asarray(scaled(y), float)
        if not np.isfinite(values).all():
            raise AccuracyError(
                "V is not finite everywhere that the waves go.", "Try a shorter duration."
            )
        phase = step * math.sqrt(np.abs(values).max())
        if phase > 2 * _PHASE_STEP:  # V is far larger somewhere than at its peak
            step *= _PHASE_STEP / phase
            continue
        squared_phase = (step / finer) ** 2 * values
        _refuse_growth(_coupling(squared_phase), finer * samples)
        offset = (y - asked.centre) / asked.spread
        pulse = np.exp(-0.5 * offset**2) * (np.abs(offset) < _PULSE_REACH)
        coarse, middle, fine = (
            _evolve(
                _coupling(stride**2 * squared_phase[::stride]),
                pulse[::stride],
                left // stride,
                samples * finer // stride,
            )[:: finer // stride]
            for stride in _STRIDES
        )
        rough, better = middle + (middle - coarse) / 3, fine + (fine - middle) / 3
        correction = (better - rough) / 15
        rounding = finer * samples * EPSILON
        # Extrapolation is blind to a kink or a jump between points; high differences are not.
        unresolved = step / finer * np.abs(np.diff(values, _DIFFERENCE)).sum() * _DIFFERENCE_WEIGHT
        error = float(np.abs(correction).max() + unresolved + rounding)
        if error <= _TOLERANCE:
            return better + correction, error
        step /= 2


def _coupling(squared_phase: FloatArray) -> FloatArray:
    """cos(h√V) from h²V, of either sign."""
    phase = np.sqrt(np.abs(squared_phase))
    return np.where(squared_phase < 0, np.cosh(phase), np.cos(phase))


def _refuse_growth(coupling: FloatArray, steps: int) -> None:
    """A bound state grows exponentially. Refuse one that grows by more than e in all the steps.

    ψ ∝ e^(n/steps) at step n turns the scheme into a tridiagonal system. A faster solution exists
    just if that matrix is not positive definite, which is when its factorisation fails.
    """
    *_, failed = dpttrf(2 * math.cosh(1 / steps) / coupling, -np.ones(len(coupling) - 1))
    if failed:
        raise AccuracyError(
            "This potential is unstable: it has a level below 0, so the signal grows.",
            "`bound_states` gives that level E, and the rate of growth is √(−E).",
        )


def _evolve(coupling: FloatArray, pulse: FloatArray, observer: int, steps: int) -> FloatArray:
    """ψ at the observer's index after 0, 1, …, `steps` steps of this file's scheme.

    `even` and `odd` hold ψ after an even and an odd number of steps, and are updated in place.
    """
    even, odd = pulse.copy(), np.zeros_like(pulse)
    odd[1:-1] = 0.5 * coupling[1:-1] * (pulse[2:] + pulse[:-2])  # at rest, ψ(−h) = ψ(h)
    signal = [even[observer], odd[observer]]
    lit = np.flatnonzero(pulse)
    if not len(lit):  # the pulse is too far off to arrive in time
        return np.zeros(steps + 1)
    for done in range(1, steps, _BLOCK):
        deadline.check()
        # Only where the pulse's future meets the observer's past.
        reached, seen = done + _BLOCK, steps - done
        low = max(1, lit[0] - reached, observer - seen)
        high = max(low, min(len(pulse) - 1, lit[-1] + reached + 1, observer + seen + 1))
        weight, scratch = coupling[low:high], np.empty(high - low)
        pair = [
            (now[low - 1 : high - 1], now[low + 1 : high + 1], other[low:high], other)
            for now, other in ((odd, even), (even, odd))
        ]
        for behind, ahead, window, whole in pair * (_BLOCK // 2):
            np.add(behind, ahead, scratch)
            np.multiply(scratch, weight, scratch)
            np.subtract(scratch, window, window)
            signal.append(whole[observer])
    return np.array(signal[: steps + 1])
