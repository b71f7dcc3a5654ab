"""The routes beside Dash's own: health, and refusals of the rest."""

from dash.exceptions import DependencyException
from flask import Flask, Response, abort, jsonify, request

import uaa_core as uaa

from ..pages import PAGES
from .settings import Settings


def install(server: Flask, settings: Settings) -> None:
    prefix = settings.prefix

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
