"""The browser app, in chromium."""

import numpy as np
import pytest
import soundfile
from playwright.sync_api import expect

import descant
import sounds as s
from browsers import CHROMIUM, PHONE, Finger, chromium, gzipped_size, render, site, visiting
from classes import BY_NAME, run
from descant.core.classes import CoreClass
from singers import singer_at

pytestmark = pytest.mark.skipif(not CHROMIUM, reason="needs chromium")
RATE = 48000


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    file = tmp_path_factory.mktemp("microphone") / "singer.wav"
    soundfile.write(file, singer_at(RATE), RATE)
    with chromium(
        "--use-fake-device-for-media-stream", f"--use-file-for-fake-audio-capture={file}"
    ) as opened:
        yield opened


@pytest.fixture
def phone(browser):
    with site() as (address, _), visiting(browser, address, PHONE) as page:
        yield page


def recorded(page, seconds):
    """It clicks, since a browser may take a tap soon after a drag as only stopping a fling."""
    page.click("#record")
    page.wait_for_function(
        "(least) => document.getElementById('record').textContent >= least",
        arg=f"Save 00:{seconds:02}",
    )
    with page.expect_download() as saving:
        page.click("#record")
    assert saving.value.suggested_filename.endswith(".wav")
    with soundfile.SoundFile(saving.value.path()) as file:
        return file.read(), file.samplerate


@pytest.mark.parametrize(
    ("name", "messages", "sides"),
    [
        ("descant-live", ["preset 1"], [0, 1]),
        ("descant-live", ["preset 11", "key G"], [0, 1]),
        ("pitchcorrect~", ["retune 0"], [0, 0]),
    ],
)
def test_an_offline_render_is_within_90_db_of_the_native_one(phone, name, messages, sides):
    sound, native = singer_at(RATE), BY_NAME[name](RATE)
    for selector, value in map(str.split, messages):
        value = int(value) if value.isdecimal() else value
        if selector in native.parameters:
            native.set(**{selector: value})
        else:
            native._act(selector, value)
    wanted = run(native, sound, 0 * sound)[0][sides]
    assert s.db(s.rms(render(phone, sound, RATE, name, messages) - wanted) / s.rms(wanted)) < -90


@pytest.mark.parametrize(
    ("name", "left_out"),
    [
        ("descant-live", {"input", "footswitch", "chord_method", "sustain"}),
        ("pitchcorrect~", {"bend"}),
        ("pitchdetect~", {"hold"}),
    ],
)
def test_the_controls_are_the_rows_of_the_table(phone, name, left_out):
    rows = CoreClass(name).parameters
    shown = phone.locator(f"section[data-object='{name}'] [name]").evaluate_all(
        """(all) => all.map((each) => [
             each.name,
             each.closest("label").querySelector(".name").textContent,
             each.closest("details .controls")?.previousElementSibling.textContent ?? "basic",
           ])"""
    )
    for control, label, place in shown:
        row = rows[control]
        assert (label, place) == (row.label, "basic" if row.prominence == "basic" else row.group)
    names = {control for control, *_ in shown}
    always = {row.name for row in rows.values() if not (row.needs or row.is_list)}
    assert {rows[each].group for each in always - names if rows[each].prominence != "wiring"} <= {
        "MIDI"
    }
    assert left_out <= set(rows) - names


def test_a_slider_has_the_curve_of_its_row(phone):
    phone.tap("#demo")
    phone.get_by_role("button", name="Correct", exact=True).tap()
    slider = phone.locator("[name=retune]").filter(visible=True)
    slider.fill("100")
    row = CoreClass("pitchcorrect~").parameters["retune"]
    expect(slider).to_have_attribute("aria-valuetext", f"{row.maximum * 0.5**row.curve:g} ms")


def test_singing_at_the_microphone_comes_out_in_harmony(phone):
    phone.context.grant_permissions(["microphone"])
    assert "feeds back" in phone.inner_text(".warning")
    phone.tap("#microphone")
    phone.get_by_text("Duet in thirds").tap()
    phone.wait_for_function("() => document.querySelector('[name=mode]').value === 'scale'")
    phone.get_by_text("More settings").first.tap()
    phone.locator("[name=pan1]").fill("0")
    phone.locator("[name=align]").check()
    sound, rate = recorded(phone, 5)
    lead, voice = (
        descant.track(each, rate).midi for each in (sound[:, 1], sound[:, 0] - sound[:, 1])
    )
    gaps = (voice - lead)[np.isfinite(voice - lead)]
    assert len(gaps) > 300
    assert np.mean(np.abs(gaps - 3.5) < 0.8) > 0.7


