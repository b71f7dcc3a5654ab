"""How a black hole rings, and how much it lets through."""

import math

import numpy as np

from ..figures import parameters, spectra
from ..figures import ringing as ringing_figures
from ..figures.style import Figure
from ..inputs import parameters as p
from ..inputs.barriers import BLACK_HOLE, SOLAR_MASSES, field_name
from ..inputs.metrics import DIMENSION, FIELD_MASS, OF_THE_FIELD, PUBLISHED, YOUR_METRIC
from ..inputs.numbers import complex_number, readable, sure_count
from ..inputs.potentials import ELL, SPIN
from ..inputs.request import Request
from ..inputs.scans import SCAN, chosen
from ..studies import frequencies, latex, observables, quasinormal, scans, verdict
from ..studies.black_holes import BlackHolesStudy
from ..studies.computations import ringing
from ..studies.jobs import Results, Table, complex_column
from . import scanning
from .base import Page, Panel, Picture

_SAME_METRIC = ELL.label, FIELD_MASS.label, SOLAR_MASSES.label  # all along a scan of these
_RINGING_KEYS = tuple(one.key for one in (*OF_THE_FIELD, SPIN))
_OVERDAMPED_ROWS = 2  # any more go in the caption
_TIME = "Time dependence is exp(−iωt), so a damped mode has Im ω < 0."
_HERTZ = "Hertz are the numerical Re ω/2π, and milliseconds the damping time 1/|Im ω|."
_CONVENTIONS = f"G = c = 1, with lengths in units of M. {_TIME} {_HERTZ}"


