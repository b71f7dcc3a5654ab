"""The modes of a cavity between peaks, numbered by their damping.

They lie in a row along the real axis, about `Cavity.spacing` apart, and the least damped may be far
below the peaks. So the whole row is searched down to some damping, from near ω = 0 to where it has
sunk below that. No one path serves so wide a range, which is therefore cut into bands. In each, the
argument principle counts the Wronskian's zeros, and collocation must find the same ones.
"""

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.cavity import Cavity
from ..far_field.paths import SHAPES, BlockedError, ComplexPath, PathShape, outgoing_path
from ..support.arrays import ComplexArray, FloatArray
from . import collocation
from .shooting import Shooting
from .wronskian_zeros import Region, agreed, zeros_in

# In spacings. Each search runs from one of these −Im ω to the next. Rounding ends them.
_DEPTHS = -0.3, 0.17, 0.53, 1.2, 2.2, 3.6
# The strip along the imaginary axis that is left out, as a share of the spacing or of the search's
# depth. The lowest mode has half a wave in the cavity, or over a quarter if the peaks are low.
_LEAST = 0.3
_SAME = 0.01  # how near collocation's mode must be to shooting's
_BAND = 4  # the ratio of a band's ends. A wider one needs a path both long and fine
_BETWEEN = PathShape(1.44, 1.8)  # long waves need long rays, and one at 1.55 skirts poles for long
_MOST_MODES = 150  # in the row; each costs time


def trapped_modes(cavity: Cavity) -> Iterator[tuple[complex, float]]:
    """Overtones 0, 1, … in turn, each with its error, and then an `AccuracyError`."""
    given, cause = 0, "it is too heavily damped"
    omega, error = np.empty(0, complex), np.empty(0)
    try:
        for depths in pairwise(cavity.spacing * depth for depth in _DEPTHS):
            more, errors = _row(cavity, *depths, omega.real.max(initial=0))
            omega, error = np.append(omega, more), np.append(error, errors)
            # Each must be surely more damped than the one before, and less than the one after.
            gaps = np.diff(-omega.imag, prepend=0, append=np.inf)
            is_clear = gaps > np.append(error, 0) + np.append(0, error)
            for n in range(given, len(omega)):
                if not is_clear[: n + 2].all():
                    raise AccuracyError(
                        "its damping, by which it is numbered, differs from "
                        f"{'that of the next' if is_clear[n] else '0'} by less than rounding"
                    )
                yield complex(omega[n]), float(error[n])
                given += 1
    except AccuracyError as refusal:
        cause = "V " * isinstance(refusal, BlockedError) + refusal.reason
    raise AccuracyError(
        f"Overtone {given} of the waves trapped between V's peaks cannot be found: {cause}.",
        f"Ask for overtones below {given}." if given else "`ringdown` shows their echoes.",
    )


@np.errstate(all="ignore")  # a Wronskian that is lost in rounding fails the count
def _row(
    cavity: Cavity, shallowest: float, deepest: float, highest: float
) -> tuple[ComplexArray, FloatArray]:
    """Every mode with −Im ω between those, least damped first, and the errors.

    The search goes on well past the last that it finds, and past Re ω = `highest`.
    """
    spacing = cavity.spacing
    # Above a peak, |R| falls like e^(−πΔω/its spacing), and a mode has |R₁R₂| e^(2|Im ω|L) = 1.
    sharpest = max(cavity.left.spacing, cavity.right.spacing)
    most = math.sqrt(cavity.height) + sharpest * deepest / spacing + 2.5 * spacing
    low, bands = _LEAST * max(spacing, deepest), []
    while low < max(most, highest + 2.5 * spacing):
        if max(low, most) > _MOST_MODES * spacing:
            raise AccuracyError("the peaks hold too many modes to count")
        high = min(_BAND * low, max(most, 1.1 * low + 3 * spacing))
        bands.append(_band(cavity, Region(low, high, shallowest, deepest)))
        low, highest = high, bands[-1][0].real.max(initial=highest)
    omega, error = (np.concatenate(each) for each in zip(*bands, strict=True))
    order = np.argsort(-omega.imag)
    return omega[order], error[order]


def _band(cavity: Cavity, region: Region) -> tuple[ComplexArray, FloatArray]:
    """The modes in the region, and their errors."""
    spacing, largest = cavity.spacing, math.hypot(region.most, region.deepest)
    (left, left_shape), (right, right_shape) = (
        _path(barrier, side, region) for barrier, side in ((cavity.left, -1), (cavity.right, 1))
    )
    paths = cavity.from_the_middle((left, right), largest)
    shooting = Shooting(cavity.left, paths, largest)
    roots = zeros_in(shooting, region, spacing)
    if roots is None:  # modes crowd at the bottom of a well, and just below the peaks
        roots = zeros_in(shooting, region, spacing / 5)
    if roots is None:
        raise AccuracyError("its neighbours cannot be counted")
    counted = collocation.on_paths(cavity.left.potential, paths)
    # The two may put a mode on different sides of the region's edge.
    is_near = np.abs(roots[:, None] - counted) < _SAME * spacing
    is_inside = np.ones(len(counted), bool)
    for nudge in _SAME * spacing * np.array([1 + 1j, -1 - 1j]):
        is_inside &= np.isin(counted + nudge, region.holds(counted + nudge))
    if not is_near.any(axis=1).all() or (is_inside & ~is_near.any(axis=0)).any():
        raise AccuracyError("an independent count does not confirm shooting's")
    if not len(roots):
        return roots, np.empty(0)
    varied = cavity.varied_paths((left_shape, right_shape), roots)
    omega, error = agreed(cavity.left, varied, roots, spacing)
    if not np.isfinite(error).all():
        raise AccuracyError("two paths do not agree on its neighbours")
    return omega, error


def _path(barrier: Barrier, side: int, region: Region) -> tuple[ComplexPath, PathShape]:
    """One that is clear and serves the region. Too steep a ray passes near to poles."""
    steepest = math.atan2(region.deepest, region.least)
    best = max(steepest + 0.25, 1.0)
    shapes = [shape for shape in (*SHAPES, _BETWEEN) if shape.angle > steepest + 0.1]
    corners = region.grid(region.most)[:, [0, -1]].ravel()
    for shape in sorted(shapes, key=lambda shape: (abs(shape.angle - best), -shape.reach)):
        try:
            return outgoing_path(barrier, side, shape, corners, is_exact=False), shape
        except BlockedError as blocked:
            obstacle = blocked
    raise obstacle
