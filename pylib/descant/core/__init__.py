"""The C core, and the types and helpers that every layer above it uses."""

from .arrays import Frames, Signal
from .binding import Setting, Value
from .contour import Contour
from .errors import DescantError, blaming, cause_of, warn
from .module import Module
from .notes import Notes, SungNote
from .paths import PathName, PathNames, printable
