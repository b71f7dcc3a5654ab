"""Split V − k² = g + q (eq. 2.2), find the turning points of g, and choose the comparison.

q is the share q₀²/β₀² of V, with β₀² that of the Pöschl–Teller barrier which fits the peak.
For Pöschl–Teller itself that is eq. 3.2. A potential with no lone barrier has q = 0.
"""

from dataclasses import dataclass, field, replace

import numpy as np

from .. import limits
from ..errors import InputError
from ..potentials.altered import Altered
from ..potentials.base import Pair, Potential, TurningPoints
from ..potentials.joined import Joined
from ..potentials.profile import Peak, Profile
from ..support.arrays import FloatArray
from .comparison import Airy, Comparison, LiouvilleGreen, WeberComparison
from .pair import SplitEquation

#: The paper's "k ≫ β" is taken to begin at this k/β.
FAR_ABOVE = 3.0

# In radians or widths. Farther from a pole, q = 0 does as well as Langer's split.
_NEAR_POLE = 0.1


def paper_q0_squared(k: float, beta: float) -> float:
    """1/24 for k ≫ β (eq. 3.18) and ¼ otherwise (eqs. 3.22 and 3.27); α = 1."""
    return 1 / 24 if k >= FAR_ABOVE * beta else 0.25


def choose_q0_squared(
    potential: Potential, profile: Profile, k: float | None, given: object
) -> float:
    """Check the given q₀², or pick the largest allowed of the paper's value, 1/24 and 0.

    With no k the paper's value is ¼, the only one that gives the exact exponent of R/T.
    """
    ceiling = potential.q0_squared_ceiling(profile)
    if given is not None:
        chosen = limits.Q0_SQUARED.check("q0_squared", given)
        if chosen and isinstance(potential, Joined):
            raise InputError("q0_squared", "must be 0, since no split holds across a jump or kink")
        if chosen and not ceiling:
            raise InputError("q0_squared", "must be 0, since the potential is not a lone barrier")
        if chosen and chosen >= ceiling:
            raise InputError("q0_squared", f"must be below β₀² = {ceiling:.6g}, so that β is real")
        return chosen
    preferred = 0.25
    if k is not None and ceiling > 1 / 24:
        top_of_g = potential.peak_height(profile) * (1 - 1 / (24 * ceiling))
        preferred = paper_q0_squared(k, top_of_g**0.5)
    # The margin keeps a fitted β₀² that equals ¼ but for rounding from leaving β = 1e-8.
    return next((value for value in (preferred, 1 / 24) if value < ceiling * (1 - 1e-12)), 0.0)


@dataclass(frozen=True)
class Split:
    """V − k² = g + q, with the turning points of g and the comparison that they call for."""

    equation: SplitEquation
    q0_squared: float
    comparison: Comparison
    turning_points: TurningPoints
    centre: float  # where ζ = 0, but for a real pair, where it is a point between them
    peak: Peak | None = None  # the one that a complex pair was followed from

    def series(self, y: FloatArray, terms: int) -> tuple[FloatArray, FloatArray]:
        """Taylor coefficients of g and of q about each y."""
        potential = self.equation.potential.series(y, terms)
        g = self.equation.weight * potential
        g[0] -= self.equation.energy
        q = self.equation.share * potential
        for pole in self.equation.poles:
            q -= pole.langer_series(y, terms)
        return g, q

    def summed(self, order: int) -> "Split":
        """A complex pair's split, with the corrections to ζ₀² and the centre up to `order`."""
        equation = self.equation
        k = max(equation.energy, 0) ** 0.5
        pair = equation.potential.known_pair(k, self.q0_squared, summed=True) if k else None
        # The sum of all orders does not depend on the split, so it is taken with q = 0.
        whole = replace(equation, weight=1.0, share=0.0)
        if pair is None and self.peak and not equation.poles:
            pair = whole.complex_pair(self.peak, order)
        if pair is None:
            return self
        return replace(self, comparison=WeberComparison(pair.zeta0_squared), centre=pair.centre)