def test_a_refused_microphone_is_explained_and_the_demo_still_sings(phone):
    phone.tap("#microphone")
    phone.get_by_text("The microphone was refused. Allow it").wait_for()
    phone.focus("#demo")
    phone.keyboard.press("Enter")
    phone.wait_for_function(
        "() => /^[A-G].*  [A-G]/.test(document.getElementById('detail').textContent)"
    )
    assert phone.get_attribute("[data-preset='1']", "aria-pressed") == "true"


def test_it_is_made_for_a_thumb_and_a_slider_follows_one(phone):
    phone.tap("#demo")
    for tab in ("Tuner", "Correct", "Harmony"):
        phone.get_by_role("button", name=tab, exact=True).tap()
        boxes = [
            each.bounding_box()
            for each in phone.locator("button, select, [type=range]").filter(visible=True).all()
        ]
        assert min(min(box["width"], box["height"]) for box in boxes) >= 44
        assert max(box["x"] + box["width"] for box in boxes) <= 360
    phone.locator("[name=wet]").scroll_into_view_if_needed()
    box = phone.locator("[name=wet]").bounding_box()
    y = box["y"] + box["height"] / 2
    Finger(phone).drag([(box["x"] + 0.7 * box["width"], y)], [(box["x"], y)])
    expect(phone.locator("[name=wet] + output")).to_have_text("0", timeout=30_000)
    phone.locator("[name=dry]").fill("0")
    sound, rate = recorded(phone, 2)
    assert not sound[rate:].any()


def test_correction_puts_the_singer_on_the_scale(phone):
    phone.click("#demo")
    phone.get_by_role("button", name="Correct", exact=True).click()
    section = phone.locator("section").filter(visible=True)
    section.locator("[name=key]").select_option("F#")
    section.locator("[name=scale]").select_option("major")
    section.locator("[name=retune]").fill("0")
    pitch = descant.track(*recorded(phone, 3)).midi
    pitch = pitch[np.isfinite(pitch)]
    in_tune = np.abs(pitch - pitch.round()) < 0.1
    in_scale = np.isin(pitch.round() % 12, [6, 8, 10, 11, 1, 3, 5])
    assert np.mean(in_tune & in_scale) > 0.8


def test_the_tuner_names_the_note_and_draws_four_views(phone):
    phone.tap("#demo")
    phone.get_by_role("button", name="Tuner").tap()
    phone.wait_for_function(
        "() => /cents +[0-9.]+ Hz/.test(document.getElementById('detail').textContent)"
    )
    shown = "() => ['note', 'detail'].map((id) => document.getElementById(id).textContent)"
    note, detail = phone.wait_for_function(
        f"() => {{ const both = ({shown})(); return both[1] && both; }}"
    ).json_value()
    assert note == descant.core.notes.note_name(
        descant.core.notes.midi_of(float(detail.split()[2])).item()
    )
    pixels = "c.getContext('2d').getImageData(0, 0, c.width, c.height).data"
    inked = f"(all) => all.map((c) => {pixels}.some(Boolean))"
    assert phone.locator("canvas").evaluate_all(inked) == [True] * 4


def test_it_installs_works_offline_and_asks_nobody_else(browser):
    with site() as (address, close), visiting(browser, address, PHONE) as page:
        asked = []
        page.context.on("request", asked.append)
        page.wait_for_function("() => navigator.serviceWorker.controller")
        faults = page.context.new_cdp_session(page).send("Page.getInstallabilityErrors")
        assert {fault["errorId"] for fault in faults["installabilityErrors"]} <= {"in-incognito"}
        close()
        page.reload()
        page.tap("#demo")
        assert s.rms(recorded(page, 1)[0]) > 0.01
        assert all(each.method == "GET" and address[:-1] in each.url for each in asked)


def test_the_site_is_small():
    assert gzipped_size() < 400_000
