"""Potentials whose answers are known in closed form, some as the files that people have."""

import numpy as np
from scipy import constants


def rows(*columns, head="", separator=" "):
    lines = (separator.join(f"{cell:.17g}" for cell in row) for row in zip(*columns, strict=True))
    return "\n".join([head] * bool(head) + list(lines)) + "\n"


def oscillators(count=161):
    """Columns y, y² and 4y²: the levels are 2n + 1 and 4n + 2."""
    y = np.linspace(-8, 8, count)
    return rows(y, y * y, 4 * y * y, head="y soft stiff")


def morse_levels(depth, rate, mass, count):
    """In joules, from SI constants."""
    quantum = constants.hbar * rate * np.sqrt(2 * depth / mass) * (np.arange(count) + 0.5)
    return quantum - quantum**2 / (4 * depth)


def molecule(offset=-1094.8):
    """A Morse curve in Å and eV, on a large constant; and its lowest levels for a mass of 2 u."""
    r = np.linspace(0.5, 4, 351)
    text = rows(r, offset + 4 * (1 - np.exp(-1.5 * (r - 1.3))) ** 2, head="r,E", separator=",")
    levels = morse_levels(4 * constants.eV, 1.5e10, 2 * constants.m_u, 3)
    return text, offset + levels / constants.eV


def sech_squared_transmission(height, k_squared):
    ratio = np.cosh(np.pi * np.sqrt(height - 0.25)) / np.sinh(np.pi * np.sqrt(k_squared))
    return 1 / (1 + ratio**2)
