"""The routes beside Dash's own: health and Plotly's script, and refusals of the rest."""

import gzip
from functools import cache

import plotly
from dash.exceptions import DependencyException
from flask import Flask, Response, abort, jsonify, request

import uaa_core as uaa

from ..figures import PLOTLY_SCRIPT
from ..pages import PAGES
from .settings import Settings

PLOTLY_PATH = f"_plotly/{plotly.__version__}/plotly.min.js"


@cache
def _plotly() -> bytes:
    """One copy, however many clients are slow to read it."""
    return PLOTLY_SCRIPT.read_bytes()


@cache
def _gzipped_plotly() -> bytes:
    """Compressing 5 MB anew for each visitor would delay their first plot."""
    return gzip.compress(PLOTLY_SCRIPT.read_bytes(), 6)


def install(server: Flask, settings: Settings) -> None:
    prefix = settings.prefix
    _gzipped_plotly()  # before the workers fork

    def health() -> Response:
        return jsonify(status="ok", version=uaa.__version__)

    for path in {"/healthz", f"{prefix}healthz"}:
        server.add_url_rule(path, view_func=health)

    @server.get(prefix + PLOTLY_PATH, endpoint="plotly")
    def script() -> Response:
        if not request.accept_encodings["gzip"]:
            return Response(_plotly(), mimetype="text/javascript")
        headers = {"Content-Encoding": "gzip"}
        return Response(_gzipped_plotly(), mimetype="text/javascript", headers=headers)

    @server.before_request
    def refuse_unknown_pages() -> None:
        """Dash would answer any path with the page, so a broken link would look good."""
        path = (request.view_args or {}).get("path")
        if (
            path is not None
            and request.endpoint == f"{prefix}<path:path>"
            and path.rstrip("/") not in PAGES
        ):
            abort(404, "There is no such page.")

    @server.errorhandler(DependencyException)
    @server.errorhandler(FileNotFoundError)
    def unknown_script(error: Exception) -> tuple[str, int]:
        return "There is no such file.\n", 404
