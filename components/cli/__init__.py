"""The `uaa` command."""

import os
import sys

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
    from .commands import run

    sys.exit(run(sys.argv[1:]))
