"""`quasinormal_modes`: its checks and its methods."""

from collections.abc import Iterable

import numpy as np

from .. import limits
from ..errors import InputError
from ..potentials.base import Potential, RingingPotential, unit_width
from ..reference import leaver
from ..support.arrays import read_only
from ..support.checks import one_of
from .orders import at_order, ringing_peak
from .result import QuasinormalModes

METHODS = ("uaa", "numerical")


def quasinormal_modes(
    potential: Potential,
    overtones: Iterable[int] | int = (0,),
    method: str = "uaa",
    order: int | None = None,
) -> QuasinormalModes:
    """Quasinormal frequencies of a black hole or a Pöschl–Teller barrier.

    UAA quantises the Weber index of eq. 2.21: a = i(n + ½). The numerical method is Leaver's.

    Args:
        potential: `ReggeWheeler`, `Zerilli` or `PoschlTeller`.
        overtones: values of n, from 0 to 7.
        method: "uaa", the quantisation condition, or "numerical", Leaver's method.
        order: for "uaa", from 1 to 6. None picks each overtone's best order.

    Example:
        >>> print(f"{quasinormal_modes(ReggeWheeler(ell=2)).frequency[0]:.4f}")
        0.3736-0.0889j
    """
    unit = unit_width(potential)
    one_of("method", method, METHODS)
    listed = overtones if isinstance(overtones, Iterable) else [overtones]
    wanted = tuple(limits.OVERTONE.check_whole("overtones", n) for n in listed)
    if not wanted:
        raise InputError("overtones", "must hold at least one value")
    if order is not None:
        order = limits.QUASINORMAL_ORDER.check_whole("order", order)
    if not isinstance(unit, RingingPotential):
        raise InputError("potential", "must be PoschlTeller, ReggeWheeler or Zerilli")

    orders = None
    if method == "uaa":
        frequency, error, orders = map(np.array, zip(*at_order(unit, wanted, order), strict=True))
    else:
        ladder = leaver.frequencies(unit.ringing_equation(), ringing_peak(unit), max(wanted) + 1)
        frequency, error = map(np.array, zip(*(ladder[n] for n in wanted), strict=True))
    width = potential.width
    return QuasinormalModes(
        potential, method, wanted, read_only(frequency / width), read_only(error / width), orders
    )
