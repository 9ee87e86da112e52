"""Debian's chromium, the site that `make web` has built, and a running `descant editor`."""

import base64
import contextlib
import functools
import gzip
import http.server
import itertools
import shutil
import subprocess
import threading
import time

import numpy as np
from playwright.sync_api import sync_playwright

from screen import running
from sounds import BUILD, COMMAND

SITE = BUILD / "web"
PHONE = {"viewport": {"width": 360, "height": 640}, "has_touch": True, "is_mobile": True}
DESKTOP = {"viewport": {"width": 1280, "height": 720}}
CHROMIUM = shutil.which("chromium")

_RENDER = """async ([base64, rate, orders]) => {
  const { createNode } = await import("./engine.js");
  const samples = new Float32Array(Uint8Array.fromBase64(base64).buffer);
  const context = new OfflineAudioContext(2, samples.length, rate);
  const buffer = new AudioBuffer({ length: samples.length, sampleRate: rate });
  buffer.copyToChannel(samples, 0);
  const source = new AudioBufferSourceNode(context, { buffer });
  const wasm = await (await fetch("descant.wasm")).arrayBuffer();
  source.connect(await createNode(context, wasm, orders)).connect(context.destination);
  source.start();
  const done = await context.startRendering();
  return [0, 1].map((side) => new Uint8Array(done.getChannelData(side).buffer).toBase64());
}"""


@contextlib.contextmanager
def chromium(*flags):
    with sync_playwright() as driver:
        quiet = ["--disable-background-networking", "--disable-component-update"]
        browser = driver.chromium.launch(executable_path=CHROMIUM, args=[*quiet, *flags])
        yield browser
        browser.close()


@contextlib.contextmanager
def visiting(browser, address, device=DESKTOP, before=""):
    """A page, on which no script may fail. `before` is a script that runs ahead of its own."""
    with browser.new_context(**device) as context:
        context.add_init_script(before)
        page, failures = context.new_page(), []
        page.on("pageerror", failures.append)
        page.goto(address)
        yield page
        assert failures == []


class _Files(http.server.SimpleHTTPRequestHandler):
    def do_GET(self):
        fault = self.server.faults.get(self.path.lstrip("/"))
        if fault == "hang up":
            self.close_connection = True
        elif fault == "damage":
            self.send_response(200)
            self.end_headers()
            self.wfile.write(b"<html>Sign in to this network</html>")
        elif fault:
            self.send_error(fault)
        else:
            super().do_GET()

    def log_message(self, *_):
        pass


@contextlib.contextmanager
def site(faults=None):
    """Gives its address, and a function that takes it off the air.

    `faults` gives some files an HTTP status, "hang up" or "damage", and may change meanwhile.
    """
    files = functools.partial(_Files, directory=SITE)
    with http.server.ThreadingHTTPServer(("127.0.0.1", 0), files) as server:
        server.faults = {} if faults is None else faults
        threading.Thread(target=server.serve_forever, args=[0.02], daemon=True).start()

        def close():
            server.shutdown()
            server.server_close()

        yield f"http://localhost:{server.server_port}/", close
        close()


def gzipped_size():
    return sum(len(gzip.compress(file.read_bytes())) for file in SITE.iterdir())


def encoded(sound):
    return base64.b64encode(np.asarray(sound, np.float32).tobytes()).decode()


def render(page, sound, rate, name, messages):
    """Through the app's own worklet, as fast as it can go. Returns both sides."""
    orders = [{"object": name}, *({"object": name, "message": text} for text in messages)]
    sides = page.evaluate(_RENDER, [encoded(sound), rate, orders])
    return np.array([np.frombuffer(base64.b64decode(side), np.float32) for side in sides])


@contextlib.contextmanager
def editor_on(take, *options):
    """Gives the address that it prints, and the process."""
    command = [COMMAND, "editor", take, "--no-browser", *options]
    with running(command, stdout=subprocess.PIPE, text=True) as process:
        yield process.stdout.readline().split()[-1], process


def in_editor(page, expression):
    """The value of some JavaScript, in which `editor` and `roll` are known, once all is at rest."""
    ready = (
        'const { editor } = await import("./main.js"); await editor.work; const { roll } = editor;'
    )
    return page.evaluate(f"async () => {{ {ready} return {expression}; }}")


class Finger:
    """Real touches, as the browser gets them from a screen."""

    def __init__(self, page):
        self._session = page.context.new_cdp_session(page)

    def _send(self, kind, points, **more):
        touches = [{"x": x, "y": y, "id": number} for number, (x, y) in enumerate(points)]
        self._session.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": touches, **more}
        )

    def drag(self, starts, ends):
        self._send("touchStart", starts)
        for points in np.linspace(starts, ends, 6)[1:].tolist():
            self._send("touchMove", points)
        self._send("touchEnd", [])

    def trace(self, *points):
        """One finger, which comes to rest before it lifts, so that nothing is flung."""
        now = time.time()
        self._send("touchStart", points[:1], timestamp=now)
        for start, end in itertools.pairwise(points):
            for point in np.linspace(start, end, 9)[1:].tolist():
                now += 0.016
                self._send("touchMove", [point], timestamp=now)
        self._send("touchEnd", [], timestamp=now + 0.2)

    def double_tap(self, point):
        """The taps are dated 0.2 s apart, however busy the machine is."""
        now = time.time()
        for start in (now, now + 0.2):
            self._send("touchStart", [point], timestamp=start)
            self._send("touchEnd", [], timestamp=start + 0.05)
