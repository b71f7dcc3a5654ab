"""Plotly's script, told to start only the kinds of trace that the page draws.

Its last statement starts 47 modules, maps and 3D among them, and that is most of its start-up.
Plotly's Python package ships no smaller bundle.
"""

import re
from functools import cache

from ..figures import PLOTLY_SCRIPT

#: Besides "scatter", which is part of Plotly's core.
TRACES = ("heatmap",)

_REGISTERED = re.compile(rb"\.register\(\[((?:[\w$]+\(\),?){20,})\]\)")
_NEXT_MODULE = re.compile(rb"var ([\w$]+)=")


def with_traces(script: bytes, traces: tuple[str, ...]) -> bytes:
    """A script that is not laid out as expected comes back whole, and is only slower."""
    listed, kept = _REGISTERED.search(script), []
    if not listed:
        return script
    for name in traces:
        # The module that the list names comes straight after the trace's own.
        _, _, after = script.partition(f'moduleType:"trace",name:"{name}"'.encode())
        module = _NEXT_MODULE.search(after)
        if not module or (call := module[1] + b"()") not in listed[1].split(b","):
            return script
        kept.append(call)
    return script[: listed.start(1)] + b",".join(kept) + script[listed.end(1) :]


@cache
def trimmed() -> bytes:
    """One copy, however many clients are slow to read it."""
    return with_traces(PLOTLY_SCRIPT.read_bytes(), TRACES)
