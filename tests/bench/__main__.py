"""Time descant beside its peers, in one run. Compare figures only within a run."""

import argparse
import importlib
from pathlib import Path

from . import material

PARTS = [
    "chain",
    "evening",
    "speed",
    "stage",
    "trackers",
    "shifters",
    "voices",
    "chords",
    "following",
    "recordings",
    "songs",
    "browser",
]

parser = argparse.ArgumentParser(prog="make bench ARGS=...", description=__doc__)
parser.add_argument(
    "--recordings",
    type=Path,
    metavar="FOLDER",
    help="sound files, each with NAME.f0.csv (seconds,hz; 0 is unvoiced), to use instead",
)
parser.add_argument(
    "--notes",
    type=Path,
    metavar="FOLDER",
    help="sound files, each with NAME.notes.csv (onset,offset,midi), to score the chain on",
)
for kind in ("crowds", "guitars"):
    parser.add_argument(
        f"--{kind}", type=Path, metavar="FOLDER", help="to play between the evening's songs"
    )
parser.add_argument(
    "--songs", type=Path, metavar="FILE", help="JSON lines with key, melody and chords"
)
parser.add_argument("--only", choices=PARTS)
arguments = parser.parse_args()

singing = material.recorded(arguments.recordings) if arguments.recordings else material.synthetic()
for name in [arguments.only] if arguments.only else PARTS:
    part = importlib.import_module(f".{name}", __package__)
    part.report(
        {"chain": arguments.notes, "songs": arguments.songs, "evening": arguments}.get(
            name, singing
        )
    )
