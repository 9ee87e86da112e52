// Draws the piano roll.

import { inKey, nameOf } from "./music.js";
import { KEYS_WIDTH, RULER_HEIGHT, WAVE_HEIGHT } from "./roll.js";

/**
 * @import { Roll } from "./roll.js"
 * @typedef {CanvasRenderingContext2D} Pen
 */

const NIGHT = "#14181f";
const INK = "#e8edf2";
const DIM = "#93a1b1";
const GOLD = "#f2b544";
const VOICES = ["#7f9cf5", "#4fb3bb", "#7ac77f", "#d58ad6"];
const TICK_SECONDS = [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10, 30, 60, 300];

/** @param {Roll} roll @param {{start: number, end: number}} span */
const shows = (roll, { start, end }) => end > roll.left && start < roll.right;

/** @param {Pen} pen @param {string} colour @param {[number, number, number, number]} box */
function fill(pen, colour, box) {
  pen.fillStyle = colour;
  pen.fillRect(...box);
}

/** @param {Pen} pen @param {string} colour @param {string} text @param {number} x @param {number} y */
function write(pen, colour, text, x, y) {
  pen.fillStyle = colour;
  pen.fillText(text, x, y);
}

/** @param {Roll} roll */
function visiblePitches(roll) {
  const lowest = Math.floor(roll.pitchAt(roll.bottom));
  return Array.from(
    { length: Math.ceil(roll.pitchAt(roll.top)) - lowest + 1 },
    (_, i) => lowest + i,
  );
}

/** The largest sample between two times. @param {Roll} roll @param {number} from @param {number} to */
function peakOf({ curves, take }, from, to) {
  let peak = 0;
  for (let i = Math.floor(from / take.step); i <= to / take.step; i++)
    peak = Math.max(peak, curves[2 * i + 1] ?? 0);
  return peak;
}

/** A note is as thick as it is loud. @param {Pen} pen @param {Roll} roll @param {number} index @param {number} loudest */
function paintNote(pen, roll, index, loudest) {
  const note = roll.take.notes[index];
  const chosen = roll.selected.has(index);
  const { start, end } = roll.drag.edge?.index === index ? roll.drag.edge : note;
  const pitch = note.pitch + (chosen ? (roll.drag.semitones ?? 0) : 0);
  const [left, width, y] = [
    roll.x(start) + 0.5,
    Math.max(2, roll.x(end) - roll.x(start) - 1),
    roll.y(pitch),
  ];
  const count = Math.ceil(width / 3);
  const outline = Array.from({ length: count + 1 }, (_, i) => {
    const time = note.start + ((note.end - note.start) * i) / count;
    const level = Math.sqrt(peakOf(roll, time - 0.015, time + 0.015) / loudest);
    const rounding = Math.sqrt(Math.min(1, 0.15 + (Math.min(i, count - i) * 3) / 8));
    return [left + (width * i) / count, Math.max(roll.row, 14) * (0.2 + 0.55 * level) * rounding];
  });
  pen.beginPath();
  for (const [x, half] of outline) pen.lineTo(x, y - half);
  for (const [x, half] of outline.reverse()) pen.lineTo(x, y + half);
  pen.closePath();
  pen.fillStyle = chosen ? "#f7c563" : "#cf8a2e";
  pen.fill();
  if (chosen) {
    pen.strokeStyle = "#fff";
    pen.stroke();
    if (width > 16) write(pen, INK, nameOf(pitch), left + 2, y - roll.row * 0.75 - 7);
  }
}

/** @param {Pen} pen @param {Roll} roll */
function paintVoices(pen, roll) {
  const dragged = roll.drag.voice;
  roll.take.steps.forEach((step, index) => {
    if (!shows(roll, step)) return;
    step.voices.forEach((planned, voice) => {
      const held = dragged?.index === index && dragged.voice === voice;
      const height = Math.max(5, 0.42 * roll.row);
      if (!planned) return;
      pen.beginPath();
      pen.roundRect(
        roll.x(step.start) + 1,
        roll.y(held ? dragged.pitch : planned) - height / 2,
        Math.max(2, roll.x(step.end) - roll.x(step.start) - 2),
        height,
        height / 2,
      );
      pen.fillStyle = held ? "#fff" : VOICES[voice];
      pen.fill();
    });
  });
}

/** @param {Pen} pen @param {Roll} roll */
function paintPitch(pen, roll) {
  const { step, notes } = roll.take;
  const moved = roll.drag.semitones
    ? roll.chosen.map((index) => notes[index]).filter((note) => shows(roll, note))
    : [];
  const stride = Math.ceil(0.5 / (step * roll.pixelsPerSecond));
  let last = NaN;
  pen.beginPath();
  for (let i = Math.floor(roll.left / step); i * step < roll.right; i += stride) {
    const time = i * step;
    const lifted = moved.some((note) => note.start <= time && time < note.end);
    const pitch = roll.curves[2 * i] + (lifted ? (roll.drag.semitones ?? 0) : 0);
    pen[Math.abs(pitch - last) < 3 ? "lineTo" : "moveTo"](roll.x(time), roll.y(pitch));
    last = pitch;
  }
  pen.strokeStyle = "#fff";
  pen.stroke();
}

