"""Decide which name is the variable, and drop a leading `V(x) =`."""

import re
from collections.abc import Collection
from dataclasses import replace

from .tokens import BRACKETS, Token
from .tree import CONSTANTS, refusal, two_readings
from .vocabulary import FUNCTION_SPELLINGS, LETTERS, VARIABLES


def with_variable(tokens: list[Token], valued: Collection[str], fixed: str | None) -> list[Token]:
    """The tokens of the right-hand side, with those of the variable marked."""
    declared, body = _without_heading(tokens)
    names = [token.label for token in body if token.kind == "name"]
    if fixed and declared and declared not in (fixed, LETTERS.get(fixed)):
        # An inflaton may go by any name, as in U(χ). Beside r, an x may be the tortoise coordinate.
        if fixed != "phi" or fixed in names or declared in valued:
            raise refusal(f"must be a function of {fixed}, not of {declared}")
        body = [replace(each, label=fixed) if each.label == declared else each for each in body]
        names = [name for name in names if name != declared]
    free = [name for name in VARIABLES if name in names and (name == "y" or name not in valued)]
    if declared and not fixed and declared not in names and free:
        raise refusal(f"is a function of {declared} on the left, but of {free[0]} on the right")
    variable = fixed or declared or next(iter(free), None)
    for name in names:
        if name not in valued and name != variable:
            _refuse_if_run_together(name, [variable] if variable else VARIABLES)
    return [
        replace(token, kind="variable")
        if (token.kind, token.label) == ("name", variable)
        else token
        for token in body
    ]


def _without_heading(tokens: list[Token]) -> tuple[str | None, list[Token]]:
    signs = [token.label if token.kind == "sign" else token.kind for token in tokens]
    if "=" not in signs:
        return None, tokens
    cut = signs.index("=")
    heading, body = signs[:cut], tokens[cut + 1 :]
    shapes = [["name"], *(["name", left, "name", BRACKETS[left]] for left in "([")]
    declared = tokens[2].label.removesuffix("_") if heading in shapes[1:] else None
    on_both_sides = any((each.kind, each.label) == ("name", tokens[0].label) for each in body)
    # V(x) = V sech(x) defines a function, whereas y = y^2 is an equation.
    equation = on_both_sides and declared is None
    if heading not in shapes or signs.count("=") > 1 or declared in CONSTANTS or equation:
        raise refusal("may have '=' only after a heading such as V(x)")
    return declared, body


def _refuse_if_run_together(name: str, variables: Collection[str]) -> None:
    """ay and siny would pass for parameters. Vy and V_y are taken to be meant as such."""
    if name.endswith("_"):
        raise refusal(f"needs letters or digits after the '_' of {name}")
    for variable in variables:
        front = name.removesuffix(variable)
        if front == name or name in LETTERS:
            continue
        if front in FUNCTION_SPELLINGS:
            raise two_readings(name, f"{front}({variable})", f"{front}_{variable} for one name")
        if front in LETTERS or re.fullmatch("[a-z]|[A-Za-z]_?[0-9]+", front):
            raise two_readings(name, f"{front}*{variable}", f"{front}_{variable} for one name")
