"""Quasinormal frequencies by convergent sweeps about a Weber map that is frozen at a guess.

On each path the outgoing wave is (α·falling + β·rising)/√ζ′, with α = 1 and β = 0 at the far end.
A sweep is one round of Volterra's equations for α and β. The residual holds ω₀² − ω² as well, so
ω is moved until the two paths' waves are one, with no new map.
"""

from dataclasses import dataclass
from itertools import combinations

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.paths import ComplexPath, PathShape, varied_paths
from ..reference.overtones import SAME_MODE
from ..reference.wronskian_zeros import measured_error
from ..special import chebyshev
from ..support import deadline
from ..support.arrays import ComplexArray
from .pair import turning_points
from .weber_map import Anchor, WeberBasis

_MOST = int(limits.SWEEPS.high)
_SETTLED = 1e-14
_ROUNDING = 1e-9  # a change below this that no longer shrinks
# The map is frozen at the mode cut to this many decimals, so no result depends on the seed.
_GUESS_DECIMALS = 4
_FROM_THE_END = chebyshev.TO_SHARE_INTEGRAL - chebyshev.TO_SHARE_INTEGRAL[:, -1:]


class _Frozen:
    """Both paths, as one row of panels: the left path's, then the right's."""

    def __init__(
        self, barrier: Barrier, laid: tuple[ComplexPath, ComplexPath], anchor: Anchor
    ) -> None:
        self.omega = anchor.omega
        paths = [WeberBasis(_refined(barrier, path, self.omega), anchor) for path in laid]
        self._split = len(paths[0].measure)
        falling, rising, measure, self._residual = (
            np.concatenate([getattr(path, name) for path in paths])
            for name in ("falling", "rising", "measure", "residual")
        )
        self._waves = np.array([falling, rising])
        self._kernels = np.array([-rising, falling]) * measure
        self._peaks = [path.at_peak for path in paths]
        # Row i adds up the panels beyond panel i on its own path.
        panel = np.arange(len(measure))
        is_left = panel < self._split
        self._beyond = ((panel[:, None] > panel) & (is_left[:, None] == is_left)).astype(complex)

    def mismatch(self, omega: complex, sweeps: int | None) -> complex:
        """The Wronskian of the two outgoing waves. None sweeps until it stops changing."""
        deadline.check()
        kernels = self._kernels * (self._residual + self.omega**2 - omega**2)
        wave, last = self._waves[0], np.zeros((2, 2))
        change = np.inf
        for _ in range(sweeps or _MOST):
            parts = (kernels * wave) @ _FROM_THE_END
            parts += (parts[..., 0] @ self._beyond)[..., None]
            parts[0] += 1
            wave = parts[0] * self._waves[0] + parts[1] * self._waves[1]
            shares = parts[:, [0, self._split], 0]
            before, change = change, np.abs(shares - last).max() / np.abs(shares).max()
            if sweeps is None and (change <= _SETTLED or 0.7 * before < change < _ROUNDING):
                break
            last = shares
        else:
            if sweeps is None:
                raise AccuracyError(f"{_MOST} sweeps do not settle")
        left, right = self._peaks[0] @ shares[:, 0], self._peaks[1] @ shares[:, 1]
        return complex(left[0] * right[1] - left[1] * right[0])

    def root(self, sweeps: int | None = None) -> complex:
        """By the secant method."""
        last, omega = self.omega * (1 + 1e-6), self.omega
        before = self.mismatch(last, sweeps)
        for _ in range(20):
            value = self.mismatch(omega, sweeps)
            if value == before:
                return omega
            step = value * (omega - last) / (before - value)
            if not abs(step) < 0.3 * abs(omega):
                break
            # The error left is about the product of the last two steps.
            is_settled = abs(step) * abs(omega + step - last) < 1e-16 * abs(omega) ** 2
            last, before, omega = omega, value, omega + step
            if is_settled:
                return omega
        raise AccuracyError("its sweeps have no root near the guess")


def _refined(barrier: Barrier, path: ComplexPath, omega: complex) -> ComplexPath:
    """With panels that also resolve √(V − ω²), whose branch points the path passes."""
    for _ in range(8):
        inverse = 1 / (path.local[0] - omega**2)
        rough = chebyshev.tail(inverse) > 1e-11 * np.abs(inverse).max(axis=1)
        if not rough.any():
            return path
        path = ComplexPath.on(barrier, path.side, chebyshev.subdivide(path.edges, 1 + 2 * rough), 3)
    raise AccuracyError("its path runs into a turning point")


@dataclass(frozen=True)
class Converged:
    omega: complex
    error: float
    _frozen: _Frozen

    def after(self, sweeps: int) -> tuple[complex, float]:
        """The root with so many sweeps, and its distance from the limit."""
        omega = self._frozen.root(sweeps)
        return omega, abs(omega - self.omega) + self.error


@np.errstate(all="ignore")  # a map that is not finite fails the checks below
def converged(
    barrier: Barrier, overtone: int, seed: complex, shapes: tuple[PathShape, PathShape]
) -> Converged:
    """The mode beside `seed`, on paths near those shapes.

    The error is measured between two paths, since the sweeps on one can stall unseen.
    """
    anchor = _anchor(barrier, overtone, seed)
    found: list[tuple[ComplexArray, _Frozen]] = []
    reason = "two paths do not agree on it"
    for paths in varied_paths(barrier, shapes, np.array([seed]), terms=3):
        try:
            frozen = _Frozen(barrier, paths, anchor)
            omega = frozen.root()
            if not abs(omega - seed) < SAME_MODE * barrier.spacing:
                continue
            if not found and _rounded(barrier, omega) != anchor.omega:
                anchor = _anchor(barrier, overtone, omega)
                frozen = _Frozen(barrier, paths, anchor)
                omega = frozen.root()
        except AccuracyError as refusal:
            reason = refusal.reason
            continue
        found.append((np.asarray(omega), frozen))
        if len(found) > 1:
            error, best = min(
                (float(measured_error(found[one][0], found[other][0])), one)
                for one, other in combinations(range(len(found)), 2)
            )
            if error < 1e-11 * abs(seed):
                break
    if len(found) < 2:
        raise AccuracyError(reason)
    return Converged(complex(found[best][0]), error, found[best][1])


def _rounded(barrier: Barrier, omega: complex) -> complex:
    return barrier.spacing * complex(np.round(omega / barrier.spacing, _GUESS_DECIMALS))


def _anchor(barrier: Barrier, overtone: int, omega: complex) -> Anchor:
    guess = _rounded(barrier, omega)
    pair = turning_points(barrier.potential, barrier.peak, guess, overtone)
    return Anchor.of(barrier, pair, guess)
