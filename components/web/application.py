"""Build the Dash app."""

import mimetypes
from pathlib import Path

from dash import Dash
from flask import Flask
from flask_compress import Compress
from werkzeug.middleware.proxy_fix import ProxyFix

from ..cache import ResultCache
from ..cache.recent import RecentResults
from . import downloads, guards, layout, routes, solving, static
from .admission import Admission
from .parts import PARTS, equations
from .settings import Settings

_ASSETS = Path(__file__).resolve().parents[2] / "assets"

# Windows' registry may call these plain text, which a browser then refuses to use.
_MEDIA_TYPES = {".js": "text/javascript", ".mjs": "text/javascript", ".css": "text/css"}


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
    app = Dash(
        __name__,
        server=server,  # type: ignore[arg-type]
        title="UAA",
        update_title=None,
        assets_folder=str(_ASSETS),
        url_base_pathname=settings.prefix,
        index_string=layout.index_string(),
        hooks={"callback_resolved": "(callback, result) => exchange.resolved(callback, result)"},
        on_error=guards.on_callback_error,
        enable_mcp=False,
        shared_storage=None,
        add_log_handler=False,
    )
    app.layout = layout.frame(settings.prefix)
    layout.register(app)
    solving.register(app, admission)
    for part in PARTS:
        part.register(app)

    routes.install(server, settings)
    static.install(server, settings.prefix)
    downloads.install(server, settings, admission, cache)
    # `solve` takes a slot itself, when the cache will not do. The other two compute nothing.
    unqueued = solving.SESSION, layout.MOUNTED, equations.SHEET
    guards.install(app, settings, admission, unqueued)
    return app
