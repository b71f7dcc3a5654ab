"""A formula as Σ cⱼ z^pⱼ for z → 0⁺, with any real powers. z is 1/r or r.

Terms that cancel do so in the coefficients, where what is left is seen to be rounding. Whatever is
exponentially small is left out, so a caller must check where the sum may stand for the formula.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ...formulas import gamma
from ...formulas.functions import FUNCTIONS, power
from ...formulas.steps import Step, Term
from ...special import series
from ...support.arrays import Array, FloatArray

_MOST_TERMS = 64
_CANCELLED = 1e-13  # of the terms that were added: a coefficient below this is their rounding
# Limits at −∞ and +∞ that are neared faster than any power.
_LIMITS = {
    "exp": (0.0, None),
    "tanh": (-1.0, 1.0),
    "coth": (-1.0, 1.0),
    "erf": (-1.0, 1.0),
    "erfc": (2.0, 0.0),
    "sech": (0.0, 0.0),
    "csch": (0.0, 0.0),
}


class NoExpansionError(Exception):
    """The formula is no sum of powers there, as ln r and sin r are not at large r."""


@dataclass(frozen=True)
class Expansion:
    powers: FloatArray  # rising
    coefficients: FloatArray
    order: float  # the first power that is not known
    span: float  # how far beyond the leading power the terms are kept

    @property
    def lead(self) -> float:
        return float(self.powers[0]) if len(self.powers) else self.order

    @property
    def limit(self) -> float:
        """The constant term."""
        return float(self.coefficients[np.abs(self.powers) < 1e-9].sum())

    def _gathered(self, powers: FloatArray, terms: FloatArray, order: float) -> "Expansion":
        if not len(powers):
            return Expansion(powers, terms, order, self.span)
        rising = powers.argsort()
        powers, terms = powers[rising], terms[rising]
        first = np.append(True, powers[1:] - powers[:-1] > 1e-9).nonzero()[0]
        total, size = np.add.reduceat(terms, first), np.add.reduceat(np.abs(terms), first)
        if not np.isfinite(size).all():
            raise NoExpansionError
        kept = (np.abs(total) > _CANCELLED * size) & (powers[first] < order - 1e-9)
        powers, total = powers[first][kept], total[kept]
        count = min(_MOST_TERMS, int((powers < powers[:1] + self.span).sum()))
        order = float(powers[count]) if count < len(powers) else order
        return Expansion(powers[:count], total[:count], order, self.span)

    def monomial(self, coefficient: float, exponent: float = 0.0) -> "Expansion":
        count = int(coefficient != 0)
        return Expansion(np.full(count, exponent), np.full(count, coefficient), math.inf, self.span)

    def __neg__(self) -> "Expansion":
        return Expansion(self.powers, -self.coefficients, self.order, self.span)

    def __add__(self, other: "Expansion") -> "Expansion":
        powers = np.append(self.powers, other.powers)
        terms = np.append(self.coefficients, other.coefficients)
        return self._gathered(powers, terms, min(self.order, other.order))

    def __mul__(self, other: "Expansion") -> "Expansion":
        powers = np.add.outer(self.powers, other.powers).ravel()
        terms = np.outer(self.coefficients, other.coefficients).ravel()
        return self._gathered(powers, terms, min(self.order + other.lead, other.order + self.lead))

    def __pow__(self, exponent: float) -> "Expansion":
        if self.lead == math.inf and exponent > 0:
            return self
        if not len(self.powers):
            raise NoExpansionError
        size, lead = self.coefficients[0], self.lead
        if len(self.powers) == 1 and self.order == math.inf:
            return self.monomial(size**exponent, lead * exponent)
        unit = Expansion(self.powers - lead, self.coefficients / size, self.order - lead, self.span)
        factor = self.monomial(size**exponent, lead * exponent)
        return factor * unit._through(lambda u: power(u, exponent))

    def call(self, name: str) -> "Expansion":
        if name == "sqrt":
            return self**0.5
        if self.lead > -1e-9:
            return self._through(gamma.named(name).series)
        if len(self.powers):
            sign = float(np.sign(self.coefficients[0]))
            if gamma.named(name) is FUNCTIONS["atan"]:
                return self.monomial(sign * math.pi / 2) + -(self**-1).call(name)
            if (limit := _LIMITS.get(name, (None, None))[sign > 0]) is not None:
                return self.monomial(limit)
            if name not in FUNCTIONS and sign > 0:  # an incomplete gamma function
                return self.monomial(float(gamma.named(name).series(np.full(1, np.inf))[0]))
        raise NoExpansionError

    def _through(self, function: Callable[[Array], Array]) -> "Expansion":
        """A function of series, by Taylor's about this one's limit at z = 0."""
        limit = self.limit
        small = self + self.monomial(-limit)
        if not small.lead > 0:
            raise NoExpansionError
        count = min(int(self.span / small.lead) + 2, _MOST_TERMS)
        taylor = function(series.line(limit, 1, count))
        if len(small.powers) == 1:
            n = np.arange(count, dtype=np.float64)
            order = min(count * small.lead, small.order)
            return self._gathered(n * small.lead, taylor * small.coefficients**n, order)
        total = Expansion(np.empty(0), np.empty(0), 0.0, self.span)
        for coefficient in taylor[::-1].tolist():
            total = total * small + self.monomial(coefficient)
        return total

    def at_large(self, r: Array) -> Array:
        """The sum with z = 1/r, for an r that is a Taylor series as (power, point)."""
        weights = np.ones((len(r), len(self.powers)))
        for n in range(1, len(r)):
            weights[n] = weights[n - 1] * (1 - n - self.powers) / n
        terms = self.coefficients[:, None] * r[0] ** -self.powers[:, None]
        return about(weights @ terms, r / r[0]) if len(r) > 1 else np.asarray(weights @ terms)


def about(taylor: Array, variable: Array) -> Array:
    """A function of a series, from its Taylor coefficients about that series' value."""
    return series.compose(taylor, series.plus_constant(variable, -variable[0]))


def variable(exponent: float, span: float) -> Expansion:
    """r, as z to this power."""
    return Expansion(np.array([exponent]), np.ones(1), math.inf, span)


def expanded(step: Term, r: Expansion) -> Expansion:
    """Raises `NoExpansionError` if there is none."""
    if not isinstance(step, Step):
        return r.monomial(float(step))
    kind = step.node.kind
    if kind == "variable":
        return r
    if step.is_switch:
        raise NoExpansionError
    left, last = expanded(step.operands[0], r), step.operands[-1]
    if kind in ("negate", "call"):
        return -left if kind == "negate" else left.call(step.node.label)
    if kind == "^" and not isinstance(last, Step):
        return left ** float(last)
    right = expanded(last, r)
    if kind in "+-":
        return left + (right if kind == "+" else -right)
    if kind in "*/":
        return left * (right if kind == "*" else right**-1)
    return (right * left.call("log")).call("exp")
