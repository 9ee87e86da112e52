"""Transposing and correcting whole recordings."""

import itertools
from collections.abc import Callable, Mapping, Sequence
from typing import TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..core import DescantError, Module, PathName, PathNames, Setting, Signal
from ..core.paths import paths_in
from ..io.blocks import Progress
from ..io.encoding import check_target
from ..io.recording import Recording
from ..io.source import Samples, Source
from ..processors.advice import warn_of_idle
from ..processors.shifters import PitchCorrect, Voices
from .render import Job, Rendered, write_like
from .tracking import guided

M = TypeVar("M", bound=Module)


def _job(source: Source, modules: Sequence[M], run: Callable[[M, Signal], Signal]) -> Job:
    """One module takes the mix. Several all follow the mix's pitch, and take mid and side: left and
    right would be shifted in different phases, which scatters what was in the centre."""
    readers = source.channel_readers(rotated=True) if len(modules) > 1 else []

    def process(mix: Signal) -> Signal:
        blocks = [reader.take(len(mix)) for reader in readers] or [mix]
        sound = np.column_stack(list(map(run, modules, blocks)))
        return np.asarray(sound @ source.axes.T, np.float32) if readers else sound

    return Job(guided(source, modules, process), len(modules), modules[0].latency)


def _shifting(
    source: Source, channels: int, semitones: float, parameters: Mapping[str, Setting]
) -> Job:
    voices = [Voices(source.sample_rate, voices=1, **parameters) for _ in range(channels)]
    try:
        for voice in voices:
            voice.set(intervals=[semitones])
    except DescantError as error:
        raise DescantError(f"semitones must be -24 to 24, not {semitones}") from error
    warn_of_idle(voices[0], parameters)
    return _job(source, voices, Voices.process)


def _correcting(
    source: Source, channels: int, scala: PathNames, parameters: Mapping[str, Setting]
) -> Job:
    settings = {"lookahead": 20, **parameters}
    correctors = [PitchCorrect(source.sample_rate, **settings) for _ in range(channels)]
    for path, corrector in itertools.product(paths_in(scala), correctors):
        corrector.read(path)
    warn_of_idle(correctors[0], parameters)
    return _job(source, correctors, lambda each, block: each.process(block).sound)


def transpose(
    samples: ArrayLike, sample_rate: float, semitones: float, **parameters: Setting
) -> Signal:
    """Change the pitch of an array. The result has its shape, and lines up with it.

    The keywords are those of `Voices`, such as `engine` and `formant`.
    """
    source = Samples(samples, sample_rate)
    return _shifting(source, source.channels, semitones, parameters).array(source)


def correct(
    samples: ArrayLike, sample_rate: float, *, scala: PathNames = (), **parameters: Setting
) -> Signal:
    """Tune an array. The result has its shape, and lines up with it.

    The keywords are those of `PitchCorrect`. `scala` is a .scl file, and perhaps a .kbm after it.
    There is no need to hurry, so `lookahead` defaults to 20 ms.
    """
    source = Samples(samples, sample_rate)
    return _correcting(source, source.channels, scala, parameters).array(source)


def shift_file(
    source: PathName,
    target: PathName,
    semitones: float,
    *,
    stereo: bool = False,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """`transpose` for a file, in constant memory. It writes mono, or with `stereo` all channels."""
    recording = Recording.of(source)
    path = check_target(target, [source])
    job = _shifting(recording, recording.channels if stereo else 1, semitones, parameters)
    markers = recording.tags.markers.transposed(semitones)
    return write_like(recording, [path], job.blocks(recording, progress), job.channels, markers)


def correct_file(
    source: PathName,
    target: PathName,
    *,
    scala: PathNames = (),
    stereo: bool = False,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """`correct` for a file, in constant memory. It writes mono, or with `stereo` all channels."""
    recording = Recording.of(source)
    check_target(target, [source, *(scala := paths_in(scala))])
    job = _correcting(recording, recording.channels if stereo else 1, scala, parameters)
    return job.write(recording, target, progress)
