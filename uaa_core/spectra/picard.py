"""Solve the equations of `background` one panel at a time, by Picard's iteration."""

import math
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy.optimize import brentq

from ..errors import AccuracyError, InputError
from ..special import chebyshev
from ..special.chebyshev import SHARES, TO_SHARE_INTEGRAL
from ..support import deadline
from ..support.arrays import FloatArray
from ..support.rounding import ROUNDING
from .background import FRIEDMANN, LOG_A, LOG_W, PHI, ROOT_4PI, THETA, TIME, V
from .inflaton import Inflaton
from .piece import Piece

# Limits on the work: so many panels, and more for a V of many cells, up to some 2,000 wiggles.
_MOST_PANELS, _MOST_EXTRA_PANELS = 1500, 8000
_MOST_PASSES = 60  # through one kink, after which the field is trapped in it
_FIRST_LENGTH, _SHORTEST = 0.25, 1e-8
_MOST_ITERATIONS = 20  # a panel that needs more is too long
_NEAR = 0.03  # a relative change in v, after which a new Jacobian costs more than it saves
_IDENTITY = np.eye(chebyshev.NODES)
# Radians of the field's own oscillation on a panel. Picard's iteration is slow to converge for
# more, and fewer take more panels.
_MOST_PHASE = 5.0
# The relative errors allowed in a panel's v and in its V_φφ/w². Larger ones show in the spectra,
# and smaller ones are below rounding, which no shorter panel cures.
_SPEED_ERROR, _MASS_ERROR = 10 * ROUNDING, 1e-12


class Panel(NamedTuple):
    length: float  # in x; negative if it runs back in time
    state: FloatArray  # (row, node)
    piece: Piece

    def until(self, excess: FloatArray, node: int) -> "Panel":
        """The part up to where `excess` rises through zero, just after that node."""

        def curve(share: float) -> float:
            return float(chebyshev.resampled(excess, np.array([share]))[0])

        share = SHARES[node + 1]
        if curve(SHARES[node]) >= 0:
            share = SHARES[node] or share
        elif curve(share) > 0:
            share = brentq(curve, SHARES[node], share, xtol=1e-16)
        return Panel(
            self.length * share, chebyshev.resampled(self.state, share * SHARES), self.piece
        )

    def within_piece(self) -> tuple["Panel", float | None]:
        """The part before the field leaves the piece, and the edge at which it does, if any."""
        phi, low, high = self.state[PHI], self.piece.low, self.piece.high
        is_out = (phi < low) | (phi > high)
        if not is_out.any():
            return self, None
        node = int(is_out.argmax())
        edge, outward = (low, -1) if phi[node] < low else (high, 1)
        if (phi[:node] == edge).all():
            return Panel(0.0, self.state[:, :1], self.piece), edge
        part = self.until(outward * (phi - edge), node - 1)
        part.state[PHI, -1] = edge
        return part, edge


