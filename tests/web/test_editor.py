"""`descant editor`, in chromium and over bare HTTP."""

import http.client
import json
import shlex
import socket
import urllib.parse
from pathlib import Path

import mido
import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from browsers import CHROMIUM, DESKTOP, PHONE, Finger, chromium, editor_on, in_editor, visiting
from commands import refusal, run
from descant.editing.session import EditorSession
from screen import until
from sounds import RATE

TUNE = [60, 62, 64, 60, 67, 65, 64, 60]
NAME = "<img src=x onerror=alert(1)> é.wav"
EDITS, EXPORT = (Path(NAME[:-4] + ending) for ending in (".edits.txt", "-edited.wav"))


@pytest.fixture(scope="module")
def browser():
    if not CHROMIUM:
        pytest.skip("needs chromium")
    with chromium() as opened:
        yield opened


@pytest.fixture
def take(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    waver = 0.2 * np.sin(2 * np.pi * 5 * s.times(0.45))
    notes = [np.r_[s.silence(0.15), s.vowel(s.hz_of(note + 0.1 + waver))] for note in TUNE]
    soundfile.write(NAME, np.r_[np.concatenate(notes), s.silence(0.2)], RATE)
    return Path(NAME)


@pytest.fixture
def page(browser, take, request):
    with (
        editor_on(take) as (address, _),
        visiting(browser, address, getattr(request, "param", DESKTOP)) as page,
    ):
        in_editor(page, "window.heard = []")
        in_editor(page, "editor.player.addEventListener('queued', (e) => heard.push(e.detail))")
        yield page


def place(page, time, pitch):
    corner = page.locator("#roll").bounding_box()
    x, y = in_editor(page, f"[roll.x({time}), roll.y({pitch})]")
    return corner["x"] + x, corner["y"] + y


def notes(page):
    return in_editor(page, "roll.take.notes")


def pitches(page):
    return [round(note["pitch"]) for note in notes(page)]


def on_note(page, number, up=0, along=0.5):
    note = notes(page)[number]
    return place(page, note["start"] + along * (note["end"] - note["start"]), note["pitch"] + up)


def drag(page, start, end, drop=True):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=5)
    if drop:
        page.mouse.up()


def export(page, ending=".wav"):
    page.select_option("#export", ending)
    page.get_by_text(f"-edited{ending}").wait_for()
    return EXPORT.with_suffix(ending)


def last_heard(page):
    return np.array(page.evaluate("Array.from(heard.at(-1)?.buffer.getChannelData(0) ?? [])"))


@pytest.mark.parametrize("page", [DESKTOP, PHONE], indirect=True, ids=["mouse", "touch"])
def test_dragging_a_note_up_two_semitones_changes_that_note_alone(page, take):
    start, end = on_note(page, 1), on_note(page, 1, up=2)
    if page.viewport_size == PHONE["viewport"]:
        Finger(page).drag([start], [end])
    else:
        drag(page, start, end)
    span = notes(page)[1]
    before, after = (soundfile.read(file)[0] for file in (take, export(page)))
    assert descant.track(after, RATE).notes[1].pitch == pytest.approx(64, abs=0.08)
    changed = np.flatnonzero(before != after) / RATE
    assert span["start"] - 0.001 <= changed[0] < changed[-1] <= span["end"] + 0.001
    run(shlex.join(["edit", NAME, str(EDITS), "again.wav"]))
    assert np.array_equal(soundfile.read("again.wav")[0], after)


def test_a_note_is_heard_while_it_is_dragged_and_moves_freely_with_alt(page):
    def hears(pitch):
        sound = last_heard(page)
        return len(sound) and abs(np.nanmedian(descant.track(sound, RATE).midi) - pitch) < 0.2

    drag(page, on_note(page, 0), on_note(page, 0, up=5.3), drop=False)
    until(lambda: hears(65))
    assert not EDITS.exists()
    page.keyboard.down("Alt")
    page.mouse.move(*on_note(page, 0, up=0.4))
    page.mouse.up()
    assert notes(page)[0]["pitch"] == pytest.approx(60.5, abs=0.08)


