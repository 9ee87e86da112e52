"""The Max externals in a stand-in for Max, against the same objects in Pd. See max/main.c."""

import contextlib
import shutil
import subprocess
import sys
from dataclasses import dataclass
from types import SimpleNamespace

import numpy as np
import pytest
from packager.max import objects

import machines
import singers
import sounds as s
from classes import BUSY, BY_NAME, EXTERNALS, box
from descant.pd.patchtext import read_atoms
from pieces import TUNE, perform, write_cues, write_piece
from sounds import BUILD, LIBRARY, RATE, ROOT

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="the stand-in is built on Linux")
SINGING = singers.singer_at(RATE, 2)[: 1024 * 64]
PROMPTS = {
    "chordtable": ["mode blues", "7", "1", "bang"],
    "descant_melody~": ["read practice-tune.txt", "play"],
    "descant_spell": ["lead 67", "chord 62 65 67 71"],
    "inoctave": ["key D", "61", "66.2"],
    "keydetect": ["60", "64 2", "67", "65", "62", "71", "60"],
    "scorefollow~": ["read practice-tune.txt"],
    "voicelead": ["chord Am7", "64", "67"],
}


@dataclass
class StandIn:
    folder: object
    externals: object = BUILD / "externals/max"
    suffix: str = ".external"
    program: tuple = (BUILD / "tests/max_host",)

    def __call__(self, text, *steps, sound=()):
        name, _, arguments = text.partition(" ")
        np.asarray(sound, np.float32).T.tofile(self.folder / "in.raw")
        external = self.externals / (name + self.suffix)
        external = f"Z:{external}" if "wine" in self.program else external
        command = [*self.program, external, arguments, *steps]
        done = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, timeout=60)
        assert (done.returncode, done.stderr) == (0, "")

        def said(kind):
            lines = (line.partition(" ") for line in done.stdout.splitlines())
            return [rest for start, _, rest in lines if start == kind]

        inlets, outlets = said("ports")[0].split()
        samples = np.fromfile(self.folder / "out.raw", np.float32)
        signals = samples.reshape(-1, outlets.count("~") or 1).T
        printed = {kind: said(kind) for kind in ("out", "error", "post", "attribute", "offence")}
        return SimpleNamespace(inlets=int(inlets), outlets=outlets, signals=signals, **printed)


@pytest.fixture(
    scope="module", params=machines.chosen(["Windows-amd64"]) if machines.CROSS else [""]
)
def in_max(request, tmp_path_factory):
    folder = tmp_path_factory.mktemp("max")
    shutil.copytree(LIBRARY / "tables", folder / "tables")
    with machines.wine(folder / "wine") if request.param else contextlib.nullcontext():
        if request.param:
            built = machines.PLATFORMS[request.param].build_folder
            program = ("wine", built / "tests/max_host.exe")
            yield StandIn(folder, built / "externals/max", program=program)
        else:
            yield StandIn(folder)


def as_in_pd(line):
    outlet, *atoms = read_atoms(line)
    return outlet, *(atoms[1:] if atoms[0] in ("int", "float", "list") else atoms)


def test_every_object_that_a_user_patches_with_is_built():
    for_pd_alone = {"descant_live~", "descant_params", "descant_presets"}
    patches = {"inoctave", "quaddelay~", "vibrato~", "voicemixer~"}
    assert set(objects.names()) == EXTERNALS - for_pd_alone | patches


