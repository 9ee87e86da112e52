"""Harmonizing a whole recording."""

import os
from collections.abc import Sequence
from pathlib import Path

from numpy.typing import ArrayLike

from ..core import PathName, PathNames, Setting, Signal, warn
from ..core.paths import paths_in
from ..core.presets import preset_named
from ..core.rhythm import Beats
from ..io.blocks import Progress
from ..io.encoding import check_target
from ..io.outputs import all_or_none
from ..io.recording import Recording
from ..io.source import Samples, Source
from .offline_harmonizer import STEM_NAMES, HarmonyInputs, OfflineHarmonizer
from .parts import parts_of
from .render import Job, Rendered
from .score_writer import ScoreWriter
from .written import WrittenPiece


def _half(progress: Progress | None, which: int) -> Progress | None:
    if progress is None:
        return None
    return lambda done, total: progress(which * total + done, 2 * total)


def _instrument(follow: PathName, singer: Recording) -> Recording:
    """In the singer's own stereo file, it is the other channel."""
    instrument = Recording.of(follow)
    shared = singer.file_channels == 2 and instrument.path.samefile(singer.path)
    if shared and singer.channel and not instrument.channel:
        return Recording(follow, 3 - singer.channel)
    return instrument


def _write_what_sounds(
    job: Job, recording: Recording, target: Path, progress: Progress | None, stems: Sequence[Path]
) -> Rendered:
    """A silent stem is left out, unless that would leave an older one in its place."""
    silent = {2 * place: path for place, path in enumerate(stems, 1) if not path.exists()}

    def watched(block: Signal) -> Signal:
        made = job.process(block)
        for column in [column for column in silent if made[:, column : column + 2].any()]:
            del silent[column]
        return made

    with all_or_none() as drafts:
        rendered = job._replace(process=watched).write(recording, target, progress, stems)
        for scratch in [scratch for scratch, path in drafts.items() if path in silent.values()]:
            scratch.unlink()
            del drafts[scratch]
    return rendered


def harmonize(
    samples: ArrayLike,
    sample_rate: float,
    *,
    follow: ArrayLike | PathName | None = None,
    midi: PathName | None = None,
    chords: PathName | None = None,
    score: PathName | None = None,
    cues: PathName | None = None,
    tables: PathNames = (),
    preset: str | int | None = None,
    presets: PathName | None = None,
    tempo: float | None = None,
    beats: Beats = None,
    **parameters: Setting,
) -> Signal:
    """Add four voices to an array. The result is stereo, lines up with it, and is longer only by
    the delays and the reverb. With `separate=1`, five more columns hold the lead and each voice.

    The harmony follows the sound of an instrument `follow`, the notes of the file `midi`, typed
    `chords` (a .lab file, or a chart or its file), the other parts of a written `score` with its
    `cues`, or else the melody. Without a `key`, the key of the whole recording is found, and unless
    there are `tables` (chord or style tables to read) the mode defaults to `auto` and follows a
    modulation. `tempo` and `beats` are as for `transcribe_file`. `preset` names one of the
    instrument's, or of the file `presets`. The other keywords are those of `Harmonizer`, and
    overrule it. `style` may also be a file.
    """
    source = Samples(samples, sample_rate)
    instrument: Source | None = None
    if isinstance(follow, str | os.PathLike):
        instrument = Recording.of(follow)
    elif follow is not None:
        instrument = Samples(follow, sample_rate)
    followed = HarmonyInputs.read(instrument, midi, chords, tables, tempo, beats)
    followed = followed.with_score(WrittenPiece.read(score, cues))
    offline = OfflineHarmonizer(
        source, followed, preset_named(preset, presets, parameters), parameters
    )
    sound = offline.job().array(source)
    offline.warn_if_it_heard_no_chord()
    return sound


@all_or_none()
def harmonize_file(
    source: PathName,
    target: PathName,
    *,
    follow: PathName | None = None,
    midi: PathName | None = None,
    chords: PathName | None = None,
    score: PathName | None = None,
    cues: PathName | None = None,
    tables: PathNames = (),
    preset: str | int | None = None,
    presets: PathName | None = None,
    parts: PathName | None = None,
    sheet: PathName | None = None,
    stems: PathName | None = None,
    tempo: float | None = None,
    beats: Beats = None,
    progress: Progress | None = None,
    **parameters: Setting,
) -> Rendered:
    """`harmonize` for a file, in constant memory.

    `parts` is a MIDI file and `sheet` a score to write too. `stems` is a folder for the singer,
    each voice that sings and any reverb alone, named after `target`. They add up to it. `target` is
    replaced when the new file is whole, and never if it is an input.
    """
    recording, tables = Recording.of(source), paths_in(tables)
    instrument = None if follow is None else _instrument(follow, recording)
    inputs = [
        source,
        follow,
        midi,
        chords,
        score,
        cues,
        presets,
        *tables,
        str(parameters.get("style", "")),
    ]
    path = check_target(target, inputs)
    names = {name: f"{path.stem}-{name}{path.suffix}" for name in STEM_NAMES}
    places = (
        {stem: check_target(Path(stems, n), inputs) for stem, n in names.items()} if stems else {}
    )
    writer = ScoreWriter(inputs, parts, sheet, tempo, beats) if parts or sheet else None

    followed = HarmonyInputs.read(instrument, midi, chords, tables, tempo, beats)
    followed = followed.with_score(WrittenPiece.read(score, cues))
    offline = OfflineHarmonizer(
        recording, followed, preset_named(preset, presets, parameters), parameters, bool(stems)
    )
    solos = [places[stem] for stem in offline.stems]
    offline.harmonizer.logs_chords = writer is not None
    job = offline.job(_half(progress, 0))
    rendered = _write_what_sounds(job, recording, path, _half(progress, 1), solos)
    offline.warn_if_it_heard_no_chord()
    if writer:
        sung = parts_of(offline.melody.notes, offline.harmonizer)
        writer.write(sung, offline.key, None, offline.arrangement.chords, offline.notation)
    elif (
        (tempo or beats) and not offline.notation and offline.harmonizer.settings["tempo"] == "off"
    ):
        warn("--tempo and --beats have no effect here: add --mode auto, --parts or --sheet")
    return rendered._replace(key=offline.found_key)
