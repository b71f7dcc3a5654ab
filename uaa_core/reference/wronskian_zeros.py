"""Find every zero of shooting's Wronskian in a region, counted by the argument principle.

The region runs from just below the real axis to below the last overtone wanted. It leaves out a
strip along the imaginary axis, where modes that do not oscillate and the branch cut lie.
"""

import math
from contextlib import suppress
from dataclasses import dataclass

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
from ..support.arrays import ComplexArray, FloatArray
from .shooting import Shooting

# Rounding grows like e^(2|Im ω|·reach), so high overtones try these first, on the left and right.
_STEEP = PathShape(1.57, 0.35, 0.9), PathShape(1.9, 0.35, 0.9)
_DEEP = 4.9  # spacings
_MARGIN = 0.04  # by which a path is steeper than any frequency in the region
_ACCURACY = 0.01  # of a survey's roots, in spacings. Most have eight digits
_POLISHED = 2e-11


@dataclass(frozen=True)
class _Region:
    least: float  # Re ω
    most: float
    shallowest: float  # −Im ω
    deepest: float
    angles: tuple[float, float]  # of the paths
    levels: tuple[float, float]

    def left_edge(self, depth: FloatArray) -> FloatArray:
        """Where √(ω² − level) is as steep as a path allows, or else `least`."""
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


@dataclass(frozen=True)
class Survey:
    roots: ComplexArray | None  # in order of damping; None if they cannot be counted
    shapes: tuple[PathShape, PathShape]  # the steepest paths that are clear
    obstacle: str  # completes "V …" if it has kept the paths from being steep


@np.errstate(all="ignore")  # a Wronskian that is lost in rounding fails the count
def survey(barrier: Barrier, least: float, deepest: float) -> Survey:
    """The Wronskian's zeros with −Im ω below `deepest`, and Re ω above `least`·√V at the peak."""
    spacing, crest = barrier.spacing, math.sqrt(barrier.peak.height)
    bounds = max(least * crest, crest - deepest - spacing), crest + 0.5 * (deepest + spacing)
    choices = [[steep] * (deepest > _DEEP * spacing) + SHAPES for steep in _STEEP]
    paths: list[ComplexPath] = []
    obstacle = ""
    while len(paths) < 2:
        if not all(choices):
            return Survey(None, (SHAPES[-1], SHAPES[-1]), obstacle)
        shapes = choices[0][0], choices[1][0]
        angles = shapes[0].angle, shapes[1].angle
        region = _Region(*bounds, 0.1 * spacing, deepest, angles, barrier.levels)
        probes = region.grid(deepest / 2)[:, [0, -1]].ravel()
        side = 2 * len(paths) - 1
        try:
            paths.append(outgoing_path(barrier, side, shapes[side > 0], probes, is_exact=False))
        except BlockedError as blocked:
            obstacle = blocked.reason
            choices[side > 0].pop(0)
    largest = float(np.abs(probes).max())
    if angles[1] < angles[0]:  # the region has changed since the left path was laid
        with suppress(BlockedError):
            paths[0] = outgoing_path(barrier, -1, shapes[0], probes, is_exact=False)
    roots = _zeros(Shooting(barrier, (paths[0], paths[1]), largest), region, spacing)
    return Survey(roots, shapes, obstacle if min(angles) < SHAPES[0].angle else "")


@np.errstate(all="ignore")
def polished(
    barrier: Barrier, shapes: tuple[PathShape, PathShape], roots: ComplexArray
) -> tuple[ComplexArray, FloatArray]:
    """The roots to rounding, and their errors, from their distances to the roots on other paths.

    The error is inf for a root that no other paths have. A path's cut end makes such false ones.
    """
    best, error = _on_other_paths(barrier, shapes, roots)
    if len(roots) > 1:  # paths that suit them all may not be the best for each
        for n in np.flatnonzero(error > _POLISHED * np.abs(roots)):
            (alone,), (doubt,) = _on_other_paths(barrier, shapes, roots[[n]])
            if doubt < error[n]:
                best[n], error[n] = alone, doubt
    return best, error


def _on_other_paths(
    barrier: Barrier, shapes: tuple[PathShape, PathShape], guess: ComplexArray
) -> tuple[ComplexArray, FloatArray]:
    results = [guess]
    best, error = guess.copy(), np.full(len(guess), np.inf)
    with suppress(BlockedError):
        for paths in varied_paths(barrier, shapes, guess):
            shooting = Shooting(barrier, paths, float(np.abs(guess).max()))
            roots = shooting.roots_near(guess, 0.1 * barrier.spacing)
            agrees = np.abs(roots - guess) < _ACCURACY * barrier.spacing
            apart = measured_error(roots, np.array(results)).min(axis=0)
            better = agrees & (apart < error)
            best, error = np.where(better, roots, best), np.where(better, apart, error)
            results.append(np.where(agrees, roots, np.inf))
            if (error < _POLISHED * np.abs(guess)).all():
                break
    return best, error


def measured_error(one: ComplexArray, other: ComplexArray) -> FloatArray:
    """Two paths can agree better than either is right, and both feel the rounding of V."""
    return np.asarray(3 * np.abs(one - other) + 2e-13 * np.abs(one))
