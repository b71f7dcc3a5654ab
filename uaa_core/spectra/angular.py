"""The CMB's unlensed temperature spectrum, for one cosmology and with no Boltzmann code.

C_ℓ = 4π ∫ Δ_ℓ² P_S d ln k is linear in P_S. `scripts/make_angular_matrix.py` has integrated CAMB's
Δ_ℓ² against cubic B-splines in ln k, so C_ℓ is that matrix times the B-spline coefficients of P_S.
Here k is in 1/Mpc.
"""

import math
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import make_interp_spline, make_lsq_spline

from ..errors import InputError, unwarned
from ..support.arrays import Array, FloatArray, read_only
from ..support.checks import Range
from ..support.results import Columns, Estimated, Result, relative, warn_if_far_off
from .spectrum import primordial_spectrum
from .universe import Universe

# Of a power law's C_ℓ, at most 0.24 % comes from beyond either end.
_NEEDED = Range(5e-5, 0.3)
# Sampled, if the universe has such modes. The matrix runs a little further, to weigh the tails.
_WANTED = Range(1e-5, 0.45)
_MATRIX_ERROR = 2e-3  # relative; what CAMB's own accuracy settings can change
_MODE_TOLERANCE = 1e-3

_FIRST_MODES = 129  # fewer could step over a narrow feature
_MOST_MODES = 4000  # trades time for the error estimate of the sharpest features
_HALVINGS = 6  # of a gap between modes, which then is still wider than the fit's grid
_SAMPLING_TOLERANCE = 1e-3  # the error allowed to any C_ℓ, relative and per unit of ln k
_FIT_POINTS = 12  # between two nodes

# Δ_ℓ² has no period in k below π/τ₀, with τ₀ the conformal age. An oscillation this many times
# faster integrates to nothing.
_AVERAGED = 1.5
# The periods after which P_S fades into its phase average, over as many again. The fade must be
# slow beside the oscillation. One that does not average out is kept while the nodes resolve it.
_PERIODS_IF_AVERAGED, _PERIODS_OTHERWISE = 6, 20


@dataclass(frozen=True, eq=False, repr=False)
class AngularSpectrum(Result):
    """The CMB's unlensed temperature spectrum from scalar modes, from `Pivot.angular_spectrum`.

    Attributes:
        universe: what was asked about.
        ell: the multipoles, pure numbers: every integer from 2 to 2500.
        tt: ℓ(ℓ + 1) C_ℓ/2π, in μK².
        power_law: the same for the power law with the pivot's A_s and n_s.
        cosmic_variance: one standard deviation of `tt` on the full sky, √(2/(2ℓ + 1)) tt, in μK².
        error_estimate: absolute, of `tt` at each ℓ. It includes any feature too sharp to resolve.
        relative_error: that over `tt`.
        cosmology: the one late-time cosmology that all this is for, in a line.
        computed_by: what ran, in a line.

    Example:
        >>> sky = pivot(Inflation("m^2*phi^2/2", phi=3.5, m=1.21e-6)).angular_spectrum()
        >>> print(sky.ell[sky.tt.argmax()] // 10 * 10, sky.relative_error.max() < 0.005)
        220 True
    """

    universe: Universe
    ell: NDArray[np.int64]
    tt: FloatArray
    power_law: FloatArray
    error_estimate: FloatArray
    cosmology: str
    _source: str
    _mode_count: int

    @property
    def cosmic_variance(self) -> FloatArray:
        return read_only(np.sqrt(2 / (2 * self.ell + 1)) * self.tt)

    @property
    def relative_error(self) -> FloatArray:
        return relative(self.error_estimate, self.tt)

    @property
    def computed_by(self) -> str:
        return f"transfer functions from {self._source}, and P_S at {self._mode_count} values of k"

    def _subject(self) -> str:
        return f"{self.universe!r} at ℓ from {self.ell[0]} to {self.ell[-1]}"

    def _summary(self) -> str:
        return f"TT = {Estimated(self.tt, self.error_estimate)} μK²"

    def _columns(self) -> Columns:
        return {
            "ℓ": self.ell,
            "TT": Estimated(self.tt, self.error_estimate),
            "Power law": Estimated(self.power_law, _MATRIX_ERROR * self.power_law),
            "Cosmic variance": Estimated(
                self.cosmic_variance, self.relative_error * self.cosmic_variance
            ),
            "Relative error": self.relative_error,
        }


