"""The modules of release 0.2.0, which still import."""

from __future__ import annotations

import importlib
import importlib.machinery
from types import ModuleType
from typing import Any

MOVED = {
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
    "midifile": "io.midi io.smf views.sequence",
    "module": "core.module core.arrays",
    "notation": "views.notation",
    "notebook": "views.notebook",
    "notelist": "editing.notelist",
    "parameters": "core.parameters",
    "plot": "views.plot studio.plotting",
    "practice": "studio.practising",
    "reel": "editing.reel",
    "render": "studio.render studio.shifting",
    "reshape": "editing.reshape",
    "sheet": "views.sheet views.engraving",
    "shift": "processors.shifters",
    "stage": "live.playing live.keyboard live.devices",
    "take": "editing.take editing.history editing.selecting",
    "timing": "studio.stretching",
    "transcribe": "studio.transcribing studio.scribe",
}
"""For each old module, the present ones that its names are in."""


class OldNames:
    """A finder and a loader, for `sys.meta_path`."""

    def find_spec(self, name: str, *_: object) -> importlib.machinery.ModuleSpec | None:
        package, _dot, module = name.partition(".")
        loader: Any = self
        moved = package == __package__ and module in MOVED
        return importlib.machinery.ModuleSpec(name, loader) if moved else None

    def create_module(self, _: object) -> None:
        return None

    def exec_module(self, old: ModuleType) -> None:
        for home in reversed(MOVED[old.__name__.partition(".")[2]].split()):
            names = vars(importlib.import_module(f".{home}", __package__))
            vars(old).update({name: v for name, v in names.items() if not name.startswith("__")})
