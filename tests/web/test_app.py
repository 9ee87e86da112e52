"""What the browser app plays and shows, in chromium."""

import re

import numpy as np
import pytest
from playwright.sync_api import expect

import descant
import sounds as s
from browsers import PHONE, gzipped_size, render, site, visiting
from classes import BY_NAME, run
from descant.core.classes import CoreClass
from singers import singer_at
from webapp import RATE, choose, control, more_settings, recorded, shown, sing, slide, start

# What the display says at each of some reports, from the first note on.
READINGS = """async (count) => {
  const readings = [];
  const read = () => ["note", "detail"].map((id) => document.getElementById(id).textContent);
  while (readings.length < count) {
    await new Promise((done) => setTimeout(done, 33));
    if (readings.length || read()[1]) readings.push(read());
  }
  return readings;
}"""


@pytest.mark.parametrize(
    ("name", "messages", "sides"),
    [
        ("descant-live", ["preset 1"], [0, 1]),
        ("descant-live", ["preset 11", "key G"], [0, 1]),
        ("pitchcorrect~", ["retune 0"], [0, 0]),
    ],
)
def test_an_offline_render_is_within_70_db_of_the_native_one(phone, name, messages, sides):
    sound, native = singer_at(RATE), BY_NAME[name](RATE)
    for selector, value in map(str.split, messages):
        value = int(value) if value.isdecimal() else value
        if selector in native.parameters:
            native.set(**{selector: value})
        else:
            native._act(selector, value)
    wanted = run(native, sound, 0 * sound)[0][sides]
    assert s.db(s.rms(render(phone, sound, RATE, name, messages) - wanted) / s.rms(wanted)) < -70


@pytest.mark.parametrize(
    ("name", "left_out"),
    [
        ("descant-live", {"input", "footswitch", "chord_method", "sustain", "range"}),
        ("pitchcorrect~", {"bend", "notes"}),
        ("pitchdetect~", {"hold"}),
    ],
)
def test_the_controls_are_the_rows_of_the_table(phone, name, left_out):
    rows = CoreClass(name).parameters
    phone.wait_for_selector("#demo")
    made = phone.locator(f"section[data-object='{name}'] [name]").evaluate_all(
        """(all) => all.map((each) => [
             each.name,
             each.closest(".control").querySelector(".name").textContent,
             each.closest("details .controls")?.previousElementSibling.textContent ?? "basic",
           ])"""
    )
    for each, label, place in made:
        row = rows[each]
        assert label in ([f"{row.label} {n}" for n in "1234"] if row.is_list else [row.label])
        assert place == ("basic" if row.prominence == "basic" else row.group)
    names = {each for each, *_ in made}
    always = {row.name for row in rows.values() if not row.needs and row.prominence != "wiring"}
    assert always - names <= left_out <= set(rows) - names


def test_a_slider_has_the_curve_of_its_row(phone):
    start(phone, "#demo", "#correct")
    slider = control(phone, "Retune")
    slider.fill("100")
    row = CoreClass("pitchcorrect~").parameters["retune"]
    expect(slider).to_have_attribute("aria-valuetext", f"{row.maximum * 0.5**row.curve:g} ms")


def test_singing_at_the_microphone_comes_out_in_harmony(phone):
    phone.context.grant_permissions(["microphone"])
    assert "feeds back" in phone.inner_text("#warning")
    start(phone, "#microphone")
    phone.get_by_text("Duet in thirds").tap()
    phone.wait_for_function("() => document.querySelector('[name=mode]').value === 'scale'")
    more_settings(phone)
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


def test_a_third_below_can_be_chosen(phone):
    sing(phone, s.tone(s.hz_of(64), 1))
    choose(phone, "Key", "C major")
    phone.get_by_text("Barbershop", exact=True).tap()
    choose(phone, "Steps 1", "3rd down")
    expect(phone.get_by_text("It acts when Mode is scale").filter(visible=True)).to_have_count(1)
    phone.get_by_text("Duet in thirds").tap()
    expect(control(phone, "Steps 1")).to_have_value("3")
    choose(phone, "Steps 1", "3rd down")
    slide(phone, "Dry", 0)
    expect(phone.locator("#detail")).to_have_text("C4")
    sound, rate = recorded(phone, 1)
    assert np.nanmedian(descant.track(sound[:, 0], rate).midi) == pytest.approx(60, abs=0.3)


def test_no_preset_changes_the_key_or_its_quality(phone):
    sing(phone, s.tone(s.hz_of(60), 1))
    options = control(phone, "Key").locator("option").all_text_contents()
    assert (options[0], len(set(options))) == ("auto", 25)
    choose(phone, "Key", "A minor")
    for chip in phone.locator("[data-preset]").all():
        chip.tap()
        expect(chip).to_have_attribute("aria-pressed", "true")
        expect(control(phone, "Key")).to_have_value("A minor")
    phone.get_by_text("Barbershop", exact=True).tap()
    expect(phone.locator("#found")).to_contain_text("A minor")
    slide(phone, "Wet", 0)
    sound, rate = recorded(phone, 1)
    assert np.nanmedian(descant.track(sound[:, 0], rate).midi) == pytest.approx(60, abs=0.1)


def test_a_minor_table_makes_the_key_minor(phone):
    start(phone, "#demo")
    choose(phone, "Key", "A major")
    choose(phone, "Mode", "minor")
    expect(control(phone, "Key")).to_have_value("A minor")
    phone.reload()
    start(phone, "#demo")
    phone.get_by_text("Duet in thirds").tap()
    expect(control(phone, "Key")).to_have_value("A minor")


