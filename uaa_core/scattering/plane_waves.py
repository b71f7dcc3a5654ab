"""Sweeps on plane waves, a short panel at a time, along a real or complex route.

On each panel the split V − k² = g + q takes g constant, so the comparison functions are the
exponentials of eq. 2.12 and the residual is q. That fits any smooth V and any number of turning
points, and costs a panel for every few radians. It serves where the uniform solution cannot: off
the real axis, and where no comparison equation fits the whole line.

The wave is carried as the amplitudes a and b of its parts that move left and right: μ = a + b and
μ′ = iκ(b − a), with κ² = k² + |V| at each edge. So b keeps its relative accuracy when V is weak,
and both are of one size under a tall barrier. κ is held as its `excess`, κ/k − 1, which does not
round away when V is weak.
"""

from itertools import islice

import numpy as np

from ..errors import AccuracyError
from ..far_field.route import Ends
from ..potentials.base import Potential
from ..potentials.joined import Joined
from ..special import chebyshev, volterra
from ..special.stepping import cosh_and_sinhc, running_products
from ..support import deadline
from ..support.arrays import Array, ComplexArray, FloatArray
from ..support.rounding import EPSILON
from .estimates import Estimates

# What one panel may hold: radians, e-folds, and |q| times its length squared. With more of the
# first two its matrix loses digits to cancellation, and with more of the last it needs more sweeps.
_PANEL_PHASE = 4.0
_PANEL_GROWTH = 1.5
_PANEL_RESIDUAL = 1.0
# A limit on the work: some seconds for one k.
_MOST_PANELS = 40_000
_BLOCK = 1000  # panels times values of k; this many stay in cache


