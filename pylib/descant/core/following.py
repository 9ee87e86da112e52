"""Giving a module a score, and following a recording through it with hindsight."""

from collections.abc import Iterable
from typing import NamedTuple

from .binding import c_string, call, ffi, lib
from .contour import Contour
from .errors import DescantError
from .module import Module
from .song import Song


class ScoreFit(NamedTuple):
    """`end_seconds` is when, in the recording, the voices' last note would end. `merit`
    is 1 for a flawless performance, and about 0 for some other tune.
    """

    sung_seconds: float
    followed_seconds: float
    end_seconds: float
    merit: float


def give_song(module: Module, song: Song) -> None:
    if not song.parts:
        raise DescantError(f"{song} has chords, but no notes to follow")
    call(lib.dsc_read_piece, module._module, c_string(song.path), song.piece)


def align_to_score(module: Module, pieces: Iterable[Contour]) -> ScoreFit:
    """From now on the module, which the same contour must guide, keeps to the places found."""
    engine = lib.dsc_engine_of(module._module)
    aligner = ffi.gc(call(lib.dsc_score_aligner_create, engine), lib.dsc_score_aligner_destroy)
    for piece in pieces:
        readings = ffi.from_buffer("dsc_reading[]", piece._readings)
        call(lib.dsc_score_aligner_write, aligner, readings, len(piece))
    fit = ffi.new("dsc_score_fit *")
    call(lib.dsc_score_aligner_finish, aligner, engine, fit)
    module._script = aligner
    return ScoreFit(fit.sung_seconds, fit.followed_seconds, fit.end_seconds, fit.merit)
