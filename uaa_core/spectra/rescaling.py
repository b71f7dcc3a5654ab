"""In general relativity, multiplying V by c only multiplies the spectra by c, and k by √c."""

import math
from collections.abc import Iterator
from typing import cast

from ..errors import InputError
from ..formulas import evaluation
from ..formulas.tree import Node
from .models import Inflation
from .universe import Universe

_USUAL_HEIGHT = 1e-12  # any would do; this one is near what the sky asks for


def _factors(node: Node, power: int = 1) -> Iterator[tuple[Node, int]]:
    if node.kind in ("*", "/"):
        yield from _factors(node.operands[0], power)
        yield from _factors(node.operands[1], power if node.kind == "*" else -power)
    else:
        yield node, power


def unscaled(universe: Universe) -> tuple[Universe, float]:
    """A universe that is the same for every height of V, and the c that makes this one of it.

    After a bounce the critical density sets a scale, so there it is the universe itself, and 1.
    """
    if not isinstance(universe, Inflation):
        return universe, 1.0
    factors = list(_factors(universe._inflaton.tree))
    shaping = {name for node, _ in factors if node.variable for name in node.names}
    ones = dict.fromkeys(universe._values.keys() - shaping, 1.0)
    values, height = universe._values | universe._symbols, _USUAL_HEIGHT if ones else 1.0
    scale = universe._options["factor"] / height
    try:
        for node, power in factors:
            if not node.variable:
                own, plain = (evaluation.bind(node, each) for each in (values, values | ones))
                scale *= (cast(float, own) / cast(float, plain)) ** power
        if 0 < scale < math.inf:
            speed = universe._options["phi_dot"] / math.sqrt(scale)
            return universe._with(ones, factor=height, phi_dot=speed), scale
    except (InputError, ZeroDivisionError):  # a height of 1 means nothing in this formula
        pass
    return universe, 1.0
