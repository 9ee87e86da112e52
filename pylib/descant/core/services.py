"""Single functions of the core, with Python's types."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from .arrays import Frames, Signal
from .binding import c_string, call, ffi, lib, text
from .module import Event, Module

MIN_RATE: int = lib.DSC_MIN_RATE
MAX_RATE: int = lib.DSC_MAX_RATE
# Room for 10 ms at the highest rate of a file.
_STRETCHED_FRAMES = 16384

key_signature: Callable[[int, bool], int] = lib.dsc_key_signature
"""From a root, and whether it is minor, to fifths above C."""
spell: Callable[[int, bool, int], int] = lib.dsc_spell
"""From a signature, whether it is minor, and a MIDI note, to fifths above C."""
nearest_in_scale: Callable[[float, int, int], float] = lib.dsc_nearest_in_scale
"""From a MIDI pitch, and the numbers of pitchcorrect~'s `scale` and `key`."""
read_instrument_table = lib.dsc_instrument_read_table


def spell_root(signature: int, root: int, quality: str) -> int:
    """A chord's root, in fifths above C. A quality that is not known counts as major."""
    return int(lib.dsc_spell_root(signature, root, c_string(quality)))


def spell_over(signature: int, minor: bool, pitch: int, root: int, quality: str) -> int:
    """A MIDI note that sounds over a chord, in fifths above C."""
    return int(lib.dsc_spell_over(signature, minor, pitch, root, c_string(quality)))


def named_pitch(name: str) -> float | None:
    """The MIDI note of a name such as F#4."""
    return None if math.isnan(pitch := lib.dsc_named_pitch(c_string(name))) else float(pitch)


def tail_seconds(harmonizer: Module) -> float:
    """How long its delays and its reverb ring on."""
    return float(lib.dsc_harmonizer_tail_seconds(lib.dsc_settings_of(harmonizer._module)))


def scale_of_mode(mode: float, scale: float = 0) -> str:
    """The scale that a harmonizer keeps to, from the numbers of its `mode` and its `scale`."""
    return text(lib.dsc_harmonizer_scale(int(mode), int(scale)))


def lag_depths(detector: Module, points: int) -> Signal:
    depth = np.empty(points, np.float32)
    lib.dsc_curve(detector._module, ffi.from_buffer("float[]", depth), points)
    return depth


def in_place(
    module: Module, inputs: Sequence[Signal], outputs: Sequence[Signal]
) -> Callable[[], list[Event]]:
    """A function that processes the same blocks of memory at each call, with no copy.

    Inlets beyond the `inputs` hear silence.
    """
    buffers = [ffi.from_buffer("float[]", block) for block in (*inputs, *outputs)]
    silent = [ffi.NULL] * (module._inputs - len(inputs))
    sources = ffi.new("float *[]", buffers[: len(inputs)] + silent)
    sinks = ffi.new("float *[]", buffers[len(inputs) :])

    def process() -> list[Event]:
        lib.dsc_process(module._module, sources, sinks, len(buffers[0]))
        return module._take_events() if lib.dsc_has_events(module._module) else []

    return process


def align(reference: NDArray[np.float64], sung: NDArray[np.float64]) -> NDArray[np.int32]:
    """For each MIDI pitch of a reference, the place in a take that goes with it. NaN is a rest."""
    ours, theirs = (ffi.from_buffer("double[]", line.astype(float)) for line in (reference, sung))
    places = np.zeros(len(reference), np.int32)
    call(lib.dsc_align, ours, len(ours), theirs, len(theirs), ffi.from_buffer("int32_t[]", places))
    return places


def crossfade(leaving: Frames, entering: Frames) -> Frames:
    """Joins the middle thirds of two float32 sounds, with no click and no dip in level."""
    join = np.empty_like(leaving[: len(leaving) // 3])
    starts = (ffi.from_buffer("float[]", sound[len(join) :]) for sound in (leaving, entering))
    call(lib.dsc_join, *starts, ffi.from_buffer("float[]", join), *join.shape)
    return join


def time_stretch(
    blocks: Iterable[tuple[Frames, Signal]], sample_rate: float, channels: int, tempo: float
) -> Iterator[Signal]:
    """Each block comes with the mix of its channels, by which all of them are spliced."""
    stretcher = call(lib.dsc_stretch_create, sample_rate, channels, tempo)
    stretcher = ffi.gc(stretcher, lib.dsc_stretch_destroy)
    out = np.empty((_STRETCHED_FRAMES, channels), np.float32)

    def ready() -> Iterator[Signal]:
        while frames := lib.dsc_stretch_read(stretcher, ffi.from_buffer("float[]", out), len(out)):
            yield out[:frames].copy()

    for block, mix in blocks:
        sound = ffi.from_buffer("float[]", np.ascontiguousarray(block, np.float32))
        call(lib.dsc_stretch_write, stretcher, sound, ffi.from_buffer("float[]", mix), len(block))
        yield from ready()
    call(lib.dsc_stretch_finish, stretcher)
    yield from ready()
