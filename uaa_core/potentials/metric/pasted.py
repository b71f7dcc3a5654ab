"""Read a whole line element, ds² = …, as a paper prints it, into the trees of f, h and R.

Each squared differential is read as a name. The formula must be linear in those, and their
coefficients are the metric. So nothing is computed, and the parts keep the digits of their text.
"""

import re
from collections.abc import Collection
from dataclasses import dataclass, replace

from ...errors import InputError
from ...formulas import definitions, products, syntax
from ...formulas.products import Factor
from ...formulas.tokens import Token, tokenise
from ...formulas.tree import Node, refusal
from ...formulas.typesetting import tex
from ...formulas.variable import with_variable
from ...formulas.vocabulary import LETTERS

_LONGEST = 1000
_MOST_NODES = 2 * syntax.MAX_OPERANDS  # as in any one formula

_GAP = r"(?:\s|\\[,;:! ]|\*(?!\*))*"
_D = (
    r"(?:\{?\\(?:mathrm|rm|text|textrm|operatorname)\s*(?:\{d\}|d)\}?"
    r"|\\(?:dd?|ud|diff?)(?![A-Za-z])|d)(?:\s|\\[,!])*"
)
_SQUARED = r"\s*(?:(?:\^|\*\*)\s*(?:2(?![0-9.])|\{\s*2\s*\})|²)"
_INDEX = r"\s*_\s*(?:\w|\{[^{}]*\})"
_THETA, _PHI = r"(?:\\?(?:var)?theta|θ|ϑ)", r"(?:\\?(?:var)?phi|φ|ϕ)"
_POLAR = rf"\s*(?:{_THETA}|(?:\\left)?[({{]\s*{_THETA}\s*(?:\\right)?[)}}])"
_SINE = rf"\\?sin(?:{_SQUARED}{_POLAR}|\({_THETA}\){_SQUARED})"

_HEADING = re.compile(
    rf"\s*{_D}s(?:{_INDEX})?{_SQUARED}(?:{_INDEX})?\s*(?:=|\\equiv)(?:\s*g_[^=]{{1,60}}=)?"
)
_TIME, _RADIAL, _SPHERE, _THETA_TERM, _PHI_TERM = "dt²", "dr²", "dΩ²", "dθ²", "sin²θ dφ²"
_SPELLINGS = {
    _TIME: rf"{_D}(?:t|\{{t\}}){_SQUARED}",
    _SPHERE: rf"{_D}(?:\\?Omega|Ω|\{{\\Omega\}})(?:{_INDEX})?(?:{_SQUARED}(?:{_INDEX})?)?",
    _THETA_TERM: rf"{_D}(?:{_THETA}|\{{{_THETA}\}}){_SQUARED}",
    _PHI_TERM: rf"{_SINE}{_GAP}{_D}(?:{_PHI}|\{{{_PHI}\}}){_SQUARED}",
    _RADIAL: rf"{_D}(?P<brace>\{{)?(?P<radius>[rRxlu]|\\?(?:rho|ell)|ρ|ℓ)(?(brace)\}}){_SQUARED}",
}
# Any other command is passed over whole, so that \quad r^2 holds no d r^2.
_DIFFERENTIAL = re.compile(
    "|".join(f"(?P<d{n}>{each})" for n, each in enumerate(_SPELLINGS.values())) + r"|\\[A-Za-z]+"
)
_CROSS_TERM = re.compile(r"d\}?\s*t(?:[\s*]|\\,)*(?:\\mathrm\{)?d\}?\s*\\?(?:(?:var)?phi|φ|ϕ)")
_KERRS_SIGMA = re.compile(r"r(?:\^\{?2\}?|\*\*2|²)\s*\+[^+]{1,16}[cC]os.{0,12}?(?:[tT]heta|θ)")
_ANGLE = re.compile(rf"(?:sin|cos|tan|cot|csc)(?:{_SQUARED})?{_POLAR}")
_SHAPE = "is a line element, so it needs one term each in dt², dr² and dΩ² (or dθ² + sin²θ dφ²)"


@dataclass(frozen=True)
class Parts:
    """Functions of r, whatever the text calls its radial coordinate."""

    f: Node
    h: Node | None  # unless it is f
    areal: Node | None  # unless it is r
    dimension: int | None  # of spacetime, if the text shows it


def check_static(field: str, text: str) -> None:
    """Refuse what is plainly a rotating hole's, before it is parsed."""
    if _CROSS_TERM.search(text) or _KERRS_SIGMA.search(text):
        raise InputError(
            field, "is of a rotating hole, and only static, spherical metrics can be solved"
        )


def is_whole(text: object) -> bool:
    """Whether it is meant as a line element, and not as f alone."""
    if not isinstance(text, str):
        return False
    text = _blanked(definitions.LAYOUT, text[: _LONGEST + 1])
    found = {label for label, _ in _differentials(text)}
    return bool(_HEADING.match(text)) or ({_TIME, _RADIAL} < found)


