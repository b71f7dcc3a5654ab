"""From the bounce to the sky: the primordial spectra of an inflaton potential."""

from collections.abc import Mapping
from typing import Any

import numpy as np

from uaa_core.for_front_end import planck

from ..figures import parameters, primordial
from ..inputs import inflatons as i
from ..inputs.kinds import Span
from ..inputs.numbers import readable, share
from ..inputs.request import Request
from ..studies import sky, spectrum
from ..studies.jobs import Results, Table
from ..studies.verdict import Action, Verdict
from . import scanning
from .base import Page, Panel, Picture

_MASSES = r"""The modes obey $\mu''+(k^2+s)\mu=0$ in conformal time. With $z=a\dot\phi/H$ and
$w=\sqrt{8\pi\rho/3}$:

GR: $s_T=-a''/a,\quad s_S=-z''/z$

Dressed metric: $s_T=-a''/a,\quad s_S=s_T+a^2U(w)$

Hybrid: $s_T=-\frac{4\pi}3a^2(\rho-3P),\quad s_S=s_T+a^2U(H)$

$$U(h)=V_{\phi\phi}+48\pi V\left(1-\frac V\rho\right)+\frac{6h\dot\phi V_\phi}\rho$$

In the dressed metric that is the scalar mass “expanding”. “smooth” has $U(H)$, and “class_lqc” is
that code’s own (Agullo, Bolliet and Sreenath, arXiv:1712.08148).

The LQC masses are those of Elizaga Navascués, Martín de Blas and Mena Marugán (arXiv:1711.10861)
and of Zhu et al. (2017). None was checked against those papers. “expanding” and “class_lqc”
agree with that code’s source. “smooth” and the hybrid mass were checked against no source."""
_UNCHECKED = "No LQC effective mass was checked against its paper, or a published spectrum."
_OBSERVABLE = 1e-5, 1.0  # in 1/Mpc
_BOUNCE_BEGINS = 1e-3  # in k, with G = 1
_OBSERVED_AMPLITUDE = "2.1e-9"


