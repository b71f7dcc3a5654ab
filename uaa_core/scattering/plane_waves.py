"""Sweeps on plane waves, a short panel at a time, along a real or complex route.

On each panel the split V − k² = g + q takes g constant, so the comparison functions are the
exponentials of eq. 2.12 and the residual is q. That fits any smooth V and any number of turning
points, and costs a panel for every few radians. It serves where the uniform solution cannot:
off the real axis, and where no comparison equation fits the whole line.

The wave is carried as the amplitudes (a, b) of μ = a + b and μ′ = iκ(b − a), so that b keeps its
relative accuracy when V is weak. κ² = k² + |V| keeps both of one size under a tall barrier.
"""

from itertools import islice

import numpy as np

from ..errors import AccuracyError
from ..far_field.route import Ends
from ..potentials.base import Potential
from ..special import chebyshev, volterra
from ..special.stepping import cosh_and_sinhc, running_products
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from ..support.rounding import EPSILON
from .estimates import Estimates

# What one panel may hold: radians, e-folds, and |q| times its length squared.
_PANEL_PHASE = 4.0
_PANEL_GROWTH = 1.5
_PANEL_RESIDUAL = 1.0
_MOST_PANELS = 40_000
_BLOCK = 1000  # panels times values of k; this many stay in cache


