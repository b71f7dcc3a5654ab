"""Cut text into tokens, which are the same whether it was typed, Python, Mathematica or LaTeX."""

import re
from collections.abc import Collection, Iterator
from dataclasses import dataclass

from . import cases, gamma, piecewise
from .functions import FUNCTIONS
from .plain import NAME, NUMBER, OPERATOR_SIGNS, RESERVED
from .tree import CONSTANTS, refusal, suggestion, two_readings
from .vocabulary import ACCENTS, FUNCTION_SPELLINGS, LETTERS, SIGNED, VARIABLES, VARIANTS

#: Each opening bracket with its partner. Braces group unseen in TeX, and \{ is a visible one.
BRACKETS = {"(": ")", "[": "]", "{": "}", r"\{": r"\}", r"\left|": r"\right|"}
BRACKETS[cases.BEGIN] = cases.END

_MORE_SIGNS = str.maketrans("⋅∙∗∕", "***/")
_RAISED = str.maketrans("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻", "0123456789+-")
_LOWERED = str.maketrans("₀₁₂₃₄₅₆₇₈₉", "0123456789")
_SIGNS = {
    **{"**": "^", ":=": "=", "equiv": "=", "cdot": "*", "times": "*", "div": "/", "&&": "&"},
    **{"lvert": r"\left|", "rvert": r"\right|", "vert": "|", "over": "over"},
    **dict.fromkeys(("<=", "≤", "lt", "le", "leq", "leqslant"), "<"),
    **dict.fromkeys((">=", "≥", "gt", "ge", "geq", "geqslant"), ">"),
}
_FRACTIONS = ("frac", "dfrac", "tfrac", "cfrac")

_MATH_MODE = re.compile(
    r"\s*(?:(\$\$?)([^$]*)\1|\\\((.*)\\\)|\\\[(.*)\\\]"
    r"|\\begin(\{(?:equation|align|eqnarray)\*?\})(?:\s*\\label\{[^{}]*\})?(.*)\\end\5)\s*",
    re.DOTALL,
)
_LATEX = re.compile(r"[${]|\\(?!\[[A-Za-z]+\])")
_MATHEMATICA = re.compile(r"[A-Z][a-z]+\[|_\]|\*\^|\\\[[A-Za-z]+\]")
_SPACE = re.compile(r"(?:\s|\\[,;:! ]|\\(?:q?quad|displaystyle|textstyle)(?![A-Za-z]))*")
_UPRIGHT = r"(?:\\(?:mathrm|mathit|text|textrm|operatorname)\s*\{|\{\s*\\rm\b)\s*"
_LETTER = r"(\\[A-Za-z]+|[A-Za-z])"
_MARK = rf"\\({'|'.join(ACCENTS)})(?![A-Za-z])\s*"
_ACCENT = rf"\{{\s*{_MARK}{_LETTER}\s*\}}|{_MARK}(?:\{{\s*{_LETTER}\s*\}}|{_LETTER})"
# What ends an equation in a paper's sentence or its source.
_STOP = r"[,.;]|\\\\|\\no(?:number|tag)|\\(?:label|tag)\{[^{}]*\}"
#: As in (2.1). It would be a factor but for a stop or a wide space before it.
EQUATION_NUMBER = r"\([A-Z]?[0-9.]+[a-z]?\)"
_NUMBERED = rf"(?:[,.;]|\\q?quad){_SPACE.pattern}{EQUATION_NUMBER}"
_ENDING = re.compile(rf"(?>{_SPACE.pattern}(?:{_NUMBERED}|{_STOP}))+\s*")
_SIGNED_INDEX = re.compile(r"\s*_\s*(?:([+-])|\{\s*([+-])\s*\})|([₊₋])")
_STAR_INDEX = re.compile(r"\s*_\s*(\{)?\s*(?:\*|\\(?:ast|star)(?![A-Za-z]))(?(1)\s*\})")
_TOKEN = re.compile(
    r"(?P<fortran>[0-9]*\.[0-9]*[dD][+-]?[0-9]+)"
    rf"|(?P<number>(?:[0-9]+\.?[0-9]*|\.[0-9]+)\*\^[+-]?[0-9]+|{NUMBER})"
    r"|(?P<raised>[⁺⁻]?[⁰¹²³⁴⁵⁶⁷⁸⁹]+)"
    r"|(?:np|numpy|math|scipy\.special)\.(?P<qualified>[A-Za-z][A-Za-z0-9_]*)"
    rf"|(?P<word>(?:{NAME}|[ℓħℏϕϵϑ\u00b5][A-Za-z0-9_]*)[₀-₉]*)"
    rf"|(?P<accented>{_ACCENT})"
    r"|\\\[(?P<long_name>[A-Za-z]+)\]"
    rf"|{_UPRIGHT}(?P<upright>[A-Za-z][A-Za-z0-9]*)(?:\s|\\,)*\}}"
    r"|(?P<bar>\\(?:left|right))\s*(?:\||\\[lr]?vert(?![A-Za-z]))"
    r"|(?:\\[bB]igg?[lr]?\s*)?(?P<plain_bar>\|)"
    r"|(?:\\(?:left|right|[bB]igg?[lr]?)\s*)?(?P<bracket>[][()]|\\[{}])"
    r"|\\(?P<command>[A-Za-z]+)"
    r"|(?P<sign>\*\*|:=|&\s*=(?:\s*&)?|=\s*&|[<>]=|&&|[-+*/^{}=√,<>≤≥&])"
)
_INFINITY = re.compile(r"(?<!_)(?<!_\{)(?:\\infty|∞)|np\.inf\b|Piecewise.*\b(?:Infinity|oo)\b")
_TEX_LETTERS = re.compile(r"[A-Za-z]+[0-9₀-₉]*|.[0-9₀-₉]*")
_TEX_INDEX = re.compile(
    rf"\s*_\s*(?:\{{\s*{_UPRIGHT}([A-Za-z0-9,]+)\s*\}}\s*\}}|{_UPRIGHT}([A-Za-z0-9,]+)\s*\}}"
    r"|\{\s*([A-Za-z0-9,]+)\s*\}|([0-9]+|[A-Za-z](?![A-Za-z]))"
    r"|\\(?P<bare>[A-Za-z]+)|\{\s*\\(?P<braced>[A-Za-z]+)\s*\})"
)


