"""Transfer matrices, in mpmath, for potentials that are linear between their breaks."""

from .truth import mp


def flat(width, height):
    return width, height, height


def transfer(layers, energy):
    """Carries (μ, μ′) to the right over layers (width, V at its left, V at its right)."""
    total = mp.eye(2)
    for width, left, right in layers:
        width, g = mp.mpf(width), mp.mpf(left) - energy
        if left == right:
            root = mp.sqrt(g)
            even, odd = mp.cosh(root * width), mp.sinh(root * width) / root if g else width
            step = mp.matrix([[even, odd], [g * odd, even]])
        else:
            slope = (mp.mpf(right) - left) / width
            scale = mp.sign(slope) * mp.cbrt(abs(slope))
            start, end = (_airy((g + slope * x) / scale**2, scale) for x in (0, width))
            (a, b), (c, d) = start.tolist()
            step = end * mp.matrix([[d, -b], [-c, a]]) * mp.pi / scale
        total = step * total
    return total


def _airy(z, scale):
    both = mp.airyai, mp.airybi
    return mp.matrix([[f(z) for f in both], [scale * f(z, derivative=1) for f in both]])


def log_ratio(layers, k, left=0, right=0):
    """ln(R/T), with V at these levels outside."""
    with mp.workdps(60):
        energy = mp.mpf(float(k)) ** 2
        p, q = mp.sqrt(energy - left), mp.sqrt(energy - right)
        value, slope = transfer(layers, energy) * mp.matrix([1, -1j * p])
        return float(mp.log(abs(slope + 1j * q * value) ** 2 / (4 * p * q)))
