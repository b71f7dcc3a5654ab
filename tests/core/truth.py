"""Independent truth for Pöschl–Teller with α = 1, from the paper's formulas at high precision."""

import os

import mpmath
import numpy as np

mp = mpmath.mp.clone()
mp.dps = 60

#: k, β and q₀² of the paper's figures.
PAPER_CASES = [(5, 1, 1 / 24), (5, 4.9, 0.25), (5, 5.1, 0.25), (0.6, 4, 0.25)]


def rounds(usual):
    """How many cases a seeded search tries. UAA_SEARCH_FACTOR=20 makes a long run."""
    return round(usual * float(os.environ.get("UAA_SEARCH_FACTOR", "1")))


def mode_error(mode, truth, y=None, start=None):
    """Against the largest |μ| met so far, going from the start (by default the right end)."""
    size = np.abs(truth)
    right = np.zeros(len(size), bool) if start is None else np.asarray(y) >= start
    size[right] = np.maximum.accumulate(size[right])
    size[~right] = np.maximum.accumulate(size[~right][::-1])[::-1]
    return np.max(np.abs(mode - truth) / size)


def weber_w(a, x):
    """From Kummer functions (DLMF 12.14). The two terms cancel by up to 1.4·a digits."""
    with mp.workdps(70 + int(1.4 * max(a, 0))):
        a, x = mp.mpf(a), mp.mpf(x)
        ratio = mp.sqrt(abs(mp.gamma(0.25 + 0.5j * a) / mp.gamma(0.75 + 0.5j * a)))
        even, odd = (
            mp.hyp1f1(b / 2 - 0.5j * a, b, 0.5j * x * x, maxterms=10**6) for b in (0.5, 1.5)
        )
        return (mp.expj(-x * x / 4) * (ratio * even - mp.sqrt(2) * x * odd / ratio)).real / 2**0.75


def weber(a, x):
    """W and W′."""
    step = mp.mpf(10) ** -18
    left, right = (weber_w(a, x + side * step) for side in (-1, 1))
    return (left + right) / 2, (right - left) / (2 * step)


def action(k, beta, y):
    """∫√|g| dy to y > 0, from the real turning point or else from 0."""
    t, x = mp.tanh(y), mp.sech(y)
    g = (beta * x) ** 2 - k**2
    s, d = mp.sqrt(abs(g)), mp.sqrt(abs(k**2 - beta**2))
    if g > 0:
        return beta * mp.atan2(s, beta * t) - k * mp.atan2(s, k * t)
    if d == 0:
        return -k * mp.log(x)
    return k * mp.log((k * t + s) / (x * d)) - beta * mp.log((beta * t + s) / d)


def zeta(k, beta, y):
    """Eqs. 2.22–2.25, solved by bisection."""
    k, beta, y = map(mp.mpf, (k, beta, y))
    square, target = 2 * (beta - k), action(k, beta, abs(y))
    root, forbidden = mp.sqrt(abs(square)), beta * mp.sech(y) > k

    def beyond(z):
        gap = mp.sqrt(abs(z * z - square))
        if forbidden:
            return square * mp.acos(z / root) - z * gap < 2 * target
        return z * gap - (square * mp.log((z + gap) / root) if square else 0) > 2 * target

    low, high = (0, root) if forbidden else (root if square > 0 else 0, root + 400)
    for _ in range(185):
        middle = mp.mpf(low + high) / 2
        low, high = (low, middle) if beyond(middle) else (middle, high)
    return mp.sign(y) * high


def fitted(basis, k, y, start, initial=None):
    value = mp.expj(-k * mp.mpf(start)) / mp.sqrt(2 * k)
    value, slope = initial or (value, -1j * k * value)
    step = mp.mpf(10) ** -15
    (u0, v0), (u1, v1) = basis(mp.mpf(start) - step), basis(mp.mpf(start) + step)
    u, v, du, dv = (u0 + u1) / 2, (v0 + v1) / 2, (u1 - u0) / (2 * step), (v1 - v0) / (2 * step)
    on_u, on_v = value * dv - slope * v, slope * u - value * du
    pairs = (basis(mp.mpf(point)) for point in y)
    return np.array([complex((on_u * a + on_v * b) / (u * dv - du * v)) for a, b in pairs])


