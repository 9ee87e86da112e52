"""The browser app in Firefox, with a real sound server behind its microphone."""

import shutil

import numpy as np
import pytest
import soundfile

import descant
import sounds as s
from browsers import site
from firefox import FIREFOX, firefox
from screen import running, until

pytestmark = pytest.mark.skipif(
    not (FIREFOX and shutil.which("pulseaudio")), reason="needs firefox and pulseaudio"
)


ENTER = "\ue007"


class Page:
    def __init__(self, driver):
        self.driver = driver

    def of(self, selector, expression):
        """The value of some JavaScript, in which `it` is the first match that is showing."""
        script = f"""const all = [...document.querySelectorAll(arguments[0])];
          const it = all.find((each) => each.checkVisibility());
          return it && [{expression}];"""
        return until(lambda: self.driver("ExecuteScript", script=script, args=[selector]))[0]

    def type(self, selector, text):
        [reference] = self.of(selector, "it").values()
        self.driver("ElementSendKeys", id=reference, text=text)

    def press(self, selector):
        self.type(selector, ENTER)

    def until_says(self, selector, words):
        until(lambda: words in self.of(selector, "it.textContent"))

    def touch(self, selector, start=(0, 0), end=(0, 0)):
        """From and to offsets from the element's middle."""
        box = self.of(
            selector, "(it.scrollIntoView({block: 'center'}), it.getBoundingClientRect())"
        )
        middle = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        points = np.add(middle, np.linspace(start, end, 1 if start == end else 6)).astype(int)
        first, *others = ({"type": "pointerMove", "x": x, "y": y} for x, y in points.tolist())
        down, up = ({"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp"))
        finger = {"type": "pointer", "id": "finger", "parameters": {"pointerType": "touch"}}
        self.driver("PerformActions", actions=[{**finger, "actions": [first, down, *others, up]}])


def test_it_sings_takes_touches_and_keeps_its_settings_and_take(tmp_path_factory):
    folder = tmp_path_factory.mktemp("ff")
    voice = np.tile(s.tone(s.hz_of(64), 1), 240)
    # A sound card with two inputs has the microphone on one.
    soundfile.write(folder / "voice.flac", np.c_[voice, 0 * voice], s.RATE)
    singing = ["paplay", "--device=room", folder / "voice.flac"]
    with site() as (address, _), firefox(folder) as (driver, own), running(singing, env=own):
        page = Page(driver)
        driver("Navigate", url=address)
        page.press("#microphone")
        page.press("[data-preset='2']")
        page.type("[name=key]", "C major")
        page.until_says("#detail", "G4")

        page.touch("[name=volume]", (90, 0), (95, -60))
        page.touch("[name=dry]", (90, 0), (-170, 0))
        until(lambda: page.of("[name=dry]", "it.ariaValueText") == "0")
        assert page.of("[name=volume]", "it.ariaValueText") == "0 dB"

        page.press("#record")
        until(lambda: page.of("#record", "it.textContent") >= "Save 00:02")
        driver("Refresh")
        page.press(".takes")
        page.press("#list button")
        [take] = until(lambda: [file for file in folder.glob("*.wav") if file.stat().st_size])
        page.press("#close")
        page.press("#microphone")
        page.until_says("#detail", "G4")
        assert page.of("[name=key]", "it.value") == "C major"
        page.press("#correct")
        page.until_says("#detail", "moved")
        page.press("#tuner")
        page.until_says("#detail", "329.6 Hz")
        assert page.of("#note", "it.textContent") == "E4"
        assert page.of("body", "it.querySelector('#notices').textContent") == ""

    sound, rate = soundfile.read(take)
    assert len(sound) >= 1.5 * rate
    assert np.nanmedian(descant.track(sound[:, 0], rate).midi) == pytest.approx(67, abs=0.3)
