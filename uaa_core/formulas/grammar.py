"""Build the tree from tokens. Where a short form could be read in two ways, it is refused.

sum      = product (("+" | "-") product)*
product  = signed (("*" | "/") signed | power)*
signed   = ("+" | "-") signed | power
power    = atom ("^" signed | raised)?
atom     = number | name | group | fraction group group | call | cases
call     = function ("^" "-"? atom | raised)? (group | call | (number | name)+)
         | piecewise "(" condition ("," sum)* ")"
group    = a condition, or two sums about \\over, in brackets
condition = sum (("<" | ">") sum)* ("&" condition)?
cases    = rows, in TeX's table or in Piecewise's brackets
row      = sum "," (condition ("or" condition)* | "otherwise")

`raised` is a superscript, as in y², and `fraction` is TeX's command for one. `piecewise` is a
function such as step or max. Each rule is a method of the parser, which descends recursively.
"""

import math
from collections.abc import Callable, Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise

from ..errors import InputError
from . import cases, derived, gamma, piecewise
from .functions import FUNCTIONS
from .tokens import BRACKETS, Token, is_latex
from .tree import Node, refusal, suggestion, two_readings
from .vocabulary import FOREIGN_FUNCTION, FUNCTION_SPELLINGS, is_one_symbol

MAX_DEPTH = 24

_LEAVES = ("number", "name", "variable", "constant")
# The signs that have a meaning only in some places, and the advice where they stray.
_STRAY = {
    ",": "write decimals with a point",
    **dict.fromkeys("<>&", "a comparison needs brackets of its own, as in 5*(0 < x < 1)"),
    **dict.fromkeys(
        (cases.NEXT_ROW, cases.OR, cases.OTHERWISE), "each case is a value and then its condition"
    ),
}


def build(text: str, tokens: list[Token], valued: Collection[str]) -> Node:
    return _Parser(text, tokens, valued).whole()


def _starts_operand(token: Token) -> bool:
    return token.kind in (*_LEAVES, "function", "fraction") or token.label in BRACKETS


def _refuse_if_stray(token: Token) -> None:
    if token.kind == "sign" and token.label in _STRAY:
        raise refusal(f"cannot contain {token}: {_STRAY[token.label]}")


def _is_whole_number(node: Node) -> bool:
    return node.kind == "number" and node.label.isdigit()


def _is_minus_one(node: Node | None) -> bool:
    size = node.operands[0] if node and node.kind == "negate" else None
    return size is not None and size.kind == "number" and float(size.label) == 1


