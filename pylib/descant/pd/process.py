"""Starting Pd and reading its console."""

import os
import re
import shutil
import signal
import subprocess
from collections.abc import Mapping, Sequence
from pathlib import Path

HEADLESS = ("-nogui", "-batch", "-noprefs", "-noaudio", "-nomidi", "-nrt", "-stderr")

_HUNG = 124  # the status with which the probe's watchdog ends Pd
_CONSOLE_LETTERS = 4000


class PdError(RuntimeError):
    """Pd is missing, crashed or hung, or the object could not be created or connected.

    `reason` is the first line. `signal` names the signal of a crash, such as "SIGSEGV".
    """

    def __init__(
        self, reason: str = "", console: str = "", signal: str | None = None, hung: bool = False
    ) -> None:
        super().__init__(f"{reason}:\n{console[-_CONSOLE_LETTERS:]}" if console else reason)
        self.reason, self.console, self.signal, self.hung = reason, console, signal, hung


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


def _ending(status: int, console: str) -> PdError:
    if status == _HUNG:
        return PdError("Pd hung", console, hung=True)
    # A shell that has started Pd reports a signal as 128 and its number.
    number = -status if status < 0 else status - 128
    if os.name != "nt" and number in set(signal.Signals):
        name = signal.Signals(number).name
        return PdError(f"Pd crashed with {name} ({signal.strsignal(number)})", console, name)
    return PdError(f"Pd ended with status {hex(status) if status > 255 else status}", console)


def run_pd(
    arguments: Sequence[str],
    folder: Path,
    timeout: float,
    environment: Mapping[str, str] | None = None,
) -> str:
    """Run Pd as fast as it can go, with no devices or preferences. Returns the console."""
    program, stopped = find_pd(), False
    try:
        process = subprocess.Popen(
            [program, *HEADLESS, *arguments],
            cwd=folder,
            # The instrument must neither take nor change the settings of a real stage.
            env={"DESCANT_HOME": str(folder), **os.environ, **(environment or {})},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
        )
    except OSError as error:
        raise PdError(f"{program} cannot be started: {error.strerror}") from error
    with process:
        try:
            printed = process.communicate(timeout=timeout)[0]
        except subprocess.TimeoutExpired as error:
            printed, stopped = error.output or b"", True
        finally:
            process.kill()
    console = re.sub(r"\r\n?", "\n", printed.decode(errors="replace"))
    if stopped:
        raise PdError(f"Pd did not finish within {timeout:g} s", console, hung=True)
    if process.returncode:
        raise _ending(process.returncode, console)
    return console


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