class BlackHoles(Page):
    study = BlackHolesStudy()
    title = "Black holes"
    first_job_alone = True
    presets = (PUBLISHED,)
    panels = (
        *scanning.panels("Pitch along the scan", "Decay along the scan"),
        Panel(
            "frequencies",
            "Quasinormal modes",
            "UAA swept until it converges, beside an independent method. Errors are relative.",
            r"A quasinormal mode is purely outgoing at both ends: $\mu\to e^{\pm i\omega r_*}$ as "
            r"$r_*\to\pm\infty$. Its quality factor is ${\rm Re}\,\omega/2|{\rm Im}\,\omega|$.",
            table="modes",
            wide=True,
            plot=False,
        ),
        Panel(
            "ringing",
            "The modes in the complex plane",
            "Lower down, a mode dies faster. Each path follows one parameter: press Scan beside "
            "a slider to choose it.",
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
            "metric",
            "Temperature, shadow and power",
            "Of the metric as it is now, and along the scan. G = c = ħ = 1.",
            r"With $U=f/R^2$, the photon sphere is where $U$ is greatest. There "
            r"$$R_{\rm sh}=\sqrt{f(\infty)/U},\qquad\lambda=\sqrt{-\partial_{r_*}^2U/2U}$$ "
            r"and at the horizon $T=\partial_{r_*}\ln f/4\pi$.",
            table="metric",
            wide=True,
            plot=False,
            latex=True,
        ),
        Panel(
            "absorption",
            "Absorption cross-section",
            "The area from which the hole swallows a plane wave.",
            r"$$\sigma=\frac\pi{\omega^2}\sum_\ell(2\ell+1)\,\Gamma_\ell$$",
            table="radiation",
        ),
        Panel(
            "hawking",
            "Hawking’s spectrum",
            "The power that escapes at each frequency.",
            r"$$\frac{dE}{dt\,d\omega}=\frac1{2\pi}\sum_\ell "
            r"\frac{g_\ell\,\Gamma_\ell\,\omega}{e^{\omega/T}\mp1}$$ "
            r"$g_\ell$ is $2\ell+1$, and twice that for light or a fermion.",
            table="radiation",
        ),
        Panel(
            "series",
            "Without sweeps",
            "UAA at its best order, 13th-order WKB with Padé, and the photon sphere’s estimate.",
            r"The Weber index, with one more term for each order, is quantised: "
            r"$$a(\omega)=\frac1{2\pi i}\oint\sqrt{\omega^2-V}\,dr_*"
            r"+\dots=i\left(n+\tfrac12\right)$$ The eikonal estimate is "
            r"$\omega=(\ell+\frac12)\sqrt U-i(n+\frac12)\lambda$, at the photon sphere.",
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
            "In the tortoise coordinate. Large r is to the right.",
            r"With $f=1-2M/r-\Lambda r^2/3$ and $dr_*=dr/f$, Regge and Wheeler’s is "
            r"$$V=f\left(\frac{\ell(\ell+1)}{r^2}+X\right),"
            r"\quad X=\frac{f'}r,\ 0,\ -\frac{6M}{r^3}$$ "
            r"for spin 0, 1 and 2 (eq. 4.5). Zerilli’s differs, but rings at the same frequencies. "
            r"For $ds^2=-f\,dt^2+dr^2/h+R^2d\Omega$, $dr_*=dr/\sqrt{fh}$, and a scalar has "
            r"$$V=f\left(\frac{\ell(\ell+D-3)}{R^2}+m^2\right)"
            r"+R^{1-D/2}\,\partial_{r_*}^2R^{D/2-1}$$",
            table="profile",
            zoom=p.Y_ZOOM.key,
        ),
        Panel(
            "greybody",
            "Greybody factor",
            "The share of a wave that crosses the barrier.",
            r"Without sweeps, $$\Gamma=\frac1{1+e^{2\pi a}},\qquad a=\tfrac12\zeta_0^2$$",
            table="greybody",
            zoom=p.K_ZOOM.key,
            controls=parameters.METHOD,
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        tables = self.study.tables(request, results)
        modes, mass, field = tables["modes"], results["modes"].facts["mass"], field_name(request)
        notes = frequencies.on_the_overdamped(modes, tables.get("overdamped"))
        unit, conventions = "M", _CONVENTIONS
        if request.family.key == YOUR_METRIC.key:  # whose mass a scan or a pin may change
            unit, conventions = "", _TIME
            notes.append(frequencies.on_the_mass(mass))
        elif SOLAR_MASSES not in request:
            unit, conventions = "r<sub>h</sub>", _TIME
            notes.append("ω is per unit of the horizon’s radius.")
        if math.isnan(modes["numerical_re"][0]):
            notes += results["modes"].facts["refusals"][:1]
        notes += [
            f"No {job} is drawn. {results[job].facts['refusal']}"
            for job in ("ringdown", "greybody")
            if job in results and job not in tables
        ]
        summed_up = verdict.Verdict(_sentence(modes, field, mass), notes, details=[conventions])
        summed_up.answers = quasinormal.headlines(self.study.answer(request, results).table, mass)
        summed_up.trust = quasinormal.trust(modes)
        picture = Picture(summed_up, {})
        picture.follows = BLACK_HOLE.key, "field", field
        for add in (_add_the_modes, _add_the_waves, _add_the_metric):
            add(picture, request, results, tables, unit)
        ignored = (SOLAR_MASSES.key, "overtones")
        unused = dict.fromkeys(picture.figures, (*ignored, *parameters.METHOD))
        unused |= dict.fromkeys(("absorption", "hawking"), (*unused["ringing"], *_RINGING_KEYS))
        parameters.state(picture.figures, request, unused | {"greybody": ignored})
        return picture


def _add_the_modes(
    picture: Picture, request: Request, results: Results, tables: dict[str, Table], unit: str
) -> None:
    modes, overdamped = tables["modes"], tables.get("overdamped")
    scan = None if quasinormal.scans_the_mass(request) else tables.get("scan")
    found = scans.points(results)
    name = found[0].facts["name"] if found else ""
    rows, gaps = frequencies.precise_rows(modes, overdamped), frequencies.precise_gaps(results)
    if overdamped and len(rest := overdamped["numerical_im"][_OVERDAMPED_ROWS:]):
        gaps.append(
            f"More overdamped modes: {', '.join(readable(each, 7) + 'i' for each in rest)}."
        )
        del rows[-len(rest) :]
    picture.grids["frequencies"], picture.captions["frequencies"] = rows, " ".join(gaps)
    picture.figures["ringing"] = ringing_figures.plane(modes, f"{unit}ω", scan, name, overdamped)
    picture.captions["ringing"] = "" if request[SCAN] else " ".join(scans.gaps(found))
    if scan and len(found) == len(chosen(request).values):
        picture.latex |= dict.fromkeys(("ringing", scanning.IDS[0]), latex.table(scan, name))
    if "series" in results:
        picture.grids["series"] = frequencies.series_rows(modes)
        picture.captions["series"] = " ".join(frequencies.series_gaps(results))
    for panel, table, step in (
        ("convergence", "orders", "order"),
        ("by-sweeps", "sweeps", "sweeps"),
    ):
        if len(tables.get(table, ())) > 1:
            picture.figures[panel] = ringing_figures.convergence(tables[table], modes, step)


def _add_the_waves(
    picture: Picture, request: Request, results: Results, tables: dict[str, Table], unit: str
) -> None:
    """The potential, the ringdown and the greybody factor."""
    figures, captions, per_unit = picture.figures, picture.captions, unit and f"/{unit}"
    has_echoes = len(ringing.crests(request.potential)[0]) > 1
    if "ringdown" in tables:
        drawn = ringing_figures.echoes if has_echoes else ringing_figures.ringdown
        figures["ringdown"] = drawn(tables["ringdown"], f"t{per_unit}")
        error = readable(results["ringdown"].facts["relative_error"], 1)
        captions["ringdown"] = f"The signal’s estimated error is {error} of its peak."
        captions["ringdown"] += " It echoes between V’s peaks, so no modes are fitted." * has_echoes
    if "profile" in tables:
        titles = f"r<sub>*</sub>{per_unit}", f"{unit}²V" if unit else "V"
        figures["barrier"] = spectra.profile(tables["profile"], *titles)
    if "greybody" in tables:
        across = "k", f"{unit}ω"
        figures["greybody"] = spectra.by_method(tables["greybody"], "transmission", across, "Γ")
        if "resonances" in tables:
            spectra.resolve(figures["greybody"], tables["resonances"], "transmission")
        captions["greybody"] = (
            "Between two peaks it is by direct integration alone."
            if has_echoes
            else verdict.on_spectrum(results["greybody"])
        )


def _add_the_metric(
    picture: Picture, request: Request, results: Results, tables: dict[str, Table], unit: str
) -> None:
    """Its own numbers, and its radiation."""
    if "metric" not in tables:
        return
    scan, whose = tables.get("scan"), observables.whose(request)
    name = scans.points(results)[0].facts["name"] if scan else ""
    varied = scan if name not in _SAME_METRIC else None
    picture.grids["metric"] = observables.rows(tables["metric"], varied, name)
    picture.captions["metric"] = " ".join(observables.notes(request, results))
    if scan and "power" in scan and "ringing" in picture.latex:
        picture.latex["metric"] = latex.beside_the_frequencies(scan, name, whose)
    if "radiation" in tables:
        figures = _radiation(request, tables, unit)
        error = readable(tables["radiation"]["relative_error"].max(), 1)
        said = f"{whose} The estimated relative error is {error}."
        said += " Narrow resonances lie between the points." * ("resonances" in tables)
        picture.figures |= figures
        picture.captions |= dict.fromkeys(figures, said)


def _radiation(request: Request, tables: dict[str, Table], unit: str) -> dict[str, Figure]:
    """Those of the two figures that have a meaning."""
    table, figures = tables["radiation"], {}
    if np.isfinite(table["cross_section"]).all():
        is_area = (request.get(DIMENSION) or 4) == 4
        shadow = tables["metric"]["shadow_radius"][0] if is_area else math.nan
        title = f"σ/{unit}²" if unit and is_area else "σ"
        figures["absorption"] = ringing_figures.absorption(table, shadow, f"{unit}ω", title)
    if (table["spectrum"] > 0).any():
        figures["hawking"] = ringing_figures.emission(table, f"{unit}ω", f"{unit} dE/dt dω".strip())
    return figures


def _sentence(modes: Table, field: str, mass: float | None) -> str:
    truth = complex_column(modes, "numerical")[0]
    doubt = modes["numerical_error_estimate"][0]
    error = modes["converged_error"][0] if "converged_error" in modes else math.nan
    if math.isnan(truth.real):
        return quasinormal.NO_FUNDAMENTAL
    rings = f"The fundamental {field} mode is ω = {complex_number(truth, 6, doubt)}."
    if mass and "hertz" in modes:
        scaled, digits = (
            complex_number(mass * truth, 6, mass * doubt),
            sure_count(truth.imag, doubt, 4),
        )
        rings = (
            f"The fundamental {field} mode is Mω = {scaled}: "
            f"{readable(modes['hertz'][0], 4)} Hz, "
            f"dying in {readable(modes['milliseconds'][0], digits)} ms."
        )
    if math.isnan(error):
        return rings
    return f"{rings} Converged UAA differs by {frequencies.differences(modes)[0]}."
