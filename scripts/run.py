"""Set up `.venv` if it is missing or out of date, then serve the dashboard or run the tests.

    python3 scripts/run.py serve [--port 8050]
    python3 scripts/run.py test [--long] [pytest's arguments]
    python3 scripts/run.py lint

Any other words go to the `uaa` command. Once it is set up, no network is needed.
"""

import hashlib
import os
import subprocess
import sys
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv"
PROGRAMS = ENVIRONMENT / ("Scripts" if os.name == "nt" else "bin")


def call(program: str, *arguments: str) -> None:
    status = subprocess.call([PROGRAMS / program, *arguments], cwd=ROOT)
    if status:
        sys.exit(status)


def install(requirements: str) -> None:
    inputs = (ROOT / name for name in (requirements, "requirements.txt", "pyproject.toml"))
    digest = hashlib.sha256(b"".join(path.read_bytes() for path in inputs) + bytes(ROOT))
    stamp = ENVIRONMENT / f"installed-{digest.hexdigest()[:16]}"
    if stamp.exists():
        return
    print(f"Installing {requirements} into {ENVIRONMENT}", file=sys.stderr, flush=True)
    try:
        venv.create(ENVIRONMENT, with_pip=True, symlinks=os.name != "nt")
    except subprocess.CalledProcessError:
        sys.exit("This Python cannot make environments. On Debian or Ubuntu, install python3-venv.")
    call("python", "-m", "pip", "install", "--quiet", "-r", requirements, "--editable", ".")
    stamp.touch()


def main(verb: str = "serve", *arguments: str) -> None:
    if sys.version_info < (3, 11):  # noqa: UP036
        sys.exit("Python 3.11 or later is needed.")
    install("tests/requirements.txt" if verb in ("test", "lint") else "requirements.txt")
    if verb == "test":
        call("python", "-m", "pytest", *arguments)
    elif verb == "lint":
        call("ruff", "check", ".")
        call("ruff", "format", "--check", ".")
        call("mypy")
        call("lint-imports", "--no-logo")
    elif os.name == "nt":
        sys.exit(subprocess.call([PROGRAMS / "uaa", verb, *arguments]))
    else:
        os.execv(PROGRAMS / "uaa", ["uaa", verb, *arguments])


if __name__ == "__main__":
    main(*sys.argv[1:])
