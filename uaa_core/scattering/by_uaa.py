"""Scattering by UAA: which sweeps run at each k, and how the error is found.

A result at a given order or number of sweeps is set beside the limit that sweeps converge to, and
its error is its distance from there. No other method is consulted.
"""

import contextlib

import numpy as np
from scipy.special import expit

from .. import limits
from ..errors import AccuracyError
from ..far_field.adiabatic import SETTLED, FarField
from ..far_field.contour import contour
from ..far_field.route import Ends, bands, real_route
from ..support import deadline
from ..support.arrays import Array, FloatArray
from . import plane_waves, uniform
from .estimates import Estimates
from .result import Outcome
from .uniform import Recipe

_MOST_SWEEPS = int(limits.SWEEPS.high)
# To judge a result by, the limit's own error in ln(R/T) must be below the first of these, and below
# the second as a share of their distance. Asking for more would send most k off the real axis.
_ROUGH = 1e-3
_SHARE = 0.1
# Below this ln(R/T), what a few sweeps leave at the ends of the real axis would swamp R.
_FAINT = -14.0
_CONVERGED = Recipe(0.0, 1, _MOST_SWEEPS, limits.TOLERANCE.low)


def by_uaa(
    far_field: FarField, k: FloatArray, recipe: Recipe
) -> tuple[Estimates, AccuracyError | None]:
    """ln(R/T) at each k, for k² above V at both ends, and the reason for the first value left out.

    With a tolerance: sweeps on the uniform solution, then on plane waves for any k that those leave
    short, and then off the real axis. Without: the order or the sweeps asked for, with the plane
    waves' limit as the bounds. "Scattering" in docs/method.md has the table.
    """
    for side in (-1, 1):
        far_field.boundary(float(k.min()), side)  # refuses if V never settles
    if recipe.tolerance:
        swept = _swept(far_field, k, recipe)
        _converge(far_field, k, swept, np.full(len(k), recipe.tolerance), recipe.sweeps)
        return swept, None
    limit = Estimates.unknown(len(k))
    _on_real_axis(far_field, k, limit, _MOST_SWEEPS)
    if far_field.has_breaks:  # breaks far apart take too many panels, and no contour passes them
        short = np.flatnonzero(limit.error > _ROUGH)
        limit.improve(short, _swept(far_field, k[short], _CONVERGED))
    value, refusal = np.full(len(k), np.nan), None
    if recipe.sweeps:
        clear = (limit.value > _FAINT) | far_field.has_breaks
        value[clear] = _swept(far_field, k[clear], recipe).value
        for index in np.flatnonzero(np.isnan(value)).tolist():
            try:
                value[index] = _few_sweeps(far_field, k[[index]], clear[index], recipe.sweeps)
            except AccuracyError as reason:
                refusal = refusal or reason
    else:
        for index, each in enumerate(k.tolist()):
            deadline.check()
            try:
                found = uniform.asymptotic(far_field, each, recipe.q0_squared, recipe.order)
                value[index] = _by_pieces(far_field, k[[index]], recipe) if found is None else found
            except AccuracyError as reason:
                refusal = refusal or reason
    # Nothing is gained by measuring how far from the truth a reflection of 0 is.
    with np.errstate(invalid="ignore"):
        wanted = np.clip(_SHARE * np.abs(value - limit.value), 1e-9, _ROUGH)
    wanted = np.where(np.isfinite(value), np.nan_to_num(wanted, nan=_ROUGH), np.inf)
    _off_axis(far_field, k, limit, wanted, _MOST_SWEEPS)
    return Estimates(value, limit.least, limit.most), refusal


def held_to(recipe: Recipe, found: Estimates) -> Outcome:
    """R stands where it meets the recipe's tolerance, and T where either does."""
    assert recipe.tolerance
    resolved = found.error <= recipe.tolerance
    stands = resolved | (found.transmission_error < recipe.tolerance * expit(-found.value))
    found.value[~stands] = np.nan
    refusal = AccuracyError(
        f"{recipe.sweeps} sweeps do not reach a tolerance of {recipe.tolerance:g}.",
        "Allow more sweeps." if recipe.sweeps < limits.SWEEPS.high else "Raise the tolerance.",
    )
    return Outcome(found, resolved, refusal)


