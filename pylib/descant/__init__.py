"""Track, shift and harmonize a voice, with the same C core as the Pure Data objects."""

__version__ = "0.2.0"

import importlib
from typing import TYPE_CHECKING

from .analysis import ChordDetect, HeardChord, LagCurve, Note, Pitch, PitchDetect
from .effects import QuadDelay, Vibrato, VoiceMixer
from .errors import DescantError, DescantWarning
from .exercise import Comparison, Melody, Score, WrittenNote
from .harmonizer import Chord, Harmonizer
from .harmony import ChordTable, InOctave, Key, KeyDetect, VoiceLead
from .module import MODULES, Module
from .parameters import Parameter
from .shift import DlShift, HarmShift, PitchCorrect, PsolaShift, PvShift, Shifter, Voices

if TYPE_CHECKING:
    from . import pd
    from .arrange import harmonize_file
    from .contour import Contour, SungNote, find_notes, track, track_file, track_pieces
    from .editlist import Selection
    from .folder import Into, Outcome, process_folder
    from .listen import ChordSpan, find_chords, find_key
    from .plot import plot_file
    from .practice import JudgedNote, Verdict, score_take
    from .render import Rendered, correct_file, shift_file
    from .stage import Keyboard, list_devices, play_live
    from .take import Clip, Take, edit_file
    from .timing import stretch_file
    from .transcribe import Transcription, transcribe_file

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
    "Parameter",
    "Pitch",
    "PitchCorrect",
    "PitchDetect",
    "PsolaShift",
    "PvShift",
    "QuadDelay",
    "Rendered",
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
    "correct_file",
    "edit_file",
    "find_chords",
    "find_key",
    "find_notes",
    "harmonize_file",
    "list_devices",
    "pd",
    "play_live",
    "plot_file",
    "process_folder",
    "score_take",
    "shift_file",
    "stretch_file",
    "track",
    "track_file",
    "track_pieces",
    "transcribe_file",
]

if not TYPE_CHECKING:
    # What works on files is loaded at its first use, so that the package starts quickly.
    _LATE = (
        "audiofile",
        "midifile",
        "demo",
        "contour",
        "render",
        "listen",
        "timing",
        "transcribe",
        "arrange",
        "folder",
        "editlist",
        "plot",
        "take",
        "practice",
        "stage",
    )

    def __getattr__(name):
        if name in ("pd", *_LATE):
            return importlib.import_module(f".{name}", __name__)
        for late in _LATE if name in __all__ else ():
            if hasattr(module := importlib.import_module(f".{late}", __name__), name):
                return getattr(module, name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")

    def __dir__():
        return sorted({*globals(), *__all__})