@pytest.mark.parametrize(("edge", "along", "to"), [("end", 0.97, 1.2), ("start", 0.03, 0.4)])
def test_dragging_an_edge_leaves_the_other_notes_in_time(page, edge, along, to):
    before = notes(page)
    drag(page, on_note(page, 2, along=along), on_note(page, 2, along=to))
    after, note = notes(page), before[2]
    wanted = note["start"] + to * (note["end"] - note["start"])
    assert after[2][edge] == pytest.approx(wanted, abs=0.01)
    for old, new in zip(before[:2] + before[3:], after[:2] + after[3:], strict=True):
        assert (new["start"], new["end"]) == pytest.approx((old["start"], old["end"]), abs=0.001)


def test_the_keyboard_makes_every_edit_and_undoes_it(page, take):
    def press(*keys):
        for key in keys:
            page.keyboard.press(key)
            in_editor(page, "0")
        assert page.get_attribute("#status", "class") != "error", page.inner_text("#status")
        return pitches(page)

    assert press("ArrowRight", "ArrowUp", "ArrowUp") == [64, *TUNE[1:]]
    assert press("Control+z", "Control+z", "Control+Shift+z") == [62, *TUNE[1:]]
    assert press("s")[:3] == [62, 62, 62]
    assert press("ArrowRight", "Shift+ArrowRight", "j") == [62, *TUNE[1:]]
    press("Home", *["ArrowRight"] * 3)
    assert press("Control+x", "Home", "Control+v")[:4] == [64, 62, 62, 60]
    assert press("ArrowRight", "Delete") == [62, 62, *TUNE[3:]]
    press("Control+a", "t", "f")
    steady = descant.track(soundfile.read(export(page))[0], RATE)
    assert np.nanpercentile(np.abs(steady.midi - steady.midi.round()), 80) < 0.06
    page.focus("#roll")
    press("v")
    run(shlex.join(["edit", NAME, str(EDITS), "again.wav"]))
    wavering = descant.track(soundfile.read("again.wav")[0], RATE).midi
    assert np.nanpercentile(np.abs(wavering - wavering.round()), 80) > 0.25
    assert np.array_equal(soundfile.read("again.wav")[0], soundfile.read(export(page))[0])
    page.focus("#roll")
    assert press(*["Control+z"] * 9) == TUNE
    assert page.is_disabled("[data-do=undo]")


def test_a_box_selects_several_and_the_selection_loops(page):
    first, last = notes(page)[1], notes(page)[2]
    drag(page, place(page, first["start"] - 0.1, 65.5), place(page, last["end"] - 0.1, 61))
    page.click("[data-do=loop]")
    page.wait_for_function("() => heard.length > 4")
    times = page.evaluate("heard.map((piece) => piece.time)")
    assert times.count(times[0]) > 1
    assert first["start"] - 0.001 < min(times) < max(times) < last["end"]
    page.keyboard.press(" ")
    assert not in_editor(page, "editor.player.playing")


@pytest.mark.parametrize("page", [PHONE], indirect=True)
def test_fingers_zoom_scroll_and_select(page):
    scale, (x, y) = in_editor(page, "roll.pixelsPerSecond"), place(page, 1, 66)
    for number in (0, 1):
        page.touchscreen.tap(*on_note(page, number))
    assert in_editor(page, "roll.chosen") == [0, 1]
    Finger(page).drag([(x - 30, y), (x + 30, y)], [(x - 60, y), (x + 60, y)])
    zoomed, left = in_editor(page, "[roll.pixelsPerSecond, roll.left]")
    Finger(page).drag([(x + 50, y)], [(x - 50, y)])
    assert zoomed == pytest.approx(2 * scale, rel=0.05)
    assert in_editor(page, "roll.left") == pytest.approx(left + 100 / zoomed, abs=0.02)


