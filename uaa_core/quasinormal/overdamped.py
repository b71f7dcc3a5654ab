"""Modes on the imaginary axis, which die away without ringing."""

import numpy as np

from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..potentials.base import Potential, QuasinormalPotential, unit_width
from ..potentials.charted import ChartedPotential
from ..reference.horizon_series import has_horizon
from ..reference.two_horizons import Modes, on_the_axis

_TOLERANCE = 1e-6  # relative to |ω|, or to the overtones' spacing if that is larger
_MOST = 20  # with more, rounding spoils the count, and it takes seconds to find that out
_STATIC = 1e-12  # in spacings: a smaller damping is the rounding of ω = 0


def overdamped_modes(potential: Potential, deepest: float) -> Modes:
    """All those with Re ω = 0 and 0 < −Im ω < `deepest`, per unit of y; or a refusal."""
    unit, none = unit_width(potential), Modes(np.empty(0, complex), np.empty(0))
    if not isinstance(unit, ChartedPotential):
        if isinstance(unit, QuasinormalPotential):  # Pöschl–Teller's modes all ring, or none does
            return none
        raise _refusal(
            "they depend on the exact form of V's tails, which a Formula does not tell",
            "For a black hole, give V to Metric.potential.",
        )
    if not has_horizon(unit, 1):  # a tail that falls as a power makes the axis a branch cut
        return none
    if not has_horizon(unit, -1):
        raise _refusal("an extremal horizon makes that axis a branch cut")
    depth = deepest * potential.unit
    # They lie about κ apart, and beside a horizon dy/ds is 1/2κ.
    if (count := 2 * depth * float(unit.jacobian(np.array([50.0]))[0])) > _MOST:
        raise _refusal(
            f"the far horizon is so cold that about {count:.0f} lie above the last overtone"
        )
    try:
        barrier = Barrier.about_tallest(unit)
        found = on_the_axis(barrier, depth)
    except AccuracyError as refusal:
        raise _refusal(refusal.reason.rstrip(".")) from None
    damping, error = -found.frequency.imag, found.error + _STATIC * barrier.spacing
    if not (error < _TOLERANCE * np.maximum(damping, barrier.spacing)).all():
        raise _refusal("rounding leaves the most damped of them fewer than six digits")
    decays = damping > error
    return Modes(found.frequency[decays] / potential.unit, error[decays] / potential.unit)


def _refusal(cause: str, advice: str = "") -> AccuracyError:
    return AccuracyError(f"The modes on the imaginary axis cannot all be found: {cause}.", advice)
