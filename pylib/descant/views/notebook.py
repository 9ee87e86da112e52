"""A picture and a player, as one piece of HTML that needs no other file."""

from __future__ import annotations

import base64
import html
import io
import tempfile
from pathlib import Path
from typing import TYPE_CHECKING

from ..core import Signal, printable
from ..io.encoding import write_together
from .plot import save_figure

if TYPE_CHECKING:
    from matplotlib.figure import Figure

# Beyond this, uncompressed sound would swell the notebook's file.
_LONGEST_WAV_SECONDS = 60


def _address(kind: str, data: bytes) -> str:
    return f"data:{kind};base64,{base64.b64encode(data).decode()}"


def picture_and_player(label: str, figure: Figure, sound: Signal, sample_rate: int) -> str:
    picture = io.BytesIO()
    save_figure(figure, picture)
    short = len(sound) <= _LONGEST_WAV_SECONDS * sample_rate
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "take.wav" if short else "take.mp3")
        write_together([path], [sound], sample_rate, 1)
        audio = _address("audio/wav" if short else "audio/mpeg", path.read_bytes())
    image = _address("image/png", picture.getvalue())
    return (
        f'<img alt="{html.escape(printable(label))}" style="max-width:100%" src="{image}"><br>'
        f'<audio controls style="width:100%" src="{audio}"></audio>'
    )
