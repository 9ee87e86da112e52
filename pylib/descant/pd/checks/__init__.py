"""Checks that any Pd object should pass, whatever it does."""

import re
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from dataclasses import replace
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from ...core import DescantError
from ...core.arrays import mono
from ..describing import NotCreatedError, describe
from ..launch import Box, Folder, Folders, locate, words_for
from ..messages import Timed, sends_of
from ..process import PdError
from ..runner import array_contents
from . import abuse, sound
from .report import Finding, Report
from .showing import write_patch
from .subject import TIMEOUT, Fault, Skipped, Stopped, Subject
from .trial import Trial

__all__ = ["CHECKS", "Finding", "Report", "check"]

# The checks after that of the lifecycle end by deleting the object if that is safe.
CHECKS: dict[str, Callable[[Subject], str]] = {
    "cpu": sound.cpu,
    "lifecycle": abuse.lifecycle,
    "blocks": sound.blocks,
    "rates": sound.rates,
    "buffers": sound.buffers,
    "instances": sound.instances,
    "nan": sound.nan,
    "denormals": sound.denormals,
    "realtime": sound.realtime,
    "messages": abuse.messages,
    "arguments": abuse.arguments,
    "help": abuse.help_patch,
}
# Loading may take this many times the patience that there is with any later step.
_LOADING = 3
_LEAST_PATIENCE = 0.25


def _words(words: str | Iterable[str]) -> list[str]:
    return words.replace(",", " ").split() if isinstance(words, str) else list(words)


def _chosen(only: str | Iterable[str], skip: str | Iterable[str]) -> list[str]:
    only, skip = _words(only), _words(skip)
    for name in sorted({*only, *skip} - set(CHECKS)):
        raise DescantError(f"there is no check {name}: choose from {', '.join(CHECKS)}")
    return [name for name in CHECKS if name in (only or CHECKS) and name not in skip]


def _count(kinds: str, what: str) -> str:
    return f"{what} {' '.join(kinds)}" if kinds else f"no {what}"


def _creation(subject: Subject) -> str:
    trial, patience, started = Trial(subject.box, "", 0.1), subject.patience, time.monotonic()
    subject.patience *= _LOADING
    try:
        found = subject.description = describe(
            subject.box, options=subject.arguments, timeout=TIMEOUT, environment=subject.variables
        )
    except NotCreatedError as error:
        said = [line for line in error.console.splitlines() if not line.startswith("verbose")]
        cause = f"Pd says: {said[0]}" if said else "it is not on Pd's path, or needs arguments"
        raise Fault(f"it cannot be created: {cause}", trial) from error
    except PdError as error:
        raise subject.stopped(error, trial, "as it is created") from error
    subject.patience = patience + 2 * (time.monotonic() - started)
    for inlet in (send.target for send in [*subject.setup, *subject.later]):
        if isinstance(inlet, int) and inlet >= len(found.inlets):
            raise DescantError(f"[{subject.box}] has too few inlets for a message to inlet {inlet}")
    return f"{_count(found.inlets, 'inlets')}; {_count(found.outlets, 'outlets')}"


def check(
    box: Box,
    *,
    messages: Iterable[Timed] = (),
    sound: ArrayLike | None = None,
    arrays: Mapping[str, ArrayLike] | None = None,
    only: str | Iterable[str] = (),
    skip: str | Iterable[str] = (),
    spare: str | Iterable[str] = (),
    strict: bool = False,
    trust: bool = False,
    patience: float = 1,
    patches: Folder | None = None,
    path: Folders = (),
    libraries: str | Iterable[str] = (),
) -> Report:
    """Put one object through the `CHECKS`. Its crashes and hangs are findings, and raise nothing.

    box, arrays, path: as for `run`.
    messages: as for `run`. Those at time 0 set the object up for every check, and the later ones
        are played in the check `realtime`.
    sound: what its first signal inlet hears, at 44.1 kHz. By default, a tone with some noise.
    only, skip: names of checks.
    spare: selectors that are not to be sent to it.
    strict: a note is a failure too.
    trust: do not confine Pd, and send every message even so.
    patience: the seconds of CPU that one message or tick may take before it counts as a hang.
    patches: the folder for the patches that show failures. By default, a new temporary one.
    libraries: for Pd to load first, as with `-lib`.
    """
    text, folders = locate(box, path)
    chosen, sends = _chosen(only, skip), sends_of(messages)
    libraries = [libraries] if isinstance(libraries, str) else list(libraries)
    if not 0 < patience < np.inf:
        raise DescantError(f"patience must be a positive number of seconds, not {patience}")
    if sound is not None and not np.size(sound):
        raise DescantError("the sound is empty")
    for folder in (folder for folder in folders if not folder.is_dir()):
        raise DescantError(f"{folder} is not a folder")
    subject = Subject(
        text,
        words_for(folders, [word for name in libraries for word in ("-lib", name)]),
        setup=[send for send in sends if send.time <= 0],
        later=[send for send in sends if send.time > 0],
        arrays={name: array_contents(name, values) for name, values in (arrays or {}).items()},
        sound=None if sound is None else mono(sound),
        spared=_words(spare),
        patience=patience,
        trusted=trust,
    )
    # This raises if there is no Pd to use, which is no fault of the object's. It must be known
    # before the object is loaded, since only the probe confines Pd.
    _ = subject.may_be_told_anything
    return _Examination(subject, strict, patches, folders, libraries).report(chosen)


class _Examination:
    def __init__(
        self,
        subject: Subject,
        strict: bool,
        patches: Folder | None,
        path: list[Path],
        libraries: list[str],
    ) -> None:
        self._subject, self._strict, self._path, self._libraries = subject, strict, path, libraries
        self._patches = None if patches is None else Path(patches)
        self._findings: list[Finding] = []

    def _patch(self, name: str, fault: Fault) -> Path:
        if fault.file:
            return fault.file
        self._patches = self._patches or Path(tempfile.mkdtemp(prefix="descant-check-"))
        # Pd spells other characters of an object's name in this way too.
        words = self._subject.box.replace(" ", "_")
        stem = re.sub(r"[^\w~.-]", lambda found: f"0x{ord(found[0]):02x}", words)[:80]
        file = self._patches / f"{stem}-{name}.pd"
        write_patch(file, replace(fault, box=self._subject.box), self._path, self._libraries)
        return file

    def _try(self, name: str, method: Callable[[Subject], str]) -> Fault | None:
        try:
            self._findings.append(Finding(name, "pass", method(self._subject)))
        except Skipped as reason:
            self._findings.append(Finding(name, "skip", str(reason)))
        except Fault as fault:
            if isinstance(fault, Stopped) and fault.hung:
                # It has failed in any case, and may hang in every other check as well.
                self._subject.patience = max(self._subject.patience / 2, _LEAST_PATIENCE)
            failed = self._strict or fault.status == "FAIL"
            try:
                patch = self._patch(name, fault) if failed else None
            except DescantError as error:
                patch, fault.detail = None, f"{fault.detail} (no patch: {error})"
            self._findings.append(Finding(name, "FAIL" if failed else "note", fault.detail, patch))
            return fault
        return None

    def report(self, chosen: list[str]) -> Report:
        """If the object cannot even be made and run, no other check could tell anything."""
        if not self._try("creation", _creation) and not self._try("dsp", sound.running):
            for name in chosen:
                self._try(name, CHECKS[name])
        return Report(self._subject.box, self._findings, self._subject.cpu)
