"""`Metric`: its checks, and the fields that it offers."""

import math

from ... import limits
from ...errors import InputError
from ...formulas.typed import TypedFunction
from ...support.arguments import as_arguments
from ...support.checks import Range, one_of, real
from ...support.lazy import cached_property
from ..base import Potential
from . import fields
from .chart import Chart
from .horizons import static_region
from .mass import far_mass
from .potential import MetricPotential
from .tortoise import Tortoise

FIELDS = ("scalar", "electromagnetic", "dirac")
DIMENSION = Range(4, 11)
_FIELD_MASS = Range(0, 100)  # times the width


class Metric:
    """A static, spherical black hole: ds² = −f dt² + dr²/h + r² dΩ², with G = c = 1.

    It must be asymptotically flat or de Sitter, with its horizon between r = 1e-8 and 1e8. The
    horizon may be extremal. A wormhole is refused. r may be in any unit, and ω is in its inverse.
    `potential` gives the V of a field on it.

    Args:
        f: text in r, read as `Formula` reads it.
        h: the same; by default f.
        dimension: of spacetime, from 4 to 11.
        parameters: a value for each other name in the texts.

    Example:
        >>> metric = Metric("1 - 2/r + Q^2/r^2", Q=0.6)
        >>> print(f"{metric.horizons[0]:.6f}")
        1.800000
    """

    def __init__(
        self, f: str, h: str | None = None, dimension: int = 4, **parameters: float
    ) -> None:
        self._dimension = DIMENSION.check_whole("dimension", dimension)
        self._values = {name: real(name, value) for name, value in parameters.items()}
        self._f = TypedFunction("f", f, self._values, "r")
        self._h = self._f if h is None or h == f else TypedFunction("h", h, self._values, "r")
        for name in parameters:
            if name not in self._f.names + self._h.names:
                raise InputError(name, "is not a parameter of the metric")
        region = static_region(self._f, self._h)
        self._width = region.photon_sphere / math.sqrt(self._f(region.photon_sphere))
        self._chart = Chart(self._f, self._h, region)
        self._tortoise = Tortoise(self._chart, self._width)

    @property
    def horizons(self) -> tuple[float, ...]:
        """The event horizon's radius, and the cosmological one's if there is one."""
        region = self._chart.region
        return (region.inner, region.outer) if self._chart.epsilon else (region.inner,)

    @cached_property
    def _mass(self) -> float | None:
        """As f gives it far away, or failing that the parameter M. Only in four dimensions."""
        if self._dimension != 4:
            return None
        named = self._values.get("M", 0)
        found = far_mass(self._f, self._chart.region.inner) or named
        return (named if math.isclose(found, named, rel_tol=1e-6) else found) if found > 0 else None

    def __repr__(self) -> str:
        h = "" if self._h is self._f else f", h={self._h.text!r}"
        dimension = "" if self._dimension == 4 else f", dimension={self._dimension}"
        values = as_arguments(dict(sorted(self._values.items())))
        return f"Metric({self._f.text!r}{h}{dimension}{values})"

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Metric) and repr(other) == repr(self)

    def __hash__(self) -> int:
        return hash(repr(self))

    def potential(
        self,
        field: str | None = None,
        ell: int | None = None,
        field_mass: float = 0.0,
        *,
        formula: str | None = None,
    ) -> Potential:
        """V(y) for a field, with y the tortoise coordinate: dy = dr/√(fh).

        Args:
            field: "scalar", or in four dimensions "electromagnetic" or "dirac".
            ell: the multipole, up to 100. For "dirac" it is j + ½, from 1.
            field_mass: of a scalar, in units of 1/r.
            formula: V(r) in place of a field, as gravitational waves need. It may use the
                metric's parameters, and `ell` if that is given. It is in units of 1/r².

        Example:
            >>> hole = Metric("1 - 2/r").potential("electromagnetic", ell=1)
            >>> print(f"{quasinormal_modes(hole, method='numerical').frequency[0]:.6f}")
            0.248263-0.092488j
        """
        mass = _FIELD_MASS.scaled(1 / self._width).check("field_mass", field_mass)
        if mass and field != "scalar":
            raise InputError("field_mass", "must be 0: only a scalar field may have a mass")
        if formula is None:
            chosen, arguments = self._field(field, ell, mass)
        elif field is not None:
            raise InputError("formula", "stands in place of a field: give one or the other")
        else:
            given = {} if ell is None else {"ell": limits.ELL.check_whole("ell", ell)}
            chosen = fields.Typed(TypedFunction("formula", formula, self._values | given, "r"))
            arguments = "".join(f"ell={n}, " for n in given.values()) + f"formula={formula!r}"
        call = f"{self!r}.potential({arguments})"
        return MetricPotential(self._chart, self._tortoise, self._width, chosen, call, self._mass)

    def _field(self, field: str | None, ell: int | None, mass: float) -> tuple[fields.Field, str]:
        one_of("field", field, FIELDS)
        multipole = Range(0 if field == "scalar" else 1, limits.ELL.high).check_whole("ell", ell)
        arguments = f"{field!r}, ell={multipole}" + (f", field_mass={mass!r}" if mass else "")
        if field == "scalar":
            return fields.Scalar(multipole, mass, self._dimension), arguments
        if self._dimension != 4:
            raise InputError("field", 'must be "scalar" above four dimensions; or give a formula')
        return (fields.Dirac if field == "dirac" else fields.Electromagnetic)(multipole), arguments
