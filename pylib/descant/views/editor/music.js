// Note names and scales.

const NAMES = ["C", "C#", "D", "Eb", "E", "F", "F#", "G", "Ab", "A", "Bb", "B"];
const SCALES = { major: [0, 2, 4, 5, 7, 9, 11], minor: [0, 2, 3, 5, 7, 8, 10] };

export const KEYS = Object.keys(SCALES).flatMap((scale) => NAMES.map((root) => `${root} ${scale}`));

/** @param {number} pitch */
export function nameOf(pitch) {
  const note = Math.round(pitch);
  return NAMES[((note % 12) + 12) % 12] + (Math.floor(note / 12) - 1);
}

/** @param {number} pitch */
export function describe(pitch) {
  const cents = Math.round(100 * (pitch - Math.round(pitch)));
  return `${nameOf(pitch)} ${cents < 0 ? "−" : "+"}${Math.abs(cents)} ct`;
}

/** @param {number} note @param {string} key */
export function inKey(note, key) {
  const [root, scale] = key.split(" ");
  return SCALES[scale === "minor" ? "minor" : "major"].includes(
    (note - NAMES.indexOf(root) + 144) % 12,
  );
}

/**
 * The nearest note, of a key if one is given. A direction of 1 or -1 looks only that way.
 * @param {number} pitch @param {string} key
 */
export function snapped(pitch, key, direction = 0) {
  const around = [-3, -2, -1, 0, 1, 2, 3].map((step) => Math.round(pitch) + step);
  return around
    .filter(
      (note) => (!key || inKey(note, key)) && (!direction || direction * (note - pitch) > 0.5),
    )
    .reduce((best, note) => (Math.abs(note - pitch) < Math.abs(best - pitch) ? note : best));
}
