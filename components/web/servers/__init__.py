"""Gunicorn and waitress, as `uaa serve` runs them."""
