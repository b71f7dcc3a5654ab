"""A universe's spectra, their pivot and its history, where a refusal spoils only its own part."""

import math
from collections.abc import Callable
from functools import wraps
from typing import ParamSpec

import numpy as np

import uaa_core as uaa
from uaa_core.for_front_end import SCALAR_MASSES, SPECTRUM_METHODS, planck, with_scalar_mass

from ...inputs.families import Universe
from ...inputs.kinds import Span
from ..jobs import FloatArray, Result

KINDS = ("scalar", "tensor")
BAND = ("mean", "low", "high")
# Loose, so that one k in a deep minimum does not refuse a whole curve. The estimate is shown.
TOLERANCE = 1e-3

_LEAST_DRAWN_K = 1e-4
_END_OF_THE_BOUNCE = 30.0  # in k; beyond it, the ratio to GR is 1 to the eye
_END_OF_THE_SPREAD = 1e3
_USUAL_E_FOLDS = np.linspace(50, 60, 21)
_MOST_CHECKED_K = 5.0  # through a bounce, since integration takes a step for each wave
_MOST_TIMES = 1500

_Arguments = ParamSpec("_Arguments")


def _or_refusal(function: Callable[_Arguments, Result]) -> Callable[_Arguments, Result]:
    @wraps(function)
    def tried(*given: _Arguments.args, **named: _Arguments.kwargs) -> Result:
        try:
            return function(*given, **named)
        except uaa.InputError as error:
            subject = "The pivot’s e-folds" if error.field == "e_folds" else error.field
            return Result(facts={"why_not": f"{subject} {error.reason}."})
        except uaa.AccuracyError as error:
            return Result(facts={"why_not": error.reason})

    return tried


def planck_mass(universe: Universe) -> float:
    """The unreduced one, in its units."""
    return planck.PLANCK_MASS[universe.units]


def _solved(universe: Universe, k: FloatArray, method: str = "uaa") -> uaa.PrimordialSpectrum:
    return uaa.primordial_spectrum(universe, k, method, tolerance=TOLERANCE)


def usual_span(universe: Universe) -> Span:
    """That of `uaa spectrum`."""
    allowed = universe.k_range
    is_wide = allowed.high > 100 * _LEAST_DRAWN_K
    return max(allowed.low, _LEAST_DRAWN_K) if is_wide else allowed.low, allowed.high


def _whole_span(universe: Universe) -> Span:
    """That of the page. Without a bounce no k is special, so it does not depend on V's height."""
    allowed = universe.k_range
    return usual_span(universe) if universe.vacuum else (allowed.low, allowed.high)


def _span(zoom: Span | None, usual: Span) -> Span:
    low, high = max((zoom or usual)[0], usual[0]), min((zoom or usual)[1], usual[1])
    return (low, high) if high > low * (1 + 1e-9) else usual


def columns(found: uaa.PrimordialSpectrum) -> dict[str, FloatArray]:
    table = {"k": found.k, "scalar": found.scalar, "tensor": found.tensor}
    table |= {"error_estimate": found.error_estimate, "resolved": found.resolved.astype(float)}
    for kind, band in zip(KINDS, (found.scalar_band, found.tensor_band), strict=True):
        table |= {f"{kind}_{part}": getattr(band, part) for part in BAND}
    return table


def between(universe: Universe, low: float, high: float, points: int) -> Result:
    found = _solved(universe, np.geomspace(low, high, points))
    period = found.period if math.isfinite(found.period) else None
    return Result(
        columns(found),
        {"e_folds": universe.e_folds, "period": period, "computed_by": SPECTRUM_METHODS["uaa"]},
    )


def spectrum(universe: Universe, zoom: Span | None, points: int) -> Result:
    return between(universe, *_span(zoom, _whole_span(universe)), points)


@_or_refusal
def pivot(universe: Universe, e_folds: float, k_pivot: float) -> Result:
    found = uaa.pivot(universe, e_folds, k_pivot)
    names = ("k", "per_megaparsec", "amplitude", "tilt", "running", "ratio", "error_estimate")
    facts = {name: float(getattr(found, name)) for name in names}
    return Result(facts=facts | ({"averaged": True} if found.averaged else {}))


