"""The main page: one mode, three ways, and what decides its error."""

import uaa_core as uaa

from ..figures import parameters, rows
from ..figures.mode import ModeFigures
from ..inputs import parameters as p
from ..inputs.cases import PRESETS
from ..inputs.gallery import FORMULAS
from ..inputs.numbers import exact, readable, tidy
from ..inputs.potentials import BETA, BETA0
from ..inputs.request import Request
from ..inputs.units import symbols, titled
from ..studies import verdict
from ..studies.explorer import ExplorerStudy
from ..studies.jobs import Results
from . import scanning
from .base import Page, Panel, Picture

SOLUTIONS = Panel(
    "solutions",
    "Potential and solutions",
    "A wave of energy k² meets V(y). It cannot oscillate in a shaded band. Drag to zoom.",
    r"$$\mu''=(V-k^2)\,\mu=(g+q)\,\mu$$ With two turning points (eq. 2.28), "
    r"$$\mu_{\rm UAA}=\zeta'^{-1/2}\left[A\,W\!\left(\tfrac12\zeta_0^2,\sqrt2\,\zeta\right)"
    r"+B\,W\!\left(\tfrac12\zeta_0^2,-\sqrt2\,\zeta\right)\right]$$ "
    r"Pöschl–Teller has $V=\alpha^2\beta_0^2\,\mathrm{sech}^2\alpha y$ and "
    r"$\beta^2=\beta_0^2-q_0^2$; its exact solution is hypergeometric (eq. B.5). "
    r"The turning points are the zeros of $g$, so they lie a little off $V=k^2$ unless $q=0$. "
    r"All the solutions are set to one wave at one end. That is the transmitted wave, and the "
    r"arrow marks the other end, where it came in. With units, $V$ and $k^2$ stand for "
    r"$2mV/\hbar^2$ and $2mE/\hbar^2$.",
    wide=True,
    table="mode",
    zoom=p.Y_ZOOM.key,
)
ERRORS = Panel(
    "errors",
    "Errors",
    "δ and ε are errors in |μ|. The envelope error counts the phase too, as a share of a crest.",
    r"$$\delta^{E,N}=\frac{\bigl||\mu|-|\mu^{E,N}|\bigr|}{|\mu^{E,N}|},\qquad"
    r"\epsilon=\frac{\bigl||\mu^N|-|\mu^E|\bigr|}{|\mu^E|}$$ (eqs. 3.19 and 3.20). The envelope "
    r"error counts the phase too: it is $|\mu-\mu^{\rm true}|$ over $|\mu^{\rm true}|$ at the "
    r"nearest crest. Its bound, "
    r"$MG\,c\,(e^{\mathcal V}-1)$, is appendix A’s, and uses no other solution. The axis stops "
    r"at $10^3$. Where the mode oscillates too fast to draw, each curve shows its peaks.",
    table="mode",
    zoom=p.Y_ZOOM.key,
    wide=True,
)
VALIDITY = Panel(
    "validity",
    "Validity conditions",
    "UAA needs these ≪ 1: the first far from the turning points, the second near one, the "
    "third near both.",
    r"$$\left|\frac qg\right|\ll1,\quad\left|\frac{q\,(y-y_i)}{g}\right|\ll1,\quad"
    r"\left|\frac{q\,(y-y_1)(y-y_2)}{g}\right|\ll1$$ (eqs. 2.14–2.16), with $y_i$ the nearer "
    r"turning point and lengths in widths of the potential.",
    table="mode",
    zoom=p.Y_ZOOM.key,
)
ERROR_CONTROL = Panel(
    "control",
    "Error control function",
    "First-order UAA gets the phase wrong by about half the change in 𝒯.",
    r"$$\mathcal T=\int\frac{\psi\,d\zeta}{\sqrt{|\zeta^2-\zeta_0^2|}}"
    r"=\mathcal T_1+\mathcal T_2+\mathcal T_3$$ (eqs. 2.29, 2.30 and C.3): the parts from $q$, "
    r"from $g$ and from $\zeta$. It starts afresh outside real turning points.",
    table="mode",
    zoom=p.Y_ZOOM.key,
)
G = Panel(
    "g",
    "g(y)",
    "The part of V − k² that UAA keeps. Its zeros are the turning points.",
    r"$$g=V-k^2-q,\qquad q=\frac{q_0^2}{\beta_0^2}\,V$$ (eqs. 2.2 and 3.2). For a general barrier "
    r"$\beta_0^2=2V^2/|V''|$ at its peak.",
    table="mode",
    zoom=p.Y_ZOOM.key,
)
ZETA = Panel(
    "zeta",
    "ζ(y)",
    "The new coordinate, in which the equation is nearly one with a known solution.",
    r"$$\zeta'^2\,Q(\zeta)=g,\qquad Q=\pm1,\ \pm\zeta\ \text{ or }\ \zeta_0^2-\zeta^2$$ for no, "
    r"one or two turning points (eq. 2.12).",
    table="mode",
    zoom=p.Y_ZOOM.key,
)


