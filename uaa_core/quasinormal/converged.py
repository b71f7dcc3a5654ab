"""Quasinormal frequencies by convergent sweeps, about Weber functions built at a nearby ω₀.

On each complex path the outgoing wave is (a·falling + b·rising)/√ζ′, with a = 1 and b = 0 at the
far end. `special.volterra` carries a and b in to the peak. Its residual is the map's own plus
ω₀² − ω², so ω can be moved with no new map, until the two paths' waves have Wronskian zero.
"""

from dataclasses import dataclass, replace
from functools import partial
from itertools import combinations, islice

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.paths import SHAPES, ComplexPath, PathShape, varied_paths
from ..reference.overtones import SAME_MODE
from ..reference.wronskian_zeros import measured_error
from ..special import chebyshev, roots, volterra
from ..support.arrays import Array, ComplexArray
from .pair import turning_points
from .weber_map import MapAtPeak, WeberBasis

_MOST_SWEEPS = int(limits.SWEEPS.high)
_LAST_TERM = 1e-14  # against a and b at the peak; the next is far smaller, and so rounding
# ω₀ is the mode cut to this many decimals, in spacings, so that no result depends on the seed.
# Fewer would leave a larger ω₀² − ω² to sweep away.
_GUESS_DECIMALS = 4
# Two paths that agree this well, relative to |ω|, have met every tolerance, so no third is tried.
_AGREEMENT = 1e-11
# In widths, where a ray may start to pass beyond a singularity. Farther loses more to rounding.
_FAR_REACHES = 1.8, 3.0


class _Matching:
    """The outgoing waves of a left and a right path, and their Wronskian at the peak."""

    def __init__(
        self, barrier: Barrier, paths: tuple[ComplexPath, ComplexPath], at_peak: MapAtPeak
    ) -> None:
        self._omega, self._spacing = at_peak.omega, barrier.spacing
        sides = [WeberBasis(_refined(barrier, path, self._omega), at_peak) for path in paths]
        self._at_peak = np.array([side.at_peak for side in sides])
        # As (side, panel, node), from the far end in. The shorter side begins with empty panels.
        rows = np.zeros((4, 2, max(len(side.measure) for side in sides), chebyshev.NODES), complex)
        for index, side in enumerate(sides):
            outward = rows[:, index, ::-1, ::-1]
            outward[:, : len(side.measure)] = (
                side.falling,
                side.rising,
                -side.measure,
                side.residual,
            )
        self._falling, self._rising, self._measure, self._residual = rows

    def wronskian(self, omega: ComplexArray, sweeps: int | None) -> Array:
        """At each ω, after so many sweeps. With None they go on until they add only rounding."""
        residual = self._residual + (self._omega**2 - omega**2)[:, None, None, None]
        terms = volterra.sweeps(
            self._falling, self._rising, residual * self._measure, self._falling
        )
        shares = np.zeros((2, len(omega), 2), complex)  # (a or b, ω, side)
        shares[0] = 1
        for added, _ in islice(terms, sweeps or _MOST_SWEEPS):
            shares += (last := added[..., -1, -1])
            if sweeps is None and np.abs(last).max() <= _LAST_TERM * np.abs(shares).max():
                break
        else:
            if sweeps is None:
                raise AccuracyError(f"{_MOST_SWEEPS} sweeps do not settle")
        left, right = self._at_peak @ shares.transpose(2, 0, 1)
        return np.asarray(left[0] * right[1] - left[1] * right[0])

    def root(self, sweeps: int | None = None) -> complex:
        wronskian, longest = partial(self.wronskian, sweeps=sweeps), 0.2 * self._spacing
        (omega,) = roots.secant(wronskian, np.array([self._omega]), longest, 1e-9 * longest)
        if np.isnan(omega):
            raise AccuracyError("its sweeps have no root near the guess")
        return complex(omega)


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
    error: float  # absolute
    _matching: _Matching

    def after(self, sweeps: int) -> tuple[complex, float]:
        """The root with so many sweeps, and its distance from the limit."""
        omega = self._matching.root(sweeps)
        return omega, abs(omega - self.omega) + self.error


@np.errstate(all="ignore")  # a map that is not finite fails the checks below
def converged(
    barrier: Barrier, overtone: int, seed: complex, shapes: tuple[PathShape, PathShape]
) -> Converged:
    """The mode beside `seed`, on paths near those shapes. Refuses if it lands on another mode.

    The error is measured between two pairs of paths, since the sweeps on one can cancel unseen.
    """
    at_peak = _map_near(barrier, overtone, seed)
    found: list[tuple[ComplexArray, _Matching]] = []
    reason = "two paths do not agree on it"
    for paths in varied_paths(barrier, shapes, np.array([seed]), terms=3):
        try:
            matching = _Matching(barrier, paths, at_peak)
            omega = matching.root()
            if not abs(omega - seed) < SAME_MODE * barrier.spacing:
                continue
            if not found and _rounded(barrier, omega) != at_peak.omega:
                at_peak = _map_near(barrier, overtone, omega)
                matching = _Matching(barrier, paths, at_peak)
                omega = matching.root()
        except AccuracyError as refusal:
            reason = refusal.reason
            continue
        found.append((np.asarray(omega), matching))
        if len(found) > 1:
            error, best = min(
                (float(measured_error(found[one][0], found[other][0])), one)
                for one, other in combinations(range(len(found)), 2)
            )
            if error < _AGREEMENT * abs(seed):
                break
    if len(found) < 2:
        raise AccuracyError(reason)
    return Converged(complex(found[best][0]), error, found[best][1])


def round_the_obstacle(barrier: Barrier, overtone: int, seed: complex) -> Converged:
    """For a mode that no usual path serves. In de Sitter space, r = ∞ is in their way."""
    found = []
    for reach in _FAR_REACHES:
        try:
            shapes = SHAPES[0], replace(SHAPES[0], reach=reach)
            found.append(converged(barrier, overtone, seed, shapes))
        except AccuracyError:
            if not found and reach == _FAR_REACHES[-1]:
                raise
    return min(found, key=lambda each: each.error)


def _rounded(barrier: Barrier, omega: complex) -> complex:
    return barrier.spacing * complex(np.round(omega / barrier.spacing, _GUESS_DECIMALS))


def _map_near(barrier: Barrier, overtone: int, omega: complex) -> MapAtPeak:
    guess = _rounded(barrier, omega)
    pair = turning_points(barrier.potential, barrier.peak, guess, overtone)
    return MapAtPeak.of(barrier, pair, guess)
