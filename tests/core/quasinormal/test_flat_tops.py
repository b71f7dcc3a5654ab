"""Barriers whose two peaks have just merged, against a dense matrix that shares no code."""

import numpy as np
import pytest

import uaa_core as uaa

CONVERGED = [{"method": "numerical"}, {"tolerance": 1e-9}]


def eigenvalues(potential, start, angle, points=340):
    """√E by sinc collocation, on a path that turns by `angle` at |y| = `start`."""
    t, step = np.linspace(-start - 9, start + 9, points, retstep=True)
    apart = np.subtract.outer(range(points), range(points)) + np.eye(points)
    first, second = (-1.0) ** apart / apart / step, -2 * (-1.0) ** apart / (apart * step) ** 2
    np.fill_diagonal(first, 0)
    np.fill_diagonal(second, -((np.pi / step) ** 2) / 3)
    turn, right, left = (3 * np.exp(1j * angle) - 1) / 2, t - start, -t - start
    y = t + turn * (np.logaddexp(0, 2 * right) - np.logaddexp(0, 2 * left))
    rate = (1 + turn * (2 + np.tanh(right) + np.tanh(left)))[:, None]
    bend = (turn * (np.cosh(right) ** -2 - np.cosh(left) ** -2))[:, None]
    matrix = -second / rate**2 + first * bend / rate**3 + np.diag(potential(y))
    return np.sqrt(np.linalg.eigvals(matrix))


@pytest.mark.parametrize("recipe", CONVERGED, ids=str)
@pytest.mark.parametrize(
    "text", ["9*sech(y)^2*(1 + tanh(y)^2)", "9*sech(y)^2*(1 + 0.97*tanh(y)^2)"]
)
def test_the_overtones_of_a_flat_top(text, recipe):
    barrier = uaa.Formula(text)
    one, other = eigenvalues(barrier, 2, 1.0), eigenvalues(barrier, 2.3, 1.15)
    modes = one[(np.abs(one[:, None] - other).min(axis=1) < 1e-4) & (one.real > 1)]
    found = uaa.quasinormal_modes(barrier, count=3, **recipe)
    np.testing.assert_allclose(found.frequency, modes[np.argsort(-modes.imag)][:3], 0, 1e-5)


def test_a_series_needs_a_rounded_top():
    with pytest.raises(uaa.AccuracyError, match=r'flat.*method="numerical"'):
        uaa.quasinormal_modes(uaa.Formula("9/(1 + y^4)"))


@pytest.mark.long
def test_a_wormholes_modes_are_smooth_where_its_two_peaks_merge():
    """The search for trapped modes gives the first, and that for a lone barrier the others."""
    wormholes = (
        uaa.Metric("1 - 2/sqrt(r^2 + a^2)", areal_radius="sqrt(r^2 + a^2)", a=a)
        for a in (2.999, 3, 3.001)
    )
    two_peaks, flat, rounded = (
        uaa.quasinormal_modes(each.potential("electromagnetic", 4), range(4), "numerical").frequency
        for each in wormholes
    )
    np.testing.assert_allclose(flat, (two_peaks + rounded) / 2, 0, 1e-6)
