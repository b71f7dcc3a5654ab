"""`solve`: from a caller's arguments to a `Mode`."""

from numpy.typing import ArrayLike

from ..approximation.split import choose_q0_squared
from ..limits import refinements
from ..potentials.base import Potential
from ..support.arrays import read_only
from .mode import Mode
from .problem import Problem
from .solutions import Solutions


def solve(
    potential: Potential,
    k: float | None = None,
    y: ArrayLike | None = None,
    q0_squared: float | None = None,
    order: int = 1,
    sweeps: int = 0,
    start: float | None = None,
    initial: tuple[complex, complex] | str | None = None,
    *,
    tolerance: float | None = None,
    energy: float | None = None,
) -> Mode:
    """Solve μ″ = (V − k²) μ by UAA, exactly where that is possible, and numerically.

    UAA is eq. 2.28 of Pan et al., Universe 9(11), 471 (2023), whose equation numbers are used
    throughout. Lengths are in the units of y, k is per unit of y, and V is in the units of k².

    Args:
        potential: V, such as `PoschlTeller(25)` or `Formula("25*exp(-y^2)")`.
        k: the wavenumber, from 0.01 to 1000 over the potential's width.
        y: any increasing array; accuracy does not depend on it. By default ±10 widths.
        q0_squared: the split of eq. 3.2. None picks an allowed value by the paper's rule.
        order: the asymptotic order, from 1 to 5.
        sweeps: convergent corrections, up to 40, on top of the best order up to that one.
        start: where the initial values are set; by default the last y, or for "vacuum" the first.
        initial: (μ, μ′) there. By default e^(−iky)/√(2k) and its slope. "vacuum" continues the
            wave that has that form as y → −∞, up to a constant phase that depends on `start`.
        tolerance: sweep until a sweep changes μ by less than this share of the largest |μ| so
            far. `sweeps`, if given too, is then the most allowed.
        energy: k², of either sign, in place of k. If it is not positive, the default initial
            values are μ = 1 and the slope with which μ decays out of the range.

    Example:
        >>> mode = solve(PoschlTeller(26.26), k=5)
        >>> print(f"{mode.turning_points[1]:.6f} {mode.delta_exact.max():.0%}")
        0.199668 8%
    """
    problem, points = Problem.pose(potential, k, y, start, initial, energy)
    order, sweeps, tolerance = refinements(order, sweeps, tolerance)
    chosen = choose_q0_squared(
        problem.potential, problem.profile, problem.k * (problem.energy > 0), q0_squared
    )
    solutions = Solutions(problem, chosen, order, sweeps, tolerance)
    origin = problem.given_start
    square = float(k or 0) ** 2 if energy is None else float(energy)
    wavenumber = square**0.5 if k is None else float(k)
    return Mode(potential, wavenumber, square, read_only(points), origin, chosen, order, solutions)
