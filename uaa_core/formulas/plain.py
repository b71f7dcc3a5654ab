"""Recognise the plain spelling: in y, with every operator and bracket written out.

Stored links hold such text, and each name in it has a slider. Those names stay parameters, even
where another spelling gives them a meaning, as with E, Pi and sec.
"""

import re
from itertools import pairwise

NUMBER = r"(?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][+-]?[0-9]+)?"
NAME = r"[A-Za-zα-ωΑ-ΡΣ-Ω][A-Za-z0-9_]*"
OPERATOR_SIGNS = str.maketrans({"−": "-", "–": "-", "×": "*", "·": "*", "÷": "/"})

#: No parameter can have one of these names. The list is closed: a link may use any other name.
RESERVED = frozenset(
    re.findall(
        r"\w+",
        "exp log ln sqrt abs sin cos tan sinh cosh tanh sech erf "
        "asin acos atan asinh arcsin arccos arctan arcsinh",
    )
)

_WORD = re.compile(rf"(?P<number>{NUMBER})|(?P<name>{NAME})|(?P<sign>[-+*/^()])|(?P<other>\S)")


def plain_names(text: str) -> set[str]:
    """The names in the text if it is plain, and otherwise none."""
    words = [
        (match.lastgroup, match.group().replace("π", "pi"))
        for match in _WORD.finditer(text.translate(OPERATOR_SIGNS))
    ]
    for (kind, word), (next_kind, next_word) in pairwise([*words, ("sign", "")]):
        if word in RESERVED:
            written_out = next_word == "("
        else:
            ends_operand = kind != "sign" or word == ")"
            written_out = not ends_operand or (next_kind == "sign" and next_word != "(")
        if kind == "other" or not written_out:
            return set()
    names = {word for kind, word in words if kind == "name"}
    return names - RESERVED - {"y"} if "y" in names else set()
