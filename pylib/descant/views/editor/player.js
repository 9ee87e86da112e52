// Plays the take, a piece at a time, so that an edit is heard as soon as it is made.

import { numbers } from "./server.js";

/** @import { Edit } from "./server.js" */

const FIRST_SECONDS = 0.25;
const PIECE_SECONDS = 0.75;
const AHEAD_SECONDS = 1;
const START_SECONDS = 0.015;
const FADE_SECONDS = 0.004;
const LONGEST_PREVIEW_SECONDS = 1.5;

export class Player extends EventTarget {
  /** What is being heard, through a fader of its own. @type {GainNode | undefined} */
  #fader;
  /** @type {{when: number, time: number, seconds: number}[]} */
  #pieces = [];
  playing = false;

  /** @param {number} rate */
  constructor(rate) {
    super();
    this.rate = rate;
    // At the take's own rate, pieces meet without a seam.
    this.context = new AudioContext({ sampleRate: Math.max(8000, Math.min(rate, 192000)) });
  }

  /** The place in the take that is sounding, in seconds. */
  get time() {
    const now = this.context.currentTime;
    const piece = this.#pieces.findLast(({ when }) => when <= now) ?? this.#pieces[0];
    return piece && piece.time + Math.max(0, Math.min(now - piece.when, piece.seconds));
  }

  stop() {
    const fader = this.#fader;
    fader?.gain.setTargetAtTime(0, this.context.currentTime, FADE_SECONDS);
    setTimeout(() => fader?.disconnect(), 100);
    this.#fader = undefined;
    this.#pieces = [];
    this.playing = false;
  }

  #begin() {
    this.stop();
    void this.context.resume();
    const fader = (this.#fader = new GainNode(this.context));
    fader.connect(this.context.destination);
    return fader;
  }

  /** @param {Float32Array} stereo @param {GainNode} fader @param {number} time */
  #queue(stereo, fader, time) {
    const buffer = new AudioBuffer({
      length: stereo.length / 2,
      numberOfChannels: 2,
      sampleRate: this.rate,
    });
    for (const side of [0, 1]) {
      const channel = buffer.getChannelData(side);
      for (let i = 0; i < channel.length; i++) channel[i] = stereo[2 * i + side];
    }
    const last = this.#pieces.at(-1);
    const soon = Math.ceil((this.context.currentTime + START_SECONDS) * this.rate) / this.rate;
    const when = Math.max(soon, last ? last.when + last.seconds : 0);
    const source = new AudioBufferSourceNode(this.context, { buffer });
    source.connect(fader);
    source.start(when);
    this.#pieces = [...this.#pieces.slice(-40), { when, time, seconds: buffer.duration }];
    this.dispatchEvent(new CustomEvent("queued", { detail: { buffer, time } }));
    return when + buffer.duration;
  }

  /** Plays between two times. With `again`, it then goes round from there. @param {number} from @param {number} to @param {number} [again] */
  async play(from, to, again) {
    const fader = this.#begin();
    const last = Math.round(to * this.rate);
    let [start, seconds, until] = [Math.round(from * this.rate), FIRST_SECONDS, 0];
    this.playing = true;
    try {
      while (this.#fader === fader && (start < last || until > this.context.currentTime)) {
        if (start >= last || until > this.context.currentTime + AHEAD_SECONDS) {
          await new Promise((wake) => setTimeout(wake, 30));
          continue;
        }
        const end = Math.min(last, start + Math.round(seconds * this.rate));
        const stereo = await numbers("sound", { start, end });
        if (this.#fader !== fader || !stereo.length) break;
        until = this.#queue(stereo, fader, start / this.rate);
        start = end === last && again !== undefined ? Math.round(again * this.rate) : end;
        seconds = PIECE_SECONDS;
      }
    } finally {
      if (this.#fader === fader) this.stop();
    }
  }

  /** Plays a stretch as it is, or as an edit would leave it. @param {number} from @param {number} to @param {Edit} [edit] */
  async audition(from, to, edit) {
    const [start, end] = [from, Math.min(to, from + LONGEST_PREVIEW_SECONDS)].map((time) =>
      Math.round(time * this.rate),
    );
    const stereo = await numbers(edit ? "preview" : "sound", { ...edit, start, end });
    const fade = 2 * Math.round(FADE_SECONDS * this.rate);
    for (let i = 0; i < Math.min(fade, stereo.length); i++) {
      stereo[i] *= i / fade;
      stereo[stereo.length - 1 - i] *= i / fade;
    }
    if (!this.playing && stereo.length) this.#queue(stereo, this.#begin(), from);
  }
}