@dataclass(frozen=True)
class LevelSplit(Split):
    """One with a constant g, for a short piece on which V's derivatives are too large for a map."""

    g: float = field(kw_only=True)

    def series(self, y: FloatArray, terms: int) -> tuple[FloatArray, FloatArray]:
        g, q = super().series(y, terms)
        level = np.zeros_like(g)
        level[0] = self.g
        return level, g + q - level


def split_equation(
    potential: Potential,
    profile: Profile,
    energy: float,
    q0_squared: float,
    low: float,
    high: float,
) -> SplitEquation:
    """The g and q for this energy and range: q = (q₀²/β₀²) V, as above.

    If the range comes close to a pole, the split is Langer's instead: q = −1/(4x²), with x the
    distance from the pole.
    """
    near = _NEAR_POLE / max(abs(energy) ** 0.5, 1)
    poles = tuple(
        pole
        for pole, end in zip(profile.poles, (low, high), strict=True)
        if pole and abs(end - pole.position) <= near and not pole.is_critical
    )
    if poles:
        altered = Altered(potential, poles=poles)
        return SplitEquation(altered, profile.of(altered.series, poles), energy, 1.0, 0.0, poles)
    ceiling = potential.q0_squared_ceiling(profile) if q0_squared else 1.0
    weight, share = (ceiling - q0_squared) / ceiling, q0_squared / ceiling
    return SplitEquation(potential, profile, energy, weight, share)


def whole_split(
    equation: SplitEquation, q0_squared: float, low: float, high: float
) -> Split | None:
    """One of the comparison equations of eq. 2.12, if any fits the whole of [low, high].

    Two turning points round a barrier, real or complex, take Weber's; one takes Airy's; and none
    takes exponentials. None if there are more, or two round a well.
    """
    profile = equation.profile
    if equation.energy > 0:
        known = equation.potential.known_pair(equation.energy**0.5, q0_squared)
        if known:
            return _weber(equation, q0_squared, known)

    crossings, starts_forbidden = profile.crossings(equation.level)
    peak = profile.peak_for(low, high)
    touching = equation.touching_pair(peak) if peak else None
    own_crossings = 2 if peak and peak.height > equation.level else 0
    if touching and not starts_forbidden and len(crossings) == own_crossings:
        return _weber(equation, q0_squared, touching, peak)
    is_barrier = len(crossings) == 2 and not starts_forbidden
    is_step = len(crossings) == 1 and (
        crossings[0] in limits.Y or low <= crossings[0] <= high or equation.potential.strip > 0
    )
    if len(crossings) and not (is_barrier or is_step):
        # No comparison fits the whole line, but those outside the range asked for do not matter.
        starts_forbidden ^= bool(np.count_nonzero(crossings < low) % 2)
        crossings, peak = crossings[(crossings >= low) & (crossings <= high)], None

    points = [float(point) for point in crossings]
    if len(points) > 2 or (len(points) == 2 and starts_forbidden):
        return None
    if len(points) == 2:
        return _weber(equation, q0_squared, equation.real_pair(*points))
    if points:
        slope = -1 if starts_forbidden else 1
        return Split(equation, q0_squared, Airy(slope), (points[0],), points[0])
    pair = equation.complex_pair(peak) if peak and not starts_forbidden else None
    if pair:
        return _weber(equation, q0_squared, pair, peak)
    origin = min(max(0.0, low), high)
    return Split(equation, q0_squared, LiouvilleGreen(1 if starts_forbidden else -1), (), origin)


def _weber(
    equation: SplitEquation, q0_squared: float, pair: Pair, peak: Peak | None = None
) -> Split:
    comparison = WeberComparison(pair.zeta0_squared)
    return Split(equation, q0_squared, comparison, pair.points, pair.centre, peak)
