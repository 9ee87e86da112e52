"""Where the names of earlier releases are now. Every path is below `descant`."""

MOVED = {
    # Release 0.2.0
    "_core": "core.binding",
    "analysis": "processors.detectors core.notes",
    "arrange": "studio.harmonizing",
    "audiofile": "io.recording io.blocks core.arrays io.encoding",
    "contour": "studio.tracking core.contour core.notes",
    "demo": "studio.demo",
    "editlist": "editing.editlist",
    "effects": "processors.effects",
    "errors": "core.errors",
    "exercise": "processors.exercise",
    "files": "io.outputs core.paths",
    "folder": "io.folder",
    "harmonizer": "processors.harmonizer",
    "harmony": "processors.harmony",
    "listen": "studio.keys studio.chords",
    "loading": "editing.loading",
    "midifile": "io.midi compat.songs views.sequence",
    "module": "core.module core.arrays",
    "notation": "views.notation",
    "notebook": "views.notebook",
    "notelist": "editing.notelist",
    "parameters": "core.parameters",
    "plot": "views.plot studio.plotting",
    "practice": "studio.practising",
    "reel": "editing.piece_table",
    "render": "studio.render studio.shifting",
    "reshape": "editing.reshape",
    "sheet": "views.sheet views.engraving",
    "shift": "processors.shifters",
    "stage": "live.playing live.keyboard live.devices",
    "take": "editing.take editing.history editing.selecting",
    "timing": "studio.stretching",
    "transcribe": "studio.transcribing studio.score_writer",
    # Release 0.3.0
    "editing.desk": "editing.session",
    "editing.reel": "editing.piece_table",
    "io.smf": "compat.songs",
    "io.songs": "compat.songs",
    "processors.presets": "core.presets",
    "studio.arranging": "core.arrangement",
    "studio.choir": "studio.offline_harmonizer",
    "studio.scribe": "studio.score_writer",
}
"""For each module that is gone, the present ones that its names are in."""

RENAMED = {
    "cli.options": {name: f"compat.options.{name}" for name in ("add_parameters", "chosen")},
    "cli.rendering": {
        name: f"compat.options.{name}"
        for name in ("NOT_OPTIONS", "HARMONIZER_GROUPS", "CORRECTOR_GROUPS")
    },
    "core.arrangement": {"Typed": "ChordText"},
    "editing.editlist": {"read_edits": "compat.retired.read_edits"},
    "editing.harmony": {
        "Plan": "editing.planning.Plan",
        "Step": "editing.planning.Step",
        "named": "compat.retired.named",
        "plan_for": "compat.retired.plan_for",
        "tuning_of": "compat.retired.tuning_of",
    },
    "editing.piece_table": {"Reel": "PieceTable"},
    "editing.reshape": {
        "Bench": "RenderContext",
        "tuning": "tuning_bend",
        "wavering": "vibrato_bend",
    },
    "editing.session": {"Desk": "EditorSession"},
    "editing.singing": {"sung": "compat.retired.sung"},
    "io.blocks": {
        "Tape": "BlockReader",
        "mixing_weights": "compat.retired.mixing_weights",
        "levels_of": "core.tracker.levels_of",
    },
    "io.encoding": {"write_unclipped": "compat.retired.write_unclipped"},
    "io.folder": {"Into": "OutputFolder"},
    "io.midi": {
        name: f"compat.songs.{name}"
        for name in (
            *("NOTE_OFF", "NOTE_ON", "CONTROL", "SUSTAIN_PEDAL"),
            *("ALL_SOUND_OFF", "RESET_CONTROLLERS", "ALL_NOTES_OFF"),
        )
    },
    "processors.effects": {"Wavering": "VibratoOutput"},
    "studio.keys": {"survey_keys": "compat.retired.survey_keys"},
    "studio.offline_harmonizer": {
        "Choir": "compat.retired.Choir",
        "Cues": "HarmonyInputs",
        "STEMS": "compat.retired.STEMS",
    },
    "studio.parts": {"Remembering": "LoggingHarmonizer"},
    "studio.practising": {"Verdict": "PracticeResult"},
    "studio.render": {"render": "compat.retired.render"},
    "studio.score_writer": {"Scribe": "ScoreWriter"},
    "studio.tracking": {
        "heard_by": "compat.retired.heard_by",
        "heard_in": "compat.retired.heard_in",
    },
    "views.notation": {"check_metre": "core.rhythm.check_metre"},
}
"""For each present module, its old names and their new ones. A dot leads to another module."""

RENAMED_AT_THE_TOP = {"Into": "OutputFolder", "Verdict": "PracticeResult"}
"""The same for the package's own names."""

RENAMED_ATTRIBUTES = {
    "core.arrangement": {"Arrangement.teach": "attach_to"},
    "editing.history": {"Clip.reel": "audio", "State.reel": "audio"},
    "editing.outline": {"Outline.reel": "audio"},
    "io.source": {"Source.tapes": "channel_readers"},
    "studio.parts": {"LoggingHarmonizer.remembers": "logs_chords"},
}
"""The same for the attributes of a module's classes."""