def notes(universe: Universe) -> Result:
    return Result(facts={"notes": list(universe.notes)})


@_or_refusal
def plane(universe: Universe) -> Result:
    """n_s and r for the pivots that reheating allows."""
    found = [uaa.pivot(universe, each) for each in _USUAL_E_FOLDS]
    names = "tilt", "ratio", "error_estimate"
    columns = {name: np.array([getattr(each, name) for each in found]) for name in names}
    return Result({"e_folds": _USUAL_E_FOLDS} | columns)


@_or_refusal
def sky(universe: Universe, e_folds: float, k_pivot: float) -> Result:
    found = uaa.pivot(universe, e_folds, k_pivot).angular_spectrum()
    names = "ell", "tt", "power_law", "cosmic_variance", "error_estimate"
    table = {name: np.asarray(getattr(found, name), float) for name in names}
    return Result(table, {"cosmology": found.cosmology})


@_or_refusal
def spread(universe: uaa.LoopCosmology) -> Result:
    """The scalar spectrum's phase average with each mass that the dressed metric allows."""
    variants = {name: with_scalar_mass(universe, name) for name in SCALAR_MASSES}
    low, high = _whole_span(universe)
    low = max(low, *(each.k_range.low for each in variants.values()))
    k = np.geomspace(*_span((low, _END_OF_THE_SPREAD * planck_mass(universe)), (low, high)), 100)
    means = {name: _solved(each, k).scalar_band.mean for name, each in variants.items()}
    return Result({"k": k} | means)


@_or_refusal
def ratio_to_gr(universe: Universe, zoom: Span | None, points: int) -> Result:
    classical = universe.classical()
    low, high = _span(usual_span(classical), usual_span(universe))
    near = _span((low, _END_OF_THE_BOUNCE * planck_mass(universe)), (low, high))
    k = np.geomspace(*(_span(zoom, (low, high)) if zoom else near), points)
    table, base = (
        columns(_solved(universe, k)),
        _solved(classical, k),
    )
    for kind in KINDS:
        for name in (kind, *(f"{kind}_{part}" for part in BAND)):
            table[name] = table[name] / getattr(base, kind)
    table["error_estimate"] = table["error_estimate"] + base.error_estimate
    return Result(table)


@_or_refusal
def first_order(universe: Universe, zoom: Span | None, points: int) -> Result:
    """Its relative error. It has no oscillation, and so is held to the phase average."""
    k = np.geomspace(*_span(zoom, _whole_span(universe)), points)
    truth = _solved(universe, k)
    rough = _solved(universe, k, "first-order")
    scalar, tensor = rough.scalar / truth.scalar_band.mean, rough.tensor / truth.tensor_band.mean
    return Result({"k": k, "scalar_error": scalar - 1, "tensor_error": tensor - 1})


@_or_refusal
def check(universe: Universe, share: float) -> Result:
    """One mode integrated directly, at this share of ln k's span, and the curve's error there."""
    low, high = _whole_span(universe)
    if isinstance(universe, uaa.LoopCosmology):
        low, high = _span((low, _MOST_CHECKED_K * planck_mass(universe)), (low, high))
    else:  # where the sky is, for a pivot at 55 e-folds
        low, high = _span((high * math.exp(-60), high * math.exp(-48)), (low, high))
    k = np.array([low * (high / low) ** share])
    truth, found = _solved(universe, k, "numerical"), _solved(universe, k)
    apart = np.abs([found.scalar / truth.scalar - 1, found.tensor / truth.tensor - 1]).max(axis=0)
    return Result({"k": k, "scalar": truth.scalar, "tensor": truth.tensor, "difference": apart})


def history(universe: Universe) -> Result:
    found = universe.history
    kept = np.unique(np.linspace(0, len(found.time) - 1, _MOST_TIMES).round().astype(int))
    names = ("time", "log_a", "phi", "phi_dot", "hubble", "epsilon", "eta")
    return Result({name: np.ma.filled(getattr(found, name), math.nan)[kept] for name in names})


@_or_refusal
def crossings(universe: Universe, k: float) -> Result:
    return Result(facts={"times": [float(time) for time in universe.crossings(k)]})
