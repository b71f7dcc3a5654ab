"""The signal in time, against published frequencies, closed forms and a spectral solution."""

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from scipy.linalg import circulant

import uaa_core as uaa
from uaa_core.support import deadline

SCHWARZSCHILD = 0.37367168441804 - 0.08896231568894j
MASSIVE = uaa.Formula("4/cosh(y)^2 + (1 + tanh(y))/2")


def pencil_frequencies(wave, start):
    """The matrix pencil: the signal's leading singular vectors shift by e^(−iω·step)."""
    late = wave.signal[wave.time >= start]
    _, sizes, rows = np.linalg.svd(sliding_window_view(late, len(late) // 2), full_matrices=False)
    kept = rows[sizes > 1e-8 * sizes[0]].T
    shifts = np.linalg.eigvals(np.linalg.pinv(kept[:-1]) @ kept[1:])
    return 1j * np.log(shifts + 0j) / wave.time[1]


def spectral_signal(wave, points=640):
    """Exact in time, from the eigenvectors of −d²/dy² + V on a ring too long to go round."""
    step = 2 * (wave.duration + abs(wave.observer - wave.centre) + 9 * wave.spread) / points
    y = wave.observer + step * (np.arange(points) - points // 2)
    kinetic = circulant(np.fft.ifft((2 * np.pi * np.fft.fftfreq(points, step)) ** 2).real)
    energy, states = np.linalg.eigh(kinetic + np.diag(wave.potential(y)))
    weights = np.exp(-0.5 * ((y - wave.centre) / wave.spread) ** 2) @ states * states[points // 2]
    return np.cos(np.outer(wave.time, np.sqrt(energy + 0j))).real @ weights


@pytest.mark.parametrize("mass", [1, 60])
def test_schwarzschild_rings_at_the_published_frequency(mass):
    wave = uaa.ringdown(uaa.ReggeWheeler(2, mass=mass))
    found = mass * pencil_frequencies(wave, wave.ringing_start)
    assert np.abs(found - SCHWARZSCHILD).min() < 1e-6 * abs(SCHWARZSCHILD)


def test_poschl_teller_rings_at_its_closed_form():
    exact = np.sqrt(9 - 0.25) - 1j * (np.arange(3) + 0.5)
    wave = uaa.ringdown(uaa.PoschlTeller(9))
    assert np.abs(pencil_frequencies(wave, 15) - exact[0]).min() < 1e-6
    start, values = wave.fitted(exact)
    late = wave.signal[wave.time >= start]
    assert np.abs(values - late).max() < 1e-4 * np.abs(late).max()
    assert np.abs(wave.fitted(1.2 * exact[0])[1] - late).max() > 0.1 * np.abs(late).max()


@pytest.mark.parametrize(
    ("potential", "options"),
    [
        (uaa.ReggeWheeler(2), {"duration": 80}),
        (uaa.ReggeWheeler(0, spin=0), {"duration": 80}),
        (uaa.ReggeWheeler(20), {"duration": 30, "observer": 15}),
        (uaa.ReggeWheeler(0, spin=0, cosmological_constant=0.02), {"duration": 90}),
        (uaa.PoschlTeller(25), {"centre": 6, "spread": 0.4, "observer": -2, "duration": 15}),
        (uaa.Formula("9*exp(-(y - 3)^2)"), {"duration": 12}),
        (MASSIVE, {"duration": 15}),
    ],
)
def test_the_estimate_covers_the_error(potential, options):
    wave = uaa.ringdown(potential, **options)
    assert np.abs(wave.signal - spectral_signal(wave)).max() < wave.error_estimate <= 1e-3
    assert np.abs(wave.signal).max() > 30 * wave.error_estimate
    assert all(getattr(wave, name) == pytest.approx(value) for name, value in options.items())


def test_a_marginal_mode_is_not_called_unstable():
    wave = uaa.ringdown(uaa.ReggeWheeler(0, spin=0, cosmological_constant=0.02), duration=1500)
    assert wave.signal[-1] == pytest.approx(wave.signal[-100], abs=1e-4)


def test_nothing_arrives_before_light_does():
    with pytest.warns(uaa.AccuracyWarning, match="Little of the pulse arrives"):
        assert not uaa.ringdown(uaa.PoschlTeller(9), observer=30, duration=5).signal.any()


@pytest.mark.parametrize(
    ("formula", "reason"),
    [
        ("4*exp(-y^2) - 3*exp(-(y - 4)^2)", "unstable"),
        ("-exp(-y^2)", "no barrier"),
        ("1e8*exp(-y^2)", "too fine"),
    ],
)
def test_refused_potentials(formula, reason):
    with pytest.raises(uaa.AccuracyError, match=reason):
        uaa.ringdown(uaa.Formula(formula))


@pytest.mark.parametrize(
    ("field", "value"), [("centre", 51), ("spread", 0), ("observer", "far"), ("duration", np.nan)]
)
def test_refused_values(field, value):
    with pytest.raises(uaa.InputError, match=field):
        uaa.ringdown(uaa.PoschlTeller(9), **{field: value})


def test_a_potential_is_not_used_beyond_its_data():
    with pytest.raises(uaa.AccuracyError, match="range of y"):
        uaa.ringdown(uaa.Function(lambda y: 9 - y * y, low=-2, high=2))


def test_refused_fits():
    wave = uaa.ringdown(uaa.PoschlTeller(9), duration=6)
    for frequencies in ([], [1 + 1j], [np.nan], "loud"):
        with pytest.raises(uaa.InputError, match="frequencies"):
            wave.fitted(frequencies)
    with pytest.raises(uaa.InputError, match="duration"):
        wave.fitted([3 - 0.5j])


def test_it_heeds_the_deadline():
    with deadline.within(-1), pytest.raises(TimeoutError):
        uaa.ringdown(uaa.PoschlTeller(9))
