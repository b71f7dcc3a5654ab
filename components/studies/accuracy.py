"""A mode's error as each argument varies, and T and R against k."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

import uaa_core as uaa
from uaa_core.for_front_end import limits, q0_squared_ceiling

from ..inputs import parameters as p
from ..inputs import units
from ..inputs.kinds import zoomed
from ..inputs.potentials import BETA, POSCHL_TELLER, POTENTIAL, TABLE, YOUR_FORMULA
from ..inputs.request import Form, Request
from ..inputs.scans import SCAN
from .computations import error_map, mode, scattering, setup
from .explorer import mode_facts, mode_units
from .jobs import Compute, Job, Result, Results, Table
from .transmission import TRUE, TransmissionStudy

_SWEEPS = tuple(range(15))
_ORDERS = tuple(range(1, int(limits.ORDER.high) + 1))
_SPECTRUM_POINTS = 61
_SPAN = "potential", "low", "high", "points"
_SCANS = {"q0": "q0_squared", "order": "order", "sweeps": "sweeps"}
_PER_JOB = 3  # points of a scan; with sweeps at large k each is slow
_POTENTIAL = replace(POTENTIAL, optional=True)


class AccuracyStudy(TransmissionStudy):
    slug = "accuracy"
    form = Form(
        (
            *(
                _POTENTIAL,
                p.K,
                *_POTENTIAL.with_parameters[1:],
                p.SPLIT,
                p.Q0_SQUARED,
                *p.REFINEMENTS,
            ),
            *(p.ENERGY, p.Y_MIN, p.Y_MAX, p.START, p.INITIAL, p.K_ZOOM),
            *(*units.PARAMETERS, units.ENERGY, SCAN),
        )
    )

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        chosen = setup.from_request(request, compute)
        cells = []
        if request.family is POSCHL_TELLER:
            cells = list(error_map.jobs(_map_split(request), chosen.order, chosen.sweeps).items())
        jobs = {"summary": mode.jobs(chosen)["summary"]}
        jobs |= {TRUE: self.answer_jobs(request, compute)[TRUE], **dict(cells[:4])}
        jobs["best"] = setup.best_split_job(request)
        for panel, (base, values) in _scans(request, chosen).items():
            held = request.get(BETA) if panel == "q0" else None
            for first in range(0, len(values), _PER_JOB):
                some = values[first : first + _PER_JOB]
                job = base.job(mode.errors_against, name=_SCANS[panel], values=some, held_beta=held)
                jobs[f"{panel} {first}"] = job
        if not request.potential_follows_k:
            jobs["scattering"] = _spectrum(request, chosen)
            span = {name: jobs["scattering"].arguments[name] for name in _SPAN}
            jobs["resonances"] = Job(scattering.resonances, span)
        return jobs | dict(cells[4:])

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        cells = error_map.table(results)
        found = {"map": cells} if cells else {}
        for panel in _SCANS:
            parts = [part.table for name, part in results.items() if name.startswith(f"{panel} ")]
            if parts:
                found[panel] = {
                    name: np.concatenate([part[name] for part in parts]) for name in parts[0]
                }
        spectra = {name: results.get(name, Result()).table for name in ("scattering", "resonances")}
        for name, table in spectra.items():
            if table and request.units:
                found[name] = {"energy": table["k"] ** 2 / _factor(request), **table}
            elif table:
                found[name] = table
        return found | self.answer_as_table(request, results)

    def facts(self, request: Request, results: Results) -> Mapping[str, Any]:
        return mode_facts(request, results)

    def units(self, length: str, energy: str) -> dict[str, str]:
        return mode_units(length, energy)

    def python(self, request: Request, compute: Compute) -> str:
        chosen = setup.from_request(request, compute)
        spectrum = _spectrum(request, chosen).arguments
        k = ", ".join(repr(spectrum[name]) for name in ("low", "high", "points"))
        truths = ("numerical", "exact")[: 2 if request.family is POSCHL_TELLER else 1]
        recipe = scattering.python_recipe(spectrum)
        text = chosen.python(request)
        if request.family is POSCHL_TELLER:
            text += (
                f"\naxis = np.geomspace({error_map.LOW}, {error_map.HIGH}, {error_map.SIZE})\n"
                f"errors = uaa.error_map(axis, axis, {_map_split(request)!r}, "
                f"{chosen.order}, {chosen.sweeps})\n"
                "print(errors)  # errors.error[i, j] is at beta = axis[i], k = axis[j]\n"
            )
        if not request.potential_follows_k:
            text += (
                f"\n{scattering.PYTHON_HELPER}\nk = np.linspace({k})\n"
                f"scattering = {{method: scatter(k, method=method) for method in {truths!r}}}\n"
                f'scattering["uaa"] = scatter(k, {recipe})\n'
            )
        return text


def _factor(request: Request) -> float:
    return request.units.k_squared_per_energy if request.units else 1.0


def _map_split(request: Request) -> float | str | None:
    return "best" if request[p.SPLIT] == "best" else request.get(p.Q0_SQUARED)


def _scans(
    request: Request, chosen: setup.Setup
) -> dict[str, tuple[setup.Setup, tuple[float, ...]]]:
    ceiling = q0_squared_ceiling(chosen.potential, chosen.low, chosen.high)
    top = 0.7 if BETA in request else min(0.7, 0.999 * ceiling)
    splits = {*np.linspace(0, top, 22).tolist(), *(q for q in (1 / 24, 0.25) if q < top)}
    plain = replace(chosen, order=1, sweeps=0, tolerance=None)
    scans = {"order": (plain, _ORDERS), "sweeps": (plain, _SWEEPS)}
    return {"q0": (chosen, tuple(sorted(splits))), **scans} if top else dict(scans)


def _spectrum(request: Request, chosen: setup.Setup) -> Job:
    """Around the top of the barrier."""
    potential, width = request.scaled, request.scaled.unit
    allowed = potential.k_range
    y = [0.0] if request.family is POSCHL_TELLER else uaa.grid(potential, chosen.low, chosen.high)
    top = max(float(potential(y).max()), 0) ** 0.5
    low, high = max(allowed.low, top - 4 / width), top + 4 / width
    if request.family in (YOUR_FORMULA, TABLE):  # resonances may lie anywhere below the top
        far = max(float(potential([chosen.low, chosen.high]).max()), 0) ** 0.5
        low = max(allowed.low, min(low, far + 0.02 * top))
    if request.units:  # on an axis of energy, a wide range of k would crowd V into a corner
        reach = 2 * float(np.abs(potential(y)).max()) ** 0.5
        high = min(high, reach) if reach > 2 * low else high
    zoom = request[p.K_ZOOM]
    if zoom and request.units:  # the axis is then the energy
        first, last = (max(_factor(request) * end, 0) ** 0.5 for end in zoom)
        zoom = first, last
    low, high = zoomed(zoom, (low, high), (allowed.low, allowed.high))
    arguments = {"potential": chosen.potential, "low": low, "high": high}
    recipe = {"q0_squared": request.get(p.Q0_SQUARED), **request.refinements}
    return Job(scattering.spectrum_if_any, arguments | {"points": _SPECTRUM_POINTS} | recipe)
