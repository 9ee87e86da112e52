// The audio thread. It has a module for each page of the app, and runs the one that is chosen.

import { Core, FRAMES } from "./core.js";
import { CORRECTOR, INSTRUMENT, TUNER } from "./types.js";

/** @import { Command, Report } from "./types.js" */

const REPORTS_PER_SECOND = 30;
const BLOCKS_PER_REPORT = Math.round(sampleRate / FRAMES / REPORTS_PER_SECOND);
const FADE_BLOCKS = 4;
/** Which of a module's outputs go to the left and the right. The tuner is silent. @type {Record<string, number[]>} */
const SIDES = { [INSTRUMENT]: [0, 1], [CORRECTOR]: [0, 0], [TUNER]: [] };

class Singer extends AudioWorkletProcessor {
  /** @type {string[]} */
  events = [];
  /** @type {Float32Array<ArrayBuffer> | undefined} */
  tape;
  blocks = 0;
  peak = 0;
  level = FADE_BLOCKS;
  recording = false;

  /** @param {{processorOptions: {wasm: ArrayBuffer, commands: Command[]}}} options */
  constructor({ processorOptions: { wasm, commands } }) {
    super();
    this.core = new Core(new WebAssembly.Instance(new WebAssembly.Module(wasm)));
    this.modules = Object.fromEntries(
      Object.keys(SIDES).map((name) => [name, this.core.create(name, sampleRate)]),
    );
    this.wanted = INSTRUMENT;
    commands.forEach((command) => this.apply(command));
    this.chosen = this.wanted;
    this.port.onmessage = ({ data }) => this.apply(data);
  }

  /** @param {Command} command */
  apply({ object, message, recording }) {
    this.recording = recording ?? this.recording;
    if (object && message) {
      this.core.send(this.modules[object], message);
      this.core.takeEvents(this.modules[object], object === INSTRUMENT ? this.events : []);
    } else if (object) {
      this.wanted = object;
    }
  }

  report() {
    const tunes = this.chosen === TUNER;
    const corrects = this.chosen === CORRECTOR;
    const module = this.modules[this.chosen];
    const second = this.core.signal("output", 1)[FRAMES - 1];
    if (tunes || corrects)
      this.events.push(`- ${this.core.ask(module, tunes ? "heard" : "target")}`);
    else this.apply({ object: INSTRUMENT, message: "peaks" });
    /** @type {Report} */
    const report = {
      object: this.chosen,
      events: this.events,
      peak: this.peak,
      hz: tunes ? this.core.signal("output", 0)[FRAMES - 1] : 0,
      cents: corrects ? second : 0,
      curve: tunes ? this.core.curve(module) : undefined,
      tape: this.tape,
    };
    this.port.postMessage(report, this.tape ? [this.tape.buffer] : []);
    this.events = [];
    this.peak = this.blocks = 0;
    this.tape = this.recording ? new Float32Array(2 * FRAMES * BLOCKS_PER_REPORT) : undefined;
  }

  /** @param {Float32Array[][]} inputs @param {Float32Array[][]} outputs */
  process([[heard]], [stereo]) {
    if (this.level === 0 && this.chosen !== this.wanted) {
      this.chosen = this.wanted;
      // Old sound goes, but the key that was found and a frozen chord stay.
      this.core.c.interrupt(this.modules[this.chosen]);
    }
    const input = this.core.signal("input", 0);
    if (heard) input.set(heard);
    else input.fill(0);
    this.core.c.process(this.modules[this.chosen]);
    this.core.takeEvents(this.modules[this.chosen], this.chosen === INSTRUMENT ? this.events : []);

    const from = this.level;
    this.level = Math.max(0, Math.min(from + (this.chosen === this.wanted ? 1 : -1), FADE_BLOCKS));
    SIDES[this.chosen].forEach((index, side) => {
      const sound = this.core.signal("output", index);
      for (let i = 0; i < FRAMES; i++)
        stereo[side][i] = (sound[i] * (from + ((this.level - from) * i) / FRAMES)) / FADE_BLOCKS;
    });
    const [left, right] = SIDES[this.chosen].length ? stereo : [input, input];
    for (let i = 0, at = 2 * FRAMES * this.blocks; i < FRAMES; i++, at += 2) {
      this.peak = Math.max(this.peak, Math.abs(input[i]));
      if (this.tape) {
        this.tape[at] = left[i];
        this.tape[at + 1] = right[i];
      }
    }
    if (++this.blocks === BLOCKS_PER_REPORT) this.report();
    return true;
  }
}

registerProcessor("descant", Singer);
