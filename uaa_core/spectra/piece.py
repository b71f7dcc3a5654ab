"""A stretch of V(φ) between two breaks: where it is proved smooth, and where it plunges."""

from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..formulas import evaluation, survey
from ..formulas.steps import Term
from ..potentials.profile import widening_edges
from ..special import chebyshev
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property

#: The largest |φ|, in Planck masses. V is surveyed this far, whether the field goes there or not.
FARTHEST = 100.0
#: The cells from which a survey starts. They reach just past that.
FIRST_CELLS = widening_edges(0.5, FARTHEST)

# The least q in V_φ ∝ distance^(−q) that counts as a plunge. A logarithm has 1.
_LEAST_STEEPNESS = 1 - 1e-4
_DECADES = 14  # over which a singularity is approached, unless φ runs out of digits first


def scaled_series(
    term: Term, at: Array | float, terms: int, factor: float, planck_mass: float
) -> Array:
    """Taylor coefficients with G = 1, of `factor` times a V that is typed in other units."""
    if planck_mass == 1:
        return factor * evaluation.expand(term, np.asarray(at), terms)
    found = evaluation.expand(term, planck_mass * np.asarray(at), terms)
    return np.asarray((found.T * (factor * planck_mass ** np.arange(-4, terms - 4))).T)


@dataclass(frozen=True, eq=False)
class Piece:
    """V from `low` to `high`, with G = 1. Its `term` has no switch, and goes on past both ends."""

    term: Term
    low: float
    high: float
    factor: float
    planck_mass: float

    def series(self, at: Array | float, terms: int) -> Array:
        return scaled_series(self.term, at, terms, self.factor, self.planck_mass)

    @cached_property
    def _cells(self) -> survey.Survey:
        edges = self.planck_mass * chebyshev.between(FIRST_CELLS, self.low, self.high)
        if not (whole := survey.survey(self.term, edges)).is_cut_short:
            return whole
        # Wiggles far from the field's path must not use up the cells that it needs.
        parts = [survey.survey(self.term, edges[n : n + 2]) for n in range(len(edges) - 1)]
        return survey.Survey(
            np.concatenate([edges[:1], *(part.edges[1:] for part in parts)]),
            np.concatenate([part.smooth for part in parts]),
            any(part.is_cut_short for part in parts),
        )

    @cached_property
    def edges(self) -> FloatArray:
        """Of the cells on which V is proved smooth, which are narrow wherever it has a feature."""
        return self._cells.edges / self.planck_mass

    @cached_property
    def _faults_before(self) -> Array:
        """How many cells below each edge are not smooth."""
        return np.append(0, np.cumsum(~self._cells.smooth))

    def cells_crossed(self, phi: FloatArray) -> int:
        """A step that crosses few can miss no feature."""
        first, last = self.edges.searchsorted([phi.min(), phi.max()])
        return int(last - first)

    def is_smooth(self, phi: FloatArray) -> bool:
        """Whether V is smooth over the whole range of these values."""
        low, high = phi.min(), phi.max()
        first = max(self.edges.searchsorted(low) - 1, 0)
        last = min(self.edges.searchsorted(high, "right"), len(self.edges) - 1)
        faults = self._faults_before
        return bool(max(-low, high) <= FARTHEST and faults[first] == faults[last])

    def check_smooth(self, phi: FloatArray) -> None:
        if self.is_smooth(phi):
            return
        if np.abs(phi).max() > FARTHEST:
            raise InputError(
                "potential",
                f"lets φ run beyond ±{FARTHEST * self.planck_mass:.3g}: give it a minimum, or say "
                "where inflation stops with end_at=",
            )
        phi = self.planck_mass * phi
        fault = survey.explain(self.term, self._cells, phi.min(), phi.max())
        raise InputError("potential", fault.reason)

    @cached_property
    def _plunges(self) -> list[tuple[float, float]]:
        """Each singularity at which V falls without bound, and the last smooth φ before it.

        At a distance d from one, V_φ ∝ d^(−q), and V has no bound if q ≥ 1. Both follow from
        V_φV_φφφ/V_φφ² = 1 + 1/q and |V_φ/V_φφ| = d/q, so it can be approached a decade at a time.
        """
        smooth = self._cells.smooth
        rims = np.flatnonzero(smooth[:-1] != smooth[1:])
        if not len(rims):
            return []
        # The last smooth φ beside each fault, and the direction from there into it.
        rim, onward = self.edges[rims + 1], np.where(smooth[rims], 1, -1)
        phi, falls = rim, self.series(rim, 1)[0] > 0
        with np.errstate(all="ignore"):
            for _ in range(_DECADES):
                slope, second, third = self.series(phi, 4)[1:] * [[1], [2], [6]]
                steepness = 1 / ((slope / second) * (third / second) - 1)  # q
                distance = onward * steepness * slope / second
                falls &= (onward * slope < 0) & (distance > 0) & (steepness > 0)
                if not falls.any():
                    return []
                point = phi + onward * distance
                has_digits = distance > 1e-11 * np.abs(phi)
                phi = np.where(has_digits, phi + 0.9 * onward * distance, phi)
        falls &= (steepness > _LEAST_STEEPNESS) & (np.abs(point - rim) < 10 * survey.NARROWEST)
        return list(zip(point[falls].tolist(), rim[falls].tolist(), strict=True))

    def past_brink(self, phi: FloatArray, origin: float, margin: float) -> FloatArray:
        """Positive where a field from `origin` has all but reached a plunge of V.

        The *brink* is `margin` times as far from the singularity as the last smooth φ is.
        """
        past = np.full(np.shape(phi), -1.0)
        for point, rim in self._plunges:
            if (origin - point) * (rim - point) > 0:
                past = np.maximum(
                    past, margin * abs(rim - point) - np.sign(rim - point) * (phi - point)
                )
        return past
