"""Find every quasinormal frequency in a region, with the argument principle as the proof.

The region runs from just below the real axis to below the last overtone wanted. It leaves out a
strip along the imaginary axis, where modes that do not oscillate and the branch cut lie.
"""

import math
from dataclasses import dataclass

import numpy as np

from ..errors import AccuracyError
from ..far_field.arms import Arm, BlockedError, Shape, check_clear, lay
from ..far_field.barrier import Barrier
from ..support.arrays import BoolArray, ComplexArray, FloatArray
from .shooting import Shooting

# Steepest first. The last two are for exp(−y²) and exp(−r³), which blow up beyond π/4 and π/6.
_SHAPES = [Shape(1.55), Shape(1.55, 1.8), Shape(1.3), Shape(1.0), Shape(0.73), Shape(0.45)]
# Rounding grows like e^(2|Im ω|·reach), so high overtones try these first, on the left and right.
_STEEP = Shape(1.57, 0.35, 0.9), Shape(1.9, 0.35, 0.9)
_DEEP = 4.9  # spacings
_MARGIN = 0.04  # by which an arm is steeper than any frequency in the region
_E_FOLDS = 9
#: Of a census, relative to |ω|. It is usually a hundred times better.
ACCURACY = 1e-6
_EXACT_E_FOLDS = 17
# Each search: the strip left out, as a share of √V at the peak; the depth, against what is
# expected; and the widest gap between overtones, in spacings, that hides no mode in the strip.
_SEARCHES = (0.3, 1.0, 1.7), (0.17, 1.25, 1.7), (0.09, 1.55, 2.2)
_ADVICE = "Ask for lower overtones, or raise ℓ."


@dataclass(frozen=True)
class Census:
    frequency: ComplexArray  # of overtones 0, 1, …, to about seven digits
    shapes: tuple[Shape, Shape]  # of arms that are clear of singularities
    obstacle: str  # what blocked steeper ones, if anything

    def variants(self, barrier: Barrier, omega: ComplexArray) -> list[tuple[Shape, Shape]]:
        """Other arms for these frequencies, on or near the ground that has been shown clear."""
        wanted = 0.9 - min(
            float(np.angle(barrier.wavenumber(side, omega)).min()) for side in (-1, 1)
        )
        reach = 0.0 if wanted > 1.9 else _SHAPES[0].reach

        def varied(shape: Shape, less: float, more: float, slant: float) -> Shape:
            return Shape(min(shape.angle, wanted) - less, max(shape.reach, reach) * more, slant)

        changes = (0, 1, 1.05), (0.01, 1.1, 0.55), (0.02, 1.4, 0.8), (0.005, 1.7, 1.15)
        return [(varied(self.shapes[0], *each), varied(self.shapes[1], *each)) for each in changes]

    def agrees(self, overtones: list[int] | int, omega: ComplexArray) -> BoolArray:
        """Arms that gave another value have passed a singularity, or lost the mode."""
        known = self.frequency[overtones]
        return np.asarray(np.abs(omega - known) < ACCURACY * np.abs(known))


@dataclass(frozen=True)
class _Region:
    least: float  # Re ω
    most: float
    shallowest: float  # −Im ω
    deepest: float
    angles: tuple[float, float]  # of the arms
    levels: tuple[float, float]

    def left_edge(self, depth: FloatArray) -> FloatArray:
        """Where √(ω² − level) is as steep as an arm allows, or else `least`."""
        edge = np.full(len(depth), self.least)
        for angle, level in zip(self.angles, self.levels, strict=True):
            if angle - _MARGIN >= math.pi / 2:
                continue
            lean = depth / math.tan(2 * (angle - _MARGIN))
            edge = np.maximum(edge, lean + np.sqrt(lean**2 + depth**2 + max(level, 0)))
        return edge

    def grid(self, step: float) -> ComplexArray:
        rows = math.ceil((self.deepest - self.shallowest) / step) + 1
        depth = np.linspace(self.shallowest, self.deepest, rows)
        left = self.left_edge(depth)
        right = np.maximum(self.most, 1.05 * left)
        columns = math.ceil((right - left).max() / step) + 1
        return np.asarray(np.linspace(left, right, columns, axis=1) - 1j * depth[:, None])

    def holds(self, omega: ComplexArray) -> ComplexArray:
        depth = -omega.imag
        left = self.left_edge(depth)
        inside = (omega.real > left) & (omega.real < np.maximum(self.most, 1.05 * left))
        return omega[inside & (depth > self.shallowest) & (depth < self.deepest)]


def _turns(values: ComplexArray, following: ComplexArray) -> FloatArray:
    return np.asarray(np.angle(following / values) / (2 * math.pi))


def _count(shooting: Shooting, grid: ComplexArray, values: ComplexArray) -> int | None:
    """The zeros inside the grid's rim; None if the phase cannot be followed round it."""
    points, rim = (
        np.concatenate([each[:, 0], each[-1, 1:], each[-2::-1, -1], each[0, -2::-1]])
        for each in (grid, values)
    )
    for _ in range(12):
        turns = _turns(rim[:-1], rim[1:])
        if not len(quick := np.flatnonzero(~(np.abs(turns) < 0.22))):
            return round(turns.sum())
        if len(points) > 4000:
            break
        middle = 0.5 * (points[quick] + points[quick + 1])
        points, rim = (
            np.insert(points, quick + 1, middle),
            np.insert(rim, quick + 1, shooting(middle.astype(complex))),
        )
    return None


