import pytest
import soundfile
from playwright.sync_api import expect

from browsers import CHROMIUM, PHONE, chromium, site, visiting
from singers import singer_at
from webapp import RATE

expect.set_options(timeout=30_000)


@pytest.fixture(scope="module")
def browser(tmp_path_factory):
    """Chromium, with a singer at its microphone."""
    if not CHROMIUM:
        pytest.skip("needs chromium")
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
