"""Make uaa_core/spectra/angular_matrix.npz with CAMB, in a few minutes and 4 GB of memory.

With CAMB's transfer functions Δ_ℓ(k) (Lewis, Challinor and Lasenby, astro-ph/9911177) and cubic
B-splines B_j in ln k, with k in 1/Mpc, the matrix in μK² is

    M_ℓj = 2ℓ(ℓ + 1) T₀² ∫ Δ_ℓ² B_j d ln k.

`uaa_core/spectra/angular.py` reads it. Run `python scripts/make_angular_matrix.py`.
"""

from pathlib import Path
from typing import Any

import camb  # type: ignore[import-untyped]
import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import BSpline, make_interp_spline

TARGET = Path(__file__).parents[1] / "uaa_core" / "spectra" / "angular_matrix.npz"
# Planck 2018 results VI (arXiv:1807.06209): TT, TE, EE, low E and lensing.
PLANCK = {"H0": 67.36, "ombh2": 0.02237, "omch2": 0.12, "tau": 0.0544, "mnu": 0.06}
COSMOLOGY = (
    "Planck 2018, flat ΛCDM: H₀ = {H0} km/s/Mpc, Ω_b h² = {ombh2}, Ω_c h² = {omch2}, τ = {tau}, "
    "Σm_ν = {mnu} eV"
).format(**PLANCK)

LAST_ELL = 2500
LEAST_K, MOST_K = 7e-6, 0.5
SPACING = 0.01  # in ln k and ln ℓ; the file's size goes as its inverse square
LOG_STEP = 1e-3  # to which ln M is rounded; the roundings average out in a sum
LOG_FLOOR = -28  # of an entry over its row's largest, so that a difference fits 16 bits


def transfer_functions() -> tuple[Any, Any]:
    """CAMB's results, and its Δ_ℓ(k) at every ℓ, with ten values of k to a period."""
    settings = camb.set_params(**PLANCK, DoLensing=False)
    # CAMB samples k finely only up to 2 max_l over the conformal age.
    settings.max_l, settings.max_eta_k = 3600, 7200
    settings.set_accuracy(
        AccuracyBoost=2, lAccuracyBoost=2, lSampleBoost=50, DoLateRadTruncation=False
    )
    settings.Accuracy.IntkAccuracyBoost = 1.5
    results = camb.get_transfer_functions(settings)
    return results, results.get_cmb_transfer_data()


def multipoles() -> NDArray[np.int64]:
    """Every ℓ, until steps of `SPACING` in ln ℓ are wider."""
    count = round(np.log(LAST_ELL / 2) / SPACING)
    return np.unique(np.geomspace(2, LAST_ELL, count).round().astype(np.int64))


def main() -> None:
    results, transfer = transfer_functions()
    ell = multipoles()
    rows = transfer.delta_p_l_k[0][np.isin(transfer.L, ell)]
    count = round(np.log(MOST_K / LEAST_K) / SPACING)
    nodes = np.linspace(np.log(LEAST_K), np.log(MOST_K), count + 1)

    # The midpoint rule, with eight points to a period of Δ² at the largest k.
    edges = np.linspace(nodes[0], nodes[-1], 200 * count + 1)
    log_k, width = (edges[1:] + edges[:-1]) / 2, edges[1] - edges[0]
    basis = BSpline.design_matrix(log_k, np.pad(nodes, 3, "edge"), 3)
    moments = [make_interp_spline(transfer.q, row, 5)(np.exp(log_k)) ** 2 @ basis for row in rows]
    scale = 2 * ell * (ell + 1) * (1e6 * results.Params.TCMB) ** 2 * width
    matrix = scale[:, None] * np.array(moments)

    # Differences of rounded logarithms compress well, and keep the faint tails' precision.
    largest = matrix.max(axis=1, keepdims=True)
    levels = np.round(np.log(np.maximum(matrix / largest, np.exp(LOG_FLOOR))) / LOG_STEP)
    np.savez_compressed(
        TARGET,
        ell=ell,
        nodes=nodes,
        largest=largest,
        log_step=LOG_STEP,
        differences=np.diff(levels, prepend=0).astype(np.int16),
        conformal_age=results.tau0,
        cosmology=COSMOLOGY,
        source=f"CAMB {camb.__version__}",
    )
    print(f"{matrix.shape[0]} ℓ by {matrix.shape[1]} B-splines: {TARGET.stat().st_size} bytes")


if __name__ == "__main__":
    main()