class Explorer(Page):
    study = ExplorerStudy()
    title = "Explorer"
    presets = PRESETS, FORMULAS
    panels = (
        *scanning.panels("Transmission", "Reflection"),
        SOLUTIONS,
        ERRORS,
        G,
        Panel(
            "plane",
            "Turning points in the complex plane",
            "Complex above the barrier, they meet at its top and are real below it.",
            r"For Pöschl–Teller, "
            r"$$\alpha y_{1,2}=\pm\,\mathrm{arcosh}\frac{\alpha\beta}{k}$$ (eq. 3.5).",
        ),
        ZETA,
        ERROR_CONTROL,
        VALIDITY,
        Panel(
            "nodes",
            "Node shifts",
            "UAA slightly misplaces each near-zero of μ, so δ spikes there. Sweeps cure it.",
            r"A phase error of $\mathcal T/2$ moves a node by "
            r"$$\Delta y=-\frac{\mathcal T}{2\sqrt{-g}}"
            r"\approx-\frac{\mathcal T}{2k}$$",
            plot=False,
        ),
    )

    def draw(self, request: Request, results: Results) -> Picture:
        facts = results["summary"].facts
        figures = ModeFigures(results.get("mode", results["summary"]), units=request.units)
        length = symbols(request.units)[0]
        is_set_on_the_left = request[p.START] == "left" or request[p.INITIAL] == "vacuum"
        set_at = request[p.Y_MIN if is_set_on_the_left else p.Y_MAX]
        picture = Picture(
            verdict.on_a_barrier(facts, results, length),
            {
                "solutions": figures.under_potential(
                    request[p.VIEW], request[p.SCALE] == "log", set_at, results["summary"]
                ),
                "errors": figures.errors(),
                "g": figures.g(),
                "plane": figures.complex_plane(),
                "zeta": figures.zeta(),
                "control": figures.error_control(),
                "validity": figures.validity(),
            },
            implied=implied(facts),
            play_through=meeting_height(facts),
        )
        if facts.get("nodes"):
            head = ["Node at y", "UAA moves it by", "First order predicts"]
            cells = [[readable(node[0], 5), *map(readable, node[1:])] for node in facts["nodes"]]
            picture.grids["nodes"] = [[*(titled(each, length) for each in head), "Depth"], *cells]
        if isinstance(request.subject, uaa.Table):
            rows.add(picture.figures["solutions"], request.subject, "y2")
            picture.captions["solutions"] = rows.caption(request.subject, request.units)
        first_order = dict.fromkeys(("g", "plane", "control", "validity"), parameters.METHOD)
        parameters.state(picture.figures, request, first_order, verdict.split(facts))
        return picture


def implied(facts: verdict.Facts) -> dict[str, str]:
    """So that holding β₀ instead of β, or giving q₀² a value, starts from the same barrier."""
    found = {p.Q0_SQUARED.key: facts["q0_squared"]}
    found |= {key: tidy(facts[key]) for key in (BETA.key, BETA0.key) if key in facts}
    return {key: exact(value) for key, value in found.items()}


def meeting_height(facts: verdict.Facts) -> float:
    """The β at which the turning points meet."""
    return float(facts["k"] * facts["width"])