class _Parser:
    def __init__(self, text: str, tokens: list[Token], valued: Collection[str]) -> None:
        self._text, self._tokens, self._valued = text, list(tokens), valued
        self._latex = is_latex(text)
        self._position = 0
        self._depth = 0
        self._read_e_as_euler = False
        self._mark_piecewise()
        self._mark_gamma()

    def _mark_piecewise(self) -> None:
        """A name such as step or θ is a function if it has no value and a bracket follows it."""
        called = set()
        for place, (token, after) in enumerate(pairwise(self._tokens)):
            word = token.label
            if token.kind != "name" or word not in piecewise.SPELLINGS or word in self._valued:
                continue
            if after.label in ("(", "[", r"\{") or (word == "sgn" and _starts_operand(after)):
                self._tokens[place] = replace(token, kind="function")
                called.add(word)
        for token in self._tokens:
            if token.kind == "name" and token.label in called:
                raise refusal(
                    f"has {token} as a parameter, and also as a function: write * or rename it"
                )

    def _mark_gamma(self) -> None:
        """γ or Γ is a function if its brackets hold a comma. Γ also is if it has no value."""
        for place, (token, after) in enumerate(pairwise(self._tokens)):
            if token.kind == "name" and token.label in gamma.SPELLINGS and after.label in BRACKETS:
                inside, _ = self._look_into_brackets(place + 1)
                is_whole = token.label in gamma.COMPLETE and token.label not in self._valued
                is_whole &= not any(each.kind == "variable" for each in inside)
                if any(each.label == "," for each in inside) or (is_whole and not after.spaced):
                    self._tokens[place] = replace(token, kind="function")

    @property
    def _next(self) -> Token:
        return self._tokens[self._position]

    def _take(self) -> Token:
        self._position += 1
        return self._tokens[self._position - 1]

    def _takes(self, label: str) -> bool:
        """Take the next token, if it is this one."""
        found = self._next.label == label
        self._position += found
        return found

    def _since(self, start: int) -> str:
        return self._text[start : self._tokens[self._position - 1].end]

    def _node(self, kind: str, label: str, start: int, *operands: Node) -> Node:
        return Node(kind, label, operands, self._since(start))

    @contextmanager
    def _deeper(self) -> Iterator[None]:
        self._depth += 1
        if self._depth > MAX_DEPTH:
            raise refusal(f"may nest at most {MAX_DEPTH} levels deep")
        yield
        self._depth -= 1

    def whole(self) -> Node:
        tree = self._over(self._next.start, self._sum())
        _refuse_if_stray(self._next)
        if self._next.kind != "end":
            raise refusal(f"has an unmatched {self._next}")
        if self._read_e_as_euler and "E" in tree.names:
            raise refusal("has E both as a parameter and as the base of a power: write e or exp")
        return tree

    def _sum(self) -> Node:
        start, tree = self._next.start, self._product()
        while self._next.label in ("+", "-"):
            tree = self._node(self._take().label, "", start, tree, self._product())
        if self._next.kind != "end" and self._next.label not in (
            *BRACKETS.values(),
            *_STRAY,
            "over",
        ):
            raise refusal(f"needs brackets to show which power is meant by {self._next}")
        return tree

    def _condition(self) -> Node:
        """A sum, or comparisons of sums that must all hold."""
        start, conditions = self._next.start, list[Node]()
        while True:
            left, count = self._sum(), len(conditions)
            while self._next.label in ("<", ">"):
                sign, right = self._take().label, self._sum()
                pair = (left, right) if sign == ">" else (right, left)
                conditions.append(piecewise.greater(*pair, self._since(start)))
                left = right
            if len(conditions) == count:
                conditions.append(left)
            if not self._takes("&"):
                break
        if len(conditions) == 1:
            return conditions[0]
        return piecewise.all_of(conditions, self._since(start))

    def _product(self) -> Node:
        start = self._next.start
        tree = last = self._factor()
        sign = "*"
        while True:
            if self._next.label in ("*", "/"):
                sign, last = self._take().label, self._factor()
            elif not _starts_operand(self._next):
                return tree
            elif sign == "/":
                top, bottom, others = tree.operands[0].source, last.source, list[str]()
                while _starts_operand(self._next):  # as in q^2/2Mr
                    others.append(self._factor().source)
                other = "*".join(others)
                raise two_readings(
                    self._since(start), f"({top}/{bottom})*{other}", f"{top}/({bottom}*{other})"
                )
            else:
                last = self._unwritten_factor(last)
            tree = self._node(sign, "", start, tree, last)

    def _factor(self) -> Node:
        """Its source keeps its brackets, so that a message can quote it beside another."""
        start, tree = self._next.start, self._signed()
        return replace(tree, source=self._since(start))

    def _unwritten_factor(self, before: Node) -> Node:
        """The next factor, where no * stands before it."""
        first, factor = self._next, self._factor()
        left, right = before.source, factor.source
        while before.kind == "negate":
            before = before.operands[0]
        both = left + " " * first.spaced + right
        if first.kind == "number":
            # A superscript loses its place when it is copied from a page.
            other = f"{left}{right}" if _is_whole_number(before) else f"{left}^{right}"
            raise two_readings(both, f"{left}*{right}", other)
        mixed_number = factor.kind == "/" and all(map(_is_whole_number, (before, *factor.operands)))
        if first.kind == "fraction" and mixed_number:
            raise two_readings(both, f"{left}*{right}", f"({left} + {right})")
        return factor

    def _signed(self) -> Node:
        with self._deeper():
            start = self._next.start
            if self._next.label not in ("+", "-"):
                return self._power()
            sign, tree = self._take().label, self._signed()
            return self._node("negate", "", start, tree) if sign == "-" else tree

    def _power(self) -> Node:
        first = self._next
        base = self._atom()
        typed_base, unclear = self._since(first.start), ""
        if self._next.kind == "raised":
            exponent = self._raised()
        elif self._next.label == "^":
            self._take()
            opening, exponent = self._next, self._signed()
            if opening.label not in BRACKETS and not self._exponent_plainly_ends(base, exponent):
                unclear = self._since(opening.start)
        else:
            self._refuse_if_called(first)
            return base
        if not is_one_symbol(first.label) or FOREIGN_FUNCTION.fullmatch(first.label):
            self._refuse_if_called(first)  # as in sehc^2(y)
        if unclear:
            other = self._factor().source
            raise two_readings(
                self._since(first.start),
                f"{typed_base}^({unclear}*{other})",
                f"{typed_base}^{unclear}*{other}",
            )
        return self._node("^", "", first.start, self._as_base(base, exponent), exponent)

    def _as_base(self, base: Node, exponent: Node) -> Node:
        """A name without a value that is raised to the variable may hide Euler's number."""
        if base.kind != "name" or base.label in self._valued or not exponent.variable:
            return base
        if base.label == "E" and not self._latex:  # anywhere else it is likelier an energy
            self._read_e_as_euler = True
            return replace(base, kind="constant", label="e")
        stem, last = base.label[:-1], base.label[-1]
        if last == "e" and is_one_symbol(stem) and not stem.endswith("_"):  # as in xe^-x
            raise two_readings(base.label, f"{stem}*e", f"{stem}_e for one name")
        return base

    def _raised(self) -> Node:
        token = self._take()
        number = self._number(replace(token, label=token.label.lstrip("+-")))
        return self._node("negate", "", token.start, number) if token.label[0] == "-" else number

    def _exponent_plainly_ends(self, base: Node, exponent: Node) -> bool:
        """For an exponent without brackets, as in y^2 e^y but not y^2y or e^-a y."""
        after = self._next
        if not _starts_operand(after):
            return True
        if after.kind == "function":
            return after.spaced or after.typed[0] == "\\" or base.variable is not None
        if not exponent.variable and (base.kind == "number" or base.label in ("e", "E")):
            return False
        if after.spaced:
            return True
        bracket_follows = after.label in BRACKETS and base.variable is not None
        return _is_whole_number(exponent) and (self._latex or bracket_follows)

    def _refuse_if_called(self, name: Token) -> None:
        """A name before an operand is a factor only if it is unlikely to be meant as a function."""
        after = self._next
        if name.kind not in ("name", "variable") or not _starts_operand(after):
            return
        known = name.kind == "variable" or name.label in self._valued or name.label == "pi"
        bracket, symbol = after.label in BRACKETS, is_one_symbol(name.label)
        if name.label in FUNCTION_SPELLINGS and after.kind != "function":
            raise refusal(f"has a value for {name}, which is also a function: write * or rename it")
        if not known and not symbol and after.kind != "function":
            hint = suggestion(name.label, FUNCTIONS)
            if hint or bracket or FOREIGN_FUNCTION.fullmatch(name.label):
                raise refusal(f"has an unknown function {name}{hint}: to multiply, write *")
        if not bracket or after.label in ("{", r"\left|"):
            return
        inside, raised = self._look_into_brackets(self._position)
        subscript = not after.spaced and [each.kind for each in inside] == ["number"]
        # A product needs brackets only around a sum, or to raise what is in them.
        needed = any(each.label in ("+", "-") for each in inside[1:]) or (raised and inside[1:])
        ambiguous = FOREIGN_FUNCTION.fullmatch(name.label) or not (needed or after.spaced)
        if (subscript and not raised) or (ambiguous and not known):
            self._group()
            raise refusal(
                f"can be read in two ways at '{self._since(name.start)}': as an unknown function "
                f"{name.typed}, or as {name.typed}*{self._since(after.start)}"
            )

    def _look_into_brackets(self, start: int) -> tuple[list[Token], bool]:
        """What these brackets hold outside any inner ones, and whether a power follows them."""
        inside: list[Token] = []
        level = 0
        for place in range(start, len(self._tokens) - 1):
            token, after = self._tokens[place : place + 2]
            level += (token.label in BRACKETS) - (token.label in BRACKETS.values())
            if level == 0:
                return inside, after.label == "^" or after.kind == "raised"
            if level == 1 and place > start:
                inside.append(token)
        return inside, False

    def _atom(self) -> Node:
        if cases.PIECEWISE.match(self._text, self._next.start):
            return self._piecewise()
        if self._next.label in BRACKETS:
            return self._group()
        if self._next.kind == "function":
            return self._call()
        token = self._take()
        if token.kind == "fraction":
            return self._node("/", "", token.start, self._tex_argument(), self._tex_argument())
        if token.kind == "number":
            return self._number(token)
        if token.kind not in _LEAVES:
            _refuse_if_stray(token)
            raise refusal(f"needs a number, a name or '(' before {token}")
        return self._node(token.kind, token.label, token.start)

    def _number(self, token: Token) -> Node:
        if not math.isfinite(float(token.label)):
            raise refusal(f"has a number too large to hold: {token}")
        return self._node("number", token.label, token.start)

    def _group(self) -> Node:
        opening = self._take()
        if opening.label == cases.BEGIN:
            rows = self._rows(self._row, cases.NEXT_ROW)
            self._close(opening)
            return cases.added_up(rows, self._since(opening.start))
        tree = self._condition()
        if opening.label == "{":
            tree = self._over(opening.end, tree)
        self._close(opening)
        if opening.label == r"\left|":
            return self._node("call", "abs", opening.start, tree)
        return tree

    def _over(self, start: int, top: Node) -> Node:
        """Plain TeX's fraction, which takes all that is in its braces."""
        if (self._next.kind, self._next.label) != ("sign", "over"):
            return top
        self._take()
        return self._node("/", "", start, top, self._sum())

    def _close(self, opening: Token) -> None:
        _refuse_if_stray(self._next)
        if self._next.label != BRACKETS[opening.label]:
            raise refusal(f"never closes the {opening}")
        self._take()

    def _arguments(self, meaning: str) -> list[Node]:
        opening = self._take()
        arguments = [self._condition() if meaning in piecewise.CONDITIONAL else self._sum()]
        while self._takes(","):
            arguments.append(self._sum())
        self._close(opening)
        return arguments

    def _piecewise(self) -> Node:
        """Piecewise[{{value, condition}, …}, default], or Piecewise((value, condition), …)."""
        start, opening = self._take().start, self._take()
        listing = self._next
        is_mathematica = self._takes("{")
        rows = self._rows(self._row_in_brackets, ",")
        if is_mathematica:
            self._close(listing)
            default = self._sum() if self._takes(",") else Node.number("0")
            rows += [cases.Row(default, None)] if rows[-1].condition else []
        self._close(opening)
        return cases.added_up(rows, self._since(start))

    def _rows(self, read: Callable[[], list[cases.Row]], separator: str) -> list[cases.Row]:
        rows = read()
        while self._takes(separator):
            rows += read()
        return rows

    def _row_in_brackets(self) -> list[cases.Row]:
        opening = self._take()
        if opening.label not in BRACKETS:
            raise refusal(f"needs a value and its condition, in brackets, at {opening}")
        rows = self._row()
        self._close(opening)
        return rows

    def _row(self) -> list[cases.Row]:
        """One for each condition, if "or" joins several."""
        value = self._sum()
        if not self._takes(","):
            raise refusal(f"needs a condition, such as x < 1, for the case '{value.source}'")
        if self._takes(cases.OTHERWISE):
            return [cases.Row(value, None)]
        rows = self._rows(lambda: [cases.Row(value, self._condition())], cases.OR)
        if self._next.label == ",":
            raise refusal(f"can be read in two ways at {self._next}: give each range its own case")
        return rows

    def _tex_argument(self) -> Node:
        """A group in braces or a single symbol, as in \\frac12."""
        token = self._next
        if token.kind == "number" and token.typed.isdigit() and len(token.typed) > 1:
            digit, rest = token.typed[0], token.typed[1:]
            self._tokens[self._position : self._position + 1] = [
                Token("number", digit, digit, token.start),
                Token("number", rest, rest, token.start + 1),
            ]
            token = self._next
        single = token.kind in _LEAVES and (len(token.typed) == 1 or token.typed[0] == "\\")
        if not single and token.label != "{":
            raise refusal(f"needs braces at {token}, as in \\frac{{1}}{{2}} or \\sqrt{{2}}")
        return self._atom()

    def _call(self) -> Node:
        name = self._take()
        if name.typed == r"\sqrt" and self._next.label == "[":
            return derived.root(self._group(), self._tex_argument(), self._since(name.start))
        if name.typed == r"\sqrt":
            return self._node("call", "sqrt", name.start, self._tex_argument())
        exponent = self._exponent_of_function(name)
        if name.label == "tan" and _is_minus_one(exponent):  # nobody writes cot so
            name, exponent = replace(name, label="arctan"), None
        head, opening = self._since(name.start), self._next
        meaning, others = piecewise.SPELLINGS.get(name.label), list[Node]()
        is_gamma = name.label in gamma.SPELLINGS
        if (meaning or is_gamma) and opening.label in BRACKETS and opening.label != r"\left|":
            argument, *others = self._arguments(meaning or "")
        elif opening.label in BRACKETS:
            argument = self._group()
        elif opening.kind == "function":
            with self._deeper():
                argument = self._call()
        elif opening.kind == "fraction":
            with self._deeper():
                argument = self._atom()
        elif opening.kind in _LEAVES:
            argument = self._bare_argument(name)
        else:
            raise refusal(f"needs an argument in brackets after {name}")
        if not self._argument_plainly_ends(name, opening, argument):
            raise self._two_arguments(name, head, self._since(opening.start))
        call = self._node("call", name.label, name.start, argument)
        if meaning:
            call = piecewise.call(meaning, name.typed, [argument, *others], call.source)
        elif is_gamma:
            call = gamma.call(name.label, [argument, *others], call.source)
        elif name.label in derived.DERIVED:
            call = derived.call(name.label, argument, call.source)
        if exponent is None:
            return call
        if self._next.label == "^" or self._next.kind == "raised":
            raise refusal(f"has two powers on {name}: use brackets")
        return self._node("^", "", name.start, call, exponent)

    def _exponent_of_function(self, name: Token) -> Node | None:
        if self._next.kind == "raised":
            exponent = self._raised()
        elif self._next.label == "^":
            self._take()
            start, negative = self._next.start, self._takes("-")
            with self._deeper():
                exponent = self._atom()
            if negative:
                exponent = self._node("negate", "", start, exponent)
        else:
            return None
        if _is_minus_one(exponent) and name.label != "tan":
            inverse = (
                f"arc{name.label}(…)" if f"arc{name.label}" in FUNCTION_SPELLINGS else "its inverse"
            )
            raise two_readings(self._since(name.start), f"1/{name.label}(…)", inverse)
        if exponent.variable:
            raise refusal(f"needs the argument of {name} before a power that varies")
        return exponent

    def _bare_argument(self, name: Token) -> Node:
        """Symbols that touch, up to the variable, as in cos 2πy. A root takes only one."""
        start, tree = self._next.start, self._atom()
        while self._next.kind in ("name", "variable", "constant") and not (
            self._next.spaced or tree.variable or name.label == "sqrt"
        ):
            tree = self._node("*", "", start, tree, self._atom())
        return tree

    def _argument_plainly_ends(self, name: Token, opening: Token, argument: Node) -> bool:
        """Whether what follows cannot be more of the argument: sin y cos y, but not sin y^2."""
        after = self._next
        raised = after.label == "^" or after.kind == "raised"
        if opening.label == "{":  # the braces are not seen, so \sin{2}y looks like sin 2y
            runs_on = after.kind in _LEAVES and not argument.variable and not after.spaced
            return not (raised or runs_on)
        if opening.label in BRACKETS:
            return True
        if raised or not (_starts_operand(after) or after.label in ("*", "/")):
            return not raised
        if name.typed == "√" and not argument.variable:
            return after.spaced or after.label in ("*", "/")
        if after.label in ("*", "/"):
            following = self._tokens[self._position + 1]
            return argument.variable is not None and following.kind == "function"
        return after.kind == "function" and argument.kind == "variable" and name.label != "sqrt"

    def _two_arguments(self, name: Token, head: str, argument: str) -> InputError:
        """The refusal that shows what follows both inside the argument and outside it."""
        start, sign = self._next.start, self._next.label
        if self._next.kind == "raised":
            rest = self._take().typed
        elif sign in ("^", "*", "/"):
            self._take()
            self._signed()
            rest = self._since(start)
        else:
            self._signed()
            rest = "*" + self._since(start)
        return two_readings(
            self._since(name.start), f"{head}({argument}{rest})", f"{head}({argument}){rest}"
        )