@dataclass(frozen=True, eq=False)
class _Matrix:
    """ℓ(ℓ + 1) C_ℓ/2π in μK², with a row for each of `ell` and a column for each B-spline."""

    entries: FloatArray
    ell: NDArray[np.int64]
    nodes: FloatArray  # evenly spaced in ln k
    conformal_age: float  # in Mpc
    cosmology: str
    source: str

    @property
    def grid(self) -> FloatArray:
        """The ln k at which a function is given to be fitted: `_FIT_POINTS` between two nodes."""
        count = _FIT_POINTS * (len(self.nodes) - 1)
        return np.linspace(self.nodes[0], self.nodes[-1], 2 * count + 1)[1::2]

    def times(self, power: FloatArray) -> tuple[FloatArray, FloatArray]:
        """The spectrum of the least-squares fit to `power`, and |`power` − fit| on the grid."""
        fit = make_lsq_spline(self.grid, power, np.pad(self.nodes, 3, "edge"), method="norm-eq")
        return self.entries @ fit.c, np.abs(power - fit(self.grid))

    def bound(self, size: FloatArray) -> FloatArray:
        """The most that a change in P_S of this size can add, since Δ_ℓ² is never negative."""
        largest = np.pad(size.reshape(-1, _FIT_POINTS).max(axis=1), 3)
        return self.entries @ np.lib.stride_tricks.sliding_window_view(largest, 4).max(axis=1)

    def sensitivity(self, log_k: FloatArray, power: FloatArray) -> FloatArray:
        """The largest over ℓ of δ ln C_ℓ/δP_S per unit of ln k, roughly, at each of `log_k`."""
        entries, spacing = self.entries[:, 1:-1], self.nodes[1] - self.nodes[0]
        spectrum = entries @ np.interp(self.nodes, log_k, power)
        return np.interp(log_k, self.nodes, (entries / spectrum[:, None]).max(axis=0) / spacing)


@cache
def _matrix() -> _Matrix:
    with files(__package__).joinpath("angular_matrix.npz").open("rb") as file:
        data = dict(np.load(file, allow_pickle=False))
    entries = data["largest"] * np.exp(data["log_step"] * data["differences"].cumsum(axis=1))
    words = str(data["cosmology"]), str(data["source"])
    return _Matrix(entries, data["ell"], data["nodes"], float(data["conformal_age"]), *words)


class _Samples(NamedTuple):
    log_k: FloatArray
    power: FloatArray
    error: FloatArray  # absolute


def angular_spectrum(
    universe: Universe, per_megaparsec: float, k_pivot: float, amplitude: float, tilt: float
) -> AngularSpectrum:
    """ℓ(ℓ + 1) C_ℓ/2π in μK² for ℓ from 2 to 2500, where C_ℓ = 4π ∫ Δ_ℓ² P_S d ln k.

    Δ_ℓ is CAMB's (Lewis, Challinor and Lasenby, astro-ph/9911177), unlensed, for the cosmology of
    Planck 2018 (arXiv:1807.06209). P_S is fitted by least squares, which averages what the nodes
    cannot resolve. All that the fit or the samples miss is counted in the error as if none of it
    cancelled, and so is all that comes from beyond the samples, where P_S is held constant.

    Args:
        universe: its modes must cover 5e-5 to 0.3 per Mpc.
        per_megaparsec: multiplies its k to give 1/Mpc.
        k_pivot, amplitude, tilt: of the power law A_s (k/k_pivot)^(n_s − 1), with k in 1/Mpc.
    """
    matrix, span = _matrix(), _span(universe.k_range.scaled(per_megaparsec))
    samples = _sampled(universe, per_megaparsec, span)
    grid = matrix.grid
    inside = grid.clip(samples.log_k[0], samples.log_k[-1])
    power = make_interp_spline(samples.log_k, samples.power, 5)(inside)
    rows, residual = matrix.times(power)
    unknown = np.where(grid == inside, np.interp(grid, samples.log_k, samples.error), power)
    law, _ = matrix.times(amplitude * (np.exp(grid) / k_pivot) ** (tilt - 1))

    ell = np.arange(matrix.ell[0], matrix.ell[-1] + 1)
    tt, power_law = make_interp_spline(matrix.ell, np.array([rows, law]), 5, axis=1)(ell)
    in_k = np.interp(ell, matrix.ell, matrix.bound(residual + unknown))
    in_ell = np.interp(ell, matrix.ell, _interpolation_error(matrix.ell, rows))
    error = in_k + np.where(np.isin(ell, matrix.ell), 0, in_ell) + _MATRIX_ERROR * tt
    arrays = read_only(ell), read_only(tt), read_only(power_law), read_only(error)
    result = AngularSpectrum(universe, *arrays, matrix.cosmology, matrix.source, len(samples.log_k))
    advice = (
        "P_S has a feature too sharp for the stored transfer functions. Give CAMB a table of "
        "primordial_spectrum that resolves it."
    )
    warn_if_far_off(result.relative_error, lambda at: f"TT at ℓ = {ell[at]}", advice)
    return result


