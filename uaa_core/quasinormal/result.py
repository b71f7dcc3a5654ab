"""The result of `quasinormal_modes`, and a black hole's frequencies in SI units."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from ..potentials.base import Potential
from ..support.arrays import ComplexArray, FloatArray
from ..support.tables import html_table

#: GM☉/c³ in seconds, from the IAU 2015 nominal GM☉ = 1.3271244e20 m³/s².
SOLAR_MASS = 1.3271244e20 / 299792458.0**3


def hertz_and_milliseconds(
    mass_times_omega: ComplexArray, solar_masses: float
) -> tuple[FloatArray, FloatArray]:
    """A black hole's ringing frequency Re ω/2π and its damping time 1/|Im ω|."""
    omega = mass_times_omega / (solar_masses * SOLAR_MASS)
    return omega.real / (2 * np.pi), -1e3 / omega.imag


@dataclass(frozen=True, eq=False, repr=False)
class QuasinormalModes:
    """Frequencies for time dependence e^(−iωt), so Re ω > 0 and Im ω < 0; one for each overtone."""

    potential: Potential
    method: str
    overtones: tuple[int, ...]
    frequency: ComplexArray
    error_estimate: FloatArray  # absolute
    order: NDArray[np.int_] | None  # the order used for each, by "uaa"

    def _repr_html_(self) -> str:
        error = "Rough guide to the error" if self.method == "wkb" else "Error"
        return html_table(
            f"Quasinormal modes of {self.potential!r}, {self.method}",
            {"n": self.overtones, "ω": self.frequency, error: self.error_estimate},
        )

    def __repr__(self) -> str:
        modes = ", ".join(
            f"n={n}: {omega:.9g} ± {error:.1g}"
            for n, omega, error in zip(
                self.overtones, self.frequency, self.error_estimate, strict=True
            )
        )
        return f"<QuasinormalModes of {self.potential!r}, {self.method}; {modes}>"
