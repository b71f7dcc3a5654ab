"""The routes beside Dash's own: health, and refusals of the rest. And how static files are sent."""

import gzip
from functools import cache

from dash.exceptions import DependencyException
from flask import Flask, Response, abort, jsonify, request

import uaa_core as uaa

from ..figures import PLOTLY_SCRIPT
from ..pages import PAGES
from .settings import Settings

_YEAR_SECONDS = 365 * 24 * 3600


@cache
def _one_copy(script: bytes, is_gzipped: bool) -> bytes:
    """Plotly's is 5 MB: too much to compress for each visitor, or to hold for each slow one."""
    return gzip.compress(script, 6) if is_gzipped else script


def install(server: Flask, settings: Settings) -> None:
    prefix = settings.prefix
    _one_copy(PLOTLY_SCRIPT.read_bytes(), True)  # before the workers fork

    def health() -> Response:
        return jsonify(status="ok", version=uaa.__version__)

    for path in {"/healthz", f"{prefix}healthz"}:
        server.add_url_rule(path, view_func=health)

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

    @server.after_request
    def send_static(response: Response) -> Response:
        if response.status_code != 200:
            return response
        if request.path.startswith(f"{prefix}_dash-component-suites/"):
            is_gzipped = bool(request.accept_encodings["gzip"])
            response.set_data(_one_copy(response.get_data(), is_gzipped))
            if is_gzipped:
                response.content_encoding = "gzip"
        # Dash stamps each asset's address with its modification time.
        elif request.path.startswith(f"{prefix}assets/") and "m" in request.args:
            response.headers["Cache-Control"] = f"public, max-age={_YEAR_SECONDS}, immutable"
            response.direct_passthrough = False
            response.make_sequence()  # Flask-Compress will not gzip a stream
        return response
