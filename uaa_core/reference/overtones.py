"""A barrier's overtones, each numbered by two counts that must agree.

Shooting finds the zeros of a Wronskian, and collocation the eigenvalues of a matrix. Overtone n is
the (n + 1)th least damped mode in both lists. The searches run in one fixed order, and stop when
the caller has enough, so neither a mode nor a refusal depends on what else was asked for.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial

import numpy as np

from ..errors import AccuracyError
from ..far_field.barrier import Barrier
from ..far_field.paths import PathShape
from ..potentials.charted import ChartedPotential
from ..support.arrays import ComplexArray
from . import collocation, two_horizons, wronskian_zeros
from .horizon_series import has_horizon

#: Two frequencies this many spacings apart, or less, are one mode.
SAME_MODE = 3 * collocation.ACCURACY

# How many overtones a search is sized for. Rounding spoils a deep one, so shallower ones follow.
_SIZES = (4, 3, 2, 1), (8, 7, 6, 5)
# At each size: the strip along the imaginary axis that is left out, as a share of √V at the peak;
# the depth, against what is expected; and the widest gap between overtones, in spacings, that
# hides no mode in that strip.
_SEARCHES = (0.3, 1.0, 1.7), (0.17, 1.25, 1.7), (0.09, 1.55, 2.2)
_OSCILLATING = _SEARCHES[-1][0]
# Of the fall along collocation's path, tried in turn, since the cost grows as the length cubed.
_E_FOLDS = 3.0, 6.0, 12.0

_Shapes = tuple[PathShape, PathShape]


@dataclass(frozen=True)
class Overtone:
    by_shooting: complex
    error: float  # of that
    by_collocation: complex
    shapes: _Shapes | None  # of paths that are clear of singularities, if any are steep enough
    barrier: Barrier  # on which they are


def confirmed_overtones(barrier: Barrier, needs_paths: bool = False) -> Iterator[Overtone]:
    """Overtones 0, 1, … in turn, and then an `AccuracyError` that says why there are no more.

    With `needs_paths`, series at the horizons are the last resort, since they come with no path.
    """
    known: list[Overtone] = []
    obstacle, most_by_shooting = "", 0
    counts = partial(_counts, barrier, cache(partial(collocation.modes, barrier)), needs_paths)
    for sizes in _SIZES:
        for least, deeper, widest in _SEARCHES:
            for size in sizes:
                if len(known) >= size:
                    break
                deepest = deeper * barrier.spacing * size * (1.03 + 0.03 * size)
                zeros = wronskian_zeros.search(barrier, least, deepest)
                if least == _SEARCHES[0][0]:  # narrower strips are blocked by their own length
                    obstacle = zeros.obstacle
                if zeros.roots is None:
                    continue
                shot = _by_shooting(barrier, zeros.roots, zeros.shapes, known, widest)[:size]
                most_by_shooting = max(most_by_shooting, len(shot))
                for overtone in _confirmed(barrier, shot, zeros.shapes, counts, len(known)):
                    known.append(overtone)
                    yield overtone
                if shot and not zeros.obstacle:  # a shallower search would see nothing more
                    break
            if obstacle and not needs_paths and least == _SEARCHES[0][0] and len(known) < sizes[0]:
                # Narrower strips would spend seconds on the same obstacle.
                for overtone in between_horizons(barrier, [each.by_shooting for each in known]):
                    if overtone.error > wronskian_zeros.POLISHED * abs(overtone.by_shooting):
                        break
                    known.append(overtone)
                    yield overtone
        if len(known) < sizes[0]:
            break
    for overtone in between_horizons(barrier, [each.by_shooting for each in known]):
        known.append(overtone)
        yield overtone
    if obstacle and not barrier.has_seam and (seamed := barrier.potential.with_seam()):
        # Only now, since a seam that is far out bars the flat paths which serve the first modes.
        again = confirmed_overtones(replace(barrier, potential=seamed, has_seam=True), needs_paths)
        with suppress(AccuracyError):
            for n, overtone in enumerate(again):
                if n >= len(known):
                    known.append(overtone)
                    yield overtone
                elif abs(overtone.by_shooting - known[n].by_shooting) > SAME_MODE * barrier.spacing:
                    break
    raise _refusal(barrier, len(known), obstacle, most_by_shooting > len(known))


def between_horizons(barrier: Barrier, known: list[complex]) -> Iterator[Overtone]:
    """Those after the known ones, by series at two horizons, which need no steep path."""
    potential, same = barrier.potential, SAME_MODE * barrier.spacing
    if not isinstance(potential, ChartedPotential):
        return
    if not (has_horizon(potential, -1) and has_horizon(potential, 1)):
        return
    with suppress(AccuracyError):  # the caller says why no path will do
        for n, (omega, error, other) in enumerate(two_horizons.confirmed(barrier, same)):
            if n >= len(known):
                yield Overtone(omega, error, other, None, barrier)
            elif not abs(omega - known[n]) < same:
                return


def _by_shooting(
    barrier: Barrier, roots: ComplexArray, shapes: _Shapes, known: list[Overtone], widest: float
) -> list[tuple[complex, float]]:
    """The known modes and those among the roots that follow them, each with its error.

    The list stops at a gap in damping of more than `widest` spacings, which may hide a mode. It is
    empty if the roots do not bear out the known ones.
    """
    found = [(each.by_shooting, each.error) for each in known]
    for omega, _ in found:
        is_same = np.abs(roots - omega) < SAME_MODE * barrier.spacing
        if not is_same.any():
            return []
        roots = roots[~is_same]
    if len(roots):
        frequencies, errors = wronskian_zeros.polished(barrier, shapes, roots)
        is_true = np.isfinite(errors)
        found += zip(frequencies[is_true].tolist(), errors[is_true].tolist(), strict=True)
    gaps = np.diff([-omega.imag for omega, _ in found], prepend=-0.5 * barrier.spacing)
    follows = (gaps > 0) & (gaps < widest * barrier.spacing)
    follows[: len(known)] = True
    return found[: np.cumprod(follows).sum()]


def _confirmed(
    barrier: Barrier,
    shot: list[tuple[complex, float]],
    shapes: _Shapes,
    counts: Callable[[_Shapes, complex], Iterator[ComplexArray]],
    first: int,
) -> Iterator[Overtone]:
    """Those of shooting's modes, from `first` on, that collocation puts in the same places."""
    if first >= len(shot):
        return
    frequencies = np.array([omega for omega, _ in shot])
    # The path is sized for a mode as steep and as deep as any of these. Rounding lets a later
    # search that finds the same ones use the same eigenvalues.
    edge = -frequencies[-1].imag * ((frequencies.real / -frequencies.imag).min() - 1j)
    edge = barrier.spacing * complex(np.round(edge / barrier.spacing, 2))
    for counted in counts(shapes, edge):
        for n, (omega, other) in enumerate(zip(frequencies, counted, strict=False)):
            if not abs(omega - other) < SAME_MODE * barrier.spacing:
                break
            if n == first:
                yield Overtone(*shot[n], complex(other), shapes, barrier)
                first += 1
        if first >= len(shot):
            return


