"""The object under test: it runs trials in a confined Pd, and remembers what is known of it."""

import contextlib
import functools
import os
import re
import sys
import tempfile
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

import numpy as np

from ..describing import Description
from ..launch import launch
from ..messages import Message, Samples, Send
from ..patchtext import Canvas, read_box
from ..probe import ProbeRig, library
from ..process import PdError, errors_in
from .report import Status
from .trial import RATE, Trial, TrialPatch

SECONDS = 0.4
# A last resort. The probe's watchdog ends a hang much sooner, except on Windows.
TIMEOUT = 10 if os.name == "nt" else 120

_HEAP_WORDS = re.compile(
    r"^(free|malloc|realloc|munmap_chunk)(\(\))?: |^corrupted |^double free", re.M
)


@dataclass
class Fault(Exception):  # noqa: N818
    """A check raises this. Its patch draws the `signal`th recording, beside the `expected` one."""

    detail: str
    trial: Trial
    status: Status = "FAIL"
    signal: int = 0
    expected: Samples | None = None
    advice: str = ""
    variables: str = ""
    box: str = ""
    file: Path | None = None


@dataclass
class Stopped(Fault):
    """Pd has crashed or hung, after the messages of the time `reached`."""

    reached: float = 0
    hung: bool = False


class Skipped(Exception):  # noqa: N818
    """The check does not apply, for this reason."""


@dataclass(frozen=True)
class Outcome:
    """`ticks` has the seconds of each DSP tick, and whether it met a denormal number."""

    signals: list[Samples]
    kept: list[Samples]
    messages: list[Message]
    ticks: Samples
    calls: dict[str, float]
    errors: list[str]
    guarded: bool


@functools.lru_cache(16)
def stimulus(seconds: float, seed: int = 0) -> Samples:
    """A tone for whatever listens for pitch, with noise so that no two samples are alike."""
    time = np.arange(round(seconds * RATE)) / RATE
    tone = np.sin(2 * np.pi * 220 * (1 + seed / 3) * time)
    noise = np.random.default_rng(seed).uniform(-1, 1, len(time))
    return (0.05 + 0.4 * tone + 0.04 * noise).astype(np.float32)


@functools.cache
def _heap_debugger() -> Path | None:
    """From version 2.34 on, the GNU C library keeps its checks in another file beside its own."""
    with contextlib.suppress(OSError):
        if found := re.search(r"(/\S+)/libc\.so\.6", Path("/proc/self/maps").read_text()):
            return next(Path(found[1]).glob("libc_malloc_debug.so.0"), None)
    return None


def _heap_checks() -> dict[str, str]:
    """The C library then spoils freed memory, and aborts at a write past the end of a block."""
    if sys.platform != "linux":
        return {"MallocScribble": "1"} if sys.platform == "darwin" else {}
    variables = {"MALLOC_CHECK_": "3", "MALLOC_PERTURB_": "165"}
    # A sanitizer that the user has preloaded does it better.
    if _heap_debugger() and not os.environ.get("LD_PRELOAD"):
        variables["LD_PRELOAD"] = str(_heap_debugger())
    return variables


def what_happened(error: PdError) -> str:
    if error.hung:
        return "Pd hangs"
    if _HEAP_WORDS.search(error.console):
        return f"it corrupts memory, and Pd crashes with {error.signal}"
    if found := re.search(r"SUMMARY: (\w+Sanitizer: .*)|(runtime error: .*)", error.console):
        return f"Pd stops with {found[1] or found[2]}"
    happened = error.reason.replace("crashed", "crashes").replace("ended", "ends")
    return re.sub(r" \(.*\)", "", happened).replace("quit before the end", "quits")