@pytest.mark.parametrize("name", objects.names())
def test_it_does_what_it_does_in_pd(in_max, play, name):
    cls, ports = BY_NAME[name], objects.MaxObject(name)
    text, prompts = box(cls, BUSY), PROMPTS.get(name, [])
    sound = s.guitar_chord(9, seconds=2)[: len(SINGING)] if name == "chorddetect~" else SINGING
    inputs = [sound, 0.3 * sound][: ports.inlet_kinds.count("~")]
    steps = [f"{('send', 'timed')[i % 2]} 0 {prompt}" for i, prompt in enumerate(prompts)]
    if name.endswith("~"):
        steps = [f"dsp {RATE} 512 {len(inputs)}", *steps, "run 128"]
    got = in_max(" @".join(text.split(" -")).replace("@5", "-5"), *steps, sound=inputs)
    assert (got.inlets, got.outlets, got.error) == (len(ports.inlet_kinds), ports.outlet_kinds, [])

    wanted = play(text, *inputs, outlets=got.outlets, messages=prompts, seconds=len(sound) / RATE)
    assert got.out or got.signals.any()
    # The stand-in prints its atoms, so a symbol such as "7" comes back as a number.
    said = [(each.outlet, *read_atoms(" ".join(map(str, each.atoms)))) for each in wanted.messages]
    # Pd does not deliver what its last block sends.
    assert len(got.out) - len(said) in (0, 1)
    for ours, theirs in zip(map(as_in_pd, got.out), said, strict=False):
        assert ours == pytest.approx(theirs, abs=1e-3)
    for ours, theirs in zip(got.signals, wanted.signals, strict=bool(wanted.signals)):
        if machines.CROSS or name not in EXTERNALS:
            assert s.rms(ours - theirs) <= 1e-3 * s.rms(theirs)
        else:
            assert np.array_equal(ours, theirs)


def test_attributes_are_set_in_the_box_and_by_messages_and_can_be_read(in_max):
    steps = ["get key", "get steps", "timed 0 dry 0.25", "get dry", "send 0 dry 9", "get dry"]
    got = in_max("harmonizer~ @key F# @steps 3 -4 @wet loud", *steps, "send 0 latency")
    assert got.attribute == ["F#", "3 -4", "0.250000", "0.250000"]
    assert [error.split()[0] for error in got.error] == ["wet", "dry"]
    assert as_in_pd(got.out[0]) == (2, "latency", pytest.approx(18, abs=1))


def test_a_table_is_read_from_the_path_and_a_bad_one_changes_nothing(in_max):
    rows = (ROOT / "patches/tables/chords.txt").read_text()
    (in_max.folder / "tables/mine.txt").write_text(rows.replace("0, -8 -5 0 4", "0, -12 -5 0 7", 1))
    (in_max.folder / "bad.txt").write_text("0, 1 2;")
    reads = [f"timed 0 read {name}.txt" for name in ("mine", "bad", "nowhere")]
    got = in_max("chordtable", *reads, "send 0 0")
    assert got.out == ["0 list -12 -5 0 7"]
    assert [error.split(".txt")[0] for error in got.error] == ["bad", "nowhere"]


def test_a_piece_is_followed_and_its_cues_leave_the_last_outlet(in_max):
    write_piece(in_max.folder / "piece.mid")
    write_cues(in_max.folder / "cues.txt", "1 2 send lamp 1", "1 3 dry 0 100")
    (in_max.folder / "bad.mid").write_text("no")
    sound = perform(TUNE[:5]).sound
    reads = [f"send 0 read {name}" for name in ("piece.mid", "cues.txt", "bad.mid")]
    got = in_max("harmonizer~ @wet 0", "dsp 44100 64 1", *reads, "run 1100", sound=[sound])
    assert {"2 send lamp 1", "2 bar 1 4"} <= set(got.out)
    assert [error.split()[0] for error in got.error] == ["bad.mid"]
    assert s.rms(s.during(got.signals[0], 0.5, 0.7)) > 0.01 > s.rms(got.signals[0][RATE:])


