"""Gunicorn and waitress, as `uaa serve` runs them.

Neither has a setting that drops a client which trickles its request or stops reading, so a few
such clients could hold every thread or connection. `gunicorn_worker.py` and `waitress_server.py`
add those timeouts, and are the only code that uses either server's internals. That is why
pyproject.toml bounds both versions: run tests/components/web/test_slow_clients.py to raise a bound.
"""
