// A recording, as a 16-bit stereo WAV file.

const BYTES_PER_FRAME = 4;

export class Tape {
  /** @type {Int16Array<ArrayBuffer>[]} */
  #pieces = [];
  #frames = 0;

  /** @param {number} rate */
  constructor(rate) {
    this.rate = rate;
  }

  get seconds() {
    return this.#frames / this.rate;
  }

  /** @param {Float32Array} stereo */
  add(stereo) {
    this.#pieces.push(
      Int16Array.from(stereo, (sample) => Math.round(32767 * Math.max(-1, Math.min(sample, 1)))),
    );
    this.#frames += stereo.length / 2;
  }

  file() {
    const size = BYTES_PER_FRAME * this.#frames;
    const [long, short] = [Uint32Array, Uint16Array].map(
      (kind) =>
        (/** @type {number[]} */ ...values) =>
          new kind(values),
    );
    const format = [
      long(16),
      short(1, 2),
      long(this.rate, this.rate * BYTES_PER_FRAME),
      short(BYTES_PER_FRAME, 16),
    ];
    return new Blob(
      ["RIFF", long(36 + size), "WAVEfmt ", ...format, "data", long(size), ...this.#pieces],
      { type: "audio/wav" },
    );
  }
}
