// A control for each row of an object's parameter table, and for each voice of a list.

import { make, sentence, write } from "./dom.js";
import { isGain } from "./slider.js";
import { widgetFor } from "./widgets.js";

/**
 * @import { Settings } from "./settings.js"
 * @import { Row } from "./types.js"
 *
 * One object, as its controls see it. `send` returns why a message was refused, or nothing.
 * @typedef {{object: string, settings: Settings, send(message: string): string}} Target
 */

/** Why a row has no effect as the others stand, or nothing. @param {Target} target @param {Row} row */
function idleness({ object, settings }, row) {
  const [name, ...choices] = row.needs;
  const other = settings.rows[object].find((each) => each.name === name);
  // The key's menu sets the scale that it needs.
  if (!other || row.isKey || settings.get(object, row.name) === "auto") return "";
  const value = settings.get(object, name);
  if (choices[0] === "not")
    return choices.includes(value) ? `It has no effect while ${other.label} is ${value}.` : "";
  if (choices.length)
    return choices.includes(value) ? "" : `It acts when ${other.label} is ${choices.join(" or ")}.`;
  return Number(value) ? "" : `It has no effect while ${other.label} is off.`;
}

/** Its default is the value that it finds when it is made. */
class Control {
  #target;
  #widget;
  /** What the widget shows, unless the user has moved it. @type {string | undefined} */
  #shown;
  #refusal = make("p", { role: "alert" });
  #advice = make("p", { className: "advice" });

  /** @param {Target} target @param {Row} row @param {number} voice from 1, or 0 */
  constructor(target, row, voice) {
    this.#target = target;
    this.row = row;
    this.voice = voice;
    const widget = (this.#widget = widgetFor(row, (value) => this.#change(value)));
    const label = (widget.input.ariaLabel = voice ? `${row.label} ${voice}` : row.label);
    const name = make("button", { className: "name", title: row.help }, label);
    this.help = this.#makeHelp();
    this.line = make("div", { className: "control" }, name, widget.element);
    this.elements = [this.line, make("div", { className: "notes" }, this.#refusal, this.help)];
    name.onclick = () => this.#showHelp(Boolean(this.help.hidden));
    this.name = name;
    this.#showHelp(false);
  }

  get #value() {
    const { object, settings } = this.#target;
    if (this.voice) return settings.entries(object, this.row.name)[this.voice - 1];
    return this.row.isKey ? settings.key(object) : settings.get(object, this.row.name);
  }

  #makeHelp() {
    const { describe, nudge } = this.#widget;
    const usual = this.#value;
    const reset = make("button", {}, `Reset to ${describe(usual)}`);
    reset.onclick = () => this.#change(usual);
    const nudges = nudge
      ? [
          make("button", { ariaLabel: "Less", onclick: () => nudge(-1) }, "−"),
          make("button", { ariaLabel: "More", onclick: () => nudge(1) }, "+"),
        ]
      : [];
    const text = make("p", {}, sentence(this.row.help));
    return make("div", { className: "help" }, text, this.#advice, ...nudges, reset);
  }

  /** @param {boolean} open */
  #showHelp(open) {
    this.help.hidden = !open;
    this.name.ariaExpanded = String(open);
  }

  /** @param {string} value */
  #change(value) {
    const { name } = this.row;
    const message = this.voice ? `entry ${name} ${this.voice} ${value}` : `${name} ${value}`;
    this.#shown = undefined;
    const refusal = this.#target.send(message);
    write(this.#refusal, refusal && sentence(refusal));
    if (this.#advice.textContent) this.#showHelp(true);
  }

  refresh() {
    const value = this.#value;
    if (value !== this.#shown) this.#widget.show((this.#shown = value));
    write(this.#refusal, "");
    write(this.#advice, idleness(this.#target, this.row));
    this.line.classList.toggle("idle", Boolean(this.#advice.textContent));
  }
}

/** Menus come first, to share lines. A gain is needed in a hurry, and a list is long. @param {Row} row */
const rank = (row) => (row.isList ? 3 : row.choices.length ? 0 : isGain(row) ? 1 : 2);

/**
 * The basic rows go in plain view. The others go under their groups' names, with the experts' last.
 * @param {Element} section @param {Target} target
 */
export function addControls(section, target) {
  const { object, settings } = target;
  const controls = settings.rows[object]
    .toSorted((a, b) => rank(a) - rank(b))
    .flatMap((row) => {
      const voices = row.isList ? settings.entries(object, row.name).map((_, i) => i + 1) : [0];
      return voices.map((voice) => new Control(target, row, voice));
    });
  const [basic, usual, expert] = ["basic", "usual", "expert"].map((prominence) =>
    controls.filter(({ row }) => row.prominence === prominence),
  );
  const elementsOf = (/** @type {Control[]} */ some) => some.flatMap((each) => each.elements);
  section.querySelector(".controls")?.append(...elementsOf(basic));
  for (const group of new Set(settings.rows[object].map((row) => row.group))) {
    const members = elementsOf([...usual, ...expert].filter(({ row }) => row.group === group));
    const list = make("div", { className: "controls" }, ...members);
    if (members.length) section.querySelector("details")?.append(make("h2", {}, group), list);
  }
  return controls;
}