def reflect(potential: Potential, k: FloatArray, corners: Array, sweeps: int) -> Estimates:
    """After that many sweeps on each panel, or fewer if they have reached rounding."""
    panels = _Panels(potential, k, corners)
    ends = Ends.at(potential, k, corners[[0, -1], None])
    lift = np.abs(panels.at_edges) / k[:, None] ** 2
    lift /= 1 + np.sqrt(1 + lift)  # κ/k − 1
    count = len(panels.length)
    steps, doubts = np.empty((2, 2, len(k), count), complex), np.empty((2, 2, len(k), count))
    size = max(1, _BLOCK // len(k))
    for first in range(0, count, size):
        deadline.check()
        block = slice(first, first + size)
        frames = lift[:, :-1][:, block], lift[:, 1:][:, block]
        steps[..., block], doubts[..., block] = _steps(panels, block, k[:, None], frames, sweeps)
    # Each step's own growth is set aside, so that a tall barrier cannot overflow.
    growth = np.abs((np.sqrt(panels.level - k[:, None] ** 2 + 0j) * panels.length).real)
    steps, doubts = steps * np.exp(-growth), doubts * np.exp(-growth)

    (right, left), (first_lift, last_lift) = ends.excess, lift[:, [0, -1]].T
    share = (right / (1j * k) + first_lift) / (2 + 2 * first_lift)
    reading = np.array([-1j * k * last_lift - left, 1j * k * (2 + last_lift) - left])
    states = _carried(steps, np.array([1 - share, share]))
    readings = _carried(steps.swapaxes(0, 1)[..., ::-1], reading)[..., ::-1]
    reflected = np.abs((reading * states[..., -1]).sum(axis=0))
    # Whatever a step gets wrong reaches the reading through all the steps after it.
    doubt = np.einsum(
        "ikp,ijkp,jkp->k", np.abs(readings[..., 1:]), doubts, np.abs(states[..., :-1])
    )
    end_error = ends.error + 4 * EPSILON * np.abs(ends.excess)
    doubt += end_error[0] * np.abs(readings[1, :, 0] - readings[0, :, 0]) / (2 * k)
    doubt += end_error[1] * np.abs(states[..., -1].sum(axis=0))
    grown = 2 * growth.sum(axis=1)
    scale = ends.log_scale + grown
    return Estimates.of(reflected, doubt, scale, ends.scale_error + 4 * EPSILON * grown)


def _carried(steps: ComplexArray, first: ComplexArray) -> ComplexArray:
    """The vector at every edge."""
    later = np.einsum("ijkp,jk->ikp", running_products(steps), first)
    return np.concatenate([first[..., None], later], axis=-1)


class _Panels:
    """V on panels short enough for every one of these k."""

    def __init__(self, potential: Potential, k: FloatArray, corners: Array) -> None:
        edges = corners
        for attempt in range(8):
            value = potential(chebyshev.nodes(edges))
            if not np.isfinite(value).all():
                raise AccuracyError("V overflows on the way across.")
            self.length, self.level = np.diff(edges), value[:, chebyshev.NODES // 2]
            self.q = value - self.level[:, None]
            tail, size = chebyshev.tail(self.q), np.abs(value).max(axis=1)
            turns = np.sqrt(self.level - k[[0, -1], None] ** 2 + 0j) * self.length
            load = np.maximum(np.abs(turns) / _PANEL_PHASE, np.abs(turns.real) / _PANEL_GROWTH)
            residual = np.abs(self.q).max(axis=1) * np.abs(self.length) ** 2 / _PANEL_RESIDUAL
            pieces = np.ceil(np.maximum(load.max(axis=0), np.cbrt(residual)).clip(1))
            if attempt < 3:  # what is left after that is V's own rounding
                pieces = np.maximum(pieces, 1 + (tail > 10 * EPSILON * size.max()))
            if (pieces == 1).all():
                self.at_edges = np.append(value[:, 0], value[-1, -1])
                # y itself is rounded, which moves V by its slope.
                shift = np.abs(edges[1:] / self.length) * np.abs(self.q).max(axis=1)
                self.noise = tail + EPSILON * (4 * size + shift)
                return
            if pieces.sum() > _MOST_PANELS:
                break
            edges = chebyshev.subdivide(edges, pieces.astype(np.intp))
        raise AccuracyError("The sweeps would need too many panels to cross this potential.")


def _steps(
    panels: _Panels, block: slice, k: FloatArray, lifts: tuple[Array, Array], sweeps: int
) -> tuple[ComplexArray, FloatArray]:
    """The matrices (2, 2, k, panel) that carry (a, b) over each panel, and their errors."""
    length, level = panels.length[block], panels.level[block]
    g = level - k * k
    even, odd = _comparison(g, length)
    added, unswept = _sweep(even, odd, panels.q[block], length, sweeps)
    cosh, sinh = even[..., -1], odd[..., -1]
    before, after = (k * (1 + lift) for lift in lifts)
    # Rows μ and μ′ of what the sweeps add, for a wave that enters as a, or as b.
    on_even, on_odd = added[:, :1] + added[:, 1:] * np.array([-1j * before, 1j * before])
    value, slope = on_even * cosh + on_odd * sinh, on_even * g * sinh + on_odd * cosh
    steps = 0.5 * np.array([value - slope / (1j * after), value + slope / (1j * after)])
    # The comparison's own part, in a form whose reflection is proportional to V.
    mismatch = level + k * k * (lifts[0] + lifts[1] + lifts[0] * lifts[1])  # g + κκ′
    jump, bounce = cosh * k * (lifts[1] - lifts[0]), -1j * sinh * mismatch
    kept, turned = cosh * (before + after), 1j * sinh * (before * after - g)
    steps += np.array([[kept - turned, jump - bounce], [jump + bounce, kept + turned]]) / (
        2 * after
    )

    reach = np.abs(even).max(axis=-1) + before * np.abs(odd).max(axis=-1)
    misplaced = (panels.noise[block] + unswept) * np.abs(length) * reach**2 / (2 * after)
    return steps, 6 * EPSILON * np.abs(steps) + misplaced


def _comparison(g: Array, length: Array) -> tuple[Array, Array]:
    """The solutions of μ″ = gμ that start as (1, 0) and (0, 1), at each panel's nodes."""
    offset = length[:, None] * chebyshev.SHARES
    even, odd = cosh_and_sinhc(g[..., None] * offset**2)
    return even, odd * offset


def _sweep(
    even: Array, odd: Array, q: Array, length: Array, sweeps: int
) -> tuple[Array, FloatArray]:
    """What sweeps add to the coefficients of (even, odd) in each of those two solutions.

    Second comes the size of a change in q that would make up for the sweeps not made.
    """
    # Each panel is a problem of its own, so the axis along which panels would join has length 1.
    basis, weight = np.array([even, odd])[..., None, :], (q * length[:, None])[:, None]
    scale = np.abs(basis).max(axis=(-2, -1))
    added = np.zeros((2, *scale.shape), np.result_type(basis, weight))
    for parts, term in islice(volterra.sweeps(basis[0], basis[1], weight, basis), sweeps):
        added += parts[..., 0, -1]
        # The next sweep would integrate q times this term, where the first took q times 1.
        left = (np.abs(term).max(axis=(-2, -1)) / scale).max(axis=0)
        if left.max() < EPSILON:
            break
    return added, 2 * left * np.abs(q).max(axis=-1)
