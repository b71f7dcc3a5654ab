"""The dashboard, for `python app.py` and `gunicorn app:server`. `uaa serve` is the tuned way."""

from components.web.application import create_app
from components.web.settings import Settings

settings = Settings.from_environment()
app = create_app(settings)
server = app.server

if __name__ == "__main__":
    app.run(host=settings.host, port=settings.port, debug=False)