def test_the_key_s_menu_shows_any_other_scale(phone):
    start(phone, "#demo", "#correct")
    choose(phone, "Scale", "dorian")
    choose(phone, "Key", "D dorian")
    expect(phone.locator("#found")).to_have_text("D dorian")
    choose(phone, "Key", "Bb major")
    expect(control(phone, "Scale")).to_have_value("major")
    assert "dorian" not in control(phone, "Key").text_content()


@pytest.mark.parametrize("page", ["#harmony", "#correct"])
def test_new_song_forgets_the_key(phone, page):
    sing(phone, s.melody([67, 71, 74, 72, 69, 66, 67], 0.3), page)
    choose(phone, "Key", "auto")
    expect(phone.locator("#found")).to_contain_text(re.compile("major|minor"))
    phone.evaluate("singer.stop()")
    expect(phone.locator("#note")).to_have_text("\N{EN DASH}")
    phone.get_by_role("button", name="New song").tap()
    expect(phone.locator("#found")).not_to_contain_text(re.compile("major|minor|Hz"))


@pytest.mark.parametrize(
    ("label", "place", "advice"), [("Threshold", 100, "Too quiet"), ("Min", 80, "out of range")]
)
def test_it_says_why_it_sings_nothing(phone, label, place, advice):
    sing(phone, s.vowel(s.hz_of(57), 1))
    more_settings(phone)
    slide(phone, label, place)
    expect(phone.locator("#advice")).to_contain_text(advice)
    phone.get_by_role("button", name=label, exact=True).tap()
    phone.get_by_role("button", name="Reset to").tap()
    expect(phone.locator("#advice")).to_be_hidden()
    expect(phone.locator("#note")).to_have_text("A3")


@pytest.mark.parametrize("page", ["#harmony", "#correct", "#tuner"])
def test_a_refused_value_leaves_the_one_in_force(phone, page):
    start(phone, "#demo", page)
    more_settings(phone)
    before = control(phone, "Min").input_value()
    slide(phone, "Min", 190)
    expect(phone.get_by_role("alert")).to_contain_text(re.compile("min.*max", re.IGNORECASE))
    assert (control(phone, "Min").input_value(), shown(phone, "Min")) == (before, "60 Hz")
    slide(phone, "Min", 50)
    expect(phone.get_by_role("alert")).to_have_count(0)


def test_only_the_voices_that_sound_are_listed(phone):
    sing(phone, s.tone(s.hz_of(64), 1))
    choose(phone, "Key", "E major")
    more_settings(phone)
    detail = phone.locator("#detail")
    expect(detail).to_have_text(re.compile(r"^([A-G]#?\d *){4}$"))
    expect(detail).to_contain_text("G#")
    slide(phone, "Level 2", 0)
    three = re.compile(r"^([A-G]#?\d *){3}$")
    expect(detail).to_have_text(three)
    control(phone, "Harmony").uncheck()
    expect(detail).to_have_text("Harmony is off")
    control(phone, "Harmony").check()
    expect(detail).to_have_text(three)
    control(phone, "Freeze").check()
    phone.tap("#tuner")
    expect(detail).to_contain_text("cents")
    phone.tap("#harmony")
    expect(detail).to_have_text(re.compile(r"^Frozen( +[A-G]#?\d){3}$"))


def test_the_corrector_names_its_note_and_key(phone):
    sing(phone, s.tone(s.hz_of(68.3), 1), "#correct")
    choose(phone, "Key", "E major")
    expect(phone.locator("#display")).to_have_text(
        re.compile(r"E major\s+G#4\s+moved .(29|30|31) ")
    )


def test_correction_puts_the_singer_on_the_scale(phone):
    start(phone, "#demo", "#correct")
    choose(phone, "Key", "F# major")
    slide(phone, "Retune", 0)
    pitch = descant.track(*recorded(phone, 3)).midi
    pitch = pitch[np.isfinite(pitch)]
    in_tune = np.abs(pitch - pitch.round()) < 0.1
    in_scale = np.isin(pitch.round() % 12, [6, 8, 10, 11, 1, 3, 5])
    assert np.mean(in_tune & in_scale) > 0.8


@pytest.mark.parametrize(("centre", "depth"), [(69, 80), (69.3, 60)])
def test_the_tuner_stands_still_on_vibrato(phone, centre, depth):
    sing(phone, s.wavering(centre, depth, seconds=4), "#tuner")
    readings = phone.evaluate(READINGS, 45)[20:]
    assert {note for note, _ in readings} == {"A4"}
    cents = [int(detail.split()[0].replace("\N{MINUS SIGN}", "-")) for _, detail in readings]
    assert cents == pytest.approx([100 * (centre - 69)] * len(cents), abs=10)


def test_the_tuner_takes_another_a_and_draws_four_views(phone):
    sing(phone, s.tone(442, 1), "#tuner")
    display = phone.locator("#display")
    expect(display).to_have_text(re.compile(r"A 440 Hz\s+A4\s+\+8 cents\s+442.0 Hz"))
    phone.get_by_role("button", name="Tuning").tap()
    for _ in range(2):
        phone.get_by_role("button", name="More", exact=True).tap()
    expect(display).to_have_text(re.compile(r"A 442 Hz\s+A4\s+\+0 cents"))
    slide(phone, "Tuning", 60)
    expect(display).to_have_text(re.compile(r"A 416 Hz\s+Bb4\s+\+5 cents"))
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
        start(page, "#demo")
        assert s.rms(recorded(page, 1)[0]) > 0.01
        assert all(each.method == "GET" and address[:-1] in each.url for each in asked)


def test_the_site_is_small():
    assert gzipped_size() < 400_000
