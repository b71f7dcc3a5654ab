"""From the bounce to the sky: the primordial spectra of an inflaton potential."""

import numpy as np

from ..figures import parameters, primordial
from ..inputs import inflatons as i
from ..inputs.numbers import readable, share
from ..inputs.request import Request
from ..studies import spectrum
from ..studies.jobs import Results, Table
from ..studies.verdict import Verdict
from .base import Page, Panel, Picture

_MASSES = r"""The modes obey $\mu''+(k^2+s)\mu=0$ in conformal time. With $z=a\dot\phi/H$ and
$w=\sqrt{8\pi\rho/3}$:

GR: $s_T=-a''/a,\quad s_S=-z''/z$

Dressed metric: $s_T=-a''/a,\quad s_S=s_T+a^2U(w)$

Hybrid: $s_T=-\frac{4\pi}3a^2(\rho-3P),\quad s_S=s_T+a^2U(H)$

$$U(h)=V_{\phi\phi}+48\pi V\left(1-\frac V\rho\right)+\frac{6h\dot\phi V_\phi}\rho$$

The last two are those of Elizaga Navascués, Martín de Blas and Mena Marugán (arXiv:1711.10861) and
of Zhu et al. (2017). They were written from memory, and not checked against those papers."""
_UNCHECKED = "The LQC effective masses were not checked against the original papers."
_MISSING = {
    "pivot": "There is no pivot, and so no nₛ or r.",
    "ratio": "No ratio to GR is drawn.",
    "first_order": "First order is not drawn.",
    **dict.fromkeys(spectrum.CHECKS, "A numerical check is missing."),
    "crossings": "No crossings are marked.",
}


class Spectrum(Page):
    study = spectrum.SpectrumStudy()
    title = "Spectrum"
    first_job_alone = True
    panels = (
        Panel(
            "scalar",
            "Scalar spectrum",
            "k³|μ/z|²/2π² as inflation ends, with G = 1 and a = 1 at t = 0.",
            _MASSES,
            "Effective masses",
            table="spectrum",
            zoom=i.SPECTRUM_ZOOM.key,
        ),
        Panel(
            "tensor",
            "Tensor spectrum",
            "32k³|μ/a|²/π: gravitational waves, in both polarisations.",
            _MASSES,
            "Effective masses",
            table="spectrum",
            zoom=i.SPECTRUM_ZOOM.key,
        ),
        Panel(
            "ratio",
            "Ratio to GR",
            "The scalar spectrum, over that of the same inflation without a bounce.",
            r"$$P_S^{\rm LQC}(k)\big/P_S^{\rm GR}(k)$$ The GR universe lies on the slow-roll "
            "attractor, and has the same late history. The CSV has the tensor ratio too.",
            table="ratio",
            zoom=i.RATIO_ZOOM.key,
        ),
        Panel(
            "first-order",
            "Error of first order",
            "How far first order, which analytic formulas use, is from the converged spectra.",
            r"$$\left|P_{\rm first\ order}\big/P-1\right|$$ After a bounce first order has no "
            "oscillation, so $P$ is the phase average.",
            table="first_order",
            zoom=i.SPECTRUM_ZOOM.key,
        ),
        Panel(
            "horizon",
            "The horizon",
            "A mode is outside the horizon while a|H| is above its k.",
            r"$$H^2=\frac{8\pi}3\rho\left(1-\frac\rho{\rho_c}\right),\qquad"
            r"\rho=\tfrac12\dot\phi^2+V$$ In LQC $\rho_c=0.41$, and in GR it is infinite.",
            table="history",
        ),
        Panel(
            "inflaton",
            "The field",
            "Dashed lines mark the mode’s horizon crossings.",
            r"$$\ddot\phi+3H\dot\phi+V_\phi=0$$",
            table="history",
        ),
        Panel(
            "slow-roll",
            "Slow roll",
            "ε and η are small while the field rolls slowly. Inflation ends as ε passes 1.",
            r"$$\epsilon=\frac{3\dot\phi^2}{2\rho},\qquad\eta=-\frac{\ddot\phi}{w\dot\phi},"
            r"\qquad w=\sqrt{8\pi\rho/3}$$",
            table="history",
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        tables, facts = self.study.tables(request, results), results["coarse"].facts
        table, checks = tables["spectrum"], tables.get("checks")
        pivot = results["pivot"].facts if "pivot" in results else {}
        figures = {
            kind: primordial.spectrum(table, kind, title, pivot.get("k"), checks)
            for kind, title in (("scalar", "P<sub>S</sub>"), ("tensor", "P<sub>T</sub>"))
        }
        captions = {"scalar": _on_resolution(table, facts["period"])}
        if checks:
            apart = share(float(checks["difference"].max()), digits=1)
            captions["tensor"] = f"In spot checks (circles), direct integration agrees to {apart}."
        if "ratio" in tables:
            figures["ratio"] = primordial.spectrum(tables["ratio"], "scalar", "LQC / GR")
            captions["ratio"] = _on_resolution(tables["ratio"], facts["period"])
        if "first_order" in tables:
            figures["first-order"] = primordial.first_order(tables["first_order"])
            captions["first-order"] = _on_first_order(tables["first_order"])
        if "history" in tables and "crossings" in results:
            history, times = tables["history"], results["crossings"].facts.get("times", [])
            figures["horizon"] = primordial.horizon(history, request[i.MODE], times)
            figures["inflaton"] = primordial.field(history, times)
            figures["slow-roll"] = primordial.slow_roll(history, times)
            captions["horizon"] = _on_crossings(request[i.MODE], times)
        notes = [
            f"{what} {results[job].facts['why_not']}"
            for job, what in _MISSING.items()
            if job in results and "why_not" in results[job].facts
        ]
        if request[i.GRAVITY] != "gr":
            notes.append(_UNCHECKED)
        of_spectra = dict.fromkeys(("scalar", "tensor", "ratio", "first-order"), (i.MODE.key,))
        parameters.state(figures, request, of_spectra)
        said = spectrum.sentence(facts["e_folds"], table)
        return Picture(
            Verdict(said, notes, spectrum.pivot_numbers(pivot)), figures, captions=captions
        )


def _on_resolution(table: Table, period: float | None) -> str:
    if period is None or table["resolved"].all():
        return ""
    return f"It oscillates with period {readable(period, 2)} in k. Drag to zoom in and resolve it."


def _on_first_order(errors: Table) -> str:
    usual = float(np.median(errors["scalar_error"]))
    way = "low" if usual < 0 else "high"
    return f"Its scalar spectrum is {share(abs(usual), digits=2)} too {way} in the median."


def _on_crossings(k: float, times: list[float]) -> str:
    if not times:
        return f"k = {readable(k)} never crosses the horizon."
    return f"k = {readable(k)} crosses at t = {'; '.join(map(readable, times))}."
