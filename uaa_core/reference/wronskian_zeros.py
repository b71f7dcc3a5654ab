"""Find every zero of shooting's Wronskian W(ω) in a region, and prove that none is missed.

W is analytic, so by the argument principle (DLMF 1.10(iv)) its phase winds once round each zero.
Cells of a grid round which it winds give the guesses, and the secant method the zeros. The winding
round the whole region must then equal their number.

The region runs from just below the real axis to below the last overtone wanted. It leaves out a
strip along the imaginary axis, where the branch cut and any modes that do not oscillate lie. A
*spacing* is `Barrier.spacing`, about the distance between overtones.
"""

import math
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass
from functools import partial

import numpy as np

from ..far_field.barrier import Barrier
from ..far_field.paths import (
    SHAPES,
    BlockedError,
    ComplexPath,
    PathShape,
    outgoing_path,
    varied_paths,
)
from ..special.roots import secant
from ..support.arrays import ComplexArray, FloatArray
from .shooting import Shooting

# Rounding grows like e^(2|Im ω|·reach). So a search deeper than `_DEEP` spacings first tries these
# shapes, left and right, which turn early but pass nearer to singularities.
_STEEP = PathShape(1.57, 0.35, 0.9), PathShape(1.9, 0.35, 0.9)
_DEEP = 4.9  # spacings
# Radians by which a ray is steeper than any frequency in the region. Less would make it endless.
_MARGIN = 0.04
# In spacings: how near a polished zero must be to the search's, to be the same. Most agree to eight
# digits.
_ACCURACY = 0.01
#: A relative error that meets every tolerance, so that no more paths need be tried.
POLISHED = 2e-11

Wronskian = Callable[[ComplexArray], ComplexArray]


@dataclass(frozen=True)
class Region:
    """least < Re ω < most and shallowest < −Im ω < deepest, less what is too steep for a path."""

    least: float  # Re ω
    most: float
    shallowest: float  # −Im ω
    deepest: float
    angles: tuple[float, float] = (math.pi, math.pi)  # of the left and the right ray
    levels: tuple[float, float] = (0, 0)  # V far to the left and the right

    def left_edge(self, depth: FloatArray) -> FloatArray:
        """Where √(ω² − level) is as steep as a path allows, or else `least`."""
        edge, depth = np.full(len(depth), self.least), np.maximum(depth, 0)
        for angle, level in zip(self.angles, self.levels, strict=True):
            if angle - _MARGIN >= math.pi / 2:
                continue
            lean = depth / math.tan(2 * (angle - _MARGIN))
            edge = np.maximum(edge, lean + np.sqrt(lean**2 + depth**2 + max(level, 0)))
        return edge

    def grid(self, step: float) -> ComplexArray:
        """ω as (row, column), at most `step` apart, from the top left."""
        rows = math.ceil((self.deepest - self.shallowest) / step) + 1
        depth = np.linspace(self.shallowest, self.deepest, rows)
        left = self.left_edge(depth)
        right = np.maximum(self.most, 1.05 * left)
        columns = math.ceil((right - left).max() / step) + 1
        return np.asarray(np.linspace(left, right, columns, axis=1) - 1j * depth[:, None])

    def holds(self, omega: ComplexArray) -> ComplexArray:
        """Those of the frequencies that lie inside."""
        depth = -omega.imag
        left = self.left_edge(depth)
        inside = (omega.real > left) & (omega.real < np.maximum(self.most, 1.05 * left))
        return omega[inside & (depth > self.shallowest) & (depth < self.deepest)]


def _windings(values: ComplexArray, following: ComplexArray) -> FloatArray:
    """The change of phase from each value to the following one, in turns, from −½ to ½."""
    return np.asarray(np.angle(following / values) / (2 * math.pi))


def _count(wronskian: Wronskian, grid: ComplexArray, values: ComplexArray) -> int | None:
    """How many zeros lie inside the grid, from the winding of W's `values` round its boundary.

    Points are added until the phase moves by less than a quarter turn between neighbours. None if
    that cannot be had, as when W is rounding.
    """
    points, boundary = (
        np.concatenate([each[:, 0], each[-1, 1:], each[-2::-1, -1], each[0, -2::-1]])
        for each in (grid, values)
    )
    for _ in range(12):
        windings = _windings(boundary[:-1], boundary[1:])
        if not len(quick := np.flatnonzero(~(np.abs(windings) < 0.22))):
            return round(windings.sum())
        if len(points) > 4000:
            break
        middle = 0.5 * (points[quick] + points[quick + 1])
        points, boundary = (
            np.insert(points, quick + 1, middle),
            np.insert(boundary, quick + 1, wronskian(middle.astype(complex))),
        )
    return None


