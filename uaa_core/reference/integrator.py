"""Direct integration of μ″ = (V − k²) μ, from values of V alone.

Each step is the sixth-order Magnus step of Blanes, Casas and Ros, which is
exact for constant V. The equation is linear, so all steps are formed at once and then multiplied.
The mesh starts from cells that resolve V, and never depends on where the answer is wanted.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..potentials.joined import Joined
from ..special import chebyshev
from ..special.blocks import in_blocks
from ..special.stepping import cosh_and_sinhc, product, running_products
from ..special.waves import (
    InitialValues,
    Solution,
    Wave,
    check_loss,
    fit,
    loss_on_the_way,
    slope_unit,
)
from ..support import deadline
from ..support.arrays import Array, FloatArray

# Where a step samples V, as shares of its length.
_GAUSS = 0.5 + math.sqrt(0.15) * np.array([[-1], [0], [1]])
# Of each cell. Fewer would nearly always be rejected.
_FIRST_PIECES = 4
# A whole step against its halves, which are kept and are 63 times better. Rounding allows little
# less.
_STEP_TOLERANCE = 2e-13
#: What each step that is kept may be wrong by, as a share of the solution.
STEP_ERROR = _STEP_TOLERANCE / 63
# Into which a rejected step is cut at once. The error of a step that is far too long says little.
_MOST_PIECES = 24
# Past this phase a step and its halves can miss the same part of V's effect, and so agree.
_ALIASING_PHASE = 2.0
# About 30 MB of matrices.
_MOST_STEPS = 400_000
# Steps times energies that are tried at once, so that they stay in cache.
_BLOCK = 8192


@dataclass(frozen=True)
class Equation:
    """μ″ = (V − k²) μ, for a row of energies k² that share one mesh."""

    potential: Callable[[Array], Array]
    energy: FloatArray

    def steps(self, origin: Array, step: Array) -> "_Steps":
        """The matrices exp Ω that carry (μ, μ′) over steps from `origin`, for each energy.

        Ω is the Magnus series of [[0, 1], [V − k², 0]] to sixth order, from V at three Gauss
        points. It is traceless, so exp Ω = cosh s + Ω sinh(s)/s with s² = −det Ω.
        """
        left, centre, right = self.potential(origin + _GAUSS * step)
        square = step * step
        shifted = centre - self.energy[:, None]
        middle = shifted * square
        tilt = (math.sqrt(15) / 3) * (right - left) * square
        bend = (10 / 3) * ((right - centre) + (left - centre)) * square
        tilt_squared = tilt * tilt
        # The exponent is [[diagonal, upper], [lower, −diagonal]], acting on (μ, step·μ′).
        diagonal = middle * (tilt / 180) + tilt * (bend / 7200 - 1 / 12)
        upper = 1 + tilt_squared / 3600 - bend / 180
        lower = middle * (1 + bend / 180 + tilt_squared / 3600)
        lower += bend * (1 / 12 + bend / 3600) - tilt_squared / 120
        even, odd = cosh_and_sinhc(diagonal * diagonal + upper * lower)
        diagonal *= odd
        over_step = np.divide(1, step, out=np.zeros_like(step), where=step != 0)
        matrices = np.array(
            [[even + diagonal, odd * (upper * step)], [odd * lower * over_step, even - diagonal]]
        )
        return _Steps(matrices, np.sqrt(np.abs(shifted)), np.abs(tilt) + np.abs(bend))


class _Steps(NamedTuple):
    matrices: Array  # (2, 2, k, step); each carries (μ, μ′) over its step
    rate: FloatArray  # √|V − k²|
    unevenness: FloatArray  # how much V changes across the step, times the step's square


def _try_steps(equation: Equation, origin: Array, end: Array) -> tuple[Array, FloatArray]:
    """Each step's halves, as (2, 2, k, step, half), and how many times too large its error is."""
    middle = 0.5 * (origin + end)
    origins, ends = np.concatenate([origin, origin, middle]), np.concatenate([end, middle, end])
    with np.errstate(over="ignore", invalid="ignore"):  # a step far too long is simply cut up
        matrices, rate, unevenness = equation.steps(origins, ends - origins)
        whole, first, second = np.split(matrices, 3, axis=-1)
        error = np.abs(product(second, first) - whole)
        # Slopes count in units of the local wavenumber, or of 1/|y| where that is larger.
        rate = rate[:, : len(origin)] + 1 / (1 + np.abs(middle))
        error = error[0, 0] + error[1, 1] + error[0, 1] * rate + error[1, 0] / rate
        # So a long step is also held to what the leading commutator costs at the worst phase.
        phase = rate * np.abs(end - origin)
        worst = unevenness[: len(origin)] * phase / 180
        error = np.where(phase > _ALIASING_PHASE, np.maximum(error, worst), error)
        # A long step through free space is exact but for the rounding of its phase.
        excess = (error / (_STEP_TOLERANCE + 4e-15 * phase)).max(axis=0)
    return np.stack([first, second], axis=-1), np.nan_to_num(excess, nan=np.inf)


