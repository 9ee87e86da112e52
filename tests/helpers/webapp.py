"""Using the browser app, on a page of playwright's."""

import contextlib

import soundfile

import sounds
from browsers import PHONE, encoded, site, visiting

RATE = 48000
_MICROPHONE = """([base64, rate]) => {
  const samples = new Float32Array(Uint8Array.fromBase64(base64).buffer);
  navigator.mediaDevices.getUserMedia = async () => {
    const context = new AudioContext({ sampleRate: rate, latencyHint: "playback" });
    const buffer = new AudioBuffer({ length: samples.length, sampleRate: rate });
    buffer.copyToChannel(samples, 0);
    window.singer = new AudioBufferSourceNode(context, { buffer, loop: true });
    singer.start();
    return singer.connect(context.createMediaStreamDestination()).stream;
  };
}"""


@contextlib.contextmanager
def app(browser, before="", device=PHONE):
    with site() as (address, _), visiting(browser, address, device, before) as page:
        yield page


def press(page, selector):
    """With a key, so that a tap that follows at once is not taken for half of a double tap."""
    page.locator(selector).filter(visible=True).press("Enter")


def start(page, source, tab="#harmony"):
    press(page, source)
    page.tap(tab)


def sing(page, sound, tab="#harmony"):
    """Starts the app on a microphone that repeats a sound."""
    page.evaluate(_MICROPHONE, [encoded(sound), sounds.RATE])
    start(page, "#microphone", tab)


def more_settings(page):
    page.get_by_text("More settings", exact=True).filter(visible=True).tap()


def control(page, label):
    return page.get_by_label(label, exact=True).filter(visible=True)


def choose(page, label, option):
    control(page, label).select_option(label=option)


def slide(page, label, place):
    """To a place from 0 to 200, as a screen reader would."""
    control(page, label).fill(str(place))


def shown(page, label):
    return control(page, label).get_attribute("aria-valuetext")


def middle(locator, across=0.5):
    locator.evaluate("(it) => it.scrollIntoView({ block: 'center' })")
    box = locator.bounding_box()
    return box["x"] + across * box["width"], box["y"] + box["height"] / 2


def until_recorded(page, seconds):
    page.wait_for_function(
        "(least) => document.getElementById('record').textContent >= least",
        arg=f"Save 00:{seconds:02}",
    )


def record(page, seconds):
    press(page, "#record")
    until_recorded(page, seconds)


def downloaded(page, button):
    with page.expect_download() as saving:
        button.click()
    assert saving.value.suggested_filename.endswith(".wav")
    return soundfile.read(saving.value.path())


def recorded(page, seconds):
    record(page, seconds)
    return downloaded(page, page.locator("#record"))
