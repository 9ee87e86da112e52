"""Comparing a sound with one that was stored when it was known to be right."""

from pathlib import Path

import numpy as np
import soundfile
from numpy.typing import ArrayLike, NDArray

from ..core import PathName, blaming
from ..core.arrays import columns
from ..io.outputs import check_output, replacing
from ..views.plot import save_figure

Frames = NDArray[np.float64]

_STORED, _NEW, _WRONG = "#1558a8", "#e07b1a", "#c8283c"
_MOST_POINTS = 4000
_CLOSE_UP = 100


def store_sound(sound: ArrayLike, file: PathName, sample_rate: int = 44100) -> None:
    """As a WAV file of floats, which keeps every bit."""
    frames = columns(sound)
    with replacing(check_output(file, [], [".wav"], sound=True), sound=True) as scratch:
        kind = "DOUBLE" if frames.dtype == np.float64 else "FLOAT"
        soundfile.write(scratch, frames, sample_rate, kind, format="WAV")


def _errors(stored: Frames, new: Frames) -> Frames:
    """NaN matches only NaN."""
    same = (stored == new) | (np.isnan(stored) & np.isnan(new))
    with np.errstate(invalid="ignore", over="ignore"):
        return np.where(same, 0, np.nan_to_num(np.abs(stored - new), nan=np.inf, posinf=np.inf))


def _decibels(level: ArrayLike) -> Frames:
    return np.asarray(20 * np.log10(np.clip(level, 1e-10, 1e10)))


def _draw(
    picture: Path, title: str, stored: Frames, new: Frames, rate: int, first: int, limit: float
) -> None:
    """One channel of each: the whole, the difference, and the samples where they part."""
    from matplotlib.figure import Figure

    figure = Figure(figsize=(10, 7), layout="constrained")
    whole, difference, close = figure.subplots(3)
    figure.suptitle(title, fontsize=10, wrap=True, parse_math=False)
    step = max(1, max(len(stored), len(new)) // _MOST_POINTS)
    for label, signal, colour in (("stored", stored, _STORED), ("now", new, _NEW)):
        shown = np.where(np.abs(signal) < 1e30, signal, np.nan)
        starts = np.arange(0, len(shown), step)
        ends = [extreme.reduceat(shown, starts) for extreme in (np.fmin, np.fmax) if len(shown)]
        line = {"color": colour, "label": label, "alpha": 0.7}
        whole.plot(np.repeat(starts, 2) / rate, np.array(ends).T.ravel(), linewidth=0.8, **line)
        near = np.arange(max(0, first - _CLOSE_UP // 4), min(len(shown), first + _CLOSE_UP))
        close.plot(near, shown[near], ".-", linewidth=0.8, **line)
    errors = _errors(stored[: len(new)], new[: len(stored)])
    if len(errors):
        starts = np.arange(0, len(errors), step)
        levels = _decibels(np.maximum.reduceat(errors, starts))
        difference.plot(starts / rate, levels, color=_WRONG, linewidth=0.8)
    difference.axhline(_decibels(limit), color="grey", linestyle="--", label="tolerance")
    difference.sharex(whole)
    close.axvline(first, color=_WRONG, linewidth=0.8)
    whole.set(xlabel="seconds", ylabel="signal")
    difference.set(xlabel="seconds", ylabel="difference, dB")
    close.set(xlabel="samples, where they first differ", ylabel="signal")
    whole.legend(loc="upper right")
    difference.legend(loc="upper right")
    save_figure(figure, picture)


def assert_sounds_like(
    sound: ArrayLike,
    file: PathName,
    *,
    sample_rate: int = 44100,
    tolerance: float = 1e-5,
    failures: PathName | None = None,
) -> None:
    """Raise AssertionError unless each sample is within `tolerance` of that in the file.

    sound: one signal, or several, such as a result's `signals`.
    failures: where the new sound and a picture of the difference go; by default, beside the file.
    """
    __tracebackhide__ = True
    file, new = Path(file), columns(sound).astype(float)
    reading = f"cannot read {file}"
    with blaming(reading), blaming(reading, soundfile.SoundFileError), file.open("rb") as opened:
        stored, rate = soundfile.read(opened, always_2d=True)
    length, count = min(len(stored), len(new)), min(stored.shape[1], new.shape[1])
    errors = _errors(stored[:length, :count], new[:length, :count])
    wrong = np.argwhere(errors > tolerance)
    first, channel = wrong[0] if len(wrong) else (length, 0)
    problems = [
        f"it has {ours} {what}, not {theirs}"
        for what, ours, theirs in (
            ("samples a second", sample_rate, rate),
            ("channels", new.shape[1], stored.shape[1]),
            ("frames", len(new), len(stored)),
        )
        if ours != theirs
    ]
    if len(wrong):
        problems.append(
            f"{len(wrong)} samples are out by up to {errors.max():.3g}, the first at "
            f"{first / rate:.4f} s in channel {channel + 1}: "
            f"{new[first, channel]:.7g}, not {stored[first, channel]:.7g}"
        )
    if not problems:
        return
    words = f"the sound differs from {file.name}: {'; '.join(problems)}"
    stem = Path(failures or file.parent) / file.stem
    picture, now = Path(f"{stem}-difference.png"), Path(f"{stem}-now.wav")
    store_sound(sound, now, sample_rate)
    _draw(picture, words, stored[:, channel], new[:, channel], rate, int(first), tolerance)
    raise AssertionError(f"{words}\nSee {picture}, and hear {now}")
