"""The machines that a build can be tried on: this one, or with DESCANT_CROSS the emulated ones.

`make package` sets that variable to `all`, or to the names of some platforms.
"""

import contextlib
import os
import platform
import shutil
import subprocess

import pytest
from packager.platforms import PLATFORMS

CROSS = os.environ.get("DESCANT_CROSS", "").split()
_CPU = {"x86_64": "amd64", "aarch64": "arm64"}.get(platform.machine(), platform.machine())
NATIVE = PLATFORMS.get(f"{platform.system()}-{_CPU}")


def chosen(names):
    """Those of the names, each of which begins with a platform's, that were asked for."""
    return [name for name in names if CROSS == ["all"] or name.startswith(tuple(CROSS))]


def need(program):
    if not shutil.which(program):
        pytest.fail(f"{program} is not installed; `make archives` builds without it", pytrace=False)


def steady_addresses():
    """What to start a program with, since ThreadSanitizer fails where addresses are very random."""
    start = ["setarch", platform.machine(), "-R"]
    return start * (subprocess.run([*start, "true"], capture_output=True).returncode == 0)


@contextlib.contextmanager
def wine(prefix):
    """Keeps one server up, so that each program starts quickly, and off the user's own prefix."""
    need("wine")
    prefix.mkdir(parents=True, exist_ok=True)
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("WINEPREFIX", str(prefix))
        patch.setenv("WINEDEBUG", "-all")
        patch.setenv("LC_ALL", "C.UTF-8")
        # Wine's services would hold a pipe open for as long as they ran.
        quietly = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL, "check": True}
        subprocess.run(["wineserver", "--persistent"], **quietly)
        try:
            subprocess.run(["wine", "wineboot"], **quietly)
            yield
        finally:
            subprocess.run(["wineserver", "--kill"], check=False)
            subprocess.run(["wineserver", "--wait"], check=False)
            shutil.rmtree(prefix)