def test_a_chord_and_a_voice_can_be_changed_heard_and_exported(page):
    page.select_option("#voices", "3")
    x, _ = on_note(page, 3)
    page.mouse.click(x, page.locator("#roll").bounding_box()["y"] + 36)
    page.locator("#chord input:focus").fill("Ab")
    page.keyboard.press("Enter")
    [step] = in_editor(page, "roll.take.steps.filter((step) => step.end > 2 && step.start < 2.2)")
    assert {note % 12 for note in step["voices"] if note} <= {8, 0, 3}
    sound = last_heard(page)[4000:]
    assert all(abs(s.cents_off(sound, note + 0.1)) < 35 for note in step["voices"][:3])

    top = max(step["voices"])
    drag(page, place(page, 2.2, top), place(page, 2.2, 76))
    in_editor(page, "0")
    sound = soundfile.read(export(page))[0]
    # Its second harmonic, since a lower voice has one right beside its first.
    assert abs(s.cents_off(s.during(sound.sum(axis=1), 2.05, 2.35), 88.1)) < 35
    run(shlex.join(["edit", NAME, str(EDITS), "again.wav"]))
    assert np.array_equal(soundfile.read("again.wav")[0], sound)
    parts = [
        [m.note for m in track if m.type == "note_on" and m.velocity]
        for track in mido.MidiFile(export(page, ".mid")).tracks
    ]
    assert TUNE in parts
    assert sum(part.count(76) for part in parts) >= 1
    score = "".join(export(page, ".musicxml").read_text().split())
    assert "<root-step>A</root-step><root-alter>-1" in score


def test_work_survives_a_closed_tab_and_a_killed_server_and_names_stay_text(browser, take):
    with editor_on(take) as (address, server), visiting(browser, address) as page:
        drag(page, on_note(page, 0), on_note(page, 0, up=2))
        moved = pitches(page)
        page.reload()
        assert pitches(page) == moved != TUNE
        assert (page.inner_text("#name"), page.locator("img").count()) == (NAME, 0)
        server.kill()
        server.wait()
        page.keyboard.press("Control+z")
        page.get_by_text("Your work is saved").wait_for()
    with editor_on(take) as (address, _), visiting(browser, address) as page:
        assert pitches(page) == moved
        page.keyboard.press("Control+z")
        assert pitches(page) == TUNE


def test_the_server_answers_only_its_own_page(take, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as free:
        port = free.getsockname()[1]
    with editor_on(take, "--port", str(port)) as (address, _):
        token = urllib.parse.urlsplit(address).path

        def status(path, request=None, **headers):
            connection = http.client.HTTPConnection("127.0.0.1", port)
            connection.request("GET" if request is None else "POST", path, request, headers)
            with connection.getresponse() as answer:
                connection.close()
                return answer.status

        move = json.dumps({"verb": "move", "notes": [0], "semitones": 1})
        assert [status(token), status(token + "state", "{}")] == [200, 200]
        assert {status(path) for path in ("/", "/main.js", token[:-2] + "/", token[:-1])} == {403}
        assert status(token + "edit", move, Host=f"example.com:{port}") == 403
        for origin in ("null", "http://example.com"):
            assert status(token + "edit", move, Origin=origin) == 403
        for name in ("../session.py", "..%2fplot.py", str(tmp_path)):
            assert status(token + name) == 404
        assert status(token + "export", '{"ending": "/../../x.wav"}') == 422
        malformed = ("", "[]", '{"verb": "save"}', move.replace("1", "NaN"))
        assert {status(token + "edit", bad) for bad in malformed} == {400, 422}
        assert f"port {port}" in refusal(f"editor '{NAME}' --port {port}")
    assert [path.name for path in tmp_path.iterdir()] == [NAME]


def test_a_damaged_edit_list_is_refused_and_kept(take):
    EDITS.write_text("descant edits 2\nmvoe all")
    assert "line 2" in refusal(f"editor '{NAME}'")
    assert EDITS.read_text() == "descant edits 2\nmvoe all"


def test_the_curves_follow_edits_as_if_all_were_tracked_again(take):
    session = EditorSession(take)
    for edit in [
        {"verb": "move", "semitones": 3},
        {"verb": "cut"},
        {"verb": "paste", "at": 0},
        {"verb": "undo"},
    ]:
        session.edit({"notes": [4], **edit})
        ours, whole = session.curves()[:, 0], session.take.contour.midi
        assert abs(len(ours) - len(whole)) <= 1
        assert np.isclose(ours[:800], whole[:800], atol=0.1, equal_nan=True).mean() > 0.97
