"""What papers print beside the frequencies. Times are in the metric's own t, as ω is."""

import math
from contextlib import suppress

import numpy as np

from ...errors import AccuracyError
from ...support.rounding import ROUNDING
from . import expansions
from .chart import Chart
from .horizon_chart import HorizonChart
from .radial import RadialFunction

_AT_HORIZON = np.array([-100.0])  # s
_FAR = np.array([45.0, 70.0])  # s; any farther, and a tenth power of r would overflow
_SPAN = 6.0  # powers of 1/r, to spare for those that cancel
_LEVEL = 1e-9  # relative: how nearly f must be the same at both


def temperature(chart: Chart) -> float:
    """T = κ/2π, with the surface gravity κ = ½ d(ln f)/dy at the event horizon (Hawking 1975)."""
    if not isinstance(chart, HorizonChart):
        raise AccuracyError("A wormhole has no temperature: it has no horizon to radiate.")
    orders = chart.region.orders
    if sum(orders) > 2:
        return 0.0
    return orders[0] / (4 * math.pi * float(chart.jacobian(_AT_HORIZON)[0]))


def is_flat_far_away(chart: Chart) -> bool:
    """Whether f and dR/dy both tend to 1."""
    with np.errstate(all="ignore"):
        local = chart.local(_FAR[:1], 2)
        limits = np.append(local.f_to_the(1)[0], local.rate(local.areal))
    return bool((np.abs(limits - 1) < _LEVEL).all())


def shadow_radius(chart: Chart, f: RadialFunction) -> float:
    """b √f(∞), with b = R/√f at the photon sphere.

    An observer at rest sees the shadow's edge at sin α = b √f/R (Synge 1966), and this is the limit
    of R sin α. It is the same however t is scaled.
    """
    advice = (
        f"An observer at rest at r sees it at sin α = b √f/R, with b = {chart.width:.10g} "
        "the critical impact parameter."
    )
    if len(chart.horizons) > 1:
        raise AccuracyError(
            "The shadow has no one radius: a cosmological horizon leaves no distant observer.",
            advice,
        )
    with np.errstate(all="ignore"):
        with suppress(expansions.NoExpansionError):
            far = expansions.expanded(f.step, expansions.variable(-1, _SPAN))
            if far.lead == 0 and len(far.powers):
                return chart.width * math.sqrt(far.limit)
        nearer, farther = chart.local(_FAR, 1).f_to_the(1)[0]
    if not abs(farther - nearer) < _LEVEL * nearer:
        raise AccuracyError(
            "The shadow's radius needs f's limit, which it nears too slowly.", advice
        )
    return chart.width * math.sqrt(farther)


def lyapunov_exponent(chart: Chart) -> float:
    """λ = √(−U″/2U) at the photon sphere, with U = f/R² and primes for d/dy; 0 at a flat top.

    Cardoso, Miranda, Berti, Witek and Zanchin, Phys. Rev. D 79, 064016 (2009).
    """
    with np.errstate(all="ignore"):
        local = chart.local(np.array([chart.top]), 3)
    top, _, bend = local.in_y(local.light_barrier())[:, 0]
    return math.sqrt(-bend / top) if -bend / top * chart.width**2 > 2 * ROUNDING else 0.0