/** @param {Pen} pen @param {Roll} roll @param {number} loudest */
function paintWave(pen, roll, loudest) {
  fill(pen, "#10141a", [0, roll.bottom, roll.width, WAVE_HEIGHT]);
  for (let x = KEYS_WIDTH; x < roll.width; x++) {
    const height = ((WAVE_HEIGHT - 8) * peakOf(roll, roll.timeAt(x), roll.timeAt(x + 1))) / loudest;
    fill(pen, "#2f7f86", [x, roll.bottom + (WAVE_HEIGHT - height) / 2, 1, Math.max(height, 1)]);
  }
}

/** @param {Pen} pen @param {Roll} roll */
function paintRuler(pen, roll) {
  fill(pen, NIGHT, [0, 0, roll.width, roll.top]);
  const tick = TICK_SECONDS.find((seconds) => seconds * roll.pixelsPerSecond > 64) ?? 600;
  for (let i = Math.ceil(roll.left / tick); i * tick < roll.right; i++) {
    const [time, decimals] = [i * tick, tick < 1 ? 2 : 0];
    const seconds = (time % 60).toFixed(decimals).padStart(decimals ? 5 : 2, "0");
    fill(pen, "#39434f", [roll.x(time), 4, 1, RULER_HEIGHT - 4]);
    write(pen, DIM, `${Math.floor(time / 60)}:${seconds}`, roll.x(time) + 4, RULER_HEIGHT / 2);
  }
  roll.take.chords.forEach(({ start, name }, index, chords) => {
    const end = chords[index + 1]?.start ?? roll.take.seconds;
    if (!shows(roll, { start, end })) return;
    const left = Math.max(KEYS_WIDTH, roll.x(start));
    fill(pen, "#2c3a4a", [
      left + 1,
      RULER_HEIGHT + 2,
      roll.x(end) - left - 2,
      roll.top - RULER_HEIGHT - 4,
    ]);
    if (roll.x(end) - left > pen.measureText(name).width + 8)
      write(pen, INK, name, left + 6, (RULER_HEIGHT + roll.top) / 2);
  });
}

/** @param {Pen} pen @param {Roll} roll */
function paintKeys(pen, roll) {
  for (const pitch of visiblePitches(roll)) {
    const white = inKey(pitch, "C major");
    fill(pen, white ? "#d5dce4" : "#232a35", [0, roll.y(pitch + 0.5), KEYS_WIDTH, roll.row + 1]);
    fill(pen, "#0003", [0, roll.y(pitch + 0.5), KEYS_WIDTH, 1]);
    if (roll.row > 12 ? inKey(pitch, roll.key) : pitch % 12 === 0)
      write(pen, white ? NIGHT : INK, nameOf(pitch), 7, roll.y(pitch));
  }
}

/** @param {Roll} roll @param {number | undefined} playhead @param {boolean} looping */
export function paint(roll, playhead, looping) {
  const { canvas, width } = roll;
  const height = canvas.clientHeight;
  [canvas.width, canvas.height] = [width, height].map((size) =>
    Math.round(size * devicePixelRatio),
  );
  const pen = /** @type {Pen} */ (canvas.getContext("2d"));
  pen.scale(devicePixelRatio, devicePixelRatio);
  Object.assign(pen, {
    font: "12px system-ui, sans-serif",
    textBaseline: "middle",
    lineWidth: 1.3,
    lineJoin: "round",
  });

  for (const pitch of visiblePitches(roll)) {
    fill(pen, inKey(pitch, roll.key) ? "#202733" : NIGHT, [
      0,
      roll.y(pitch + 0.5) + 0.5,
      width,
      roll.row - 1,
    ]);
  }
  if (looping) {
    const [from, to] = roll.span.map((time) => roll.x(time));
    fill(pen, "#f2b54414", [from, 0, to - from, height]);
  }
  const loudest = peakOf(roll, 0, roll.take.seconds) || 1;
  paintVoices(pen, roll);
  roll.take.notes.forEach(
    (note, index) => shows(roll, note) && paintNote(pen, roll, index, loudest),
  );
  paintPitch(pen, roll);
  if (roll.drag.box) {
    const [a, b] = roll.drag.box;
    fill(pen, "#ffffff1c", [a.x, a.y, b.x - a.x, b.y - a.y]);
  }
  paintKeys(pen, roll);
  paintWave(pen, roll, loudest);
  paintRuler(pen, roll);
  const x = roll.x(playhead ?? roll.cursor);
  if (x >= KEYS_WIDTH) fill(pen, playhead === undefined ? DIM : GOLD, [x - 0.5, 0, 1.5, height]);
}
