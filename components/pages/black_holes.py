"""How a black hole rings, and how much it lets through."""

import math

from ..figures import ringing as ringing_figures
from ..figures import spectra
from ..inputs import parameters as p
from ..inputs.numbers import complex_number, readable, share
from ..inputs.request import Request
from ..studies import verdict
from ..studies.black_holes import BlackHolesStudy, frequency_rows
from ..studies.jobs import Results, Table, complex_column
from .base import Page, Panel, Picture

_CONVENTIONS = (
    "G = c = 1, with lengths in units of M. Time dependence is exp(−iωt), so a damped mode has "
    "Im ω < 0. Hertz are Leaver’s Re ω/2π, and milliseconds the damping time 1/|Im ω|."
)


class BlackHoles(Page):
    study = BlackHolesStudy()
    title = "Black holes"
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

    def draw(self, request: Request, results: Results) -> Picture:
        tables = self.study.tables(request, results)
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
        refusals = results["modes"].facts["refusals"]
        summed_up = verdict.Verdict(_sentence(modes), [*refusals, _CONVENTIONS])
        return Picture(summed_up, figures, {"frequencies": frequency_rows(modes)}, captions)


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
