"""Track, shift and harmonize a voice, with the same C core as the Pure Data objects."""

__version__ = "0.1.0"

from . import pd
from .analysis import ChordDetect, HeardChord, LagCurve, Note, Pitch, PitchDetect
from .arrange import harmonize_file
from .effects import QuadDelay, Vibrato, VoiceMixer
from .errors import DescantError
from .exercise import Comparison, Melody, Score, WrittenNote
from .harmonizer import Chord, Harmonizer
from .harmony import ChordTable, InOctave, Key, KeyDetect, VoiceLead
from .listen import ChordSpan, find_chords, find_key
from .module import MODULES, Module
from .parameters import Parameter
from .render import Rendered, correct_file, shift_file
from .shift import DlShift, HarmShift, PitchCorrect, PsolaShift, PvShift, Shifter, Voices

__all__ = [
    "MODULES",
    "Chord",
    "ChordDetect",
    "ChordSpan",
    "ChordTable",
    "Comparison",
    "DescantError",
    "DlShift",
    "HarmShift",
    "Harmonizer",
    "HeardChord",
    "InOctave",
    "Key",
    "KeyDetect",
    "LagCurve",
    "Melody",
    "Module",
    "Note",
    "Parameter",
    "Pitch",
    "PitchCorrect",
    "PitchDetect",
    "PsolaShift",
    "PvShift",
    "QuadDelay",
    "Rendered",
    "Score",
    "Shifter",
    "Vibrato",
    "VoiceLead",
    "VoiceMixer",
    "Voices",
    "WrittenNote",
    "correct_file",
    "find_chords",
    "find_key",
    "harmonize_file",
    "pd",
    "shift_file",
]
