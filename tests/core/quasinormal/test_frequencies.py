import numpy as np
import pytest

import uaa_core as uaa

# From Leo C. Stein's qnm 0.4.4, good to 1e-10: spin, ℓ, n and Mω.
SCHWARZSCHILD = [
    (0, 0, 0, 0.1104549390802 - 0.1048957170562j),
    (0, 0, 3, 0.0704101384756 - 0.8536773181476j),
    (1, 1, 1, 0.2145154195639 - 0.2936676455468j),
    (2, 2, 0, 0.3736716844180 - 0.0889623156889j),
    (2, 2, 3, 0.2515049622264 - 0.7051482024421j),
    (2, 3, 2, 0.5516849007785 - 0.4790927509670j),
]
# From Batic, Chrysostomou, Cornell and Dutykh (dutykh/massless-SdS): spin, ℓ, ΛM² and Mω at n = 0.
DE_SITTER = [
    (0, 2, 0.06, 0.3200211695398232 - 0.0668451030033580j),
    (1, 1, 0.06, 0.1708905028068969 - 0.0638091175096645j),
    (2, 2, 0.11, 0.0372699460725293 - 0.0096156515315029j),
]


def numerical(hole, overtones=0):
    return uaa.quasinormal_modes(hole, overtones, "numerical").frequency


@pytest.mark.parametrize(("spin", "ell", "n", "published"), SCHWARZSCHILD)
def test_leaver_matches_published_values(spin, ell, n, published):
    assert numerical(uaa.ReggeWheeler(ell, spin, mass=4), n)[0] * 4 == pytest.approx(
        published, rel=1e-9
    )


@pytest.mark.parametrize(("spin", "ell", "constant", "published"), DE_SITTER)
def test_leaver_in_de_sitter(spin, ell, constant, published):
    assert numerical(uaa.ReggeWheeler(ell, spin, 2, constant / 4))[0] * 2 == pytest.approx(
        published, rel=1e-10
    )


@pytest.mark.parametrize("ell", range(2, 11))
def test_zerilli_and_regge_wheeler_ring_alike(ell):
    np.testing.assert_allclose(
        numerical(uaa.Zerilli(ell), range(4)), numerical(uaa.ReggeWheeler(ell), range(4)), rtol=1e-9
    )


def test_uaa_beats_sixth_order_wkb():
    found = uaa.quasinormal_modes(uaa.ReggeWheeler(2))
    assert found.frequency[0] == pytest.approx(SCHWARZSCHILD[3][3], rel=2e-4)
    assert "n=0: 0.374-0.089i" in repr(found)


@pytest.mark.parametrize("ell", [4, 5, 7, 10])
@pytest.mark.parametrize("spin", [0, 1, 2])
def test_uaa_at_high_multipoles(spin, ell):
    hole = uaa.ReggeWheeler(ell, spin)
    np.testing.assert_allclose(
        uaa.quasinormal_modes(hole, range(4)).frequency, numerical(hole, range(4)), rtol=1e-6
    )


def test_each_order_improves_at_high_multipole():
    hole = uaa.ReggeWheeler(8, 1)
    errors = [
        abs(uaa.quasinormal_modes(hole, order=order).frequency[0] - numerical(hole)[0])
        for order in range(1, 6)
    ]
    assert (np.diff(np.log10(errors)) < -1).all()


HOLES = [
    *(uaa.ReggeWheeler(ell, spin) for spin in range(3) for ell in range(spin, 5)),
    *(
        uaa.ReggeWheeler(ell, spin, 1, constant)
        for spin, ell in [(0, 1), (1, 2), (2, 2)]
        for constant in (0.02, 0.07, 0.1)
    ),
    uaa.Zerilli(2),
]


@pytest.mark.parametrize("hole", HOLES, ids=repr)
@pytest.mark.filterwarnings("ignore:.*may be off by:uaa_core.AccuracyWarning")
@pytest.mark.long(after=4)
def test_estimates_are_honest_and_overtones_in_order(hole):
    truth, found = numerical(hole, range(4)), []
    for n in range(4):
        for order in (None, 1, 2, 3, 4, 5, 6):
            try:
                mode = uaa.quasinormal_modes(hole, n, order=order)
            except uaa.AccuracyError:
                assert n or order > 5
                continue
            assert abs(mode.frequency[0] - truth[n]) <= 3 * mode.error_estimate[0]
            if order is None:
                assert np.abs(truth - mode.frequency[0]).argmin() == n
                found.append(mode.frequency[0])
    assert len(found) >= 3
    assert (np.diff(np.imag(found)) < 0).all()


@pytest.mark.parametrize("method", ["uaa", "numerical"])
def test_poschl_teller_is_exact(method):
    found = uaa.quasinormal_modes(uaa.PoschlTeller(25, alpha=2), (2, 0, 5), method).frequency
    np.testing.assert_allclose(found, 24**0.5 - 2j * np.array([2.5, 0.5, 5.5]), rtol=1e-12)


@pytest.mark.parametrize(
    ("call", "error"),
    [
        (lambda: uaa.quasinormal_modes(uaa.ReggeWheeler(0, 0), 6), uaa.AccuracyError),
        (lambda: uaa.quasinormal_modes(uaa.PoschlTeller(0.2)), uaa.AccuracyError),
        (
            lambda: uaa.quasinormal_modes(uaa.PoschlTeller(-3), method="numerical"),
            uaa.AccuracyError,
        ),
        (lambda: uaa.quasinormal_modes(uaa.Hybrid()), uaa.InputError),
        (lambda: uaa.quasinormal_modes(uaa.Zerilli(2), order=7), uaa.InputError),
        (lambda: uaa.quasinormal_modes(uaa.Zerilli(2), [-1]), uaa.InputError),
        (lambda: uaa.quasinormal_modes(uaa.Zerilli(2), []), uaa.InputError),
        (lambda: uaa.ReggeWheeler(1, spin=2), uaa.InputError),
        (lambda: uaa.ReggeWheeler(2, cosmological_constant=0.12), uaa.InputError),
        (lambda: uaa.Zerilli(2, mass=0), uaa.InputError),
    ],
)
def test_refusals(call, error):
    with pytest.raises(error):
        call()
