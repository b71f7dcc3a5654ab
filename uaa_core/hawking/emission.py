"""Hawking's spectrum, and its integral over all frequencies.

    dE/dt dω = (n/2π) Σ multiplicity·Γ · ω/(e^(ω/T) ∓ 1),

with n = 1 for a scalar, and n = 2 for light's polarisations or a fermion's helicities (Page, Phys.
Rev. D 13, 198, 1976).
"""

import math
from typing import NamedTuple

import numpy as np

from .. import limits
from ..errors import AccuracyError
from ..special import chebyshev, quadrature
from ..support.arrays import FloatArray
from .partial_waves import PartialWaves

# In ω/T. The power beyond the last is below 1e-10 of the whole.
_EDGES = np.array([0, 2.5, 8, 18, 40.0])
_RESOLVED, _MOST_HALVINGS = 1e-7, 4  # of the spectrum's peak; the integral is far better than that
_NODES, _WEIGHTS = quadrature.gauss_legendre(12)
_FITTED = [0, 3, 6]  # nodes of the first panel, from which the sum is continued to ω = 0


class Power(NamedTuple):
    value: float
    error: float  # relative
    omega: FloatArray  # the nodes of the integral, rising
    sums: FloatArray  # rows of `PartialWaves.summed` there


def thermal_factor(field: str, omega: FloatArray, temperature: float) -> FloatArray:
    """The spectrum over the sum of greybody factors."""
    if not temperature:
        return np.zeros_like(omega)
    x = omega / temperature
    occupation = np.exp(-x) / (1 + np.exp(-x) if field == "dirac" else -np.expm1(-x))
    return np.asarray((1 if field == "scalar" else 2) * omega * occupation / (2 * math.pi))


def power(waves: PartialWaves, temperature: float) -> Power:
    """By Chebyshev panels, from the least ω that can be scattered."""
    least = limits.K.low / waves.width
    if least > temperature:
        raise AccuracyError(
            f"The hole is so cold that it radiates largely below ω = {least:.3g}, where greybody "
            "factors cannot be had.",
            "Move it away from extremality.",
        )
    found: dict[float, FloatArray] = {}

    def sample(omega: FloatArray) -> tuple[FloatArray, float]:
        new = np.setdiff1d(omega, list(found))
        found.update(zip(new.tolist(), np.transpose(waves.summed(new)), strict=True))
        total = np.reshape([found[each][0] for each in omega.ravel().tolist()], omega.shape)
        spectrum = total * thermal_factor(waves.name, omega, temperature)
        return spectrum, _RESOLVED * spectrum.max()

    edges, spectrum, _ = chebyshev.refined(
        sample, np.maximum(temperature * _EDGES, least), _MOST_HALVINGS
    )
    omega, lengths = chebyshev.nodes(edges), np.diff(edges)
    sums = np.array([[found[each] for each in row] for row in omega.tolist()]).transpose(2, 0, 1)
    first, rough = (
        _below(waves.name, temperature, omega[0, _FITTED[:terms]], sums[0, 0, _FITTED[:terms]])
        for terms in (3, 2)
    )
    value = float(spectrum @ chebyshev.WEIGHTS @ lengths) + first
    error = ((spectrum * sums[1]) @ chebyshev.WEIGHTS + chebyshev.tail(spectrum)) @ lengths
    error += abs(first - rough) + 2 * temperature * spectrum[-1, -1]
    return Power(value, float(error) / value, chebyshev.in_line(omega), chebyshev.in_line(sums))


def _below(field: str, temperature: float, omega: FloatArray, total: FloatArray) -> float:
    """The power below the first ω, with the sum fitted by a·ωᵖ, or given three by a·ωᵖe^(bω)."""

    def basis(x: FloatArray) -> FloatArray:
        return np.column_stack([np.ones_like(x), np.log(x), x][: len(omega)])

    fitted = np.exp(basis(_NODES) @ np.linalg.solve(basis(omega / omega[0]), np.log(total)))
    return float(
        omega[0] * fitted * thermal_factor(field, omega[0] * _NODES, temperature) @ _WEIGHTS
    )