def _by_pieces(far_field: FarField, k: FloatArray, recipe: Recipe) -> float:
    """ln(R/T) at one k with no sweeps, from the wave carried through several pieces."""
    edges = np.array([[far_field.boundary(k[0], side)] for side in (1, -1)])
    ends = Ends.at(far_field.potential, k, edges)
    amplitude, _ = uniform.reflected(
        far_field, k[0], recipe, edges[:, 0], ends.excess[:, 0] - 1j * k
    )
    return float(ends.log_ratio(np.array([amplitude]))[0])


def _swept(far_field: FarField, k: FloatArray, recipe: Recipe) -> Estimates:
    """Sweeps on the uniform solution, wherever one fits the whole line."""
    reflected, error = np.full(len(k), np.nan), np.full(len(k), np.inf)
    if not len(k):
        return Estimates.unknown(0)
    edges = np.array([[far_field.boundary(each, side) for each in k] for side in (1, -1)])
    ends = Ends.at(far_field.potential, k, edges)
    rates = ends.excess - 1j * k
    for index, each in enumerate(k.tolist()):
        with contextlib.suppress(AccuracyError):  # plane waves take over
            reflected[index], error[index] = uniform.reflected(
                far_field, each, recipe, edges[:, index], rates[:, index]
            )
    found = Estimates.of(reflected, error, ends.log_scale, ends.scale_error)
    refused = np.flatnonzero(np.isnan(reflected))
    found[refused] = Estimates.unknown(len(refused))
    return found


def _few_sweeps(far_field: FarField, k: FloatArray, is_clear: bool, sweeps: int) -> float:
    """ln(R/T) at one k by plane waves, on its own route, so that no other k affects it.

    `is_clear` says that R is large enough for the real axis.
    """
    corners: Array = _real_route(far_field, k[0])
    if not is_clear:
        with contextlib.suppress(AccuracyError):
            corners = contour(far_field, k[0]).corners
    return float(plane_waves.reflect(far_field.potential, k, corners, sweeps).value[0])


def _real_route(far_field: FarField, k: float) -> FloatArray:
    """With ends so far out that what they reflect is rounding even against a weak V."""
    with contextlib.suppress(AccuracyError):  # the stricter ends may lie beyond the survey
        return real_route(far_field, k, SETTLED * far_field.weakness(k))
    return real_route(far_field, k)


def _converge(
    far_field: FarField, k: FloatArray, found: Estimates, wanted: FloatArray, sweeps: int
) -> None:
    """Improve whatever in `found` has a larger error than is wanted."""
    short = np.flatnonzero(found.error > wanted)
    better = found[short]
    _on_real_axis(far_field, k[short], better, sweeps)
    found[short] = better
    _off_axis(far_field, k, found, wanted, sweeps)


def _on_real_axis(far_field: FarField, k: FloatArray, found: Estimates, sweeps: int) -> None:
    """Improve `found` by plane waves along the real axis, wherever they do better."""
    for band in bands(k):
        with contextlib.suppress(AccuracyError):
            corners = _real_route(far_field, float(k[band[0]]))
            found.improve(band, plane_waves.reflect(far_field.potential, k[band], corners, sweeps))


def _off_axis(
    far_field: FarField, k: FloatArray, found: Estimates, wanted: FloatArray, sweeps: int
) -> None:
    """A contour made for the lowest k that needs one is tried for its neighbours too."""
    waiting = np.flatnonzero((found.error > wanted) & ~(found.value > 0))
    while len(waiting):
        band = waiting[next(bands(k[waiting]))]
        with contextlib.suppress(AccuracyError):
            corners = contour(far_field, float(k[band[0]])).corners
            found.improve(band, plane_waves.reflect(far_field.potential, k[band], corners, sweeps))
        waiting = waiting[(waiting != band[0]) & (found.error > wanted)[waiting]]
