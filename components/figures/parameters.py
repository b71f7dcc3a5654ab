"""The parameters that an exported figure states, so that it can stand alone."""

import html
from collections.abc import Collection, Mapping

from ..inputs import parameters as p
from ..inputs.kinds import Parameter, Section
from ..inputs.request import Request
from . import style
from .style import Figure

METHOD = tuple(one.key for one in p.REFINEMENTS)
SPLIT = p.SPLIT.key, p.Q0_SQUARED.key

_UNSTATED = {one.key for one in (p.Y_MIN, p.Y_MAX, p.POINTS)} | {"hold", "scan"}


def state(
    figures: Mapping[str, Figure],
    request: Request,
    unused: Mapping[str, Collection[str]] | None = None,
    q0_squared: str = "",
) -> None:
    """`unused` has the keys that each panel varies or ignores. `q0_squared` is the value used."""
    said = {
        key: one.describe(" ".join(request.texts[key].split()))
        for key, one in request.parameters.items()
        if _matters(one, request.texts[key])
    }
    if picker := next(
        (key for key in said if request.parameters[key].section is Section.PICKER), ""
    ):
        said[picker] = said[picker].partition(": ")[2] or said[picker]
    said = {key: text for key, text in said.items() if not text.startswith("Your ")}
    if p.Q0_SQUARED.key in said:
        del said[p.SPLIT.key]
    elif q0_squared:
        said[p.SPLIT.key] = f"q₀² = {q0_squared}"
    if p.ENERGY.key in said:
        said.pop(p.K.key, None)
    for panel, figure in figures.items():
        figure["layout"]["meta"]["parameters"] = [
            style.subscripted(html.escape(text, quote=False))
            for key, text in said.items()
            if key not in (unused or {}).get(panel, ())
        ]


def _matters(one: Parameter, text: str) -> bool:
    if one.key.startswith(p.FORMULA_PREFIX):
        return True
    if not text.strip() or one.key in _UNSTATED or one.section in (None, Section.VIEW):
        return False
    is_rare = one.section is Section.FOLDED or one is p.SWEEPS
    return not is_rare or text != one.default