def _zeros(shooting: Shooting, region: _Region, spacing: float) -> ComplexArray | None:
    """In order of damping; None unless they are as many as the argument principle says."""
    for step in (spacing / 3, spacing / 7):
        grid = region.grid(step)
        values = shooting(grid.ravel()).reshape(grid.shape)
        down, across = _turns(values[:-1], values[1:]), _turns(values[:, :-1], values[:, 1:])
        circled = down[:, :-1] + across[1:] - down[:, 1:] - across[:-1] > 0.5
        seeds = 0.5 * (grid[:-1, :-1] + grid[1:, 1:])[circled]
        found = region.holds(shooting.roots_near(seeds, step)) if len(seeds) else seeds
        found = found[np.argsort(-found.imag)]
        repeated = np.tril(np.abs(found - found[:, None]) < 1e-3 * spacing, -1).any(axis=1)
        if (~repeated).sum() == _count(shooting, grid, values):
            return np.asarray(found[~repeated])
    return None


def _survey(
    barrier: Barrier, least: float, deepest: float, obstacles: list[str]
) -> tuple[ComplexArray | None, tuple[Shape, Shape]]:
    """With the steepest arms that are clear. What blocked steeper ones is added to `obstacles`."""
    spacing, crest = barrier.spacing, math.sqrt(barrier.peak.height)
    bounds = max(least * crest, crest - deepest - spacing), crest + 0.5 * (deepest + spacing)
    choices = [[steep] * (deepest > _DEEP * spacing) + _SHAPES for steep in _STEEP]
    arms: list[Arm] = []
    while len(arms) < 2:
        if not all(choices):
            raise AccuracyError(f"V {obstacles[-1]}, so no mode can be found.")
        shapes = choices[0][0], choices[1][0]
        angles = shapes[0].angle, shapes[1].angle
        region = _Region(*bounds, 0.1 * spacing, deepest, angles, barrier.levels)
        probes = region.grid(deepest / 2)[:, [0, -1]].ravel()
        side = 2 * len(arms) - 1
        try:
            arm = lay(barrier, side, shapes[side > 0], probes, _E_FOLDS)
            check_clear(barrier, arm, probes)
            arms.append(arm)
        except BlockedError as obstacle:
            obstacles.append(obstacle.reason)
            choices[side > 0].pop(0)
    largest = float(np.abs(probes).max())
    if angles[1] < angles[0]:  # the region has changed since the left arm was laid
        arms[0] = lay(barrier, -1, shapes[0], probes, _E_FOLDS)
    return _zeros(Shooting(barrier, (arms[0], arms[1]), largest), region, spacing), shapes


@np.errstate(all="ignore")  # a Wronskian that is lost in rounding fails the count
def census(barrier: Barrier, count: int) -> Census:
    """The first `count` overtones, or as many of them as can be vouched for, at least one."""
    spacing = barrier.spacing
    expected = spacing * count * (1.03 + 0.03 * count)
    best: Census | None = None
    obstacles: list[str] = []
    for least, depth, widest in _SEARCHES:
        try:
            found, shapes = _survey(barrier, least, depth * expected, obstacles)
        except AccuracyError:
            if best is None and count == 1:
                raise
            found = None
        if found is None:
            break
        gaps = np.diff(-found.imag, prepend=-0.5 * spacing)
        found = found[: np.cumprod(gaps < widest * spacing).sum()][:count]
        if len(found) > (len(best.frequency) if best else 0):
            is_hemmed_in = min(shape.angle for shape in shapes) < _SHAPES[0].angle
            best = Census(found, shapes, obstacles[-1] if is_hemmed_in else "")
        if len(found) == count:
            break
    if best is not None:
        return best
    if count > 1:
        return census(barrier, max(count - 2, 1))
    if barrier.potential.is_massive:
        raise AccuracyError(
            "The field is too heavy: its slowest mode is all but a bound state.",
            "Lower the field's mass, or raise ℓ.",
        )
    cause = f"V {obstacles[-1]}" if obstacles else "the barrier may be too low to ring"
    raise AccuracyError(f"No oscillating mode can be found: {cause}.")


def ladder(barrier: Barrier, count: int) -> Census:
    """The first `count` overtones, none skipped and none repeated, or a refusal."""
    found = census(barrier, count)
    if len(found.frequency) < count:
        cause = f"V {found.obstacle}" if found.obstacle else "it is too heavily damped"
        raise AccuracyError(f"Overtone {len(found.frequency)} cannot be found: {cause}.", _ADVICE)
    return found


@np.errstate(all="ignore")
def polished(
    barrier: Barrier, found: Census, overtones: list[int]
) -> tuple[ComplexArray, FloatArray]:
    """The frequencies to rounding, and their errors, from their distances to other arms'."""
    guess = found.frequency[overtones]
    results = [guess]
    best, error = guess, np.full(len(guess), np.inf)
    for shapes in found.variants(barrier, guess):
        try:
            left, right = (
                lay(barrier, side, shapes[side > 0], guess, _EXACT_E_FOLDS) for side in (-1, 1)
            )
        except BlockedError:
            continue
        shooting = Shooting(barrier, (left, right), float(np.abs(guess).max()))
        roots = shooting.roots_near(guess, 0.1 * barrier.spacing)
        apart = measured_error(roots, np.array(results)).min(axis=0)
        better = found.agrees(overtones, roots) & (apart < error)
        best, error = np.where(better, roots, best), np.where(better, apart, error)
        results.append(np.where(found.agrees(overtones, roots), roots, np.inf))
        if (error < 2e-11 * np.abs(guess)).all():
            break
    if not np.isfinite(error).all():
        lost = overtones[int(error.argmax())]
        raise AccuracyError(f"Two paths do not agree on overtone {lost}.", _ADVICE)
    return best, error


def measured_error(one: ComplexArray, other: ComplexArray) -> FloatArray:
    """Two paths can agree better than either is right, and both feel the rounding of V."""
    return np.asarray(3 * np.abs(one - other) + 2e-13 * np.abs(one))
