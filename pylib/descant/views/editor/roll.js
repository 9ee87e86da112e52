// The piano roll: what it holds, and where each thing lies on the canvas.

/**
 * @import { Take } from "./server.js"
 * @typedef {{x: number, y: number}} Point
 * @typedef {{kind: "note", index: number, edge?: "start" | "end"}
 *   | {kind: "voice", index: number, voice: number}
 *   | {kind: "chord" | "ruler" | "nothing"}} Target
 * @typedef {{semitones?: number, voice?: {index: number, voice: number, pitch: number},
 *   edge?: {index: number, start: number, end: number}, box?: [Point, Point]}} Drag
 */

export const KEYS_WIDTH = 44;
export const RULER_HEIGHT = 22;
export const CHORDS_HEIGHT = 28;
export const WAVE_HEIGHT = 56;
const MOST_PIXELS_PER_SECOND = 2000;
const LEAST_ROW = 9;
const MOST_ROW = 34;

export class Roll {
  /** A MIDI pitch and a peak for each step of time. @type {Float32Array} */
  curves = new Float32Array();
  /** @type {Set<number>} */
  selected = new Set();
  /** What is being dragged, as far as it has come. @type {Drag} */
  drag = {};
  cursor = 0;
  left = 0;
  pixelsPerSecond = 120;
  middle = 60;
  row = 20;

  /** @param {HTMLCanvasElement} canvas @param {Take} take */
  constructor(canvas, take) {
    this.canvas = canvas;
    this.take = take;
    this.key = take.key;
  }

  get width() {
    return this.canvas.clientWidth;
  }
  get top() {
    return RULER_HEIGHT + (this.take.voices ? CHORDS_HEIGHT : 0);
  }
  get bottom() {
    return this.canvas.clientHeight - WAVE_HEIGHT;
  }
  get right() {
    return this.timeAt(this.width);
  }
  get chosen() {
    return [...this.selected].sort((a, b) => a - b);
  }

  /** The times of the selection, or of everything. */
  get span() {
    const notes = this.chosen.map((index) => this.take.notes[index]);
    return notes.length ? [notes[0].start, notes[notes.length - 1].end] : [0, this.take.seconds];
  }

  /** @param {number} time */
  x(time) {
    return KEYS_WIDTH + (time - this.left) * this.pixelsPerSecond;
  }
  /** @param {number} pitch */
  y(pitch) {
    return (this.top + this.bottom) / 2 - (pitch - this.middle) * this.row;
  }
  /** @param {number} x */
  timeAt(x) {
    return this.left + (x - KEYS_WIDTH) / this.pixelsPerSecond;
  }
  /** @param {number} y */
  pitchAt(y) {
    return this.middle + ((this.top + this.bottom) / 2 - y) / this.row;
  }

  /** @param {number} across @param {number} down in pixels */
  scroll(across, down = 0) {
    const last = this.take.seconds - (this.right - this.left);
    this.left = Math.max(0, Math.min(this.left + across / this.pixelsPerSecond, last));
    this.middle = Math.max(24, Math.min(this.middle - down / this.row, 108));
  }

  /** @param {number} factor @param {number} x stays where it is */
  zoom(factor, x = this.width / 2) {
    const time = this.timeAt(x);
    const least = (this.width - KEYS_WIDTH) / this.take.seconds;
    this.pixelsPerSecond = Math.max(
      least,
      Math.min(this.pixelsPerSecond * factor, MOST_PIXELS_PER_SECOND),
    );
    this.scroll(this.x(time) - x);
  }

  /** @param {number} factor */
  zoomRows(factor) {
    this.row = Math.max(LEAST_ROW, Math.min(this.row * factor, MOST_ROW));
  }

  /** Shows the pitches of all but the odd stray note. */
  fitPitches() {
    const pitches = [
      ...this.take.notes.map((note) => note.pitch),
      ...this.take.steps.flatMap((step) => step.voices.filter(Boolean)),
    ].sort((a, b) => a - b);
    const spare = Math.floor(pitches.length / 50);
    const [low, high] = [pitches[spare] ?? 55, pitches.at(-1 - spare) ?? 65];
    this.middle = (low + high) / 2;
    this.zoomRows((this.bottom - this.top) / (high - low + 5) / this.row);
  }

  /** @param {number} time @param {number} [pitch] */
  reveal(time, pitch = this.middle) {
    if (time < this.left || this.x(time) > this.width - 30)
      this.scroll(this.x(time) - KEYS_WIDTH - 30);
    if (this.y(pitch) < this.top || this.y(pitch) > this.bottom) this.middle = pitch;
  }

  /** @param {Point} point @param {number} reach in pixels, which is more for a finger @returns {Target} */
  targetAt({ x, y }, reach) {
    if (y < RULER_HEIGHT || y > this.bottom) return { kind: "ruler" };
    if (y < this.top) return { kind: "chord" };
    /** @type {[number, Target][]} */
    const near = [];
    /** @param {{start: number, end: number}} span @param {number} pitch @param {Target} target @param {number} handicap */
    const weigh = ({ start, end }, pitch, target, handicap) => {
      const [across, down] = [
        Math.max(this.x(start) - x, x - this.x(end), 0),
        Math.abs(this.y(pitch) - y),
      ];
      if (across <= reach && down <= Math.max(0.6 * this.row, reach))
        near.push([4 * across + down + handicap, target]);
    };
    this.take.notes.forEach((note, index) => {
      const grip = Math.min(reach, (this.x(note.end) - this.x(note.start)) / 4);
      const edge =
        x < this.x(note.start) + grip ? "start" : x > this.x(note.end) - grip ? "end" : undefined;
      weigh(note, note.pitch, { kind: "note", index, edge }, 0);
    });
    this.take.steps.forEach((step, index) =>
      step.voices.forEach(
        (pitch, voice) =>
          pitch && weigh(step, pitch, { kind: "voice", index, voice }, this.row / 3),
      ),
    );
    return near.sort(([a], [b]) => a - b)[0]?.[1] ?? { kind: "nothing" };
  }

  /** The notes that a box touches. @param {[Point, Point]} box */
  within([a, b]) {
    const inside = (/** @type {Take["notes"][0]} */ note) =>
      this.x(note.end) > Math.min(a.x, b.x) &&
      this.x(note.start) < Math.max(a.x, b.x) &&
      Math.abs(this.y(note.pitch) - (a.y + b.y) / 2) < (Math.abs(a.y - b.y) + this.row) / 2;
    return this.take.notes.flatMap((note, index) => (inside(note) ? [index] : []));
  }
}
