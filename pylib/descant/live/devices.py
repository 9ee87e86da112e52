"""The sound cards, sound servers and MIDI ports that can be played on."""

import contextlib
import ctypes
import ctypes.util
import itertools
import os
import sys
import sysconfig
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from ..core import DescantError
from ..core.errors import missing_extra
from ..core.presets import matching

LISTING = "descant live --list shows the choices"
JACK = 100
"""The number of a JACK server among the sound devices."""

_NO_START_SERVER, _PHYSICAL_OUTPUTS = 0x01, 0x06


class Card(NamedTuple):
    """A sound device. `rate` is given where it cannot be chosen."""

    number: int
    name: str
    channels: int
    rate: int | None = None


class Devices(NamedTuple):
    """Sound devices by their numbers, and the names of the MIDI inputs."""

    inputs: dict[int, str]
    outputs: dict[int, str]
    midi: list[str]


@contextlib.contextmanager
def hushed() -> Iterator[None]:
    """ALSA, JACK and PortAudio print pages about every device that is not there."""
    sys.stdout.flush()
    sys.stderr.flush()
    saved = {stream: os.dup(stream) for stream in (1, 2)}
    with open(os.devnull, "w") as nowhere:  # noqa: PTH123
        try:
            for stream in saved:
                os.dup2(nowhere.fileno(), stream)
            with contextlib.redirect_stdout(nowhere):
                yield
        finally:
            for stream, copy in saved.items():
                os.dup2(copy, stream)
                os.close(copy)


def midi_inputs() -> list[str]:
    import mido

    try:
        with hushed():
            return list(mido.get_input_names())
    except ImportError as error:
        raise missing_extra("MIDI input", "live", error) from error
    except Exception:  # rtmidi has errors of its own for a system without MIDI
        return []


def choose(kind: str, wanted: str | int, devices: Mapping[int, str]) -> int:
    """By number, by name, or by a part of the name that only one has."""
    found = matching(wanted, devices)
    if len(found) != 1 or (str(wanted).isdecimal() and str(found[0]) != str(wanted)):
        trouble = "more than one" if len(found) > 1 else "no"
        raise DescantError(f"there is {trouble} {kind} '{wanted}': {LISTING}")
    return found[0]


def _jack_server() -> Card | None:
    name = ctypes.util.find_library("jack")
    if not name:
        return None
    jack = ctypes.CDLL(name)
    jack.jack_client_open.restype = ctypes.c_void_p
    jack.jack_get_ports.restype = ctypes.POINTER(ctypes.c_char_p)
    client = ctypes.c_void_p(jack.jack_client_open(b"descant-probe", _NO_START_SERVER, None))
    if not client:
        return None
    ports = jack.jack_get_ports(client, None, b"audio", ctypes.c_ulong(_PHYSICAL_OUTPUTS))
    inputs = next(count for count in itertools.count() if not ports or not ports[count])
    card = Card(JACK, "JACK", inputs, jack.jack_get_sample_rate(client))
    jack.jack_free(ports)
    jack.jack_client_close(client)
    return card


def _find_alsa_plugins() -> None:
    """pyo's wheel brings an ALSA that looks for PulseAudio and PipeWire where Fedora has them."""
    folders = Path("/usr/lib", sysconfig.get_config_var("MULTIARCH") or ""), Path("/usr/lib")
    for folder in (each / "alsa-lib" for each in folders):
        if folder.is_dir() and not Path("/usr/lib64/alsa-lib").is_dir():
            os.environ.setdefault("ALSA_PLUGIN_DIR", str(folder))


def sound_cards() -> list[list[Card]]:
    """The inputs and the outputs, each with the system's default first."""
    _find_alsa_plugins()
    from .graph import pyo

    kinds = [
        (pyo.pa_get_input_devices, pyo.pa_get_default_input, pyo.pa_get_input_max_channels),
        (pyo.pa_get_output_devices, pyo.pa_get_default_output, pyo.pa_get_output_max_channels),
    ]
    found = []
    with hushed():
        server = _jack_server()
        for devices, default, channels in kinds:
            usual = default()
            cards = [Card(n, name, channels(n)) for name, n in zip(*devices(), strict=True)]
            ranked = [card for _, card in sorted((card.number != usual, card) for card in cards)]
            found.append([server, *ranked] if server else ranked)
    return found


def _names(cards: list[Card]) -> dict[int, str]:
    return {card.number: card.name for card in sorted(cards)}


def list_devices() -> Devices:
    """What `play_live` can use."""
    inputs, outputs = map(_names, sound_cards())
    return Devices(inputs, outputs, midi_inputs())


def choose_cards(
    source: str | int | None, sink: str | int | None, rate: float | None = None
) -> list[Card]:
    """The input and the output. A JACK server serves both or neither, and only at its own rate."""
    kinds = dict(zip(("input", "output"), sound_cards(), strict=True))
    named: dict[str, Card] = {}
    for (kind, cards), wanted in zip(kinds.items(), (source, sink), strict=True):
        if not cards:
            raise DescantError(f"there is no sound {kind}: connect one, or close what is using it")
        if wanted is not None:
            number = choose(f"sound {kind}", wanted, _names(cards))
            named[kind] = next(card for card in cards if card.number == number)
    first = next(iter(named.values()), kinds["input"][0])
    suits = rate in (None, first.rate)
    jack = first.number == JACK and (suits or bool(named) or len(kinds["input"]) == 1)
    if jack and not suits:
        raise DescantError(f"JACK runs at {first.rate} Hz, not {rate:g}: leave out --rate")
    chosen = []
    for kind, cards in kinds.items():
        fitting = [
            card
            for card in cards
            if (card.number == JACK) == jack and named.get(kind, card) == card
        ]
        if not fitting:
            raise DescantError("JACK must be both the input and the output, or neither")
        chosen.append(fitting[0])
    return chosen
