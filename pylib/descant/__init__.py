"""Track, shift and harmonize a voice, with the same C core as the Pure Data objects."""

__version__ = "0.3.0"

import importlib
from typing import TYPE_CHECKING

from .compat.names import MOVED
from .core.errors import DescantError, DescantWarning
from .core.module import MODULES, Module
from .core.parameters import Parameter
from .core.presets import Presets
from .processors.detectors import ChordDetect, HeardChord, LagCurve, Note, Pitch, PitchDetect
from .processors.effects import QuadDelay, Reverb, Vibrato, VoiceMixer
from .processors.exercise import Comparison, Melody, Score, WrittenNote
from .processors.harmonizer import Chord, Harmonizer, Instrument
from .processors.harmony import ChordTable, InOctave, Key, KeyDetect, VoiceLead
from .processors.shifters import (
    DlShift,
    HarmShift,
    PitchCorrect,
    PsolaShift,
    PvShift,
    Shifter,
    Voices,
)

if TYPE_CHECKING:
    from . import pd
    from .core.contour import Contour
    from .core.notes import SungNote
    from .editing.editlist import Selection
    from .editing.history import Clip
    from .editing.take import Take, edit_file
    from .io.folder import Outcome, OutputFolder, process_folder
    from .io.recording import Recording
    from .live.devices import list_devices
    from .live.keyboard import Keyboard
    from .live.playing import play_live
    from .studio.chords import ChordSpan, find_chords
    from .studio.harmonizing import harmonize, harmonize_file
    from .studio.keys import find_key
    from .studio.learning import learn_style
    from .studio.plotting import plot_file
    from .studio.practising import JudgedNote, PracticeResult, score_take
    from .studio.render import Rendered
    from .studio.shifting import correct, correct_file, shift_file, transpose
    from .studio.stretching import stretch, stretch_file
    from .studio.tracking import find_notes, track, track_file, track_pieces
    from .studio.transcribing import Transcription, transcribe_file

    Into = OutputFolder
    Verdict = PracticeResult

__all__ = [
    "MODULES",
    "Chord",
    "ChordDetect",
    "ChordSpan",
    "ChordTable",
    "Clip",
    "Comparison",
    "Contour",
    "DescantError",
    "DescantWarning",
    "DlShift",
    "HarmShift",
    "Harmonizer",
    "HeardChord",
    "InOctave",
    "Instrument",
    "Into",
    "JudgedNote",
    "Key",
    "KeyDetect",
    "Keyboard",
    "LagCurve",
    "Melody",
    "Module",
    "Note",
    "Outcome",
    "OutputFolder",
    "Parameter",
    "Pitch",
    "PitchCorrect",
    "PitchDetect",
    "PracticeResult",
    "Presets",
    "PsolaShift",
    "PvShift",
    "QuadDelay",
    "Recording",
    "Rendered",
    "Reverb",
    "Score",
    "Selection",
    "Shifter",
    "SungNote",
    "Take",
    "Transcription",
    "Verdict",
    "Vibrato",
    "VoiceLead",
    "VoiceMixer",
    "Voices",
    "WrittenNote",
    "correct",
    "correct_file",
    "edit_file",
    "find_chords",
    "find_key",
    "find_notes",
    "harmonize",
    "harmonize_file",
    "learn_style",
    "list_devices",
    "pd",
    "play_live",
    "plot_file",
    "process_folder",
    "score_take",
    "shift_file",
    "stretch",
    "stretch_file",
    "track",
    "track_file",
    "track_pieces",
    "transcribe_file",
    "transpose",
]

if not TYPE_CHECKING:
    # What works on files is loaded at its first use, so that the package starts quickly.
    _LATE = (
        "io.recording",
        "io.folder",
        "studio.tracking",
        "studio.keys",
        "studio.chords",
        "studio.shifting",
        "studio.stretching",
        "studio.transcribing",
        "studio.harmonizing",
        "studio.learning",
        "studio.plotting",
        "studio.practising",
        "editing.take",
        "live.devices",
        "live.playing",
    )
    _PACKAGES = ("editing", "io", "live", "pd", "studio", "views")

    def __getattr__(name):
        if name in (*_PACKAGES, *MOVED):
            return importlib.import_module(f".{name}", __name__)
        for late in _LATE if name in __all__ else ():
            if hasattr(module := importlib.import_module(f".{late}", __name__), name):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
