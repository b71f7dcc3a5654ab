"""What every request must satisfy, and the headers on every response."""

import json
import re

from dash import Dash
from flask import Flask, Response, abort, request
from werkzeug.exceptions import HTTPException

from .answer import Question
from .settings import Settings

#: Four pins, each with a formula of the greatest length, need a fifth of this.
LARGEST_BODY = 64_000

_YEAR_SECONDS = 365 * 24 * 3600
_VERSIONED = "plotly_script", "module_script"
_CALLBACK = {"output": "answer.data", "outputs": {"id": "answer", "property": "data"}}


def _check_callback() -> None:
    """Dash answers a malformed body with a 500, so only a rebuilt, known-good one reaches it."""
    try:
        body = json.loads(request.get_data())
        if not request.is_json or any(body[key] != value for key, value in _CALLBACK.items()):
            raise ValueError("there is no such callback")
        (sent,) = body["inputs"]
        Question.parse(sent["value"])
    except (ValueError, KeyError, TypeError, RecursionError) as error:
        abort(400, f"Malformed callback: {error if type(error) is ValueError else 'wrong shape'}.")
    parsed = request.get_json()
    inputs = [{"id": "question", "property": "data", "value": sent["value"]}]
    parsed.clear()
    parsed.update(_CALLBACK, inputs=inputs, changedPropIds=["question.data"])


def install(app: Dash, settings: Settings) -> None:
    """Call this last, when the app's inline scripts are all known."""
    server: Flask = app.server
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; "
        f"base-uri 'none'; form-action 'none'; frame-ancestors {settings.frame_ancestors}"
    )
    headers = {
        "Content-Security-Policy": policy,
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
        "Cross-Origin-Opener-Policy": "same-origin",
    }
    if settings.frame_ancestors == "'none'":
        headers["X-Frame-Options"] = "DENY"

    @server.before_request
    def check() -> None:
        if request.method == "POST" and request.path == f"{settings.prefix}_dash-update-component":
            _check_callback()

    @server.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> Response:
        if error.code == 413:
            error.description = f"A request may carry at most {LARGEST_BODY} bytes."
        particular = error.get_headers()  # such as Retry-After
        return Response(f"{error.description}\n", error.code, particular, mimetype="text/plain")

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(headers)
        if response.location:  # Werkzeug's redirects leave out a host that has an underscore
            response.location = re.sub(r"^https?:///+", "/", response.location)
        # Dash stamps each asset's address with its modification time.
        stamped = request.path.startswith(f"{settings.prefix}assets/") and "m" in request.args
        if response.status_code == 200 and (stamped or request.endpoint in _VERSIONED):
            response.headers["Cache-Control"] = f"public, max-age={_YEAR_SECONDS}, immutable"
            response.direct_passthrough = False
            response.make_sequence()  # Flask-Compress will not gzip a stream
        return response
