"""`Metric`: its checks, and the fields that it offers."""

import math
from typing import cast

import numpy as np

from ... import limits
from ...errors import InputError
from ...formulas.tree import Node
from ...support.arguments import as_arguments
from ...support.checks import Range, one_of, real
from ...support.lazy import cached_property
from ..base import Potential
from . import fields, observables, pasted
from .chart import Chart
from .horizon_chart import HorizonChart
from .horizons import static_region
from .line_element import LineElement
from .mass import far_mass
from .potential import MetricPotential
from .radial import RadialFunction
from .throat_chart import ThroatChart
from .throats import Throat
from .tortoise import Tortoise

FIELDS = ("scalar", "electromagnetic", "dirac")
DIMENSION = Range(4, 11)
_FIELD_MASS = Range(0, 100)  # times the width
_LONGEST_THROAT = 45  # widths; the methods take V to have no features much farther out


class Metric:
    """A static, spherical black hole or wormhole: ds² = −f dt² + dr²/h + R² dΩ², with G = c = 1.

    A hole must be asymptotically flat or de Sitter, and from 1e-8 to 1e8 in size. Its horizon may
    be extremal. A wormhole must be asymptotically flat. Its r runs through the throat, to −∞ or to
    0; or h vanishes where f does not, and the other side is the mirror image. r may be in any unit,
    and ω is per unit of t. `potential` gives the V of a field on it.

    Args:
        f: text in r, read as `Formula` reads it. Or the whole line element, "ds^2 = …", and
            after it the functions that it names, as in ", f(r) = 1 - 2/r".
        h: the same; by default f.
        dimension: of spacetime, from 4 to 11.
        areal_radius: R as text in r; by default r. It must grow in proportion to r far away. With
            it, r's origin is arbitrary.
        parameters: a value for each other name in the texts.

    Example:
        >>> metric = Metric("1 - 2/r + Q^2/r^2", Q=0.6)
        >>> print(f"{metric.horizons[0]:.6f} {metric.temperature:.6f} {metric.shadow_radius:.6f}")
        1.800000 0.039298 4.858694
        >>> print(Metric("1", areal_radius="sqrt(r^2 + b^2)", b=1).horizons)  # Ellis's wormhole
        ()
    """

    def __init__(
        self,
        f: str,
        h: str | None = None,
        dimension: int = 4,
        *,
        areal_radius: str | float | None = None,
        **parameters: float,
    ) -> None:
        self._dimension = DIMENSION.check_whole("dimension", dimension)
        if not isinstance(areal_radius, str | None) and "areal_radius" in f"{f} {h}":
            parameters["areal_radius"], areal_radius = areal_radius, None
        self._values = {name: real(name, value) for name, value in parameters.items()}
        texts = {"f": f, "h": None if h == f else h, "areal_radius": areal_radius}
        given = {field: text for field, text in texts.items() if text is not None or field == "f"}
        self._texts = cast(dict[str, str], given)
        for field, text in self._texts.items():
            if isinstance(text, str) and not {"theta", "θ"} & self._values.keys():
                pasted.check_static(field, text)
        self._line = line = self._read()
        self._is_areal = line.areal is None
        for name in parameters:
            if not any(name in function.names for function in line.functions):
                raise InputError(name, "is not a parameter of the metric")
        with np.errstate(all="ignore"):
            region = static_region(line)
        self._chart = (
            ThroatChart(line, region) if isinstance(region, Throat) else HorizonChart(line, region)
        )
        self._tortoise = Tortoise(self._chart)
        if isinstance(region, Throat):
            _check_length(self._chart, self._tortoise)

    def _read(self) -> LineElement:
        texts = self._texts
        trees = self._parts_of_the_whole() if pasted.is_whole(texts["f"]) else {}
        is_areal = "areal_radius" not in (trees or texts)
        made = {
            field: RadialFunction(
                field, texts.get(field, texts["f"]), self._values, is_areal, tree=trees.get(field)
            )
            for field in trees or texts
        }
        return LineElement(made["f"], made.get("h", made["f"]), made.get("areal_radius"))

    def _parts_of_the_whole(self) -> dict[str, Node]:
        text = self._texts["f"]
        for field in list(self._texts)[1:]:
            raise InputError(field, "must be left out, since the whole line element is given")
        try:
            parts = pasted.read(text, self._values)
        except InputError as error:
            raise InputError("f", error.reason) from None
        if parts.dimension not in (None, self._dimension):
            raise InputError("dimension", f"must be {parts.dimension}, as in the line element")
        trees = {"f": parts.f, "h": parts.h, "areal_radius": parts.areal}
        return {field: tree for field, tree in trees.items() if tree}

    def _formula(self, text: str, multipole: dict[str, int]) -> RadialFunction:
        f = self._line.f
        typed = RadialFunction(
            "formula", text, self._values | multipole, self._is_areal, {"f": f.tree}
        )
        if multipole and "ell" in f.names and any(node is f.tree for node in typed.tree.walk()):
            raise InputError("formula", "would take f's ell for the multipole: rename it in f")
        return typed

    @property
    def dimension(self) -> int:
        """Of spacetime."""
        return self._dimension

    @property
    def _is_flat_far_away(self) -> bool:
        """Whether it tends to Minkowski's there, in this t and with no deficit angle."""
        return observables.is_flat_far_away(self._chart)

    @property
    def horizons(self) -> tuple[float, ...]:
        """r at the event horizon, and at any cosmological one. A wormhole has neither."""
        return self._chart.horizons

    @property
    def temperature(self) -> float:
        """Hawking's, κ/2π with ħ = k = 1, at the event horizon; 0 if that is extremal.

        Like ω it is per unit of the metric's own t, also where f does not tend to 1 and in de
        Sitter space. Raises `AccuracyError` for a wormhole.
        """
        return observables.temperature(self._chart)

    @property
    def photon_sphere(self) -> float:
        """The r at which light circles: the highest maximum of f/R², with R the areal radius."""
        return self._chart.photon_sphere

    @property
    def shadow_radius(self) -> float:
        """As a distant observer at rest sees it: R √(f(∞)/f) at the photon sphere.

        Raises `AccuracyError` in de Sitter space, which has no such observer.
        """
        return observables.shadow_radius(self._chart, self._line.f)

    @property
    def lyapunov_exponent(self) -> float:
        """λ, the rate in t at which light leaves the photon sphere. Im ω → −(n + ½)λ at large ℓ."""
        return observables.lyapunov_exponent(self._chart)

    @cached_property
    def _mass(self) -> float | None:
        """As f gives it far away, in four dimensions; or failing that an areal hole's M."""
        if self._dimension != 4:
            return None
        chart = self._chart
        named = self._values.get("M", 0)
        inner = chart.horizons[0] if chart.horizons else chart.radius(0.0)
        found = far_mass(self._line, float(self._line.radius(inner)[0]))
        if found is None:
            found = named if self._is_areal and chart.horizons else 0
        return (named if math.isclose(found, named, rel_tol=1e-6) else found) if found > 0 else None

    def __repr__(self) -> str:
        texts = self._texts
        h, areal = (
            f", {key}={texts[key]!r}" if key in texts else "" for key in ("h", "areal_radius")
        )
        dimension = "" if self._dimension == 4 else f", dimension={self._dimension}"
        values = as_arguments(dict(sorted(self._values.items())))
        return f"Metric({texts['f']!r}{h}{dimension}{areal}{values})"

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

        A wormhole's throat is at y = 0, and large r is on the right.

        Args:
            field: "scalar", or in four dimensions "electromagnetic" or "dirac".
            ell: the multipole, up to 100. For "dirac" it is j + ½, from 1.
            field_mass: of a scalar, in units of 1/r.
            formula: V(r) in place of a field, as gravitational waves need. It may use `f`,
                the metric's parameters, and `ell` if that is given. It is in units of 1/r². It may
                hold roots of f, as Dirac's does.

        Example:
            >>> hole = Metric("1 - 2/r").potential("electromagnetic", ell=1)
            >>> print(f"{quasinormal_modes(hole, method='numerical').frequency[0]:.6f}")
            0.248263-0.092488j
        """
        mass = _FIELD_MASS.scaled(1 / self._chart.width).check("field_mass", field_mass)
        if mass and field != "scalar":
            raise InputError("field_mass", "must be 0: only a scalar field may have a mass")
        if formula is None:
            chosen, arguments = self._field(field, ell, mass)
        elif field is not None:
            raise InputError("formula", "stands in place of a field: give one or the other")
        else:
            given = {} if ell is None else {"ell": limits.ELL.check_whole("ell", ell)}
            typed = self._formula(formula, given)
            chosen = fields.Typed(self._chart.formula(typed))
            arguments = "".join(f"ell={n}, " for n in given.values()) + f"formula={formula!r}"
        call = f"{self!r}.potential({arguments})"
        multipole = None if ell is None else int(ell)
        parts = self._chart, self._tortoise, chosen, call
        return MetricPotential(self, multipole, *parts)

    def _field(self, field: str | None, ell: int | None, mass: float) -> tuple[fields.Field, str]:
        one_of("field", field, FIELDS)
        multipole = Range(0 if field == "scalar" else 1, limits.ELL.high).check_whole("ell", ell)
        arguments = f"{field!r}, ell={multipole}" + (f", field_mass={mass!r}" if mass else "")
        if field == "scalar":
            return fields.Scalar(multipole, mass, self._dimension), arguments
        if self._dimension != 4:
            raise InputError("field", 'must be "scalar" above four dimensions; or give a formula')
        return (fields.Dirac if field == "dirac" else fields.Electromagnetic)(multipole), arguments


def _check_length(chart: Chart, tortoise: Tortoise) -> None:
    distance = abs(float(tortoise(np.array(chart.top)))) / chart.width
    if distance > _LONGEST_THROAT:
        raise InputError(
            "f",
            f"is so small in the wormhole's throat that the photon sphere is {distance:.3g} widths "
            f"from it in y. The most is {_LONGEST_THROAT}",
        )
