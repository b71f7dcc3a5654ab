"""The frequencies that a black hole's photon sphere predicts."""

from collections.abc import Sequence

import numpy as np

from ..errors import AccuracyError
from ..potentials.base import Potential
from ..potentials.black_holes import BlackHole
from ..potentials.metric.potential import MetricPotential
from ..support.arrays import ComplexArray


def eikonal_frequencies(potential: Potential, overtones: Sequence[int]) -> ComplexArray:
    """ω = L/b − i(n + ½)λ, per unit of y, which is right to O(1/ℓ).

    b is the critical impact parameter and λ the Lyapunov exponent. L is ℓ + (D − 3)/2, or j + ½ for
    a Dirac field. Cardoso, Miranda, Berti, Witek and Zanchin, Phys. Rev. D 79, 064016 (2009).
    """
    if isinstance(potential, BlackHole):
        momentum, rate = potential.ell + 0.5, 1 / potential.width
    elif isinstance(potential, MetricPotential) and potential.angular_momentum is not None:
        momentum, rate = potential.angular_momentum, potential.lyapunov_exponent
        if len(potential.unit_width().default_profile().peaks) > 1:
            raise AccuracyError(
                "There is no eikonal estimate: these modes are trapped between two peaks, and are "
                "not the photon sphere's."
            )
    else:
        raise AccuracyError("There is no eikonal estimate without a metric and a multipole.")
    return momentum / potential.width - 1j * (np.array(overtones) + 0.5) * rate
