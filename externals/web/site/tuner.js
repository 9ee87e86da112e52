// Kim's (2013) four views of a voice: its waveform, its spectrum, its lag curve and its pitch.

const GOLD = "#f2b544";
const TEAL = "#4fb3bb";
const HIGHEST_HZ = 4000;
const REMEMBERED = 120;
const NAMES = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];

/** @param {number} note */
export const nameOf = (note) => NAMES[note % 12] + (Math.floor(note / 12) - 1);

/** A cleared canvas, measured in CSS pixels. @param {string} id */
function sheet(id) {
  const canvas = /** @type {HTMLCanvasElement} */ (document.getElementById(id));
  const { clientWidth: width, clientHeight: height } = canvas;
  [canvas.width, canvas.height] = [width * devicePixelRatio, height * devicePixelRatio];
  const pen = /** @type {CanvasRenderingContext2D} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  return { pen, width, height };
}

/** NaN leaves a gap. @param {ReturnType<typeof sheet>} sheet @param {ArrayLike<number>} values @param {[number, number]} range @param {string} colour */
function plot({ pen, width, height }, values, [low, high], colour) {
  pen.beginPath();
  for (let i = 0; i < values.length; i++) {
    const share = Math.max(-0.02, (values[i] - low) / (high - low));
    pen[isNaN(values[i - 1]) ? "moveTo" : "lineTo"](
      (width * i) / (values.length - 1),
      height * (1 - share),
    );
  }
  Object.assign(pen, {
    strokeStyle: colour,
    lineWidth: colour === GOLD ? 2.5 : 1.5,
    lineJoin: "round",
  }).stroke();
}

export class Tuner {
  pitches = Array(REMEMBERED).fill(NaN);
  centre = 60;

  /** Three periods, from a crest, so that a held note stands still. @param {AnalyserNode} analyser @param {number} hz */
  #waveform(analyser, hz) {
    const samples = new Float32Array(analyser.fftSize);
    analyser.getFloatTimeDomainData(samples);
    const period = Math.min(
      Math.round(analyser.context.sampleRate / (hz || 150)),
      samples.length / 4,
    );
    const crest = samples.indexOf(Math.max(...samples.subarray(0, period)));
    const shown = samples.subarray(crest, crest + 3 * period);
    const top = 1.15 * Math.max(0.02, ...shown.map(Math.abs));
    plot(sheet("waveform"), shown, [-top, top], TEAL);
  }

  /** @param {AnalyserNode} analyser */
  #spectrum(analyser) {
    const levels = new Float32Array(
      Math.round((analyser.fftSize * HIGHEST_HZ) / analyser.context.sampleRate),
    );
    analyser.getFloatFrequencyData(levels);
    plot(sheet("spectrum"), levels, [-100, -15], TEAL);
  }

  #pitch() {
    const view = sheet("pitch");
    const { pen, width, height } = view;
    const half = 4;
    pen.font = "11px system-ui, sans-serif";
    for (let note = Math.ceil(this.centre - half); note < this.centre + half; note++) {
      const y = height * (0.5 - (note - this.centre) / (2 * half));
      pen.fillStyle = "#39434f";
      pen.fillRect(34, y, width, 1);
      pen.fillStyle = "#a3b0bf";
      pen.fillText(nameOf(note), 6, y + 4);
    }
    plot(view, this.pitches, [this.centre - half, this.centre + half], GOLD);
  }

  /** @param {AnalyserNode} analyser @param {number} hz @param {Float32Array} curve @param {number} tuning semitones from A 440 */
  draw(analyser, hz, curve, tuning) {
    const pitch = hz ? 69 + 12 * Math.log2(hz / 440) - tuning : NaN;
    this.pitches = [...this.pitches.slice(1), pitch];
    if (hz) this.centre += (pitch - this.centre) * (Math.abs(pitch - this.centre) > 3 ? 0.4 : 0.02);
    this.#waveform(analyser, hz);
    this.#spectrum(analyser);
    plot(sheet("lags"), curve, [-0.1, 2.1], TEAL);
    this.#pitch();
  }
}