def first_order_mode(k, height, q0_squared, y, start):
    """Eq. 2.28."""
    beta = mp.sqrt(mp.mpf(height) - q0_squared)

    def basis(point):
        point += mp.mpf(10) ** -20  # never exactly on a turning point, where the amplitude is 0/0
        z = zeta(k, beta, point)
        amplitude = (
            (z * z - 2 * (beta - k)) / (mp.mpf(k) ** 2 - (beta * mp.sech(point)) ** 2)
        ) ** 0.25
        return [amplitude * weber_w(beta - k, side * mp.sqrt(2) * z) for side in (1, -1)]

    return fitted(basis, k, y, start)


def exact_mode(k, height, y, start, initial=None):
    """The first solution of eq. B.5, and its mirror image."""

    def one(point):
        a = 0.5 + mp.sqrt(0.25 - mp.mpf(height))
        x = 1 / (1 + mp.exp(-2 * point))
        series = mp.hyp2f1(a, 1 - a, mp.mpc(1, k), x, maxprec=10**5, maxterms=10**6)
        return mp.expj(k * point) * series

    with mp.workdps(100):
        return fitted(lambda point: (one(point), one(-point)), k, y, start, initial)


def error_control_parts(k, beta, q0_squared, y):
    """Eqs. C.4 and C.6, as printed."""
    k, beta, y = map(mp.mpf, (k, beta, y))
    x, sign, z, square = mp.sech(y), mp.sign(y), zeta(k, beta, y), 2 * (beta - k)
    t = mp.sqrt(1 - x * x)
    a = 3 * k**4 + 2 * k**2 * beta**2 * (x**2 - 1) - 3 * x**2 * beta**4
    if beta * x < k:
        angle = mp.log((t * beta + mp.sqrt(k**2 - beta**2 * x**2)) / mp.sqrt(abs(k**2 - beta**2)))
        rational = t * a / (12 * (k**2 - beta**2) * (k**2 - beta**2 * x**2) ** 1.5)
        third = (z**3 - 6 * z * square) / (12 * square * (z**2 - square) ** 1.5)
    else:
        angle = mp.asin(beta * t / mp.sqrt(beta**2 - k**2))
        rational = t * a / (12 * (beta**2 - k**2) * (beta**2 * x**2 - k**2) ** 1.5)
        third = (6 * z * square - z**3) / (12 * square * (square - z**2) ** 1.5)
    return sign * q0_squared * angle / beta, sign * (rational - angle / (4 * beta)), third


def log_uniform(chance, low, high):
    return float(np.exp(chance.uniform(np.log(low), np.log(high))))


def random_barriers(seed, count):
    """k, β and the reach of y, across the whole range and often near k = β."""
    chance = np.random.default_rng(seed)
    for _ in range(rounds(count)):
        beta = log_uniform(chance, 0.01, 100)
        k = chance.choice([log_uniform(chance, 0.01, 1000), beta * chance.uniform(0.7, 1.3)])
        yield max(float(k), 0.01), beta, float(chance.choice([3, 10, 50]))


def eckart_log_ratio(height, step, k, width=1):
    """ln(R/T) for V = height·sech²(y/w) + step·(1 + tanh(y/w))/2, from Eckart's closed form."""
    height, step, k = mp.mpf(height) * width**2, mp.mpf(step) * width**2, mp.mpf(k) * width
    slow, barrier = mp.sqrt(k * k - step), mp.cosh(2 * mp.pi * mp.sqrt(height - 0.25)).real
    reflected = mp.cosh(mp.pi * (k - slow)) + barrier
    return float(mp.log(reflected / (2 * mp.sinh(mp.pi * k) * mp.sinh(mp.pi * slow))))