class Stepper:
    """Solves panel by panel. `fineness` above 1 shortens every panel, for a second opinion."""

    def __init__(self, inflaton: Inflaton, is_quantum: bool, fineness: float) -> None:
        self._inflaton, self._is_quantum, self._fineness = inflaton, is_quantum, fineness

    def _solved(self, piece: Piece, start: FloatArray, length: float) -> FloatArray | None:
        """The state at a panel's nodes, or None if the panel is too long to converge.

        This is Picard's iteration, state ← start + ∫ state′ dx, in which v gives all the rest.
        Friction and V_φφ would make it slow, so each change in v is that of Newton's method. Its
        Jacobian leaves θ out, and is kept once the changes are small.
        """
        integral = length * TO_SHARE_INTEGRAL
        state = np.repeat(start[:, None], chebyshev.NODES, axis=1)
        phi, v, log_w, theta, log_a, time = state
        expansion = np.ones(chebyshev.NODES)
        share, is_settled = 1.0, False  # the last change in v, over v
        for _ in range(_MOST_ITERATIONS):
            phi[:] = start[PHI] + v @ integral / ROOT_4PI
            if self._is_quantum:
                theta[:] = start[THETA] + (v * v) @ integral
                expansion = np.tanh(theta)
            log_w[:] = start[LOG_W] - (v * v * expansion) @ integral
            if is_settled:
                log_a[:] = start[LOG_A] + expansion @ integral
                time[:] = start[TIME] + np.exp(-log_w) @ integral
                return state
            is_far = share > _NEAR
            local = piece.series(phi, 3 if is_far else 2) * np.exp(-2 * log_w)
            friction = 3 * FRIEDMANN * expansion * local[0]
            force = -friction * v - ROOT_4PI * local[1]
            if is_far:
                stiffness = 3 * FRIEDMANN / ROOT_4PI * expansion * v * local[1] + 2 * local[2]
                response = integral * (stiffness - (4 * v * expansion)[:, None] * force)
                jacobian = _IDENTITY + (response + np.diag(friction)) @ integral
                try:
                    inverse = np.linalg.inv(jacobian)
                except np.linalg.LinAlgError:  # the iteration has run away
                    return None
            change = (start[V] + force @ integral - v) @ inverse
            v += change
            if not (size := np.abs(change).max()) < 10:
                return None
            before, share = share, size / (np.abs(v).max() or 1)
            # The changes fall geometrically, so the last two foretell the next.
            is_settled = share <= ROUNDING or share * share / before < 0.01 * ROUNDING
        return None

    def _error(self, piece: Piece, state: FloatArray, length: float) -> float:
        """As a share of what is allowed, in the field and in V_φφ, which the modes feel."""
        if piece.cells_crossed(state[PHI]) > 3:
            return math.inf
        local = piece.series(state[PHI], 4) * np.exp(-2 * state[LOG_W])
        bend, rounding = 2 * local[2], 6 * np.abs(local[3] * np.spacing(state[PHI])).max()
        size = np.abs(bend).max()
        if not math.sqrt(size) * abs(length) < _MOST_PHASE:
            return math.inf
        speed = chebyshev.tail(state[V]) / (np.abs(state[V]).max() or 1)
        allowed = _MASS_ERROR * (1 + size) + rounding
        return float(max(speed / _SPEED_ERROR, chebyshev.tail(bend) / allowed))

    def _trapped(self, kink: float) -> InputError:
        return InputError(
            "potential",
            f"traps the field in its kink at {self._inflaton.place(kink)}, so inflation never "
            "ends. Say where it stops with end_at=, or lower that minimum to zero",
        )

    def panels(self, start: FloatArray, direction: int) -> Iterator[Panel]:
        """Onward (+1) or back (−1) from a state, each about as long as its error allows.

        A panel ends where the field meets a break of V, and the next has the piece beyond.
        """
        piece, length = self._inflaton.piece_at(start[PHI]), _FIRST_LENGTH / self._fineness
        passes: Counter[float] = Counter()  # through each break so far
        for _ in range(_MOST_PANELS + min(4 * len(self._inflaton.edges), _MOST_EXTRA_PANELS)):
            deadline.check()
            with np.errstate(all="ignore"):
                state = self._solved(piece, start, direction * length)
                error = math.inf if state is None else self._error(piece, state, length)
            if state is None or not error <= 1:
                length *= 0.6
                if length < _SHORTEST:
                    piece.check_smooth(start[PHI] + np.array([-1e-5, 1e-5]))
                    break
                continue
            panel, edge = Panel(direction * length, state, piece).within_piece()
            if edge is None:
                yield panel
                start = state[:, -1]
                # In a kinetic era aw falls twice as fast as it rises in slow roll.
                longest = 2 / self._fineness / max(1, start[V] ** 2 - 1)
                length = min(length * (1.5 if error < 0.2 else 1), longest)
                continue
            has_turned_unseen = direction * start[V] * (state[PHI, 1] - edge) < 0
            joins_two_breaks = start[PHI] in passes
            if not panel.length and has_turned_unseen:
                # The field entered the piece, and had left it again by the first node.
                length *= 0.1
            elif panel.length and joins_two_breaks and self._fineness > 1:
                # The usual run has this very panel, and a second opinion must not share it.
                length = abs(panel.length) / self._fineness
            else:
                if panel.length:
                    yield panel
                passes[edge] += 1
                if passes[edge] > _MOST_PASSES:
                    raise self._trapped(edge)
                start, piece = panel.state[:, -1], self._inflaton.beyond(piece, edge)
                length = _FIRST_LENGTH / self._fineness
        raise AccuracyError(
            "V changes too abruptly or too often, or loses too many digits, near "
            f"{self._inflaton.place(start[PHI])}.",
            "Widen its features.",
        )