def _counts(
    barrier: Barrier,
    eigenvalues: Callable[[_Shapes, complex, float, bool], ComplexArray],
    seeds_sweeps: bool,
    shapes: _Shapes,
    edge: complex,
) -> Iterator[ComplexArray]:
    """Collocation's modes on ever longer paths, and then those that two paths have in common.

    An eigenvalue that moves with the path is a reflection from the elements, and no mode.
    """

    def oscillating(e_folds: float, is_lean: bool) -> ComplexArray:
        counted = eigenvalues(shapes, edge, e_folds, is_lean)
        return counted[counted.real > _OSCILLATING * math.sqrt(barrier.peak.height)]

    if not seeds_sweeps:  # they need more digits than a count does
        yield oscillating(_E_FOLDS[0], is_lean=True)
    shorter = np.empty(0, complex)
    for e_folds in _E_FOLDS:
        yield (counted := oscillating(e_folds, is_lean=False))
        moved = np.abs(counted[:, None] - shorter).min(axis=1, initial=np.inf)
        yield counted[moved < SAME_MODE * barrier.spacing]
        shorter = counted


def _refusal(barrier: Barrier, overtone: int, obstacle: str, is_unconfirmed: bool) -> AccuracyError:
    """The likeliest reason why there is no such overtone."""
    if not overtone and barrier.potential.is_massive:
        return AccuracyError(
            "The field is too heavy: its slowest mode is all but a bound state.",
            "Lower the field's mass, or raise ℓ.",
        )
    if is_unconfirmed:
        cause = "shooting finds a mode there, but an independent count does not confirm it"
    elif obstacle:
        cause = f"V {obstacle}"
    else:
        cause = "it is too heavily damped" if overtone else "the barrier may be too low to ring"
    if not overtone:
        return AccuracyError(f"No oscillating mode can be found: {cause}.")
    return AccuracyError(
        f"Overtone {overtone} cannot be found: {cause}.", f"Ask for overtones below {overtone}."
    )
