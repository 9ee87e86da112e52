"""One line that shows what is being sung."""

import math
from collections.abc import Iterable

from ..core import Module
from ..core.classes import CoreClass
from ..core.module import Event
from ..core.notes import note_name

_FLOOR_DB, _BAR = -48, 16
_REMEDIES = {
    "quiet": "Too quiet: raise --gain or lower --gate",
    "background": "Only background: sing one line, closer",
    "range": "Out of range: widen --min and --max",
    "chord": "No chord yet: play a chord, or hold keys",
}


class _Speller(Module):
    """Names chords as the instrument does."""

    _class = CoreClass("descant_spell").pointer


class Display:
    """`outlet` is the one from which the module sends its notes and chords."""

    def __init__(self, outlet: int = 0) -> None:
        self._speller, self._outlet = _Speller(), outlet
        self._note = self._chord = self._voices = self._remedy = ""

    def _hear(self, event: Event) -> None:
        if event.selector == "note":
            self._note = note_name(float(event.atoms[0])) if event.atoms[1] else ""
        elif event.selector == "unsung":
            self._remedy = _REMEDIES.get(str(event.atoms[0]), "")
        elif event.selector in ("lead", "chord"):
            names = " ".join(note_name(float(pitch)) for pitch in event.atoms if pitch)
            spelt = self._speller._ask(event.selector, *event.atoms)
            if event.selector == "lead":
                self._note = names
            else:
                self._voices, self._chord = names, " ".join(map(str, spelt))

    def line(self, events: Iterable[Event], peak: float) -> str:
        """After the events of a harmonizer or a pitch detector, with the input's peak."""
        for event in events:
            if event.outlet == self._outlet:
                self._hear(event)
        db = 20 * math.log10(max(peak, 1e-5))
        bar = "#" * round(_BAR * min(1, max(0, 1 - db / _FLOOR_DB)))
        warning = " too loud" if db > -0.5 else ""
        harmony = self._remedy or f"{self._chord:12} {self._voices:19}"
        return f"{self._note or '-':4} {harmony:32} |{bar:{_BAR}}| {db:4.0f} dB{warning}"
