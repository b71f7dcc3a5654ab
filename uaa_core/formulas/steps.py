"""A parsed formula with its parameters put in."""

from dataclasses import dataclass

from ..support.arrays import FloatArray
from .syntax import Node


@dataclass(frozen=True)
class Step:
    """A node of the formula. Any part that is free of y has become a constant."""

    node: Node
    operands: tuple["Term", ...]


#: A constant may differ from point to point once exponentials are factored out.
Term = Step | float | FloatArray
