"""Debian's Firefox under Marionette. It makes no sound without a server, so it gets its own."""

import contextlib
import json
import shutil
import socket
import subprocess

from screen import pulseaudio, running, until

FIREFOX = shutil.which("firefox-esr") or shutil.which("firefox")
# A stereo microphone, which hears whatever is played into the sink `room`.
MICROPHONE = [
    "module-null-sink sink_name=room",
    "module-remap-source master=room.monitor source_name=microphone",
]
PREFERENCES = {
    "marionette.port": 0,
    "media.navigator.permission.disabled": True,
    "browser.download.folderList": 2,
    "browser.download.alwaysOpenPanel": False,
    "dom.w3c_touch_events.enabled": 1,
}


class Marionette:
    """Firefox's WebDriver port. A message is its length, a colon, and JSON.

    Playwright drives only its own build, and Mozilla's client brings nine more packages.
    """

    def __init__(self, stream):
        self._stream = stream
        self._receive()
        self("NewSession")

    def _receive(self):
        length = b""
        while (byte := self._stream.read(1)).isdigit():
            length += byte
        return json.loads(self._stream.read(int(length)))

    def __call__(self, command, **parameters):
        message = json.dumps([0, 1, f"WebDriver:{command}", parameters]).encode()
        self._stream.write(b"%d:%s" % (len(message), message))
        self._stream.flush()
        *_, error, result = self._receive()
        assert error is None, error
        return (result or {}).get("value")


@contextlib.contextmanager
def firefox(folder):
    """Gives the driver, and its environment. Downloads go to `folder`."""
    profile = folder / "profile"
    profile.mkdir()
    preferences = {**PREFERENCES, "browser.download.dir": str(folder)}.items()
    (profile / "user.js").write_text(
        "".join(f'user_pref("{name}", {json.dumps(value)});\n' for name, value in preferences)
    )
    command = [FIREFOX, "--headless", "--marionette", "--no-remote", "--profile", profile]
    quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    port = profile / "MarionetteActivePort"
    with pulseaudio(folder, *MICROPHONE) as own, running(command, env=own, **quiet):
        address = "127.0.0.1", int(until(lambda: port.exists() and port.read_text()))
        with socket.create_connection(address) as link, link.makefile("rwb") as stream:
            yield Marionette(stream), own