@dataclass
class Subject:
    """`setup` is sent at the start of each trial, and `later` only in that of real time."""

    box: str
    arguments: list[str]
    setup: list[Send]
    later: list[Send]
    arrays: Mapping[str, Samples]
    sound: Samples | None
    spared: Sequence[str]
    patience: float
    trusted: bool
    description: Description = field(init=False)
    # What the first checks find out for the later ones.
    inlets_in_use: list[int] = field(default_factory=list)
    ordinary: Outcome = field(init=False)
    cost: float = 0
    cpu: float | None = None
    can_be_deleted: bool = True

    @property
    def variables(self) -> dict[str, str]:
        confinement = {} if self.trusted else {"DESCANT_PROBE_CONFINE": "1", "TMPDIR": "."}
        own = {"DESCANT_PROBE_PATIENCE": str(self.patience), "DESCANT_HOME": "."}
        return {**_heap_checks(), **own, **confinement}

    @contextlib.contextmanager
    def rig(self, seconds: float = 0, rate: int = RATE) -> Iterator[ProbeRig]:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            yield ProbeRig(Path(folder), rate, round(seconds * rate), dsp=False)

    @functools.cached_property
    def may_be_told_anything(self) -> bool:
        """Whether a message such as `write` could do no harm. The object is not loaded to ask."""
        with self.rig() as rig:
            launch(rig, [], TIMEOUT, self.variables)
            return self.trusted or bool(rig.logged("loaded")[0][2])

    @functools.cached_property
    def help_text(self) -> str:
        file = self.description.help
        return file.read_text(encoding="utf-8", errors="replace") if file else ""

    def help_mentions(self, words: str) -> bool:
        comments = re.findall(r"#X text -?\d+ -?\d+ (.*?)(?<!\\);", self.help_text, re.DOTALL)
        return bool(
            re.search(rf"\b({words})", " ".join([self.description.name, *comments]), re.IGNORECASE)
        )

    @property
    def atoms(self) -> list[float | str]:
        return read_box(self.box)

    @property
    def signal_inlets(self) -> list[int]:
        return [k for k, kind in enumerate(self.description.inlets) if kind == "~"]

    def need_signals(self) -> None:
        if "~" not in self.description.inlets + self.description.outlets:
            raise Skipped("it has no signals")

    def affordable(self, least: float, most: float, cpu_seconds: float) -> float:
        """As many seconds of sound as take about that much of the processor's time."""
        return float(np.clip(cpu_seconds / max(self.cost, 1e-9), least, most))

    def sounds(self, inlets: Sequence[int], seconds: float, seed: int = 0) -> dict[int, Samples]:
        sounds = {inlet: stimulus(seconds, seed + inlet) for inlet in inlets}
        if self.sound is not None and inlets and not seed:
            sounds[inlets[0]] = np.resize(self.sound, len(sounds[inlets[0]]))
        return sounds

    def trial(self, seconds: float = SECONDS, sends: Sequence[Send] = (), **changes: Any) -> Trial:
        """The ordinary trial, with further messages and other changes."""
        sounds = self.sounds(self.inlets_in_use, seconds)
        outlets, messages = self.description.outlets, [*self.setup, *sends]
        return replace(Trial(self.box, outlets, seconds, sounds, messages, self.arrays), **changes)

    def run(
        self, trial: Trial, when: str, guard: bool = False, delete: bool = True, record: bool = True
    ) -> Outcome:
        """If Pd crashes or hangs, the fault's words begin with `when`."""
        with self.rig(trial.seconds + 0.002, trial.rate) as rig:
            patch = TrialPatch(trial, "sound", Canvas())
            for box, outlet in [*patch.outputs, *patch.kept] * record:
                patch.canvas.add(rig.recorder(), box, outlet)
            for outlet in (k for k, kind in enumerate(trial.outlets) if kind == "m"):
                rig.log(patch.canvas, patch.subject, outlet)
            rig.watch(patch.canvas)
            for name, data in patch.files.items():
                rig.put(name, data)
            # Only when memory is freed does the C library look whether it has been overrun.
            ending = [Send(trial.seconds, "pd", ("dsp", 0))]
            if delete and self.can_be_deleted:
                ending.append(Send(trial.seconds, "pd-descant-subject", ("clear",)))
            rig.schedule([*patch.score(), *ending])
            variables = self.variables
            if guard and library("descant_guard.so").exists():
                # The loader would split a path at its spaces.
                rig.put("guard.so", library("descant_guard.so").read_bytes())
                variables["LD_PRELOAD"] = f"{os.environ.get('LD_PRELOAD', '')} ./guard.so"
            try:
                console = launch(rig, ["-r", str(trial.rate), *self.arguments], TIMEOUT, variables)
            except PdError as error:
                reached = max((ms / 1000 for [ms] in rig.logged("reached")), default=0)
                raise self.stopped(error, trial, when, reached) from error
            signals, count = rig.recorded(whole=True), len(patch.outputs)
            return Outcome(
                signals[:count],
                signals[count:],
                rig.messages(),
                rig.ticks(),
                {name: ms / 1000 for ms, name in rig.logged("call")},
                errors_in(console),
                bool(rig.logged("guarded")),
            )

    def stopped(self, error: PdError, trial: Trial, when: str, reached: float = 0) -> Stopped:
        fault = Stopped(f"{when}, {what_happened(error)}", trial, reached=reached, hung=error.hung)
        if not error.hung:
            fault.variables = " ".join(f"{name}={value}" for name, value in _heap_checks().items())
        if reached > trial.seconds - 1 / trial.rate > 0:
            fault.advice = "It happens when memory is freed: turn DSP off, and close this patch."
        return fault
