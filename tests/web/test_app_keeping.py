"""The browser app never loses a setting or a take, and says when it cannot keep one."""

import json

import numpy as np
import pytest
from playwright.sync_api import expect

import sounds as s
from browsers import PHONE, Finger
from screen import until
from webapp import (
    app,
    choose,
    control,
    downloaded,
    middle,
    more_settings,
    press,
    record,
    recorded,
    shown,
    slide,
    start,
    until_recorded,
)

RELEASED = s.ROOT / "tests/released"
STORED = "localStorage.getItem('descant settings')"
REFUSING = """for (const name of ["localStorage", "indexedDB"])
  Object.defineProperty(window, name, { get() { throw new Error("refused"); } });"""


def reopen_with(page, text):
    page.evaluate("(text) => localStorage.setItem('descant settings', text)", text)
    page.reload()


def listed(page, count):
    expect(page.locator(".takes").filter(visible=True)).to_have_text(f"Takes ({count})")
    press(page, ".takes")
    expect(page.locator("#list li")).to_have_count(count)
    return page.locator("#list li")


def from_list(page, line):
    return downloaded(page, line.get_by_text("Download"))


def test_the_settings_come_back_after_a_reload_and_sound(phone):
    start(phone, "#demo")
    phone.get_by_text("Large choir").tap()
    choose(phone, "Key", "F# minor")
    more_settings(phone)
    # Min is refused until Max is above it, and the vibrato's rate moves each voice's.
    places = {"Max": 190, "Min": 150, "Vibrato rate": 150, "Vibrato rates 2": 90, "Volume": 0}
    for label, place in places.items():
        slide(phone, label, place)
    before = {label: shown(phone, label) for label in places}
    control(phone, "Freeze").check()
    phone.tap("#correct")
    slide(phone, "Retune", 0)
    phone.reload()
    press(phone, "#demo")
    expect(phone.locator("#correct")).to_have_attribute("aria-pressed", "true")
    assert shown(phone, "Retune") == "0 ms"
    phone.tap("#harmony")
    more_settings(phone)
    assert {label: shown(phone, label) for label in places} == before
    expect(control(phone, "Key")).to_have_value("F# minor")
    expect(control(phone, "Freeze")).not_to_be_checked()
    expect(phone.get_by_text("Large choir")).to_have_attribute("aria-pressed", "true")
    expect(phone.get_by_role("alert")).to_have_count(0)
    assert not recorded(phone, 1)[0][-9000:].any()


def test_settings_of_version_1(phone):
    text = (RELEASED / "web-settings-1.json").read_text()
    reopen_with(phone, text)
    start(phone, "#demo")
    expect(control(phone, "Key")).to_have_value("F# minor")
    expect(control(phone, "Steps 1")).to_have_value("-3")
    expect(phone.get_by_role("alert")).to_have_count(0)
    # With nothing stored to fall back on, what is written is what is in force.
    phone.evaluate("localStorage.clear()")
    choose(phone, "Key", "F# minor")
    again = json.loads(phone.evaluate(STORED))["values"]
    for name, values in json.loads(text)["values"].items():
        assert values.items() <= again[name].items()


def test_two_tabs_keep_each_other_s_changes(phone):
    other = phone.context.new_page()
    other.goto(phone.url)
    for page in (phone, other):
        start(page, "#demo")
    choose(other, "Key", "D minor")
    phone.wait_for_function(f"() => {STORED}")
    slide(phone, "Reverb", 100)
    phone.reload()
    start(phone, "#demo")
    assert (control(phone, "Key").input_value(), shown(phone, "Reverb")) == ("D minor", "0.5")


