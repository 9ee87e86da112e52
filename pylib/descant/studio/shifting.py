"""Transposing and correcting whole recordings."""

from __future__ import annotations

import itertools
import os
from collections.abc import Iterable
from pathlib import Path

from ..core.arrays import Signal
from ..core.binding import Setting
from ..core.errors import DescantError
from ..io.blocks import Progress
from ..io.recording import Recording
from ..processors.shifters import PitchCorrect, Voices
from .render import Rendered, render, silence
from .tracking import guided


def shift_file(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    semitones: float,
    *,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """Shift a recording into a mono file of the same length, as `harmonize_file` would write it.

    The keywords are those of `Voices`, such as `engine` and `formant`.
    """
    recording = Recording(source)
    voice = Voices(recording.sample_rate, voices=1, **parameters)
    try:
        voice.set(intervals=[semitones])
    except DescantError as error:
        raise DescantError(f"semitones must be -24 to 24, not {semitones}") from error
    process = guided(recording, [voice], voice.process)
    return render(
        recording, Path(target), process, channels=1, latency=voice.latency, progress=progress
    )


def correct_file(
    source: str | os.PathLike[str],
    target: str | os.PathLike[str],
    *,
    scala: Iterable[str | os.PathLike[str]] = (),
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """Tune a recording into a mono file of the same length, as `harmonize_file` would write it.

    The keywords are those of `PitchCorrect`. `scala` is a .scl file, and perhaps a .kbm after it.
    A file has no need to hurry, so `lookahead` defaults to 20 ms.
    """
    recording = Recording(source)
    corrector = PitchCorrect(recording.sample_rate, **{"lookahead": 20, **parameters})
    for path in scala:
        corrector.read(path)

    def process(block: Signal) -> Signal:
        return corrector.process(block).sound

    if corrector.settings["key"] == "auto":
        # Heard once through, it knows the key from the first note of the second pass.
        listen = guided(recording, [corrector], process)
        for block in itertools.chain(recording.blocks(), silence(recording.sample_rate // 2)):
            listen(block)
    return render(
        recording,
        Path(target),
        guided(recording, [corrector], process),
        channels=1,
        latency=corrector.latency,
        progress=progress,
    )
