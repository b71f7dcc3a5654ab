"""The `uaa` command."""

import io
import os
import sys

from .overview import parsers

_BLAS_THREADS = (
    "OMP_NUM_THREADS",
    "OPENBLAS_NUM_THREADS",
    "MKL_NUM_THREADS",
    "VECLIB_MAXIMUM_THREADS",
)


def main() -> None:
    # The matrices are tiny, and workers would fight over cores. NumPy reads this as it loads.
    for name in _BLAS_THREADS:
        os.environ.setdefault(name, "1")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # Windows would refuse the Greek in a pipe
            stream.reconfigure(encoding="utf-8", errors="replace")
    if sys.argv[1:] in (["--version"], ["--help"], ["-h"]):
        parsers()[0].parse_args()  # prints, and exits
    from .commands import run

    sys.exit(run(sys.argv[1:]))
