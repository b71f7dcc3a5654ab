"""The top of the command line. It imports no NumPy, so `--help` and `--version` answer at once."""

import argparse
import re
from importlib.util import find_spec
from pathlib import Path
from typing import NoReturn

from .errors import CommandError

VERBS = {
    "serve": "start the dashboard",
    "solve": "one mode by UAA, exactly and numerically",
    "scatter": "transmission, reflection and particle number, by each method",
    "levels": "the levels of a well, by UAA and numerically",
    "qnm": "quasinormal frequencies, by UAA, numerically and by WKB",
    "spectrum": "the primordial spectra of an inflaton potential, in GR or through a bounce",
    "paper": "write the paper's figures as CSV, with an HTML report",
}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CommandError(f"{message} (see {self.prog} --help)")


def _version() -> str:
    """Read from the core's source, since importing it would load SciPy."""
    spec = find_spec("uaa_core")
    assert spec is not None
    return re.findall(r'__version__ = "(.+)"', Path(str(spec.origin)).read_text("utf-8"))[0]


def parsers() -> tuple[Parser, dict[str, Parser]]:
    """The whole command's, and each verb's, which has no arguments yet."""
    parser = Parser(
        prog="uaa", description="The uniform asymptotic approximation to μ″ = (V − k²) μ."
    )
    parser.add_argument("--version", action="version", version=f"uaa {_version()}")
    verbs = parser.add_subparsers(dest="verb", required=True)
    return parser, {
        verb: verbs.add_parser(verb, help=what, description=what, allow_abbrev=verb == "paper")
        for verb, what in VERBS.items()
    }
