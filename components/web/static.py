"""Dash's scripts and our assets, sent compressed and without being prepared anew each time."""

import gzip
from functools import cache

from flask import Flask, Response, g, request
from werkzeug.datastructures import Headers

from ..figures import PLOTLY_SCRIPT

_YEAR_SECONDS = 365 * 24 * 3600


@cache
def _one_copy(script: bytes, is_gzipped: bool) -> bytes:
    """Plotly's is 5 MB: too much to compress for each visitor, or to hold for each slow one."""
    return gzip.compress(script, 6) if is_gzipped else script


def install(server: Flask, prefix: str) -> None:
    _one_copy(PLOTLY_SCRIPT.read_bytes(), True)  # before the workers fork
    # Dash would read and digest these for every request. Each has one address, so they are few.
    with_etags: dict[tuple[str, bool], tuple[bytes, Headers]] = {}

    def wanted() -> tuple[str, bool]:
        return request.path, bool(request.accept_encodings["gzip"])

    @server.before_request
    def send_again() -> Response | None:
        if request.method != "GET" or wanted() not in with_etags:
            return None
        g.is_kept, (script, headers) = True, with_etags[wanted()]
        response = Response(script, headers=headers.copy())
        response.make_conditional(request)
        return response

    @server.after_request
    def prepare(response: Response) -> Response:
        path, is_gzipped = wanted()
        if response.status_code != 200 or request.method != "GET" or "is_kept" in g:
            return response
        if path.startswith(f"{prefix}_dash-component-suites/"):
            script = _one_copy(response.get_data(), is_gzipped)
            response.set_data(script)
            if is_gzipped:
                response.content_encoding = "gzip"
            if "ETag" in response.headers:
                with_etags[path, is_gzipped] = script, response.headers.copy()
        # Dash stamps each asset's address with its modification time.
        elif path.startswith(f"{prefix}assets/") and "m" in request.args:
            response.headers["Cache-Control"] = f"public, max-age={_YEAR_SECONDS}, immutable"
            response.direct_passthrough = False
            response.make_sequence()  # Flask-Compress will not gzip a stream
        return response
