"""R/T from the uniform solution on the whole real line, at one k."""

import math
from dataclasses import dataclass

import numpy as np

from ..approximation.approximation import Approximation
from ..approximation.chain import Chain
from ..approximation.comparison import Airy, WeberComparison
from ..approximation.orders import piece_map
from ..approximation.pieces import Piece, across_breaks, by_extrema
from ..approximation.split import Split, split_equation, whole_split
from ..approximation.sweeps import Panels, Sweeper
from ..approximation.zeta_map import ZetaMap
from ..far_field.adiabatic import FarField
from ..potentials.joined import Joined
from ..special.waves import InitialValues, Wave
from ..support.arrays import ComplexArray, FloatArray

# A second peak above this share of the first's height reflects enough to interfere, so that one
# Weber function will not do.
_SECOND_PEAK = 1e-3
# Pieces are swept this much further than ln(R/T) needs, since R may be small.
_RESONANCE_SPARE = 1e-2


@dataclass(frozen=True)
class Recipe:
    """The caller's choices of split, order, sweeps and tolerance."""

    q0_squared: float
    order: int
    sweeps: int
    tolerance: float | None


def _split(far_field: FarField, k: float, q0_squared: float) -> Split | None:
    """The one comparison for the whole line; None if it takes several pieces."""
    if far_field.has_breaks:
        return None
    profile = far_field.profile
    heights = [peak.height - min(profile.ends) for peak in profile.peaks]
    if len(heights) > 1 and heights[1] > _SECOND_PEAK * abs(heights[0]):
        return None
    ends = float(profile.edges[1]), float(profile.edges[-2])
    equation = split_equation(far_field.potential, profile, k * k, q0_squared, *ends)
    return whole_split(equation, q0_squared, *ends)


def _pieces(far_field: FarField, energy: float, low: float, high: float) -> list[Piece]:
    potential = far_field.potential
    if isinstance(potential, Joined):
        return across_breaks(potential, energy, low, high)
    return by_extrema(split_equation(potential, far_field.profile, energy, 0, low, high), low, high)


def asymptotic(far_field: FarField, k: float, q0_squared: float, order: int) -> float | None:
    """ln(R/T) = 2πa = πζ₀², with ζ₀² at that order. With no turning point no order reflects.

    None where it takes several pieces, whose reflections interfere.
    """
    found = _split(far_field, k, q0_squared)
    if found is None:
        return None
    comparison = found.comparison
    if not isinstance(comparison, WeberComparison):
        return math.inf if isinstance(comparison, Airy) else -math.inf
    if order > 1:
        comparison = ZetaMap(found, found.centre, found.centre, order).comparison
    return math.pi * comparison.polynomial[0]


def reflected(
    far_field: FarField, k: float, recipe: Recipe, ends: FloatArray, rates: ComplexArray
) -> tuple[float, float]:
    """The reflected amplitude and its error, once the transmitted wave is carried across.

    `ends` are right and left, and `rates` are μ′/μ there of the wave that moves left.
    """
    right, left = ends.tolist()
    initial = InitialValues(right, 1, rates[0], left, right)

    def measured(wave: Wave) -> tuple[float, float]:
        value, slope = wave
        return float(abs(slope - rates[1] * value)), float(abs(slope) + abs(rates[1] * value))

    found = _split(far_field, k, recipe.q0_squared)
    if found is None:
        tolerance = recipe.tolerance and _RESONANCE_SPARE * recipe.tolerance
        cut = _pieces(far_field, k * k, left, right)
        chain = Chain(cut, initial, recipe.order, recipe.sweeps, tolerance)
        wave, share = chain.at_end()
        amplitude, size = measured(wave)
        return amplitude, share * size
    zeta_map = piece_map(Piece(found, left, right), recipe.order, is_swept=True)
    unswept = Approximation(zeta_map, initial)
    sweeper = Sweeper(Panels(zeta_map, right, left), unswept.unswept)
    floor = unswept.floor
    for _ in range(recipe.sweeps):
        with np.errstate(over="ignore", invalid="ignore"):
            sweeper.sweep()
        amplitude, size = measured(sweeper.at_end())
        enough = recipe.tolerance and max(0.25 * recipe.tolerance * amplitude / size, floor)
        if enough and sweeper.change < enough:
            break
    return amplitude, size * (sweeper.change + floor * sweeper.loss)
