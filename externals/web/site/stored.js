// The settings between visits, in localStorage. docs/web.md gives the format.

import { notify, storageFault, withdraw } from "./notices.js";

/** @import { Values } from "./settings.js" */

const KEY = "descant settings";
const VERSION = 1;

/** @param {unknown} value @returns {value is Record<string, unknown>} */
const isRecord = (value) => typeof value === "object" && value !== null && !Array.isArray(value);

/** @param {string} text @returns {{version: number, values: Values} | undefined} */
function parse(text) {
  try {
    const stored = JSON.parse(text);
    const isWhole = (/** @type {unknown} */ object) =>
      isRecord(object) && Object.values(object).every((value) => typeof value === "string");
    const whole = isRecord(stored.values) && Object.values(stored.values).every(isWhole);
    return stored.version > VERSION || (stored.version === VERSION && whole) ? stored : undefined;
  } catch {
    return undefined;
  }
}

/** Throws where writing would do harm. @returns {Values | undefined} */
function read() {
  const text = localStorage.getItem(KEY);
  const stored = text === null ? undefined : parse(text);
  if (text !== null && !stored) {
    localStorage.setItem(`${KEY}, damaged ${new Date().toISOString()}`, text);
    localStorage.removeItem(KEY);
    notify("damaged", "The stored settings were damaged, and have been set aside.");
  }
  if (stored && stored.version > VERSION)
    throw new RangeError("those in this browser are from a newer version of the app");
  return stored?.values;
}

export class StoredSettings {
  /** As they were last read or written here. @type {Values} */
  #known = {};
  #failing = false;

  /** @param {unknown} error */
  #fail(error) {
    const cause = error instanceof RangeError ? error.message : storageFault(error);
    if (!this.#failing) notify("settings", `Your settings are not being kept: ${cause}.`);
    this.#failing = true;
  }

  load() {
    try {
      return read();
    } catch (error) {
      return void this.#fail(error);
    }
  }

  /** Only what differs from these will be written. @param {Values} values */
  startFrom(values) {
    this.#known = values;
  }

  /** What has not changed here stays as it is stored, since another tab may have changed it. @param {Values} values */
  save(values) {
    try {
      const merged = read() ?? {};
      for (const [object, own] of Object.entries(values)) {
        const changed = Object.entries(own).filter(
          ([name, value]) => value !== this.#known[object]?.[name],
        );
        merged[object] = { ...own, ...merged[object], ...Object.fromEntries(changed) };
      }
      localStorage.setItem(KEY, JSON.stringify({ version: VERSION, values: merged }));
      this.#known = values;
      this.#failing = false;
      withdraw("settings");
    } catch (error) {
      this.#fail(error);
    }
  }
}
