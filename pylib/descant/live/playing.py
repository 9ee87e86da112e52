"""The instrument, the harmonizer or the corrector on a sound card, played from a MIDI keyboard."""

import contextlib
import math
import threading
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ..core import DescantError
from ..processors.detectors import PitchDetect
from ..processors.harmonizer import Instrument
from ..processors.shifters import PitchCorrect
from .devices import JACK, LISTING, Card, choose, choose_cards, hushed, midi_inputs
from .display import Display
from .keyboard import Keyboard, Playable

_PARKED_SECONDS = 0.5
_GLANCE_SECONDS = 0.1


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
def _server(rate: float, block: int, channel: int, source: Card, sink: Card) -> Iterator[Any]:
    from .graph import pyo

    if channel > source.channels > 0:
        inputs = f"{source.channels} input{'s' * (source.channels > 1)}"
        raise DescantError(f"{source.name} has {inputs}, so there is no channel {channel}")
    audio = "jack" if source.number == JACK else "portaudio"
    with hushed():
        server = pyo.Server(
            sr=rate,
            nchnls=2,
            ichnls=channel,
            buffersize=block,
            audio=audio,
            jackname="descant",
            verbosity=0,
        )
        server.deactivateMidi()
        if source.number != JACK:
            server.setInputDevice(source.number)
            server.setOutputDevice(sink.number)
        server.boot()
    if not server.getIsBooted():
        wish = f"{rate:g} Hz with input channel {channel}"
        raise DescantError(
            f"the sound card will not open at {wish}: try --rate 48000, or {LISTING}"
        )
    try:
        yield server
    finally:
        with hushed():
            _stop(server)
            server.shutdown()


@contextlib.contextmanager
def _listening(port: str | int | None, needed: bool, play: Callable[[Any], None]) -> Iterator[str]:
    import mido

    ports = dict(enumerate(midi_inputs())) if port is not None or needed else {}
    if port is None:
        # Linux always has a port that only passes other programs' messages on.
        keyboards = [number for number, name in ports.items() if "through" not in name.lower()]
        if needed and not keyboards:
            raise DescantError(f"the mode midi needs a MIDI keyboard: connect one; {LISTING}")
        port = keyboards[0] if keyboards else None
    if port is None:
        yield ""
        return
    name = ports[choose("MIDI input", port, ports)]
    try:
        opened = mido.open_input(name, callback=play)
    except Exception as error:  # each of mido's backends has its own
        raise DescantError(f"cannot open {name} ({error}): close what is using it") from error
    with opened:
        yield name


def play_live(
    module: Playable,
    *,
    input_device: str | int | None = None,
    output_device: str | int | None = None,
    channel: int = 1,
    block: int = 128,
    midi_port: str | int | None = None,
    controls: Mapping[int, str] | None = None,
    seconds: float = math.inf,
    report: Callable[[str], None] = print,
    show: Callable[[str], None] | None = None,
) -> None:
    """Run a module from an input `channel` to the first two outputs, until Ctrl-C or `seconds`.

    Devices and the MIDI port are given by number or by a part of their name. In the mode `chord`,
    the next channel is the accompaniment. `controls` is as for `Keyboard`. `show` gets a
    line with the note, the chord and the level, ten times a second.
    """
    if block not in range(16, 4097) or channel not in range(1, 65) or not seconds > 0:
        raise DescantError("block must be 16 to 4096, channel 1 to 64, and seconds above 0")
    keyboard, mode = Keyboard(module, controls), module.settings.get("mode")
    channels = list(range(channel - 1, channel + (mode == "chord")))
    rate = module.sample_rate
    source, sink = choose_cards(input_device, output_device, rate)
    from .graph import Processor, pyo

    with _server(rate, block, channels[-1] + 1, source, sink) as server:
        heard = pyo.Input(channels)
        processor = Processor(module, heard)
        meter, display = pyo.PeakAmp(heard[0]), Display(module._class.outlets)
        # The corrector sends no notes of its own.
        silent = show is not None and isinstance(module, PitchCorrect)
        listener = Processor(PitchDetect(rate), heard[0]) if silent else processor
        streams: Sequence[int] = (0, 0) if isinstance(module, PitchCorrect) else (0, 1)
        # Past full scale, some drivers wrap around, which is far louder than clipping.
        speakers = pyo.Clip([processor[stream] for stream in streams]).out()

        def play(message: Any) -> None:
            with processor.module():
                keyboard.play(message)

        with _listening(midi_port, mode == "midi", play) as port:
            server.start()
            delay = f"{1000 * module.latency / rate:.0f} ms and the sound card's delay"
            report(
                f"Playing {source.name} to {sink.name} at {rate:g} Hz, "
                f"with {delay}{port and f', from {port}'}. Ctrl-C stops."
            )
            end = time.monotonic() + seconds
            with contextlib.suppress(KeyboardInterrupt):
                while (left := end - time.monotonic()) > 0:
                    time.sleep(min(left, _GLANCE_SECONDS))
                    if show:
                        if isinstance(module, Instrument):
                            with processor.module():
                                module._act("peaks")
                        show(display.line(listener.events(), meter.get()))
        speakers.stop()
