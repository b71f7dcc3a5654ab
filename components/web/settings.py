"""Everything that a host can set, read from the environment. docs/hosting.md describes each."""

import getpass
import math
import os
import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from ..cache.settings import CacheSettings

# Each worker may reach 300 MB, so a large host's cores are not all taken unless it asks.
_MOST_DEFAULT_WORKERS = 8


class SettingError(ValueError):
    pass


@dataclass(frozen=True)
class Settings(CacheSettings):
    host: str
    port: int
    prefix: str  # begins and ends with a slash
    frame_ancestors: str

    @staticmethod
    def from_environment(environment: Mapping[str, str] = os.environ) -> "Settings":
        def text(name: str, default: str, pattern: str, allowed: str) -> str:
            value = environment.get(name, "").strip() or default
            if not re.fullmatch(pattern, value):
                raise SettingError(f"{name} must be {allowed}")
            return value

        def whole(name: str, default: int, high: int) -> int:
            allowed = f"a whole number from 1 to {high}"
            value = int(text(name, str(default), r"[0-9]{1,9}", allowed))
            if not 1 <= value <= high:
                raise SettingError(f"{name} must be {allowed}")
            return value

        prefix = text("UAA_PATH_PREFIX", "/", r"[\w~/-][\w.~/-]*", "a path such as /uaa").strip("/")
        user = os.geteuid() if hasattr(os, "geteuid") else getpass.getuser()
        # Always a directory of our own inside, since old files in it get deleted.
        parent = environment.get("UAA_CACHE_DIR") or _temporary_directory()
        return Settings(
            host=text("UAA_HOST", "127.0.0.1", r"[\w.:-]+", "a host name or an address"),
            port=whole("PORT", 8050, 65535),
            workers=whole("UAA_WORKERS", min(available_cores(), _MOST_DEFAULT_WORKERS), 256),
            prefix=f"/{prefix}/" if prefix else "/",
            frame_ancestors=text(
                "UAA_FRAME_ANCESTORS", "'none'", r"[\w.:/*' -]+", "origins with spaces between them"
            ),
            redis_url=text("UAA_REDIS_URL", "", r"|(rediss?|unix)://\S+", "a redis:// URL"),
            cache_directory=Path(parent) / f"uaa-cache-{user}",
            cache_bytes=whole("UAA_CACHE_MEGABYTES", 200, 10**6) * 10**6,
        )

    @property
    def address(self) -> str:
        return f"[{self.host}]:{self.port}" if ":" in self.host else f"{self.host}:{self.port}"


def _temporary_directory() -> str:
    try:
        return tempfile.gettempdir()
    except FileNotFoundError:  # nowhere is writable; the cache will say so, and stand aside
        return "/tmp"


def available_cores(cgroup: Path = Path("/sys/fs/cgroup")) -> int:
    """Those this process may run on, or fewer if its container has a quota."""
    cores = (
        len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    )
    for names in (["cpu.max"], ["cpu/cpu.cfs_quota_us", "cpu/cpu.cfs_period_us"]):
        try:
            quota, period = map(
                int, " ".join((cgroup / name).read_text() for name in names).split()
            )
        except (OSError, ValueError):  # no such file, or "max"
            continue
        if quota > 0:
            cores = min(cores, math.ceil(quota / period))
    return cores
