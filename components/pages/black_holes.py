"""How a black hole rings, and how much it lets through."""

import math

from ..figures import parameters, spectra
from ..figures import ringing as ringing_figures
from ..inputs import parameters as p
from ..inputs.barriers import BLACK_HOLE, SOLAR_MASSES, field_name
from ..inputs.metrics import YOUR_METRIC
from ..inputs.numbers import complex_number, readable
from ..inputs.request import Request
from ..inputs.scans import chosen
from ..studies import frequencies, latex, scans, verdict
from ..studies.black_holes import BlackHolesStudy
from ..studies.jobs import Results, Table, complex_column
from .base import Page, Panel, Picture

_TIME = "Time dependence is exp(−iωt), so a damped mode has Im ω < 0."
_HERTZ = "Hertz are the numerical Re ω/2π, and milliseconds the damping time 1/|Im ω|."
_CONVENTIONS = f"G = c = 1, with lengths in units of M. {_TIME} {_HERTZ}"
_WITHOUT_A_MASS = f"Lengths are in units of the horizon’s radius. {_TIME}"


class BlackHoles(Page):
    study = BlackHolesStudy()
    title = "Black holes"
    first_job_alone = True
    panels = (
        Panel(
            "frequencies",
            "Quasinormal modes",
            "UAA swept until it converges, beside an independent method. Errors are relative.",
            r"A quasinormal mode is purely outgoing at both ends: $\mu\to e^{\pm i\omega r_*}$ as "
            r"$r_*\to\pm\infty$.",
            table="modes",
            wide=True,
            plot=False,
        ),
        Panel(
            "ringing",
            "The modes in the complex plane",
            "Lower down, a mode dies faster. Each path follows one parameter: see Scan, under "
            "More settings.",
            table="scan",
            latex=True,
        ),
        Panel(
            "ringdown",
            "Ringdown",
            "From a Gaussian pulse, with the modes above fitted to it.",
            r"$$\partial_t^2\psi=\partial_{r_*}^2\psi-V\psi,\qquad "
            r"\psi\approx{\rm Re}\sum_nA_ne^{-i\omega_nt}$$ Only the amplitudes are fitted.",
            table="ringdown",
        ),
        Panel(
            "series",
            "Without sweeps",
            "UAA at its best order, and 13th-order WKB with Padé, whose estimate is only rough.",
            r"The Weber index, with one more term for each order, is quantised: "
            r"$$a(\omega)=\frac1{2\pi i}\oint\sqrt{\omega^2-V}\,dr_*"
            r"+\dots=i\left(n+\tfrac12\right)$$",
            table="modes",
            wide=True,
            plot=False,
        ),
        Panel(
            "convergence",
            "Error against order",
            "Relative to the numerical value. Past the best order, the error grows again.",
            r"$$|\omega_{\rm order}-\omega_{\rm numerical}|\big/|\omega_{\rm numerical}|$$",
            table="orders",
        ),
        Panel(
            "by-sweeps",
            "Error against sweeps",
            "Relative to the numerical value. Unlike orders, sweeps converge.",
            r"$$|\omega_{\rm sweeps}-\omega_{\rm numerical}|\big/|\omega_{\rm numerical}|$$",
            table="sweeps",
        ),
        Panel(
            "barrier",
            "The potential",
            "In the tortoise coordinate. The horizon is to the left.",
            r"With $f=1-2M/r-\Lambda r^2/3$ and $dr_*=dr/f$, Regge and Wheeler’s is "
            r"$$V=f\left(\frac{\ell(\ell+1)}{r^2}+X\right),"
            r"\quad X=\frac{f'}r,\ 0,\ -\frac{6M}{r^3}$$ "
            r"for spin 0, 1 and 2 (eq. 4.5). Zerilli’s differs, but rings at the same frequencies. "
            r"For $ds^2=-f\,dt^2+dr^2/h+r^2d\Omega$, $dr_*=dr/\sqrt{fh}$, and a scalar has "
            r"$$V=f\left(\frac{\ell(\ell+D-3)}{r^2}+m^2\right)"
            r"+r^{1-D/2}\,\partial_{r_*}^2r^{D/2-1}$$",
            table="profile",
            zoom=p.Y_ZOOM.key,
        ),
        Panel(
            "greybody",
            "Greybody factor",
            "The share of a wave that crosses the barrier. Order, Sweeps and Tolerance act here.",
            r"Without sweeps, $$\Gamma=\frac1{1+e^{2\pi a}},\qquad a=\tfrac12\zeta_0^2$$",
            table="greybody",
            zoom=p.K_ZOOM.key,
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        tables = self.study.tables(request, results)
        modes, found = tables["modes"], scans.points(results)
        mass, field = results["modes"].facts["mass"], field_name(request)
        unit, conventions = "M", _CONVENTIONS
        if request.family.key == YOUR_METRIC.key:  # whose mass a scan or a pin may change
            unit, conventions = "", f"{frequencies.on_the_mass(mass)} {_TIME}"
        elif SOLAR_MASSES not in request:
            unit, conventions = "r<sub>h</sub>", _WITHOUT_A_MASS
        per_unit = unit and f"/{unit}"
        name = found[0].facts["name"] if found else ""
        figures = {"ringing": ringing_figures.plane(modes, f"{unit}ω", tables.get("scan"), name)}
        captions = {"ringing": " ".join(scans.refusals(found)[:1])}
        if "orders" in tables:
            figures["convergence"] = ringing_figures.convergence(tables["orders"], modes)
        if "sweeps" in tables:
            figures["by-sweeps"] = ringing_figures.convergence(tables["sweeps"], modes, "sweeps")
        if "ringdown" in tables:
            figures["ringdown"] = ringing_figures.ringdown(tables["ringdown"], f"t{per_unit}")
            error = readable(results["ringdown"].facts["relative_error"], 1)
            captions["ringdown"] = f"The signal’s estimated error is {error} of its peak."
        if "profile" in tables:
            titles = f"r<sub>*</sub>{per_unit}", f"{unit}²V" if unit else "V"
            figures["barrier"] = spectra.profile(tables["profile"], *titles)
        if "greybody" in tables:
            figures["greybody"] = spectra.by_method(
                tables["greybody"], "transmission", ("k", f"{unit}ω"), "Γ"
            )
            captions["greybody"] = verdict.on_spectrum(results["greybody"])
        notes = frequencies.refusals(results)
        notes += [
            f"No {job} is drawn. {results[job].facts['refusal']}"
            for job in ("ringdown", "greybody")
            if job in results and job not in tables
        ]
        notes.append(conventions)
        grids = {"frequencies": frequencies.precise_rows(modes)}
        if "series" in results:
            grids["series"] = frequencies.series_rows(modes)
        ignored = (SOLAR_MASSES.key, "overtones")
        unused = dict.fromkeys(figures, (*ignored, *parameters.METHOD)) | {"greybody": ignored}
        parameters.state(figures, request, unused)
        picture = Picture(
            verdict.Verdict(_sentence(modes, field, mass), notes), figures, grids, captions
        )
        picture.follows = BLACK_HOLE.key, "field", field
        # Not by the greybody's own error, which comes late and would move the page when it did.
        if not (request[p.TOLERANCE] or request[p.SWEEPS]):
            picture.verdict.actions = (("Converge the greybody factor", verdict.CONVERGED),)
        if found and len(found) == len(chosen(request).values):
            picture.latex["ringing"] = latex.table(tables["scan"], name)
        return picture


def _sentence(modes: Table, field: str, mass: float | None) -> str:
    truth = complex_column(modes, "numerical")[0]
    error = modes["converged_error"][0] if "converged_error" in modes else math.nan
    if math.isnan(truth.real):
        return "The numerical method cannot vouch for this black hole’s fundamental mode."
    rings = f"The fundamental {field} mode is ω = {complex_number(truth)}."
    if mass and "hertz" in modes:
        rings = (
            f"The fundamental {field} mode is Mω = {complex_number(mass * truth)}: "
            f"{readable(modes['hertz'][0], 4)} Hz, "
            f"dying in {readable(modes['milliseconds'][0], 4)} ms."
        )
    if math.isnan(error):
        return rings
    return f"{rings} Converged UAA differs by {frequencies.differences(modes)[0]}."
