// What is heard and what sounds, for the page that is showing.

import { element, write } from "./dom.js";
import { Tuner, nameOf } from "./tuner.js";
import { CORRECTOR, INSTRUMENT } from "./types.js";

/**
 * @import { Settings } from "./settings.js"
 * @import { Report } from "./types.js"
 * @typedef {{note?: string, detail?: string, found?: string, advice?: string, cents?: number}} View
 */

const NEEDLE_CENTS = 50;
const IN_TUNE_CENTS = 8;
const METER_DB = 48;
const AUDIBLE_PEAK = 1e-4;
/** A voice stays in the list through a consonant. */
const VOICE_HOLD_REPORTS = 6;
/** In `peaks`, the voices come after the two inputs and the two outputs. */
const FIRST_VOICE_PEAK = 4;

/** Why the instrument hears sound and sings nothing. @type {Record<string, string>} */
const UNSUNG = {
  quiet: "Too quiet. Sing closer, or under More settings raise Gain or reset Gate and Threshold.",
  background: "This sounds like background. Sing closer, or tap New song for a new singer.",
  range: "This note is out of range. Under More settings, lower Min or raise Max.",
  chord: "There is no chord to follow yet. Choose another Mode, or a preset.",
};
/** @type {Record<string, string>} */
const QUALITY_NAMES = { maj: "major", min: "minor" };

/** @param {number} cents */
const signed = (cents) => `${cents < -0.5 ? "−" : "+"}${Math.abs(Math.round(cents))}`;
/** @param {number} pitch MIDI */
const hzOf = (pitch) => 440 * 2 ** ((pitch - 69) / 12);

/** @param {View} view */
function paint({ note = "–", detail = "", found = "", advice = "", cents }) {
  for (const [id, text] of Object.entries({ note, detail, found, advice }))
    write(element(id), text);
  const share = Math.max(-1, Math.min((cents ?? 0) / NEEDLE_CENTS, 1));
  element("needle").style.left = `${50 + 50 * share}%`;
  element("needle").className =
    cents === undefined ? "" : Math.abs(cents) < IN_TUNE_CENTS ? "true" : "off";
}

/** @param {number} peak */
function meter(peak) {
  const share = 1 + (20 * Math.log10(peak)) / METER_DB;
  element("level").style.width = `${100 * Math.max(0, Math.min(share, 1))}%`;
  element("level").className = peak > 0.95 ? "loud" : "";
}

export class Display {
  #tuner = new Tuner();
  /** Each selector's last values. The core sends only changes. @type {Map<string, string[]>} */
  #latest = new Map();
  /** The lead's name and then the voices', as the core spells them. @type {string[]} */
  #names = [];
  /** For how many more reports each voice counts as sounding. @type {number[]} */
  #audible = [];
  #settings;

  /** @param {Settings} settings */
  constructor(settings) {
    this.#settings = settings;
  }

  /** For when the sound has stopped. */
  blank() {
    paint({});
    meter(0);
  }

  /** For when the objects start afresh. */
  forget() {
    this.#latest.clear();
    this.#names = [];
    this.blank();
  }

  /** @param {string} event */
  #follow(event) {
    const [outlet, selector, ...values] = event.split(" ");
    if (outlet !== "0") this.#latest.set(selector, values);
    else if (selector === "note" || selector === "rest")
      this.#names[Number(values[0])] = values.slice(1, 3).join("");
  }

  /** @returns {View} */
  #harmony() {
    const isOn = (/** @type {string} */ name) => this.#settings.get(INSTRUMENT, name) === "1";
    const peaks = this.#latest.get("peaks")?.slice(FIRST_VOICE_PEAK) ?? [];
    this.#audible = peaks.map((peak, voice) =>
      Number(peak) > AUDIBLE_PEAK ? VOICE_HOLD_REPORTS : (this.#audible[voice] ?? 0) - 1,
    );
    const [lead, ...voices] = this.#names;
    const sounding = voices.filter((name, voice) => name && this.#audible[voice] > 0);
    const frozen = isOn("freeze") ? ["Frozen"] : [];
    const [root, quality] = this.#latest.get("found_key") ?? [];
    const [tuning] = this.#latest.get("found_tuning") ?? [];
    const key = this.#settings.key(INSTRUMENT);
    const found = root && `${root} ${QUALITY_NAMES[quality]}`;
    return {
      note: lead || undefined,
      detail: isOn("harmony") ? [...frozen, ...sounding].join("  ") : "Harmony is off",
      found: [key === "auto" ? found : key, tuning && `A ${tuning} Hz`].filter(Boolean).join("\n"),
      advice: UNSUNG[this.#latest.get("unsung")?.[0] ?? ""],
    };
  }

  /** @param {Report} report @returns {View} */
  #correction({ cents }) {
    const [root, scale, name, octave] = this.#latest.get("target") ?? [];
    const found = scale === "chromatic" ? scale : `${root} ${scale}`;
    if (!name) return { found };
    return { found, note: name + octave, detail: `moved ${signed(cents)} cents`, cents: -cents };
  }

  /** The name is the note that the core hears, and the needle is the centre of any vibrato. @param {Report} report @param {AnalyserNode} analyser @returns {View} */
  #tuning({ hz, curve }, analyser) {
    const [note, centre, tuning] = (this.#latest.get("heard") ?? []).map(Number);
    const found = `A ${Math.round(hzOf(69 + tuning))} Hz`;
    if (curve) this.#tuner.draw(analyser, hz, curve, tuning);
    if (!note) return { found };
    const cents = 100 * (centre - tuning - note);
    // On the way to another note, the distance from this one says nothing about tuning.
    if (Math.abs(cents) > 2 * NEEDLE_CENTS) return { found, note: nameOf(note) };
    const detail = `${signed(cents)} cents   ${hzOf(centre).toFixed(1)} Hz`;
    return { found, note: nameOf(note), detail, cents };
  }

  /** @param {Report} report @param {AnalyserNode} analyser */
  show(report, analyser) {
    report.events.forEach((event) => this.#follow(event));
    meter(report.peak);
    if (report.object === INSTRUMENT) paint(this.#harmony());
    else if (report.object === CORRECTOR) paint(this.#correction(report));
    else paint(this.#tuning(report, analyser));
  }
}
