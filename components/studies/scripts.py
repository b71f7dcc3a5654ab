"""The lines with which an exported script makes the user's potential."""

import textwrap

import uaa_core as uaa

from .jobs import FloatArray


def potential(made: uaa.Potential, units: uaa.Units | None = None) -> str:
    """Sets `potential`, and `units` if there are any. A table's rows are written out."""
    if isinstance(made, uaa.Table):
        text = f"potential = uaa.Table(\n{_listed(made.y)}{_listed(made.values)})\n"
    else:
        text = f"potential = uaa.{made!r}\n"
    return text + f"units = uaa.{units!r}\n" * bool(units)


def _listed(column: FloatArray) -> str:
    numbers = list(map(repr, column.tolist()))
    lines = (", ".join(numbers[first : first + 4]) + "," for first in range(0, len(numbers), 4))
    return "    [\n" + textwrap.indent("\n".join(lines), " " * 8) + "\n    ],\n"
