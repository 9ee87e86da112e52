"""Builds the Pd library, the Max package and the plug-in for every platform, and checks them."""

import re
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]


class PackagingError(Exception):
    """A build failed, or what it made must not be shipped."""


def pd_headers() -> Path:
    """The folder in which the native build found Pd's headers. They serve every platform."""
    cache = ROOT / "build/CMakeCache.txt"
    text = cache.read_text("utf-8") if cache.exists() else ""
    if found := re.search(r"^PD_INCLUDE_DIR:\w+=(.+)(?<!-NOTFOUND)$", text, re.MULTILINE):
        return Path(found[1])
    raise PackagingError("Pd's headers have not been found yet: run `make library`")
