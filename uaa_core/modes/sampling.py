"""What a mode does between the points at which it was sampled.

A grid can be too coarse for the oscillation, or step over a sharp minimum of |μ|. The local
ellipse of `envelope` fills in both, so that neither a plot nor a maximum depends on luck.
"""

from dataclasses import dataclass, replace

import numpy as np

from ..support.arrays import Array, BoolArray, FloatArray
from ..support.lazy import cached_property
from . import envelope
from .mode import Mode
from .nodes import NEAR_ZERO

# |μ| oscillates twice as fast as μ, so this is twelve points to its period.
_RESOLVED_STEP = 0.26
_SHARP = 0.3  # a minimum below this share of the crests has a cusp that a grid cuts off
_DEEPEST = 1e-12  # as a share of the crests; a deeper minimum is rounding


@dataclass(frozen=True)
class Samples:
    """The grid. A *wave* below is the pair of rows (μ, μ′/ω) on it."""

    y: FloatArray
    rate: FloatArray  # ω
    kinetic: FloatArray  # k² − V

    @cached_property
    def _step(self) -> FloatArray:
        """To the nearer neighbour: a point at the edge of a fine interval is as well resolved."""
        gaps = np.diff(self.y)
        if not len(gaps):
            return np.zeros(1)
        return np.minimum(np.append(gaps[0], gaps), np.append(gaps, gaps[-1]))

    @cached_property
    def blurred(self) -> BoolArray:
        """Where the mode oscillates too fast for the grid, and can only be shown as a band."""
        return np.sqrt(np.maximum(self.kinetic, 0)) * self._step > _RESOLVED_STEP

    def wave(self, value: Array, slope: Array) -> Array:
        return np.array([value, slope / self.rate])

    @staticmethod
    def extremes(wave: Array) -> tuple[FloatArray, FloatArray]:
        """The least and the greatest |μ| over a period about each point."""
        return envelope.semi_axes(*wave)

    def _minima(self, wave: Array) -> tuple[BoolArray, FloatArray]:
        """The points that have a sharp minimum within half a step, and the phase to it."""
        least, greatest = envelope.semi_axes(*wave)
        angle = envelope.angle_to_minimum(*wave)
        offset = angle / self.rate
        near = (np.abs(offset) < 0.5 * self._step) & (least < _SHARP * greatest)
        near &= (self.y + offset > self.y[0]) & (self.y + offset < self.y[-1])
        near &= ~self.blurred & (self.kinetic > 0)
        return near, angle[near]

    def _with(
        self, near: BoolArray, angle: FloatArray, values: FloatArray, extra: FloatArray
    ) -> tuple[FloatArray, FloatArray]:
        """y and `values`, with `extra` put in at the minima that `_minima` found."""
        if not len(angle):
            return self.y, values
        before = np.flatnonzero(near) + (angle > 0)
        at = self.y[near] + angle / self.rate[near]
        return np.insert(self.y, before, at), np.insert(values, before, extra)

    def size(self, wave: Array) -> tuple[FloatArray, FloatArray]:
        """y and |μ|, with its sharp minima put in, and its crests where it is blurred."""
        least, greatest = envelope.semi_axes(*wave)
        near, angle = self._minima(wave)
        return self._with(
            near, angle, np.where(self.blurred, greatest, np.abs(wave[0])), least[near]
        )

    def crests(self, wave: Array) -> FloatArray:
        """|μ| on the grid, and its crests where it is blurred."""
        return np.where(self.blurred, envelope.semi_axes(*wave)[1], np.abs(wave[0]))

    def with_spikes(
        self, values: FloatArray, wave: Array, truth: Array
    ) -> tuple[FloatArray, FloatArray]:
        """y and the given δ, with its spike at each sharp minimum of the truth put in."""
        near, angle = self._minima(truth)
        size, true_size = (np.abs(envelope.turned(each[:, near], angle)) for each in (wave, truth))
        floor = _DEEPEST * envelope.semi_axes(*truth[:, near])[1]
        return self._with(
            near, angle, values, np.abs(size - true_size) / np.maximum(true_size, floor)
        )


def _wave(mode: Mode, name: str) -> Array:
    return np.array([getattr(mode, name), getattr(mode, f"{name}_slope") / mode.local_rate])


class Differences:
    """A mode's δ and ε (eqs. 3.19 and 3.20) on its grid.

    Where the grid is too coarse for the oscillation, each is its peak over a period instead.
    """

    def __init__(self, mode: Mode) -> None:
        self._mode = mode
        self._samples = Samples(mode.y, mode.local_rate, mode.energy - mode.potential(mode.y))
        self.truth = "numerical" if mode.exact is None else "exact"
        self._blurred = self._samples.blurred
        truth = _wave(mode, self.truth)[:, self._blurred]
        least, greatest = envelope.semi_axes(*truth)
        self._deep = least < NEAR_ZERO * greatest
        # |μ/μ_true|² is a sinusoid in twice the phase of μ_true, so three true values fix it. The
        # ellipse alone will not do: a tiny error in its frequency is as large as δ itself.
        spread = np.arctan(3**0.5 * least / greatest) * np.array([[-1], [0], [1]])
        y, rate = mode.y[self._blurred], mode.local_rate[self._blurred]
        inward = np.where(y < 0.5 * (mode.y[0] + mode.y[-1]), np.pi, -np.pi)
        nearby = y + (envelope.angle_to_minimum(*truth) + spread + inward) / rate
        self._nearby = replace(mode, y=nearby.clip(mode.y[0], mode.y[-1]).ravel())

    def difference(self, name: str, truth: str) -> FloatArray:
        """Eq. 3.19 or 3.20. At a near-zero ε would be rounding over nothing, so it stops short."""
        sizes = [np.abs(getattr(self._mode, each)) for each in (name, truth)]
        values = envelope.relative_difference(*sizes)
        if self._blurred.any():
            wave, true_wave = (_wave(self._mode, each)[:, self._blurred] for each in (name, truth))
            peaks = envelope.peak_difference(
                wave, true_wave, _DEEPEST if name == "uaa" else NEAR_ZERO
            )
            top, bottom = (
                getattr(self._nearby, each).reshape(3, -1)[:, ~self._deep] for each in (name, truth)
            )
            square = np.abs(top / bottom) ** 2
            mean, swing = square.mean(axis=0), 2**0.5 * square.std(axis=0)
            ratios = np.sqrt(np.maximum([mean - swing, mean + swing], 0))
            peaks[~self._deep] = np.abs(ratios - 1).max(axis=0)
            values[self._blurred] = peaks
        return values

    def largest_delta(self) -> float:
        """Of eq. 3.19, with the spikes that fall between the points."""
        waves = _wave(self._mode, "uaa"), _wave(self._mode, self.truth)
        return float(self._samples.with_spikes(self.difference("uaa", self.truth), *waves)[1].max())

    def largest_envelope_error(self) -> float:
        """Between the points as well as on them."""
        error = _wave(self._mode, "uaa") - _wave(self._mode, self.truth)
        return float((self._samples.crests(error) / self._mode.envelope).max())