@dataclass(frozen=True)
class Token:
    """`kind` is number, raised, name, variable, constant, function, fraction, sign or end."""

    kind: str
    label: str
    typed: str
    start: int
    spaced: bool = False  # from the token before

    @property
    def end(self) -> int:
        return self.start + len(self.typed)

    def __str__(self) -> str:
        return f"'{self.typed}' at character {self.start + 1}" if self.typed else "its end"


def is_latex(text: str) -> bool:
    return bool(_LATEX.search(text)) and not cases.PIECEWISE.search(text)


def tokenise(text: str, valued: Collection[str], variable: str | None) -> list[Token]:
    """A name in `valued` is one parameter, whatever else it might spell."""
    if _INFINITY.search(text):
        raise refusal(
            "cannot hold infinity: leave it out, and where V is infinite, end the range at a wall"
        )
    return list(_Scanner(text, valued, variable).tokens())


class _Scanner:
    def __init__(self, text: str, valued: Collection[str], variable: str | None) -> None:
        self._typed, self._valued, self._variable = text, valued, variable
        self._latex = is_latex(text)
        self._mathematica = not self._latex and bool(_MATHEMATICA.search(text))
        # Each step keeps the length, so that a message can count characters of what was typed.
        self._text = text.translate(OPERATOR_SIGNS).translate(_MORE_SIGNS)
        if self._latex:  # in Python, ~ is no blank
            self._text = self._text.replace("~", " ")
        self._at = 0
        if self._latex and (inside := _MATH_MODE.fullmatch(self._text)):
            self._at, end = inside.span(inside.lastindex or 0)
            self._text = self._text[:end]
        self._variables = (variable,) if variable else VARIABLES
        self._signs_of_cases = cases.signs_of(text)
        self._shapes: dict[str, str] = {}
        self._spellings: dict[str, str] = {}  # with or without a mark, of each name

    def tokens(self) -> Iterator[Token]:
        after_command = False
        while True:
            gap = _SPACE.match(self._text, self._at)
            assert gap is not None
            start = gap.end()
            if start == len(self._text) or _ENDING.fullmatch(self._text, self._at):
                yield Token("end", "", "", start)
                return
            if sign := self._sign_of_cases(start):
                self._at, after_command = sign.end, False
                yield sign
                continue
            match = _TOKEN.match(self._text, start)
            if match is None:
                raise refusal(
                    f"cannot contain {self._typed[start]!r} at character {start + 1}: use "
                    "+ - * / ^ ( )"
                )
            self._at = match.end()
            kind, label = self._meaning(match)
            # The blank in \alpha y only ends the command.
            spaced = bool(gap.group().strip() if after_command else gap.group())
            yield Token(kind, label, self._typed[start : self._at], start, spaced)
            after_command = match.lastgroup == "command" and self._at == match.end()

    def _sign_of_cases(self, start: int) -> Token | None:
        for label, spellings in self._signs_of_cases.items():
            if match := spellings.match(self._text, start):
                return Token("sign", label, self._typed[start : match.end()], start, spaced=True)
        return None

    def _meaning(self, match: re.Match[str]) -> tuple[str, str]:
        """A token's kind and label. It may move the scanner, to take in more or less text."""
        group = match.lastgroup or ""
        word = match.group(group)
        where = f"'{match.group()}' at character {match.start() + 1}"
        if group == "number":
            return "number", word.replace("*^", "e")
        if group == "raised":
            return "raised", word.translate(_RAISED)
        if group == "fortran":
            power, product = re.sub("[dD]", "e", word), re.sub("([dD])", r"*\1", word)
            raise two_readings(word, power, product)
        if group == "word":
            return self._tex_word(match) if self._latex else self._word(match)
        if group == "bar":
            return "sign", word + "|"
        if group in ("sign", "bracket", "plain_bar") or (group == "command" and word in _SIGNS):
            return ("function", "sqrt") if word == "√" else ("sign", _sign(word))
        if group == "command" and word in _FRACTIONS:
            return "fraction", ""
        if group == "accented":
            return self._accented(word)
        if group == "qualified" and word in gamma.SPELLINGS:
            return "function", word
        if group == "long_name":
            word = word[7:] if word.startswith("Capital") else word.lower().replace("curly", "var")
        if group == "upright" and "operatorname" not in match.group():
            if word == "e":
                return "constant", word
            if word not in FUNCTION_SPELLINGS or word in set(self._valued) - RESERVED:
                return self._name(word + self._index())
        if word in FUNCTION_SPELLINGS:
            return "function", FUNCTION_SPELLINGS[word]
        if group == "qualified" and word in CONSTANTS:
            return "constant", word
        if group in ("command", "long_name") and (word in LETTERS or word in VARIANTS):
            return self._name(self._usual_shape(word) + self._index())
        if word in piecewise.SPELLINGS:
            return "function", word
        what = "command" if group == "command" else "function"
        raise refusal(f"has an unknown {what} {where}{suggestion(word, [*FUNCTIONS, *LETTERS])}")

    def _accented(self, text: str) -> tuple[str, str]:
        """\\tilde{q} is q_tilde. If only q has a value, or is the variable, it is plain q."""
        mark, typed = re.findall(r"\\[A-Za-z]+|[A-Za-z]", text)
        letter = self._usual_shape(typed.lstrip("\\"))
        if len(letter) > 1 and letter not in LETTERS:
            raise refusal(f"has a mark on {typed}, which is not a letter")
        index = self._index()
        plain, marked = letter + index, f"{letter}_{ACCENTS[mark[1:]]}{index}"
        if marked in self._valued or not (plain in self._valued or plain == self._variable):
            return "name", marked
        self._spelt(plain, marked)
        return "name", plain

    def _spelt(self, name: str, spelling: str) -> None:
        if (other := self._spellings.setdefault(name, spelling)) != spelling:
            marked = max(other, spelling, key=len)
            raise refusal(
                f"has both {min(other, spelling, key=len)} and {marked}: give {marked} a value too"
            )

    def _word(self, match: re.Match[str]) -> tuple[str, str]:
        word = match.group().translate(_LOWERED)
        if word not in self._valued and word != "lambda_":
            stem = word.removesuffix("_")
            if _SIGNED_INDEX.match(self._text, match.end() - (stem != word)):
                self._at -= stem != word
                return self._name(stem + self._index())
        if word.replace("π", "pi") in self._valued and word not in RESERVED:
            return "name", word.replace("π", "pi")
        # αy and πa are products, but Δx is one quantity.
        first, rest = word[0], word[1:]
        if (first == "π" and rest[:1].isalpha()) or (
            not first.isascii() and first not in "Δδ" and rest in self._variables
        ):
            self._at, rest = match.start() + 1, ""
        return self._bare(self._usual_shape(first) + rest)

    def _tex_word(self, match: re.Match[str]) -> tuple[str, str]:
        """In TeX each letter is a factor, unless the run of them is a word that is known."""
        whole = match.group().translate(_LOWERED)
        has_index = any(
            each.match(*self._rest) for each in (_TEX_INDEX, _SIGNED_INDEX, _STAR_INDEX)
        )
        if whole in self._valued and whole not in RESERVED and not has_index:
            self._spelt(whole, whole)
            return "name", whole
        letters = _TEX_LETTERS.match(self._text, match.start())
        assert letters is not None
        word, self._at = letters.group().translate(_LOWERED), letters.end()
        stem = word.rstrip("0123456789")
        if len(stem) == 1:
            word = self._usual_shape(stem) + word[1:]
        elif word in piecewise.SPELLINGS | gamma.SPELLINGS and self._is_called(word):
            return "name", word
        elif not (word in FUNCTION_SPELLINGS or stem in LETTERS or word in self._valued):
            short = len(stem) == 2 or (len(stem) == 3 and stem[-1] in self._variables)
            derivative = stem[0] == "d" and stem[1:] in self._variables
            if not short or derivative or stem in ("sh", "ch", "th", "tg", "lg"):
                other = rf"\mathrm{{{word}}}{suggestion(word, FUNCTIONS)}"
                raise two_readings(word, " ".join(stem) + word[len(stem) :], other)
            self._at = match.start() + 1
            return self._name(word[0])
        return self._bare(word if word in RESERVED else word + self._index())

    def _is_called(self, word: str) -> bool:
        """Without a comma, max(…) in TeX is m·a·x·(…)."""
        rest = self._text[self._at :].lstrip()
        return rest.startswith(("(", "[", r"\left", r"\{")) and (word[-1] != "x" or "," in rest)

    @property
    def _rest(self) -> tuple[str, int]:
        return self._text, self._at

    def _index(self) -> str:
        """Take a TeX subscript, if one comes next, as the end of a name: _{max} gives _max."""
        if signed := _SIGNED_INDEX.match(*self._rest):
            self._at = signed.end()
            return "_" + SIGNED[signed[signed.lastindex or 0].replace("₊", "+").replace("₋", "-")]
        if self._latex and (star := _STAR_INDEX.match(*self._rest)):
            self._at = star.end()
            return "_star"
        match = _TEX_INDEX.match(*self._rest)
        if match is None or (match["bare"] or match["braced"] or "alpha") not in LETTERS:
            if self._text.startswith("_", self._at):
                raise refusal(
                    f"has an unclear index at character {self._at + 1}: put its letters and "
                    "digits in braces, as in V_{max}"
                )
            return ""
        self._at = match.end()
        return "_" + match.group(match.lastindex or 0).replace(",", "_")

    def _usual_shape(self, letter: str) -> str:
        """φ for ϕ, and so on. Text that has both shapes may mean two things, and is refused."""
        usual = VARIANTS.get(letter, letter)
        earlier = self._shapes.setdefault(usual, letter)
        if earlier != letter and not self._spells_variable(usual):
            raise refusal(f"has both {earlier} and {letter}: use one of them, or rename the other")
        return usual

    def _spells_variable(self, word: str) -> bool:
        return word in (self._variable, LETTERS.get(self._variable or ""))

    def _bare(self, word: str) -> tuple[str, str]:
        """A word with no backslash or module before it: a function, a constant or a name."""
        if word in RESERVED or word not in self._valued:
            if word in FUNCTION_SPELLINGS:
                return "function", FUNCTION_SPELLINGS[word]
            if word == "Pi" or (word == "E" and self._mathematica):
                return "constant", word.lower()
        return self._name(word.replace("π", "pi"))

    def _name(self, word: str) -> tuple[str, str]:
        self._spelt(word, word)
        if self._variable and self._spells_variable(word):
            return "name", self._variable
        # lambda cannot be a keyword in Python.
        if word == "lambda" and word not in self._valued and "lambda_" in self._valued:
            return "name", "lambda_"
        return "name", word


def _sign(word: str) -> str:
    return "=" if "&" in word and "=" in word else _SIGNS.get(word, word)
