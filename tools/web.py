"""Write the browser app to a folder: the core as WebAssembly, its tables, and the page."""

import hashlib
import json
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

import numpy as np
import soundfile
from matplotlib.figure import Figure
from matplotlib.patches import PathPatch
from matplotlib.path import Path as Outline

import descant
from descant.core.classes import CoreClass
from descant.core.notes import NOTE_NAMES
from descant.core.parameters import Parameter
from descant.studio import demo

ROOT = Path(__file__).resolve().parents[1]
CORE, EDITOR = ROOT / "externals/core", ROOT / "pylib/descant/views/editor"
ICON = EDITOR / "icon.svg"
FLAGS = [
    *("-target", "wasm32-wasi", "-mexec-model=reactor", "-std=c11", "-O3", "-s"),
    *("-msimd128", "-mbulk-memory", "-mnontrapping-fptoint", "-Wl,-z,stack-size=262144"),
    *("-ffp-contract=off", "-fno-math-errno", "-fno-trapping-math"),
]
OBJECTS = ("descant-live", "pitchcorrect~", "pitchdetect~")
# The page has no guitar input, no MIDI and no files, so it cannot play these modes and scales.
UNPLAYABLE = {"chord", "midi", "scala", "score"}


def compile_core(tables: Path, target: Path) -> None:
    sources = [
        path for path in sorted(CORE.rglob("*.c")) if "offline" not in path.relative_to(CORE).parts
    ]
    sources += [tables, ROOT / "externals/web/host.c"]
    command = [sys.executable, "-m", "ziglang", "cc", *FLAGS, f"-I{CORE}", "-o", str(target)]
    subprocess.run([*command, *map(str, sources)], check=True)


def is_playable(row: Parameter) -> bool:
    needed = set(row.needs.split()[1:])
    never_acts = row.group == "MIDI" or (bool(needed) and needed <= UNPLAYABLE)
    return not (never_acts or row.prominence == "wiring")


def describe(core_class: CoreClass, row: Parameter) -> dict[str, Any]:
    """A row as types.js describes it."""
    kind, words = core_class.values_of(row.name)
    choices = NOTE_NAMES if kind == "key" else row.choices
    return {
        "name": row.name,
        "label": row.label,
        "group": row.group,
        "prominence": row.prominence,
        "unit": row.unit,
        "help": row.help,
        "min": row.minimum,
        "max": row.maximum,
        "curve": row.curve,
        "whole": kind != "number",
        "isKey": kind == "key",
        "isList": row.is_list,
        "choices": [choice for choice in choices if choice not in UNPLAYABLE],
        "words": words,
        "needs": [word for word in row.needs.split() if word not in UNPLAYABLE],
        "performed": row.performed,
    }


def rows_of(name: str) -> list[dict[str, Any]]:
    core_class = CoreClass(name)
    sets_entries = any(message.name == "entry" for message in core_class.messages)
    rows = filter(is_playable, core_class.parameters.values())
    return [describe(core_class, row) for row in rows if sets_entries or not row.is_list]


def draw_icon(target: Path, size: int) -> None:
    """The icon's three curves, for the phones that take no SVG."""
    figure = Figure((1, 1), size, facecolor="#14181f")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(0, 512), ylim=(512, 0))
    axes.axis("off")
    for path, colour in re.findall(r'd="([^"]+)" stroke="([^"]+)"', ICON.read_text()):
        start, *steps = np.array(re.findall(r"-?\d+", path), float).reshape(-1, 2)
        first = start + np.array(steps[:3])
        points = [start, *first, 2 * first[2] - first[1], *(first[2] + np.array(steps[3:]))]
        curve = Outline(np.array(points), [Outline.MOVETO] + [Outline.CURVE4] * 6)
        axes.add_patch(
            PathPatch(curve, fill=False, color=colour, lw=40 / 512 * 72, capstyle="round")
        )
    figure.savefig(target)


def list_files(site: Path) -> None:
    """Tell the service worker what to keep. A new fingerprint makes it fetch them again."""
    files, worker = sorted(site.iterdir()), site / "offline.js"
    fingerprint = hashlib.sha256(b"".join(file.read_bytes() for file in files)).hexdigest()[:12]
    listed = json.dumps([fingerprint, "./", *(file.name for file in files if file != worker)])
    worker.write_text(worker.read_text().replace('["unbuilt"]', listed))


def main(build: Path) -> None:
    site = build / "web"
    shutil.rmtree(site, ignore_errors=True)
    shutil.copytree(ROOT / "externals/web/site", site)
    for shared in (ICON, EDITOR / "colours.css"):
        shutil.copy(shared, site)
    compile_core(build / "externals/core/tables.c", site / "descant.wasm")
    presets = descant.Presets()
    playable = [
        pair for pair in presets.names.items() if presets[pair[0]]["mode"] not in UNPLAYABLE
    ]
    tables = {"objects": {name: rows_of(name) for name in OBJECTS}, "presets": playable}
    (site / "tables.json").write_text(json.dumps(tables))
    soundfile.write(site / "demo.mp3", demo.sing(), 44100)
    for size in (192, 512):
        draw_icon(site / f"icon-{size}.png", size)
    list_files(site)


if __name__ == "__main__":
    main(Path(sys.argv[1]))
