"""A table's rows, drawn over the curve that was fitted to them."""

import uaa_core as uaa

from ..inputs.numbers import readable
from ..inputs.units import after, symbols
from . import style
from .style import Figure

_CROWDED = 150  # rows in view; more would hide the fit, so they make a pale band under it


def add(figure: Figure, table: uaa.Table, y_axis: str = "y") -> None:
    low, high = figure["layout"]["xaxis"]["range"]
    shown = (table.y >= low) & (table.y <= high)
    is_crowded = shown.sum() > _CROWDED
    colour = style.PALE_BLUE if is_crowded else style.BLUE
    marks = style.markers(table.y[shown], table.values[shown], "The table’s rows", colour, "circle")
    marks["marker"] |= {"size": 7, "line": {"width": 0}}
    place = 0 if is_crowded else len(figure["data"])
    figure["data"].insert(place, marks | {"yaxis": y_axis, "hoverinfo": "skip"})


def caption(table: uaa.Table, units: uaa.Units | None) -> str:
    length, energy = symbols(units)
    first, last = (readable(end, 6) for end in table.y[[0, -1]].tolist())
    return (
        f"The table has {len(table.y):,} rows, from y = {first} to {after(last, length)}. They fix "
        f"V to about {after(readable(table.fit_error, 2), energy)} where it is least sure."
        + " It is read with ħ = 2m = 1, unless you give it Units."
        * (units is None)
    )
