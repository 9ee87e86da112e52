"""A written piece, sung to a recording."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable
from typing import NamedTuple

from ..core import Contour, DescantError, PathName, warn
from ..core.classes import CoreClass
from ..core.following import align_to_score
from ..core.song import Song, Words
from ..io.songfile import read_song
from ..processors.harmonizer import Harmonizer, Instrument

_MARK = "descant:"
# Amateurs singing their own scores had merits of 0.29 and up, and most other tunes under 0.14.
_LEAST_MERIT = 0.15
_SHARE_THAT_NEEDS_NO_WORD = 0.95


def _names_of(pd_name: str) -> set[str]:
    core_class = CoreClass(pd_name)
    return {*core_class.parameters, *(message.name for message in core_class.messages)}


def _without_the_instruments_cues(song: Song) -> Song:
    """A piece that was written for the stage may name presets and inputs, which a file has not."""
    foreign = _names_of(Instrument.pd_name) - _names_of(Harmonizer.pd_name)
    markers, dropped = [], set()
    for beat, text in song.sections:
        if text.lower().startswith(_MARK):
            messages = [message.split() for message in text[len(_MARK) :].split(";")]
            dropped |= {words[0] for words in messages if words} & foreign
            kept = (" ".join(words) for words in messages if words and words[0] not in foreign)
            markers.append(Words(beat, _MARK + ";".join(kept)))
        else:
            markers.append(Words(beat, text))
    if dropped:
        warn(f"{song}: only the instrument takes the cues {', '.join(sorted(dropped))}")
    return dataclasses.replace(song, sections=markers)


class WrittenPiece(NamedTuple):
    song: Song
    cues: PathName | None

    @classmethod
    def read(cls, score: PathName | None, cues: PathName | None) -> WrittenPiece | None:
        if score is None:
            if cues is not None:
                raise DescantError("cues need their score: add --score")
            return None
        song = read_song(score)
        if len(song.parts) == 1 and len(song.tune) == len(song.parts[0].notes):
            raise DescantError(f"{song} has only a melody, and no other part for the voices")
        return cls(_without_the_instruments_cues(song), cues)

    def attach_to(self, harmonizer: Harmonizer, contour: Iterable[Contour], take: str) -> float:
        """Returns the time in the recording at which the voices end."""
        harmonizer.read_score(self.song, self.cues)
        sung, followed, end, merit = align_to_score(harmonizer, contour)
        lead = f"{self.song} ({self.song.track_name(self.song.melody)})"
        if merit < _LEAST_MERIT:
            raise DescantError(
                f"{take} does not follow the melody of {lead}; --track picks another"
            )
        if followed < _SHARE_THAT_NEEDS_NO_WORD * sung:
            warn(f"{sung - followed:.1f} s of {take} are not in {lead}, and get no voices")
        return end
