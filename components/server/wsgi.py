"""The app that `uaa serve` runs."""

from ..application import create_app

server = create_app().server
