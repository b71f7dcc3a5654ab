"""How a black hole rings, and how much it lets through."""

import math
from dataclasses import replace

from uaa_core.for_front_end import Array, BlackHole, limits

from ..figures import ringing as ringing_figures
from ..figures import spectra
from ..inputs import parameters as p
from ..inputs.fields import Texts, zoomed
from ..inputs.numbers import complex_number, readable, share
from ..inputs.request import Form, Request
from ..studies import verdict
from ..studies.computations import ringing, scattering
from ..studies.results import Compute, Job, Results, Table, complex_column
from .base import Page, Panel, Picture, Verdict

_OVERTONES = 4
_GREYBODY_POINTS = 81
_CONVENTIONS = (
    "G = c = 1, with lengths in units of M. Time dependence is exp(−iωt), so a damped mode has "
    "Im ω < 0. Hertz are Leaver’s Re ω/2π, and milliseconds the damping time 1/|Im ω|."
)


class BlackHoles(Page):
    slug = "black-holes"
    title = "Black holes"
    form = Form(
        (
            *(p.BLACK_HOLE, p.ELL, p.SPIN, p.COSMOLOGICAL_CONSTANT, p.SOLAR_MASSES),
            *(replace(one, optional=True) for one in p.REFINEMENTS),
            *(p.Y_ZOOM, p.K_ZOOM),
        ),
        p.BLACK_HOLE,
    )
    panels = (
        Panel(
            "frequencies",
            "Quasinormal modes",
            "UAA at its best order, beside Leaver’s method. Errors are relative.",
            r"The Weber index, with one more term for each order, is quantised: "
            r"$$a(\omega)=\frac1{2\pi i}\oint\sqrt{\omega^2-V}\,dr_*"
            r"+\dots=i\left(n+\tfrac12\right)$$",
            table="modes",
            wide=True,
            plot=False,
        ),
        Panel(
            "ringing",
            "The modes in the complex plane",
            "Lower down, a mode dies faster.",
            r"A quasinormal mode is purely outgoing at both ends: $\mu\to e^{\pm i\omega r_*}$ as "
            r"$r_*\to\pm\infty$.",
            table="modes",
        ),
        Panel(
            "convergence",
            "Error against order",
            "Relative to Leaver’s method. The series turns round.",
            r"$$|\omega_{\rm order}-\omega_{\rm Leaver}|\big/|\omega_{\rm Leaver}|$$",
            table="orders",
        ),
        Panel(
            "barrier",
            "The potential",
            "In the tortoise coordinate. The horizon is to the left.",
            r"With $f=1-2M/r-\Lambda r^2/3$ and $dr_*=dr/f$, Regge and Wheeler’s is "
            r"$$V=f\left(\frac{\ell(\ell+1)}{r^2}+X\right),"
            r"\quad X=\frac{f'}r,\ 0,\ -\frac{6M}{r^3}$$ "
            r"for spin 0, 1 and 2 (eq. 4.5). Zerilli’s differs, but rings at the same frequencies.",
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

    def for_explorer(self, request: Request) -> Texts:
        own = (p.BLACK_HOLE.key, p.Y_ZOOM.key, p.K_ZOOM.key)
        kept = {key: text for key, text in request.texts.items() if key not in own}
        return kept | {p.POTENTIAL.key: request.kind}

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

    def draw(self, request: Request, results: Results) -> Picture:
        tables = self.tables(request, results)
        modes = tables["modes"]
        figures, captions = {"ringing": ringing_figures.plane(modes)}, {}
        if "orders" in tables:
            figures["convergence"] = ringing_figures.convergence(tables["orders"], modes)
        if "profile" in tables:
            figures["barrier"] = spectra.profile(tables["profile"], "r<sub>*</sub>/M", "M²V")
        if "greybody" in tables:
            figures["greybody"] = spectra.by_method(
                tables["greybody"], "transmission", ("k", "Mω"), "Γ"
            )
            captions["greybody"] = verdict.on_spectrum(results["greybody"])
        refusals = [
            text.replace(' Use method="numerical".', "")
            for text in results["modes"].facts["refusals"]
        ]
        judged = Verdict(_sentence(modes), [*refusals, _CONVENTIONS])
        return Picture(judged, figures, {"frequencies": grid(modes)}, captions)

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


def _sentence(modes: Table) -> str:
    truth, error = complex_column(modes, "numerical")[0], modes["error"][0]
    if math.isnan(truth.real):
        return "The numerical method cannot vouch for this black hole’s fundamental mode."
    rings = (
        f"The fundamental mode is Mω = {complex_number(truth)}: "
        f"{readable(modes['hertz'][0], 4)} Hz, "
        f"dying in {readable(modes['milliseconds'][0], 4)} ms."
    )
    if math.isnan(error):
        return rings
    return (
        f"{rings} UAA at order {modes['order'][0]:.0f} is within {share(error / abs(truth))} of it."
    )


def grid(modes: Table) -> list[list[str]]:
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
