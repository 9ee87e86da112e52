// The menu, switch or slider that suits a row. Values are words, as the core reads and writes them.

import { make } from "./dom.js";
import { slider } from "./slider.js";
import { QUALITIES } from "./types.js";

/**
 * @import { Row } from "./types.js"
 *
 * @typedef {object} Widget
 * @property {HTMLElement} element
 * @property {HTMLElement} input the part that takes the focus
 * @property {(value: string) => void} show
 * @property {(value: string) => string} describe
 * @property {(direction: number) => void} [nudge]
 *
 * @typedef {(row: Row, change: (value: string) => void) => Widget} Maker
 */

/** @param {string} name @param {string[]} values @param {(value: string) => void} change @returns {Widget} */
function menuOf(name, values, change, describe = (/** @type {string} */ value) => value) {
  const options = values.map((value) => new Option(describe(value), value));
  const input = make("select", { name, onchange: () => change(input.value) }, ...options);
  return { element: input, input, describe, show: (value) => void (input.value = value) };
}

/** @type {Maker} */
const menu = ({ name, words, choices }, change) => menuOf(name, [...words, ...choices], change);

/** A root with its quality. Any other scale has its keys in the menu while it is in force. @type {Maker} */
function keyMenu({ name, words, choices }, change) {
  const keysIn = (/** @type {string} */ scale) =>
    make("optgroup", { label: scale }, ...choices.map((root) => new Option(`${root} ${scale}`)));
  const widget = menuOf(name, words, change);
  /** @type {HTMLOptGroupElement | undefined} */
  let other;
  widget.input.append(...QUALITIES.map(keysIn));
  return {
    ...widget,
    show(value) {
      const scale = value.split(" ")[1];
      if (scale !== other?.label) {
        other?.remove();
        other = scale && !QUALITIES.includes(scale) ? keysIn(scale) : undefined;
        if (other) widget.input.append(other);
      }
      widget.show(value);
    },
  };
}

/** @param {string} value */
function intervalName(value) {
  if (value === "-") return "silent";
  const size = Math.abs(Number(value));
  const names = ["", "unison", "2nd", "3rd", "4th", "5th", "6th", "7th", "8ve"];
  const side = size === 1 ? "" : Number(value) > 0 ? " up" : " down";
  return (names[size] ?? `${size}th`) + side;
}

/** No interval is numbered 0, and -1 is the same as 1. @type {Maker} */
function intervalMenu({ name, min, max }, change) {
  const numbers = Array.from({ length: max - min + 1 }, (_, index) => max - index);
  const values = numbers.filter((number) => number !== 0 && number !== -1).map(String);
  const widget = menuOf(name, ["-", ...values], change, intervalName);
  return { ...widget, show: (value) => widget.show(value === "-1" ? "1" : value) };
}

/** @type {Maker} */
function toggle({ name }, change) {
  const input = make("input", { name, type: "checkbox", role: "switch" });
  input.onchange = () => change(input.checked ? "1" : "0");
  return {
    element: make("label", { className: "toggle" }, input),
    input,
    describe: (value) => (Number(value) ? "on" : "off"),
    show: (value) => void (input.checked = Boolean(Number(value))),
  };
}

/** @param {Row} row */
export const isSwitch = (row) => row.whole && row.min === 0 && row.max === 1 && !row.choices.length;

/** @type {Maker} */
export function widgetFor(row, change) {
  if (row.isKey) return keyMenu(row, change);
  if (row.choices.length) return menu(row, change);
  if (row.isList && row.whole) return intervalMenu(row, change);
  return (isSwitch(row) ? toggle : slider)(row, change);
}
