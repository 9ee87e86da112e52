"""The objects in a newer Pd, in libpd, and in abstractions that a user has rewired."""

import re
import subprocess

import numpy as np
import pytest

import descant
import sounds as s
from classes import EXTERNALS
from descant import pd
from descant.pd.patchtext import Canvas
from sounds import BUILD, LIBRARY, RATE, ROOT

OTHERS = BUILD / "pds"
G4 = s.tone(s.hz_of(67))
fetched = pytest.mark.skipif(
    not (OTHERS / "libpd.a").exists(), reason="needs Debian's Pd 0.55 and Pd's source"
)


def test_the_lead_and_each_voice_can_have_an_outlet(play):
    result = play(
        "harmonizer~ -separate 1 -humanize 0 -pan1 -1 -pan2 -1 -pan3 -1 -pan4 -1",
        G4,
        outlets="~" * 7 + "m",
    )
    left, right, lead, *voices = result.signals
    assert lead == pytest.approx(right, abs=1e-6)
    assert lead + sum(voices) == pytest.approx(left, abs=1e-5)
    for voice, note in zip(voices, result.sent("chord")[0], strict=True):
        assert s.off_pitch_db(voice[RATE // 4 :], s.hz_of(note)) < -30


@fetched
@pytest.mark.parametrize(
    ("box", "flag", "outlet", "channels"),
    [("voices~ 3 -intervals -5 4 7", "", 0, 3), ("harmonizer~", "-separate 1", 2, 5)],
)
def test_a_newer_pd_gets_the_voices_as_one_signal(
    play, monkeypatch, tmp_path, box, flag, outlet, channels
):
    apart = play(f"{box} {flag}", G4, outlets="-" * outlet + "~" * channels).signals
    monkeypatch.setenv("PD", str(OTHERS / "Linux-amd64-32"))
    patch = Canvas()
    split = patch.add(
        f"snake~ out {channels}", patch.add(f"{box} -multichannel", patch.add("inlet~")), outlet
    )
    for channel in range(channels):
        patch.add("outlet~", split, channel)
    (tmp_path / "bundle.pd").write_text(patch.text())
    result = play(tmp_path / "bundle.pd", G4, outlets="~" * channels)
    assert result.errors == []
    assert np.array_equal(result.signals, apart)
    assert np.array_equal(
        play(f"{box} {flag}", G4, outlets="-" * outlet + "~" * channels).signals, apart
    )


def test_an_older_pd_says_that_it_has_no_such_signals(play):
    version = subprocess.run([pd.process.find_pd(), "-version"], capture_output=True, text=True)
    old = "Pd-0.53" in version.stdout + version.stderr
    errors = play("voices~ 2 -multichannel", G4).errors
    assert errors == ["voices~: -multichannel needs Pd 0.54 or later"] * old


@fetched
def test_two_instances_of_libpd_sing_on_two_threads(tmp_path):
    host, sources = tmp_path / "host", OTHERS / "source/src"
    archives = [BUILD / "libdescant-pd.a", OTHERS / "libpd.a"]
    build = ["cc", "-DPDINSTANCE", "-DPDTHREADS", f"-I{sources}", ROOT / "tests/hosts/libpd_host.c"]
    subprocess.run([*build, *archives, "-lm", "-lpthread", "-ldl", "-o", host], check=True)
    boxes = {"choir": "harmonizer~ -key G", "gig": "descant_live~ -volume 0"}
    messages = {"choir": "read intelli-maj.txt", "gig": "read descant-presets.txt, preset 11"}
    for name, box in boxes.items():
        patch = Canvas()
        subject = patch.add(box, patch.add("adc~ 1"))
        patch.connect(patch.add(messages[name], patch.add("loadbang"), kind="msg"), 0, subject, 0)
        patch.add("dac~ 1", subject)
        for other in [*EXTERNALS, "inoctave", "quaddelay~", "vibrato~", "voicemixer~"]:
            patch.add(other + " vibrato~" * other.endswith(("params", "presets")))
        (tmp_path / f"{name}.pd").write_text(patch.text())
    sound = s.melody([67, 71, 74, 72], 0.5)[: 1300 * 64]
    done = subprocess.run(
        [host, "choir.pd", "gig.pd"], input=sound.tobytes(), capture_output=True, cwd=tmp_path
    )
    assert (done.returncode, re.sub(rb"pd 0\S+\n", b"", done.stderr)) == (0, b"")
    for name, heard in zip(
        boxes, np.frombuffer(done.stdout, np.float32).reshape(2, -1), strict=True
    ):
        wanted = pd.run(boxes[name], sound, messages=[messages[name]], path=[LIBRARY]).signals[0]
        assert s.rms(wanted) > 0.05
        assert np.array_equal(heard, wanted)


def test_an_object_that_was_cut_and_restored_gets_its_settings_again(play, tmp_path):
    """Pd's own editor cuts the first echo and takes that back, which makes it anew."""
    (tmp_path / "mine.pd").write_text((LIBRARY / "quaddelay~.pd").read_text())
    selecting = "mouse 85 205 1 0, motion 150 235 0, mouseup 150 235 1"
    editing = f"; pd-mine.pd vis 1, editmode 1, {selecting}, cut, undo"
    click = np.r_[s.silence(0.3), 1, s.silence(0.4)]

    def echoes(*later):
        first = "delay1 100, feedback1 0.5"
        out = play(tmp_path / "mine.pd", click, messages=[first, (0.1, editing), *later]).signals[0]
        return np.flatnonzero(np.abs(out) > 0.2).tolist()

    assert echoes() == [round(0.3 * RATE)], "the edit really loses them"
    assert echoes((0.2, "delay1 100")) == [round(seconds * RATE) for seconds in (0.4, 0.5, 0.6)]


def test_a_frozen_chord_lasts_through_a_breath_and_then_ends():
    harmonizer = descant.Harmonizer(dry=0, breath=1000)
    harmonizer.process(s.vowel(s.hz_of(67), 0.5))
    harmonizer.set(freeze=1)
    last = s.vowel(s.hz_of(67), 0.3) * np.linspace(1, 0, round(0.3 * RATE)) ** 0.3
    out = harmonizer.process(np.r_[last, s.noise(0.3, 0.003), s.silence(1.6)]).sum(axis=1)
    rest = s.during(out, 0.4, 1.2)
    assert np.abs([s.cents_off(rest, note) for note in (62, 65, 67, 71)]).max() < 8
    levels = s.during(out, 0.1, 1.2).reshape(-1, RATE // 20).std(axis=1)
    assert levels.min() > 0.35 * levels.max()
    assert not s.during(out, 1.9, 2.2).any()
