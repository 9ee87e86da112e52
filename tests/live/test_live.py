"""Processors in pyo, and `descant live`."""

import contextlib
import os
import subprocess
import sys
from pathlib import Path

import mido
import numpy as np
import pytest

import descant
import sounds as s
from commands import refusal, run, use_manual_card
from descant import DescantError
from descant.live import playing
from descant.live.display import Display
from sounds import RATE

pytest.importorskip("pyo", reason="playing live needs the live extra")
Processor, pyo = descant.live.Processor, descant.live.pyo

BLOCK = 64
BLOCKS = 350


@pytest.fixture
def server(monkeypatch):
    use_manual_card(monkeypatch)
    server = pyo.Server(sr=RATE, buffersize=BLOCK, duplex=0).boot().start()
    yield server
    server.stop()
    server.shutdown()


@pytest.fixture
def voice(singing):
    return singing[RATE // 4 :][: BLOCK * BLOCKS]


def player(sound):
    return pyo.TableScan(pyo.DataTable(len(sound), init=sound.tolist()))


def record(server, source, blocks=BLOCKS):
    tables = [pyo.DataTable(BLOCK * blocks) for _ in range(len(source))]
    fills = [pyo.TableFill(source[k], table) for k, table in enumerate(tables)]
    for _ in range(blocks):
        server.process()
    del fills
    return np.array([np.asarray(table.getBuffer()) for table in tables])


@pytest.mark.parametrize("name", [name for name, kind in descant.MODULES.items() if kind()._inputs])
def test_every_processor_gives_its_offline_result(server, voice, name):
    live, offline = descant.MODULES[name](RATE), descant.MODULES[name](RATE)
    processor = Processor(live, player(voice))
    expected, events = offline._process([voice, *[0 * voice] * (offline._inputs - 1)])
    assert np.array_equal(record(server, processor)[: len(expected)], expected)
    assert processor.events() == events


def test_several_run_at_once_in_a_chain_and_leave_the_callback_free(server, voice):
    calls = []
    server.setCallback(lambda: calls.append(1))
    source = player(voice)
    tuned = Processor(descant.PitchCorrect(RATE), source)
    choir = Processor(descant.Harmonizer(RATE, key="C"), tuned[0], mul=0.5)
    lower = Processor(descant.PvShift(RATE), source, -5)
    out = record(server, pyo.Sig([choir[0], choir[1], lower[0]]))
    stereo = descant.Harmonizer(key="C").process(descant.PitchCorrect().process(voice).sound)
    assert np.array_equal(out[:2], 0.5 * stereo.T)
    assert np.array_equal(out[2], descant.PvShift().process(voice, -5))
    assert len(calls) == BLOCKS


def test_it_can_be_changed_stopped_and_started_while_it_plays(server):
    processor = Processor(descant.PitchCorrect(RATE), pyo.Sine(s.hz_of(60.3).item(), mul=0.5))
    assert abs(s.cents_off(record(server, processor)[0, 9000:], 60)) < 1
    with processor.module() as module:
        module.note(62)
    processor.change(bend=1)
    assert not record(server, processor.stop(), 5).any()
    assert abs(s.cents_off(record(server, processor.play())[0, 12000:], 63)) < 1


def test_a_wrong_rate_or_too_many_streams_are_refused(server):
    with pytest.raises(DescantError, match="at the server's 44100 Hz, not 48000"):
        Processor(descant.PitchCorrect(48000), pyo.Sine())
    with pytest.raises(DescantError, match="was given 2"):
        Processor(descant.PitchCorrect(RATE), pyo.Sine([200, 300]))


def test_the_keyboard_plays_notes_bends_and_controllers_but_not_drums():
    corrector = descant.PitchCorrect()
    keyboard = descant.Keyboard(corrector, {20: "retune", 21: "scale"})

    def pitch_after(*messages):
        for text in messages:
            keyboard.play(mido.Message.from_str(text))
        return descant.track(corrector.process(s.sine(s.hz_of(60.2), 0.5)).sound).midi[80]

    assert pitch_after("control_change control=20 value=0", "note_on note=62") == pytest.approx(
        62, abs=0.02
    )
    assert pitch_after("pitchwheel pitch=4096", "note_on channel=9 note=57") == pytest.approx(
        63, abs=0.02
    )
    assert pitch_after("note_on note=62 velocity=0", "clock") == pytest.approx(60, abs=0.02)
    assert pitch_after("note_on note=64", "control_change control=123") == pytest.approx(
        60, abs=0.02
    )
    assert pitch_after("control_change control=7 value=0") == pytest.approx(60.2, abs=0.02)
    pitch_after("control_change control=21 value=9")
    assert corrector.settings["scale"] == "major"


@pytest.fixture
def card(monkeypatch, command):
    monkeypatch.setattr(mido, "get_input_names", lambda: ["Midi Through 14:0", "Keystation 20:0"])
    return use_manual_card(monkeypatch)


def test_the_command_sings_the_keyboard_that_it_finds(card, monkeypatch):
    heard = []

    @contextlib.contextmanager
    def keyboard(name, callback):
        for text in ("note_on note=60", "note_on note=67", "control_change control=9 value=0"):
            callback(mido.Message.from_str(text))
        yield
        heard.append((name, record(card[0], speakers[0], 700).sum(axis=0)))

    speakers, clip = [], pyo.Clip
    monkeypatch.setattr(mido, "open_input", keyboard)
    monkeypatch.setattr(pyo, "Input", lambda channels: player(s.vowel(s.hz_of(64), 3)))
    monkeypatch.setattr(pyo, "Clip", lambda streams: speakers.append(clip(streams)) or speakers[0])
    said = run("live --mode midi --cc 9=dry --input usb --block 64 --seconds 0.01").out
    [(port, sound)] = heard
    assert port == "Keystation 20:0"
    assert port in said
    assert max(abs(s.cents_off(sound[RATE // 3 :], note)) for note in (60, 67)) < 3


@pytest.fixture
def live(card, monkeypatch):
    """Runs `descant live` on a sound and some MIDI. Returns its output, module and guitar."""

    def play(options, sound, *messages):
        heard, speakers, modules = [], [], []

        @contextlib.contextmanager
        def keyboard(name, callback):
            for text in messages:
                callback(mido.Message.from_str(text))
            yield
            heard.append(record(card[-1], speakers[0], len(sound) // BLOCK).T)

        def inputs(channels):
            players.extend(player(each) for each in (sound, guitar)[: len(channels)])
            return pyo.Sig([each[0] for each in players])

        players, guitar = [], s.guitar_chord(9, "min", seconds=len(sound) / RATE)
        clip, keys = pyo.Clip, playing.Keyboard
        with monkeypatch.context() as patch:
            patch.setattr(mido, "open_input", keyboard)
            patch.setattr(pyo, "Input", inputs)
            patch.setattr(pyo, "Clip", lambda s: speakers.append(clip(s)) or speakers[0])
            patch.setattr(playing, "Keyboard", lambda m, c: modules.append(m) or keys(m, c))
            run(f"live {options} --midi-port keys --block {BLOCK} --seconds 0.01")
        return heard[0], modules[0], guitar

    return play


@pytest.mark.parametrize(
    ("options", "settings"),
    [
        ("", {}),
        ("--scale dorian --key D", {"scale": "dorian", "key": "D"}),
        ("--scale minor --ga -70 --lo 9", {"scale": "minor", "gate": -70, "lookahead": 9}),
        ("--key Em --mode intelli-maj", {"key": "Em", "mode": "intelli-maj"}),
        ("--mode chord", {"mode": "chord", "key": "auto"}),
        ("--preset duet --wet 0.5", {**descant.Presets()[2], "key": "auto", "wet": 0.5}),
        ("--preset robot --key Am", {**descant.Presets()[5], "key": "Am"}),
    ],
)
def test_the_command_sounds_as_a_harmonizer_with_its_options(live, voice, options, settings):
    heard, _, guitar = live(options, 0.4 * voice)
    other = guitar[: len(voice)] if "chord" in options else 0
    wanted = descant.Harmonizer(RATE, **settings).process(0.4 * voice, other)
    assert s.rms(heard) > 0.01
    assert np.allclose(heard, wanted, atol=1e-4)


def test_the_command_reads_a_table(live):
    Path("fifths.txt").write_text("".join(f"{row},{20 * ' 7'};\n" for row in range(12)))
    heard, *_ = live("--table fifths.txt --dry 0", 0.3 * s.vowel(s.hz_of(60)))
    assert s.off_pitch_db(heard[RATE // 3 :].sum(axis=1), s.hz_of(67)) < -25


def test_the_command_takes_program_changes_and_the_instrument_s_controllers(live):
    Path("mine.txt").write_text("descant-presets 1\npreset 3 Up\nmode scale\nsteps 5\nend\n")
    turns = (f"control_change control={n} value={v}" for n, v in ((20, 0), (7, 114), (9, 127)))
    sound = 0.3 * s.vowel(s.hz_of(60))
    heard, instrument, _ = live(
        "--presets mine.txt --cc 9=note-delay", sound, "program_change program=2", *turns
    )
    assert s.off_pitch_db(heard[RATE // 3 :].sum(axis=1), s.hz_of(67)) < -25
    assert (instrument.settings["volume"], instrument.settings["patience"]) == (-6, 1000)


@pytest.mark.parametrize(
    ("cls", "turned"),
    [
        (descant.Harmonizer, {"vibrato_depth": 200, "wet": 0, "dry": 1, "delay1": 2000}),
        (descant.PitchCorrect, {"vibrato": 200, "amount": 0, "retune": 1000}),
        (descant.Instrument, {"vibrato_depth": 127, "volume": -60, "dry": 1, "delay1": 2000}),
    ],
)
def test_what_the_wheel_the_volume_and_a_given_controller_move(cls, turned):
    module = cls()
    keyboard, before = descant.Keyboard(module, {25: list(turned)[-1]}), module.settings
    keyboard.play(mido.MetaMessage("channel_prefix", channel=1))
    for number, value in ((1, 127), (7, 0), (20, 127), (25, 127)):
        keyboard.play(mido.Message("control_change", control=number, value=value))
        keyboard.play(mido.Message("control_change", channel=9, control=number, value=50))
    assert module.settings == before | turned


@pytest.mark.parametrize("cls", [descant.Harmonizer, descant.Instrument])
def test_the_display_names_the_note_and_the_chord(cls):
    module = cls(RATE, key="C")
    _, events = module._process([s.vowel(s.hz_of(67)).astype(np.float32)] * 2)
    line = Display(cls._class.outlets).line(events, 0.5)
    assert line.split()[:7] == ["G4", "G", "7", "D4", "F4", "G4", "B4"]


@pytest.mark.parametrize("cls", [descant.Harmonizer, descant.PitchCorrect, descant.Instrument])
def test_python_plays_any_of_the_three(card, cls):
    said, shown = [], []
    descant.play_live(cls(RATE), seconds=0.01, report=said.append, show=shown.append)
    assert "Playing USB Audio" in said[0]
    assert shown[0].endswith("dB")


def test_the_default_devices_are_used_and_named(card):
    assert "Playing USB Audio to USB Audio" in run("live --seconds 0.01").out


@pytest.mark.parametrize(
    ("controls", "sings"),
    [
        ("64=127 123=0", True),
        ("64=127 120=0", False),
        ("64=1 123=0", False),
        ("64=127 123=0 121=0", False),
    ],
)
def test_the_keyboard_obeys_midis_channel_messages(controls, sings):
    harmonizer = descant.Harmonizer(mode="midi", dry=0)
    keyboard = descant.Keyboard(harmonizer)
    keyboard.play(mido.Message("note_on", note=62))
    for number, value in (map(int, word.split("=")) for word in controls.split()):
        keyboard.play(mido.Message("control_change", control=number, value=value))
    assert harmonizer.process(s.vowel(300))[RATE // 2 :].any() == sings


def test_resetting_the_controllers_undoes_the_wheel_and_the_bend():
    corrector = descant.PitchCorrect(vibrato=5)
    keyboard, before = descant.Keyboard(corrector), corrector.settings
    for text in (
        "pitchwheel pitch=999",
        "control_change control=1 value=99",
        "control_change control=121",
    ):
        keyboard.play(mido.Message.from_str(text))
    assert corrector.settings == before


def test_the_devices_are_listed(card):
    listing = run("live --list").out
    assert "Sound outputs:\n   0  Built-in\n   1  USB Audio\nMIDI inputs:\n" in listing
    assert listing.endswith("   1  Keystation 20:0\n")


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ("--input 5", "no sound input '5': descant live --list"),
        ("--output i", "more than one sound output 'i'"),
        ("correct --midi-port organ", "no MIDI input 'organ'"),
        ("--cc 7=loudness", "has no 'loudness'"),
        ("--cc wet", "NUMBER=PARAMETER"),
        ("--channel 3", "USB Audio has 2 inputs, so there is no channel 3"),
        ("--channel 2 --mode chord", "there is no channel 3"),
        ("--block 3", "block must be 16 to 4096"),
    ],
)
def test_a_mistake_gets_one_line(card, options, cause):
    assert cause in refusal(f"live {options}")


def test_a_missing_device_or_extra_gets_a_remedy(card, monkeypatch):
    monkeypatch.setattr(mido, "get_input_names", list)
    assert "needs a MIDI keyboard: connect one" in refusal("live --mode midi")
    monkeypatch.setattr(pyo, "pa_get_input_devices", lambda: ([], []))
    assert "there is no sound input: connect one" in refusal("live")
    monkeypatch.setitem(sys.modules, "pyo", None)
    monkeypatch.delitem(sys.modules, "descant.live.graph")
    assert "pip install '.[live]'" in refusal("live")


@pytest.mark.skipif(sys.platform != "linux", reason="the sound card is made of ALSA's plugins")
def test_the_command_plays_through_portaudio_and_stops(command):
    Path("card.conf").write_text("""pcm.!default { type asym
        capture.pcm { type file slave.pcm { type null } file "/dev/null" infile "in.raw" }
        playback.pcm { type file slave.pcm { type null } file "out.raw" } }""")
    s.tone(s.hz_of(66.7), 2).tofile("in.raw")
    card = {**os.environ, "ALSA_CONFIG_PATH": str(Path("card.conf").resolve())}
    done = command("live correct --seconds 0.5", env=card, timeout=60, stdin=subprocess.DEVNULL)
    assert (done.returncode, done.stderr) == (0, "")
    left, right = np.fromfile("out.raw", np.float32, 2 * RATE).reshape(-1, 2).T
    assert np.array_equal(left, right)
    assert abs(s.cents_off(left[RATE // 4 :], 67)) < 1


def test_the_display_says_why_nothing_is_sung():
    instrument, lines = descant.Instrument(mode="midi"), []
    display = Display(instrument._class.outlets)
    for tenth, block in enumerate(np.split(s.vowel(392, 2).astype("float32"), 20)):
        instrument.note(60, 90 * (tenth >= 15))
        instrument._act("peaks")
        lines.append(display.line(instrument._process([block, 0 * block])[1], 0.1))
    assert ("No chord yet" in lines[14], "No chord yet" in lines[-1]) == (True, False)
