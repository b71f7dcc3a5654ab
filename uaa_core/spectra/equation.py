"""The modes' equation u″ = (W − κ²) u, with u = √(aw) μ, κ = k/(aw) and primes for d/dx.

It is d²μ/dη² + (k² + s) μ = 0 in the time of `background`, dx = w dt with w = √(8πρ/3); the masses
s are in docs/method.md, "Primordial spectra". With T = H/w, ε = 3φ̇²/2ρ, σ = 1 − T² and
p = φ̇V_φ/(wρ):

    tensor: W = ½σε(3 − ε) + T²ε(3 − ε) + (3/2)Tp + ¼T²(3 − ε)², less 2(ε − 1)σ if hybrid
    scalar: that, less V_φφ/w² + 2ε(3 − ε) + 6p, with 6pT in place of 6p if hybrid or smooth

For `class_lqc` the last two terms are 3ε(1 + Tq) − 2ε²q² + 6pq, with q = sin b/b and cos b = T.

Derivatives come from the Taylor series of the background's own equations at every node. Those of
an interpolant would be noise by the eighth.
"""

from dataclasses import dataclass

import numpy as np

from ..special import series
from ..special.series import multiply
from ..support.arrays import FloatArray
from .background import FRIEDMANN, LOG_W, PHI, ROOT_4PI, THETA, Background, V
from .inflaton import Inflaton


@dataclass(frozen=True)
class ModeEquation:
    """Series in x, as (power, kind, panel, node). The kinds are scalar and tensor."""

    barrier: FloatArray  # W
    growth: FloatArray  # g = (ln aw)′, the same for both

    @property
    def mass(self) -> FloatArray:
        """s/(aw)², where μ obeys d²μ/dη² + (k² + s) μ = 0; one term shorter."""
        g = self.growth
        return series.add(0.5 * series.derivative(g), 0.25 * multiply(g, g) - self.barrier)


def mode_equation(
    background: Background, inflaton: Inflaton, variant: str, terms: int
) -> ModeEquation:
    """W and g as series of so many terms about every node of the background.

    `variant` is "hybrid", or the dressed metric's `scalar_mass`.

    Each power of x follows from the lower ones, by these equations for v = √(4π) φ̇/w and the rest:

        φ′ = v/√(4π),   v′ = −3(V/ρ) Tv − √(4π) V_φ/w²,   T′ = σε,   σ′ = −2σεT,   (w⁻²)′ = 2εT w⁻².
    """
    at_node = background.state.reshape(len(background.state), -1)
    count = at_node.shape[1]
    # Rows V/w², V_φ/w² and V_φφ/w², each in powers of the change in φ, with w as at the node.
    local = inflaton.on_panels(background.state[PHI], terms + 2).reshape(-1, count)
    local *= np.exp(-2 * at_node[LOG_W])
    slope = series.derivative(local)
    taylor = np.array([local[:terms], slope[:terms], series.derivative(slope)])
    shifts = np.zeros((terms, terms, count))  # [m, n]: the term in xⁿ of (change in φ)ᵐ
    v, epsilon, t, sigma, v_t, epsilon_t = np.zeros((6, terms, count))
    dilution = np.zeros((terms, count))  # w⁻², over its value at the node
    composed, scaled = np.zeros((2, 3, terms, count))  # the three rows in x; then with w varying
    shifts[0, 0], v[0], dilution[0] = 1, at_node[V], 1
    t[0] = background.expansion.ravel()
    sigma[0] = np.cosh(at_node[THETA]) ** -2.0 if background.is_quantum else 0

    def term(one: FloatArray, other: FloatArray, n: int) -> FloatArray:
        """The coefficient of xⁿ in a product."""
        return np.asarray(np.einsum("...ip,ip->...p", one[..., : n + 1, :], other[n::-1]))

    for n in range(terms):
        if n:
            shifts[1, n] = v[n - 1] / (n * ROOT_4PI)
            shifts[2 : n + 1, n] = term(shifts[1:n], shifts[1], n)
            force = 3 * FRIEDMANN * term(scaled[0], v_t, n - 1) + ROOT_4PI * scaled[1, n - 1]
            v[n] = -force / n
            t[n] = term(sigma, epsilon, n - 1) / n
            dilution[n] = 2 * term(dilution, epsilon_t, n - 1) / n
            sigma[n] = -2 * term(sigma, epsilon_t, n - 1) / n
        epsilon[n], v_t[n] = term(v, v, n), term(v, t, n)
        epsilon_t[n] = term(epsilon, t, n)
        composed[:, n] = np.einsum("kmp,mp->kp", taylor[:, : n + 1], shifts[: n + 1, n])
        scaled[:, n] = term(composed, dilution, n)

    rest = 3 * FRIEDMANN * scaled[0]  # 3 − ε
    p, epsilon_rest = FRIEDMANN / ROOT_4PI * multiply(v, scaled[1]), multiply(epsilon, rest)
    t_squared, t_p = multiply(t, t), multiply(t, p)
    tensor = multiply(0.5 * sigma + t_squared, epsilon_rest) + 1.5 * t_p
    tensor += 0.25 * multiply(t_squared, multiply(rest, rest))
    if variant == "hybrid":
        tensor -= 2 * (multiply(epsilon, sigma) - sigma)
    scalar = tensor - scaled[2] - 2 * epsilon_rest
    if variant == "class_lqc":
        q = _connection_ratio(at_node[THETA], epsilon, t)
        epsilon_q = multiply(epsilon, q)
        scalar -= 3 * (multiply(epsilon_q, t) - epsilon) + 6 * multiply(p, q)
        scalar -= 2 * (multiply(epsilon, epsilon) - multiply(epsilon_q, epsilon_q))
    else:
        scalar -= 6 * (p if variant == "expanding" else t_p)
    shape = (terms, -1, *background.state.shape[1:])
    growth = (t - epsilon_t).reshape(shape)
    return ModeEquation(np.stack([scalar, tensor], axis=1).reshape(shape), growth)


def _connection_ratio(theta: FloatArray, epsilon: FloatArray, t: FloatArray) -> FloatArray:
    """q = sin b/b as a series, from q′ = εq(q − T). It tends to 1 long after the bounce."""
    q = np.zeros_like(epsilon)
    q[0] = 0.5 / (np.cosh(theta) * np.arctan(np.exp(-theta)))
    for n in range(1, len(q)):
        q[n] = multiply(multiply(epsilon[:n], q[:n]), q[:n] - t[:n])[n - 1] / n
    return q
