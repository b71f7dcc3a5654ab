"""What every request and every callback must satisfy, and the headers on every response."""

import logging
import re
import zlib
from collections.abc import Collection
from contextlib import ExitStack

from dash import Dash, Output
from flask import Flask, Response, abort, current_app, g, request
from werkzeug.exceptions import BadRequest, HTTPException, InternalServerError

from uaa_core.for_front_end import deadline

from ..studies import work
from . import uploads
from .admission import Admission
from .settings import Settings

#: A page's four pins, each with a formula of the greatest length, need a fifth of this. Tables
#: come on top of it.
LARGEST_BODY = 64_000

_log = logging.getLogger(__name__)


def on_callback_error(error: Exception) -> None:
    """Dash's `on_error`. It sees what a callback raises, and not what Dash makes of a request."""
    if isinstance(error, HTTPException) or current_app.debug:
        raise error
    if isinstance(error, TimeoutError):
        abort(422, work.out_of_time("This"))
    _log.error("A callback failed", exc_info=error)
    abort(500)


def install(
    app: Dash, settings: Settings, admission: Admission, unqueued: Collection[Output]
) -> None:
    """A callback runs in a slot and under the time limit, unless it has an `unqueued` output."""
    server: Flask = app.server
    server.config["MAX_CONTENT_LENGTH"] = LARGEST_BODY + uploads.MOST_CHARACTERS

    def is_callback() -> bool:
        path = f"{settings.prefix}_dash-update-component"
        return request.method == "POST" and request.path == path

    @server.before_request
    def admit() -> None:
        if request.method == "POST" and len(request.data) > LARGEST_BODY:
            _refuse_unless_tables()
        if not is_callback():
            return
        if not request.is_json:  # which a form on another site cannot send
            abort(400, "Malformed callback: it must be JSON.")
        if request.content_encoding:  # as with `compress_payload`; the limit is on what it holds
            unpacked = zlib.decompressobj(wbits=31).decompress(request.data, LARGEST_BODY + 1)
            if len(unpacked) > LARGEST_BODY:
                abort(413)
        elif any(f".{output}." in request.get_json()["output"] for output in unqueued):
            return
        g.limits = ExitStack()
        g.limits.enter_context(admission.slot())
        g.limits.enter_context(deadline.within(work.MOST_SECONDS))

    @server.teardown_request
    def release(_: BaseException | None) -> None:
        g.pop("limits", ExitStack()).close()

    @server.errorhandler(HTTPException)
    def refuse(error: HTTPException) -> Response:
        if error.code == 413:
            error.description = (
                f"A request may carry at most {LARGEST_BODY} bytes, and tables of "
                f"{uploads.MOST_BYTES} bytes."
            )
        particular = error.get_headers()  # such as Retry-After
        return Response(f"{error.description}\n", error.code, particular, mimetype="text/plain")

    @server.errorhandler(Exception)
    def refuse_unreadable(error: Exception) -> Response:
        """A callback's own failures are HTTP errors by now, so here the request is at fault."""
        if not is_callback():
            _log.error("A request failed", exc_info=error)
            return refuse(InternalServerError())
        _log.warning("Dash could not serve a callback: %.500r", error)
        return refuse(BadRequest("Malformed callback: wrong shape."))

    @server.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(_headers(app, settings))
        if response.location:  # Werkzeug's redirects leave out a host that has an underscore
            response.location = re.sub(r"^https?:///+", "/", response.location)
        return response


def _refuse_unless_tables() -> None:
    """For a large body."""
    try:
        tables = uploads.length_in(request.get_json(silent=True))
    except RecursionError:
        tables = 0
    if len(request.data) - tables > LARGEST_BODY:
        abort(413)


def _headers(app: Dash, settings: Settings) -> dict[str, str]:
    """Made for each response, since a clientside callback that is added later has a hash too."""
    policy = (
        f"default-src 'self'; script-src 'self' {' '.join(app.csp_hashes())}; "
        "style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; "
        f"base-uri 'none'; form-action 'none'; frame-ancestors {settings.frame_ancestors}"
    )
    return {
        "Content-Security-Policy": policy,
        "X-Content-Type-Options": "nosniff",
        "Referrer-Policy": "no-referrer",
        "Permissions-Policy": "camera=(), microphone=(), geolocation=()",
        "Cross-Origin-Opener-Policy": "same-origin",
        **({"X-Frame-Options": "DENY"} if settings.frame_ancestors == "'none'" else {}),
    }