def test_settings_that_cannot_be_read_are_named_and_not_overwritten(phone):
    for text, notice in [
        ('{"version": 1, "values": {"descant-l', "damaged"),
        ("null", "damaged"),
        ('{"version": 1, "values": {"descant-live": {"wet": []}}}', "damaged"),
        ('{"version": 2}', "newer version"),
    ]:
        reopen_with(phone, text)
        start(phone, "#demo")
        slide(phone, "Reverb", 100)
        expect(phone.get_by_role("alert")).to_contain_text(notice)
        assert text in phone.evaluate("Object.values(localStorage)")


def test_one_bad_setting_costs_no_other(phone):
    values = {"descant-live": {"wet": "loud", "dry": "0.25"}}
    reopen_with(phone, json.dumps({"version": 1, "values": values}))
    start(phone, "#demo")
    expect(phone.get_by_role("alert")).to_contain_text("left out: wet")
    assert shown(phone, "Dry") == "0.25"


def test_full_storage_for_settings_is_told_until_there_is_room(phone):
    start(phone, "#demo")
    phone.evaluate("""() => {
      for (let size = 1 << 23; size; size >>= 1)
        try { localStorage.setItem(size, "x".repeat(size)); } catch {}
    }""")
    slide(phone, "Reverb", 100)
    expect(phone.get_by_role("alert")).to_contain_text(
        "not being kept: the browser's storage is full"
    )
    phone.evaluate("localStorage.clear()")
    slide(phone, "Dry", 100)
    expect(phone.get_by_role("alert")).to_have_count(0)
    assert json.loads(phone.evaluate(STORED))["values"]["descant-live"]["reverb"] == "0.5"


@pytest.mark.parametrize("leaving", ["reload", "back", "close"])
def test_a_running_take_outlives_the_page(phone, leaving):
    address = phone.url
    start(phone, "#demo")
    record(phone, 2)
    if leaving == "reload":
        phone.reload()
    elif leaving == "back":
        phone.go_back()
        phone.go_forward()
    else:
        phone.close()
        phone = phone.context.new_page()
        phone.goto(address)
    sound, rate = from_list(phone, listed(phone, 1))
    assert len(sound) >= 1.5 * rate
    assert s.rms(sound) > 0.01


def test_a_double_tap_records_once_and_saves_once(phone):
    start(phone, "#demo")
    downloads, finger = [], Finger(phone)
    phone.on("download", lambda download: downloads.append(download))
    finger.double_tap(middle(phone.locator("#record")))
    until_recorded(phone, 2)
    with phone.expect_download():
        finger.double_tap(middle(phone.locator("#record")))
    listed(phone, 1)
    assert (phone.text_content("#record"), len(downloads)) == ("Record", 1)


def test_two_takes_are_both_kept_whole_until_they_are_deleted(phone):
    start(phone, "#demo")
    names = set()
    phone.on("download", lambda download: names.add(download.suggested_filename))
    first = recorded(phone, 1)[0]
    phone.tap("#correct")
    record(phone, 1)
    second = downloaded(phone, phone.locator("#stop"))[0]
    expect(phone.locator("#start .takes")).to_have_text("Takes (2)")
    phone.reload()
    lines = listed(phone, 2)
    assert np.array_equal(from_list(phone, lines.first)[0], second)
    assert np.array_equal(from_list(phone, lines.last)[0], first)
    assert len(names) == 2
    phone.once("dialog", lambda question: question.dismiss())
    lines.last.get_by_text("Delete").click()
    phone.once("dialog", lambda question: question.accept())
    lines.first.get_by_text("Delete").click()
    expect(lines).to_have_count(1)
    assert np.array_equal(from_list(phone, lines)[0], first)


def test_no_tab_deletes_a_take_that_is_running(phone):
    start(phone, "#demo")
    record(phone, 1)
    other = phone.context.new_page()
    other.goto(phone.url)
    other.on("dialog", lambda question: question.accept())
    listed(other, 1).get_by_text("Delete").click()
    expect(other.get_by_role("alert")).to_contain_text("it is still being recorded")


