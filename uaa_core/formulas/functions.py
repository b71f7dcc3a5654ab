"""The functions that a formula may call: each as a value, a Taylor series and a bound on a disc.

A series has its powers on the first axis. That of F(u) follows term by term from F's differential
equation: for w = exp u, w′ = u′w gives n·wₙ = Σ j·uⱼ·wₙ₋ⱼ. A disc is as in `discs`.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from scipy.special import erf, erfc

from ..special import series
from ..support.arrays import Array, BoolArray, FloatArray
from .discs import Disc


@dataclass(frozen=True)
class Function:
    tex: str  # with %s for the argument
    series: Callable[[Array], Array]
    disc: Callable[[Disc], Disc]
    trouble: str = "has a pole"  # what is wrong where its disc is not analytic but its value real


def _exp(u: Array) -> Array:
    slope = series.derivative(u)
    result = np.empty_like(u)
    result[0] = np.exp(u[0])
    for n in range(1, len(u)):
        result[n] = series.dot(slope[:n], result[n - 1 :: -1]) / n
    return result


def _sine_and_cosine(u: Array, sign: int) -> tuple[Array, Array]:
    """sin and cos for sign −1; sinh and cosh for +1."""
    slope = series.derivative(u)
    sine, cosine = np.empty((2, *u.shape), u.dtype)
    sine[0], cosine[0] = (
        (np.sinh(u[0]), np.cosh(u[0])) if sign > 0 else (np.sin(u[0]), np.cos(u[0]))
    )
    for n in range(1, len(u)):
        sine[n] = series.dot(slope[:n], cosine[n - 1 :: -1]) / n
        cosine[n] = series.dot(slope[:n], sine[n - 1 :: -1]) * (sign / n)
    return sine, cosine


def _sech_value(u: Array) -> Array:
    decay = np.exp(np.where(u.real < 0, u, -u))
    return np.asarray(2 * decay / (1 + decay * decay))


def _csch_value(u: Array) -> Array:
    sign = np.where(u.real < 0, -1, 1)
    return np.asarray(-2 * sign * np.exp(-sign * u) / np.expm1(-2 * sign * u))


def _hyperbolic_ratios(u: Array, sign: int) -> tuple[Array, Array]:
    """t = tanh u and s = sech u for sign +1; coth and csch for −1.

    From t′ = sign·s·(su′) and s′ = −t·(su′), which do not cancel in the tails.
    """
    slope = series.derivative(u)
    t, s, common = np.empty((3, *u.shape), u.dtype)
    tanh = np.tanh(u[0])
    t[0], s[0] = (tanh, _sech_value(u[0])) if sign > 0 else (1 / tanh, _csch_value(u[0]))
    for n in range(1, len(u)):
        common[n - 1] = series.dot(slope[:n], s[n - 1 :: -1])
        t[n] = series.dot(common[:n], s[n - 1 :: -1]) / (sign * n)
        s[n] = series.dot(common[:n], t[n - 1 :: -1]) / -n
    return t, s


def power(u: Array, exponent: float) -> Array:
    """w = uᵖ, from uw′ = p·u′w; or for a small whole p by repeated squaring."""
    if float(exponent).is_integer() and 0 <= exponent <= 64:  # u may vanish
        result, remaining = None, int(exponent)
        while remaining:
            if remaining % 2:
                result = u if result is None else series.multiply(result, u)
            remaining //= 2
            if remaining:
                u = series.multiply(u, u)
        return series.plus_constant(np.zeros_like(u), 1) if result is None else result
    result = np.empty_like(u)
    result[0] = u[0] ** exponent
    slope = series.derivative(u)
    for n in range(1, len(u)):
        weights = (exponent + 1) * slope[:n] / n - u[1 : n + 1]
        result[n] = series.dot(weights, result[n - 1 :: -1]) / u[0]
    return result


def from_derivative(
    value: Callable[[Array], Array], derivative: Callable[[Array], Array]
) -> Callable[[Array], Array]:
    """The series of F(u) as F(u₀) + ∫F′(u) u′, given F of a number and F′ of a series."""

    def expand(u: Array) -> Array:
        if len(u) == 1:
            return value(u)
        slope = series.multiply(derivative(u[:-1]), series.derivative(u))
        return series.integral(slope, np.asarray(value(u[0])))

    return expand


def _one_plus_square(u: Array, sign: int, exponent: float) -> Array:
    return power(series.plus_constant(sign * series.multiply(u, u), 1), exponent)


def _sloped(
    u: Disc,
    value: FloatArray,
    steepest: FloatArray,
    allowed: BoolArray | bool = True,
    least: FloatArray | float = 0.0,
    most: FloatArray | float = np.inf,
) -> Disc:
    """The disc of a function whose derivative is at most `steepest` on it."""
    return Disc.of(value, u.spread * steepest, u.analytic & allowed, least, most)


def _inner_edge(u: Disc) -> FloatArray:
    """The least |Re u|."""
    return np.fmax(np.abs(u.value) - u.spread, 0)


def _least_cosh(u: Disc) -> FloatArray:
    """From |cosh u|² = sinh²(Re u) + cos²(Im u)."""
    return np.hypot(np.sinh(_inner_edge(u)), np.fmax(np.cos(np.fmin(u.spread, 2)), 0))


def _exp_disc(u: Disc) -> Disc:
    most = np.exp(u.value + u.spread)
    return _sloped(u, np.exp(u.value), most, least=np.exp(u.value - u.spread), most=most)


def _sinh_disc(u: Disc) -> Disc:
    return _sloped(u, np.sinh(u.value), np.cosh(u.most), least=np.sinh(_inner_edge(u)))


def _cosh_disc(u: Disc) -> Disc:
    return _sloped(u, np.cosh(u.value), np.sinh(u.most), least=_least_cosh(u))


def _tanh_disc(u: Disc) -> Disc:
    cosh = _least_cosh(u)
    return _sloped(u, np.tanh(u.value), cosh**-2.0, cosh > 0)


def _sech_disc(u: Disc) -> Disc:
    most = 1 / _least_cosh(u)
    value, least = _sech_value(u.value), 1 / np.cosh(u.most)
    return _sloped(u, value, most * np.hypot(1, most), np.isfinite(most), least, most)


def _coth_disc(u: Disc) -> Disc:
    sinh = np.sinh(_inner_edge(u))
    return _sloped(u, 1 / np.tanh(u.value), sinh**-2.0, sinh > 0)


def _csch_disc(u: Disc) -> Disc:
    most = 1 / np.sinh(_inner_edge(u))
    value, least = _csch_value(u.value), 1 / np.cosh(u.most)
    return _sloped(u, value, most * np.hypot(1, most), np.isfinite(most), least, most)


def _sin_disc(u: Disc) -> Disc:
    return _sloped(u, np.sin(u.value), np.cosh(u.spread))


def _cos_disc(u: Disc) -> Disc:
    return _sloped(u, np.cos(u.value), np.cosh(u.spread))


def _cot_disc(u: Disc) -> Disc:
    sin = np.abs(np.sin(u.value)) - u.spread * np.cosh(u.spread)
    return _sloped(u, 1 / np.tan(u.value), sin**-2.0, sin > 0)


def _tan_disc(u: Disc) -> Disc:
    cos = np.abs(np.cos(u.value)) - u.spread * np.cosh(u.spread)
    return _sloped(u, np.tan(u.value), cos**-2.0, cos > 0)


def _inverse_disc(
    function: Callable[[Array], Array], clearance: FloatArray, u: Disc, n: int
) -> Disc:
    """For a derivative at most clearance⁻ⁿ, with `clearance` the way to the branch points."""
    return _sloped(u, function(u.value), clearance ** float(-n), clearance > 0)


def _from_imaginary_units(u: Disc) -> FloatArray:
    """The least distance from u to ±i."""
    return np.hypot(u.value, 1) - u.spread


def _acosh_slope(u: Array) -> Array:
    """Two roots, since that of u² − 1 has a cut on the imaginary axis and arcosh has none."""
    return series.multiply(*(power(series.plus_constant(u, each), -0.5) for each in (-1, 1)))


def _erf_slope(u: Array) -> Array:
    return _exp(-series.multiply(u, u)) * (2 / math.sqrt(math.pi))


def _erf_disc(u: Disc, value: FloatArray) -> Disc:
    """|erf′ u| = (2/√π) exp((Im u)² − (Re u)²), and 2/√π < 1.13."""
    return _sloped(u, value, 1.13 * np.exp(u.spread**2 - _inner_edge(u) ** 2))


_BRANCH = "has a branch point"

FUNCTIONS: dict[str, Function] = {
    "exp": Function(r"\exp%s", _exp, _exp_disc),
    "log": Function(
        r"\ln%s",
        from_derivative(np.log, lambda u: power(u, -1)),
        lambda u: _inverse_disc(np.log, u.value - u.spread, u, 1),
        _BRANCH,
    ),
    "sqrt": Function(r"\sqrt{%s}", lambda u: power(u, 0.5), lambda u: u.power(0.5), _BRANCH),
    "abs": Function(
        r"\left|%s\right|",
        lambda u: u * np.where(u[0].real < 0, -1, 1),
        lambda u: _sloped(u, np.abs(u.value), np.ones_like(u.value), np.abs(u.value) >= u.spread),
    ),
    "sin": Function(r"\sin%s", lambda u: _sine_and_cosine(u, -1)[0], _sin_disc),
    "cos": Function(r"\cos%s", lambda u: _sine_and_cosine(u, -1)[1], _cos_disc),
    "tan": Function(r"\tan%s", lambda u: series.divide(*_sine_and_cosine(u, -1)), _tan_disc),
    "cot": Function(r"\cot%s", lambda u: series.divide(*_sine_and_cosine(u, -1)[::-1]), _cot_disc),
    "sec": Function(
        r"\sec%s",
        lambda u: power(_sine_and_cosine(u, -1)[1], -1),
        lambda u: _cos_disc(u).power(-1.0),
    ),
    "csc": Function(
        r"\csc%s",
        lambda u: power(_sine_and_cosine(u, -1)[0], -1),
        lambda u: _sin_disc(u).power(-1.0),
    ),
    "sinh": Function(r"\sinh%s", lambda u: _sine_and_cosine(u, 1)[0], _sinh_disc),
    "cosh": Function(r"\cosh%s", lambda u: _sine_and_cosine(u, 1)[1], _cosh_disc),
    "tanh": Function(r"\tanh%s", lambda u: _hyperbolic_ratios(u, 1)[0], _tanh_disc),
    "sech": Function(r"\operatorname{sech}%s", lambda u: _hyperbolic_ratios(u, 1)[1], _sech_disc),
    "coth": Function(r"\coth%s", lambda u: _hyperbolic_ratios(u, -1)[0], _coth_disc),
    "csch": Function(r"\operatorname{csch}%s", lambda u: _hyperbolic_ratios(u, -1)[1], _csch_disc),
    "asin": Function(
        r"\arcsin%s",
        from_derivative(np.arcsin, lambda u: _one_plus_square(u, -1, -0.5)),
        lambda u: _inverse_disc(np.arcsin, 1 - u.most, u, 1),
        _BRANCH,
    ),
    "acos": Function(
        r"\arccos%s",
        from_derivative(np.arccos, lambda u: -_one_plus_square(u, -1, -0.5)),
        lambda u: _inverse_disc(np.arccos, 1 - u.most, u, 1),
        _BRANCH,
    ),
    "atan": Function(
        r"\arctan%s",
        from_derivative(np.arctan, lambda u: _one_plus_square(u, 1, -1)),
        lambda u: _inverse_disc(np.arctan, _from_imaginary_units(u), u, 2),
    ),
    "asinh": Function(
        r"\operatorname{arsinh}%s",
        from_derivative(np.arcsinh, lambda u: _one_plus_square(u, 1, -0.5)),
        lambda u: _inverse_disc(np.arcsinh, _from_imaginary_units(u), u, 1),
    ),
    "acosh": Function(
        r"\operatorname{arcosh}%s",
        from_derivative(np.arccosh, _acosh_slope),
        lambda u: _inverse_disc(np.arccosh, u.value - u.spread - 1, u, 1),
        _BRANCH,
    ),
    "atanh": Function(
        r"\operatorname{artanh}%s",
        from_derivative(np.arctanh, lambda u: _one_plus_square(u, -1, -1)),
        lambda u: _inverse_disc(np.arctanh, 1 - u.most, u, 1),
        _BRANCH,
    ),
    "erf": Function(
        r"\operatorname{erf}%s",
        from_derivative(erf, _erf_slope),
        lambda u: _erf_disc(u, erf(u.value)),
    ),
    "erfc": Function(
        r"\operatorname{erfc}%s",
        from_derivative(erfc, lambda u: -_erf_slope(u)),
        lambda u: _erf_disc(u, erfc(u.value)),
    ),
}
FUNCTIONS["ln"] = FUNCTIONS["log"]
_INVERTED = "sin", "cos", "tan", "sinh", "cosh", "tanh"
FUNCTIONS.update({f"arc{name}": FUNCTIONS[f"a{name}"] for name in _INVERTED})
