"""A black hole's quasinormal modes, potential and greybody factor."""

import math
from dataclasses import replace

from uaa_core.for_front_end import Array, BlackHole, limits

from ..inputs import parameters as p
from ..inputs.kinds import Texts, zoomed
from ..inputs.numbers import complex_number, readable, share
from ..inputs.potentials import BLACK_HOLE, POTENTIAL
from ..inputs.request import Form, Request
from .base import Study
from .computations import ringing, scattering
from .jobs import Compute, Job, Results, Table, complex_column

_OVERTONES = 4
_GREYBODY_POINTS = 81


class BlackHolesStudy(Study):
    slug = "black-holes"
    form = Form(
        (
            *(*BLACK_HOLE.with_parameters, p.SOLAR_MASSES),
            *(replace(one, optional=True) for one in p.REFINEMENTS),
            *(p.Y_ZOOM, p.K_ZOOM),
        )
    )

    def for_explorer(self, request: Request) -> Texts:
        own = (BLACK_HOLE.key, p.Y_ZOOM.key, p.K_ZOOM.key)
        kept = {key: text for key, text in request.texts.items() if key not in own}
        return kept | {POTENTIAL.key: request.family.key}

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        hole = request.potential
        assert isinstance(hole, BlackHole)
        crest, width = hole.crest(), hole.width
        y_range, k_range = hole.y_range.scaled(width), limits.K.scaled(1 / width)
        around = crest.position - 6 * width, crest.position + 9 * width
        low, high = zoomed(request[p.Y_ZOOM], around, (y_range.low, y_range.high))
        top = math.sqrt(max(crest.height, 0))
        around = max(k_range.low, top - 1.5 / width), top + 1.5 / width
        least, most = zoomed(request[p.K_ZOOM], around, (k_range.low, 2 * around[1]))
        greybody = {
            "low": least,
            "high": most,
            "points": _GREYBODY_POINTS,
            "quantities": ("transmission",),
            **request.refinements,
        }
        return {
            "modes": Job(ringing.modes, {"potential": hole, "count": _OVERTONES}),
            "orders": Job(ringing.orders, {"potential": hole, "count": _OVERTONES}),
            "profile": Job(scattering.profile, {"low": low, "high": high, "V": hole}),
            "greybody": Job(scattering.spectrum, {"potential": hole} | greybody),
        }

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        modes = ringing.with_units(results["modes"].table, request[p.SOLAR_MASSES])
        return super().tables(request, results) | {"modes": modes}

    def python(self, request: Request, compute: Compute) -> str:
        jobs = self.plan(request, compute)
        modes = compute(jobs["modes"]).table
        k = ", ".join(repr(jobs["greybody"].arguments[name]) for name in ("low", "high", "points"))
        lines = [f"potential = uaa.{request.potential!r}"]
        for method in ("uaa", "numerical"):
            found = [n for n, value in enumerate(modes[f"{method}_re"]) if not math.isnan(value)]
            if found:
                lines.append(
                    f'{method}_modes = uaa.quasinormal_modes(potential, {found}, "{method}")'
                )
                lines.append(f"print({method}_modes)")
        lines.append(f"\nomega = np.linspace({k})")
        lines.append(f"recipe = dict({scattering.python_recipe(request.refinements)})")
        lines.append(
            "greybody = {method: uaa.scatter(potential, omega, method, **recipe).transmission"
        )
        return "\n".join([*lines, '            for method in ("uaa", "numerical")}\n'])


def frequency_rows(modes: Table) -> list[list[str]]:
    """The errors are relative, and written as the verdict writes the fundamental mode's."""

    def cells(values: Array, digits: int) -> list[str]:
        return [
            complex_number(value, digits) if abs(value.imag) > 0 else readable(value.real, digits)
            for value in map(complex, values)
        ]

    by_uaa, truth = complex_column(modes, "uaa"), complex_column(modes, "numerical")
    estimate, error = modes["error_estimate"] / abs(by_uaa), modes["error"] / abs(truth)
    headline = estimate[0] if math.isnan(error[0]) else error[0]
    columns = {
        "n": cells(modes["n"], 2),
        "UAA": cells(by_uaa, 7),
        "Order": cells(modes["order"], 2),
        "Estimated error": [share(each, headline, 2) for each in estimate],
        "True error": [share(each, headline) for each in error],
        "Numerical": cells(truth, 10),
    }
    if "hertz" in modes:
        columns |= {"Hz": cells(modes["hertz"], 5), "ms": cells(modes["milliseconds"], 5)}
    return [list(columns), *map(list, zip(*columns.values(), strict=True))]
