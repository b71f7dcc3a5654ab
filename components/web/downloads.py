"""The route that exports a page's results as CSV or JSON."""

import re
import time
from contextlib import nullcontext

from flask import Flask, Response, abort, request
from werkzeug.exceptions import ServiceUnavailable

from ..cache import ResultCache
from ..inputs import links, scans
from ..inputs.request import BadRequestError
from ..inputs.tables import Files
from ..pages import PAGES
from ..pages.base import Page
from ..studies import work
from ..studies.exports import Export
from . import uploads
from .admission import RETRY_SECONDS, Admission
from .settings import Settings


def install(server: Flask, settings: Settings, admission: Admission, cache: ResultCache) -> None:
    route = f"{settings.prefix}download/<page_name>/<table>.<any(csv, json):kind>"

    @server.route(route, methods=["GET", "POST"])
    def download(page_name: str, table: str, kind: str) -> Response:
        """The query is a link's, and a POST brings the uploads that it names.

        JSON holds every table of results, whichever is named.
        """
        page = next((page for page in PAGES.values() if page.study.name == page_name), None)
        if page is None:
            abort(404, "There is no such page.")
        form = page.study.form.with_files(_uploads())
        try:
            with admission.slot() if form.files else nullcontext():  # for fitting them
                opened = links.open_query(form, request.query_string.decode(errors="replace"))
        except BadRequestError as bad:
            abort(400, str(bad))
        if opened.ignored:
            abort(400, f"This link is damaged: {'; '.join(opened.ignored)}.")
        query = links.query(opened.request, opened.pins)
        link = f"{_origin(settings)}{settings.prefix}{page.study.slug}?{query}"
        pins = [scans.alike(pin, opened.request) for pin in opened.pins]

        def gather(runner: work.Runner) -> Export:
            began, memory = time.monotonic(), work.Memory(runner)
            try:
                with work.time_limit(opened.request):
                    return Export.gather(page.study, opened.request, pins, link, memory)
            except BadRequestError as bad:
                got_further = isinstance(bad, work.OutOfTimeError) and memory.computed
                if got_further and cache.failed_since(began):
                    raise ServiceUnavailable(
                        "The server's cache is not working, so this download needs another try.",
                        retry_after=RETRY_SECONDS,
                    ) from None
                abort(422, str(bad))

        return admission.download(lambda runner: _attachment(gather(runner), page, table, kind))


def _uploads() -> Files:
    if request.method != "POST":
        return {}
    try:
        body = request.get_json()  # which a form on another site cannot send
        return uploads.read(body.get("tables") if isinstance(body, dict) else None)
    except (ValueError, RecursionError) as error:
        abort(400, f"Malformed download: {error}.")


def _origin(settings: Settings) -> str:
    """Werkzeug takes a name with an underscore for no host, but Docker gives such names."""
    named = request.headers.get("Host", "")
    is_name = re.fullmatch(r"[\w.-]+(:\d+)?", named, re.ASCII)
    host = request.host or (named if is_name else settings.address)
    return f"{'https' if request.is_secure else 'http'}://{host}"


def _attachment(export: Export, page: Page, table: str, kind: str) -> Response:
    if kind == "csv" and table not in export.table_names:
        abort(404, f"This page's tables are {', '.join(export.table_names)}.")
    name = f"uaa-{page.study.name}" + (f"-{table}.csv" if kind == "csv" else ".json")
    return Response(
        export.csv(table) if kind == "csv" else export.json(),
        mimetype="text/csv" if kind == "csv" else "application/json",
        headers={"Content-Disposition": f'attachment; filename="{name}"'},
    )
