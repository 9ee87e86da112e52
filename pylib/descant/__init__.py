"""Track, shift and harmonize a voice, with the same C core as the Pure Data objects."""

__version__ = "0.1.0"

from . import pd
from .analysis import ChordDetect, HeardChord, LagCurve, Note, Pitch, PitchDetect
from .arrange import harmonize_file
from .contour import Contour, SungNote, find_notes, track, track_file, track_pieces
from .editlist import Selection
from .effects import QuadDelay, Vibrato, VoiceMixer
from .errors import DescantError, DescantWarning
from .exercise import Comparison, Melody, Score, WrittenNote
from .folder import Into, Outcome, process_folder
from .harmonizer import Chord, Harmonizer
from .harmony import ChordTable, InOctave, Key, KeyDetect, VoiceLead
from .listen import ChordSpan, find_chords, find_key
from .module import MODULES, Module
from .parameters import Parameter
from .plot import plot_file
from .practice import JudgedNote, Verdict, score_take
from .render import Rendered, correct_file, shift_file
from .shift import DlShift, HarmShift, PitchCorrect, PsolaShift, PvShift, Shifter, Voices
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
