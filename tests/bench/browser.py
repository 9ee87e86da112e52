"""The browser app's cost and size, and how soon the editor plays an edit."""

import tempfile
import time
from pathlib import Path

import numpy as np
import soundfile

import descant
from browsers import CHROMIUM, chromium, editor_on, encoded, gzipped_size, in_editor, site, visiting
from sounds import RATE

from .material import table

RUNS = 7
TIMED = """async ([base64, rate]) => {
  const { Core, FRAMES } = await import("./core.js");
  const core = new Core((await WebAssembly.instantiateStreaming(fetch("descant.wasm"))).instance);
  const sound = new Float32Array(Uint8Array.fromBase64(base64).buffer);
  const [module, input] = [core.create("harmonizer~", rate), core.signal("input", 0)];
  window.timed = () => {
    const start = performance.now();
    for (let at = 0; at + FRAMES <= sound.length; at += FRAMES) {
      input.set(sound.subarray(at, at + FRAMES));
      core.c.process(module);
    }
    return (performance.now() - start) / 1000;
  };
}"""
UNTIL_HEARD = """new Promise((done) => {{
  editor.select([{note}]);
  const start = performance.now();
  editor.player.addEventListener("queued", () => done(performance.now() - start), {{ once: true }});
  editor.edit(() => ({{ verb: "move", notes: [{note}], semitones: 2 }}));
}})"""


def cost(browser, sound):
    harmonizer, ours, theirs = descant.Harmonizer(), [], []
    with site() as (address, _), visiting(browser, address) as page:
        page.evaluate(TIMED, [encoded(sound), RATE])
        for _ in range(RUNS):
            start = time.perf_counter()
            harmonizer.process(sound)
            theirs.append(time.perf_counter() - start)
            ours.append(page.evaluate("timed()"))
    ratio = min(ours) / min(theirs)
    print(f"\nIn WebAssembly, the harmonizer costs {ratio:.2f} times its native CPU.")


def delays(page):
    numbers = np.linspace(5, in_editor(page, "roll.take.notes.length") - 5, 15).astype(int)
    times = [in_editor(page, UNTIL_HEARD.format(note=number)) for number in numbers]
    return [np.median(times), max(times)]


def editing(browser, sound):
    with tempfile.TemporaryDirectory() as folder:
        take = Path(folder, "take.wav")
        soundfile.write(take, np.resize(sound, 300 * RATE), RATE)
        with editor_on(take) as (address, _), visiting(browser, address) as page:
            rows = [("the lead alone", delays(page))]
            page.select_option("#voices", "4")
            rows += [("with four voices", delays(page))]
    table("From moving a note of a five-minute take to its sound", ["median ms", "most ms"], rows)


def report(singing):
    print(f"\nThe site is {gzipped_size() / 1000:.0f} kB gzipped.")
    if CHROMIUM:
        with chromium() as browser:
            cost(browser, singing.sound[: 30 * RATE])
            editing(browser, singing.sound)