def read(text: str, valued: Collection[str] = ()) -> Parts:
    """Either signature. A name in `valued` is a parameter, whatever else it might spell."""
    if len(text) > _LONGEST:
        raise refusal(f"must be at most {_LONGEST} characters long, not {len(text)}")
    bare = _blanked(definitions.LAYOUT, text)
    if heading := _HEADING.match(bare):
        bare = " " * heading.end() + bare[heading.end() :]
    found = _differentials(bare)
    variable = _radial_coordinate(found)
    tree = _tree(text, _tokens(bare, found, valued, variable), valued, variable)
    terms = products.coefficients(tree, _SPELLINGS, _SHAPE)
    dimension = 4 if _THETA_TERM in terms else _dimension(found)
    if {_THETA_TERM, _PHI_TERM} <= terms.keys() and _SPHERE not in terms:
        terms[_SPHERE] = terms.pop(_THETA_TERM)
        if _written(terms.pop(_PHI_TERM)) != _written(terms[_SPHERE]):
            raise refusal("is not spherical: dθ² and sin²θ dφ² must have the same factor")
    if terms.keys() != {_TIME, _RADIAL, _SPHERE}:
        raise refusal(_SHAPE)
    (time_sign, time), (radial_sign, radial), (sign, sphere) = (
        terms[label] for label in (_TIME, _RADIAL, _SPHERE)
    )
    if "c" not in valued and sum(each.label == "c" for each in tree.walk()) == 1:
        time = [each for each in time if (each.base.label, each.power) != ("c", 2)]  # c = 1
    f = products.product(-sign * time_sign, time)
    h = products.product(sign * radial_sign, [Factor(base, -power) for base, power in radial])
    areal = products.square_root(sphere)
    return Parts(
        f, None if tex(h) == tex(f) else h, None if areal.kind == "variable" else areal, dimension
    )


def _written(term: products.Term) -> str:
    return tex(products.product(*term))


def _blanked(pattern: re.Pattern[str], text: str) -> str:
    """Of the same length, so that a message can count the characters of what was typed."""
    return pattern.sub(lambda match: " " * len(match[0]), text)


def _differentials(text: str) -> list[tuple[str, re.Match[str]]]:
    labels = {f"d{n}": label for n, label in enumerate(_SPELLINGS)}
    matches = _DIFFERENTIAL.finditer(text)
    return [(labels[match.lastgroup], match) for match in matches if match.lastgroup]


def _radial_coordinate(found: list[tuple[str, re.Match[str]]]) -> str:
    names = {letter: name for name, letter in LETTERS.items()}
    typed = {match["radius"].lstrip("\\") for label, match in found if label == _RADIAL}
    if len(typed) != 1 or _TIME not in dict(found):
        raise refusal(_SHAPE)
    return names.get(min(typed), min(typed))


def _dimension(found: list[tuple[str, re.Match[str]]]) -> int | None:
    """From the n of dΩ_n²."""
    for label, match in found:
        if label == _SPHERE and (index := re.search(_INDEX, match[0])):
            count = index[0].strip(" _{}()")
            if not (count.isascii() and count.isdigit()):
                raise refusal(
                    f"has a sphere whose dimension is {count}: write that as a number, or leave "
                    "it out and set the spacetime's dimension"
                )
            return int(count) + 2
    return None


def _tokens(
    text: str, found: list[tuple[str, re.Match[str]]], valued: Collection[str], variable: str
) -> list[Token]:
    for _, match in found:
        text = text[: match.start()] + " " * len(match[0]) + text[match.end() :]
    if _ANGLE.search(text):
        raise refusal("is not spherical: θ may stand only in dθ² + sin²θ dφ²")
    *tokens, end = tokenise(text, valued, variable)
    if any(token.label == "t" for token in tokens):
        raise refusal("depends on t, and only static metrics can be solved")
    tokens += [Token("name", label, match[0], match.start(), True) for label, match in found]
    return [*sorted(tokens, key=lambda token: token.start), end]


def _tree(text: str, tokens: list[Token], valued: Collection[str], variable: str) -> Node:
    """The right-hand side, with its definitions written out and its variable called r."""
    first, listed = definitions.split(text, tokens, variable)
    names = [each.name for each in listed]
    if twice := [name for name in names if names.count(name) > 1]:
        raise refusal(f"defines {twice[0]} twice")
    known = {*valued, *names, *_SPELLINGS}

    def parsed(body: list[Token]) -> Node:
        body = definitions.without_arguments(with_variable(body, known, variable), names)
        for place, _ in definitions.calls(body):
            call = f"{body[place].typed}({variable})"
            raise refusal(f"does not say what {call} is: add ', {call} = …' at its end")
        return syntax.tree_of(text, _with_signs_of_products(body), known)

    trees = {each.name: parsed(each.body) for each in listed}
    for name in (each.name for each in listed if each.is_of_its_square):
        trees[name] = Node("call", "sqrt", (trees[name],), name)
    tree = definitions.written_out(parsed(first), trees, _MOST_NODES)
    own = [name for name in tree.parameters if name not in _SPELLINGS]
    if "r" in own:
        raise refusal(f"is in {variable}, and does not say what r is: add ', r({variable}) = …'")
    syntax.check_count(own)
    return _in_r(tree)


def _with_signs_of_products(tokens: list[Token]) -> list[Token]:
    """1/f dr² has one reading, though 1/a b has two."""
    signed = tokens[:1]
    for token in tokens[1:]:
        before = signed[-1]
        if token.label in _SPELLINGS and (before.kind != "sign" or before.label in ")]"):
            signed.append(Token("sign", "*", "", before.end))
        signed.append(token)
    return signed


def _in_r(node: Node) -> Node:
    if node.kind == "variable":
        return replace(node, label="r")
    return replace(node, operands=tuple(map(_in_r, node.operands)))
