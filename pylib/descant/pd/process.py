"""Starting Pd and reading its console."""

import os
import re
import shutil
import subprocess
from collections.abc import Sequence
from pathlib import Path

HEADLESS = ("-nogui", "-batch", "-noprefs", "-noaudio", "-nomidi", "-nrt", "-stderr")


class PdError(RuntimeError):
    """Pd is missing, crashed or hung, or the object could not be created or connected."""


def find_pd() -> str:
    """The program that the environment variable PD names, or else Pd in its usual places."""
    if named := os.environ.get("PD"):
        if found := shutil.which(named):
            return str(Path(found).absolute())
        raise PdError(f"the variable PD names {named}, which is not a program")
    apps = sorted(Path("/Applications").glob("Pd*.app/Contents/Resources/bin/pd"))
    if found := shutil.which("pd") or (str(apps[-1]) if apps else None):
        return found
    raise PdError("Pd was not found: install Pure Data, or set the variable PD to its program")


def run_pd(arguments: Sequence[str], folder: Path, timeout: float) -> str:
    """Run Pd as fast as it can go, with no devices or preferences. Returns the console."""
    try:
        done = subprocess.run(
            [find_pd(), *HEADLESS, *arguments],
            cwd=folder,
            # The instrument must neither take nor change the settings of a real stage.
            env={"DESCANT_HOME": str(folder), **os.environ},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            encoding="utf-8",
            errors="replace",
            timeout=timeout,
            check=False,
        )
    except subprocess.TimeoutExpired as error:
        raise PdError(f"Pd did not finish within {timeout:g} s") from error
    if done.returncode:
        raise PdError(f"Pd ended with status {done.returncode}:\n{done.stderr[-2000:]}")
    return done.stderr


def errors_in(console: str) -> list[str]:
    """Pd marks its errors, but reports a missing object or a failed cord in other ways."""
    errors = []
    lines = [re.sub(r"^verbose\(\d\): ", "", line) for line in console.splitlines()]
    for previous, line in zip(["", *lines], lines, strict=False):
        if "couldn't create" in line:
            errors.append(f"{previous.strip()}: couldn't create")
        elif line.startswith("error: ") or line.endswith("connection failed"):
            errors.append(line.removeprefix("error: "))
    return errors
