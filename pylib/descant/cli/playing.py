"""`descant live`."""

import argparse
import math
import sys
from typing import Any

from ..core import Setting, printable, warn
from ..core.presets import song_in
from ..io.blocks import Progress
from ..live.devices import choose_cards, list_devices
from ..live.playing import play_live
from ..processors.advice import warn_of_idle
from ..processors.harmonizer import Harmonizer, Instrument
from ..processors.shifters import PitchCorrect
from .options import (
    Arguments,
    Command,
    Parser,
    add_preset_options,
    add_rows,
    given,
    rows_of,
    set_command,
)
from .rendering import add_kbm_option, add_table_option, scala_files


def _devices() -> list[str]:
    inputs, outputs, midi = list_devices()
    lines = []
    kinds = {"Sound inputs": inputs, "Sound outputs": outputs, "MIDI inputs": dict(enumerate(midi))}
    for kind, devices in kinds.items():
        lines.append(f"{kind}:{'' if devices else ' none'}\n")
        lines += [f"{number:4}  {printable(name)}\n" for number, name in devices.items()]
    return lines


class _Screen:
    """A terminal gets one line that changes, and a log gets a line for each change of notes."""

    def __init__(self) -> None:
        self._notes = ""

    def show(self, line: str) -> None:
        notes = line.partition("|")[0]
        if sys.stdout.isatty():
            print(f"\r{line:78}", end="", flush=True)
        elif notes != self._notes:
            print(line, flush=True)
        self._notes = notes


def _instrument(arguments: Arguments, options: dict[str, Setting], rate: float) -> Instrument:
    instrument = Instrument(rate, volume=0)
    if arguments.presets is not None:
        instrument.read_presets(arguments.presets)
    if arguments.preset is not None:
        instrument.set(**song_in(options))
        instrument.preset(arguments.preset)
    else:
        if arguments.presets is not None and arguments.midi_port is None:
            warn("--presets has no effect here: add --preset NAME")
        # It starts as a harmonizer does: in C, and in the mode that suits the scale.
        plain = Harmonizer(rate, **given(arguments, Harmonizer)).settings
        # A key that nobody gave must not choose the third of a guitar's power chord.
        keyless = plain["mode"] == "chord" and "scale" not in options
        instrument.set(key="auto" if keyless else plain["key"], mode=plain["mode"])
    return instrument


def _live(arguments: Arguments, _: Progress | None) -> list[str]:
    if arguments.list:
        return _devices()
    options, corrects = given(arguments, arguments.module), arguments.module is PitchCorrect
    files = scala_files(arguments, options) if corrects else arguments.tables
    rate = arguments.rate or choose_cards(arguments.input_device, arguments.output_device)[0].rate
    rate = rate or 44100
    module = PitchCorrect(rate) if corrects else _instrument(arguments, options, rate)
    module.set(**options)
    for file in files:
        module.read(file)
    warn_of_idle(module, options)
    names = "input_device", "output_device", "channel", "block", "midi_port", "seconds"
    play_live(
        module,
        controls=dict(arguments.cc),
        report=lambda line: print(line, flush=True),
        show=_Screen().show,
        **{name: getattr(arguments, name) for name in names},
    )
    return ["\n"] * sys.stdout.isatty()


def _control(word: str) -> tuple[int, str]:
    number, _, name = word.partition("=")
    if not number.isdecimal() or not name:
        raise argparse.ArgumentTypeError(f"expected NUMBER=PARAMETER, such as 7=wet, not '{word}'")
    return int(number), name


def _add_processor(processors: Any, name: str, summary: str, module: Any) -> Parser:
    parser: Parser = processors.add_parser(name, help=summary, description=summary)
    set_command(parser, "", Command(_live))
    parser.set_defaults(module=module)
    add = parser.add_argument
    add("--list", action="store_true", help="list the devices, and stop")
    add("--input", dest="input_device", metavar="DEVICE", help="its number, or a part of its name")
    add("--output", dest="output_device", metavar="DEVICE", help="the same")
    add("--midi-port", metavar="DEVICE", help="the same, for notes and controllers")
    add("--cc", type=_control, action="append", default=[], metavar="N=NAME", help="such as 7=wet")
    add("--channel", type=int, default=1, metavar="N", help="the singer's input (default 1)")
    add("--rate", type=int, metavar="HZ", help="default 44100, or JACK's own")
    add("--block", type=int, default=128, metavar="N", help="raise it if it crackles (default 128)")
    add("--seconds", type=float, default=math.inf, metavar="S", help="default: until Ctrl-C")
    return parser


def define_live(live: Parser) -> None:
    live.epilog = "descant live --list shows the devices. Wear headphones, or it will feed back."
    processors = live.add_subparsers(title="processors", metavar="PROCESSOR", required=True)

    harmonize = _add_processor(processors, "harmonize", "add four voices (the default)", Instrument)
    add_table_option(harmonize)
    add_preset_options(harmonize)
    add_rows(harmonize, rows_of(Instrument), key="C, or auto with --preset", volume="0")

    correct = _add_processor(processors, "correct", "pull the voice onto a scale", PitchCorrect)
    add_kbm_option(correct)
    add_rows(correct, rows_of(PitchCorrect))
