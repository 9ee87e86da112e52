// A slider that moves only as far as it is dragged sideways. A browser's own jumps to wherever a
// finger lands, even when the finger goes on to scroll. The input is left for keys and screen readers.

import { make, write } from "./dom.js";

/**
 * @import { Row } from "./types.js"
 * @import { Widget } from "./widgets.js"
 */

const STEPS = 200;
/** More than a browser waits before it scrolls. */
const TOUCH_SLOP_PIXELS = 16;
/** One drag takes a gain no further above 0 dB, or above where it began, so a slip cannot deafen. */
const LARGEST_RISE_DB = 6;

/** @param {Row} row */
export const isGain = (row) => row.unit === "dB" && row.max > 0;

/**
 * @param {HTMLElement} track
 * @param {() => (share: number | undefined) => void} begin gives what follows a drag. That gets the
 *   share of the track's width that has been covered, or nothing if the browser took the drag over.
 */
function followDrags(track, begin) {
  track.onpointerdown = (down) => {
    if (down.button || !down.isPrimary) return;
    const slop = down.pointerType === "mouse" ? 0 : TOUCH_SLOP_PIXELS;
    const follow = begin();
    let origin = NaN;
    track.setPointerCapture(down.pointerId);
    track.onpointermove = ({ pointerId, clientX, clientY }) => {
      if (pointerId !== down.pointerId) return;
      const [across, along] = [clientX - down.clientX, clientY - down.clientY];
      if (isNaN(origin) && Math.abs(across) > Math.max(slop, 2 * Math.abs(along)))
        origin = down.clientX + Math.sign(across) * slop;
      if (!isNaN(origin)) follow((clientX - origin) / track.clientWidth);
    };
    track.onpointerup = track.onpointercancel = ({ pointerId, type }) => {
      if (pointerId !== down.pointerId) return;
      if (type === "pointercancel" && !isNaN(origin)) follow(undefined);
      track.onpointermove = track.onpointerup = track.onpointercancel = null;
    };
  };
}

/** A word lies at the slider's left end. @param {Row} row @param {(value: string) => void} change @returns {Widget} */
export function slider(row, change) {
  const { name, unit, min, max, curve, whole, words } = row;
  const lowest = -words.length;
  const input = make("input", { name, type: "range", min: String(lowest), max: String(STEPS) });
  const track = make("span", { className: "track" }, input);
  const output = make("output", { ariaHidden: "true" });
  let shown = "";

  const valueAt = (/** @type {number} */ place) => {
    const step = Math.max(lowest, Math.min(Math.round(place), STEPS));
    const exact = min + (max - min) * (step / STEPS) ** curve;
    const number = whole ? Math.round(exact) : Number(exact.toPrecision(3));
    return words[-1 - step] ?? String(Number(number.toFixed(4)));
  };
  const placeOf = (/** @type {string} */ value) =>
    words.includes(value)
      ? -1 - words.indexOf(value)
      : Math.round(STEPS * ((Number(value) - min) / (max - min)) ** (1 / curve));
  const describe = (/** @type {string} */ value) =>
    words.includes(value) ? value : `${Number(Number(value).toPrecision(6))} ${unit}`.trim();

  /** To the next value that differs. @param {number} direction */
  function nudge(direction) {
    let place = placeOf(shown) + direction;
    while (valueAt(place) === shown && place > lowest && place < STEPS) place += direction;
    change(valueAt(place));
  }

  input.oninput = () => {
    const move = input.valueAsNumber - placeOf(shown);
    if (Math.abs(move) === 1) nudge(move);
    else change(valueAt(input.valueAsNumber));
  };
  followDrags(track, () => {
    const start = shown;
    const ceiling = isGain(row) ? Math.max(0, Number(start)) + LARGEST_RISE_DB : Infinity;
    return (share) => {
      const value = share ? valueAt(placeOf(start) + share * STEPS) : start;
      change(Number(value) > ceiling ? String(ceiling) : value);
    };
  });
  return {
    element: make("span", { className: "slider" }, track, output),
    input,
    describe,
    nudge,
    show(value) {
      shown = value;
      input.valueAsNumber = placeOf(value);
      write(output, (input.ariaValueText = describe(value)));
    },
  };
}
