// One recording. It is stored as it is made, so that a reload or a crash costs only its last moment.

import { erase, readPieces, writePiece } from "./database.js";
import { make } from "./dom.js";
import { quantize, wavFile } from "./wav.js";

/** @import { Entry, Piece } from "./database.js" */

const STORE_EVERY_SECONDS = 0.25;
/** Long enough for a browser to ask where the file should go. */
const DOWNLOAD_MS = 600000;

/** @param {number} number */
const twoDigits = (number) => String(Math.floor(number)).padStart(2, "0");

/** @param {Piece[]} pieces */
function join(pieces) {
  const whole = new Int16Array(pieces.reduce((sum, piece) => sum + piece.length, 0));
  pieces.reduce((at, piece) => (whole.set(piece, at), at + piece.length), 0);
  return whole;
}

export class Take {
  /** Why the browser last refused to store it. @type {unknown} */
  fault;
  /** The whole sound, until it is finished and stored. @type {Piece[]} */
  #pieces = [];
  #storedPieces = 0;
  #storedFrames;
  #storing = Promise.resolve();

  /** @param {Entry} entry with no frames, for a new take */
  constructor(entry) {
    this.entry = entry;
    this.#storedFrames = entry.frames;
  }

  get seconds() {
    return this.entry.frames / this.entry.rate;
  }

  get length() {
    return `${twoDigits(this.seconds / 60)}:${twoDigits(this.seconds % 60)}`;
  }

  /** When it began, in local time and fit for a file's name. */
  get name() {
    const at = new Date(this.entry.started);
    const day = [at.getFullYear(), at.getMonth() + 1, at.getDate()].map(twoDigits);
    const time = [at.getHours(), at.getMinutes(), at.getSeconds()].map(twoDigits);
    return `${day.join("-")} ${time.join(".")}`;
  }

  get isStored() {
    return this.#storedFrames === this.entry.frames;
  }

  /** Returns whether it is time to store some more. @param {Float32Array} stereo */
  add(stereo) {
    const period = () => Math.floor(this.seconds / STORE_EVERY_SECONDS);
    const before = period();
    this.#pieces.push(quantize(stereo));
    this.entry.frames += stereo.length / 2;
    return period() !== before && !this.fault;
  }

  async #storeTheRest() {
    if (this.isStored) return;
    const [entry, count] = [{ ...this.entry }, this.#pieces.length];
    try {
      const piece = join(this.#pieces.slice(this.#storedPieces));
      const wasThere = await writePiece(entry, this.#storedFrames, piece);
      if (this.#storedFrames && !wasThere) {
        // The site's data has been cleared, and the take's start with it.
        this.#storedFrames = this.#storedPieces = 0;
        await erase(entry.id);
        await writePiece(entry, 0, join(this.#pieces.slice(0, count)));
      }
      [this.#storedFrames, this.#storedPieces, this.fault] = [entry.frames, count, undefined];
    } catch (error) {
      this.fault = error ?? new Error("The browser gave no reason.");
    }
  }

  /** Writes follow one another, so that a failure leaves no hole. It sets `fault`, and never throws. */
  store() {
    return (this.#storing = this.#storing.then(() => this.#storeTheRest()));
  }

  /** Frees the memory of a finished take that is stored. */
  release() {
    if (this.isStored) this.#pieces = [];
  }

  async download() {
    const pieces = this.#pieces.length ? this.#pieces : await readPieces(this.entry.id);
    if (!pieces.length) throw new Error("it is no longer in this browser");
    const href = URL.createObjectURL(wavFile(pieces, this.entry.rate));
    make("a", { href, download: `descant ${this.name}.wav` }).click();
    setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
  }
}
