"""A parsed formula with its parameters put in."""

from dataclasses import dataclass

from ..support.arrays import FloatArray
from ..support.lazy import cached_property
from .tree import Node

#: The functions that switch from one branch to another, and what V has where they do.
SWITCHES = {
    **dict.fromkeys(("step", "sign"), "has a jump"),
    **dict.fromkeys(("abs", "min", "max"), "has a kink"),
}


@dataclass(frozen=True)
class Step:
    """A node of the formula. Any part that is free of the variable has become a constant."""

    node: Node
    operands: tuple["Term", ...]

    @property
    def is_switch(self) -> bool:
        return self.node.kind == "call" and self.node.label in SWITCHES

    @cached_property
    def switches(self) -> frozenset[str]:
        """Those of `SWITCHES` that this part of the formula calls."""
        inner = (operand.switches for operand in self.operands if isinstance(operand, Step))
        return frozenset([self.node.label] if self.is_switch else []).union(*inner)


#: Any part of a formula. A constant may differ with y once exponentials are factored out.
Term = Step | float | FloatArray
