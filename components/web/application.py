"""Build the Dash app."""

import mimetypes
import re
from functools import partial
from typing import Any

from dash import ClientsideFunction, Dash, Input, Output
from flask import Flask
from flask_compress import Compress
from werkzeug.middleware.proxy_fix import ProxyFix

from ..cache import ResultCache
from ..cache.recent import RecentResults
from ..pages import PAGES
from . import downloads, guards, routes, scripts
from .admission import Admission
from .answer import Question, answer
from .controls import Rail
from .layout import frame, layout
from .settings import Settings

# Windows' registry may call these plain text, which a browser then refuses to use.
_MEDIA_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css"}


class _Dash(Dash):
    def interpolate_index(self, **parts: str) -> str:  # type: ignore[override]
        """Leave out the tables, and a polyfill that only slows the browsers that we need anyway."""
        parts["scripts"] = re.sub(
            r'<script src="[^"]*/(polyfill@|dash_table/)[^"]*"></script>', "", parts["scripts"]
        )
        return super().interpolate_index(**parts)  # type: ignore[no-untyped-call]


def _flask() -> Flask:
    for extension, media_type in _MEDIA_TYPES.items():
        mimetypes.add_type(media_type, extension)
    server = Flask(__name__, static_folder=None)
    server.config.update(COMPRESS_ALGORITHM=["zstd", "gzip"], COMPRESS_LEVEL=1)
    Compress(server).compress_mimetypes_set.add("text/csv")
    # Only the sender's own links depend on these headers, so any sender may be believed.
    server.wsgi_app = ProxyFix(  # type: ignore[method-assign]
        server.wsgi_app, x_for=0, x_proto=1, x_host=1
    )
    return server


def create_app(settings: Settings | None = None) -> Dash:
    settings = settings or Settings.from_environment()
    server = _flask()
    cache = ResultCache(server, settings)
    admission = Admission(RecentResults(cache))
    rail = Rail(PAGES.values())
    app = _Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="UAA",
        update_title=None,
        assets_folder=str(scripts.ASSETS),
        assets_ignore=r"\.js$",  # they are modules, which Dash would load as plain scripts
        url_base_pathname=settings.prefix,
        index_string=frame(settings.prefix, rail),
        enable_mcp=False,
        shared_storage=None,
        add_log_handler=False,
    )
    app.renderer = scripts.renderer(settings.prefix)
    app.layout = layout(rail)

    @app.callback(
        Output("answer", "data"),
        Input("question", "data"),
        prevent_initial_call=True,
    )
    def respond(question: object) -> dict[str, Any]:
        return admission.answer(partial(answer, Question.parse(question)))

    def in_browser(function: str, *inputs: Input, at_start: bool = False) -> None:
        app.clientside_callback(  # type: ignore[no-untyped-call]
            ClientsideFunction("uaa", function), *inputs, prevent_initial_call=not at_start
        )

    in_browser("start", Input("ready", "data"), at_start=True)
    in_browser(
        "changed",
        *(Input(widget, "value", allow_optional=True) for widget in rail.widget_ids()),
    )

    routes.install(server, settings)
    scripts.install(server, settings.prefix)
    downloads.install(server, settings, admission, cache)
    guards.install(app, settings)
    return app
