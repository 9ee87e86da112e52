// The app: three pages, each over one object of the core.

import { addControls } from "./controls.js";
import { Core } from "./core.js";
import { Display } from "./display.js";
import { all, element, ignoreDoubleTaps, make } from "./dom.js";
import { download } from "./download.js";
import { Engine } from "./engine.js";
import { notify, withdraw } from "./notices.js";
import { Recorder } from "./recorder.js";
import { Settings, commandsFor } from "./settings.js";
import { StoredSettings } from "./stored.js";
import { Takes } from "./takes.js";
import { CORRECTOR, INSTRUMENT, TUNER } from "./types.js";
import { isSwitch } from "./widgets.js";

/** @import { Row, Tables } from "./types.js" */

const FIRST_VISIT = { [INSTRUMENT]: { preset: "1" } };
/** A Freeze that came back would hold nothing, and silence the voices. @param {Row} row */
const isKept = (row) => !(row.performed && isSwitch(row));

class App {
  page = INSTRUMENT;
  /** @type {Engine | undefined} */
  engine;
  stored = new StoredSettings();
  recorder = new Recorder(new Takes(), (recording) => this.engine?.send({ recording }));

  /** @param {Tables} tables @param {ArrayBuffer} wasm @param {Core} core */
  constructor(tables, wasm, core) {
    this.wasm = wasm;
    this.highestRate = core.c.highest_rate();
    this.settings = new Settings(core, tables.objects);
    this.display = new Display(this.settings);
    this.controls = all("section").flatMap((section) => {
      const object = section.dataset.object ?? "";
      const send = (/** @type {string} */ message) => this.send(object, message);
      return addControls(section, { object, settings: this.settings, send });
    });
    this.#addButtons(tables.presets);
    this.#restore();
  }

  /** @param {Tables["presets"]} presets */
  #addButtons(presets) {
    for (const [number, name] of presets) {
      const chip = make(
        "button",
        { onclick: () => this.send(INSTRUMENT, `preset ${number}`) },
        name,
      );
      chip.dataset.preset = String(number);
      element("presets").append(chip);
    }
    for (const tab of all("nav button")) tab.onclick = () => this.turnTo(tab.dataset.object ?? "");
    for (const button of all(".newsong")) button.onclick = () => this.newSong();
    element("microphone").onclick = () => this.start(false);
    element("demo").onclick = () => this.start(true);
    element("stop").onclick = () => this.stop(true);
    addEventListener("pagehide", () => this.stop(false));
  }

  #restore() {
    const refusals = this.settings.restore(this.stored.load() ?? FIRST_VISIT);
    if (refusals.length) notify("restore", `A stored setting was left out: ${refusals[0]}.`);
    this.stored.startFrom(this.settings.values(isKept));
    this.#refresh();
    const tab = all("nav button").find((each) => `#${each.id}` === location.hash);
    this.turnTo(tab?.dataset.object ?? INSTRUMENT);
  }

  #refresh() {
    for (const control of this.controls) control.refresh();
    for (const chip of all("[data-preset]"))
      chip.ariaPressed = String(chip.dataset.preset === this.settings.preset);
  }

  /** Returns why it was refused, or nothing. @param {string} object @param {string} message */
  send(object, message) {
    const refusal = this.settings.send(object, message);
    if (!refusal) {
      this.engine?.send({ object, message });
      this.stored.save(this.settings.values(isKept));
    }
    this.#refresh();
    return refusal;
  }

  newSong() {
    this.send(INSTRUMENT, "newsong");
    for (const object of [CORRECTOR, TUNER]) this.send(object, "clear");
  }

  /** @param {string} object */
  turnTo(object) {
    document.body.dataset.page = this.page = object;
    for (const section of all("section")) section.hidden = section.dataset.object !== object;
    for (const tab of all("nav button")) {
      tab.ariaPressed = String(tab.dataset.object === object);
      // A reload comes back to this page.
      if (tab.dataset.object === object) history.replaceState(null, "", `#${tab.id}`);
    }
    all("main")[0].scrollTop = 0;
    this.engine?.send({ object });
    this.display.blank();
  }

  /** @param {boolean} demo @returns {import("./engine.js").Listener} */
  #listener(demo) {
    return {
      commands: () => [
        ...commandsFor(this.settings.values()),
        { object: this.page, recording: this.recorder.recording },
      ],
      hear: (report, analyser) => {
        if (report.tape) this.recorder.add(report.tape, analyser.context.sampleRate);
        this.display.show(report, analyser);
      },
      pause: (reason) => {
        if (!reason) return withdraw("sound");
        this.display.blank();
        notify("sound", reason, "Restart", () => this.start(demo));
      },
      fail: (reason) => {
        this.display.blank();
        const waits = this.recorder.recording ? " The take goes on when you restart." : "";
        const label = element("app").hidden ? "Try again" : "Restart";
        notify("sound", reason + waits, label, () => this.start(demo));
      },
    };
  }

  /** @param {boolean} demo */
  async start(demo) {
    const listener = this.#listener(demo);
    this.engine?.stop();
    this.display.forget();
    withdraw("sound");
    element("welcome").inert = true;
    try {
      const engine = (this.engine = new Engine(this.highestRate, listener));
      await engine.start(demo, this.wasm);
      if (this.engine === engine) showApp(true);
    } catch (error) {
      listener.fail(/** @type {Error} */ (error).message);
    }
    element("welcome").inert = false;
  }

  /** @param {boolean} download any take that is running */
  stop(download) {
    this.recorder.save(download);
    this.engine?.stop();
    this.engine = undefined;
    withdraw("sound");
    showApp(false);
  }
}

/** The notices go with whichever screen is showing. @param {boolean} shown */
function showApp(shown) {
  element("app").hidden = !shown;
  element("welcome").hidden = shown;
  element(shown ? "display" : "warning").after(element("notices"));
}

export async function open() {
  const [tables, { wasm, instance }] = await Promise.all([
    download("tables.json", (bytes) => JSON.parse(new TextDecoder().decode(bytes))),
    download("descant.wasm", async (wasm) => ({ wasm, ...(await WebAssembly.instantiate(wasm)) })),
  ]);
  new App(tables, wasm, new Core(instance));
  ignoreDoubleTaps();
  element("start").hidden = false;
  // Without it the app still works, but only with a network.
  navigator.serviceWorker?.register("offline.js").catch(() => {});
}
