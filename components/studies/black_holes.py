"""A black hole's quasinormal modes, their scan, its ringdown, potential and greybody factor."""

import math
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from uaa_core.for_front_end import limits

from ..inputs import parameters as p
from ..inputs.barriers import BLACK_HOLE, OVERTONES, SOLAR_MASSES, radiating_field
from ..inputs.kinds import Texts, zoomed
from ..inputs.potentials import POTENTIAL
from ..inputs.request import Form, Request
from ..inputs.scans import SCAN
from . import frequencies, observables, scans
from .computations import ringing, scattering
from .jobs import Compute, Job, Results, Table
from .quasinormal import RingingStudy, scan_as_python

_GREYBODY_POINTS = 81
_MOST_BY_ORDER, _MOST_BY_SWEEPS = 4, 2  # overtones whose errors are drawn


class BlackHolesStudy(RingingStudy):
    slug = "black-holes"
    always_scans = True  # for the paths in the complex plane
    form = Form(
        (
            *(*BLACK_HOLE.with_parameters, SOLAR_MASSES, OVERTONES, SCAN),
            *(replace(one, optional=True, may_be_scanned=False) for one in p.REFINEMENTS),
            *(p.Y_ZOOM, p.K_ZOOM),
        )
    )

    def for_explorer(self, request: Request) -> Texts:
        own = (BLACK_HOLE.key, p.Y_ZOOM.key, p.K_ZOOM.key)
        kept = {key: text for key, text in request.texts.items() if key not in own}
        return kept | {POTENTIAL.key: request.family.key}

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        hole, count = request.potential, request[OVERTONES]
        peaks, height = ringing.crests(hole)
        width = hole.width
        y_range, k_range = hole.y_range.scaled(width), limits.K.scaled(1 / width)
        around = min(peaks) - 6 * width, max(peaks) + 9 * width
        low, high = zoomed(request[p.Y_ZOOM], around, (y_range.low, y_range.high))
        top = math.sqrt(max(height, 0))
        around = max(k_range.low, top - 1.5 / width), top + 1.5 / width
        least, most = zoomed(request[p.K_ZOOM], around, (k_range.low, 2 * around[1]))
        greybody = {"quantities": ("transmission",), **request.refinements}
        if len(peaks) > 1:  # UAA would take many seconds, and its points would miss the resonances
            greybody["methods"] = ("numerical",)
        own = {"potential": hole, "count": count}
        span = {"potential": hole, "low": least, "high": most, "points": _GREYBODY_POINTS}
        resonances = {"resonances": Job(scattering.resonances, span)} if len(peaks) > 1 else {}
        modes = Job(ringing.modes, own)
        frequency = ringing.resolved(compute(modes))
        return {
            "modes": modes,
            "converged": Job(ringing.converged, own),
            "series": Job(ringing.series, own),
            "orders": Job(ringing.orders, own | {"count": min(count, _MOST_BY_ORDER)}),
            "profile": Job(scattering.profile, {"low": low, "high": high, "V": hole}),
            "ringdown": Job(ringing.ringdown, {"potential": hole, "frequency": frequency}),
            "sweeps": Job(ringing.by_sweeps, own | {"count": min(count, _MOST_BY_SWEEPS)}),
            "greybody": Job(scattering.spectrum_if_any, span | greybody),
            **resonances,
            **observables.jobs(request, frequency),
        }

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        tables = {"modes": frequencies.modes_table(request, results)}
        for name in ("orders", "profile", "greybody", "ringdown", "sweeps", "resonances"):
            if name in results and results[name].table:
                tables[name] = results[name].table
        tables |= {"scan": self.scan_table(request, results)} if scans.points(results) else {}
        return tables | observables.tables(results)

    def facts(self, request: Request, results: Results) -> Mapping[str, Any]:
        mass = results["modes"].facts["mass"]
        return {
            "refusals": frequencies.refusals(results),
            "mass": mass,
            "notes": observables.notes(request, results),
        }

    def python(self, request: Request, compute: Compute) -> str:
        jobs, count = self.plan(request, compute), request[OVERTONES]
        modes = compute(jobs["modes"]).table
        k = ", ".join(repr(jobs["greybody"].arguments[name]) for name in ("low", "high", "points"))
        recipe = scattering.python_recipe(request.refinements)
        lines = [f"potential = uaa.{request.potential!r}"]
        for method in ("numerical", "wkb"):
            found = [n for n, value in enumerate(modes[f"{method}_re"]) if not math.isnan(value)]
            if found:
                lines.append(
                    f'{method}_modes = uaa.quasinormal_modes(potential, {found}, "{method}")'
                )
                lines.append(f"print({method}_modes)")
        lines += [
            "# A scan masks what is refused, even if that is every overtone.",
            f"best_order = uaa.quasinormal_scan([potential], range({count}))",
            "print(best_order.frequency[0], best_order.error_estimate[0])",
            f"converged = uaa.quasinormal_scan([potential], range({count}), "
            f"tolerance={ringing.TOLERANCE})",
            "print(converged.frequency[0], converged.error_estimate[0])",
            "",
            *scan_as_python(request, count),
            f"\n{scattering.PYTHON_HELPER}",
            f"omega = np.linspace({k})",
            "greybody = {  # each has .k and .transmission",
            f'    "uaa": scatter(omega, {recipe}),',
            '    "numerical": scatter(omega, method="numerical"),',
            "}",
            "\nmetric = potential.metric  # .temperature, .shadow_radius, and so on",
            f"glow = uaa.radiation(metric, {radiating_field(request)!r})",
            "print(glow)",
            "\nwave = uaa.ringdown(potential)  # wave.time, wave.signal",
        ]
        if not math.isnan(modes["numerical_re"][0]):
            lines.append("start, sum_of_modes = wave.fitted(numerical_modes.frequency)")
        return "\n".join([*lines, ""])
