"""A take's sound with its harmony, from any place on."""

from collections.abc import Iterator

import numpy as np

from ..core import Contour, Signal
from ..core.arrangement import sing_steps
from ..core.tracker import NamedNotes
from ..io.blocks import only_first, processed, without_first, working_rate
from ..processors.harmonizer import Harmonizer
from .history import State
from .planning import Plan, melody_of
from .reshape import RenderContext

# The voices need this much sound to be in full song.
_RUN_UP_SECONDS = 0.25
_SOUND = {"align": 1, "humanize": 0.3}


def _guide(contour: Contour, melody: NamedNotes) -> Contour:
    """The contour with the take's own notes, which the user may have split, joined or moved."""
    readings = contour._readings.copy()
    readings["note"] = 0
    for number, note in enumerate(melody.notes, 1):
        part = readings[contour.between(note.start, note.end)]
        part["note"], part["velocity"] = number, note.velocity
    melody.label(readings)
    return Contour(readings)


def harmonized(
    context: RenderContext, state: State, contour: Contour, plan: Plan, start: int = 0
) -> Iterator[Signal]:
    """Stereo blocks, from the frame `start` to the end."""
    rate, first = working_rate(context.rate), max(0, start - round(_RUN_UP_SECONDS * context.rate))
    audio, harmony, origin = state.audio, state.harmony, first / context.rate
    harmonizer = Harmonizer(rate, **harmony.settings, **_SOUND)
    _guide(contour, melody_of(state.notes, harmony.tonality.name)).guide(harmonizer, origin)
    sing_steps(harmonizer, ((s.start - origin, s.lead, s.voices) for s in plan.steps))

    heard = context.mix(audio, first)
    pieces = (piece for block in heard for piece in np.array_split(block, 1 + len(block) // 4096))
    made = processed(pieces, context.rate, harmonizer.process, harmonizer.latency)
    return only_first(audio.frames - start, without_first(start - first, made))
