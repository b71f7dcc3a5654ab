"""What `uaa solve`, `uaa scatter` and `uaa qnm` compute, and how each sums itself up."""

from abc import abstractmethod
from dataclasses import replace
from typing import ClassVar

import uaa_core as uaa
from uaa_core.for_front_end import Range, limits

from ..inputs import links
from ..inputs import parameters as p
from ..inputs.fields import Choice, Number, Option
from ..inputs.numbers import readable
from ..inputs.request import BadRequestError, Form, Request
from ..pages import PAGES, black_holes
from ..pages.base import Page, Study
from ..pages.explorer import Explorer
from ..studies import verdict
from ..studies.computations import ringing, scattering, setup
from ..studies.exports import Curve
from ..studies.results import Compute, Job, Result, Results, Table

HOME = "http://127.0.0.1:8050/"


class Command(Study):
    verb: ClassVar[str]
    help: ClassVar[str]

    @abstractmethod
    def summary(self, curve: Curve) -> list[str]: ...

    def page_for(self, request: Request) -> Page:
        return PAGES[""]

    def link(self, request: Request, pins: list[Request]) -> str:
        """Opens the same potential, and the pins that its page can show, on this machine."""
        page = self.page_for(request)

        def on_page(each: Request) -> Request:
            try:
                return page.form.read({**each.texts, p.BLACK_HOLE.key: each.kind})
            except BadRequestError:  # a default of the page's does not suit this potential
                return each

        shown = [on_page(pin) for pin in pins if self.page_for(pin) is page]
        return f"{HOME}{page.slug}?{links.query(on_page(request), shown)}"


class Solve(Explorer, Command):
    verb = "solve"
    help = "one mode by UAA, exactly and numerically"

    def summary(self, curve: Curve) -> list[str]:
        judged = verdict.judge(curve.facts)
        return [judged.sentence, *judged.notes, *_columns([list(pair) for pair in judged.numbers])]


_K_MAX = replace(
    p.K,
    key="kmax",
    flag="k-max",
    help="The last k of a curve that starts at --k",
    when={"curve": ("yes",)},
)
_K_POINTS = replace(
    p.POINTS,
    key="kn",
    help="How many k the curve has",
    default="50",
    display=False,
    when={"curve": ("yes",)},
)
_CURVE = Choice(
    key="curve", label="Curve", help="", default="no", options=(Option("no", ""), Option("yes", ""))
)


class Scatter(Command):
    slug = verb = "scatter"
    help = "transmission, reflection and particle number, by each method"
    form = Form(
        (
            p.POTENTIAL,
            *p.OF_POTENTIAL,
            p.K,
            _CURVE,
            _K_MAX,
            _K_POINTS,
            replace(p.SPLIT, flag=""),
            p.Q0_SQUARED,
            *p.REFINEMENTS,
        ),
        p.POTENTIAL,
    )

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        given, k = request.values.get(p.Q0_SQUARED.key), request[p.K]
        potential, _ = setup.barrier_at(request, given)
        last, points = (request[_K_MAX], request[_K_POINTS]) if _K_MAX in request else (k, 1)
        if points > 1 and last <= k:
            raise uaa.InputError(_K_MAX.key, "must be above --k")
        if points > 1 and request.potential_follows_k:
            raise uaa.InputError(_K_MAX.key, "needs a V that is the same at every k: add --set k=")
        arguments = {"potential": potential, "low": k, "high": last, "points": points}
        recipe = {"q0_squared": given, **request.refinements}
        return {"scattering": Job(scattering.spectrum, arguments | recipe)}

    def summary(self, curve: Curve) -> list[str]:
        table = curve.tables["scattering"]
        methods = [
            name.removeprefix("reflection_") for name in table if name.startswith("reflection_")
        ]
        rows = [["k", "Method", "Transmission", "Reflection", "|β_k|²", "Error of ln(R/T)"]]
        for place, k in enumerate(table["k"]):
            for method in methods:
                values = (table[f"{name}_{method}"][place] for name in scattering.QUANTITIES)
                error = readable(table["error_estimate_uaa"][place], 2) if method == "uaa" else ""
                cells = (readable(value, 9) for value in values)
                rows.append([readable(k, 6), method, *cells, error])
        return [*_columns(rows), verdict.on_spectrum(Result(table, curve.facts))]


_RINGERS = replace(
    p.POTENTIAL,
    default="rw",
    options=tuple(
        option for option in p.POTENTIAL.options if option.value in ("pt", "rw", "zerilli")
    ),
)
_OVERTONES = Number(
    key="overtones",
    flag="overtones",
    label="Overtones",
    help="How many, counting from the fundamental mode",
    default="4",
    allowed=Range(1, limits.OVERTONE.high + 1),
    whole=True,
)
_ORDERS = [str(order) for order in range(1, int(limits.QUASINORMAL_ORDER.high) + 1)]
_ORDER = Choice(
    key="qorder",
    flag="order",
    label="Order",
    help="The order of the quantisation condition",
    default="best",
    options=tuple(Option(order, order) for order in ("best", *_ORDERS)),
)


class Ring(Command):
    slug = verb = "qnm"
    help = "quasinormal frequencies, by UAA and by Leaver's method"
    form = Form(
        (
            *(_RINGERS, p.BETA, p.BETA0, p.HOLD, p.ALPHA, p.ELL, p.SPIN),
            *(p.COSMOLOGICAL_CONSTANT, p.SOLAR_MASSES, _OVERTONES, _ORDER),
        ),
        _RINGERS,
    )

    def page_for(self, request: Request) -> Page:
        return PAGES["" if request.kind == "pt" else black_holes.BlackHoles.slug]

    def plan(self, request: Request, compute: Compute) -> dict[str, Job]:
        potential, _ = setup.barrier_at(request, 0.25)
        order = None if request[_ORDER] == "best" else int(request[_ORDER])
        arguments = {"potential": potential, "count": request[_OVERTONES], "order": order}
        return {"modes": Job(ringing.modes, arguments)}

    def tables(self, request: Request, results: Results) -> dict[str, Table]:
        table = results["modes"].table
        if p.SOLAR_MASSES in request:
            table = ringing.with_units(table, request[p.SOLAR_MASSES])
        return {"modes": table}

    def summary(self, curve: Curve) -> list[str]:
        return [*_columns(black_holes.grid(curve.tables["modes"])), *curve.facts["refusals"]]


def _columns(rows: list[list[str]]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]


COMMANDS: tuple[Command, ...] = (Solve(), Scatter(), Ring())
