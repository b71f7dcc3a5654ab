"""The typed V(φ), as smooth pieces that meet at its breaks."""

from collections.abc import Mapping

import numpy as np

from ..errors import InputError
from ..formulas import breaks
from ..formulas.typed import TypedFunction
from ..support.arrays import Array, FloatArray
from ..support.lazy import cached_property
from ..support.rounding import ROUNDING
from .piece import FARTHEST, FIRST_CELLS, Piece, scaled_series

__all__ = ["FARTHEST", "Inflaton"]


class Inflaton(TypedFunction):
    """`factor` times the text's V(φ).

    Its methods take and give φ and V with G = 1. The text, and so `step`, is in a unit of mass of
    which the Planck mass is `planck_mass`.
    """

    def __init__(
        self, text: str, values: Mapping[str, float], factor: float, planck_mass: float = 1.0
    ) -> None:
        super().__init__("potential", text, values, "phi")
        self.factor, self.planck_mass = factor, planck_mass

    def series(self, at: Array | float, terms: int) -> Array:
        return scaled_series(self.step, at, terms, self.factor, self.planck_mass)

    def place(self, phi: float) -> str:
        """For a message, in the text's unit."""
        return f"φ = {self.planck_mass * phi:.4g}"

    def downhill(self, phi: float) -> float:
        """+1 if V falls towards larger φ there, and else −1."""
        return -float(np.copysign(1, self.series(phi, 2)[1]))

    @cached_property
    def _pieces(self) -> list[Piece]:
        mass = self.planck_mass
        found = breaks.branches(self.step, mass * FIRST_CELLS[0], mass * FIRST_CELLS[-1], 0.0)
        return [
            Piece(term, low / mass, high / mass, self.factor, mass) for term, low, high in found
        ]

    @cached_property
    def _breaks(self) -> FloatArray:
        return np.array([piece.low for piece in self._pieces[1:]])

    @cached_property
    def edges(self) -> FloatArray:
        """Of every piece's cells."""
        return np.unique(np.concatenate([piece.edges for piece in self._pieces]))

    def piece_at(self, phi: float) -> Piece:
        piece = self._pieces[self._breaks.searchsorted(phi)]
        if abs(phi) <= FARTHEST and not piece.low <= phi <= piece.high:
            raise self._too_many_breaks()
        return piece

    def _too_many_breaks(self) -> InputError:
        return InputError(
            "potential", f"has too many kinks to follow: the most is {breaks.MOST_BREAKS}"
        )

    def beyond(self, piece: Piece, edge: float) -> Piece:
        """The piece that the field enters at an edge of this one. Refuses if V jumps there."""
        index = self._pieces.index(piece) + (1 if edge == piece.high else -1)
        if not 0 <= index < len(self._pieces):
            raise self._too_many_breaks()
        entered = self._pieces[index]
        entered.check_smooth(np.array([edge]))
        sides = np.array([piece.series(edge, 2), entered.series(edge, 2)])
        rise = sides[1, 0] - sides[0, 0]
        if not abs(rise) <= 4 * ROUNDING * (np.abs(sides) @ [1, abs(edge)]).max():
            raise InputError(
                "potential",
                f"jumps by {rise * self.planck_mass**4:.3g} at {self.place(edge)}, where the force "
                "on the field would be infinite. Make the two sides meet, round the jump off as "
                "with (1 + tanh(x/w))/2 for step(x), or stop the field there with end_at=",
            )
        return entered

    def _owners(self, phi: FloatArray) -> Array:
        """The piece of each panel, from φ as (panel, node)."""
        return self._breaks.searchsorted(0.5 * (phi.min(axis=1) + phi.max(axis=1)))

    def on_panels(self, phi: FloatArray, terms: int) -> FloatArray:
        """`series` on panels that no break crosses. At a break, each has its own side's."""
        owners, found = self._owners(phi), np.empty((terms, *phi.shape))
        for owner in np.unique(owners):
            found[:, owners == owner] = self._pieces[owner].series(phi[owners == owner], terms)
        return found

    def kinks(self, phi: FloatArray) -> dict[int, float]:
        """Those of such panels that begin at a break, and by how much V_φ rises into each."""
        panels = np.flatnonzero(np.diff(self._owners(phi))) + 1
        slope = self.on_panels(phi, 2)[1] if len(panels) else phi
        return {panel: slope[panel, 0] - slope[panel - 1, -1] for panel in panels.tolist()}
