"""Which order of the asymptotic series to stop at.

The series diverges, so past some order each one is worse than the last. An order is judged by 𝒱,
the variation of its own residual, which bounds its error (`bound`).
"""

from ..errors import AccuracyError
from ..support import deadline
from .pieces import Piece
from .split import LevelSplit
from .zeta_map import ZetaMap

# An order that does not cut 𝒱 to this share of the last has not earned its place. Nearer 1, orders
# that gain nothing but steepness would count.
_IMPROVEMENT = 0.8
# Sweeps cannot remove a map's own defect, so they start only from one with less than this. It lets
# them reach about ten digits.
_SMOOTH = 2e-10


def improving_maps(piece: Piece, highest: int) -> list[ZetaMap]:
    """Orders 1, 2, …, up to `highest`, for as long as each is clearly better than the last."""
    ends = piece.low, piece.high
    found = [ZetaMap(piece.split, *ends)]
    for order in range(2, highest + 1):
        try:
            following = ZetaMap(piece.split, *ends, order)
        except AccuracyError:
            break
        # Where the comparison is exact, 𝒱 is rounding at every order.
        if following.variation(*ends) > _IMPROVEMENT * found[-1].variation(*ends) + _SMOOTH:
            break
        found.append(following)
    return found


def piece_map(piece: Piece, order: int, is_swept: bool) -> ZetaMap:
    """The map of that order; or for sweeps, the highest up to it that improves and is smooth."""
    deadline.check()
    if isinstance(piece.split, LevelSplit):  # beside a cusp, every correction diverges
        order = 1
    if order == 1 or not is_swept:
        return ZetaMap(piece.split, piece.low, piece.high, order)
    found = improving_maps(piece, order)
    defects = [each.defect(piece.low, piece.high) for each in found]
    return found[max(n for n, defect in enumerate(defects) if defect <= _SMOOTH + 3 * defects[0])]


def best_order(pieces: list[Piece], maps: list[ZetaMap], is_swept: bool) -> int:
    """The last order that still improves on every piece, given each one's `piece_map`."""
    if not is_swept:
        maps = [improving_maps(piece, maps[0].order)[-1] for piece in pieces]
    return min(each.order for each in maps)
