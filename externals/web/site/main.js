// The app: three pages, each over one object of the core.

import { controlFor, layOut, make } from "./controls.js";
import { Engine } from "./engine.js";
import { Tape } from "./tape.js";
import { Tuner, nameOf } from "./tuner.js";

/**
 * @import { Control, Row } from "./controls.js"
 * @import { Report } from "./types.js"
 */

const INSTRUMENT = "descant-live";
const LONGEST_RECORDING_SECONDS = 1200;
const NEEDLE_CENTS = 50;

/** @type {{objects: Record<string, Row[]>, presets: [number, string][]}} */
const tables = await (await fetch("tables.json")).json();
const element = (/** @type {string} */ id) =>
  /** @type {HTMLElement} */ (document.getElementById(id));
/** @param {string} selector @param {ParentNode} within */
const all = (selector, within = document) =>
  /** @type {HTMLElement[]} */ ([...within.querySelectorAll(selector)]);

const engine = new Engine(
  ["preset 1", "volume 0"].map((message) => ({ object: INSTRUMENT, message })),
  hear,
);
const tuner = new Tuner();
/** The instrument's, which presets move. @type {Map<string, Control>} */
const controls = new Map();
/** @type {Tape | undefined} */
let tape;
let page = INSTRUMENT;

/** @param {string} big @param {string} small @param {number} [cents] */
function show(big, small, cents) {
  element("note").textContent = big;
  element("detail").textContent = small;
  const share = Math.max(-1, Math.min((cents ?? 0) / NEEDLE_CENTS, 1));
  element("needle").style.left = `${50 + 50 * share}%`;
  element("needle").className = cents === undefined ? "" : Math.abs(cents) < 8 ? "true" : "off";
}

/** @param {number} cents */
const signed = (cents) => `${cents < -0.5 ? "−" : "+"}${Math.abs(Math.round(cents))}`;

/** @param {string} line */
function follow(line) {
  const [outlet, selector, ...values] = line.split(" ");
  const notification = outlet === "1" ? selector : "";
  if (selector === "refused") element("trouble").textContent = values.join(" ");
  if (notification === "preset") {
    for (const chip of all("[data-preset]"))
      chip.ariaPressed = String(chip.dataset.preset === values[0]);
  }
  if (page === INSTRUMENT) {
    const names = () => values.map(Number).filter(Boolean).map(Math.round).map(nameOf).join("  ");
    if (notification === "lead") element("note").textContent = names() || "–";
    if (notification === "chord") element("detail").textContent = names();
    if (notification === "found_key")
      element("found").textContent = values.length ? `key ${values.join(" ")}` : "";
  }
  controls.get(notification)?.show(values[0]);
}

/** @param {Report} report */
function hear({ events, peak, hz, cents, curve, tape: recorded }) {
  events.forEach(follow);
  element("level").style.width =
    `${Math.max(0, Math.min(100, 100 + (100 * Math.log10(peak)) / 2.4))}%`;
  element("level").className = peak > 0.95 ? "loud" : "";
  if (page === "pitchcorrect~")
    show(cents ? signed(cents) : "–", "cents of correction", cents ? -cents : undefined);
  if (page === "pitchdetect~" && curve && engine.analyser) {
    const pitch = tuner.draw(engine.analyser, hz, curve);
    const off = 100 * (pitch - Math.round(pitch));
    if (hz) show(nameOf(Math.round(pitch)), `${signed(off)} cents   ${hz.toFixed(1)} Hz`, off);
    else show("–", "");
  }
  if (tape && recorded) {
    tape.add(recorded);
    element("record").textContent =
      `Save ${new Date(1000 * tape.seconds).toISOString().slice(14, 19)}`;
    if (tape.seconds > LONGEST_RECORDING_SECONDS) record(false);
  }
}

/** @param {boolean} recording */
function record(recording) {
  if (tape?.seconds) {
    const href = URL.createObjectURL(tape.file());
    make("a", { href, download: "descant.wav" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
  tape = recording && engine.context ? new Tape(engine.context.sampleRate) : undefined;
  engine.send({ recording });
  element("record").textContent = recording ? "Save" : "Record";
  element("record").ariaPressed = String(recording);
}

/** @param {string} object */
function turnTo(object) {
  document.body.dataset.page = page = object;
  for (const section of all("section")) section.hidden = section.dataset.object !== object;
  for (const tab of all("nav button")) tab.ariaPressed = String(tab.dataset.object === object);
  engine.send({ object });
  element("trouble").textContent = element("found").textContent = "";
  show("–", "");
}

/** @param {boolean} demo */
async function start(demo) {
  const welcome = element("welcome");
  welcome.inert = true;
  try {
    await engine.start(demo);
    welcome.hidden = true;
    element("refusal").textContent = "";
    element("app").inert = false;
    navigator.wakeLock?.request().catch(() => {});
  } catch (error) {
    element("refusal").textContent = /** @type {Error} */ (error).message;
  }
  welcome.inert = false;
}

for (const section of all("section")) {
  const object = section.dataset.object ?? "";
  layOut(section, tables.objects[object], (row) => {
    const control = controlFor(row, (value) => {
      element("trouble").textContent = "";
      engine.send({ object, message: `${row.name} ${value}` });
    });
    if (object === INSTRUMENT) controls.set(row.name, control);
    return control.element;
  });
}
for (const [number, name] of tables.presets) {
  const chip = make(
    "button",
    { onclick: () => engine.send({ object: INSTRUMENT, message: `preset ${number}` }) },
    name,
  );
  chip.dataset.preset = String(number);
  element("presets").append(chip);
}
for (const tab of all("nav button")) tab.onclick = () => turnTo(tab.dataset.object ?? "");
element("microphone").onclick = () => start(false);
element("demo").onclick = () => start(true);
element("record").onclick = () => record(!tape);
element("stop").onclick = () => {
  record(false);
  engine.stop();
  element("welcome").hidden = false;
  element("app").inert = true;
};
element("welcome").inert = false;
void navigator.serviceWorker?.register("offline.js");
