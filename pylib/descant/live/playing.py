"""The harmonizer or the corrector on a sound card, played from a MIDI keyboard."""

from __future__ import annotations

import contextlib
import math
import os
import sys
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..core.errors import DescantError, missing_extra
from ..processors.harmonizer import Harmonizer
from ..processors.shifters import PitchCorrect
from .keyboard import Keyboard

_PARKED_SECONDS = 0.5
_LISTING = "descant live --list shows the choices"


class Devices(NamedTuple):
    """Sound devices by their numbers, and the names of the MIDI inputs."""

    inputs: dict[int, str]
    outputs: dict[int, str]
    midi: list[str]


@contextlib.contextmanager
def _hushed() -> Iterator[None]:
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


def _midi_inputs() -> list[str]:
    import mido

    try:
        with _hushed():
            return list(mido.get_input_names())
    except ImportError as error:
        raise missing_extra("MIDI input", "live", error) from error
    except Exception:  # rtmidi has errors of its own for a system without MIDI
        return []


def _sound_devices() -> list[dict[int, str]]:
    from .graph import pyo

    with _hushed():
        found = pyo.pa_get_input_devices(), pyo.pa_get_output_devices()
    return [dict(zip(numbers, names, strict=True)) for names, numbers in found]


def list_devices() -> Devices:
    """What `play_live` can use."""
    inputs, outputs = _sound_devices()
    return Devices(inputs, outputs, _midi_inputs())


def _choose(kind: str, wanted: str | int, devices: Mapping[int, str]) -> int:
    """By number, by name, or by a part of the name that only one has."""
    word = str(wanted).lower()
    exact = [n for n, name in devices.items() if word in (str(n), name.lower())]
    found = exact[:1] or [n for n, name in devices.items() if word in name.lower()]
    if len(found) != 1 or (word.isdecimal() and not exact):
        trouble = "more than one" if len(found) > 1 else "no"
        raise DescantError(f"there is {trouble} {kind} '{wanted}': {_LISTING}")
    return found[0]


def _stop(server: Any) -> None:
    """pyo has PortAudio cancel the audio thread, and if that is waiting for Python's lock just
    then, Python hangs for good. So the thread is first put to sleep, where it holds nothing."""
    asleep = threading.Event()

    def sleep() -> None:
        asleep.set()
        time.sleep(_PARKED_SECONDS)

    if server.getIsStarted():
        server.setCallback(sleep)
        asleep.wait(_PARKED_SECONDS)
        server.stop()


@contextlib.contextmanager
def _server(
    rate: float, block: int, channel: int, source: str | int | None, sink: str | int | None
) -> Iterator[Any]:
    from .graph import pyo

    inputs, outputs = _sound_devices()
    for kind, devices in (("input", inputs), ("output", outputs)):
        if not devices:
            raise DescantError(f"there is no sound {kind}: connect one, or close what is using it")
    chosen = [
        None if wanted is None else _choose(f"sound {kind}", wanted, devices)
        for kind, wanted, devices in (("input", source, inputs), ("output", sink, outputs))
    ]
    with _hushed():
        server = pyo.Server(sr=rate, nchnls=2, ichnls=channel, buffersize=block, verbosity=0)
        server.deactivateMidi()
        for choose, number in zip(
            (server.setInputDevice, server.setOutputDevice), chosen, strict=True
        ):
            if number is not None:
                choose(number)
        server.boot()
    if not server.getIsBooted():
        wish = f"{rate:g} Hz with input channel {channel}"
        raise DescantError(
            f"the sound card will not open at {wish}: try --rate 48000, or {_LISTING}"
        )
    try:
        yield server
    finally:
        with _hushed():
            _stop(server)
            server.shutdown()


@contextlib.contextmanager
def _listening(port: str | int | None, needed: bool, play: Callable[[Any], None]) -> Iterator[str]:
    import mido

    ports = dict(enumerate(_midi_inputs())) if port is not None or needed else {}
    if port is None:
        # Linux always has a port that only passes other programs' messages on.
        keyboards = [number for number, name in ports.items() if "through" not in name.lower()]
        if needed and not keyboards:
            raise DescantError(f"the mode midi needs a MIDI keyboard: connect one; {_LISTING}")
        port = keyboards[0] if keyboards else None
    if port is None:
        yield ""
        return
    name = ports[_choose("MIDI input", port, ports)]
    try:
        opened = mido.open_input(name, callback=play)
    except Exception as error:  # each of mido's backends has its own
        raise DescantError(f"cannot open {name} ({error}): close what is using it") from error
    with opened:
        yield name


def play_live(
    module: Harmonizer | PitchCorrect,
    *,
    input_device: str | int | None = None,
    output_device: str | int | None = None,
    channel: int = 1,
    block: int = 128,
    midi_port: str | int | None = None,
    controls: Mapping[int, str] | None = None,
    seconds: float = math.inf,
    report: Callable[[str], None] = print,
) -> None:
    """Run a module from an input `channel` to the first two outputs, until Ctrl-C or `seconds`.

    Devices and the MIDI port are given by number or by a part of their name. In the mode `chord`,
    the next channel is the accompaniment. `controls` is as for `Keyboard`.
    """
    from .graph import Processor, pyo

    if block not in range(16, 4097) or channel not in range(1, 65) or not seconds > 0:
        raise DescantError("block must be 16 to 4096, channel 1 to 64, and seconds above 0")
    keyboard, mode = Keyboard(module, controls), module.settings.get("mode")
    channels = list(range(channel - 1, channel + (mode == "chord")))
    rate = module.sample_rate
    with _server(rate, block, channels[-1] + 1, input_device, output_device) as server:
        processor = Processor(module, pyo.Input(channels))
        streams: Sequence[int] = (0, 1) if isinstance(module, Harmonizer) else (0, 0)
        # Past full scale, some drivers wrap around, which is far louder than clipping.
        speakers = pyo.Clip([processor[stream] for stream in streams]).out()

        def play(message: Any) -> None:
            with processor.module():
                keyboard.play(message)

        with _listening(midi_port, mode == "midi", play) as port:
            server.start()
            delay = f"{1000 * module.latency / rate:.0f} ms and the sound card's delay"
            report(
                f"Playing at {rate:g} Hz, with {delay}{port and f', from {port}'}. Ctrl-C stops."
            )
            end = time.monotonic() + seconds
            with contextlib.suppress(KeyboardInterrupt):
                while (left := end - time.monotonic()) > 0:
                    time.sleep(min(left, 0.2))
        speakers.stop()