def test_the_last_inlet_takes_notes_and_a_signal_inlet_a_number(in_max):
    tone, running = [s.tone(s.hz_of(57), 1)], [f"dsp {RATE} 64 1", "run 600"]
    keyed = in_max("harmonizer~ @mode midi @dry 0", "timed 2 64 100", *running, sound=tone)
    raised = in_max("psolashift~", "send 1 7.", *running, sound=tone)
    for got in (keyed, raised):
        assert abs(s.cents_off(got.signals[0][RATE // 3 :], 64)) < 5


def test_notes_end_when_the_audio_stops_and_another_rate_is_followed(in_max):
    tone = s.tone(440, 1, rate=96000)
    steps = ["dsp 96000 256 1", "run 100", "wait 400", "dsp 4000 64 1", "run 1"]
    got = in_max("pitchdetect~", *steps, sound=[tone])
    (start, end), (error,) = [line.split()[1:] for line in got.out], got.error
    assert (start[:2], end) == (["note", "69"], ["note", "69", "0"])
    assert "4000" in error
    assert not got.signals[:, -64:].any()


@pytest.mark.parametrize("text", ["descant_echo~ @time 200 @feedback 0.5", "harmonizer~"])
@pytest.mark.parametrize("count", [17, 200])
def test_many_messages_between_two_blocks_leave_the_sound_alone(in_max, text, count):
    same = ["timed 0 feedback 0.5"] if "echo" in text else ["timed 0 wet 0.5", "timed 0 dry 0.5"]
    start = [f"dsp {RATE} 512 1", *same, "run 40"]
    wanted = in_max(text, *start, "run 40", sound=[SINGING])
    got = in_max(text, *start, f"burst {count}", "run 40", sound=[SINGING])
    assert s.rms(wanted.signals[0][40 * 512 :]) > 0.01
    assert np.array_equal(got.signals, wanted.signals)


def test_a_list_attribute_fills_no_more_than_the_buffer_that_it_is_given(in_max):
    got = in_max("harmonizer~ @steps 3 -4 5", "get 1 steps", "get 2 steps", "get 8 steps")
    assert got.attribute == ["3", "3 -4", "3 -4 5"]


def test_the_tempo_attribute_follows_the_taps(in_max):
    taps = ["timed 0 tap", "run 50"] * 4
    got = in_max("harmonizer~", f"dsp {RATE} 441 1", *taps, "get tempo")
    assert float(got.attribute[0]) == pytest.approx(120, abs=0.5)


@pytest.fixture
def watched(in_max):
    """The scheduler can run on the audio thread."""
    if machines.CROSS:
        pytest.skip("the watch is built on Linux")
    return StandIn(in_max.folder, BUILD / "tests", ".watched")


def test_the_scheduler_never_allocates_waits_or_formats(watched):
    timed = ["0 wet 0.5", "2 60 90", "0 chord Am7", "0 tap", "0 latency", "0 dry 9", "0 print"]
    steps = [*(f"timed {message}" for message in timed), "send 0 read jazz.txt", "get 4 steps"]
    got = watched(
        "harmonizer~", *steps, f"dsp {RATE} 64 1", "race 700", "wait 400", sound=[SINGING]
    )
    assert got.offence == [""]
    assert {error.split()[0] for error in got.error} == {"dry"}
    assert "wet 0.5" in got.post
    assert s.rms(got.signals[0]) > 0.01


@pytest.mark.parametrize("obstacle", ["0 mode nonsense", "0 read chords.txt", "0 mode major"])
def test_the_schedulers_messages_keep_their_order_when_one_needs_the_main_thread(watched, obstacle):
    got = watched("chordtable", "timed 0 0", f"timed {obstacle}", "timed 0 4", "burst 150")
    assert got.out[:2] == ["0 list -8 -5 0 4", "0 list -5 -2 0 3"]
    assert got.out == got.out[:2] * 151
    assert (len(got.error), got.offence) == (151 * ("nonsense" in obstacle), [""])


def test_more_messages_than_the_scheduler_has_room_for_all_arrive(watched):
    steps = [f"dsp {RATE} 64 1", "run 1", "timed 0 latency", "timed 0 wet 0.25", "burst 600"]
    got = watched("harmonizer~", *steps, "timed 0 wet 1", "run 4", "get wet", sound=[SINGING])
    assert sum("latency" in line for line in got.out) == 601
    assert (got.attribute, got.error, got.offence) == (["1.000000"], [], [""])


@pytest.mark.skipif(bool(machines.CROSS), reason="needs ThreadSanitizer")
def test_three_threads_at_once_race_for_nothing(in_max):
    built = BUILD / "threads"
    program = (*machines.steady_addresses(), built / "tests/max_host")
    messages = ["send 0 key G", "timed 0 mode auto", "timed 2 60 90", "timed 0 read jazz.txt"]
    got = StandIn(in_max.folder, built / "externals/max", program=program)(
        "harmonizer~", *messages, "send 0 wet 0.5", f"dsp {RATE} 64 1", "race 700", sound=[SINGING]
    )
    assert got.error == []
    assert s.rms(got.signals[0]) > 0.01
