"""Where the cache lives, and how large it may grow."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class CacheSettings:
    redis_url: str  # empty for files
    cache_directory: Path
    cache_bytes: int
    workers: int  # processes that write to it