class Spectrum(Page):
    study = spectrum.SpectrumStudy()
    title = "Spectrum"
    first_job_alone = True
    presets = (i.PUBLISHED,)
    panels = (
        *scanning.panels("Spectral tilt", "Tensor-to-scalar ratio"),
        Panel(
            "scalar",
            "Scalar spectrum",
            "k³|μ/z|²/2π² as inflation ends.",
            _MASSES,
            "Effective masses",
            table="spectrum",
            zoom=i.SKY_ZOOM.key,
        ),
        Panel(
            "plane",
            "Tilt and tensor ratio",
            "The model, beside what has been observed.",
            r"$$n_s=1+\frac{d\ln P_S}{d\ln k},\qquad r=\frac{P_T}{P_S}$$ for the mode that leaves "
            "the horizon so many e-folds before the end.",
            table="plane",
        ),
        Panel(
            "sky",
            "The CMB’s temperature",
            "Unlensed, beside the power law that has the pivot’s Aₛ and nₛ.",
            r"$$C_\ell=4\pi\int P_S(k)\,\Delta_\ell^2(k)\,d\ln k$$ The transfer functions are "
            r"CAMB’s. Cosmic variance is $\sqrt{2/(2\ell+1)}\,C_\ell$.",
            table="sky",
        ),
        Panel(
            "tensor",
            "Tensor spectrum",
            "32k³|μ/a|²/π: gravitational waves, in both polarisations.",
            _MASSES,
            "Effective masses",
            table="spectrum",
            zoom=i.SKY_ZOOM.key,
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
            zoom=i.SKY_ZOOM.key,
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
        assert isinstance(self.study, spectrum.SpectrumStudy)
        tables, pivot = self.study.tables(request, results), self.study.pivot(request, results)
        notes, answer = sky.notes(request, results), self.study.answer(request, results).table
        said = sky.sentence(results["coarse"].facts["e_folds"], tables["spectrum"])
        verdict = Verdict(said, notes, sky.pivot_numbers(pivot), _advice(request, notes, pivot))
        verdict.answers = spectrum.headlines(answer, results["coarse"].facts["e_folds"])
        verdict.trust = sky.trust(tables["spectrum"], bool(answer))
        verdict.details = [_UNCHECKED] * (request[i.GRAVITY] != "gr")
        picture = Picture(verdict, {})
        figures, captions = picture.figures, picture.captions
        _add_the_spectra(picture, request, tables, pivot, results["coarse"].facts["period"])
        if "plane" in tables:
            figures["plane"], captions["plane"] = (
                primordial.plane(tables["plane"], pivot),
                sky.LIMITS,
            )
        if "sky" in tables:
            figures["sky"] = primordial.angular(tables["sky"])
            cosmology = results["sky"].facts["cosmology"].partition(":")[0]
            captions["sky"] = f"{sky.on_the_cmb(tables['sky'])} The cosmology is {cosmology}."
        if "history" in tables and "crossings" in results:
            history, root = tables["history"], self.study.scale(request, results) ** 0.5
            times = [time / root for time in results["crossings"].facts.get("times", [])]
            figures["horizon"] = primordial.horizon(history, request[i.MODE], times)
            figures["inflaton"] = primordial.field(history, times)
            figures["slow-roll"] = primordial.slow_roll(history, times)
            captions["horizon"] = _on_crossings(request[i.MODE], times)
        of_spectra = "scalar", "tensor", "ratio", "first-order", "plane", "sky"
        parameters.state(figures, request, dict.fromkeys(of_spectra, (i.MODE.key,)))
        return picture


def _advice(request: Request, notes: list[str], pivot: Mapping[str, Any]) -> tuple[Action, ...]:
    actions: list[Action] = []
    if i.PLANCK_UNITS in request and any("units=" in note for note in notes):
        other = planck.OTHER[request[i.PLANCK_UNITS]]
        actions.append((f"Read V with {planck.CONVENTIONS[other]}", {i.PLANCK_UNITS.key: other}))
    elif not request[i.AMPLITUDE] and not 1e-10 < pivot.get("amplitude", 1e-9) < 4e-8:
        actions.append(("Rescale V to the observed Aₛ", {i.AMPLITUDE.key: _OBSERVED_AMPLITUDE}))
    return tuple(actions)


def _in_view(request: Request, table: Table, unit: float | None) -> Span:
    """Of k as the axis has it. `unit` turns k into 1/Mpc."""
    k = table["k"] * (unit or 1)
    is_zoomed = request[i.SPECTRUM_ZOOM] or request[i.SKY_ZOOM]
    if not unit or is_zoomed or request[i.K_VIEW] == "all":
        return k[0], k[-1]
    (low, high), power = _OBSERVABLE, table["scalar_mean"]
    if request[i.GRAVITY] != "gr":
        low = min(low, _BOUNCE_BEGINS * planck.PLANCK_MASS[request.universe.units] * unit)
    if len(peak := k[(k > high) & (power > 10 * np.interp(high, k, power))]):
        high = 100 * peak[-1]
    return low, high


def _add_the_spectra(
    picture: Picture,
    request: Request,
    tables: Mapping[str, Table],
    pivot: Mapping[str, Any],
    period: float | None,
) -> None:
    figures, captions, unit = picture.figures, picture.captions, pivot.get("per_megaparsec")
    own = f"k ({planck.CONVENTIONS[request.universe.units]})"
    across, (low, high) = "k (1/Mpc)" if unit else own, _in_view(request, tables["spectrum"], unit)

    def viewed(name: str) -> Table:
        """With a row to spare on each side, so that its curve reaches the frame."""
        k = tables[name]["k"] * (unit or 1)
        rows = slice(max(np.searchsorted(k, low, "right") - 1, 0), np.searchsorted(k, high) + 1)
        return {key: column[rows] for key, column in {**tables[name], "k": k}.items()}

    table, checks = viewed("spectrum"), viewed("checks") if "checks" in tables else None
    for kind, title in (("scalar", "P<sub>S</sub>"), ("tensor", "P<sub>T</sub>")):
        figures[kind] = primordial.spectrum(table, kind, (across, title), checks)
        if unit:
            primordial.mark_the_sky(figures[kind], table["k"], request[i.PIVOT_K])
    captions["scalar"] = _on_resolution(table, period and period * (unit or 1))
    if "spread" in tables and len((others := dict(viewed("spread")))["k"]) > 1:
        del others[request[i.SCALAR_MASS]]
        primordial.add_the_spread(figures["scalar"], others)
    if "checks" in tables:
        apart = share(float(tables["checks"]["difference"].max()), digits=1)
        captions["tensor"] = f"In spot checks (circles), direct integration agrees to {apart}."
    if "ratio" in tables:
        figures["ratio"] = primordial.spectrum(tables["ratio"], "scalar", (own, "LQC / GR"))
        captions["ratio"] = _on_resolution(tables["ratio"], period)
    if "first_order" in tables:
        errors = viewed("first_order")
        figures["first-order"] = primordial.first_order(errors, across)
        captions["first-order"] = _on_first_order(errors)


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
