"""Direct integration of μ″ = (V − k²) μ, from values of V alone.

Each step is the sixth-order Magnus step of Blanes, Casas and Ros, which is
exact for constant V. The equation is linear, so all steps are formed at once and then multiplied.
The mesh starts from cells that resolve V, and never depends on where the answer is wanted.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from .. import deadline, limits
from ..arrays import Array, FloatArray
from ..errors import AccuracyError
from ..special import chebyshev
from ..special.blocks import in_blocks
from ..special.stepping import product, running_products
from ..waves import InitialValues, Solution, fit

_GAUSS = 0.5 + math.sqrt(0.15) * np.array([[-1], [0], [1]])
_FIRST_PIECES = 4
_STEP_TOLERANCE = 2e-13  # a whole step against its halves; the halves are 63 times better
_MOST_PIECES = 24
_MOST_STEPS = 400_000
_BLOCK = 8192


@dataclass(frozen=True)
class Equation:
    """μ″ = (V − k²) μ, for a row of values of k that share one mesh."""

    potential: Callable[[Array], Array]
    k: FloatArray

    def steps(self, origin: Array, step: Array) -> tuple[Array, FloatArray]:
        """The matrices (2, 2, k, step) that carry (μ, μ′) over each step, and √|V − k²| there."""
        left, centre, right = self.potential(origin + _GAUSS * step)
        square = step * step
        shifted = centre - self.k[:, None] ** 2
        middle = shifted * square
        tilt = (math.sqrt(15) / 3) * (right - left) * square
        bend = (10 / 3) * ((right - centre) + (left - centre)) * square
        tilt_squared = tilt * tilt
        # The exponent is [[diagonal, upper], [lower, −diagonal]], acting on (μ, step·μ′).
        diagonal = middle * (tilt / 180) + tilt * (bend / 7200 - 1 / 12)
        upper = 1 + tilt_squared / 3600 - bend / 180
        lower = middle * (1 + bend / 180 + tilt_squared / 3600)
        lower += bend * (1 / 12 + bend / 3600) - tilt_squared / 120
        even, odd = _cosh_and_sinhc(diagonal * diagonal + upper * lower)
        diagonal *= odd
        over_step = np.divide(1, step, out=np.zeros_like(step), where=step != 0)
        matrices = np.array(
            [[even + diagonal, odd * (upper * step)], [odd * lower * over_step, even - diagonal]]
        )
        return matrices, np.sqrt(np.abs(shifted))


def _cosh_and_sinhc(square: Array) -> tuple[Array, Array]:
    """cosh s and sinh(s)/s, from s²."""
    if np.iscomplexobj(square):
        root = np.sqrt(square)
        even, odd = np.cosh(root), np.sinh(root)
    else:
        root = np.sqrt(np.abs(square))
        even, odd = np.cos(root), np.sin(root)
        np.cosh(root, out=even, where=square > 0)
        np.sinh(root, out=odd, where=square > 0)
    return even, np.divide(odd, root, out=np.ones_like(odd), where=root != 0)


def _try_steps(equation: Equation, origin: Array, end: Array) -> tuple[Array, FloatArray]:
    """Each step's halves, as (2, 2, k, step, half), and how many times too large its error is."""
    middle = 0.5 * (origin + end)
    origins, ends = np.concatenate([origin, origin, middle]), np.concatenate([end, middle, end])
    with np.errstate(over="ignore", invalid="ignore"):  # a step far too long is simply cut up
        matrices, rate = equation.steps(origins, ends - origins)
        whole, first, second = np.split(matrices, 3, axis=-1)
        error = np.abs(product(second, first) - whole)
        # Slopes count in units of the local wavenumber, or of 1/|y| where that is larger.
        rate = rate[:, : len(origin)] + 1 / (1 + np.abs(middle))
        error = error[0, 0] + error[1, 1] + error[0, 1] * rate + error[1, 0] / rate
        # A long step through free space is exact but for the rounding of its phase.
        excess = (error / (_STEP_TOLERANCE + 4e-15 * rate * np.abs(end - origin))).max(axis=0)
    return np.stack([first, second], axis=-1), np.nan_to_num(excess, nan=np.inf)


def march(equation: Equation, corners: Array) -> tuple[Array, Array]:
    """Mesh points along a real or complex polygon, and the matrix of each step between them."""
    origin, end = corners[:-1], corners[1:]
    place = np.arange(len(origin), dtype=float)  # along the polygon, to sort the steps at the end
    extent = np.ones(len(origin))
    pieces = np.full(len(origin), _FIRST_PIECES)
    places: list[Array] = []
    points, steps = [], []
    size = max(1, _BLOCK // len(equation.k))
    while len(origin):
        if pieces.sum() + sum(map(len, places)) > _MOST_STEPS / math.sqrt(len(equation.k)):
            raise AccuracyError("The numerical solution needs too many steps. Narrow the range.")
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
    return mesh, np.concatenate(steps, axis=3)[:, :, :, order].reshape(2, 2, len(equation.k), -1)


def _cut(origin: Array, end: Array, pieces: Array) -> tuple[Array, Array]:
    """Cut each interval into equal pieces whose ends meet exactly."""
    last = np.cumsum(pieces)
    index = np.arange(last[-1]) - np.repeat(last - pieces, pieces)
    origins = np.repeat(origin, pieces) + index * np.repeat((end - origin) / pieces, pieces)
    ends = np.roll(origins, -1)
    ends[last - 1] = end
    return origins, ends


def check_growth(matrices: Array) -> Array:
    if not (np.abs(matrices) < math.exp(limits.GROWTH + 20)).all():
        raise AccuracyError(
            f"The solution grows by more than {limits.GROWTH:g} e-folds, which doubles cannot "
            "hold. Raise k, lower the barrier or narrow the range."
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

    def __call__(self, y: FloatArray) -> FloatArray:
        return in_blocks(self._evaluate, y)

    def _evaluate(self, y: FloatArray) -> FloatArray:
        """One short step onward from the last mesh point before each y."""
        mesh = self._mesh
        before = np.where(y > self._start, mesh.searchsorted(y, "right") - 1, mesh.searchsorted(y))
        before = before.clip(0, len(mesh) - 1)
        steps, _ = self._equation.steps(mesh[before], y - mesh[before])
        return product(steps[:, :, 0], self._matrices[..., before]).swapaxes(0, 1).reshape(4, -1)


def integrate(
    potential: Callable[[Array], Array], edges: FloatArray, k: float, initial: InitialValues
) -> Solution:
    """The mode, good to 1e-9 of the largest |μ| met so far. `edges` bound cells that resolve V."""
    basis = _IntegratedBasis(Equation(potential, np.array([k])), edges, initial)
    return fit(basis, initial, k).vouched()
