"""The browser app under a finger, in portrait and landscape."""

import pytest
from playwright.sync_api import expect

from browsers import DESKTOP, PHONE, Finger
from webapp import app, control, middle, more_settings, press, recorded, shown, slide, start

VALUES = """() => [...document.querySelectorAll("[name]")].map(
  (each) => [each.value, each.checked, each.ariaValueText])"""
SCROLLED = "document.querySelector('main').scrollTop"


def sized(width, height):
    return {**PHONE, "viewport": {"width": width, "height": height}}


@pytest.mark.parametrize("size", [(320, 568), (360, 640), (667, 320), (844, 390)])
def test_every_page_fits_the_screen_and_a_thumb(browser, size):
    boxes = """() => [...document.querySelectorAll("button, select, [type=range], label")]
      .filter((each) => each.checkVisibility()).map((each) => each.getBoundingClientRect())"""
    with app(browser, device=sized(*size)) as page:
        for button in ("#microphone", "#demo"):
            expect(page.locator(button)).to_be_in_viewport(ratio=1)
        start(page, "#demo")
        press(page, "#record")
        expect(page.locator("header .takes")).to_be_visible()
        for tab in ("#tuner", "#correct", "#harmony"):
            page.tap(tab)
            more_settings(page)
            found = page.evaluate(boxes)
            assert min(min(box["width"], box["height"]) for box in found) >= 44
            assert max(box["right"] for box in found) <= size[0]
            for part in ("#app header", "#display", "nav", "main"):
                expect(page.locator(part)).to_be_in_viewport(ratio=1)
            assert page.locator("main").bounding_box()["height"] >= 300


@pytest.mark.parametrize("size", [(360, 640), (667, 320)])
def test_a_swipe_or_a_tap_on_a_slider_changes_nothing(browser, size):
    with app(browser, device=sized(*size)) as page:
        start(page, "#demo")
        more_settings(page)
        before, finger = page.evaluate(VALUES), Finger(page)
        for label, across, drift in [("Volume", 0.9, 0), ("Volume", 0.7, 50), ("Gain", 0.1, -30)]:
            x, y = middle(control(page, label), across)
            top = page.evaluate(SCROLLED)
            finger.trace((x, y), (x + drift, y - 90))
            page.wait_for_function(f"(top) => {SCROLLED} > top + 40", arg=top)
        finger.trace(middle(control(page, "Volume"), 0.98))
        assert page.evaluate(VALUES) == before


def test_a_slider_moves_as_far_as_it_is_dragged(phone):
    start(phone, "#demo")
    finger, width = Finger(phone), control(phone, "Wet").bounding_box()["width"]
    x, y = middle(control(phone, "Wet"), 0.2)
    finger.trace((x, y), (x + 16 + 0.2 * width, y + 5))
    expect(control(phone, "Wet")).to_have_attribute("aria-valuetext", "0.9")
    for label in ("Wet", "Dry"):
        x, y = middle(control(phone, label), 0.9)
        finger.trace((x, y), (10, y))
        expect(control(phone, label)).to_have_attribute("aria-valuetext", "0")
    sound, rate = recorded(phone, 1)
    assert not sound[rate // 2 :].any()


def test_one_drag_cannot_make_it_much_louder(phone):
    start(phone, "#demo")
    slide(phone, "Volume", 50)
    x, y = middle(control(phone, "Volume"), 0.05)
    for most in ("6 dB", "12 dB"):
        Finger(phone).trace((x, y), (355, y))
        expect(control(phone, "Volume")).to_have_attribute("aria-valuetext", most)


def test_a_mouse_and_the_arrow_keys_move_a_slider(browser):
    with app(browser, device=DESKTOP) as page:
        press(page, "#demo")
        x, y = middle(control(page, "Reverb"), 0.1)
        page.mouse.move(x, y)
        page.mouse.down()
        page.mouse.move(x + control(page, "Reverb").bounding_box()["width"] / 2, y, steps=3)
        page.mouse.up()
        page.mouse.move(x, y)
        control(page, "Voices").press("ArrowLeft")
        assert (shown(page, "Reverb"), shown(page, "Voices")) == ("0.5", "3")


def test_a_tap_on_a_name_gives_its_help(phone):
    start(phone, "#demo")
    slide(phone, "Volume", 20)
    phone.get_by_role("button", name="Volume").tap()
    expect(phone.get_by_text("Output gain, before the limiter")).to_be_visible()
    phone.get_by_role("button", name="Reset to 0 dB").tap()
    assert shown(phone, "Volume") == "0 dB"


def test_every_control_goes_back_to_its_default(phone):
    phone.wait_for_selector("#demo")
    reset = """() => document.querySelectorAll(".help > :last-child").forEach((it) => it.click())"""
    disturb = """() => document.querySelectorAll("[name]:is(input, select)").forEach((it) => {
      if (it.type === "checkbox") return it.click();
      if (it.type === "range") it.valueAsNumber += it.valueAsNumber > 150 ? -50 : 50;
      else it.selectedIndex = (it.selectedIndex + 1) % it.length;
      it.dispatchEvent(new Event(it.type === "range" ? "input" : "change"));
    })"""
    phone.evaluate(reset)
    usual = phone.evaluate(VALUES)
    phone.evaluate(disturb)
    assert sum(a != b for a, b in zip(usual, phone.evaluate(VALUES), strict=True)) > 90
    phone.evaluate(reset)
    assert phone.evaluate(VALUES) == usual
