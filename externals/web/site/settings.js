// The settings in force. A silent copy of each object runs on the page, so that a value is checked,
// shown and stored at once, whether or not the audio thread is running.

import { INSTRUMENT, QUALITIES, TUNER } from "./types.js";

/**
 * @import { Core } from "./core.js"
 * @import { Command, Row } from "./types.js"
 *
 * An object's values, in words, by name. The instrument's begin with its `preset`.
 * @typedef {Record<string, Record<string, string>>} Values
 */

const SILENT_RATE = 48000;
/** Where the page's defaults are not the objects' own. @type {Values} */
const DEFAULTS = { [INSTRUMENT]: { volume: "0" }, [TUNER]: { tuning: "440" } };

/**
 * Each value is sent twice, since one can depend on a later one, as min does on max.
 * @param {Values} values @returns {Required<Omit<Command, "recording">>[]}
 */
export function commandsFor(values) {
  return Object.entries(values).flatMap(([object, { preset, ...others }]) => {
    const messages = Object.entries(others).map((pair) => pair.join(" "));
    const first = preset ? [`preset ${preset}`] : [];
    return [...first, ...messages, ...messages].map((message) => ({ object, message }));
  });
}

export class Settings {
  preset = "";
  #core;
  #modules;

  /** @param {Core} core @param {Record<string, Row[]>} rows of each object */
  constructor(core, rows) {
    this.#core = core;
    this.rows = rows;
    this.#modules = Object.fromEntries(
      Object.keys(rows).map((object) => [object, core.create(object, SILENT_RATE)]),
    );
    this.restore(DEFAULTS);
  }

  /** Returns why it was refused, or nothing. @param {string} object @param {string} message */
  send(object, message) {
    const refusal = this.#core.send(this.#modules[object], message);
    if (!refusal) this.preset = message.match(/^preset (.+)/)?.[1] ?? this.preset;
    return refusal;
  }

  /** @param {string} object @param {string} name */
  get(object, name) {
    return this.#core.get(this.#modules[object], name);
  }

  /** @param {string} object @param {string} name */
  entries(object, name) {
    return this.#core.entries(this.#modules[object], name);
  }

  /** Such as "A minor" or "auto". A major or minor chord table overrules the scale. @param {string} object */
  key(object) {
    const root = this.get(object, "key");
    if (!/^[A-G]/.test(root)) return root;
    const ofMode = this.#core.ask(this.#modules[object], "mode_scale");
    return `${root} ${QUALITIES.includes(ofMode) ? ofMode : this.get(object, "scale")}`;
  }

  /** @param {(row: Row) => boolean} wanted @returns {Values} */
  values(wanted = () => true) {
    /** @type {Values} */
    const values = { [INSTRUMENT]: { preset: this.preset } };
    for (const [object, rows] of Object.entries(this.rows)) {
      for (const { name } of rows.filter(wanted))
        (values[object] ??= {})[name] = this.get(object, name);
    }
    return values;
  }

  /** Returns the reasons for what was refused. @param {Values} values */
  restore(values) {
    const refusals = new Map();
    for (const { object, message } of commandsFor(values)) {
      if (Object.hasOwn(this.#modules, object))
        refusals.set(`${object} ${message}`, this.send(object, message));
    }
    return [...refusals.values()].filter(Boolean);
  }
}