def _span(given: Range) -> Range:
    """The k to sample, out of those that the universe has."""
    shortfall = math.log(given.low / _NEEDED.low), math.log(_NEEDED.high / given.high)
    if max(shortfall) <= 0:
        return Range(max(given.low, _WANTED.low), min(given.high, _WANTED.high))
    # An e-fold moves ln k by 1 − ε, which is less than 1.
    change = math.ceil(1.25 * max(shortfall) + 0.25)
    if sum(shortfall) > 0:
        advice = "Inflation is too short for any pivot: start higher up V"
    elif shortfall[0] > 0:
        advice = (
            f"Longer modes have no vacuum to start from: lower it by {change}, or start higher up V"
        )
    else:
        advice = f"Shorter modes never leave the horizon: raise it by {change}"
    raise InputError(
        "e_folds", f"leaves modes {given} per Mpc only, and the CMB needs them {_NEEDED}. {advice}"
    )


def _sampled(universe: Universe, per_megaparsec: float, span: Range) -> _Samples:
    """P_S, with the gaps halved wherever interpolating it could spoil some C_ℓ."""
    # Uneven steps, since even ones could all meet an oscillation in ln k at the same phase.
    steps = np.arange(_FIRST_MODES) + 0.25 * np.sin(np.arange(_FIRST_MODES) ** 2)
    first = math.log(span.low) + math.log(span.high / span.low) * steps / steps[-1]
    found = _modes(universe, per_megaparsec, first)
    for halving in range(_HALVINGS + 1):
        log_k, power, error = found
        missed = _interpolation_error(log_k, power)
        harm = missed * _matrix().sensitivity(log_k, power)
        harm = np.maximum(harm[:-1], harm[1:])
        worst = np.argsort(-harm)[: _MOST_MODES - len(log_k)]
        worst = worst[harm[worst] > _SAMPLING_TOLERANCE]
        if halving == _HALVINGS or not len(worst):
            break
        more = _modes(universe, per_megaparsec, (log_k[worst] + log_k[worst + 1]) / 2)
        both = np.concatenate([found, more], axis=1)
        found = _Samples(*both[:, both[0].argsort()])
    return _Samples(log_k, power, error + missed)


def _modes(universe: Universe, per_megaparsec: float, log_k: FloatArray) -> _Samples:
    """P_S, fading into its phase average after a bounce. Unless that is exact, it is an error."""
    k = np.exp(log_k) / per_megaparsec
    with unwarned():  # of a deep dip, which adds nothing to C_ℓ
        found = primordial_spectrum(universe, k, tolerance=_MODE_TOLERANCE)
    band = found.scalar_band
    is_averaged = _AVERAGED * found.period * per_megaparsec < np.pi / _matrix().conformal_age
    periods = _PERIODS_IF_AVERAGED if is_averaged else _PERIODS_OTHERWISE
    share = np.sin(0.5 * np.pi * np.clip(k / (periods * found.period) - 1, 0, 1)) ** 2
    left_out = 0 if is_averaged else share * (band.high - band.mean)
    power = found.scalar + share * (band.mean - found.scalar)
    return _Samples(log_k, power, left_out + found.scalar * found.error_estimate)


def _interpolation_error(x: Array, y: FloatArray) -> FloatArray:
    """By how much a quintic spline through every other point misses the rest.

    Where y is resolved, the spline through all of the points is about 64 times better.
    """
    missed = np.zeros(len(x))
    for first in (1, 2):
        kept = np.ones(len(x), bool)
        kept[first:-1:2] = False
        missed += np.abs(make_interp_spline(x[kept], y[kept], 5)(x) - y)
    return missed
