"""The routes beside Dash's own: health, Plotly's script and the downloads."""

import gzip
from functools import cache

import plotly
from dash.exceptions import DependencyException
from flask import Flask, Response, abort, jsonify, request

import uaa_core as uaa

from .. import links, work
from ..exports import Export
from ..figures import PLOTLY_SCRIPT
from ..pages import PAGES
from ..request import BadRequestError
from .settings import Settings

PLOTLY_PATH = f"_plotly/{plotly.__version__}/plotly.min.js"


@cache
def _gzipped_plotly() -> bytes:
    """Compressing 5 MB anew for each visitor would delay their first plot."""
    return gzip.compress(PLOTLY_SCRIPT.read_bytes(), 6)


def install(server: Flask, settings: Settings, shared: work.Runner) -> None:
    prefix = settings.prefix
    _gzipped_plotly()  # before the workers fork

    def health() -> Response:
        return jsonify(status="ok", version=uaa.__version__)

    for path in {"/healthz", f"{prefix}healthz"}:
        server.add_url_rule(path, view_func=health)

    @server.get(prefix + PLOTLY_PATH, endpoint="plotly")
    def script() -> Response:
        if not request.accept_encodings["gzip"]:
            return Response(PLOTLY_SCRIPT.read_bytes(), mimetype="text/javascript")
        headers = {"Content-Encoding": "gzip"}
        return Response(_gzipped_plotly(), mimetype="text/javascript", headers=headers)

    @server.get(f"{prefix}download/<page_name>/<table>.<any(csv, json):kind>")
    def download(page_name: str, table: str, kind: str) -> Response:
        """The query is a link's. JSON holds every table, whichever is named."""
        page = next((page for page in PAGES.values() if page.name == page_name), None)
        if page is None:
            abort(404, "There is no such page.")
        opened = links.open_query(page.form, request.query_string.decode(errors="replace"))
        if opened.ignored:
            abort(400, f"This link is damaged: {'; '.join(opened.ignored)}.")
        scheme = "https" if request.headers.get("X-Forwarded-Proto") == "https" else request.scheme
        query = links.query(opened.request, opened.pins)
        link = f"{scheme}://{request.host}{prefix}{page.slug}?{query}"
        try:
            with work.time_limit(opened.request):
                export = Export.gather(page, opened.request, opened.pins, link, work.Memory(shared))
        except BadRequestError as bad:
            abort(422, str(bad))
        if kind == "csv" and table not in export.table_names:
            abort(404, f"This page's tables are {', '.join(export.table_names)}.")
        name = f"uaa-{page.name}" + (f"-{table}.csv" if kind == "csv" else ".json")
        return Response(
            export.csv(table) if kind == "csv" else export.json(),
            mimetype="text/csv" if kind == "csv" else "application/json",
            headers={"Content-Disposition": f'attachment; filename="{name}"'},
        )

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
