// What has gone wrong. A topic has one notice at a time.

import { element, make } from "./dom.js";

/** @type {Map<string, HTMLElement>} */
const shown = new Map();

/** @param {string} topic */
export function withdraw(topic) {
  shown.get(topic)?.remove();
  shown.delete(topic);
}

/** @param {string} topic @param {string} text @param {string} label of its button @param {() => void} action */
export function notify(topic, text, label = "OK", action = () => withdraw(topic)) {
  withdraw(topic);
  const button = make("button", { className: "once", onclick: action }, label);
  const notice = make("div", { role: "alert" }, make("span", {}, text), button);
  shown.set(topic, notice);
  element("notices").prepend(notice);
}

/** Why the browser would not store something. @param {unknown} error */
export const storageFault = (error) =>
  /** @type {Error | null} */ (error)?.name === "QuotaExceededError"
    ? "the browser's storage is full"
    : "the browser refuses to store anything for this site";