def zeros_in(wronskian: Wronskian, region: Region, spacing: float) -> ComplexArray | None:
    """In order of damping; None unless a coarse or a fine grid finds as many as `_count` says."""
    for step in (spacing / 3, spacing / 7):
        grid = region.grid(step)
        values = wronskian(grid.ravel()).reshape(grid.shape)
        down, across = _windings(values[:-1], values[1:]), _windings(values[:, :-1], values[:, 1:])
        is_circled = down[:, :-1] + across[1:] - down[:, 1:] - across[:-1] > 0.5
        seeds = 0.5 * (grid[:-1, :-1] + grid[1:, 1:])[is_circled]
        found = seeds
        if len(seeds):
            found = region.holds(secant(wronskian, seeds, step, 1e-10 * step))
        found = found[np.argsort(-found.imag)]
        repeated = np.tril(np.abs(found - found[:, None]) < 1e-3 * spacing, -1).any(axis=1)
        if (~repeated).sum() == _count(wronskian, grid, values):
            return np.asarray(found[~repeated])
    return None


@dataclass(frozen=True)
class Zeros:
    """What a search found."""

    roots: ComplexArray | None  # in order of damping; None if they cannot be counted
    shapes: tuple[PathShape, PathShape]  # the steepest paths that are clear
    obstacle: str  # completes "V …" if it has kept the paths from being steep


@np.errstate(all="ignore")  # a Wronskian that is lost in rounding fails the count
def search(barrier: Barrier, least: float, deepest: float) -> Zeros:
    """The zeros with −Im ω < `deepest` and Re ω > `least`·√V at the peak, to about eight digits.

    Each side takes the steepest path that is not blocked, and the region shrinks to what those
    serve.
    """
    spacing, top = barrier.spacing, math.sqrt(barrier.peak.height)
    bounds = max(least * top, top - deepest - spacing), top + 0.5 * (deepest + spacing)
    is_deep = deepest > _DEEP * spacing
    choices = [[steep] * is_deep + SHAPES for steep in _STEEP]
    lay = partial(outgoing_path, barrier, is_exact=False, has_digits_to_spare=not is_deep)
    paths: list[ComplexPath] = []
    obstacle = ""
    while len(paths) < 2:
        if not all(choices):
            return Zeros(None, (SHAPES[-1], SHAPES[-1]), obstacle)
        shapes = choices[0][0], choices[1][0]
        angles = shapes[0].angle, shapes[1].angle
        region = Region(*bounds, 0.1 * spacing, deepest, angles, barrier.levels)
        probes = region.grid(deepest / 2)[:, [0, -1]].ravel()
        side = 2 * len(paths) - 1
        try:
            paths.append(lay(side, shapes[side > 0], probes))
        except BlockedError as blocked:
            obstacle = blocked.reason
            choices[side > 0].pop(0)
    largest = float(np.abs(probes).max())
    if angles[1] < angles[0]:  # the region has changed since the left path was laid
        with suppress(BlockedError):
            paths[0] = lay(-1, shapes[0], probes)
    roots = zeros_in(Shooting(barrier, (paths[0], paths[1]), largest), region, spacing)
    return Zeros(roots, shapes, obstacle if min(angles) < SHAPES[0].angle else "")


@np.errstate(all="ignore")
def polished(
    barrier: Barrier, shapes: tuple[PathShape, PathShape], roots: ComplexArray
) -> tuple[ComplexArray, FloatArray]:
    """The roots to rounding, and their errors, from their distances to the roots on other paths.

    The error is inf for a root that no other paths have. A path's cut end makes such false ones.
    """
    best, error = _on_other_paths(barrier, shapes, roots)
    if len(roots) > 1:  # paths that suit them all may not be the best for each
        for n in np.flatnonzero(error > POLISHED * np.abs(roots)):
            (alone,), (its_error,) = _on_other_paths(barrier, shapes, roots[[n]])
            if its_error < error[n]:
                best[n], error[n] = alone, its_error
    return best, error


def _on_other_paths(
    barrier: Barrier, shapes: tuple[PathShape, PathShape], guess: ComplexArray
) -> tuple[ComplexArray, FloatArray]:
    return agreed(barrier, varied_paths(barrier, shapes, guess), guess, barrier.spacing)


def agreed(
    barrier: Barrier,
    varied: Iterator[tuple[ComplexPath, ComplexPath]],
    guess: ComplexArray,
    spacing: float,
) -> tuple[ComplexArray, FloatArray]:
    """Solve again on each pair of paths, and keep each zero where two of them agree best."""
    results = [guess]
    best, error = guess.copy(), np.full(len(guess), np.inf)
    with suppress(BlockedError):
        for paths in varied:
            shooting = Shooting(barrier, paths, float(np.abs(guess).max()))
            roots = shooting.roots_near(guess, 0.1 * spacing)
            agrees = np.abs(roots - guess) < _ACCURACY * spacing
            apart = measured_error(roots, np.array(results)).min(axis=0)
            better = agrees & (apart < error)
            best, error = np.where(better, roots, best), np.where(better, apart, error)
            results.append(np.where(agrees, roots, np.inf))
            if (error < POLISHED * np.abs(guess)).all():
                break
    return best, error


def measured_error(one: ComplexArray, other: ComplexArray) -> FloatArray:
    """An absolute error, from one frequency as two paths give it.

    Two paths can agree better than either is right, hence the factor. Both feel the rounding of V
    alike, hence the floor.
    """
    return np.asarray(3 * np.abs(one - other) + 2e-13 * np.abs(one))
