"""Parse a formula into a tree. Nothing outside the grammar is accepted, and no text is run."""

from collections.abc import Collection

from .bars import with_paired_bars
from .definitions import without_arguments
from .functions import FUNCTIONS
from .grammar import build
from .plain import plain_names
from .tokens import Token, tokenise
from .tree import Node, refusal, suggestion
from .variable import with_variable
from .vocabulary import VARIABLES

__all__ = ["VARIABLES", "Node", "check_valued", "parse", "refusal"]

MAX_LENGTH = 400
MAX_PARAMETERS = 8
# Each one can add a level to the tree, and the tree is walked by recursion.
MAX_OPERANDS = MAX_LENGTH // 2


def parse(
    text: object,
    valued: Collection[str] | None = None,
    variable: str | None = None,
    defined: Collection[str] = (),
) -> Node:
    """Read typed text, Python, Mathematica or LaTeX.

    Args:
        text: the formula.
        valued: the names that have been given values, which are therefore parameters. None if
            values are yet to be asked for, one for each of the tree's `parameters`.
        variable: its name, such as "r" or "phi". By default it is the one in a leading `V(x) =`,
            or else the first of `VARIABLES` that the text has and that has no value.
        defined: names of functions of that variable, for which f(r) is the same as f.
    """
    if not isinstance(text, str) or not text.strip():
        raise refusal(f"must be text, such as h*sech({variable or VARIABLES[0]})^2")
    if len(text) > MAX_LENGTH:
        raise refusal(f"must be at most {MAX_LENGTH} characters long, not {len(text)}")
    if valued is None:
        valued = () if variable else plain_names(text)
    tokens = with_variable(tokenise(text, valued, variable), valued, variable)
    tree = tree_of(text, without_arguments(tokens, defined), valued)
    check_count(tree.parameters)
    return tree


def tree_of(text: str, tokens: list[Token], valued: Collection[str]) -> Node:
    if sum(token.kind not in ("sign", "function", "end") for token in tokens) > MAX_OPERANDS:
        raise refusal(f"may have at most {MAX_OPERANDS} numbers and names")
    return build(text, list(with_paired_bars(tokens)), valued)


def check_count(parameters: Collection[str]) -> None:
    if len(parameters) > MAX_PARAMETERS:
        raise refusal(f"may have at most {MAX_PARAMETERS} parameters")


def check_valued(tree: Node, valued: Collection[str], variable: str) -> None:
    """Refuse a name that is neither the variable nor a parameter with a value."""
    for name in tree.parameters:
        if name not in valued:
            keyword = "lambda_" if name == "lambda" else name
            raise refusal(
                f"has an unknown name {name!r}{suggestion(name, [*valued, *FUNCTIONS])}: the "
                f"variable is {variable}, and a parameter needs a value, as in {keyword}=1"
            )
