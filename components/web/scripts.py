"""Plotly's script and our own modules, at addresses that change whenever they do.

A module names its imports relative to itself, so the version has to be in the path.
"""

import gzip
import hashlib
from functools import cache
from pathlib import Path

import plotly
from flask import Flask, Response, abort, request

from .plotly_script import TRACES, trimmed

ASSETS = Path(__file__).resolve().parents[2] / "assets"
PLOTLY_PATH = f"_plotly/{plotly.__version__}/plotly.min.js"
PLOTLY_ADDRESS = f"{PLOTLY_PATH}?traces={','.join(TRACES)}"

_TYPES_ONLY = "types.js"


@cache
def modules() -> dict[str, bytes]:
    """By path."""
    found = {path.name: path.read_bytes() for path in sorted(ASSETS.glob("*.js"))}
    version = hashlib.sha256(b"".join(found.values())).hexdigest()[:12]
    return {f"_scripts/{version}/{name}": found[name] for name in found if name != _TYPES_ONLY}


def path_of(name: str) -> str:
    return next(path for path in modules() if path.endswith(f"/{name}"))


def renderer(prefix: str) -> str:
    """Dash's start-up script."""
    main = path_of("main.js")
    return f'import("{prefix}{main}").then((main) => main.startDash());'


@cache
def _gzipped_plotly() -> bytes:
    """Compressing 5 MB anew for each visitor would delay their first plot."""
    return gzip.compress(trimmed(), 6)


def install(server: Flask, prefix: str) -> None:
    _gzipped_plotly()  # before the workers fork

    @server.get(prefix + PLOTLY_PATH)
    def plotly_script() -> Response:
        if not request.accept_encodings["gzip"]:
            return Response(trimmed(), mimetype="text/javascript")
        headers = {"Content-Encoding": "gzip"}
        return Response(_gzipped_plotly(), mimetype="text/javascript", headers=headers)

    @server.get(f"{prefix}_scripts/<version>/<name>")
    def module_script(version: str, name: str) -> Response:
        text = modules().get(f"_scripts/{version}/{name}") or abort(404, "There is no such file.")
        return Response(text, mimetype="text/javascript")
