// The C core, as externals/web/host.c exports it. An AudioWorklet has no TextDecoder, but all that
// crosses here is ASCII.

export const FRAMES = 128;

/** @typedef {Record<string, (...numbers: number[]) => number> & {memory: WebAssembly.Memory}} Exports */

export class Core {
  /** Views of the memory, which growing it makes useless. @type {Map<string, Float32Array>} */
  #views = new Map();

  /** @param {WebAssembly.Instance} instance */
  constructor(instance) {
    this.c = /** @type {Exports} */ (instance.exports);
    this.c._initialize();
  }

  get #bytes() {
    return new Uint8Array(this.c.memory.buffer, this.c.text(), this.c.text_size());
  }

  get #text() {
    const bytes = this.#bytes;
    return String.fromCharCode(...bytes.subarray(0, bytes.indexOf(0))).trim();
  }

  set #text(text) {
    const letters = [...text.slice(0, this.c.text_size() - 1)];
    this.#bytes.set([...letters.map((letter) => letter.charCodeAt(0)), 0]);
  }

  /** @param {"input" | "output"} kind @param {number} index */
  signal(kind, index, frames = FRAMES) {
    const name = `${kind}${index}:${frames}`;
    let view = this.#views.get(name);
    if (!view?.length) {
      view = new Float32Array(this.c.memory.buffer, this.c[kind](index), frames);
      this.#views.set(name, view);
    }
    return view;
  }

  /** @param {string} name @param {number} rate */
  create(name, rate) {
    this.#text = name;
    const module = this.c.create(rate);
    if (!module) throw new Error(this.#text);
    return module;
  }

  /** Returns why it was refused, or nothing. @param {number} module @param {string} message */
  send(module, message) {
    this.#text = message;
    return this.c.send(module) ? "" : this.#text;
  }

  /** A parameter's value, in words. @param {number} module @param {string} name */
  get(module, name) {
    this.#text = name;
    this.c.get(module);
    return this.#text;
  }

  /** Each voice's value in a list, or none if it is not by voice. @param {number} module @param {string} name */
  entries(module, name) {
    this.#text = name;
    this.c.get_entries(module);
    return this.#text.split(" ").filter(Boolean);
  }

  /** @param {number} module @param {"heard" | "target" | "mode_scale"} what */
  ask(module, what) {
    this.c[what](module);
    return this.#text;
  }

  /** Adds each of a module's events to a list, after its outlet. @param {number} module @param {string[]} lines */
  takeEvents(module, lines) {
    for (let outlet; (outlet = this.c.next_event(module)) >= 0;)
      lines.push(`${outlet} ${this.#text}`);
  }

  /** @param {number} module */
  curve(module) {
    this.c.curve(module);
    return this.signal("output", 0, 2 * FRAMES).slice();
  }
}