def test_takes_of_version_1(phone):
    """The file has each store's rows, as a key and a value."""
    phone.evaluate(
        """async ({ name, version, stores }) => {
          const done = (request) => new Promise((resolve) => (request.onsuccess = resolve));
          await done(indexedDB.deleteDatabase(name));
          const request = indexedDB.open(name, version);
          request.onupgradeneeded = () => {
            for (const [title, rows] of Object.entries(stores)) {
              const store = request.result.createObjectStore(title);
              for (const [key, value] of rows)
                store.put(Array.isArray(value) ? Int16Array.from(value) : value, key);
            }
          };
          await done(request);
        }""",
        json.loads((RELEASED / "web-takes-1.json").read_text()),
    )
    phone.reload()
    sound, rate = from_list(phone, listed(phone, 1))
    assert (rate, (32768 * sound).tolist()) == (44100, [[n, -n] for n in range(1, 13)])


def tell_storage(page, command, **parameters):
    session = page.context.new_cdp_session(page)
    session.send(f"Storage.{command}", {"origin": page.evaluate("location.origin"), **parameters})


def test_a_take_that_fills_the_storage_says_so_and_is_saved_whole(browser):
    """With no service worker, whose copy of the site would take all the room."""
    with app(browser, device={**PHONE, "service_workers": "block"}) as page:
        tell_storage(page, "overrideQuotaForOrigin", quotaSize=200_000)
        page.reload()
        start(page, "#demo")
        record(page, 2)
        expect(page.get_by_role("alert")).to_contain_text("kept: the browser's storage is full")
        sound, rate = downloaded(page, page.locator("#record"))
        assert len(sound) >= 2 * rate
        line = listed(page, 1)
        expect(line).to_contain_text("not kept")
        assert np.array_equal(from_list(page, line)[0], sound)
        page.on("dialog", lambda question: question.accept())
        page.reload()
        part = from_list(page, listed(page, 1))[0]
        assert 0 < len(part) < len(sound)
        assert np.array_equal(part, sound[: len(part)])


def test_a_take_is_kept_whole_though_the_storage_is_cleared_under_it(phone):
    start(phone, "#demo")
    record(phone, 1)
    tell_storage(phone, "clearDataForOrigin", storageTypes="indexeddb")
    until_recorded(phone, 2)
    sound = downloaded(phone, phone.locator("#record"))[0]
    until(lambda: not phone.evaluate("navigator.locks.query()")["held"])
    line = listed(phone, 1)
    expect(line).not_to_contain_text("not kept")
    assert np.array_equal(from_list(phone, line)[0], sound)


def test_without_storage_it_plays_saves_and_warns_before_leaving(browser):
    with app(browser, REFUSING) as page:
        start(page, "#demo")
        assert s.rms(recorded(page, 1)[0]) > 0.01
        for what in ("settings are", "take is"):
            page.get_by_text(f"{what} not being kept: the browser refuses").wait_for()
        with page.expect_event("dialog") as asking:
            page.close(run_before_unload=True)
        assert asking.value.type == "beforeunload"


def test_a_long_recording_goes_on_in_a_second_take_with_no_gap(phone):
    """At 10 frames a second, the 20 minutes are soon over."""
    phone.wait_for_selector("#demo")
    phone.evaluate("""async () => {
      const [{ Recorder }, { Takes }] = [await import("./recorder.js"), await import("./takes.js")];
      const recorder = new Recorder(new Takes(), () => {});
      document.getElementById("record").click();
      for (let minute = 1; minute <= 25; minute++) {
        recorder.add(new Float32Array(1200).fill(minute / 32767), 10);
        await new Promise((done) => setTimeout(done, 2));
      }
      recorder.save(false);
    }""")
    lines = listed(phone, 2)
    expect(lines).to_contain_text(["05:00", "20:00"])
    whole = np.concatenate([from_list(phone, line)[0] for line in (lines.last, lines.first)])
    assert np.array_equal(32768 * whole[:, 0], np.repeat(np.arange(1, 26), 600))