def march(equation: Equation, corners: Array) -> tuple[Array, Array]:
    """Mesh points along a real or complex polygon, and the matrix of each step, as (2, 2, k, step).

    All steps are tried at once. Each that differs too much from its two halves is cut, by as much
    as a seventh-order local error predicts, and its pieces are tried in the next round.
    """
    origin, end = corners[:-1], corners[1:]
    place = np.arange(len(origin), dtype=float)  # along the polygon, to sort the steps at the end
    extent = np.ones(len(origin))
    pieces = np.full(len(origin), _FIRST_PIECES)
    places: list[Array] = []
    points, steps = [], []
    size = max(1, _BLOCK // len(equation.energy))
    while len(origin):
        if pieces.sum() + sum(map(len, places)) > _MOST_STEPS / math.sqrt(len(equation.energy)):
            raise AccuracyError("The numerical solution needs too many steps.", "Narrow the range.")
        origin, end = _cut(origin, end, pieces)
        place, following = _cut(place, place + extent, pieces)
        extent, excess = following - place, np.empty(len(origin))
        for block in (slice(first, first + size) for first in range(0, len(origin), size)):
            deadline.check()
            halves, excess[block] = _try_steps(equation, origin[block], end[block])
            good = excess[block] <= 1
            places.append(place[block][good])
            points.append(np.column_stack([0.5 * (origin + end)[block], end[block]])[good])
            steps.append(halves[:, :, :, good])
        bad = excess > 1
        origin, end, place, extent = origin[bad], end[bad], place[bad], extent[bad]
        wanted = 1.3 * np.minimum(excess[bad], 1e30) ** (1 / 7)
        pieces = np.minimum(np.ceil(wanted), _MOST_PIECES).astype(np.intp)

    order = np.argsort(np.concatenate(places))
    mesh = np.concatenate([corners[:1], np.concatenate(points)[order].ravel()])
    joined = np.concatenate(steps, axis=3)
    steps.clear()  # each copy may take 30 MB
    joined = joined[:, :, :, order]
    return mesh, joined.reshape(2, 2, len(equation.energy), -1)


def _cut(origin: Array, end: Array, pieces: Array) -> tuple[Array, Array]:
    """Cut each interval into equal pieces whose ends meet exactly."""
    last = np.cumsum(pieces)
    index = np.arange(last[-1]) - np.repeat(last - pieces, pieces)
    origins = np.repeat(origin, pieces) + index * np.repeat((end - origin) / pieces, pieces)
    ends = np.roll(origins, -1)
    ends[last - 1] = end
    return origins, ends


def check_growth(matrices: Array) -> Array:
    """The matrices themselves, unless they are near overflow."""
    if not (np.abs(matrices) < math.exp(limits.GROWTH + 20)).all():
        raise AccuracyError(
            f"The solution grows by more than {limits.GROWTH:g} e-folds, which doubles "
            "cannot hold.",
            "Raise k, lower the barrier or narrow the range.",
        )
    return matrices


class _IntegratedBasis:
    """The solutions with (μ, μ′) = (1, 0) and (0, 1) at the start."""

    wronskian = 1.0

    def __init__(self, equation: Equation, edges: FloatArray, initial: InitialValues) -> None:
        self._equation, self._start = equation, initial.start
        meshes, matrices = [np.array([initial.start])], [np.eye(2)[..., None]]
        for end in initial.ends:
            mesh, steps = march(equation, chebyshev.between(edges, initial.start, end))
            meshes.append(mesh[1:])
            with np.errstate(over="ignore", invalid="ignore"):
                matrices.append(check_growth(running_products(steps[:, :, 0])))
        mesh = np.concatenate(meshes)
        order = np.argsort(mesh, kind="stable")
        self._mesh, self._matrices = mesh[order], np.concatenate(matrices, axis=-1)[..., order]

    def loss(self, initial: InitialValues) -> float:
        """Every step rounds, so a solution may be lost far from the start, as beyond a well."""
        value, slope = self._matrices[:, 0] * initial.value + self._matrices[:, 1] * initial.slope
        y, energy = self._mesh, self._equation.energy[0]
        potential = self._equation.potential
        rate = np.sqrt(np.abs(potential(y) - energy)) + 1 / (1 + np.abs(y))
        if isinstance(potential, Joined):
            typical = max(abs(energy) ** 0.5, 1 / (1 + y[-1] - y[0]))
            rate = slope_unit(rate, potential.stretch_length(y), typical)
        start = int(y.searchsorted(self._start))
        outward = slice(start, None), slice(start, None, -1)
        return max(loss_on_the_way(Wave(value[way], slope[way]), rate[way]) for way in outward)

    def __call__(self, y: FloatArray) -> FloatArray:
        return in_blocks(self._evaluate, y)

    def _evaluate(self, y: FloatArray) -> FloatArray:
        """One short step onward from the last mesh point before each y."""
        mesh = self._mesh
        before = np.where(y > self._start, mesh.searchsorted(y, "right") - 1, mesh.searchsorted(y))
        before = before.clip(0, len(mesh) - 1)
        steps = self._equation.steps(mesh[before], y - mesh[before]).matrices
        return product(steps[:, :, 0], self._matrices[..., before]).swapaxes(0, 1).reshape(4, -1)


def integrate(
    potential: Callable[[Array], Array], edges: FloatArray, energy: float, initial: InitialValues
) -> Solution:
    """The mode, good to 1e-9 of the largest |μ| met so far. `edges` bound cells that resolve V."""
    basis = _IntegratedBasis(Equation(potential, np.array([energy])), edges, initial)
    check_loss(basis.loss(initial))
    return fit(basis, initial, abs(energy) ** 0.5).checked()
