"""Flags that take two values, as `--between 0 pi` or as `--between 0,pi`."""

import re

from ..inputs import tables, walls
from .errors import CommandError
from .sources import is_link

#: By flag: how its help shows the values, and an example.
FLAGS = {
    walls.LEFT.flag: ("LOW HIGH", "0 pi, or 0 open"),
    walls.ENDS.flag: ("wall|flat|periodic [wall|flat]", "wall flat"),
    tables.Y_COLUMN.flag: ("Y V", "0 2"),
}

_JOINT = "\n"  # between two words of one flag; no value holds it


def joined(first: str, second: str) -> str | None:
    """`--flag=value` with the next word as a second value; None if it is something else."""
    flag, has_value, value = first.removeprefix("--").partition("=")
    is_other = second.startswith("--") or second == "-h"
    is_source = is_link(second) or second.lower().endswith(".json")
    if flag not in FLAGS or not has_value or _JOINT in value or is_other or is_source:
        return None
    return first + _JOINT + second


def texts(flag: str, value: str) -> list[str]:
    """One for each parameter that has this flag."""
    bare = value.strip(" ()[]") if re.fullmatch(r"\s*[(\[][^()]*[)\]]\s*", value) else value
    parts = value.split(_JOINT) if _JOINT in value else re.split("[,:]", bare)
    if len(parts) == 1:
        parts = bare.split()
    if flag == walls.ENDS.flag:
        return [",".join(parts)]
    if len(parts) != 2:
        raise CommandError(f"--{flag} takes two values, as in --{flag} {FLAGS[flag][1]}")
    return [part.strip(" ,") for part in parts]
