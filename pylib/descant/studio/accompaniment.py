"""Feeding a harmonizer an instrument's recording, or a keyboard's."""

import collections
from collections.abc import Callable, Iterable

import numpy as np

from ..core import Signal
from ..io.blocks import BlockReader
from ..io.midi import KeyEvent
from ..io.source import Source
from ..processors.detectors import ChordDetect
from ..processors.harmonizer import Harmonizer


def following(harmonizer: Harmonizer, instrument: Source) -> Callable[[Signal], Signal]:
    """A file can be heard ahead, so that the voices change chord when the instrument does."""
    reader = BlockReader(instrument.blocks_at(harmonizer.sample_rate))
    reader.take(max(0, ChordDetect(harmonizer.sample_rate).latency - harmonizer.latency))
    return lambda block: harmonizer.process(block, reader.take(len(block)))


def playing(harmonizer: Harmonizer, keys: Iterable[KeyEvent]) -> Callable[[Signal], Signal]:
    rate = harmonizer.sample_rate
    waiting = collections.deque((round(key.time * rate) + harmonizer.latency, key) for key in keys)
    start = 0

    def process(block: Signal) -> Signal:
        nonlocal start
        pieces, done = [], 0
        while waiting and waiting[0][0] < start + len(block):
            frame, key = waiting.popleft()
            pieces.append(harmonizer.process(block[done : frame - start]))
            done = frame - start
            harmonizer.note(key.pitch, key.value)
        start += len(block)
        return np.concatenate([*pieces, harmonizer.process(block[done:])])

    return process
