"""A parsed formula with its parameters put in."""

from dataclasses import dataclass

from ..support.arrays import FloatArray
from .tree import Node


@dataclass(frozen=True)
class Step:
    """A node of the formula. Any part that is free of the variable has become a constant."""

    node: Node
    operands: tuple["Term", ...]


#: Any part of a formula. A constant may differ with y once exponentials are factored out.
Term = Step | float | FloatArray
