"""A formula followed by what its names stand for, as in `1 - 2m(r)/r, where m(r) = …`."""

import re
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from .tokens import BRACKETS, EQUATION_NUMBER, Token
from .tree import Node, refusal

_WORDS = r"(?:where|with|and)"
#: What lays out a display of several equations. It has no place in a formula.
LAYOUT = re.compile(
    rf"\\(?:text|textrm|mathrm|mbox)\s*\{{[\s~]*{_WORDS}[\s~]*\}}|(?<![\w\\]){_WORDS}(?!\w)"
    r"|\\(?:begin|end)\{(?:equation|align|aligned|eqnarray|gather|multline|split)\*?\}"
    r"|\\(?:label|tag)\{[^{}]*\}|\\no(?:number|tag)|\\\\|\\[][]|[$&~]|(?<!\\);|\.(?=\s|\$|\\\\)"
    rf"|(?:(?<=quad)|(?<=[^\\][,.]))\s*{EQUATION_NUMBER}(?=\s*(?:$|\n|{_WORDS}|\\\\|\\text))"
)
_PARTING = re.compile(rf"(?<!\\)[,;.]|\\\\|\\q?quad|[$\n]|{_WORDS}")


@dataclass(frozen=True)
class Definition:
    name: str
    body: list[Token]
    is_of_its_square: bool  # as in R^2(r) = r^2 + a^2


def split(text: str, tokens: list[Token], variable: str) -> tuple[list[Token], list[Definition]]:
    """The first formula, and the definitions. Each list of tokens has its own end."""
    signs = [place for place, token in enumerate(tokens) if token.label == "="]
    starts = [_heading_start(text, tokens, *pair) for pair in pairwise([0, *signs])]
    first, *bodies = (
        _ended(tokens[sign + 1 : start], tokens[start].start)
        for sign, start in zip([-1, *signs], [*starts, -1], strict=True)
    )
    return first, [
        _definition(text, tokens[start:sign], body, variable)
        for start, sign, body in zip(starts, signs, bodies, strict=True)
    ]


def _heading_start(text: str, tokens: list[Token], earlier: int, sign: int) -> int:
    for place in range(sign - 1, earlier + 1, -1):
        before = tokens[place - 1]
        if before.label == "," or _PARTING.search(text, before.end, tokens[place].start):
            return place
    raise refusal(f"needs a comma and a name before the {tokens[sign]}, as in ', f(r) = 1 - 2/r'")


def _ended(tokens: list[Token], at: int) -> list[Token]:
    return [
        *(tokens[:-1] if tokens and tokens[-1].label == "," else tokens),
        Token("end", "", "", at),
    ]


def _definition(text: str, heading: list[Token], body: list[Token], variable: str) -> Definition:
    name, *rest = heading
    shape = "".join("^2" if each.typed == "²" else each.label for each in rest)
    power = re.sub(rf"[(\[]{variable}[)\]]|[{{}}]", "", shape, count=3)
    if name.kind != "name" or name.label == variable or power not in ("", "^2"):
        typed = text[name.start : heading[-1].end]
        raise refusal(f"cannot define {typed}: give a name, such as f({variable}), or its square")
    return Definition(name.label, body, bool(power))


def calls(tokens: list[Token]) -> Iterator[tuple[int, int]]:
    """For each f(r) or f^2(r), the places of its name and of its opening bracket."""
    for place, token in enumerate(tokens):
        bracket = _past_a_power(tokens, place + 1) if token.kind == "name" else len(tokens)
        match tokens[bracket : bracket + 3]:
            case [Token(label="(" | "[" as left), Token(kind="variable"), right]:
                if right.label == BRACKETS[left]:
                    yield place, bracket


def _past_a_power(tokens: list[Token], place: int) -> int:
    """Only one that is a number."""
    shape = "".join(
        "n" if each.kind == "number" else "²" if each.kind == "raised" else each.label[:1] or " "
        for each in tokens[place : place + 7]
    )
    power = re.match(r"²|\^(?:n|\{-?n(?:/n)?\})|", shape)
    return place + len(power[0] if power else "")


def without_arguments(tokens: list[Token], names: Collection[str]) -> list[Token]:
    """With (f) for f(r), and (f^2) for f^2(r), where f is one of these names."""
    tokens = list(tokens)
    for place, bracket in reversed(list(calls(tokens))):
        if tokens[place].label in names:
            opening = replace(tokens[bracket], start=tokens[place].start, spaced=True)
            tokens[place : bracket + 2] = [opening, *tokens[place:bracket]]
    return tokens


def written_out(tree: Node, defined: Mapping[str, Node], most_nodes: int) -> Node:
    """With each definition in place of its name. They may use each other, in any order."""
    trees = {"": tree, **defined}
    uses = {name: trees[name].names for name in trees}
    for name in defined:
        if not any(name in used for used in uses.values()):
            raise refusal(f"defines {name}, but does not use it")
    try:
        order = [name for name in TopologicalSorter(uses).static_order() if name in trees]
    except CycleError as cycle:
        raise refusal(f"defines {cycle.args[1][0]} in terms of itself") from None
    sizes: dict[str, int] = {}
    for name in order:
        nodes = trees[name].walk()
        sizes[name] = sum(sizes.get(each.label, 1) if each.kind == "name" else 1 for each in nodes)
        if sizes[name] > most_nodes:
            raise refusal("is too long once its definitions are written out")
        trees[name] = trees[name].substituted(trees)
    return trees[""]
