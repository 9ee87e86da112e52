"""Run any Pd object or patch in a real, headless Pd, and get back what it did.

`run` plays arrays and timed messages into one object or abstraction. `run_patch` does the same
for a whole patch, through its `adc~` and `dac~`. `check` looks for the faults that any object can
have. None needs descant's own objects.
"""

from .checks import CHECKS, Finding, Report, check
from .describing import Description, describe
from .messages import Message, Midi
from .process import PdError
from .result import Result
from .runner import run, run_patch
from .stored import assert_sounds_like, store_sound

__all__ = [
    "CHECKS",
    "Description",
    "Finding",
    "Message",
    "Midi",
    "PdError",
    "Report",
    "Result",
    "assert_sounds_like",
    "check",
    "describe",
    "run",
    "run_patch",
    "store_sound",
]