def reflect(potential: Potential, k: FloatArray, corners: Array, sweeps: int) -> Estimates:
    """ln(R/T) at each k, after so many sweeps on each panel, or fewer if they reach rounding.

    The transmitted wave starts at the first corner, on the right, and is carried to the last, where
    R/T is read off as `far_field.route` says. The error is a running bound: each panel's own, times
    the size of the wave that enters it, times its effect on the final reading.
    """
    panels = _Panels(potential, k, corners)
    ends = Ends.at(potential, k, corners[[0, -1], None])
    excess = np.abs(panels.at_edges) / k[:, None] ** 2
    excess /= 1 + np.sqrt(1 + excess)  # κ/k − 1
    count = len(panels.length)
    steps, errors = np.empty((2, 2, len(k), count), complex), np.empty((2, 2, len(k), count))
    size = max(1, _BLOCK // len(k))
    for first in range(0, count, size):
        deadline.check()
        block = slice(first, first + size)
        at_ends = excess[:, :-1][:, block], excess[:, 1:][:, block]
        steps[..., block], errors[..., block] = _steps(panels, block, k[:, None], at_ends, sweeps)
    # Each step's own growth is set aside, so that a tall barrier cannot overflow.
    growth = np.abs((np.sqrt(panels.level - k[:, None] ** 2 + 0j) * panels.length).real)
    steps, errors = steps * np.exp(-growth), errors * np.exp(-growth)

    (right, left), (first_excess, last_excess) = ends.excess, excess[:, [0, -1]].T
    # The transmitted wave as (a, b), and the row that gives the Wronskian with the incident one.
    share = (right / (1j * k) + first_excess) / (2 + 2 * first_excess)
    reading = np.array([-1j * k * last_excess - left, 1j * k * (2 + last_excess) - left])
    states = _carried(steps, np.array([1 - share, share]))
    readings = _carried(steps.swapaxes(0, 1)[..., ::-1], reading)[..., ::-1]
    reflected = np.abs((reading * states[..., -1]).sum(axis=0))
    # Whatever a step gets wrong reaches the reading through all the steps after it.
    error = np.einsum(
        "ikp,ijkp,jkp->k", np.abs(readings[..., 1:]), errors, np.abs(states[..., :-1])
    )
    # So does an error in the far field's wave at either end.
    end_error = ends.error + 4 * EPSILON * np.abs(ends.excess)
    error += end_error[0] * np.abs(readings[1, :, 0] - readings[0, :, 0]) / (2 * k)
    error += end_error[1] * np.abs(states[..., -1].sum(axis=0))
    grown = 2 * growth.sum(axis=1)
    scale = ends.log_scale + grown
    return Estimates.of(reflected, error, scale, ends.scale_error + 4 * EPSILON * grown)


def _carried(steps: ComplexArray, first: ComplexArray) -> ComplexArray:
    """A vector for each k, at every edge; (2, k, edge)."""
    later = np.einsum("ijkp,jk->ikp", running_products(steps), first)
    return np.concatenate([first[..., None], later], axis=-1)


class _Panels:
    """V on panels that are short enough for every one of these k.

    Attributes:
        length: of each panel, which may be complex.
        level: V at its middle, so that g = level − k².
        q: V − level, as (panel, node).
        at_edges: V there.
        noise: the error of V on each panel, from interpolation and rounding.
    """

    def __init__(self, potential: Potential, k: FloatArray, corners: Array) -> None:
        edges = corners
        sample = potential.on_panels if isinstance(potential, Joined) else potential
        for attempt in range(8):
            value = sample(chebyshev.nodes(edges))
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
                if isinstance(potential, Joined):  # and which moves a jump
                    shift[1:] += np.abs(
                        edges[1:-1] / self.length[1:] * (value[1:, 0] - value[:-1, -1])
                    )
                self.noise = tail + EPSILON * (4 * size + shift)
                return
            if pieces.sum() > _MOST_PANELS:
                break
            edges = chebyshev.subdivide(edges, pieces.astype(np.intp))
        raise AccuracyError("The sweeps would need too many panels to cross this potential.")


def _steps(
    panels: _Panels, block: slice, k: FloatArray, excesses: tuple[Array, Array], sweeps: int
) -> tuple[ComplexArray, FloatArray]:
    """The matrices (2, 2, k, panel) that carry (a, b) over each panel, and bounds on their errors.

    Each is the exact matrix for constant g, with the change from the κ of one edge to the κ′ of the
    next, plus what the sweeps add. `excesses` holds κ/k − 1 and κ′/k − 1.
    """
    length, level = panels.length[block], panels.level[block]
    g = level - k * k
    even, odd = _comparison(g, length)
    added, unswept = _sweep(even, odd, panels.q[block], length, sweeps)
    cosh, sinh = even[..., -1], odd[..., -1]
    before, after = (k * (1 + excess) for excess in excesses)
    # Rows μ and μ′ of what the sweeps add, for a wave that enters as a, or as b.
    on_even, on_odd = added[:, :1] + added[:, 1:] * np.array([-1j * before, 1j * before])
    value, slope = on_even * cosh + on_odd * sinh, on_even * g * sinh + on_odd * cosh
    steps = 0.5 * np.array([value - slope / (1j * after), value + slope / (1j * after)])
    # The comparison's own part, in a form whose reflection is proportional to V.
    mismatch = level + k * k * (excesses[0] + excesses[1] + excesses[0] * excesses[1])  # g + κκ′
    jump, reflected = cosh * k * (excesses[1] - excesses[0]), -1j * sinh * mismatch
    kept, turned = cosh * (before + after), 1j * sinh * (before * after - g)
    steps += np.array([[kept - turned, jump - reflected], [jump + reflected, kept + turned]]) / (
        2 * after
    )

    reach = np.abs(even).max(axis=-1) + before * np.abs(odd).max(axis=-1)
    from_v = (panels.noise[block] + unswept) * np.abs(length) * reach**2 / (2 * after)
    return steps, 6 * EPSILON * np.abs(steps) + from_v


def _comparison(g: Array, length: Array) -> tuple[Array, Array]:
    """The solutions of μ″ = gμ that start as (1, 0) and (0, 1), at each panel's nodes."""
    offset = length[:, None] * chebyshev.SHARES
    even, odd = cosh_and_sinhc(g[..., None] * offset**2)
    return even, odd * offset


def _sweep(
    even: Array, odd: Array, q: Array, length: Array, sweeps: int
) -> tuple[Array, FloatArray]:
    """What sweeps add, by a panel's end, to the coefficients of (even, odd) in each of those two.

    Returns (coefficient, solution, k, panel), and the size of a change in q that would make up for
    the sweeps not made.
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
