"""When the browser app's sound or files fail, it says why and offers a way on."""

import pytest
from playwright.sync_api import expect

import sounds as s
from browsers import PHONE, SITE, site, visiting
from webapp import app, downloaded, press, record, recorded, start, until_recorded

# Keeps what the app makes, and can give it another sound card.
WATCHING = """{
  const [Context, Node] = [AudioContext, AudioWorkletNode];
  window.AudioContext = function (options) {
    return (window.context = new Context({ sampleRate: window.cardRate, ...options }));
  };
  window.AudioWorkletNode = function (...given) {
    return (window.node = new Node(...given));
  };
  const ask = navigator.mediaDevices?.getUserMedia.bind(navigator.mediaDevices);
  if (ask) navigator.mediaDevices.getUserMedia = async (wish) => (window.stream = await ask(wish));
  window.locks = [];
  if (navigator.wakeLock) navigator.wakeLock.request = async () => {
    locks.push({ released: false, async release() { this.released = true; } });
    return locks.at(-1);
  };
}"""
SINGS = "() => /^[A-G]/.test(document.getElementById('note').textContent)"


@pytest.fixture
def watched(browser):
    with app(browser, WATCHING) as page:
        yield page


def restart(page):
    page.get_by_role("button", name="Restart").tap()
    expect(page.get_by_role("alert")).to_have_count(0)
    page.wait_for_function(SINGS)


def test_a_lost_microphone_is_told_and_the_take_goes_on_after_a_restart(watched):
    watched.context.grant_permissions(["microphone"])
    start(watched, "#microphone")
    record(watched, 1)
    watched.context.clear_permissions()
    expect(watched.get_by_role("alert")).to_contain_text("The microphone was lost")
    assert watched.evaluate("context.state") == "closed"
    reached = int(watched.text_content("#record")[-2:])
    watched.context.grant_permissions(["microphone"])
    restart(watched)
    until_recorded(watched, reached + 2)
    sound, rate = downloaded(watched, watched.locator("#record"))
    assert min(s.rms(sound[:rate]), s.rms(sound[-rate:])) > 0.01


def test_a_muted_microphone_is_told_for_as_long_as_it_lasts(watched):
    watched.context.grant_permissions(["microphone"])
    start(watched, "#microphone")
    mute = """(value) => {
      const [track] = stream.getTracks();
      Object.defineProperty(track, "muted", { value, configurable: true });
      track.dispatchEvent(new Event(value ? "mute" : "unmute"));
    }"""
    watched.evaluate(mute, True)
    expect(watched.get_by_role("alert")).to_contain_text("The microphone is muted")
    watched.evaluate(mute, False)
    expect(watched.get_by_role("alert")).to_have_count(0)


def test_a_suspended_context_resumes_or_says_that_it_cannot(watched):
    start(watched, "#demo")
    watched.evaluate("context.suspend()")
    watched.wait_for_function("() => context.state === 'running'")
    expect(watched.get_by_role("alert")).to_have_count(0)
    watched.evaluate("() => { context.resume = () => Promise.reject(); context.suspend(); }")
    expect(watched.get_by_role("alert")).to_contain_text("The sound is paused")
    restart(watched)


def test_a_sound_card_at_384_khz_plays(watched):
    watched.evaluate("window.cardRate = 384000")
    start(watched, "#demo")
    sound, rate = recorded(watched, 1)
    assert rate == 48000
    assert s.rms(sound) > 0.01


def test_a_failure_on_the_audio_thread_is_told(watched):
    start(watched, "#demo")
    watched.evaluate("node.port.postMessage({ object: 'no such object' })")
    expect(watched.get_by_role("alert")).to_contain_text("The sound has stopped on an error")
    restart(watched)


def test_the_wake_lock_follows_the_sound(watched):
    def until_released(*each):
        watched.wait_for_function(
            "(each) => String(locks.map((lock) => lock.released)) === String(each)", arg=each
        )

    start(watched, "#demo")
    until_released(False)
    watched.evaluate("""() => {
      locks[0].released = true;
      document.dispatchEvent(new Event("visibilitychange"));
    }""")
    until_released(True, False)
    watched.tap("#stop")
    until_released(True, True)


@pytest.mark.parametrize(
    ("file", "fault", "cause"),
    [
        ("tables.json", 404, "tables.json could not be downloaded: the server answered 404"),
        ("descant.wasm", "hang up", "descant.wasm could not be downloaded: the server did not"),
        ("descant.wasm", "damage", "descant.wasm arrived damaged"),
        ("slider.js", 503, "script could not be downloaded"),
        ("colours.css", 404, "style sheet could not be downloaded"),
        ("boot.js", 404, "a file of the app could not be downloaded"),
        ("worklet.js", 404, "worklet.js could not be downloaded"),
        ("demo.mp3", 500, "demo.mp3 could not be downloaded: the server answered 500"),
    ],
)
def test_a_file_that_fails_to_download_is_told_with_a_retry(browser, file, fault, cause):
    assert (SITE / file).exists()
    faults, needed_later = {file: fault}, file in ("worklet.js", "demo.mp3")
    with site(faults) as (address, _), visiting(browser, address, PHONE) as page:
        if needed_later:
            press(page, "#demo")
        expect(page.get_by_text(cause)).to_be_visible()
        expect(page.locator("#demo")).to_be_visible(visible=needed_later)
        faults.clear()
        page.get_by_text("Try again").filter(visible=True).tap()
        if not needed_later:
            press(page, "#demo")
        page.wait_for_function(SINGS)
